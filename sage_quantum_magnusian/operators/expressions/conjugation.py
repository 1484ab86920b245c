r"""
The Hermitian conjugate of an expression

Sage and SymPy take a symbol without a declared domain as complex, but whoever writes `g (a + a^\dagger)`
means a real `g`. So a quantity counts as real unless its conjugate occurs, and a frequency always does.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from sage.all import CDF, I, conjugate, cos, cosh, exp, sin, sinh
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.operators.expressions.numbers import mapped, subexpressions

_ALWAYS_REAL = ("abs", "arg", "real_part", "imag_part")


def oscillating_parts(x: Expression) -> Iterator[Expression]:
    """
    Yield the exponentials, sines and cosines in an expression.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.conjugation import oscillating_parts
        sage: list(oscillating_parts(x^2*cos(x) + 1))
        [cos(x)]
    """
    return (y for y in subexpressions(x) if y.operator() in (exp, cos, sin, cosh, sinh))


def _is_on_a_cut(x: Expression, image: Expression) -> bool:
    """Whether ``x`` is a number such as ``arcsin(2)``, which looks like its conjugate but is not real."""
    if x.variables() or not image.is_trivially_equal(x):
        return False
    try:
        return bool(abs((z := CDF(x)).imag()) > 1e-9 * abs(z))
    except (TypeError, ValueError, ArithmeticError):  # a function without values
        return False


class Conjugation:
    """
    The conjugation that suits some ``coefficients`` and ``frequencies``.

    It swaps the two symbols of each of the ``pairs``. ``declared`` holds further conjugates by name,
    and ``occurring`` the conjugates that were met.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.conjugation import Conjugation
        sage: f, g = var("f, g")
        sage: Conjugation([conjugate(f)], [], [], None, {})(I*f*g)
        -I*g*conjugate(f)
    """

    def __init__(
        self,
        coefficients: Sequence[Expression],
        frequencies: Sequence[Expression],
        pairs: Sequence[tuple[Expression, Expression]],
        time: Expression | None,
        declared: Mapping[str, Expression],
    ) -> None:
        pairs = pairs if time is None else [*pairs, (time, time)]
        self._partners = dict(declared) | {repr(u): v for x in pairs for u, v in (x, x[::-1])}
        found = (z for y in (*coefficients, *frequencies) for z in subexpressions(y))
        self.occurring = {repr(z.operands()[0]): z for z in found if z.operator() is conjugate}
        drives = [
            y.operands()[0].derivative(time) / (I if y.operator() in (exp, cosh, sinh) else 1)
            for x in coefficients
            if time is not None and x.has(time)
            for y in oscillating_parts(self.resolved(x))
            if y.has(time)
        ]
        for frequency in (*frequencies, *drives):
            if not (self(frequency) - frequency).expand().is_trivial_zero():
                for y in subexpressions(frequency):
                    if repr(y) in self.occurring:
                        self._partners.setdefault(repr(y), y)

    def resolved(self, x: Expression) -> Expression:
        """
        Return ``x`` without the conjugates of the time and the frequencies.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.conjugation import Conjugation
            sage: f, w, t = var("f, w, t")
            sage: y = conjugate(f*exp(-I*w*t))
            sage: Conjugation([y], [], [], t, {}).resolved(y)
            conjugate(f)*e^(I*t*w)
        """
        if x.operator() is conjugate and repr(x.operands()[0]) in self._partners:
            return self._partners[repr(x.operands()[0])]
        return x if x.operator() is None else mapped(self.resolved, x)

    def __call__(self, x: Expression) -> Expression:
        if x.is_numeric():
            return x.conjugate()
        if x.operator() is conjugate:
            return x.operands()[0]
        if (name := repr(x)) in self._partners:
            return self._partners[name]
        if name in self.occurring:
            return conjugate(x)
        if x.operator() is None or str(x.operator()) in _ALWAYS_REAL:
            return x
        image = mapped(self, x)
        return conjugate(x, hold=True) if _is_on_a_cut(x, image) else image

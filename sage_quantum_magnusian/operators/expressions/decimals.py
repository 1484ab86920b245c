r"""
The rule for the floats in a Hamiltonian

1. A float is read as the decimal that it prints as, and the calculation is exact from there on.
2. A float that uses all its digits has been rounded. Where there is one, a difference that rounding
   explains is none: not between an operator and its adjoint, nor in a coupling of degenerate states,
   nor between frequencies that are all floats.
3. A result in floats is rounded once, at the end.

The values of graphs take a float at its binary value instead (:mod:`~.core.numbers.floats`). Here that
would part the frequencies ``0.1 + 0.2`` and ``0.3``, whose resonance decides the form of the result.
"""

from __future__ import annotations

import operator
from fractions import Fraction
from itertools import count
from math import log10

from sage.all import QQ, SR, ComplexField, Rational
from sage.rings.real_mpfr import RealNumber
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_quantum_magnusian.core.numbers.floats import float_bits, rounded
from sage_quantum_magnusian.operators.expressions.conjugation import oscillating_parts
from sage_quantum_magnusian.operators.expressions.numbers import Numbers, mapped

# A float whose last so many decimal places are not all zero has most likely been rounded.
_GUARD_DIGITS = 3
# The last bits of a float that a few operations can spoil, and that a long calculation can.
_FEW_BITS, _MANY_BITS = 6, 9
_DOUBLE_BITS = 53
# Sums of roots with long rational factors cancel in many digits.
_EXTRA_BITS = 2000


class Decimals(Numbers):
    """
    A converter to exact expressions, which notes the floats that it meets.

    ``bits`` is their least precision, or 0, and ``rounded`` says whether one has been rounded.
    ``frequencies`` holds the kinds of those that were met: ``"exact"``, ``"short"`` and ``"rounded"``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.decimals import Decimals
        sage: decimals = Decimals()
        sage: decimals.symbolic(3*0.1*x, "x"), decimals.rounded
        (3/10*x, False)
        sage: decimals.symbolic(1/3., "x"), decimals.rounded
        (3333333333333333/10000000000000000, True)
    """

    def __init__(self, time: Expression | None = None) -> None:
        self.bits, self.rounded, self._time = 0, False, time
        self.frequencies: set[str] = set()
        self._known: dict[tuple[RealNumber, int], Expression] = {}

    def _decimal(self, x: RealNumber) -> Rational:
        """Return the shortest decimal that gives this float, or a far shorter one that it prints as."""

        def with_digits(digits: int) -> Rational:
            return QQ(Fraction(x.str(digits=max(digits, 2))).as_integer_ratio())

        self.bits = min(self.bits or x.precision(), x.precision())
        printed = int((x.precision() - 1) * log10(2))
        if (short := with_digits(printed)) == with_digits(printed - _GUARD_DIGITS):
            return short
        self.rounded = True
        return next(y for y in map(with_digits, count(printed)) if x.parent()(y) == x)

    def _float(self, x: RealNumber) -> Expression:
        if (key := (x, x.precision())) not in self._known:
            self._known[key] = SR(self._decimal(x))
        return self._known[key]

    def frequency(self, x: Expression, name: str) -> Expression:
        """
        Return a frequency as an exact expression, and note its kind.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.decimals import Decimals
            sage: decimals = Decimals(); decimals.frequency(0.5*x, "x"), decimals.frequencies
            (1/2*x, {'short'})
        """
        alone = Decimals()
        if not alone.symbolic(x, name).is_trivial_zero():
            self.frequencies.add("rounded" if alone.rounded else "short" if alone.bits else "exact")
        return self.symbolic(x, name)

    def coupling(self, x: Expression, name: str) -> Expression:
        """
        Return a coefficient as an exact expression, and note the frequencies of its drives.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.decimals import Decimals
            sage: decimals = Decimals(x); decimals.coupling(0.5*cos(2*x), "x"), decimals.frequencies
            (1/2*cos(2*x), {'exact'})
        """
        for part in oscillating_parts(x) if self._time is not None and x.has(self._time) else ():
            self.frequency(part.operands()[0].derivative(self._time), name)
        return self.symbolic(x, name)

    def tolerance(self, after_few_steps: bool = False) -> float:
        """
        Return the relative difference that rounding explains.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.decimals import Decimals
            sage: decimals = Decimals(); _ = decimals.symbolic(1/3., "x"); decimals.tolerance()
            5.68...e-14
        """
        bits = self.bits or _DOUBLE_BITS
        spoiled = min(_FEW_BITS if after_few_steps else _MANY_BITS, bits // 2)
        return 2.0 ** (spoiled - bits) * self.rounded


def in_floats(x: Expression, bits: int) -> Expression:
    """
    Return an exact expression with floats for its numbers, but not for its exponents.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.decimals import in_floats
        sage: in_floats(sqrt(2)/(1000*x - 1)^2 - x, 20)
        -x + (1.4142e-6)/(x - 0.0010000)^2
    """
    head, operands = x.operator(), x.operands()
    if not x.variables():
        try:
            return rounded(
                x if x.is_numeric() else SR(ComplexField(bits + _EXTRA_BITS)(x)), SR, bits
            )
        except TypeError:  # a function without values
            return x
    if head is operator.pow:
        base, k = operands
        first = base.operands()[0] if base.operator() is add_vararg and k.is_integer() else SR.one()
        lead = first.operands()[-1] if first.operator() is mul_vararg else SR.one()
        if lead.is_numeric() and not (lead - 1).is_trivial_zero():  # denominators are integral
            return in_floats(lead**k, bits) * in_floats(base / lead, bits) ** k
        return in_floats(base, bits) ** k
    if head is mul_vararg:
        has_sign = (operands[-1] + 1).is_trivial_zero()
        found = SR.prod(in_floats(y, bits) for y in operands[: len(operands) - has_sign])
        return -found if has_sign else found
    return x if head is None else mapped(lambda y: in_floats(y, bits), x)


def storable(x: Expression) -> tuple[Expression, list]:
    """
    Return an expression with symbols for its floats, and these floats.

    Sage's pickle of an expression confuses 0.5 with 1/2, and so turns ``sqrt(2)`` into a float.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.decimals import storable
        sage: storable(0.5*sqrt(2))
        (sqrt(2)*stored_float_0, [0.500000000000000])
    """
    floats: list = []

    def masked(y: Expression) -> Expression:
        if y.is_numeric() and float_bits([y]):
            floats.append(y.pyobject())
            return SR.symbol(f"stored_float_{len(floats) - 1}")
        return y if y.operator() is None else mapped(masked, y)

    return masked(x) if float_bits([x]) else x, floats


def restored(stored: tuple[Expression, list]) -> Expression:
    """
    Return the expression that :func:`storable` was given.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.decimals import restored, storable
        sage: restored(loads(dumps(storable(0.5*sqrt(2)))))
        0.500000000000000*sqrt(2)
    """
    x, floats = stored
    values = {f"stored_float_{i}": SR(y) for i, y in enumerate(floats)}

    def filled(y: Expression) -> Expression:
        return values.get(repr(y), y) if y.operator() is None else mapped(filled, y)

    return filled(x) if floats else x

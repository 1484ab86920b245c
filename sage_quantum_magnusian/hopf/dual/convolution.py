r"""
Convolution, its inverse and its power series, for functions on the monomials
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache
from math import prod

from sage_quantum_magnusian.core.numbers.scalars import is_exact_zero
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.classes import Monomial, size_of
from sage_quantum_magnusian.hopf.cuts import terms
from sage_quantum_magnusian.hopf.cuts.cost import require_recursion
from sage_quantum_magnusian.hopf.dual.values import ONE, ZERO, Value, total

Values = Callable[[Monomial], Value]

BULLET: Monomial = (1, ())


def counit(m: Monomial) -> Value:
    """
    Return 1 if there is no edge, and else 0.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.convolution import BULLET, counit
        sage: counit(BULLET).for_user()
        1
    """
    return ZERO if m[1] else ONE


def convolution(f: Values, g: Values) -> Values:
    """
    Return ``f * g``. Where ``f`` is exactly zero, ``g`` is not called.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.convolution import BULLET, convolution, counit
        sage: convolution(counit, counit)(BULLET).for_user()
        1
    """

    def summands(m: Monomial) -> Iterator[Value]:
        for (left, right), c in terms.coproduct(m).items():
            x = f(left)
            yield x if is_exact_zero(x.exact) else x * g(right) * c

    return lambda m: total(summands(m))


def reciprocal(f: Values, m: Monomial, name: str) -> Value:
    """
    Return ``1 / f(m)``, for the form of this name.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.convolution import BULLET, counit, reciprocal
        sage: reciprocal(lambda m: counit(m) * int(2), BULLET, "f").for_user()
        1/2
    """
    value = f(m)
    if not value.exact.is_unit():
        error = ZeroDivisionError if value.exact.is_zero() else ArithmeticError
        raise error(
            f"{name} has the value {value.for_user()} on {QuiverMonomial(m)}, which is not invertible"
        )
    return value**-1


def multiplicative(f: Values, name: str) -> Values:
    """
    Return the character that agrees with ``f`` on connected quivers.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.convolution import counit, multiplicative
        sage: multiplicative(lambda m: counit(m) * int(2), "f")((-3, ())).for_user()
        1/8
    """
    connected = cache(f)

    @cache
    def on_bullets(exponent: int) -> Value:
        base = connected(BULLET) if exponent >= 0 else reciprocal(connected, BULLET, name)
        return base ** abs(exponent)

    def value(m: Monomial) -> Value:
        factors = [connected((0, (part,))) for part in m[1]]
        if len({factor.ring for factor in factors}) > 1:  # or their order would show in the ring
            factors.sort(key=lambda factor: repr(factor.ring))
        return prod(factors, start=on_bullets(m[0]))

    return value


def with_cost_check(f: Values, what: str) -> Values:
    """
    Return ``f``, which recurses over all quotients, behind a check of the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.convolution import BULLET, counit, with_cost_check
        sage: with_cost_check(counit, "the counit")(BULLET).for_user()
        1
    """

    def value(m: Monomial) -> Value:
        for part in m[1]:
            require_recursion(part, what)
        return f(m)

    return value


def inverse(f: Values, name: str) -> Values:
    """
    Return the convolution inverse of the form of this name.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.convolution import BULLET, counit, inverse
        sage: inverse(lambda m: counit(m) * int(2), "f")(BULLET).for_user()
        1/2
    """
    reciprocal(f, BULLET, name)

    @cache
    def g(m: Monomial) -> Value:
        # In (f * g)(m) = 0, the edgeless cut-subquiver is the only term that holds g(m).
        cuts = terms.coproduct(m).items()
        rest = total(f(left) * g(right) * c for (left, right), c in cuts if left[1])
        return (counit(m) + -rest) * reciprocal(f, (size_of(m)[0], ()), name)

    return with_cost_check(g, "the convolution inverse")


def series(
    f: Values, name: str, constant: int, coefficient: Callable[[int], Value], what: str
) -> Values:
    """
    Return the power series in ``f - constant``, which ends as that lowers the degree.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.convolution import BULLET, counit, series
        sage: from sage_quantum_magnusian.hopf.dual.values import ONE
        sage: series(counit, "f", int(1), lambda k: ONE, "the geometric series")(BULLET).for_user()
        1
    """

    def shifted(m: Monomial) -> Value:
        if m[1]:
            return f(m)
        difference = f(m) + ONE * -constant
        if not difference.exact.is_zero():
            raise ValueError(
                f"{what} needs the value {constant} on every power of •, "
                f"but {name} has {f(m).for_user()} on {QuiverMonomial(m)}"
            )
        return difference

    shifted(BULLET)
    powers: list[Values] = [counit]

    def value(m: Monomial) -> Value:
        degree = max(size_of(m)[1], 1)
        while len(powers) <= degree:
            powers.append(cache(convolution(shifted, powers[-1])))
        return total(coefficient(k) * powers[k](m) for k in range(degree + 1))

    return with_cost_check(value, what)

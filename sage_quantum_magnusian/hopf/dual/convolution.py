r"""
Convolution, its inverse and its power series, for functions on the monomials
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import cache
from math import prod
from typing import Any

from sage.all import SR

from sage_quantum_magnusian.core.numbers.scalars import is_exact_zero
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.classes import Monomial, size_of
from sage_quantum_magnusian.hopf.coproduct import BULLET, Coproduct
from sage_quantum_magnusian.hopf.dual.values import ONE, ZERO, Value, inverse_or_none, total
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.progress import tracked

Values = Callable[[Monomial], Value]


def counit(coproduct: Coproduct) -> Values:
    """
    Return the function that is 1 in degree 0, and else 0.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: ContractionHopfAlgebra(QQ).counit_character()("1, 2")  # indirect doctest
        1
    """
    return lambda m: ZERO if coproduct.degree(m) else ONE


def convolution(coproduct: Coproduct, f: Values, g: Values) -> Values:
    """
    Return ``f * g``. Where ``f`` is exactly zero, ``g`` is not called.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: e = ContractionHopfAlgebra(QQ).e_character(1)
        sage: (e * e)("2->1")  # indirect doctest
        1
    """

    def summands(m: Monomial) -> Iterator[Value]:
        for (left, right), c in _tracked_terms(coproduct, m):
            x = f(left)
            yield x if is_exact_zero(x.exact) else x * g(right) * coproduct.value(c)

    return lambda m: _summed(coproduct, summands(m))


def _summed(coproduct: Coproduct, values: Iterable[Value]) -> Value:
    """Symbolic factors in a coproduct cancel only when they are multiplied out."""
    value = total(values)
    if value.ring is SR and coproduct.grouplike != BULLET:
        return Value(value.exact.expand(), SR, value.bits)
    return value


def _tracked_terms(coproduct: Coproduct, m: Monomial) -> Iterable[tuple[tuple, Any]]:
    terms = coproduct.terms(m).items()
    seconds = len(terms) * costs.CONVOLUTION_TERM
    return (
        terms if seconds < costs.NEGLIGIBLE else tracked(terms, "convolution", len(terms), seconds)
    )


def reciprocal(f: Values, m: Monomial, name: str) -> Value:
    """
    Return ``1 / f(m)``, for the form of this name.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: M = QuasiSymmetricFunctions(QQ).M()
        sage: ~ContractionHopfAlgebra(QQ).character(lambda G: M[1], name="f")  # indirect doctest
        Traceback (most recent call last):
        ...
        ArithmeticError: f has the value M[1] on •, which is not invertible
    """
    value = f(m)
    if (inverse := inverse_or_none(value.exact)) is None:
        error = ZeroDivisionError if value.exact.is_zero() else ArithmeticError
        raise error(
            f"{name} has the value {value.for_user()} on {QuiverMonomial(m)}, which is not invertible"
        )
    return Value(inverse, value.ring, value.bits)


def multiplicative(f: Values, name: str) -> Values:
    """
    Return the character that agrees with ``f`` on connected quivers.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: H = ContractionHopfAlgebra(QQ)
        sage: H.character(lambda G: 2)(H.bullet()^-3)  # indirect doctest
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


def with_cost_check(coproduct: Coproduct, f: Values, what: str) -> Values:
    """
    Return ``f``, which recurses over all right factors, behind a check of the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra, quivers
        sage: (ContractionHopfAlgebra(QQ).e_character(1)^2)(quivers.ladder(20))  # indirect doctest
        Traceback (most recent call last):
        ...
        sage_quantum_magnusian.runtime.limits.LimitExceeded: a convolution power of a quiver with 40 ...
    """

    def value(m: Monomial) -> Value:
        coproduct.require_recursion(m, what)
        return f(m)

    return value


def inverse(coproduct: Coproduct, f: Values, name: str) -> Values:
    """
    Return the convolution inverse of the form of this name.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: (~ContractionHopfAlgebra(QQ).e_character(1))("2->1")  # indirect doctest
        -1/2
    """
    reciprocal(f, coproduct.grouplike, name)
    unit = counit(coproduct)

    @cache
    def g(m: Monomial) -> Value:
        # In (f * g)(m) = 0, the term whose left factor has degree 0 is the only one that holds g(m).
        rest = total(
            f(left) * g(right) * coproduct.value(c)
            for (left, right), c in _tracked_terms(coproduct, m)
            if coproduct.degree(left)
        )
        first = (coproduct.grouplike[0] * size_of(m)[0], ())
        return _summed(coproduct, [unit(m), -rest]) * reciprocal(f, first, name)

    return with_cost_check(coproduct, g, "the convolution inverse")


def series(
    coproduct: Coproduct,
    f: Values,
    name: str,
    constant: int,
    coefficient: Callable[[int], Value],
    what: str,
) -> Values:
    """
    Return the power series in ``f - constant``, which ends as that lowers the degree.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: ContractionHopfAlgebra(QQ).e_character(1).log()("2->1")  # indirect doctest
        1/2
    """

    def shifted(m: Monomial) -> Value:
        if coproduct.degree(m):
            return f(m)
        difference = f(m) + ONE * -constant
        if not difference.exact.is_zero():
            where = "every power of •" if coproduct.grouplike == BULLET else "the unit"
            raise ValueError(
                f"{what} needs the value {constant} on {where}, "
                f"but {name} has {f(m).for_user()} on {QuiverMonomial(m)}"
            )
        return difference

    shifted(coproduct.grouplike)
    powers: list[Values] = [counit(coproduct)]

    def value(m: Monomial) -> Value:
        degree = max(coproduct.degree(m), 1)
        while len(powers) <= degree:
            powers.append(cache(convolution(coproduct, shifted, powers[-1])))
        return _summed(coproduct, (coefficient(k) * powers[k](m) for k in range(degree + 1)))

    return with_cost_check(coproduct, value, what)

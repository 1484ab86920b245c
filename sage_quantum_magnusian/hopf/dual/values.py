r"""
The values of linear forms

They may lie in rings that Sage does not bring together, such as ``QQ['beta']`` and ``QQ['t']``, or
``QQ`` and a finite field. Floats in them are kept exact until the user gets the value.
"""

from __future__ import annotations

from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache

from sage.all import QQ, ZZ, Zmod
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.numbers.floats import exact_in, float_bits, made_exact, rounded
from sage_quantum_magnusian.core.numbers.scalars import (
    as_element,
    characteristic,
    is_polynomial_ring,
    joined,
)
from sage_quantum_magnusian.core.types import Scalar


def _in_characteristic_of(ring: Parent, other: Parent) -> Parent:
    """Return the ring modulo the characteristic of ``other``, if it is built on the rationals."""
    modulus = characteristic(other)
    if not modulus or characteristic(ring):
        return ring
    if is_polynomial_ring(ring):
        return ring.change_ring(_in_characteristic_of(ring.base_ring(), other))
    while is_polynomial_ring(other):
        other = other.base_ring()
    if ring is QQ or ring is ZZ:
        return other.prime_subfield() if other.is_field() else Zmod(modulus)
    return ring


@lru_cache(maxsize=256)
def common_value_ring(first: Parent, second: Parent) -> Parent:
    """
    Return the ring in which values from these two rings meet.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.values import common_value_ring
        sage: common_value_ring(QQ["t"], GF(7))
        Univariate Polynomial Ring in t over Finite Field of size 7
    """
    return joined(_in_characteristic_of(first, second), _in_characteristic_of(second, first))


class Value:
    """
    An ``exact`` element, which the user gets in ``ring``, with floats of these ``bits``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.values import value_of
        sage: a, b = value_of(1e20, "a"), value_of(1/3, "b")
        sage: (a + b + -a).for_user(), (b * value_of(GF(7)(1), "c")).for_user()
        (0.333333333333333, 5)
    """

    __slots__ = ("bits", "exact", "ring")

    def __init__(self, exact: Element, ring: Parent | None = None, bits: int = 0) -> None:
        self.exact, self.bits = exact, bits
        self.ring = exact.parent() if ring is None else ring

    def _exact_in(self, ring: Parent) -> Element:
        if ring is self.ring:
            return self.exact
        try:
            if characteristic(ring) != characteristic(self.ring):
                return ring(_in_characteristic_of(self.ring, ring)(self.exact))
        except ZeroDivisionError:
            raise ValueError(f"a denominator of {self.exact} is not invertible in {ring}") from None
        return exact_in(ring, self.exact, "a value")

    def _in_common_ring(self, other: Value) -> tuple[Element, Element, Parent, int]:
        bits = min(self.bits or other.bits, other.bits or self.bits)
        if self.ring is other.ring:
            return self.exact, other.exact, self.ring, bits
        ring = common_value_ring(self.ring, other.ring)
        return self._exact_in(ring), other._exact_in(ring), ring, bits

    def __add__(self, other: Value) -> Value:
        a, b, ring, bits = self._in_common_ring(other)
        return Value(a + b, ring, bits)

    def __mul__(self, other: Value | int) -> Value:
        if isinstance(other, int):
            return self if other == 1 else Value(self.exact * other, self.ring, self.bits)
        a, b, ring, bits = self._in_common_ring(other)
        return Value(a * b, ring, bits)

    def __neg__(self) -> Value:
        return Value(-self.exact, self.ring, self.bits)

    def __pow__(self, exponent: int) -> Value:
        return Value(self.exact.parent()(self.exact**exponent), self.ring, self.bits)

    def for_user(self) -> Scalar:
        """
        Return the value as the user gets it.

        EXAMPLES::

            sage: from sage_quantum_magnusian.hopf.dual.values import value_of
            sage: (value_of(0.5, "a") * value_of(x, "b")).for_user()
            0.500000000000000*x
        """
        return rounded(self.exact, self.ring, self.bits)


ZERO, ONE = Value(QQ.zero()), Value(QQ.one())


def value_of(given: object, name: str) -> Value:
    """
    Return what the user gave for ``name``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.values import value_of
        sage: value_of(0.25, "a").exact
        1/4
    """
    x = as_element(given, name)
    ring = x.parent()
    if ring is QQ:
        return Value(x)
    return Value(made_exact(x, name), ring, float_bits([x]))


def inverse_or_none(x: Element) -> Element | None:
    """
    Return the inverse of ``x`` in its own ring, or ``None``. Not every ring of Sage knows its units.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.values import inverse_or_none
        sage: M = QuasiSymmetricFunctions(QQ).M()
        sage: [inverse_or_none(x) for x in (2, 2*M.one(), M[1])]
        [None, 1/2*M[], None]
    """
    with suppress(NotImplementedError):
        if not x.is_unit():
            return None
    with suppress(NotImplementedError, ArithmeticError, TypeError, ValueError):
        return x.parent()(~x)
    return None


def total(values: Iterable[Value]) -> Value:
    """
    Return the sum.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.dual.values import ONE, total
        sage: total([ONE, ONE]).for_user(), total([]).for_user()
        (2, 0)
    """
    rest = iter(values)
    return sum(rest, next(rest, ZERO))

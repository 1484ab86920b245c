r"""
The ring in which given edge parameters are computed

Floating-point numbers are replaced by the exact numbers that they stand for, and the result is
rounded once. The sums of the paper cancel so much that rounding on the way would lose all digits.
"""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import factorial, gcd
from typing import Any

from sage.all import QQ, SR, CommutativeRings, Integer, PolynomialRing, QuadraticField, Rational
from sage.rings import abc
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, get_coercion_model

_REAL = (abc.RealField, abc.RealDoubleField)
_COMPLEX = (abc.ComplexField, abc.ComplexDoubleField)


def is_polynomial_ring(ring: Any) -> bool:
    """
    Return whether ``ring`` is a polynomial ring, in one variable or several.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.scalars import is_polynomial_ring
        sage: is_polynomial_ring(QQ["x, y"]), is_polynomial_ring(SR)
        (True, False)
    """
    return isinstance(ring, (MPolynomialRing_base, PolynomialRing_commutative))


def as_element(value: Any, name: str) -> Element:
    """
    Return a Python or Sage number as an element of a commutative ring.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.scalars import as_element
        sage: as_element(float(0.5), "beta").parent()
        Real Double Field
        sage: as_element("1/2", "beta")
        Traceback (most recent call last):
        ...
        TypeError: beta must lie in a commutative ring, but '1/2' is of type str
    """
    if type(value) in (int, Integer, Rational):
        return Rational(value)
    if isinstance(value, Fraction):
        return Rational((value.numerator, value.denominator))
    element = value if isinstance(value, (str, bytes)) else py_scalar_to_element(value)
    if not isinstance(element, Element):
        problem = f"{value!r} is of type {type(value).__name__}"
    elif element.parent() not in CommutativeRings():
        problem = f"it lies in {element.parent()}"
    else:
        return element
    raise TypeError(f"{name} must lie in a commutative ring, but {problem}")


def characteristic(ring: Any) -> int:
    """
    Return the characteristic, also of an algebra that only knows that of its base ring.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.scalars import characteristic
        sage: characteristic(GF(7)["x"]), characteristic(SymmetricFunctions(QQ).p())
        (7, 0)
    """
    try:
        return int(ring.characteristic())
    except (AttributeError, NotImplementedError):
        return 0 if ring.base_ring() is ring else characteristic(ring.base_ring())


def common_ring(rings: Sequence[Any], order: int, name: str) -> Any:
    """
    Return a ring that holds all of ``rings``, and in which 2 and ``order!`` are invertible.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.scalars import common_ring
        sage: common_ring([ZZ, ZZ["x"]], 3, "beta")
        Univariate Polynomial Ring in x over Rational Field
        sage: common_ring([GF(3)], 3, "beta")
        Traceback (most recent call last):
        ...
        ValueError: beta lies in Finite Field of size 3, where 3! is not invertible; ...
    """
    model = get_coercion_model()
    try:
        ring = model.common_parent(*rings)
        modulus = characteristic(ring)
        if not modulus:
            return model.common_parent(ring, QQ)
    except TypeError as error:
        raise TypeError(f"the values of {name} lie in no common Q-algebra: {error}") from None
    for number, text in ((2, "2"), (factorial(order), f"{order}!")):
        if gcd(modulus, number) != 1:
            raise ValueError(
                f"{name} lies in {ring}, where {text} is not invertible; "
                f"use a Q-algebra, or a prime above {max(order, 2)}"
            )
    return ring


@lru_cache(maxsize=64)
def exact_ring(ring: Any) -> Any:
    """
    Return the exact ring that holds the elements of a floating-point ring, or ``ring`` itself.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.scalars import exact_ring
        sage: exact_ring(RR["x"])
        Univariate Polynomial Ring in x over Rational Field
    """
    if isinstance(ring, _REAL):
        return QQ
    if isinstance(ring, _COMPLEX):
        return QuadraticField(-1, "I")
    if is_polynomial_ring(ring) and exact_ring(ring.base_ring()) is not ring.base_ring():
        return ring.change_ring(exact_ring(ring.base_ring()))
    return ring


def made_exact(value: Element, name: str) -> Element:
    """
    Return the element of the :func:`exact_ring` that ``value`` stands for.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.scalars import made_exact
        sage: made_exact(0.1, "beta")
        3602879701896397/36028797018963968
    """
    ring = value.parent()
    exact = exact_ring(ring)
    if exact is ring:
        return value
    if isinstance(ring, _COMPLEX):
        return exact([made_exact(value.real(), name), made_exact(value.imag(), name)])
    if isinstance(ring, _REAL):
        if value.is_NaN() or value.is_infinity():
            raise ValueError(f"{name} must be finite, not {value}")
        return (value if isinstance(ring, abc.RealField) else value.n(53)).exact_rational()
    return exact({key: made_exact(c, name) for key, c in value.dict().items()})


def polynomial_ring(base: Any, names: Sequence[str]) -> Any:
    """
    Return the multivariate ring over ``base`` in these variables, or ``base`` if there are none.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.scalars import polynomial_ring
        sage: polynomial_ring(QQ, ["x"])
        Multivariate Polynomial Ring in x over Rational Field
    """
    return PolynomialRing(base, len(names), tuple(names)) if names else base


def ring_with_q(base: Any) -> Any:
    """
    Return the polynomial ring in ``q`` over ``base``, or in ``q_`` if ``base`` has a ``q``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.scalars import ring_with_q
        sage: ring_with_q(QQ).gen(), ring_with_q(QQ["q"]).gen()
        (q, q_)
    """
    name = "q"
    taken = base.gens_dict_recursive() if is_polynomial_ring(base) else ()
    while name in taken:
        name += "_"
    return PolynomialRing(base, name)


def with_indeterminates(base: Any, names: Sequence[str]) -> tuple[Any, list]:
    """
    Return a ring that holds ``base`` and variables with these names, and those variables.

    They join the variables that ``base`` has, so that no name means two things.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.scalars import with_indeterminates
        sage: with_indeterminates(QQ["b"], ["c"])
        (Multivariate Polynomial Ring in b, c over Rational Field, [c])
    """
    if not names or base is SR:
        return base, [SR.symbol(name) for name in names]
    old = base.variable_names() if is_polynomial_ring(base) else ()
    every = list(dict.fromkeys([*old, *names]))
    ring = polynomial_ring(base.base_ring() if old else base, every)
    variable = dict(zip(every, ring.gens()))
    return ring, [variable[name] for name in names]

r"""
The ring in which given edge parameters are computed
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache
from math import factorial, gcd

import numpy
from sage.all import QQ, SR, CommutativeRings, Integer, PolynomialRing, Rational
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, InfinityElement, get_coercion_model
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.types import Ring, Scalar


def is_polynomial_ring(ring: object) -> bool:
    """
    Return whether ``ring`` is a polynomial ring, in one variable or several.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.scalars import is_polynomial_ring
        sage: is_polynomial_ring(QQ["x, y"]), is_polynomial_ring(SR)
        (True, False)
    """
    return isinstance(ring, (MPolynomialRing_base, PolynomialRing_commutative))


def as_element(value: object, name: str) -> Element:
    """
    Return a Python or Sage number as an element of a commutative ring.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.scalars import as_element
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
    elif isinstance(element, InfinityElement):
        raise ValueError(f"{name} must be finite, not {value}")
    elif element.parent() not in CommutativeRings():
        problem = f"it lies in {element.parent()}"
    else:
        return element
    raise TypeError(f"{name} must lie in a commutative ring, but {problem}")


def is_exact_zero(x: Element) -> bool:
    """
    Return whether ``x`` is plainly zero. A series or a p-adic number may only be zero as far as it is known.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.scalars import is_exact_zero
        sage: R.<s> = QQ[[]]
        sage: is_exact_zero(s - s), is_exact_zero(O(s^3))
        (True, False)
    """
    ring = x.parent()
    if ring is SR:
        return x.is_trivial_zero()
    return not x and (ring.is_exact() or repr(x) == repr(ring.zero()))


def characteristic(ring: Ring) -> int:
    """
    Return the characteristic, also of an algebra that only knows that of its base ring.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.scalars import characteristic
        sage: characteristic(GF(7)["x"]), characteristic(SymmetricFunctions(QQ).p())
        (7, 0)
    """
    try:
        return int(ring.characteristic())
    except (AttributeError, NotImplementedError):
        return 0 if ring.base_ring() is ring else characteristic(ring.base_ring())


@lru_cache(maxsize=256)
def joined(first: Parent, second: Parent) -> Ring:
    """
    Return a ring into which both coerce. Where Sage knows none, their variables are put together.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.scalars import joined
        sage: joined(QQ["t"], ZZ["beta"])
        Multivariate Polynomial Ring in beta, t over Rational Field
    """
    with suppress(TypeError):
        return get_coercion_model().common_parent(first, second)
    for mine, other in ((first, second), (second, first)):
        if isinstance(mine, FractionField_generic):
            whole: Parent = joined(mine.ring(), other)
            return whole.fraction_field()
    over = [ring for ring in (first, second) if is_polynomial_ring(ring)]
    if over:
        base = joined(*(ring.base_ring() if ring in over else ring for ring in (first, second)))
        names = {name for ring in over for name in ring.variable_names()} - names_in(base)
        result = with_indeterminates(base, sorted(names))[0]
        if result.has_coerce_map_from(first) and result.has_coerce_map_from(second):
            return result
    raise TypeError(f"no ring holds both {first} and {second}")


def common_ring(rings: Sequence[Ring], order: int, name: str) -> Ring:
    """
    Return a ring that holds all of ``rings``, and in which 2 and ``order!`` are invertible.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.scalars import common_ring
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


def polynomial_ring(base: Ring, names: Sequence[str]) -> Parent:
    """
    Return the multivariate ring over ``base`` in these variables, or ``base`` if there are none.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.scalars import polynomial_ring
        sage: polynomial_ring(QQ, ["x"])
        Multivariate Polynomial Ring in x over Rational Field
    """
    return PolynomialRing(base, len(names), tuple(names)) if names else base


def names_in(ring: Parent, values: Iterable[Element] = ()) -> set[str]:
    """
    Return the names of the generators of a ring and the rings below it, and of the symbols in ``values``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.scalars import names_in
        sage: sorted(names_in(QQ[["s"]]["t"])), names_in(SR, [x + 1]), names_in(QQ)
        (['s', 't'], {'x'}, set())
    """
    names: set[str] = set()
    while ring.base_ring() not in (ring, None):
        with suppress(ValueError):  # it has no named generators
            names.update(ring.variable_names())
        ring = ring.base_ring()
    if ring is SR:
        names.update(name for x in values for name in re.findall(r"\w+", str(x)))
        return {name for name in names if name.isidentifier()}
    return names


def ring_with_q(base: Ring, values: Iterable[Scalar] = ()) -> Parent:
    """
    Return the polynomial ring in ``q`` over ``base``, or in ``q_`` if it or a value has a ``q``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.scalars import ring_with_q
        sage: ring_with_q(QQ).gen(), ring_with_q(QQ["q"]).gen(), ring_with_q(SR, [var("q")]).gen()
        (q, q_, q_)
    """
    name, taken = "q", names_in(base, values)
    while name in taken:
        name += "_"
    return PolynomialRing(base, name)


def with_indeterminates(base: Parent, names: Sequence[str]) -> tuple[Ring, list[Scalar]]:
    """
    Return a ring that holds ``base`` and variables with these names, and those variables.

    They join the variables that ``base`` has, so that no name means two things.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.scalars import with_indeterminates
        sage: with_indeterminates(QQ["b"], ["c"])
        (Multivariate Polynomial Ring in b, c over Rational Field, [c])
    """
    if not names or base is SR:
        return base, [SR.symbol(name) for name in names]
    old = base.variable_names() if is_polynomial_ring(base) else ()
    below = base.base_ring() if old else base
    taken = names_in(below)
    every = list(dict.fromkeys([*old, *(name for name in names if name not in taken)]))
    ring = polynomial_ring(below, every)
    variable = dict(zip(every, ring.gens()))
    return ring, [variable[x] if x in variable else ring(_generator(below, x)) for x in names]


def _generator(ring: Parent, name: str) -> Scalar:
    with suppress(ValueError):  # it has no such generator
        return ring.gen(ring.variable_names().index(name))
    return _generator(ring.base_ring(), name)


def object_array(values: Sequence[object]) -> numpy.ndarray:
    """
    Return an array of the values themselves, where NumPy would make floats and unpack polynomials.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.scalars import object_array
        sage: object_array([1/3, polygen(QQ) + 1]).tolist()
        [1/3, x + 1]
    """
    array = numpy.empty(len(values), dtype=object)
    for k, value in enumerate(values):
        array[k] = value
    return array

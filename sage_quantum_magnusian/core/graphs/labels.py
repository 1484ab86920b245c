r"""
The one rule for when two labels are the same

Sage's ``==`` cannot serve, since it is not transitive: 1 equals both ``GF(5)(1)`` and ``GF(7)(1)``,
which differ. Nor does its ``hash`` follow it. So equality, hashing, isomorphism and the Hopf algebra
all compare labels by :func:`label_key`:

- Numbers and polynomials are the same if they have the same exact value and characteristic.
- Tuples, finite sets, vectors and matrices are compared by their members.
- Any other two labels must be the same key of a dict, or be equal and print alike. Elements of rings
  must also share their ring.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from contextlib import suppress
from decimal import Decimal
from fractions import Fraction
from math import inf
from numbers import Integral, Number

from sage.all import QQ, SR, Integer, Rational, Zmod, oo
from sage.rings.fraction_field_element import FractionFieldElement
from sage.rings.infinity import MinusInfinity, PlusInfinity
from sage.rings.power_series_ring_element import PowerSeries
from sage.sets.set import Set_object_enumerated
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Matrix, ModuleElement, RingElement, Vector, parent

from sage_quantum_magnusian.core.numbers.floats import COMPLEX_FIELDS, REAL_FIELDS, made_exact
from sage_quantum_magnusian.core.numbers.scalars import characteristic, is_polynomial_ring
from sage_quantum_magnusian.core.types import Label

# The first entry of a key.
_NONE, _REAL, _TEXT, _TUPLE, _SET, _OTHER, _NAN, _COMPLEX, _RESIDUE, _POLYNOMIAL, _ARRAY = range(11)

# Labels that can only be tested for equality get their place in the order when first met.
_others: dict[tuple[Hashable, Label], tuple] = {}
_printed_alike: dict[tuple[str, str], list[tuple[Hashable, Label]]] = {}


def label_key(label: Label) -> tuple:
    """
    Return plain data that is equal exactly for the same labels, and that orders all labels.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.labels import label_key
        sage: sorted(["red", (1, "a"), 1/2, None, int(0)], key=label_key)
        [None, 0, 1/2, 'red', (1, 'a')]
        sage: label_key(0.5) == label_key(QQ["x"](1/2)), label_key(1) == label_key(GF(5)(1))
        (True, False)
    """
    if label is None:
        return (_NONE,)
    if isinstance(label, str):
        return (_TEXT, str.__str__(label))  # the plain text, also of a subclass
    if isinstance(label, (int, Integer)):
        return (_REAL, int(label))
    if isinstance(label, tuple):
        return (_TUPLE, tuple(map(label_key, label)))
    if isinstance(label, (frozenset, Set_object_enumerated)):
        return (_SET, tuple(sorted(set(map(label_key, label)))))
    if isinstance(label, (Vector, Matrix)):
        return (_ARRAY, isinstance(label, Matrix), tuple(map(label_key, label)))
    key = _element_key(label) if isinstance(label, Element) else _python_number_key(label)
    return key or _other_key(label)


def _python_number_key(label: object) -> tuple | None:
    if isinstance(label, Integral):
        return (_REAL, int(label))
    if isinstance(label, Fraction) or (isinstance(label, Decimal) and label.is_finite()):
        return (_REAL, Fraction(label))
    element = py_scalar_to_element(label) if isinstance(label, Number) else None
    return _element_key(element) if isinstance(element, Element) else None


def _element_key(x: Element) -> tuple | None:
    ring = x.parent()
    if isinstance(x, Rational):
        return (_REAL, Fraction(int(x.numerator()), int(x.denominator())))
    if isinstance(x, (PlusInfinity, MinusInfinity)):
        return (_REAL, inf if x > 0 else -inf)
    if isinstance(ring, REAL_FIELDS):
        if x.is_NaN():
            return (_NAN,)
        return label_key((oo if x > 0 else -oo) if x.is_infinity() else made_exact(x, "a label"))
    if isinstance(ring, COMPLEX_FIELDS):
        real, imaginary = label_key(x.real()), label_key(x.imag())
        return real if imaginary == (_REAL, 0) else (_COMPLEX, real, imaginary)
    if ring is SR:
        return label_key(x.pyobject()) if x.is_numeric() or x.is_infinity() else None
    if isinstance(x, PowerSeries):
        return label_key(x.polynomial()) if x.prec() == oo else None
    if isinstance(x, FractionFieldElement) and x.denominator().is_unit():
        return label_key(x.numerator() * x.denominator().inverse_of_unit())
    if is_polynomial_ring(ring):
        terms = sorted(_terms(x, ()))
        is_constant = all(not powers for powers, _ in terms) and len(terms) < 2
        return label_key(x.constant_coefficient()) if is_constant else (_POLYNOMIAL, tuple(terms))
    return _prime_field_key(x) if isinstance(x, RingElement) else None


def _terms(x: Element, powers: tuple) -> Iterator[tuple[tuple, tuple]]:
    """Yield the powers of the variables, by name, and the key of the coefficient."""
    if not is_polynomial_ring(x.parent()):
        yield tuple(sorted(powers)), label_key(x)
        return
    names = x.parent().variable_names()
    for exponents, c in x.dict().items():
        listed = [exponents] if isinstance(exponents, (int, Integer)) else exponents
        yield from _terms(c, powers + tuple((v, int(k)) for v, k in zip(names, listed) if k))


def _prime_field_key(x: RingElement) -> tuple | None:
    # Rings refuse a conversion in many ways.
    with suppress(TypeError, ValueError, ArithmeticError, NotImplementedError, AttributeError):
        modulus = characteristic(x.parent())
        number = Zmod(modulus)(x) if modulus else QQ(x)
        if x.parent().is_exact() and x.parent()(number) == x:
            return (_RESIDUE, modulus, int(number)) if modulus else label_key(number)
    return None


def _other_key(label: Label) -> tuple:
    home: Hashable = label.parent() if isinstance(label, ModuleElement) else None
    if isinstance(label, PowerSeries):  # == only looks as far as both are known
        home = (home, label.prec())
    if (home, label) not in _others:
        # Sage pickles a composition with its hash, which differs in the process that loads it.
        alike = _printed_alike.setdefault((repr(label), repr(home)), [])
        place = next((k for k, other in enumerate(alike) if other == (home, label)), len(alike))
        if place == len(alike):
            alike.append((home, label))
        _others[home, label] = (_OTHER, repr(label), repr(home), place)
    return _others[home, label]


def spelling(label: Label) -> tuple | str | None:
    """
    Return a key that also tells apart the ways to write one label. A cache needs this.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.labels import spelling
        sage: spelling((1, "a")) == spelling((1, "a")), spelling((1, "a")) == spelling((1.0, "a"))
        (True, False)
    """
    if label is None or type(label) is str:
        return label
    if isinstance(label, tuple):
        return type(label), tuple(map(spelling, label))
    if isinstance(label, (frozenset, Set_object_enumerated)):
        return type(label), frozenset(map(spelling, label)), repr(label)
    return type(label), parent(label), label_key(label), repr(label)

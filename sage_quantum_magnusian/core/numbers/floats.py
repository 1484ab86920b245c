r"""
Floating-point numbers, alone or inside polynomials, series, fractions and symbolic expressions

They are replaced by the exact numbers that they stand for, and a result is rounded once. The sums of
the paper cancel so much that rounding on the way would lose all digits.
"""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable, Iterable, Iterator
from functools import lru_cache
from operator import pow as power

from sage.all import CBF, QQ, SR, ZZ, ComplexField, I, NaN, QuadraticField, Rational, oo
from sage.rings import abc
from sage.rings.fraction_field import FractionField_generic
from sage.rings.infinity import InfinityRing, UnsignedInfinityRing
from sage.rings.laurent_series_ring import LaurentSeriesRing
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_quotient_ring import PolynomialQuotientRing_generic
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.rings.power_series_ring import PowerSeriesRing_generic
from sage.structure.coerce import py_scalar_to_element
from sage.structure.element import Element, Expression
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.types import Ring, Scalar

REAL_FIELDS = (abc.RealField, abc.RealDoubleField)
COMPLEX_FIELDS = (abc.ComplexField, abc.ComplexDoubleField)
_FLOATS = REAL_FIELDS + COMPLEX_FIELDS
_DOUBLES = (abc.RealDoubleField, abc.ComplexDoubleField)
_INTERVALS = (
    abc.RealIntervalField,
    abc.ComplexIntervalField,
    abc.RealBallField,
    abc.ComplexBallField,
)
_POLYNOMIALS = (MPolynomialRing_base, PolynomialRing_commutative, LaurentPolynomialRing_generic)
_SERIES = (PowerSeriesRing_generic, LaurentSeriesRing)


def _coefficient_ring(ring: Parent) -> Parent | None:
    """Return the ring from which this one is built, if its elements can be taken apart."""
    if isinstance(ring, FractionField_generic):
        return ring.ring()
    if isinstance(ring, PolynomialQuotientRing_generic):
        return ring.polynomial_ring()
    if isinstance(ring, _POLYNOMIALS + _SERIES):
        return ring.base_ring()
    return None


def _ground_ring(ring: Parent) -> Parent:
    below = _coefficient_ring(ring)
    return ring if below is None else _ground_ring(below)


def _rebuilt(value: Element, target: Parent, convert: Callable[[Element], Element]) -> Element:
    """Return ``value`` in a ring of the same build, with its ground coefficients converted."""
    below = _coefficient_ring(target)
    if below is None:
        return convert(value)

    def part(x: Element) -> Element:
        return _rebuilt(x, below, convert)

    if isinstance(target, FractionField_generic):
        return target(part(value.numerator()), part(value.denominator()))
    if isinstance(target, PolynomialQuotientRing_generic):
        return target(part(value.lift()))
    if isinstance(target, LaurentSeriesRing):
        terms = zip(value.exponents(), value.coefficients())
        result = sum((target(part(c)).shift(k) for k, c in terms), target.zero())
    else:
        home = target._poly_ring() if isinstance(target, _SERIES) else target
        result = target(home({key: part(c) for key, c in value.dict().items()}))
    is_cut = isinstance(target, _SERIES) and value.prec() != oo
    return result.add_bigoh(value.prec()) if is_cut else result


def _coefficients(value: Element) -> list[Element]:
    found: list[Element] = []

    def note(c: Element) -> Element:
        found.append(c)
        return c

    _rebuilt(value, value.parent(), note)
    return found


def _leaves(expression: Expression) -> Iterator[Element]:
    """Yield the numbers and symbols of an expression."""
    if expression.is_numeric():
        yield py_scalar_to_element(expression.pyobject())
    elif expression.operator() is None:
        yield expression
    else:
        for operand in expression.operands():
            yield from _leaves(operand)


def _with_numbers(expression: Expression, convert: Callable[[Element], Element]) -> Expression:
    """Convert the numbers, but no exponent: Sage would try to take a root of order 2^55."""
    operator = expression.operator()
    if expression.is_numeric():
        return SR(convert(py_scalar_to_element(expression.pyobject())))
    if operator is None or operator is tuple:
        return expression
    old = expression.operands()
    new = [x if operator is power and i else _with_numbers(x, convert) for i, x in enumerate(old)]
    return operator(*new)


def _is_finite(x: Element) -> bool:
    ring = x.parent()
    if isinstance(ring, REAL_FIELDS):
        return not (x.is_NaN() or x.is_infinity())
    if isinstance(ring, COMPLEX_FIELDS):
        return _is_finite(x.real()) and _is_finite(x.imag())
    if isinstance(ring, _INTERVALS):
        return CBF(x).real().is_finite() and CBF(x).imag().is_finite()
    if ring is SR and x.is_numeric():
        return _is_finite(py_scalar_to_element(x.pyobject()))
    if ring is SR:
        # The bound of a sum or an integral may be infinite. Elsewhere Sage has taken the limit.
        inside = (y for y in x.operands() if not y.is_infinity())
        return not (x.is_infinity() or x.is_trivially_equal(NaN)) and all(map(_is_finite, inside))
    return ring is not InfinityRing and ring is not UnsignedInfinityRing


@lru_cache(maxsize=64)
def exact_ring(ring: Parent) -> Ring:
    """
    Return the exact ring that holds the elements of a floating-point ring, or ``ring`` itself.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.floats import exact_ring
        sage: exact_ring(RR[["x"]])
        Power Series Ring in x over Rational Field
    """
    if not isinstance(_ground_ring(ring), _FLOATS):
        return ring
    if isinstance(ring, _FLOATS):
        return QQ if isinstance(ring, REAL_FIELDS) else QuadraticField(-1, "I")
    below: Parent = exact_ring(_coefficient_ring(ring))
    if isinstance(ring, FractionField_generic):
        return below.fraction_field()
    if isinstance(ring, PolynomialQuotientRing_generic):
        return below.quotient(made_exact(ring.modulus(), "a modulus"), ring.variable_names())
    return ring.change_ring(below)


def _exact_number(x: Element) -> Element:
    ring = x.parent()
    if isinstance(ring, REAL_FIELDS):
        return (x if isinstance(ring, abc.RealField) else x.n(53)).exact_rational()
    if isinstance(ring, COMPLEX_FIELDS):
        return exact_ring(ring)([_exact_number(x.real()), _exact_number(x.imag())])
    if ring is SR and float_bits([x]):
        return _with_numbers(x, _exact_symbolic_number)
    return x


def _exact_symbolic_number(x: Element) -> Element:
    if isinstance(x.parent(), COMPLEX_FIELDS):
        return _exact_number(x.real()) + _exact_number(x.imag()) * I
    return _exact_number(x)


def made_exact(value: Element, name: str) -> Element:
    """
    Return the element of the :func:`exact_ring` that ``value`` stands for, if it is finite.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.floats import made_exact
        sage: made_exact(0.1, "beta"), made_exact(0.25*x + 1, "beta")
        (3602879701896397/36028797018963968, 1/4*x + 1)
        sage: made_exact(oo, "beta")
        Traceback (most recent call last):
        ...
        ValueError: beta must be finite, not +Infinity
    """
    ring = value.parent()
    if ring is QQ or _ground_ring(ring) is QQ:
        return value

    def exact(c: Element) -> Element:
        if not _is_finite(c):
            raise ValueError(f"{name} must be finite, not {value}")
        return _exact_number(c)

    result = _rebuilt(value, exact_ring(ring), exact)
    return result if exact_ring(ring) is not ring or float_bits([value]) else value


def exact_in(ring: Ring, value: Element, name: str) -> Element:
    """
    Return ``value`` in the :func:`exact_ring` of ``ring``. It is only rounded if it does not fit.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.floats import exact_in
        sage: exact_in(RR, 1/3, "beta")
        1/3
    """
    exact = exact_ring(ring)
    if exact.has_coerce_map_from(exact_ring(value.parent())):
        return exact(made_exact(value, name))
    return made_exact(ring(value), name)


def float_bits(values: Iterable[Element]) -> int:
    """
    Return the least precision of the floats in these values, or 0 if there is none.

    The ring of a symbolic expression does not show that it is inexact.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.floats import float_bits
        sage: float_bits([x/2]), float_bits([x, sin(0.5*x)])
        (0, 53)
    """
    rings = []
    for x in values:
        rings.append(_ground_ring(x.parent()))
        if rings[-1] is SR:
            rings += [leaf.parent() for c in _coefficients(x) for leaf in _leaves(c)]
    return min((int(ring.precision()) for ring in rings if isinstance(ring, _FLOATS)), default=0)


def _float(x: Element, bits: int) -> Element:
    z = ComplexField(bits)(x)  # x.n(bits) loses the last digit of a Gaussian rational
    return z if z.imag() else z.real()


def _rounded_number(x: Element, field: Parent, bits: int) -> Element:
    if field is SR:
        x = x.expand()
        if x.is_numeric():
            return _with_numbers(x, lambda c: _float(c, bits))
        return _with_numbers(x, lambda c: c if c in ZZ else _float(c, bits))
    result = field(x)
    if x and isinstance(field, _DOUBLES) and not sys.float_info.min <= abs(result) < float("inf"):
        message = (
            f"the value {x.n(20)} is out of the range of {field}, and becomes {result}; "
            "give the parameters as exact numbers, or in RR or CC"
        )
        warnings.warn(message, stacklevel=2)
    return result


def rounded(value: Scalar | int, ring: Ring, bits: int = 0) -> Scalar:
    """
    Return an element of the :func:`exact_ring` in ``ring``, and a symbolic one with these ``bits``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.floats import rounded
        sage: rounded(1/3, RDF), rounded((x + 1)/3, SR, 20), rounded(x/3, SR)
        (0.3333333333333333, 0.33333*x + 0.33333, 1/3*x)
    """
    exact, field = exact_ring(ring), _ground_ring(ring)
    if exact is ring and not (bits and field is SR):
        return ring(value)
    return _rebuilt(exact(value), ring, lambda c: _rounded_number(c, field, bits))


def divided(value: Scalar, number: int) -> Scalar:
    """
    Return ``value / number`` in the ring of ``value``, rounded once.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.floats import divided
        sage: divided(RDF(1e300), 10^400), divided(GF(7)(1), 2)
        (1e-100, 4)
    """
    ring, share = value.parent(), Rational((1, number))
    if exact_ring(ring) is ring or not all(map(_is_finite, _coefficients(value))):
        return value * ring(share)
    return rounded(made_exact(value, "a value") * share, ring)

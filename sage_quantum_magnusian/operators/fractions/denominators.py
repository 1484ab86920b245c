r"""
Denominators, kept apart from the polynomials until the end

A sum in a fraction field takes a gcd. With symbolic frequencies that is nearly all of the work, and
needless, since the few irreducible denominators are known. So each gets a number, and a product of
them is a *code*: one integer that packs their exponents. Codes add when fractions multiply.

The libraries' own rational functions were measured against this, under both Sages. With Sage's field as
the base ring, the averaging of two modes at the order 4 takes 3.5 times as long. On the sums of three
modes at that order, Sage's field takes 2.2 times as long, and pairs of python-flint's polynomials 1.6 to
2.2 times. Each of them must also form every common denominator, which is out of reach for many
frequencies. So FLINT is used only where it is the fastest, for the last sum in three frequencies.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from math import comb, gcd, lcm
from operator import floordiv

from sage.all import GF, QQ, ZZ, PolynomialRing, prod
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.rings.polynomial.polynomial_element import Polynomial

from sage_quantum_magnusian.core.types import Scalar

_BITS = 16  # as for the exponents of Singular's polynomials
_MANY_FRACTIONS = 200
_PRIME, _FIRST_SCALE, _SECOND_SCALE = 2**31 - 1, 48271, 1103515245
_Fraction = tuple[MPolynomial, dict[int, int]]


def sum_of_fractions(fractions: list[_Fraction], factors: Mapping[int, MPolynomial]) -> _Fraction:
    """
    Return a sum over its common denominator. A fraction is a numerator and exponents of ``factors``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.fractions.denominators import sum_of_fractions
        sage: R.<v, w> = QQ[]
        sage: sum_of_fractions([(R(1), {0: 2}), (R(3), {1: 1})], {0: v, 1: w})
        (3*v^2 + w, {0: 2, 1: 1})
    """
    if len(fractions) == 1:
        return fractions[0]
    half = len(fractions) // 2
    x, left = sum_of_fractions(fractions[:half], factors)
    y, right = sum_of_fractions(fractions[half:], factors)
    common = {**left, **right}
    missing: tuple[list, list] = ([], [])
    for j in common:
        if excess := left.get(j, 0) - right.get(j, 0):
            missing[excess > 0].extend([factors[j]] * abs(excess))
            if excess > 0:
                common[j] = left[j]
    x, y = (z * prod(others) if others else z for z, others in zip((x, y), missing))
    return x + y, common


def _divided_out(
    x: MPolynomial, exponents: Mapping[int, int], factors: Mapping[int, MPolynomial]
) -> _Fraction:
    """Return a numerator and the exponents of its denominator in lowest terms."""
    left = {}
    for j, k in exponents.items() if x else ():
        while k and not x.is_constant():
            quotient, remainder = x.quo_rem(factors[j])
            if remainder:
                break
            x, k = quotient, k - 1
        left[j] = k
    return x, left


def _in_one_variable(
    fractions: list[_Fraction], factors: Mapping[int, MPolynomial]
) -> _Fraction | None:
    """
    Return a sum in lowest terms by FLINT, if it is homogeneous in three variables over ``QQ``.

    With Kronecker's substitution `(1, x, x^K)`, that is several times faster than Singular. Common
    factors are looked for modulo a prime, and then divided out exactly; if that fails, the result is
    ``None``.
    """
    highest = dict(sorted({power for _, e in fractions for power in e.items()}))
    forms = {*(x for x, _ in fractions), *(factors[j] for j in highest)}
    variables, ring = {y for x in forms for y in x.variables()}, fractions[0][0].parent()
    degrees = {j: factors[j].degree() for j in highest}
    balances = {x.degree() - sum(degrees[j] * k for j, k in e.items()) for x, e in fractions}
    if len(variables) != 3 or len(balances) > 1 or not all(x.is_homogeneous() for x in forms):
        return None
    places = sorted(map(ring.gens().index, variables))
    stride = max(*balances, 0) + sum(degrees[j] * k for j, k in highest.items()) + 1
    scale, line = lcm(*(int(x.denominator()) for x in forms)), PolynomialRing(ZZ, "x")

    @cache
    def image(x: MPolynomial) -> Polynomial:
        return line({e[places[1]] + stride * e[places[2]]: c for e, c in x.dict().items()})

    def residue(x: Polynomial) -> Polynomial:
        """Return it in rescaled variables, since the images of u - v and u - w share a factor."""
        return GF(_PRIME)["x"]([c and c * rescaling(n) for n, c in enumerate(x.list())])

    rescaling = cache(
        lambda n: pow(_FIRST_SCALE, n % stride, _PRIME) * pow(_SECOND_SCALE, n // stride, _PRIME)
    )
    top, _ = sum_of_fractions(
        [(image(x * scale), e) for x, e in fractions], {j: image(factors[j]) for j in highest}
    )
    sums = {j: k for j, k in highest.items() if not factors[j].is_monomial()}
    _, left = _divided_out(residue(top), sums, {j: residue(image(factors[j])) for j in sums})
    top, remainder = top.quo_rem(
        line.prod(image(factors[j]) ** (sums[j] - k) for j, k in left.items())
    )
    if remainder or top and len(left) < len(sums):
        return None
    degree, terms = (
        stride
        - 1
        - max(0, -max(balances))
        - sum(degrees[j] * (sums[j] - k) for j, k in left.items()),
        {},
    )
    for n, c in top.dict().items():
        exponents = dict(zip(places, (degree - n % stride - n // stride, n % stride, n // stride)))
        if exponents[places[0]] < 0:
            return None
        terms[tuple(exponents.get(i, 0) for i in range(ring.ngens()))] = c / scale
    if not terms:
        return ring.zero(), {}
    numerator, single = _divided_out(
        ring(terms), {j: highest[j] for j in highest.keys() - sums}, factors
    )
    return numerator, left | single


class Denominators:
    r"""
    The irreducible polynomials of a ring over a number field that have been divided by.

    ``polynomials`` holds them by their numbers. ``roots`` says for each variable which root it is:
    with `x = \sqrt{v}` and `y = \sqrt{w}`, the frequency `x^2 - y^2` counts as irreducible.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.fractions.denominators import Denominators
        sage: R.<v, w> = QQ[]
        sage: Denominators(R).reciprocal(2*v - 2*w)
        (1, 1/2)
    """

    def __init__(self, ring: MPolynomialRing_base, roots: Sequence[int] = ()) -> None:
        self.ring, self._roots = ring, roots
        self.polynomials: dict[int, MPolynomial] = {}
        self._numbers: dict[MPolynomial, int] = {}
        self._powers = cache(self.exponents)

    def _factored(self, x: MPolynomial) -> list[tuple[MPolynomial, int]]:
        if x.degree() <= 1:
            return [(x, 1)] * x.degree()
        terms = x.dict()
        for (place,) in (e.nonzero_positions() for e in terms if sum(e) == 1):
            if sum(e[place] for e in terms) == 1:  # a variable that occurs once, as a summand
                return [(x, 1)]
        steps = [gcd(k, *(e[i] for e in terms)) for i, k in enumerate(self._roots)]
        if max(steps, default=1) == 1:
            return list(x.factor())
        deflated = self.ring({tuple(map(floordiv, e, steps)): c for e, c in terms.items()})
        powers = [y**k for y, k in zip(self.ring.gens(), steps)]
        return [(factor(*powers), k) for factor, k in deflated.factor()]

    def reciprocal(self, polynomial: MPolynomial) -> tuple[int, Scalar]:
        """
        Return one over a polynomial, as a code and a number.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.denominators import Denominators
            sage: R.<v, w> = QQ[]
            sage: Denominators(R).reciprocal(-w^2/3)
            (2, -3)
        """
        code, number = 0, ~polynomial.lc()
        for factor, exponent in self._factored(polynomial):
            factor = factor * ~factor.lc()
            factor *= lcm(*(int(c.denominator()) for c in factor.coefficients()))
            if factor not in self._numbers:
                self._numbers[factor] = len(self.polynomials)
                self.polynomials[len(self.polynomials)] = factor
            code += int(exponent) * self.code(self._numbers[factor])
            number *= factor.lc() ** exponent
        return code, number

    @staticmethod
    def code(number: int) -> int:
        """
        Return the code of the polynomial with this number.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.denominators import Denominators
            sage: D = Denominators(QQ["v, w"])
            sage: D.code(1)
            65536
        """
        return 1 << _BITS * number

    @staticmethod
    def exponents(code: int) -> dict[int, int]:
        """
        Return the exponents in a denominator, by the numbers of its factors.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.denominators import Denominators
            sage: D = Denominators(QQ["v, w"])
            sage: D.exponents(int(3*D.code(1) + D.code(0)))
            {0: 1, 1: 3}
        """
        found = {}
        while code:
            number = (code.bit_length() - 1) // _BITS
            found[number] = code >> _BITS * number
            code -= found[number] << _BITS * number
        return found

    def factors(self, code: int) -> list[tuple[MPolynomial, int]]:
        """
        Return the irreducible factors of a denominator, with their exponents.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.denominators import Denominators
            sage: R.<v, w> = QQ[]; D = Denominators(R)
            sage: D.factors(D.reciprocal((v + w/2)^3)[0])
            [(2*v + w, 3)]
        """
        return [(self.polynomials[j], k) for j, k in self._powers(code).items()]

    def common_size(self, fractions: Mapping[int, MPolynomial]) -> int:
        """
        Return about how many terms the common denominator of these fractions has.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.denominators import Denominators
            sage: R.<v, w> = QQ[]; D = Denominators(R)
            sage: D.common_size({D.reciprocal(v + k*w)[0]: R(1) for k in (1, 2, 3)})
            4
        """
        highest = dict(
            sorted({power for code in fractions for power in self._powers(code).items()})
        )
        sums = {j: k for j, k in highest.items() if not self.polynomials[j].is_monomial()}
        monomials = {m for j in sums for m in self.polynomials[j].monomials()}
        return comb(sum(sums.values()) + len(monomials) - 1, len(monomials) - 1) if sums else 1

    def added(self, fractions: Mapping[int, MPolynomial]) -> tuple[int, MPolynomial]:
        """
        Return the code and the numerator of a sum of fractions, in lowest terms.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.denominators import Denominators
            sage: R.<v, w> = QQ[]; D = Denominators(R)
            sage: x, y, z = (D.reciprocal(form)[0] for form in (v, w, v + w))
            sage: code, numerator = D.added({x + z: R(1), y + z: R(1)})
            sage: numerator, D.factors(code)
            (1, [(w, 1), (v, 1)])
        """
        terms = [(fractions[code], self._powers(code)) for code in sorted(fractions)]
        is_long = len(terms) > _MANY_FRACTIONS and self.ring.base_ring() is QQ
        found = _in_one_variable(terms, self.polynomials) if is_long else None
        numerator, exponents = found or _divided_out(
            *sum_of_fractions(terms, self.polynomials), self.polynomials
        )
        return sum(k * self.code(j) for j, k in exponents.items()), numerator

r"""
Denominators, kept apart from the polynomials until the end

A sum in a fraction field takes a gcd. With symbolic frequencies that is nearly all of the work, and
needless, since the few irreducible denominators are known. So each gets a number, and a product of
them is a *code*: one integer that packs their exponents. Codes add when fractions multiply.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import comb, gcd, lcm
from operator import floordiv

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base

from sage_quantum_magnusian.core.types import Scalar

_BITS = 16  # as for the exponents of Singular's polynomials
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
    common = {}
    for j in left.keys() | right.keys():
        k, m = left.get(j, 0), right.get(j, 0)
        common[j] = max(k, m)
        if k < m:
            x *= factors[j] ** (m - k)
        elif m < k:
            y *= factors[j] ** (k - m)
    return x + y, common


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

    def _factored(self, x: MPolynomial) -> list[tuple[MPolynomial, int]]:
        if x.degree() <= 1:
            return [(x, 1)] * x.degree()
        terms = x.dict()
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
        return [(self.polynomials[j], k) for j, k in self.exponents(code).items()]

    def common_size(self, fractions: Mapping[int, MPolynomial]) -> int:
        """
        Return about how many terms the common denominator of these fractions has.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.denominators import Denominators
            sage: R.<v, w> = QQ[]; D = Denominators(R)
            sage: D.common_size({D.reciprocal(v + k*w)[0]: R(1) for k in (1, 2, 3)})
            4
        """
        highest: dict[int, int] = {}
        for code in fractions:
            for j, k in self.exponents(code).items():
                highest[j] = max(k, highest.get(j, 0))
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
        numerator, exponents = sum_of_fractions(
            [(fractions[code], self.exponents(code)) for code in sorted(fractions)],
            self.polynomials,
        )
        code = 0
        for j, k in exponents.items() if numerator else ():
            factor = self.polynomials[j]
            while k and not numerator.is_constant():
                quotient, remainder = numerator.quo_rem(factor)
                if remainder:
                    break
                numerator, k = quotient, k - 1
            code += k * self.code(j)
        return code, numerator

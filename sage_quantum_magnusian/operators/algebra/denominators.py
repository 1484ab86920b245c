r"""
Denominators, kept apart from the polynomials until the end

A sum in a fraction field takes a gcd. With symbolic frequencies that is nearly all of the work, and
needless, since the few irreducible denominators are known. So each gets a number, and a product of
them is a *code*: one integer that packs their exponents. Codes add when fractions multiply.
"""

from __future__ import annotations

from collections.abc import Mapping
from math import comb, lcm

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base

from sage_quantum_magnusian.core.types import Scalar

_BITS = 16  # as for the exponents of Singular's polynomials
_Fraction = tuple[MPolynomial, dict[int, int]]


class Denominators:
    """
    The irreducible polynomials of a ring over a number field that have been divided by.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.algebra.denominators import Denominators
        sage: R.<v, w> = QQ[]
        sage: Denominators(R).reciprocal(2*v - 2*w)
        (1, 1/2)
    """

    def __init__(self, ring: MPolynomialRing_base) -> None:
        self.ring = ring
        self._polynomials: list[MPolynomial] = []
        self._numbers: dict[MPolynomial, int] = {}

    def reciprocal(self, polynomial: MPolynomial) -> tuple[int, Scalar]:
        """
        Return one over a polynomial, as a code and a number.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.algebra.denominators import Denominators
            sage: R.<v, w> = QQ[]
            sage: Denominators(R).reciprocal(-w^2/3)
            (2, -3)
        """
        degree = polynomial.degree()
        code, number = 0, ~polynomial.lc()
        for factor, exponent in polynomial.factor() if degree > 1 else [(polynomial, 1)] * degree:
            factor = factor * ~factor.lc()
            factor *= lcm(*(int(c.denominator()) for c in factor.coefficients()))
            if factor not in self._numbers:
                self._polynomials.append(factor)
                self._numbers[factor] = len(self._polynomials) - 1
            code += int(exponent) << _BITS * self._numbers[factor]
            number *= factor.lc() ** exponent
        return code, number

    def _exponents(self, code: int) -> dict[int, int]:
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

            sage: from sage_quantum_magnusian.operators.algebra.denominators import Denominators
            sage: R.<v, w> = QQ[]; D = Denominators(R)
            sage: D.factors(D.reciprocal((v + w/2)^3)[0])
            [(2*v + w, 3)]
        """
        return [(self._polynomials[j], k) for j, k in self._exponents(code).items()]

    def common_size(self, fractions: Mapping[int, MPolynomial]) -> int:
        """
        Return about how many terms the common denominator of these fractions has.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.algebra.denominators import Denominators
            sage: R.<v, w> = QQ[]; D = Denominators(R)
            sage: D.common_size({D.reciprocal(v + k*w)[0]: R(1) for k in (1, 2, 3)})
            4
        """
        highest: dict[MPolynomial, int] = {}
        for code in fractions:
            for factor, k in self.factors(code):
                highest[factor] = max(k, highest.get(factor, 0))
        sums = {factor: k for factor, k in highest.items() if not factor.is_monomial()}
        monomials = {m for factor in sums for m in factor.monomials()}
        return comb(sum(sums.values()) + len(monomials) - 1, len(monomials) - 1) if sums else 1

    def _added(self, fractions: list[_Fraction]) -> _Fraction:
        if len(fractions) == 1:
            return fractions[0]
        half = len(fractions) // 2
        (x, left), (y, right) = self._added(fractions[:half]), self._added(fractions[half:])
        common = {}
        for j in left.keys() | right.keys():
            k, m = left.get(j, 0), right.get(j, 0)
            common[j] = max(k, m)
            if k < m:
                x *= self._polynomials[j] ** (m - k)
            elif m < k:
                y *= self._polynomials[j] ** (k - m)
        return x + y, common

    def added(self, fractions: Mapping[int, MPolynomial]) -> tuple[int, MPolynomial]:
        """
        Return the code and the numerator of a sum of fractions, in lowest terms.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.algebra.denominators import Denominators
            sage: R.<v, w> = QQ[]; D = Denominators(R)
            sage: x, y, z = (D.reciprocal(form)[0] for form in (v, w, v + w))
            sage: code, numerator = D.added({x + z: R(1), y + z: R(1)})
            sage: numerator, D.factors(code)
            (1, [(w, 1), (v, 1)])
        """
        numerator, exponents = self._added(
            [(fractions[code], self._exponents(code)) for code in sorted(fractions)]
        )
        code = 0
        for j, k in exponents.items() if numerator else ():
            factor = self._polynomials[j]
            while k and not numerator.is_constant():
                quotient, remainder = numerator.quo_rem(factor)
                if remainder:
                    break
                numerator, k = quotient, k - 1
            code += k << _BITS * j
        return code, numerator

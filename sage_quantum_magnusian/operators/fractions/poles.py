r"""
Sums of fractions, without the poles that cancel between them

With many frequencies, a common denominator is far too large to form. But the denominators are linear,
and a relation `f = \sum c_j f_j` among them trades a power of an `f_j` for one of `f`:

.. MATH::

    \frac{1}{f_1 \cdots f_r} = \sum_j \frac{c_j f_j}{f \, f_1 \cdots f_r} .

Number the denominators, and do so whenever `f` comes before all `f_j`. The fractions that remain are
linearly independent, so if the false poles come last, they drop out. Each step is an identity: a
denominator that is not linear, or a wrong guess of the false poles, changes only the form of the sum.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache
from random import Random

from sage.all import GF, QQ, PolynomialRing, Rational, matrix
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import Matrix

from sage_quantum_magnusian.operators.fractions.denominators import Denominators, sum_of_fractions

_PRIME = 10**18 + 3


class Poles:
    """
    The poles of sums of fractions with these ``denominators``, which are polynomials over ``QQ``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.fractions.denominators import Denominators
        sage: from sage_quantum_magnusian.operators.fractions.poles import Poles
        sage: R.<v, w> = QQ[]; D = Denominators(R)
        sage: Poles(D).without_cancelling_poles({D.reciprocal(v)[0]: w})
        {1: w}
    """

    def __init__(self, denominators: Denominators) -> None:
        self._denominators = denominators
        self._on_line = cache(self._restricted)
        self._line: list[Polynomial] = []

    def _restricted(self, x: MPolynomial) -> Polynomial:
        """Return a polynomial on a random line, modulo a prime."""
        if not self._line:
            ring, generator = PolynomialRing(GF(_PRIME), "s"), Random(0)
            self._line = [ring([generator.randrange(_PRIME) for _ in "xy"]) for _ in x.args()]
        ring = self._line[0].parent()
        return ring.sum(
            ring.prod(y**k for y, k in zip(self._line, e) if k) * ring.base_ring()(c)
            for e, c in x.dict().items()
        )

    def _true_and_cancelling(
        self, fractions: Mapping[int, MPolynomial]
    ) -> tuple[list[int], list[int]]:
        """Return the numbers of the denominators that are poles of the sum, and of the others."""
        denominators = self._denominators
        terms = [
            (self._on_line(x), denominators.exponents(d)) for d, x in sorted(fractions.items())
        ]
        factors = {j: self._on_line(denominators.polynomials[j]) for _, e in terms for j in e}
        numerator, exponents = sum_of_fractions(terms, factors)
        false = {j for j, k in exponents.items() if not numerator % factors[j] ** k}
        return sorted(exponents.keys() - false), sorted(false)

    def without_cancelling_poles(
        self, fractions: Mapping[int, MPolynomial]
    ) -> Mapping[int, MPolynomial]:
        """
        Return the same sum, as fractions whose denominators are poles of the sum.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.denominators import Denominators
            sage: from sage_quantum_magnusian.operators.fractions.poles import Poles
            sage: R.<v, w> = QQ[]; D = Denominators(R)
            sage: x, y, z = (D.reciprocal(form)[0] for form in (v - w, v, w))
            sage: found = Poles(D).without_cancelling_poles({x + y: R(1), x + z: R(-1)})
            sage: [(numerator, D.factors(code)) for code, numerator in found.items()]
            [(-1, [(w, 1), (v, 1)])]
        """
        true, false = self._true_and_cancelling(fractions)
        if not false:
            return fractions
        denominators, one = self._denominators, self._denominators.ring.one()
        # The constant 1 comes first, for denominators with a constant term. Its code is 0.
        numbers = [*true, *false]
        ranks = {j: rank for rank, j in enumerate(numbers, 1)}
        codes = [0, *map(denominators.code, numbers)]
        relations = _Relations([one, *(denominators.polynomials[j] for j in numbers)])
        # Each step lowers the sum of the ranks, so like terms have met before they are rewritten.
        pending: dict[int, dict[int, MPolynomial]] = defaultdict(lambda: defaultdict(one.parent()))
        for code, x in fractions.items():
            pending[sum(ranks[j] * k for j, k in denominators.exponents(code).items())][code] = x
        result = {}
        while pending:
            for code, x in pending.pop(weight := max(pending)).items():
                if not x:
                    continue
                held = sorted((ranks[j] for j in denominators.exponents(code)), reverse=True)
                if not held or held[0] <= len(true) or not (found := relations.among(tuple(held))):
                    result[code] = x
                    continue
                new, weights = found
                for old, c in weights.items():
                    pending[weight - old + new][code - codes[old] + codes[new]] += x * c
        left = {j for code in result for j in denominators.exponents(code)}
        return fractions if left.issuperset(false) else result


class _Relations:
    """The linear relations between some polynomials, which are known by their places in the list."""

    def __init__(self, polynomials: Sequence[MPolynomial]) -> None:
        monomials = sorted({m for x in polynomials for m in x.monomials()})
        self._rows = matrix(
            QQ, [[x.monomial_coefficient(m) for m in monomials] for x in polynomials]
        )
        self.among = cache(self._among)
        self._modulo = cache(self._quotient)

    def _quotient(self, places: tuple[int, ...]) -> Matrix:
        """Return the rows, modulo the independent ones at these places."""
        if not places:
            return self._rows
        rows = self._modulo(places[:-1])
        pivot = rows.matrix_from_rows(places[-1:])
        ((_, column), *_) = pivot.nonzero_positions()
        return rows - rows.matrix_from_columns([column]) * (pivot / pivot[0, column])

    def _among(self, places: tuple[int, ...]) -> tuple[int, dict[int, Rational]] | None:
        """For descending places, return an earlier polynomial as a combination of the first few."""
        if len(places) > 1 and (found := self.among(places[:-1])):
            return found
        outside = {i for i, _ in self._modulo(places).nonzero_positions(copy=False)}
        for new in range(places[-1]):
            if new not in outside:
                weights = self._rows.matrix_from_rows(places).solve_left(self._rows.row(new))
                return new, {old: c for old, c in zip(places, weights) if c}
        return None

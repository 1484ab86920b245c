r"""
Two identities that check a whole table without its enumeration

A graph with `\mathrm{LE}` linear extensions has `\mathrm{LE}/\sigma` labellings with every tail above its
head, counted with `1/k!` for `k` parallel edges. Summing the acyclic master formula over all of
those gives, for `n` vertices, `d` directed and `u` undirected edges,

.. MATH::

    \sum_G \mathrm{LE}(G) \frac{\omega(G)}{\sigma(G)} = \frac{(\gamma N)^u}{u! \, d!}
        \sum_{\pi \in S_n} d_{n, k(\pi)}
        \bigl( \beta_+ (N - \mathrm{inv}\, \pi) + \beta_- \, \mathrm{inv}\, \pi \bigr)^d,
    \qquad N = \binom{n}{2} .

The right side only needs the joint distribution of descents and inversions. In the RB basis each
red edge is weighted by 2, which puts 2 and 1 in the places of `\beta_\pm`. Terms with `\omega = 0` play no
part, so the identity holds without them, but it fails under a ``max_degree`` and for the irreducible
graphs.

There, and for values that are not exact, `\sum_G 1/\sigma(G)` is held against :mod:`.counts`. That sum
includes the graphs with `\omega = 0`, so they are enumerated too, and dropped once they are counted.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from functools import cache
from math import comb, factorial
from typing import NamedTuple

import numpy
from sage.all import QQ, SR, ZZ, PolynomialRing, Rational, q_binomial
from sage.rings.polynomial.multi_polynomial import MPolynomial

from sage_quantum_magnusian.core.conventions import bw_sign
from sage_quantum_magnusian.core.graphs.arrays import RED
from sage_quantum_magnusian.core.numbers.scalars import is_exact_zero
from sage_quantum_magnusian.core.results.table_data import Block, Request, Sector, Sums
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.expansion.counts import is_bounded, weighted_count
from sage_quantum_magnusian.expansion.enumeration.small_values import linear_extension_counts
from sage_quantum_magnusian.formulas.master import master_coefficient

# Up to here the linear extensions and the sum over omega add about a tenth to a table's time.
_QUICK_ORDER = 8
# Beyond this bound on the degree, counting the undirected edges may take far longer than the table.
_QUICK_DEGREE = 8


def _omega_share(request: Request, block: Block) -> Scalar:
    n, d, _ = block.sector
    is_small = factorial(n) * 2**d * len(block.indices) < 2**63
    dtype = numpy.int64 if is_small else object
    weights = linear_extension_counts(n, block.edges).astype(dtype)
    if request.basis == "RB":
        weights = weights * 2 ** (block.edges[:, :, 2] == RED).sum(axis=1).astype(dtype)
    totals = numpy.zeros(len(block.entries), dtype=weights.dtype)
    numpy.add.at(totals, block.indices, weights)
    ring = request.ring
    terms = zip(block.entries, totals.tolist())
    return sum((omega * ring(Rational((w, sigma))) for (omega, sigma), w in terms), ring.zero())


def _count_share(block: Block) -> Rational:
    graphs: Counter[int] = Counter()
    for (_, sigma), count in zip(block.entries, numpy.bincount(block.indices).tolist()):
        graphs[sigma] += count
    return sum(Rational((count, sigma)) for sigma, count in graphs.items())


@cache
def _ascents_and_inversions(n: int) -> MPolynomial:
    """The sum of t^ascents q^inversions over the permutations, by Stanley's recurrence."""
    ring = PolynomialRing(ZZ, ["t", "q"])
    t = ring.gen(0)
    terms = (
        ring(q_binomial(n, k)) * _ascents_and_inversions(k) * (t - 1) ** (n - 1 - k)
        for k in range(n)
    )
    return sum(terms) if n else ring.one()


@cache
def _coefficients_by_inversions(n: int) -> list[Rational]:
    totals = [Rational(0)] * (comb(n, 2) + 1)
    for (ascents, inversions), count in _ascents_and_inversions(n).dict().items():
        totals[inversions] += count * master_coefficient(n, n - 1 - ascents)
    return totals


def _omega_total(request: Request, sector: Sector) -> Scalar:
    n, d, u = sector
    ring, pairs = request.ring, comb(n, 2)
    half = ring(Rational((1, 2)))
    plus, minus = (request.beta + 1) * half, (request.beta - 1) * half
    if request.basis == "RB":
        plus, minus = ring(2), ring(1)
    terms = enumerate(_coefficients_by_inversions(n))
    total = sum(ring(c) * (plus * (pairs - i) + minus * i) ** d for i, c in terms)
    sign = 1 if request.basis == "RB" else bw_sign(request.convention, sector.core_loops)
    return total * request.gamma**u * ring(Rational((sign * pairs**u, factorial(u) * factorial(d))))


def _without_zeros(block: Block) -> Block:
    zeros = [is_exact_zero(omega) for omega, _ in block.entries]
    return block.taken(~numpy.array(zeros)[block.indices]) if any(zeros) else block


class SumRule(NamedTuple):
    r"""
    The identity for each sector of a table.

    With ``is_quick``, the count is also taken wherever the sum over `\omega` would slow the table down,
    and no identity where the count would.
    """

    request: Request
    is_quick: bool = False

    def _applies(self, sector: Sector) -> bool:
        request = self.request
        is_slow = request.has_undirected and (request.max_degree or 0) > _QUICK_DEGREE
        return not (self.is_quick and is_slow and is_bounded(request, sector))

    def is_count(self, sector: Sector) -> bool:
        """
        Return whether a sector is checked by its count.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.checksums import SumRule
            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: rule = SumRule(make_request([4, 5], max_degree=3))
            sage: [rule.is_count(sector) for sector in rule.request.sectors()]
            [False, True]
        """
        ring = self.request.ring
        if not self._applies(sector):
            return False
        if (
            self.request.irreducible
            or self.is_quick
            and (ring is not QQ or sector.order > _QUICK_ORDER)
        ):
            return True
        return is_bounded(self.request, sector) or not (ring.is_exact() or ring is SR)

    def request_for(self, sector: Sector) -> Request:
        """
        Return the request under which the blocks of a sector hold all that the rule must see.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.checksums import SumRule
            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: rule = SumRule(make_request(5, max_degree=3))
            sage: rule.request_for(next(rule.request.sectors())).zeros
            True
        """
        return self.request._replace(zeros=True) if self.is_count(sector) else self.request

    def share(self, block: Block) -> Sums:
        """
        Return the share of a block in the left side.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.expansion.checksums import SumRule
            sage: T = magnusian(3)
            sage: SumRule(T._request).share(T._blocks[0])
            {Sector(order=3, directed=2, undirected=0): 2/3}
        """
        if not block.entries or not self._applies(block.sector):
            return {}
        is_count = self.is_count(block.sector)
        return {
            block.sector: _count_share(block) if is_count else _omega_share(self.request, block)
        }

    def terms_and_share(self, block: Block) -> tuple[Block, Sums]:
        """
        Return the terms of a block that belong in the table, and the share of all of them.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.expansion.checksums import SumRule
            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: star = magnusian(4, basis="directed", beta=0, zeros=True)._blocks[1]
            sage: terms, share = SumRule(make_request(4), True).terms_and_share(star)
            sage: len(star.indices), len(terms.indices)
            (4, 2)
        """
        terms = block if self.request.zeros else _without_zeros(block)
        return terms, self.share(block if self.is_count(block.sector) else terms)

    def verify(self, sums: Mapping[Sector, Scalar]) -> None:
        """
        Raise a ``ValueError`` unless the identity of every sector holds.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.checksums import SumRule
            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: SumRule(make_request(3)).verify({})
            Traceback (most recent call last):
            ...
            ValueError: the table is wrong or incomplete: for 3 vertices, 2 directed and 0 undirected
            edges, its weighted sum is 0 and should be 2/3
        """
        request = self.request
        for sector in filter(self._applies, dict.fromkeys([*request.sectors(), *sums])):
            total = weighted_count if self.is_count(sector) else _omega_total
            found, expected = sums.get(sector, 0), total(request, sector)
            if not (expected - found).is_zero():
                raise ValueError(
                    f"the table is wrong or incomplete: for {sector.order} vertices, "
                    f"{sector.directed} directed and {sector.undirected} undirected edges, "
                    f"its weighted sum is {found} and should be {expected}"
                )

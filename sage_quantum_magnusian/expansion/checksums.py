r"""
An identity that checks a whole table without its enumeration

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
part, so the identity holds without them, but it fails under a ``max_degree``.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import cache
from math import comb, factorial
from typing import Any

import numpy
from sage.all import SR, ZZ, PolynomialRing, Rational, q_binomial

from sage_quantum_magnusian.core.conventions import bw_sign
from sage_quantum_magnusian.core.graph_arrays import RED
from sage_quantum_magnusian.core.table_data import Block, Request, Sector, Sums
from sage_quantum_magnusian.expansion.enumeration.small_values import linear_extension_counts
from sage_quantum_magnusian.formulas.master import master_coefficient


def why_unchecked(request: Request) -> str | None:
    """
    Return why the identity does not apply to this table, or ``None`` if it does.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.checksums import why_unchecked
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: why_unchecked(make_request(3, max_degree=3))
        'it has a max_degree'
    """
    if request.max_degree is not None:
        return "it has a max_degree"
    return None if request.ring.is_exact() or request.ring is SR else "its values are not exact"


def block_sums(request: Request, block: Block) -> Sums:
    """
    Return the share of a block in the left side, if the identity applies.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.checksums import block_sums
        sage: T = magnusian(3)
        sage: block_sums(T._request, T._blocks[0])
        {Sector(order=3, directed=2, undirected=0): 2/3}
    """
    if why_unchecked(request) or not block.entries:
        return {}
    n, d, _ = block.sector
    is_small = factorial(n) * 2**d * len(block.indices) < 2**63
    dtype = numpy.int64 if is_small else object
    weights = linear_extension_counts(n, block.edges).astype(dtype)
    if request.basis == "RB":
        weights = weights * 2 ** (block.edges[:, :, 2] == RED).sum(axis=1).astype(dtype)
    totals = numpy.zeros(len(block.entries), dtype=dtype)
    numpy.add.at(totals, block.indices, weights)
    terms = zip(block.entries, totals.tolist())
    ring = request.ring
    return {block.sector: sum(omega * ring(Rational((w, sigma))) for (omega, sigma), w in terms)}


@cache
def _ascents_and_inversions(n: int) -> Any:
    """The sum of t^ascents q^inversions over the permutations, by Stanley's recurrence."""
    ring = PolynomialRing(ZZ, ["t", "q"])
    t = ring.gen(0)
    terms = (
        ring(q_binomial(n, k)) * _ascents_and_inversions(k) * (t - 1) ** (n - 1 - k)
        for k in range(n)
    )
    return sum(terms) if n else ring.one()


def _expected(request: Request, sector: Sector) -> Any:
    n, d, u = sector
    ring, pairs = request.ring, comb(n, 2)
    half = ring(Rational((1, 2)))
    plus, minus = (request.beta + 1) * half, (request.beta - 1) * half
    if request.basis == "RB":
        plus, minus = ring(2), ring(1)
    by_inversions = [Rational(0)] * (pairs + 1)
    for (ascents, inversions), count in _ascents_and_inversions(n).dict().items():
        by_inversions[inversions] += count * master_coefficient(n, n - 1 - ascents)
    total = sum(
        ring(c) * (plus * (pairs - i) + minus * i) ** d for i, c in enumerate(by_inversions)
    )
    sign = 1 if request.basis == "RB" else bw_sign(request.convention, sector.core_loops)
    return total * request.gamma**u * ring(Rational((sign * pairs**u, factorial(u) * factorial(d))))


def verify_sums(request: Request, sums: Mapping[Sector, Any]) -> None:
    """
    Raise a ``ValueError`` unless the identity holds in every sector, or does not apply.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.checksums import verify_sums
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: verify_sums(make_request(3), {})
        Traceback (most recent call last):
        ...
        ValueError: the table is wrong or incomplete: for 3 vertices, 2 directed and 0 undirected
        edges, its weighted sum is 0 and should be 2/3
    """
    if why_unchecked(request):
        return
    for sector in dict.fromkeys([*request.sectors(), *sums]):
        found, expected = request.ring(sums.get(sector, 0)), _expected(request, sector)
        if not (found - expected).is_zero():
            raise ValueError(
                f"the table is wrong or incomplete: for {sector.order} vertices, {sector.directed} "
                f"directed and {sector.undirected} undirected edges, its weighted sum is {found} "
                f"and should be {expected}"
            )

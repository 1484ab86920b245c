r"""
The blocks of a table as they are computed, held against its sum rule
"""

from __future__ import annotations

from collections.abc import Generator, Sequence
from contextlib import closing
from functools import lru_cache, partial

from sage.all import QQ, PolynomialRing
from sage.rings.polynomial.multi_polynomial import MPolynomial

from sage_quantum_magnusian.core.numbers.floats import float_bits, made_exact, rounded
from sage_quantum_magnusian.core.numbers.scalars import is_polynomial_ring
from sage_quantum_magnusian.core.results.table_data import Block, Request, Sums, add_sums
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.engines.substitution import substituted
from sage_quantum_magnusian.expansion.checksums import SumRule
from sage_quantum_magnusian.expansion.enumeration.blocks import compute_block
from sage_quantum_magnusian.expansion.enumeration.units import Unit
from sage_quantum_magnusian.expansion.running.workers import Workers, results


def _block_for(rule: SumRule, unit: Unit) -> Block:
    return compute_block(rule.request_for(unit.sector), unit)


def _blocks_by_substitution(
    request: Request, units: Sequence[Unit], workers: Workers
) -> Generator[Block, None, None]:
    """The workers get symbols for the parameters, since PARI works in no thread but the main one."""
    beta, gamma = PolynomialRing(QQ, ["beta", "gamma"]).gens()
    generic = request._replace(beta=beta, gamma=gamma, zeros=True)
    point = [made_exact(request.beta, "beta"), made_exact(request.gamma, "gamma")]
    bits = float_bits([request.beta, request.gamma])

    @lru_cache(maxsize=1 << 14)
    def value(omega: MPolynomial) -> Scalar:
        terms = {tuple(exponents): c for exponents, c in omega.dict().items()}
        return rounded(substituted([terms], point, point[0].parent()), request.ring, bits)

    with closing(results(partial(compute_block, generic), units, workers)) as blocks:
        for block in blocks:
            entries: list[tuple[MPolynomial, int]] = block.entries
            yield block._replace(entries=[(value(omega), sigma) for omega, sigma in entries])


def checked_blocks(
    rule: SumRule, units: Sequence[Unit], workers: Workers, shard_sums: Sums | None = None
) -> Generator[Block, None, None]:
    """
    Yield the blocks of a whole table, and raise an error at the end if they break the rule.

    A shard cannot be checked alone. For one, its share of the rule is put into ``shard_sums``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.running.checked import *
        sage: from sage_quantum_magnusian.expansion.enumeration.units import list_units
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: request = make_request(5, max_degree=3)
        sage: list(checked_blocks(SumRule(request), list_units(request)[1:], Workers()))
        Traceback (most recent call last):
        ...
        ValueError: the table is wrong or incomplete: for 5 vertices, 4 directed and 0 undirected
        edges, its weighted sum is 8 and should be 16
    """
    ring = rule.request.ring
    is_rational = ring is QQ or (is_polynomial_ring(ring) and ring.base_ring() is QQ)
    if is_rational or workers.executor is None:
        blocks = results(partial(_block_for, rule), units, workers)
    else:
        blocks = _blocks_by_substitution(rule.request, units, workers)
    sums: Sums = {}
    with closing(blocks):
        for block in blocks:
            terms, share = rule.terms_and_share(block)
            sums = add_sums(sums, share)
            yield terms
    if shard_sums is None:
        rule.verify(sums)
    else:
        shard_sums.update(sums)

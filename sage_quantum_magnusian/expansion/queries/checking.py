r"""
The sum rule for a table in memory, which has lost its graphs with `\omega = 0`
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial, reduce

import numpy

from sage_quantum_magnusian.core.graphs.keys import class_hashes
from sage_quantum_magnusian.core.results.table_data import Block, Request, Sums, add_sums
from sage_quantum_magnusian.expansion.checksums import SumRule, require_equal_sums, weighted_sum
from sage_quantum_magnusian.expansion.enumeration.estimates import require_feasible
from sage_quantum_magnusian.expansion.enumeration.units import list_units
from sage_quantum_magnusian.expansion.running.checked import checked_blocks
from sage_quantum_magnusian.expansion.running.workers import Workers
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.progress import tracked


def _total(share: Callable[[Block], Sums], blocks: Iterable[Block]) -> Sums:
    return reduce(add_sums, (share(block) for block in blocks if block.entries), {})


def _watched(blocks: Sequence[Block]) -> Iterable[Block]:
    return tracked(
        blocks, "checking", len(blocks), costs.TERM_IN_ARRAYS * sum(len(b.indices) for b in blocks)
    )


def _digest(request: Request, block: Block) -> Sums:
    """A sum that depends on each graph and its value, but not on their order or labelling."""
    weights = class_hashes(block.sector.order, block.edges).astype(numpy.int64) + 1
    return {block.sector: weighted_sum(request, block, weights)}


def shard_sums(request: Request, blocks: Sequence[Block]) -> Sums:
    """
    Return the share of a shard in the sum rule, or nothing if its terms do not tell it.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.queries.checking import shard_sums
        sage: from sage_quantum_magnusian.expansion.table import contents_of
        sage: shard_sums(*contents_of(magnusian(3))), shard_sums(*contents_of(magnusian(5, max_degree=3)))
        ({Sector(order=3, directed=2, undirected=0): 2/3}, {})
    """
    rule = SumRule(request)
    if request.filtered or (any(map(rule.is_count, request.sectors())) and not request.zeros):
        return {}
    return _total(rule.share, _watched(blocks))


def verify_table(request: Request, blocks: Sequence[Block]) -> None:
    """
    Raise a ``ValueError`` unless these are all terms of an exact table, with their right values.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.queries.checking import verify_table
        sage: T = magnusian(5, max_degree=3)
        sage: verify_table(T._request, T._blocks[1:])
        Traceback (most recent call last):
        ...
        ValueError: the table is wrong or incomplete: for 5 vertices, 4 directed and 0 undirected ...
    """
    rule = SumRule(request)
    if not any(map(rule.is_count, request.sectors())):
        return rule.verify(_total(rule.share, _watched(blocks)))
    require_feasible(request, in_memory=False)
    digest = partial(_digest, request)
    expected = _total(digest, checked_blocks(rule, list_units(request), Workers()))
    found = _total(digest, _watched(blocks))
    for sector in {**expected, **found}:
        require_equal_sums(sector, found.get(sector, 0), expected.get(sector, request.ring.zero()))

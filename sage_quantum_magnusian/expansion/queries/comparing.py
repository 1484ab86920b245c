r"""
Comparing the terms of two tables by the classes of their graphs

Neither the order of the terms nor the numbering of their vertices plays a part.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate
from typing import NamedTuple

import numpy

from sage_quantum_magnusian.core.graphs.keys import class_keys
from sage_quantum_magnusian.core.results.table_data import Block, Sector


def by_sector(blocks: Iterable[Block]) -> dict[Sector, list[Block]]:
    """
    Return the blocks of each sector.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.queries.comparing import by_sector
        sage: [len(blocks) for blocks in by_sector(magnusian([3, 4])._blocks).values()]
        [1, 2]
    """
    groups: dict[Sector, list[Block]] = {}
    for block in blocks:
        groups.setdefault(block.sector, []).append(block)
    return groups


def joined(sector: Sector, blocks: Sequence[Block]) -> Block:
    """
    Return some blocks of a sector, perhaps none, as one.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.queries.comparing import joined
        sage: blocks = magnusian(4)._blocks
        sage: len(joined(blocks[0].sector, blocks).indices)
        6
    """
    starts = accumulate((len(block.entries) for block in blocks), initial=0)
    indices = [block.indices + numpy.uint32(start) for block, start in zip(blocks, starts)]
    no_edges = numpy.zeros((0, sector.directed + sector.undirected, 3), numpy.uint8)
    return Block(
        sector,
        numpy.concatenate([no_edges, *(block.edges for block in blocks)]),
        numpy.concatenate([numpy.zeros(0, numpy.uint32), *indices]),
        [entry for block in blocks for entry in block.entries],
    )


class Difference(NamedTuple):
    """The first row at which one block differs from another, in each of three ways, if any."""

    wrong: tuple[int, int] | None  # of one graph in both, which has other numbers
    surplus: int | None  # of a graph that only the first block has, or that it has twice
    missing: int | None  # the same for the second block


def _key_strings(block: Block) -> numpy.ndarray:
    """Strings of one length are what NumPy sorts fastest. That length must not be 0."""
    keys = numpy.pad(class_keys(block.sector.order, block.edges), ((0, 0), (0, 1)))
    return keys.view(f"S{2 * keys.shape[1]}").ravel()


def _first_not_among(rows: numpy.ndarray, block: Block) -> int | None:
    is_left = numpy.ones(len(block.indices), dtype=bool)
    is_left[rows] = False
    return int(is_left.argmax()) if is_left.any() else None


def difference(found: Block, expected: Block) -> Difference:
    """
    Return how two blocks of one sector differ.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.queries.comparing import difference
        sage: (block,) = magnusian(3)._blocks
        sage: difference(block.taken([True, False, True]), block)
        Difference(wrong=None, surplus=None, missing=1)
    """
    if numpy.array_equal(found.edges, expected.edges):
        mine = theirs = numpy.arange(len(found.indices), dtype=numpy.uint32)
    else:
        keys = _key_strings(found), _key_strings(expected)
        _, mine, theirs = numpy.intersect1d(*keys, return_indices=True)
    # Many rows share their entries, so each pair of entries is compared once.
    pairs = found.indices[mine].astype(numpy.uint64) << numpy.uint64(32) | expected.indices[theirs]
    firsts = numpy.unique(pairs, return_index=True)[1]
    wrong = (
        (i, j)
        for i, j in zip(mine[firsts].tolist(), theirs[firsts].tolist())
        if found.entries[found.indices[i]] != expected.entries[expected.indices[j]]
    )
    return Difference(
        next(wrong, None), _first_not_among(mine, found), _first_not_among(theirs, expected)
    )


def have_same_terms(blocks: Iterable[Block], others: Iterable[Block]) -> bool:
    """
    Return whether two tables have the same classes of graphs, with the same numbers.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.queries.comparing import have_same_terms
        sage: have_same_terms(magnusian(5)._blocks, magnusian(5)._blocks[::-1])
        True
    """
    mine, theirs = by_sector(blocks), by_sector(others)
    return mine.keys() == theirs.keys() and all(
        difference(joined(sector, mine[sector]), joined(sector, theirs[sector])) == (None,) * 3
        for sector in mine
    )

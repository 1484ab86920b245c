r"""
How the pictures of a table are grouped and explained
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby

from sage_quantum_magnusian.core.table_data import Block, PlainTerm

LEGEND = "Time runs from left to right. Undirected edges are dashed."


def sections(blocks: Iterable[Block]) -> Iterator[tuple[str, Iterator[PlainTerm]]]:
    """
    Yield a heading and the terms for each number of vertices and loops.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.support.sections import sections
        sage: [heading for heading, _ in sections(magnusian(2, [0, 1])._blocks)]
        ['2 vertices, 0 loops', '2 vertices, 1 loop']
    """

    def size(block: Block) -> tuple[int, int]:
        n, d, u = block.sector
        return n, d + u - n + 1

    for (n, loops), group in groupby((block for block in blocks if block.entries), size):
        heading = f"{n} {'vertex' if n == 1 else 'vertices'}, {loops} loop{'s' * (loops != 1)}"
        yield heading, (block.term(i) for block in group for i in range(len(block.indices)))

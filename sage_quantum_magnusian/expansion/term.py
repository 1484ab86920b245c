r"""
One term of a table
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from itertools import chain, repeat

from sage.all import Integer

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.keys import class_keys
from sage_quantum_magnusian.core.results.table_data import (
    Block,
    Entry,
    PlainTerm,
    Sector,
    block_from_bytes,
    coefficient,
)
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, quiver_from_data
from sage_quantum_magnusian.runtime.files.versions import require_version

_PICKLE_VERSION = 1


class Term:
    """
    A graph of an :class:`Expansion` with its numbers.

    Two terms are equal if their graphs are isomorphic, and their numbers are the same.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: magnusian(2, loops=2)[0]
        Term(MixedQuiver('2->1, 2->1, 2->1'), omega=-1/8, symmetry_factor=6)
    """

    __slots__ = ("_block", "_row", "_graph")

    def __init__(
        self, block: Block, row: int, graph: Callable[[int], EdgeData] | None = None
    ) -> None:
        self._block = block
        self._row = row
        self._graph = graph or block.graph

    def _entry(self) -> Entry:
        return self._block.entries[self._block.indices[self._row]]

    def _plain(self) -> PlainTerm:
        return self._block.term(self._row)

    def _class(self) -> tuple[Sector, bytes]:
        sector, edges = self._block.sector, self._block.edges[self._row : self._row + 1]
        return sector, class_keys(sector.order, edges).tobytes()

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Term) or self._block.sector != other._block.sector:
            return False
        mine, theirs = self._block.edges[self._row], other._block.edges[other._row]
        return self._entry() == other._entry() and (
            mine.tobytes() == theirs.tobytes() or self._class() == other._class()
        )

    def __hash__(self) -> int:
        return hash(self._class())

    def __reduce__(self) -> tuple:
        row = self._block.edges[self._row].tobytes()
        return _restore_term, (_PICKLE_VERSION, (tuple(self._block.sector), row, self._entry()))

    def __repr__(self) -> str:
        return f"Term({self.quiver}, omega={self.omega}, symmetry_factor={self.symmetry_factor})"

    @property
    def quiver(self) -> MixedQuiver:
        """
        The graph, on the vertices ``1, ..., n``. Each directed edge points to a smaller vertex.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(2, basis="RB")[1].quiver
            MixedQuiver('2->1:blue')
        """
        return quiver_from_data(self._graph(self._row))

    @property
    def omega(self) -> Scalar:
        r"""
        The connected `\omega` in the basis and convention of the table.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: [term.omega for term in magnusian(2, loops=1, basis="DU")]
            [-1/2*beta, -1/2*gamma]
        """
        return self._entry()[0]

    @property
    def symmetry_factor(self) -> Integer:
        r"""
        The number `\sigma` of automorphisms.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(2, loops=4)[0].symmetry_factor
            120
        """
        return Integer(self._entry()[1])

    @property
    def coefficient(self) -> Scalar:
        r"""
        The coefficient `\omega/\sigma` of the graph's integral in the Magnusian.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(2, loops=2)[0].coefficient
            -1/48
        """
        return coefficient(*self._entry())


def terms_of(blocks: Iterable[Block]) -> Iterator[Term]:
    """
    Yield the terms of some blocks.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.term import terms_of
        sage: list(terms_of(magnusian(2)._blocks))
        [Term(MixedQuiver('2->1'), omega=-1/2, symmetry_factor=1)]
    """
    return chain.from_iterable(
        map(Term, repeat(block), range(len(block.indices)), repeat(block.reading_ahead()))
        for block in blocks
    )


def _restore_term(version: int, state: tuple) -> Term:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled term")
    sector, row, entry = state
    return Term(block_from_bytes(sector, row, bytes(4), [entry]), 0)

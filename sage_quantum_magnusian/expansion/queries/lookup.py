r"""
Finding a graph in a table, up to isomorphism

When a sector is first searched, its graphs are sorted by a hash of their class. The exact key decides
among the few with the right hash.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from itertools import accumulate

import numpy

from sage_quantum_magnusian.core.graphs import structure
from sage_quantum_magnusian.core.graphs.arrays import DIRECTED, LABELS, UNDIRECTED
from sage_quantum_magnusian.core.graphs.edge_data import EdgeData, colour_of
from sage_quantum_magnusian.core.graphs.keys import class_hashes, class_keys
from sage_quantum_magnusian.core.numbers.floats import float_bits, made_exact, rounded
from sage_quantum_magnusian.core.numbers.scalars import is_exact_zero
from sage_quantum_magnusian.core.results.table_data import Block, Request, Sector
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.expansion.enumeration.bridges import bridgeless
from sage_quantum_magnusian.expansion.queries.comparing import by_sector
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, data_of
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.progress import tracked


def _as_array(graph: EdgeData) -> numpy.ndarray:
    def kind(label: object, directed: bool) -> int:
        return UNDIRECTED if not directed else LABELS.index(label) if label else DIRECTED

    row = [(u, v, kind(colour_of(label), directed)) for u, v, label, directed, _ in graph.edges]
    row.sort(key=lambda edge: (edge[2] == UNDIRECTED, edge))
    return numpy.array(row, dtype=numpy.uint8).reshape(1, len(row), 3)


def _sector_of(graph: EdgeData) -> Sector:
    directed = sum(edge.directed for edge in graph.edges)
    return Sector(graph.order, directed, len(graph.edges) - directed)


def why_outside(request: Request, graph: EdgeData) -> str | None:
    """
    Return why a graph lies outside the range of a table, or ``None`` if it lies within.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.expansion.queries.lookup import why_outside
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: why_outside(make_request(2), edge_data(2, [(1, 0), (1, 0)]))
        'its loop number is 1'
    """
    n, d, u = _sector_of(graph)
    if n not in request.vertices:
        return f"its number of vertices is {n}"
    if structure.component_count(graph) != 1:
        return "it is not connected"
    if any(edge.tail == edge.head for edge in graph.edges) or not structure.is_acyclic(graph):
        return "it has a directed cycle or a tadpole"
    if d + u - n + 1 not in request.loops:
        return f"its loop number is {d + u - n + 1}"
    if u and not request.has_undirected:
        return "it has undirected edges, and the basis has none"
    if request.basis == "RB":
        if not all(colour_of(edge.label) for edge in graph.edges):
            return "not all of its edges are red or blue"
    elif labels := [edge.label for edge in graph.edges if edge.label is not None]:
        return f"it has the label {labels[0]!r}, and the graphs of this basis have none"
    if request.cuts is not None and u not in request.cuts:
        return f"its number of cuts is {u}"
    degree = max(Counter(v for edge in graph.edges for v in edge[:2]).values(), default=0)
    if request.max_degree is not None and degree > request.max_degree:
        return f"it has a vertex of degree {degree}"
    if request.irreducible and not bridgeless(n, _as_array(graph))[0]:
        return "it has a bridge"
    return None


def _vanishes(request: Request, quiver: MixedQuiver) -> bool:
    if request.basis == "RB":
        return quiver.omega_rb().is_zero()
    beta, gamma = made_exact(request.beta, "beta"), made_exact(request.gamma, "gamma")
    bits = float_bits([request.beta, request.gamma])
    return is_exact_zero(rounded(quiver.omega_du(beta, gamma), request.ring, bits))


def missing_coefficient(header: Header, quiver: MixedQuiver) -> Scalar:
    """
    Return 0 for a graph that a table left out as zero, and raise an error for any other that it lacks.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver, magnusian
        sage: from sage_quantum_magnusian.expansion.queries.lookup import missing_coefficient
        sage: missing_coefficient(magnusian(2, 1)._header(), MixedQuiver("2->1, 2->1"))
        0
    """
    request, shard, _ = header
    if reason := why_outside(request, data_of(quiver)):
        raise ValueError(f"{quiver} is outside the table ({request.description()}): {reason}")
    if _vanishes(request, quiver):
        return request.ring.zero()
    causes = ["the filter left it out"] * request.filtered + ["it is in another shard"] * bool(
        shard
    )
    cause = " or ".join(causes) or "the table is incomplete"
    raise ValueError(f"{quiver} is not in the table, and its coefficient is not 0: {cause}")


class _SectorIndex:
    def __init__(self, blocks: Sequence[Block]) -> None:
        self.blocks = blocks
        self.starts = numpy.array(list(accumulate((len(b.indices) for b in blocks), initial=0)))
        watched = tracked(blocks, "indexing", len(blocks), costs.TERM_IN_ARRAYS * self.starts[-1])
        hashes = numpy.concatenate([class_hashes(b.sector.order, b.edges) for b in watched])
        self.places = numpy.argsort(hashes).astype(numpy.min_scalar_type(len(hashes)))
        self.hashes = hashes[self.places]


class Index:
    """
    The search for the graphs of some blocks. It takes 8 bytes for each term of a sector searched.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.expansion.queries.lookup import Index
        sage: Index([]).find(edge_data(1)) is None
        True
    """

    def __init__(self, blocks: Sequence[Block]) -> None:
        self._blocks = by_sector(blocks)
        self._sectors: dict[Sector, _SectorIndex] = {}

    def find(self, graph: EdgeData) -> tuple[Block, int] | None:
        """
        Return the block and the row of the graph that is isomorphic to this one, or ``None``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
            sage: from sage_quantum_magnusian.expansion.queries.lookup import Index
            sage: block, row = Index(magnusian(3)._blocks).find(edge_data(3, [(0, 2), (2, 1)]))
            sage: block.term(row).omega
            1/3
        """
        sector = _sector_of(graph)
        is_plain = all(e.label is None or e.directed and colour_of(e.label) for e in graph.edges)
        if sector not in self._blocks or not is_plain:
            return None
        if sector not in self._sectors:
            self._sectors[sector] = _SectorIndex(self._blocks[sector])
        index = self._sectors[sector]
        edges = _as_array(graph)
        (wanted,), key = class_hashes(graph.order, edges), class_keys(graph.order, edges).tobytes()
        start, stop = index.hashes.searchsorted(wanted), index.hashes.searchsorted(wanted, "right")
        for place in index.places[start:stop].tolist():
            k = int(index.starts.searchsorted(place, "right")) - 1
            block, row = index.blocks[k], place - int(index.starts[k])
            if class_keys(graph.order, block.edges[row : row + 1]).tobytes() == key:
                return block, row
        return None

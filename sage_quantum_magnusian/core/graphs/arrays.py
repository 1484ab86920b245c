r"""
Many small graphs in one array

An array has the shape ``(graphs, edges, 3)``, with bytes for the tail, the head and the kind of each
edge. Directed edges come first, with the tail above the head, and equal edges are adjacent.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy

from sage_quantum_magnusian.core.graphs import edge_data
from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData

# The same numbers as in cpp/graphs.hpp.
DIRECTED, UNDIRECTED, RED, BLUE = range(4)
LABELS = (None, None, edge_data.RED, edge_data.BLUE)
MAX_ORDER = 32
MAX_EDGES = 2**16 - 1


class Graphs(NamedTuple):
    """Graphs on ``order`` vertices, with the orders of their groups of vertex permutations."""

    order: int
    edges: numpy.ndarray
    automorphisms: numpy.ndarray

    def taken(self, rows: slice | numpy.ndarray) -> Graphs:
        """
        Return the graphs that a slice or a mask selects.

        EXAMPLES::

            sage: import numpy
            sage: from sage_quantum_magnusian.core.graphs.arrays import Graphs
            sage: Graphs(1, numpy.zeros((3, 0, 3)), numpy.ones(3)).taken(slice(2)).edges.shape
            (2, 0, 3)
        """
        return Graphs(self.order, self.edges[rows], self.automorphisms[rows])


def row_data(order: int, row: Sequence[Sequence[int]]) -> EdgeData:
    """
    Return one graph of an array, given as nested lists.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.arrays import RED, row_data
        sage: row_data(2, [[1, 0, RED]]).edges
        (Edge(tail=1, head=0, label='red', directed=True, number=0),)
    """
    edges = [Edge(u, v, LABELS[kind], kind != UNDIRECTED, k) for k, (u, v, kind) in enumerate(row)]
    return EdgeData(order, tuple(edges), len(edges))


def edge_codes(edges: numpy.ndarray) -> numpy.ndarray:
    """
    Return one number for each edge of an array.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.core.graphs.arrays import edge_codes
        sage: edge_codes(numpy.array([[[1, 0, 0], [0, 1, 1]]], dtype="uint8")).tolist()
        [[128, 5]]
    """
    wide = edges.astype(numpy.uint16)
    return (wide[:, :, 0] * MAX_ORDER + wide[:, :, 1]) * 4 + wide[:, :, 2]


def undirected_edges(supports: Sequence[bytes], size: int) -> numpy.ndarray:
    """
    Return the array of graphs with ``size`` edges each, which are given by the ends of their edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.arrays import undirected_edges
        sage: undirected_edges([bytes([0, 1, 1, 2])], 2).tolist()
        [[[0, 1, 1], [1, 2, 1]]]
        sage: undirected_edges([b""], 0).shape, undirected_edges([], 2).shape
        ((1, 0, 3), (0, 2, 3))
    """
    edges = numpy.full((len(supports), size, 3), UNDIRECTED, numpy.uint8)
    ends = numpy.frombuffer(b"".join(supports), numpy.uint8)
    edges[:, :, :2] = ends.reshape(len(supports), size, 2)
    return edges

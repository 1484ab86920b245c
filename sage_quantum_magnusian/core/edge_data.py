r"""
Mixed quivers as plain data, on the vertices `0, \ldots, n - 1`
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import NamedTuple

RED = "red"
BLUE = "blue"


class Edge(NamedTuple):
    """An edge. The ends of an undirected one stay in the order given."""

    tail: int
    head: int
    label: Hashable
    directed: bool
    number: int


class EdgeData(NamedTuple):
    """
    A mixed quiver with ``order`` vertices.

    ``next_number`` exceeds the number of every edge, deleted and contracted ones included. So all
    minors of a quiver share one ring of parameters, and an added edge gets a new parameter.
    """

    order: int
    edges: tuple[Edge, ...]
    next_number: int

    def with_edges(self, edges: Iterable[Edge]) -> EdgeData:
        """
        Return the quiver with the same vertices and these edges.

        EXAMPLES::

            sage: from sage_quantum_magnusian.core.edge_data import edge_data
            sage: edge_data(2, [(1, 0)]).with_edges([])
            EdgeData(order=2, edges=(), next_number=1)
        """
        return EdgeData(self.order, tuple(edges), self.next_number)


def edge_data(
    order: int, directed: Iterable[tuple] = (), undirected: Iterable[tuple] = ()
) -> EdgeData:
    """
    Return the data for edges ``(u, v)`` or ``(u, v, label)``, without checking them.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: edge_data(2, [(1, 0, "red")]).edges
        (Edge(tail=1, head=0, label='red', directed=True, number=0),)
    """
    edges: list[Edge] = []
    for is_directed, given in ((True, directed), (False, undirected)):
        for u, v, *label in given:
            edges.append(Edge(int(u), int(v), label[0] if label else None, is_directed, len(edges)))
    return EdgeData(int(order), tuple(edges), len(edges))

r"""
Mixed quivers as plain data, on the vertices `0, \ldots, n - 1`
"""

from __future__ import annotations

import warnings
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

            sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
            sage: edge_data(2, [(1, 0)]).with_edges([])
            EdgeData(order=2, edges=(), next_number=1)
        """
        return EdgeData(self.order, tuple(edges), self.next_number)


def described(data: EdgeData) -> str:
    """
    Return the words for a quiver in a message.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import described, edge_data
        sage: described(edge_data(3, [(1, 0), (2, 1)]))
        'a quiver with 3 vertices and 2 edges'
    """
    return f"a quiver with {data.order} vertices and {len(data.edges)} edges"


def colour_of(label: Hashable) -> str | None:
    """
    Return the colour that a label names, in any letter case, or ``None``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import colour_of
        sage: colour_of("Red"), colour_of("photon"), colour_of(1)
        ('red', None, None)
    """
    return label.lower() if isinstance(label, str) and label.lower() in (RED, BLUE) else None


def has_colours(data: EdgeData) -> bool:
    """
    Return whether a directed edge is red or blue, so that the graph is meant in the RB basis.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data, has_colours
        sage: has_colours(edge_data(2, [(1, 0, "blue"), (1, 0)]))
        True
    """
    return any(edge.directed and colour_of(edge.label) for edge in data.edges)


def warn_of_colours(edges: Iterable[Edge], name: str) -> None:
    """
    Warn the caller of what is called ``name``, which ignores labels, if an edge is red or blue.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver("2->1:blue").omega_bw()  # indirect doctest
        doctest:...: UserWarning: omega_bw passes over colours, such as the label 'blue' of edge 0;
        for a graph of red and blue edges use omega_rb()
        -1/2
    """
    for edge in edges:
        if edge.label is not None and colour_of(edge.label):
            message = (
                f"{name} passes over colours, such as the label {edge.label!r} of edge "
                f"{edge.number}; for a graph of red and blue edges use omega_rb()"
            )
            warnings.warn(message, stacklevel=3)
            return


def edge_data(
    order: int, directed: Iterable[tuple] = (), undirected: Iterable[tuple] = ()
) -> EdgeData:
    """
    Return the data for edges ``(u, v)`` or ``(u, v, label)``, without checking them.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: edge_data(2, [(1, 0, "red")]).edges
        (Edge(tail=1, head=0, label='red', directed=True, number=0),)
    """
    edges: list[Edge] = []
    for is_directed, given in ((True, directed), (False, undirected)):
        for u, v, *label in given:
            edges.append(Edge(int(u), int(v), label[0] if label else None, is_directed, len(edges)))
    return EdgeData(int(order), tuple(edges), len(edges))

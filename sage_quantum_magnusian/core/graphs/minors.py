r"""
Deletion, contraction and the other operations on plain edge data

Edges keep their numbers throughout.
"""

from __future__ import annotations

from collections.abc import Container, Hashable, Iterable, Iterator, Sequence
from itertools import combinations, product

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, Edge, EdgeData, colour_of
from sage_quantum_magnusian.core.graphs.structure import vertex_classes


def subsets(items: Iterable[int]) -> Iterator[frozenset[int]]:
    """
    Yield all subsets, the smaller ones first.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.minors import subsets
        sage: [sorted(S) for S in subsets([1, 2])]
        [[], [1], [2], [1, 2]]
    """
    items = sorted(items)
    for size in range(len(items) + 1):
        yield from map(frozenset, combinations(items, size))


def deleted(data: EdgeData, numbers: Container[int]) -> EdgeData:
    """
    Return the quiver without these edges, with all its vertices.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import deleted
        sage: [e.number for e in deleted(edge_data(3, [(1, 0), (2, 1)]), {0}).edges]
        [1]
    """
    return data.with_edges(e for e in data.edges if e.number not in numbers)


def restricted(data: EdgeData, numbers: Container[int]) -> EdgeData:
    """
    Return the cut-subquiver with these edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import restricted
        sage: [e.number for e in restricted(edge_data(3, [(1, 0), (2, 1)]), {0}).edges]
        [0]
    """
    return data.with_edges(e for e in data.edges if e.number in numbers)


def mapped(data: EdgeData, image: Sequence[int]) -> EdgeData:
    """
    Return the image under a map of the vertices onto an initial segment of the integers.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import mapped
        sage: mapped(edge_data(2, [(1, 0)]), [0, 0]).edges
        (Edge(tail=0, head=0, label=None, directed=True, number=0),)
    """
    edges = [Edge(image[u], image[v], label, d, k) for u, v, label, d, k in data.edges]
    return EdgeData(max(image, default=-1) + 1, tuple(edges), data.next_number)


def contracted(data: EdgeData, numbers: Container[int]) -> EdgeData:
    """
    Return the quiver with these edges contracted.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import contracted
        sage: contracted(edge_data(2, [(1, 0), (1, 0)]), {0}).edges
        (Edge(tail=0, head=0, label=None, directed=True, number=1),)
    """
    classes = vertex_classes(data.order, restricted(data, numbers).edges)
    return mapped(deleted(data, numbers), classes)


def reversed_edges(data: EdgeData, numbers: Container[int]) -> EdgeData:
    """
    Return the quiver with the ends of these edges exchanged.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import reversed_edges
        sage: reversed_edges(edge_data(2, [(1, 0)]), {0}) == edge_data(2, [(0, 1)])
        True
    """
    return data.with_edges(
        e._replace(tail=e.head, head=e.tail) if e.number in numbers else e for e in data.edges
    )


def with_edge(
    data: EdgeData, tail: int, head: int, label: Hashable = None, directed: bool = True
) -> EdgeData:
    """
    Return the quiver with one more edge, under a new number.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import with_edge
        sage: with_edge(edge_data(2), 1, 0) == edge_data(2, [(1, 0)])
        True
    """
    edge = Edge(tail, head, label, directed, data.next_number)
    return EdgeData(data.order, (*data.edges, edge), data.next_number + 1)


def disjoint_union(parts: Iterable[EdgeData]) -> EdgeData:
    """
    Return the disjoint union, in which each part's vertices and edge numbers follow the last's.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import disjoint_union
        sage: disjoint_union([edge_data(2, [(1, 0)])] * 2) == edge_data(4, [(1, 0), (3, 2)])
        True
    """
    order = shift = 0
    edges: list[Edge] = []
    for part in parts:
        edges += [Edge(u + order, v + order, x, d, k + shift) for u, v, x, d, k in part.edges]
        order += part.order
        shift += part.next_number
    return EdgeData(order, tuple(edges), shift)


def pruned(data: EdgeData) -> EdgeData:
    """
    Return the quiver without its tadpoles.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import pruned
        sage: pruned(edge_data(1, [(0, 0)])).edges
        ()
    """
    return data.with_edges(e for e in data.edges if e.tail != e.head)


def directed_core(data: EdgeData) -> EdgeData:
    """
    Return the quiver without its undirected edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import directed_core
        sage: len(directed_core(edge_data(2, [(1, 0)], [(0, 1)])).edges)
        1
    """
    return data.with_edges(e for e in data.edges if e.directed)


def blue_edges(data: EdgeData) -> set[int]:
    """
    Return the numbers of the blue edges of an RB graph, and refuse any other graph.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import blue_edges
        sage: blue_edges(edge_data(2, [(1, 0, "red"), (1, 0, "blue")]))
        {1}
    """
    for e in data.edges:
        if not e.directed:
            raise ValueError(f"edge {e.number} is undirected, but an RB graph has no such edge")
        if colour_of(e.label) is None:
            has = "no colour" if e.label is None else f"the label {e.label!r}"
            raise ValueError(
                f"edge {e.number} has {has}, but every edge of an RB graph needs the label "
                "'red' or 'blue', as in \"2->1:red\""
            )
    return {e.number for e in data.edges if colour_of(e.label) == BLUE}


def with_plain_colours(data: EdgeData) -> EdgeData:
    """
    Return a graph with each colour spelled in one way. Other labels stay.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import with_plain_colours
        sage: [e.label for e in with_plain_colours(edge_data(2, [(1, 0, "Red"), (1, 0, "A")])).edges]
        ['red', 'A']
    """
    return data.with_edges(e._replace(label=colour_of(e.label) or e.label) for e in data.edges)


def plainly_coloured(data: EdgeData) -> EdgeData:
    """
    Return an RB graph with the labels ``"red"`` and ``"blue"`` alone, and refuse any other graph.

    Isomorphisms tell ``"Red"`` from ``"red"``, so the class and the symmetry factor of an RB graph
    are those of this data.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import plainly_coloured
        sage: [e.label for e in plainly_coloured(edge_data(2, [(1, 0, "Red"), (1, 0, "BLUE")])).edges]
        ['red', 'blue']
    """
    blue_edges(data)
    return data.with_edges(e._replace(label=colour_of(e.label)) for e in data.edges)


def redified(data: EdgeData) -> EdgeData:
    """
    Return an RB graph with its blue edges reversed and its colours forgotten.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import redified
        sage: redified(edge_data(2, [(1, 0, "blue")])) == edge_data(2, [(0, 1)])
        True
    """
    turned = reversed_edges(data, blue_edges(data))
    return data.with_edges(e._replace(label=None) for e in turned.edges)


def orientations(data: EdgeData) -> Iterator[tuple[frozenset[int], EdgeData]]:
    """
    Yield each way to direct the undirected edges, with those that point against their given order.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.minors import orientations
        sage: [(set(turned), G.edges[0][:2]) for turned, G in orientations(edge_data(2, [], [(0, 1)]))]
        [(set(), (0, 1)), ({0}, (1, 0))]
    """
    free = [e.number for e in data.edges if not e.directed]
    as_given = data.with_edges(e._replace(directed=True) for e in data.edges)
    for choice in product((False, True), repeat=len(free)):
        turned = frozenset(k for k, turn in zip(free, choice) if turn)
        yield turned, reversed_edges(as_given, turned)

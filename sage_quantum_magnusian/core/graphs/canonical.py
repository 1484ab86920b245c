r"""
Canonical form and symmetry factor, through Sage's canonical labelling of digraphs

Sage's labelled multigraphs compare without their labels, and their automorphisms move vertices
only. So a quiver is first written as a simple digraph with coloured vertices: all edges between
two vertices form one *bundle*, and each bundle other than a single plain arrow becomes a vertex,
coloured by what it holds.

The form depends on the version of Sage. It must never be stored, only made again.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from math import factorial, prod
from typing import TypeVar

from sage.all import DiGraph

from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData
from sage_quantum_magnusian.core.graphs.labels import label_key
from sage_quantum_magnusian.core.graphs.structure import components, sorted_topologically
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import LimitExceeded, require

Found = TypeVar("Found")

# Fixed, since the default changes when bliss is installed.
_ALGORITHM = "sage"
_ONE_PLAIN_EDGE = [label_key(None)]
_ALWAYS_QUICK = 200  # vertices of the coloured digraph
_BYTES_RESERVED = 250  # by Sage, for each pair of them


def sort_key(data: EdgeData) -> tuple:
    """
    Return a key that orders quivers by their numbers of edges and vertices, then by their edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.canonical import sort_key
        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: sort_key(edge_data(5)) < sort_key(edge_data(2, [(1, 0)]))
        True
    """
    return (len(data.edges), data.order, tuple(map(_edge_key, data.edges)))


def _edge_key(edge: Edge) -> tuple:
    return (not edge.directed, edge.tail, edge.head, label_key(edge.label))


def _ends(tail: int, head: int, directed: bool) -> tuple[int, int]:
    return (tail, head) if directed or tail <= head else (head, tail)


def _coloured_digraph(data: EdgeData) -> tuple[DiGraph, list[list[int]]]:
    bundles: dict[tuple, list] = {}
    for tail, head, label, directed, _ in data.edges:
        bundles.setdefault((*_ends(tail, head, directed), directed), []).append(label_key(label))
    cells: dict[tuple, list[int]] = {}
    arcs = []
    size = data.order
    for (u, v, directed), labels in bundles.items():
        if directed and u != v and labels == _ONE_PLAIN_EDGE:
            arcs.append((u, v))
            continue
        cells.setdefault((directed, u == v, tuple(sorted(labels))), []).append(size)
        arcs.append((u, size))
        if u != v:
            arcs.append((size, v) if directed else (v, size))
        size += 1
    digraph = DiGraph(size)
    digraph.add_edges(arcs)
    return digraph, [list(range(data.order)), *(cells[colour] for colour in sorted(cells))]


def _searched(data: EdgeData, method: Callable[..., Found], **options: bool) -> Found:
    """Run a method of Sage that searches the symmetries, unless the graph is too large for that."""
    digraph, partition = _coloured_digraph(data)
    what = (
        f"finding the symmetries of a graph with {data.order} vertices and {len(data.edges)} edges"
    )
    advice = "A FeynmanDiagram needs none if it is given its factor=."
    area = digraph.order() ** 2
    if digraph.order() > _ALWAYS_QUICK:
        leaves = digraph.degree().count(1)  # each may start a search of its own
        require(what, costs.SYMMETRY_STEP * area * (leaves + 5), advice=advice)
    try:
        return method(digraph, partition=partition, algorithm=_ALGORITHM, **options)
    except MemoryError:
        # Sage reserves all this at the start, but uses little of it, so only ulimit stands in its way.
        raise LimitExceeded(
            f"{what} needs about {_BYTES_RESERVED * area / 1e9:.2g} gigabytes of address space, which "
            f"the system refuses. {advice} To go on all the same, raise ulimit -v."
        ) from None


def _renumbered(data: EdgeData, position: list[int]) -> EdgeData:
    edges = [
        Edge(*_ends(position[u], position[v], directed), label, directed, 0)
        for u, v, label, directed, _ in data.edges
    ]
    edges.sort(key=_edge_key)
    numbered = tuple(Edge(*e[:4], k) for k, e in enumerate(edges))
    return EdgeData(data.order, numbered, len(numbered))


def _ranks(vertices: Sequence[int]) -> list[int]:
    return sorted(range(len(vertices)), key=vertices.__getitem__)


def _connected_positions(data: EdgeData) -> list[int]:
    if data.order == 1:
        return [0]
    _, image = _searched(data, DiGraph.canonical_label, certificate=True)
    position = _ranks(sorted(range(data.order), key=image.__getitem__))
    # Any relabelling of a canonical form is canonical. This one is the paper's: heads come first.
    arcs = (
        (position[e.head], position[e.tail]) for e in data.edges if e.directed and e.tail != e.head
    )
    later = _ranks(sorted_topologically(data.order, arcs) or range(data.order))
    return [later[i] for i in position]


def canonical_form(data: EdgeData) -> EdgeData:
    """
    Return the quiver in the numbering that all isomorphic ones share, with its own labels.

    With labels other than ``None`` and strings, compare by :func:`class_key`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.canonical import canonical_form
        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: canonical_form(edge_data(3, [(1, 0)])) == canonical_form(edge_data(3, [(1, 2)]))
        True
    """
    parts = [(vertices, part, _connected_positions(part)) for vertices, part in components(data)]
    if len(parts) > 1:
        parts.sort(key=lambda item: sort_key(_renumbered(item[1], item[2])))
    position = [0] * data.order
    start = 0
    for vertices, _, local in parts:
        for v, i in zip(vertices, local):
            position[v] = start + i
        start += len(vertices)
    return _renumbered(data, position)


def class_key(data: EdgeData) -> tuple:
    """
    Return a key that is equal for two quivers exactly when they are isomorphic.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.canonical import class_key
        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: class_key(edge_data(2, [(1, 0, 0.5)])) == class_key(edge_data(2, [(0, 1, 1/2)]))
        True
    """
    return sort_key(canonical_form(data))


def symmetry_factor(data: EdgeData) -> int:
    """
    Return the number of automorphisms, as pairs of bijections of the vertices and of the edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.canonical import symmetry_factor
        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: symmetry_factor(edge_data(2, [], [(0, 1), (1, 0)]))
        4
    """
    parts = [part for _, part in components(data)]
    if len(parts) != 1:
        alike: dict[tuple, list[EdgeData]] = {}
        for part in parts:
            alike.setdefault(class_key(part), []).append(part)
        return prod(factorial(len(x)) * symmetry_factor(x[0]) ** len(x) for x in alike.values())
    on_vertices = _searched(data, DiGraph.automorphism_group, order=True, return_group=False)
    parallel = Counter((_ends(u, v, d), d, label_key(x)) for u, v, x, d, _ in data.edges)
    return int(on_vertices) * prod(map(factorial, parallel.values()))

r"""
Connectivity and acyclicity of plain edge data
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import heappop, heappush

from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData
from sage_quantum_magnusian.core.types import Vertex


def vertex_classes(order: int, pairs: Iterable[Sequence]) -> list[int]:
    """
    Return the class of each vertex when the two ends of each pair are identified.

    The classes are numbered from 0, in the order of their first vertices.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.structure import vertex_classes
        sage: vertex_classes(4, [(3, 1)])
        [0, 1, 2, 1]
    """
    parent = list(range(order))
    for pair in pairs:
        u, v = pair[0], pair[1]
        while parent[u] != u:
            parent[u] = parent[parent[u]]
            u = parent[u]
        while parent[v] != v:
            parent[v] = parent[parent[v]]
            v = parent[v]
        if u < v:
            parent[v] = u
        else:
            parent[u] = v
    count = 0
    for v in range(order):  # a parent precedes its child, so it holds its class already
        if parent[v] == v:
            parent[v] = count
            count += 1
        else:
            parent[v] = parent[parent[v]]
    return parent


def class_names(vertices: Iterable[Vertex], classes: Iterable[int]) -> list[Vertex]:
    """
    Return a name for each of the :func:`vertex_classes`: that of its first vertex.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.structure import class_names
        sage: class_names("abcd", [0, 1, 1, 2])
        ['a', 'b', 'd']
    """
    names: dict[int, Vertex] = {}
    for v, c in zip(vertices, classes):
        names.setdefault(c, v)
    return list(names.values())


def component_count(data: EdgeData) -> int:
    """
    Return the number of connected components.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.structure import component_count
        sage: component_count(edge_data(3, [(1, 0)]))
        2
    """
    return max(vertex_classes(data.order, data.edges), default=-1) + 1


def components(data: EdgeData) -> list[tuple[list[int], EdgeData]]:
    """
    Return each connected component with the vertices that it takes from ``data``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.structure import components
        sage: [(vertices, len(part.edges)) for vertices, part in components(edge_data(3, [(2, 0)]))]
        [([0, 2], 1), ([1], 0)]
    """
    classes = vertex_classes(data.order, data.edges)
    count = max(classes, default=-1) + 1
    if count == 1:
        return [(list(range(data.order)), data)]
    members: list[list[int]] = [[] for _ in range(count)]
    edges: list[list[Edge]] = [[] for _ in range(count)]
    position = []
    for v, c in enumerate(classes):
        position.append(len(members[c]))
        members[c].append(v)
    for tail, head, label, directed, number in data.edges:
        edges[classes[tail]].append(Edge(position[tail], position[head], label, directed, number))
    return [(m, EdgeData(len(m), tuple(e), data.next_number)) for m, e in zip(members, edges)]


def loop_number(data: EdgeData) -> int:
    """
    Return the number of independent cycles of the underlying graph.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.structure import loop_number
        sage: loop_number(edge_data(2, [(1, 0)], [(0, 1)]))
        1
    """
    return len(data.edges) - data.order + component_count(data)


def sorted_topologically(order: int, precedences: Iterable[tuple[int, int]]) -> list[int] | None:
    """
    Return the least list of the vertices with ``u`` before ``v`` for each ``(u, v)``, or ``None``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.structure import sorted_topologically
        sage: sorted_topologically(3, [(2, 0)])
        [1, 2, 0]
        sage: sorted_topologically(2, [(0, 1), (1, 0)]) is None
        True
    """
    later: list[list[int]] = [[] for _ in range(order)]
    waiting = [0] * order
    for u, v in precedences:
        later[u].append(v)
        waiting[v] += 1
    ready = [v for v in range(order) if not waiting[v]]
    result = []
    while ready:
        result.append(heappop(ready))
        for v in later[result[-1]]:
            waiting[v] -= 1
            if not waiting[v]:
                heappush(ready, v)
    return result if len(result) == order else None


def heads_first(data: EdgeData) -> list[int] | None:
    """
    Return the vertices with every head before its tail, or ``None`` if there is a directed cycle.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.structure import heads_first
        sage: heads_first(edge_data(3, [(0, 1), (1, 2)]))
        [2, 1, 0]
    """
    return sorted_topologically(data.order, ((e.head, e.tail) for e in data.edges if e.directed))


def is_acyclic(data: EdgeData) -> bool:
    """
    Return whether there is neither a tadpole, of either kind, nor a directed cycle.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.structure import is_acyclic
        sage: is_acyclic(edge_data(2, [(1, 0)], [(0, 1)])), is_acyclic(edge_data(1, [], [(0, 0)]))
        (True, False)
    """
    return all(e.tail != e.head for e in data.edges) and heads_first(data) is not None


def require_directed(data: EdgeData, name: str, advice: str) -> None:
    """
    Refuse a quiver with an undirected edge, for what is called ``name``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.structure import require_directed
        sage: require_directed(edge_data(2, [], [(0, 1)]), "this", "orient it")
        Traceback (most recent call last):
        ...
        ValueError: this needs directed edges, but edge 0 is undirected; orient it
    """
    for edge in data.edges:
        if not edge.directed:
            raise ValueError(
                f"{name} needs directed edges, but edge {edge.number} is undirected; {advice}"
            )


def semi_roots(data: EdgeData) -> list[int]:
    """
    Return the vertices with no outgoing directed edge.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.graphs.structure import semi_roots
        sage: semi_roots(edge_data(3, [(1, 0), (1, 2)]))
        [0, 2]
    """
    tails = {e.tail for e in data.edges if e.directed}
    return [v for v in range(data.order) if v not in tails]


def blocks(order: int, pairs: Iterable[Sequence]) -> list[list[int]]:
    """
    Return the vertex sets of the blocks of a connected graph. A bridge is a block of two vertices.

    Sage's ``blocks_and_cut_vertices`` needs a ``Graph``, which costs more to build than a small
    coefficient does to compute.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.structure import blocks
        sage: sorted(map(sorted, blocks(4, [(0, 1), (1, 2), (2, 0), (2, 3)])))
        [[0, 1, 2], [2, 3]]
    """
    neighbours: list[list[int]] = [[] for _ in range(order)]
    for pair in pairs:
        neighbours[pair[0]].append(pair[1])
        neighbours[pair[1]].append(pair[0])
    depth, low = {0: 0}, {0: 0}
    path, unassigned, result = [0], [0], []
    while path:
        v = path[-1]
        if neighbours[v]:
            w = neighbours[v].pop()
            if w in depth:
                low[v] = min(low[v], depth[w])
            else:
                depth[w] = low[w] = len(path)
                path.append(w)
                unassigned.append(w)
            continue
        path.pop()
        if path:
            parent = path[-1]
            low[parent] = min(low[parent], low[v])
            if low[v] >= depth[parent]:
                block = [parent]
                while block[-1] != v:
                    block.append(unassigned.pop())
                result.append(block)
    return result

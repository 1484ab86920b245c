r"""
The diagrams of one real scalar

A *skeleton* is a diagram without its legs and self-loops: one of nauty's simple graphs, thickened as
for a table. Each vertex then gets a number of legs and of self-loops, and at last the legs get their
names. Each step keeps one result from each orbit of the group that the step before has left.
"""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from math import comb

import numpy
from sage.all import Graph, RecursivelyEnumeratedSet

from sage_quantum_magnusian.core.graphs.arrays import Graphs, undirected_edges
from sage_quantum_magnusian.expansion.enumeration.bridges import bridgeless
from sage_quantum_magnusian.expansion.enumeration.decorations import THICKEN, decorated
from sage_quantum_magnusian.expansion.enumeration.nauty import simple_graphs
from sage_quantum_magnusian.expansion.enumeration.supports import FurtherEdges, degree_bounds

Pairs = tuple[tuple[int, int], ...]
Permutation = tuple[int, ...]


def skeletons(order: int, size: int, max_degree: int, irreducible: bool) -> Iterator[Pairs]:
    """
    Yield the connected multigraphs without self-loops, as sorted pairs with the smaller end first.

    EXAMPLES::

        sage: from sage_quantum_magnusian.amplitudes.skeletons import skeletons
        sage: [len(set(ends)) for ends in skeletons(int(3), int(3), int(3), False)]
        [3, 2]
        sage: list(skeletons(int(3), int(3), int(3), True))
        [((0, 1), (0, 2), (1, 2))]
    """
    if order == 1:
        yield from [()] * (not size)
        return
    for simple in range(min(size, comb(order, 2)), order - 2, -1):
        degrees = range(order)
        if irreducible:
            degrees = degree_bounds(order, simple, True, FurtherEdges(size - simple, 0))
        largest = min(degrees.stop - 1, max_degree)
        if 2 * simple > order * largest:
            continue
        edges = undirected_edges(simple_graphs(order, simple, True, largest, degrees.start), simple)
        if simple < size and len(edges):
            graphs = Graphs(order, edges, None)
            thicker, _ = decorated(
                graphs, THICKEN, size - simple, max_degree, irreducible=irreducible
            )
            edges = thicker.edges
        elif irreducible:
            edges = edges[bridgeless(order, edges)]
        for row in edges.tolist():
            yield tuple(sorted((min(u, v), max(u, v)) for u, v, _ in row))


def vertex_symmetries(order: int, ends: Pairs) -> list[Permutation]:
    """
    Return the permutations of the vertices that preserve a skeleton.

    EXAMPLES::

        sage: from sage_quantum_magnusian.amplitudes.skeletons import vertex_symmetries
        sage: vertex_symmetries(3, ((0, 1), (1, 2)))
        [(0, 1, 2), (2, 1, 0)]
    """
    graph = Graph(order)
    graph.add_edges((u, v, ends.count((u, v))) for u, v in set(ends))
    group = graph.automorphism_group(edge_labels=True, algorithm="sage")
    generators = [[int(g(v)) for v in range(order)] for g in group.gens()]
    return sorted(
        RecursivelyEnumeratedSet(
            [tuple(range(order))], lambda p: [tuple(g[v] for v in p) for g in generators]
        )
    )


def completions(
    valences: Sequence[int], degrees: Collection[int], legs: int, self_loops: int
) -> Iterator[Pairs]:
    """
    Yield the numbers of legs and self-loops at each vertex that bring it to one of the ``degrees``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.amplitudes.skeletons import completions
        sage: list(completions([1, 1], [3], 2, 1))
        [((2, 0), (0, 1)), ((0, 1), (2, 0))]
    """
    if not valences:
        yield from [()] * (not legs and not self_loops)
        return
    for degree in degrees:
        for loops in range(self_loops + 1):
            here = degree - valences[0] - 2 * loops
            if 0 <= here <= legs:
                for rest in completions(valences[1:], degrees, legs - here, self_loops - loops):
                    yield ((here, loops), *rest)


def placements(counts: Sequence[int], group: Sequence[Permutation]) -> numpy.ndarray:
    """
    Return the vertex of each named leg, for the least placement in each orbit of ``group``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.amplitudes.skeletons import placements
        sage: placements([2, 2], [(0, 1), (1, 0)]).tolist()
        [[0, 0, 1, 1], [0, 1, 0, 1], [0, 1, 1, 0]]
    """
    if len(counts) == 1:
        return numpy.zeros((1, counts[0]), numpy.uint8)
    hosts = numpy.flatnonzero(counts)
    images = numpy.unique(numpy.array(group)[:, hosts], axis=0) if len(hosts) else hosts
    rows = numpy.zeros((1, 0), numpy.uint8)
    room = numpy.array([counts], numpy.int16)[:, hosts]
    fixing = numpy.ones((1, len(images)), bool)  # the elements that fix the legs placed so far
    for _ in range(sum(counts)):
        lowered = [fixing[:, images[:, i] < v].any(axis=1) for i, v in enumerate(hosts)]
        old, new = numpy.nonzero((room > 0) & ~numpy.array(lowered).T)
        rows = numpy.column_stack([rows[old], hosts[new].astype(numpy.uint8)])
        room = room[old]
        room[numpy.arange(len(old)), new] -= 1
        fixing = fixing[old] & (images == hosts).T[new]
    return rows

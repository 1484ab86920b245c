r"""
The steps that build the graphs of a table from nauty's simple graphs

=========  ==================================================================
ORIENT     directs the edges of a simple graph, without a directed cycle
THICKEN    adds copies of its edges
COLOUR     makes each edge red or blue
DRESS      adds undirected edges between any vertices, until it is connected
=========  ==================================================================

A step puts a number on each of some *slots*. The old graph can be read off the new one, so two
results are isomorphic exactly when an automorphism of the old graph maps the numbers of one to
those of the other. The lexicographically greatest of each orbit is kept, and its group is the old
one's order over the orbit's size. The kernel and the Python code here give identical arrays.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import combinations, product

import numpy
from sage.all import DiGraph, RecursivelyEnumeratedSet

from sage_quantum_magnusian.core.graphs.arrays import (
    BLUE,
    DIRECTED,
    MAX_EDGES,
    RED,
    UNDIRECTED,
    Graphs,
)
from sage_quantum_magnusian.core.graphs.structure import sorted_topologically, vertex_classes
from sage_quantum_magnusian.expansion.enumeration.bridges import bridgeless
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call

# The same numbers as in cpp/decorations.hpp.
ORIENT, THICKEN, COLOUR, DRESS = range(4)

Slot = tuple[int, int, int]
Counts = tuple[int, ...]


def _distributions(
    slots: Sequence[Slot], left: int, room: list[int], first: int
) -> Iterator[Counts]:
    if not left:
        yield (0,) * (len(slots) - first)
        return
    for s in range(first, len(slots)):
        u, v, _ = slots[s]
        for k in range(min(left, room[u], room[v]), 0, -1):
            smaller = [free - k * (w in (u, v)) for w, free in enumerate(room)]
            for rest in _distributions(slots, left - k, smaller, s + 1):
                yield (0,) * (s - first) + (k, *rest)


def _candidates(
    order: int, edges: list[Slot], step: int, added: int, max_degree: int
) -> tuple[list[Slot], Iterator[tuple[Counts, list[Slot]]]]:
    """Return the slots, and all admissible numbers on them with the graphs that they give."""
    bundles = Counter(edges)
    slots = list(bundles)
    if step == ORIENT:
        slots = [arc for u, v, _ in edges for arc in ((v, u, DIRECTED), (u, v, DIRECTED))]
    elif step == DRESS:
        slots = [(u, v, UNDIRECTED) for u, v in combinations(range(order), 2)]

    def chosen(counts: Counts) -> list[Slot]:
        return [slot for slot, count in zip(slots, counts) for _ in range(count)]

    def oriented() -> Iterator[tuple[Counts, list[Slot]]]:
        for choice in product(((1, 0), (0, 1)), repeat=len(edges)):
            counts = sum(choice, ())
            vertices = sorted_topologically(order, ((v, u) for u, v, _ in chosen(counts)))
            if vertices is not None:
                place = vertices.index
                yield counts, sorted((place(u), place(v), kind) for u, v, kind in chosen(counts))

    def coloured() -> Iterator[tuple[Counts, list[Slot]]]:
        for counts in product(*(range(size, -1, -1) for size in bundles.values())):
            reds = zip(bundles.items(), counts)
            yield (
                counts,
                [(u, v, RED if i < r else BLUE) for ((u, v, _), m), r in reds for i in range(m)],
            )

    def enlarged() -> Iterator[tuple[Counts, list[Slot]]]:
        degrees = Counter(v for edge in edges for v in edge[:2])
        for counts in _distributions(
            slots, added, [max_degree - degrees[v] for v in range(order)], 0
        ):
            larger = edges + chosen(counts)
            if step == THICKEN:
                yield counts, sorted(larger)
            elif not any(vertex_classes(order, larger)):
                yield counts, larger

    return slots, {ORIENT: oriented, COLOUR: coloured}.get(step, enlarged)()


def _decorated_in_python(
    order: int, edges: list[Slot], step: int, added: int, max_degree: int
) -> Iterator[tuple[list[Slot], int]]:
    digraph = DiGraph(order)
    for (u, v, kind), count in Counter(edges).items():
        digraph.add_edges([(u, v, count), (v, u, count)][: 1 + (kind == UNDIRECTED)])
    group, size = digraph.automorphism_group(edge_labels=True, order=True, algorithm="sage")
    slots, candidates = _candidates(order, edges, step, added, max_degree)
    index = {(v, u): s for s, (u, v, kind) in enumerate(slots) if kind == UNDIRECTED}
    index.update({(u, v): s for s, (u, v, _) in enumerate(slots)})
    actions = [[index[g(u), g(v)] for u, v, _ in slots] for g in group.gens()] if size > 1 else []

    def images(counts: Counts) -> list[Counts]:
        return [tuple(counts[s] for s in action) for action in actions]

    seen: set[Counts] = set()
    for counts, graph in candidates:
        if counts not in seen:
            orbit = set(RecursivelyEnumeratedSet([counts], images)) if actions else {counts}
            seen |= orbit
            yield graph, int(size) // len(orbit)


def decorated(
    graphs: Graphs,
    step: int,
    added: int = 0,
    max_degree: int | None = None,
    *,
    irreducible: bool = False,
) -> tuple[Graphs, numpy.ndarray]:
    """
    Return the results of one step on all ``graphs``, and the row that each was made from.

    ``added`` is the number of new edges, for THICKEN and DRESS. Those two can be asked for only the
    ``irreducible`` results, which have no bridge.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.expansion.enumeration.decorations import ORIENT, decorated
        sage: from sage_quantum_magnusian.core.graphs.arrays import Graphs
        sage: path = Graphs(3, numpy.array([[[0, 1, 1], [1, 2, 1]]], dtype="uint8"), None)
        sage: decorated(path, ORIENT)[0].automorphisms.tolist()
        [1, 2, 2]
    """
    bound = MAX_EDGES if max_degree is None else min(max_degree, MAX_EDGES)
    if has_kernel():
        edges, sizes, parents = kernel_call(kernel="expansion.enumeration").decorate(
            graphs.order, graphs.edges, step, added, bound, irreducible
        )
        edges = numpy.frombuffer(edges, dtype=numpy.uint8)
        sizes = numpy.frombuffer(sizes, dtype=numpy.uint64)
        parents = numpy.frombuffer(parents, dtype=numpy.uint32)
    else:
        found = [
            (graph, size, i)
            for i, row in enumerate(graphs.edges.tolist())
            for graph, size in _decorated_in_python(
                graphs.order, [(u, v, kind) for u, v, kind in row], step, added, bound
            )
        ]
        edges, sizes, parents = (
            numpy.array([item[k] for item in found], dtype=dtype)
            for k, dtype in enumerate((numpy.uint8, numpy.uint64, numpy.uint32))
        )
    shape = (len(sizes), graphs.edges.shape[1] + added, 3)
    results = Graphs(graphs.order, edges.reshape(shape), sizes)
    if irreducible and not has_kernel():
        wanted = bridgeless(results.order, results.edges)
        return results.taken(wanted), parents[wanted]
    return results, parents

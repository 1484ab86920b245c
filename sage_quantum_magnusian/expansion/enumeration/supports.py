r"""
The simple graphs that the graphs of a table or the diagrams of an amplitude are built on

The *support* of a graph has one edge for each pair of vertices that directed edges join. The other
edges are *copies* of those, or *cuts*, the undirected edges.

A filter becomes bounds on the degrees, so that nauty does not list what it would drop. In a
connected graph with `L` loops, the numbers `\deg v - 2` add up to `2L - 2`. So with `k` leaves no degree
exceeds `2L + k`. An irreducible graph has no leaf, and each leaf of its support needs a copy or an end
of a cut. With such bounds ``geng`` lists the same graphs, in the same order and numbering, as a filter
on its whole list would keep.
"""

from __future__ import annotations

from itertools import compress, islice
from typing import NamedTuple

from sage.all import graphs

from sage_quantum_magnusian.core.graphs.arrays import undirected_edges
from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.expansion.enumeration.bridges import bridges, missing_ends
from sage_quantum_magnusian.expansion.enumeration.nauty import simple_graphs
from sage_quantum_magnusian.runtime.progress import tracked


class FurtherEdges(NamedTuple):
    """The edges that an irreducible graph has beside its support."""

    copies: int
    cuts: int


def largest_degree(loops: int, max_degree: int | None, irreducible: bool) -> int | None:
    """
    Return the bound on the degrees of a graph with this many loops that passes both filters.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.supports import largest_degree
        sage: largest_degree(2, None, True), largest_degree(2, 3, True), largest_degree(2, None, False)
        (4, 3, None)
    """
    if irreducible and (max_degree is None or max_degree > 2 * loops):
        return 2 * loops
    return max_degree


def degree_bounds(order: int, size: int, connected: bool, further: FurtherEdges) -> range:
    """
    Return the degrees that the support of an irreducible graph can have, perhaps none.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.supports import *
        sage: list(degree_bounds(9, 10, True, FurtherEdges(0, 0)))
        [2, 3, 4]
        sage: list(degree_bounds(9, 8, True, FurtherEdges(0, 1)))
        [0, 1, 2]
    """
    loops = size - order + 1
    if not connected or order <= 2:
        return range(2 * (loops + sum(further)) + 1)
    if not loops and not further.cuts and further.copies < size:  # each edge of a tree is a bridge
        return range(0)
    largest = 2 * loops + further.copies + 2 * further.cuts
    # Among dense graphs, those with a leaf are too few to be worth leaving out.
    return range(2 if not any(further) and largest < order - 1 else 0, largest + 1)


def supports(
    order: int, size: int, connected: bool, max_degree: int | None, degrees: range | None = None
) -> list[bytes]:
    """
    Return the connected simple graphs, or the disconnected ones, each by the ends of its edges.

    Those with a degree that is not among the ``degrees`` may be left out.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.supports import supports
        sage: len(supports(6, 6, True, None)), len(supports(6, 6, True, None, range(2, 3)))
        (13, 1)
    """
    if not size:
        return [b""] * (connected == (order == 1))
    degrees = range(order) if degrees is None else degrees
    largest = min(degrees.stop - 1, order - 1, order if max_degree is None else max_degree)
    if (connected and size < order - 1) or 2 * size > order * largest:
        return []
    if connected and size == order - 1 and (max_degree is None or max_degree >= order - 1):
        # geng is slow on trees. Sage's list starts with the path.
        trees = islice(graphs.trees(order), 1 if largest <= 2 else None)
        return [
            bytes(v for edge in sorted(map(sorted, tree.edge_iterator(labels=False))) for v in edge)
            for tree in tracked(trees, "listing graphs", None)
        ]
    return [
        support
        for support in simple_graphs(order, size, connected, largest, degrees.start)
        if connected or any(vertex_classes(order, zip(support[::2], support[1::2])))
    ]


def able_to_lose_bridges(order: int, listed: list[bytes], further: FurtherEdges) -> list[bytes]:
    """
    Return the supports of one size for whose bridges the further edges may be enough.

    Each further edge has two ends, and a copy of an edge takes away only one bridge.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.supports import *
        sage: trees = supports(int(6), int(5), True, None)
        sage: [len(able_to_lose_bridges(int(6), trees, FurtherEdges(0, k))) for k in range(4)]
        [0, 1, 5, 6]
    """
    edges = undirected_edges(listed, len(listed[0]) // 2 if listed else 0)
    kept = compress(listed, (missing_ends(order, edges) <= min(2 * sum(further), order)).tolist())
    if further.cuts or not further.copies:
        return list(kept)
    return [s for s in kept if len(bridges(order, list(zip(s[::2], s[1::2])))) <= further.copies]

r"""
Bridges of the graphs in an array

A bridge is an edge of any kind whose deletion separates its ends. A connected graph without one is
one-particle irreducible.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence

import numpy

from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call


def bridges(order: int, edges: Sequence[Sequence[int]]) -> list[int]:
    """
    Return the places of the bridges among the edges of one small graph.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.bridges import bridges
        sage: bridges(3, [(1, 0), (2, 1), (0, 1)])
        [1]
    """
    pairs = [(min(edge[:2]), max(edge[:2])) for edge in edges]
    counts = Counter(pairs)

    def separates(pair: tuple[int, int]) -> bool:
        classes = vertex_classes(order, counts.keys() - {pair})
        return classes[pair[0]] != classes[pair[1]]

    return [i for i, pair in enumerate(pairs) if counts[pair] == 1 and separates(pair)]


def _missing_ends_in_python(order: int, edges: Sequence[Sequence[int]]) -> int:
    cut = bridges(order, edges)
    classes = vertex_classes(order, (edge for i, edge in enumerate(edges) if i not in cut))
    degrees = Counter(classes[v] for i in cut for v in edges[i][:2])
    return sum(degree == 1 for degree in degrees.values())


def missing_ends(order: int, edges: numpy.ndarray) -> numpy.ndarray:
    """
    Return for each graph how many of its parts hang on one bridge, and hold no bridge themselves.

    Each of them needs an end of a further edge before the graph is free of bridges.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.expansion.enumeration.bridges import missing_ends
        sage: star = numpy.array([[[1, 0, 0], [2, 0, 0], [3, 0, 0]]], dtype="uint8")
        sage: missing_ends(4, star).tolist()
        [3]
    """
    if not has_kernel():
        found = [_missing_ends_in_python(order, row) for row in edges.tolist()]
        return numpy.array(found, dtype=numpy.uint8)
    counts = numpy.empty(len(edges), dtype=numpy.uint8)
    call = kernel_call(kernel="expansion.enumeration")
    call.missing_ends(order, numpy.ascontiguousarray(edges), counts)
    return counts


def bridgeless(order: int, edges: numpy.ndarray) -> numpy.ndarray:
    """
    Return the mask of the graphs that have no bridge.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.expansion.enumeration.bridges import bridgeless
        sage: path = [[1, 0, 0], [2, 1, 0]]
        sage: edges = numpy.array([path + [[0, 1, 1]], path + [[0, 2, 1]]], dtype="uint8")
        sage: bridgeless(3, edges).tolist()
        [False, True]
    """
    return missing_ends(order, edges) == 0

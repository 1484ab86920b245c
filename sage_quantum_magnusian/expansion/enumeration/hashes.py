r"""
A hash of each graph in an array, by colour refinement
"""

from __future__ import annotations

import numpy

from sage_quantum_magnusian.core.graphs.arrays import UNDIRECTED

_EDGES_AT_ONCE = 1 << 15  # so that the arrays stay in the cache


def _mixed(numbers: numpy.ndarray) -> numpy.ndarray:
    numbers = numbers * numpy.uint32(0x9E3779B1)
    numbers ^= numbers >> numpy.uint32(15)
    numbers *= numpy.uint32(0x6C8E9CF5)
    return numbers ^ (numbers >> numpy.uint32(13))


def _refined(order: int, edges: numpy.ndarray) -> numpy.ndarray:
    count = len(edges)
    first = order * numpy.arange(count)[:, None]
    tails, heads = (edges[:, :, 0] + first).ravel(), (edges[:, :, 1] + first).ravel()
    kinds = edges[:, :, 2].ravel().astype(numpy.uint32)
    own, other = numpy.concatenate([tails, heads]), numpy.concatenate([heads, tails])
    seen_as = _mixed(numpy.concatenate([kinds + 1, kinds + 1 + 4 * (kinds != UNDIRECTED)]))
    seen_as = seen_as.astype(numpy.uint32)
    colours = numpy.zeros(count * order, dtype=numpy.uint32)
    for _ in range(2 + order // 4):
        # A sum of fewer than 2^21 such numbers is exact in a double, whatever their order.
        around = numpy.bincount(own, _mixed(colours[other] + seen_as), len(colours))
        colours = _mixed(colours + around.astype(numpy.int64).astype(numpy.uint32))
    return colours.reshape(count, order).sum(axis=1, dtype=numpy.uint32)


def invariants(order: int, edges: numpy.ndarray) -> numpy.ndarray:
    """
    Return a hash of 32 bits for each graph of an array, the same for isomorphic ones.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.expansion.enumeration.hashes import invariants
        sage: rows = [[[1, 0, 0], [2, 1, 0]], [[0, 2, 0], [1, 0, 0]], [[1, 0, 0], [2, 0, 0]]]
        sage: a, b, c = invariants(int(3), numpy.array(rows, dtype="uint8")).tolist()
        sage: a == b != c
        True
    """
    step = _EDGES_AT_ONCE // (edges.shape[1] + 1) + 1
    starts = range(0, len(edges) or 1, step)
    return numpy.concatenate([_refined(order, edges[k : k + step]) for k in starts])

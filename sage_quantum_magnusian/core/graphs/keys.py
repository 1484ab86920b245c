r"""
A fast and exact key for the isomorphism class of a graph

The key is the graph itself, in a numbering that all isomorphic graphs share. That is the kernel's
(``cpp/labelling.hpp``), and Sage's for a large quiver or without a compiler. So keys are only ever
compared within one process. They are never shown or stored.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import cast

import numpy

from sage_quantum_magnusian.core.graphs.arrays import MAX_ORDER, UNDIRECTED
from sage_quantum_magnusian.core.graphs.canonical import canonical_form
from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call

# Equal edges: tail, head, kind, and how many there are. The kind is twice the rank of their label,
# and 1 more if they are directed.
Bundle = tuple[int, int, int, int]

MOST_EDGES = 62  # the same number as in hopf/cuts/cpp/quiver.hpp
_KINDS_OF_ARRAYS = (1, 0, 3, 5)  # directed, undirected, red and blue, as in cpp/labelling.hpp

# Chosen once, since the Hopf algebra keeps its codes, and a class must never have two.
_code_by_kernel: Callable[[bytes], bytes] | None = (
    kernel_call(kernel="core.graphs").class_code if has_kernel() else None
)


def _presorted(order: int, bundles: Sequence[Bundle]) -> frozenset[Bundle]:
    """Sorting the vertices by their surroundings spares Sage most isomorphic copies."""
    colours = [0] * order
    for _ in range(3):
        refined = colours[:]
        for u, v, kind, count in bundles:
            refined[u] += count * hash((colours[v], kind, 0))
            refined[v] += count * hash((colours[u], kind, kind % 2))
        colours = refined
    place = [0] * order
    for i, v in enumerate(sorted(range(order), key=colours.__getitem__)):
        place[v] = i
    merged: dict[tuple[int, int, int], int] = defaultdict(int)
    for u, v, kind, count in bundles:
        u, v = place[u], place[v]
        merged[(u, v, kind) if kind % 2 or u < v else (v, u, kind)] += count
    return frozenset((*edge, count) for edge, count in merged.items())


@lru_cache(maxsize=1 << 16)
def _code_by_sage(order: int, bundles: frozenset[Bundle]) -> tuple[int, ...]:
    # An edge without a label is the cheapest for Sage.
    edges = [
        Edge(u, v, kind // 2 or None, bool(kind % 2), 0)
        for u, v, kind, count in bundles
        for _ in range(count)
    ]
    data = canonical_form(EdgeData(order, tuple(edges), 0))
    counts = Counter((u, v, 2 * cast(int, k or 0) + d) for u, v, k, d, _ in data.edges)
    return (order, *(x for bundle, count in counts.items() for x in (*bundle, count)))


def class_code(order: int, bundles: Sequence[Bundle]) -> bytes | tuple[int, ...]:
    """
    Return the key of one quiver: its number of vertices, and then the four numbers of each bundle.

    It is ``bytes`` if the kernel made it. Equal edges may come in several bundles, and the ranks of
    the labels count from 0 without a gap.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.keys import class_code
        sage: class_code(2, [(0, 1, 1, 2)]) == class_code(2, [(1, 0, 1, 1), (1, 0, 1, 1)])
        True
    """
    if not _code_by_kernel or order > MAX_ORDER or sum(b[3] for b in bundles) > MOST_EDGES:
        return _code_by_sage(order, _presorted(order, bundles))
    code = [order]
    for bundle in bundles:
        code += bundle
    return _code_by_kernel(bytes(code))


def class_keys(order: int, edges: numpy.ndarray) -> numpy.ndarray:
    """
    Return the keys of the graphs in an array, as rows with one number for each edge.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.core.graphs.keys import class_keys
        sage: rows = [[[1, 0, 0], [2, 1, 0]], [[0, 2, 0], [1, 0, 0]], [[1, 0, 0], [2, 0, 0]]]
        sage: a, b, c = class_keys(int(3), numpy.array(rows, dtype="uint8")).tolist()
        sage: a == b != c
        True
    """
    keys = numpy.empty(edges.shape[:2], dtype=numpy.uint16)
    if has_kernel():
        kernel_call(kernel="core.graphs").class_keys(order, numpy.ascontiguousarray(edges), keys)
        return keys
    for key, row in zip(keys, edges):
        bundles = [(u, v, _KINDS_OF_ARRAYS[kind], 1) for u, v, kind in row.tolist()]
        code = _code_by_sage(order, _presorted(order, bundles))
        tails, heads, kinds, counts = numpy.array(code[1:], dtype=int).reshape(-1, 4).T
        key[:] = numpy.repeat((tails * MAX_ORDER + heads) * 8 + kinds, counts)
    return keys


def class_hashes(order: int, edges: numpy.ndarray) -> numpy.ndarray:
    """
    Return 32 bits for each graph of an array, which are the same for isomorphic ones.

    They are a hash of the key. Without the kernel, keys are too slow to make for a whole table, and
    only the edges that meet at each vertex enter.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.core.graphs.keys import class_hashes
        sage: rows = [[[1, 0, 0], [2, 1, 0]], [[0, 2, 0], [1, 0, 0]], [[1, 0, 0], [2, 0, 0]]]
        sage: a, b, c = class_hashes(int(3), numpy.array(rows, dtype="uint8")).tolist()
        sage: a == b != c
        True
    """
    if has_kernel():
        numbers = class_keys(order, edges).astype(numpy.uint32)
    else:
        kinds = edges[:, :, 2:].astype(numpy.uint32)
        marks = _mixed(1 + kinds + (kinds != UNDIRECTED) * numpy.array([0, 4], numpy.uint32))
        numbers = numpy.zeros((len(edges), order), numpy.uint32)
        numpy.add.at(numbers, (numpy.arange(len(edges))[:, None, None], edges[:, :, :2]), marks)
    return _mixed(numbers).sum(axis=1, dtype=numpy.uint32)


def _mixed(numbers: numpy.ndarray) -> numpy.ndarray:
    numbers = numbers * numpy.uint32(0x9E3779B1)
    numbers ^= numbers >> numpy.uint32(15)
    numbers *= numpy.uint32(0x6C8E9CF5)
    return numbers ^ (numbers >> numpy.uint32(13))


def forget_codes() -> None:
    """
    Empty the cache in front of Sage's labelling.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.keys import _code_by_sage, forget_codes
        sage: forget_codes(); _code_by_sage.cache_info().currsize
        0
    """
    _code_by_sage.cache_clear()

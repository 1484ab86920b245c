r"""
The proof that a list of simple graphs is whole

If its graphs are all of the wanted kind, and no two are isomorphic, it is whole exactly when their
labellings add up to the number of labelled graphs. Feynman diagrams have no sum rule that would
notice a fault later, nor has a single shard.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cache
from itertools import combinations_with_replacement
from math import comb, factorial, prod

import numpy

from sage_quantum_magnusian.core.graphs.arrays import Graphs, row_data, undirected_edges
from sage_quantum_magnusian.core.graphs.canonical import symmetry_factor
from sage_quantum_magnusian.core.graphs.keys import class_keys
from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.expansion.enumeration.decorations import THICKEN, decorated


@cache
def _count_with_degrees(degrees: tuple[int, ...]) -> int:
    """The number of labelled graphs with these ascending degrees, by the first one's neighbours."""
    if not degrees:
        return 1
    others, total = Counter(degrees[1:]), 0
    for neighbours in map(Counter, combinations_with_replacement(others, degrees[0])):
        if ways := prod(comb(others[d], k) for d, k in neighbours.items()):
            lowered = [d - 1 for d in neighbours.elements() if d > 1]
            rest = sorted([*(others - neighbours).elements(), *lowered])
            total += ways * _count_with_degrees(tuple(rest))
    return total


def _partitions(total: int, parts: int, largest: int) -> Iterator[tuple[int, ...]]:
    """Yield the ascending tuples of at most ``parts`` positive numbers."""
    if not total:
        yield ()
    elif parts and total > 0:
        for last in range(-(-total // parts), min(total, largest) + 1):
            yield from ((*rest, last) for rest in _partitions(total - last, parts - 1, last))


@cache
def _labelled_count(order: int, size: int, degrees: range) -> int:
    """The number of labelled graphs whose degrees all lie in a range."""
    least = degrees.start
    if not least and min(order - 1, size) in degrees:
        return comb(comb(order, 2), size)
    total = 0
    for excess in _partitions(2 * size - least * order, order, len(degrees) - 1):
        alike = [*Counter(excess).values(), order - len(excess)]
        ascending = (least,) * (alike[-1] if least else 0) + tuple(least + x for x in excess)
        total += factorial(order) // prod(map(factorial, alike)) * _count_with_degrees(ascending)
    return total


@cache
def _connected_count(order: int, size: int, degrees: range) -> int:
    """Take away the graphs in which the first vertex reaches only ``n`` vertices and ``m`` edges."""
    return _labelled_count(order, size, degrees) - sum(
        comb(order - 1, n - 1) * rest * _connected_count(n, m, degrees)
        for n in range(1, order)
        for m in range(n - 1, min(size, comb(n, 2), n * degrees[-1] // 2) + 1)
        if (rest := _labelled_count(order - n, size - m, degrees))
    )


def _group_orders(order: int, edges: numpy.ndarray) -> list[int]:
    try:
        return decorated(Graphs(order, edges, None), THICKEN)[0].automorphisms.tolist()
    except OverflowError:  # 21 isolated vertices pass a machine word
        return [symmetry_factor(row_data(order, row)) for row in edges.tolist()]


def flaw(
    supports: Sequence[bytes], order: int, size: int, connected: bool, degrees: range
) -> str | None:
    r"""
    Return what is wrong with a list of all simple graphs with these degrees, or ``None``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.census import flaw
        sage: path, star = bytes([0, 1, 1, 2, 2, 3]), bytes([0, 1, 0, 2, 0, 3])
        sage: flaw([path, star], 4r, 3r, True, range(4)) is None
        True
        sage: flaw([path], 4r, 3r, True, range(4))
        'graphs with 12 labellings in all, where there are 16'
    """
    labellings = 0
    if supports:
        edges = undirected_edges(supports, size)
        found = numpy.array([(edges[:, :, :2] == v).sum(axis=(1, 2)) for v in range(order)])
        if found.max() > degrees[-1]:
            return f"a graph with a degree above {degrees[-1]}"
        if found.min() < degrees[0]:
            return f"a graph with a degree below {degrees[0]}"
        if connected and any(any(vertex_classes(order, zip(s[::2], s[1::2]))) for s in supports):
            return "a graph that is not connected"
        if len({key.tobytes() for key in class_keys(order, edges)}) < len(edges):
            return "a graph twice"
        groups = Counter(_group_orders(order, edges))
        labellings = sum(count * factorial(order) // group for group, count in groups.items())
    expected = (_connected_count if connected else _labelled_count)(order, size, degrees)
    if labellings != expected:
        return f"graphs with {labellings} labellings in all, where there are {expected}"
    return None

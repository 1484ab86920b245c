r"""
The cut-subquivers of a connected quiver, up to the exchange of equal edges
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from functools import lru_cache
from math import prod
from random import Random

from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.hopf.classes import Bundle, Component, Kind, Monomial, class_of, split

_SAMPLES = 1000


def interchangeable(component: Component) -> list[list[Bundle]]:
    """
    Group the equal edges from one vertex to leaves. Every other bundle is a group alone.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.cuts.subquivers import interchangeable
        sage: _, (star,) = monomial_of(edge_data(4, [(1, 0), (2, 0), (0, 3)]))
        sage: sorted(map(len, interchangeable(star)))
        [1, 2]
    """
    bundles, degree = component.bundles, [0] * component.order
    for u, v, _, count in bundles:
        degree[u] += count
        degree[v] += count
    groups: dict[tuple[int, int, Kind], list[Bundle]] = defaultdict(list)
    for bundle in bundles:
        u, v = (-1 if degree[w] == 1 else w for w in bundle[:2])
        kind = bundle[2]
        groups[(u, v, kind) if kind.directed or u < v else (v, u, kind)].append(bundle)
    return list(groups.values())


def group_sizes(component: Component) -> list[int]:
    """
    Return the number of edges in each :func:`interchangeable` group.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.cuts.subquivers import group_sizes
        sage: group_sizes(monomial_of(edge_data(2, [(1, 0)] * 3))[1][0])
        [3]
    """
    return [sum(bundle[3] for bundle in group) for group in interchangeable(component)]


def cut(order: int, groups: list[list[Bundle]], taken: Sequence[int]) -> tuple[Monomial, Monomial]:
    """
    Return the cut-subquiver that has so many edges of each group, and the quotient by it.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of, size_of
        sage: from sage_quantum_magnusian.hopf.cuts.subquivers import cut, interchangeable
        sage: _, (banana,) = monomial_of(edge_data(2, [(1, 0)] * 3))
        sage: list(map(size_of, cut(2, interchangeable(banana), [1])))
        [(2, 1), (1, 2)]
    """
    inside, outside = [], []
    for group, left in zip(groups, taken):
        for u, v, kind, count in group:
            k = min(left, count)
            left -= k
            if k:
                inside.append((u, v, kind, k))
            if k < count:
                outside.append((u, v, kind, count - k))
    classes = vertex_classes(order, inside)
    contracted = tuple((classes[u], classes[v], kind, k) for u, v, kind, k in outside)
    quotient = (0, (class_of(max(classes) + 1, contracted),)) if contracted else (1, ())
    return split(inside, classes), quotient


@lru_cache(maxsize=64)
def distinct_share(component: Component) -> float:
    """
    Estimate the number of terms of the coproduct, as a share of the number of cuts.

    This is Chao's estimate of a number of classes, from those that a sample meets once and twice.
    It is far too low if nearly all are met once, and then the answer is 1.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.cuts.subquivers import distinct_share
        sage: _, (path,) = monomial_of(edge_data(11, [(v + 1, v) for v in range(10)]))
        sage: 1/2 < distinct_share(path) * 2^10 / Partitions(11).cardinality() < 2
        True
    """
    groups, sizes, generator = interchangeable(component), group_sizes(component), Random(0)
    samples = ([generator.randint(0, size) for size in sizes] for _ in range(_SAMPLES))
    met = Counter(cut(component.order, groups, taken) for taken in samples)
    times = Counter(met.values())
    if times[1] > 0.8 * _SAMPLES:
        return 1.0
    unseen = times[1] * (times[1] - 1) / (2 * times[2] + 2)
    return min(1.0, (len(met) + unseen) / prod(size + 1 for size in sizes))

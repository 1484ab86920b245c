r"""
A graph as a layout sees it: parallel edges are one link, and there are no tadpoles
"""

from __future__ import annotations

from collections.abc import Iterable
from typing import NamedTuple

from sage_quantum_magnusian.core.graphs.edge_data import Edge
from sage_quantum_magnusian.drawing.curves import Curve

FAN = 0.3  # between parallel edges, at their middles


class Link(NamedTuple):
    """All ``weight`` edges between two vertices, of which ``u`` is the smaller."""

    u: int
    v: int
    weight: int


class Placement(NamedTuple):
    """A point for each vertex, and for each link a curve from its ``u`` to its ``v``."""

    points: list[complex]
    spines: list[Curve]


def links_of(edges: Iterable[Edge]) -> tuple[Link, ...]:
    """
    Return the links, sorted, so that the order of the edges has no effect on a layout.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.placement.links import links_of
        sage: links_of(edge_data(2, [(1, 0), (1, 1)], [(0, 1)]).edges)
        (Link(u=0, v=1, weight=2),)
    """
    weights: dict[tuple[int, int], int] = {}
    for edge in edges:
        u, v = sorted(edge[:2])
        weights[u, v] = weights.get((u, v), 0) + 1
    return tuple(Link(u, v, weight) for (u, v), weight in sorted(weights.items()) if u != v)


def half_width(weight: int) -> float:
    """
    Return how far the outermost of this many parallel edges lies from the middle of their fan.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.links import half_width
        sage: float(half_width(1)), float(half_width(3))
        (0.0, 0.3)
    """
    return FAN * min(weight - 1, 6) / 2

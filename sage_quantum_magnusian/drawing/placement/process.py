r"""
A process, with its incoming legs on the left and its outgoing legs on the right

The ends of the legs are held on the two sides of a rectangle, and the rest relaxes between them. Where
the legs alternate round a loop, one of its lines crosses another, as in the crossed box.
"""

from __future__ import annotations

from collections.abc import Collection, Sequence

import numpy

from sage_quantum_magnusian.drawing.curves import straight
from sage_quantum_magnusian.drawing.placement.links import Link, Placement
from sage_quantum_magnusian.drawing.placement.planar import framed_drawing
from sage_quantum_magnusian.drawing.placement.springs import (
    INSET,
    distances,
    enlargement,
    ideal_lengths,
    is_sparse,
    relaxed,
)

_LEAST_WIDTH = 2.0
_LEAST_GAP = 1.3  # between two legs of one side


def _pins(sides: Sequence[Sequence[int]], apart: numpy.ndarray) -> dict[int, complex]:
    """The rectangle is about as wide and high as the legs are apart along the lines."""
    across = apart[numpy.ix_(*sides)]
    width = max(_LEAST_WIDTH, 0.95 * across.mean(), 0.8 * across.max())
    spans = [
        max(0.85 + 0.45 * apart[numpy.ix_(x, x)].max(), _LEAST_GAP * (len(x) - 1) ** 0.8)
        for x in sides
    ]
    pins: dict[int, complex] = {}
    for side, span, x in zip(sides, spans, (-width / 2, width / 2)):
        height = max(span, 0.7 * max(spans)) * (len(side) > 1)
        pins.update(zip(side, x + 0.5j * height * numpy.linspace(1, -1, len(side))))
    return pins


def as_process(
    order: int, links: Sequence[Link], legs: Sequence[int], outgoing: Collection[int]
) -> Placement | None:
    """
    Return the placement of a connected graph, or ``None`` if it is too dense for this.

    There is a leg on each of the vertices ``legs``, and ``outgoing`` has the places of some of them,
    but not all. The end of each leg follows the vertices, and the leg itself follows the links.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.links import Link
        sage: from sage_quantum_magnusian.drawing.placement.process import as_process
        sage: points = as_process(2, [Link(0, 1, 1)], [0, 0, 1, 1], [0, 2]).points
        sage: [tip.real > 0 for tip in points[2:]]
        [True, False, True, False]
    """
    if not is_sparse(order, links):
        return None
    size = order + len(legs)
    every = [*links, *(Link(v, order + i, 1) for i, v in enumerate(legs))]
    pairs, lengths = [link[:2] for link in every], ideal_lengths(order, every)
    tips = [[v for v in range(order, size) if (v - order in outgoing) == x] for x in (False, True)]
    start, kept, sides = framed_drawing(size, pairs, tips)
    pins = _pins(sides, distances(size, pairs, lengths))
    points = relaxed(start, pairs, lengths, kept, pins)
    if max(abs(points[tip] - pin) for tip, pin in pins.items()) < 0.15:
        points[list(pins)] = list(pins.values())
    for v in set(legs):  # legs of one side on one vertex can change places, and so stand in order
        for side in tips:
            mine = [tip for tip in side if legs[tip - order] == v]
            points[mine] = sorted(points[mine], key=lambda point: -point.imag)
    if (factor := enlargement(points, order, kept or pairs)) is None:
        return None
    points *= min(3, factor)
    placed = (points.round(2) + 0.0).tolist()
    return Placement(placed, [straight(placed[u], placed[v], INSET) for u, v, _ in every])

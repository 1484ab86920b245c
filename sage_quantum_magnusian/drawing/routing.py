r"""
How the edges of a picture run: cubic Bézier curves that keep clear of the other vertices
"""

from __future__ import annotations

from cmath import exp, pi
from collections.abc import Sequence
from itertools import pairwise
from math import inf

from sage_quantum_magnusian.core.edge_data import Edge, EdgeData

Curve = tuple[complex, complex, complex, complex]

_CLEARANCE = 0.27  # from the centre of a vertex
_FAN = 0.26  # between parallel edges, at their middles
_TRIES = 24
_MOST_CURVES_COMPARED = 40


def point_on(curve: Curve, t: float) -> complex:
    """
    Return the point of a curve at ``t``, between 0 and 1.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.routing import point_on
        sage: point_on((0, 1, 2, 3), 1/2)
        3/2
    """
    a, b, c, d = curve
    s = 1 - t
    return s**3 * a + 3 * s * t * (s * b + t * c) + t**3 * d


def _points(curve: Curve, pieces: int) -> list[complex]:
    return [point_on(curve, i / pieces) for i in range(pieces + 1)]


def _arc(start: complex, end: complex, bend: float) -> Curve:
    """The curve whose middle lies ``bend`` to the left of the straight line."""
    along = end - start
    aside = 4j / 3 * bend * along / abs(along)
    return start, start + along / 4 + aside, end - along / 4 + aside, end


def _distance(point: complex, a: complex, b: complex) -> float:
    t = min(1.0, max(0.0, ((point - a) / (b - a)).real)) if a != b else 0
    return abs(a + t * (b - a) - point)


def _clearance(curve: Curve, obstacles: Sequence[complex]) -> float:
    """The distance to the nearest obstacle, or ``_CLEARANCE`` if that is less."""
    centre = point_on(curve, 0.5)
    reach = max(abs(point - centre) for point in curve) + _CLEARANCE
    near = [point for point in obstacles if abs(point - centre) < reach]
    pieces = list(pairwise(_points(curve, 12))) if near else []
    return min([_CLEARANCE, *(_distance(point, a, b) for point in near for a, b in pieces)])


def _crossings(curve: Curve, others: Sequence[Curve]) -> int:
    def sides(a: complex, b: complex, c: complex, d: complex) -> float:
        return ((c - a) / (b - a)).imag * ((d - a) / (b - a)).imag

    mine = list(pairwise(_points(curve, 7)))
    theirs = [piece for other in others for piece in pairwise(_points(other, 5))]
    return sum(sides(*p, *q) < -1e-12 and sides(*q, *p) < -1e-12 for p in mine for q in theirs)


def _fan(
    start: complex, end: complex, count: int, obstacles: Sequence[complex], drawn: Sequence[Curve]
) -> list[Curve]:
    step = _FAN if count <= 6 else 6 * _FAN / count
    even = [_arc(start, end, step * (i - (count - 1) / 2)) for i in range(count)]
    if all(_clearance(curve, obstacles) >= _CLEARANCE for curve in even):
        return even
    # Something is in the way: take the gentlest bends that clear it, or else the best ones.
    bends = [sign * (k + 0.5) * step / 2 for k in range(_TRIES + 2 * count) for sign in (1, -1)]
    compared = drawn if len(drawn) <= _MOST_CURVES_COMPARED else ()
    chosen: list[float] = []
    for _ in range(count):
        best, lowest = 0.0, inf
        for bend in bends:
            if abs(bend) >= lowest:
                break
            if all(abs(bend - other) > 0.9 * step for other in chosen):
                curve = _arc(start, end, bend)
                cost = abs(bend) + 1000 * (_CLEARANCE - _clearance(curve, obstacles))
                cost += 0.3 * _crossings(curve, compared) if cost < lowest else 0
                if cost < lowest:
                    best, lowest = bend, cost
        chosen.append(best)
    return [_arc(start, end, bend) for bend in chosen]


def _loop(centre: complex, direction: complex, size: float) -> Curve:
    return (
        centre,
        centre + size * direction * (1 + 0.7j),
        centre + size * direction * (1 - 0.7j),
        centre,
    )


def _loops(centre: complex, count: int, taken: list[complex]) -> list[Curve]:
    """Each loop points where it is farthest from all that is drawn."""
    directions = [exp(1j * pi * (0.5 + k / 8)) for k in range(16)]
    loops = []
    for i in range(count):
        size = 0.75 - 0.3 * (i // 4) / (1 + count // 4)
        candidates = [_loop(centre, direction, size) for direction in directions]
        near = [point for point in taken if 0.2 < abs(point - centre) < 2]
        loops.append(
            max(
                candidates,
                key=lambda c: round(min((abs(point_on(c, 0.5) - p) for p in near), default=0), 6),
            )
        )
        taken += _points(loops[-1], 8)
    return loops


def edge_curves(data: EdgeData, positions: Sequence[complex]) -> list[Curve]:
    """
    Return a curve from the tail to the head of each edge.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.routing import edge_curves, point_on
        sage: curves = edge_curves(edge_data(2, [(0, 1), (0, 1)]), [complex(0), complex(1)])
        sage: [round(point_on(curve, float(0.5)).imag, 2) for curve in curves]
        [-0.13, 0.13]
    """
    bundles: dict[tuple[int, int], list[Edge]] = {}
    for edge in data.edges:
        bundles.setdefault((min(edge[:2]), max(edge[:2])), []).append(edge)
    curves: dict[int, Curve] = {}
    # Short edges first, so that long ones can avoid them; tadpoles last.
    for u, v in sorted(bundles, key=lambda p: abs(positions[p[0]] - positions[p[1]]) or inf):
        edges, drawn = bundles[u, v], list(curves.values())
        if u == v:
            taken = [*positions, *(point for curve in drawn for point in _points(curve, 8))]
            found = _loops(positions[u], len(edges), taken)
        else:
            obstacles = [point for w, point in enumerate(positions) if w not in (u, v)]
            found = _fan(positions[u], positions[v], len(edges), obstacles, drawn)
        for edge, (a, b, c, d) in zip(edges, found):
            curves[edge.number] = (a, b, c, d) if edge.tail == u else (d, c, b, a)
    return [curves[edge.number] for edge in data.edges]

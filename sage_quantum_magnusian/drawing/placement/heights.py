r"""
The heights of the vertices and the shapes of the links, for given orders in the layers

A link is the graph of a cubic polynomial, so it never runs back in time. Its height at any place is
linear in the unknowns: the heights of its ends, and two bends. The picture is the one with the
flattest and straightest links that keeps the orders, with room between all that is neighbouring.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy

from sage_quantum_magnusian.drawing.curves import Curve, straight
from sage_quantum_magnusian.drawing.placement.links import Placement, half_width
from sage_quantum_magnusian.drawing.placement.orders import Columns, Layering

LAYER_WIDTH = 1.1
ROW_HEIGHT = 0.9

_BESIDE_VERTEX = 0.56
_BESIDE_LINK = 0.4
_BEND_COST = 1.6  # the cost of a bend, against that of a slope
_OVERLAP_COST = 2000  # the cost of too little room

# Two items, a place along the layers, and the least height of the first over the second there.
_Separation = tuple[int, int, float, float]


def _separations(layering: Layering, columns: Columns) -> Iterator[_Separation]:
    n = len(layering.layer)
    for x, column in enumerate(columns):
        for a, b in pairwise(column):
            if (a < n) == (b < n):
                yield a, b, x, ROW_HEIGHT if a < n else _BESIDE_LINK
                continue
            yield a, b, x, _BESIDE_VERTEX
            for near in (x - 0.3, x + 0.3):  # a steep link comes nearest to one side
                yield a, b, near, 0.6 * _BESIDE_VERTEX
        for u, v, weight in layering.upright[x]:
            a, b = sorted((u, v), key=column.index)
            yield a, b, x, ROW_HEIGHT + half_width(weight)
        here = {a: k for k, a in enumerate(column)}
        before = {a: k for k, a in enumerate(columns[x - 1])}
        pieces = sorted((before[a], here[b], n + i) for a, b, i in layering.arriving[x])
        for k, (left, right, a) in enumerate(pieces):
            for other_left, other_right, b in pieces[k + 1 : k + 4]:
                if right <= other_right:  # they do not cross here, but may share an end
                    for s in (0.3, 0.7):
                        apart = (1 - s) * (left != other_left) + s * (right != other_right)
                        yield a, b, x - 1 + s, _BESIDE_LINK * apart


def constrained_minimum(
    energy: numpy.ndarray, rows: numpy.ndarray, gaps: numpy.ndarray
) -> numpy.ndarray:
    """
    Return the ``y`` with the least ``y energy y`` and, as nearly as can be, ``rows y >= gaps``.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.drawing.placement.heights import constrained_minimum
        sage: constrained_minimum(numpy.eye(2), numpy.ones((1, 2)), numpy.ones(1)).round(2).tolist()
        [0.5, 0.5]
    """

    def total(y: numpy.ndarray) -> float:
        short = numpy.maximum(gaps - rows @ y, 0)
        return y @ energy @ y + _OVERLAP_COST * short @ short

    y, lowest = numpy.zeros(len(energy)), numpy.inf
    for _ in range(40):  # Newton's method
        tight = rows @ y < gaps
        held = rows[tight]
        goal = numpy.linalg.solve(energy / _OVERLAP_COST + held.T @ held, gaps[tight] @ held)
        if ((rows @ goal < gaps) == tight).all():
            return goal
        for _ in range(12):
            if (value := total(goal)) < lowest:
                break
            goal = (y + goal) / 2
        y, lowest = goal, value
    return y


def placement_of(layering: Layering, columns: Columns) -> Placement:
    """
    Return the points and curves for these orders, each from the top down.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.heights import placement_of
        sage: from sage_quantum_magnusian.drawing.placement.links import Link
        sage: from sage_quantum_magnusian.drawing.placement.orders import Layering
        sage: placement_of(Layering([0, 0, 1], [Link(0, 2, 1), Link(1, 2, 1)]), [[0, 1], [2]]).points
        [0.45j, -0.45j, (1.1+0j)]
    """
    layer, links = layering.layer, layering.links
    n = len(layer)
    spans = [abs(layer[u] - layer[v]) for u, v, _ in links]
    long = [i for i, span in enumerate(spans) if span > 1]
    bend = {i: n + 2 * k for k, i in enumerate(long)}  # the first of its two unknowns
    size = n + 2 * len(long)

    energy = 1e-4 * numpy.eye(size)
    for i, (u, v, _) in enumerate(links):
        pairs = [(u, v, 1 / (spans[i] or 1))]
        if i in bend:
            j, cost = bend[i], 2 * _BEND_COST / spans[i] ** 2
            energy[j, j] += cost
            energy[j + 1, j + 1] += cost
            pairs.append((j, j + 1, cost))
        for a, b, cost in pairs:
            energy[a, a] += cost
            energy[b, b] += cost
            energy[a, b] -= cost
            energy[b, a] -= cost

    def add_height(row: list[float], item: int, x: float, sign: int) -> float:
        """Add the height of the item at ``x`` to the row, and return its half width there."""
        if item < n:
            row[item] += sign
            return 0
        u, v, weight = links[item - n]
        t = (x - layer[u]) / (layer[v] - layer[u])
        row[u] += sign * (1 - t)
        row[v] += sign * t
        if item - n in bend:
            row[bend[item - n]] += sign * 3 * t * (1 - t) ** 2
            row[bend[item - n] + 1] += sign * 3 * t * t * (1 - t)
        return 4.8 * t * (1 - t) * half_width(weight) if weight > 1 else 0

    rows, gaps = [], []
    for a, b, x, gap in _separations(layering, columns):
        rows.append([0.0] * size)
        gaps.append(gap + add_height(rows[-1], a, x, 1) + add_height(rows[-1], b, x, -1))
    solution = numpy.zeros(size)
    if rows:
        matrix, least = numpy.array(rows), numpy.array(gaps)
        solution = constrained_minimum(energy, matrix, least)
        if long:  # straight lines look better, unless they need much more height
            rigid = constrained_minimum(energy[:n, :n], matrix[:, :n], least)
            height = max(numpy.ptp(solution[:n]), _BESIDE_VERTEX * (max(map(len, columns)) - 1))
            if (matrix[:, :n] @ rigid > least - 0.02).all() and numpy.ptp(rigid) < height + 0.5:
                solution = numpy.append(rigid, numpy.zeros(size - n))
    y = (solution.round(2) + 0.0).tolist()

    steepest = max((abs(y[u] - y[v]) / s for (u, v, _), s in zip(links, spans) if s), default=0)
    width = max(LAYER_WIDTH, 0.62 * steepest)
    points = [complex(width * layer[v], y[v]) for v in range(n)]
    spines: list[Curve] = []
    for i, (u, v, _) in enumerate(links):
        start, near, far, end = straight(points[u], points[v])
        first, second = y[bend[i] : bend[i] + 2] if i in bend else (0, 0)
        spines.append((start, near + 1j * first, far + 1j * second, end))
    return Placement(points, spines)

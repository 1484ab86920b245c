r"""
Diagrams with worldlines: each body on a horizontal line, and the bulk between them

A deflection runs along its line, or in an arc outside it if it passes other vertices. A graviton
between two vertices of one body is an arc inside. The order of the vertices on each line fixes the
rest, and is improved by moving blocks of vertices for as long as that saves crossings and arcs.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import chain, combinations, pairwise

import numpy

from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.drawing.curves import bent, offsets, straight
from sage_quantum_magnusian.drawing.placement.heights import constrained_minimum
from sage_quantum_magnusian.drawing.placement.links import Link, Placement
from sage_quantum_magnusian.drawing.placement.planar import Pair
from sage_quantum_magnusian.drawing.placement.springs import INSET

Heights = tuple[float | None, ...]
Orders = list[list[int]]

_STEP = 1.0  # between neighbours on a worldline
_LEG = 0.6 + 0.85j  # from a worldline to the end of its leg, and to the ends of the legs beside all
_CLEARANCE = 0.4
_MOST_LINES_SEARCHED = 24
_MOST_STARTS = 3
_LONGEST_BLOCK = 5


def heights_of(bodies: Sequence[int]) -> Heights:
    """
    Return the height of each vertex, given its body, or ``None`` for the body 0, which is the bulk.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.worldlines import heights_of
        sage: heights_of([2, 1, 2])
        (-1.5, 0.0, -1.5)
    """
    ranks = {body: k for k, body in enumerate(sorted(set(bodies) - {0}))}
    gap = 1.5 + 0.5 * min(list(bodies).count(0), 6)
    return tuple(gap * -ranks[body] + 0.0 if body else None for body in bodies)


def _laplacian(size: int, pairs: Sequence[Pair], weights: Iterable[float]) -> numpy.ndarray:
    matrix = numpy.zeros((size, size))
    for (u, v), weight in zip(pairs, weights):
        matrix[[u, v, u, v], [u, v, v, u]] += weight, weight, -weight, -weight
    return matrix


def _bulk_heights(
    pairs: Sequence[Pair], heights: Sequence[float | None], bulk: list[int], levels: Sequence[float]
) -> numpy.ndarray:
    """
    The mean of its neighbours gives each bulk vertex a rank. Those on one worldline count as one.

    The ranks within each connected part of the bulk then share the height between its worldlines.
    """
    top, bottom = levels[0], levels[-1]
    ends = [(u, heights[v]) if u in bulk else (v, heights[u]) for u, v in pairs]
    weights = [1 if y is None else 1 / ends.count((v, y)) for v, y in ends]
    rows = _laplacian(len(heights), pairs, weights)[bulk]
    known = [0 if y is None else y - (top + bottom) / 2 for y in heights]
    # The small pull to the middle ranks the vertices of a part that meets only one worldline.
    means = numpy.linalg.solve(rows[:, bulk] + 1e-3 * numpy.eye(len(bulk)), -rows @ known)
    parts = numpy.array(vertex_classes(len(heights), (x for x in pairs if set(x) <= set(bulk))))[
        bulk
    ]
    y = numpy.zeros(len(bulk))
    for part in set(parts):
        values, ranks = numpy.unique(means[parts == part].round(6), return_inverse=True)
        mine = set(numpy.array(bulk)[parts == part])
        met = [levels.index(x) for v, x in ends if v in mine and x is not None]
        first = min(*met, len(levels) - 2)
        high, low = levels[first], levels[max(*met, first + 1)]
        y[parts == part] = low + (high - low) * (ranks + 1) / (len(values) + 1)
    for level in levels[1:-1]:
        y[abs(y - level) < 0.5] = level - (top - levels[1]) / 2
    return y


class _Strip:
    """
    A diagram whose ``rows`` are to be ordered: its worldlines, and the legs to the left and right.

    A leg from the top or bottom line is in no row, but points outward.
    """

    def __init__(
        self,
        pairs: Sequence[Pair],
        on_right: Collection[int],
        heights: Heights,
        deflections: Collection[Pair],
    ) -> None:
        order, legs = len(heights), [u for u, v in pairs if v >= len(heights)]
        self.tails, self.heads = numpy.array(pairs, int).reshape(-1, 2).T
        self.is_deflection = numpy.array([pair in deflections for pair in pairs], bool)
        self.y = [*heights, *[None] * len(legs)]
        levels = sorted({y for y in heights if y is not None}, reverse=True)
        if len(levels) == 1:  # the legs take the place of a second body
            levels.append(levels[0] - 1.2 - 0.6 * min(heights.count(None), 6))
            self.y[order:] = [levels[1]] * len(legs)
        self.top, self.bottom = levels[0], levels[-1]
        self.is_level = numpy.array([None is not self.y[u] == self.y[v] for u, v in pairs], bool)
        # -1 for the end of a leg that belongs on the left, and 1 for one on the right.
        self.sides = {order + i: 1 if i in on_right else -1 for i in range(len(legs))}
        # For the end of each leg that points outward, its vertex and the step from there.
        self.outward: dict[int, tuple[int, complex]] = {}
        for tip, v in enumerate(legs, order):
            if self.y[tip] is None and heights[v] in (self.top, self.bottom):
                aside = self.sides[tip] * (_LEG.real + 0.8 * legs[: tip - order].count(v))
                self.outward[tip] = v, complex(aside, _LEG.imag * (-1) ** (heights[v] != self.top))
        beside = [v for v in self.sides if self.y[v] is None and v not in self.outward]
        self.rows = [[v for v, y in enumerate(self.y) if y == level] for level in levels]
        self.rows += [[v for v in beside if self.sides[v] == side] for side in (-1, 1)]
        self.bulk = [v for v in range(order) if heights[v] is None]
        self.bulk_y = _bulk_heights(pairs, self.y, self.bulk, levels)
        self.laplacian = _laplacian(len(self.y), pairs, 1 - 0.7 * self.is_deflection)
        rows = self.laplacian[self.bulk]
        self.bulk_x = -numpy.linalg.solve(rows[:, self.bulk], rows).T  # takes x to that of the bulk

    def points(self, choices: Sequence[Orders]) -> numpy.ndarray:
        """Return the points for each choice of orders, evenly spaced in each row."""
        points = numpy.zeros((len(choices), len(self.y)), complex)
        each = numpy.arange(len(choices))[:, None]
        width = _STEP * max(map(len, self.rows[:-2]))
        for r, row in enumerate(self.rows):
            if not row:
                continue
            if (y := self.y[row[0]]) is None:
                steps = numpy.linspace(self.top, self.bottom, len(row) + 2)[1:-1]
                places = self.sides[row[0]] * (width / 2 + _LEG.real) + 1j * steps
            else:
                places = width * ((numpy.arange(len(row)) + 0.5) / len(row) - 0.5) + 1j * y
            points[each, [orders[r] for orders in choices]] = places
        points[:, self.bulk] = points.real @ self.bulk_x + 1j * self.bulk_y
        for tip, (v, step) in self.outward.items():
            points[:, tip] = points[:, v] + step
        return points

    def bulges(self, points: numpy.ndarray) -> numpy.ndarray:
        """Return how far the middle of each line lies above the middle of its ends."""
        tails, heads = points[:, self.tails], points[:, self.heads]
        on_line = numpy.array([y is not None for y in self.y])
        shares = (points[:, None, on_line] - tails[..., None]) / (heads - tails + 1e-9)[..., None]
        passes = ((abs(shares.imag) < 1e-6) & (abs(shares.real - 0.5) < 0.49)).any(axis=2)
        outwards = numpy.where(tails.imag > self.bottom + 1e-6, 1, -1)
        span = abs(heads - tails)
        inside = numpy.minimum(0.3 + 0.17 * span, 0.45 * (self.top - self.bottom))
        return (
            self.is_level
            * outwards
            * numpy.where(self.is_deflection, passes * (0.1 + 0.2 * span), -inside)
        )

    def costs(self, points: numpy.ndarray) -> numpy.ndarray:
        """Return the crossings of each row of points, with something for arcs, slopes and crowding."""
        tails, heads, bulges = points[:, self.tails], points[:, self.heads], self.bulges(points)
        middles = (tails + 1.02 * heads) / 2.02 + 1j * bulges
        starts, ends = numpy.hstack([tails, heads]), numpy.hstack([middles, middles])
        normals = (1j * (ends - starts)).conj()[..., None]
        a, b = (((x[:, None] - starts[..., None]) * normals).real for x in (starts, ends))
        parted = a * b < -1e-12
        cost = 1.5 * (parted & parted.transpose(0, 2, 1)).sum(axis=(1, 2))
        cost += (self.is_deflection * ((bulges != 0) + 2 * abs(bulges))).sum(axis=1)
        cost += 0.03 * ((heads - tails).real ** 2).sum(axis=1)
        gaps = abs(offsets(points[..., None], starts[:, None], ends[:, None]))
        each = numpy.arange(points.shape[1])[:, None]
        is_other = numpy.tile((each != self.tails) & (each != self.heads), 2)
        cost += 6 * ((_CLEARANCE - gaps).clip(0) * is_other).sum(axis=(1, 2))
        tips = points[:, list(self.sides)]
        cost += (
            1e-3 * (tips.imag - tips.real) @ range(len(self.sides))
        )  # first legs first, in a tie
        return cost - 0.2 * tips.real @ list(self.sides.values())

    def straightened(self, orders: Orders) -> numpy.ndarray:
        """Return the points moved sideways, so that gravitons are as upright as the orders allow."""
        (points,), (*rows, left, right) = self.points([orders]), orders
        gaps = [(u, v, _STEP) for row in rows for u, v in pairwise(row)]
        for u, v in combinations(sorted(self.bulk, key=lambda v: points[v].real), 2):
            if abs((step := points[v] - points[u]).imag) < 0.6 * _STEP:
                gaps.append((u, v, (_STEP**2 - step.imag**2) ** 0.5))
        for v in (*chain(*rows), *self.bulk):
            reach = _STEP if v in self.bulk else _LEG.real
            gaps += [(tip, v, reach) for tip in left] + [(v, tip, reach) for tip in right]
        unit = numpy.eye(len(points))
        separations, least = [unit[v] - unit[u] for u, v, _ in gaps], [x for _, _, x in gaps]
        y = points.imag
        for u, w in zip(self.tails, self.heads):  # a vertex stays on its side of a passing line
            for v in numpy.flatnonzero((y - y[u]) * (y - y[w]) < -1e-9):
                aside = unit[v] - unit[u] - (y[v] - y[u]) / (y[w] - y[u]) * (unit[w] - unit[u])
                separations.append(aside if aside @ points.real > -1e-6 else -aside)
                least.append(0.6 * _STEP)
        matrix = numpy.reshape(separations, (-1, len(points)))
        points.real = constrained_minimum(self.laplacian + 1e-4 * unit, matrix, numpy.array(least))
        for tip, (v, step) in self.outward.items():
            points[tip] = points[v] + step
        return points

    def improved(self, orders: Orders) -> tuple[float, Orders]:
        """Move blocks for as long as that helps, and return the cost and the orders."""
        lowest = numpy.inf
        while True:
            choices = [orders, *_with_a_block_moved(orders)]
            costs = self.costs(self.points(choices)).round(6)
            if costs.min() >= lowest:
                return lowest, orders
            lowest, orders = costs.min(), choices[costs.argmin()]


def _first_orders(rows: Orders, pairs: Sequence[Pair], starts: Iterable[int]) -> list[Orders]:
    """The rows in the order of a depth-first walk from each start, along the last pairs first."""
    around = defaultdict(list)
    for u, v in pairs:
        around[u].append(v)
        around[v].append(u)
    choices = []
    for start in starts:
        stack, place = [start], dict[int, int]()
        while stack:
            if (v := stack.pop()) not in place:
                place[v] = len(place)
                stack += around[v]
        if (orders := [sorted(row, key=place.__getitem__) for row in rows]) not in choices:
            choices.append(orders)
    return choices


def _with_a_block_moved(orders: Orders) -> Iterator[Orders]:
    for r, row in enumerate(orders):
        changed = {tuple(row[::-1])}
        for i, j in combinations(range(len(row) + 1), 2):
            block, rest = row[i:j], row[:i] + row[j:]
            for k in range(len(rest) + 1) if j - i <= _LONGEST_BLOCK else [i]:
                changed |= {(*rest[:k], *block[::way], *rest[k:]) for way in (1, -1)}
        yield from ([*orders[:r], list(x), *orders[r + 1 :]] for x in sorted(changed))


def _searched(strip: _Strip) -> tuple[float, Orders]:
    """Return the lowest cost that a few starts lead to, with its orders."""
    # A walk takes the gravitons of a vertex before it goes on along the worldline.
    lines = numpy.argsort(~strip.is_deflection, kind="stable")
    pairs = list(zip(strip.tails[lines].tolist(), strip.heads[lines].tolist()))
    if len(pairs) > _MOST_LINES_SEARCHED:
        return 0, _first_orders(strip.rows, pairs, [0])[0]
    choices = _first_orders(strip.rows, pairs, range(len(strip.y)))
    best = strip.costs(strip.points(choices)).round(6).argsort(kind="stable")[:_MOST_STARTS]
    return min(strip.improved(choices[k]) for k in best)


def along_worldlines(
    links: Sequence[Link],
    legs: Sequence[int],
    outgoing: Collection[int],
    heights: Heights,
    deflections: Collection[Pair],
) -> Placement:
    """
    Return the placement of a connected graph in which some vertices have these ``heights``.

    ``deflections`` are the links that run along a worldline. There is a leg on each of the vertices
    ``legs``. The end of each leg follows the vertices, and the leg itself follows the links.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.links import Link
        sage: from sage_quantum_magnusian.drawing.placement.worldlines import along_worldlines, heights_of
        sage: links = [Link(0, 1, 1), Link(1, 2, 1), Link(2, 3, 1)]
        sage: a, b, c, d = along_worldlines(links, [], [], heights_of([1, 2, 2, 1]), [(1, 2)]).points
        sage: a - b, d - c, abs(c - b)
        (1.5j, 1.5j, 1.0)
    """
    pairs = [link[:2] for link in links] + [(v, tip) for tip, v in enumerate(legs, len(heights))]
    every = range(len(legs))
    strip = _Strip(pairs, outgoing or every, heights, deflections)
    cost, orders = _searched(strip)
    # Unless a process says otherwise, the legs of one vertex may go to the left to save a crossing.
    for host in () if outgoing or len(legs) < 2 else dict.fromkeys(legs):
        other = _Strip(pairs, [i for i in every if legs[i] != host], heights, deflections)
        if (found := _searched(other))[0] < cost - 1:
            strip, (cost, orders) = other, found
    both = numpy.array([strip.straightened(orders), *strip.points([orders])])
    points = both[(strip.costs(both) - [0.5, 0]).argmin()].round(2) + 0.0
    placed, spines = points.tolist(), []
    for u, v, bulge in zip(strip.tails, strip.heads, strip.bulges(points[None])[0].tolist()):
        spine = straight(placed[u], placed[v], INSET)
        spines.append(bent(spine, bulge if placed[u].real < placed[v].real else -bulge))
    return Placement(placed, spines)

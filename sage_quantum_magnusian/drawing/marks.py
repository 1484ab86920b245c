r"""
Where arrowheads and text go, so that they touch nothing else

They have a fixed size. If one of them finds no room, the whole layout is enlarged, and all are
placed again.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import cache
from itertools import pairwise
from typing import NamedTuple

import numpy

from sage_quantum_magnusian.drawing.curves import Curve, clearances, curve_weights, points_on
from sage_quantum_magnusian.drawing.routing import Layout
from sage_quantum_magnusian.drawing.typesetting import MATH_SIZE, SCRIPT_SIZE, Text

TEXT_HEIGHT = 0.22
ARROW_REACH = 0.11  # from the centre of an arrowhead to its corners

_SPACING = 0.07  # of the points that stand for a curve
_ENOUGH_ROOM = 0.07  # more room than this is no better
_CANDIDATE_TIMES = (
    numpy.array([50, 42, 58, 34, 66, 26, 74, 18, 82, 46, 54, 38, 62, 30, 70, 22, 78, 14, 86]) / 100
)
_CANDIDATES = curve_weights(_CANDIDATE_TIMES)
_FIRST_DIFFERENCES = curve_weights(_CANDIDATE_TIMES + 5e-4) - curve_weights(_CANDIDATE_TIMES - 5e-4)
_SECOND_DIFFERENCES = (
    curve_weights(_CANDIDATE_TIMES + 1e-3)
    + curve_weights(_CANDIDATE_TIMES - 1e-3)
    - 2 * _CANDIDATES
)
_SHARP_CURVATURE = 4.5
_THIN_ARROW = (-0.14, 0.14, 0.06 + 0.045j, 0.14, 0.06 - 0.045j)
_COMPASS = numpy.exp(0.25j * numpy.pi * numpy.array([-2, 2, 4, 0, -1, -3, 1, 3]))
_GROWTH = 1.25
_MOST_TRIES = 12
_MOST_CURVES_ENLARGED = 100
# Upper bounds in the common sans-serif fonts and in TeX's roman, as shares of the height.
_WIDTHS = {
    **dict.fromkeys(" ,.:;'|ijlI", 0.4),
    **dict.fromkeys("()[]/-ftr", 0.45),
    **dict.fromkeys("+−=<>^~#&wω", 0.86),
    "ℓ": 0.5,
    **dict.fromkeys("mMW%@", 1.05),
}


class WantedMarks(NamedTuple):
    """What is to be placed. Curves and points are given by their indices in the layout."""

    radius: float  # of a vertex
    arrows: Sequence[int]
    labels: Mapping[int, Text]  # beside curves
    names: Mapping[int, Text]  # beside points
    thin_arrows: Sequence[int] = ()  # beside curves
    flow_heads: Sequence[int] = ()  # further arrowheads, which have the first choice of a place
    swings: Mapping[int, float] = {}  # how far a wavy line strays from its curve
    arrow_reach: float = ARROW_REACH  # of the ``arrows``
    least_scale: float = 1


class Marks(NamedTuple):
    """The layout as enlarged, the centre and direction of each arrowhead, and the rest."""

    layout: Layout
    arrows: dict[int, tuple[complex, complex]]
    flow_heads: dict[int, tuple[complex, complex]]
    thin_arrows: dict[int, list[complex]]
    texts: list[tuple[complex, Text]]


def half_size(text: Text) -> complex:
    """
    Return the step from the centre of a text to the corner of a box that holds it.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.marks import half_size
        sage: half_size("il").real < half_size("p1").real < half_size("WW").real
        True
    """

    def width(c: str) -> float:
        if c not in _WIDTHS and (unicodedata.east_asian_width(c) in "WF" or ord(c) > 0x2000):
            return 1.05
        return _WIDTHS.get(c, 0.82 if c.isupper() else 0.66)

    if isinstance(text, str):
        return complex(sum(map(width, text)), 1.2) * TEXT_HEIGHT / 2
    length = 0.0
    for part in text:
        if isinstance(part, str):
            length += sum(map(width, part))
        else:  # a sign has space round it
            length += sum(map(width, part.base)) + 0.35 * (part.base in "+−")
            length += SCRIPT_SIZE * sum(map(width, part.subscript + part.superscript))
    return complex(length, 1.15) * MATH_SIZE * TEXT_HEIGHT / 2


@cache
def _weights(count: int) -> numpy.ndarray:
    return curve_weights(numpy.linspace(0, 1, count))


def _box_beside(directions: numpy.ndarray, half: complex) -> numpy.ndarray:
    """Where a box goes so that all of it is ahead of 0 in each direction, with a corner or side at 0."""
    x, y = directions.real, directions.imag
    step = (3 * x).clip(-1, 1) * half.real + 1j * (3 * y).clip(-1, 1) * half.imag
    return step + directions * (abs(x) * half.real + abs(y) * half.imag - (step / directions).real)


def _distance_from_box(steps: numpy.ndarray, half: numpy.ndarray | complex) -> numpy.ndarray:
    """How far each point is at least from a box about 0; negative within it."""
    x, y = abs(steps.real) - half.real, abs(steps.imag) - half.imag
    return numpy.maximum(numpy.maximum(x, y), 0.707 * (x + y))


class _NoRoom(Exception):
    """A mark has found no place."""


class _Sheet:
    """All that is drawn so far, as discs and boxes. Unless ``is_last_try``, a mark without room raises."""

    def __init__(self, layout: Layout, wanted: WantedMarks, is_last_try: bool) -> None:
        self.curves, self.radius, self.is_last_try = layout.curves, wanted.radius, is_last_try
        self.swings = [wanted.swings.get(i, 0) for i in range(len(self.curves))]
        self.middle = sum(layout.points) / max(len(layout.points), 1)
        parts = [numpy.zeros(0)]
        for curve in self.curves:
            speed = 3 * max(abs(b - a) for a, b in pairwise(curve))
            parts.append(_weights(min(8 * int(speed / _SPACING / 8 + 1), 1600)) @ curve)
        counts = [*map(len, parts[1:]), len(layout.points)]
        self.centres = numpy.concatenate([*parts, layout.points])
        # The curve that each disc is part of, or -1.
        self.owners = numpy.repeat([*range(len(self.curves)), -1], counts)
        self.radii = numpy.repeat([*(0.03 + x for x in self.swings), self.radius + 0.01], counts)
        self.boxes = numpy.zeros((2, 0), dtype=complex)

    def _add_discs(self, centres: numpy.ndarray, radius: float) -> None:
        self.centres = numpy.concatenate([self.centres, centres])
        self.radii = numpy.concatenate([self.radii, [radius] * len(centres)])
        self.owners = numpy.concatenate([self.owners, [-1] * len(centres)])

    def _best_place(
        self, places: numpy.ndarray, rooms_at: Callable[[numpy.ndarray], numpy.ndarray]
    ) -> int:
        """The first place with enough room, or else the roomiest. Most marks take an early one."""
        rooms = rooms_at(places[:4])
        while len(rooms) < len(places) and rooms.max() < _ENOUGH_ROOM:
            rooms = numpy.concatenate([rooms, rooms_at(places[len(rooms) : len(rooms) + 16])])
        k = int(numpy.minimum(rooms, _ENOUGH_ROOM).round(3).argmax())
        if rooms[k] < 0.01 and not self.is_last_try:
            raise _NoRoom
        return k

    def _near(self, places: numpy.ndarray, half: complex) -> numpy.ndarray:
        """Which discs matter to a box at one of these places."""
        x, y, all_x, all_y = places.real, places.imag, self.centres.real, self.centres.imag
        half += (0.25 + max(self.swings, default=0)) * (1 + 1j)
        near = (all_x > x.min() - half.real) & (all_x < x.max() + half.real)
        return near & (all_y > y.min() - half.imag) & (all_y < y.max() + half.imag)

    def _margins(self, i: int, near: numpy.ndarray, margin: float) -> numpy.ndarray:
        """A mark keeps further from other curves than from its own, so that it is seen whose it is."""
        owners = self.owners[near]
        return self.radii[near] + margin * ((owners >= 0) & (owners != i))

    def _along(self, i: int) -> tuple[numpy.ndarray, numpy.ndarray]:
        """The places on a curve, the middle first, and its unit tangents there."""
        points, steps = _CANDIDATES @ self.curves[i], _FIRST_DIFFERENCES @ self.curves[i]
        return points, steps / abs(steps)

    def _sides(self, i: int) -> tuple[numpy.ndarray, numpy.ndarray, numpy.ndarray]:
        """Places on a curve, each twice, with their tangents and their normals to either side."""
        points, tangents = (values[:9].repeat(2) for values in self._along(i))
        # The outside of a bend comes first, or else the side away from the middle of the picture.
        outwards = points[0] - (self.curves[i][0] + self.curves[i][3]) / 2
        outwards += 1e-2 * (points[0] - self.middle) + 2e-3j + 1e-4
        first = 1j if (outwards / tangents[0]).imag >= 0 else -1j
        return points, tangents, tangents * ([first, -first] * 9)

    def arrow(self, i: int, reach: float) -> tuple[complex, complex]:
        def rooms_at(places: numpy.ndarray) -> numpy.ndarray:
            near = self._near(places, reach * (1 + 1j)) & (self.owners != i)
            gaps = abs(places[:, None] - self.centres[near]) - self.radii[near]
            return gaps.min(axis=1, initial=1) - reach

        points, tangents = self._along(i)
        # An arrowhead sits askew on a sharp bend, so those places come last.
        bends = (_SECOND_DIFFERENCES @ self.curves[i] / tangents).imag / abs(
            _FIRST_DIFFERENCES @ self.curves[i]
        ) ** 2
        order = numpy.argsort(abs(bends) > _SHARP_CURVATURE, kind="stable")
        k = order[self._best_place(points[order], rooms_at)]
        self._add_discs(points[k : k + 1], reach)
        return complex(points[k]), complex(tangents[k])

    def thin_arrow(self, i: int) -> list[complex]:
        def rooms_at(shafts: numpy.ndarray) -> numpy.ndarray:
            near = self._near(shafts, 0.05 + 0.05j)
            gaps = abs(shafts[..., None] - self.centres[near]).min(axis=1) - self._margins(
                i, near, 0.16
            )
            return gaps.min(axis=1, initial=1)

        points, tangents, normals = self._sides(i)
        centres = points + (0.21 + self.swings[i]) * normals
        shafts = centres[:, None] + tangents[:, None] * (-0.14, -0.07, 0, 0.07, 0.14)
        k = self._best_place(shafts, lambda some: rooms_at(some) - 0.03)
        self._add_discs(shafts[k], 0.05)
        return [complex(centres[k] + tangents[k] * point) for point in _THIN_ARROW]

    def _text(self, places: numpy.ndarray, half: complex, i: int, margin: float) -> complex:
        def rooms_at(some: numpy.ndarray) -> numpy.ndarray:
            near = self._near(some, half)
            gaps = _distance_from_box(self.centres[near] - some[:, None], half) - self._margins(
                i, near, margin
            )
            others = _distance_from_box(self.boxes[0] - some[:, None], self.boxes[1] + half) - 0.08
            rooms = numpy.minimum(gaps.min(axis=1, initial=1), others.min(axis=1, initial=1))
            return numpy.where(rooms > 0.01, _ENOUGH_ROOM, rooms)  # its box has a margin already

        k = self._best_place(places, rooms_at)
        self.boxes = numpy.column_stack([self.boxes, [places[k], half]])
        return complex(places[k])

    def label(self, i: int, text: Text, has_flow: bool) -> complex:
        points, _, normals = self._sides(i)
        half = half_size(text)
        gaps = [gap + self.swings[i] for gap in (0.06, 0.135, 0.19, 0.28)[: 3 + has_flow]]
        places = (points + _box_beside(normals, half))[:, None] + normals[:, None] * gaps
        return self._text(places.ravel(), half, i, 0.14)

    def _in_sight(self, point: complex, places: numpy.ndarray) -> numpy.ndarray:
        """Which places can be seen from a point. Behind another edge, a name is not seen to be its."""
        is_other = numpy.array([point not in curve[::3] for curve in self.curves] + [False])
        steps = (places - point)[:, None]
        others = self.centres[is_other[self.owners]] - point
        others = others[abs(others) < abs(steps).max()]
        return (abs(others - (others / steps).real.clip(0, 1) * steps) > _SPACING / 2).all(axis=1)

    def name(self, point: complex, text: Text) -> complex:
        ends = [curve[i] for curve in self.curves for i, j in ((1, 0), (2, 3)) if curve[j] == point]
        angles = numpy.sort(numpy.angle(numpy.array(ends) - point))
        between = numpy.exp(0.5j * (angles + numpy.append(angles[1:], angles[:1] + 2 * numpy.pi)))
        directions = _COMPASS
        if len(ends) == 1:  # straight ahead is the place for the name of a leg
            ahead = (point - ends[0]) / abs(point - ends[0])
            directions = _COMPASS[numpy.argsort(abs(_COMPASS - ahead).round(3), kind="stable")]
        directions = numpy.append(directions, between)
        half = half_size(text)
        # A wide name in a narrow angle has to stand further off, however large the picture is.
        gaps = self.radius + 0.04 + numpy.array([0, 0.1, 0.2, 0.35, 0.55, 0.8, 1.2, 1.8])
        places = (point + _box_beside(directions, half) + gaps[:, None] * directions).ravel()
        in_sight = self._in_sight(point, places)
        if not in_sight.any() and not self.is_last_try:
            raise _NoRoom
        return self._text(places[in_sight] if in_sight.any() else places, half, -1, 0)


def _placed(layout: Layout, wanted: WantedMarks, labels: list[int], is_last_try: bool) -> Marks:
    """Place all marks. A label without room moves to the front of ``labels``, for the next try."""
    sheet = _Sheet(layout, wanted, is_last_try)
    # Short edges have the least choice.
    lengths = [round(abs(curve[3] - curve[0]), 3) for curve in layout.curves]
    heads, arrows = (
        {i: sheet.arrow(i, reach) for i in sorted(some, key=lengths.__getitem__)}
        for some, reach in ((wanted.flow_heads, ARROW_REACH), (wanted.arrows, wanted.arrow_reach))
    )
    thin_arrows = {i: sheet.thin_arrow(i) for i in wanted.thin_arrows}
    texts = [(sheet.name(layout.points[v], text), text) for v, text in wanted.names.items()]
    places = {}
    for k, i in enumerate(labels):
        try:
            places[i] = sheet.label(i, wanted.labels[i], i in thin_arrows)
        except _NoRoom:
            labels.insert(0, labels.pop(k))
            raise
    texts += [(places[i], text) for i, text in wanted.labels.items()]
    return Marks(layout, arrows, heads, thin_arrows, texts)


def _enlarged(layout: Layout, factor: float) -> Layout:
    curves: list[Curve] = [
        (a * factor, b * factor, c * factor, d * factor) for a, b, c, d in layout.curves
    ]
    return Layout([point * factor for point in layout.points], curves)


def _clearance(layout: Layout) -> float:
    """The least distance from a curve to a point that is not one of its ends."""
    points, curves = numpy.array(layout.points), numpy.array(layout.curves).reshape(-1, 4)
    is_end = (curves[:, :1] == points) | (curves[:, 3:] == points)
    return float(clearances(points_on(layout.curves), points)[~is_end].min(initial=1))


def place_marks(layout: Layout, wanted: WantedMarks) -> Marks:
    """
    Return the places of the marks, on the smallest enlargement that has room for them.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.marks import WantedMarks, place_marks
        sage: from sage_quantum_magnusian.drawing.routing import layout_of
        sage: place_marks(layout_of(edge_data(2, [(0, 1)])), WantedMarks(float(0.1), [0], {}, {})).arrows
        {0: ((0.55+0j), (1+0j))}
    """
    widest = max((2 * half_size(text).real for text in wanted.labels.values()), default=0)
    factor = max(wanted.least_scale, 0.4 + 0.6 * widest)
    labels = sorted(wanted.labels, key=lambda i: -half_size(wanted.labels[i]).real)
    tries = _MOST_TRIES if len(layout.curves) <= _MOST_CURVES_ENLARGED else 0
    if tries:
        factor = max(factor, (wanted.radius + 0.09) / max(_clearance(layout), 0.03))
    for k in range(tries):
        with suppress(_NoRoom):
            return _placed(_enlarged(layout, factor * _GROWTH**k), wanted, labels, False)
    # A crowd has no room at any size that can be shown.
    return _placed(_enlarged(layout, factor * (3 if tries else 1)), wanted, labels, True)

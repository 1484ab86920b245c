r"""
The layout of a graph: a point for each vertex, and one curve for each edge
"""

from __future__ import annotations

from cmath import exp, phase, pi
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from math import tan
from typing import NamedTuple

import numpy

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.structure import components, sorted_topologically
from sage_quantum_magnusian.drawing.curves import (
    Curve,
    bent,
    clearances,
    crossings,
    point_on,
    points_on,
    straight,
)
from sage_quantum_magnusian.drawing.placement.layers import in_layers
from sage_quantum_magnusian.drawing.placement.links import Link, half_width, links_of
from sage_quantum_magnusian.drawing.placement.process import as_process
from sage_quantum_magnusian.drawing.placement.springs import by_springs
from sage_quantum_magnusian.drawing.placement.worldlines import Heights, along_worldlines

_CLEARANCE = 0.27  # from the centre of a vertex
_COMPONENT_GAP = 0.9
_OVERHANG = 0.45  # of a worldline, past the outermost vertex
_MOST_CURVES_COMPARED = 60
_BENDS = sorted((sign * 0.07 * k**1.3 for k in range(17) for sign in (1, -1)), key=abs)[1:]


class Layout(NamedTuple):
    """The ends of the legs follow the vertices, and the legs the edges. A curve starts at its tail."""

    points: list[complex]
    curves: list[Curve]


class _Frame(NamedTuple):
    """What ties a Feynman diagram to the page; see :func:`layout_of`."""

    legs: tuple[int, ...]
    outgoing: tuple[int, ...]
    heights: Heights
    deflections: tuple[tuple[int, int], ...]


def _bent_round_obstacles(
    points: numpy.ndarray, links: Sequence[Link], spines: list[Curve], untangled: int
) -> list[Curve]:
    """Bend each link that comes near a vertex, and those of the first ``untangled`` that cross."""
    spines, rows = list(spines), points_on(spines)
    weights = numpy.array([link.weight for link in links])
    is_small = len(links) <= _MOST_CURVES_COMPARED
    if is_small:
        gaps = clearances(rows, points)
        for i, (u, v, _) in enumerate(links):
            gaps[i, u] = gaps[i, v] = numpy.inf
        suspect = gaps.min(axis=1, initial=1) < _CLEARANCE
        if untangled:
            suspect[:untangled] |= crossings(rows[:untangled], rows[:untangled]).any(axis=1)
            # A leg reaches far out, so that no line is bent round its end.
            rows[untangled:, -1] += 100 * (rows[untangled:, -1] - rows[untangled:, 0])
    suspects = numpy.flatnonzero(suspect).tolist() if is_small else range(len(links))
    for i in sorted(suspects, key=lambda i: -round(abs(spines[i][3] - spines[i][0]), 6)):
        u, v, weight = links[i]
        others = numpy.delete(points, [u, v])
        if not is_small and clearances(rows[i : i + 1], others).min(initial=1) >= _CLEARANCE:
            continue
        scale = max(1, abs(spines[i][3] - spines[i][0]) / 6)  # a long link needs a wide arc
        choices = [bent(spines[i], scale * bend) for bend in _BENDS]
        paths = points_on(choices)
        room = clearances(paths, others).min(axis=1, initial=9) - half_width(weight)
        # A picture can be enlarged, so a little less room is better than a crossing.
        cost = 0.5 * numpy.abs(_BENDS) + 5 * (_CLEARANCE + 0.03 - room).clip(0)
        cost += 100 * ((0.6 if is_small else 1) * _CLEARANCE - room).clip(0)
        if is_small:
            cost += crossings(paths, numpy.delete(rows, i, axis=0)) @ numpy.delete(weights, i)
        k = cost.round(6).argmin()
        spines[i], rows[i] = choices[k], paths[k]
    return spines


def _fans(
    points: numpy.ndarray, links: Sequence[Link], spines: Sequence[Curve], spread: float
) -> list[list[Curve]]:
    """Parallel edges fan out from their link, less widely where they would meet something."""
    fanned = [i for i, link in enumerate(links) if link.weight > 1]
    wanted = [half_width(link.weight) for link in links]
    # How far the outermost edges lie to the left, and to the right.
    widths = numpy.array([[min(spread * w, max(0.36, w)) for w in wanted]] * 2)
    if fanned and 1 < len(links) <= _MOST_CURVES_COMPARED:
        rows = points_on(spines)
        shifts = points_on([bent(spine, 1) for spine in spines]) - rows
        unavoidable = crossings(rows[fanned], rows)
        unavoidable[range(len(fanned)), fanned] = 99
        ends = numpy.array([[9 * (v in links[i][:2]) for v in range(len(points))] for i in fanned])
        for _ in range(8):
            # With a margin, so that edges do not quite touch either.
            rims = rows + shifts * (widths * [[1.2], [-1.2]])[..., None]
            mine = rims[:, fanned].reshape(2 * len(fanned), -1)
            met = (
                crossings(mine, numpy.concatenate(rims)).reshape(2, len(fanned), 2, -1).max(axis=2)
            )
            gaps = clearances(mine, points).reshape(2, len(fanned), -1) + ends
            crowded = (met > unavoidable).any(axis=2) | (gaps.min(axis=2) < 0.8 * _CLEARANCE)
            if not crowded.any():
                break
            widths[:, fanned] *= numpy.where(crowded, 0.75, 1)
    return [
        [bent(spine, (left + right) * k / (w - 1) - right) for k in range(w)] if w > 1 else [spine]
        for (_, _, w), spine, left, right in zip(links, spines, *widths.tolist())
    ]


def _tadpoles(centre: complex, count: int, drawn: Sequence[Curve]) -> list[Curve]:
    """Petals in the widest angles between the edges at a vertex, small enough to meet nothing."""
    ends = [
        (curve, t) for curve in drawn for t, end in ((0.1, 0), (0.9, 3)) if curve[end] == centre
    ]
    taken = sorted(phase(point_on(curve, t) - centre) for curve, t in ends) or [-pi / 2]
    gaps = [(a, b - a) for a, b in zip(taken, [*taken[1:], taken[0] + 2 * pi])]
    shares = [0] * len(gaps)
    for _ in range(count):
        merits = [
            round(width / (k + 1) + 0.05 * exp(1j * (start + width / 2)).imag, 6)
            for (start, width), k in zip(gaps, shares)
        ]
        shares[merits.index(max(merits))] += 1
    rows = points_on(drawn)
    rows = rows[abs(rows - centre).min(axis=1, initial=9) < 3]
    far = points_on([c for c in drawn if centre not in (c[0], c[3])])
    petals = []
    for (start, width), k in zip(gaps, shares):
        for j in range(k):
            direction = exp(1j * (start + width * (j + 0.5) / k))
            opening = tan(min(0.8, 0.36 * width / k))
            size = max(0.85, min(0.55 / opening, 2.5))
            for _ in range(8):
                sides = [centre + size * direction * complex(1, s * opening) for s in (1, -1)]
                petal = (centre, sides[0], sides[1], centre)
                path = points_on([petal])
                room = clearances(far, path[0]).min(initial=9)
                if room > 0.22 * size and not (len(rows) and crossings(path, rows).any()):
                    break
                size *= 0.8
            petals.append(petal)
    return petals


@lru_cache(maxsize=512)
def _connected_layout(
    order: int,
    links: tuple[Link, ...],
    arrows: tuple[tuple[int, int], ...],
    frame: _Frame,
    spread: float,
) -> tuple[list[complex], list[list[Curve]]]:
    """The points, and the curves of each link and then of each leg. Many terms of a table share them."""
    heads_first = sorted_topologically(order, [(v, u) for u, v in arrows]) if arrows else None
    legs, placement, untangled = frame.legs, None, 0
    if heads_first:
        placement = in_layers(heads_first, links, arrows)
    elif any(y is not None for y in frame.heights):
        placement = along_worldlines(links, *frame)
    elif 0 < len(frame.outgoing) < len(legs):
        placement = as_process(order, links, legs, frame.outgoing)
    if placement is None:
        placement, untangled = by_springs(order, links, legs), len(links)
    points, spines = placement
    every = [*links, *(Link(v, order + i, 1) for i, v in enumerate(legs))]
    array = numpy.array(points)
    spines = _bent_round_obstacles(array, every, spines, untangled)
    return points, _fans(array, every, spines, spread)


def _component(data: EdgeData, frame: _Frame, spread: float) -> Layout:
    links = links_of(data.edges)
    arrows = sorted({(e.tail, e.head) for e in data.edges if e.directed and e.tail != e.head})
    points, fans = _connected_layout(data.order, links, tuple(arrows), frame, spread)
    drawn = [curve for fan in fans for curve in fan]
    waiting = {link[:2]: iter(fan) for link, fan in zip(links, fans)}
    tadpoles = [e.tail for e in data.edges if e.tail == e.head]
    for v in sorted(set(tadpoles)):
        petals = _tadpoles(points[v], tadpoles.count(v), drawn)
        drawn += petals
        waiting[v, v] = iter(petals)
    curves = []
    for tail, head, *_ in data.edges:
        a, b, c, d = next(waiting[min(tail, head), max(tail, head)])
        curves.append((a, b, c, d) if tail <= head else (d, c, b, a))
    return Layout(points, curves + [fan[0] for fan in fans[len(links) :]])


def layout_of(
    data: EdgeData,
    legs: Sequence[int] = (),
    spread: float = 1,
    outgoing: Sequence[int] = (),
    heights: Heights = (),
    deflections: Sequence[tuple[int, int]] = (),
) -> Layout:
    """
    Return the layout of a graph. Its components stand side by side.

    A component whose directed edges have no cycle, tadpoles aside, stands in layers. Only a graph
    without directed edges can have ``legs``, which are given by their vertices. ``spread`` widens
    the fans of a few parallel edges. If some legs are ``outgoing``, given by their places, they stand
    on the right and the others on the left. Vertices with ``heights`` lie on worldlines, along which
    the pairs ``deflections`` run.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.routing import layout_of, point_on
        sage: points, curves = layout_of(edge_data(2, [(0, 1), (0, 1)]))
        sage: points, [round(point_on(curve, float(0.5)).imag, 2) for curve in curves]
        ([0j, (1.1+0j)], [-0.15, 0.15])
    """
    points = [0j] * (data.order + len(legs))
    curves: dict[int, Curve] = {}  # by the number of the edge, or for leg i by -1 - i
    left = 0.0
    # The components on worldlines come first, so that these lines end before the others begin.
    on_lines = {v for v, y in enumerate(heights) if y is not None}
    for vertices, part in sorted(components(data), key=lambda x: on_lines.isdisjoint(x[0])):
        number = {v: k for k, v in enumerate(vertices)}
        mine = [i for i, v in enumerate(legs) if v in number]
        frame = _Frame(
            tuple(number[legs[i]] for i in mine),
            tuple(k for k, i in enumerate(mine) if i in outgoing),
            tuple(heights[v] for v in vertices) if heights else (),
            tuple((number[u], number[v]) for u, v in deflections if u in number),
        )
        found = _component(part, frame, spread)
        xs = [p.real for p in found.points] + points_on(found.curves).real.ravel().tolist()
        shift = left - min(xs)
        left = max(xs) + shift + _COMPONENT_GAP * (2 if legs else 1)
        for v, point in zip([*vertices, *(data.order + i for i in mine)], found.points):
            points[v] = point + shift
        keys = [edge.number for edge in part.edges] + [-1 - i for i in mine]
        for key, (a, b, c, d) in zip(keys, found.curves):
            curves[key] = (a + shift, b + shift, c + shift, d + shift)
    keys = [edge.number for edge in data.edges] + [-1 - i for i in range(len(legs))]
    return Layout(points, [curves[key] for key in keys])


def with_worldlines(
    layout: Layout, bodies: Sequence[int], deflections: Sequence[tuple[int, int]]
) -> tuple[Layout, dict[int, int]]:
    """
    Return the layout with the stretches of each worldline that no deflection covers, as further curves.

    The ends of the worldlines are further points. The second result has the left one of each body.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.routing import Layout, with_worldlines
        sage: layout, starts = with_worldlines(Layout([complex(0), complex(1)], []), [1, 1], [(0, 1)])
        sage: len(layout.curves), starts
        (2, {1: 2})
    """
    points, curves, starts = list(layout.points), list(layout.curves), {}
    xs = {v: points[v].real for v, body in enumerate(bodies) if body}
    for body in sorted(set(bodies) - {0}):
        row = sorted((v for v, b in enumerate(bodies) if b == body), key=xs.__getitem__)
        start = starts[body] = len(points)
        points += [
            complex(x, points[row[0]].imag)
            for x in (min(xs.values()) - _OVERHANG, max(xs.values()) + _OVERHANG)
        ]
        for u, v in pairwise([start, *row, start + 1]):
            if (min(u, v), max(u, v)) not in deflections:
                curves.append(straight(points[u], points[v]))
    return Layout(points, curves), starts

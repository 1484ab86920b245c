r"""
Graphs without a direction of time: quivers with a cycle, and Feynman diagrams with their legs

A plane drawing relaxes until distances on the page resemble those in the graph. No vertex moves far
enough in one step to reach a line, so no crossing arises. A graph that is far from planar, or very
large, stands on a circle.
"""

from __future__ import annotations

from cmath import exp, phase, pi
from collections.abc import Mapping, Sequence

import numpy

from sage_quantum_magnusian.drawing.curves import crossings, offsets, straight
from sage_quantum_magnusian.drawing.placement.links import Link, Placement, half_width
from sage_quantum_magnusian.drawing.placement.planar import Pair, plane_drawing

_LINE_LENGTH = 1.1
_LEG_LENGTH = 0.7
_REPULSION_RANGE = 0.7  # a line pushes away the vertices that are nearer than this
_REPULSION = 1.5
_PIN_STIFFNESS = 100
_NEWTON_STEPS = 36
_OVERRELAXATION = 1.5  # the length of a step, against that of Newton's
_MOST_VERTICES = 400  # the matrices are dense
INSET = 0.14  # of the control points, which makes a bubble round


def is_sparse(order: int, links: Sequence[Link]) -> bool:
    """
    Return whether a graph is small enough, and near enough to planar, to start from a plane drawing.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.links import Link
        sage: from sage_quantum_magnusian.drawing.placement.springs import is_sparse
        sage: [is_sparse(n, [Link(u, v, 1) for v in range(n) for u in range(v)]) for n in (5, 9)]
        [True, False]
    """
    return not len(links) > 4 * order - 6 > 0 and order <= _MOST_VERTICES


def ideal_lengths(order: int, links: Sequence[Link]) -> list[float]:
    """
    Return how long each link would like to be. A link past the ``order`` vertices is a leg.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.links import Link
        sage: from sage_quantum_magnusian.drawing.placement.springs import ideal_lengths
        sage: list(map(float, ideal_lengths(2, [Link(0, 1, 1), Link(1, 2, 1)])))
        [1.1, 0.7]
    """
    return [_LEG_LENGTH if v >= order else _LINE_LENGTH + half_width(w) / 2 for _, v, w in links]


def enlargement(points: numpy.ndarray, order: int, lines: Sequence[Pair]) -> float | None:
    """
    Return the factor that keeps the vertices apart, and all points clear of the lines.

    The first ``order`` points are the vertices. If two of them have run together, return ``None``.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.drawing.placement.springs import enlargement
        sage: float(enlargement(numpy.array([0, 0.425, complex(0, 2)], complex), int(3), [(0, 1)]))
        2.0
        sage: enlargement(numpy.zeros(2, complex), int(2), [(0, 1)]) is None
        True
    """
    nearest = (abs(points[:order, None] - points[:order]) + numpy.eye(order)).min()
    if not nearest > 0.1:
        return None
    gaps = abs(offsets(points[:, None], *points[numpy.array(lines).T]))
    return max(1, 0.85 / nearest, 0.3 / gaps[gaps > 1e-6].min())


def distances(order: int, pairs: Sequence[Pair], lengths: Sequence[float]) -> numpy.ndarray:
    """
    Return the length of the shortest path between any two vertices.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.springs import distances
        sage: distances(3, [(0, 1), (1, 2)], [1, 2])[0].tolist()
        [0.0, 1.0, 3.0]
    """
    table = numpy.full((order, order), numpy.inf)
    for (u, v), length in zip(pairs, lengths):
        table[u, v] = table[v, u] = length
    numpy.fill_diagonal(table, 0)
    for k in range(order):
        numpy.minimum(table, table[:, k, None] + table[k], out=table)
    return table


def relaxed(
    points: numpy.ndarray,
    pairs: Sequence[Pair],
    lengths: Sequence[float],
    kept: Sequence[Pair],
    pins: Mapping[int, complex],
) -> numpy.ndarray:
    """
    Return the points after Newton's method on the stress, with lines that push vertices away.

    No vertex passes a ``kept`` line, and the ``pins`` draw some vertices to given points.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.drawing.placement.springs import relaxed
        sage: points = relaxed(numpy.array([0, 1, I], complex), [(0, 1), (0, 2), (1, 2)], [2] * 3, [], {})
        sage: abs(points - numpy.roll(points, 1)).round(1).tolist()
        [2.0, 2.0, 2.0]
    """
    n, unit = len(points), numpy.eye(len(points))
    ideal = distances(n, pairs, lengths) + unit
    weights = ideal**-2.5 * (1 - unit)
    pulls = weights * ideal
    laplacian = numpy.diag(weights.sum(axis=1)) - weights + (not pins) / n
    held, targets = numpy.zeros(n), numpy.zeros(n, complex)
    held[list(pins)], targets[list(pins)] = _PIN_STIFFNESS, list(pins.values())
    laplacian += numpy.diag(held)
    starts, ends = numpy.array(pairs).T
    ignored = 1e9 * (unit[starts] + unit[ends]).T
    barriers = set(kept)
    is_barrier = numpy.array([pair in barriers for pair in pairs])
    softness = numpy.where(is_barrier, 1e-12, 0.5)

    apart = abs(points[:, None] - points)
    points = (points - points.mean()) * 1.3 * (pulls * apart).sum() / (weights * apart**2).sum()
    for _ in range(_NEWTON_STEPS + min(max(0, n - 12), 120)):
        along, offset = points[ends] - points[starts], points[:, None] - points[starts]
        shares = (offset / along).real.clip(0, 1)
        away = offset - shares * along
        gaps = abs(away) + ignored + 1e-15
        v, line = numpy.nonzero(gaps < _REPULSION_RANGE)
        # Each row takes the points to the step from a line to a vertex near it.
        share, gap = shares[v, line, None], gaps[v, line]
        rows = unit[v] - (1 - share) * unit[starts[line]] - share * unit[ends[line]]
        stiffness = _REPULSION / (gap + softness[line])
        between = points[:, None] - points
        force = (between * (pulls / (abs(between) + 1e-15))).sum(axis=1) - laplacian @ points
        force += held * targets + (stiffness * (_REPULSION_RANGE / gap - 1) * away[v, line]) @ rows
        stiffness *= _REPULSION_RANGE / (gap + softness[line])
        moves = numpy.linalg.solve(laplacian + (rows.T * stiffness) @ rows, force)
        # The share of each gap that the moves would close.
        closing = [((moves[side] - moves[:, None]) * away.conj()).real for side in (starts, ends)]
        fastest = (numpy.maximum(*closing) * is_barrier / gaps**2).max()
        points = points + moves * min(_OVERRELAXATION, 0.7 / max(fastest, 1e-9))
        if abs(moves).max() < 1e-3 * gaps.min(initial=1):
            break
    return points


def _end_of_inner_leg(
    start: complex, points: numpy.ndarray, lines: numpy.ndarray, weights: list[int]
) -> complex:
    """The end of a leg from an inner vertex, which crosses as few edges as it can."""
    directions = numpy.exp(2j * pi * numpy.arange(72) / 72)
    seen = (points - start) / directions[:, None]
    reach, aside = seen.real, abs(seen.imag)
    # It ends past the last line that it meets.
    local = (lines - start) / directions[:, None, None]
    share = local[..., 0].imag / (local[..., 0].imag - local[..., 1].imag + 1e-12)
    met = local[..., 0].real + share * (local[..., 1].real - local[..., 0].real)
    lengths = numpy.where((share >= 0) & (share <= 1), met, 0).max(axis=1).clip(0) + _LEG_LENGTH
    tips = start + lengths * directions
    rays = numpy.column_stack([start + 0.02 * directions, tips])
    cost = crossings(rays, lines) @ weights + 0.1 * lengths
    passed = numpy.where((reach > 0.01) & (reach < lengths[:, None] + 0.4), aside, 1).min(axis=1)
    room = numpy.minimum(passed, abs(offsets(tips[:, None], *lines.T)).min(axis=1))
    cost += 0.3 / (room.clip(0, 0.6) + 0.01) + 20 * (room < 0.22)
    return complex(tips[cost.round(6).argmin()])


def _from_a_plane_drawing(
    order: int, links: Sequence[Link], legs: Sequence[Link]
) -> numpy.ndarray | None:
    """The vertices and then the ends of the legs, unless the graph is too dense to look good."""
    if not is_sparse(order, links):
        return None
    size = order + len(legs)
    drawing = plane_drawing(size, [link[:2] for link in (*links, *legs)], range(order, size))
    inner = [leg for leg in legs if leg.v not in drawing.outside]
    drawn = [link for link in (*links, *legs) if link not in inner]
    present = sorted({v for link in drawn for v in link[:2]})
    number = {v: k for k, v in enumerate(present)}
    kept = [(number[u], number[v]) for u, v in drawing.pairs if v in number]
    loose = relaxed(
        drawing.points[present],
        [(number[u], number[v]) for u, v, _ in drawn],
        ideal_lengths(order, drawn),
        kept,
        {},
    )
    if (factor := enlargement(loose, order, kept)) is None:
        return None
    points = numpy.zeros(size, dtype=complex)
    points[present] = loose * factor
    for leg in inner:
        lines = points[numpy.array(drawn)[:, :2]]
        points[leg.v] = _end_of_inner_leg(
            points[leg.u], points[present], lines, [x.weight for x in drawn]
        )
        drawn.append(leg)
        present.append(leg.v)
    return points


def _on_a_circle(order: int, legs: Sequence[int]) -> numpy.ndarray:
    radius = (
        _LINE_LENGTH * order * max(1, order / 12) / (2 * pi)
    )  # a chord has to clear the vertex between
    rim = numpy.exp(2j * pi * numpy.arange(order) / order)
    turns = [2 * (legs[:i].count(v) + 0.5) / legs.count(v) - 1 for i, v in enumerate(legs)]
    tips = [rim[v] * (radius + _LEG_LENGTH * exp(1j * turn)) for v, turn in zip(legs, turns)]
    return numpy.append(radius * rim, tips)


def _turned_upright(points: numpy.ndarray, links: Sequence[Link], legs: int) -> numpy.ndarray:
    """Turn the drawing: lines along the axes, wide rather than tall, and the first legs on the left."""
    points = points - points.mean()
    tips = points[len(points) - legs :]
    sides = numpy.sign(numpy.arange(legs) - (legs - 1) / 2)
    lines = numpy.array([points[v] - points[u] for u, v, _ in links[: len(links) - legs]])
    axes = [*lines[:30], (points**2).sum() ** 0.5, sides @ tips]
    turns = numpy.array([1j**k * exp(-1j * phase(axis)) for axis in axes for k in range(4)])
    turned = turns[:, None] * points
    size = abs(points).max()
    score = 0.3 * (numpy.ptp(turned.real, axis=1) - numpy.ptp(turned.imag, axis=1)) / size
    score += (turns * (sides @ tips)).real / (size * max(legs, 1))
    if len(lines):
        score += 0.5 * (((turns[:, None] * lines / abs(lines)) ** 4).real.clip(0) ** 16).mean(
            axis=1
        )
    best = turned[score.round(2).argmax()]
    return best.conj() if best[-legs].imag < -0.01 else best


def by_springs(order: int, links: Sequence[Link], legs: Sequence[int] = ()) -> Placement:
    """
    Return the placement of a connected graph, with a leg on each of the vertices ``legs``.

    The end of each leg follows the vertices, and the leg itself follows the links.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.links import Link
        sage: from sage_quantum_magnusian.drawing.placement.springs import by_springs
        sage: points = by_springs(2, [Link(0, 1, 2)], [0, 1]).points
        sage: sorted(range(4), key=lambda v: points[v].real)
        [2, 0, 1, 3]
    """
    size = order + len(legs)
    every = [*links, *(Link(v, order + i, 1) for i, v in enumerate(legs))]
    if size < 3:
        row = [
            0j,
            complex(
                _LEG_LENGTH if legs else _LINE_LENGTH + half_width(len(links) and links[0].weight)
            ),
        ]
        return Placement(row[:size], [straight(row[0], row[1], INSET) for _ in every])

    points = _from_a_plane_drawing(order, links, every[len(links) :])
    if points is None:
        points = _on_a_circle(order, legs)
    for v in dict.fromkeys(
        legs
    ):  # legs on one vertex can change places, and so stand in their order
        tips = [order + i for i, u in enumerate(legs) if u == v]
        inwards = next((points[a + b - v] for a, b, _ in links if v in (a, b)), points[tips[0]])
        points[tips] = sorted(
            points[tips], key=lambda p: phase((p - points[v]) / (points[v] - inwards))
        )
    placed = (_turned_upright(points, every, len(legs)).round(2) + 0.0).tolist()
    return Placement(placed, [straight(placed[u], placed[v], INSET) for u, v, _ in every])

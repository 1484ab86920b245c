r"""
Acyclic quivers in layers, with time running from left to right

The shortest layering comes first. If it has crossings, the vertices are spread out in the best order
of time, one in a layer, and then pushed together as far as that adds no crossing.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from sage_quantum_magnusian.drawing.curves import straight
from sage_quantum_magnusian.drawing.placement.heights import LAYER_WIDTH, ROW_HEIGHT, placement_of
from sage_quantum_magnusian.drawing.placement.links import Link, Placement
from sage_quantum_magnusian.drawing.placement.orders import Columns, Layering
from sage_quantum_magnusian.drawing.placement.sweep import best_sequence

Arrows = Sequence[tuple[int, int]]

# These bound the time of a small graph.
_ORDER_STEPS = 700
_SWEEP_STEPS = 2500
_MOST_SQUEEZES = 12
# Larger graphs get less care.
_MOST_VERTICES_SWEPT = 16
_MOST_LINKS_SHAPED = 120


def _without_empty_layers(layer: Sequence[int]) -> list[int]:
    number = {x: k for k, x in enumerate(sorted(set(layer)))}
    return [number[x] for x in layer]


def _shortest_layering(heads_first: Sequence[int], arrows: Arrows) -> list[int]:
    """Each vertex goes just before its earliest head, and then each sink just after its last tail."""
    place = {v: i for i, v in enumerate(heads_first)}
    layer = [0] * len(place)
    for tail, head in sorted(arrows, key=lambda arrow: place[arrow[0]]):
        layer[tail] = min(layer[tail], layer[head] - 1)
    latest_tail: dict[int, int] = {}
    for tail, head in arrows:
        latest_tail[head] = max(layer[tail], latest_tail.get(head, -len(layer)))
    for v in latest_tail.keys() - {tail for tail, _ in arrows}:
        layer[v] = latest_tail[v] + 1
    return _without_empty_layers(layer)


def _total_length(layer: Sequence[int], links: Sequence[Link]) -> int:
    return 3 * max(layer) + sum([abs(layer[u] - layer[v]) or 1 for u, v, _ in links])


def _nearby_layerings(layer: Sequence[int]) -> Iterator[list[int]]:
    """The layerings with two layers merged, or with one vertex moved."""
    for x in range(max(layer)):
        yield [y - (y > x) for y in layer]
    for v, x in enumerate(layer):
        for step in (1, -1, 2, -2):
            yield _without_empty_layers([*layer[:v], x + step, *layer[v + 1 :]])


def _squeezed(
    layering: Layering, cost: int, columns: Columns, arrows: Arrows
) -> tuple[Layering, Columns]:
    links = layering.links
    tried: list[list[int]] = []
    waiting: list[list[int]] | None = None
    while len(tried) < _MOST_SQUEEZES:
        if waiting is None:
            length = _total_length(layering.layer, links)
            waiting = [
                x for x in _nearby_layerings(layering.layer) if all(x[u] < x[v] for u, v in arrows)
            ]
            waiting = [x for x in waiting if _total_length(x, links) < length]
            waiting.sort(key=lambda x: _total_length(x, links))
        layer = next((x for x in waiting if x not in tried), None)
        if layer is None:
            break
        tried.append(layer)
        shorter = Layering(layer, links)
        if found := shorter.best(_ORDER_STEPS // 4, cost + 1):
            layering, (cost, columns), waiting = shorter, found, None
    return layering, columns


def _with_leaves_outside(layering: Layering, columns: Columns) -> Columns:
    """Take each vertex with a single link out from between other links, where that costs nothing."""
    n, ends = len(layering.layer), [v for link in layering.links for v in link[:2]]
    for v, x in enumerate(layering.layer):
        if ends.count(v) == 1 and max(columns[x]) >= n and v in columns[x][1:-1]:
            rest = [a for a in columns[x] if a != v]
            moved = [
                [*columns[:x], column, *columns[x + 1 :]] for column in ([v, *rest], [*rest, v])
            ]
            columns = min([*moved, columns], key=layering.crossings)
    return columns


def _in_rows(layering: Layering) -> Placement:
    points = [0j] * len(layering.layer)
    for x, column in enumerate(layering.sorted_by_neighbours()):
        vertices = [a for a in column if a < len(points)]
        for row, v in enumerate(vertices):
            points[v] = complex(x * LAYER_WIDTH, ((len(vertices) - 1) / 2 - row) * ROW_HEIGHT)
    return Placement(points, [straight(points[u], points[v]) for u, v, _ in layering.links])


def in_layers(heads_first: Sequence[int], links: Sequence[Link], arrows: Arrows) -> Placement:
    """
    Return the placement of a connected graph in which the tail of each arrow is left of its head.

    ``heads_first`` lists the vertices, with each head before its tail.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.layers import in_layers
        sage: from sage_quantum_magnusian.drawing.placement.links import Link
        sage: in_layers([0, 1], [Link(0, 1, 1)], [(1, 0)]).points
        [(1.1+0j), 0j]
    """
    n = len(heads_first)
    layering = Layering(_shortest_layering(heads_first, arrows), links)
    found = layering.best(_ORDER_STEPS) if len(links) <= _MOST_LINKS_SHAPED else None
    if found is None:
        return _in_rows(layering)
    cost, columns = found
    if cost and len(columns) < n <= _MOST_VERTICES_SWEPT:
        # The states grow fast with the size, and so does the time that a reader will wait.
        sequence = best_sequence(n, links, arrows, cost, _SWEEP_STEPS * max(1, n - 7))
        if sequence:
            spread = Layering([sequence.index(v) for v in range(n)], links)
            if better := spread.best(_ORDER_STEPS * max(1, n - 7), cost):
                layering, columns = _squeezed(spread, *better, arrows)
    return placement_of(layering, _with_leaves_outside(layering, columns))

r"""
Where the vertices of a picture go

Points are complex numbers, and neighbouring vertices are about 1 apart. An acyclic quiver stands in
layers, with time running from left to right. Any other graph stands on a circle.
"""

from __future__ import annotations

from cmath import exp, pi
from math import sin
from statistics import fmean

from sage_quantum_magnusian.core.edge_data import EdgeData
from sage_quantum_magnusian.core.minors import directed_core, pruned
from sage_quantum_magnusian.core.structure import components, heads_first

_LAYER_WIDTH = 1.1
_ROW_HEIGHT = 0.9
_COMPONENT_GAP = 0.9
_SWEEPS = 4


def _neighbours(data: EdgeData) -> list[list[int]]:
    around: list[list[int]] = [[] for _ in range(data.order)]
    for edge in data.edges:
        around[edge.tail].append(edge.head)
        around[edge.head].append(edge.tail)
    return around


def _depth_first(around: list[list[int]]) -> list[int]:
    seen: dict[int, None] = {}
    stack = [0]
    while stack:
        v = stack.pop()
        if v not in seen:
            seen[v] = None
            stack += reversed(around[v])
    return list(seen)


def _layers(core: EdgeData, order: list[int]) -> list[int]:
    """Each vertex goes just before its earliest head, and then each sink just after its last tail."""
    place = {v: i for i, v in enumerate(order)}
    layer = [0] * core.order
    for edge in sorted(core.edges, key=lambda e: place[e.tail]):
        layer[edge.tail] = min(layer[edge.tail], layer[edge.head] - 1)
    latest_tail: dict[int, int] = {}
    for edge in core.edges:
        latest_tail[edge.head] = max(layer[edge.tail], latest_tail.get(edge.head, -core.order))
    for v in latest_tail.keys() - {edge.tail for edge in core.edges}:
        layer[v] = latest_tail[v] + 1
    return layer


def _in_layers(data: EdgeData, layer: list[int]) -> list[complex]:
    around = _neighbours(data)
    columns: dict[int, list[int]] = {}
    for v in _depth_first(around):
        columns.setdefault(layer[v], []).append(v)
    height = [0.0] * data.order
    for sweep in range(_SWEEPS + 1):
        for _, column in sorted(columns.items(), reverse=bool(sweep % 2)):
            if sweep:  # follow the neighbours in other layers, which undoes most crossings
                column.sort(
                    key=lambda v: (
                        -fmean(
                            [height[u] for u in around[v] if layer[u] != layer[v]] or [height[v]]
                        )
                    )
                )
            for row, v in enumerate(column):
                height[v] = (len(column) - 1) / 2 - row
    return [complex(x * _LAYER_WIDTH, y * _ROW_HEIGHT) for x, y in zip(layer, height)]


def _on_a_circle(data: EdgeData) -> list[complex]:
    n = data.order
    radius = _LAYER_WIDTH / (2 * sin(pi / n)) if n > 1 else 0
    place = {v: i for i, v in enumerate(_depth_first(_neighbours(data)))}
    return [radius * exp(1j * (2 * pi * (place[v] - 0.5) / n - pi / 2)) for v in range(n)]


def vertex_positions(data: EdgeData) -> list[complex]:
    """
    Return a point for each vertex. The components stand side by side.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.placement import vertex_positions
        sage: vertex_positions(edge_data(2, [(1, 0)]))
        [(1.1+0j), 0j]
    """
    positions = [0j] * data.order
    left = 0.0
    for vertices, part in components(pruned(data)):
        core = directed_core(part)
        order = heads_first(core) if core.edges else None
        points = _in_layers(part, _layers(core, order)) if order else _on_a_circle(part)
        shift = left - min(point.real for point in points)
        for v, point in zip(vertices, points):
            positions[v] = point + shift
        left = max(point.real for point in points) + shift + _COMPONENT_GAP
    return positions

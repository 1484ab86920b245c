r"""
A quiver as curves, arrowheads, discs and text, ready for any output
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from sage_quantum_magnusian.core.edge_data import BLUE, RED, Edge, EdgeData
from sage_quantum_magnusian.drawing.placement import vertex_positions
from sage_quantum_magnusian.drawing.routing import Curve, edge_curves, point_on
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.text import shortened

INK = "#1a1a1a"
PAPER = "#ffffff"
TEXT_HEIGHT = 0.22

_DOT_RADIUS = 0.065
_DISC_RADIUS = 0.16
_LETTER_WIDTH = 0.62 * TEXT_HEIGHT
_MARGIN = 0.14


class Stroke(NamedTuple):
    """An edge. ``arrow`` holds the corners of its arrowhead, which is filled with ``fill``."""

    curve: Curve
    colour: str
    width: float
    dashed: bool
    arrow: list[complex]
    fill: str
    kind: str = ""


class Picture(NamedTuple):
    """All of it lies between the corners ``low`` and ``high``. Text is centred on its point."""

    strokes: list[Stroke]
    vertices: list[complex]
    radius: float
    vertex_fill: str
    texts: list[tuple[complex, str]]
    low: complex
    high: complex
    flows: Sequence[list[complex]] = ()


def is_small(data: EdgeData) -> bool:
    """
    Return whether a picture is worth drawing unasked.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.picture import is_small
        sage: is_small(edge_data(5)), is_small(edge_data(500))
        (True, False)
    """
    return data.order <= 50 and len(data.edges) <= 80


def _text(value: Hashable) -> str:
    return "".join(c if c.isprintable() else " " for c in shortened(str(value), 60))


def _colour_name(edge: Edge) -> str | None:
    return edge.label if isinstance(edge.label, str) and edge.label in (RED, BLUE) else None


def _direction(curve: Curve, t: float) -> complex:
    step = point_on(curve, t + 0.01) - point_on(curve, t - 0.01)
    return step / abs(step)


def _stroke(edge: Edge, curve: Curve) -> Stroke:
    # In greyscale, red is the heavy line with a full arrowhead, and blue the light one with a hollow one.
    styles = {
        None: (INK, 0.028, INK),
        RED: ("#c1121f", 0.05, "#c1121f"),
        BLUE: ("#2b7bea", 0.024, PAPER),
    }
    colour, width, fill = styles[_colour_name(edge)]
    middle, forward = point_on(curve, 0.5), _direction(curve, 0.5)
    corners = (0.11, -0.08 + 0.07j, -0.08 - 0.07j) if edge.directed else ()
    return Stroke(
        curve, colour, width, not edge.directed, [middle + forward * c for c in corners], fill
    )


def _half_size(text: str) -> complex:
    return complex(_LETTER_WIDTH * len(text), TEXT_HEIGHT) / 2


def _beside(point: complex, direction: complex, text: str) -> complex:
    half = _half_size(text)
    return point + direction * (
        0.09 + abs(direction.real) * half.real + abs(direction.imag) * half.imag
    )


def _label(
    curve: Curve, text: str, others: list[Curve], texts: list[tuple[complex, str]]
) -> tuple[complex, str]:
    """Put the text beside its edge, where it has most room, and else at the middle."""
    boxes = [(point, _half_size(words)) for point, words in texts]
    boxes += [(point_on(other, i / 8), 0j) for other in others for i in range(9)]

    def room(point: complex) -> float:
        gaps = ((point - centre, half + _half_size(text)) for centre, half in boxes)
        return min([0.25, *(max(abs(d.real) - h.real, abs(d.imag) - h.imag) for d, h in gaps)])

    places = (
        _beside(point_on(curve, t), side * _direction(curve, t), text)
        for t in (0.5, 0.35, 0.65)
        for side in (1j, -1j)
    )
    return max(places, key=room), text


def picture_of(data: EdgeData, names: Sequence[Hashable] | None = None) -> Picture:
    """
    Return the picture of a quiver. Without ``names``, the vertices are plain dots.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.picture import picture_of
        sage: picture = picture_of(edge_data(2, [(1, 0, "red")], [(0, 1, "cut")]))
        sage: [stroke.dashed for stroke in picture.strokes], [text for _, text in picture.texts]
        ([False, True], ['cut'])
    """
    seconds = estimate(data.order, len(data.edges), 1e-4)
    require(f"a picture of {data.order} vertices and {len(data.edges)} edges", seconds)
    labels = {
        e.number: _text(e.label) for e in data.edges if e.label is not None and not _colour_name(e)
    }
    captions = [_text(name) for name in names or ()]
    longest = max(map(len, [*labels.values(), *captions]), default=0)
    positions = [p * max(1, 0.6 + _LETTER_WIDTH * longest) for p in vertex_positions(data)]
    strokes = [_stroke(e, curve) for e, curve in zip(data.edges, edge_curves(data, positions))]

    has_discs = bool(captions) and max(map(len, captions)) <= 2
    texts = [
        (p if has_discs else _beside(p, -1j, text), text) for p, text in zip(positions, captions)
    ]
    for edge, stroke in zip(data.edges, strokes):
        if edge.number in labels:
            others = [other.curve for other in strokes if other is not stroke]
            texts.append(_label(stroke.curve, labels[edge.number], others, texts))

    radius = _DISC_RADIUS if has_discs else _DOT_RADIUS
    points = [p + radius * corner for p in positions or [0j] for corner in (1 + 1j, -1 - 1j)]
    points += [point_on(stroke.curve, i / 8) for stroke in strokes for i in range(9)]
    points += [p + sign * _half_size(text) for p, text in texts for sign in (1, -1)]
    xs, ys = [p.real for p in points], [p.imag for p in points]
    low, high = complex(min(xs), min(ys)), complex(max(xs), max(ys))
    margin = _MARGIN * (1 + 1j)
    return Picture(
        strokes, positions, radius, PAPER if has_discs else INK, texts, low - margin, high + margin
    )

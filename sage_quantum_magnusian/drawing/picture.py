r"""
A quiver as curves, arrowheads, discs and text, ready for any output
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED, EdgeData, colour_of
from sage_quantum_magnusian.drawing.curves import Curve, curve_weights
from sage_quantum_magnusian.drawing.line_styles import STYLES
from sage_quantum_magnusian.drawing.marks import Marks, WantedMarks, half_size, place_marks
from sage_quantum_magnusian.drawing.routing import layout_of
from sage_quantum_magnusian.drawing.typesetting import Text, shown_text
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require

INK = "#1a1a1a"
PAPER = "#ffffff"
DOT_RADIUS = 0.065
LINE_WIDTH = 0.028
THIN_WIDTH = 0.016  # of outlines, and of the arrows beside lines

_DISC_RADIUS = 0.16
_OUTLINE = curve_weights(numpy.linspace(0, 1, 65)).T
# The colour and width of the line, and the filling of its arrowhead. In greyscale, red is the heavy
# line with a full arrowhead, and blue the light one with a hollow one.
_COLOURED = {
    None: (INK, LINE_WIDTH, INK),
    RED: ("#c1121f", 0.05, "#c1121f"),
    BLUE: ("#2b7bea", 0.024, PAPER),
}


class Mark(NamedTuple):
    """An arrowhead or the like: a polygon with a ``fill``, or else a broken line."""

    points: list[complex]
    colour: str
    width: float
    fill: str | None
    kind: str  # its classes in SVG


class Stroke(NamedTuple):
    """An edge, as a chain of curves. ``dashes`` are the lengths of a dash and a gap, if it has any."""

    path: list[Curve]
    colour: str
    width: float
    dashes: tuple[float, ...]
    kind: str  # its classes in SVG
    marks: Sequence[Mark] = ()  # drawn over all edges


class Picture(NamedTuple):
    """All of it lies between the corners ``low`` and ``high``. Text is centred on its point."""

    strokes: list[Stroke]
    vertices: list[complex]
    radius: float
    vertex_fill: str
    texts: list[tuple[complex, Text]]
    low: complex
    high: complex


def is_small(data: EdgeData) -> bool:
    """
    Return whether a picture is worth drawing unasked.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.picture import is_small
        sage: is_small(edge_data(5)), is_small(edge_data(500))
        (True, False)
    """
    return data.order <= 50 and len(data.edges) <= 80


def zoom(picture: Picture) -> float:
    """
    Return how much larger than usual a picture is shown in a table, so that its text can be read.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.picture import picture_of, zoom
        sage: zoom(picture_of(edge_data(1))), zoom(picture_of(edge_data(1), ["x"]))
        (1.0, 1.4)
    """
    return 1.4 if picture.texts else 1.0


def require_drawable(order: int, size: int) -> None:
    """
    Refuse a picture of this many vertices and edges if it is past the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.picture import require_drawable
        sage: require_drawable(10^6, 10^6)
        Traceback (most recent call last):
        ...
        sage_quantum_magnusian.runtime.limits.LimitExceeded: a picture of 1000000 vertices and ...
    """
    seconds = estimate(order + size / 10, size, costs.LAYOUT_PAIR)
    require(f"a picture of {order} vertices and {size} edges", seconds)


def arrowhead(centre: complex, forward: complex, colour: str, fill: str, kind: str) -> Mark:
    """
    Return an arrowhead, whose first corner is its tip.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.picture import arrowhead
        sage: arrowhead(complex(0), complex(1), "#000000", "#000000", "directed").points
        [(0.11+0j), (-0.08+0.07j), (-0.08-0.07j)]
    """
    corners = [centre + forward * corner for corner in (0.11, -0.08 + 0.07j, -0.08 - 0.07j)]
    return Mark(corners, colour, 0.02, fill, kind)


def framed(
    marks: Marks, strokes: list[Stroke], order: int, has_discs: bool = False, margin: float = 0.14
) -> Picture:
    """
    Return the picture of these marks and strokes. The first ``order`` points are its vertices.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.picture import picture_of
        sage: round(picture_of(edge_data(1)).high.real, 3)  # indirect doctest
        0.205
    """
    vertices = marks.layout.points[:order]
    radius = _DISC_RADIUS if has_discs else DOT_RADIUS
    points = [p + radius * corner for p in vertices or [0j] for corner in (1 + 1j, -1 - 1j)]
    points += [p + sign * 0.6 * half_size(x) for p, x in marks.texts for sign in (1, -1)]
    points += [p + sign * half_size(x).real for p, x in marks.texts for sign in (1, -1)]
    points += [point for arrow in marks.thin_arrows.values() for point in arrow]
    every = numpy.append(numpy.reshape(marks.layout.curves, (-1, 4)) @ _OUTLINE, points)
    low = complex(every.real.min(), every.imag.min()) - margin * (1 + 1j)
    high = complex(every.real.max(), every.imag.max()) + margin * (1 + 1j)
    fill = PAPER if has_discs else INK
    return Picture(strokes, vertices, radius, fill, marks.texts, low, high)


def picture_of(data: EdgeData, names: Sequence[Hashable] | None = None) -> Picture:
    """
    Return the picture of a quiver. Without ``names``, the vertices are plain dots.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.picture import picture_of
        sage: picture = picture_of(edge_data(2, [(1, 0, "Red")], [(0, 1, "cut")]))
        sage: [stroke.kind for stroke in picture.strokes], [text for _, text in picture.texts]
        (['directed red', 'undirected'], ['cut'])
    """
    require_drawable(data.order, len(data.edges))
    labels = {
        i: shown_text(edge.label)
        for i, edge in enumerate(data.edges)
        if edge.label is not None and not colour_of(edge.label)
    }
    captions = [shown_text(name) for name in names or ()]
    has_discs = bool(captions) and all(half_size(x).real < 0.93 * _DISC_RADIUS for x in captions)
    wanted = WantedMarks(
        _DISC_RADIUS if has_discs else DOT_RADIUS,
        [i for i, edge in enumerate(data.edges) if edge.directed],
        labels,
        {} if has_discs else dict(enumerate(captions)),
    )
    marks = place_marks(layout_of(data, spread=2 if labels else 1), wanted)
    if has_discs:
        marks = marks._replace(texts=[*zip(marks.layout.points, captions), *marks.texts])
    strokes = []
    for i, (edge, curve) in enumerate(zip(data.edges, marks.layout.curves)):
        name = colour_of(edge.label)
        colour, width, fill = _COLOURED[name]
        kind = f"{'directed' if edge.directed else 'undirected'} {name or ''}".strip()
        heads = [arrowhead(*marks.arrows[i], colour, fill, kind)] if edge.directed else []
        dashes = STYLES["solid" if edge.directed else "dashed"].dashes
        strokes.append(Stroke([curve], colour, width, dashes, kind, heads))
    return framed(marks, strokes, data.order, has_discs)

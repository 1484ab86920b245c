r"""
A quiver as curves, arrowheads, discs and text, ready for any output
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

import numpy

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED, EdgeData, colour_of
from sage_quantum_magnusian.drawing.curves import Curve, curve_weights
from sage_quantum_magnusian.drawing.marks import Marks, WantedMarks, half_size, place_marks
from sage_quantum_magnusian.drawing.routing import layout_of
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.text import shortened

INK = "#1a1a1a"
PAPER = "#ffffff"
DOT_RADIUS = 0.065
LINE_WIDTH = 0.028
THIN_WIDTH = 0.016  # of outlines, and of the arrows beside lines
DASHES = (0.09, 0.07)

_DISC_RADIUS = 0.16
_MARGIN = 0.14
_OUTLINE = curve_weights(numpy.linspace(0, 1, 65)).T
# The colour and width of the line, and the filling of its arrowhead. In greyscale, red is the heavy
# line with a full arrowhead, and blue the light one with a hollow one.
_STYLES = {
    None: (INK, LINE_WIDTH, INK),
    RED: ("#c1121f", 0.05, "#c1121f"),
    BLUE: ("#2b7bea", 0.024, PAPER),
}


class Stroke(NamedTuple):
    """An edge. ``arrow`` holds the corners of its arrowhead, which is filled with ``fill``."""

    curve: Curve
    colour: str
    width: float
    dashed: bool
    arrow: list[complex]
    fill: str
    kind: str  # its classes in SVG


class Picture(NamedTuple):
    """
    All of it lies between the corners ``low`` and ``high``. Text is centred on its point, and each
    of the ``flows`` is a thin line through its points.
    """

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


def shown_text(value: object) -> str:
    r"""
    Return a name or a label as one line of a length that can be drawn.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.picture import shown_text
        sage: shown_text("a\nb"), len(shown_text(10^100))
        ('a b', 60)
    """
    return "".join(c if c.isprintable() else " " for c in shortened(str(value), 60))


def arrowhead(centre: complex, forward: complex) -> list[complex]:
    """
    Return the corners of an arrowhead, its tip first.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.picture import arrowhead
        sage: arrowhead(complex(0), complex(1))
        [(0.11+0j), (-0.08+0.07j), (-0.08-0.07j)]
    """
    return [centre + forward * corner for corner in (0.11, -0.08 + 0.07j, -0.08 - 0.07j)]


def framed(marks: Marks, strokes: list[Stroke], order: int, has_discs: bool = False) -> Picture:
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
    points += [point for flow in marks.flows for point in flow]
    every = numpy.append(numpy.reshape(marks.layout.curves, (-1, 4)) @ _OUTLINE, points)
    low = complex(every.real.min(), every.imag.min()) - _MARGIN * (1 + 1j)
    high = complex(every.real.max(), every.imag.max()) + _MARGIN * (1 + 1j)
    fill = PAPER if has_discs else INK
    return Picture(strokes, vertices, radius, fill, marks.texts, low, high, marks.flows)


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
        colour, width, fill = _STYLES[name]
        arrow = arrowhead(*marks.arrows[i]) if edge.directed else []
        kind = f"{'directed' if edge.directed else 'undirected'} {name or ''}".strip()
        strokes.append(Stroke(curve, colour, width, not edge.directed, arrow, fill, kind))
    return framed(marks, strokes, data.order, has_discs)

r"""
Feynman diagrams, and their terms in the Magnusian

A diagram is laid out once, with room for an arrowhead on every line. Its terms then differ only in
their arrows and cuts. Time has no direction on the page.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from sage_quantum_magnusian.core.graphs.edge_data import edge_data
from sage_quantum_magnusian.drawing.marks import WantedMarks, place_marks
from sage_quantum_magnusian.drawing.picture import (
    DOT_RADIUS,
    INK,
    LINE_WIDTH,
    Picture,
    Stroke,
    arrowhead,
    framed,
    require_drawable,
    shown_text,
)
from sage_quantum_magnusian.drawing.routing import layout_of

DIAGRAM_LEGEND = (
    "An arrowhead on a line points to its later end. Cut lines are dashed, and instantaneous ones "
    "are broad and grey. A thin arrow beside a line shows the flow of its charge or momentum."
)

_BAND_COLOUR, _BAND_WIDTH = "#a0a0a0", 0.085


class DiagramLayout(NamedTuple):
    """The picture of a bare diagram, and for each line its stroke under each letter."""

    bare: Picture
    strokes: list[dict[str, Stroke]]


def diagram_layout(
    order: int,
    lines: Sequence[tuple[int, int]],
    legs: Sequence[tuple[Hashable, int]] = (),
    *,
    line_captions: Sequence[str | None] = (),
    leg_captions: Sequence[str | None] = (),
    vertex_captions: Sequence[str | None] = (),
    charged: Sequence[bool] = (),
) -> DiagramLayout:
    """
    Return the layout of a diagram on the vertices ``0, ..., order - 1``.

    INPUT:

    - ``lines`` -- pairs of vertices
    - ``legs`` -- pairs of a name and a vertex
    - ``line_captions``, ``leg_captions``, ``vertex_captions`` -- a text or ``None`` for each; a
      leg's follows its name
    - ``charged`` -- for each line, whether a thin arrow beside it points to its second end

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.feynman import diagram_layout
        sage: len(diagram_layout(2, [(0, 1), (0, 1)], [("p", 0), ("q", 1)]).bare.strokes)
        4
    """
    size = len(lines)
    require_drawable(order + len(legs), size + len(legs))
    labels = {i: shown_text(text) for i, text in enumerate(line_captions) if text}
    names = {order + i: shown_text(name) for i, (name, _) in enumerate(legs)}
    for i, text in enumerate(leg_captions):
        if text:
            names[order + i] += f": {shown_text(text)}"
    names |= {v: shown_text(text) for v, text in enumerate(vertex_captions) if text}
    flows = [i for i, is_charged in enumerate(charged) if is_charged]
    layout = layout_of(edge_data(order, (), lines), [int(v) for _, v in legs], spread=2.4)
    marks = place_marks(layout, WantedMarks(DOT_RADIUS, range(size), labels, names, flows))
    plain = [
        Stroke(curve, INK, LINE_WIDTH, False, [], INK, "line" if i < size else "leg")
        for i, curve in enumerate(marks.layout.curves)
    ]
    strokes = []
    for i, line in enumerate(plain[:size]):
        centre, forward = marks.arrows[i]
        strokes.append(
            {
                "R": line._replace(arrow=arrowhead(centre, forward), kind="line retarded"),
                "A": line._replace(arrow=arrowhead(centre, -forward), kind="line advanced"),
                "C": line._replace(dashed=True, kind="line cut"),
                "I": line._replace(
                    colour=_BAND_COLOUR, width=_BAND_WIDTH, kind="line instantaneous"
                ),
            }
        )
    return DiagramLayout(framed(marks, plain, order), strokes)


def diagram_picture(layout: DiagramLayout, word: str | None = None) -> Picture:
    """
    Return the picture of the bare diagram, or of a word with one of R, A, C and I for each line.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.feynman import diagram_layout, diagram_picture
        sage: [s.kind for s in diagram_picture(diagram_layout(2, [(0, 1), (0, 1)]), "RC").strokes]
        ['line retarded', 'line cut']
    """
    if word is None:
        return layout.bare
    lines = [choice[letter] for choice, letter in zip(layout.strokes, word, strict=True)]
    return layout.bare._replace(strokes=lines + layout.bare.strokes[len(lines) :])

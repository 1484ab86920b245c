r"""
Feynman diagrams, and their terms in the Magnusian

A diagram is laid out once, with room for the mark of a prescription on every line. Its terms then
differ only in those marks.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

from sage_quantum_magnusian.core.graphs.edge_data import edge_data
from sage_quantum_magnusian.drawing.line_styles import STYLES, styled_path
from sage_quantum_magnusian.drawing.marks import ARROW_REACH, Marks, WantedMarks, place_marks
from sage_quantum_magnusian.drawing.picture import (
    DOT_RADIUS,
    INK,
    LINE_WIDTH,
    PAPER,
    THIN_WIDTH,
    Mark,
    Picture,
    Stroke,
    arrowhead,
    framed,
    require_drawable,
)
from sage_quantum_magnusian.drawing.placement.worldlines import heights_of
from sage_quantum_magnusian.drawing.routing import layout_of, with_worldlines
from sage_quantum_magnusian.drawing.typesetting import MathSymbol, Text

DIAGRAM_LEGEND = (
    "Where lines are drawn by their particles, a hollow red arrowhead points to the later end of a "
    "line, a red stroke across it is a cut, and a black arrowhead is the flow of a fermion or a ghost. "
    "Where all lines are plain, a black arrowhead points to the later end, and cut lines are dashed. "
    "Instantaneous lines are grey. A thin arrow beside a line shows the flow of its charge or momentum."
)

_GREY, _BAND_WIDTH, _GREY_WAVE_WIDTH = "#a0a0a0", 0.085, 0.045
_RED = "#c1121f"
_DART = (0.17, -0.13 + 0.115j, -0.06, -0.13 - 0.115j)
_DART_REACH = 0.16
_CUT = (0.17j, -0.17j)
_WAVE_SCALE = 1.3  # waves and coils need longer lines


class Look(NamedTuple):
    """
    How a line or a leg is drawn. ``style`` is a key of ``STYLES``, or ``None`` for a plain line.

    An arrowhead on it points the way of ``flow``, and a thin arrow beside it that of ``thin_arrow``.
    That is 1 from its first vertex to its other end, -1 against that, or 0 for no arrow.
    """

    caption: Text = ""
    style: str | None = None
    flow: int = 0
    thin_arrow: int = 0


class DiagramLayout(NamedTuple):
    """The picture of a bare diagram, and for each line its stroke under each letter."""

    bare: Picture
    strokes: list[dict[str, Stroke]]


def _bare_stroke(marks: Marks, i: int, look: Look, kind: str) -> Stroke:
    style = STYLES[look.style or "solid"]
    mine = []
    if look.flow:
        centre, forward = marks.flow_heads[i]
        mine.append(arrowhead(centre, look.flow * forward, INK, INK, "flow"))
    if look.thin_arrow:
        points = marks.thin_arrows[i]
        if look.thin_arrow < 0:  # turn it about the middle of its shaft
            points = [points[0] + points[1] - point for point in points]
        mine.append(Mark(points, INK, THIN_WIDTH, None, "flow"))
    path = styled_path(marks.layout.curves[i], style)
    return Stroke(path, INK, LINE_WIDTH, style.dashes, f"{kind} {look.style or ''}".strip(), mine)


def _under_letters(
    line: Stroke, centre: complex, forward: complex, has_styles: bool
) -> dict[str, Stroke]:
    """Once dashes and black arrowheads tell of particles, the prescriptions need marks of their own."""
    strokes = {}
    for letter, name, sign in (("R", "retarded", 1), ("A", "advanced", -1)):
        kind = f"{line.kind} {name}"
        head = arrowhead(centre, sign * forward, INK, INK, kind)
        if has_styles:
            head = Mark([centre + sign * forward * x for x in _DART], _RED, LINE_WIDTH, PAPER, kind)
        strokes[letter] = line._replace(kind=kind, marks=[*line.marks, head])
    cut = line._replace(kind=f"{line.kind} cut")
    if has_styles:
        bar = Mark([centre + forward * x for x in _CUT], _RED, 0.05, None, "line cut")
        strokes["C"] = cut._replace(marks=[*line.marks, bar])
    else:
        strokes["C"] = cut._replace(dashes=STYLES["dashed"].dashes)
    width = _GREY_WAVE_WIDTH if len(line.path) > 1 else _BAND_WIDTH
    strokes["I"] = line._replace(colour=_GREY, width=width, kind=f"{line.kind} instantaneous")
    return strokes


def diagram_layout(
    order: int,
    lines: Sequence[tuple[int, int]],
    legs: Sequence[int] = (),
    looks: Sequence[Look] = (),
    *,
    vertex_captions: Sequence[Text | None] = (),
    outgoing: Sequence[int] = (),
    bodies: Sequence[int] = (),
    deflections: Sequence[int] = (),
) -> DiagramLayout:
    """
    Return the layout of a diagram on the vertices ``0, ..., order - 1``.

    INPUT:

    - ``lines`` -- pairs of vertices
    - ``legs`` -- the vertex of each
    - ``looks`` -- one for each line and then for each leg, whose caption stands at its end
    - ``vertex_captions`` -- a text or ``None`` for each vertex
    - ``outgoing`` -- the places of the outgoing legs. If there are some, the others stand on the left.
    - ``bodies`` -- for a diagram with worldlines, the body of each vertex, or 0 in the bulk
    - ``deflections`` -- the places of the lines that run along worldlines

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.feynman import diagram_layout
        sage: len(diagram_layout(2, [(0, 1), (0, 1)], [0, 1]).bare.strokes)
        4
    """
    size = len(lines)
    require_drawable(order + len(legs), size + len(legs))
    looks = looks or [Look()] * (size + len(legs))
    has_styles = any(look.style for look in looks)
    along = sorted({(min(lines[j]), max(lines[j])) for j in deflections})
    layout = layout_of(edge_data(order, (), lines), legs, 2.4, outgoing, heights_of(bodies), along)
    names = {order + i: look.caption for i, look in enumerate(looks[size:]) if look.caption}
    names |= {v: text for v, text in enumerate(vertex_captions) if text}
    layout, starts = with_worldlines(layout, bodies, along)
    names |= {point: (MathSymbol("m", str(body)),) for body, point in starts.items()}
    wanted = WantedMarks(
        DOT_RADIUS,
        range(size),
        {i: look.caption for i, look in enumerate(looks[:size]) if look.caption},
        names,
        thin_arrows=[i for i, look in enumerate(looks) if look.thin_arrow],
        flow_heads=[i for i, look in enumerate(looks) if look.flow],
        swings={i: STYLES[look.style].across for i, look in enumerate(looks) if look.style},
        arrow_reach=_DART_REACH if has_styles else ARROW_REACH,
        least_scale=_WAVE_SCALE if has_styles and not bodies else 1,
    )
    marks = place_marks(layout, wanted)
    bare = [_bare_stroke(marks, i, x, "line" if i < size else "leg") for i, x in enumerate(looks)]
    bare += [
        Stroke([curve], INK, 0.02, STYLES["dotted"].dashes, "worldline")
        for curve in marks.layout.curves[len(looks) :]
    ]
    strokes = [_under_letters(bare[i], *marks.arrows[i], has_styles) for i in range(size)]
    return DiagramLayout(framed(marks, bare, order, margin=wanted.arrow_reach + 0.03), strokes)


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

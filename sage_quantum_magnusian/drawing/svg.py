r"""
Pictures as SVG

Each picture lies on its own white card, so it reads the same on a light and on a dark page. For
style sheets, an edge is one ``path`` and an arrowhead one ``polygon``, with the classes of their kinds.
"""

from __future__ import annotations

from collections.abc import Sequence
from html import escape
from itertools import pairwise

from sage_quantum_magnusian.drawing.marks import TEXT_HEIGHT
from sage_quantum_magnusian.drawing.picture import INK, PAPER, Picture
from sage_quantum_magnusian.drawing.typesetting import MATH_SIZE, SCRIPT_SIZE, MathSymbol, Text

_UNIT = 100  # the length 1 in the coordinates of the file
_FONT_SIZE = _UNIT * TEXT_HEIGHT
_MATH_FONT = f'font-family="Times New Roman,Times,serif" font-size="{MATH_SIZE * _FONT_SIZE:.0f}"'


def _span(signs: str, attributes: str = "") -> str:
    style = ' font-style="italic"' if signs.isalpha() else ""
    return f"<tspan{style}{attributes}>{escape(signs)}</tspan>"


def _font_and_content(text: Text) -> tuple[str, str]:
    if isinstance(text, str):
        return f'font-family="sans-serif" font-size="{_FONT_SIZE:.0f}"', escape(text)
    spans, level = [], 0

    def moved_to(new: int) -> str:
        nonlocal level
        step, level = new - level, new
        return f' dy="{step}"' if step else ""

    for before, part in pairwise(("", *text)):
        if isinstance(part, str):
            spans.append(f"<tspan{moved_to(0)}>{escape(part)}</tspan>")
            continue
        is_operator = part.base in "+−" and isinstance(before, MathSymbol) and before.base != "("
        signs = f"\u2009{part.base}\u2009" if is_operator else part.base
        spans.append(_span(signs, moved_to(0) + ' text-decoration="overline"' * part.has_bar))
        for script, height in ((part.subscript, 5), (part.superscript, -9)):
            if script:
                spans.append(_span(script, f' font-size="{SCRIPT_SIZE:.0%}"{moved_to(height)}'))
    return _MATH_FONT, "".join(spans)


def svg(picture: Picture, pixels: float = 70, title: str = "") -> str:
    """
    Return an ``svg`` element in which the length 1 takes this many pixels.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.picture import picture_of
        sage: from sage_quantum_magnusian.drawing.svg import svg
        sage: svg(picture_of(edge_data(1), ["<b>"]))
        '<svg xmlns=...>&lt;b&gt;</text></svg>'
    """

    def at(point: complex) -> tuple[int, int]:
        return round(_UNIT * (point.real - picture.low.real)), round(
            _UNIT * (picture.high.imag - point.imag)
        )

    def listed(points: Sequence[complex], is_fine: bool = False) -> str:
        if is_fine:
            steps = [_UNIT * (point - corner) for point in points]
            return " ".join([f"{step.real:.1f},{-step.imag:.1f}" for step in steps])
        return " ".join("{},{}".format(*at(point)) for point in points)

    corner = complex(picture.low.real, picture.high.imag)
    width, height = at(complex(picture.high.real, picture.low.imag))
    zoom = float(pixels) / _UNIT
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {width} {height}" '
        f'width="{width * zoom:.0f}" height="{height * zoom:.0f}" style="vertical-align:middle">',
        f"<title>{escape(title)}</title>" if title else "",
        f'<rect width="{width}" height="{height}" rx="10" fill="{PAPER}"/>',
    ]
    for stroke in picture.strokes:
        is_fine = len(stroke.path) > 1  # a wave needs tenths
        curves = "".join(f"C{listed(curve[1:], is_fine)}" for curve in stroke.path)
        lengths = " ".join(f"{_UNIT * length:.0f}" for length in stroke.dashes)
        dashes = lengths and f' stroke-dasharray="{lengths}"'
        parts.append(
            f'<path d="M{listed(stroke.path[0][:1], is_fine)}{curves}" fill="none" stroke="{stroke.colour}" '
            f'stroke-width="{_UNIT * stroke.width:.1f}"{dashes} class="{stroke.kind}"/>'
        )
    for mark in (mark for stroke in picture.strokes for mark in stroke.marks):
        parts.append(
            f'<{"polygon" if mark.fill else "polyline"} points="{listed(mark.points)}" '
            f'fill="{mark.fill or "none"}" stroke="{mark.colour}" stroke-width="{_UNIT * mark.width:.1f}" '
            f'stroke-linejoin="round" class="{mark.kind}"/>'
        )
    for x, y in map(at, picture.vertices):
        parts.append(
            f'<circle cx="{x}" cy="{y}" r="{_UNIT * picture.radius:.1f}" '
            f'fill="{picture.vertex_fill}" stroke="{INK}" stroke-width="2"/>'
        )
    for point, text in picture.texts:
        x, y = at(point - 0.35j * TEXT_HEIGHT)
        font, content = _font_and_content(text)
        parts.append(
            f'<text x="{x}" y="{y}" text-anchor="middle" {font} fill="{INK}">{content}</text>'
        )
    return "".join(parts) + "</svg>"

r"""
Pictures as SVG

Each picture lies on its own white card, so it reads the same on a light and on a dark page. For
style sheets, an edge is one ``path`` and its arrowhead one ``polygon``, both with the classes of its
kind, and nothing else is either.
"""

from __future__ import annotations

from html import escape

from sage_quantum_magnusian.drawing.marks import TEXT_HEIGHT
from sage_quantum_magnusian.drawing.picture import DASHES, INK, PAPER, THIN_WIDTH, Picture

_UNIT = 100  # the length 1 in the coordinates of the file
_DASHES = " ".join(f"{_UNIT * length:.0f}" for length in DASHES)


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

    def listed(points: list[complex]) -> str:
        return " ".join("{},{}".format(*at(point)) for point in points)

    width, height = at(complex(picture.high.real, picture.low.imag))
    zoom = float(pixels) / _UNIT
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" role="img" viewBox="0 0 {width} {height}" '
        f'width="{width * zoom:.0f}" height="{height * zoom:.0f}" style="vertical-align:middle">',
        f"<title>{escape(title)}</title>" if title else "",
        f'<rect width="{width}" height="{height}" rx="10" fill="{PAPER}"/>',
    ]
    for stroke in picture.strokes:
        start, *rest = stroke.curve
        dashes = f' stroke-dasharray="{_DASHES}"' if stroke.dashed else ""
        parts.append(
            f'<path d="M{listed([start])}C{listed(rest)}" fill="none" stroke="{stroke.colour}" '
            f'stroke-width="{_UNIT * stroke.width:.1f}"{dashes} class="{stroke.kind}"/>'
        )
    for stroke in picture.strokes:
        if stroke.arrow:
            parts.append(
                f'<polygon points="{listed(stroke.arrow)}" fill="{stroke.fill}" '
                f'stroke="{stroke.colour}" stroke-width="2" class="{stroke.kind}"/>'
            )
    for flow in picture.flows:
        parts.append(
            f'<polyline points="{listed(flow)}" fill="none" stroke="{INK}" '
            f'stroke-width="{_UNIT * THIN_WIDTH:.1f}" stroke-linejoin="round" class="flow"/>'
        )
    for x, y in map(at, picture.vertices):
        parts.append(
            f'<circle cx="{x}" cy="{y}" r="{_UNIT * picture.radius:.1f}" '
            f'fill="{picture.vertex_fill}" stroke="{INK}" stroke-width="2"/>'
        )
    for point, text in picture.texts:
        x, y = at(point - 0.35j * TEXT_HEIGHT)
        parts.append(
            f'<text x="{x}" y="{y}" text-anchor="middle" font-family="sans-serif" '
            f'font-size="{_UNIT * TEXT_HEIGHT:.0f}" fill="{INK}">{escape(text)}</text>'
        )
    return "".join(parts) + "</svg>"

r"""
Pictures as Sage graphics
"""

from __future__ import annotations

from sage.all import Graphics, bezier_path, circle, line2d, polygon2d, text

from sage_quantum_magnusian.drawing.marks import TEXT_HEIGHT
from sage_quantum_magnusian.drawing.picture import INK, THIN_WIDTH, Picture

_MAX_INCHES = 12


def _pair(point: complex) -> tuple[float, float]:
    return point.real, point.imag


def graphics(picture: Picture, **options: object) -> Graphics:
    """
    Return the picture as a ``Graphics`` object, with these options for ``show``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.picture import picture_of
        sage: from sage_quantum_magnusian.drawing.plot import graphics
        sage: len(graphics(picture_of(edge_data(2, [(1, 0)]))))
        4
    """
    size = picture.high - picture.low
    inches = min(1.0, _MAX_INCHES / max(_pair(size)))
    points = 72 * inches
    result = Graphics()
    for stroke in picture.strokes:
        result += bezier_path(
            [list(map(_pair, stroke.curve))],
            rgbcolor=stroke.colour,
            thickness=points * stroke.width,
            linestyle="dashed" if stroke.dashed else "solid",
            zorder=1,
        )
        if stroke.arrow:
            corners = list(map(_pair, stroke.arrow))
            result += polygon2d(
                corners, color=stroke.fill, edgecolor=stroke.colour, thickness=1, zorder=2
            )
    for flow in picture.flows:
        result += line2d(list(map(_pair, flow)), color=INK, thickness=points * THIN_WIDTH, zorder=2)
    for point in picture.vertices:
        colours = {"facecolor": picture.vertex_fill, "edgecolor": INK}
        result += circle(_pair(point), picture.radius, fill=True, zorder=3, **colours)
    for point, words in picture.texts:
        plain = words.replace("$", r"\$")  # or matplotlib would read a formula
        result += text(
            plain, _pair(point), color=INK, fontsize=round(0.9 * points * TEXT_HEIGHT), zorder=4
        )
    result.set_axes_range(picture.low.real, picture.high.real, picture.low.imag, picture.high.imag)
    result.set_aspect_ratio(1)
    figsize = [inches * length + 0.3 for length in _pair(size)]
    result._set_extra_kwds({"axes": False, "aspect_ratio": 1, "figsize": figsize, **options})
    return result

r"""
Pictures as Sage graphics
"""

from __future__ import annotations

from sage.all import Graphics, bezier_path, circle, line2d, polygon2d, text

from sage_quantum_magnusian.drawing.line_styles import STYLES
from sage_quantum_magnusian.drawing.marks import TEXT_HEIGHT
from sage_quantum_magnusian.drawing.picture import INK, Picture
from sage_quantum_magnusian.drawing.typesetting import text_in_latex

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
        path = [list(map(_pair, curve[k > 0 :])) for k, curve in enumerate(stroke.path)]
        style = next(name for name, x in STYLES.items() if x.dashes == stroke.dashes)
        result += bezier_path(
            path, rgbcolor=stroke.colour, thickness=points * stroke.width, linestyle=style, zorder=1
        )
        for mark in stroke.marks:
            corners, thickness = list(map(_pair, mark.points)), points * mark.width
            if mark.fill:
                colours = {"color": mark.fill, "edgecolor": mark.colour}
                result += polygon2d(corners, thickness=thickness, zorder=2, **colours)
            else:
                result += line2d(corners, color=mark.colour, thickness=thickness, zorder=2)
    for point in picture.vertices:
        colours = {"facecolor": picture.vertex_fill, "edgecolor": INK}
        result += circle(_pair(point), picture.radius, fill=True, zorder=3, **colours)
    for point, words in picture.texts:
        # Unless it is escaped, matplotlib takes a dollar sign for the start of a formula.
        plain = text_in_latex(words, lambda run: run.replace("$", r"\$"))
        result += text(
            plain, _pair(point), color=INK, fontsize=round(0.9 * points * TEXT_HEIGHT), zorder=4
        )
    result.set_axes_range(picture.low.real, picture.high.real, picture.low.imag, picture.high.imag)
    result.set_aspect_ratio(1)
    figsize = [inches * length + 0.3 for length in _pair(size)]
    result._set_extra_kwds({"axes": False, "aspect_ratio": 1, "figsize": figsize, **options})
    return result

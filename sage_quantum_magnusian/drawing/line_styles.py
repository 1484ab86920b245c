r"""
The styles of lines: solid, dashed, dotted, wavy and curly

A wave or a coil is worked out here as a chain of curves, so that every output draws the same line,
and TikZ needs no library for it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy

from sage_quantum_magnusian.drawing.curves import Curve, curve_weights

_TIMES = numpy.linspace(0, 1, 33)
_SAMPLES = curve_weights(_TIMES)
_MOST_PERIODS = 200


class LineStyle(NamedTuple):
    """
    ``dashes`` are the lengths of a dash and a gap. The pen swings by ``across`` to either side in each
    ``period`` of length, and a coil also by ``along`` to and fro.
    """

    dashes: tuple[float, ...] = ()
    period: float = 0
    across: float = 0
    along: float = 0


STYLES = {
    "solid": LineStyle(),
    "dashed": LineStyle(dashes=(0.09, 0.07)),
    "dotted": LineStyle(dashes=(0.03, 0.06)),
    "wavy": LineStyle(period=0.27, across=0.06),
    "curly": LineStyle(period=0.19, across=0.085, along=0.07),
}


def styled_path(curve: Curve, style: LineStyle) -> list[Curve]:
    """
    Return the curves that draw a line of this style along ``curve``, from its start to its end.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.line_styles import STYLES, styled_path
        sage: line = tuple(map(complex, (0, 1, 2, 3)))
        sage: wave = styled_path(line, STYLES["wavy"])
        sage: len(styled_path(line, STYLES["dashed"])), len(wave), wave[0][0], wave[-1][-1]
        (1, 44, 0j, (3+0j))
    """
    if not style.period:
        return [curve]
    a, b, c, d = curve
    lengths = numpy.append(0, abs(numpy.diff(_SAMPLES @ curve)).cumsum())
    room = lengths[-1] - 2 * style.along
    periods = min(max(room / style.period, 1), _MOST_PERIODS)
    # A coil leaves and meets its vertices with the open side of a turn.
    half_turns = 2 * int(periods) + 1 if style.along else round(2 * periods)
    angles = numpy.linspace(0, half_turns * numpy.pi, 2 * half_turns + 1)
    t = numpy.interp(angles / angles[-1] * room + style.along, lengths, _TIMES)
    tangents = (1 - t) ** 2 * (b - a) + 2 * t * (1 - t) * (c - b) + t**2 * (d - c)
    tangents /= abs(tangents)
    # The loops of a coil lie on the inside of a bend, or below a straight line.
    side = 1j if ((d - c) / (b - a)).imag < 1e-6 * (d - a).real else -1j
    swing = side * style.across * numpy.sin(angles) - style.along * numpy.cos(angles)
    speed = side * style.across * numpy.cos(angles) + style.along * numpy.sin(angles)
    points = curve_weights(t) @ curve + tangents * swing
    points[0], points[-1] = a, d
    handles = tangents * (room / angles[-1] * numpy.pi / 6 + 0.55 * speed)
    corners = [points[:-1], (points + handles)[:-1], (points - handles)[1:], points[1:]]
    return list(zip(*(corner.tolist() for corner in corners)))

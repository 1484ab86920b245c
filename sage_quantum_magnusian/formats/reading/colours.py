r"""
Which colours are the red and the blue of an RB graph
"""

from __future__ import annotations

import re
from colorsys import hsv_to_rgb

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED, colour_of
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.runtime.messages.text import shortened

OTHER_COLOUR = "other"
_FRACTION = r"([01]?\.[0-9]+|[01]\.?)"
_HSV = re.compile(rf"{_FRACTION}[, ]+{_FRACTION}[, ]+{_FRACTION}")


def colour_from_rgb(red: float, green: float, blue: float) -> str | None:
    """
    Return red, blue, ``None`` for black and grey, or else ``OTHER_COLOUR``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.colours import colour_from_rgb
        sage: colour_from_rgb(1, 0, 0), colour_from_rgb(1, 0, 0.9), colour_from_rgb(0, 0, 0)
        ('red', 'other', None)
    """
    # A hue of 0.667 misses blue by 0.002.
    for colour, exact in ((RED, (1, 0, 0)), (BLUE, (0, 0, 1))):
        if all(abs(x - y) < 0.003 for x, y in zip((red, green, blue), exact)):
            return colour
    return None if red == green == blue < 1 else OTHER_COLOUR


def colour_from_text(written: str) -> str | None:
    """
    Return the same as :func:`colour_from_rgb`, for a name or a code as Graphviz takes them.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.colours import colour_from_text
        sage: [colour_from_text(x) for x in ("#F00", "0.667 1 1", "grey", "pink")]
        ['red', 'blue', None, 'other']
    """
    text = re.sub(r"^/(?:x11|svg|)/|^/", "", written.strip().lower())
    if code := re.fullmatch(r"#([0-9a-f]{3}|[0-9a-f]{6})|#([0-9a-f]{6})(?!00)[0-9a-f]{2}", text):
        digits = code[1] or code[2]
        values = bytes.fromhex(digits if len(digits) == 6 else "".join(2 * c for c in digits))
        return colour_from_rgb(*(x / 255 for x in values))
    if hsv := _HSV.fullmatch(text):
        return colour_from_rgb(*hsv_to_rgb(*map(float, hsv.groups())))
    if re.fullmatch(r"|black|(?:light|dark|dim)?gr[ae]y[0-9]{0,2}", text):
        return None
    return colour_of(text.removesuffix("1")) or OTHER_COLOUR


def note_colour(source: Source, offset: int, written: str) -> None:
    """
    Warn of a directed edge whose style may be meant as a kind of edge, but is not understood.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.colours import note_colour
        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: source = Source(""); note_colour(source, 0, "pink"); source.notes["colour"]
        'the style pink of a directed edge is passed over; only pure red and blue are read'
    """
    message = f"the style {shortened(written)} of a directed edge is passed over"
    source.note("colour", source.line(offset), f"{message}; only pure red and blue are read")

r"""
The colour that Wolfram's graphics directives give an edge
"""

from __future__ import annotations

import re
from collections.abc import Iterable
from colorsys import hsv_to_rgb
from functools import lru_cache

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED
from sage_quantum_magnusian.formats.reading.colours import (
    OTHER_COLOUR,
    colour_from_rgb,
    colour_from_text,
)
from sage_quantum_magnusian.formats.wolfram.expressions import (
    REAL,
    STRING,
    Expression,
    exact_number,
)

PLAIN = "plain"  # black or grey, which hides a colour further out

COLOUR_SPACES = ("RGBColor", "Hue", "GrayLevel", "CMYKColor")
_NAMED = {"Red": RED, "Blue": BLUE, "Black": PLAIN, "Gray": PLAIN, "LightGray": PLAIN}
_COLOURLESS = frozenset(
    """Thick Thin Dashed Dotted DotDashed Bold Italic Plain Automatic Tiny Small Medium Large
    Thickness AbsoluteThickness Dashing AbsoluteDashing CapForm JoinForm PointSize
    AbsolutePointSize Arrowheads Opacity""".split()
)


def real_value(x: Expression) -> float | None:
    """
    Return the value of a real number or of a small exact one, or else ``None``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
        sage: from sage_quantum_magnusian.formats.wolfram.styles import real_value
        sage: [real_value(x) for x in parse_expressions("1.5`20*^1; 1/4; x")]
        [15.0, 0.25, None]
    """
    if x.head == REAL:
        return float(re.sub(r"`+[0-9.]*", "", str(x.value)).replace("*^", "e"))
    exact = x.value if isinstance(x.value, int) else exact_number(x)
    return float(exact) if exact is not None and -1000 <= exact <= 1000 else None


def _from_coordinates(head: str, arguments: tuple[Expression, ...]) -> str | None:
    if len(arguments) == 1 and arguments[0].head == "List":
        arguments = arguments[0].arguments
    if head == "RGBColor" and [x.head for x in arguments] == [STRING]:
        return colour_from_text(str(arguments[0].value))
    return _from_numbers(head, *map(real_value, arguments))


@lru_cache(1 << 8)  # a table has the same few colours on all its edges
def _from_numbers(head: str, *given: float | None) -> str | None:
    if head == "Hue" and len(given) == 1:
        given += (1, 1)
    numbers = [x for x in given if x is not None and abs(x) <= 1000]
    size = {"GrayLevel": 1, "CMYKColor": 4}.get(head, 3)
    if len(numbers) != len(given) or len(numbers) - size not in (0, 1) or numbers[size:] == [0]:
        return OTHER_COLOUR
    if head == "GrayLevel":
        return colour_from_rgb(numbers[0], numbers[0], numbers[0])
    if head == "Hue":
        return colour_from_rgb(*hsv_to_rgb(numbers[0] % 1, *numbers[1:3]))
    if head == "CMYKColor":
        return colour_from_rgb(*((1 - x) * (1 - numbers[3]) for x in numbers[:3]))
    return colour_from_rgb(*numbers[:3])


def _colour(style: Expression) -> str | None:
    head, arguments = style.symbol or style.head, style.arguments
    if head in ("List", "Directive"):
        return style_colour(arguments)
    if head in COLOUR_SPACES:
        return _from_coordinates(str(head), arguments) or PLAIN
    if head in ("Opacity", "Arrowheads") and arguments and real_value(arguments[0]) == 0:
        return OTHER_COLOUR
    if head == "Opacity":
        return style_colour(arguments[1:])
    if head == "Rule" and arguments:  # an option of Style, which matters only if it is a colour
        return style_colour(arguments[1:]) if "Color" in str(arguments[0].symbol) else None
    if head in _COLOURLESS or real_value(style) is not None:
        return None
    return _NAMED.get(style.symbol or "", OTHER_COLOUR)


def style_colour(styles: Iterable[Expression]) -> str | None:
    """
    Return red, blue, ``PLAIN``, ``OTHER_COLOUR`` for all that is unknown, or ``None`` for no colour.

    As in Mathematica, the last colour counts.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
        sage: from sage_quantum_magnusian.formats.wolfram.styles import style_colour
        sage: texts = ["Red; Directive[Thick, Hue[2/3]]", "RGBColor[1, 0, 0.9]", "Dashed"]
        sage: [style_colour(parse_expressions(text)) for text in texts]
        ['blue', 'other', None]
    """
    colours = [colour for colour in map(_colour, styles) if colour]
    return colours[-1] if colours else None

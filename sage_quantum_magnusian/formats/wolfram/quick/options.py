r"""
The options of a graph in a long table, shared out among its edges
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from sage_quantum_magnusian.core.graphs.edge_data import colour_of
from sage_quantum_magnusian.formats.wolfram.expressions import parts
from sage_quantum_magnusian.formats.wolfram.graphs import LAYOUT
from sage_quantum_magnusian.formats.wolfram.quick.pieces import (
    BALANCED,
    CACHED,
    PIECE,
    EdgeKey,
    EdgePiece,
    Irregular,
    edge_key,
    edge_piece,
    expression_of,
    pieces_of,
    tidied,
)
from sage_quantum_magnusian.formats.wolfram.styles import style_colour

_OPTION = re.compile(rf"(?:\s*([A-Za-z]+)\s*->\s*\{{({BALANCED})\}}\s*|({PIECE})),")
_RULES = ("Rule", "RuleDelayed")


class Options(NamedTuple):
    """The text of the options for every edge, and the rules for the edges with certain keys."""

    common: str
    styles: dict[EdgeKey, str]
    captions: dict[EdgeKey, str]
    default_style: str
    marks: frozenset[str]


@lru_cache(CACHED)
def _item(piece: str) -> tuple[EdgeKey | None, frozenset[str], str]:
    """Return the edge that an item of ``EdgeStyle`` names, if any, its marks and its text."""
    if (tidy := tidied(piece)) != piece:
        return _item(tidy)
    x = expression_of(piece)
    if x and not any(part.head in _RULES for part in parts(x)):
        return None, frozenset(), piece
    if x and x.head == "Rule" and len(x.arguments) == 2 and (found := edge_key(x.arguments[0])):
        return *found, piece
    raise Irregular


@lru_cache(CACHED)
def _is_coloured(style: str) -> bool:
    x = expression_of(style)
    return x is None or colour_of(style_colour([x])) is not None


@lru_cache(CACHED)
def _common(option: str) -> str:
    """Return the text of an option that means the same for each edge."""
    x = expression_of(option := tidied(option))
    if x is None or x.head not in _RULES or len(x.arguments) != 2:
        raise Irregular
    name, value = x.arguments
    if LAYOUT.fullmatch(name.symbol or ""):
        return ""
    if any(part.head in _RULES for part in parts(value)) and name.symbol != "EdgeShapeFunction":
        raise Irregular
    if name.symbol == "EdgeStyle" and colour_of(style_colour([value])):
        raise Irregular
    return f", {option}"


@lru_cache(1 << 8)
def options_of(text: str) -> Options:
    """
    Return the options in a balanced text, or raise ``Irregular``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.quick.options import options_of
        sage: options_of("VertexLabels -> None, EdgeStyle -> {(2 -> 1) -> Red}").styles
        {((2, 1), None): '(2 -> 1) -> Red'}
    """
    common, defaults = "", []
    marks: frozenset[str] = frozenset()
    given: dict[str, dict[EdgeKey, str]] = {}
    for name, items, other in _OPTION.findall(text + ","):
        if name in ("EdgeStyle", "EdgeLabels") and name not in given:
            rules = given[name] = {}
            for key, more, piece in map(_item, pieces_of(items)):
                if more:
                    marks |= more
                if key is not None:
                    rules[key] = f"{rules[key]}, {piece}" if key in rules else piece
                elif name == "EdgeStyle":
                    defaults.append(piece)
        elif not (name and LAYOUT.fullmatch(name)):
            common += _common(f"{name} -> {{{items}}}" if name else other)
    styles = given.get("EdgeStyle", {})
    # The order of two options counts, and one colour for all edges is a matter of the whole graph.
    if len(defaults) > 1 or any(name in common for name in given):
        raise Irregular
    if defaults and not styles and _is_coloured(defaults[0]):
        raise Irregular
    return Options(common, styles, given.get("EdgeLabels", {}), "".join(defaults), marks)


@lru_cache(CACHED)
def _with_rules(edge: str, common: str, style: str, default: str, caption: str) -> EdgePiece | None:
    styles = ", ".join(filter(None, (style, default and f"_ -> ({default})")))
    return edge_piece(edge, f"{common}, EdgeStyle -> {{{styles}}}, EdgeLabels -> {{{caption}}}")


def with_options(pieces: list[EdgePiece], options: Options) -> list[EdgePiece | None]:
    """
    Return each edge as the options make it, or raise ``Irregular``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.quick.pieces import edge_piece
        sage: from sage_quantum_magnusian.formats.wolfram.quick.options import options_of, with_options
        sage: options = options_of("EdgeStyle -> {Blue, (2 -> 1) -> Red}")
        sage: [x.colour for x in with_options([edge_piece("2 -> 1"), edge_piece("3 -> 1")], options)]
        ['red', 'blue']
    """
    common, styles, captions, default, _ = options
    keys = [piece.key for piece in pieces]
    # A rule without a tag also means the edges with a tag.
    untagged = {(ends, None) for ends, tag in keys if tag is not None}
    for rules in (styles, captions):
        if rules and (rules.keys() - keys or not untagged.isdisjoint(rules)):
            raise Irregular
    style, caption = styles.get, captions.get
    return [
        _with_rules(piece.text, common, style(key, ""), default, caption(key, ""))
        for piece, key in zip(pieces, keys)
    ]

r"""
Wolfram text cut at its commas, and what the general reader makes of each distinct piece

A piece comes with *marks*: the kinds of warnings that it gives, and the kinds of names in it.
"""

from __future__ import annotations

import re
from functools import lru_cache
from typing import NamedTuple

from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.parsed_quiver import ParsedEdge
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.wolfram.edges import EDGES, Names, label_of
from sage_quantum_magnusian.formats.wolfram.expressions import REAL, STRING, Expression, parts
from sage_quantum_magnusian.formats.wolfram.graphs import graph_of
from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions

CACHED = 1 << 14
# Names of both kinds can look the same, and then depend on each other.
NAME_MARKS = frozenset(("string name", "symbol name"))

_STRING = r'"[^"\\]*(?:\\.[^"\\]*)*"'
_PLAIN, _IN_PIECE = r'[^][{}()"]*', r'[^][{}()",]*'
BALANCED = _PLAIN  # text whose brackets are all closed, with any kind of bracket
for _ in range(7):
    _group = rf"(?:[\[{{(]{BALANCED}[\]}})]|{_STRING})"
    BALANCED = rf"{_PLAIN}(?:{_group}{_PLAIN})*"
PIECE = rf"{_IN_PIECE}(?:{_group}{_IN_PIECE})*"  # the same, without a comma outside them
_WITH_COMMA = re.compile(rf"({PIECE}),")
_BRACKET = re.compile(r'[\[{("]')

# The ends, in either order unless the edge is directed, and the tag.
EdgeKey = tuple[tuple[Vertex, Vertex] | frozenset[Vertex], Label]


class Irregular(Exception):
    """The general reader must take this graph."""


class EdgePiece(NamedTuple):
    """An edge. ``key`` is that of the rules which name it."""

    edge: ParsedEdge
    colour: str | None
    captions: tuple[Label, ...]
    marks: frozenset[str]
    key: EdgeKey
    text: str


def pieces_of(text: str) -> list[str]:
    """
    Return the pieces of a balanced text, between the commas outside its brackets.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.quick.pieces import pieces_of
        sage: pieces_of('f[1, 2],",", {3}')
        ['f[1, 2]', '","', ' {3}']
    """
    return _WITH_COMMA.findall(text + ",") if _BRACKET.search(text) else text.split(",")


def tidied(piece: str) -> str:
    r"""
    Return a piece without its line breaks, unless it has a string or a backslash.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.quick.pieces import tidied
        sage: tidied(" f[1, \n   2]")
        'f[1, 2]'
    """
    return piece.strip(" ") if '"' in piece or "\\" in piece else " ".join(piece.split())


@lru_cache(CACHED)
def expression_of(piece: str) -> Expression | None:
    """
    Return the expression that a piece is, or ``None`` if it is not just one.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.quick.pieces import expression_of
        sage: expression_of("2 -> 1").head, expression_of("2 ->")
        ('Rule', None)
    """
    try:
        (whole,) = parse_expressions(f"{{{piece}}}")
        (x,) = whole.arguments
    except ValueError:
        return None
    return x if whole.head == "List" else None


def named_vertices(items: list[Expression]) -> tuple[tuple[Vertex, ...], frozenset[str]] | None:
    """
    Return the names and marks of vertices, or ``None`` unless each has only one spelling.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.quick.pieces import expression_of, named_vertices
        sage: named_vertices([expression_of("1"), expression_of("e[1]")])
        ((1, 'e[1]'), frozenset({'symbol name'}))
    """
    names = Names(Source(""))
    try:
        keys = [names.key(x) for x in items]
    except ValueError:
        return None
    spelled = names.names(1)
    marks = set()
    for x, key in zip(items, keys):
        if isinstance(key, str):
            has_string = any(part.head == STRING for part in parts(x))
            is_odd = x.head != STRING if has_string else any(y.head == REAL for y in parts(x))
            if is_odd or not key.isascii() or "\\" in key:
                return None
            marks.add("string name" if has_string else "symbol name")
    return tuple(spelled.get(key, key) for key in keys), frozenset(marks)


def edge_key(x: Expression) -> tuple[EdgeKey, frozenset[str]] | None:
    """
    Return the key and the marks of an edge without wrappers or patterns, or else ``None``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.quick.pieces import edge_key, expression_of
        sage: edge_key(expression_of("DirectedEdge[2, 1, k]")), edge_key(expression_of("_ -> 1"))
        ((((2, 1), 'k'), frozenset()), None)
    """
    if x.head not in EDGES or len(x.arguments) not in (2, 3):
        return None
    found = named_vertices(list(x.arguments[:2]))
    if found is None or any(part.head == "Blank" for part in parts(x)):
        return None
    (u, v), marks = found
    tag = label_of(x.arguments[2]) if len(x.arguments) == 3 else None
    return ((u, v) if EDGES[str(x.head)] else frozenset((u, v)), tag), marks


@lru_cache(CACHED)
def edge_piece(piece: str, options: str = "") -> EdgePiece | None:
    """
    Return the edge of the graph that has only this piece and these options, each after a comma.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.quick.pieces import edge_piece
        sage: edge_piece("2 -> 1", ", EdgeStyle -> {_ -> Red}")[:2], edge_piece("2")
        (((2, 1, None, True), 'red'), None)
    """
    if (tidy := tidied(piece)) != piece:
        return edge_piece(tidy, options)
    x = expression_of(piece)
    while x and x.head not in EDGES and x.arguments:
        x = x.arguments[0]
    if x is None or (found := edge_key(x)) is None:
        return None
    source = Source(f"Graph[{{{piece}}}{options}]")
    try:
        (whole,) = parse_expressions(source.text)
        quiver, captions = graph_of(whole, source)
        (edge,) = quiver.edges
    except ValueError:
        return None
    if not str(edge[2]).isascii():  # its spelling depends on the other labels
        return None
    key, marks = found
    return EdgePiece(
        edge,
        quiver.colours[0] if quiver.colours else None,
        tuple(captions[0]) if captions else (),
        marks.union(source.notes),
        key,
        piece,
    )

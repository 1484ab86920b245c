r"""
Wolfram text: its brackets, strings and comments, and the writing of a graph
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Sequence
from numbers import Integral
from typing import NamedTuple, Union

from sage.all import Rational

from sage_quantum_magnusian.core.edge_data import EdgeData
from sage_quantum_magnusian.core.tokens import Token, TokenStream, error_at

_MAX_DEPTH = 50
_STRING = r'"(?:[^"\\]|\\.)*"'
# The signs \uf3d4, ... are how Mathematica copies its edges.
_PATTERN = re.compile(
    rf"""(?P<skip>\s+|\\\n|\ufeff)
    |(?P<undirected><->|\\\[(?:UndirectedEdge|TwoWayRule)\]|[\uf3d4\uf120↔])
    |(?P<directed>->|\\\[(?:DirectedEdge|Rule)\]|[\uf3d5\uf522→])
    |(?P<open>[\[{{(])
    |(?P<close>[\]}})])
    |(?P<comma>,)
    |(?P<integer>[0-9]+)
    |(?P<symbol>(?:[^\W_]|\$|\\\[(?!\w*(?:Edge|Rule)\])[A-Za-z]+\])+)
    |(?P<string>{_STRING})
    |(?P<sign>[-+*/^.`=;:<>|&\#@_!'?~])""",
    re.VERBOSE | re.DOTALL,
)
# A string may lack its end here, or each of its quotes would start a search of the whole text.
_COMMENT_PARTS = re.compile(rf"{_STRING}?|\(\*", re.DOTALL)
_NESTED_COMMENT = re.compile(r"\(\*|\*\)")
_ESCAPE = re.compile(r"\\(?::([0-9a-fA-F]{4})|\|(0[0-9a-fA-F]{5}|10[0-9a-fA-F]{4})|(.))", re.DOTALL)
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "\\": "\\", '"': '"', "\n": ""}
_CLOSING = {"[": "]", "{": "}", "(": ")"}


class Group(NamedTuple):
    """What stands in one pair of brackets: ``items`` between commas. ``kind`` is the bracket."""

    kind: str
    items: list[list[Piece]]
    offset: int


Piece = Union[Token, Group]  # noqa: UP007 (the two refer to each other)


def _without_comments(text: str) -> str:
    """Put spaces in their place, so that all else keeps its line and column."""
    parts, done, offset = [], 0, 0
    while found := _COMMENT_PARTS.search(text, offset):
        offset, depth = found.end(), int(found.group() == "(*")
        while depth:
            mark = _NESTED_COMMENT.search(text, offset)
            if mark is None:
                raise error_at(text, found.start(), "this comment is never closed")
            offset, depth = mark.end(), depth + (1 if mark.group() == "(*" else -1)
        if found.group() == "(*":
            parts += [
                text[done : found.start()],
                re.sub(r"[^\n]", " ", text[found.start() : offset]),
            ]
            done = offset
    return "".join(parts) + text[done:]


def _group(stream: TokenStream, depth: int) -> Group:
    if depth > _MAX_DEPTH:
        raise stream.error(f"brackets are nested more than {_MAX_DEPTH} deep")
    _, bracket, offset = stream.take()
    items = []
    while stream.current.kind != "close":
        if stream.current.kind == "end":
            raise stream.error(f"this {bracket!r} is never closed", offset)
        items.append(_item(stream, depth))
        if stream.current.kind == "comma":
            stream.take()
    if stream.current.text != _CLOSING[bracket]:
        raise stream.expected(repr(_CLOSING[bracket]))
    stream.take()
    return Group(bracket, items, offset)


def _item(stream: TokenStream, depth: int) -> list[Piece]:
    pieces: list[Piece] = []
    while stream.current.kind not in ("comma", "close", "end"):
        if stream.current.kind == "integer":
            stream.integer(stream.current.text, stream.current.offset)
        pieces.append(_group(stream, depth + 1) if stream.current.kind == "open" else stream.take())
    if not pieces:
        raise stream.expected("an expression")
    return pieces


def bracketed(text: str) -> list[Piece]:
    """
    Return the tokens of ``text``, with those in brackets gathered into groups.

    EXAMPLES::

        sage: from sage_quantum_magnusian.readers.wolfram_text import bracketed
        sage: [piece.kind for piece in bracketed("f[1, 2] (* no *) -> {}")]
        ['symbol', '[', 'directed', '{']
    """
    stream = TokenStream(_without_comments(text), _PATTERN)
    pieces: list[Piece] = []
    while stream.current.kind != "end":
        pieces += _item(stream, 0)
        if stream.current.kind == "comma":
            stream.take()
    return pieces


def string_value(literal: str) -> str:
    r"""
    Return the string that a literal in quotes stands for. Named characters stay as they are written.

    EXAMPLES::

        sage: from sage_quantum_magnusian.readers.wolfram_text import string_value
        sage: string_value(r'"\"\:03b2\""')
        '"β"'
    """

    def replaced(match: re.Match[str]) -> str:
        code = match[1] or match[2]
        return chr(int(code, 16)) if code else _ESCAPED.get(match[3], match[0])

    return _ESCAPE.sub(replaced, literal[1:-1])


def _literal(value: Hashable) -> str:
    if isinstance(value, (Integral, Rational)) and not isinstance(value, bool):
        return str(value)

    def escaped(c: str) -> str:
        if " " <= c <= "~":
            return "\\" + c if c in '\\"' else c
        return f"\\:{ord(c):04x}" if ord(c) <= 0xFFFF else f"\\|{ord(c):06x}"

    return '"' + "".join(map(escaped, value if isinstance(value, str) else repr(value))) + '"'


def wolfram_edge(u: Hashable, v: Hashable, label: Hashable, directed: bool) -> str:
    r"""
    Return one edge. What is not a number becomes a string.

    EXAMPLES::

        sage: from sage_quantum_magnusian.readers.wolfram_text import wolfram_edge
        sage: print(wolfram_edge(2, 1, '"]; Quit[]', True))
        DirectedEdge[2, 1, "\"]; Quit[]"]
    """
    arguments = ", ".join(map(_literal, (u, v) if label is None else (u, v, label)))
    return f"{'DirectedEdge' if directed else 'UndirectedEdge'}[{arguments}]"


def format_wolfram(data: EdgeData, vertices: Sequence[Hashable]) -> str:
    """
    Return a quiver as ``Graph[{vertices}, {edges}]``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.readers.wolfram_text import format_wolfram
        sage: format_wolfram(edge_data(2, [(1, 0)]), [1, 2])
        'Graph[{1, 2}, {DirectedEdge[2, 1]}]'
    """
    edges = (wolfram_edge(vertices[u], vertices[v], x, d) for u, v, x, d, _ in data.edges)
    return f"Graph[{{{', '.join(map(_literal, vertices))}}}, {{{', '.join(edges)}}}]"

r"""
Wolfram text: its brackets, strings and comments
"""

from __future__ import annotations

import re
from typing import NamedTuple, Union

from sage_quantum_magnusian.formats.support.tokens import Token, TokenStream, error_at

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

        sage: from sage_quantum_magnusian.formats.wolfram.syntax import bracketed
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

        sage: from sage_quantum_magnusian.formats.wolfram.syntax import string_value
        sage: string_value(r'"\"\:03b2\""')
        '"β"'
    """

    def replaced(match: re.Match[str]) -> str:
        code = match[1] or match[2]
        return chr(int(code, 16)) if code else _ESCAPED.get(match[3], match[0])

    return _ESCAPE.sub(replaced, literal[1:-1])

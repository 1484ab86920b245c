r"""
The text form of a mixed quiver, such as ``2->1:red, 3->2, 1--3, 4``

The grammar is in the manual, under "Reading graphs". Nothing is evaluated.
"""

from __future__ import annotations

import json
import re
from collections.abc import Hashable, Sequence
from numbers import Integral

from sage.all import Rational

from sage_quantum_magnusian.core.edge_data import EdgeData
from sage_quantum_magnusian.formats.support.tokens import ParsedQuiver, TokenStream

_NAME = r"[^\W\d]\w*"
# A minus sign must not touch a dash, or the typing slip "1<--2" would be read as the vertex -2.
_PATTERN = re.compile(
    r"""(?P<skip>[^\S\n]+|\ufeff|\#[^\n]*)
    |(?P<comma>[,;])
    |(?P<newline>\n)
    |(?P<undirected><->|--|↔)
    |(?P<forward>->|→)
    |(?P<backward><-|←)
    |(?P<colon>:)
    |(?P<number>(?:(?<!-)-)?[0-9]+(?:/[0-9]+)?(?!\w))
    |(?P<name>\w+)
    |(?P<string>"(?:[^"\\\n]|\\.)*")""",
    re.VERBOSE,
)
_ARROWS = ("forward", "backward", "undirected")


def _atom(stream: TokenStream, what: str) -> Hashable:
    kind, text, offset = stream.current
    value: Hashable
    if kind == "name":
        value = text
    elif kind == "number":
        numerator, *denominator = (stream.integer(part, offset) for part in text.split("/"))
        if denominator == [0]:
            raise stream.error(f"{text} divides by zero")
        value = Rational((numerator, *denominator)) if denominator else numerator
    elif kind == "string":
        try:
            value = json.loads(text, strict=False)
        except json.JSONDecodeError as error:
            problem = "write a backslash in quotes as \\\\"
            raise stream.error(problem, offset + error.pos) from None
    else:
        raise stream.expected(what)
    stream.take()
    return value


def _skip_newlines(stream: TokenStream) -> None:
    while stream.current.kind == "newline":
        stream.take()


def _chain(stream: TokenStream, quiver: ParsedQuiver) -> None:
    u = _atom(stream, "a vertex")
    if stream.current.kind not in _ARROWS:
        quiver.vertices.append(u)
    while stream.current.kind in _ARROWS:
        arrow = stream.take().kind
        v = _atom(stream, "a vertex")
        label = None
        if stream.current.kind == "colon":
            stream.take()
            label = _atom(stream, "a label")
        ends = (v, u) if arrow == "backward" else (u, v)
        quiver.edges.append((*ends, label, arrow != "undirected"))
        u = v


def parse_text(text: str, first_line: int = 1) -> ParsedQuiver:
    """
    Return the quiver that ``text`` describes.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.text_form import parse_text
        sage: parse_text("a <- 2:red -- 3, 4")
        ParsedQuiver(vertices=[4], edges=[(2, 'a', 'red', True), (2, 3, None, False)])
        sage: parse_text("2->1, 3-2")
        Traceback (most recent call last):
        ...
        ValueError: line 1, column 8: expected '->', '<-', '--' or a comma, found '-2'
    """
    stream = TokenStream(text, _PATTERN, first_line)
    quiver = ParsedQuiver([], [])
    _skip_newlines(stream)
    while stream.current.kind != "end":
        _chain(stream, quiver)
        if stream.current.kind not in ("comma", "newline", "end"):
            raise stream.expected("'->', '<-', '--' or a comma")
        stream.take()
        _skip_newlines(stream)
    return quiver


def parse_lines(text: str) -> list[ParsedQuiver]:
    r"""
    Return the quiver on each line that has one.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.text_form import parse_lines
        sage: len(parse_lines("2->1\n# no quiver\n1--2"))
        2
    """
    found = (parse_text(line, number) for number, line in enumerate(text.split("\n"), 1))
    return [quiver for quiver in found if quiver.vertices or quiver.edges]


def format_atom(value: Hashable) -> str:
    """
    Return a vertex or a label as text. What is neither a number nor a name stands in quotes.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.text_form import format_atom
        sage: print(*map(format_atom, [1/2, "x1", "1", "a b"]))
        1/2 x1 "1" "a b"
    """
    if isinstance(value, (Integral, Rational)) and not isinstance(value, bool):
        return str(value)
    text = value if isinstance(value, str) else repr(value)
    if re.fullmatch(_NAME, text):
        return text
    return json.dumps(text, ensure_ascii=not text.isprintable())


def format_text(data: EdgeData, vertices: Sequence[Hashable]) -> str:
    """
    Return the text form: the edges in their order, then the isolated vertices.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.formats.text_form import format_text
        sage: format_text(edge_data(3, [(1, 0, "red")], [(0, 1)]), [1, 2, 3])
        '2->1:red, 1--2, 3'
    """
    names = [format_atom(v) for v in vertices]
    items = []
    for tail, head, label, directed, _ in data.edges:
        arrow = "->" if directed else "-- " if names[head].startswith("-") else "--"
        suffix = "" if label is None else f":{format_atom(label)}"
        items.append(f"{names[tail]}{arrow}{names[head]}{suffix}")
    used = {v for e in data.edges for v in (e.tail, e.head)}
    return ", ".join(items + [name for v, name in enumerate(names) if v not in used])

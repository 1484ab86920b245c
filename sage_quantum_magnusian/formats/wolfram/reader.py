r"""
Graphs in Wolfram text

The options of a ``Graph`` and the coefficient of a pair ``{graph, coefficient}`` are passed over.
"""

from __future__ import annotations

import re
from collections.abc import Hashable, Iterator

from sage.all import Integer

from sage_quantum_magnusian.core.edge_data import BLUE, RED
from sage_quantum_magnusian.formats.support.tokens import ParsedQuiver, Token, error_at
from sage_quantum_magnusian.formats.wolfram.syntax import Group, Piece, bracketed, string_value
from sage_quantum_magnusian.runtime.text import shortened

_START = re.compile(r"[\s\ufeff]*(?:\{|\(\*|(?:Graph|EdgeTaggedGraph)\s*\[|\w+\s*=)")
_GRAPHS = ("Graph", "EdgeTaggedGraph")
_EDGES = {"DirectedEdge": True, "Rule": True, "UndirectedEdge": False, "TwoWayRule": False}
_WRAPPERS = ("Style", "Labeled", "Property", "Annotation", "Tooltip")
_COLOURS = {"Red": RED, "RGBColor [ 1 0 0": RED, "Blue": BLUE, "RGBColor [ 0 0 1": BLUE}
_ARROWS = ("directed", "undirected")

Item = list[Piece]


def looks_like_wolfram(text: str) -> bool:
    """
    Return whether ``text`` starts as Wolfram text does, and as the text form cannot.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.reader import looks_like_wolfram
        sage: looks_like_wolfram("{2->1}"), looks_like_wolfram("2->1")
        (True, False)
    """
    return _START.match(text) is not None


def _word(piece: Piece) -> str:
    return piece.text if isinstance(piece, Token) else piece.kind


def _call(item: Item) -> tuple[str, list[Item]]:
    """Return the head and the arguments of ``head[...]``; a list has the head "List"."""
    last = item[-1]
    if isinstance(last, Group) and [piece.kind for piece in item] in (["{"], ["symbol", "["]):
        return "List" if len(item) == 1 else _word(item[0]), last.items
    return "", []


def _without_parentheses(item: Item) -> Item:
    while isinstance(only := item[0], Group) and (len(item), only.kind, len(only.items)) == (
        1,
        "(",
        1,
    ):
        item = only.items[0]
    return item


def _is_edge(item: Item) -> bool:
    item = _without_parentheses(item)
    head, arguments = _call(item)
    if head in _WRAPPERS and arguments:
        return _is_edge(arguments[0])
    return head in _EDGES or any(piece.kind in _ARROWS for piece in item)


def _flattened(item: Item) -> Iterator[Piece]:
    for piece in item:
        yield piece
        if isinstance(piece, Group):
            yield from (inner for part in piece.items for inner in _flattened(part))


def _is_coefficient(item: Item) -> bool:
    return not any(
        piece.kind in ("{", *_ARROWS) or _word(piece).endswith(("Graph", "List", *_EDGES))
        for piece in _flattened(item)
    )


def _colour(styles: list[Item]) -> str | None:
    words = " ".join(_word(piece) for style in styles for piece in _flattened(style))
    return next((colour for name, colour in _COLOURS.items() if f" {name} " in f" {words} "), None)


def _is_option(item: Item) -> bool:
    is_rule = len(item) > 2 and (item[1].kind == "directed" or _word(item[1]) == ":")
    return is_rule and re.fullmatch(r"[A-Z][A-Za-z]{3,}", _word(item[0])) is not None


class _Interpreter:
    def __init__(self, text: str) -> None:
        self._text = text

    def expected(self, what: str, piece: Piece) -> ValueError:
        found = shortened(self._text[piece.offset : piece.offset + 30].split("\n")[0], 20)
        return error_at(self._text, piece.offset, f"expected {what}, found {found!r}")

    def atom(self, item: Item, what: str = "a vertex") -> Hashable:
        item = _without_parentheses(item)
        head, arguments = _call(item)
        if head and head not in ("List", *_GRAPHS, *_EDGES):  # a name such as x[1]
            return f"{head}[{', '.join(str(self.atom(argument, what)) for argument in arguments)}]"
        if len(item) == 1 and item[0].kind in ("symbol", "string"):
            return _word(item[0]) if item[0].kind == "symbol" else string_value(_word(item[0]))
        number = re.fullmatch(r"(-? ?[0-9]+)(?: / (0*[1-9][0-9]*))?", " ".join(map(_word, item)))
        if number is None:
            raise self.expected(what, item[0])
        numerator = Integer(number[1].replace(" ", ""), 10)
        return numerator / Integer(number[2], 10) if number[2] else int(numerator)

    def edge(self, item: Item) -> tuple[Hashable, Hashable, Hashable, bool]:
        item = _without_parentheses(item)
        head, arguments = _call(item)
        if head in _EDGES and len(arguments) in (2, 3):
            u, v, *tag = map(self.atom, arguments)
            return u, v, tag[0] if tag else None, _EDGES[head]
        if head in _WRAPPERS and arguments:
            u, v, label, directed = self.edge(arguments[0])
            if head == "Labeled" and len(arguments) > 1:
                label = self.atom(arguments[1], "a label")
            elif head == "Style" and label is None:
                label = _colour(arguments[1:])
            return u, v, label, directed
        arrows = [i for i, piece in enumerate(item) if piece.kind in _ARROWS]
        if len(arrows) > 1:
            raise self.expected("a comma between two edges", item[arrows[1]])
        if not arrows or arrows[0] in (0, len(item) - 1):
            raise self.expected("an edge such as 2->1 or DirectedEdge[2, 1]", item[0])
        (i,) = arrows
        return self.atom(item[:i]), self.atom(item[i + 1 :]), None, item[i].kind == "directed"

    def graph(self, item: Item) -> ParsedQuiver:
        arguments = _call(item)[1]
        lists: list[list[Item]] = []
        for argument in arguments[:2]:
            head, items = _call(argument)
            # After a list of edges, a second list holds options, as InputForm writes them.
            if head != "List" or (lists and lists[0] and _is_edge(lists[0][0])):
                break
            lists.append(items)
        if not lists:
            raise self.expected("Graph[{edges}] or Graph[{vertices}, {edges}]", item[0])
        for option in arguments[len(lists) :]:
            head, items = _call(option)
            for rule in items if head == "List" else [option]:
                if not _is_option(rule):
                    raise self.expected("an option such as VertexLabels -> Automatic", rule[0])
                if (_word(rule[0]), _word(rule[-1])) == ("DirectedEdges", "False"):
                    raise self.expected("undirected edges as 1 <-> 2, not by an option", rule[0])
        vertices = lists[0] if len(lists) == 2 else []
        return ParsedQuiver([self.vertex(v) for v in vertices], [self.edge(e) for e in lists[-1]])

    def vertex(self, item: Item) -> Hashable:
        head, arguments = _call(item)
        return self.vertex(arguments[0]) if head in _WRAPPERS and arguments else self.atom(item)

    def graphs(self, item: Item) -> Iterator[ParsedQuiver]:
        head, items = _call(item)
        if head in _GRAPHS:
            yield self.graph(item)
        elif head != "List":
            raise self.expected("a Graph or a list of edges", item[0])
        elif not items or _call(items[0])[0] not in ("List", *_GRAPHS):
            yield ParsedQuiver([], [self.edge(edge) for edge in items])
        else:
            is_pair = len(items) == 2 and _is_coefficient(items[1])
            for part in items[:1] if is_pair else items:
                yield from self.graphs(part)


def _expressions(pieces: list[Piece]) -> Iterator[Item]:
    """Split the top level, without assignments ``name =`` and semicolons."""
    item: Item = []
    for piece in pieces:
        if _word(piece) == "=" and [p.kind for p in item] == ["symbol"]:
            item = []
        elif item or _word(piece) != ";":
            item.append(piece)
        if isinstance(piece, Group):
            yield item
            item = []
    if item:
        yield item


def parse_wolfram(text: str) -> list[ParsedQuiver]:
    """
    Return the graphs in ``text``: single ones, lists of them, and pairs ``{graph, coefficient}``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.reader import parse_wolfram
        sage: [G.edges for G in parse_wolfram("{{Graph[{x1 <-> x2}], -1/2}, {{2 -> 1}, 3}}")]
        [[('x1', 'x2', None, False)], [(2, 1, None, True)]]
    """
    interpreter = _Interpreter(text)
    items = (item for item in _expressions(bracketed(text)) if _call(item) != ("List", []))
    return [graph for item in items for graph in interpreter.graphs(item)]

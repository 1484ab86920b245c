r"""
The DOT language, with the meaning that Graphviz gives to defaults, subgraphs, ``strict`` and ``key``

Other programs take some slips that Graphviz refuses, such as ``a.b`` without quotes. Where the meaning
is plain, these are read with a warning.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

from sage_quantum_magnusian.formats.reading.literals import QUOTED
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.reading.tokens import Lexicon, Tokens
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.text import shortened

_COMMENT = r"//[^\n]*(?![^\n])|\#[^\n]*(?![^\n])|/\*(?:[^*]|\*(?!/))*\*/"
_LETTER = r"A-Za-z_\x80-\U0010ffff"
_IN_NAME = rf"(?:(?!\s)[{_LETTER}0-9.])"
_GAP = rf"(?:[\s\ufeff]|{_COMMENT})*"
DOT_START = re.compile(
    rf"{_GAP}(?:strict\b{_GAP})?(?:di)?graph\b{_GAP}(?:(?:[-\w.]+|{QUOTED}|<[^{{}}]*>){_GAP})?\{{",
    re.IGNORECASE,
)
_NEXT_GRAPH = re.compile(
    r"(?:^|(?<=\}))[ \t]*(?:strict\s+)?(?:di)?graph\b[^\n\[{]*\s*\{", re.I | re.M
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")
_NUMERAL = r"-?(?:\.[0-9]+|[0-9]+(?:\.[0-9]*)?)"
_LEXICON = Lexicon(
    {
        "sign": r"->|--|[][;,=:+]",
        "opening": r"\{",
        "closing": r"\}",
        **{word: rf"(?ai:{word})(?!{_IN_NAME})" for word in _KEYWORDS},
        "number": rf"{_NUMERAL}{_IN_NAME}*",
        "name": rf"{_IN_NAME}+",
        "string": QUOTED,
        "html": "<",
        "comment": r"/\*",  # one that is never closed, as all others are in the gap
    },
    gap=_GAP,
    nested={"html": ("<", ">"), "comment": ("/*", "*/")},
)
_ESCAPE = re.compile(r'\\(?:\r?\n|["\\])')
_IDS = ("name", "number", "string", "html", *_KEYWORDS)
_AFTER_NAME = re.compile(rf"{_GAP}(?:->|--|[=:])")
_ATTRIBUTES = re.compile(rf"{_GAP}\[")
_REST_OF_EDGE = re.compile(rf"{_GAP}(?:->|--|\[)")
_AFTER_SUBGRAPH = re.compile(rf'{_GAP}(?:[{{"<]|-?{_IN_NAME})')


class Value(NamedTuple):
    """The value of an attribute."""

    text: str
    offset: int = 0
    is_html: bool = False


Attributes = dict[str, Value]


class DotEdge(NamedTuple):
    """An edge, with all its attributes."""

    tail: str
    head: str
    attributes: Attributes


class DotGraph(NamedTuple):
    """A graph, with nodes and edges in the order of their making. ``html_names`` stood in ``<>``."""

    name: str
    is_directed: bool
    offset: int
    attributes: Attributes
    nodes: dict[str, Attributes]
    edges: list[DotEdge]
    html_names: set[str]


@dataclass
class _Scope:
    """A graph or subgraph. A name opens a subgraph again only inside the same parent."""

    parent: _Scope | None = None
    defaults: dict[str, Attributes] = field(
        default_factory=lambda: {"graph": {}, "node": {}, "edge": {}}
    )
    nodes: dict[str, None] = field(default_factory=dict)
    edges: dict[tuple[str, str], DotEdge] = field(default_factory=dict)  # of a strict graph
    children: dict[str, _Scope] = field(default_factory=dict)

    def _outwards(self) -> Iterator[_Scope]:
        scope: _Scope | None = self
        while scope:
            yield scope
            scope = scope.parent

    def _inherited(self, kind: str) -> Attributes:
        outer = self.parent._inherited(kind) if self.parent else {}
        return outer | self.defaults[kind]


class _Parser(Tokens):
    def _note_slip(self, slip: str, reading: str) -> None:
        message = f"Graphviz does not take {slip}; {reading}"
        self.source.note(f"slip: {slip}", self.source.line(self.offset), message)

    def _is_before(self, following: re.Pattern[str]) -> bool:
        return following.match(self.source.text, self.end) is not None

    def _semicolons(self, allowed: int) -> None:
        while self.kind == ";":
            if (allowed := allowed - 1) < 0:
                self._note_slip("a ';' here", "it is passed over")
            self.take()

    def _identifier(self, what: str) -> Value:
        kind, word, offset = self.kind, self.text, self.offset
        if kind not in _IDS:
            raise self.expected(what)
        if kind not in ("string", "html"):
            is_plain = kind == "name" and "." not in word
            if not (is_plain or re.fullmatch(_NUMERAL, word)):
                reading = f"{shortened(word)} is read as one name, but put it in quotes"
                self._note_slip(
                    "a name that is a keyword, has a dot or starts with a digit", reading
                )
            return Value(self.take(), offset)
        pieces = [self._quoted()]
        while self.takes("+"):
            pieces.append(self._quoted())
        return Value("".join(pieces), offset, kind == "html" and len(pieces) == 1)

    def _quoted(self) -> str:
        kind, inside = self.kind, self.text[1:-1]
        if not self.takes("string", "html"):
            raise self.expected("a string in quotes")
        if kind == "html":
            return inside
        return _ESCAPE.sub(lambda x: {'\\"': '"', "\\\\": "\\\\"}.get(x[0], ""), inside)

    def _attributes(self) -> Attributes:
        attributes = {}
        while self.takes("["):
            while not self.takes("]"):
                name = self._identifier("an attribute or ']'").text
                if self.takes("="):
                    attributes[name] = self._identifier("a value")
                else:
                    reading = f"{shortened(name)} is passed over"
                    self._note_slip("an attribute without a value", reading)
                self.takes(",", ";")
        return attributes

    def _node(self, written: Value, scope: _Scope) -> str:
        name = written.text
        for _ in range(2):  # a port and a compass point
            if self.takes(":"):
                self._identifier("a port")
        if name not in self._graph.nodes:
            self._graph.nodes[name] = scope._inherited("node")
            self._rank[name] = len(self._rank)
            if written.is_html:
                self._graph.html_names.add(name)
        for outer in scope._outwards():
            outer.nodes[name] = None
        return name

    def _is_at_defaults(self) -> bool:
        is_bare_keyword = self.text.islower() and not self._is_before(_AFTER_NAME)
        return is_bare_keyword or self._is_before(_ATTRIBUTES)

    def _is_at_subgraph(self) -> bool:
        return self.kind == "{" or (self.kind == "subgraph" and self._is_before(_AFTER_SUBGRAPH))

    def _end_of_edge(self, scope: _Scope, first: Value | None = None) -> list[str] | _Scope:
        if first is None and self._is_at_subgraph():
            inner = _Scope(scope)
            if self.takes("subgraph") and self.kind in _IDS:
                inner = scope.children.setdefault(self._identifier("a name").text, inner)
            self._body(inner)
            if self.kind == ";" and self._is_before(_REST_OF_EDGE):
                self._semicolons(allowed=0)
            return inner
        nodes = [self._node(first or self._identifier("a node"), scope)]
        while self.takes(","):
            nodes.append(self._node(self._identifier("a node"), scope))
        return nodes

    def _add_edge(self, tail: str, head: str, given: Attributes, scope: _Scope) -> None:
        orders = [(tail, head), (head, tail)][: 2 - self._graph.is_directed]
        key = given["key"].text if "key" in given else None
        if key is not None:
            found = [self._keyed.get((*ends, key)) for ends in orders]
        else:
            found = [s.edges.get(ends) for s in (scope, self._root) for ends in orders]
        edge = next(filter(None, found), None)
        if edge is None:
            if (tail, head) in scope.edges:  # Graphviz drops another key in a strict graph
                return
            edge = DotEdge(tail, head, scope._inherited("edge"))
            self._graph.edges.append(edge)
            if any(ends in self._root.edges for ends in orders):
                message = "as in Graphviz, a key gives this strict graph parallel edges"
                self.source.note("strict", self.source.line(given["key"].offset), message)
            if key is not None:
                self._keyed[tail, head, key] = edge
        edge.attributes.update(given)
        for outer in scope._outwards() if self._is_strict else ():
            outer.edges.setdefault(edge[:2], edge)

    def _statement(self, scope: _Scope) -> None:
        if (kind := self.kind) in scope.defaults and self._is_at_defaults():
            self.take()
            if self.kind != "[":
                self._note_slip("a keyword without attributes", f"{kind} is passed over")
            scope.defaults[kind].update(self._attributes())
            return
        first = None
        if not self._is_at_subgraph():
            first = self._identifier("a node, an edge, an attribute or '}'")
        if first and self.takes("="):
            scope.defaults["graph"][first.text] = self._identifier("a value")
            return
        ends = [self._end_of_edge(scope, first)]
        while self.kind in ("->", "--"):
            if (self.kind == "->") != self._graph.is_directed:  # either of the two may be meant
                advice = "a digraph has only '->'; write an undirected edge as a -> b [dir=none]"
                if self.kind == "->":
                    advice = "a graph has only '--'; write a directed edge as a -- b [dir=forward]"
                raise self.source.error(self.offset, advice)
            self.take()
            ends.append(self._end_of_edge(scope))
        given = self._attributes()
        if len(ends) == 1:
            for name in ends[0] if isinstance(ends[0], list) else ():
                self._graph.nodes[name].update(given)
            return
        # Where a -- b and b -- a are one edge, Graphviz's order decides which is made.
        may_merge = not self._graph.is_directed and (self._is_strict or "key" in given)
        rank = self._rank.__getitem__ if may_merge else lambda _: 0
        listed = (x if isinstance(x, list) else sorted(x.nodes, key=rank) for x in ends)
        for tails, heads in pairwise(listed):
            if len(tails) * len(heads) > 1000:
                require("this statement of DOT", 0, estimate(len(tails), len(heads), 1000))
            for tail in tails:
                for head in heads:
                    self._add_edge(tail, head, given, scope)

    def _body(self, scope: _Scope) -> None:
        self.require("{")
        while not self.takes("}"):
            self._statement(scope)
            self._semicolons(allowed=1)

    def graph(self) -> DotGraph:
        offset = self.offset
        self._is_strict = self.takes("strict")
        is_directed = self.kind == "digraph"
        if not self.takes("graph", "digraph"):
            raise self.expected("'graph' or 'digraph'")
        name = self._identifier("a name").text if self.kind in _IDS else ""
        self._root = _Scope()
        self._rank: dict[str, int] = {}
        self._keyed: dict[tuple[str, str, str], DotEdge] = {}
        self._graph = DotGraph(
            name, is_directed, offset, self._root.defaults["graph"], {}, [], set()
        )
        self._body(self._root)
        self._semicolons(allowed=0)
        return self._graph


def _goes_on(parser: _Parser) -> bool:
    """Return whether the text before the next graph may be the rest of one that ended too early."""
    following = _NEXT_GRAPH.search(parser.source.text, parser.offset)
    rest = parser.source.text[parser.offset : following.start() if following else None]
    return parser.kind == "," or rest.count("}") > rest.count("{")


def dot_graphs(source: Source) -> Iterator[DotGraph | ValueError]:
    """
    Yield each ``graph`` and ``digraph``, or the error in it.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.dot.parser import dot_graphs
        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: (G,) = dot_graphs(Source("strict graph { a, b -- c; c -- a [color=red] }"))
        sage: [(edge.tail, edge.head, list(edge.attributes)) for edge in G.edges]
        [('a', 'c', ['color']), ('b', 'c', [])]
    """
    parser = _Parser(source, _LEXICON)
    while parser.kind != "end":
        start = parser.offset
        try:
            graph = parser.graph()
            if parser.kind not in ("strict", "graph", "digraph", "end") and _goes_on(parser):
                raise parser.expected("'graph' or 'digraph'")
            yield graph
        except ValueError as error:
            yield error
            following = _NEXT_GRAPH.search(source.text, start + 1)
            parser = _Parser(source, _LEXICON, following.start() if following else len(source.text))

r"""
The whole graphs in Wolfram text that cannot be parsed, for a user who wants to keep going

A part of a damaged graph, such as its first edges or its red half, often looks like a graph. So the text
is cut into *stretches* at the places where a graph surely starts. A stretch counts only if all of it can
be read, since the rest of a graph that ends too early would stand in the same stretch.
"""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Callable, Iterator

from sage_quantum_magnusian.formats.reading.parsed_quiver import Found
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.wolfram.edges import ARROW
from sage_quantum_magnusian.formats.wolfram.expressions import Expression
from sage_quantum_magnusian.formats.wolfram.parser import Parser

_CALL = r"(?<![\w\[])(?:Graph|EdgeTaggedGraph|wCL|wBW)\["
_ASSIGNMENT = r"[\w$`]+\s*=(?!=)\s*"
_POSSIBLE_START = re.compile(
    r'\(\*(?s:.*?)(?:\*\)|\Z)|"[^"\n]*"'  # comments and strings, which hold none
    rf"|(?:^|(?<=;))[ \t]*(?P<assignment>{_ASSIGNMENT}(?:{_CALL})?)"
    rf"|(?P<call>(?:\{{\s*)?{_CALL})|(?P<list>\{{)",
    re.MULTILINE,
)
_TABLE = re.compile(rf"(?:{_ASSIGNMENT})?(?:\{{|<\|)\s*")
_ITEM_WITH_CALL = re.compile(rf"[{{\s]*{_CALL}")
_END_OF_ITEM = re.compile(r"\}(?:\s*->[^,{}]*)?\s*,$")
_TWO_LISTS = re.compile(r"\{\s*\{")
_RB_KEY = re.compile(r"<\|\s*\{\s*\{|\}\s*\}\s*->")


def _has_edges_in_braces(text: str) -> bool:
    """Return whether some edge is written as ``{edge, label}``."""
    for inside in re.findall(r"\{([^{}]*)\}", text):
        items = re.sub(r"\[[^\[\]]*,[^\[\]]*\]", "", inside).split(",")
        if [bool(ARROW.search(x) or re.search("Edge|Rule", x)) for x in items] == [True, False]:
            return True
    return False


class _DamagedText:
    def __init__(self, source: Source) -> None:
        self._source, self._text = source, source.text
        has_calls = re.search("Graph|wCL|wBW", self._text) is not None
        # Otherwise a list beside others may be the edges of a call whose head is lost, or one edge.
        may_be_parts = (
            has_calls or re.search(r"\}\s*\]", self._text) or _has_edges_in_braces(self._text)
        )
        self._are_lists_items = not may_be_parts
        is_rb = source.choices.basis == "RB" or _RB_KEY.search(self._text) is not None
        self._has_halves = is_rb and not has_calls
        self._starts = [
            match.start(kind)
            for match in _POSSIBLE_START.finditer(self._text)
            if (kind := match.lastgroup) and (kind != "list" or self._starts_graph(match.start()))
        ]

    def _may_be_item(self, offset: int) -> bool:
        if self._has_halves:
            return self._are_lists_items and _TWO_LISTS.match(self._text, offset) is not None
        return self._are_lists_items and self._text.startswith("{", offset)

    def _starts_graph(self, offset: int) -> bool:
        """Return whether the list at this offset starts a statement, or an item of a table."""
        before = self._text[max(offset - 200, 0) : offset]
        code = before.rstrip()
        if code.endswith(","):
            return self._may_be_item(offset) and _END_OF_ITEM.search(code) is not None
        return code.endswith(";") or (
            "\n" in before[len(code) :] and not code.endswith(tuple("{[(|>="))
        )

    def _next_start(self, offset: int) -> int:
        k = bisect(self._starts, offset)
        return self._starts[k] if k < len(self._starts) else len(self._text)

    def _first_item(self, offset: int) -> int | None:
        table = _TABLE.match(self._text, offset)
        if table and (
            self._may_be_item(table.end()) or _ITEM_WITH_CALL.match(self._text, table.end())
        ):
            return table.end()
        return None

    def _stretch(
        self, parser: Parser, read: Callable[[Expression], Iterator[Found]], in_table: bool
    ) -> list[Found]:
        """Read up to the next start of a graph, or raise the error in the stretch."""
        start, statements = parser.offset, []
        while statement := parser.statement():
            statements.append(list(read(statement)))
            while in_table and parser.takes("}", "|>", ",", ";"):
                pass
            if self._next_start(parser.offset - 1) == parser.offset:
                break
        found = [graph for graphs in statements for graph in graphs]
        for graph in found:
            if isinstance(graph, ValueError):
                if len(statements) > 1:
                    raise graph
            elif self._has_halves and not (graph.basis or any(graph.colours)):
                raise self._source.error(start, "this may be a half of a damaged RB graph")
        return found

    def _with_extent(self, error: ValueError, start: int, stop: int) -> ValueError:
        """Say what is left out, if it may hold more than the faulty graph."""
        stretch = self._text[start:stop].rstrip()
        if "\n" not in stretch and not re.search(r"[]}]\s*,\s*\{", stretch):
            return error
        last = self._source.line(start + len(stretch))
        extent = f"from line {self._source.line(start)} to {stretch[-20:]!r} in line {last}"
        return ValueError(f"{error}; all is left out {extent}")

    def graphs(
        self, parser_at: Callable[[int], Parser], read: Callable[[Expression], Iterator[Found]]
    ) -> Iterator[Found]:
        table_error: ValueError | None = None  # until an item of that table is found to be faulty
        offset, in_table = 0, False
        while offset < len(self._text):
            parser = parser_at(offset)
            start = parser.offset
            try:
                yield from self._stretch(parser, read, in_table)
                offset = parser.offset
            except ValueError as error:
                if (item := self._first_item(start)) is not None:
                    table_error, in_table, offset = table_error or error, True, item
                    continue
                table_error, offset = None, self._next_start(start)
                yield self._with_extent(error, start, offset)
        if table_error:
            yield table_error


def whole_graphs(
    source: Source,
    parser_at: Callable[[int], Parser],
    read: Callable[[Expression], Iterator[Found]],
) -> Iterator[Found]:
    """
    Yield what ``read`` finds in each sound stretch, and an error for each other one.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.source import Choices
        sage: from sage_quantum_magnusian.mixed_quiver.reading import entries
        sage: entries("{2->1}, 3->1}; {3->2}", "", Choices(keep_going=True))  # indirect doctest
        [ValueError("line 1, column 13: expected an expression, found '}'"),
         Entry(quiver=MixedQuiver('3->2'), line=1, basis=None)]
    """
    return _DamagedText(source).graphs(parser_at, read)

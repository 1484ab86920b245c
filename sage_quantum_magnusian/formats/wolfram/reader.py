r"""
The graphs in Wolfram text: in statements, lists, pairs ``{graph, coefficient}`` and associations
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED, colour_of
from sage_quantum_magnusian.formats.reading.parsed_quiver import Found, ParsedQuiver
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.wolfram.edges import EDGES, GRAPHS, expected, is_edge
from sage_quantum_magnusian.formats.wolfram.expressions import (
    STRING,
    Expression,
    parts,
    rational,
)
from sage_quantum_magnusian.formats.wolfram.graphs import WolframGraph, graph_of
from sage_quantum_magnusian.formats.wolfram.parser import Parser
from sage_quantum_magnusian.formats.wolfram.quick.graphs import Term, plain_term

_START = re.compile(r"[\s\ufeff]*(?:\{|\(\*|<\||(?!sep=[,;|\t])[\w$`]+\s*(?:\[|@|:?=|//))")
_NAMED = r"(?:[\w$`]+\s*=\s*)?"
_TABLE = re.compile(rf"{_NAMED}\{{(?=\s*(?:Graph\b|\{{))")
_RB_TABLE = re.compile(rf"{_NAMED}\{{(?=\s*(?:\{{\s*)?Graph\b|\s*\{{\s*\{{)")
_OWN_GRAPH = re.compile(rf"{_NAMED}(?:\{{\s*)?Graph\[|")
_NEXT_GRAPH = re.compile(r"(?:\{\s*)?\bGraph\[|^(?:\{|\w+\s*=|w(?:CL|BW)\[)", re.MULTILINE)
_MARK = re.compile(r'[][{}(),\n]|"(?:[^"\\\n]|\\.)*"')
_BASES = {"wCL": "RB", "wBW": "BW"}
_FORMS = ("InputForm", "FullForm", "HoldComplete", "HoldForm", "Hold")
_READ = ""  # the head of an expression whose value is a Term or an error


def looks_like_wolfram(text: str) -> bool:
    """
    Return whether ``text`` starts as Wolfram text does, and as the text form cannot.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.reader import looks_like_wolfram
        sage: looks_like_wolfram("{2->1}"), looks_like_wolfram("2->1")
        (True, False)
    """
    return _START.match(text) is not None


def _is_coefficient(x: Expression) -> bool:
    return not any(
        isinstance(head := part.head, str)
        and (head in (_READ, "Association", *_BASES) or head.endswith(("Graph", "List", *EDGES)))
        for part in parts(x)
    )


def _is_edge_list(x: Expression) -> bool:
    if isinstance(x.value, Term):
        return x.value.is_list
    return x.head == "List" and (not x.arguments or is_edge(x.arguments[0]))


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._assigned: set[str] = set()
        self._parser = Parser(
            source.text, shortcut=self._shortcut, condense=self._condensed, error=source.error
        )

    def _shortcut(self, offset: int) -> tuple[Expression, int] | None:
        if (found := plain_term(self._source, offset)) is None:
            return None
        term, end = found
        return Expression(_READ, (), offset, term), end

    def _condensed(self, x: Expression) -> Expression:
        return Expression(_READ, (), x.offset, self._term(x)) if x.head in GRAPHS else x

    def _term(self, x: Expression) -> Term | ValueError:
        if isinstance(x.value, (Term, ValueError)):
            return x.value
        try:
            return Term(graph_of(x, self._source), x.head == "List")
        except ValueError as error:
            return error

    def _red_and_blue(self, x: Expression, basis: str | None) -> Iterator[Term | ValueError]:
        """Read two lists of edges, which are one RB graph or two graphs."""
        found = [self._term(half) for half in x.arguments]
        if basis != "RB" and "red and blue" in self._source.notes:
            yield from found
            return
        quivers = [term.graph.quiver for term in found if isinstance(term, Term)]
        if len(quivers) < 2 and basis == "RB":
            yield next(term for term in found if isinstance(term, ValueError))
            return
        edges = [edge for quiver in quivers for edge in quiver.edges]
        has_colours = any(q.colours for q in quivers) or any(colour_of(e[2]) for e in edges)
        line = self._source.line(x.offset)
        if basis == "RB" and not has_colours:
            # The two lists are named together, since a name depends on the others in its graph.
            whole = self._term(self._joined(x))
            if isinstance(whole, Term):
                colours = [RED] * len(quivers[0].edges) + [BLUE] * len(quivers[1].edges)
                quiver = whole.graph.quiver._replace(line=line, colours=colours, basis="RB")
                whole = Term(WolframGraph(quiver))
            yield whole
            return
        if basis is None and not has_colours and edges and all(edge[3] for edge in edges):
            self._source.note(
                "red and blue",
                line,
                'two lists of edges are read as two graphs; basis="RB" (--basis RB) reads them as '
                "one, {{red edges}, {blue edges}}",
            )
        yield from found

    def _joined(self, x: Expression) -> Expression:
        first, second = (half.value for half in x.arguments)
        if isinstance(first, Term) and isinstance(second, Term):
            edges = [*first.graph.quiver.edges, *second.graph.quiver.edges]
            return x._replace(head=_READ, value=Term(WolframGraph(ParsedQuiver([], edges))))
        halves = [self._unread(half) for half in x.arguments]
        return x._replace(arguments=halves[0].arguments + halves[1].arguments)

    def _unread(self, x: Expression) -> Expression:
        if x.head != _READ:
            return x
        parser = Parser(self._source.text)
        parser.restart(x.offset)
        return parser.statement() or x

    def _with_coefficient(
        self, x: Expression, coefficient: Expression, basis: str | None
    ) -> Iterator[Term | ValueError]:
        if coefficient.symbol in self._assigned:
            yield expected(self._source, "a graph itself, and not its name", coefficient)
        for term in self._terms(x, basis):
            if isinstance(term, Term):
                term = Term(term.graph, False, True, rational(coefficient))
            yield term

    def _entry(self, rule: Expression, basis: str | None) -> Iterator[Term | ValueError]:
        """Read ``heading -> graphs`` or ``graph -> coefficient``, where two lists are one graph."""
        key, value = rule.arguments
        if value.head == "Association" or _is_coefficient(key):
            return self._terms(value, basis)
        if _is_coefficient(value):
            return self._with_coefficient(key, value, "RB")
        return iter([expected(self._source, "a coefficient", value)])

    def _list(self, x: Expression, basis: str | None) -> Iterator[Term | ValueError]:
        items: Sequence[Expression] = x.arguments
        if not items or (is_edge(items[0]) and not _is_entry(items[0])):
            yield self._term(x)
        elif len(items) == 2 and all(map(_is_edge_list, items)):
            yield from self._red_and_blue(x, basis)
        elif len(items) == 2 and items[0].head == STRING and items[1].head == "Association":
            yield from self._terms(items[1], basis)
        elif len(items) == 2 and _is_coefficient(items[0]) != _is_coefficient(items[1]):
            graph, number = sorted(items, key=_is_coefficient)
            if number is items[0] and rational(number) is None:
                yield self._term(x)
            else:
                yield from self._with_coefficient(graph, number, basis)
        elif _is_coefficient(items[0]):
            yield self._term(x)  # as the error that this is no edge
        else:
            for item in items:
                yield from self._terms(item, basis)

    def _terms(self, x: Expression, basis: str | None) -> Iterator[Term | ValueError]:
        head, arguments, *_ = x
        if head == _READ or head in GRAPHS:
            yield self._term(x)
        elif head == "List":
            yield from self._list(x, basis)
        elif head == "Association":
            for rule in arguments:
                if rule.head == "Rule" and len(rule.arguments) == 2:
                    yield from self._entry(rule, basis)
                else:
                    yield expected(self._source, "a rule", rule)
        elif _is_entry(x):
            yield from self._entry(x, basis)
        elif isinstance(head, str) and head in _BASES and len(arguments) == 1:
            found = list(self._terms(arguments[0], _BASES[head]))
            if len(found) > 1:
                lists = "{{red edges}, {blue edges}}" if head == "wCL" else "{edges}"
                found = [expected(self._source, f"one graph {lists} in {head}", arguments[0])]
            for term in found:
                if isinstance(term, Term):
                    quiver = term.graph.quiver._replace(basis=_BASES[head])
                    term = term._replace(graph=term.graph._replace(quiver=quiver))
                yield term
        elif (head in _FORMS and len(arguments) == 1) or (head == "Labeled" and arguments):
            yield from self._terms(arguments[0], basis)
        else:
            yield expected(self._source, "a Graph or a list of edges", x)

    def _statement(self, x: Expression) -> Iterator[Term | ValueError]:
        while x.head in ("Set", "SetDelayed") and len(x.arguments) == 2:
            left, x = x.arguments
            if not _is_coefficient(left):
                yield expected(self._source, "a name before '='", left)
            if left.symbol:
                self._assigned.add(left.symbol)
            if left.head == "Out" and rational(x) is not None:  # the answer to a pasted input
                return
        # Graphs side by side on a line are a product to the parser.
        is_row = x.head == "Times" and not any(map(_is_coefficient, x.arguments))
        for item in x.arguments if is_row else [x]:
            if item.head != "List" or item.arguments:
                yield from self._terms(item, self._source.choices.basis)

    def _after(self, start: int) -> int:
        """Return where the next graph seems to start, after a faulty one at ``start``."""
        text = self._source.text
        own = _OWN_GRAPH.match(text, start)
        following = _NEXT_GRAPH.search(text, max(own.end() if own else 0, start + 1))
        end = following.start() if following else len(text)
        depth = 0
        for mark in _MARK.finditer(text, start, end):
            depth += (mark[0] in "[{(") - (mark[0] in "]})")
            if mark[0] in ",\n" and depth == 0:
                return mark.end()
        return end

    def terms(self) -> Iterator[Term | ValueError]:
        parser, source = self._parser, self._source
        table_error: ValueError | None = None  # until an item of that table is found to be faulty
        in_table = False
        while True:
            start = parser.offset
            if in_table and source.text.startswith("}", start):
                parser.restart(start + 1)
                in_table = False
                continue
            try:
                statement = parser.statement()
            except ValueError as error:
                if not source.choices.keep_going:
                    raise
                # The halves of an RB graph must not be taken for the items of a table.
                pattern = _RB_TABLE if source.choices.basis == "RB" else _TABLE
                if not in_table and (table := pattern.match(source.text, start)):
                    table_error, in_table = error, True
                    parser.restart(table.end())
                else:
                    table_error = None
                    yield error
                    parser.restart(self._after(start))
                continue
            if statement is None:
                break
            yield from self._statement(statement)
        if table_error:
            yield table_error


def _is_entry(x: Expression) -> bool:
    return x.head == "Rule" and len(x.arguments) == 2 and any(map(_holds_graph, x.arguments))


def _holds_graph(x: Expression) -> bool:
    return x.head not in EDGES and any(p.head in (_READ, *GRAPHS, *EDGES) for p in parts(x))


def wolfram_terms(source: Source) -> Iterator[Term | ValueError]:
    """
    Yield each graph with its coefficient, or the error in it.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: from sage_quantum_magnusian.formats.wolfram.reader import wolfram_terms
        sage: [term.coefficient for term in wolfram_terms(Source("<|{2 -> 1} -> -1/2|>"))]
        [Fraction(-1, 2)]
    """
    return _Reader(source).terms()


def read_wolfram(source: Source) -> Iterator[Found]:
    """
    Yield the graphs.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: from sage_quantum_magnusian.formats.wolfram.reader import read_wolfram
        sage: [G.edges for G in read_wolfram(Source("{{Graph[{x1 <-> x2}], -1/2}, {{2 -> 1}, 3}}"))]
        [[('x1', 'x2', None, False)], [(2, 1, None, True)]]
    """
    return (x.graph.quiver if isinstance(x, Term) else x for x in wolfram_terms(source))

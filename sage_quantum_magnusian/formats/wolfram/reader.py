r"""
The graphs in Wolfram text: in statements, lists, pairs ``{graph, coefficient}`` and associations
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import chain

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED, colour_of
from sage_quantum_magnusian.formats.reading.parsed_quiver import Found, ParsedQuiver
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.wolfram.damaged import whole_graphs
from sage_quantum_magnusian.formats.wolfram.edges import (
    ARROW,
    EDGES,
    GRAPHS,
    WRAPPERS,
    expected,
    is_edge,
)
from sage_quantum_magnusian.formats.wolfram.expressions import (
    INTEGER,
    STRING,
    Expression,
    exact_number,
    parts,
)
from sage_quantum_magnusian.formats.wolfram.graphs import OPTION_START, graph_of
from sage_quantum_magnusian.formats.wolfram.parser import Parser

_BASES = {"wCL": "RB", "wBW": "BW"}
_FORMS = ("InputForm", "FullForm", "HoldComplete", "HoldForm", "Hold")
_READ = ""  # the head of an item of a long table, whose value is the list of what was found in it
_NO_COEFFICIENTS = (_READ, "Association")
_GRAPH_WORDS = ("Graph", "List", *EDGES)
_GRAPH_TEXT = re.compile(rf"\{{|(?:{'|'.join(_GRAPH_WORDS)})\b")


def _is_coefficient(x: Expression) -> bool:
    head = x.head
    if head == INTEGER:
        return True
    if isinstance(head, str) and (head in _NO_COEFFICIENTS or head.endswith(_GRAPH_WORDS)):
        return False
    return all(map(_is_coefficient, x.arguments if isinstance(head, str) else (head, *x.arguments)))


def _is_edge_list(x: Expression) -> bool:
    return x.head == "List" and (not x.arguments or is_edge(x.arguments[0]))


def _is_dispensable(head: str, before: list[Expression], text: str) -> bool:
    """Return whether an item is an option, an ornament in a wrapper, or a coefficient."""
    if head in GRAPHS:
        is_after_edges = len(before) > 1 or any(map(_is_edge_list, before))
        return is_after_edges and OPTION_START.match(text.lstrip("{ \n")) is not None
    if head in WRAPPERS:
        return len(before) > (head == "Labeled" and any(map(is_edge, before)))
    is_pair = head == "List" and [x.head for x in before] in (["List"], *([x] for x in GRAPHS))
    return is_pair and not (text.endswith(",") or _GRAPH_TEXT.search(text) or ARROW.search(text))


class _Reader:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._assigned: set[str] = set()

    def _condense(self, head: str, items: list[Expression]) -> None:
        """Read the latest items of a table now, and let go of their expressions."""
        if head == "List" and (
            any(map(_is_edge_list_item, items[:2])) or not _holds_graph(items[0])
        ):
            return
        start = len(items)
        while start and items[start - 1].head != _READ:
            start -= 1
        basis = self._source.choices.basis
        for k, item in enumerate(items[start:], start):
            items[k] = Expression(_READ, (), item.offset, list(self._item(head, item, basis)))

    def _graph(self, x: Expression) -> Found:
        try:
            return graph_of(x, self._source)
        except ValueError as error:
            return error

    def _red_and_blue(self, x: Expression, basis: str | None) -> Iterator[Found]:
        """Read two lists of edges, which are one RB graph or two graphs."""
        found = [self._graph(half) for half in x.arguments]
        quivers = [half for half in found if isinstance(half, ParsedQuiver)]
        edges = [edge for quiver in quivers for edge in quiver.edges]
        has_colours = any(q.colours for q in quivers) or any(colour_of(e[2]) for e in edges)
        line = self._source.line(x.offset)
        if basis == "RB" and len(quivers) < 2:
            found = [next(half for half in found if isinstance(half, ValueError))]
        elif basis == "RB" and not has_colours:
            # The two lists are named together, since a name depends on the others in its graph.
            red, blue = (half.arguments for half in x.arguments)
            quiver = graph_of(x._replace(arguments=red + blue), self._source)
            colours = [RED] * len(red) + [BLUE] * len(blue)
            found = [quiver._replace(colours=colours, basis="RB", captions=())]
        elif basis is None and not has_colours and edges and all(edge[3] for edge in edges):
            self._source.note(
                "red and blue",
                line,
                'two lists of edges are read as two graphs; basis="RB" (--basis RB) reads them as '
                "one, {{red edges}, {blue edges}}",
            )
        return iter(found)

    def _with_coefficient(
        self, x: Expression, coefficient: Expression, basis: str | None
    ) -> Iterator[Found]:
        if self._assigned and (names := self._assigned & {y.symbol for y in parts(coefficient)}):
            message = (
                f"{min(names)} is read as a coefficient; give a graph itself, and not its name"
            )
            self._source.note("name", self._source.line(coefficient.offset), message)
        for graph in self._graphs(x, basis):
            if isinstance(graph, ParsedQuiver):
                graph = graph._replace(has_coefficient=True, coefficient=exact_number(coefficient))
            yield graph

    def _entry(self, rule: Expression, basis: str | None) -> Iterator[Found]:
        """Read ``heading -> graphs`` or ``graph -> coefficient``, where two lists are one graph."""
        key, value = rule.arguments
        if value.head == "Association" or _is_coefficient(key):
            return self._graphs(value, basis)
        if _is_coefficient(value):
            return self._with_coefficient(key, value, "RB")
        return iter([expected(self._source, "a coefficient", value)])

    def _list(self, x: Expression, basis: str | None) -> Iterator[Found]:
        items: Sequence[Expression] = x.arguments
        if len(items) == 2 and items[0].head in GRAPHS and _is_coefficient(items[1]):  # the usual
            yield from self._with_coefficient(items[0], items[1], basis)
        elif not items or _is_edge_list_item(items[0]):
            yield self._graph(x)
        elif len(items) == 2 and all(map(_is_edge_list, items)):
            yield from self._red_and_blue(x, basis)
        elif len(items) == 2 and items[0].head == STRING and items[1].head == "Association":
            yield from self._graphs(items[1], basis)
        elif len(items) == 2 and _is_coefficient(items[0]) != _is_coefficient(items[1]):
            number, graph = items if _is_coefficient(items[0]) else reversed(items)
            if number is items[0] and exact_number(number) is None:
                yield self._graph(x)
            else:
                yield from self._with_coefficient(graph, number, basis)
        elif _is_coefficient(items[0]):
            yield self._graph(x)  # as the error that this is no edge
        else:
            yield from self._table(items, basis)

    def _table(self, items: Sequence[Expression], basis: str | None) -> Iterator[Found]:
        """Beside a stray edge, or a faulty half of an RB graph, a list of edges is no whole graph."""
        found = (graph for item in items for graph in self._graphs(item, basis))
        may_be_parts = not any(x.head in (_READ, *GRAPHS) for x in items)
        may_be_halves = basis == "RB" and len(items) == 2 and any(map(_is_edge_list, items))
        if not (may_be_parts and (may_be_halves or any(map(_is_edge_list_item, items)))):
            return found
        graphs = list(found)
        return iter([x for x in graphs if isinstance(x, ValueError)][:1] or graphs)

    def _item(self, head: str, x: Expression, basis: str | None) -> Iterator[Found]:
        if head == "List" or x.head == _READ:
            return self._graphs(x, basis)
        if x.head == "Rule" and len(x.arguments) == 2:
            return self._entry(x, basis)
        return iter([expected(self._source, "a rule", x)])

    def _graphs(self, x: Expression, basis: str | None) -> Iterator[Found]:
        head, arguments, _, value = x
        if isinstance(value, list):
            yield from value
        elif head in GRAPHS:
            yield self._graph(x)
        elif head == "List":
            yield from self._list(x, basis)
        elif head == "Association":
            for item in arguments:
                yield from self._item(head, item, basis)
        elif _is_entry(x):
            yield from self._entry(x, basis)
        elif isinstance(head, str) and head in _BASES and len(arguments) == 1:
            found = list(self._graphs(arguments[0], _BASES[head]))
            if len(found) > 1:
                lists = "{{red edges}, {blue edges}}" if head == "wCL" else "{edges}"
                found = [expected(self._source, f"one graph {lists} in {head}", arguments[0])]
            for graph in found:
                if isinstance(graph, ParsedQuiver):
                    graph = graph._replace(basis=_BASES[head])
                yield graph
        elif (head in _FORMS and len(arguments) == 1) or (head == "Labeled" and arguments):
            yield from self._graphs(arguments[0], basis)
        else:
            yield expected(self._source, "a Graph or a list of edges", x)

    def _statement(self, x: Expression) -> Iterator[Found]:
        while x.head in ("Set", "SetDelayed") and len(x.arguments) == 2:
            left, x = x.arguments
            if not _is_coefficient(left):
                yield expected(self._source, "a name before '='", left)
            if left.symbol:
                self._assigned.add(left.symbol)
            if left.head == "Out" and exact_number(x) is not None:  # the answer to a pasted input
                return
        # Graphs side by side on a line are a product to the parser.
        is_row = x.head == "Times" and not any(map(_is_coefficient, x.arguments))
        for item in x.arguments if is_row else [x]:
            if item.head != "List" or item.arguments:
                yield from self._graphs(item, self._source.choices.basis)

    def graphs(self) -> Iterator[Found]:
        source = self._source
        parser_at = partial(Parser, source, condense=self._condense, is_dispensable=_is_dispensable)
        found = chain.from_iterable(map(self._statement, iter(parser_at(0).statement, None)))
        if not source.choices.keep_going:
            return found
        try:
            return iter(list(found))
        except ValueError:
            return whole_graphs(source, parser_at, self._statement)


def _is_edge_list_item(x: Expression) -> bool:
    return is_edge(x) and not _is_entry(x)


def _is_entry(x: Expression) -> bool:
    return x.head == "Rule" and len(x.arguments) == 2 and any(map(_holds_graph, x.arguments))


def _holds_graph(x: Expression) -> bool:
    return x.head not in EDGES and any(p.head in (_READ, *GRAPHS, *EDGES) for p in parts(x))


def read_wolfram(source: Source) -> Iterator[Found]:
    """
    Yield each graph with its coefficient, or the error in it.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: from sage_quantum_magnusian.formats.wolfram.reader import read_wolfram
        sage: source = Source("{Graph[{x1 <-> x2}], -1/2}; <|{2 -> 1} -> 3|>")
        sage: [(G.edges, G.coefficient) for G in read_wolfram(source)]
        [([('x1', 'x2', None, False)], Fraction(-1, 2)), ([(2, 1, None, True)], Fraction(3, 1))]
    """
    return _Reader(source).graphs()

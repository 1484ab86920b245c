r"""
The topologies and diagrams of FeynArts, as ``Put`` saves them

A topology is ``Topology[s][Propagator[type][from, to, field], ...]``, and ``Vertex[1][n]`` ends a leg.
With fields it is ``topology -> Insertions[level][FeynmanGraph[s, ...][Field[1] -> ...], ...]``, where
each graph may have insertions of its own. The field flows from ``from`` to ``to``.

Seen from its other end, a field that is not its own conjugate has a minus sign. A mixing propagator
``Mix[S, V][3]`` then also becomes ``Rev[S, V][3]``, and in older versions ``SV[3]`` becomes ``2*SV[3]``.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    OWN_ROUTING,
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.wolfram.expressions import (
    Expression,
    exact_number,
    input_form,
    parts,
)
from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.messages.text import shortened
from sage_quantum_magnusian.runtime.progress import tracked

_EXPECTED_FORM = (
    "FeynArts is read from Topology[s][Propagator[Incoming][Vertex[1][1], Vertex[3][5]], ...], alone "
    "or in a TopologyList, as Put saves the result of CreateTopologies or InsertFields"
)
# Summed indices differ from line to line, though the field is the same.
_SUMMED_INDICES = ("Index", "SequenceForm")
_GENERIC_FIELDS = ("F", "S", "V", "U", "T", "SV", "Mix", "Rev")
_CLASS = re.compile(r"(?:Mix\[.*?\]|[FSVUT]|SV)\[[^,\]]+")


class _Node(NamedTuple):
    number: int
    degree: int
    counterterm_order: int

    @property
    def ends_a_leg(self) -> bool:
        return self[1:] == (1, 0)


class _Field(NamedTuple):
    plain: str
    is_reversed: bool
    is_negated: bool

    def __str__(self) -> str:
        name = self.plain
        if self.is_reversed:
            name = "VS" if name == "SV" else f"Rev{name[3:]}" if name[:4] == "Mix[" else f"2*{name}"
        return "-" * self.is_negated + name

    @property
    def family(self) -> str | None:
        """What FeynArts calls its class, cut off before the indices. A generic field has none."""
        found = _CLASS.match(self.plain)
        return found[0] if found else None


def _leading_name(x: Expression) -> str:
    """The name at the front of f[a][b]."""
    while isinstance(x.head, Expression):
        x = x.head
    return x.head


def _topologies(x: Expression) -> Iterator[tuple[Expression, Expression | None]]:
    """Yield each topology with its insertions, in whatever lists and rules it stands."""
    if _leading_name(x) == "Topology":
        yield x, None
    elif x.head == "Rule" and _leading_name(x.arguments[0]) == "Topology":
        yield x.arguments[0], x.arguments[1]
    else:
        for argument in x.arguments:
            yield from _topologies(argument)


def _without_summed_indices(x: Expression) -> Expression:
    kept = [_without_summed_indices(a) for a in x.arguments if a.head not in _SUMMED_INDICES]
    return x._replace(arguments=tuple(a for a in kept if a.head != "List" or a.arguments))


def _split_coefficient(x: Expression) -> tuple[Fraction, Expression]:
    if x.head == "Minus" and len(x.arguments) == 1:
        k, rest = _split_coefficient(x.arguments[0])
        return -k, rest
    if x.head == "Times" and len(x.arguments) == 2 and (number := exact_number(x.arguments[0])):
        return number, x.arguments[1]
    return Fraction(1), x


def _field(x: Expression) -> _Field:
    k, particle = _split_coefficient(x)
    name = re.sub(r"\w+`", "", input_form(_without_summed_indices(particle)))
    plain = "SV" if name == "VS" else f"Mix{name[3:]}" if name[:4] == "Rev[" else name
    return _Field(plain, abs(k) == 2 or plain != name, k < 0)


class _Reader:
    def __init__(self, text: str, statements: Sequence[Expression]) -> None:
        self._source = Source(text)
        multiples = [
            _field(x)
            for statement in statements
            for x in parts(statement)
            if x.head in ("Minus", "Times")
            and _leading_name(_split_coefficient(x)[1]) in _GENERIC_FIELDS
        ]
        self._charged = {x.family for x in multiples if x.is_negated} - {None}
        self._mixing = {x.family for x in multiples if x.is_reversed} - {None}

    def _conjugate(self, field: _Field) -> _Field:
        """Return what flows the other way, as far as the file shows."""
        is_mixing = field.plain.startswith(("Mix[", "SV")) or field.family in self._mixing
        return _Field(
            field.plain,
            is_mixing and not field.is_reversed,
            field.family in self._charged and not field.is_negated,
        )

    def _error(self, x: Expression, problem: str) -> ValueError:
        return self._source.error(x.offset, problem)

    def _expected(self, what: str, x: Expression) -> ValueError:
        return self._error(
            x, f"expected {what}, found {shortened(input_form(x))}; {_EXPECTED_FORM}"
        )

    def _head_arguments(self, x: Expression, name: str, what: str) -> Sequence[Expression]:
        """Return a and b of name[a, b][...]."""
        if not isinstance(x.head, Expression) or x.head.head != name or not x.head.arguments:
            raise self._expected(what, x)
        return x.head.arguments

    def _integer(self, x: Expression, least: int) -> int:
        value = exact_number(x)
        if value is None or value.denominator != 1 or value < least:
            raise self._expected(f"an integer from {least} on", x)
        return int(value)

    def _node(self, x: Expression) -> _Node:
        degree, *order = self._head_arguments(x, "Vertex", "Vertex[degree][number]")
        if len(x.arguments) != 1 or len(order) > 1:
            raise self._expected("Vertex[degree][number]", x)
        counterterms = self._integer(order[0], -99) if order else 0
        return _Node(self._integer(x.arguments[0], 0), self._integer(degree, 1), counterterms)

    def _ends(self, propagator: Expression) -> tuple[_Node, _Node]:
        self._head_arguments(propagator, "Propagator", "Propagator[type][from, to]")
        if len(propagator.arguments) == 1:
            raise self._error(propagator, "this propagator has only one end")
        if len(propagator.arguments) not in (2, 3):
            raise self._expected("Propagator[type][from, to]", propagator)
        tail, head = map(self._node, propagator.arguments[:2])
        if tail.ends_a_leg and head.ends_a_leg:
            raise self._error(propagator, "this propagator joins two legs, without a vertex")
        return tail, head

    def _require_degrees(self, topology: Expression, ends: list[tuple[_Node, _Node]]) -> None:
        numbered: dict[int, _Node] = {}
        for node, count in Counter(node for pair in ends for node in pair).items():
            if count != node.degree:
                name = f"Vertex[{node.degree}][{node.number}]"
                raise self._error(topology, f"{name} of this topology has the degree {count}")
            if numbered.setdefault(node.number, node) != node:
                raise self._error(topology, f"two vertices have the number {node.number}")

    def _graphs(
        self, insertions: Expression, fields: Mapping[str, Expression]
    ) -> Iterator[tuple[int, Mapping[str, Expression]]]:
        """Yield the combinatorial factor and the fields of each graph of the deepest level."""
        self._head_arguments(insertions, "Insertions", "Insertions[level][...]")
        for item in insertions.arguments:
            graph, *deeper = item.arguments if item.head == "Rule" else (item,)
            # Older versions of FeynArts call it Graph.
            name = "Graph" if _leading_name(graph) == "Graph" else "FeynmanGraph"
            s = self._integer(self._head_arguments(graph, name, "FeynmanGraph[s, ...][...]")[0], 1)
            inserted = dict(fields)
            for rule in graph.arguments:
                if rule.head != "Rule" or rule.arguments[0].head != "Field":
                    raise self._expected("Field[k] -> field", rule)
                if rule.arguments[1].head != "Field":
                    inserted[input_form(rule.arguments[0])] = rule.arguments[1]
            yield from self._graphs(deeper[0], inserted) if deeper else [(s, inserted)]

    def diagrams(
        self, topology: Expression, insertions: Expression | None
    ) -> Iterator[ParsedDiagram]:
        s = self._integer(self._head_arguments(topology, "Topology", "Topology[s][...]")[0], 1)
        ends = list(map(self._ends, topology.arguments))
        self._require_degrees(topology, ends)
        slots = [x.arguments[2] if len(x.arguments) == 3 else None for x in topology.arguments]
        outgoing = [
            f"e{node.number}"
            for propagator, pair in zip(topology.arguments, ends)
            for node in pair
            if node.ends_a_leg and "Outgoing" in input_form(propagator._replace(arguments=()))
        ]
        for factor, inserted in [(s, {})] if insertions is None else self._graphs(insertions, {}):
            fields = [inserted.get(input_form(x)) if x and x.head == "Field" else x for x in slots]
            diagram = self._diagram(ends, fields, Fraction(1, factor))
            yield diagram._replace(has_own_routing=bool(diagram.lines), outgoing=outgoing)

    def _diagram(
        self, ends: list[tuple[_Node, _Node]], fields: list[Expression | None], factor: Fraction
    ) -> ParsedDiagram:
        lines, legs = [], []
        charged: dict[Label, Label] = {}
        unknown: dict[Label, Label] = {}
        for number, ((tail, head), given) in enumerate(zip(ends, fields), 1):
            field = anti = None
            if given is not None:
                forward = _field(given)
                backward = self._conjugate(forward)
                field, anti = str(forward), str(backward)
                if forward != backward:
                    charged.update([(field, anti) if forward < backward else (anti, field)])
                elif forward.family:
                    unknown[field] = f"-{field}"
            if tail.ends_a_leg or head.ends_a_leg:
                outer, inner, entering = (
                    (tail, head, field) if tail.ends_a_leg else (head, tail, anti)
                )
                legs.append(
                    ParsedLeg(f"e{outer.number}", inner.number, entering, f"p{outer.number}")
                )
            else:
                lines.append(ParsedLine(tail.number, head.number, field, None, number))
        nodes = sorted({node for pair in ends for node in pair if not node.ends_a_leg})
        types: dict[Vertex, Label] = {
            v.number: f"counterterm {v.counterterm_order}" for v in nodes if v.counterterm_order
        }
        return ParsedDiagram(
            [v.number for v in nodes], lines, legs, None, factor, types, charged, unknown
        )


def parse_feynarts(text: str) -> list[ParsedDiagram]:
    """
    Return each topology without fields, and each insertion of the deepest level, numbered from 1.

    A line has the number of its place among the propagators, from 1, as in ``Field[k]``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.feynarts import parse_feynarts
        sage: (found,) = parse_feynarts('''Topology[2][Propagator[Incoming][Vertex[1][1], Vertex[3][2]],
        ....:                              Propagator[Loop[1]][Vertex[3][2], Vertex[3][2]]]''')
        doctest:...: UserWarning: the file does not give the momenta of all lines, so they are ...
        sage: found.factor, found.lines
        (Fraction(1, 2), [ParsedLine(tail=2, head=2, field=None, momentum=None, number=2)])
    """
    statements = parse_expressions(text)
    reader = _Reader(text, statements)
    found = [pair for statement in statements for pair in _topologies(statement)]
    if not found and not any(
        _leading_name(x) == "TopologyList" for s in statements for x in parts(s)
    ):
        raise ValueError(f"this holds no topology; {_EXPECTED_FORM}")
    shown = tracked(found, "topologies", len(found), costs.PARSED_CHARACTER * len(text))
    diagrams = [diagram for pair in shown for diagram in reader.diagrams(*pair)]
    if any(diagram.has_own_routing for diagram in diagrams):
        source = Source(text)
        source.note("routing", 0, f"{OWN_ROUTING}. The legs have p1, p2, ..., all incoming")
        source.warn()
    return [diagram._replace(number=k) for k, diagram in enumerate(diagrams, 1)]

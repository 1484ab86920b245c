r"""
The topologies and diagrams of FeynArts, as ``Put`` saves them

A topology is ``Topology[s][Propagator[type][from, to, field], ...]``, and ``Vertex[1][n]`` ends a leg.
With fields it is ``topology -> Insertions[level][FeynmanGraph[s, ...][Field[1] -> ...], ...]``, where
each graph may have insertions of its own. The field flows from ``from`` to ``to``.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)
from sage_quantum_magnusian.formats.reading.tokens import error_at
from sage_quantum_magnusian.formats.wolfram.expressions import (
    Expression,
    input_form,
    parts,
    rational,
)
from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
from sage_quantum_magnusian.runtime.text import shortened

_STYLE = (
    "FeynArts is read from Topology[s][Propagator[Incoming][Vertex[1][1], Vertex[3][5]], ...], alone "
    "or in a TopologyList, as Put saves the result of CreateTopologies or InsertFields"
)
_SIGNS = re.compile(r"\b(?:TopologyList|(?:FA)?FeynAmp(?:List)?)\[|\bTopology\[[^]]*\]\s*\[")
# Summed indices differ from line to line, though the field is the same.
_SUMMED_INDICES = ("Index", "SequenceForm")


class _Node(NamedTuple):
    number: int
    degree: int
    counterterm_order: int

    @property
    def ends_a_leg(self) -> bool:
        return self[1:] == (1, 0)


def looks_like_feynarts(text: str) -> bool:
    """
    Return whether ``text`` has the heads of FeynArts, outside its comments and strings.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.feynarts import looks_like_feynarts
        sage: looks_like_feynarts("TopologyList[]"), looks_like_feynarts("(* TopologyList[] *)")
        (True, False)
    """
    if "Topology" not in text and "FeynAmp" not in text:
        return False
    code = re.sub(r'(?s)\(\*.*?(?:\*\)|\Z)|"[^"]*"|^\s*#[^\n]*', "", text, flags=re.MULTILINE)
    return _SIGNS.search(code) is not None


def _name(x: Expression) -> str:
    """The name at the front of f[a][b]."""
    while isinstance(x.head, Expression):
        x = x.head
    return x.head


def _topologies(x: Expression) -> Iterator[tuple[Expression, Expression | None]]:
    """Yield each topology with its insertions, in whatever lists and rules it stands."""
    if _name(x) == "Topology":
        yield x, None
    elif x.head == "Rule" and _name(x.arguments[0]) == "Topology":
        yield x.arguments[0], x.arguments[1]
    else:
        for argument in x.arguments:
            yield from _topologies(argument)


def _field_class(x: Expression) -> str | None:
    """Return F[2] for F[2, {1}], and ``None`` for a generic field."""
    is_class = x.head in ("F", "S", "V", "U", "T") and x.arguments
    return f"{x.head}[{input_form(x.arguments[0])}]" if is_class else None


def _without_summed_indices(x: Expression) -> Expression:
    kept = [_without_summed_indices(a) for a in x.arguments if a.head not in _SUMMED_INDICES]
    return x._replace(arguments=tuple(a for a in kept if a.head != "List" or a.arguments))


class _Reader:
    def __init__(self, text: str, statements: Sequence[Expression]) -> None:
        self._text = text
        negated = (x.arguments[0] for s in statements for x in parts(s) if x.head == "Minus")
        self._charged_classes = set(map(_field_class, negated)) - {None}

    def _expected(self, what: str, x: Expression) -> ValueError:
        found = shortened(input_form(x))
        return error_at(self._text, x.offset, f"expected {what}, found {found}; {_STYLE}")

    def _indices(self, x: Expression, name: str, what: str) -> Sequence[Expression]:
        """Return a and b of name[a, b][...]."""
        if not isinstance(x.head, Expression) or x.head.head != name or not x.head.arguments:
            raise self._expected(what, x)
        return x.head.arguments

    def _whole(self, x: Expression, least: int) -> int:
        value = rational(x)
        if value is None or value.denominator != 1 or value < least:
            raise self._expected(f"an integer from {least} on", x)
        return int(value)

    def _node(self, x: Expression) -> _Node:
        degree, *order = self._indices(x, "Vertex", "Vertex[degree][number]")
        if len(x.arguments) != 1 or len(order) > 1:
            raise self._expected("Vertex[degree][number]", x)
        counterterms = self._whole(order[0], -99) if order else 0
        return _Node(self._whole(x.arguments[0], 0), self._whole(degree, 1), counterterms)

    def _propagators(self, topology: Expression) -> list[tuple[_Node, _Node]]:
        found = []
        for x in topology.arguments:
            self._indices(x, "Propagator", "Propagator[type][from, to]")
            if len(x.arguments) == 1:
                raise error_at(self._text, x.offset, "this propagator has only one end")
            if len(x.arguments) not in (2, 3):
                raise self._expected("Propagator[type][from, to]", x)
            found.append((self._node(x.arguments[0]), self._node(x.arguments[1])))
            if found[-1][0].ends_a_leg and found[-1][1].ends_a_leg:
                raise error_at(
                    self._text, x.offset, "this propagator joins two legs, without a vertex"
                )
        numbers: dict[int, _Node] = {}
        for node, count in Counter(node for pair in found for node in pair).items():
            if count != node.degree or numbers.setdefault(node.number, node) != node:
                problem = (
                    f"Vertex[{node.degree}][{node.number}] of this topology has the degree {count}"
                )
                raise error_at(
                    self._text,
                    topology.offset,
                    problem + " or another number's head" * (count == node.degree),
                )
        return found

    def _graphs(
        self, insertions: Expression, fields: Mapping[str, Expression]
    ) -> Iterator[tuple[int, Mapping[str, Expression]]]:
        """Yield the combinatorial factor and the fields of each graph of the deepest level."""
        self._indices(insertions, "Insertions", "Insertions[level][...]")
        for item in insertions.arguments:
            graph, *deeper = item.arguments if item.head == "Rule" else (item,)
            # Older versions of FeynArts call it Graph.
            name = "Graph" if _name(graph) == "Graph" else "FeynmanGraph"
            s = self._whole(self._indices(graph, name, "FeynmanGraph[s, ...][...]")[0], 1)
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
        s = self._whole(self._indices(topology, "Topology", "Topology[s][...]")[0], 1)
        ends = self._propagators(topology)
        slots = [x.arguments[2] if len(x.arguments) == 3 else None for x in topology.arguments]
        for factor, inserted in [(s, {})] if insertions is None else self._graphs(insertions, {}):
            fields = [inserted.get(input_form(x)) if x and x.head == "Field" else x for x in slots]
            yield self._diagram(ends, fields, Fraction(1, factor))

    def _diagram(
        self, ends: list[tuple[_Node, _Node]], fields: list[Expression | None], factor: Fraction
    ) -> ParsedDiagram:
        lines, legs = [], []
        charged: dict[Label, Label] = {}
        unknown: dict[Label, Label] = {}
        for number, ((tail, head), given) in enumerate(zip(ends, fields), 1):
            field = anti = None
            if given is not None:
                particle = given.arguments[0] if given.head == "Minus" else given
                name = input_form(_without_summed_indices(particle))
                field = anti = name
                if given is not particle or _field_class(particle) in self._charged_classes:
                    charged[name] = f"-{name}"
                    field, anti = (name, f"-{name}")[:: 1 if given is particle else -1]
                elif _field_class(particle):
                    unknown[name] = f"-{name}"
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
        sage: found.factor, found.lines
        (Fraction(1, 2), [ParsedLine(tail=2, head=2, field=None, momentum=None, number=2)])
    """
    statements = parse_expressions(text)
    reader = _Reader(text, statements)
    found = [pair for statement in statements for pair in _topologies(statement)]
    if not found and not any(_name(x) == "TopologyList" for s in statements for x in parts(s)):
        raise ValueError(f"this holds no topology; {_STYLE}")
    diagrams = (diagram for pair in found for diagram in reader.diagrams(*pair))
    return [diagram._replace(number=k) for k, diagram in enumerate(diagrams, 1)]

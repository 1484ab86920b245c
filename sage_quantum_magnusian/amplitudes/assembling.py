r"""
From the arguments of ``FeynmanDiagram``, or from what a reader found, to checked plain data
"""

from __future__ import annotations

import re
import warnings
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Sequence, Set
from contextlib import suppress
from fractions import Fraction
from itertools import count
from math import prod
from numbers import Integral
from typing import TypeGuard

import numpy
from sage.all import QQ, parent
from sage.graphs.generic_graph import GenericGraph
from sage.modules.free_module_element import FreeModuleElement
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.amplitudes.momenta import (
    Ends,
    require_conservation,
    require_incoming,
    routing,
)
from sage_quantum_magnusian.amplitudes.pieces import pieces_of
from sage_quantum_magnusian.core.graphs.canonical import symmetry_factor
from sage_quantum_magnusian.core.graphs.edge_data import edge_data
from sage_quantum_magnusian.core.results.diagram_data import DiagramData, Leg, Line, Momentum
from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)
from sage_quantum_magnusian.formats.support.momentum_text import combination, parse_momentum
from sage_quantum_magnusian.mixed_quiver.conversions import checked_hashable
from sage_quantum_magnusian.runtime.messages.arguments import whole_number
from sage_quantum_magnusian.runtime.messages.text import shortened


def _is_list(given: object) -> TypeGuard[Iterable]:
    """Arrays and Sage's vectors count. A graph does not, since it yields its vertices."""
    if isinstance(given, (str, bytes, Mapping, Set, GenericGraph)):
        return False
    return isinstance(given, (Iterable, FreeModuleElement))


def _checked_list(given: object, name: str, length: int | None = None) -> list:
    if not _is_list(given):
        advice = "; try its edges()" * isinstance(given, GenericGraph)
        raise TypeError(f"{name} must be a list, not {shortened(repr(given))}{advice}")
    items = list(given)
    if length is not None and len(items) != length:
        raise ValueError(f"{name} has length {len(items)}, but there are {length} lines")
    return items


def _checked_dict(given: object, name: str, legs: Mapping | None = None) -> Mapping:
    if given is not None and not isinstance(given, Mapping):
        raise TypeError(f"{name} must be a dict, not {shortened(repr(given))}")
    for key in given or ():
        if legs is not None and key not in legs:
            raise ValueError(f"{name} names {key!r}, which is no leg; the legs are {list(legs)}")
    return given or {}


def _checked_line(given: object, place: int) -> tuple[Vertex, Vertex, Label]:
    what, advice = f"line {place}, {shortened(repr(given))},", "give (u, v) or (u, v, field)"
    if not _is_list(given):
        raise TypeError(f"{what} is no line; {advice}")
    items = given.tolist() if isinstance(given, numpy.ndarray) else list(given)
    if len(items) not in (2, 3):
        problem = "has only one end" if len(items) == 1 else "is no line"
        raise ValueError(f"{what} {problem}; {advice}")
    u, v, field = (*items, None)[:3]
    if u is None or v is None:
        raise ValueError(f"{what} has only one end; give a leg under legs=")
    return (
        checked_hashable(u, "vertex"),
        checked_hashable(v, "vertex"),
        checked_hashable(field, "field"),
    )


def _check_paired_ends(lines: Sequence[Sequence]) -> None:
    """feyntrop writes a line as ((u, v), power, mass), and pySecDec as (mass, (u, v))."""

    def places_of_pairs(line: object) -> tuple[int, ...]:
        items = line[:2] if isinstance(line, (list, tuple)) else ()
        return tuple(k for k, x in enumerate(items) if isinstance(x, (list, tuple)) and len(x) == 2)

    if set(map(places_of_pairs, lines)) in ({(0,)}, {(1,)}):
        problem = (
            f"the lines, such as {shortened(repr(lines[0]))}, seem to hold both their ends in one "
            "pair, as in feyntrop or pySecDec; give each as (u, v) or (u, v, field)"
        )
        if any(isinstance(x, list) for line in lines for x in line):
            raise TypeError(problem)
        advice = (
            "Each pair is read as the name of one vertex; to confirm that, list them in vertices="
        )
        warnings.warn(f"{problem}. {advice}", stacklevel=4)


def _checked_charges(given: object) -> dict[Label, Label]:
    """A table of antiparticles may have both directions, and fields that are their own."""
    fields = [given] if isinstance(given, str) or not isinstance(given, Iterable) else given
    pairs = given.items() if isinstance(given, Mapping) else ((x, None) for x in fields)
    charges: dict[Label, Label] = {}
    for pair in pairs:
        field, anti = (checked_hashable(x, "field") for x in pair)
        if isinstance(field, bool) or isinstance(anti, bool):
            raise TypeError(f"charged takes fields, such as ['e'] or {{'e': 'e~'}}, not {given!r}")
        if anti is None or (field != anti and (anti, field) not in charges.items()):
            charges[field] = anti
    return charges


def _checked_factor(factor: object) -> Fraction | None:
    if isinstance(factor, Expression) and factor.is_numeric():
        factor = factor.pyobject()
    if factor is None or isinstance(factor, Fraction):
        return factor
    if isinstance(factor, Integral) or parent(factor) is QQ:
        return Fraction(str(QQ(factor)))
    raise TypeError(f"the factor must be a rational number, such as -1/2, not {factor!r}")


def _momentum_text(momentum: object) -> str | None:
    return None if momentum is None else str(momentum)


def parsed_arguments(
    lines: object,
    *,
    legs: object,
    vertices: object,
    vertex_types: object,
    charged: object,
    leg_fields: object,
    momenta: object,
    leg_momenta: object,
    factor: object,
    number: object,
    line_numbers: object,
    sources: object,
    source_momenta: object,
) -> ParsedDiagram:
    """
    Return the arguments of ``FeynmanDiagram`` in the form that a reader gives.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2), (3,)])  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: line 1, (3,), has only one end; give (u, v) or (u, v, field)
    """
    listed = _checked_list(lines, "lines")
    if vertices is None:
        _check_paired_ends(listed)
    triples = [_checked_line(line, j) for j, line in enumerate(listed)]
    m = len(triples)
    carried = [None] * m if momenta is None else _checked_list(momenta, "momenta", m)
    numbers = range(m) if line_numbers is None else _checked_list(line_numbers, "line_numbers", m)
    at = _checked_dict(legs, "legs")
    fields, flows = (
        _checked_dict(leg_fields, "leg_fields", at),
        _checked_dict(leg_momenta, "leg_momenta", at),
    )
    ends = [checked_hashable(v, "vertex") for v in at.values()]
    met: list = list(dict.fromkeys([v for line in triples for v in line[:2]] or ends))
    with suppress(TypeError):  # vertices need not be comparable
        met = sorted(met)
    first = [] if vertices is None else _checked_list(vertices, "vertices")
    charges = _checked_charges(() if charged is None else charged)
    if charges and None not in charges and {line[2] for line in triples} == {None}:
        warnings.warn(
            "charged= names fields, but no line has one; give the lines as (u, v, field)",
            stacklevel=3,
        )
    return ParsedDiagram(
        list(dict.fromkeys([*(checked_hashable(v, "vertex") for v in first), *met])),
        [
            ParsedLine(*line, _momentum_text(momentum), whole_number(k, "a line number"))
            for line, momentum, k in zip(triples, carried, numbers)
        ],
        [
            ParsedLeg(
                str(name),
                v,
                checked_hashable(fields.get(name), "field"),
                _momentum_text(flows.get(name)),
            )
            for name, v in at.items()
        ],
        None if number is None else whole_number(number, "the number"),
        _checked_factor(factor),
        _checked_dict(vertex_types, "vertex_types"),
        charges,
        sources=_checked_dict(sources, "sources"),
        source_momenta={
            v: str(p) for v, p in _checked_dict(source_momenta, "source_momenta").items()
        },
    )


def _require_distinct(values: Iterable[Hashable], what: str) -> None:
    listed = list(values)
    if len(set(listed)) < len(listed):
        raise ValueError(f"{what} {Counter(listed).most_common(1)[0][0]!r} occurs twice")


def _leg_momenta(legs: Sequence[ParsedLeg]) -> list[Momentum]:
    """Legs carry their names if all are momenta. Else 2 and p2 carry p2, and others what is left."""
    try:
        defaults = [parse_momentum(leg.name) for leg in legs]
    except ValueError:
        defaults = []
    if not defaults or not all(defaults):
        own = [re.fullmatch(r"p?([0-9]+)", leg.name) for leg in legs]
        names = [match and f"p{match[1]}" for match in own]
        fresh = (name for k in count(1) if (name := f"p{k}") not in names)
        defaults = [((name or next(fresh), 1),) for name in names]
    return [
        default if leg.momentum is None else parse_momentum(leg.momentum)
        for leg, default in zip(legs, defaults)
    ]


def _completed(
    order: int, ends: Ends, given: Sequence[Momentum | None], legs: Sequence[Leg]
) -> list[Momentum]:
    """Route the other lines, for which a line with a given momentum is a pair of legs."""
    cut = [
        Leg("", vertex, None, combination([(sign, momentum)]))
        for pair, momentum in zip(ends, given)
        if momentum is not None
        for vertex, sign in zip(pair, (-1, 1))
    ]
    free = [pair for pair, momentum in zip(ends, given) if momentum is None]
    routed = iter(routing(order, free, [*cut, *legs]))
    return [next(routed) if momentum is None else momentum for momentum in given]


def _are_names_of_lines(momenta: Sequence[Momentum], legs: Sequence[Leg]) -> bool:
    """Return whether each line has a vector of its own, as the generator of FORM has it."""
    names = {p[0][0] for p in momenta if len(p) == 1 and p[0][1] == 1}
    return len(names.difference(name for leg in legs for name, _ in leg.momentum)) == len(momenta)


def assembled(found: ParsedDiagram) -> DiagramData:
    """
    Return the checked data of a diagram, with momenta and a factor where it had none.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2)], legs={"p": 3})  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: the leg 'p' is on the vertex 3, which is missing; the vertices are [1, 2]
    """
    place = {v: i for i, v in enumerate(found.vertices)}
    if not place:
        raise ValueError("a diagram needs a vertex; give lines, legs or vertices")
    uses = [(f"the leg {x.name!r} is on", x.vertex) for x in found.legs if x.vertex not in place]
    uses += [("vertex_types names", v) for v in found.vertex_types]
    uses += [("sources names", v) for v in found.sources]
    for what, v in uses:
        if v not in place:
            known = shortened(str(list(place)), 80)
            raise ValueError(f"{what} the vertex {v!r}, which is missing; the vertices are {known}")
    numbers = [j if line.number is None else line.number for j, line in enumerate(found.lines)]
    _require_distinct(numbers, "the line number")
    _require_distinct((leg.name for leg in found.legs), "the leg")
    antifields = (anti for anti in found.charged.values() if anti is not None)
    _require_distinct((*found.charged, *antifields), "among the charged fields and antifields,")
    legs = tuple(
        Leg(leg.name, place[leg.vertex], leg.field, momentum)
        for leg, momentum in zip(found.legs, _leg_momenta(found.legs))
    )
    pieces = pieces_of(found, legs) if found.sources or found.source_momenta else ()
    require_incoming([x.momentum for x in legs] + [x.momentum for x in pieces])
    ends = [(place[line.tail], place[line.head]) for line in found.lines]
    given = [None if x.momentum is None else parse_momentum(x.momentum) for x in found.lines]
    momenta = [momentum for momentum in given if momentum is not None]
    if found.has_loop_basis:
        momenta = _completed(len(place), ends, given, legs)
    if 0 < len(momenta) < len(ends):
        k = next(k for k, line in zip(numbers, found.lines) if line.momentum is None)
        raise ValueError(f"line {k} has no momentum, though other lines have one")
    lines = tuple(
        Line(*pair, line.field, momentum, k)
        for pair, line, momentum, k in zip(
            ends, found.lines, momenta or routing(len(place), ends, legs, pieces), numbers
        )
    )
    masses = {v: f"m{piece.body}" for piece in pieces for v in piece.vertices}
    types = tuple(
        checked_hashable(found.vertex_types.get(v, masses.get(i)), "vertex type")
        for v, i in place.items()
    )
    charged = tuple(sorted(found.charged.items(), key=repr))
    data = DiagramData(tuple(place), types, lines, legs, charged, Fraction(1), found.number, pieces)
    data = data._replace(has_own_routing=found.has_own_routing, outgoing=tuple(found.outgoing))
    if momenta and not (found.may_name_lines and _are_names_of_lines(momenta, legs)):
        require_conservation(data)
    factor = Fraction(1, automorphism_count(data)) if found.factor is None else found.factor
    return data._replace(factor=factor)


def automorphism_count(data: DiagramData) -> int:
    """
    Return the number of automorphisms that fix the legs. They may turn a neutral self-loop round.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 1), (1, 1)]).symmetry_factor()  # indirect doctest
        8
    """
    codes: dict[Hashable, int] = {}

    def code(*label: Hashable) -> int:
        return codes.setdefault(label, len(codes))

    # Legs, types and bodies become tadpoles with labels of their own.
    neutral = [(leg.vertex, leg.vertex, code("leg", leg.name)) for leg in data.legs]
    neutral += [(v, v, code("type", x)) for v, x in enumerate(data.vertex_types) if x is not None]
    neutral += [(v, v, code("body", x.body)) for x in data.sources for v in x.vertices]
    charged, turns = [], []
    for u, v, name, _, _ in data.lines:
        field, sign = data.flow(name)
        if sign:
            charged.append((*(u, v)[::sign], code("line", field)))
        else:
            neutral.append((u, v, code("line", field)))
            turns.append(2 if u == v else 1)
    return symmetry_factor(edge_data(len(data.vertices), charged, neutral)) * prod(turns)

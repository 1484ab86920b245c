r"""
From the arguments of ``FeynmanDiagram``, or from what a reader found, to checked plain data
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Iterable, Mapping, Set
from contextlib import suppress
from fractions import Fraction
from math import prod
from numbers import Integral

from sage.all import QQ, parent

from sage_quantum_magnusian.amplitudes.momenta import require_conservation, routing
from sage_quantum_magnusian.core.canonical import symmetry_factor
from sage_quantum_magnusian.core.diagram_data import DiagramData, Leg, Line, Momentum
from sage_quantum_magnusian.core.edge_data import edge_data
from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)
from sage_quantum_magnusian.formats.support.momentum_text import parse_momentum
from sage_quantum_magnusian.mixed_quiver.conversions import checked_hashable
from sage_quantum_magnusian.runtime.arguments import whole_number
from sage_quantum_magnusian.runtime.text import shortened


def _listed(given: object, name: str, length: int | None = None) -> list:
    if isinstance(given, (str, bytes, Mapping, Set)) or not isinstance(given, Iterable):
        raise TypeError(f"{name} must be a list, not {shortened(repr(given))}")
    items = list(given)
    if length is not None and len(items) != length:
        raise ValueError(f"{name} has length {len(items)}, but there are {length} lines")
    return items


def _mapping(given: object, name: str, legs: Mapping | None = None) -> Mapping:
    if given is not None and not isinstance(given, Mapping):
        raise TypeError(f"{name} must be a dict, not {shortened(repr(given))}")
    for key in given or ():
        if legs is not None and key not in legs:
            raise ValueError(f"{name} names {key!r}, which is no leg; the legs are {list(legs)}")
    return given or {}


def _line(given: object, place: int) -> tuple[Vertex, Vertex, Label]:
    if not isinstance(given, (tuple, list)) or len(given) not in (2, 3):
        is_short = isinstance(given, (tuple, list)) and len(given) == 1
        problem = "has only one end" if is_short else "is no line"
        error = ValueError if isinstance(given, (tuple, list)) else TypeError
        raise error(
            f"line {place}, {shortened(repr(given))}, {problem}; give (u, v) or (u, v, field)"
        )
    if given[0] is None or given[1] is None:
        raise ValueError(f"line {place}, {given!r}, has only one end; give a leg under legs=")
    u, v = (checked_hashable(end, "vertex") for end in given[:2])
    return u, v, checked_hashable(given[2], "field") if len(given) == 3 else None


def _charges(given: object) -> Mapping[Label, Label]:
    if isinstance(given, Mapping):
        return given
    fields = [given] if isinstance(given, str) or not isinstance(given, Iterable) else given
    return {checked_hashable(field, "field"): None for field in fields}


def _fraction(factor: object) -> Fraction | None:
    if factor is None or isinstance(factor, Fraction):
        return factor
    if isinstance(factor, Integral):
        return Fraction(int(factor))
    if parent(factor) is QQ:
        return Fraction(int(QQ(factor).numerator()), int(QQ(factor).denominator()))
    raise TypeError(f"the factor must be a rational number, such as -1/2, not {factor!r}")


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
    triples = [_line(line, j) for j, line in enumerate(_listed(lines, "lines"))]
    m = len(triples)
    texts = [None] * m if momenta is None else list(map(str, _listed(momenta, "momenta", m)))
    numbers = range(m) if line_numbers is None else _listed(line_numbers, "line_numbers", m)
    at = _mapping(legs, "legs")
    fields, flows = _mapping(leg_fields, "leg_fields", at), _mapping(leg_momenta, "leg_momenta", at)
    ends = [checked_hashable(v, "vertex") for v in at.values()]
    met: list = list(dict.fromkeys([v for line in triples for v in line[:2]] or ends))
    with suppress(TypeError):  # vertices need not be comparable
        met = sorted(met)
    first = [] if vertices is None else _listed(vertices, "vertices")
    return ParsedDiagram(
        list(dict.fromkeys([*(checked_hashable(v, "vertex") for v in first), *met])),
        [
            ParsedLine(*line, text, whole_number(k, "a line number"))
            for line, text, k in zip(triples, texts, numbers)
        ],
        [
            ParsedLeg(
                str(name),
                v,
                checked_hashable(fields.get(name), "field"),
                str(flows[name]) if name in flows else None,
            )
            for name, v in at.items()
        ],
        None if number is None else whole_number(number, "the number"),
        _fraction(factor),
        _mapping(vertex_types, "vertex_types"),
        _charges(() if charged is None else charged),
    )


def _require_distinct(values: Iterable[Hashable], what: str) -> None:
    listed = list(values)
    if len(set(listed)) < len(listed):
        raise ValueError(f"{what} {Counter(listed).most_common(1)[0][0]!r} occurs twice")


def _leg_momenta(legs: Iterable[ParsedLeg]) -> list[Momentum]:
    """A leg carries its own name, or ``p1``, ``p2``, ... unless all legs have names that suit."""
    are_names = all(leg.name.isidentifier() for leg in legs)
    return [
        ((leg.name if are_names else f"p{k}", 1),)
        if leg.momentum is None
        else parse_momentum(leg.momentum)
        for k, leg in enumerate(legs, 1)
    ]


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
    for what, v in (*uses, *(("vertex_types names", v) for v in found.vertex_types)):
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
    ends = [(place[line.tail], place[line.head]) for line in found.lines]
    momenta = [parse_momentum(x.momentum) for x in found.lines if x.momentum is not None]
    if 0 < len(momenta) < len(ends):
        k = next(k for k, line in zip(numbers, found.lines) if line.momentum is None)
        raise ValueError(f"line {k} has no momentum, though other lines have one")
    lines = tuple(
        Line(*pair, line.field, momentum, k)
        for pair, line, momentum, k in zip(
            ends, found.lines, momenta or routing(len(place), ends, legs), numbers
        )
    )
    types = tuple(checked_hashable(found.vertex_types.get(v), "vertex type") for v in place)
    charged = tuple(sorted(found.charged.items(), key=repr))
    data = DiagramData(tuple(place), types, lines, legs, charged, Fraction(1), found.number)
    if momenta:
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

    # Legs and types become tadpoles with labels of their own.
    neutral = [(leg.vertex, leg.vertex, code("leg", leg.name)) for leg in data.legs]
    neutral += [(v, v, code("type", x)) for v, x in enumerate(data.vertex_types) if x is not None]
    charged, turns = [], []
    for u, v, name, _, _ in data.lines:
        field, sign = data.flow(name)
        if sign:
            charged.append((*(u, v)[::sign], code("line", field)))
        else:
            neutral.append((u, v, code("line", field)))
            turns.append(2 if u == v else 1)
    return symmetry_factor(edge_data(len(data.vertices), charged, neutral)) * prod(turns)

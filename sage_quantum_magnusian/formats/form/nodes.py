r"""
The diagrams that the generator of FORM 5 makes, as FORM prints or writes them

A diagram is a term with ``node_(number, coupling, field(momentum), ...)`` for each vertex, where each
field flows in with its momentum. A leg ends in a node with the coupling 1 and nothing else. Each line
has a vector of its own, with a plus sign at its head and a minus sign at its tail, and FORM does not
relate these vectors. ``edge_(number, field(momentum), from, to)`` gives a line a number.
"""

from __future__ import annotations

import re
from fractions import Fraction

from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.form.ends import Antifields, End, diagrams_of
from sage_quantum_magnusian.formats.form.products import Call, Product
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.runtime.messages.text import shortened

_ADVICE = "print what diagrams_ gives, with its nodes and before anything in them is replaced"
# With the option TopologiesOnly_, a momentum stands without a field.
_END = re.compile(r"(?:(?P<field>\w+|\[.+\])\()?(?P<sign>-?)(?P<vector>[^\W\d]\w*)(?(field)\))")


def _number(call: Call) -> int:
    if len(call.arguments) < 3 or not re.fullmatch(r"[0-9]{1,9}", call.arguments[0]):
        written = shortened(f"{call.name}({','.join(call.arguments)})")
        raise ValueError(f"{written} is not as the generator writes it; {_ADVICE}")
    return int(call.arguments[0])


def _end(argument: str) -> re.Match[str]:
    if not (end := _END.fullmatch(argument)):
        raise ValueError(f"{shortened(argument)!r} is no field with one vector; {_ADVICE}")
    return end


def _line_numbers(vectors: list[str], product: Product) -> list[int]:
    """A line has the number of its ``edge_``, or else the one in the name of its vector."""
    edges = {_end(x.arguments[1])["vector"]: n for x in product.calls if (n := _edge_number(x))}
    if all(vector in edges for vector in vectors):
        return [edges[vector] for vector in vectors]
    in_names = [int(x[0]) for vector in vectors if (x := re.search(r"[0-9]{1,9}$", vector))]
    return in_names if len(set(in_names)) == len(vectors) else list(range(1, len(vectors) + 1))


def _edge_number(call: Call) -> int | None:
    return _number(call) if call.name == "edge_" else None


def _diagram(product: Product, antifields: Antifields) -> ParsedDiagram:
    couplings: dict[Vertex, Label] = {}
    outer: set[int] = set()
    ends: dict[str, dict[str, End]] = {}
    for node in (call for call in product.calls if call.name == "node_"):
        number = _number(node)
        if number in couplings or number in outer:
            raise ValueError(f"two nodes have the number {number}")
        if node.arguments[1] == "1" and len(node.arguments) == 3:
            outer.add(number)
        else:
            couplings[number] = node.arguments[1]
        for end in map(_end, node.arguments[2:]):
            both = ends.setdefault(end["vector"], {})
            if end["sign"] in both:
                raise ValueError(f"two ends have the momentum {end['sign']}{end['vector']}")
            both[end["sign"]] = End(number, end["field"], end["sign"] + end["vector"])
    if not couplings:
        raise ValueError(f"it has no vertex; {_ADVICE}")
    lines, legs = [], []
    for vector, both in ends.items():
        if len(both) != 2:
            raise ValueError(f"the line {vector} has only one end; {_ADVICE}")
        tail, head = both["-"], both[""]
        if head.field and tail.field:
            antifields.join(vector, head.field, tail.field)
        if tail.vertex in outer and head.vertex in outer:
            raise ValueError(f"the line {vector} joins two legs, without a vertex")
        if head.vertex in outer:
            tail, head = head, tail
        if tail.vertex in outer:
            legs.append(ParsedLeg(f"e{tail.vertex}", *head))
        else:
            lines.append(ParsedLine(tail.vertex, *head))
    numbers = _line_numbers([str(line.momentum) for line in lines], product)
    lines = [line._replace(number=k) for line, k in zip(lines, numbers)]
    # A bare topology comes without its symmetry factor, and a diagram's factor 1 is not printed.
    factor = product.factor if product.factor is not None else Fraction(1)
    is_bare = factor == 1 and not any(both[""].field for both in ends.values())
    return ParsedDiagram(
        list(couplings),
        sorted(lines, key=lambda line: line.number or 0),
        sorted(legs, key=lambda leg: int(leg.name[1:])),
        factor=None if is_bare else factor,
        vertex_types=couplings,
        may_name_lines=True,
    )


def node_diagrams(products: list[Product], source: Source) -> list[ParsedDiagram]:
    r"""
    Return the diagram of each term, numbered from 1.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.form.qgraf import parse_qgraf
        sage: (found,) = parse_qgraf('''F = - topo_(1)*node_(1,1,A(-q1))
        ....:     *node_(2,g,A(q1),E(-k1),e(k1));''')  # indirect doctest
        sage: found.factor, found.lines
        (Fraction(-1, 1), [ParsedLine(tail=2, head=2, field='e', momentum='k1', number=1)])
    """
    found = diagrams_of(products, source, _diagram, "topo_")
    if len(names := dict.fromkeys(product.name for product in products)) > 1:
        message = f"the terms of the expressions {shortened(', '.join(names))} are read as one list"
        source.note("expressions", 0, message)
    return [diagram._replace(number=k) for k, diagram in enumerate(found, 1)]

r"""
From the sources of a diagram to the pieces of its worldlines
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from sage_quantum_magnusian.amplitudes.momenta import piece_momenta
from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.core.results.diagram_data import Leg, Piece
from sage_quantum_magnusian.core.types import Vertex
from sage_quantum_magnusian.formats.reading.parsed_diagram import ParsedDiagram, ParsedLine
from sage_quantum_magnusian.formats.support.momentum_text import parse_momentum
from sage_quantum_magnusian.runtime.messages.arguments import whole_number

_DEFLECTION = re.compile(r"z[1-9][0-9]*")


def _bodies(found: ParsedDiagram) -> tuple[dict[Vertex, int], list[ParsedLine]]:
    """Return the body of each source and of each end of a deflection, and the deflections."""
    body = {v: whole_number(b, f"the body of vertex {v!r}", 1) for v, b in found.sources.items()}
    deflections = [line for line in found.lines if _DEFLECTION.fullmatch(str(line.field))]
    for line in deflections:
        b = int(str(line.field)[1:])
        for v in line[:2]:
            if body.setdefault(v, b) != b:
                raise ValueError(
                    f"the deflection {line.field} ends at vertex {v!r}, which lies on body {body[v]}"
                )
    for u, v, field, *_ in found.lines:
        if field in (None, "z") and u in body and body[u] == body.get(v):
            raise ValueError(
                f"the line from {u!r} to {v!r} joins two vertices of body {body[u]}; give it the "
                f"field 'z{body[u]}' if it is a deflection, and else its own, such as 'h'"
            )
    return body, deflections


def pieces_of(found: ParsedDiagram, legs: Sequence[Leg]) -> tuple[Piece, ...]:
    """
    Return the pieces, body by body, each with the momentum that it takes in.

    That enters at the vertex that ``source_momenta`` names, or else at the first of the ``sources``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: D = FeynmanDiagram([(1, 2, "h"), (2, 3, "z2"), (3, 4, "h")], sources={1: 1, 4: 1, 3: 2})
        sage: D.source_momenta()  # indirect doctest
        {1: l1, 3: -q, 4: -l1 + q}
    """
    body, deflections = _bodies(found)
    place = {v: i for i, v in enumerate(found.vertices)}
    classes = vertex_classes(len(place), ((place[x.tail], place[x.head]) for x in deflections))
    given = found.source_momenta
    members: dict[int, list[Vertex]] = {}
    for v in dict.fromkeys([*given, *body]):
        if v not in body:
            raise ValueError(f"source_momenta names the vertex {v!r}, which lies on no worldline")
        members.setdefault(classes[place[v]], []).append(v)
    groups = sorted(members.values(), key=lambda group: (body[group[0]], place[group[0]]))
    for group in groups if given else ():
        if (count := sum(v in given for v in group)) != 1:
            raise ValueError(
                f"each piece of a worldline takes in one momentum, but source_momenta gives {count} "
                f"to the piece with the vertices {group}"
            )
    bodies = [body[group[0]] for group in groups]
    momenta = (
        [parse_momentum(given[x[0]]) for x in groups] if given else piece_momenta(bodies, legs)
    )
    return tuple(
        Piece(b, (place[first], *sorted(place[v] for v in rest)), momentum)
        for b, (first, *rest), momentum in zip(bodies, groups, momenta)
    )

r"""
Feynman diagrams from formats for graphs, in which a leg is an edge like any other

A leg ends in a vertex that the file marks: an invisible one, or one with a name such as ``e1``. Where
a file marks none, a *leaf*, which is a plain vertex with one edge, may end a leg or be a source.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.drawn_fields import (
    DrawnEdge,
    charges,
    negated,
    plain_momentum,
    with_captions_read,
)
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    OWN_ROUTING,
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)
from sage_quantum_magnusian.formats.reading.parsed_quiver import ParsedQuiver, leg_ends
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.runtime.messages.text import shortened

LEGS_ADVICE = (
    'legs="leaves" (--legs leaves) ends a leg in each vertex with one line, and legs="marked" '
    "(--legs marked) only in invisible nodes and in names such as e1"
)


class DrawingChoices(NamedTuple):
    """What the user said of the legs and of the charged fields, as in ``read_diagrams``."""

    legs: str | None = None
    charged: Collection[str] | None = None


NO_CHOICES = DrawingChoices()


class Drawing(NamedTuple):
    """
    A graph from this ``line`` of a file. The vertices ``marked`` end legs.

    Fields and momenta flow from tail to head. With ``legs_enter``, they flow into the diagram along
    every undirected leg, and the legs are sorted by name. ``has_loop_basis`` is as in
    ``ParsedDiagram``.
    """

    line: int
    vertices: Sequence[Vertex]
    edges: Sequence[DrawnEdge]
    marked: Collection[Vertex]
    number: int | None = None
    factor: Fraction | None = None
    vertex_types: Mapping[Vertex, Label] = {}
    legs_enter: bool = False
    has_loop_basis: bool = False


def quiver_drawing(
    quiver: ParsedQuiver, captions: Sequence[Sequence[str]], source: Source
) -> Drawing:
    """
    Return a graph of a format whose edges have an arrow or none, and these captions.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.drawn_diagram import Source, quiver_drawing
        sage: from sage_quantum_magnusian.formats.text_form import parse_text
        sage: quiver_drawing(parse_text("1--1, 1--e1"), [["h"], []], Source("")).marked
        {'e1'}
    """
    marked = set(leg_ends(quiver))
    edges = [
        DrawnEdge(u, v, None if directed else False, texts)
        for (u, v, _, directed), texts in zip(quiver.edges, captions)
    ]
    for v in (v for edge in edges for v in edge[:2]):
        if v not in marked and re.fullmatch(r"e[0-9]+", str(v)):
            problem = f"{v} is read as a vertex, since a leg ends in one edge at a true vertex"
            source.note("legs", quiver.line, problem)
    if any(quiver.colours):
        source.note("colours", quiver.line, "colours are passed over; name fields by labels")
    return Drawing(quiver.line, quiver.vertices, edges, marked, legs_enter=True)


def _leaves(drawing: Drawing) -> dict[Vertex, Vertex]:
    """Return each leaf that could end a leg, with the vertex at the other end of its edge."""
    degree = Counter(v for edge in drawing.edges for v in edge[:2])
    return {
        v: u
        for edge in drawing.edges
        for u, v in (edge[:2], edge[1::-1])
        if degree[v] == 1 < degree[u]
        and u not in drawing.marked
        and v not in drawing.marked
        and not drawing.vertex_types.get(v)
    }


def _is_named_as_leg(leaf: Vertex, neighbour: Vertex) -> bool:
    """Reduze ends legs in -1, -2, ..., and people in their momenta."""
    name = r"-[0-9]+|-?[pkqlPKQ]_?[0-9]+" + r"|-?[pkq]" * isinstance(neighbour, int)
    is_like = (re.fullmatch(name, plain_momentum(str(v))) for v in (leaf, neighbour))
    return bool(next(is_like) and not next(is_like))


def _unmarked_ends(drawing: Drawing, file_marks_legs: bool, source: Source) -> list[Vertex]:
    """Return the leaves that are taken for ends of legs unless the user says more, and warn."""
    leaves = _leaves(drawing)
    named = [v for v, u in leaves.items() if _is_named_as_leg(v, u)]
    ends, kept = ([], named) if file_marks_legs else (named, [v for v in leaves if v not in named])
    for kind, vertices, reading in (
        ("legs", kept, "counts as a vertex, and its line as a propagator"),
        ("named legs", ends, "is taken for the end of a leg, by its name"),
    ):
        if vertices:
            listed = shortened(", ".join(map(str, vertices)))
            message = f"a node with only one line ({listed}) {reading}; {LEGS_ADVICE}"
            source.note(kind, drawing.line, message)
    return ends


def _diagram(drawing: Drawing, ends: set[Vertex], given: Collection[str] | None) -> ParsedDiagram:
    edges = with_captions_read(drawing.edges)
    charged, guessed = charges(edges, given)
    opposite = {**charged, **{anti: field for field, anti in charged.items()}}
    degree = Counter(v for edge in edges for v in edge[:2])
    seen: Counter[Vertex] = Counter()
    lines, legs, outgoing = [], [], []
    for edge in edges:
        tail, head, momentum = edge.tail, edge.head, edge.momentum
        field: Label = edge.field
        if tail in ends and head in ends:
            problem = f"the edge from {tail} to {head} joins two legs, and has no vertex"
            raise ValueError(f"line {drawing.line}: {problem}")
        if tail not in ends and head not in ends:
            lines.append(ParsedLine(tail, head, field, momentum, edge.number))
            continue
        end, vertex = (tail, head) if tail in ends else (head, tail)
        seen[end] += 1
        name = f"{end}_{seen[end]}" if degree[end] > 1 else str(end)
        if head in ends and not (drawing.legs_enter and edge.arrow is False):
            field, momentum = opposite.get(field, field), momentum and negated(momentum)
            outgoing += [name] * (edge.arrow is not False or edge.names_particle)
        legs.append(ParsedLeg(name, vertex, field, momentum))
    if drawing.legs_enter or ends.isdisjoint(drawing.marked):
        legs.sort(key=lambda leg: (len(leg.name), leg.name))
    numbers = [line.number for line in lines]
    if None in numbers or len(set(numbers)) < len(numbers):
        lines = [line._replace(number=None) for line in lines]
    vertices = [v for v in dict.fromkeys([*drawing.vertices, *degree]) if v not in ends]
    free_loops = sum(line.momentum is None for line in lines) - len(vertices) + 1
    return ParsedDiagram(
        vertices,
        lines,
        legs,
        drawing.number,
        drawing.factor,
        {v: kind for v in vertices if (kind := drawing.vertex_types.get(v))},
        charged,
        has_own_routing=drawing.has_loop_basis and free_loops > 0,
        outgoing=outgoing,
        guessed_charges=guessed,
        has_loop_basis=drawing.has_loop_basis,
    )


def drawn_diagrams(
    drawings: Sequence[Drawing], source: Source, choices: DrawingChoices
) -> list[ParsedDiagram]:
    """
    Return the diagrams of a file, and give its warnings. Legs that share an end are numbered.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.drawn_diagram import *
        sage: drawing = Drawing(1, [], [DrawnEdge(1, "out", True, ["e-(p1)"])], ["out"])
        sage: drawn_diagrams([drawing], Source(""), NO_CHOICES)[0].legs
        [ParsedLeg(name='out', vertex=1, field='e+', momentum='-p1')]
    """
    file_marks_legs = any(drawing.marked for drawing in drawings)
    diagrams = []
    for drawing in drawings:
        ends = set(drawing.marked)
        if choices.legs is None:
            ends.update(_unmarked_ends(drawing, file_marks_legs, source))
        elif choices.legs == "leaves":
            ends.update(_leaves(drawing))
        diagram = _diagram(drawing, ends, choices.charged)
        if diagram.has_own_routing:
            source.note("routing", drawing.line, f"{OWN_ROUTING}, or give each loop an lmb_id")
        diagrams.append(diagram)
    fields = {x for diagram in diagrams for pair in diagram.charged.items() for x in pair}
    for field in choices.charged or ():
        if field not in fields:
            raise ValueError(f"{field!r} is given as charged, but no edge has this field")
    source.warn()
    return diagrams

r"""
Feynman diagrams from formats for graphs, in which a leg is an edge like any other

A leg ends in a vertex that the file marks: an invisible one, or one with a name such as ``e1``. Where
a file marks none, a *leaf*, which is a plain vertex with one edge, may end a leg or be a source. The
captions of an edge name its field and its momentum, and names and arrows tell which fields are charged.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from sage_quantum_magnusian.core.particles import Particle, antifield, particle_of
from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    OWN_ROUTING,
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.runtime.messages.text import shortened

LEGS_ADVICE = (
    'legs="leaves" (--legs leaves) ends a leg in each vertex with one line, and legs="marked" '
    "(--legs marked) only in invisible nodes and in names such as e1"
)
_TERM = r"(?:[0-9]+\*?)?[A-Za-z][A-Za-z0-9_]*"
_SUM_OF_NAMES = re.compile(rf"[-+]?{_TERM}(?:[-+]{_TERM})+")
_USUAL_MOMENTUM_NAME = re.compile(r"[-+]?(?:[0-9]+\*?)?[pklq](_?[0-9]+)?|0")
_FIELD_AND_MOMENTUM = re.compile(r"(.+?) ?(?:\((.+)\)|(?:, ?|\\n|\n)(.+))")


class DrawnEdge(NamedTuple):
    """
    An edge. ``captions`` are texts that may name its field or its momentum.

    ``arrow`` is ``None`` if the format put an arrow there by default. With ``names_particle``, the
    file says that ``field`` is the name or the code of a particle.
    """

    tail: Vertex
    head: Vertex
    arrow: bool | None
    captions: Sequence[str] = ()
    field: str | None = None
    momentum: str | None = None
    number: int | None = None
    names_particle: bool = False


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


def _plain_momentum(caption: str) -> str:
    """Return a momentum without spaces, subscripts and outer brackets."""
    text = re.sub(r"Subscript\[(\w+),([0-9]+)\]", r"\1\2", caption.replace(" ", ""))
    text = re.sub(r"(?<=\w)\[([0-9]+)\]", r"\1", text)
    inside = re.fullmatch(r"-\(([^()]*)\)", text)
    return negated(inside[1]) if inside else text


def negated(momentum: str) -> str:
    """
    Return the text of the opposite momentum.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.drawn_diagram import negated
        sage: negated("k-p"), negated("k+-1*p")
        ('-k+p', '-(k+-1*p)')
    """
    if re.search(r"\(|[-+*/][-+]", momentum):
        return f"-({momentum})"
    signed = momentum if momentum[:1] in ("+", "-") else f"+{momentum}"
    return signed.translate(str.maketrans("+-", "-+")).removeprefix("+")


def _is_surely_momentum(caption: str) -> bool:
    usual = _USUAL_MOMENTUM_NAME.fullmatch(_plain_momentum(caption))
    return bool(usual[1] if usual else _SUM_OF_NAMES.fullmatch(_plain_momentum(caption)))


def _caption_parts(caption: str) -> list[str]:
    """Split ``e-(p1)`` and ``e-, p1``."""
    both = _FIELD_AND_MOMENTUM.fullmatch(caption) if len(caption) < 200 else None
    if both and both[1] != "-":
        last = both[2] or both[3]
        if _is_surely_momentum(last) or _USUAL_MOMENTUM_NAME.fullmatch(_plain_momentum(last)):
            return [both[1], last]
    return [caption]


def with_captions_read(edges: Sequence[DrawnEdge]) -> list[DrawnEdge]:
    """
    Return the edges with the fields and momenta of their captions.

    A bare p, k, l or q is a momentum only beside others, as q also names a quark.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.drawn_diagram import *
        sage: (edge,) = with_captions_read([DrawnEdge(1, 2, None, ["e-(k - p)"])])
        sage: edge.field, edge.momentum
        ('e-', 'k-p')
    """
    captions = [[part for x in edge.captions for part in _caption_parts(x)] for edge in edges]
    has_momenta = any(_is_surely_momentum(x) for texts in captions for x in texts)
    read = []
    for edge, texts in zip(edges, captions):
        field, momentum = edge.field, edge.momentum
        for text in reversed(texts):
            is_usual = _USUAL_MOMENTUM_NAME.fullmatch(_plain_momentum(text))
            may_be_bare = has_momenta or len(texts) > 1
            if momentum is None and ((is_usual and may_be_bare) or _is_surely_momentum(text)):
                momentum = text
            elif field is None:
                field = text
        read.append(edge._replace(field=field, momentum=momentum and _plain_momentum(momentum)))
    return read


def _particle(field: str, edges: Sequence[DrawnEdge]) -> Particle | None:
    """A caption such as 6 or q is more often the number or the momentum of its edge."""
    is_vague = re.fullmatch(r"[0-9]+|q", field) and not any(edge.names_particle for edge in edges)
    return None if is_vague else particle_of(field)


def _is_charged(field: str, edges: Sequence[DrawnEdge], has_plain_edges: bool) -> tuple[bool, bool]:
    """Return whether the field of these edges has a direction, and whether that is certain."""
    if field[-1] in "+-~" or field[0] == "-":
        return True, True
    particle = _particle(field, edges)
    arrows = {edge.arrow for edge in edges}
    if particle and any(edge.names_particle for edge in edges):
        return particle.sign != 0, particle.sign == 0 or False not in arrows
    if True in arrows and False not in arrows:
        return True, True
    if particle:
        return particle.sign != 0, particle.sign == 0
    if False in arrows:
        return False, True
    return has_plain_edges, has_plain_edges


def _charges(
    edges: Sequence[DrawnEdge], given: Collection[str] | None
) -> tuple[dict[Label, Label], dict[Label, Label]]:
    """
    Return the charged fields, and those whose charge is a guess, each with its antifield.

    The fields that the user has ``given`` are charged, and then none is charged by a guess.
    """
    by_field: dict[str, list[DrawnEdge]] = {}
    for edge in edges:
        if edge.field:
            by_field.setdefault(edge.field, []).append(edge)
    has_plain_edges = any(edge.arrow is False for edge in edges)
    spelled = {_particle(field, own): field for field, own in reversed(by_field.items())}
    charged: dict[Label, Label] = {}
    guessed: dict[Label, Label] = {}
    for field, own in by_field.items():
        if field in charged.values():
            continue
        particle, anti = _particle(field, own), antifield(field)
        if particle and particle.sign and anti not in by_field and spelled[particle] == field:
            other = spelled.get(particle.conjugate(), anti)  # such as tbar
            anti = anti if antifield(other) in by_field else other
        is_charged, is_certain = _is_charged(field, own, has_plain_edges)
        if given is not None:
            is_charged = field in given or anti in given or (is_charged and is_certain)
        elif not is_certain and anti not in by_field:
            guessed[field] = anti
        if is_charged:
            charged[field] = anti
    return charged, guessed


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
    is_like = (re.fullmatch(name, _plain_momentum(str(v))) for v in (leaf, neighbour))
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
    charged, guessed = _charges(edges, given)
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


def drawn_diagrams(drawings: Sequence[Drawing], source: Source) -> list[ParsedDiagram]:
    """
    Return the diagrams of a file, and give its warnings. Legs that share an end are numbered.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.drawn_diagram import *
        sage: drawing = Drawing(1, [], [DrawnEdge(1, "out", True, ["e-(p1)"])], ["out"])
        sage: drawn_diagrams([drawing], Source(""))[0].legs
        [ParsedLeg(name='out', vertex=1, field='e+', momentum='-p1')]
    """
    file_marks_legs = any(drawing.marked for drawing in drawings)
    choices, diagrams = source.choices, []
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

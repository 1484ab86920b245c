r"""
Feynman diagrams from formats for drawing graphs, whose edges have only arrows and captions
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from typing import NamedTuple

from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)

_TERM = r"(?:[0-9]+\*?)?[A-Za-z][A-Za-z0-9_]*"
_SUM_OF_NAMES = re.compile(rf"[-+]?{_TERM}(?:[-+]{_TERM})+")
_USUAL_MOMENTUM_NAME = re.compile(r"[-+]?(?:[0-9]+\*?)?[pklq](_?[0-9]+)?|0")
_FIELD_AND_MOMENTUM = re.compile(r"(.+?) ?(?:\((.+)\)|(?:, ?|\\n|\n)(.+))")
_OPPOSITE = {"+": "-", "-": "+"}


class DrawnEdge(NamedTuple):
    """
    An edge. ``captions`` are texts that may name its field or its momentum.

    ``arrow`` is ``None`` if the format put an arrow there by default.
    """

    tail: Vertex
    head: Vertex
    arrow: bool | None
    captions: Sequence[str] = ()
    field: str | None = None
    momentum: str | None = None
    number: int | None = None


def _plain_momentum(caption: str) -> str:
    text = re.sub(r"Subscript\[(\w+),([0-9]+)\]", r"\1\2", caption.replace(" ", ""))
    text = re.sub(r"(?<=\w)\[([0-9]+)\]", r"\1", text)
    inside = re.fullmatch(r"-\(([^()]*)\)", text)
    return _negated(inside[1]) if inside else text


def _negated(momentum: str) -> str:
    if "(" in momentum:
        return f"-({momentum})"
    signed = momentum if momentum[:1] in _OPPOSITE else f"+{momentum}"
    return signed.translate(str.maketrans(_OPPOSITE)).removeprefix("+")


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


def _with_captions_read(edges: Sequence[DrawnEdge]) -> list[DrawnEdge]:
    """A bare p, k, l or q is a momentum only beside others, as q also names a quark."""
    captions = [[part for x in edge.captions for part in _caption_parts(x)] for edge in edges]
    has_momenta = any(_is_surely_momentum(x) for texts in captions for x in texts)
    read = []
    for edge, texts in zip(edges, captions):
        field, momentum = edge.field, edge.momentum
        for text in reversed(texts):
            is_usual = (has_momenta or len(texts) > 1) and _USUAL_MOMENTUM_NAME.fullmatch(
                _plain_momentum(text)
            )
            if momentum is None and (is_usual or _is_surely_momentum(text)):
                momentum = text
            elif field is None:
                field = text
        read.append(edge._replace(field=field, momentum=momentum and _plain_momentum(momentum)))
    return read


def _antifield(field: str) -> str:
    if field[-1] in _OPPOSITE:
        return field[:-1] + _OPPOSITE[field[-1]]
    if re.fullmatch(r"-?[0-9]+|-.+", field):  # a PDG code, or as in FeynArts
        return field[1:] if field[0] == "-" else f"-{field}"
    return field[:-1] if field[-1] == "~" else f"{field}~"


def _charged(edges: Sequence[DrawnEdge]) -> dict[Label, Label]:
    """A field has a direction if its name has a sign, or if its edges have arrows and others none."""
    plain = {edge.field for edge in edges if edge.arrow is False}
    charged: dict[Label, Label] = {}
    for edge in edges:
        if edge.field and edge.field not in charged.values():
            is_signed = edge.field[-1] in "+-~" or edge.field[0] == "-"
            if is_signed or (edge.field not in plain and (edge.arrow or plain)):
                charged[edge.field] = _antifield(edge.field)
    return charged


def drawn_diagram(
    vertices: Sequence[Vertex], edges: Sequence[DrawnEdge], ends: Collection[Vertex]
) -> ParsedDiagram:
    """
    Return the diagram whose legs are the edges at the vertices ``ends``.

    Fields and momenta flow from the tail to the head. Legs that share an end are numbered.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.drawn_diagram import DrawnEdge, drawn_diagram
        sage: drawn_diagram([], [DrawnEdge(1, "out", True, ["e-(p1)"])], ["out"]).legs
        [ParsedLeg(name='out', vertex=1, field='e+', momentum='-p1')]
    """
    edges = _with_captions_read(edges)
    charged = _charged(edges)
    degree = Counter(v for edge in edges for v in edge[:2])
    seen: Counter[Vertex] = Counter()
    ends = set(ends)
    lines, legs = [], []
    for tail, head, _, _, field, momentum, number in edges:
        if tail in ends and head in ends:
            raise ValueError(f"the edge from {tail} to {head} joins two legs, and has no vertex")
        if head in ends:
            tail, head, momentum = head, tail, momentum and _negated(momentum)
            if field and (field in charged or field in charged.values()):
                field = _antifield(field)
        if tail in ends:
            seen[tail] += 1
            name = f"{tail}_{seen[tail]}" if degree[tail] > 1 else str(tail)
            legs.append(ParsedLeg(name, head, field, momentum))
        else:
            lines.append(ParsedLine(tail, head, field, momentum, number))
    inner = [v for v in dict.fromkeys([*vertices, *degree]) if v not in ends]
    return ParsedDiagram(inner, lines, legs, charged=charged)

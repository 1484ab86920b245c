r"""
The fields and momenta in the captions of drawn edges, and which of the fields are charged
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from typing import NamedTuple

from sage_quantum_magnusian.core.particles import Particle, antifield, particle_of
from sage_quantum_magnusian.core.types import Label, Vertex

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


def plain_momentum(caption: str) -> str:
    """
    Return a momentum without spaces, subscripts and outer brackets.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.drawn_fields import plain_momentum
        sage: plain_momentum("-(k[1] - Subscript[p, 2])")
        '-k1+p2'
    """
    text = re.sub(r"Subscript\[(\w+),([0-9]+)\]", r"\1\2", caption.replace(" ", ""))
    text = re.sub(r"(?<=\w)\[([0-9]+)\]", r"\1", text)
    inside = re.fullmatch(r"-\(([^()]*)\)", text)
    return negated(inside[1]) if inside else text


def negated(momentum: str) -> str:
    """
    Return the text of the opposite momentum.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.drawn_fields import negated
        sage: negated("k-p"), negated("k+-1*p")
        ('-k+p', '-(k+-1*p)')
    """
    if re.search(r"\(|[-+*/][-+]", momentum):
        return f"-({momentum})"
    signed = momentum if momentum[:1] in ("+", "-") else f"+{momentum}"
    return signed.translate(str.maketrans("+-", "-+")).removeprefix("+")


def _is_surely_momentum(caption: str) -> bool:
    usual = _USUAL_MOMENTUM_NAME.fullmatch(plain_momentum(caption))
    return bool(usual[1] if usual else _SUM_OF_NAMES.fullmatch(plain_momentum(caption)))


def _caption_parts(caption: str) -> list[str]:
    """Split ``e-(p1)`` and ``e-, p1``."""
    both = _FIELD_AND_MOMENTUM.fullmatch(caption) if len(caption) < 200 else None
    if both and both[1] != "-":
        last = both[2] or both[3]
        if _is_surely_momentum(last) or _USUAL_MOMENTUM_NAME.fullmatch(plain_momentum(last)):
            return [both[1], last]
    return [caption]


def with_captions_read(edges: Sequence[DrawnEdge]) -> list[DrawnEdge]:
    """
    Return the edges with the fields and momenta of their captions.

    A bare p, k, l or q is a momentum only beside others, as q also names a quark.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.drawn_fields import *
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
            is_usual = _USUAL_MOMENTUM_NAME.fullmatch(plain_momentum(text))
            may_be_bare = has_momenta or len(texts) > 1
            if momentum is None and ((is_usual and may_be_bare) or _is_surely_momentum(text)):
                momentum = text
            elif field is None:
                field = text
        read.append(edge._replace(field=field, momentum=momentum and plain_momentum(momentum)))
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


def charges(
    edges: Sequence[DrawnEdge], given: Collection[str] | None
) -> tuple[dict[Label, Label], dict[Label, Label]]:
    """
    Return the charged fields, and those whose charge is a guess, each with its antifield.

    The fields that the user has ``given`` are charged, and then none is charged by a guess.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.drawn_fields import DrawnEdge, charges
        sage: charges([DrawnEdge(1, 2, None, field=x, names_particle=True) for x in "tgX"], None)
        ({'t': 't~'}, {'X': 'X~'})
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

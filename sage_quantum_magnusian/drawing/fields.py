r"""
From the fields and momenta of a Feynman diagram to the styles, arrows and captions of its picture

A line is named along its flow, so a loop of top quarks reads `t` all round. A leg is named as it is in
the process, though the data has what flows inward.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from sage_quantum_magnusian.core.particles import Particle, antifield, kind_of, particle_of
from sage_quantum_magnusian.core.results.diagram_data import DiagramData, Leg, Momentum
from sage_quantum_magnusian.core.types import Label
from sage_quantum_magnusian.drawing.feynman import DiagramLayout, Look, diagram_layout
from sage_quantum_magnusian.drawing.line_styles import STYLES
from sage_quantum_magnusian.drawing.typesetting import (
    MathSymbol,
    Text,
    joined,
    momentum_text,
    name_text,
    particle_text,
    shown_text,
)
from sage_quantum_magnusian.runtime.messages.arguments import one_of
from sage_quantum_magnusian.runtime.messages.text import shortened

# Pairs of a field and its style, or of a field and its kind.
Styles = tuple[tuple[Label, str], ...]

_STYLE_OF_KIND = {
    "fermion": "solid",
    "ghost": "dotted",
    "scalar": "dashed",
    "gluon": "curly",
    "photon": "wavy",
    "vector": "wavy",
    "graviton": "wavy",
}
_WITH_ARROWHEADS = ("fermion", "ghost")


class _Field(NamedTuple):
    """``sign`` is 1 for a particle, -1 for an antiparticle, and 0 for a field without a direction."""

    name: Text
    anti_name: Text
    sign: int
    kind: str | None  # or a style

    def look(self, caption: Text, direction: int, thin_arrow: int) -> Look:
        flow = direction * self.sign * (self.kind in _WITH_ARROWHEADS)
        return Look(caption, _style(self.kind), flow, thin_arrow)


def _style(kind: str | None) -> str | None:
    return kind and _STYLE_OF_KIND.get(kind, kind)


def checked_styles(styles: Mapping[Label, str] | None) -> Styles:
    """
    Return the argument ``styles`` as pairs.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.fields import checked_styles
        sage: checked_styles({"chi": "zigzag"})
        Traceback (most recent call last):
        ...
        ValueError: unknown style 'zigzag'; choose from 'solid', 'dashed', 'dotted', 'wavy', 'curly', ...
    """
    if styles is not None and not isinstance(styles, Mapping):
        raise TypeError(
            f"styles must be a dict such as {{'chi': 'dashed'}}, not {shortened(repr(styles))}"
        )
    choices = [*STYLES, *_STYLE_OF_KIND]
    return tuple((field, one_of(x, "style", choices)) for field, x in (styles or {}).items())


def _partner(data: DiagramData, field: Label) -> tuple[Label, int]:
    """Return the antifield as far as the diagram tells it, and the sign of ``field``."""
    base, sign = data.flow(field)
    if sign:
        return dict(data.charged)[base] if sign > 0 else base, sign
    # A generator says nothing of fields that occur only on legs.
    if isinstance(field, str) and field and all(line.field != field for line in data.lines):
        is_anti = field[-1] == "~" or field[0] == "-"
        others = [leg.field for leg in data.legs if leg.field != field]
        if is_anti or field[-1] in "+-" or antifield(field) in others:
            return antifield(field), -1 if is_anti else 1
        if field.lower() in others and (known := particle_of(field.lower())) and known.sign:
            return field.lower(), -1  # El or QUA, in the models of QGRAF
    return None, 0


def _particle(field: Label, partner: Label) -> Particle | None:
    anti = particle_of(partner)
    return particle_of(field) or (anti and anti.conjugate())


def _identified(data: DiagramData, field: Label, styles: Mapping[Label, str]) -> _Field:
    partner, sign = _partner(data, field)
    chosen = styles.get(field, None if partner is None else styles.get(partner))
    if data.sources and re.fullmatch(r"h0?|z[1-9][0-9]*", str(field)):
        return _Field("", "", 0, chosen or ("solid" if str(field)[0] == "z" else "graviton"))
    if field is None:
        return _Field("", "", 0, chosen)
    particle, kind = _particle(field, partner), kind_of(field)
    # A name only looks like that of a particle if the diagram or the user says otherwise of it.
    if particle and (particle.sign or not sign):
        if chosen is None or _style(chosen) == _style(particle.kind):
            name = particle_text(particle.latex) or shown_text(field)
            anti_name = particle_text(particle.anti_latex) or shown_text(antifield(str(field)))
            return _Field(
                name, anti_name if particle.sign else name, particle.sign, chosen or particle.kind
            )
    elif particle:
        kind = None
    name = name_text(field)
    if sign:
        anti_name = name_text(antifield(str(field)) if partner is None else partner)
        return _Field(name, anti_name, sign, chosen or kind)
    return _Field(name, name, int((chosen or kind) in _WITH_ARROWHEADS), chosen or kind)


def _without_clashing_flows(data: DiagramData, known: dict[Label, _Field]) -> dict[Label, _Field]:
    """Lines that were not given as charged may point any way. Then their arrows would be false."""
    surplus: Counter[int] = Counter()
    for line in data.lines:
        flow = known[line.field].look("", 1, 0).flow
        surplus[line.head] += flow
        surplus[line.tail] -= flow
    if all(abs(x) < 2 for x in surplus.values()):
        return known
    return {f: x if data.flow(f)[1] else x._replace(sign=0) for f, x in known.items()}


def _is_negative(momentum: Momentum) -> bool:
    return bool(momentum) and all(c < 0 for _, c in momentum)


def _outgoing(data: DiagramData) -> list[int]:
    return [
        i
        for i, leg in enumerate(data.legs)
        if leg.name in data.outgoing or (not data.outgoing and _is_negative(leg.momentum))
    ]


def _leg_caption(leg: Leg, field: Text, sign: int, has_momentum: bool) -> Text:
    """The name of a leg is left out where it only numbers the leg, or repeats its momentum."""
    momentum = momentum_text(leg.momentum, sign)
    is_momentum = [(leg.name.removeprefix("-"), 1)] == [(p, abs(c)) for p, c in leg.momentum]
    is_number = re.fullmatch(r"e[0-9]+", leg.name) is not None
    if field and (has_momentum or is_momentum):
        field = joined([field, (MathSymbol("("),), momentum, (MathSymbol(")"),)])
    elif has_momentum or is_momentum or (is_number and not field and len(leg.momentum) == 1):
        field = momentum
    if field and (is_momentum or is_number):
        return field
    return joined([shown_text(leg.name), ": ", field]) if field else shown_text(leg.name)


def _leg_looks(
    data: DiagramData, known: Mapping[Label, _Field], outgoing: Sequence[int], momenta: bool
) -> list[Look]:
    signs = [-1 if i in outgoing else 1 for i in range(len(data.legs))]
    fields = [known[leg.field] for leg in data.legs]
    names = [(x.name if sign > 0 else x.anti_name, sign) for x, sign in zip(fields, signs)]
    looks = []
    for leg, field, (name, sign) in zip(data.legs, fields, names):
        # Like particles on one side are told apart by their momenta.
        caption = _leg_caption(
            leg, name, sign, momenta or bool(name and names.count((name, sign)) > 1)
        )
        looks.append(field.look(caption, -1, -sign * momenta))
    return looks


def _vertex_captions(data: DiagramData, fields: bool, momenta: bool) -> list[Text | None]:
    """The serial number of a vertex in a UFO model tells a reader nothing, nor a body on its line."""
    unshown = "V_[0-9]+" + "|m[0-9]+" * bool(data.sources)
    captions: list[Text | None] = [
        shown_text(x) if fields and x is not None and not re.fullmatch(unshown, str(x)) else None
        for x in data.vertex_types
    ]
    for piece in data.sources if momenta else ():
        v, momentum = piece.vertices[0], momentum_text(piece.momentum)
        captions[v] = joined([known, ", ", momentum]) if (known := captions[v]) else momentum
    return captions


@lru_cache(maxsize=64)
def layout_of_diagram(
    data: DiagramData, *, fields: bool = True, momenta: bool = False, styles: Styles = ()
) -> DiagramLayout:
    """
    Return the layout that all terms of a diagram share.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: from sage_quantum_magnusian.drawing.fields import layout_of_diagram
        sage: data = FeynmanDiagram([(1, 2, "g"), (1, 2, "chi")])._data
        sage: [x.kind for x in layout_of_diagram(data, styles=(("chi", "ghost"),)).bare.strokes]
        ['line curly', 'line dotted']
    """
    every = {x.field for x in data.lines} | {x.field for x in data.legs}
    known = {field: _identified(data, field, dict(styles)) for field in every}
    known = _without_clashing_flows(data, known)
    if not fields:
        known = {field: x._replace(name="", anti_name="") for field, x in known.items()}
    looks = []
    for line in data.lines:
        field = known[line.field]
        way = field.sign or (-1 if _is_negative(line.momentum) else 1)
        name = field.name if way > 0 else field.anti_name
        carried = momentum_text(line.momentum, way) if momenta else ""
        caption = joined([name, ", " * bool(name and carried), carried])
        # The thin arrow says which way the caption flows, unless an arrowhead does.
        is_needed = momenta or (fields and field.sign and field.kind not in _WITH_ARROWHEADS)
        looks.append(field.look(caption, 1, way * bool(is_needed)))
    outgoing = _outgoing(data)
    body = {v: piece.body for piece in data.sources for v in piece.vertices}
    return diagram_layout(
        len(data.vertices),
        [line[:2] for line in data.lines],
        [leg.vertex for leg in data.legs],
        looks + _leg_looks(data, known, outgoing, momenta),
        vertex_captions=_vertex_captions(data, fields, momenta),
        outgoing=outgoing,
        bodies=[body.get(v, 0) for v in range(len(data.vertices))] if body else (),
        deflections=list(data.deflections()),
    )

r"""
The diagrams of the generator FeynGraph, as its Python objects
"""

from __future__ import annotations

from fractions import Fraction
from typing import TYPE_CHECKING

from sage_quantum_magnusian.core.types import Label
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)

if TYPE_CHECKING:
    from feyngraph import Diagram


def feyngraph_diagram(diagram: Diagram, number: int | None) -> ParsedDiagram:
    """
    Return one of FeynGraph's diagrams, with its outgoing legs turned inward.

    EXAMPLES::

        sage: from sage_quantum_magnusian import read_diagrams
        sage: import feyngraph                                                   # optional - feyngraph
        sage: found = feyngraph.generate_diagrams(["e-", "e+"], ["u", "u~"], 0)  # optional - feyngraph
        sage: read_diagrams(found)[0].momenta()  # indirect doctest              # optional - feyngraph
        [p1 + p2]
    """
    if not diagram.vertices():  # FeynGraph panics if it is asked for the vertex of such a leg
        raise ValueError(
            "it has no vertex, as its particle only passes through; that is a part of the 1 in S, "
            "and not of N, so leave this diagram out"
        )
    legs = [
        ParsedLeg(f"e{x.id() + 1}", x.vertex().id(), x.particle().name(), x.momentum_str())
        for x in diagram.incoming()
    ]
    legs += [
        ParsedLeg(
            f"e{x.id() + 1}", x.vertex().id(), x.particle().anti_name(), f"-({x.momentum_str()})"
        )
        for x in diagram.outgoing()
    ]
    lines = []
    charged: dict[Label, Label] = {}
    for line in diagram.propagators():
        particle, (tail, head) = line.particle(), line.vertices()
        name, anti = particle.name(), particle.anti_name()
        if name != anti:
            charged.update([(anti, name) if particle.is_anti() else (name, anti)])
        lines.append(ParsedLine(tail.id(), head.id(), name, line.momentum_str() or "0", line.id()))
    types: dict[Label, Label] = {v.id(): v.interaction().name() for v in diagram.vertices()}
    factor = Fraction(diagram.sign(), diagram.symmetry_factor())
    outgoing = [f"e{x.id() + 1}" for x in diagram.outgoing()]
    return ParsedDiagram(
        list(types), lines, legs, number, factor, types, charged, outgoing=outgoing
    )

r"""
Wolfram graphs as Feynman diagrams, whose legs end in the vertices ``e1``, ``e2``, ...
"""

from __future__ import annotations

import re

from sage_quantum_magnusian.formats.reading.drawn_diagram import DrawnEdge, drawn_diagram
from sage_quantum_magnusian.formats.reading.parsed_diagram import ParsedDiagram
from sage_quantum_magnusian.formats.reading.parsed_quiver import leg_ends
from sage_quantum_magnusian.formats.reading.source import Choices, Source
from sage_quantum_magnusian.formats.wolfram.graphs import WolframGraph
from sage_quantum_magnusian.formats.wolfram.reader import wolfram_graphs


def _diagram(term: WolframGraph, source: Source) -> ParsedDiagram:
    quiver, captions = term.quiver, term.captions
    ends = set(leg_ends(quiver))
    edges = []
    for k, (u, v, label, directed) in enumerate(quiver.edges):
        if v in ends and not directed:
            u, v = v, u
        # Mathematica makes up integer tags, to tell parallel edges apart.
        texts = [x for x in (captions[k] if captions else [label]) if isinstance(x, str)]
        edges.append(DrawnEdge(u, v, None if directed else False, texts))
    for edge in edges:
        for v in edge[:2]:
            if v not in ends and re.fullmatch(r"e[0-9]+", str(v)):
                problem = f"{v} is read as a vertex, since a leg ends in one edge at a true vertex"
                source.note("no leg", quiver.line, problem)
    try:
        diagram = drawn_diagram(quiver.vertices, edges, ends)
    except ValueError as error:
        raise ValueError(f"line {quiver.line}: {error}") from None
    legs = sorted(diagram.legs, key=lambda leg: (len(leg.name), leg.name))
    has_arrows = any(d and u not in ends and v not in ends for u, v, _, d in quiver.edges)
    if term.has_coefficient and (has_arrows or term.coefficient is None):
        reason = "belongs to one choice of retarded and cut lines" if has_arrows else "is no number"
        message = f"the coefficient {reason}, so it is not read as the factor of the diagram"
        source.note("coefficient", quiver.line, message)
    if any(quiver.colours):
        source.note("colours", quiver.line, "colours are passed over; name fields by labels")
    return diagram._replace(legs=legs, factor=None if has_arrows else term.coefficient)


def parse_wolfram_diagrams(text: str) -> list[ParsedDiagram]:
    """
    Return the diagrams. A label or tag is a field or a momentum, and a coefficient the factor.

    Fields and momenta flow from the first end of an edge to the second, but into the diagram along
    an undirected leg.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.diagrams import parse_wolfram_diagrams
        sage: (D,) = parse_wolfram_diagrams("{Graph[{1 <-> e1, Labeled[1 <-> 1, k1]}], 1/2}")
        sage: D.lines[0].momentum, D.legs[0].name, D.factor
        ('k1', 'e1', Fraction(1, 2))
    """
    source = Source(text, Choices(basis="directed"))
    diagrams = []
    for term in wolfram_graphs(source):
        if isinstance(term, ValueError):
            raise term
        diagrams.append(_diagram(term, source))
    source.notes.pop("captions", None)  # which are read here
    source.warn()
    return diagrams

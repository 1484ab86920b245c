r"""
Wolfram graphs as Feynman diagrams, whose legs end in the vertices ``e1``, ``e2``, ...
"""

from __future__ import annotations

from sage_quantum_magnusian.formats.reading.drawn_diagram import (
    NO_CHOICES,
    Drawing,
    DrawingChoices,
    drawn_diagrams,
    quiver_drawing,
)
from sage_quantum_magnusian.formats.reading.parsed_diagram import ParsedDiagram
from sage_quantum_magnusian.formats.reading.source import Choices, Source
from sage_quantum_magnusian.formats.wolfram.graphs import WolframGraph
from sage_quantum_magnusian.formats.wolfram.reader import wolfram_graphs


def _drawing(term: WolframGraph, source: Source) -> Drawing:
    quiver, captions = term.quiver, term.captions
    # Mathematica makes up integer tags, to tell parallel edges apart.
    labels = captions or [[label] for _, _, label, _ in quiver.edges]
    texts = [[x for x in own if isinstance(x, str)] for own in labels]
    drawing = quiver_drawing(quiver, texts, source)
    ends = drawing.marked
    has_arrows = any(d and u not in ends and v not in ends for u, v, _, d in quiver.edges)
    if term.has_coefficient and (has_arrows or term.coefficient is None):
        reason = "belongs to one choice of retarded and cut lines" if has_arrows else "is no number"
        message = f"the coefficient {reason}, so it is not read as the factor of the diagram"
        source.note("coefficient", quiver.line, message)
    return drawing._replace(factor=None if has_arrows else term.coefficient)


def parse_wolfram_diagrams(text: str, choices: DrawingChoices = NO_CHOICES) -> list[ParsedDiagram]:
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
    drawings = []
    for term in wolfram_graphs(source):
        if isinstance(term, ValueError):
            raise term
        drawings.append(_drawing(term, source))
    source.notes.pop("captions", None)  # which are read here
    return drawn_diagrams(drawings, source, choices)

r"""
The Feynman diagrams in a text of any format, and what to say of one that cannot be read
"""

from __future__ import annotations

import re

from sage_quantum_magnusian.formats.form.qgraf import QGRAF_STYLE, mentions_qgraf, parse_qgraf
from sage_quantum_magnusian.formats.reading.drawn_diagram import (
    DrawingChoices,
    drawn_diagrams,
    quiver_drawing,
)
from sage_quantum_magnusian.formats.reading.parsed_diagram import ParsedDiagram
from sage_quantum_magnusian.formats.reading.parsed_quiver import raised
from sage_quantum_magnusian.formats.reading.source import Choices, Source
from sage_quantum_magnusian.formats.registry import FORMATS, Format, GraphReader, format_of

_NO_FORMAT = (
    "this is in no format of Feynman diagrams that is known here; expected a list such as "
    "1--2, 1--2, 1--e1, 2--e2, a graph in DOT or the Wolfram language, a TopologyList of FeynArts, "
    f"or the output of FORM or QGRAF, where {QGRAF_STYLE}"
)
_ARROW = re.compile(r"->|<-|--|[→←↔\uf3d4\uf3d5]|Graph\[|Edge\[|Rule\[")
# These formats take any text that is in no other one, or that starts with a bracket.
_CATCH_ALLS = [FORMATS[name] for name in ("text", "edges", "json", "wolfram")]


def _from_edge_lists(
    read: GraphReader, source: Source, choices: DrawingChoices
) -> list[ParsedDiagram]:
    drawings = []
    for quiver in map(raised, read(source)):
        if not quiver.edges:
            raise ValueError(f"line {quiver.line}: a diagram needs a line or a leg")
        captions = [[] if label is None else [str(label)] for _, _, label, _ in quiver.edges]
        drawing = quiver_drawing(quiver, captions, source)
        inner = [x for x in drawing.edges if set(drawing.marked).isdisjoint(x[:2])]
        if len({edge.arrow for edge in inner if not edge.captions}) > 1:
            message = "an arrow only says which way a line points, and is not read as retarded"
            source.note("arrows", quiver.line, message)
        drawings.append(drawing)
    if not drawings:
        raise ValueError("this holds no diagram")
    return drawn_diagrams(drawings, source, choices)


def _read(
    text: str, found: Format, named_format: str | None, choices: DrawingChoices
) -> list[ParsedDiagram]:
    if found.read_drawings:
        return found.read_drawings(text, choices)
    if found.read_diagrams:
        if choices.legs is not None or choices.charged is not None:
            raise ValueError(
                "this file says which lines are legs and which fields are charged, so it takes "
                "neither legs= (--legs) nor charged= (--charged)"
            )
        return found.read_diagrams(text)
    if found.read_graphs is None or found is FORMATS["jsonl"]:
        raise ValueError("this is a table of quivers, not of Feynman diagrams; use read_quivers")
    return _from_edge_lists(found.read_graphs, Source(text, Choices(format=named_format)), choices)


def diagrams_in(
    text: str, name: str, choices: DrawingChoices, named_format: str | None = None
) -> list[ParsedDiagram]:
    """
    Return the diagrams in a text from the file ``name``. The user may have named its format.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.diagram_files import DrawingChoices, diagrams_in
        sage: diagrams_in("1--1:h, 1--e1", "", DrawingChoices())[0].lines
        [ParsedLine(tail=1, head=1, field='h', momentum=None, number=None)]
    """
    if not text.strip():
        raise ValueError("the file is empty")
    if named_format:
        found = FORMATS["text" if named_format == "wrapped" else named_format]
        return _read(text, found, named_format, choices)
    guess = None
    try:
        guess = format_of(text, name)
        return _read(text, guess, None, choices)
    except ValueError:
        if guess is not None and guess not in _CATCH_ALLS:
            raise
        if not mentions_qgraf(text):
            if guess in (FORMATS["text"], FORMATS["wolfram"]) and not _ARROW.search(text):
                raise ValueError(_NO_FORMAT) from None
            raise
    try:
        return parse_qgraf(text)  # which reads the output for a process without diagrams
    except ValueError:
        raise ValueError(_NO_FORMAT) from None

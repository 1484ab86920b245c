r"""
The Feynman diagrams in a text of any format, and what to say of one that cannot be read
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from sage_quantum_magnusian.formats.dot.graphs import dot_drawings
from sage_quantum_magnusian.formats.form.qgraf import QGRAF_STYLE, parse_qgraf
from sage_quantum_magnusian.formats.guessing import format_of, mentions_qgraf
from sage_quantum_magnusian.formats.reading.drawn_diagram import Drawing, DrawnEdge, drawn_diagrams
from sage_quantum_magnusian.formats.reading.parsed_diagram import ParsedDiagram
from sage_quantum_magnusian.formats.reading.parsed_quiver import ParsedQuiver, leg_ends, raised
from sage_quantum_magnusian.formats.reading.source import Choices, Source
from sage_quantum_magnusian.formats.registry import FORMATS

_NO_FORMAT = (
    "this is in no format of Feynman diagrams that is known here; expected a list such as "
    "1--2, 1--2, 1--e1, 2--e2, a graph in DOT or the Wolfram language, a TopologyList of FeynArts, "
    f"or the output of FORM or QGRAF, where {QGRAF_STYLE}"
)
_ARROW = re.compile(r"->|<-|--|[→←↔\uf3d4\uf3d5]|Graph\[|Edge\[|Rule\[")
# These formats take any text that is in no other one, or that starts with a bracket.
_CATCH_ALLS = ("text", "edges", "json", "wolfram")


def _drawing(quiver: ParsedQuiver, captions: Sequence[Sequence[str]], source: Source) -> Drawing:
    """Return a graph of a format whose edges have an arrow or none, and these captions."""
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


def _from_edge_list(quiver: ParsedQuiver, source: Source) -> Drawing:
    if not quiver.edges:
        raise ValueError(f"line {quiver.line}: a diagram needs a line or a leg")
    captions = [[] if label is None else [str(label)] for _, _, label, _ in quiver.edges]
    drawing = _drawing(quiver, captions, source)
    inner = [x for x in drawing.edges if set(drawing.marked).isdisjoint(x[:2])]
    if len({edge.arrow for edge in inner if not edge.captions}) > 1:
        message = "an arrow only says which way a line points, and is not read as retarded"
        source.note("arrows", quiver.line, message)
    return drawing


def _from_wolfram(quiver: ParsedQuiver, source: Source) -> Drawing:
    """A label or tag is a field or a momentum, and a coefficient is the factor."""
    source.notes.pop("captions", None)  # which are read here
    # Mathematica makes up integer tags, to tell parallel edges apart.
    labels = quiver.captions or [[label] for _, _, label, _ in quiver.edges]
    drawing = _drawing(quiver, [[x for x in own if isinstance(x, str)] for own in labels], source)
    ends = drawing.marked
    has_arrows = any(d and u not in ends and v not in ends for u, v, _, d in quiver.edges)
    if quiver.has_coefficient and (has_arrows or quiver.coefficient is None):
        reason = "belongs to one choice of retarded and cut lines" if has_arrows else "is no number"
        message = f"the coefficient {reason}, so it is not read as the factor of the diagram"
        source.note("coefficient", quiver.line, message)
    return drawing._replace(factor=None if has_arrows else quiver.coefficient)


def _read(text: str, format: str, choices: Choices) -> list[ParsedDiagram]:
    found = FORMATS[format]
    if found.read_diagrams:
        if choices.legs is not None or choices.charged is not None:
            raise ValueError(
                "this file says which lines are legs and which fields are charged, so it takes "
                "neither legs= (--legs) nor charged= (--charged)"
            )
        return found.read_diagrams(text)
    if found.read_graphs is None or format == "jsonl":
        raise ValueError("this is a table of quivers, not of Feynman diagrams; use read_quivers")
    source = Source(text, choices._replace(basis="directed"))
    quivers = map(raised, found.read_graphs(source))
    if format == "dot":
        drawings = dot_drawings(source)
    elif format == "wolfram":
        drawings = [_from_wolfram(quiver, source) for quiver in quivers]
    elif not (drawings := [_from_edge_list(quiver, source) for quiver in quivers]):
        raise ValueError("this holds no diagram")
    return drawn_diagrams(drawings, source)


def diagrams_in(text: str, name: str, choices: Choices) -> list[ParsedDiagram]:
    """
    Return the diagrams in a text from the file ``name``. The user may have named its format.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.diagram_files import Choices, diagrams_in
        sage: diagrams_in("1--1:h, 1--e1", "", Choices())[0].lines
        [ParsedLine(tail=1, head=1, field='h', momentum=None, number=None)]
    """
    if not text.strip():
        raise ValueError("the file is empty")
    if choices.format:
        return _read(text, choices.format, choices)
    guess = None
    try:
        guess = format_of(text, name)
        return _read(text, guess, choices)
    except ValueError:
        if guess is not None and guess not in _CATCH_ALLS:
            raise
        if not mentions_qgraf(text):
            if guess in ("text", "wolfram") and not _ARROW.search(text):
                raise ValueError(_NO_FORMAT) from None
            raise
    try:
        return parse_qgraf(text)  # which reads the output for a process without diagrams
    except ValueError:
        raise ValueError(_NO_FORMAT) from None

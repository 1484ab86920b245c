r"""
What several formats show of a Feynman diagram and its terms: words, pictures and lines of text
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from sage_quantum_magnusian.core.results.diagram_data import (
    DiagramData,
    DiagramTerms,
    TermsHeader,
    sage_rational,
)
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.drawing.feynman import DIAGRAM_LEGEND, diagram_picture
from sage_quantum_magnusian.drawing.fields import Styles, layout_of_diagram
from sage_quantum_magnusian.formats.support.listing import Cells, Columns, DiagramListing, Listing
from sage_quantum_magnusian.formats.support.momentum_text import format_momentum
from sage_quantum_magnusian.formats.support.rendering import rendered_words
from sage_quantum_magnusian.formats.support.sections import Caption, Cell
from sage_quantum_magnusian.formats.support.value_text import ValueText
from sage_quantum_magnusian.formats.text_form import format_atom


def summary(data: DiagramData) -> str:
    """
    Return the lines, the legs and the sources in one line of text.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2, "e-")], legs={"p": 2}, vertices=[3])  # indirect doctest
        Feynman diagram: 1--2:"e-", 3; p at 2
    """
    names = list(map(format_atom, data.vertices))
    items = [
        f"{names[u]}--{names[v]}" + ("" if field is None else f":{format_atom(field)}")
        for u, v, field, _, _ in data.lines
    ]
    joined = {v for line in data.lines for v in line[:2]}
    items += [name for v, name in enumerate(names) if v not in joined]
    legs = ", ".join(f"{format_atom(leg.name)} at {names[leg.vertex]}" for leg in data.legs)
    pieces = ", ".join(
        f"body {piece.body} at {{{', '.join(names[v] for v in piece.vertices)}}}"
        for piece in data.sources
    )
    return "; ".join(filter(None, [", ".join(items), legs, pieces]))


def leg_numbers(data: DiagramData) -> list[int]:
    """
    Return 3 for the leg p3 or e3, if all legs have such numbers of their own, and else their places.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: from sage_quantum_magnusian.formats.support.diagram_views import leg_numbers
        sage: [leg_numbers(FeynmanDiagram([], legs={"p3": 1, x: 1})._data) for x in ("p1", "q")]
        [[3, 1], [1, 2]]
    """
    found = (re.fullmatch(r"\D*([1-9][0-9]{0,99})", leg.name, re.ASCII) for leg in data.legs)
    numbers = [int(match[1]) for match in found if match]
    return numbers if len(set(numbers)) == len(data.legs) else list(range(1, len(data.legs) + 1))


def is_drawable(data: DiagramData) -> bool:
    """
    Return whether a picture is worth drawing unasked.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2)] * 99)._repr_svg_() is None  # indirect doctest
        True
    """
    return len(data.vertices) + len(data.legs) <= 50 and len(data.lines) <= 80


def _cells(marks: Sequence[str], part: DiagramTerms) -> Cells:
    data = part.diagram
    numbers = ", ".join(str(line.number) for line in data.lines)
    momenta = ", ".join(format_momentum(line.momentum) for line in data.lines)
    # The brackets keep a spreadsheet from taking a text for a formula or a date.
    lists = (f"[{text}]" for text in (summary(data), numbers, momenta))
    shared = (part.number, *lists, sage_rational(data.factor))
    marked = tuple(name == "filtered" or data.has_own_routing for name in marks)
    return Cells(shared, marked, len(data.vertices), data.loop_number(), part.weights.cuts())


def _values(part: DiagramTerms) -> Sequence[tuple[Scalar, ...]]:
    return part.weights.values(part.diagram.factor)


def _names(part: DiagramTerms, start: str, endings: Sequence[str]) -> Iterator[bytes]:
    return rendered_words(part.weights, start, lambda j, letter: letter, endings)


def _text_rows(part: DiagramTerms, rows: Iterable[int]) -> Iterator[tuple[object, ...]]:
    text, values = summary(part.diagram), _values(part)
    for row in rows:
        yield part.number, text, part.weights.word(row), *values[part.indices[row]]


def _picture(
    header: TermsHeader, styles: Styles, part: DiagramTerms, row: int, number: int
) -> tuple[str, Cell]:
    data, word = part.diagram, part.weights.word(row)
    weight, count = part.weights.entries[part.indices[row]]
    captions = [Caption("", word), Caption("weight", sage_rational(weight))]
    if header.is_amplitude:
        captions.append(Caption("coefficient", sage_rational(weight * count * data.factor)))
    attributes = {
        "diagram": part.number,
        "vertices": len(data.vertices),
        "loops": data.loop_number(),
        "cuts": word.count("C"),
    }
    drawn = diagram_picture(layout_of_diagram(data, styles=styles), word)
    heading = f"Diagram {part.number}, with the factor {data.factor}"
    return heading, Cell(number, drawn, captions, attributes, summary(data))


def diagram_listing(
    header: TermsHeader,
    every: Iterable[DiagramTerms],
    outlines: Sequence[DiagramData],
    styles: Styles = (),
) -> DiagramListing:
    """
    Return diagrams with their words as the formats take them.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_amplitude
        sage: [terms.number for terms in magnus_amplitude(4)._listing().parts]  # indirect doctest
        [1, 2, 3]
    """
    routed = [data for data in outlines if data.has_own_routing]
    marks = ("filtered",) * header.filtered + ("own_routing",) * bool(routed)
    note = (
        f"The momenta of the lines of {'these' if len(routed) == len(outlines) else 'some'} diagrams "
        "are not the generator's: it gave none, and sage_quantum_magnusian routed them."
    )
    return Listing(
        header=header,
        parts=every,
        outlines=outlines,
        notes=[note] * bool(routed),
        title=header.title + ", filtered" * header.filtered,
        value_text=lambda: ValueText("multivariate", []),
        values=_values,
        columns=Columns(
            ("diagram", "lines_and_legs", "line_numbers", "momenta", "factor"),
            "prescriptions",
            ("weight", "coefficient"),
            marks,
        ),
        cells=partial(_cells, marks),
        names=_names,
        headings=("diagram", "lines and legs", "word", "weight", "coefficient"),
        alignment="><<>>",
        text_rows=_text_rows,
        legend=DIAGRAM_LEGEND,
        picture=partial(_picture, header, styles),
    )

r"""
What several formats show of a Feynman diagram and its terms: words, pictures and lines of text
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from functools import lru_cache

import numpy

from sage_quantum_magnusian.core.results.diagram_data import (
    LETTERS,
    DiagramData,
    DiagramTerms,
    Leg,
    Line,
    TermsHeader,
    sage_rational,
)
from sage_quantum_magnusian.core.types import Label
from sage_quantum_magnusian.drawing.feynman import DiagramLayout, diagram_layout, diagram_picture
from sage_quantum_magnusian.formats.support.momentum_text import format_momentum
from sage_quantum_magnusian.formats.support.rendering import joined_columns
from sage_quantum_magnusian.formats.support.sections import Caption, Cell, Section
from sage_quantum_magnusian.formats.text_form import format_atom
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.progress import tracked

_ROWS_AT_ONCE = 1 << 14


def summary(data: DiagramData) -> str:
    """
    Return the lines and the legs in one line of text.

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
    return ", ".join(items) + (legs and f"; {legs}")


def rendered_terms(
    terms: DiagramTerms,
    start: str,
    line_text: Callable[[int, str], str],
    ending: Callable[[Fraction, Fraction], str],
) -> Iterator[bytes]:
    r"""
    Yield the text of all terms of a diagram, in pieces.

    A term reads ``start``, then ``line_text(j, letter)`` for each line, then
    ``ending(weight, coefficient)``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: from sage_quantum_magnusian.formats.support.diagram_views import rendered_terms
        sage: (terms,) = FeynmanDiagram([(1, 2)]).magnus_terms()._families[0].plain()
        sage: list(rendered_terms(terms, "(", lambda j, x: x, lambda w, c: f" {w} {c})"))
        [b'(R 1/2 1/4)(A 1/2 1/4)']
    """
    words, indices, entries = terms.weights
    factor = terms.diagram.factor
    endings = numpy.array([ending(weight, weight * k * factor).encode() for weight, k in entries])
    texts = [
        numpy.array([line_text(j, x).encode() for x in LETTERS]) for j in range(words.shape[1])
    ]
    starts = range(0, len(indices), _ROWS_AT_ONCE)
    for first in tracked(starts, "terms", len(starts), costs.TERM_IN_ARRAYS * len(indices)):
        rows = slice(first, first + _ROWS_AT_ONCE)
        columns = [column[words[rows, j]] for j, column in enumerate(texts)]
        yield joined_columns([numpy.array(start.encode()), *columns, endings[indices[rows]]])


def is_drawable(data: DiagramData) -> bool:
    """
    Return whether a picture is worth drawing unasked.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2)] * 99)._repr_svg_() is None  # indirect doctest
        True
    """
    return len(data.vertices) + len(data.legs) <= 50 and len(data.lines) <= 80


def _type_caption(kind: Label) -> str | None:
    """The serial number of a vertex in a UFO model tells a reader nothing."""
    return None if kind is None or re.fullmatch(r"V_[0-9]+", str(kind)) else str(kind)


@lru_cache(maxsize=64)
def layout_of(data: DiagramData, *, fields: bool = True, momenta: bool = False) -> DiagramLayout:
    """
    Return the layout that all terms of a diagram share.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: "photon" in FeynmanDiagram([(1, 2, "photon")]).to_svg()  # indirect doctest
        True
    """

    def caption(x: Line | Leg, name: str | None = None) -> str | None:
        parts = [str(x.field)] * (fields and x.field is not None)
        parts += [format_momentum(x.momentum)] * (momenta and format_momentum(x.momentum) != name)
        return ", ".join(parts) or None

    return diagram_layout(
        len(data.vertices),
        [line[:2] for line in data.lines],
        [leg[:2] for leg in data.legs],
        line_captions=list(map(caption, data.lines)),
        leg_captions=[caption(leg, leg.name) for leg in data.legs],
        vertex_captions=list(map(_type_caption, data.vertex_types)) if fields else (),
        # The thin arrow says which way the caption flows.
        charged=[momenta or (fields and data.flow(line.field)[1] != 0) for line in data.lines],
    )


def diagram_heading(terms: DiagramTerms) -> str:
    """
    Return the heading over the pictures of a diagram's terms.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_amplitude
        sage: "Diagram 1, with the factor 1/2" in magnus_amplitude(2, 1)._repr_html_()  # indirect doctest
        True
    """
    return f"Diagram {terms.number}, with the factor {terms.diagram.factor}"


def term_cell(header: TermsHeader, terms: DiagramTerms, row: int, number: int) -> Cell:
    """
    Return the picture of the term ``row`` of a diagram, which is term ``number`` of all.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_amplitude
        sage: magnus_amplitude(2, 1)._cell(0)[1].captions[1]  # indirect doctest
        Caption(name='weight', value=1/2)
    """
    data, word = terms.diagram, terms.weights.word(row)
    weight, count = terms.weights.entries[terms.weights.indices[row]]
    captions = [Caption("", word), Caption("weight", sage_rational(weight))]
    if header.is_amplitude:
        captions.append(Caption("coefficient", sage_rational(weight * count * data.factor)))
    attributes = {
        "diagram": terms.number,
        "vertices": len(data.vertices),
        "loops": data.loop_number(),
        "cuts": word.count("C"),
    }
    return Cell(number, diagram_picture(layout_of(data), word), captions, attributes, summary(data))


def diagram_sections(header: TermsHeader, every: Iterable[DiagramTerms]) -> Iterator[Section]:
    """
    Yield a section for each diagram that has terms. Cells are drawn as they are asked for.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_amplitude
        sage: from sage_quantum_magnusian.formats.support.diagram_views import diagram_sections
        sage: A = magnus_amplitude(4)
        sage: len(list(diagram_sections(A._header, A._families[0].plain())))
        3
    """

    def cells(terms: DiagramTerms, first: int) -> Iterator[Cell]:
        count = len(terms.weights.indices)
        for row in tracked(range(count), "pictures", count, costs.PICTURE * count):
            yield term_cell(header, terms, row, first + row)

    first = 0
    for terms in every:
        if len(terms.weights.indices):
            yield Section(diagram_heading(terms), cells(terms, first))
            first += len(terms.weights.indices)

r"""
The terms of a diagram, of several diagrams or of an amplitude
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from operator import index as as_index
from typing import overload

import numpy
from sage.structure.sage_object import SageObject

from sage_quantum_magnusian.amplitudes.base import DiagramBase
from sage_quantum_magnusian.amplitudes.families import Family, MagnusTerm
from sage_quantum_magnusian.amplitudes.storing import weights_from_state, weights_state
from sage_quantum_magnusian.amplitudes.weights import all_weights, cost, estimated_terms, shape_of
from sage_quantum_magnusian.core.results.diagram_data import DiagramData, DiagramTerms, TermsHeader
from sage_quantum_magnusian.core.types import Label
from sage_quantum_magnusian.formats.html.pages import notebook_view
from sage_quantum_magnusian.formats.latex.documents import latex_view
from sage_quantum_magnusian.formats.registry import terms_writer_for
from sage_quantum_magnusian.formats.support.diagram_views import (
    diagram_heading,
    is_drawable,
    summary,
    term_cell,
)
from sage_quantum_magnusian.formats.support.sections import (
    MOST_IN_HTML,
    MOST_IN_LATEX,
    Cell,
    abridged,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.files.writing import FileName, output_path, write_atomically
from sage_quantum_magnusian.runtime.limits import require
from sage_quantum_magnusian.runtime.messages.arguments import whole_number
from sage_quantum_magnusian.runtime.messages.text import aligned, shortened, shown_rows
from sage_quantum_magnusian.runtime.progress import Progress, tracked

# Line numbers or fields, or one of them.
Instantaneous = Iterable[Label] | Label

_PICKLE_VERSION = 1
_REPR_ROWS = 40


class MagnusTerms(SageObject, Sequence):
    """
    An immutable sequence of terms, each a Feynman diagram with a word of prescriptions.

    The words are kept in arrays, at one byte for each line and 4 more, and diagrams of one shape
    share theirs. A notebook shows the terms as diagrams.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2), (2, 3)], legs={"p": 1, "q": 3}).magnus_terms()
        Magnus terms of 1 diagram: 4 terms
        diagram  lines and legs              word  weight  coefficient
              1  1--2, 2--3; p at 1, q at 3  RR       1/3          1/3
              1  1--2, 2--3; p at 1, q at 3  RA       1/6          1/6
              1  1--2, 2--3; p at 1, q at 3  AR       1/6          1/6
              1  1--2, 2--3; p at 1, q at 3  AA       1/3          1/3
    """

    def __init__(self, header: TermsHeader, families: Iterable[Family]) -> None:
        self._header = header
        self._families = list(families)
        sizes = (family.size * len(family.weights.indices) for family in self._families)
        self._starts = list(accumulate(sizes, initial=0))

    def __len__(self) -> int:
        return self._starts[-1]

    def _located(self, i: int) -> tuple[Family, int, int]:
        f = bisect_right(self._starts, i) - 1
        family = self._families[f]
        return family, *divmod(i - self._starts[f], len(family.weights.indices))

    @overload
    def __getitem__(self, index: int) -> MagnusTerm: ...
    @overload
    def __getitem__(self, index: slice) -> list[MagnusTerm]: ...
    def __getitem__(self, index: int | slice) -> MagnusTerm | list[MagnusTerm]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        if isinstance(index, str):
            raise TypeError(f"terms are numbered; for a word, ask the diagram: weight({index!r})")
        if not -len(self) <= as_index(index) < len(self):
            raise IndexError(f"there is no term {index} among {len(self)}")
        family, k, row = self._located(as_index(index) % len(self))
        return next(family.terms(range(k, k + 1), range(row, row + 1)))

    def __iter__(self) -> Iterator[MagnusTerm]:
        for family in self._families:
            yield from family.terms(range(family.size), range(len(family.weights.indices)))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, MagnusTerms)
            and (self._header.title, len(self)) == (other._header.title, len(other))
            and all(mine == theirs for mine, theirs in zip(self, other))
        )

    def __hash__(self) -> int:
        return hash((self._header.title, len(self)))

    def __reduce__(self) -> tuple:
        shared = {id(family.weights): family.weights for family in self._families}
        place = {key: i for i, key in enumerate(shared)}
        families = [
            (
                number,
                diagram,
                place[id(weights)],
                None if legs is None else (legs.shape, legs.tobytes()),
            )
            for number, diagram, weights, legs in self._families
        ]
        state = (tuple(self._header), list(map(weights_state, shared.values())), families)
        return _restore_terms, (_PICKLE_VERSION, state)

    def _title(self) -> str:
        return f"{self._header.title}: {len(self)} term{'s' * (len(self) != 1)}"

    def _repr_(self) -> str:
        return self.to_text(rows=_REPR_ROWS)

    def _cell(self, i: int) -> tuple[str, Cell]:
        family, k, row = self._located(i)
        terms = DiagramTerms(family.number + k, family.member(k)._data, family.weights)
        return diagram_heading(terms), term_cell(self._header, terms, row, i)

    def _repr_html_(self) -> str | None:
        if not all(is_drawable(family.diagram._data) for family in self._families):
            return None
        return notebook_view(self._title(), abridged(len(self), MOST_IN_HTML, self._cell))

    def _latex_(self) -> str:
        return latex_view(self._title(), abridged(len(self), MOST_IN_LATEX, self._cell))

    def diagrams(self) -> list[DiagramBase]:
        """
        Return the diagrams, each once.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: [D.momenta() for D in magnus_amplitude(4).diagrams()]
            [[p1 + p2], [p1 + p3], [-p2 - p3]]
        """
        count = sum(family.size for family in self._families)
        require(f"the list of {count} diagrams", costs.DIAGRAM * count, 4000 * count)
        every = (family.member(k) for family in self._families for k in range(family.size))
        return list(tracked(every, "diagrams", count, costs.DIAGRAM * count))

    def to_text(self, *, rows: int | None = None) -> str:
        """
        Return the terms as aligned text.

        INPUT:

        - ``rows`` -- the most terms to show; by default all

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: print(magnus_amplitude(0, 2).to_text(rows=1))
            Magnus amplitude (0 legs, 2 loops, vertices of degree 3): 2 terms
            diagram  lines and legs    word  weight  coefficient
                  1  1--2, 1--2, 1--2  RRR      1/8         1/48
            ... 1 more terms ...
        """
        most = len(self) if rows is None else whole_number(rows, "rows")
        count = min(most, len(self))
        require(f"the text of {count} terms", 0, 800 * count)
        lines: list = [
            self._title(),
            ("diagram", "lines and legs", "word", "weight", "coefficient"),
        ]
        described, text = None, ""
        for i in tracked(shown_rows(len(self), most), "text", count, costs.TERM_AS_TEXT * count):
            if i is None:
                lines.append(f"... {len(self) - most} more terms ...")
                continue
            family, k, row = self._located(i)
            if described != i - row:  # the first term of its diagram
                described, text = i - row, summary(family.member(k)._data)
            weight, words = family.weights.entries[family.weights.indices[row]]
            coefficient = weight * words * family.diagram._data.factor
            cells = (family.number + k, text, family.weights.word(row), weight, coefficient)
            lines.append(list(map(str, cells)))
        return aligned(lines if len(self) else lines[:1], "><<>>")

    def export(self, path: FileName) -> None:
        """
        Write the terms to a file, with exact values. The file appears whole or not at all.

        INPUT:

        - ``path`` -- its suffix chooses the format: ``.frm`` (FORM), ``.wl`` or ``.m`` (Wolfram),
          ``.json``, ``.csv``, ``.tex`` or ``.html``

        EXAMPLES::

            sage: from pathlib import Path
            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: path = Path(tmp_filename(ext=".frm"))
            sage: magnus_amplitude(2, 1).export(path)
            sage: print(path.read_text())
            * Magnus amplitude (2 legs, 1 loop, vertices of degree 3)
            ...
            Local Magnus1 = 0
              + propR(0,-k1+p1)*propC(1,k1)*(1/2)
              + propA(0,-k1+p1)*propC(1,k1)*(1/2)
              ;
            ...
        """
        target = output_path(path)
        writer = terms_writer_for(target, len(self))
        every = (terms for family in self._families for terms in family.plain())
        count = sum(family.size for family in self._families)
        shown = tracked(
            every, "writing", count, costs.TERM_IN_ARRAYS * len(self) + costs.DIAGRAM * count
        )
        write_atomically(target, writer(self._header, shown))


def _restore_terms(version: int, state: tuple) -> MagnusTerms:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "these pickled terms")
    header, stored, families = state
    shared = list(map(weights_from_state, stored))
    return MagnusTerms(
        TermsHeader(*header),
        (
            Family(
                number,
                diagram,
                shared[i],
                legs and numpy.array(bytearray(legs[1]), numpy.uint8).reshape(legs[0]),
            )
            for number, diagram, i, legs in families
        ),
    )


def _named_lines(data: DiagramData, name: Label) -> set[int]:
    """Return the places of the lines with this number, or with this field or its antifield."""
    field = data.flow(name)[0]
    by_field = {j for j, line in enumerate(data.lines) if data.flow(line.field)[0] == field}
    by_number = {j for j, line in enumerate(data.lines) if line.number == name}
    if by_field and by_number and by_field != by_number:
        raise ValueError(f"{name} is both a line number and a field; give the fields as strings")
    return by_field | by_number


def _instantaneous_lines(every: Sequence[DiagramData], given: Instantaneous) -> list[set[int]]:
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    chosen: list[set[int]] = [set() for _ in every]
    for name in names if given is not None else ():
        if isinstance(name, bool):
            raise TypeError(f"instantaneous takes line numbers or fields, not {name}")
        found = [_named_lines(data, name) for data in every]
        if not any(found):
            lines = [line for data in every for line in data.lines]
            numbers = sorted({line.number for line in lines})
            fields = list(dict.fromkeys(line.field for line in lines if line.field is not None))
            raise ValueError(
                f"no line has the number or the field {name!r}; the numbers are "
                f"{shortened(str(numbers), 80)}, and the fields {shortened(str(fields), 200)}"
            )
        chosen = [old | new for old, new in zip(chosen, found)]
    return chosen


def terms_of(diagrams: Sequence[DiagramBase], instantaneous: Instantaneous) -> MagnusTerms:
    """
    Return every word of each diagram. One without a number gets its place in the list, from 1.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2), (3, 4)]).magnus_terms()  # indirect doctest
        Magnus terms of 1 diagram: 0 terms
    """
    every = [diagram._data for diagram in diagrams]
    shapes = list(map(shape_of, every, _instantaneous_lines(every, instantaneous)))
    counts = {shape: estimated_terms(shape) for shape in shapes}
    needs = [cost(count, len(shape[1])) for shape, count in counts.items()]
    seconds, sizes = sum(x for x, _ in needs), [size for _, size in needs]
    what = f"{len(every)} diagram{'s' * (len(every) != 1)}"
    advice = "weight() gives single words, and instantaneous lines leave fewer."
    # The largest array is held up to three times while it is sorted.
    require(
        f"the list of all words of {what}",
        seconds,
        sum(sizes) + 3 * max(sizes, default=0),
        advice=advice,
    )
    with Progress(
        "words", sum(counts.values()), seconds + costs.DIAGRAM_WORDS * len(counts)
    ) as bar:
        weights = {shape: all_weights(shape, bar.advance) for shape in counts}
    flows = {line.momentum for data in every for line in data.lines}
    flows |= {leg.momentum for data in every for leg in data.legs}
    names = sorted({name for momentum in flows for name, _ in momentum})
    return MagnusTerms(
        TermsHeader(f"Magnus terms of {what}", False, names),
        (
            Family(k if data.number is None else data.number, diagram, weights[shape])
            for k, (diagram, data, shape) in enumerate(zip(diagrams, every, shapes), 1)
        ),
    )

r"""
The terms of a diagram, of several diagrams or of an amplitude
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

import numpy

from sage_quantum_magnusian.amplitudes.base import DiagramBase
from sage_quantum_magnusian.amplitudes.families import Family, MagnusTerm
from sage_quantum_magnusian.amplitudes.storing import weights_from_state, weights_state
from sage_quantum_magnusian.amplitudes.weights import all_weights, cost, estimated_terms, shape_of
from sage_quantum_magnusian.core.results.diagram_data import DiagramData, DiagramTerms, TermsHeader
from sage_quantum_magnusian.core.types import Label
from sage_quantum_magnusian.drawing.fields import Styles
from sage_quantum_magnusian.expansion.output import Output
from sage_quantum_magnusian.expansion.queries.filters import Filter
from sage_quantum_magnusian.expansion.sequence import TermSequence
from sage_quantum_magnusian.formats.support.diagram_views import diagram_listing, is_drawable
from sage_quantum_magnusian.formats.support.listing import DiagramListing
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.limits import require
from sage_quantum_magnusian.runtime.messages.text import shortened
from sage_quantum_magnusian.runtime.progress import Progress, tracked

# Line numbers or fields, or one of them.
Instantaneous = Iterable[Label] | Label

# Version 2 is for filtered terms, whose header has one more field.
_PICKLE_VERSION = 2


class MagnusTerms(TermSequence[MagnusTerm]):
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
        super().__init__(family.size * len(family.weights.indices) for family in self._families)

    def _term(self, group: int, place: int) -> MagnusTerm:
        family = self._families[group]
        return family.term(*divmod(place, len(family.weights.indices)))

    def _part(self, group: int, place: int) -> tuple[DiagramTerms, int]:
        family = self._families[group]
        k, row = divmod(place, len(family.weights.indices))
        return family.plain(k), row

    def _listing(self, styles: Styles = ()) -> DiagramListing:
        every = (family.plain(k) for family in self._families for k in range(family.size))
        count = sum(family.size for family in self._families)
        seconds = costs.TERM_IN_ARRAYS * len(self) + costs.DIAGRAM * count
        outlines = [family.diagram._data for family in self._families]
        shown = tracked(every, "diagrams", count, seconds)
        return diagram_listing(self._header, shown, outlines, styles)

    def _write(self, output: Output) -> None:
        output.write_listing(self._listing(output.styles), len(self))

    def _filtered(
        self, chosen: Filter, predicate: Callable[[MagnusTerm], object] | None
    ) -> MagnusTerms:
        seconds = len(self) * (costs.TERM_FILTERED if predicate is None else costs.TERM_IN_PYTHON)
        families = tracked(self._families, "filtering", len(self._families), seconds)
        kept = (rest for family in families for rest in family.filtered(chosen, predicate))
        return MagnusTerms(self._header._replace(filtered=True), kept)

    def __iter__(self) -> Iterator[MagnusTerm]:
        return chain.from_iterable(family.terms() for family in self._families)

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
        version, header = _PICKLE_VERSION, tuple(self._header)
        if not self._header.filtered:
            version, header = 1, header[:-1]
        state = (header, list(map(weights_state, shared.values())), families)
        return _restore_terms, (version, state)

    def _repr_html_(self) -> str | None:
        is_small = all(is_drawable(family.diagram._data) for family in self._families)
        return super()._repr_html_() if is_small else None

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


def _lines_of_field(data: DiagramData, name: Label) -> set[int]:
    """Return the places of the lines with this field or its antifield."""
    field = data.flow(name)[0]
    return {j for j, line in enumerate(data.lines) if data.flow(line.field)[0] == field}


def _named_lines(every: Sequence[DiagramData], name: Label) -> list[set[int]]:
    """
    Return the places of the lines with this number or field, in each diagram.

    Files have PDG codes as text, so 21 may be either. ``"line=21"`` and ``"field=21"`` say which.
    """
    kind, _, value = name.partition("=") if isinstance(name, str) else ("", "", "")
    if kind == "field" and value:
        return [_lines_of_field(data, value) for data in every]
    number = int(value) if kind == "line" and value.isdecimal() else name
    by_number = [{j for j, x in enumerate(data.lines) if x.number == number} for data in every]
    by_field = [_lines_of_field(data, name) for data in every]
    if any(x and y and x != y for x, y in zip(by_field, by_number)):
        raise ValueError(f"{name} is both a line number and a field; give the fields as strings")
    found = [x | y for x, y in zip(by_field, by_number)]
    by_code = [_lines_of_field(data, str(name)) for data in every] if name is not None else found
    if any(found) and any(by_code) and by_code != found:
        warnings.warn(
            f"{name} is read as the number of a line, though it is also a field; "
            f'write "field={name}" or "line={name}"',
            stacklevel=5,
        )
    return found if any(found) else by_code


def _instantaneous_lines(every: Sequence[DiagramData], given: Instantaneous) -> list[set[int]]:
    names = list(given) if isinstance(given, Iterable) and not isinstance(given, str) else [given]
    chosen: list[set[int]] = [set() for _ in every]
    for name in names if given is not None else ():
        if isinstance(name, bool):
            raise TypeError(f"instantaneous takes line numbers or fields, not {name}")
        found = _named_lines(every, name)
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
    flows |= {x.momentum for data in every for group in (data.legs, data.sources) for x in group}
    names = sorted({name for momentum in flows for name, _ in momentum})
    return MagnusTerms(
        TermsHeader(f"Magnus terms of {what}", False, names),
        (
            Family(k if data.number is None else data.number, diagram, weights[shape])
            for k, (diagram, data, shape) in enumerate(zip(diagrams, every, shapes), 1)
        ),
    )

r"""
What a writer gets: the terms of a table or of Feynman diagrams, in one form
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Generic, NamedTuple, TypeVar

import numpy

from sage_quantum_magnusian.core.results.diagram_data import DiagramData, DiagramTerms, TermsHeader
from sage_quantum_magnusian.core.results.table_data import Block
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.sections import Cell, Section, sections_of
from sage_quantum_magnusian.formats.support.value_text import ValueText
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.progress import tracked

AnyHeader = TypeVar("AnyHeader", Header, TermsHeader)
Part = TypeVar("Part", Block, DiagramTerms)


class Columns(NamedTuple):
    """
    The names of the columns of a CSV file or a data frame.

    The terms of a part agree in the ``shared`` columns. The ``name`` tells them apart, and the last of
    their ``values`` is the coefficient. A column of ``marks`` holds true or false.
    """

    shared: tuple[str, ...]
    name: str
    values: tuple[str, ...]
    marks: tuple[str, ...]


class Cells(NamedTuple):
    """What a part has in the :class:`Columns`. ``cuts`` is one number, or one for each term."""

    shared: tuple[object, ...]
    marks: tuple[bool, ...]
    vertices: int
    loops: int
    cuts: int | numpy.ndarray


@dataclass(frozen=True, kw_only=True)
class Listing(Generic[AnyHeader, Part]):
    """
    Terms under a title, with the functions that show their kind.

    The terms come in ``parts``: the blocks of a table, or diagrams with their words. They may be a
    stream, which can be read only once.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_amplitude
        sage: listing = magnus_amplitude(2, 1)._listing()
        sage: (part,) = listing.parts
        sage: listing.values(part), list(listing.names(part, "(", [")"]))
        ([(1/2, 1/2)], [b'(RC)(AC)'])
    """

    header: AnyHeader
    parts: Iterable[Part]
    # The diagrams, up to the places of their legs, for what a file must know before its terms.
    outlines: Sequence[DiagramData] = ()
    title: str
    notes: Sequence[str] = ()  # sentences that every file must carry
    # The text form of the values. It refuses values that have none.
    value_text: Callable[[], ValueText]
    # The values that occur in a part. Its term i has those at part.indices[i].
    values: Callable[[Part], Sequence[tuple[Scalar, ...]]]

    # For CSV and data frames. names(part, start, endings) yields the graph or the word of each term,
    # between the start and the ending for its values.
    columns: Columns
    cells: Callable[[Part], Cells]
    names: Callable[[Part, str, Sequence[str]], Iterator[bytes]]

    # For plain text. text_rows(part, rows) yields what stands under the headings.
    headings: tuple[str, ...]
    alignment: str
    text_rows: Callable[[Part, range], Iterator[tuple[object, ...]]]

    # For pictures. picture(part, row, number) gives a heading, and the cell of term number of all.
    legend: str
    picture: Callable[[Part, int, int], tuple[str, Cell]]

    def sections(self) -> Iterator[Section]:
        """
        Yield the pictures of all terms under their headings. They are drawn as they are asked for.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: sections = magnusian(2, [0, 2])._listing().sections()
            sage: [(heading, [cell.number for cell in cells]) for heading, cells in sections]
            [('2 vertices, 0 loops', [0]), ('2 vertices, 2 loops', [1, 2])]
        """

        def pictures() -> Iterator[tuple[str, Cell]]:
            first = 0
            for part in self.parts:
                count = len(part.indices)
                for row in tracked(range(count), "pictures", count, costs.PICTURE * count):
                    yield self.picture(part, row, first + row)
                first += count

        return sections_of(pictures())


TableListing = Listing[Header, Block]
DiagramListing = Listing[TermsHeader, DiagramTerms]

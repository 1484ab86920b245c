r"""
What a writer gets: the terms of a table or of Feynman diagrams, in one form
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import Generic, NamedTuple, TypeVar

import numpy

from sage_quantum_magnusian.core.results.diagram_data import DiagramTerms
from sage_quantum_magnusian.core.results.table_data import Block
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formats.support.sections import Cell, Section
from sage_quantum_magnusian.formats.support.value_text import ValueText
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.progress import tracked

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


class Listing(Generic[Part]):
    """
    Terms under a title. They come in ``parts``: the blocks of a table, or diagrams with their words.

    The parts may be a stream, which can be read only once. ``notes`` are sentences that every file
    must carry, and ``legend`` explains the pictures. ``headings`` and ``alignment`` are for plain text.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_amplitude, magnusian
        sage: magnusian(2)._listing().columns.name, magnus_amplitude(4)._listing().columns.name
        ('graph', 'prescriptions')
    """

    parts: Iterable[Part]
    title: str
    notes: Sequence[str] = ()
    legend: str
    columns: Columns
    headings: tuple[str, ...]
    alignment: str

    def value_text(self) -> ValueText:
        """
        Return the text form of the values, or refuse values that have none.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(2, basis="DU")._listing().value_text().variables
            ['beta', 'gamma']
        """
        return ValueText("multivariate", [])

    def cells(self, part: Part) -> Cells:
        """
        Return what the terms of a part have in common.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: listing = magnusian(2, 1)._listing()
            sage: listing.cells(*listing.parts)
            Cells(shared=('BW', 'math', 2, 1), marks=(), vertices=2, loops=1, cuts=1)
        """
        raise NotImplementedError

    def values(self, part: Part) -> Sequence[tuple[Scalar, ...]]:
        """
        Return the values that occur in a part. Term ``i`` has those at ``part.indices[i]``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: listing = magnus_amplitude(0, 2)._listing()
            sage: sorted(listing.values(*listing.parts))
            [(1/8, 1/48), (1/2, 1/4)]
        """
        raise NotImplementedError

    def names(self, part: Part, start: str, endings: Sequence[str]) -> Iterator[bytes]:
        """
        Yield the graph or the word of each term, between ``start`` and the ending for its values.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: listing = magnus_amplitude(2, 1)._listing()
            sage: list(listing.names(*listing.parts, "(", [")"]))
            [b'(RC)(AC)']
        """
        raise NotImplementedError

    def text_rows(self, part: Part, rows: Iterable[int]) -> Iterator[tuple[object, ...]]:
        """
        Yield what stands under the ``headings`` for some terms of a part.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: listing = magnusian(2)._listing()
            sage: list(listing.text_rows(*listing.parts, [0]))
            [(2, 0, '2->1', -1/2, 1, -1/2)]
        """
        raise NotImplementedError

    def picture(self, part: Part, row: int, number: int) -> tuple[str, Cell]:
        """
        Return a heading and the picture of the term ``row`` of a part, which is term ``number`` of all.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: listing = magnus_amplitude(2, 1)._listing()
            sage: heading, cell = listing.picture(*listing.parts, 0, 0)
            sage: heading, cell.captions[1]
            ('Diagram 1, with the factor 1/2', Caption(name='weight', value=1/2))
        """
        raise NotImplementedError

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

        for heading, group in groupby(pictures(), lambda pair: pair[0]):
            yield Section(heading, (cell for _, cell in group))

r"""
Numbered cells of pictures in sections, which HTML and LaTeX both show
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from sage_quantum_magnusian.drawing.picture import Picture


class Caption(NamedTuple):
    """The line ``name = value``, or the value alone. In LaTeX, a value that is no string is a formula."""

    name: str
    value: object


class Cell(NamedTuple):
    """A picture over its captions. A page is filtered by ``attributes``, and ``title`` is a tooltip."""

    number: int
    picture: Picture
    captions: Sequence[Caption]
    attributes: Mapping[str, int | str] = {}
    title: str = ""


class Section(NamedTuple):
    """Cells under a heading, which may be empty. A string among them stands for cells left out."""

    heading: str
    cells: Iterable[Cell | str]


def sections_of(cells: Iterable[tuple[str, Cell | str]]) -> Iterator[Section]:
    """
    Yield a section for each run of cells with one heading. Each must be read before the next.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.support.sections import sections_of
        sage: [(heading, list(cells)) for heading, cells in sections_of(zip("aab", "123"))]
        [('a', ['1', '2']), ('b', ['3'])]
    """
    for heading, group in groupby(cells, lambda pair: pair[0]):
        yield Section(heading, (cell for _, cell in group))

r"""
Numbered cells of pictures in sections, which HTML and LaTeX both show
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import count, groupby
from typing import NamedTuple

from sage_quantum_magnusian.core.results.table_data import Block, PlainTerm
from sage_quantum_magnusian.drawing.picture import Picture, picture_of
from sage_quantum_magnusian.formats.text_form import format_text
from sage_quantum_magnusian.runtime.messages.text import shown_rows

TABLE_LEGEND = (
    "The coefficient of a graph is ω/σ. Time runs from left to right. Undirected edges are dashed."
)
MOST_IN_HTML = 48
MOST_IN_LATEX = 40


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


def abridged(length: int, most: int, cell: Callable[[int], tuple[str, Cell]]) -> list[Section]:
    """
    Return at most ``most`` of ``length`` cells. ``cell(k)`` gives a heading and cell ``k``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.support.sections import abridged
        sage: abridged(100, 4, lambda k: ("low" if k < 2 else "high", k))
        [Section(heading='low', cells=[0, 1]), Section(heading='high', cells=[2, '96 more terms', 99])]
    """
    rows: list[tuple[str, Cell | str]] = []
    for k in shown_rows(length, most):
        if k is None:
            left_out = length - most
            rows.append(
                (rows[-1][0] if rows else "", f"{left_out} more term{'s' * (left_out > 1)}")
            )
        else:
            rows.append(cell(k))
    groups = groupby(rows, lambda row: row[0])
    return [Section(heading, [item for _, item in group]) for heading, group in groups]


def _numbered(number: int, term: PlainTerm) -> tuple[str, Cell]:
    graph = term.graph
    n, loops = graph.order, len(graph.edges) - graph.order + 1
    heading = f"{n} {'vertex' if n == 1 else 'vertices'}, {loops} loop{'s' * (loops != 1)}"
    captions = (Caption("ω", term.omega), Caption("σ", term.symmetry_factor))
    attributes = {"vertices": n, "loops": loops, "cuts": sum(not e.directed for e in graph.edges)}
    title = format_text(graph, range(1, n + 1))
    return heading, Cell(number, picture_of(graph), captions, attributes, title)


def table_sections(blocks: Iterable[Block]) -> Iterator[Section]:
    """
    Yield a section for each number of vertices and loops. Cells are drawn as they are asked for.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.support.sections import table_sections
        sage: sections = table_sections(magnusian(2, [0, 2])._blocks)
        sage: [(heading, [cell.number for cell in cells]) for heading, cells in sections]
        [('2 vertices, 0 loops', [0]), ('2 vertices, 2 loops', [1, 2])]
    """
    terms = (block.term(i) for block in blocks for i in range(len(block.indices)))
    for heading, group in groupby(map(_numbered, count(), terms), lambda row: row[0]):
        yield Section(heading, (cell for _, cell in group))


def abridged_table(length: int, most: int, term: Callable[[int], PlainTerm]) -> list[Section]:
    """
    Return at most ``most`` cells of a table of this length, whose term ``k`` is ``term(k)``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.support.sections import abridged_table
        sage: (section,) = abridged_table(3, 1, magnusian(3)._blocks[0].term)
        sage: section.heading, section.cells[1]
        ('3 vertices, 0 loops', '2 more terms')
    """
    return abridged(length, most, lambda k: _numbered(k, term(k)))

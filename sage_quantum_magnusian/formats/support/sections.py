r"""
Numbered cells of pictures in sections, which HTML and LaTeX both show
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from typing import NamedTuple

from sage_quantum_magnusian.drawing.picture import Picture
from sage_quantum_magnusian.runtime.messages.text import shown_rows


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

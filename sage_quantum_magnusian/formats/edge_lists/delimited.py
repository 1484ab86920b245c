r"""
Edge lists in columns: their separator, title, header and comments
"""

from __future__ import annotations

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import islice, takewhile

from sage_quantum_magnusian.formats.edge_lists.columns import (
    Row,
    cell_value,
    graph_column,
    graphs_in_rows,
    has_both_ends,
    role_of,
)
from sage_quantum_magnusian.formats.reading.literals import has_too_many_digits
from sage_quantum_magnusian.formats.reading.parsed_quiver import Found
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.text_form import parse_text
from sage_quantum_magnusian.runtime.messages.text import shortened

_TOP = 20  # the lines in which a header is looked for
_DECLARED = re.compile(r'\s*"?sep=(.)"?[ \t]*$', re.MULTILINE)  # as Excel takes it
_ARROW = re.compile(r"->|<-|--|[→←↔]")
_COMMENT = re.compile(r"(?:^|\s)#(?:\s.*)?$")
_ALSO_VERTICES = ("u", "v", "start", "end", "origin", "sink")
_ERROR_CELL = re.compile(r"\s*#(?:N/A|[A-Z/0]+[!?])")  # of a spreadsheet
_WORD = re.compile(r'"([^"]*)"|(\S+)')
# A row is a line, but a cell in quotes may hold line breaks. In CSV, a quote within it is doubled.
_QUOTED_CELL = r'(?<![^\n\t;,|]) *"[^"]*(?:""[^"]*)*"(?=[ \xa0]*(?:[\n\t;,|]|\Z))'
_ROW = re.compile(rf'[ \t]*(?:#|%|//).*|[^"\n]+(?![^\n])|(?:{_QUOTED_CELL}|[^\n\t;,|]+|.)+')


def _first_lines(text: str, count: int) -> list[str]:
    lines = (match[0].lstrip() for match in _ROW.finditer(text))
    return list(islice(filter(None, lines), count))


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(("#", "%", "//")) and not _ERROR_CELL.match(line)


def _may_be_header(cells: Sequence[str]) -> bool:
    return has_both_ends(cells) or graph_column(cells) is not None


def _separator(text: str) -> str | None:
    """Return the separator that most lines have, or ``None`` for spaces."""
    if declared := _DECLARED.match(text):
        return declared[1] if declared[1] in "\t;,|" else None
    lines = [line.rstrip(" ") for line in _first_lines(text, 200) if not _is_comment(line)]
    lines = [re.sub(r"(?<=[;,|])\t+", " ", line) for line in lines]  # which only aligns the cells
    for line in lines[:_TOP]:
        for separator in "\t;,|":
            if separator in line and _may_be_header([x.strip(' "') for x in line.split(separator)]):
                return separator
    bare = [re.sub(r'"[^"]*"', "s", _COMMENT.sub("", line)) for line in lines]
    counts = {x: sum(x in line.strip() for line in bare) for x in "\t;,|"}
    best = max(counts, key=counts.__getitem__)
    return best if counts[best] and (2 * counts[best] > len(bare) or best in bare[-1]) else None


def _cells(line: str, separator: str | None) -> list[str]:
    if '"' not in line:
        cells = _COMMENT.sub("", line).split(separator)
    elif separator is None:
        cells = [quoted or word for quoted, word in _WORD.findall(line)]
    else:
        if separator != "\t":
            line = re.sub(rf'(?<={re.escape(separator)})\s+"', '"', line)
        line = re.sub(rf'"[ \xa0]+(?={re.escape(separator)}|$)', '"', line)
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True, strict=True))
    cells = [cell.strip() for cell in cells]
    while cells and not cells[-1]:
        cells.pop()
    return cells


def _rows(source: Source) -> Iterator[Row | ValueError]:
    separator = _separator(source.text)
    declared = _DECLARED.match(source.text)
    is_top = True
    for match in _ROW.finditer(source.text, declared.end() if declared else 0):
        is_comment = _is_comment(match[0])
        try:
            cells = _cells(match[0].lstrip("#%/ ") if is_comment else match[0], separator)
        except csv.Error as error:
            if not is_comment:
                yield source.error(match.start(), f"the quotes of this row are broken ({error})")
            continue
        if is_comment:  # where numpy and others put the header
            cells = cells if is_top and len(cells) > 1 and _is_all_headings(cells) else []
        if cells:
            is_top = False
            yield Row(match.start(), cells)


def _is_all_headings(cells: Sequence[str]) -> bool:
    return has_both_ends(cells) and (len(cells) == 2 or all(map(role_of, cells)))


def _header(rows: Sequence[Row], is_spaced: bool) -> int | None:
    """Return the place of the header. A title may have its words too, and so may an edge."""
    for k, (_, cells) in enumerate(rows[:_TOP]):
        following = [row.cells for row in rows[k + 1 : k + _TOP]]
        if has_both_ends(cells):
            names = {cell for cell in cells[:2] if cell.lower() in _ALSO_VERTICES}
            is_edge = names and any(names.intersection(row.cells) for row in rows[k + 1 :])
            is_title = is_spaced and any(len(x) < len(cells) - 1 for x in following[:1])
            if not (is_edge or is_title):
                return k
        elif (column := graph_column(cells)) is not None:
            texts = [x[column] for x in following if len(x) > column]
            if "coefficient" in map(str.lower, cells) or any(map(_ARROW.search, texts)):
                return k
        if sum(map(_is_number, cells)) > 1 and not any(map(str.isalpha, cells)):
            break
    return None


def _is_number(cell: str) -> bool:
    return has_too_many_digits(cell) or not isinstance(cell_value(cell), str)


def _has_letter(row: Row) -> bool:
    return any(c.isalpha() for cell in row.cells for c in cell)


def _without_title(rows: list[Row], source: Source) -> list[Row]:
    """Take off the rows before the edges, where no known header shows the start."""

    def is_numeric(row: Row) -> bool:
        return len(row.cells) > 1 and all(map(_is_number, row.cells[:2]))

    def note(row: Row, outcome: str) -> None:
        message = f"the row {shortened(' '.join(row.cells))!r} {outcome}"
        source.note(outcome, source.line(row.offset), message)

    titles = takewhile(lambda row: len(row.cells) == 1 and _has_letter(row), rows[:-1])
    rows = rows[len(list(titles)) :]
    start = next((k for k, row in enumerate(rows[:_TOP]) if is_numeric(row)), 0)
    later = {cell for row in rows[start:] for cell in row.cells}
    if start and all(later.isdisjoint(x.cells[:2]) and _has_letter(x) for x in rows[:start]):
        note(
            rows[start - 1],
            "is taken for a heading, and edges go from the first column to the second",
        )
        return rows[start:]
    for row, others in ((rows[0], rows[1:]), (rows[-1], rows[:-1])) if len(rows) > 1 else ():
        is_apart = {x for other in others for x in other.cells}.isdisjoint(row.cells[:2])
        if is_apart and not is_numeric(row):
            note(row, "is read as an edge; if it is none, start it with #")
    if all(len(row.cells) == len(rows) and set(row.cells) <= {"0", "1"} for row in rows) and rows:
        note(rows[0], "is read as an edge, and not as part of an adjacency matrix")
    return rows


def looks_like_columns(text: str) -> bool:
    r"""
    Return whether ``text`` has a header, or is in columns and cannot be in the text form.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.edge_lists.delimited import looks_like_columns
        sage: [looks_like_columns(text) for text in ("2 1\n3 1", "from,to\n2,1", "2,1\n3,1")]
        [True, True, False]
    """
    top = "\n".join(_first_lines(text, _TOP))
    rows = [row for row in _rows(Source(top)) if isinstance(row, Row)]
    is_edge = re.fullmatch(r"\w+\t\w+", top) or any(all(map(_is_number, x.cells)) for x in rows)
    if len(rows) < 2 and not is_edge:
        return any("coefficient" in row.cells and _may_be_header(row.cells) for row in rows)
    place = _header(rows, _separator(top) is None)
    has_arrow = [any(map(_ARROW.search, row.cells)) for row in rows]
    try:
        has_edges = bool(parse_text(top).edges)
    except ValueError:
        has_edges = None
    if place is not None and len(rows[place].cells) > 1 and not any(has_arrow[: place + 1]):
        return not (has_edges and has_both_ends(rows[place].cells))
    return has_edges is None and len(rows[-1].cells) in (2, 3) and not any(has_arrow)


def read_columns(source: Source) -> Iterator[Found]:
    r"""
    Yield the graph of an edge list, or the graphs of a table.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.edge_lists.delimited import read_columns
        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: next(read_columns(Source("A tree\n\nSource;Target\n2;1\n3;1"))).edges
        [(2, 1, None, True), (3, 1, None, True)]
    """
    found = list(_rows(source))
    rows = [row for row in found if isinstance(row, Row)]
    errors = [error for error in found if isinstance(error, ValueError)]
    # A table may start in any column of a sheet, and a title in another.
    margin = min((_margin(row) for row in rows if sum(map(bool, row.cells)) > 1), default=0)
    rows = [Row(row.offset, row.cells[min(margin, _margin(row)) :]) for row in rows]
    place = _header(rows, _separator(source.text) is None)
    if errors and (place is None or has_both_ends(rows[place].cells)):
        raise errors[0]  # an edge is missing
    yield from errors
    if place is not None:
        for offset, cells in rows[:place]:
            if len(cells) == len(rows[place].cells) > 1 or any(map(_ARROW.search, cells)):
                message = f"the row {shortened(' '.join(cells))!r} is taken for a title"
                source.note("title", source.line(offset), message)
        yield from graphs_in_rows(rows[place], rows[place + 1 :], source)
    elif rows and any(_ARROW.search(row.cells[0]) for row in rows[-1:]):
        if source.choices.format != "edges":
            problem = 'without a column graph, read this as format="text" (--input-format text)'
            raise source.error(rows[-1].offset, problem)
        yield parse_text(source.text)
    else:
        yield from graphs_in_rows(None, _without_title(rows, source), source)


def _margin(row: Row) -> int:
    return next(k for k, cell in enumerate(row.cells) if cell)

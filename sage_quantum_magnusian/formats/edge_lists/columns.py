r"""
What the columns of an edge list mean, and the edges in its rows
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from unicodedata import normalize

from sage.all import Rational

from sage_quantum_magnusian.core.graphs.edge_data import colour_of
from sage_quantum_magnusian.core.types import Vertex
from sage_quantum_magnusian.formats.reading.colours import (
    OTHER_COLOUR,
    colour_from_text,
    note_colour,
)
from sage_quantum_magnusian.formats.reading.literals import parse_rational
from sage_quantum_magnusian.formats.reading.parsed_quiver import (
    Found,
    ParsedEdge,
    ParsedQuiver,
    leg_ends,
)
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.text_form import parse_text
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.text import shortened

_ROLES = {
    name: role
    for role, names in {
        "tail": "tail source src from start origin earlier u node1 vertex1",
        "head": "head target tgt dst dest destination sink to end later v node2 vertex2",
        "label": "label tag field particle",
        "colour": "colour color",
        "directed": "directed isdirected",
        "kind": "type kind dir direction",
        "count": "multiplicity",
        "graph": "graph quiver diagram",
        "number": "id index edge no number row comment note",
    }.items()
    for name in names.split()
}
_KINDS = {
    **dict.fromkeys(("directed", "forward", "black", "retarded", "->"), True),
    **dict.fromkeys(("undirected", "none", "white", "cut", "--", "<->"), False),
}
_TRUTHS = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}
_MISSING = re.compile(r"(?i)|n/?a|nan|none|null|-|-?inf(?:inity)?|#.*")
_NO_NAME = re.compile(r"->|<-|--|[→←↔;\t\x00\"]|^[0-9]+[ ,|\n][0-9 ,|\n]*[0-9]$")


class Row(NamedTuple):
    """The cells of a line, without the empty ones at its end."""

    offset: int
    cells: Sequence[str]


def role_of(heading: str) -> str | None:
    """
    Return what a column with this heading holds.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.edge_lists.columns import role_of
        sage: role_of("Source"), role_of("to_node_id"), role_of("mass")
        ('tail', 'head', None)
    """
    word = re.sub(r"[\W_]", "", heading.lower())
    return _ROLES.get(word) or _ROLES.get(re.sub(r"^edge|(?:node|vertex)?(?:id)?$", "", word))


def graph_column(headings: Sequence[str]) -> int | None:
    """
    Return the place of the column that can hold whole graphs.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.edge_lists.columns import graph_column
        sage: graph_column(["loops", "Graph"]), graph_column(["a", "b"])
        (1, None)
    """
    return next((k for k, x in enumerate(headings) if x.lower() in ("graph", "quiver")), None)


def has_both_ends(headings: Sequence[str]) -> bool:
    """
    Return whether there are columns for the tail and the head.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.edge_lists.columns import has_both_ends
        sage: has_both_ends(["head", "tail"]), has_both_ends(["graph", "omega"])
        (True, False)
    """
    return {"tail", "head"} <= set(map(role_of, headings))


def cell_value(cell: str) -> Vertex:
    """
    Return the number in a cell, however a spreadsheet spells it, or else its text.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.edge_lists.columns import cell_value
        sage: cell_value("2.0e+00"), cell_value("1/2"), cell_value("x1")
        (2, 1/2, 'x1')
    """
    text = normalize("NFKC", cell)
    number = parse_rational(text, exponent=True)
    if number is not None and number.denominator == 1:
        return int(number)
    if number is not None and "/" in text:
        return Rational(number.as_integer_ratio())
    return normalize("NFC", cell)


def is_missing(cell: str) -> bool:
    """
    Return whether a cell is empty, or is how some program writes that it has no value.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.edge_lists.columns import is_missing
        sage: is_missing("#N/A"), is_missing("NaN"), is_missing("n")
        (True, True, False)
    """
    return _MISSING.fullmatch(cell) is not None


def _vertex(cell: str) -> Vertex:
    if is_missing(cell):
        found = f"{shortened(cell)!r} stands for no value" if cell else "one is missing"
        raise ValueError(f"a row needs both ends of its edge, but {found}")
    if _NO_NAME.search(cell) or any(cell.count(a) != cell.count(b) for a, b in ("()", "[]", "{}")):
        raise ValueError(f"expected the name of a vertex, found {shortened(cell)!r}")
    return cell_value(cell)


def _edges(
    cells: dict[str, str], source: Source, offset: int
) -> list[tuple[ParsedEdge, str | None]]:
    """Return the edge of a row with its colour, as often as it counts."""
    tail, head = _vertex(cells.get("tail", "")), _vertex(cells.get("head", ""))
    label, colour, kind = cells.get("label"), cells.get("colour"), cells.get("kind")
    truth, count = cells.get("directed", "").lower(), cell_value(cells.get("count", "1"))
    if colour_of(kind) and not colour:
        colour, kind = kind, None
    said = {_KINDS.get(kind.lower())} if kind else set()
    said |= {_TRUTHS.get(truth)} if truth else set()
    if None in said or len(said) > 1:
        written = shortened(" and ".join(filter(None, (kind, truth))))
        raise ValueError(f"expected directed or undirected, found {written!r}")
    if not isinstance(count, int) or count < 0:
        raise ValueError(f"expected a multiplicity, found {shortened(str(count))!r}")
    require("this multiplicity", 0, estimate(count, 500))
    directed = said.pop() if said else (colour or "").lower() != "white"
    drawn = colour_from_text(colour or "")
    if colour and directed and drawn == OTHER_COLOUR:
        note_colour(source, offset, colour)
    return [
        ((tail, head, cell_value(label) if label else None, bool(directed)), colour_of(drawn))
    ] * count


def _roles(header: Row, source: Source) -> list[str | None]:
    roles = [role_of(cell) for cell in header.cells]
    for cell, role in zip(header.cells, roles):
        if role not in (None, "number") and roles.count(role) > 1:
            raise source.error(header.offset, f"{cell!r} is one of two columns with one meaning")
    return roles


def _whole_graphs(header: Row, rows: Sequence[Row], source: Source) -> Iterator[Found]:
    """Read a column of graphs in the text form, as in the package's own tables."""
    headings = [cell.lower() for cell in header.cells]
    column = graph_column(headings) or 0
    needed = headings.index("coefficient") if "coefficient" in headings else column
    for offset, cells in rows:
        line = source.line(offset)
        if cells == header.cells:  # where two files were joined
            continue
        if not max(column, needed) < len(cells) <= len(headings):
            yield source.error(offset, f"expected {len(headings)} cells, found {len(cells)}")
            continue
        try:
            quiver = parse_text(cells[column], line)
        except ValueError as error:
            yield ValueError(f"{error} (in the column {header.cells[column]})")
            continue
        order = len({*quiver.vertices, *(v for edge in quiver.edges for v in edge[:2])})
        counts = {"vertices": order, "loops": len(quiver.edges) - order + 1}
        said = {k: cell_value(x[:99]) for k, x in zip(headings, cells) if k in counts}
        if "symmetry_factor" in headings and len(said) == 2 and said != counts:
            yield source.error(offset, "the graph does not have the vertices and loops of its row")
        else:
            yield quiver


def _positional(row: Row, source: Source) -> dict[str, str]:
    """Without a header, a third cell is the kind of the edge, its colour or its label."""
    cells = [cell for cell in row.cells if cell != "{}"]  # networkx's empty data
    if len(cells) > 3:
        raise ValueError(f"expected two vertices and at most a label, found {len(cells)} cells")
    third = "kind" if cells[2:] and cells[2].lower() in _KINDS else "label"
    if cells[2:] and re.fullmatch(r"[-+.,/0-9eE]*[0-9]|true|false", cells[2].lower()):
        message = "the third column is read as a label; a header such as source,target says more"
        source.note("third", source.line(row.offset), message)
    return dict(zip(("tail", "head", third), cells))


def graphs_in_rows(header: Row | None, rows: Sequence[Row], source: Source) -> Iterator[Found]:
    """
    Yield the graph of these rows, or one for each value in the column ``graph``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.edge_lists.columns import Row, graphs_in_rows
        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: next(graphs_in_rows(Row(0, ["to", "from"]), [Row(0, ["1", "2"])], Source(""))).edges
        [(2, 1, None, True)]
    """
    roles = _roles(header, source) if header else []
    if header and not has_both_ends(header.cells):
        yield from _whole_graphs(header, rows, source)
        return
    for heading, role in zip(header.cells if header else (), roles):
        if header and heading and role is None:
            message = f"the column {shortened(heading)!r} is passed over"
            source.note(message, source.line(header.offset), message)
    graphs: dict[str, tuple[int, list[tuple[ParsedEdge, str | None]], list[ValueError]]] = {}
    for row in rows:
        cells = {role: cell for role, cell in zip(roles, row.cells) if role and cell}
        _, edges, errors = graphs.setdefault(cells.get("graph", ""), (row.offset, [], []))
        try:
            if header and len(row.cells) > len(roles):
                raise ValueError(f"expected {len(roles)} cells, found {len(row.cells)}")
            if header and (row.cells == header.cells or ("graph" in roles) != ("graph" in cells)):
                raise ValueError("to hold several graphs, each row needs a value in a column graph")
            edges += _edges(cells if header else _positional(row, source), source, row.offset)
        except ValueError as error:
            errors += [] if errors else [source.error(row.offset, str(error))]
    for offset, edges, errors in graphs.values():
        colours = [colour for _, colour in edges]
        quiver = ParsedQuiver([], [edge for edge, _ in edges], source.line(offset), colours)
        ends = {v for edge in quiver.edges for v in edge[:2]}
        words = {v for v in ends if isinstance(v, str)}.difference(leg_ends(quiver))
        if len(words) == 1 and len(ends) > 2 and not any(isinstance(v, str) for v in ends - words):
            message = (
                f"{shortened(words.pop())!r} is read as a vertex, among vertices that are numbers"
            )
            source.note("word", quiver.line, message)
        yield errors[0] if errors else quiver

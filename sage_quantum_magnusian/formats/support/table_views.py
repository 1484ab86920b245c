r"""
What the formats show of a table
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from functools import partial

from sage.all import Integer

from sage_quantum_magnusian.core.graphs.arrays import LABELS, UNDIRECTED
from sage_quantum_magnusian.core.results.table_data import Block, coefficient
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.drawing.picture import picture_of
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.listing import Cells, Columns, Listing, TableListing
from sage_quantum_magnusian.formats.support.rendering import rendered_graphs
from sage_quantum_magnusian.formats.support.sections import Caption, Cell
from sage_quantum_magnusian.formats.text_form import format_text

_LEGEND = (
    "The coefficient of a graph is ω/σ. Time runs from left to right. Undirected edges are dashed."
)


def _edge_text(u: int, v: int, kind: int) -> str:
    arrow = "--" if kind == UNDIRECTED else "->"
    return f"{u}{arrow}{v}" + (f":{LABELS[kind]}" if LABELS[kind] else "")


def _size(block: Block) -> tuple[int, int]:
    """Return the numbers of vertices and of loops."""
    n, d, u = block.sector
    return n, d + u - n + 1


def _cells(header: Header, part: Block) -> Cells:
    request = header.request
    shared = (request.basis, request.convention, *_size(part))
    return Cells(shared, (True,) * request.filtered, *_size(part), part.sector.undirected)


def _values(part: Block) -> list[tuple[Scalar, ...]]:
    return [(omega, Integer(sigma), coefficient(omega, sigma)) for omega, sigma in part.entries]


def _names(part: Block, start: str, endings: Sequence[str]) -> Iterator[bytes]:
    joints = [start + "1" * (part.sector.order == 1), *[", "] * (part.edges.shape[1] - 1)]
    return rendered_graphs(part, joints, _edge_text, endings)


def _text_rows(part: Block, rows: Iterable[int]) -> Iterator[tuple[object, ...]]:
    for graph, omega, sigma in map(part.term, rows):
        text = format_text(graph, range(1, graph.order + 1))
        yield *_size(part), text, omega, sigma, coefficient(omega, sigma)


def _picture(part: Block, row: int, number: int) -> tuple[str, Cell]:
    graph, omega, sigma = part.term(row)
    n, loops = _size(part)
    heading = f"{n} {'vertex' if n == 1 else 'vertices'}, {loops} loop{'s' * (loops != 1)}"
    captions = (Caption("ω", omega), Caption("σ", sigma))
    attributes = {"vertices": n, "loops": loops, "cuts": part.sector.undirected}
    title = format_text(graph, range(1, n + 1))
    return heading, Cell(number, picture_of(graph), captions, attributes, title)


def table_listing(header: Header, blocks: Iterable[Block]) -> TableListing:
    """
    Return a table as the formats take it.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: magnusian(2, basis="RB")._listing().title  # indirect doctest
        'Quantum Magnusian (RB basis, 2 vertices, 0 loops)'
    """
    return Listing(
        header=header,
        parts=blocks,
        title=header.title(),
        value_text=header.values,
        values=_values,
        columns=Columns(
            ("basis", "convention", "vertices", "loops"),
            "graph",
            ("omega", "symmetry_factor", "coefficient"),
            ("filtered",) * header.request.filtered,
        ),
        cells=partial(_cells, header),
        names=_names,
        headings=("vertices", "loops", "graph", "omega", "sigma", "omega/sigma"),
        alignment=">><>>>",
        text_rows=_text_rows,
        legend=_LEGEND,
        picture=_picture,
    )

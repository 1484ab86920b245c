r"""
What the formats show of a table
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from sage.all import Integer

from sage_quantum_magnusian.core.graphs.arrays import LABELS, UNDIRECTED
from sage_quantum_magnusian.core.results.table_data import Block, coefficient
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.drawing.picture import picture_of
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.listing import Cells, Columns, Listing
from sage_quantum_magnusian.formats.support.rendering import list_joints, rendered_graphs
from sage_quantum_magnusian.formats.support.sections import Caption, Cell
from sage_quantum_magnusian.formats.support.value_text import ValueText
from sage_quantum_magnusian.formats.text_form import format_text


def _edge_text(u: int, v: int, kind: int) -> str:
    arrow = "--" if kind == UNDIRECTED else "->"
    return f"{u}{arrow}{v}" + (f":{LABELS[kind]}" if LABELS[kind] else "")


def _size(block: Block) -> tuple[int, int]:
    """Return the numbers of vertices and of loops."""
    n, d, u = block.sector
    return n, d + u - n + 1


class TableListing(Listing[Block]):
    """
    The :class:`Listing` of a table.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: magnusian(2, basis="RB")._listing().title
        'Quantum Magnusian (RB basis, 2 vertices, 0 loops)'
    """

    legend = "The coefficient of a graph is ω/σ. Time runs from left to right. Undirected edges are dashed."
    headings = ("vertices", "loops", "graph", "omega", "sigma", "omega/sigma")
    alignment = ">><>>>"

    def __init__(self, header: Header, blocks: Iterable[Block]) -> None:
        self.header, self.parts, self.title = header, blocks, header.title()
        self.columns = Columns(
            ("basis", "convention", "vertices", "loops"),
            "graph",
            ("omega", "symmetry_factor", "coefficient"),
            ("filtered",) * header.request.filtered,
        )

    def value_text(self) -> ValueText:
        return self.header.values()

    def cells(self, part: Block) -> Cells:
        request = self.header.request
        shared = (request.basis, request.convention, *_size(part))
        return Cells(shared, (True,) * request.filtered, *_size(part), part.sector.undirected)

    def values(self, part: Block) -> list[tuple[Scalar, ...]]:
        return [(omega, Integer(sigma), coefficient(omega, sigma)) for omega, sigma in part.entries]

    def names(self, part: Block, start: str, endings: Sequence[str]) -> Iterator[bytes]:
        joints = list_joints(part, start + "1" * (part.sector.order == 1), ", ", "")
        return rendered_graphs(part, joints, _edge_text, endings)

    def text_rows(self, part: Block, rows: Iterable[int]) -> Iterator[tuple[object, ...]]:
        for graph, omega, sigma in map(part.term, rows):
            text = format_text(graph, range(1, graph.order + 1))
            yield *_size(part), text, omega, sigma, coefficient(omega, sigma)

    def picture(self, part: Block, row: int, number: int) -> tuple[str, Cell]:
        graph, omega, sigma = part.term(row)
        n, loops = _size(part)
        heading = f"{n} {'vertex' if n == 1 else 'vertices'}, {loops} loop{'s' * (loops != 1)}"
        captions = (Caption("ω", omega), Caption("σ", sigma))
        attributes = {"vertices": n, "loops": loops, "cuts": part.sector.undirected}
        title = format_text(graph, range(1, n + 1))
        return heading, Cell(number, picture_of(graph), captions, attributes, title)

r"""
Tables as CSV
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sage_quantum_magnusian.core.graphs.arrays import LABELS, UNDIRECTED
from sage_quantum_magnusian.core.results.table_data import Block, coefficient
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.rendering import (
    list_joints,
    rendered,
)


def _csv_edge(u: int, v: int, kind: int) -> str:
    arrow = "--" if kind == UNDIRECTED else "->"
    return f"{u}{arrow}{v}" + (f":{LABELS[kind]}" if LABELS[kind] else "")


def graph_texts(block: Block) -> list[str]:
    """
    Return the text form of each graph of a block.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.csv.tables import graph_texts
        sage: graph_texts(magnusian(2, 1)._blocks[0])
        ['2->1, 1--2']
    """
    joints = list_joints(block, "1" * (block.sector.order == 1), ", ", "")
    pieces = rendered(block, joints, _csv_edge, lambda omega, sigma: "\n")
    return b"".join(pieces).decode().splitlines()


def csv_pieces(header: Header, blocks: Iterable[Block]) -> Iterator[bytes]:
    """
    Yield a CSV file, with each graph in the text form. A filtered table has a further column.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.csv.tables import csv_pieces
        sage: T = magnusian([1, 2], basis="RB")
        sage: print(b"".join(csv_pieces(T._header(), T._blocks)).decode())
        basis,convention,vertices,loops,graph,omega,symmetry_factor,coefficient
        RB,math,1,0,"1",1,1,1
        RB,math,2,0,"2->1:red",-1/2,1,-1/2
        RB,math,2,0,"2->1:blue",1/2,1,1/2
    """
    request, write = header.request, header.values().write
    name, mark = (",filtered", ",true") if request.filtered else ("", "")

    def ending(omega: Scalar, sigma: int) -> str:
        return f",{write(omega)},{sigma},{write(coefficient(omega, sigma))}{mark}\n"

    yield f"basis,convention,vertices,loops,graph,omega,symmetry_factor,coefficient{name}\n".encode()
    for block in blocks:
        n, d, u = block.sector
        start = f'{request.basis},{request.convention},{n},{d + u - n + 1},"' + "1" * (n == 1)
        yield from rendered(block, list_joints(block, start, ", ", '"'), _csv_edge, ending)

r"""
Graphs and tables as Wolfram text
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial
from numbers import Integral

from sage.all import Rational

from sage_quantum_magnusian.core.graphs.arrays import LABELS, UNDIRECTED
from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.results.table_data import Block
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.rendering import (
    checked_values,
    coefficient_text,
    list_joints,
    rendered,
)


def _literal(value: Hashable) -> str:
    if isinstance(value, (Integral, Rational)) and not isinstance(value, bool):
        return str(value)

    def escaped(c: str) -> str:
        if " " <= c <= "~":
            return "\\" + c if c in '\\"' else c
        return f"\\:{ord(c):04x}" if ord(c) <= 0xFFFF else f"\\|{ord(c):06x}"

    return '"' + "".join(map(escaped, value if isinstance(value, str) else repr(value))) + '"'


def wolfram_edge(u: Hashable, v: Hashable, label: Hashable, directed: bool) -> str:
    r"""
    Return one edge. What is not a number becomes a string.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.writer import wolfram_edge
        sage: print(wolfram_edge(2, 1, '"]; Quit[]', True))
        DirectedEdge[2, 1, "\"]; Quit[]"]
    """
    arguments = ", ".join(map(_literal, (u, v) if label is None else (u, v, label)))
    return f"{'DirectedEdge' if directed else 'UndirectedEdge'}[{arguments}]"


def format_wolfram(data: EdgeData, vertices: Sequence[Hashable]) -> str:
    """
    Return a quiver as ``Graph[{vertices}, {edges}]``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.formats.wolfram.writer import format_wolfram
        sage: format_wolfram(edge_data(2, [(1, 0)]), [1, 2])
        'Graph[{1, 2}, {DirectedEdge[2, 1]}]'
    """
    edges = (wolfram_edge(vertices[u], vertices[v], x, d) for u, v, x, d, _ in data.edges)
    return f"Graph[{{{', '.join(map(_literal, vertices))}}}, {{{', '.join(edges)}}}]"


def _wolfram_edge(u: int, v: int, kind: int) -> str:
    return wolfram_edge(u, v, LABELS[kind], kind != UNDIRECTED)


def wolfram_pieces(header: Header, blocks: Iterable[Block]) -> Iterator[bytes]:
    """
    Yield a Wolfram list of pairs ``{Graph[...], coefficient}``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.wolfram.writer import wolfram_pieces
        sage: T = magnusian([1, 2])
        sage: print(b"".join(wolfram_pieces(T._header(), T._blocks)).decode())
        (* Quantum Magnusian (BW basis, math convention, 1-2 vertices, 0 loops): {graph, omega/sigma} *)
        {
        {Graph[{1}, {}], 1},
        {Graph[{1, 2}, {DirectedEdge[2, 1]}], -1/2}
        }
    """
    rule = "of letters and digits that starts with a small letter"
    values = checked_values(header, "Mathematica", "[a-z][A-Za-z0-9]*", rule)
    ending = partial(coefficient_text, values, ", {}}}")
    yield f"(* {header.title()}: {{graph, omega/sigma}} *)\n{{".encode()
    start = 1  # the first pair has no comma before it
    for block in blocks:
        vertices = ", ".join(map(str, range(1, block.sector.order + 1)))
        joints = list_joints(block, f",\n{{Graph[{{{vertices}}}, {{", ", ", "}]")
        for piece in rendered(block, joints, _wolfram_edge, ending):
            yield piece[start:]
            start = 0
    yield b"\n}\n"

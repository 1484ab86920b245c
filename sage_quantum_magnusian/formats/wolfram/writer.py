r"""
Graphs and terms as Wolfram text
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import partial
from numbers import Integral

from sage.all import Rational

from sage_quantum_magnusian.core.graphs.arrays import LABELS, UNDIRECTED
from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.results.diagram_data import DiagramData, DiagramTerms
from sage_quantum_magnusian.core.results.table_data import Block
from sage_quantum_magnusian.formats.support.diagram_views import leg_numbers
from sage_quantum_magnusian.formats.support.listing import Listing
from sage_quantum_magnusian.formats.support.rendering import (
    checked_values,
    rendered_graphs,
    rendered_words,
)


def _literal(value: Hashable) -> str:
    if isinstance(value, (Integral, Rational)) and not isinstance(value, bool):
        return str(value)

    def escaped(c: str) -> str:
        if " " <= c <= "~":
            return "\\" + c if c in '\\"' else c
        return f"\\:{ord(c):04x}" if ord(c) <= 0xFFFF else f"\\|{ord(c):06x}"

    return '"' + "".join(map(escaped, value if isinstance(value, str) else repr(value))) + '"'


def _edge(u: Hashable, v: Hashable, label: Hashable, directed: bool) -> str:
    """What is not a number becomes a string, in which no text can end the expression."""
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
    edges = (_edge(vertices[u], vertices[v], x, d) for u, v, x, d, _ in data.edges)
    return f"Graph[{{{', '.join(map(_literal, vertices))}}}, {{{', '.join(edges)}}}]"


def _table_edge(u: int, v: int, kind: int) -> str:
    return _edge(u, v, LABELS[kind], kind != UNDIRECTED)


def _table_graphs(block: Block, endings: Sequence[str]) -> Iterator[bytes]:
    vertices = ", ".join(map(str, range(1, block.sector.order + 1)))
    joints = [f",\n{{Graph[{{{vertices}}}, {{", *[", "] * (block.edges.shape[1] - 1)]
    return rendered_graphs(block, joints, _table_edge, endings)


def _line(data: DiagramData, j: int, letter: str) -> str:
    u, v, tag, _, _ = data.lines[j]
    if letter == "A":  # the tag names what flows from the first end to the second
        u, v, tag = v, u, data.antifield(tag)
    elif letter == "I":
        tag = "instantaneous" if tag is None else f"instantaneous {tag}"
    return ", " * (j > 0) + _edge(u + 1, v + 1, tag, letter in "RA")


def _diagram_graphs(terms: DiagramTerms, endings: Sequence[str]) -> Iterator[bytes]:
    """The legs are undirected edges to the vertices e1, e2, ..."""
    data = terms.diagram
    ends = [f"e{k}" for k in leg_numbers(data)]
    vertices = ", ".join([*map(str, range(1, len(data.vertices) + 1)), *ends])
    edges = [f"UndirectedEdge[{leg.vertex + 1}, {end}]" for leg, end in zip(data.legs, ends)]
    legs = ", ".join([""] * bool(data.lines) + edges)
    start = f",\n{{Graph[{{{vertices}}}, {{"
    return rendered_words(terms.weights, start, partial(_line, data), [legs + x for x in endings])


def wolfram_pieces(listing: Listing) -> Iterator[bytes]:
    """
    Yield a Wolfram list of pairs ``{Graph[...], coefficient}``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram, magnusian
        sage: from sage_quantum_magnusian.formats.wolfram.writer import wolfram_pieces
        sage: print(b"".join(wolfram_pieces(magnusian([1, 2])._listing())).decode())
        (* Quantum Magnusian (BW basis, math convention, 1-2 vertices, 0 loops): {graph, omega/sigma} *)
        {
        {Graph[{1}, {}], 1},
        {Graph[{1, 2}, {DirectedEdge[2, 1]}], -1/2}
        }
        sage: terms = FeynmanDiagram([(1, 2)], legs={"p": 1, "q": 2}).magnus_terms()
        sage: print(b"".join(wolfram_pieces(terms._listing())).decode())
        (* Magnus terms of 1 diagram: {graph, coefficient} *)
        {
        {Graph[{1, 2, e1, e2}, {DirectedEdge[1, 2], UndirectedEdge[1, e1], UndirectedEdge[2, e2]}], 1/2},
        {Graph[{1, 2, e1, e2}, {DirectedEdge[2, 1], UndirectedEdge[1, e1], UndirectedEdge[2, e2]}], 1/2}
        }
    """
    rule = "of letters and digits that starts with a small letter"
    write = checked_values(listing, "Mathematica", "[a-z][A-Za-z0-9]*", rule).write
    comments = [f"{listing.title}: {{graph, {listing.headings[-1]}}}", *listing.notes]
    yield "".join(f"(* {comment} *)\n" for comment in comments).encode() + b"{"
    skipped = 1  # the first pair has no comma before it
    for part in listing.parts:
        graphs = _table_graphs if isinstance(part, Block) else _diagram_graphs
        for piece in graphs(part, [f"}}], {write(x[-1])}}}" for x in listing.values(part)]):
            yield piece[skipped:]
            skipped = 0
    yield b"\n}\n"

r"""
The terms of Feynman diagrams as Wolfram graphs, whose legs end in the vertices e1, e2, ...
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import partial

from sage_quantum_magnusian.core.results.diagram_data import DiagramData, DiagramTerms, TermsHeader
from sage_quantum_magnusian.formats.support.diagram_views import rendered_terms
from sage_quantum_magnusian.formats.wolfram.writer import wolfram_edge


def _edge(data: DiagramData, j: int, letter: str) -> str:
    u, v, tag, _, _ = data.lines[j]
    field, sign = data.flow(tag)
    if letter == "A":  # the tag names what flows from the first end to the second
        u, v = v, u
        if sign:
            anti = dict(data.charged)[field]
            tag = field if sign < 0 else f"-{field}" if anti is None else anti
    elif letter == "I":
        tag = "instantaneous" if tag is None else f"instantaneous {tag}"
    return ", " * (j > 0) + wolfram_edge(u + 1, v + 1, tag, letter in "RA")


def _leg_ends(data: DiagramData) -> list[str]:
    """The leg p3 or e3 ends in e3, if all legs have such numbers of their own. Else its place counts."""
    found = (re.fullmatch(r"\D*([1-9][0-9]*)", leg.name, re.ASCII) for leg in data.legs)
    ends = [f"e{match[1]}" for match in found if match]
    is_numbered = len(set(ends)) == len(data.legs)
    return ends if is_numbered else [f"e{k}" for k in range(1, len(data.legs) + 1)]


def wolfram_terms(header: TermsHeader, every: Iterable[DiagramTerms]) -> Iterator[bytes]:
    """
    Yield a list of pairs ``{Graph[...], coefficient}``.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: path = Path(tmp_filename(ext=".wl"))
        sage: FeynmanDiagram([(1, 2)], legs={"p": 1, "q": 2}).magnus_terms().export(path)  # indirect doctest
        sage: print(path.read_text())
        (* Magnus terms of 1 diagram: {graph, coefficient} *)
        {
        {Graph[{1, 2, e1, e2}, {DirectedEdge[1, 2], UndirectedEdge[1, e1], UndirectedEdge[2, e2]}], 1/2},
        {Graph[{1, 2, e1, e2}, {DirectedEdge[2, 1], UndirectedEdge[1, e1], UndirectedEdge[2, e2]}], 1/2}
        }
    """
    yield f"(* {header.title}: {{graph, coefficient}} *)\n{{".encode()
    skipped = 1  # the first pair has no comma before it
    for terms in every:
        data = terms.diagram
        ends = _leg_ends(data)
        vertices = ", ".join([*map(str, range(1, len(data.vertices) + 1)), *ends])
        legs = [f"UndirectedEdge[{leg.vertex + 1}, {end}]" for leg, end in zip(data.legs, ends)]
        ending = ", ".join([""] * bool(data.lines) + legs) + "}}], {1}}}"
        start = f",\n{{Graph[{{{vertices}}}, {{"
        for piece in rendered_terms(terms, start, partial(_edge, data), ending.format):
            yield piece[skipped:]
            skipped = 0
    yield b"\n}\n"

r"""
Tables for other programs: CSV, Wolfram and FORM
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from functools import partial
from typing import Any

from sage_quantum_magnusian.engines.graph_arrays import LABELS, UNDIRECTED
from sage_quantum_magnusian.expansion.block import Block, coefficient, rendered
from sage_quantum_magnusian.expansion.jsonl import Header
from sage_quantum_magnusian.expansion.value_text import ValueText
from sage_quantum_magnusian.readers.wolfram_text import wolfram_edge

_FORM_FUNCTIONS = ("vertices", "directed", "undirected", "red", "blue")  # then by the kind of edge


def _joints(block: Block, before: str, between: str, after: str) -> list[str]:
    size = block.edges.shape[1]
    return [before, *[between] * (size - 1), after] if size else [before + after]


def _checked_values(header: Header, program: str, pattern: str, rule: str) -> ValueText:
    """A variable must not be taken for a pattern or a command of the program."""
    values = header.values()
    for name in values.variables:
        if not re.fullmatch(pattern, name):
            raise ValueError(f"{program} would misread the variable {name!r}; choose a name {rule}")
    return values


def _coefficient_text(values: ValueText, form: str, omega: Any, sigma: int) -> str:
    return form.format(values.write(coefficient(omega, sigma)))


def _csv_edge(u: int, v: int, kind: int) -> str:
    arrow = "--" if kind == UNDIRECTED else "->"
    return f"{u}{arrow}{v}" + (f":{LABELS[kind]}" if LABELS[kind] else "")


def csv_pieces(header: Header, blocks: Iterable[Block]) -> Iterator[bytes]:
    """
    Yield a CSV file, with each graph in the text form.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.text_formats import csv_pieces
        sage: T = magnusian([1, 2], basis="RB")
        sage: print(b"".join(csv_pieces(T._header(), T._blocks)).decode())
        basis,convention,vertices,loops,graph,omega,symmetry_factor,coefficient
        RB,math,1,0,"1",1,1,1
        RB,math,2,0,"2->1:red",-1/2,1,-1/2
        RB,math,2,0,"2->1:blue",1/2,1,1/2
    """
    request, write = header.request, header.values().write

    def ending(omega: Any, sigma: int) -> str:
        return f",{write(omega)},{sigma},{write(coefficient(omega, sigma))}\n"

    yield b"basis,convention,vertices,loops,graph,omega,symmetry_factor,coefficient\n"
    for block in blocks:
        n, d, u = block.sector
        start = f'{request.basis},{request.convention},{n},{d + u - n + 1},"' + "1" * (n == 1)
        yield from rendered(block, _joints(block, start, ", ", '"'), _csv_edge, ending)


def _wolfram_edge(u: int, v: int, kind: int) -> str:
    return wolfram_edge(u, v, LABELS[kind], kind != UNDIRECTED)


def wolfram_pieces(header: Header, blocks: Iterable[Block]) -> Iterator[bytes]:
    """
    Yield a Wolfram list of pairs ``{Graph[...], coefficient}``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.text_formats import wolfram_pieces
        sage: T = magnusian([1, 2])
        sage: print(b"".join(wolfram_pieces(T._header(), T._blocks)).decode())
        (* Quantum Magnusian (BW basis, math convention, 1-2 vertices, 0 loops): {graph, omega/sigma} *)
        {
        {Graph[{1}, {}], 1},
        {Graph[{1, 2}, {DirectedEdge[2, 1]}], -1/2}
        }
    """
    rule = "of letters and digits that starts with a small letter"
    values = _checked_values(header, "Mathematica", "[a-z][A-Za-z0-9]*", rule)
    ending = partial(_coefficient_text, values, ", {}}}")
    yield f"(* {header.title()}: {{graph, omega/sigma}} *)\n{{".encode()
    start = 1  # the first pair has no comma before it
    for block in blocks:
        vertices = ", ".join(map(str, range(1, block.sector.order + 1)))
        joints = _joints(block, f",\n{{Graph[{{{vertices}}}, {{", ", ", "}]")
        for piece in rendered(block, joints, _wolfram_edge, ending):
            yield piece[start:]
            start = 0
    yield b"\n}\n"


def _form_edge(u: int, v: int, kind: int) -> str:
    return f"*{_FORM_FUNCTIONS[1 + kind]}({u},{v})"


def form_pieces(header: Header, blocks: Iterable[Block]) -> Iterator[bytes]:
    """
    Yield FORM code that defines the expression ``Magnusian``, to be read with ``#include``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.text_formats import form_pieces
        sage: T = magnusian(2, 1, basis="DU")
        sage: print(b"".join(form_pieces(T._header(), T._blocks)).decode())
        * Quantum Magnusian (DU basis, 2 vertices, 1 loop)
        * Each term is a graph times omega/sigma. An edge (j,i) runs from j to i.
        Symbols beta,gamma;
        CFunctions vertices,directed,undirected(symmetric),red,blue;
        Local Magnusian = 0
          + vertices(2)*directed(2,1)*directed(2,1)*(-1/4*beta)
          + vertices(2)*directed(2,1)*undirected(1,2)*(-1/2*gamma)
        ;
    """
    taken = (*_FORM_FUNCTIONS, "Magnusian")
    pattern = f"(?!(?:{'|'.join(taken)})$)[A-Za-z][A-Za-z0-9]*"
    values = _checked_values(header, "FORM", pattern, f"of letters and digits, other than {taken}")
    lines = [
        f"* {header.title()}",
        "* Each term is a graph times omega/sigma. An edge (j,i) runs from j to i.",
        *[f"Symbols {','.join(values.variables)};"] * bool(values.variables),
        "CFunctions vertices,directed,undirected(symmetric),red,blue;",
        "Local Magnusian = 0\n",
    ]
    yield "\n".join(lines).encode()
    for block in blocks:
        joints = _joints(block, f"  + vertices({block.sector.order})", "", "")
        yield from rendered(
            block, joints, _form_edge, partial(_coefficient_text, values, "*({})\n")
        )
    yield b";\n"

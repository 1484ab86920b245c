r"""
Tables as FORM expressions
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial

from sage_quantum_magnusian.core.results.table_data import Block
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.rendering import (
    checked_values,
    coefficient_text,
    list_joints,
    rendered,
)

_FORM_FUNCTIONS = ("vertices", "directed", "undirected", "red", "blue")  # then by the kind of edge


def _form_edge(u: int, v: int, kind: int) -> str:
    return f"*{_FORM_FUNCTIONS[1 + kind]}({u},{v})"


def form_pieces(header: Header, blocks: Iterable[Block]) -> Iterator[bytes]:
    """
    Yield FORM code that defines the expression ``Magnusian``, to be read with ``#include``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.form.tables import form_pieces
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
    values = checked_values(header, "FORM", pattern, f"of letters and digits, other than {taken}")
    lines = [
        f"* {header.title()}",
        "* Each term is a graph times omega/sigma. An edge (j,i) runs from j to i.",
        *[f"Symbols {','.join(values.variables)};"] * bool(values.variables),
        "CFunctions vertices,directed,undirected(symmetric),red,blue;",
        "Local Magnusian = 0\n",
    ]
    yield "\n".join(lines).encode()
    for block in blocks:
        joints = list_joints(block, f"  + vertices({block.sector.order})", "", "")
        yield from rendered(block, joints, _form_edge, partial(coefficient_text, values, "*({})\n"))
    yield b";\n"

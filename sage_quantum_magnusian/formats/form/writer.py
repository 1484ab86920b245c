r"""
Terms as FORM expressions
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from sage_quantum_magnusian.core.results.diagram_data import LETTERS, DiagramTerms, TermsHeader
from sage_quantum_magnusian.formats.support.listing import DiagramListing, Listing
from sage_quantum_magnusian.formats.support.momentum_text import format_momentum
from sage_quantum_magnusian.formats.support.rendering import (
    checked_values,
    list_joints,
    rendered_graphs,
    rendered_words,
)

_GRAPH_FUNCTIONS = ("vertices", "directed", "undirected", "red", "blue")  # then by the kind of edge


def _edge_text(u: int, v: int, kind: int) -> str:
    return f"*{_GRAPH_FUNCTIONS[1 + kind]}({u},{v})"


def _table_pieces(listing: Listing) -> Iterator[bytes]:
    taken = (*_GRAPH_FUNCTIONS, "Magnusian")
    pattern = f"(?!(?:{'|'.join(taken)})$)[A-Za-z][A-Za-z0-9]*"
    values = checked_values(listing, "FORM", pattern, f"of letters and digits, other than {taken}")
    lines = [
        f"* {listing.title}",
        "* Each term is a graph times omega/sigma. An edge (j,i) runs from j to i.",
        *[f"Symbols {','.join(values.variables)};"] * bool(values.variables),
        "CFunctions vertices,directed,undirected(symmetric),red,blue;",
        "Local Magnusian = 0\n",
    ]
    yield "\n".join(lines).encode()
    for block in listing.parts:
        joints = list_joints(block, f"  + vertices({block.sector.order})", "", "")
        endings = [f"*({values.write(x[-1])})\n" for x in listing.values(block)]
        yield from rendered_graphs(block, joints, _edge_text, endings)
    yield b";\n"


def _spelled(name: str) -> str:
    """In square brackets, FORM takes any ASCII name for just a name."""
    if not name.isascii():
        raise ValueError(f"FORM cannot read the momentum {name!r}; choose a name in ASCII letters")
    is_plain = re.fullmatch(rf"(?!prop[{LETTERS}]$|Magnus[0-9]+$)[A-Za-z][A-Za-z0-9]*", name)
    return name if is_plain else f"[{name}]"


def _expression(listing: DiagramListing, terms: DiagramTerms) -> Iterator[bytes]:
    arguments = [
        f"({x.number},{format_momentum(x.momentum, _spelled)})*" for x in terms.diagram.lines
    ]
    endings = [f"({x[listing.header.is_amplitude]})\n" for x in listing.values(terms)]
    yield f"*--#[ d{terms.number}:\nLocal Magnus{terms.number} = 0\n".encode()
    yield from rendered_words(terms.weights, "  + ", lambda j, x: f"prop{x}{arguments[j]}", endings)
    yield f"  ;\n*--#] d{terms.number}:\n".encode()


def _diagram_pieces(listing: DiagramListing) -> Iterator[bytes]:
    header = listing.header
    lines = [
        f"* {listing.title}",
        "* MagnusN takes the place of the product of the Feynman propagators of diagram N.",
        "* It holds the symmetry factors too."
        if header.is_amplitude
        else "* The sign and the symmetry factor of the diagram are not in it.",
        "* propR(j,p), propA(j,p), propC(j,p) and propI(j,p) are the line j with the momentum p:",
        "* retarded, advanced, cut and instantaneous. The Feynman propagator is (R + A)/2 + C.",
        "*--#[ declarations:",
        f"CFunctions {','.join('prop' + letter for letter in LETTERS)};",
        *[f"Vectors {','.join(map(_spelled, header.momenta))};"] * bool(header.momenta),
        "*--#] declarations:\n",
    ]
    yield "\n".join(lines).encode()
    written: set[int] = set()
    for terms in listing.parts:
        if terms.number in written:
            raise ValueError(
                f"two diagrams have the number {terms.number}, which names their expression in FORM; "
                "write the diagrams of each run of the generator to a file of their own"
            )
        written.add(terms.number)
        yield from _expression(listing, terms)
    yield b".sort\n"  # so that declarations may follow


def form_pieces(listing: Listing) -> Iterator[bytes]:
    """
    Yield FORM code for ``#include``: the expression ``Magnusian``, or one for each diagram.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.form.writer import form_pieces
        sage: print(b"".join(form_pieces(magnusian(2, 1, basis="DU")._listing())).decode())
        * Quantum Magnusian (DU basis, 2 vertices, 1 loop)
        * Each term is a graph times omega/sigma. An edge (j,i) runs from j to i.
        Symbols beta,gamma;
        CFunctions vertices,directed,undirected(symmetric),red,blue;
        Local Magnusian = 0
          + vertices(2)*directed(2,1)*directed(2,1)*(-1/4*beta)
          + vertices(2)*directed(2,1)*undirected(1,2)*(-1/2*gamma)
        ;
    """
    if isinstance(listing.header, TermsHeader):
        return _diagram_pieces(listing)
    return _table_pieces(listing)

r"""
Terms as comma-separated values
"""

from __future__ import annotations

from collections.abc import Iterator

from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formats.support.listing import Listing


def _cell(value: object) -> str:
    """Lists, which stand in brackets, are the only cells that can hold a user's text."""
    text = str(value)
    return '"' + text.replace('"', '""') + '"' if text.startswith("[") else text


def csv_pieces(listing: Listing) -> Iterator[bytes]:
    """
    Yield a CSV file with a row for each term.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram, magnusian
        sage: from sage_quantum_magnusian.formats.csv import csv_pieces
        sage: print(b"".join(csv_pieces(magnusian([1, 2], basis="RB")._listing())).decode())
        basis,convention,vertices,loops,graph,omega,symmetry_factor,coefficient
        RB,math,1,0,"1",1,1,1
        RB,math,2,0,"2->1:red",-1/2,1,-1/2
        RB,math,2,0,"2->1:blue",1/2,1,1/2
        sage: terms = FeynmanDiagram([(1, 2)], legs={"p": 1, "q": 2}).magnus_terms()
        sage: print(b"".join(csv_pieces(terms._listing())).decode())
        diagram,lines_and_legs,line_numbers,momenta,factor,prescriptions,weight,coefficient
        1,"[1--2; p at 1, q at 2]","[0]","[p]",1,R,1/2,1/2
        1,"[1--2; p at 1, q at 2]","[0]","[p]",1,A,1/2,1/2
    """
    columns, text = listing.columns, listing.value_text()

    def write(value: Scalar) -> str:
        return text.write(text.ring(value))  # a symmetry factor is not in that ring yet

    quote = '"' * (columns.name == "graph")  # which has commas between its edges
    yield (
        ",".join([*columns.shared, columns.name, *columns.values, *columns.marks]).encode() + b"\n"
    )
    for part in listing.parts:
        cells = listing.cells(part)
        marks = [str(mark).lower() for mark in cells.marks]
        endings = [",".join([quote, *map(write, x), *marks]) + "\n" for x in listing.values(part)]
        yield from listing.names(part, ",".join([*map(_cell, cells.shared), quote]), endings)

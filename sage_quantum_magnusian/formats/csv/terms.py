r"""
The terms of Feynman diagrams as CSV
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sage_quantum_magnusian.core.results.diagram_data import DiagramTerms, TermsHeader
from sage_quantum_magnusian.formats.support.diagram_views import rendered_terms, summary
from sage_quantum_magnusian.formats.support.momentum_text import format_momentum


def _cell(text: str) -> str:
    """The brackets keep a spreadsheet from taking the text for a formula or a date."""
    return '"[' + text.replace('"', '""') + ']"'


def csv_terms(header: TermsHeader, every: Iterable[DiagramTerms]) -> Iterator[bytes]:
    """
    Yield a row for each term.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: path = Path(tmp_filename(ext=".csv"))
        sage: FeynmanDiagram([(1, 2)], legs={"p": 1, "q": 2}).magnus_terms().export(path)  # indirect doctest
        sage: print(path.read_text())
        diagram,lines_and_legs,line_numbers,momenta,factor,prescriptions,weight,coefficient
        1,"[1--2; p at 1, q at 2]","[0]","[p]",1,R,1/2,1/2
        1,"[1--2; p at 1, q at 2]","[0]","[p]",1,A,1/2,1/2
    """
    yield b"diagram,lines_and_legs,line_numbers,momenta,factor,prescriptions,weight,coefficient\n"
    for terms in every:
        data = terms.diagram
        numbers = ", ".join(str(line.number) for line in data.lines)
        momenta = ", ".join(format_momentum(line.momentum) for line in data.lines)
        cells = ",".join(map(_cell, (summary(data), numbers, momenta)))
        start = f"{terms.number},{cells},{data.factor},"
        yield from rendered_terms(terms, start, lambda j, letter: letter, ",{},{}\n".format)

r"""
The terms of Feynman diagrams as FORM expressions
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from sage_quantum_magnusian.core.results.diagram_data import LETTERS, DiagramTerms, TermsHeader
from sage_quantum_magnusian.formats.support.diagram_views import rendered_terms
from sage_quantum_magnusian.formats.support.momentum_text import format_momentum


def _spelled(name: str) -> str:
    """In square brackets, FORM takes any ASCII name for just a name."""
    if not name.isascii():
        raise ValueError(f"FORM cannot read the momentum {name!r}; choose a name in ASCII letters")
    is_plain = re.fullmatch(rf"(?!prop[{LETTERS}]$|Magnus[0-9]+$)[A-Za-z][A-Za-z0-9]*", name)
    return name if is_plain else f"[{name}]"


def _expression(terms: DiagramTerms, is_amplitude: bool) -> Iterator[bytes]:
    arguments = [
        f"({x.number},{format_momentum(x.momentum, _spelled)})*" for x in terms.diagram.lines
    ]
    yield f"*--#[ d{terms.number}:\nLocal Magnus{terms.number} = 0\n".encode()
    yield from rendered_terms(
        terms,
        "  + ",
        lambda j, letter: f"prop{letter}{arguments[j]}",
        lambda weight, coefficient: f"({coefficient if is_amplitude else weight})\n",
    )
    yield f"  ;\n*--#] d{terms.number}:\n".encode()


def form_terms(header: TermsHeader, every: Iterable[DiagramTerms]) -> Iterator[bytes]:
    """
    Yield the declarations, and an expression for each diagram, each in a fold for ``#include``.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: path = Path(tmp_filename(ext=".frm"))
        sage: FeynmanDiagram([(1, 2)], legs={"p": 1, "q": 2}).magnus_terms().export(path)  # indirect doctest
        sage: print(path.read_text())
        * Magnus terms of 1 diagram
        ...
        *--#[ declarations:
        CFunctions propR,propA,propC,propI;
        Vectors p,q;
        *--#] declarations:
        *--#[ d1:
        Local Magnus1 = 0
          + propR(0,p)*(1/2)
          + propA(0,p)*(1/2)
          ;
        *--#] d1:
        .sort
    """
    lines = [
        f"* {header.title}",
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
    for terms in every:
        if terms.number in written:
            raise ValueError(
                f"two diagrams have the number {terms.number}, which names their expression in FORM; "
                "write the diagrams of each run of the generator to a file of their own"
            )
        written.add(terms.number)
        yield from _expression(terms, header.is_amplitude)
    yield b".sort\n"  # so that declarations may follow

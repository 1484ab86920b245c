r"""
Tables as LaTeX documents of diagrams
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sage.all import latex

from sage_quantum_magnusian.core.table_data import Block
from sage_quantum_magnusian.drawing.picture import picture_of
from sage_quantum_magnusian.drawing.tikz import escaped, tikz
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.sections import LEGEND, sections

_PAGE_CENTIMETRES = 17


def tex_pieces(header: Header, blocks: Iterable[Block]) -> Iterator[bytes]:
    r"""
    Yield a document that pdflatex compiles with TikZ alone.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.latex.tables import tex_pieces
        sage: T = magnusian(3)
        sage: b"".join(tex_pieces(T._header(), T._blocks)).count(rb"\begin{tikzpicture}")
        3
    """
    yield rf"""\documentclass[a4paper]{{article}}
\usepackage{{tikz}}
\setlength{{\textwidth}}{{{_PAGE_CENTIMETRES + 1}cm}}\setlength{{\oddsidemargin}}{{-1cm}}
\setlength{{\textheight}}{{25cm}}\setlength{{\topmargin}}{{-2cm}}
\newcommand{{\term}}[3]{{\begin{{tabular}}[b]{{c}}#1\\[1ex]$\omega=#2$\\$\sigma=#3$\end{{tabular}}}}
\begin{{document}}
\raggedright\lineskip=3ex
\section*{{{escaped(header.title())}}}
The coefficient of a graph is $\omega/\sigma$. {LEGEND}
""".encode()
    for heading, terms in sections(blocks):
        yield f"\\subsection*{{{heading}}}\n".encode()
        for count, term in enumerate(terms, 1):
            picture = picture_of(term.graph)
            drawn = tikz(picture, min(0.8, _PAGE_CENTIMETRES / (picture.high - picture.low).real))
            # TeX holds a whole paragraph in memory.
            end = "\n\n\\bigskip\n" if count % 120 == 0 else "\n"
            yield f"\\term{{{drawn}}}{{{latex(term.omega)}}}{{{term.symmetry_factor}}}{end}".encode()
    yield b"\\end{document}\n"

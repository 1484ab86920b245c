r"""
Tables as grids of diagrams: HTML and LaTeX
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import groupby

from sage.all import latex

from sage_quantum_magnusian.core.tokens import shortened
from sage_quantum_magnusian.drawing import html
from sage_quantum_magnusian.drawing.picture import picture_of
from sage_quantum_magnusian.drawing.tikz import escaped, tikz
from sage_quantum_magnusian.expansion.block import Block
from sage_quantum_magnusian.expansion.jsonl import Header
from sage_quantum_magnusian.expansion.term import Term

_LEGEND = "Time runs from left to right. Undirected edges are dashed."
_PAGE_CENTIMETRES = 17


def _sections(blocks: Iterable[Block]) -> Iterator[tuple[str, Iterator[Term]]]:
    def size(block: Block) -> tuple[int, int]:
        n, d, u = block.sector
        return n, d + u - n + 1

    for (n, loops), group in groupby((block for block in blocks if block.entries), size):
        heading = f"{n} {'vertex' if n == 1 else 'vertices'}, {loops} loop{'s' * (loops != 1)}"
        yield heading, (Term(block, i) for block in group for i in range(len(block.indices)))


def term_card(term: Term, length: int = 10**9) -> str:
    """
    Return the HTML of a term, with its omega cut to this length.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.picture_formats import term_card
        sage: term_card(magnusian(2)[0])
        '<div ...<svg ...<div>ω = -1/2</div><div>σ = 1</div></div>'
    """
    G = term.quiver
    captions = (f"ω = {shortened(str(term.omega), length)}", f"σ = {term.symmetry_factor}")
    return html.card(html.diagram(G._data, 46, G.to_text()), captions)


def html_pieces(header: Header, blocks: Iterable[Block]) -> Iterator[bytes]:
    """
    Yield a page that needs no other file.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.picture_formats import html_pieces
        sage: T = magnusian(3)
        sage: b"".join(html_pieces(T._header(), T._blocks)).count(b"<svg")
        3
    """
    title = html.text(header.title(), 10**9)
    yield (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="color-scheme" content="light dark">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f'<title>{title}</title></head>\n<body style="font-family:sans-serif">\n<h2>{title}</h2>\n'
        f"<p>The coefficient of a graph is ω/σ. {_LEGEND}</p>\n"
    ).encode()
    for heading, terms in _sections(blocks):
        yield f"<h3>{heading}</h3>\n{html.GRID_START}\n".encode()
        yield from (f"{term_card(term)}\n".encode() for term in terms)
        yield f"{html.GRID_END}\n".encode()
    yield b"</body></html>\n"


def tex_pieces(header: Header, blocks: Iterable[Block]) -> Iterator[bytes]:
    r"""
    Yield a document that pdflatex compiles with TikZ alone.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.picture_formats import tex_pieces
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
The coefficient of a graph is $\omega/\sigma$. {_LEGEND}
""".encode()
    for heading, terms in _sections(blocks):
        yield f"\\subsection*{{{heading}}}\n".encode()
        for count, term in enumerate(terms, 1):
            picture = picture_of(term.quiver._data)
            drawn = tikz(picture, min(0.8, _PAGE_CENTIMETRES / (picture.high - picture.low).real))
            # TeX holds a whole paragraph in memory.
            end = "\n\n\\bigskip\n" if count % 120 == 0 else "\n"
            yield f"\\term{{{drawn}}}{{{latex(term.omega)}}}{{{term.symmetry_factor}}}{end}".encode()
    yield b"\\end{document}\n"

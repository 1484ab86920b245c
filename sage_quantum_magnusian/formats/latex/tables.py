r"""
Tables as LaTeX documents of diagrams
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from sage_quantum_magnusian.core.results.table_data import Block, PlainTerm
from sage_quantum_magnusian.formats.latex.documents import document_pieces, latex_view
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.sections import (
    MOST_IN_LATEX,
    TABLE_LEGEND,
    abridged_table,
    table_sections,
)


def table_latex(title: str, length: int, term: Callable[[int], PlainTerm]) -> str:
    r"""
    Return the LaTeX of a table of this length, whose term ``k`` is ``term(k)``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.latex.tables import table_latex
        sage: table_latex("Trees", 3, magnusian(3)._blocks[0].term).count(r"\begin{tikzpicture}")
        3
    """
    return latex_view(title, abridged_table(length, MOST_IN_LATEX, term))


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
    return document_pieces(header.title(), TABLE_LEGEND, table_sections(blocks))

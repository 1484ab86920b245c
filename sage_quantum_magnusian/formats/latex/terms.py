r"""
The terms of Feynman diagrams as a LaTeX document
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sage_quantum_magnusian.core.results.diagram_data import DiagramTerms, TermsHeader
from sage_quantum_magnusian.drawing.feynman import DIAGRAM_LEGEND
from sage_quantum_magnusian.formats.latex.documents import document_pieces
from sage_quantum_magnusian.formats.support.diagram_views import diagram_sections


def tex_terms(header: TermsHeader, every: Iterable[DiagramTerms]) -> Iterator[bytes]:
    """
    Yield a document that pdflatex compiles with TikZ alone.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: path = Path(tmp_filename(ext=".tex"))
        sage: FeynmanDiagram([(1, 2)], legs={"p": 1, "q": 2}).magnus_terms().export(path)  # indirect doctest
        sage: "Diagram 1" in path.read_text()
        True
    """
    return document_pieces(header.title, DIAGRAM_LEGEND, diagram_sections(header, every))

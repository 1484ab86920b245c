r"""
The terms of Feynman diagrams as an HTML page
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sage_quantum_magnusian.core.results.diagram_data import DiagramTerms, TermsHeader
from sage_quantum_magnusian.drawing.feynman import DIAGRAM_LEGEND
from sage_quantum_magnusian.formats.html.pages import page_pieces
from sage_quantum_magnusian.formats.support.diagram_views import diagram_sections


def html_terms(header: TermsHeader, every: Iterable[DiagramTerms]) -> Iterator[bytes]:
    """
    Yield a page that needs no other file.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: path = Path(tmp_filename(ext=".html"))
        sage: FeynmanDiagram([(1, 2)], legs={"p": 1, "q": 2}).magnus_terms().export(path)  # indirect doctest
        sage: path.read_text().count("<svg")
        2
    """
    return page_pieces(header.title, DIAGRAM_LEGEND, diagram_sections(header, every))

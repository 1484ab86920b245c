r"""
Tables as HTML pages of diagrams
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from sage_quantum_magnusian.core.table_data import Block, PlainTerm
from sage_quantum_magnusian.drawing import html
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.sections import LEGEND, sections
from sage_quantum_magnusian.formats.text_form import format_text
from sage_quantum_magnusian.runtime.text import shortened


def term_card(term: PlainTerm, length: int = 10**9) -> str:
    """
    Return the HTML of a term, with its omega cut to this length.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.html.tables import term_card
        sage: term_card(magnusian(2)._blocks[0].term(0))
        '<div ...<svg ...<div>ω = -1/2</div><div>σ = 1</div></div>'
    """
    text = format_text(term.graph, range(1, term.graph.order + 1))
    captions = (f"ω = {shortened(str(term.omega), length)}", f"σ = {term.symmetry_factor}")
    return html.card(html.diagram(term.graph, 46, text), captions)


def html_pieces(header: Header, blocks: Iterable[Block]) -> Iterator[bytes]:
    """
    Yield a page that needs no other file.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.html.tables import html_pieces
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
        f"<p>The coefficient of a graph is ω/σ. {LEGEND}</p>\n"
    ).encode()
    for heading, terms in sections(blocks):
        yield f"<h3>{heading}</h3>\n{html.GRID_START}\n".encode()
        yield from (f"{term_card(term)}\n".encode() for term in terms)
        yield f"{html.GRID_END}\n".encode()
    yield b"</body></html>\n"

r"""
Tables as HTML pages of diagrams
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator

from sage_quantum_magnusian.core.results.table_data import Block, PlainTerm
from sage_quantum_magnusian.formats.html.pages import notebook_view, page_pieces
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.sections import (
    MOST_IN_HTML,
    TABLE_LEGEND,
    abridged_table,
    table_sections,
)


def table_html(title: str, length: int, term: Callable[[int], PlainTerm]) -> str:
    """
    Return the notebook view of a table of this length, whose term ``k`` is ``term(k)``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.html.tables import table_html
        sage: table_html("One term", 1, magnusian(2)._blocks[0].term)
        '<div ...>[0]</div>...<svg ...<div>ω = -1/2</div><div>σ = 1</div></div></div></div>'
    """
    return notebook_view(title, abridged_table(length, MOST_IN_HTML, term))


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
    return page_pieces(header.title(), TABLE_LEGEND, table_sections(blocks))

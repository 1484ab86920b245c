r"""
Grids, tables and sums of pictures, as HTML that needs no script and no style sheet

The text takes its colour from the page.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

from sage_quantum_magnusian.core.edge_data import EdgeData
from sage_quantum_magnusian.drawing.picture import is_small, picture_of
from sage_quantum_magnusian.drawing.svg import svg
from sage_quantum_magnusian.runtime.text import shortened

# The classes keep MathJax from reading a formula into text with dollar signs.
PLAIN = 'class="tex2jax_ignore mathjax_ignore"'
GRID_START = f'<div {PLAIN} style="display:flex;flex-wrap:wrap;gap:8px">'
GRID_END = "</div>"


def text(value: object, length: int = 300) -> str:
    """
    Return HTML that shows ``value`` as text, cut to this length.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.html import text
        sage: text("<b>")
        '&lt;b&gt;'
    """
    return escape(shortened(str(value), length))


def diagram(data: EdgeData, pixels: float, title: str = "") -> str:
    """
    Return a quiver with dots for its vertices, or words if it is too large.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.html import diagram
        sage: diagram(edge_data(99), 40)
        '[99 vertices, 0 edges]'
    """
    if is_small(data):
        return svg(picture_of(data), pixels, title)
    return f"[{data.order} vertices, {len(data.edges)} edges]"


def card(content: str, captions: Iterable[str] = (), corner: str = "") -> str:
    """
    Return one cell of a grid: HTML, over lines of text and under the text in its corner.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.html import card
        sage: card("<svg/>", ["a < b"])
        '<div style=...><svg/></div><div>a &lt; b</div></div>'
    """
    lines = "".join(f"<div>{escape(caption)}</div>" for caption in captions)
    top = f'<div style="align-self:flex-start;opacity:.7">{escape(corner)}</div>' if corner else ""
    return (
        '<div style="display:flex;flex-direction:column;align-items:center;padding:6px;'
        'min-width:110px;border:1px solid #8886;border-radius:6px;font-size:13px">'
        f'{top}<div style="flex:1;display:flex;align-items:center;margin-bottom:4px">{content}</div>'
        f"{lines}</div>"
    )


def grid(cards: Iterable[str]) -> str:
    """
    Return cards side by side, in as many rows as they need.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.html import grid
        sage: grid(["<p>a</p>", "<p>b</p>"])
        '<div ...><p>a</p><p>b</p></div>'
    """
    return GRID_START + "".join(cards) + GRID_END


def table(headings: Sequence[str], rows: Iterable[Sequence[str] | str]) -> str:
    """
    Return a table with cells of HTML. A row that is a string is text across all columns.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.html import table
        sage: table(["a"], [["1"], "end"])
        '<table ...>a</th></tr></thead><tbody><tr><td ...>1</td></tr>...end</td></tr></tbody></table>'
    """
    style = 'style="text-align:left;padding:2px 10px"'
    head = "".join(f"<th {style}>{escape(heading)}</th>" for heading in headings)
    body = "".join(
        f'<tr><td colspan="{len(headings)}" {style}>{escape(row)}</td></tr>'
        if isinstance(row, str)
        else "<tr>" + "".join(f"<td {style}>{cell}</td>" for cell in row) + "</tr>"
        for row in rows
    )
    return f"<table {PLAIN}><thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>"


def formula(parts: Iterable[str]) -> str:
    """
    Return pieces of HTML in a line, which breaks only between them.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.html import formula
        sage: formula(["1", "+ 2"])
        '<div ...>1</span><span ...>+ 2</span></div>'
    """
    spans = "".join(f'<span style="white-space:nowrap">{part}</span>' for part in parts)
    style = "display:flex;flex-wrap:wrap;align-items:center;gap:8px"
    return f'<div {PLAIN} style="{style}">{spans}</div>'

r"""
Grids, tables and sums of pictures, as HTML that needs no script and no style sheet

The text takes its colour from the page.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from html import escape

from sage_quantum_magnusian.runtime.messages.text import shortened

# The classes keep MathJax from reading a formula into text with dollar signs.
PLAIN = 'class="tex2jax_ignore mathjax_ignore"'


def text(value: object, length: int = 300) -> str:
    """
    Return HTML that shows ``value`` as text, cut to this length.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.html import text
        sage: text("<b>")
        '&lt;b&gt;'
    """
    return escape(shortened(str(value), length))


def power(base: str, exponent: int, pixels: float = 0) -> str:
    """
    Return a power of HTML that is this high. Brackets keep the exponent from naming a vertex.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.html import power
        sage: power("x", 1), power("x", -2)
        ('x', '<span ...>(</span>x<span ...>)</span><sup ...>−2</sup></span>')
    """
    if exponent == 1:
        return base
    stretch = f"font-size:18px;line-height:1;transform:scaleY({max(1.0, float(pixels) / 19):.2f})"
    left, right = (f'<span style="{stretch}">{bracket}</span>' for bracket in "()")
    raised = "align-self:flex-start;position:relative;top:-0.35em;line-height:1"
    return (
        f'<span style="display:inline-flex;align-items:center;vertical-align:middle">{left}{base}{right}'
        f'<sup style="{raised}">{str(exponent).replace("-", "−")}</sup></span>'
    )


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
    return f'<div style="display:flex;flex-wrap:wrap;gap:8px">{"".join(cards)}</div>'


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

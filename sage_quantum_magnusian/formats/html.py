r"""
Sections of cells in HTML: a page of its own, or the view in a notebook
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from html import escape

from sage_quantum_magnusian.drawing import html
from sage_quantum_magnusian.drawing.picture import zoom
from sage_quantum_magnusian.drawing.svg import svg
from sage_quantum_magnusian.formats.support.sections import Cell, Section
from sage_quantum_magnusian.runtime.messages.text import shortened

_PIXELS = 44
_LONGEST_IN_A_VIEW = 60

_STYLE = """
body{font-family:sans-serif;margin:0 16px 16px}
[hidden]{display:none!important}
form{position:sticky;top:0;z-index:1;background:Canvas;padding:8px 0;display:flex;flex-wrap:wrap;gap:8px 16px}
.cells{display:flex;flex-wrap:wrap;gap:8px}
.cell{display:flex;flex-direction:column;align-items:center;box-sizing:border-box;min-width:124px;
max-width:100%;padding:6px;border:1px solid #8886;border-radius:6px;font-size:13px;break-inside:avoid;
scroll-margin-top:48px}
.cell:target{outline:2px solid}
.number{align-self:flex-start;opacity:.7}
.picture{flex:1;display:flex;align-items:center;margin-bottom:4px;max-width:100%}
.picture svg{max-width:100%;height:auto}
.caption{max-width:24em;text-align:center;overflow-wrap:anywhere}
@media print{form{position:static}}
"""
# The menus are made from the cells, since a page is written before all its cells are known.
_SCRIPT = """
const form = document.querySelector("form"), count = form.querySelector("output");
const cells = [...document.querySelectorAll(".cell")], values = new Map(), menus = [];
for (const cell of cells)
  for (const name of cell.getAttributeNames().filter(name => name.startsWith("data-")))
    values.set(name, (values.get(name) || new Set()).add(cell.getAttribute(name)));
for (const [name, found] of values) {
  const label = document.createElement("label"), menu = document.createElement("select");
  menu.name = menu.id = name.slice(5);
  menu.add(new Option("all", ""));
  for (const value of [...found].sort(new Intl.Collator("en", {numeric: true}).compare))
    menu.add(new Option(value, value));
  label.append(menu.name.replaceAll("-", " ") + " ", menu);
  count.before(label);
  menus.push(menu);
}
function update() {
  const chosen = menus.filter(menu => menu.selectedIndex > 0);
  for (const cell of cells)
    cell.hidden = chosen.some(menu => cell.getAttribute("data-" + menu.name) !== menu.value);
  for (const section of document.querySelectorAll("section"))
    section.hidden = !section.querySelector(".cell:not([hidden])");
  count.value = cells.filter(cell => !cell.hidden).length + " of " + cells.length + " shown";
}
form.addEventListener("change", update);
form.hidden = false;
update();
"""


def _svg(cell: Cell) -> str:
    return svg(cell.picture, _PIXELS * zoom(cell.picture), cell.title)


def _captions(cell: Cell) -> list[str]:
    return [f"{name} = {value}" if name else str(value) for name, value in cell.captions]


def _page_cell(cell: Cell | str) -> str:
    if isinstance(cell, str):
        return f"<p>… {escape(cell)} …</p>\n"
    attributes = "".join(
        f' data-{"".join(c if c.isalnum() else "-" for c in name)}="{escape(str(value))}"'
        for name, value in cell.attributes.items()
    )
    captions = "".join(f'<div class="caption">{escape(line)}</div>' for line in _captions(cell))
    return (
        f'<div class="cell" id="term-{cell.number}"{attributes}><div class="number">[{cell.number}]</div>'
        f'<div class="picture">{_svg(cell)}</div>{captions}</div>\n'
    )


def page_pieces(title: str, legend: str, sections: Iterable[Section]) -> Iterator[bytes]:
    """
    Yield a page that needs no other file, with a menu for each attribute of the cells.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.html import page_pieces
        sage: b"<h2>a &lt; b</h2>" in b"".join(page_pieces("a < b", "", []))
        True
    """
    yield (
        '<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="color-scheme" content="light dark">'
        '<meta name="viewport" content="width=device-width, initial-scale=1">'
        f"<title>{escape(title)}</title><style>{_STYLE}</style></head>\n"
        f"<body>\n<h2>{escape(title)}</h2>\n<p>{escape(legend)}</p>\n"
        '<form hidden autocomplete="off"><output></output></form>\n'
    ).encode()
    for heading, cells in sections:
        head = f"<h3>{escape(heading)}</h3>" if heading else ""
        yield f'<section>{head}<div class="cells">\n'.encode()
        yield from (_page_cell(cell).encode() for cell in cells)
        yield b"</div></section>\n"
    yield f"<script>{_SCRIPT}</script>\n</body></html>\n".encode()


def _card(cell: Cell | str) -> str:
    if isinstance(cell, str):
        return html.card(html.text(f"… {cell} …"))
    captions = [shortened(line, _LONGEST_IN_A_VIEW) for line in _captions(cell)]
    return html.card(_svg(cell), captions, f"[{cell.number}]")


def notebook_view(title: str, sections: Iterable[Section]) -> str:
    """
    Return HTML for a notebook, without a script or a style sheet. Long captions are cut.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.html import notebook_view
        sage: notebook_view("a < b", [])
        '<div class=...><p>a &lt; b</p></div>'
    """
    parts = [f"<p>{html.text(title)}</p>"]
    for heading, cells in sections:
        parts.append(f"<p><b>{html.text(heading)}</b></p>" if heading else "")
        parts.append(html.grid(map(_card, cells)))
    return f"<div {html.PLAIN}>{''.join(parts)}</div>"

r"""
Sections of cells in LaTeX: a document of its own, or what ``latex(...)`` returns

The cells of a section stand in columns of one width, so that every row but the last is full.
Lengths are in centimetres.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, islice

from sage.all import latex

from sage_quantum_magnusian.drawing.picture import Picture, zoom
from sage_quantum_magnusian.drawing.tikz import QUICK_MACROS, escaped, quick_tikz, tikz, use_tikz
from sage_quantum_magnusian.formats.support.sections import Caption, Cell, Section

_PAGE_WIDTH = 18.0
_UNIT = 0.7  # the length 1 of a picture
_VIEW_WIDTHS = (12.0, 14.0, 16.0, 18.0)  # the first is that of the class article
_VIEW_SHAPE = 1.55  # the height of its text over the width
_TALLEST = 18.0
_GAP = 0.3
_LETTER = 0.14  # of a caption
_LINE = 0.39
_NARROWEST, _WIDEST_CAPTION = 1.6, 5.6
_CELLS_MEASURED = 2000  # a later picture that is wider than these is made smaller

_PREAMBLE = rf"""\documentclass[a4paper]{{article}}
\usepackage{{tikz}}
\setlength{{\textwidth}}{{{_PAGE_WIDTH}cm}}\setlength{{\oddsidemargin}}{{-1cm}}
\setlength{{\textheight}}{{25cm}}\setlength{{\topmargin}}{{-2cm}}\setlength{{\parindent}}{{0pt}}
{QUICK_MACROS}\begin{{document}}
\raggedright
"""


def _fitted(content: str, width: str) -> str:
    """The content, made smaller if it is wider than this."""
    return rf"\resizebox{{\ifdim\width>{width} {width}\else\width\fi}}{{!}}{{{content}}}"


def _on_one_page(content: str) -> str:
    height = r"\ifdim\totalheight>.95\textheight .95\textheight\else\totalheight\fi"
    return _fitted(rf"\resizebox*{{!}}{{{height}}}{{{content}}}", r"\linewidth")


def _size(cell: Cell) -> complex:
    return zoom(cell.picture) * (cell.picture.high - cell.picture.low)


def _length(caption: Caption) -> float:
    return _LETTER * (len(str(caption.value)) + (len(caption.name) + 3 if caption.name else 0))


def _columns(cells: Sequence[Cell | str], width: float) -> int:
    drawn = [cell for cell in cells if isinstance(cell, Cell)]
    pictures = sorted(_UNIT * _size(cell).real for cell in drawn) or [0.0]
    # A few wide pictures give way a little, so that they do not spread out all the others.
    picture = max(pictures[len(pictures) * 3 // 4], 0.75 * pictures[-1])
    caption = max((_length(line) for cell in drawn for line in cell.captions), default=0)
    return max(1, int(width / (max(_NARROWEST, picture, min(caption, _WIDEST_CAPTION)) + _GAP)))


def _caption(caption: Caption, width: float) -> str:
    name, value = caption
    text = escaped(value) if isinstance(value, str) else f"${latex(value)}$"
    text = f"{escaped(name)}${{}}={{}}${text}" if name else text
    longest = _LETTER * max(map(len, str(value).split()), default=0)
    if _length(caption) <= width:
        return rf"\hbox to{width:.2f}cm{{\hss{{}}{text}\hss}}"
    if longest > width:  # TeX finds no place to break it
        return rf"\hbox to{width:.2f}cm{{\hss{_fitted(text, f'{width:.2f}cm')}\hss}}"
    return rf"\hbox{{\parbox[t]{{{width:.2f}cm}}{{\centering\strut {text}\strut}}}}"


def _row(cells: Sequence[Cell | str], pitch: float, draw: Callable[[Picture, float], str]) -> str:
    """Pictures are centred on one line, and their captions start on another."""
    width = pitch - _GAP
    sizes = {cell.number: _size(cell) for cell in cells if isinstance(cell, Cell)}
    units = {k: min(_UNIT, width / size.real, _TALLEST / size.imag) for k, size in sizes.items()}
    height = max((units[k] * size.imag for k, size in sizes.items()), default=0)
    boxes = []
    for cell in cells:
        if isinstance(cell, str):
            content = rf"\parbox[b]{{{width:.2f}cm}}{{\centering\dots\\{{}}{escaped(cell)}}}"
        else:
            number = rf"\hbox{{\strut[{cell.number}]}}"
            drawn = draw(cell.picture, zoom(cell.picture) * units[cell.number])
            picture = rf"\hbox to{width:.2f}cm{{\hss{drawn}\hss}}"
            captions = "\n".join(_caption(line, width) for line in cell.captions)
            top = rf"\vbox{{{number}\nointerlineskip\vbox to{height:.2f}cm{{\vss{picture}\vss}}}}"
            content = f"\\vtop{{\\baselineskip=11pt{top}\n{captions}}}"
        boxes.append(f"\\hbox to{pitch:.3f}cm{{\\hss{content}\\hss}}%\n")
    return f"\\hbox{{%\n{''.join(boxes)}}}"


def _batches(cells: Iterable[Cell | str], size: int) -> Iterator[list[Cell | str]]:
    stream = iter(cells)
    while batch := list(islice(stream, size)):
        yield batch


def document_pieces(title: str, legend: str, sections: Iterable[Section]) -> Iterator[bytes]:
    r"""
    Yield a document that pdflatex compiles with TikZ alone. Its texts stay text.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.latex import document_pieces
        sage: print(b"".join(document_pieces("On ω", "None.", [])).decode())
        \documentclass...\section*{On \ensuremath{\omega}}
        None.
        ...
        \end{document}
    """
    yield f"{_PREAMBLE}\\section*{{{escaped(title)}}}\n{escaped(legend)}\n\n\\footnotesize\n".encode()
    for heading, cells in sections:
        yield (f"\\subsection*{{{escaped(heading)}}}\n" if heading else "\\bigskip\n").encode()
        stream = iter(cells)
        first = list(islice(stream, _CELLS_MEASURED))
        columns = _columns(first, _PAGE_WIDTH)
        for batch in _batches(chain(first, stream), columns):
            row = _row(batch, _PAGE_WIDTH / columns - 0.001, quick_tikz)
            yield f"\\leavevmode{row}\\par\\medskip\n".encode()
    yield b"\\end{document}\n"


def _view_height(sections: Sequence[tuple[str, list[Cell | str]]], width: float) -> float:
    height = 3 * _LINE
    for _, cells in sections:
        height += 2 * _LINE
        for batch in _batches(cells, _columns(cells, width)):
            drawn = [cell for cell in batch if isinstance(cell, Cell)]
            height += _UNIT * max((_size(cell).imag for cell in drawn), default=0)
            height += _LINE * (1.4 + max((len(cell.captions) for cell in drawn), default=1))
    return height


def latex_view(title: str, sections: Iterable[Section]) -> str:
    r"""
    Return one box for text or for a formula, which shrinks to fit a page.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.latex import latex_view
        sage: print(latex_view("Nothing", []))
        \resizebox...{\parbox{12.0cm}{\raggedright\footnotesize{}Nothing\par
        }}}
    """
    use_tikz()
    listed = [(heading, list(cells)) for heading, cells in sections]
    fitting = (w for w in _VIEW_WIDTHS if _view_height(listed, w) <= _VIEW_SHAPE * w)
    width = next(fitting, _VIEW_WIDTHS[-1])
    lines = [rf"\parbox{{{width}cm}}{{\raggedright\footnotesize{{}}{escaped(title)}\par"]
    for heading, cells in listed:
        lines.append(rf"\medskip\textbf{{{escaped(heading)}}}\par")
        columns = _columns(cells, width)
        for batch in _batches(cells, columns):
            row = _row(batch, width / columns - 0.001, tikz)
            lines.append(rf"\smallskip\leavevmode{row}\par")
    return _on_one_page("\n".join([*lines, "}"]))


def latex_formula(value: object) -> str:
    r"""
    Return a value for a cell of :func:`latex_rows`. A long one is broken into lines.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.latex import latex_formula
        sage: print(latex_formula(1/2))
        $\frac{1}{2}$
    """
    text = f"${latex(value)}$"
    is_long = _LETTER * len(str(value)) > _WIDEST_CAPTION
    return rf"\parbox{{{_WIDEST_CAPTION}cm}}{{\centering{text}}}" if is_long else text


def latex_rows(headings: Sequence[str], rows: Iterable[Sequence[str] | str]) -> str:
    r"""
    Return a table with cells of LaTeX, made to fit a page. A row that is a string spans all columns.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.latex import latex_rows
        sage: print(latex_rows(["a", "b"], [["$1$", "$2$"], "end"]))
        \resizebox...\begin{tabular}{cc}
        a & b\\ \hline\noalign{\medskip}
        $1$ & $2$\\ \noalign{\medskip}
        \multicolumn{2}{l}{end}\\ \noalign{\medskip}
        \end{tabular}}}
    """
    use_tikz()
    lines = [rf"\begin{{tabular}}{{{'c' * len(headings)}}}"]
    lines.append(" & ".join(map(escaped, headings)) + r"\\ \hline\noalign{\medskip}")
    for row in rows:
        wide = rf"\multicolumn{{{len(headings)}}}{{l}}{{{row}}}"
        lines.append((wide if isinstance(row, str) else " & ".join(row)) + r"\\ \noalign{\medskip}")
    return _on_one_page("\n".join([*lines, r"\end{tabular}"]))

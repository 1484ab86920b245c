r"""
Pictures as TikZ, which pdflatex compiles with no other package and no TikZ library
"""

from __future__ import annotations

import unicodedata
from functools import cache

from sage.all import latex

from sage_quantum_magnusian.drawing.marks import TEXT_HEIGHT
from sage_quantum_magnusian.drawing.picture import INK, PAPER, THIN_WIDTH, Picture
from sage_quantum_magnusian.drawing.typesetting import (
    LETTERS,
    MATH_SIZE,
    Text,
    parts_of,
    text_in_latex,
)

_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0308": '"',
    "\u0327": "c",
}
_SIGNS = {
    **{c: rf"\{name}" for name, c in LETTERS.items()},
    **{
        c: rf"\{name}"
        for c, name in zip(
            "ϕϵµ×·±†ħ→…", "phi epsilon mu times cdot pm dagger hbar to ldots".split()
        )
    },
    **{c: f"{{}}^{x}" for c, x in zip("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")},
    **{c: f"{{}}_{x}" for c, x in zip("₀₁₂₃₄₅₆₇₈₉", "0123456789")},
    "−": "-",
}
_MAX_CENTIMETRES = 500  # TeX's largest length is 575 cm
_POINTS = 72.27 / 2.54  # in a centimetre
_START = r"\begin{tikzpicture}[baseline={([yshift=-0.5ex]current bounding box.center)}]"

# TikZ spends its time on reading paths and options. These go straight to its drivers.
QUICK_MACROS = r"""\makeatletter
\def\qBox#1,#2;{\global\pgf@picminx=\z@\global\pgf@picminy=\z@
  \global\pgf@picmaxx=#1\p@\global\pgf@picmaxy=#2\p@\pgfsys@roundjoin}
\def\qWidth#1;{\pgfsys@setlinewidth{#1\p@}}
\def\qDash#1;{\pgfsys@setdash{#1}{0pt}}
\def\qInk#1,#2,#3;{\pgfsys@color@rgb@stroke{#1}{#2}{#3}}
\def\qFill#1,#2,#3;{\pgfsys@color@rgb@fill{#1}{#2}{#3}}
\def\qMove#1,#2;{\pgfsys@moveto{#1\p@}{#2\p@}}
\def\qLine#1,#2;{\pgfsys@lineto{#1\p@}{#2\p@}}
\def\qCurve#1,#2;#3,#4;#5,#6;{\pgfsys@curveto{#1\p@}{#2\p@}{#3\p@}{#4\p@}{#5\p@}{#6\p@}}
\def\qOpen{\pgfsys@stroke}
\def\qClose{\pgfsys@closepath\pgfsys@fillstroke}
\def\qDot#1;{\pgfsys@roundcap\qMove#1;\qLine#1;\pgfsys@stroke}
\def\qText#1,#2;#3;#4{\setbox\z@\hbox{\pgfinterruptpicture\fontsize{10}{10}\selectfont#4\endpgfinterruptpicture}%
  \pgfsys@beginscope\pgfsys@transformcm{#3}{0}{0}{#3}{#1\p@}{#2\p@}%
  \setbox\z@\hbox{\kern-.5\wd\z@\box\z@}\pgfsys@hbox\z@\pgfsys@endscope}
\makeatother
"""


def _escaped_character(c: str) -> str:
    base, *marks = list(unicodedata.normalize("NFD", c))
    if c.isascii():
        # The typewriter font has every ASCII sign in its own place.
        return (
            c
            if c.isalnum() or c in " .,:;()+=/*"
            else "{-}"
            if c == "-"
            else rf"\texttt{{\char{ord(c)}}}"
        )
    if c in _SIGNS:
        return rf"\ensuremath{{{_SIGNS[c]}}}"
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"(U+{ord(c):04X})"


def escaped(text: str) -> str:
    r"""
    Return LaTeX that prints ``text``. A letter that pdflatex lacks is given by its code.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.tikz import escaped
        sage: print(escaped("50% γ"))
        50\texttt{\char37} \ensuremath{\gamma}
    """
    return "".join(map(_escaped_character, text))


def use_tikz() -> None:
    """
    Put TikZ into the preamble that Sage's ``view`` uses.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.tikz import use_tikz
        sage: use_tikz(); use_tikz()
        sage: latex.extra_preamble().count("{tikz}")
        1
    """
    if "{tikz}" not in latex.extra_preamble():
        latex.add_to_preamble("\\usepackage{tikz}\n")


def _colour(code: str) -> str:
    red, green, blue = bytes.fromhex(code[1:])
    return {INK: "black", PAPER: "white"}.get(
        code, f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"
    )


@cache
def _rgb(code: str) -> str:
    return "0,0,0" if code == INK else ",".join(f"{x / 255:.2f}" for x in bytes.fromhex(code[1:]))


def _unit(picture: Picture, centimetres: float) -> float:
    return min(float(centimetres), _MAX_CENTIMETRES / abs(picture.high - picture.low))


def _text_scale(text: Text, unit: float) -> float:
    """What takes type of 10 points to the size that has room. A code is wider than its letter."""
    plain = "".join(part for part in parts_of(text) if isinstance(part, str))
    codes = sum(_escaped_character(c).startswith("(U+") for c in plain)
    height = TEXT_HEIGHT * (1 if isinstance(text, str) else MATH_SIZE)
    return unit * _POINTS * height / 10 / (1 + 3.5 * codes / max(len(plain), 1))


def _baseline(point: complex) -> complex:
    return point - 0.28j * TEXT_HEIGHT


def tikz(picture: Picture, centimetres: float = 1.2) -> str:
    r"""
    Return a ``tikzpicture`` in which the length 1 takes this many centimetres.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.picture import picture_of
        sage: from sage_quantum_magnusian.drawing.tikz import tikz
        sage: print(tikz(picture_of(edge_data(1))))
        \begin{tikzpicture}[baseline={([yshift=-0.5ex]current bounding box.center)}]
        \useasboundingbox (-0.246,-0.246) rectangle (0.246,0.246);
        \draw[fill=black,line width=0.019cm] (0.000,0.000) circle (0.078);
        \end{tikzpicture}
    """
    unit = _unit(picture, centimetres)

    def at(point: complex) -> str:
        return f"({unit * point.real:.3f},{unit * point.imag:.3f})"

    def length(value: float) -> str:
        return f"{unit * value:.3f}cm"

    thin = f"line width={length(THIN_WIDTH)}"
    lines = [_START, rf"\useasboundingbox {at(picture.low)} rectangle {at(picture.high)};"]
    for stroke in picture.strokes:
        style = f"draw={_colour(stroke.colour)},line width={length(stroke.width)}"
        if stroke.dashes:
            style += ",dash pattern=on {} off {}".format(*map(length, stroke.dashes))
        curves = (".. controls {} and {} .. {}".format(*map(at, x[1:])) for x in stroke.path)
        lines.append(rf"\draw[{style}] {at(stroke.path[0][0])} " + "\n  ".join(curves) + ";")
    for mark in (mark for stroke in picture.strokes for mark in stroke.marks):
        style = f"draw={_colour(mark.colour)},line width={length(mark.width)},line join=round"
        path = " -- ".join(map(at, mark.points))
        if mark.fill:
            style, path = f"{style},fill={_colour(mark.fill)}", f"{path} -- cycle"
        lines.append(rf"\draw[{style}] {path};")
    for point in picture.vertices:
        style = f"fill={_colour(picture.vertex_fill)},{thin}"
        lines.append(rf"\draw[{style}] {at(point)} circle ({unit * picture.radius:.3f});")
    for point, text in picture.texts:
        style = rf"anchor=base,font=\fontsize{{10}}{{10}}\selectfont,scale={_text_scale(text, unit):.3f}"
        lines.append(
            rf"\node[{style}] at {at(_baseline(point))} {{{text_in_latex(text, escaped)}}};"
        )
    return "\n".join([*lines, r"\end{tikzpicture}"])


def quick_tikz(picture: Picture, centimetres: float) -> str:
    r"""
    Return the same picture for a document with ``QUICK_MACROS``, where it compiles much faster.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.picture import picture_of
        sage: from sage_quantum_magnusian.drawing.tikz import quick_tikz
        sage: print(quick_tikz(picture_of(edge_data(1)), 1))
        \begin{tikzpicture}\qBox11.7,11.7;
        \qWidth4.15;\qDot5.8,5.8;
        \end{tikzpicture}
    """
    unit = _unit(picture, centimetres)
    scale = unit * _POINTS
    state = {"Ink": "0,0,0", "Fill": "0,0,0", "Dash": "", "Width": ""}

    def at(*points: complex) -> str:
        steps = [scale * (point - picture.low) for point in points]
        return "".join([f"{step.real:.1f},{step.imag:.1f};" for step in steps])

    def pen(ink: str, width: float, dashes: tuple[float, ...] = (), fill: str | None = None) -> str:
        """The commands for what differs from the last pen."""
        wanted = {
            "Ink": _rgb(ink),
            "Fill": _rgb(fill) if fill else state["Fill"],
            "Dash": ",".join(f"{scale * length:.2f}pt" for length in dashes),
            "Width": f"{scale * width:.2f}",
        }
        changes = "".join(rf"\q{name}{x};" for name, x in wanted.items() if x != state[name])
        state.update(wanted)
        return changes

    lines = [rf"\begin{{tikzpicture}}\qBox{at(picture.high)}"]
    for s in picture.strokes:
        curves = "%\n".join([rf"\qCurve{at(*curve[1:])}" for curve in s.path])
        lines.append(rf"{pen(s.colour, s.width, s.dashes)}\qMove{at(s.path[0][0])}{curves}\qOpen")
    for mark in (mark for stroke in picture.strokes for mark in stroke.marks):
        path = r"\qLine".join(map(at, mark.points)) + (r"\qClose" if mark.fill else r"\qOpen")
        lines.append(rf"{pen(mark.colour, mark.width, fill=mark.fill)}\qMove{path}")
    for point in picture.vertices:  # a line of no length with round ends is a disc
        lines.append(rf"{pen(INK, 2 * picture.radius + THIN_WIDTH)}\qDot{at(point)}")
        if picture.vertex_fill != INK:
            lines.append(
                rf"{pen(picture.vertex_fill, 2 * picture.radius - THIN_WIDTH)}\qDot{at(point)}"
            )
    for point, text in picture.texts:
        place = f"{at(_baseline(point))}{_text_scale(text, unit):.3f};"
        lines.append(
            rf"{pen(INK, THIN_WIDTH, fill=INK)}\qText{place}{{{text_in_latex(text, escaped)}}}"
        )
    return "\n".join([*lines, r"\end{tikzpicture}"])

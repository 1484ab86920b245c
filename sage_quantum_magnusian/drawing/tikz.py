r"""
Pictures as TikZ, which pdflatex compiles with no other package and no TikZ library
"""

from __future__ import annotations

import unicodedata

from sage.all import latex

from sage_quantum_magnusian.drawing.picture import INK, Picture

_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0308": '"',
    "\u0327": "c",
}
_GREEK = dict(
    zip(
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
        "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega".split(),
    )
)
_MAX_CENTIMETRES = 500  # TeX's largest length is 575 cm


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
    if c in _GREEK:
        return rf"\ensuremath{{\{_GREEK[c]}}}"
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
    return "black" if code == INK else f"{{rgb,255:red,{red};green,{green};blue,{blue}}}"


def tikz(picture: Picture, centimetres: float = 1.2) -> str:
    r"""
    Return a ``tikzpicture`` in which the length 1 takes this many centimetres.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.drawing.picture import picture_of
        sage: from sage_quantum_magnusian.drawing.tikz import tikz
        sage: print(tikz(picture_of(edge_data(1))))
        \begin{tikzpicture}[baseline={([yshift=-0.5ex]current bounding box.center)}]
        \useasboundingbox (-0.25,-0.25) rectangle (0.25,0.25);
        \draw[fill=black] (0.00,0.00) circle (0.08);
        \end{tikzpicture}
    """
    unit = min(float(centimetres), _MAX_CENTIMETRES / abs(picture.high - picture.low))

    def at(point: complex) -> str:
        return f"({unit * point.real:.2f},{unit * point.imag:.2f})"

    lines = [
        r"\begin{tikzpicture}[baseline={([yshift=-0.5ex]current bounding box.center)}]",
        rf"\useasboundingbox {at(picture.low)} rectangle {at(picture.high)};",
    ]
    for stroke in picture.strokes:
        a, b, c, d = map(at, stroke.curve)
        style = f"draw={_colour(stroke.colour)},line width={unit * stroke.width:.3f}cm"
        lines.append(
            rf"\draw[{style}{',dashed' * stroke.dashed}] {a} .. controls {b} and {c} .. {d};"
        )
    for stroke in picture.strokes:
        if stroke.arrow:
            style = f"draw={_colour(stroke.colour)},fill={_colour(stroke.fill)}"
            lines.append(rf"\draw[{style}] {' -- '.join(map(at, stroke.arrow))} -- cycle;")
    for point in picture.vertices:
        fill = _colour(picture.vertex_fill)
        lines.append(rf"\draw[fill={fill}] {at(point)} circle ({unit * picture.radius:.2f});")
    for point, text in picture.texts:
        lines.append(rf"\node[font=\scriptsize] at {at(point)} {{{escaped(text)}}};")
    return "\n".join([*lines, r"\end{tikzpicture}"])


quick_tikz = tikz

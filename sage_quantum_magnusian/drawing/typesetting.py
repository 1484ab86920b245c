r"""
The names of particles and momenta, set as a physicist writes them

A text is a string, or a tuple of strings and symbols. A string is always shown as it is. Symbols are
made only here, from letters and signs that are known, so each output can set them as mathematics.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import groupby
from typing import NamedTuple

from sage_quantum_magnusian.core.results.diagram_data import Momentum
from sage_quantum_magnusian.runtime.messages.text import shortened

MATH_SIZE = 1.2  # of a text with symbols, whose serif type is the smaller
SCRIPT_SIZE = 0.7  # of a subscript or a superscript

# The letters that TeX knows by name.
LETTERS = dict(
    zip(
        "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
        "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega ell".split(),
        "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩℓ",
    )
)
_COMMANDS = str.maketrans({"−": "-", **{c: f"\\{name} " for name, c in LETTERS.items()}})
_SIGNS = r"[A-Za-z0-9+*−α-ωΓ-Ωℓ]+"
_PARTICLE = re.compile(
    rf"(?:\\(?:overline|bar)\{{({_SIGNS})\}}|({_SIGNS}))(?:_\{{({_SIGNS})\}})?(?:\^\{{({_SIGNS})\}})?"
)


class MathSymbol(NamedTuple):
    """A letter, a number or a sign, in mathematical type."""

    base: str
    subscript: str = ""
    superscript: str = ""
    has_bar: bool = False


Text = str | tuple[str | MathSymbol, ...]


def parts_of(text: Text) -> tuple[str | MathSymbol, ...]:
    """
    Return the strings and symbols of a text.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.typesetting import parts_of
        sage: parts_of("cut")
        ('cut',)
    """
    return (text,) if isinstance(text, str) else text


def joined(texts: Iterable[Text]) -> Text:
    """
    Return these texts, one after the other.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.typesetting import joined, name_text
        sage: joined(["a", "b"]), len(joined(["in: ", name_text("p1")]))
        ('ab', 2)
    """
    parts = [part for text in texts for part in parts_of(text) if part]
    strings = [part for part in parts if isinstance(part, str)]
    return "".join(strings) if len(strings) == len(parts) else tuple(parts)


def shown_text(value: object) -> str:
    r"""
    Return a name or a label as one line of a length that can be drawn.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.typesetting import shown_text
        sage: shown_text("a\nb"), len(shown_text(10^100))
        ('a b', 60)
    """
    return "".join(c if c.isprintable() else " " for c in shortened(str(value), 60))


def name_text(name: object) -> Text:
    """
    Return a Latin or Greek letter with its index as a symbol, and any other name as it is.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.typesetting import name_text
        sage: name_text("phi2"), name_text("axion")
        ((MathSymbol(base='φ', subscript='2', superscript='', has_bar=False),), 'axion')
    """
    match = re.fullmatch(r"([A-Za-z]+)(?:_?([0-9]{1,4}))?", str(name))
    if match and (len(match[1]) == 1 or match[1] in LETTERS):
        letter = "ℓ" if match[1] == "l" else LETTERS.get(match[1], match[1])
        return (MathSymbol(letter, match[2] or ""),)
    return shown_text(name)


def particle_text(latex: str) -> Text | None:
    r"""
    Return the name of a particle from its LaTeX, if that is a letter with a bar and indices.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.typesetting import particle_text
        sage: particle_text(r"\overline{\nu}_{e}"), particle_text(r"\phi(1020)")
        ((MathSymbol(base='ν', subscript='e', superscript='', has_bar=True),), None)
    """
    signs = re.sub(r"\\([A-Za-z]+)", lambda name: LETTERS.get(name[1], name[0]), latex)
    match = _PARTICLE.fullmatch(signs.replace("-", "−"))
    if match is None:
        return None
    barred, plain, subscript, superscript = match.groups("")
    return (MathSymbol(barred or plain, subscript, superscript, bool(barred)),)


def momentum_text(momentum: Momentum, sign: int = 1) -> Text:
    """
    Return a momentum times a sign, with the terms that are added before those that are subtracted.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.typesetting import momentum_text
        sage: [x.base + x.subscript for x in momentum_text((("k1", int(-2)), ("p", int(1))))]
        ['p', '−', '2', 'k1']
    """
    texts: list[Text] = []
    for name, c in sorted(momentum, key=lambda term: sign * term[1] < 0):
        size = abs(Fraction(c))
        before = ["−"] if sign * c < 0 else ["+"] * bool(texts)
        before += [str(size.numerator)] * (size.numerator != 1)
        after = [f"/{size.denominator}"] * (size.denominator != 1)
        texts += [tuple(map(MathSymbol, before)), name_text(name), tuple(map(MathSymbol, after))]
    return joined(texts) or (MathSymbol("0"),)


def _symbol_in_latex(symbol: MathSymbol) -> str:
    base, subscript, superscript = (x.translate(_COMMANDS) for x in symbol[:3])
    base = rf"\bar{{{base}}}" if symbol.has_bar else base
    return base + (subscript and f"_{{{subscript}}}") + (superscript and f"^{{{superscript}}}")


def text_in_latex(text: Text, escaped: Callable[[str], str]) -> str:
    r"""
    Return the symbols as formulas, which matplotlib can set too, and the strings ``escaped``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.typesetting import joined, name_text, text_in_latex
        sage: print(text_in_latex(joined(["in: ", name_text("phi2")]), str.upper))
        IN: $\phi _{2}$
    """
    runs = []
    for is_plain, parts in groupby(parts_of(text), lambda part: isinstance(part, str)):
        run = "".join(escaped(x) if isinstance(x, str) else _symbol_in_latex(x) for x in parts)
        runs.append(run if is_plain else f"${run}$")
    return "".join(runs)

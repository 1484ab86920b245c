r"""
The escapes and the named characters of Wolfram text
"""

from __future__ import annotations

import re
import unicodedata

_ESCAPE = re.compile(
    r"\\(?::([0-9a-fA-F]{4})|\|(0[0-9a-fA-F]{5}|10[0-9a-fA-F]{4})|\.([0-9a-fA-F]{2})|([0-3][0-7]{2})|(.))",
    re.DOTALL,
)
_ESCAPED = {"n": "\n", "t": "\t", "r": "\r", "\\": "\\", '"': '"', "\n": ""}
# Those whose Unicode names do not follow from Wolfram's.
_IRREGULAR = {
    "Epsilon": "\u03f5",
    "CurlyEpsilon": "\u03b5",
    "Phi": "\u03d5",
    "CurlyPhi": "\u03c6",
    "CurlyTheta": "\u03d1",
    "CurlyKappa": "\u03f0",
    "CurlyPi": "\u03d6",
    "CurlyRho": "\u03f1",
    "FinalSigma": "\u03c2",
    "Micro": "\u00b5",
    "HBar": "\u210f",
    "ScriptL": "\u2113",
    "Infinity": "\u221e",
    "SZ": "\u00df",
}
_ACCENTS = {
    "Acute": "ACUTE",
    "Grave": "GRAVE",
    "Hat": "CIRCUMFLEX",
    "Tilde": "TILDE",
    "DoubleDot": "DIAERESIS",
    "Ring": "RING ABOVE",
    "Cedilla": "CEDILLA",
    "Hacek": "CARON",
    "Slash": "STROKE",
}


def unescaped(text: str) -> str:
    r"""
    Return the inside of a string, or a symbol, without its escapes. Named characters stay.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.characters import unescaped
        sage: print(unescaped(r'\"\:03b2\" \[Beta]'))
        "β" \[Beta]
    """

    def replaced(match: re.Match[str]) -> str:
        if code := match[1] or match[2] or match[3]:
            return chr(int(code, 16))
        return chr(int(match[4], 8)) if match[4] else _ESCAPED.get(match[5], match[0])

    return _ESCAPE.sub(replaced, text) if "\\" in text else text


def _character(match: re.Match[str]) -> str:
    case, name = "CAPITAL" if match[1] else "SMALL", match[2]
    if not match[1] and name in _IRREGULAR:
        return _IRREGULAR[name]
    try:
        if name[1:] in _ACCENTS:
            return unicodedata.lookup(f"LATIN {case} LETTER {name[0]} WITH {_ACCENTS[name[1:]]}")
        return unicodedata.lookup(f"GREEK {case} LETTER {name.replace('Lambda', 'Lamda')}")
    except KeyError:
        return match[0]


def with_letters(text: str) -> str:
    r"""
    Return ``text`` with the Greek and the accented letters in place of their names.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.characters import with_letters
        sage: print(with_letters(r"\[Alpha]\[CapitalLambda]\[EAcute]\[Wolf]"))
        αΛé\[Wolf]
    """
    return re.sub(r"\\\[(Capital)?([A-Z][A-Za-z]*)\]", _character, text) if "\\" in text else text

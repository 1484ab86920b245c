r"""
Numbers and quoted strings as all readers know them, and the limits that every reader keeps
"""

from __future__ import annotations

import re
from fractions import Fraction

# Far above any name of a vertex or any published coefficient, and quick to convert.
MAX_DIGITS = 4000
# Far above any real file, and far below the depth at which Python's stack ends.
MAX_NESTING = 50
TOO_MANY_DIGITS = f"a number may have at most {MAX_DIGITS} digits"
TOO_DEEP = f"brackets are nested more than {MAX_NESTING} deep"

# Parts for the patterns of the readers. A rational number has no sign here.
RATIONAL = r"[0-9]+(?:/[0-9]+)?"
QUOTED = r'"[^"\\]*(?:\\[\s\S][^"\\]*)*"'

_NUMBER = re.compile(
    rf"[-+]?(?:{RATIONAL}|(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)([eE][-+]?[0-9][0-9]?)?)"
)


def has_too_many_digits(number: str) -> bool:
    """
    Return whether a number is past the limit, which holds on each side of a point or a slash.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.literals import has_too_many_digits
        sage: has_too_many_digits("-" + "9" * 4000 + "/2"), has_too_many_digits("9" * 4001)
        (False, True)
    """
    return len(number) > MAX_DIGITS and any(
        sum(map(str.isdigit, part)) > MAX_DIGITS for part in re.split("[/.]", number)
    )


def parse_rational(text: str, *, exponent: bool = False) -> Fraction | None:
    """
    Return the exact value of an integer, a fraction or a decimal, or ``None`` for any other text.

    With ``exponent``, a decimal may end as in ``2.0e+00``. Too many digits are an error.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.literals import parse_rational
        sage: [parse_rational(text) for text in ("-2/6", "0.25", "1/0", "1e3", "x")]
        [Fraction(-1, 3), Fraction(1, 4), None, None, None]
    """
    match = _NUMBER.fullmatch(text)
    if match is None or (match[1] and not exponent):
        return None
    if has_too_many_digits(text):
        raise ValueError(TOO_MANY_DIGITS)
    try:
        return Fraction(text)
    except ZeroDivisionError:
        return None

r"""
Momenta as text, such as ``k1 - 2*p1``. Reading one evaluates nothing.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from contextlib import suppress
from fractions import Fraction
from functools import lru_cache

from sage_quantum_magnusian.core.results.diagram_data import Momentum
from sage_quantum_magnusian.formats.reading.literals import TOO_DEEP, TOO_MANY_DIGITS
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.reading.tokens import Lexicon, Tokens
from sage_quantum_magnusian.runtime.messages.text import shortened

_LEXICON = Lexicon(
    {
        "number": "[0-9]+",
        "name": r"[^\W\d]\w*",
        "sign": "[-+*/]",
        "opening": r"\(",
        "closing": r"\)",
    }
)


def combination(terms: Iterable[tuple[int | Fraction, Momentum]]) -> Momentum:
    """
    Return the sum of multiples of momenta.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.support.momentum_text import combination
        sage: combination([(2, (("p", 1),)), (-1, (("k", 1), ("p", 2)))])
        (('k', -1),)
    """
    total: dict[str, int | Fraction] = {}
    for scale, momentum in terms:
        for name, c in momentum:
            total[name] = total.get(name, 0) + scale * c
    return tuple(sorted(item for item in total.items() if item[1]))


def _term(tokens: Tokens) -> tuple[int | Fraction, Momentum]:
    """Read a product of numbers and one vector, with the signs before it."""
    scale = Fraction(1)
    vector: Momentum | None = None
    while tokens.kind in ("+", "-"):
        scale *= -1 if tokens.take() == "-" else 1
    operator = "*"
    while operator:
        if tokens.kind == "number":
            scale *= Fraction(int(tokens.take())) ** (1 if operator == "*" else -1)
        elif operator == "/" or vector is not None:
            raise tokens.expected("a number")
        elif tokens.takes("("):
            vector = _sum(tokens)
            tokens.require(")")
        else:
            vector = ((tokens.require("name"), 1),)
        is_implied = vector is None and tokens.kind in ("name", "(")
        operator = tokens.take() if tokens.kind in ("*", "/") else "*" * is_implied
    if vector is None and scale:
        raise tokens.expected("a name")
    return scale.numerator if scale.denominator == 1 else scale, vector or ()


def _sum(tokens: Tokens) -> Momentum:
    terms = [_term(tokens)]
    while tokens.kind in ("+", "-"):
        terms.append(_term(tokens))
    return combination(terms)


@lru_cache(maxsize=1 << 12)
def parse_momentum(text: str) -> Momentum:
    """
    Return the momentum that is written as a rational combination of names.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.support.momentum_text import parse_momentum
        sage: parse_momentum("p/2 - (k + 2 q)")
        (('k', -1), ('p', Fraction(1, 2)), ('q', -2))
    """
    tokens = Tokens(Source(text), _LEXICON)
    with suppress(ValueError, ZeroDivisionError):
        momentum = _sum(tokens)
        if tokens.kind == "end":
            return momentum
    is_past_limit = tokens.fault in (TOO_DEEP, TOO_MANY_DIGITS)
    advice = tokens.fault if is_past_limit else "write a sum such as k1 - 2*p1"
    raise ValueError(f"{shortened(text)!r} is no momentum; {advice}")


def format_momentum(momentum: Momentum, spelled: Callable[[str], str] = str) -> str:
    """
    Return the text of a momentum, with each name as ``spelled`` gives it.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.support.momentum_text import format_momentum
        sage: format_momentum((("k", -1), ("p", 2))), format_momentum(())
        ('-k+2*p', '0')
    """
    terms = (
        f"{'-' if c < 0 else '+'}{f'{abs(c)}*' * (abs(c) != 1)}{spelled(name)}"
        for name, c in momentum
    )
    return "".join(terms).removeprefix("+") or "0"

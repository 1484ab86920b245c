r"""
Momenta as text, such as ``k1 - 2*p1``. Reading one evaluates nothing.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import lru_cache

from sage_quantum_magnusian.core.results.diagram_data import Momentum
from sage_quantum_magnusian.runtime.messages.text import shortened

_TOKEN = re.compile(r"[0-9]{1,100}(?![0-9.])|[^\W\d]\w*|\S")
_MAX_DEPTH = 20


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


def _sum(tokens: list[str], depth: int) -> Momentum:
    """Take a sum from the end of ``tokens``, which stand reversed above an empty one."""
    terms: list[tuple[int | Fraction, Momentum]] = []
    while not terms or tokens[-1] in ("+", "-"):
        scale = Fraction(1)
        vector: Momentum | None = None
        while tokens[-1] in ("+", "-"):
            scale *= -1 if tokens.pop() == "-" else 1
        operator = "*"
        while operator:
            token = tokens.pop()
            if token.isascii() and token.isdigit():
                scale *= Fraction(int(token)) ** (1 if operator == "*" else -1)
            elif operator == "/" or vector is not None:
                raise ValueError
            elif token.isidentifier():
                vector = ((token, 1),)
            elif token == "(" and depth < _MAX_DEPTH:
                vector = _sum(tokens, depth + 1)
                if tokens.pop() != ")":
                    raise ValueError
            else:
                raise ValueError
            is_implied = vector is None and (tokens[-1].isidentifier() or tokens[-1] == "(")
            operator = tokens.pop() if tokens[-1] in ("*", "/") else "*" * is_implied
        if vector is None and scale:
            raise ValueError
        terms.append((scale.numerator if scale.denominator == 1 else scale, vector or ()))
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
    tokens = ["", *reversed(_TOKEN.findall(text))]
    try:
        momentum = _sum(tokens, 0)
        if tokens == [""]:
            return momentum
    except (ValueError, IndexError, ZeroDivisionError):
        pass
    raise ValueError(f"{shortened(text)!r} is no momentum; write a sum such as k1 - 2*p1")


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

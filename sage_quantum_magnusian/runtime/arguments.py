r"""
Checks of the simple arguments that many functions take
"""

from __future__ import annotations

from collections.abc import Collection
from operator import index
from typing import Any


def whole_number(value: Any, name: str, minimum: int = 0) -> int:
    """
    Return ``value`` as an ``int``, if it is an integer of at least ``minimum``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.arguments import whole_number
        sage: whole_number(-1, "loops")
        Traceback (most recent call last):
        ...
        ValueError: loops must be at least 0, not -1
    """
    try:
        number = index(value)
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if number < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {number}")
    return number


def one_of(value: Any, name: str, choices: Collection[str]) -> str:
    """
    Return ``value``, if it is one of ``choices``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.arguments import one_of
        sage: one_of("WB", "basis", ["BW", "RB"])
        Traceback (most recent call last):
        ...
        ValueError: unknown basis 'WB'; choose from 'BW', 'RB'
    """
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"unknown {name} {value!r}; choose from {', '.join(map(repr, choices))}")
    return value

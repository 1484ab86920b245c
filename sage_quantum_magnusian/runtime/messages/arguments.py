r"""
Checks of the simple arguments that many functions take
"""

from __future__ import annotations

from collections.abc import Collection
from operator import index
from typing import SupportsIndex, cast


def whole_number(value: object, name: str, minimum: int = 0) -> int:
    """
    Return ``value`` as an ``int``, if it is an integer of at least ``minimum``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.messages.arguments import whole_number
        sage: whole_number(-1, "loops")
        Traceback (most recent call last):
        ...
        ValueError: loops must be at least 0, not -1
    """
    try:
        number = index(cast(SupportsIndex, value))
    except TypeError:
        raise TypeError(f"{name} must be an integer, not {value!r}") from None
    if number < minimum:
        raise ValueError(f"{name} must be at least {minimum}, not {number}")
    return number


def truth_value(value: object, name: str) -> bool:
    """
    Return ``value`` as a ``bool``, if it is one. A text such as ``"no"`` must not pass for true.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.messages.arguments import truth_value
        sage: truth_value("no", "irreducible")
        Traceback (most recent call last):
        ...
        TypeError: irreducible must be True or False, not 'no'
    """
    if value not in (True, False, None):
        raise TypeError(f"{name} must be True or False, not {value!r}")
    return bool(value)


def one_of(value: object, name: str, choices: Collection[str]) -> str:
    """
    Return ``value``, if it is one of ``choices``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.messages.arguments import one_of
        sage: one_of("WB", "basis", ["BW", "RB"])
        Traceback (most recent call last):
        ...
        ValueError: unknown basis 'WB'; choose from 'BW', 'RB'
    """
    if not isinstance(value, str) or value not in choices:
        raise ValueError(f"unknown {name} {value!r}; choose from {', '.join(map(repr, choices))}")
    return value


def shard_numbers(shard: object) -> tuple[int, int] | None:
    """
    Return the argument ``shard`` as a pair of integers, or ``None``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.messages.arguments import shard_numbers
        sage: shard_numbers((0, 100))
        Traceback (most recent call last):
        ...
        ValueError: there is no shard 0 of 100; they are numbered from 1 to 100
    """
    if shard is None:
        return None
    if not isinstance(shard, (tuple, list)) or len(shard) != 2:
        raise TypeError(f"shard must be a pair such as (3, 100), not {shard!r}")
    number, total = (
        whole_number(shard[0], "a shard"),
        whole_number(shard[1], "the number of shards", 1),
    )
    if not 1 <= number <= total:
        raise ValueError(
            f"there is no shard {number} of {total}; they are numbered from 1 to {total}"
        )
    return number, total

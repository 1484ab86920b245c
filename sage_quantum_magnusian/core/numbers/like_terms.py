r"""
The summing of like terms
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable
from functools import reduce
from operator import add, not_
from typing import TypeVar

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")


def collected(
    terms: Iterable[tuple[Key, Value]], is_zero: Callable[[Value], bool] = not_
) -> dict[Key, Value]:
    """
    Return the sum of the values of each key, unless that sum ``is_zero``.

    Values are added in pairs, since one after the other takes quadratic time for long polynomials,
    expressions and fractions.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.numbers.like_terms import collected
        sage: collected([("a", 1), ("b", 2), ("a", -1)])
        {'b': 2}
    """
    # The n-th value of a key closes one sum of 2, 4, ... values for each last binary digit 0 of n.
    counts: dict[Key, int] = {}
    partial_sums: dict[Key, list[Value]] = {}
    for key, value in terms:
        if (stack := partial_sums.get(key)) is None:
            partial_sums[key] = [value]
            continue
        counts[key] = count = counts.get(key, 1) + 1
        while not count & 1:
            value, count = add(stack.pop(), value), count >> 1
        stack.append(value)
    sums = ((key, reduce(add, stack)) for key, stack in partial_sums.items())
    return {key: value for key, value in sums if not is_zero(value)}

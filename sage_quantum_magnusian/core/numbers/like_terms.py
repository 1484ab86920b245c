r"""
The summing of like terms
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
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
    groups: dict[Key, list[Value]] = defaultdict(list)
    for key, value in terms:
        groups[key].append(value)
    sums = {}
    for key, values in groups.items():
        while len(values) > 1:
            odd = values[-1:] if len(values) % 2 else []
            values = [*map(add, values[::2], values[1::2]), *odd]
        if not is_zero(values[0]):
            sums[key] = values[0]
    return sums

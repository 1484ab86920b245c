r"""
Operators as matrices on the states with given occupations
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product
from math import prod
from operator import add, lt
from typing import TypeAlias

from sage.all import QQ, SR, Rational
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.operators.algebra.terms import Terms, numbers_in, summed
from sage_quantum_magnusian.operators.algebra.words import Words, shift_of
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import tracked

State: TypeAlias = tuple[int, ...]

_ENTRY_BYTES = 200


@cache
def _root(ratio: Rational) -> tuple[Rational, Expression]:
    square_free = ratio.squarefree_part()
    return (ratio / square_free).sqrt(), SR(square_free).sqrt()


def norm_ratio(words: Words, before: State, after: State) -> tuple[Rational, Expression]:
    r"""
    Return `\prod \sqrt{m!/n!}` for bosons that go from `n` to `m`, as a fraction and a simplest root.

    It turns :meth:`Words.weight` into a matrix element between normalized states.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.algebra.states import norm_ratio
        sage: from sage_quantum_magnusian.operators.algebra.words import Subsystem, Words
        sage: norm_ratio(Words([Subsystem("a", "boson", 0)]), (0,), (4,))
        (2, sqrt(6))
    """
    pairs = ((before[f], after[f]) for f in words.bosons)
    return _root(
        QQ.prod(QQ(prod(range(n + 1, m + 1))) / prod(range(m + 1, n + 1)) for n, m in pairs)
    )


def matrix_entries(
    words: Words, terms: Terms, sizes: Sequence[int]
) -> dict[tuple[int, int], Expression]:
    """
    Return the entries that are not 0, on all states below these ``sizes`` in lexicographic order.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: a = OperatorAlgebra(bosons="a").gen()
        sage: (1/(a.dag()*a - 2)).to_matrix(cutoff=3)  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: this operator has a pole at the occupations (2,), which is a resonance; ...
    """
    steps = estimate(*sizes, max(1, len(terms)))
    require("this matrix", steps * costs.EXPRESSION_STEP, estimate(*sizes, _ENTRY_BYTES))
    places = {state: i for i, state in enumerate(product(*map(range, sizes)))}
    numbers = numbers_in(words, terms)
    shifts = {word: shift_of(word, len(sizes)) for word in terms}

    def entries() -> Iterator[tuple[tuple[int, int], Expression]]:
        for state, column in tracked(
            places.items(), "matrix", len(places), steps * costs.RING_STEP
        ):
            for word, c in terms.items():
                after = tuple(map(add, state, shifts[word]))
                if (weight := words.weight(word, state)) and all(map(lt, after, sizes)):
                    lowered = {f: q for f, _, q in word}
                    try:
                        if numbers:
                            c = c.subs(
                                {N: state[f] - lowered.get(f, 0) for f, N in numbers.items()}
                            )
                    except (ValueError, ZeroDivisionError):
                        raise ValueError(
                            f"this operator has a pole at the occupations {state}, which is a "
                            "resonance; take a lower cutoff"
                        ) from None
                    factor, root = norm_ratio(words, state, after)
                    yield (places[after], column), c * (weight * factor) * root

    return summed(entries())

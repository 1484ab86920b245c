r"""
Operators as plain data: a symbolic coefficient for each word

A coefficient may hold the :func:`number_symbol` `N` of a boson. It then stands in the middle of the
word, as in `a^{\dagger p} f(N) \, a^q`. A product moves the two functions inwards, where they become
`f(N + j)` with `j \ge 0`, so it never asks for a value at an occupation that does not exist. That is
why `a^\dagger f(N) \, a` is not stored as `N f(N - 1)`: with `f = 1/(N + 1)`, the second would be 1 on
the vacuum too.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, reduce
from math import prod
from typing import TypeAlias

from sage.all import SR
from sage.misc.latex import latex_variable_name
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg

from sage_quantum_magnusian.core.numbers.like_terms import Key, collected
from sage_quantum_magnusian.operators.algebra.words import Word, Words
from sage_quantum_magnusian.operators.expressions.identities import is_zero
from sage_quantum_magnusian.operators.expressions.numbers import added, summands
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import tracked

Terms: TypeAlias = dict[Word, Expression]

_TERM_BYTES = 300


@cache
def number_symbol(name: str) -> Expression:
    """
    Return the symbol that stands for the number operator of a boson in a coefficient.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.algebra.terms import number_symbol
        sage: number_symbol("b")
        number_b
    """
    return SR.symbol(f"number_{name}", latex_name=rf"\hat n_{{{latex_variable_name(name)}}}")


def summed(terms: Iterable[tuple[Key, Expression]]) -> dict[Key, Expression]:
    """
    Return the sum of some terms.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.algebra.terms import summed
        sage: summed([((), x), ((), -x)])
        {}
    """
    return collected(terms, Expression.is_trivial_zero)


def numbers_in(words: Words, *operators: Terms) -> dict[int, Expression]:
    """
    Return the number symbols that the coefficients hold, by their subsystems.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: a = OperatorAlgebra(bosons="a").gen()
        sage: a * var("number_a")  # indirect doctest
        (number_a + 1)*a
    """
    held = {
        v
        for terms in operators
        for c in terms.values()
        if not c.is_numeric()
        for v in c.variables()
    }
    numbers = ((f, number_symbol(words.subsystems[f].name)) for f in words.bosons if held)
    return {f: number for f, number in numbers if number in held}


def _moved(
    c: Expression, numbers: Mapping[int, Expression], old: Word, new: Word, side: int
) -> Expression:
    """Return a function from the middle of a word in that of a product. ``side`` is 1 for the left."""
    before, after = ({letter[0]: letter[side] for letter in word} for word in (old, new))
    return c.subs({N: N + after.get(f, 0) - before.get(f, 0) for f, N in numbers.items()})


def product(words: Words, left: Terms, right: Terms) -> Terms:
    """
    Return the product. Sums in the coefficients are multiplied out, unless a factor is a scalar.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: a = OperatorAlgebra(bosons="a").gen()
        sage: ((x + 1)*a) * ((x - 1)*a.dag())  # indirect doctest
        x^2 - 1 + (x^2 - 1)*a†*a
    """
    count = len(left) * len(right)
    if (seconds := count * costs.EXPRESSION_STEP) > costs.NEGLIGIBLE:
        require("multiplying out this product", seconds, count * _TERM_BYTES)
    numbers, expands = numbers_in(words, left, right), any(left) and any(right)

    def times(x: Expression, y: Expression) -> Expression:
        if expands and add_vararg in (x.operator(), y.operator()):
            return added(s * t for s in summands(x) for t in summands(y))
        return x * y

    def terms() -> Iterator[tuple[Word, Expression]]:
        for u, x in tracked(left.items(), "product", len(left), seconds):
            for v, y in right.items():
                for word, weight in words.product(u, v):
                    if numbers:
                        c = times(_moved(x, numbers, u, word, 1), _moved(y, numbers, v, word, 2))
                    else:
                        c = times(x, y)
                    yield word, c if weight == 1 else c * weight

    return summed(terms())


def power(words: Words, terms: Terms, n: int) -> Terms:
    """
    Return a power, for ``n`` from 0 on.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: a = OperatorAlgebra(bosons="a").gen()
        sage: (a + a.dag())^2  # indirect doctest
        1 + a†^2 + 2*a†*a + a^2
    """
    if terms.keys() == {()}:
        return {(): terms[()] ** n}
    # The j-th power of a sum of bosons has at least j terms; each product checks its own size.
    grows = len(terms) > 1 and any(x[0] in words.bosons for word in terms for x in word)
    require("multiplying out this power", estimate(n, n if grows else 1, costs.EXPRESSION_STEP))
    return (
        reduce(lambda f, _: product(words, f, terms), range(n - 1), terms) if n else {(): SR.one()}
    )


def adjoint(words: Words, terms: Terms, conjugate: Callable[[Expression], Expression]) -> Terms:
    """
    Return the adjoint, with this conjugation of the coefficients.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: (I * OperatorAlgebra(bosons="a").gen()).dag()  # indirect doctest
        -I*a†
    """
    images = ((*words.adjoint(word), conjugate(c)) for word, c in terms.items())
    return {word: c if sign == 1 else -c for word, sign, c in images}


def by_shift(terms: Terms, f: int, number: Expression, n: Expression | int) -> Terms:
    r"""
    Return what acts on the state ``n`` of the boson ``f``, with the letter `(f, d, 0)` for a shift `d`.

    A pole of a coefficient at that occupation raises a ``ValueError``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.algebra.terms import by_shift
        sage: by_shift({((0, 1, 2),): 1/x}, 0, x, 5)
        {((0, -1, 0),): 20/3}
    """

    def found() -> Iterator[tuple[Word, Expression]]:
        for word, c in terms.items():
            _, p, q = next((x for x in word if x[0] == f), (f, 0, 0))
            if not (weight := SR(prod(n - j for j in range(q)))).is_trivial_zero():
                letters = [x for x in word if x[0] != f] + [(f, p - q, 0)] * (p != q)
                yield tuple(sorted(letters)), weight * c.subs({number: n - q})

    return summed(found())


def _without_lowest_projectors(words: Words, terms: Terms) -> Terms:
    r"""Write `|0\rangle \langle 0|` by the other projectors, which leaves independent words."""
    for f, (_, kind, size) in enumerate(words.subsystems):
        if kind == "levels":
            parts = [(word, c) for word, c in terms.items() if (f, 0, 0) not in word]
            for word in (word for word in terms if (f, 0, 0) in word):
                rest = tuple(x for x in word if x[0] != f)
                parts.append((rest, terms[word]))
                parts += [(tuple(sorted([*rest, (f, k, k)])), -terms[word]) for k in range(1, size)]
            terms = summed(parts)
    return terms


def vanishes(words: Words, terms: Terms) -> bool:
    """
    Return whether an operator is proved to be 0 on all states at which it has no pole.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: a = OperatorAlgebra(bosons="a").gen(); f = 1/(a*a.dag())
        sage: a*a.dag()*f == 1, a.dag()*f*a == 1  # indirect doctest
        (True, False)
    """

    def vanishes_for(terms: Terms, numbers: list[tuple[int, Expression]]) -> bool:
        if not numbers:
            return all(map(is_zero, terms.values()))
        (f, number), *others = numbers
        lowest = max((q for word in terms for g, _, q in word if g == f), default=0)
        for n in (number, *range(lowest)):
            try:
                part = by_shift(terms, f, number, n)
            except (ValueError, ZeroDivisionError):
                continue
            if not vanishes_for(part, others):
                return False
        return True

    terms = _without_lowest_projectors(words, terms)
    return vanishes_for(terms, list(numbers_in(words, terms).items()))

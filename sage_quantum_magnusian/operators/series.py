r"""
The Dyson and Magnus series from operator products alone, without any graph

A series is the list of its terms of order 0, 1, 2, ... So is `A`, which for an oscillator has only the
order 1.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import permutations, product
from math import factorial
from typing import TypeAlias

from sage.algebras.free_algebra_element import FreeAlgebraElement
from sage.all import QQ, FreeAlgebra, Rational, bernoulli

from sage_quantum_magnusian.formulas.cost import FAST_ADVICE, permutation_count, summands
from sage_quantum_magnusian.formulas.master import descent_number, magnus_coefficient
from sage_quantum_magnusian.operators.graphs.table_sums import loop_parts
from sage_quantum_magnusian.operators.symbols.notation import GraphNotation
from sage_quantum_magnusian.operators.symbols.pace import paced
from sage_quantum_magnusian.operators.symbols.star import (
    Key,
    SymbolAlgebra,
    SymbolTerms,
    combination,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.arguments import one_of, whole_number
from sage_quantum_magnusian.runtime.progress import tracked

Series: TypeAlias = Sequence[SymbolTerms]

_ALGORITHMS = ("recursion", "logarithm", "permutations", "graphs")


def _dyson_terms(algebra: SymbolAlgebra, A: Series) -> Iterator[SymbolTerms]:
    U = [algebra.one()]
    while True:
        U = [algebra.integral(algebra.stars(zip(A[1:], U))), *U[: len(A) - 2]]
        yield U[0]


def dyson_term(algebra: SymbolAlgebra, A: Series, n: int) -> SymbolTerms:
    r"""
    Return `U_n = \int_0^t A \star U_{n-1}`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: Oscillator(a, time=t, annihilation=a, creation=ad).dyson(3)  # indirect doctest
        1/6*t^3*a^3
    """
    U, terms = algebra.one(), _dyson_terms(algebra, A)
    for _ in paced(algebra, n, "the Dyson term"):
        U = next(terms)
    return U


def star_power_series(
    algebra: SymbolAlgebra,
    terms: Iterable[SymbolTerms],
    coefficient: Callable[[int], Rational],
    n: int,
    what: str,
) -> list[SymbolTerms]:
    r"""
    Return `\sum_k c_k x^{\star k}` to the order ``n``, for the ``terms`` of `x` from the order 1 on.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, g, a, ad> = QQ[]
        sage: osc = Oscillator(a, time=t, annihilation=a, creation=ad)
        sage: osc.star_exp(g*a, 2, parameter=g)  # indirect doctest
        1/2*g^2*a^2 + g*a + 1
    """
    x: list[SymbolTerms] = [{}]
    powers = [{0: algebra.one()}]  # for each order, the part of each power
    for m, term in zip(paced(algebra, n, what), terms):
        x.append(term)
        products: dict[int, list[tuple[SymbolTerms, SymbolTerms]]] = {}
        for j in range(1, m + 1):
            for k, part in powers[m - j].items() if x[j] else ():
                products.setdefault(k + 1, []).append((x[j], part))
        powers.append({k: algebra.stars(pairs) for k, pairs in products.items()})
    return [combination((coefficient(k), part) for k, part in row.items()) for row in powers]


def log_coefficient(k: int) -> Rational:
    r"""
    Return the coefficient of `x^k` in `\log(1 + x)`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.series import log_coefficient
        sage: [log_coefficient(k) for k in range(4)]
        [0, 1, -1/2, 1/3]
    """
    return Rational((-((-1) ** k), k)) if k else QQ.zero()


def magnus_by_recursion(
    algebra: SymbolAlgebra, A: Series, n: int, classical: bool = False
) -> SymbolTerms:
    r"""
    Return `\Omega_n` from `\dot\Omega = \sum_k B_k \, \mathrm{ad}_\Omega^k(A) / k!`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: osc = Oscillator(t*a + ad, time=t, annihilation=a, creation=ad)
        sage: osc.magnus(2, algorithm="recursion")  # indirect doctest
        1/12*t^3
    """
    Omega: list[SymbolTerms] = [{}]

    @cache
    def nested(k: int, m: int) -> SymbolTerms:
        """The part of order m in ad^k(A)."""
        if not k:
            return A[m] if m < len(A) else {}
        pairs = ((Omega[j], nested(k - 1, m - j)) for j in range(1, m - k + 1))
        return algebra.brackets(pairs, classical)

    for m in paced(algebra, n, "the Magnus term"):
        weights = ((k, bernoulli(k) / factorial(k)) for k in range(m))
        Omega.append(algebra.integral(combination((w, nested(k, m)) for k, w in weights if w)))
    return Omega[n]


def _magnus_by_permutations(algebra: SymbolAlgebra, symbol: SymbolTerms, n: int) -> SymbolTerms:
    r"""
    Return `\Omega_n` from the permutation formula.

    .. MATH::

        \int_{\Delta_n} \sum_\sigma c_{n,k(\sigma)} A(t_{\sigma_1}) \star \cdots \star A(t_{\sigma_n})

    With `A = \sum_r f_r(t) S_r`, the times are integrated for each word in the `r`.
    """
    A: dict[Key, SymbolTerms] = defaultdict(dict)
    for (word, phase, k, code), value in symbol.items():
        A[(), phase, k, code][word, 0, 0, 0] = value
    one = algebra.ring.one()
    what = f"the permutation formula of order {n}"
    seconds = estimate(permutation_count(n), costs.EDGE * n)
    count = estimate(len(A) ** min(n, 999))
    require(what, seconds, 300 * permutation_count(n), advice=FAST_ADVICE)
    orders = summands(product(A, repeat=n), count, seconds, what)
    coefficients = [
        (sigma, magnus_coefficient(n, descent_number(sigma))) for sigma in permutations(range(n))
    ]

    @cache
    def simplex(times: tuple[Key, ...]) -> SymbolTerms:
        """The integral of f(t_1) ... f(t_n) over t > t_1 > ... > t_n > 0."""
        inner = simplex(times[1:]) if len(times) > 1 else algebra.one()
        return algebra.integral(algebra.products([({times[0]: one}, inner)]))

    @cache
    def operator(word: tuple[Key, ...]) -> SymbolTerms:
        return algebra.stars([(operator(word[:-1]), A[word[-1]])]) if word else algebra.one()

    def integrand(times: tuple[Key, ...]) -> SymbolTerms:
        words: dict[tuple[Key, ...], Rational] = {}
        for sigma, c in coefficients:
            word = tuple(times[i] for i in sigma)
            words[word] = words.get(word, 0) + c
        return combination((c, operator(word)) for word, c in words.items() if c)

    return algebra.products((simplex(times), integrand(times)) for times in orders)


def magnus_term(notation: GraphNotation, A: Series, n: int, algorithm: str | None) -> SymbolTerms:
    r"""
    Return `\Omega_n` by one of the algorithms of :meth:`Oscillator.magnus`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: osc = Oscillator(t*a + ad, time=t, annihilation=a, creation=ad)
        sage: [osc.magnus(2, algorithm=x) for x in ("logarithm", "permutations")]  # indirect doctest
        [1/12*t^3, 1/12*t^3]
    """
    algebra = notation.algebra
    if (
        one_of("recursion" if algorithm is None else algorithm, "algorithm", _ALGORITHMS)
        == "recursion"
    ):
        return magnus_by_recursion(algebra, A, n)
    if algorithm == "logarithm":
        terms = _dyson_terms(algebra, A)
        return star_power_series(algebra, terms, log_coefficient, n, "the Magnus term")[n]
    if algorithm == "permutations":
        return _magnus_by_permutations(algebra, A[1], n)
    return combination((1, part) for part in loop_parts(notation, A[1], n))


def magnus_words(n: int) -> FreeAlgebraElement:
    r"""
    Return the integrand of `\Omega_n` on the simplex `t_1 > \cdots > t_n`, as a sum of operator words.

    .. MATH::

        \sum_{\sigma \in S_n} \frac{(-1)^k}{n \binom{n-1}{k}} A_{\sigma_1} \cdots A_{\sigma_n},
        \qquad k = \text{the number of descents of } \sigma

    OUTPUT: an element of Sage's free algebra on ``A1, ..., An``

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_words
        sage: magnus_words(2)
        1/2*A1*A2 - 1/2*A2*A1
        sage: A1, A2, A3 = magnus_words(3).parent().gens()
        sage: bracket = A1.parent().bracket
        sage: 6*magnus_words(3) == bracket(A1, bracket(A2, A3)) + bracket(A3, bracket(A2, A1))
        True
    """
    n = whole_number(n, "the order", 1)
    count = permutation_count(n)
    require(f"the sum of {n}! words", count * costs.SUBSET, count * 1500)
    algebra = FreeAlgebra(QQ, n, [f"A{i + 1}" for i in range(n)])
    word = algebra.monoid()
    terms = tracked(permutations(range(n)), "words", count, count * costs.SUBSET)
    return algebra._from_dict(
        {
            word([(i, 1) for i in sigma]): magnus_coefficient(n, descent_number(sigma))
            for sigma in terms
        }
    )

r"""
The Dyson and Magnus series from operator products alone, without any graph

A series is the list of its terms of order 0, 1, 2, ...
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache
from itertools import permutations, product
from math import comb, factorial
from typing import Any

from sage.all import QQ, FreeAlgebra, Rational, bernoulli

from sage_quantum_magnusian.formulas.cost import permutation_count, summands
from sage_quantum_magnusian.formulas.master import descent_number, magnus_coefficient
from sage_quantum_magnusian.operators.symbols import Key, Symbol, SymbolAlgebra, combination
from sage_quantum_magnusian.runtime.arguments import whole_number
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import tracked


def require_order(algebra: SymbolAlgebra, A: Symbol, n: int, what: str) -> float:
    """
    Refuse a series of order ``n`` in ``A`` that passes the limits, and else return its seconds.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: Oscillator((t*a + ad)^3, time=t, annihilation=a, creation=ad).magnus(5000)  # indirect doctest
        Traceback (most recent call last):
        ...
        sage_quantum_magnusian.runtime.limits.LimitExceeded: the Magnus term of order 5000 needs ...
    """
    exponents = list(algebra.joined(A).dict())
    half = min((n + 1) // 2, 10**6)
    contractions = estimate(*[half * algebra.degree(A) / 2 + 1] * len(algebra.modes))
    # A term of half the order has a choice of monomials and contractions, within a box of exponents.
    box = estimate(*(half * (max(e) - min(e)) + 1 for e in zip(*exponents)))
    size = min(box, estimate(comb(len(exponents) + half, half))) * contractions
    seconds = estimate(n, n, 1e-4 + estimate(size, size, 2e-10))
    require(f"{what} of order {n}", seconds, advice="Try a lower order.")
    return seconds


def dyson_series(algebra: SymbolAlgebra, A: Symbol, n: int) -> list[Symbol]:
    r"""
    Return `U_0, \ldots, U_n`, where `U_k = \int_0^t A \star U_{k-1}`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: Oscillator(a, time=t, annihilation=a, creation=ad).dyson(3)  # indirect doctest
        1/6*t^3*a^3
    """
    U = [algebra.one()]
    for _ in tracked(range(n), "Dyson series", n):
        U.append(algebra.integral(algebra.star(A, U[-1])))
    return U


def star_power_series(
    algebra: SymbolAlgebra, x: Sequence[Symbol], coefficient: Callable[[int], Any]
) -> list[Symbol]:
    r"""
    Return `\sum_k c_k (x - x_0)^{\star k}`, to the order of ``x``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, g, a, ad> = QQ[]
        sage: osc = Oscillator(a, time=t, annihilation=a, creation=ad)
        sage: osc.star_exp(g*a, 2, parameter=g)  # indirect doctest
        1/2*g^2*a^2 + g*a + 1
    """
    n = len(x) - 1
    power: list[Symbol] = [algebra.one()] + [{}] * n
    total = [combination([(coefficient(0), term)]) for term in power]
    for k in tracked(range(1, n + 1), "star powers", n):
        power = [
            combination((1, algebra.star(x[j], power[m - j])) for j in range(1, m + 1))
            for m in range(n + 1)
        ]
        total = [combination([(1, old), (coefficient(k), new)]) for old, new in zip(total, power)]
    return total


def log_coefficient(k: int) -> Rational:
    r"""
    Return the coefficient of `x^k` in `\log(1 + x)`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.series import log_coefficient
        sage: [log_coefficient(k) for k in range(4)]
        [0, 1, -1/2, 1/3]
    """
    return Rational((-((-1) ** k), k)) if k else QQ.zero()


def magnus_by_logarithm(algebra: SymbolAlgebra, A: Symbol, n: int) -> Symbol:
    r"""
    Return `\Omega_n` from `\Omega = \log_\star U`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: osc = Oscillator(t*a + ad, time=t, annihilation=a, creation=ad)
        sage: osc.magnus(2, algorithm="logarithm")  # indirect doctest
        1/12*t^3
    """
    return star_power_series(algebra, dyson_series(algebra, A, n), log_coefficient)[n]


def magnus_by_recursion(
    algebra: SymbolAlgebra, A: Symbol, n: int, classical: bool = False
) -> Symbol:
    r"""
    Return `\Omega_n` from `\dot\Omega = \sum_k B_k \, \mathrm{ad}_\Omega^k(A) / k!`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: osc = Oscillator(t*a + ad, time=t, annihilation=a, creation=ad)
        sage: osc.magnus(2, algorithm="recursion")  # indirect doctest
        1/12*t^3
    """
    bracket = algebra.bracket(classical)
    Omega: list[Symbol] = [{}]

    @cache
    def nested(k: int, m: int) -> Symbol:
        """The part of order m in ad^k(A)."""
        if not k:
            return A if m == 1 else {}
        return combination(
            (1, bracket(Omega[j], nested(k - 1, m - j))) for j in range(1, m - k + 1)
        )

    for m in tracked(range(1, n + 1), "Magnus series", n):
        weights = ((k, bernoulli(k) / factorial(k)) for k in range(m))
        Omega.append(algebra.integral(combination((w, nested(k, m)) for k, w in weights if w)))
    return Omega[n]


def magnus_by_permutations(algebra: SymbolAlgebra, A: Symbol, n: int) -> Symbol:
    r"""
    Return `\Omega_n` from the permutation formula.

    .. MATH::

        \int_{\Delta_n} \sum_\sigma c_{n,k(\sigma)} A(t_{\sigma_1}) \star \cdots \star A(t_{\sigma_n})

    With `A = \sum_r f_r(t) S_r`, the times are integrated for each word in the `r`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: osc = Oscillator(t*a + ad, time=t, annihilation=a, creation=ad)
        sage: osc.magnus(2, algorithm="permutations")  # indirect doctest
        1/12*t^3
    """
    ((constant, one),) = algebra.one().items()
    what = f"the permutation formula of order {n}"
    seconds = estimate(permutation_count(n), 2e-6 * n)
    count = estimate(len(A) ** min(n, 999))
    orders = summands(product(A, repeat=n), count, seconds, what, memory=300 * permutation_count(n))
    coefficients = [
        (sigma, magnus_coefficient(n, descent_number(sigma))) for sigma in permutations(range(n))
    ]

    @cache
    def simplex(times: tuple[Key, ...]) -> Symbol:
        """The integral of f(t_1) ... f(t_n) over t > t_1 > ... > t_n > 0."""
        inner = simplex(times[1:]) if len(times) > 1 else algebra.one()
        return algebra.integral(algebra.products([({times[0]: one}, inner)]))

    @cache
    def operator(word: tuple[Key, ...]) -> Symbol:
        return algebra.star(operator(word[:-1]), {constant: A[word[-1]]}) if word else algebra.one()

    def integrand(times: tuple[Key, ...]) -> Symbol:
        words: dict[tuple[Key, ...], Any] = {}
        for sigma, c in coefficients:
            word = tuple(times[i] for i in sigma)
            words[word] = words.get(word, 0) + c
        return combination((c, operator(word)) for word, c in words.items() if c)

    return algebra.products((simplex(times), integrand(times)) for times in orders)


def magnus_words(n: int) -> Any:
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
    require(f"the sum of {n}! words", count * 2e-5, count * 1500)
    algebra = FreeAlgebra(QQ, n, [f"A{i + 1}" for i in range(n)])
    word = algebra.monoid()
    terms = tracked(permutations(range(n)), "words", count, count * 2e-5)
    return algebra._from_dict(
        {
            word([(i, 1) for i in sigma]): magnus_coefficient(n, descent_number(sigma))
            for sigma in terms
        }
    )

r"""
The Floquet form `U = e^{S(\tau)} e^{\tau F} e^{-S(0)}` of the solution of `U' = A \star U`

With `\tau = it` and `A = -V`, the effective Hamiltonian is `-F` and the kick operator `iS`.
A series is the list of its terms of order 0, 1, 2, ...
"""

from __future__ import annotations

from functools import cache
from math import factorial

from sage.all import Rational, bernoulli

from sage_quantum_magnusian.operators.symbols.pace import paced
from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra, SymbolTerms, combination

_WHAT = "the effective Hamiltonian"


def _mean_and_rest(symbol: SymbolTerms) -> tuple[SymbolTerms, SymbolTerms]:
    mean = {key: value for key, value in symbol.items() if not any(key[1:-1])}
    return mean, {key: value for key, value in symbol.items() if key not in mean}


def floquet_series(
    algebra: SymbolAlgebra,
    A: SymbolTerms,
    n: int,
    *,
    from_zero: bool,
    classical: bool,
    last_kick: bool,
) -> tuple[list[SymbolTerms], list[SymbolTerms]]:
    r"""
    Return `F` and `S` to the order ``n``, with `S(0) = 0` if ``from_zero``, and else `S` of zero mean.

    Since `(e^S)' e^{-S} = (e^{\mathrm{ad}_S} - 1)/\mathrm{ad}_S \ S'`,

    .. MATH::

        S' + F = A - \tfrac12 [S, A + F] + \sum_{k \ge 2} \frac{B_k}{k!} \, \mathrm{ad}_S^k (A - F) .

    The right side needs only lower orders. Its mean is `F`, and its rest is `S'`. Without
    ``last_kick``, `S` stops one order earlier, and the last step computes only the mean.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: a, ad = var("a, ad")
        sage: osc = Oscillator.from_hamiltonian(
        ....:     a + ad, annihilation=a, creation=ad, frequencies=x, ordering="normal")
        sage: osc.effective_hamiltonian(2, kind="floquet_magnus")  # indirect doctest
        -1/x
    """
    F: list[SymbolTerms] = [{}]
    S: list[SymbolTerms] = [{}]

    @cache
    def nested(k: int, m: int) -> SymbolTerms:
        """The part of order m in ad^k(A - F)."""
        if not k:
            return combination([(1, A if m == 1 else {}), (-1, F[m])])
        return algebra.brackets(
            ((S[j], nested(k - 1, m - j)) for j in range(1, m - k + 1)), classical
        )

    @cache
    def inner(m: int) -> SymbolTerms:
        """The part of order m in what stands under the outermost ad."""
        terms = [(bernoulli(k) / factorial(k), nested(k - 1, m)) for k in range(2, m + 1, 2)]
        return combination([*terms, *((Rational((-1, 2)), x) for x in (F[m], A if m == 1 else {}))])

    for m in paced(algebra, n, _WHAT):
        only_mean = m == n and not last_kick
        pairs = ((S[j], inner(m - j)) for j in range(1, m))
        mean, rest = _mean_and_rest(A if m == 1 else algebra.brackets(pairs, classical, only_mean))
        F.append(mean)
        if not only_mean:
            S.append(algebra.integral(rest, from_zero))
    return F, S


def bloch_series(algebra: SymbolAlgebra, A: SymbolTerms, n: int) -> list[SymbolTerms]:
    r"""
    Return the van Vleck `F` to the order ``n``, if all symbols without a phase commute.

    Bloch's form is `U = W(\tau) e^{\tau F} W(0)^{-1}`, where `W` has the mean 1, so
    `W' + W \star F = A \star W`. Its `F` is van Vleck's, conjugated by the mean of `e^S`. It takes
    `n^2` products in place of `n^3`, each with one short factor. But `W` holds the disconnected terms
    too, so this pays only for one mode.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: a, ad = var("a, ad")
        sage: osc = Oscillator.from_hamiltonian(
        ....:     (a + ad)^3, annihilation=a, creation=ad, frequencies=1, ordering="symmetric")
        sage: osc.effective_hamiltonian(2)  # indirect doctest
        -30*a^2*ad^2 - 60*a*ad - 11
    """
    F: list[SymbolTerms] = [{}]
    W = [algebra.one()]
    for m in paced(algebra, n, _WHAT):
        mean, rest = _mean_and_rest(algebra.star(A, W[-1]))
        F.append(mean)
        if m < max(n, 2):  # even order 1 divides by the frequency, which shows if that is 0
            earlier = ((-1, algebra.star(W[j], F[m - j])) for j in range(1, m))
            W.append(algebra.integral(combination([(1, rest), *earlier]), from_zero=False))
    return F

r"""
The Floquet form `U = e^{S(\tau)} e^{\tau F} e^{-S(0)}` of the solution of `U' = A \star U`

With `\tau = it` and `A = -V`, the effective Hamiltonian is `-F` and the kick operator `iS`.
A series is the list of its terms of order 0, 1, 2, ... Only products, commutators, means and integrals
are used, so that the same lines serve bosons, spins, fermions and matrices.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from math import factorial
from typing import TypeAlias

from sage.all import Rational, bernoulli

from sage_quantum_magnusian.operators.hamiltonian.frame.products import FrameAlgebra
from sage_quantum_magnusian.operators.series import Series
from sage_quantum_magnusian.operators.symbols.pace import paced
from sage_quantum_magnusian.operators.symbols.star import Pairs, SymbolTerms, combination

# The terms of a symbol that stay in F, and those that are eliminated.
Split: TypeAlias = Callable[[SymbolTerms], tuple[SymbolTerms, SymbolTerms]]

_WHAT = "the effective Hamiltonian"


def floquet_series(
    algebra: FrameAlgebra,
    A: Series,
    n: int,
    split: Split,
    *,
    from_zero: bool,
    classical: bool,
    last_kick: bool,
) -> tuple[Series, Series]:
    r"""
    Return `F` and `S` to the order ``n``, with `S(0) = 0` if ``from_zero``, and else `S` of zero mean.

    Since `(e^S)' e^{-S} = (e^{\mathrm{ad}_S} - 1)/\mathrm{ad}_S \ S'`,

    .. MATH::

        S' + F = A - \tfrac12 [S, A + F] + \sum_{k \ge 2} \frac{B_k}{k!} \, \mathrm{ad}_S^k (A - F) .

    The right side needs only lower orders, and is ``split`` into `F` and `S'`. Without ``last_kick``,
    the last two steps compute only what `F` needs: `S` stops at `n - 1`, where it has only the terms
    that are resonant with one of `A`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
        sage: a = OperatorAlgebra(bosons="a").gen()
        sage: QuantumSystem(x*a.dag()*a, a + a.dag()).effective_hamiltonian(2, kind="floquet_magnus")
        -1/x
    """
    F: list[SymbolTerms] = [{}]
    S: list[SymbolTerms] = [{}]
    rest: SymbolTerms = {}

    def given(m: int) -> SymbolTerms:
        return A[m] if m < len(A) else {}

    # Then transposing takes S to -S and keeps the rest, so half of S gives a whole commutator.
    is_symmetric = not from_zero and all(algebra.transposed(x) == x for x in A)

    def brackets(pairs: Pairs, m: int) -> SymbolTerms:
        if is_symmetric:
            pairs = (({key: x for key, x in f.items() if key[1] > 0}, g) for f, g in pairs)
        if not last_kick and (m == n or m == n - 1 and not from_zero):
            pairs = algebra.resonant_pairs(pairs, A[1] if m < n else ())
        found = algebra.brackets(pairs, classical)
        return combination([(1, found), (1, algebra.transposed(found))]) if is_symmetric else found

    @cache
    def nested(k: int, m: int) -> SymbolTerms:
        """The part of order m in ad^k(A - F)."""
        if not k:
            return combination([(1, given(m)), (-1, F[m])])
        pairs = ((S[j], nested(k - 1, m - j)) for j in range(1, m - k + 1))
        return algebra.merged(brackets(pairs, m))

    @cache
    def inner(m: int) -> SymbolTerms:
        """The part of order m in what stands under the outermost ad."""
        terms = [(bernoulli(k) / factorial(k), nested(k - 1, m)) for k in range(2, m + 1, 2)]
        return algebra.merged(
            combination([*terms, *((Rational((-1, 2)), x) for x in (F[m], given(m)))])
        )

    for m in paced(algebra, n, _WHAT):
        pairs = [(S[j], inner(m - j)) for j in range(1, m)]
        if m == n > 2 and not (last_kick or from_zero):
            # By parts, the mean of [S_(n-1), A_1] is that of [S_1, S_(n-1)'], so the longest two are one.
            pairs = [
                (S[1], combination([(1, inner(m - 1)), (Rational((-1, 2)), rest)])),
                *pairs[1:-1],
            ]
        found = brackets(pairs, m)
        mean, rest = split(combination([(1, given(m)), (1, found)]) if given(m) else found)
        F.append(algebra.merged(mean))
        if last_kick or m < max(n, 2):
            S.append(algebra.merged(algebra.integral(rest, from_zero)))
    return F, S


def bloch_series(
    algebra: FrameAlgebra,
    A: Series,
    n: int,
    is_diagonal: Callable[[SymbolTerms], bool],
    last_kick: bool,
) -> tuple[Series, Series] | None:
    r"""
    Return the van Vleck `F` to the order ``n`` by a shortcut, and `W`, unless some levels are mixed.

    Bloch's form is `U = W(\tau) e^{\tau F} W(0)^{-1}`, where `W` has the mean 1, so
    `W' + W \star F = A \star W`. Its `F` is van Vleck's, conjugated by the root of the mean `G` of
    `W^\dagger W`. Since `F^\dagger G = G F`, a diagonal `F` commutes with `G`, and is van Vleck's
    own. This takes `n^2` products in place of `n^3`, each with one short factor. But `W` holds the
    disconnected terms too, so it pays only for the smallest systems.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
        sage: a = OperatorAlgebra(bosons="a").gen()
        sage: QuantumSystem(x*a.dag()*a, (a + a.dag())^3).effective_hamiltonian(2)  # indirect doctest
        -11/x - 60/x*a†*a - 30/x*a†^2*a^2
    """
    F: list[SymbolTerms] = [{}]
    W = [algebra.one()]
    for m in paced(algebra, n, _WHAT):
        only_mean = m == n > 1 and not last_kick
        pairs = zip(A[1:], reversed(W))
        mean, rest = algebra.mean_and_rest(
            algebra.stars(algebra.resonant_pairs(pairs) if only_mean else pairs)
        )
        F.append(algebra.merged(mean))
        if not is_diagonal(F[m]):
            return None
        if not only_mean:
            earlier = algebra.stars((W[j], F[m - j]) for j in range(1, m))
            W.append(
                algebra.merged(
                    algebra.integral(combination([(1, rest), (-1, earlier)]), from_zero=False)
                )
            )
    return F, [{}, *W[1:]]

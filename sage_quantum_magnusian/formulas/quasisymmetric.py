r"""
The quasisymmetric functions of a quiver (Appendix B of the paper)
"""

from __future__ import annotations

from itertools import pairwise
from math import prod
from typing import Any

from sage.all import (
    Composition,
    Integer,
    OrderedSetPartition,
    PolynomialRing,
    QuasiSymmetricFunctions,
    WordQuasiSymmetricFunctions,
)
from sage.structure.element import parent

from sage_quantum_magnusian.core.edge_data import EdgeData
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.core.scalars import common_ring, ring_with_q
from sage_quantum_magnusian.formulas.cost import summands, term_seconds, value_size
from sage_quantum_magnusian.formulas.master import (
    monomial,
    ordered_set_partitions,
    topologically_labelled,
    words,
)
from sage_quantum_magnusian.runtime.limits import estimate


def _composition(n: int, starts: list[int]) -> Composition:
    return Composition([b - a for a, b in pairwise([*starts, n])])


def word_function(G: EdgeData, beta: Parameters) -> Any:
    r"""
    Return `\mathcal{W}_G = \sum_{\mathcal{B}} M_G(\mathcal{B}) \mathbf{M}_{\mathcal{B}}` in WQSym.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.quasisymmetric import word_function
        sage: G = edge_data(2, [(1, 0)])
        sage: word_function(G, edge_parameters(G, 1))
        M[{1}, {2}]
    """
    partitions = ordered_set_partitions(
        G.order, term_seconds(G, beta) + 1e-4, 1500 + 60 * value_size(beta)
    )
    M = WordQuasiSymmetricFunctions(beta.result_ring).M()
    terms = {}
    for B in partitions:
        index = OrderedSetPartition([[v + 1 for v in block] for block in B])
        terms[index] = beta.result(monomial(G, B, beta))
    return M._from_dict(terms)


def monomial_expansion(G: EdgeData, beta: Parameters) -> Any:
    r"""
    Return `\mathcal{K}_G = \sum_{\mathcal{B}} M_G(\mathcal{B}) M_{\alpha(\mathcal{B})}` in QSym.

    The blocks are added one by one. The factor of the edges that start in a new block only depends
    on the union `S` of the earlier blocks, so the sum runs over pairs of subsets.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.quasisymmetric import monomial_expansion
        sage: G = edge_data(2, [(1, 0)])
        sage: monomial_expansion(G, edge_parameters(G, 3))
        3*M[1, 1] + M[2]
    """
    n, size = G.order, value_size(beta)
    coefficient_seconds = 1e-8 * len(G.edges) if size == 1 else 1e-6 + 2e-8 * size
    seconds = estimate(1.5 ** min(n, 999), 5e-6) + estimate(2**n, coefficient_seconds)
    what = f"the quasisymmetric function of {n} vertices and {len(G.edges)} edges"
    memory = estimate(3**n, 40, size)
    # Subsets are bit masks. So is a composition, by the places where its parts start, and the
    # coefficients of all compositions are kept as one polynomial with these masks as exponents.
    K = {0: PolynomialRing(beta.ring, "z_").one()}
    everything = 2**n - 1
    advice = "For omega_c or the order polynomial alone, use their default algorithms."
    for S in summands(range(everything), everything, seconds, what, memory=memory, advice=advice):
        new_blocks = [(0, beta.ring.one())]
        for v in (v for v in range(n) if not S >> v & 1):
            factor = prod(
                beta.plus(edge) if S >> edge.head & 1 else beta.minus(edge)
                for edge in G.edges
                if edge.tail == v
            )
            new_blocks += [(B | 1 << v, weight * factor) for B, weight in new_blocks]
        with_new_part = K.pop(S).shift(1 << S.bit_count())
        for B, weight in new_blocks[1:]:
            K[S | B] = K.get(S | B, 0) + with_new_part * weight
    M = QuasiSymmetricFunctions(beta.result_ring).M()
    return M._from_dict(
        {
            _composition(n, [i for i in range(n) if starts >> i & 1]): beta.result(c)
            for starts, c in K[everything].dict().items()
        }
    )


def fundamental_expansion(G: EdgeData, beta: Parameters) -> Any:
    r"""
    Return `\mathcal{K}_G` of an acyclic quiver in the fundamental basis.

    .. MATH::

        \sum_\sigma \prod_\varepsilon \beta_{\varepsilon, s_\sigma(\varepsilon)} F_{n, \mathrm{Asc}(\sigma)}

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.quasisymmetric import fundamental_expansion
        sage: G = edge_data(2, [(1, 0)])
        sage: fundamental_expansion(G, edge_parameters(G, 3))
        2*F[1, 1] + F[2]
    """
    G = topologically_labelled(G, "the fundamental expansion")
    n = G.order
    sums: dict[tuple[int, ...], Any] = {}
    for sigma in words(n, term_seconds(G, beta)):
        starts = tuple(a for a in range(n) if a == 0 or sigma[a - 1] < sigma[a])
        sums[starts] = sums.get(starts, 0) + monomial(G, zip(sigma), beta)
    F = QuasiSymmetricFunctions(beta.result_ring).F()
    return F._from_dict({_composition(n, list(a)): beta.result(c) for a, c in sums.items()})


def _by_length(f: Any) -> tuple[Any, dict[int, Any]]:
    """Return the base ring, and the sum of the monomial coefficients for each number of parts."""
    try:
        base = parent(f).base_ring()
        monomial_form = QuasiSymmetricFunctions(base).M().coerce(f)
    except (AttributeError, TypeError, AssertionError):
        raise TypeError(f"expected a symmetric or quasisymmetric function, not {f!r}") from None
    sums: dict[int, Any] = {}
    for alpha, c in monomial_form:
        sums[len(alpha)] = sums.get(len(alpha), 0) + c
    return common_ring([base], max(sums, default=0), "the function"), sums


def principal_specialization(f: Any) -> Any:
    r"""
    Return the polynomial `\mathrm{ps}_q(f) = f(1, \ldots, 1, 0, \ldots)`, with `q` ones.

    .. MATH::

        \mathrm{ps}_q(M_\alpha) = \binom{q}{\ell(\alpha)}

    INPUT:

    - ``f`` -- an element of Sage's QSym or Sym, in any basis

    OUTPUT: a polynomial in ``q``

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver, principal_specialization
        sage: principal_specialization(QuasiSymmetricFunctions(QQ).M()[3, 1])
        1/2*q^2 - 1/2*q
        sage: G = MixedQuiver("2->1, 3->1, 3->2")
        sage: principal_specialization(G.qsym()) == G.order_polynomial()
        True
    """
    ring, sums = _by_length(f)
    polynomials = ring_with_q(ring)
    total, binomial = polynomials.zero(), polynomials.one()
    for length in range(max(sums, default=0) + 1):
        if length:
            binomial *= (polynomials.gen() - length + 1) * ring(1 / Integer(length))
        total += binomial * ring(sums.get(length, 0))
    return total


def lambda_functional(f: Any) -> Any:
    r"""
    Return `\lambda(f)`, the linear coefficient of the :func:`principal_specialization`.

    .. MATH::

        \lambda(M_\alpha) = \frac{(-1)^{\ell(\alpha) - 1}}{\ell(\alpha)}

    INPUT:

    - ``f`` -- an element of Sage's QSym or Sym, in any basis

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver, lambda_functional
        sage: lambda_functional(QuasiSymmetricFunctions(QQ).F()[2, 1])
        -1/6
        sage: lambda_functional(MixedQuiver("2->1, 3->2, 3->1").qsym())
        1/12*beta_0 + 1/12*beta_1 + 1/6*beta_2
    """
    return principal_specialization(f)[1]

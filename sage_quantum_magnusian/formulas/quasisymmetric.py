r"""
The quasisymmetric functions of a quiver (Appendix B of the paper)
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import pairwise
from math import prod

from sage.all import (
    SR,
    CombinatorialFreeModule,
    Composition,
    Integer,
    OrderedSetPartition,
    PolynomialRing,
    QuasiSymmetricFunctions,
)
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import parent

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.numbers.scalars import common_ring, is_exact_zero, ring_with_q
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.core.types import Ring, Scalar
from sage_quantum_magnusian.formulas.base_rings import mixing_basis
from sage_quantum_magnusian.formulas.cost import summands, term_seconds, value_size
from sage_quantum_magnusian.formulas.master import (
    monomial,
    ordered_set_partitions,
    topologically_labelled,
    words,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate


def _composition(n: int, starts: list[int]) -> Composition:
    return Composition([b - a for a, b in pairwise([*starts, n])])


def _element(basis: str, terms: Mapping, beta: Parameters) -> CombinatorialFreeModule.Element:
    """Return the sum of the terms. One such as ``O(x^3)`` stays, though Sage takes it for zero."""
    values = ((index, beta.result(c)) for index, c in terms.items())
    kept = {index: c for index, c in values if c or not (beta.ring is SR or is_exact_zero(c))}
    return mixing_basis(basis, beta.result_ring)._from_dict(kept, remove_zeros=False)


class _InexactPolynomial:
    """The few operations of a polynomial that are needed here, with no test for zero."""

    def __init__(self, terms: dict[int, Scalar]) -> None:
        self._terms = terms

    def __add__(self, other: _InexactPolynomial) -> _InexactPolynomial:
        mine = self._terms
        sums = {k: mine[k] + c if k in mine else c for k, c in other._terms.items()}
        return _InexactPolynomial(mine | sums)

    def __mul__(self, factor: Scalar) -> _InexactPolynomial:
        return _InexactPolynomial({k: c * factor for k, c in self._terms.items()})

    def __lshift__(self, places: int) -> _InexactPolynomial:
        return _InexactPolynomial({k + places: c for k, c in self._terms.items()})


def word_function(G: EdgeData, beta: Parameters) -> CombinatorialFreeModule.Element:
    r"""
    Return `\mathcal{W}_G = \sum_{\mathcal{B}} M_G(\mathcal{B}) \mathbf{M}_{\mathcal{B}}` in WQSym.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.quasisymmetric import word_function
        sage: G = edge_data(2, [(1, 0)])
        sage: word_function(G, edge_parameters(G, 1))
        M[{1}, {2}]
    """
    partitions = ordered_set_partitions(
        G.order, term_seconds(G, beta) + costs.MINOR, 1500 + 60 * value_size(beta)
    )
    terms = {}
    for B in partitions:
        index = OrderedSetPartition([[v + 1 for v in block] for block in B])
        terms[index] = monomial(G, B, beta)
    return _element("WQSym.M", terms, beta)


def monomial_expansion(G: EdgeData, beta: Parameters) -> CombinatorialFreeModule.Element:
    r"""
    Return `\mathcal{K}_G = \sum_{\mathcal{B}} M_G(\mathcal{B}) M_{\alpha(\mathcal{B})}` in QSym.

    The blocks are added one by one. The factor of the edges that start in a new block only depends
    on the union `S` of the earlier blocks, so the sum runs over pairs of subsets.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.quasisymmetric import monomial_expansion
        sage: G = edge_data(2, [(1, 0)])
        sage: monomial_expansion(G, edge_parameters(G, 3))
        3*M[1, 1] + M[2]
    """
    n, size = G.order, value_size(beta)
    coefficient_seconds = (
        costs.INTEGER_FACTOR * len(G.edges)
        if size == 1
        else costs.RING_STEP + costs.MONOMIAL_SUM * size
    )
    seconds = estimate(1.5 ** min(n, 999), costs.RECURSION_NODE) + estimate(
        2**n, coefficient_seconds
    )
    what = f"the quasisymmetric function of {n} vertices and {len(G.edges)} edges"
    memory = estimate(3**n, 40, size)
    # Subsets are bit masks. So is a composition, by the places where its parts start, and the
    # coefficients of all compositions are kept as one polynomial with these masks as exponents.
    is_exact = beta.ring.is_exact()
    one = PolynomialRing(beta.ring, "z_").one()
    K: dict[int, Polynomial] = {0: one if is_exact else _InexactPolynomial({0: beta.ring.one()})}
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
        with_new_part = K.pop(S) << (1 << S.bit_count())
        for B, weight in new_blocks[1:]:
            term = with_new_part * weight
            K[S | B] = K[S | B] + term if S | B in K else term
    terms = {
        _composition(n, [i for i in range(n) if starts >> i & 1]): c
        for starts, c in (K[everything].dict() if is_exact else K[everything]._terms).items()
    }
    return _element("QSym.M", terms, beta)


def fundamental_expansion(G: EdgeData, beta: Parameters) -> CombinatorialFreeModule.Element:
    r"""
    Return `\mathcal{K}_G` of an acyclic quiver in the fundamental basis.

    .. MATH::

        \sum_\sigma \prod_\varepsilon \beta_{\varepsilon, s_\sigma(\varepsilon)} F_{n, \mathrm{Asc}(\sigma)}

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.quasisymmetric import fundamental_expansion
        sage: G = edge_data(2, [(1, 0)])
        sage: fundamental_expansion(G, edge_parameters(G, 3))
        2*F[1, 1] + F[2]
    """
    G = topologically_labelled(G, "the fundamental expansion")
    n = G.order
    sums: dict[tuple[int, ...], Scalar] = {}
    for sigma in words(n, term_seconds(G, beta)):
        starts = tuple(a for a in range(n) if a == 0 or sigma[a - 1] < sigma[a])
        sums[starts] = sums.get(starts, 0) + monomial(G, zip(sigma), beta)
    terms = {_composition(n, list(starts)): c for starts, c in sums.items()}
    return _element("QSym.F", terms, beta)


def _by_length(f: object) -> tuple[Ring, dict[int, Scalar]]:
    """Return the base ring, and the sum of the monomial coefficients for each number of parts."""
    try:
        base = parent(f).base_ring()
        monomial_form = QuasiSymmetricFunctions(base).M().coerce(f)
    except (AttributeError, TypeError, AssertionError):
        raise TypeError(f"expected a symmetric or quasisymmetric function, not {f!r}") from None
    sums: dict[int, Scalar] = {}
    for alpha, c in monomial_form:
        sums[len(alpha)] = sums.get(len(alpha), 0) + c
    return common_ring([base], max(sums, default=0), "the function"), sums


def principal_specialization(f: CombinatorialFreeModule.Element) -> Polynomial:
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
    polynomials = ring_with_q(ring, sums.values())
    total, binomial = polynomials.zero(), polynomials.one()
    for length in range(max(sums, default=0) + 1):
        if length:
            binomial *= (polynomials.gen() - length + 1) * ring(1 / Integer(length))
        total += binomial * ring(sums.get(length, 0))
    return total


def lambda_functional(f: CombinatorialFreeModule.Element) -> Scalar:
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
    ring, sums = _by_length(f)
    terms = (ring(c) * ring(-((-1) ** k) / Integer(k)) for k, c in sums.items() if k)
    return sum(terms, ring.zero())

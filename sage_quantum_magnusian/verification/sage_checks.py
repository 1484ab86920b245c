r"""
A quiver's functions against Sage's posets and quasisymmetric functions
"""

from __future__ import annotations

from math import factorial

from sage.all import QQ, Composition
from sage.combinat.posets.posets import FinitePoset
from sage.modules.with_basis.indexed_element import IndexedFreeModuleElement
from sage.rings.polynomial.polynomial_element import Polynomial

from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formulas.quasisymmetric import (
    lambda_functional,
    principal_specialization,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.verification.case import (
    ACYCLIC,
    QUIVER,
    BothSides,
    Case,
    Comparisons,
    identity,
)


@identity(ACYCLIC)
def poset(case: Case) -> Comparisons:
    r"""
    `e`, `\Phi_G(q; 1)` and `\mathcal{K}_G(X; 1)` are Sage's linear extensions, order polynomial and
    strict `P`-partition enumerator.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: [check.right for check in identities.poset("2->1, 3->1")]
        [2, 1/3*q^3 - 1/2*q^2 + 1/6*q, 1/6, 2*M[1, 1, 1] + M[1, 2]]
    """
    G, n = case.G, case.G.order()

    def affordable_poset() -> FinitePoset:
        case.require_time_for(factorial(n) * G.e(0) + n**2, costs.SUBSET * n)
        return G.to_poset()

    def strict_polynomial() -> Polynomial:  # Sage's is the weak one
        weak = affordable_poset().order_polynomial()
        return (-1) ** n * weak(-QQ["q"].gen())

    def enumerator() -> BothSides:
        K, P = G.qsym(1), affordable_poset()
        case.require_time_for(factorial(n) * G.e(0) * 2**n, costs.SUMMAND)
        return K, K.parent()(P.p_partition_enumerator(list(P.linear_extension())[::-1], QQ))

    yield (
        "Sage: linear extensions",
        lambda: (factorial(n) * G.e(0), affordable_poset().linear_extensions().cardinality()),
    )
    yield "Sage: order polynomial", lambda: (G.order_polynomial(1), strict_polynomial())
    yield "Sage: boundary value", lambda: (G.omega_c(1), strict_polynomial()[1])
    yield "Sage: P-partition enumerator", enumerator


def _log_zeta(f: IndexedFreeModuleElement) -> Scalar | int:
    """The convolution logarithm of zeta, through Sage's coproduct and evaluation."""
    M = f.parent()
    powers: dict[tuple[Composition, int], Scalar | int] = {}

    def power(alpha: Composition, k: int) -> Scalar | int:  # of zeta - counit
        if (alpha, k) not in powers:
            terms = M[alpha].coproduct() if k else ()
            total = sum(c * M[a].expand(1)(1) * power(b, k - 1) for (a, b), c in terms if a)
            powers[alpha, k] = total if k else int(not alpha)
        return powers[alpha, k]

    return sum(
        c * M.base_ring()(QQ((-1) ** (k - 1)) / k) * power(alpha, k)
        for alpha, c in f
        for k in range(1, alpha.size() + 1)
    )


@identity(QUIVER)
def quasisymmetric_functions(case: Case) -> Comparisons:
    r"""
    Sage's maps take `\mathcal{W}_G` to `\mathcal{K}_G` and that to its fundamental expansion;
    `\mathrm{ps}_q \mathcal{K}_G = \Phi_G`, and `\lambda = \log_* \zeta` gives `\omega_c`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: [check.name for check in identities.quasisymmetric_functions("2->1") if check.holds]
        ['Sage: WQSym to QSym', 'Sage: M basis to F basis', 'principal specialization',
         'lambda', 'Sage: log zeta']
    """
    G, beta = case.G, case.beta(case.G)

    def K() -> IndexedFreeModuleElement:
        return G.qsym(beta)

    def fundamental() -> BothSides:
        F = G.fundamental_expansion(beta)
        return F.parent()(K()), F

    def logarithm() -> BothSides:
        case.require_time_for(2 ** G.order() * G.order() ** 2, 2 * costs.MINOR)
        return _log_zeta(K()), case.omega_c(G)

    yield "Sage: WQSym to QSym", lambda: (G.wqsym(beta).to_quasisymmetric_function(), K())
    if G.is_acyclic():
        yield "Sage: M basis to F basis", fundamental
    yield (
        "principal specialization",
        lambda: (principal_specialization(K()), G.order_polynomial(beta)),
    )
    yield "lambda", lambda: (lambda_functional(K()), case.omega_c(G))
    yield "Sage: log zeta", logarithm

r"""
The connected `\omega` from its local rules and its boundary values (Sections 5.5 and 5.6)
"""

from __future__ import annotations

from collections import Counter
from functools import cache

from sage.all import Rational

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.minors import deleted, subsets
from sage_quantum_magnusian.core.graphs.structure import component_count
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formulas.cost import FAST_ADVICE
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import Progress


def boundary_value(G: EdgeData) -> Rational:
    r"""
    Return `\chi_G'(0) = \sum_r (-1)^{r-1} N_r(G) / r`, the value at `\beta = 1`.

    `N_r(G)` counts the maps onto `[r]` that put every head below its tail.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.formulas.contraction import boundary_value
        sage: boundary_value(edge_data(3, [(1, 0), (2, 1)]))
        1/3
    """

    @cache
    def surjections(rest: frozenset[int]) -> Counter[int]:
        N: Counter[int] = Counter() if rest else Counter({0: 1})
        minimal = rest - {edge.tail for edge in G.edges if edge.head in rest}
        for lowest in filter(None, subsets(minimal)):
            N.update({r + 1: count for r, count in surjections(rest - lowest).items()})
        return N

    N = surjections(frozenset(range(G.order)))
    return sum((Rational(((-1) ** (r - 1) * N[r], r)) for r in N), Rational(0))


def omega_c_by_contraction_rules(G: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return the only function that obeys the rules of the uniqueness theorem.

    In the two-vertex rule for an edge `\varepsilon`, only `F(G)` and the right side hold
    `\beta_\varepsilon`. Subtracting the rule at `\beta_\varepsilon = 1` leaves

    .. MATH::

        F(G) = F(G)|_{\beta_\varepsilon = 1} + \beta_{\varepsilon-} F(G \setminus \varepsilon) .

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.contraction import omega_c_by_contraction_rules
        sage: G = edge_data(2, [(1, 0), (0, 1)])
        sage: omega_c_by_contraction_rules(G, edge_parameters(G))
        -1/4*beta_0 - 1/4*beta_1 + 1/2
    """
    m = len(G.edges)
    seconds = estimate(2**m, costs.HOPF_PYTHON_TERM + estimate(2**G.order, costs.SUMMAND))
    require(
        f"the contraction rules for {G.order} vertices and {m} edges",
        seconds,
        0,
        advice=FAST_ADVICE,
    )

    def F(K: EdgeData, done: int) -> Scalar:
        """The value of K, where those of the first ``done`` edges of G that it has are at 1."""
        if component_count(K) != 1:
            bar.advance(2 ** (m - done))
            return beta.ring.zero()
        if done == m:
            bar.advance()
            return beta.ring(boundary_value(K))
        edge = G.edges[done]
        without = beta.minus(edge) * F(deleted(K, {edge.number}), done + 1)
        return without if edge.tail == edge.head else F(K, done + 1) + without

    with Progress("contraction rules", 2**m, seconds) as bar:
        return F(G, 0)

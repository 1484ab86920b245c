r"""
The definitions of `e` and `\omega` (Section 3 of the paper)
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache
from math import factorial, prod

from sage.all import Rational

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.minors import contracted, restricted, subsets
from sage_quantum_magnusian.core.graphs.structure import component_count, components
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formulas.cost import FAST_ADVICE, value_size
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import Progress


@lru_cache(maxsize=1 << 14)
def _linear_extension_count(order: int, arcs: frozenset[Sequence[int]]) -> int:
    @cache
    def count(rest: frozenset[int]) -> int:
        waiting = {tail for tail, head in arcs if head in rest}
        return sum(count(rest - {v}) for v in rest - waiting) if rest else 1

    return count(frozenset(range(order)))


def e_0(G: EdgeData) -> Rational:
    r"""
    Return `\phi(G)/|V_G|!` for `G` without its tadpoles, where `\phi` counts linear extensions.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.formulas.definitions import e_0
        sage: e_0(edge_data(3, [(1, 0), (2, 0)])), e_0(edge_data(2, [(1, 0), (0, 1)]))
        (1/3, 0)
    """
    value = Rational(1)
    for _, part in components(G):
        arcs = frozenset(edge[:2] for edge in part.edges if edge.tail != edge.head)
        value *= Rational((_linear_extension_count(part.order, arcs), factorial(part.order)))
    return value


def e(G: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `e(G) = e_0(G_{\mathrm{pruned}}) \prod_{\text{tadpoles}} (-\beta_{\varepsilon-})`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.definitions import e
        sage: G = edge_data(1, [(0, 0)])
        sage: e(G, edge_parameters(G))
        -1/2*beta_0 + 1/2
    """
    tadpoles = [edge for edge in G.edges if edge.tail == edge.head]
    return prod((-beta.minus(edge) for edge in tadpoles), start=beta.ring(e_0(G)))


def omega_by_convolution(G: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `\omega(G)`, from `\sum_{H \preceq G} \omega(H) \, e(G/H) = \epsilon(G)`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.definitions import omega_by_convolution
        sage: G = edge_data(2, [(1, 0), (1, 0)])
        sage: omega_by_convolution(G, edge_parameters(G))
        -1/4*beta_0 - 1/4*beta_1
    """
    pairs = estimate(3 ** len(G.edges))
    seconds = pairs * (costs.CONVOLUTION_TERM + costs.RING_MONOMIAL * value_size(beta) ** 0.5)
    require(f"the convolution over {len(G.edges)} edges", seconds, advice=FAST_ADVICE)
    omega: dict[frozenset[int], Scalar] = {}
    with Progress("convolution", pairs, seconds) as bar:
        for edges in subsets(edge.number for edge in G.edges):
            K = restricted(G, edges)
            counit = beta.ring(int(not edges))
            omega[edges] = counit - sum(
                omega[H] * e(contracted(K, H), beta) for H in subsets(edges) if edges != H
            )
            bar.advance(2 ** len(edges))
    return omega[edges]


def omega_c_by_convolution(G: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `\omega_c(G)`, which is `\omega(G)` for a connected quiver and else 0.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.definitions import omega_c_by_convolution
        sage: G = edge_data(3, [(1, 0)])
        sage: omega_c_by_convolution(G, edge_parameters(G))
        0
    """
    return omega_by_convolution(G, beta) if component_count(G) == 1 else beta.ring.zero()

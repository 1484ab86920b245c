r"""
Sums over the orientations of an undirected graph (Section 12 of the paper)

The parameters here are the averages `\bar\beta_u` of the two directions of each edge.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from math import prod

from sage.all import Partition, SymmetricFunctions
from sage.combinat.sf.sfa import SymmetricFunctionAlgebra_generic_Element

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.minors import contracted, deleted, restricted, subsets
from sage_quantum_magnusian.core.graphs.structure import component_count, vertex_classes
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formulas.cost import FAST_ADVICE, summands, value_size
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import Progress


def _spanning_subgraphs(G: EdgeData, beta: Parameters) -> Iterator[tuple[EdgeData, Scalar]]:
    """Yield (V, F) with (-1)^|F| times the product of the parameters outside F."""
    m = len(G.edges)
    every = subsets(edge.number for edge in G.edges)
    seconds = costs.SUBSET + costs.MONOMIAL_SUM * value_size(beta)
    for F in summands(every, estimate(2**m), seconds, f"the sum over the subsets of {m} edges"):
        outside = (beta.values[edge.number] for edge in G.edges if edge.number not in F)
        yield restricted(G, F), prod(outside, start=beta.ring(-1) ** len(F))


def connected_subgraph_sum(G: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `\mathcal{C}_G = \sum_{(V, F) \text{ connected}} (-1)^{|F|} \prod_{u \notin F} \bar\beta_u`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.sum_rules import connected_subgraph_sum
        sage: G = edge_data(2, [], [(0, 1), (0, 1)])
        sage: connected_subgraph_sum(G, edge_parameters(G))
        -beta_0 - beta_1 + 1
    """
    terms = (term for F, term in _spanning_subgraphs(G, beta) if component_count(F) == 1)
    return sum(terms, beta.ring.zero())


def deletion_contraction(G: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `\mathcal{C}_G` from `\mathcal{C}_G = -\mathcal{C}_{G/u} + \bar\beta_u \mathcal{C}_{G \setminus u}`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.sum_rules import deletion_contraction
        sage: G = edge_data(3, [], [(0, 1), (1, 2), (2, 0)])
        sage: deletion_contraction(G, edge_parameters(G))
        beta_0 + beta_1 + beta_2 - 1
    """
    m = len(G.edges)
    seconds = estimate(2**m, costs.RECURSION_NODE)
    require(f"deletion and contraction of {m} edges", seconds, advice=FAST_ADVICE)

    def C(K: EdgeData) -> Scalar:
        if not K.edges or component_count(K) != 1:
            bar.advance(2 ** len(K.edges))
            return beta.ring(int(K.order == 1))
        u = K.edges[0]
        if u.tail == u.head:  # contracting a tadpole deletes it
            bar.advance(2 ** (len(K.edges) - 1))
            return (beta.values[u.number] - 1) * C(deleted(K, {u.number}))
        return -C(contracted(K, {u.number})) + beta.values[u.number] * C(deleted(K, {u.number}))

    with Progress("deletion and contraction", 2**m, seconds) as bar:
        return C(G)


def potts_symmetric_function(
    G: EdgeData, beta: Parameters
) -> SymmetricFunctionAlgebra_generic_Element:
    r"""
    Return `\mathcal{P}_G(X) = \sum_F (-1)^{|F|} \prod_{u \notin F} \bar\beta_u \ p_{\lambda(F)}`.

    The parts of `\lambda(F)` are the sizes of the components of `(V, F)`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.sum_rules import potts_symmetric_function
        sage: G = edge_data(2, [], [(0, 1)])
        sage: potts_symmetric_function(G, edge_parameters(G))
        beta_0*p[1, 1] - p[2]
    """
    sums: dict[tuple[int, ...], Scalar] = {}
    for F, term in _spanning_subgraphs(G, beta):
        sizes = tuple(sorted(Counter(vertex_classes(F.order, F.edges)).values(), reverse=True))
        sums[sizes] = sums.get(sizes, 0) + term
    p = SymmetricFunctions(beta.result_ring).p()
    return p._from_dict({Partition(sizes): beta.result(c) for sizes, c in sums.items()})

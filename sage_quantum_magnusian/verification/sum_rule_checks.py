r"""
The sum rules (Section 12 of the paper), and Sage's graph polynomials
"""

from __future__ import annotations

from sage.all import QQ, Graph, parent
from sage.rings.polynomial.polynomial_element import Polynomial

from sage_quantum_magnusian.core.types import GivenPairs, Scalar
from sage_quantum_magnusian.formulas.quasisymmetric import principal_specialization
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, data_of
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.verification.case import (
    ORIENTABLE,
    UNDIRECTED,
    BothSides,
    Case,
    Comparisons,
    identity,
)


@identity(ORIENTABLE)
def sum_rules(case: Case) -> Comparisons:
    r"""
    The sums of `e` and `\omega_c` over the orientations and over their classes, with independent
    parameters on the two directions.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: identities.sum_rules("1--2, 1--2")[2].left
        -1/2*beta_0 - 1/2*beta_1 - 1/2*beta_2 - 1/2*beta_3 + 1
    """
    G = case.G
    pairs = list(zip(case.beta(G), case.extra_parameters))

    def both_ways(beta: GivenPairs, other: str | None, classes: bool = False) -> BothSides:
        left = G.orientation_sum(beta, classes=classes, algorithm="orientations")
        return left, G.orientation_sum(beta, classes=classes, algorithm=other)

    yield "e-sum rule", lambda: (G.orientation_sum_e(), 1)
    yield (
        "e-sum rule over classes",
        lambda: (G.orientation_sum_e(classes=True), 1 / G.symmetry_factor()),
    )
    yield "omega-sum rule", lambda: both_ways(pairs, "subgraphs")
    yield "omega-sum rule, default method", lambda: both_ways(pairs, None)
    yield "omega-sum rule over classes", lambda: both_ways(None, "subgraphs", classes=True)
    if G.is_connected():
        opposite = [(x, -x) for x in case.beta(G)]
        yield (
            "omega-sum at average 0",
            lambda: (G.orientation_sum(opposite, algorithm="orientations"), (-1) ** G.size()),
        )


@identity(UNDIRECTED)
def deletion_contraction(case: Case) -> Comparisons:
    r"""
    `\mathcal{C}_G = -\mathcal{C}_{G/u} + \bar\beta_u \, \mathcal{C}_{G \setminus u}`,
    and the three ways to compute it agree.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: bool(identities.deletion_contraction("1--2--3--1--1"))
        True
    """
    G = case.G

    def C(K: MixedQuiver, algorithm: str | None = None) -> Scalar:
        return K.connected_subgraph_sum(case.beta(K), algorithm=algorithm)

    for algorithm in ("subgraphs", "deletion_contraction"):
        yield f"C by {algorithm}", lambda: (C(G, algorithm), C(G))
    for k in G.pruned().edge_numbers():
        yield (
            f"deletion-contraction, edge {k}",
            lambda: (C(G), case.values[k] * C(G.delete(k)) - C(G.contract(k))),
        )


@identity(ORIENTABLE)
def graph_polynomials(case: Case) -> Comparisons:
    r"""
    The orientation sum and `\mathcal{P}_G` against Sage's Tutte and chromatic polynomials and
    chromatic symmetric function.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: [check.right for check in identities.graph_polynomials("1--2--3--1")]
        [3*beta - 1, q^3 - 3*q^2 + 2*q, 2, p[1, 1, 1] - 3*p[2, 1] + 2*p[3]]
    """
    G, beta = case.G, QQ["beta"].gen()
    pairs = [edge[:2] for edge in data_of(G).edges]

    def graph(multiedges: bool) -> Graph:
        case.require_time_for(2 ** G.size(), costs.SUBSET)
        edges = pairs if multiedges else list({tuple(sorted(pair)) for pair in pairs})
        return Graph([range(G.order()), edges], format="vertices_and_edges", multiedges=multiedges)

    def tutte() -> BothSides:
        T = QQ["x, y"](graph(True).tutte_polynomial())
        right = (-1) ** (G.order() - 1) * beta ** G.loop_number() * T(1, 1 - 1 / beta)
        return G.orientation_sum(beta), beta.parent()(right)

    def chromatic() -> Polynomial:
        return QQ["q"](list(graph(False).chromatic_polynomial()))

    if G.is_connected():
        yield "Sage: Tutte polynomial", tutte
    yield "Sage: chromatic polynomial", lambda: (G.potts_polynomial(1), chromatic())
    yield "Sage: its linear coefficient", lambda: (G.orientation_sum(1), chromatic()[1])
    yield (
        "Sage: chromatic symmetric function",
        lambda: (
            G.potts_symmetric_function(1),
            graph(False).chromatic_symmetric_function(QQ),
        ),
    )


@identity(ORIENTABLE)
def orientation_sum_of_qsym(case: Case) -> Comparisons:
    r"""
    `\sum_{\text{orientations}} \mathcal{K}_G = \mathcal{P}_G(X)`, which specializes to
    `\mathcal{P}_G(q)` and `S_\omega`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: identities.orientation_sum_of_qsym("1--2")[0].left
        (beta_0+beta_1)*M[1, 1] + (1/2*beta_0+1/2*beta_1-1)*M[2]
    """
    G = case.G
    pairs = list(zip(case.beta(G), case.extra_parameters))

    def summed() -> BothSides:
        case.require_time_for(2 ** G.size() * (50 + 3 ** G.order()), costs.SUBSET)
        given = G.undirected_edges()
        total = sum(
            K.qsym(
                [
                    pair[edge != as_given]
                    for pair, edge, as_given in zip(pairs, K.directed_edges(), given)
                ]
            )
            for K in G.orientations()
        )
        return total, parent(total)(G.potts_symmetric_function(pairs))

    yield "orientation sum of K", summed
    yield (
        "principal specialization of P",
        lambda: (
            principal_specialization(G.potts_symmetric_function(pairs)),
            G.potts_polynomial(pairs),
        ),
    )
    yield (
        "linear coefficient of P",
        lambda: (G.potts_polynomial(pairs)[1], G.orientation_sum(pairs)),
    )

r"""
The local rules (Sections 3 and 4 of the paper)
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from itertools import combinations, pairwise, permutations
from math import factorial

from sage.all import QQ

from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver
from sage_quantum_magnusian.verification.case import (
    CYCLIC,
    QUIVER,
    BothSides,
    Case,
    Comparisons,
    identity,
)

_MOST_MARKED_VERTICES = 4


def _with_chain(G: MixedQuiver, vertices: Sequence[Hashable]) -> MixedQuiver:
    """Adjoin v_1 <- v_2 <- ..."""
    for head, tail in pairwise(vertices):
        G = G.add_edge(tail, head)
    return G


def _numbered_edges(G: MixedQuiver) -> list[tuple[int, Hashable, Hashable]]:
    return [(k, u, v) for k, (u, v, _) in zip(G.edge_numbers(), G.directed_edges())]


@identity(QUIVER)
def tadpole_factorization(case: Case) -> Comparisons:
    r"""
    A tadpole multiplies `\omega` by `\beta_-` and `e` by `-\beta_-`.

    The default method takes this for granted, so the left side is the master formula.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: identities.tadpole_factorization("2->1->1")[0]
        Check(name='tadpole 1, omega', left=-1/4*beta_1 + 1/4, right=-1/4*beta_1 + 1/4, holds=True)
    """
    G = case.G
    for k in (k for k, u, v in _numbered_edges(G) if u == v):
        K, minus = G.delete(k), (case.values[k] - 1) / 2
        yield (
            f"tadpole {k}, omega",
            lambda: (
                G.omega_c(case.beta(G), algorithm="partitions"),
                minus * case.omega_c(K),
            ),
        )
        yield f"tadpole {k}, e", lambda: (G.e(case.beta(G)), -minus * K.e(case.beta(K)))


@identity(QUIVER)
def multi_vertex_rule(case: Case) -> Comparisons:
    """
    The values of `e` for all chains through some marked vertices add up to `e(G)`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: [check.left for check in identities.multi_vertex_rule("2->1, 3->1")]
        [1/3, 1/3, 1/3, 1/3]
    """
    G = case.G

    def total(marked: Sequence[Hashable]) -> Scalar | int:
        case.require_time_for(factorial(len(marked)) * G.size())
        beta = case.beta(G, *case.extra_parameters[: len(marked) - 1])
        return sum(_with_chain(G, chain).e(beta) for chain in permutations(marked))

    for m in range(2, _MOST_MARKED_VERTICES + 1):
        for marked in combinations(G.vertices(), m):
            yield f"multi-vertex rule at {marked}", lambda: (total(marked), G.e(case.beta(G)))


@identity(QUIVER)
def two_vertex_rule(case: Case) -> Comparisons:
    r"""
    The two-vertex contraction rule, with an independent parameter on the reversed edge.

    .. MATH::

        \omega_c(G) + \omega_c(G_{\bar\varepsilon}) + \omega_c(G/\varepsilon)
            = \tfrac12 (\beta_\varepsilon + \beta_{\bar\varepsilon}) \, \omega_c(G \setminus \varepsilon)

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: identities.two_vertex_rule("2->1, 2->1")[0].left
        -1/4*beta_0 - 1/4*beta_2
    """
    G, omega, back = case.G, case.omega_c, case.extra_parameters[0]
    for k, tail, head in _numbered_edges(G):
        if tail != head:
            yield (
                f"two-vertex rule, edge {k}",
                lambda: (
                    omega(G) + omega(G.delete(k).add_edge(head, tail), back) + omega(G.contract(k)),
                    (case.values[k] + back) / 2 * omega(G.delete(k)),
                ),
            )


def _three_vertex_sides(case: Case, marked: Sequence[Hashable]) -> BothSides:
    H, omega = case.G, case.omega_c
    # The species epsilon, delta, gamma run from the next marked vertex to the i-th.
    species = [(marked[(i + 1) % 3], marked[i]) for i in range(3)]
    beta = dict(zip(species + [(v, u) for u, v in species], case.extra_parameters))
    b = [(beta[u, v] + beta[v, u]) / 2 for u, v in species]
    d = [(beta[u, v] - beta[v, u]) / 2 for u, v in species]

    def chain(*vertices: Hashable) -> Scalar:
        return omega(
            _with_chain(H, vertices), *(beta[tail, head] for head, tail in pairwise(vertices))
        )

    Phi = sum(chain(*order) for order in permutations(marked)) - 2 * omega(
        H.identify_vertices(marked)
    )
    C = -1 + sum(b[i] * b[i - 1] - d[i] * d[i - 1] for i in range(3))
    right = C * omega(H) / 2
    for i, (tail, head) in enumerate(species):
        Phi += (sum(b) - b[i]) / 2 * omega(H.identify_vertices([tail, head]))
        right += (sum(d) - d[i]) / 2 * (chain(head, tail) - chain(tail, head))
    return Phi, right


@identity(QUIVER)
def three_vertex_rule(case: Case) -> Comparisons:
    """
    The three-vertex contraction rule with ``G`` as its background, and six further parameters.

    EXAMPLES:

    On three trees it is the tree relation::

        sage: from sage_quantum_magnusian import identities
        sage: identities.three_vertex_rule("1, 2, 3")[0]
        Check(name='three-vertex rule at (1, 2, 3)', left=0, right=0, holds=True)
    """
    for marked in combinations(case.G.vertices(), 3):
        yield f"three-vertex rule at {marked}", lambda: _three_vertex_sides(case, marked)


@identity(QUIVER)
def composite_edges(case: Case) -> Comparisons:
    r"""
    At `\beta = 1`, an edge that another directed path bypasses does not change `\omega`.

    The default method takes this for granted, so the left side is the master formula.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: list(identities.composite_edges("2->1, 3->2, 3->1"))
        [Check(name='composite edge 2', left=1/3, right=1/3, holds=True)]
    """
    G = case.G
    for k, tail, head in _numbered_edges(G):
        if tail != head and head in G.delete(k).to_digraph().depth_first_search(tail):
            yield (
                f"composite edge {k}",
                lambda: (G.omega_c(1, algorithm="partitions"), G.delete(k).omega_c(1)),
            )


@identity(CYCLIC)
def cyclic_vanishing(case: Case) -> Comparisons:
    r"""
    At `\beta = 1`, a directed cycle makes `\omega` vanish.

    The default method takes this for granted, so the value comes from the polynomial in `\beta`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: bool(identities.cyclic_vanishing("1->2->3->1"))
        True
    """
    G = case.G

    def extrapolated() -> Scalar:
        points = range(2, G.loop_number() + 3)
        case.require_time_for(len(points))
        return QQ["beta"].lagrange_polynomial([(b, G.omega(b)) for b in points])(1)

    yield "cyclic vanishing", lambda: (extrapolated(), 0)

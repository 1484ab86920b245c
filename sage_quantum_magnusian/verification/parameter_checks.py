r"""
The dependence on the parameters (Section 5 of the paper), and the changes of basis (Sections 8 and 9)
"""

from __future__ import annotations

from itertools import combinations
from math import comb, factorial, prod

from sage.all import QQ

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, colour_of
from sage_quantum_magnusian.core.graphs.minors import subsets
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.hopf.algebra import ContractionHopfAlgebra
from sage_quantum_magnusian.hopf.forms import LinearForm
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, data_of
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.verification.case import (
    ACYCLIC_MIXED,
    CONNECTED_ACYCLIC,
    QUIVER,
    BothSides,
    Case,
    Comparisons,
    as_rb,
    coloured,
    identity,
    unlabelled,
)

_MOST_DERIVATIVES = 3
_MOST_UNDIRECTED_EDGES = 16  # beyond, even the search for the completions takes too long


@identity(QUIVER)
def differential_equations(case: Case) -> Comparisons:
    r"""
    `2^{|A|} \partial_A \omega_c(G) = \omega_c(G \setminus A)`, for up to three edges `A`.

    A derivative is taken as a difference of two values, which is exact by :func:`multiaffinity`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: identities.differential_equations("2->1, 3->2, 3->1")[2]
        Check(name='derivative by edges (2,)', left=1/3, right=1/3, holds=True)
    """
    G = case.G

    def difference(A: tuple[int, ...]) -> Scalar | int:
        return sum(
            (-1) ** (len(A) - len(B))
            * G.omega_c([x + 2 * (k in B) for k, x in case.values.items()])
            for B in subsets(A)
        )

    for m in range(1, _MOST_DERIVATIVES + 1):
        for A in combinations(G.edge_numbers(), m):
            yield f"derivative by edges {A}", lambda: (difference(A), case.omega_c(G.delete(A)))


@identity(QUIVER)
def monochrome_equations(case: Case) -> Comparisons:
    r"""
    With one `\beta`, `2^m \partial_\beta^m \omega_c(G) / m!` is the sum over the deletions of `m` edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: [check.left for check in identities.monochrome_equations("2->1, 2->1, 2->1")]
        [-3/2*beta, -3/2, 0]
    """
    G, beta = case.G, QQ["beta"].gen()

    def sides(m: int) -> BothSides:
        case.require_time_for(comb(G.size(), m), costs.MINOR * G.size() ** 2)
        deletions = sum(G.delete(A).omega_c(beta) for A in combinations(G.edge_numbers(), m))
        return 2**m * G.omega_c(beta).derivative(m) / factorial(m), deletions

    for m in range(1, min(G.size(), G.loop_number() + 1) + 1):
        yield f"monochrome derivative of order {m}", lambda: sides(m)


@identity(QUIVER)
def multiaffinity(case: Case) -> Comparisons:
    r"""
    The second difference of `\omega_c` in each parameter vanishes.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: bool(identities.multiaffinity("1->2->1"))
        True
    """

    def shifted(edge: int, step: int) -> Scalar:
        return case.G.omega_c([x + step * (k == edge) for k, x in case.values.items()])

    for k in case.values:
        yield f"affine in edge {k}", lambda: (shifted(k, 1) + shifted(k, -1), 2 * shifted(k, 0))


@identity(QUIVER)
def degree_bound(case: Case) -> Comparisons:
    r"""
    The degree of `\omega_c` is at most the loop number `L`: along a line, its difference of order `L + 1` is 0.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: bool(identities.degree_bound("1->2->3->1, 1->3"))
        True
    """
    G, order = case.G, case.G.loop_number() + 1

    def difference() -> Scalar | int:
        case.require_time_for(order * G.size())
        values = (G.omega_c([j * x for x in case.beta(G)]) for j in range(order + 1))
        return sum((-1) ** j * comb(order, j) * value for j, value in enumerate(values))

    yield "degree bound", lambda: (difference(), 0)


@identity(CONNECTED_ACYCLIC)
def parity(case: Case) -> Comparisons:
    r"""
    `\omega_c(G; -\beta) = (-1)^L \omega_c(G; \beta)`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: identities.parity("2->1, 2->1", 3)[0]
        Check(name='parity', left=3/2, right=3/2, holds=True)
    """
    G = case.G
    yield (
        "parity",
        lambda: (G.omega_c([-x for x in case.beta(G)]), (-1) ** G.loop_number() * case.omega_c(G)),
    )


@identity(QUIVER)
def rb_deletion(case: Case) -> Comparisons:
    r"""
    The sum of `\omega_{RB,c}` over both colours of an edge is the value without that edge.

    The other edges keep their colours; without colours, they are red and blue in turn.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: [check.left for check in identities.rb_deletion("2->1:red, 2->1:blue")]
        [1/2, -1/2]
    """
    G = as_rb(case.G)
    blue = {edge.number for edge in data_of(G).edges if colour_of(edge.label) == BLUE}
    for k in G.edge_numbers():
        yield (
            f"RB deletion, edge {k}",
            lambda: (
                coloured(G, blue - {k}).omega_rb() + coloured(G, blue | {k}).omega_rb(),
                G.delete(k).omega_rb(),
            ),
        )


@identity(QUIVER)
def rb_convolution(case: Case) -> Comparisons:
    r"""
    `e_{RB} * \omega_{RB} = \epsilon`, `e_{RB} * \mathbf{b} = \tilde e` and
    `\omega_{RB} * \tilde e = \mathbf{b}`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: [check.left for check in identities.rb_convolution("3->2:blue->1:blue")]
        [0, 1/6, 1]
    """
    G, H = as_rb(case.G), ContractionHopfAlgebra(QQ)
    e, omega = H.e_rb_character(), H.omega_rb_character()
    ordering, b = H.ordering_character(), H.pure_blue_character()

    def sides(left: LinearForm, right: LinearForm) -> BothSides:
        case.require_time_for(2 ** G.size(), costs.DEFINITION)
        return left(G), right(G)

    yield "e_RB * omega_RB = counit", lambda: sides(e * omega, H.counit_character())
    yield "e_RB * b = ordering", lambda: sides(e * b, ordering)
    yield "omega_RB * ordering = b", lambda: sides(omega * ordering, b)


@identity(ACYCLIC_MIXED)
def directed_core_factorization(case: Case) -> Comparisons:
    r"""
    In every admissible completion, the sum over all RB preimages is `\omega_c(G_D) \prod_u \gamma_u`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: [check.left for check in identities.directed_core_factorization("2->1, 3->1, 2--3", 6)]
        [1, 1, 1]
    """
    G = unlabelled(case.G)
    directed, undirected = G.edge_numbers(directed=True), G.edge_numbers(directed=False)
    beta, gamma = ([case.values[k] for k in numbers] for numbers in (directed, undirected))

    def sector(completion: MixedQuiver) -> Scalar | int:
        case.require_time_for(2 ** G.size(), costs.MINOR * G.size())
        return prod(gamma) * sum(
            prod((case.values[k] + (-1 if k in blue else 1)) / 2 for k in directed)
            * case.scalar(coloured(completion, blue).omega_rb())
            for blue in subsets(G.edge_numbers())
        )

    yield (
        "the directed core, by the master formula",
        lambda: (
            prod(gamma) * case.scalar(G.directed_core().omega_c(beta, algorithm="partitions")),
            G.omega_du(beta, gamma),
        ),
    )
    if len(undirected) > _MOST_UNDIRECTED_EDGES:
        yield "directed-core factorization", None
        return
    for i, K in enumerate(K for K in G.orientations() if K.is_acyclic()):
        yield (
            f"directed-core factorization, completion {i}",
            lambda: (sector(K), G.omega_du(beta, gamma)),
        )

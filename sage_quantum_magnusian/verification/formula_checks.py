r"""
The definitions, and the agreement of the paper's formulas
"""

from __future__ import annotations

from collections.abc import Callable
from math import prod

from sage.all import QQ, tensor

from sage_quantum_magnusian.core.conventions import ALGORITHMS, CONVENTIONS
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.hopf.algebra import ContractionHopfAlgebra
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.elements import HopfElement, HopfTensor
from sage_quantum_magnusian.hopf.forms import Character
from sage_quantum_magnusian.hopf.splitting.algebra import SplittingHopfAlgebra
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, data_of, quiver_from_data
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.verification.case import (
    ANY,
    CONNECTED_ACYCLIC,
    QUIVER,
    BothSides,
    Case,
    Comparisons,
    as_rb,
    identity,
    unlabelled,
)

_OnBasis = Callable[[QuiverMonomial], HopfElement]

_ALGORITHMS_FOR_ACYCLIC = ("permutations", "operator", "murua")


def _labelled_by_numbers(G: MixedQuiver) -> MixedQuiver:
    """A character sees only the labels, so these let each edge keep its own parameter."""
    numbered = (e._replace(label=e.number) for e in data_of(G).edges)
    return quiver_from_data(data_of(G).with_edges(numbered))


@identity(QUIVER)
def routes(case: Case) -> Comparisons:
    r"""
    Every formula for `\omega_c` that applies agrees with the default method.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: [(check.name, check.holds) for check in identities.routes("1->2->1")]
        [('route: convolution', True), ('route: partitions', True),
         ('route: contraction', True), ('route: qsym', True)]
    """
    G = case.G
    for name in ALGORITHMS:
        if G.is_acyclic() or name not in _ALGORITHMS_FOR_ACYCLIC:
            yield (
                f"route: {name}",
                lambda: (G.omega_c(case.beta(G), algorithm=name), case.omega_c(G)),
            )


@identity(CONNECTED_ACYCLIC)
def murua_formulas(case: Case) -> Comparisons:
    """
    The refined Murua formula holds at every semi-root, and so do its RB and both BW forms.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: bool(identities.murua_formulas("2->1, 2->3, 2->3, 2->3"))
        True
    """
    G, RB = unlabelled(case.G), as_rb(case.G)
    for s in G.semi_roots():
        yield (
            f"Murua at {s}",
            lambda: (G.murua_terms(case.beta(G), semi_root=s).sum(), case.omega_c(G)),
        )
        yield (
            f"RB Murua at {s}",
            lambda: (RB.murua_terms(semi_root=s, basis="RB").sum(), RB.omega_rb()),
        )
        for c in CONVENTIONS:
            yield (
                f"BW Murua at {s}, {c}",
                lambda: (
                    G.murua_terms(semi_root=s, basis="BW", convention=c).sum(),
                    G.omega_bw(convention=c),
                ),
            )


@identity(QUIVER)
def convolution_inverse(case: Case) -> Comparisons:
    r"""
    `\omega * e = e * \omega = \epsilon`, also projected to connected quotients; both are multiplicative.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: bool(identities.convolution_inverse("1->2->1, 3->3"))
        True
    """
    G = case.G

    def value(name: str, K: MixedQuiver) -> Scalar:
        return case.scalar(getattr(K, name)(case.beta(K)))

    def convolution(f: str, g: str) -> Scalar | int:
        case.require_time_for(2 ** G.size(), 2 * costs.DEFINITION)
        return sum(value(f, K) * value(g, G.contract(K.edge_numbers())) for K in G.cut_subquivers())

    def characters(left: Callable[[Character, HopfElement], Scalar]) -> BothSides:
        H = ContractionHopfAlgebra(QQ)
        x = H(_labelled_by_numbers(G))
        case.require_time_for(5 ** G.size(), costs.MINOR)
        return left(H.e_character(case.values), x), H.omega_character(case.values)(x)

    yield "omega * e = counit", lambda: (convolution("omega", "e"), int(not G.size()))
    yield "e * omega = counit", lambda: (convolution("e", "omega"), int(not G.size()))
    yield "the characters: e o S = omega", lambda: characters(lambda e, x: e(x.antipode()))
    yield "the characters: ~e = omega", lambda: characters(lambda e, x: (~e)(x))
    if G.size():
        yield "e * omega_c = 0", lambda: (convolution("e", "omega_c"), 0)
    if not G.is_connected():
        for f in ("e", "omega"):
            yield (
                f"{f} is multiplicative",
                lambda: (value(f, G), prod(value(f, C) for C in G.components())),
            )


@identity(ANY)
def hopf_axioms(case: Case) -> Comparisons:
    """
    The coproduct is the sum over all cut-subquivers, and the antipode inverts it on both sides.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: bool(identities.hopf_axioms("2->1, 1--2:a, 1--1"))
        True
    """
    G, H = case.G, ContractionHopfAlgebra(QQ)

    def by_definition() -> HopfTensor:
        case.require_time_for(2 ** G.size(), costs.DEFINITION)
        pairs = ((K, G.contract(K.edge_numbers())) for K in G.cut_subquivers())
        return H.tensor_square().sum(tensor([H(K), H(Q)]) for K, Q in pairs)

    def convolution(f: _OnBasis, g: _OnBasis) -> BothSides:
        case.require_time_for(5 ** G.size(), costs.HOPF_TERM)
        return H.sum(c * f(a) * g(b) for (a, b), c in H(G).coproduct()), H(H(G).counit())

    yield "coproduct", lambda: (by_definition(), H(G).coproduct())
    yield "S * id = counit", lambda: convolution(H.antipode_on_basis, H.monomial)
    yield "id * S = counit", lambda: convolution(H.monomial, H.antipode_on_basis)


@identity(QUIVER)
def generating_function(case: Case) -> Comparisons:
    r"""
    The product formula generates `\omega_c` of all cut-subquivers.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: bool(identities.generating_function("1->2->1, 3->2"))
        True
    """
    G = case.G

    def sides() -> BothSides:
        case.require_time_for(2 ** G.size(), costs.DEFINITION)
        left = G.generating_function(case.beta(G))
        t = left.parent().gens()
        return left, sum(
            case.omega_c(K) * prod(t[k] for k in K.edge_numbers()) for K in G.cut_subquivers()
        )

    yield "generating function", sides


@identity(QUIVER)
def splitting_logarithm(case: Case) -> Comparisons:
    r"""
    `\omega_c = \log \zeta` in the splitting Hopf algebra. This follows from the general master formula.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: identities.splitting_logarithm("2->1, 2->1")[0].left
        -1/4*beta_0 - 1/4*beta_1
    """

    def sides() -> BothSides:
        K = SplittingHopfAlgebra(QQ, beta=case.values, directed=True)
        return K.zeta_character().log()(_labelled_by_numbers(case.G)), case.omega_c(case.G)

    yield "omega_c = log zeta", sides

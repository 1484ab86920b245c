r"""
The quantum Murua formulas (Section 11 of the paper)

.. MATH::

    \omega_c(G) = \sum_{K \in \mathcal{K}_s(G)} \nu B_{\nu - 1} \, \omega(K)
        \sum_{\Gamma \in \mathcal{W}_s(G/K)} e(\Gamma) \, g(G/K, \Gamma), \qquad \nu = |V_{G/K}| .

The refined, RB and BW formulas differ only in the spider factor `g`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence, Set
from itertools import compress, product
from math import prod
from typing import NamedTuple

from sage.all import Rational, bernoulli

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED, Edge, EdgeData, colour_of
from sage_quantum_magnusian.core.graphs.minors import (
    contracted,
    restricted,
    reversed_edges,
    subsets,
)
from sage_quantum_magnusian.core.graphs.structure import (
    components,
    is_acyclic,
    semi_roots,
    vertex_classes,
)
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formulas.cost import FAST_ADVICE, value_size
from sage_quantum_magnusian.formulas.definitions import e_0
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import tracked

# The factor of a spider shot h, given the numbers F of the edges that the web reverses.
ShotFactor = Callable[[Sequence[Edge], Set[int]], Scalar | int]


class Summand(NamedTuple):
    """One summand, for a cut-subquiver and a spider web of its quotient."""

    cut_subquiver: EdgeData
    spider_web: EdgeData
    bernoulli_weight: Scalar
    omega: Scalar
    e: Scalar
    spider_factor: Scalar
    value: Scalar


def refined_shot_factor(beta: Parameters) -> ShotFactor:
    r"""
    Return the function `s_\beta(h, F)`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.murua import refined_shot_factor
        sage: G = edge_data(2, [(1, 0), (1, 0)])
        sage: refined_shot_factor(edge_parameters(G))(G.edges, set())
        1/2*beta_0 + 1/2*beta_1
    """

    def s(h: Sequence[Edge], F: Set[int]) -> Scalar | int:
        left = prod(beta.minus(edge) if edge.number in F else beta.plus(edge) for edge in h)
        right = prod(beta.plus(edge) if edge.number in F else beta.minus(edge) for edge in h)
        return left - right

    return s


def rb_shot_factor(h: Sequence[Edge], F: Set[int]) -> int:
    """
    Return 1 if the reversed edges of the shot are its blue ones, -1 if its red ones, and else 0.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.formulas.murua import rb_shot_factor
        sage: h = edge_data(2, [(1, 0, "red"), (1, 0, "blue")]).edges
        sage: [rb_shot_factor(h, F) for F in ({1}, {0}, set())]
        [1, -1, 0]
    """
    for colour, sign in ((BLUE, 1), (RED, -1)):
        if all((edge.number in F) == (colour_of(edge.label) == colour) for edge in h):
            return sign
    return 0


def bw_shot_factor(convention: str) -> ShotFactor:
    r"""
    Return the function that is `(-1)^{|F|} (\pm 1/4)^k` for `|h| = 2k + 1`, and else 0.

    The minus sign belongs to the physics convention.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.formulas.murua import bw_shot_factor
        sage: bw_shot_factor("physics")(edge_data(2, [(1, 0)] * 3).edges, set())
        -1/4
    """
    quarter = Rational((-1 if convention == "physics" else 1, 4))

    def s(h: Sequence[Edge], F: Set[int]) -> Scalar | int:
        k, is_odd = divmod(len(h), 2)
        return is_odd * (-1) ** sum(edge.number in F for edge in h) * quarter**k

    return s


def spider_webs(Q: EdgeData, s: int) -> Iterator[tuple[EdgeData, frozenset[int]]]:
    """
    Yield each acyclic reorientation of ``Q`` whose only sink is ``s``, with the reversed edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.formulas.murua import spider_webs
        sage: [sorted(F) for _, F in spider_webs(edge_data(3, [(1, 0), (2, 1), (2, 0)]), 0)]
        [[], [1]]
    """
    if any(edge.tail == edge.head for edge in Q.edges):
        return
    # In an acyclic orientation, parallel edges point the same way.
    pairs = sorted({(max(e[:2]), min(e[:2])) for e in Q.edges if s not in e[:2]})
    for choice in product((False, True), repeat=len(pairs)):
        upward = set(compress(pairs, choice))
        F = frozenset(
            number
            for u, v, _, _, number in Q.edges
            if u == s or (v != s and (u < v) != ((max(u, v), min(u, v)) in upward))
        )
        web = reversed_edges(Q, F)
        if semi_roots(web) == [s] and is_acyclic(web):
            yield web, F


class MuruaRecursion:
    r"""
    The formula for the connected acyclic quiver ``G``, with values in the ring of ``beta``.

    The factors `\omega(K)` come from the same formula.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.formulas.murua import MuruaRecursion, bw_shot_factor
        sage: G = edge_data(2, [(1, 0)] * 3)
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: beta = edge_parameters(G, 0)
        sage: [term.value for term in MuruaRecursion(G, bw_shot_factor("math"), beta).terms(0)]
        [-1/8]
    """

    def __init__(self, G: EdgeData, shot_factor: ShotFactor, beta: Parameters) -> None:
        ring, size = beta.ring, value_size(beta)
        if not is_acyclic(G):
            raise ValueError(
                "the Murua formula needs an acyclic quiver, "
                "but this one has a directed cycle or a tadpole"
            )
        m = len(G.edges)
        self._seconds = estimate(2.5 ** min(m, 500), costs.MINOR) + estimate(
            size, m, costs.RING_STEP
        )
        require(f"the Murua formula for {m} edges", self._seconds, 200 * size, advice=FAST_ADVICE)
        self._quiver = G
        self._shot_factor = shot_factor
        self._ring = ring
        self._known: dict[frozenset[int], Scalar] = {frozenset(): ring.one()}

    def _omega_c(self, C: EdgeData) -> Scalar:
        key = frozenset(edge.number for edge in C.edges)
        if key not in self._known:
            terms = self._terms(C, semi_roots(C)[0], seconds=0)
            self._known[key] = sum((term.value for term in terms), self._ring.zero())
        return self._known[key]

    def _terms(self, G: EdgeData, s: int, seconds: float) -> Iterator[Summand]:
        away_from_s = [edge.number for edge in G.edges if s not in edge[:2]]
        for edges in tracked(subsets(away_from_s), "Murua", 2 ** len(away_from_s), seconds):
            K, Q = restricted(G, edges), contracted(G, edges)
            root = vertex_classes(G.order, K.edges)[s]
            weight = self._ring(Q.order * bernoulli(Q.order - 1))
            for web, F in spider_webs(Q, root):
                shots = ([e for e in web.edges if e.tail == v] for v in range(Q.order) if v != root)
                g = self._ring(prod(self._shot_factor(h, F) for h in shots))
                omega = prod((self._omega_c(C) for _, C in components(K)), start=self._ring.one())
                e = self._ring(e_0(web))
                yield Summand(K, web, weight, omega, e, g, weight * omega * e * g)

    def terms(self, s: int) -> Iterator[Summand]:
        """
        Yield the summands for the semi-root ``s``, also those that vanish.

        EXAMPLES::

            sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
            sage: from sage_quantum_magnusian.formulas.murua import MuruaRecursion, bw_shot_factor
            sage: G = edge_data(3, [(1, 0), (2, 1)])
            sage: from sage_quantum_magnusian.core.parameters import edge_parameters
            sage: beta = edge_parameters(G, 0)
            sage: [term.value for term in MuruaRecursion(G, bw_shot_factor("math"), beta).terms(0)]
            [1/12, 1/4]
        """
        return self._terms(self._quiver, s, self._seconds)

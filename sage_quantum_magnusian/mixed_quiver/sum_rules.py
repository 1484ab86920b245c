r"""
The sum rules of a mixed quiver whose edges are all undirected
"""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from sage.all import QQ, CombinatorialFreeModule, Rational
from sage.rings.polynomial.polynomial_element import Polynomial
from sage.structure.element import RingElement

from sage_quantum_magnusian.core.graphs import minors
from sage_quantum_magnusian.core.graphs.canonical import class_key, symmetry_factor
from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.labels import label_key
from sage_quantum_magnusian.core.numbers.scalars import polynomial_ring
from sage_quantum_magnusian.core.parameters import Parameters, given_values, resolved
from sage_quantum_magnusian.core.types import GivenPairs, Scalar
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.formulas import sum_rules
from sage_quantum_magnusian.formulas.base_rings import mixing_basis
from sage_quantum_magnusian.formulas.cost import summands
from sage_quantum_magnusian.mixed_quiver.base import QuiverBase
from sage_quantum_magnusian.mixed_quiver.polynomials import polynomial_in_q
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate
from sage_quantum_magnusian.runtime.messages.arguments import one_of

if TYPE_CHECKING:
    from typing_extensions import Self

_ROUTES = {
    "subgraphs": sum_rules.connected_subgraph_sum,
    "deletion_contraction": sum_rules.deletion_contraction,
}


class Directions(NamedTuple):
    """The parameters of the undirected edges ``(u, v)``: from ``u`` to ``v``, back, and the mean."""

    forward: Parameters
    backward: Parameters
    average: Parameters

    def of(self, turned: frozenset[int]) -> Parameters:
        """
        Return the parameters of the orientation in which these edges point backward.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("1--2--3")._directions([(1, 2), (3, 4)], "").of({1}).values
            {0: 1, 1: 4}
        """
        backward = {k: self.backward.values[k] for k in turned}
        return self.forward._replace(values={**self.forward.values, **backward})


class SumRules(QuiverBase):
    """Sums over all orientations, and the graph polynomials that they equal."""

    def _directions(self, beta: GivenPairs, name: str, tadpoles: bool = True) -> Directions:
        edges = self._data.edges
        for edge in edges:
            if edge.directed:
                raise ValueError(
                    f"{name} needs undirected edges, but edge {edge.number} is directed; "
                    "MixedQuiver(G.to_graph()) forgets the directions"
                )
            if edge.tail == edge.head and not tadpoles:
                raise ValueError(
                    f"{name} needs a tadpole-free graph, but edge {edge.number} is one"
                )
        if beta is None or not edges:
            both = resolved(self._data, self._vertices, [("beta", "undirected", beta, edges)])
            return Directions(both, both, both)
        values, _ = given_values(beta, edges, self._vertices, "beta", "undirected")
        pairs = [x if isinstance(x, (tuple, list)) else (x, x) for x in values]
        for pair in pairs:
            if len(pair) != 2:
                raise ValueError(f"an edge takes one beta or a pair of them, not {pair!r}")
        # Resolve both directions together, under distinct numbers, so that they share a ring.
        arcs = [e._replace(number=2 * e.number + i) for e in edges for i in (0, 1)]
        flat = [x for pair in pairs for x in pair]
        both = resolved(self._data, self._vertices, [("beta", "undirected", flat, arcs)])
        forward, backward = (
            {e.number: both.values[2 * e.number + i] for e in edges} for i in (0, 1)
        )
        half = both.ring(Rational((1, 2)))
        average = {
            k: x if x is backward[k] else (x + backward[k]) * half for k, x in forward.items()
        }
        return Directions(*(both._replace(values=v) for v in (forward, backward, average)))

    def _orientations(self, seconds_each: float) -> Iterator[tuple[frozenset[int], EdgeData]]:
        m = len(self._edges(directed=False))
        what = f"the sum over the orientations of {m} edges"
        return summands(minors.orientations(self._data), estimate(2**m), seconds_each, what)

    def _orientation_classes(self) -> list[tuple[frozenset[int], EdgeData]]:
        classes: dict[tuple, tuple[frozenset[int], EdgeData]] = {}
        for turned, data in self._orientations(costs.CANONICAL_FORM):
            classes.setdefault(class_key(data), (turned, data))
        return list(classes.values())

    def orientation_classes(self) -> list[Self]:
        """
        Return one of the :meth:`orientations` from each isomorphism class.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("1--2, 1--2").orientation_classes()
            [MixedQuiver('1->2, 1->2'), MixedQuiver('1->2, 2->1')]
        """
        return [self._with(data) for _, data in self._orientation_classes()]

    def orientation_sum(
        self, beta: GivenPairs = None, *, classes: bool = False, algorithm: str | None = None
    ) -> RingElement:
        r"""
        Return the sum of :meth:`omega_c` over all orientations of a tadpole-free undirected graph.

        .. MATH::

            S_\omega(\hat G; \beta) = \sum_{(V, F) \text{ connected}} (-1)^{|F|}
                \prod_{u \notin F} \bar\beta_u

        INPUT:

        - ``beta`` -- as for :meth:`omega_c`, for the undirected edges. In a list, a dict or a
          function, the value of an edge ``(u, v)`` may be a pair: from ``u`` to ``v``, and back.
          Only the mean `\bar\beta` of the two matters.
        - ``classes`` -- whether to sum `\omega_c/\sigma` over the isomorphism classes instead.
          Edges with the same label must then have the same parameter, by default ``beta``.
        - ``algorithm`` -- by default a partition function that visits no orientation; else
          ``"orientations"`` (the definition), ``"subgraphs"`` or ``"deletion_contraction"``

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("1--2--3--1")
            sage: G.orientation_sum()
            beta_0 + beta_1 + beta_2 - 1
            sage: G.orientation_sum([(0, 2), 1, 5], algorithm="orientations")
            6
            sage: G.orientation_sum(classes=True)
            1/2*beta - 1/6
            sage: MixedQuiver(graphs.CompleteGraph(10)).orientation_sum(1) == -factorial(9)
            True
        """
        if algorithm is not None:
            one_of(algorithm, "algorithm", ("orientations", *_ROUTES))
        if classes and beta is None:
            beta = polynomial_ring(QQ, ["beta"]).gen()
        directions = self._directions(beta, "orientation_sum", tadpoles=False)
        average = directions.average
        if classes:
            self._require_invariant(directions)

        def weight(data: EdgeData) -> Scalar:
            return average.ring(Rational((1, symmetry_factor(data) if classes else 1)))

        if algorithm == "orientations":
            every = (
                self._orientation_classes() if classes else self._orientations(costs.CANONICAL_FORM)
            )
            terms = (weight(G) * evaluate.omega_c(G, directions.of(turned)) for turned, G in every)
            return average.result(sum(terms))
        route = evaluate.omega_c if algorithm is None else _ROUTES[algorithm]
        return average.result(weight(self._data) * route(self._data, average))

    def _require_invariant(self, directions: Directions) -> None:
        by_label: dict[tuple, Scalar] = {}
        for edge in self._data.edges:
            for side in (directions.forward, directions.backward):
                value = side.values[edge.number]
                if by_label.setdefault(label_key(edge.label), value) != value:
                    raise ValueError(
                        "a sum over isomorphism classes needs the same beta on both directions "
                        f"of all edges with the same label, but edge {edge.number} differs"
                    )

    def orientation_sum_e(self, *, classes: bool = False) -> Rational:
        r"""
        Return the sum of :meth:`e` over all orientations of a tadpole-free undirected graph.

        The terms are added one by one. By the sum rule the result is 1, or `1/\sigma` for classes.

        INPUT:

        - ``classes`` -- whether to sum `e/\sigma` over the isomorphism classes instead

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("1--2--3--1")
            sage: G.orientation_sum_e(), G.orientation_sum_e(classes=True)
            (1, 1/6)
        """
        ones = self._directions(1, "orientation_sum_e", tadpoles=False).average
        if classes:
            return sum(
                evaluate.e(G, ones) / symmetry_factor(G) for _, G in self._orientation_classes()
            )
        return sum(evaluate.e(G, ones) for _, G in self._orientations(costs.SMALL_VALUE))

    def connected_subgraph_sum(
        self, beta: GivenPairs = None, *, algorithm: str | None = None
    ) -> Scalar:
        r"""
        Return `\mathcal{C}_G`, which extends :meth:`orientation_sum` to graphs with tadpoles.

        .. MATH::

            \mathcal{C}_G = -\mathcal{C}_{G/u} + \bar\beta_u \, \mathcal{C}_{G \setminus u}

        INPUT:

        - ``beta`` -- as for :meth:`orientation_sum`
        - ``algorithm`` -- by default the fastest; else ``"subgraphs"`` or ``"deletion_contraction"``

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("1--2, 1--2")
            sage: G.contract(0).connected_subgraph_sum()
            beta_1 - 1
            sage: G.connected_subgraph_sum(algorithm="deletion_contraction")
            -beta_0 - beta_1 + 1
        """
        average = self._directions(beta, "connected_subgraph_sum").average
        if algorithm is None:
            return average.result(evaluate.omega_c(self._data, average))
        return average.result(_ROUTES[one_of(algorithm, "algorithm", _ROUTES)](self._data, average))

    def potts_polynomial(self, beta: GivenPairs = None) -> Polynomial:
        r"""
        Return `\mathcal{P}_G(q; \bar\beta)`, whose linear coefficient is :meth:`orientation_sum`.

        .. MATH::

            \mathcal{P}_G(q; \bar\beta) = \sum_{f \colon V \to [q]} \ \prod_{u = \{i, j\}}
                \left( \bar\beta_u - [f(i) = f(j)] \right)

        At `\beta = 1` it is the chromatic polynomial.

        INPUT:

        - ``beta`` -- as for :meth:`orientation_sum`

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("1--2").potts_polynomial()
            beta_0*q^2 - q
            sage: MixedQuiver("1--2--3--1").potts_polynomial(1).factor()
            (q - 2) * (q - 1) * q
        """
        return polynomial_in_q(self._data, self._directions(beta, "potts_polynomial").average)

    def potts_symmetric_function(self, beta: GivenPairs = None) -> CombinatorialFreeModule.Element:
        r"""
        Return the sum of :meth:`qsym` over all orientations, in the power sums of Sage's Sym.

        Its principal specialization is :meth:`potts_polynomial`. At `\beta = 1` it is Stanley's
        chromatic symmetric function.

        INPUT:

        - ``beta`` -- as for :meth:`orientation_sum`

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("1--2--3").potts_symmetric_function(1)
            p[1, 1, 1] - 2*p[2, 1] + p[3]
        """
        average = self._directions(beta, "potts_symmetric_function").average
        mixing_basis("Sym.p", average.result_ring)
        return sum_rules.potts_symmetric_function(self._data, average)

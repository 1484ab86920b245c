r"""
The graph functions of a mixed quiver
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterator
from math import prod

from sage.all import Rational

from sage_quantum_magnusian.core.conventions import ALGORITHMS, CONVENTIONS, bw_sign
from sage_quantum_magnusian.core.graphs import minors, structure
from sage_quantum_magnusian.core.graphs.edge_data import EdgeData, warn_of_colours
from sage_quantum_magnusian.core.parameters import (
    ParameterRequest,
    Parameters,
    edge_parameters,
    rational_parameters,
    rb_parameters,
    reads_labels,
    resolved,
)
from sage_quantum_magnusian.core.types import GivenBeta, Scalar
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.formulas import contraction, definitions, master, murua, quasisymmetric
from sage_quantum_magnusian.mixed_quiver.base import QuiverBase
from sage_quantum_magnusian.mixed_quiver.murua_terms import MuruaTerm, MuruaTerms
from sage_quantum_magnusian.runtime.messages.arguments import one_of


def _by_qsym(G: EdgeData, beta: Parameters) -> Scalar:
    exact = beta._replace(result_ring=beta.ring, bits=0)
    return quasisymmetric.lambda_functional(quasisymmetric.monomial_expansion(G, exact))


_ROUTES: dict[str, Callable[[EdgeData, Parameters], Scalar]] = {
    "convolution": definitions.omega_c_by_convolution,
    "partitions": master.general_master_function,
    "permutations": master.acyclic_master_function,
    "operator": master.operator_coefficient,
    "contraction": contraction.omega_c_by_contraction_rules,
    "qsym": _by_qsym,
}


class Coefficients(QuiverBase):
    """The functions `e` and `\\omega`, in each basis."""

    def e(self, beta: GivenBeta = None) -> Scalar:
        r"""
        Return the share of the vertex orders that are linear extensions, with a tadpole factor.

        .. MATH::

            e(G) = \frac{|\mathrm{LE}(G_{\mathrm{pruned}})|}{|V_G|!}
                \prod_{\text{tadpoles } \varepsilon} \frac{1 - \beta_\varepsilon}{2}

        INPUT:

        - ``beta`` -- the edge parameters, as for :meth:`omega_c`

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 3->1").e(), MixedQuiver("2->1->2").e()
            (1/3, 0)
            sage: MixedQuiver("2->1->1").e()
            -1/4*beta_1 + 1/4
        """
        parameters = self._parameters(beta, "e")
        return parameters.result(evaluate.e(self._data, parameters))

    def omega(self, beta: GivenBeta = None) -> Scalar:
        r"""
        Return `\omega(G)`, the convolution inverse of `e`: the product of :meth:`omega_c` over the components.

        INPUT:

        - ``beta`` -- the edge parameters, as for :meth:`omega_c`

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 4->3").omega(), MixedQuiver().omega()
            (1/4, 1)
        """
        parameters = self._parameters(beta, "omega")
        return parameters.result(evaluate.omega(self._data, parameters))

    def omega_c(
        self, beta: GivenBeta = None, *, algorithm: str | None = None, semi_root: Hashable = None
    ) -> Scalar:
        r"""
        Return `\omega(G)` if the quiver is connected, and else 0.

        .. MATH::

            \omega_c(G) = \sum_{(B_1 | \cdots | B_\ell)} \frac{(-1)^{\ell - 1}}{\ell}
                \prod_{\varepsilon} \frac{\beta_\varepsilon \pm 1}{2}

        The sum is over the ordered set partitions of the vertices. The sign is `+` where the head
        of `\varepsilon` lies in an earlier block than its tail.

        INPUT:

        - ``beta`` -- one value for all edges; a list with one value for each edge; a dict by label;
          or a function of the edge ``(tail, head, label)``. A character's function gets the label
          alone; :class:`by_label` gives that here too. The values lie in a commutative
          `\mathbb{Q}`-algebra. By default edge ``k`` has the indeterminate ``beta_k``.
        - ``algorithm`` -- by default the fastest method for this quiver; else one of the paper's
          formulas, which share no code with it:

          - ``"convolution"`` -- the definition
          - ``"partitions"`` -- the general master formula
          - ``"permutations"`` -- the acyclic master formula
          - ``"operator"`` -- the Magnus permutation formula with the operator edge rule; acyclic
          - ``"murua"`` -- the refined quantum Murua formula; acyclic
          - ``"contraction"`` -- the local rules, from the values at `\beta = 1`
          - ``"qsym"`` -- the linear coefficient of the principal specialization of :meth:`qsym`

        - ``semi_root`` -- for ``"murua"``; by default the first one

        OUTPUT: an element of the ring of ``beta``. Floating-point values, also inside a series or an
        expression, are taken as exact, and the result is rounded once.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1:a, 3->2:a, 3->1:b")
            sage: G.omega_c()
            1/12*beta_0 + 1/12*beta_1 + 1/6*beta_2
            sage: G.omega_c(1), G.omega_c([1, 2, 3]), G.omega_c({"a": 0, "b": x}), G.omega_c(0.3)
            (1/3, 3/4, 1/6*x, 0.100000000000000)
            sage: G.omega_c(lambda edge: edge[0] - edge[1], algorithm="murua")
            1/2

        Directed cycles and tadpoles are allowed::

            sage: MixedQuiver("1->2->1->1").omega_c().factor()
            (-1/8) * (beta_2 - 1) * (beta_0 + beta_1 - 2)
        """
        parameters = self._parameters(beta, "omega_c")
        if semi_root is not None and algorithm != "murua":
            raise ValueError("semi_root only has a meaning with algorithm='murua'")
        return self._omega_c(parameters, algorithm, semi_root)

    def _omega_c(
        self, parameters: Parameters, algorithm: str | None, semi_root: Hashable = None
    ) -> Scalar:
        if algorithm is None:
            return parameters.result(evaluate.omega_c(self._data, parameters))
        if one_of(algorithm, "algorithm", ALGORITHMS) == "murua" and self.is_connected():
            factor = murua.refined_shot_factor(parameters)
            terms = self._murua(factor, parameters, semi_root)
            return parameters.result(sum(term.value for term in terms))
        if algorithm == "murua" or not self._vertices:
            return parameters.result(0)
        return parameters.result(_ROUTES[algorithm](self._data, parameters))

    def e_rb(self) -> Rational:
        r"""
        Return `e_{RB}` of a graph whose edges are labelled ``"red"`` or ``"blue"``.

        .. MATH::

            e_{RB}(G) = (-1)^{b(G)} \, e(G)|_{\beta_r = 1, \, \beta_b = -1}

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: [MixedQuiver(text).e_rb() for text in ("2->1:red, 3->1:blue", "1->1:blue")]
            [-1/3, -1]
        """
        sign = (-1) ** len(minors.blue_edges(self._data))
        return sign * evaluate.e(self._data, rb_parameters(self._data))

    def omega_rb(self, *, algorithm: str | None = None) -> Rational:
        r"""
        Return the connected coefficient of a graph whose edges are labelled ``"red"`` or ``"blue"``.

        .. MATH::

            \omega_{RB,c}(G) = (-1)^{b(G)} \, \omega_c(G)|_{\beta_r = 1, \, \beta_b = -1}

        It is the same in the math and the physics convention. The colours may be written in any
        letter case.

        INPUT:

        - ``algorithm`` -- as for :meth:`omega_c`; ``"murua"`` is the RB form of that formula

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1:red").omega_rb(), MixedQuiver("2->1:blue").omega_rb()
            (-1/2, 1/2)
        """
        blue = minors.blue_edges(self._data)
        if algorithm == "murua" and self.is_connected():
            return self.murua_terms(basis="RB").sum()
        return (-1) ** len(blue) * self._omega_c(rb_parameters(self._data), algorithm)

    def omega_bw(self, *, convention: str = "math", algorithm: str | None = None) -> Rational:
        r"""
        Return the connected coefficient of an acyclic graph of black (directed) and white edges.

        It is :meth:`omega_c` of the directed core at `\beta = 0`. Labels play no part, and a red or
        blue one brings a warning.

        INPUT:

        - ``convention`` -- ``"math"`` as in the paper, or ``"physics"``, which multiplies by
          `(-1)^{L/2}` for a directed core with `L` loops
        - ``algorithm`` -- as for :meth:`omega_c`; ``"murua"`` is the BW form of that formula

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1, 2->1, 2->1, 1--2")
            sage: G.omega_bw(), G.omega_bw(convention="physics")
            (-1/8, 1/8)
        """
        self._require_du("omega_bw")
        warn_of_colours(self._data.edges, "omega_bw")
        core = self._with(minors.directed_core(self._data))
        sign = bw_sign(convention, structure.loop_number(core._data))
        if algorithm == "murua" and core.is_connected():
            terms = core._murua(murua.bw_shot_factor(convention), rational_parameters({}), None)
            return Rational(sum(term.value for term in terms))
        return sign * core._omega_c(edge_parameters(core._data, 0), algorithm)

    def omega_du(self, beta: GivenBeta = None, gamma: GivenBeta = None) -> Scalar:
        r"""
        Return the connected coefficient of an acyclic graph of directed and undirected edges.

        .. MATH::

            \omega_{\mathrm{DU},c}(G) = \omega_c(G_D; \beta) \prod_{u \text{ undirected}} \gamma_u

        INPUT:

        - ``beta`` -- the parameters of the directed edges, as for :meth:`omega_c`
        - ``gamma`` -- the same for the undirected edges; by default ``gamma_k`` for edge ``k``

        A red or blue label brings a warning, unless the parameters are given by label.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1, 3->2, 3--1")
            sage: G.omega_du(), G.omega_du(0, 6)
            (1/3*gamma_2, 2)
        """
        self._require_du("omega_du")
        parameters = self._du_parameters(beta, gamma)
        if not reads_labels(beta):
            unread = self._edges(directed=True) if reads_labels(gamma) else self._data.edges
            warn_of_colours(unread, "omega_du")
        dressing = prod(parameters.values[e.number] for e in self._edges(directed=False))
        core = minors.directed_core(self._data)
        return parameters.result(dressing * evaluate.omega_c(core, parameters))

    def _du_parameters(self, beta: GivenBeta, gamma: GivenBeta) -> Parameters:
        requests: list[ParameterRequest] = [("beta", "directed", beta, self._edges(directed=True))]
        if gamma is not None or self._edges(directed=False):
            requests.append(("gamma", "undirected", gamma, self._edges(directed=False)))
        return resolved(self._data, self._vertices, requests)

    def _murua(
        self, factor: murua.ShotFactor, beta: Parameters, semi_root: Hashable
    ) -> Iterator[murua.Summand]:
        recursion = murua.MuruaRecursion(self._data, factor, beta)
        roots = self.semi_roots()
        if semi_root is not None and not (
            isinstance(semi_root, Hashable) and semi_root in set(roots)
        ):
            raise ValueError(f"{semi_root!r} is not a semi-root; choose from {roots}")
        return recursion.terms(self._place(roots[0] if semi_root is None else semi_root))

    def murua_terms(
        self,
        beta: GivenBeta = None,
        *,
        semi_root: Hashable = None,
        basis: str = "directed",
        convention: str = "math",
    ) -> MuruaTerms:
        r"""
        Return the terms of the quantum Murua formula for a connected acyclic quiver.

        .. MATH::

            \omega_c(G) = \sum_{K} \nu B_{\nu - 1} \, \omega(K)
                \sum_{\Gamma} e(\Gamma) \, g_\beta(G/K, \Gamma)

        `K` is a cut-subquiver with `\nu` components in which the semi-root is isolated, and
        `\Gamma` a spider web: an acyclic orientation of `G/K` whose only sink is the semi-root.

        INPUT:

        - ``beta`` -- the edge parameters, as for :meth:`omega_c`
        - ``semi_root`` -- by default the first one
        - ``basis`` -- ``"directed"`` for the refined formula; ``"RB"`` or ``"BW"`` for its
          specializations, which take no ``beta`` and list only the webs that they admit
        - ``convention`` -- ``"math"``, or ``"physics"`` for the physical BW formula

        OUTPUT: a sequence of terms with the fields ``cut_subquiver``, ``spider_web``,
        ``bernoulli_weight``, ``omega``, ``e``, ``spider_factor`` and their product ``value``.
        Its method ``sum()`` adds the values.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: terms = MixedQuiver("3->2->1").murua_terms(); terms
            cut-subquiver  spider web  Bernoulli weight  omega    e  spider factor  value
            1, 2, 3        3->2, 2->1               1/2      1  1/6              1   1/12
            3->2, 1        2->1                      -1   -1/2  1/2              1    1/4
            sum: 1/3
            sage: terms[1].spider_web
            MixedQuiver('2->1')
        """
        one_of(convention, "convention", CONVENTIONS)
        if one_of(basis, "basis", ("directed", "RB", "BW")) == "directed":
            if convention != "math":
                raise ValueError("the physics convention is defined only for basis='BW' or 'RB'")
            parameters = self._parameters(beta, "the Murua formula")
            factor = murua.refined_shot_factor(parameters)
        elif beta is not None:
            raise ValueError(f"the {basis} basis fixes beta; give it only with basis='directed'")
        elif basis == "RB":
            minors.blue_edges(self._data)
            parameters, factor = rational_parameters({}), murua.rb_shot_factor
        else:
            self._require_du("the Murua formula")
            warn_of_colours(self._data.edges, "the BW Murua formula")
            parameters, factor = rational_parameters({}), murua.bw_shot_factor(convention)
        core = self._with(minors.directed_core(self._data))
        if not core.is_connected():
            raise ValueError(f"the Murua formula needs a connected quiver, not {core}")
        terms = []
        total = parameters.ring.zero()
        for K, web, *numbers in core._murua(factor, parameters, semi_root):
            if basis == "directed" or numbers[-2]:
                total += numbers[-1]
                shown = map(parameters.result, numbers)
                terms.append(MuruaTerm(core._with(K), core._merged(web, K.edges), *shown))
        return MuruaTerms(terms, parameters.result(total))

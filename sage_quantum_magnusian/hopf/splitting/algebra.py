r"""
The Hopf algebra of mixed quivers whose coproduct splits the vertices
"""

from __future__ import annotations

from collections.abc import Collection
from functools import cache
from math import prod
from typing import Any

from sage.all import (
    QQ,
    Algebras,
    CommutativeRings,
    HopfAlgebras,
    ModulesWithBasis,
    cached_method,
    tensor,
)
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.minors import directed_core
from sage_quantum_magnusian.core.numbers.floats import exact_ring, rounded
from sage_quantum_magnusian.core.numbers.scalars import common_ring, ring_with_q
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.core.types import LabelledBeta, Ring, Scalar
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.formulas.base_rings import mixing_basis
from sage_quantum_magnusian.formulas.quasisymmetric import monomial_expansion
from sage_quantum_magnusian.hopf.algebra import ContractionHopfAlgebra
from sage_quantum_magnusian.hopf.basis import MonomialsByVertices, QuiverMonomial
from sage_quantum_magnusian.hopf.classes import Kind, Monomial
from sage_quantum_magnusian.hopf.dual.values import Value
from sage_quantum_magnusian.hopf.forms import Character, Characters
from sage_quantum_magnusian.hopf.parents.base import AlgebraFunctor, QuiverHopfAlgebra
from sage_quantum_magnusian.hopf.parents.morphisms import QuiverMorphism
from sage_quantum_magnusian.hopf.recipes import recorded
from sage_quantum_magnusian.hopf.splitting.parameters import SplittingParameter, ring_for
from sage_quantum_magnusian.hopf.splitting.rule import SplittingRule, edge_factors
from sage_quantum_magnusian.hopf.sums import Sum
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, data_of, quiver_from_data
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.arguments import truth_value

_PICKLE_VERSION = 1


class SplittingHopfAlgebra(QuiverHopfAlgebra):
    r"""
    The connected Hopf algebra of mixed quivers that is graded by the number of vertices.

    The product is the disjoint union, and the coproduct runs over all splittings of the vertices:

    .. MATH::

        \Delta(G) = \sum_{V = L \sqcup R} \ \prod_{\varepsilon \text{ between } L \text{ and } R}
            w_\varepsilon \ \ G|_L \otimes G|_R .

    A directed edge has the factor `(\beta + 1)/2` if its head is in `L`, and else `(\beta - 1)/2`.
    An undirected edge has the factor `\gamma`. See :doc:`hopf`.

    INPUT:

    - ``R`` -- a commutative ring. The base ring is larger if the factors need that.
    - ``beta``, ``gamma`` -- one value, a dict by label, or a function of the label whose values lie
      in ``R``. ``None`` stands for an indeterminate.
    - ``directed`` -- whether to take only the subalgebra without undirected edges
    - ``labelled`` -- if false, only the subalgebra without labels

    Call the algebra on whatever :class:`ContractionHopfAlgebra` takes, or on one of its elements.
    It also takes kauri's trees, forests and sums of forests, and the elements of Sage's
    ``FreePreLieAlgebra`` and ``GrossmanLarsonAlgebra`` on one generator. Each forest becomes the
    quiver whose edges point to the roots, with the same coefficient.

    EXAMPLES::

        sage: from sage_quantum_magnusian import SplittingHopfAlgebra
        sage: K = SplittingHopfAlgebra(QQ, beta=1/3); K
        Splitting Hopf algebra of mixed quivers with beta = 1/3, gamma = 1 over Rational Field
        sage: K("2->1, 2->1").coproduct()
        1 # [2->1, 2->1] + 5/9*• # • + [2->1, 2->1] # 1
        sage: SplittingHopfAlgebra(QQ)("2->1").antipode()
        beta*•^2 - [2->1]

    At `\beta = 1`, rooted forests have the coproduct of Connes and Kreimer, with the trunk on the left::

        sage: SplittingHopfAlgebra(ZZ, beta=1)(RootedTree([[], []])).coproduct()
        1 # [2->1, 3->1] + • # •^2 + 2*[2->1] # • + [2->1, 3->1] # 1

    TESTS::

        sage: TestSuite(K).run()
    """

    _coproduct: SplittingRule

    @staticmethod
    def __classcall_private__(
        cls: Parent,
        R: Parent = QQ,
        *,
        beta: LabelledBeta = None,
        gamma: LabelledBeta = 1,
        directed: bool = False,
        labelled: bool = True,
    ) -> SplittingHopfAlgebra:
        if R not in CommutativeRings():
            raise TypeError(f"the base ring must be a commutative ring, not {R!r}")
        parameters = SplittingParameter(beta, "beta", R), SplittingParameter(gamma, "gamma", R)
        options = {
            "beta": parameters[0],
            "gamma": parameters[1],
            "directed": truth_value(directed, "directed"),
            "labelled": truth_value(labelled, "labelled"),
        }
        return cls.__classcall__(cls, ring_for(R, *parameters), **options)

    def __init__(
        self,
        R: Parent = QQ,
        *,
        beta: Any = None,
        gamma: Any = 1,
        directed: bool = False,
        labelled: bool = True,
    ) -> None:
        # The call above has made a SplittingParameter of each.
        self._beta, self._gamma = beta, gamma
        self._bits = min((x.bits for x in beta.known + gamma.known if x.bits), default=0)

        def factors(kind: Kind) -> tuple[Scalar, Scalar]:
            value = (beta if kind.directed else gamma).at(kind.label, R)
            return edge_factors(value, value, kind.directed)

        super().__init__(
            R,
            MonomialsByVertices(directed, False, None, labelled),
            SplittingRule(factors, self._as_value),
            HopfAlgebras(R).WithBasis().Graded().Connected().Commutative(),
        )

    def _options(self) -> dict[str, object]:
        parameters = {"beta": self._beta.given, "gamma": self._gamma.given}
        return parameters | {"directed": self._directed, "labelled": self._labelled}

    def __reduce__(self) -> tuple:
        return _restore_splitting_algebra, (_PICKLE_VERSION, (self.base_ring(), self._options()))

    def _repr_(self) -> str:
        gamma = "" if self._directed else f", gamma = {self._gamma}"
        quivers = f"{self._indices._words_for_quivers()} with beta = {self._beta}{gamma}"
        return f"Splitting Hopf algebra of {quivers} over {self.base_ring()}"

    def _functor(self) -> AlgebraFunctor:
        return _SplittingFunctor(self._options() | {"beta": self._beta, "gamma": self._gamma})

    def _example(self, text: str) -> Element:
        data = data_of(MixedQuiver(text))
        edges = (
            e._replace(label=(self._beta if e.directed else self._gamma).label_like(e.label))
            for e in data.edges
        )
        return self(quiver_from_data(data.with_edges(edges)))

    def _as_value(self, exact: Scalar | int) -> Value:
        R = self.base_ring()
        return Value(exact_ring(R)(exact), R, self._bits)

    def _coefficients_in(self, found: Sum) -> Collection:
        R = self.base_ring()
        if exact_ring(R) is R and not self._bits:
            return found.values()
        return [rounded(c, R, self._bits) for c in found.values()]

    @recorded("zeta_character")
    def zeta_character(self) -> Character:
        r"""
        Return `\zeta`, the product of `(\beta - 1)/2` over the directed edges and `\gamma` over the others.

        Its logarithm is `\omega_c`, and its power `\zeta^q` is the order polynomial.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver, SplittingHopfAlgebra
            sage: zeta, G = SplittingHopfAlgebra(QQ).zeta_character(), MixedQuiver("2->1, 3->2, 3->1")
            sage: zeta("2->1"), zeta.log()(G), G.omega_c(polygen(QQ, "beta"))
            (1/2*beta - 1/2, 1/3*beta, 1/3*beta)
        """

        def value(m: Monomial) -> Value:
            factors = (
                self._coproduct.passage_factors((kind,))[1] ** count
                for part in m[1]
                for _, _, kind, count in part.bundles
            )
            return self._as_value(prod(factors))

        characters = Characters(self)
        return characters.element_class(characters, value, "zeta")

    def _core(self, index: QuiverMonomial, order: int) -> tuple[EdgeData, Parameters, Scalar]:
        """Return the directed edges of a quiver, their parameters, and the product of the gammas."""
        R, data = self.base_ring(), data_of(self._indices(index).quiver())
        ring = common_ring([exact_ring(R)], order, "the base ring's unit")
        values = {
            e.number: ring((self._beta if e.directed else self._gamma).at(e.label, R))
            for e in data.edges
        }
        dressing = prod((values[e.number] for e in data.edges if not e.directed), start=ring.one())
        return directed_core(data), Parameters(values, ring, ring), dressing

    @cached_method
    def to_qsym(self) -> QuiverMorphism:
        r"""
        Return the Hopf morphism `G \mapsto \mathcal{K}_G` to Sage's QSym, in its monomial basis.

        It is the one that takes :meth:`zeta_character` to the evaluation at `(1, 0, 0, \ldots)`.
        On a quiver it is :meth:`MixedQuiver.qsym`, and each undirected edge is a factor `\gamma`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import SplittingHopfAlgebra
            sage: K = SplittingHopfAlgebra(QQ, beta=3); f, x = K.to_qsym(), K("2->1")
            sage: f(x), f(x.antipode()) == f(x).antipode()
            (3*M[1, 1] + M[2], True)
        """
        R = self.base_ring()
        M = mixing_basis("QSym.M", R)

        @cache
        def on_basis(index: QuiverMonomial) -> Element:
            core, beta, dressing = self._core(index, 1)
            terms = monomial_expansion(core, beta)
            return M._from_dict({key: rounded(c * dressing, R, self._bits) for key, c in terms})

        return QuiverMorphism(self, "to_qsym", on_basis, M, HopfAlgebras(R).WithBasis())

    @cached_method
    def to_polynomials(self) -> QuiverMorphism:
        r"""
        Return the morphism `G \mapsto \Phi_G(q)` to the polynomials, in which `q` is primitive.

        It is the principal specialization of :meth:`to_qsym`, but far faster. On a quiver it is
        :meth:`MixedQuiver.order_polynomial`, and each undirected edge is a factor `\gamma`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import SplittingHopfAlgebra
            sage: K = SplittingHopfAlgebra(QQ, beta=1); f, x = K.to_polynomials(), K("2->1")
            sage: f(x), f(x.antipode())
            (1/2*q^2 - 1/2*q, 1/2*q^2 + 1/2*q)
        """
        R = self.base_ring()
        # Over the integers, the values of these polynomials are integers, but not their coefficients.
        scalars = common_ring([R], 1, "the base ring's unit")
        known = (x.exact for x in self._beta.known + self._gamma.known)
        polynomials = ring_with_q(scalars, known)

        @cache
        def on_basis(index: QuiverMonomial) -> Element:
            core, beta, dressing = self._core(index, index.order())
            found = evaluate.order_polynomial(core, beta)
            return polynomials([rounded(c * dressing, scalars, self._bits) for c in found])

        category = Algebras(R) if polynomials in Algebras(R) else None
        return QuiverMorphism(self, "to_polynomials", on_basis, polynomials, category)

    @cached_method
    def coaction(self) -> QuiverMorphism:
        r"""
        Return the coaction `G \mapsto \sum_{H \preceq G} H \otimes G/H` of the contraction algebra.

        The coproduct here is a morphism of comodules. So for a character ``chi`` of the contraction
        algebra, ``f -> chi * f`` respects the convolution of the forms on this one.
        As for the contraction algebra, the base ring must hold the rational numbers here.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra, SplittingHopfAlgebra
            sage: K = SplittingHopfAlgebra(QQ, beta=1)
            sage: K.coaction()("2->1")
            •^2 # [2->1] + [2->1] # •
            sage: chi, zeta = ContractionHopfAlgebra(QQ).omega_character(3), K.zeta_character()
            sage: (chi * (zeta * zeta))("3->2->1"), ((chi * zeta) * (chi * zeta))("3->2->1")
            (-1/3, -1/3)
        """
        R = self.base_ring()
        H = ContractionHopfAlgebra(R, directed=self._directed, labelled=self._labelled)
        product = tensor([H, self])

        def on_basis(index: QuiverMonomial) -> Element:
            return product._from_dict(H.coproduct_on_basis(index).monomial_coefficients())

        return QuiverMorphism(self, "coaction", on_basis, product, ModulesWithBasis(R))


class _SplittingFunctor(AlgebraFunctor):
    def _algebra_over(self, R: Ring) -> SplittingHopfAlgebra:
        return SplittingHopfAlgebra(R, **self._plain_options())

    def _plain_options(self) -> dict[str, Any]:
        return {name: getattr(x, "given", x) for name, x in self._options.items()}

    def __reduce__(self) -> tuple:
        return _restore_splitting_functor, (_PICKLE_VERSION, self._plain_options())


def _restore_splitting_algebra(version: int, state: tuple) -> SplittingHopfAlgebra:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled algebra")
    R, options = state
    return SplittingHopfAlgebra(R, **options)


def _restore_splitting_functor(version: int, options: dict) -> AlgebraFunctor:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled functor")
    parameters = {name: SplittingParameter(options[name], name, QQ) for name in ("beta", "gamma")}
    return _SplittingFunctor(options | parameters)

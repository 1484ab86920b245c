r"""
The contraction Hopf algebra of mixed quivers
"""

from __future__ import annotations

from typing import Any

from sage.all import QQ, Bialgebras, CombinatorialFreeModule, CommutativeRings, HopfAlgebras
from sage.categories.pushout import ConstructionFunctor
from sage.structure.coerce_exceptions import CoercionException
from sage.structure.element import Element

from sage_quantum_magnusian.hopf import classes
from sage_quantum_magnusian.hopf.axioms import Axioms
from sage_quantum_magnusian.hopf.basis import QuiverMonomial, QuiverMonomials
from sage_quantum_magnusian.hopf.characters import CharacterMethods
from sage_quantum_magnusian.hopf.diagrams import latex_monomial
from sage_quantum_magnusian.hopf.elements import HopfElement, HopfTensor
from sage_quantum_magnusian.runtime.arguments import whole_number
from sage_quantum_magnusian.runtime.versions import require_version

_PICKLE_VERSION = 1


class ContractionHopfAlgebra(CharacterMethods, Axioms, CombinatorialFreeModule):
    r"""
    The Hopf algebra `\mathcal{H}_c` of decorated mixed quivers, graded by the number of edges.

    The product is the disjoint union, and the coproduct runs over all cut-subquivers:

    .. MATH::

        \Delta(G) = \sum_{H \preceq G} H \otimes G/H .

    The one-vertex graph `\bullet` is grouplike, and it is inverted. Setting `\bullet = 1` on rooted trees gives
    the Hopf algebra of Calaque, Ebrahimi-Fard and Manchon.

    INPUT:

    - ``R`` -- a commutative `\mathbb{Q}`-algebra
    - ``directed`` -- whether to take only the subalgebra without undirected edges
    - ``localized`` -- if false, the bialgebra without `\bullet^{-1}`, which has no antipode

    Call the algebra on whatever :class:`MixedQuiver` takes. The text ``"1"`` is a vertex, so it
    gives `\bullet`; the unit is the empty quiver.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: H = ContractionHopfAlgebra(QQ); H
        Contraction Hopf algebra of mixed quivers over Rational Field
        sage: x = H("a->b, a->b")
        sage: x.coproduct()
        •^2 # [2->1, 2->1] + 2*[2->1] # [1->1] + [2->1, 2->1] # •
        sage: x.antipode()
        -•^-3*[2->1, 2->1] + 2*•^-4*[1->1]*[2->1]

    Scalars from a larger ring, and the two smaller algebras, mix with it by coercion::

        sage: y = polygen(QQ, "t") * x + ContractionHopfAlgebra(QQ, directed=True).bullet(); y
        • + t*[2->1, 2->1]
        sage: y.parent().base_ring()
        Univariate Polynomial Ring in t over Rational Field

    TESTS::

        sage: TestSuite(H).run()
    """

    Element = HopfElement
    Tensor = HopfTensor

    @staticmethod
    def __classcall_private__(
        cls: Any, R: Any = QQ, *, directed: bool = False, localized: bool = True
    ) -> ContractionHopfAlgebra:
        if R not in CommutativeRings():
            raise TypeError(f"the base ring must be a commutative Q-algebra, not {R!r}")
        if not R.has_coerce_map_from(QQ):
            raise ValueError(f"the base ring must be a Q-algebra, and {R} is not; try QQ")
        return cls.__classcall__(cls, R, directed=bool(directed), localized=bool(localized))

    def __init__(self, R: Any = QQ, *, directed: bool = False, localized: bool = True) -> None:
        self._directed, self._localized = directed, localized
        category = (HopfAlgebras if localized else Bialgebras)(R).WithBasis().Graded().Commutative()
        CombinatorialFreeModule.__init__(
            self,
            R,
            QuiverMonomials(directed, localized, None),
            category=category,
            prefix="",
            sorting_key=QuiverMonomial._sort_key,
        )

    def __reduce__(self) -> tuple:
        state = (self.base_ring(), self._directed, self._localized)
        return _restore_algebra, (_PICKLE_VERSION, state)

    def _repr_(self) -> str:
        kind = "Hopf algebra" if self._localized else "bialgebra"
        return f"Contraction {kind} of {'mixed ' * (not self._directed)}quivers over {self.base_ring()}"

    def _monomial(self, index: Any) -> HopfElement:
        return super()._monomial(self._indices(index))

    def term(self, index: Any, coeff: Any = None) -> HopfElement:
        """
        Return a multiple of the basis element for an index, or for whatever ``MixedQuiver`` takes.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.term("a->b", 3), H.basis()["a->b"]
            (3*[2->1], [2->1])
        """
        return super().term(
            self._indices(index), None if coeff is None else self.base_ring()(coeff)
        )

    def _repr_term(self, index: QuiverMonomial) -> str:
        return repr(index)

    def _latex_term(self, index: QuiverMonomial) -> str:
        return latex_monomial(index)

    def _element_constructor_(self, x: Any, **options: Any) -> HopfElement:
        if isinstance(x, HopfElement):
            return self.sum_of_terms((self._indices(m), self.base_ring()(c)) for m, c in x)
        if isinstance(x, (int, float)) or (
            isinstance(x, Element) and x.parent() in CommutativeRings()
        ):
            return self.term(self.one_basis(), self.base_ring()(x))
        return self.monomial(self._indices(x, **options))

    def _coerce_map_from_(self, other: Any) -> Any:
        if isinstance(other, ContractionHopfAlgebra):
            return (
                other._directed >= self._directed
                and other._localized <= self._localized
                and self.base_ring().has_coerce_map_from(other.base_ring())
            )
        return super()._coerce_map_from_(other)

    def _an_element_(self) -> HopfElement:
        return self("2->1") + 2 * self.bullet()

    def construction(self) -> tuple[ConstructionFunctor, Any]:
        """
        Return the functor that makes this algebra, and the base ring.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: F, R = ContractionHopfAlgebra(QQ, directed=True).construction()
            sage: F(RR)
            Contraction Hopf algebra of quivers over Real Field with 53 bits of precision
        """
        return _ContractionFunctor(self._directed, self._localized), self.base_ring()

    def change_ring(self, R: Any) -> ContractionHopfAlgebra:
        """
        Return the same algebra over ``R``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).change_ring(SR)
            Contraction Hopf algebra of mixed quivers over Symbolic Ring
        """
        return ContractionHopfAlgebra(R, directed=self._directed, localized=self._localized)

    def is_localized(self) -> bool:
        r"""
        Return whether `\bullet` is invertible.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ, localized=False).is_localized()
            False
        """
        return self._localized

    def some_elements(self) -> list[HopfElement]:
        """
        Return the elements on which ``TestSuite`` runs.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).some_elements()[:3]
            [1, 2*• + [2->1], [1->1:a]]
        """
        last = "2->1, 3->2, 3->1" if self._directed else "2->1, 3->2, 1--3"
        elements = [self.one(), self.an_element(), self("1->1:a"), self(last) - self("1->2->1")]
        return elements + ([self("2->1") / self.bullet()] if self._localized else [])

    def bullet(self) -> HopfElement:
        r"""
        Return the graph `\bullet` with one vertex. It is not the unit.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.bullet() == 1, H.bullet()^-2, H.bullet().coproduct()
            (False, •^-2, • # •)
        """
        return self.monomial(QuiverMonomial((1, ())))

    def one_basis(self) -> QuiverMonomial:
        """
        Return the index of the unit, the empty quiver.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.monomial(H.one_basis()) == H([])
            True
        """
        return QuiverMonomial((0, ()))

    def degree_on_basis(self, index: QuiverMonomial) -> Any:
        """
        Return the number of edges.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("2->1--3, 4").degree()  # indirect doctest
            2
        """
        return index.degree()

    def product_on_basis(self, a: QuiverMonomial, b: QuiverMonomial) -> HopfElement:
        """
        Return the disjoint union.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H("2->1") * H("2->1, 3") == H("a->b, c->d, e")  # indirect doctest
            True
        """
        return self.monomial(QuiverMonomial(classes.times(a._monomial, b._monomial)))

    def coproduct_on_basis(self, index: QuiverMonomial) -> Any:
        r"""
        Return `\sum_{H \preceq G} H \otimes G/H`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("3->2->1").coproduct()  # indirect doctest
            •^3 # [2->1, 3->2] + 2*•*[2->1] # [2->1] + [2->1, 3->2] # •
        """
        R, terms = self.base_ring(), classes.coproduct(index._monomial).items()
        return self.tensor_square()._from_dict(
            {(QuiverMonomial(a), QuiverMonomial(b)): R(c) for (a, b), c in terms}
        )

    def counit_on_basis(self, index: QuiverMonomial) -> Any:
        """
        Return 1 if there is no edge, and else 0.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: (3*H.bullet()^-1 + H("2->1")).counit()  # indirect doctest
            3
        """
        return self.base_ring()(int(not index._monomial[1]))

    def antipode_on_basis(self, index: QuiverMonomial) -> HopfElement:
        r"""
        Return the antipode, from `\sum_{H \preceq G} H \, S(G/H) = \epsilon(G)`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("2->1").antipode()  # indirect doctest
            -•^-3*[2->1]
        """
        if not self._localized:
            raise ValueError(
                "the bialgebra before localization has no antipode, since • has no inverse in it; "
                "use localized=True"
            )
        R, terms = self.base_ring(), classes.antipode(index._monomial).items()
        return self._from_dict({QuiverMonomial(m): R(c) for m, c in terms})

    def antipode(self, x: Any) -> HopfElement:
        """
        Return the antipode of ``x``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).antipode("1--1")
            -•^-2*[1--1]
        """
        terms = list(self(x)) or [(self.one_basis(), self.base_ring().zero())]
        return self.linear_combination((self.antipode_on_basis(m), c) for m, c in terms)

    def homogeneous_component(self, degree: int) -> Any:
        r"""
        Return the module of the elements with this many edges. It has infinite rank.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: M = H.homogeneous_component(2)
            sage: M.an_element() + H.bullet()
            • + [2->1, 2->1]
            sage: M(H("2->1, 3--3"))
            [1--1]*[2->1]
        """
        indices = self._indices.subset(whole_number(degree, "the degree"))
        return _HomogeneousComponent(self, indices)

    @staticmethod
    def clear_cache() -> None:
        """
        Free the coproducts, antipodes and canonical forms that all these algebras remember.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ); x = H("2->1")
            sage: H.clear_cache(); x == H("a->b")
            True
        """
        classes.clear_caches()


class _HomogeneousComponent(CombinatorialFreeModule):
    def __init__(self, ambient: ContractionHopfAlgebra, indices: QuiverMonomials) -> None:
        CombinatorialFreeModule.__init__(
            self, ambient.base_ring(), indices, prefix="", bracket=False
        )
        self.module_morphism(ambient.monomial, codomain=ambient).register_as_coercion()

    def _element_constructor_(self, x: Any) -> Any:
        if isinstance(x, HopfElement):
            return self.sum_of_terms((self._indices(m), self.base_ring()(c)) for m, c in x)
        return super()._element_constructor_(x)

    def _an_element_(self) -> Any:
        return self.monomial(self._indices.an_element())


class _ContractionFunctor(ConstructionFunctor):
    rank = 9.5  # above polynomial rings, which belong in the coefficients

    def __init__(self, directed: bool, localized: bool) -> None:
        ConstructionFunctor.__init__(self, CommutativeRings(), CommutativeRings())
        self._options = {"directed": directed, "localized": localized}

    def _apply_functor(self, R: Any) -> ContractionHopfAlgebra:
        if isinstance(R, HopfTensor):  # or the sum of a tensor and an element would be accepted
            raise CoercionException("a tensor product of these algebras is not a ring of scalars")
        return ContractionHopfAlgebra(R, **self._options)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ContractionFunctor) and self._options == other._options

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(tuple(self._options.values()))

    def merge(self, other: Any) -> _ContractionFunctor | None:
        if not isinstance(other, _ContractionFunctor):
            return None
        return _ContractionFunctor(
            self._options["directed"] and other._options["directed"],
            self._options["localized"] or other._options["localized"],
        )


def _restore_algebra(version: int, state: tuple) -> ContractionHopfAlgebra:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled algebra")
    R, directed, localized = state
    return ContractionHopfAlgebra(R, directed=directed, localized=localized)

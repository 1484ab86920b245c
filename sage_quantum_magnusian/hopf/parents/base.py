r"""
What the Hopf algebras of quivers share: all but the coproduct, the antipode and the grading
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from functools import cache
from typing import Any

from sage.all import CombinatorialFreeModule, CommutativeRings, Integer
from sage.categories.category import Category
from sage.categories.pushout import ConstructionFunctor
from sage.structure.coerce_exceptions import CoercionException
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.types import Ring, Scalar
from sage_quantum_magnusian.hopf import classes
from sage_quantum_magnusian.hopf.basis import QuiverMonomial, QuiverMonomials
from sage_quantum_magnusian.hopf.coproduct import BULLET, UNIT, Coproduct
from sage_quantum_magnusian.hopf.cuts import terms
from sage_quantum_magnusian.hopf.dual.characters import FormMethods
from sage_quantum_magnusian.hopf.elements import HopfElement, HopfTensor, QuiverSum, over_one_ring
from sage_quantum_magnusian.hopf.parents.axioms import Axioms
from sage_quantum_magnusian.hopf.parents.modules import HomogeneousComponent
from sage_quantum_magnusian.hopf.parents.structure import StructureMaps
from sage_quantum_magnusian.hopf.pictures import latex_monomial
from sage_quantum_magnusian.hopf.splitting.rule import forget_splittings
from sage_quantum_magnusian.hopf.sums import Power, Sum, product_of
from sage_quantum_magnusian.hopf.trees import forest_terms
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.garbage import collection_paused
from sage_quantum_magnusian.runtime.limits import require
from sage_quantum_magnusian.runtime.progress import tracked


def _is_term(x: object) -> bool:
    if not isinstance(x, (list, tuple)):
        return False
    return [isinstance(part, (MixedQuiver, QuiverMonomial)) for part in x] == [True, False]


class QuiverHopfAlgebra(FormMethods, Axioms):
    """The polynomials in the connected quivers, with a :class:`~.coproduct.Coproduct`."""

    Element = HopfElement
    Tensor = HopfTensor
    _component_class = HomogeneousComponent

    _localized = _bullet_is_one = False

    def __init__(
        self, R: Ring, indices: QuiverMonomials, coproduct: Coproduct, category: Category
    ) -> None:
        self._directed, self._labelled = indices._directed, indices._labelled
        self._coproduct = coproduct
        CombinatorialFreeModule.__init__(
            self, R, indices, category=category, prefix="", sorting_key=QuiverMonomial._sort_key
        )

    def _functor(self) -> AlgebraFunctor:
        raise NotImplementedError

    def _repr_term(self, index: QuiverMonomial) -> str:
        return repr(index)

    def _latex_term(self, index: QuiverMonomial) -> str:
        return latex_monomial(index)

    def _element_constructor_(self, x: object, **options: object) -> HopfElement:
        if isinstance(x, (HopfElement, HomogeneousComponent.Element)) and isinstance(
            x.parent().indices(), QuiverMonomials
        ):
            return self._converted(x)
        if isinstance(x, QuiverSum):
            return self._converted(self._terms_of(x))
        if (forests := forest_terms(x)) is not None:
            if not all(self._takes_scalars_of(c) for _, c in forests):
                raise TypeError(f"{self.base_ring()} does not hold the coefficients of {x}")
            return self._converted((QuiverMonomial(m), c) for m, c in forests)
        if isinstance(x, (int, float)) or (
            isinstance(x, Element) and x.parent() in CommutativeRings()
        ):
            return self.term(self.one_basis(), self.base_ring()(x))
        if isinstance(x, (list, tuple)) and x and all(map(_is_term, x)):
            raise TypeError("pairs of a quiver and a coefficient are no edges; use sum_of_terms()")
        return self.monomial(self._indices(x, **options))

    def _terms_of(self, table: QuiverSum) -> Iterator[tuple[QuiverMonomial, Scalar]]:
        seconds = costs.HOPF_PYTHON_TERM * len(table)
        require(f"a sum of {len(table)} quivers", seconds, 1000 * len(table))
        for data, c in tracked(table._quiver_terms(), "graphs", len(table), seconds):
            if not self.base_ring().has_coerce_map_from(c.parent()):
                raise TypeError(
                    f"this sum has its coefficients in {c.parent()}, and not in "
                    f"{self.base_ring()}; use H.change_ring() with that ring"
                )
            yield QuiverMonomial(classes.monomial_of(data)), c

    def _coerce_map_from_(self, other: Parent) -> object:
        if isinstance(other, QuiverHopfAlgebra):
            mine = self._functor()
            has_scalars = self.base_ring().has_coerce_map_from(other.base_ring())
            return has_scalars and mine.merge(other._functor()) == mine
        return super()._coerce_map_from_(other)

    def _example(self, text: str) -> HopfElement:
        """Return this quiver, or one like it on which the coproduct is defined."""
        return self(text)

    def _an_element_(self) -> HopfElement:
        return self.linear_combination([(self._example("2->1"), 1), (self.bullet(), 2)])

    def some_elements(self) -> list[HopfElement]:
        """
        Return the elements on which ``TestSuite`` runs.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).some_elements()[:3]
            [1, 2*• + [2->1], [1->1:a]]
        """
        tadpole = self._example("1->1:a" if self._labelled else "1->1")
        last = "2->1, 3->2, 3->1" if self._directed else "2->1, 3->2, 1--3"
        cycles = self._example(last) - self._example("1->2->1")
        elements = [self.one(), self.an_element(), tadpole, cycles]
        return elements + ([self("2->1") / self.bullet()] if self._localized else [])

    def construction(self) -> tuple[ConstructionFunctor, Ring]:
        """
        Return the functor that makes this algebra, and the base ring.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: F, R = ContractionHopfAlgebra(QQ, directed=True).construction()
            sage: F(RR)
            Contraction Hopf algebra of quivers over Real Field with 53 bits of precision
        """
        return self._functor(), self.base_ring()

    def change_ring(self, R: Ring) -> QuiverHopfAlgebra:
        """
        Return the same algebra over ``R``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).change_ring(SR)
            Contraction Hopf algebra of mixed quivers over Symbolic Ring
        """
        return self._functor()._apply_functor(R)

    def tensor(*parents: Parent, **options: object) -> HopfTensor:
        """
        Return the tensor product, over a ring that holds the scalars of all factors.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: tensor([ContractionHopfAlgebra(QQ), ContractionHopfAlgebra(RDF)]).base_ring()
            Real Double Field
        """
        first, *others = over_one_ring(parents)
        return super(QuiverHopfAlgebra, first).tensor(*others, **options)

    homogeneous_component_basis = StructureMaps.basis

    def homogeneous_component(self, degree: int) -> HomogeneousComponent:
        r"""
        Return the module of the elements of this degree. Where its :meth:`basis` is finite, it has
        Sage's linear algebra.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: M = H.homogeneous_component(2)
            sage: M.an_element() + H.bullet()
            • + [2->1, 2->1]
            sage: M(H("2->1, 3--3"))
            [1--1]*[2->1]
        """
        return self._component_class(self, self._indices.subset(degree))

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
        forget_splittings()
        terms.clear_caches()

    def bullet(self) -> HopfElement:
        r"""
        Return the graph `\bullet` with one vertex. It is not the unit, except in the quotient.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.bullet() == 1, H.bullet()^-2, H.bullet().coproduct()
            (False, •^-2, • # •)
        """
        return self.monomial(QuiverMonomial(BULLET))

    def one_basis(self) -> QuiverMonomial:
        """
        Return the index of the unit, the empty quiver.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.monomial(H.one_basis()) == H([])
            True
        """
        return QuiverMonomial(UNIT)

    def degree_on_basis(self, index: QuiverMonomial) -> Integer:
        """
        Return the number of edges in the contraction algebra, and of vertices in the splitting algebra.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra, SplittingHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("2->1--3, 4").degree()  # indirect doctest
            2
            sage: SplittingHopfAlgebra(QQ)("2->1--3, 4").degree()
            4
        """
        return Integer(self._coproduct.degree(self._indices(index)._monomial))

    def _index_maker(self) -> Callable[[classes.Monomial], QuiverMonomial]:
        return (lambda m: QuiverMonomial((0, m[1]))) if self._bullet_is_one else QuiverMonomial

    def _product_of(self, what: str, *powers: tuple[HopfElement, int]) -> HopfElement:
        factors = [Power({index._monomial: c for index, c in x}, k) for x, k in powers]
        found = product_of(what, factors)
        return self._from_columns(list(map(QuiverMonomial, found)), found.values())

    def product_on_basis(self, a: QuiverMonomial, b: QuiverMonomial) -> HopfElement:
        """
        Return the disjoint union.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H("2->1") * H("2->1, 3") == H("a->b, c->d, e")  # indirect doctest
            True
        """
        product = classes.times(self._indices(a)._monomial, self._indices(b)._monomial)
        return self.monomial(QuiverMonomial(product))

    def coproduct_on_basis(self, index: QuiverMonomial) -> HopfTensor.Element:
        """
        Return the coproduct of a basis element.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("3->2->1").coproduct()  # indirect doctest
            •^3 # [2->1, 3->2] + 2*•*[2->1] # [2->1] + [2->1, 3->2] # •
        """
        found = self._coproduct.terms(self._indices(index)._monomial)
        key = cache(self._index_maker())
        indices = [(key(a), key(b)) for a, b in found]
        return self.tensor_square()._from_columns(indices, self._coefficients_in(found))

    def counit_on_basis(self, index: QuiverMonomial) -> Scalar:
        """
        Return 1 in degree 0, and else 0.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: (3*H.bullet()^-1 + H("2->1")).counit()  # indirect doctest
            3
        """
        return self.base_ring()(int(not self.degree_on_basis(index)))

    def antipode_on_basis(self, index: QuiverMonomial) -> HopfElement:
        """
        Return the antipode of a basis element.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("2->1").antipode()  # indirect doctest
            -•^-3*[2->1]
        """
        if self._coproduct.grouplike == BULLET and not self._localized:
            raise ValueError(
                "the bialgebra before localization has no antipode, since • has no inverse in it; "
                "use localized=True"
            )
        monomial = self._indices(index)._monomial
        with collection_paused():
            found = self._coproduct.antipode(monomial)
            indices = list(map(self._index_maker(), found))
            return self._from_columns(indices, self._coefficients_in(found))

    def _coefficients_in(self, found: Sum) -> Collection:
        """Return the coefficients of a coproduct or an antipode, in a form that the base ring takes."""
        return found.values()


class AlgebraFunctor(ConstructionFunctor):
    """The functor that takes a ring to the algebra over it with these keyword ``options``."""

    rank = 9.5  # above polynomial rings, which belong in the coefficients

    # What an option is where it is not given, and the value that lets an algebra take the other.
    _DEFAULTS = {"directed": False, "labelled": True, "localized": True, "bullet_is_one": False}
    _RECEIVING = {"directed": False, "labelled": True, "localized": True, "bullet_is_one": True}

    def __init__(self, options: dict[str, Any]) -> None:
        ConstructionFunctor.__init__(self, CommutativeRings(), CommutativeRings())
        self._options = options

    def _all_options(self) -> dict[str, object]:
        return self._DEFAULTS | self._options  # a stored functor may lack some

    def _algebra_over(self, R: Ring) -> QuiverHopfAlgebra:
        raise NotImplementedError

    def _apply_functor(self, R: Ring) -> QuiverHopfAlgebra:
        below: Parent = R
        while not isinstance(below, HopfTensor) and below.base_ring() not in (below, None):
            below = below.base_ring()
        if isinstance(below, HopfTensor):  # or the sum of a tensor and an element would be accepted
            raise CoercionException("a tensor product of these algebras is not a ring of scalars")
        return self._algebra_over(R)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, type(self)) and self._all_options() == other._all_options()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(frozenset(self._all_options().items()))

    def merge(self, other: ConstructionFunctor) -> AlgebraFunctor | None:
        """
        Return the functor of the least algebra that takes the elements of both, if there is one.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: x = ContractionHopfAlgebra(QQ, directed=True)("1->1:a")
            sage: (x + ContractionHopfAlgebra(QQ, labelled=False)("1--1")).parent()  # indirect doctest
            Contraction Hopf algebra of mixed quivers over Rational Field
        """
        if not isinstance(other, type(self)):
            return None
        mine, theirs, merged = self._all_options(), other._all_options(), {}
        for name in self._options | other._options:
            if mine[name] != theirs[name] and name not in self._RECEIVING:
                return None
            merged[name] = mine[name] if mine[name] == theirs[name] else self._RECEIVING[name]
        return type(self)(merged)

r"""
The contraction Hopf algebra of mixed quivers
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import (
    QQ,
    Bialgebras,
    CombinatorialFreeModule,
    CommutativeRings,
    HopfAlgebras,
)
from sage.categories.pushout import ConstructionFunctor
from sage.structure.coerce_exceptions import CoercionException
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.types import Ring, Scalar
from sage_quantum_magnusian.hopf import classes
from sage_quantum_magnusian.hopf.axioms import Axioms
from sage_quantum_magnusian.hopf.basis import (
    MonomialsWithoutBullet,
    QuiverMonomial,
    QuiverMonomials,
)
from sage_quantum_magnusian.hopf.cuts import terms
from sage_quantum_magnusian.hopf.dual.characters import CharacterMethods
from sage_quantum_magnusian.hopf.elements import HopfElement, HopfTensor, QuiverSum, over_one_ring
from sage_quantum_magnusian.hopf.modules import (
    Basis,
    HomogeneousComponent,
)
from sage_quantum_magnusian.hopf.pictures import latex_monomial
from sage_quantum_magnusian.hopf.structure import StructureMaps
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.limits import require
from sage_quantum_magnusian.runtime.progress import tracked

# Version 2 adds bullet_is_one, and is only written where that is true.
_PICKLE_VERSION = 2


class ContractionHopfAlgebra(CharacterMethods, Axioms, StructureMaps):
    r"""
    The Hopf algebra `\mathcal{H}_c` of decorated mixed quivers, graded by the number of edges.

    The product is the disjoint union, and the coproduct runs over all cut-subquivers:

    .. MATH::

        \Delta(G) = \sum_{H \preceq G} H \otimes G/H .

    The one-vertex graph `\bullet` is grouplike, and it is inverted.

    INPUT:

    - ``R`` -- a commutative `\mathbb{Q}`-algebra
    - ``directed`` -- whether to take only the subalgebra without undirected edges
    - ``localized`` -- if false, the bialgebra without `\bullet^{-1}`, which has no antipode
    - ``bullet_is_one`` -- whether to take the quotient by `\bullet = 1`, a connected Hopf algebra

    Call the algebra on whatever :class:`MixedQuiver` takes. The text ``"1"`` is a vertex, so it
    gives `\bullet`; the unit is the empty quiver. A table of :func:`magnusian` gives the sum of its
    graphs, each times `\omega/\sigma`.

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

    The quotient is a coercion too. On rooted trees it is the Hopf algebra of Calaque,
    Ebrahimi-Fard and Manchon::

        sage: ContractionHopfAlgebra(QQ, bullet_is_one=True)(H("3->2->1")).coproduct()
        1 # [2->1, 3->2] + 2*[2->1] # [2->1] + [2->1, 3->2] # 1

    TESTS::

        sage: TestSuite(H).run()
    """

    Element = HopfElement
    Tensor = HopfTensor

    @staticmethod
    def __classcall_private__(
        cls: Parent,
        R: Parent = QQ,
        *,
        directed: bool = False,
        localized: bool = True,
        bullet_is_one: bool = False,
    ) -> ContractionHopfAlgebra:
        if R not in CommutativeRings():
            raise TypeError(f"the base ring must be a commutative Q-algebra, not {R!r}")
        if not R.has_coerce_map_from(QQ):
            raise ValueError(f"the base ring must be a Q-algebra, and {R} is not; try QQ")
        return cls.__classcall__(
            cls,
            R,
            directed=bool(directed),
            localized=bool(localized or bullet_is_one),
            bullet_is_one=bool(bullet_is_one),
        )

    def __init__(
        self,
        R: Ring = QQ,
        *,
        directed: bool = False,
        localized: bool = True,
        bullet_is_one: bool = False,
    ) -> None:
        self._directed, self._localized, self._bullet_is_one = directed, localized, bullet_is_one
        category = (HopfAlgebras if localized else Bialgebras)(R).WithBasis().Graded().Commutative()
        indices = MonomialsWithoutBullet if bullet_is_one else QuiverMonomials
        CombinatorialFreeModule.__init__(
            self,
            R,
            indices(directed, localized, None),
            category=category.Connected() if bullet_is_one else category,
            prefix="",
            sorting_key=QuiverMonomial._sort_key,
        )

    def __reduce__(self) -> tuple:
        state = (self.base_ring(), self._directed, self._localized)
        return _restore_algebra, (2, (*state, True)) if self._bullet_is_one else (1, state)

    def _repr_(self) -> str:
        kind = "Hopf algebra" if self._localized else "bialgebra"
        quivers = f"{'mixed ' * (not self._directed)}quivers{' with • = 1' * self._bullet_is_one}"
        return f"Contraction {kind} of {quivers} over {self.base_ring()}"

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
        if isinstance(x, (int, float)) or (
            isinstance(x, Element) and x.parent() in CommutativeRings()
        ):
            return self.term(self.one_basis(), self.base_ring()(x))
        return self.monomial(self._indices(x, **options))

    def _terms_of(self, table: QuiverSum) -> Iterator[tuple[QuiverMonomial, Scalar]]:
        seconds = costs.HOPF_PYTHON_TERM * len(table)
        require(f"a sum of {len(table)} quivers", seconds, 1000 * len(table))
        for data, c in tracked(table._quiver_terms(), "graphs", len(table), seconds):
            if not self.base_ring().has_coerce_map_from(c.parent()):
                raise TypeError(
                    f"the table has its coefficients in {c.parent()}, and not in "
                    f"{self.base_ring()}; use H.change_ring(T.beta.parent())"
                )
            yield QuiverMonomial(classes.monomial_of(data)), c

    def _coerce_map_from_(self, other: Parent) -> object:
        if isinstance(other, ContractionHopfAlgebra):
            return (
                other._directed >= self._directed
                and other._localized <= self._localized
                and other._bullet_is_one <= self._bullet_is_one
                and self.base_ring().has_coerce_map_from(other.base_ring())
            )
        return super()._coerce_map_from_(other)

    def _an_element_(self) -> HopfElement:
        return self("2->1") + 2 * self.bullet()

    def construction(self) -> tuple[ConstructionFunctor, Ring]:
        """
        Return the functor that makes this algebra, and the base ring.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: F, R = ContractionHopfAlgebra(QQ, directed=True).construction()
            sage: F(RR)
            Contraction Hopf algebra of quivers over Real Field with 53 bits of precision
        """
        return _ContractionFunctor(
            self._directed, self._localized, self._bullet_is_one
        ), self.base_ring()

    def change_ring(self, R: Ring) -> ContractionHopfAlgebra:
        """
        Return the same algebra over ``R``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).change_ring(SR)
            Contraction Hopf algebra of mixed quivers over Symbolic Ring
        """
        return self.construction()[0]._apply_functor(R)

    def tensor(*parents: Parent, **options: object) -> HopfTensor:
        """
        Return the tensor product, over a ring that holds the scalars of all factors.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: tensor([ContractionHopfAlgebra(QQ), ContractionHopfAlgebra(RDF)]).base_ring()
            Real Double Field
        """
        first, *others = over_one_ring(parents)
        return super(ContractionHopfAlgebra, first).tensor(*others, **options)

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

    def basis(self, d: int | None = None) -> Basis:
        """
        Return the basis, or its part with ``d`` edges.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: B = ContractionHopfAlgebra(QQ).basis(2)
            sage: B.an_element(), B["a->b->c"]
            ([2->1, 2->1], [2->1, 3->2])
        """
        return Basis(self, self._indices if d is None else self._indices.subset(d))

    homogeneous_component_basis = basis

    def homogeneous_component(self, degree: int) -> HomogeneousComponent:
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
        return _HomogeneousComponent(self, self._indices.subset(degree))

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
        terms.clear_caches()


class _HomogeneousComponent(HomogeneousComponent):
    """Pickles name this class: it must stay in this module."""


class _ContractionFunctor(ConstructionFunctor):
    rank = 9.5  # above polynomial rings, which belong in the coefficients

    def __init__(self, directed: bool, localized: bool, bullet_is_one: bool = False) -> None:
        ConstructionFunctor.__init__(self, CommutativeRings(), CommutativeRings())
        self._options = {"directed": directed, "localized": localized}
        if bullet_is_one:
            self._options["bullet_is_one"] = True

    def _apply_functor(self, R: Ring) -> ContractionHopfAlgebra:
        if isinstance(R, HopfTensor):  # or the sum of a tensor and an element would be accepted
            raise CoercionException("a tensor product of these algebras is not a ring of scalars")
        return ContractionHopfAlgebra(R, **self._options)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _ContractionFunctor) and self._options == other._options

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(tuple(self._options.values()))

    def merge(self, other: ConstructionFunctor) -> _ContractionFunctor | None:
        if not isinstance(other, _ContractionFunctor):
            return None
        return _ContractionFunctor(
            self._options["directed"] and other._options["directed"],
            self._options["localized"] or other._options["localized"],
            "bullet_is_one" in self._options | other._options,
        )


def _restore_algebra(version: int, state: tuple) -> ContractionHopfAlgebra:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled algebra")
    R, directed, localized = state[:3]
    bullet_is_one = version > 1 and state[3]
    return ContractionHopfAlgebra(
        R, directed=directed, localized=localized, bullet_is_one=bullet_is_one
    )

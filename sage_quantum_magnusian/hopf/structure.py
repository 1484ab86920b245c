r"""
The unit, product, coproduct, counit and antipode of the contraction Hopf algebra
"""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

from sage.all import Integer
from sage.structure.element import Element

from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.hopf import classes
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.cuts import terms
from sage_quantum_magnusian.hopf.elements import HopfElement, HopfTensor
from sage_quantum_magnusian.hopf.modules import QuiverModule, as_morphism
from sage_quantum_magnusian.runtime.garbage import collection_paused


class StructureMaps(QuiverModule):
    """The maps on the basis, and their linear extensions."""

    _localized: bool
    _bullet_is_one: bool

    def bullet(self) -> HopfElement:
        r"""
        Return the graph `\bullet` with one vertex. It is not the unit, except in the quotient.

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

    def degree_on_basis(self, index: QuiverMonomial) -> Integer:
        """
        Return the number of edges.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("2->1--3, 4").degree()  # indirect doctest
            2
        """
        return self._indices(index).degree()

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
        r"""
        Return `\sum_{H \preceq G} H \otimes G/H`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("3->2->1").coproduct()  # indirect doctest
            •^3 # [2->1, 3->2] + 2*•*[2->1] # [2->1] + [2->1, 3->2] # •
        """
        cuts = terms.coproduct(self._indices(index)._monomial)
        key = cache(self._index_maker())
        return self.tensor_square()._from_counts([(key(a), key(b)) for a, b in cuts], cuts.values())

    def _index_maker(self) -> Callable[[classes.Monomial], QuiverMonomial]:
        return (lambda m: QuiverMonomial((0, m[1]))) if self._bullet_is_one else QuiverMonomial

    def counit_on_basis(self, index: QuiverMonomial) -> Scalar:
        """
        Return 1 if there is no edge, and else 0.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: (3*H.bullet()^-1 + H("2->1")).counit()  # indirect doctest
            3
        """
        return self.base_ring()(int(not self._indices(index)._monomial[1]))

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
        monomial = self._indices(index)._monomial
        with collection_paused():
            found = terms.antipode(monomial)
            return self._from_counts(list(map(self._index_maker(), found)), found.values())

    @as_morphism
    def antipode(self, x: object) -> HopfElement:
        """
        Return the antipode of ``x``. ``H.antipode`` is a morphism of modules.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: S = ContractionHopfAlgebra(QQ).antipode
            sage: S("1--1"), (S * S)("1--1")
            (-•^-2*[1--1], [1--1])
        """
        return self._extended_linearly(self.antipode_on_basis, self, x)

    @as_morphism
    def coproduct(self, x: object) -> HopfTensor.Element:
        """
        Return the coproduct of ``x``. ``H.coproduct`` is a morphism of modules.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).coproduct("1--1")
            • # [1--1] + [1--1] # •
        """
        return self._extended_linearly(self.coproduct_on_basis, self.tensor_square(), x)

    @as_morphism
    def counit(self, x: object) -> Scalar:
        """
        Return the counit of ``x``. ``H.counit`` is a morphism.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.counit("1, 2"), H.counit(polygen(QQ, "t") * H.bullet())
            (1, t)
        """
        return sum((c for m, c in self(x) if not m._monomial[1]), self.base_ring().zero())

    def _extended_linearly(
        self, on_basis: Callable[[QuiverMonomial], Element], codomain: QuiverModule, x: object
    ) -> Element:
        # With no summand, on_basis is still asked, since it may refuse.
        summands = list(self(x)) or [(self.one_basis(), self.base_ring().zero())]
        if len(summands) == 1 and self.base_ring().is_exact() and summands[0][1] == 1:
            return on_basis(summands[0][0])
        return codomain.linear_combination((on_basis(m), c) for m, c in summands)

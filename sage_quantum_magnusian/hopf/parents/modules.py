r"""
What the algebras, their graded parts and their tensor products share as free modules
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator

from sage.all import CombinatorialFreeModule, CommutativeRings
from sage.structure.element import Element, get_coercion_model, parent

from sage_quantum_magnusian.core.numbers.floats import float_bits
from sage_quantum_magnusian.core.numbers.like_terms import collected
from sage_quantum_magnusian.core.numbers.scalars import as_element
from sage_quantum_magnusian.core.types import Number, Scalar
from sage_quantum_magnusian.hopf.basis import QuiverMonomials
from sage_quantum_magnusian.hopf.parents.families import Basis, basis_of


class QuiverModule(CombinatorialFreeModule):
    """
    A free module whose methods convert indices and coefficients, where Sage's trust them.

    With scalars that its ring does not hold, a sum lies over a larger ring, as it does with ``+``.
    """

    def _index(self, x: object) -> Hashable:
        return self._indices(x)

    def _monomial(self, index: object) -> Element:
        return self.term(index)

    def _collected(self, terms: Iterable[tuple[Hashable, Scalar]]) -> Element:
        return self._from_dict(collected(terms), remove_zeros=False)

    def _converted(self, terms: Iterable[tuple[object, Number]]) -> Element:
        R = self.base_ring()
        return self._collected((self._index(index), R(c)) for index, c in terms)

    def _takes_scalars_of(self, x: object) -> bool:
        """Return whether the scalars of ``x`` can be converted, and no float would pass for exact."""
        R, home = self.base_ring(), parent(x)
        if home is R or home is self or R.has_coerce_map_from(home):
            return True
        if isinstance(home, QuiverModule):
            return R.has_coerce_map_from(home.base_ring())
        if isinstance(x, (float, complex)) or home in CommutativeRings():
            return not float_bits([as_element(x, "a coefficient")]) and x in R
        return True

    def basis(self, d: int | None = None) -> Basis:
        r"""
        Return the basis, or its part of degree ``d``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: B = ContractionHopfAlgebra(QQ).basis(2)
            sage: B.an_element(), B["a->b->c"]
            ([2->1, 2->1], [2->1, 3->2])

        A degree of the contraction algebra is finite without labels, and with `\bullet = 1`::

            sage: H = ContractionHopfAlgebra(QQ, directed=True, bullet_is_one=True, labelled=False)
            sage: H.basis(1).list(), [H.basis(d).cardinality() for d in range(5)]
            ([[1->1], [2->1]], [1, 2, 11, 52, 296])
        """
        if d is not None and not hasattr(self._indices, "subset"):
            raise ValueError(
                "a tensor product has a degree in each factor; take the tensor product of their "
                "homogeneous_component()"
            )
        return basis_of(self, self._indices if d is None else self._indices.subset(d))

    def term(self, index: object, coeff: Number | None = None) -> Element:
        """
        Return a multiple of the basis element for an index, or for whatever ``MixedQuiver`` takes.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.term("a->b", 3), H.basis()["a->b"]
            (3*[2->1], [2->1])
        """
        R = self.base_ring()
        if coeff is not None and not self._takes_scalars_of(coeff):
            return coeff * self.term(index)
        return self._from_dict({self._index(index): R.one() if coeff is None else R(coeff)})

    def sum_of_terms(
        self, terms: Iterable[tuple[object, Number]], distinct: bool = False
    ) -> Element:
        """
        Return the sum of :meth:`term` over these pairs. Isomorphic quivers always add up.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.sum_of_terms([("a->b", 1), ("2->1", 2)])
            3*[2->1]
            sage: H("2->1, 3->1").map_support(lambda m: m.quiver().reverse([0, 1]))
            [3->1, 3->2]
        """
        listed = list(terms)
        if all(self._takes_scalars_of(c) for _, c in listed):
            return self._converted(listed)
        return self.linear_combination((self.term(index), c) for index, c in listed)

    def sum_of_monomials(self, indices: Iterable[object]) -> Element:
        """
        Return the sum of the basis elements for these indices or quivers.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra, quivers
            sage: ContractionHopfAlgebra(QQ).sum_of_monomials(quivers.connected(1))
            [1->1] + [2->1]
        """
        return self.sum_of_terms((index, 1) for index in indices)

    def sum(self, iter_of_elements: Iterable[object]) -> Element:
        """
        Return the sum, after each summand has been converted.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).sum(["a->b", "b->c", 3])
            3 + 2*[2->1]
        """
        one = self.base_ring().one()
        return self.linear_combination((x, one) for x in iter_of_elements)

    def linear_combination(
        self, iter_of_elements_coeff: Iterable[tuple[object, Number]], factor_on_left: bool = True
    ) -> Element:
        """
        Return the sum of the products of these pairs, after both parts have been converted.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).linear_combination([("a->b", 2), (1, 3)])
            3 + 2*[2->1]
            sage: ContractionHopfAlgebra(QQ).linear_combination([("a->b", polygen(QQ, "t"))]).base_ring()
            Univariate Polynomial Ring in t over Rational Field
        """
        R, larger = self.base_ring(), []

        def held() -> Iterator[tuple[Element, Scalar]]:
            for x, c in iter_of_elements_coeff:
                if self._takes_scalars_of(x) and self._takes_scalars_of(c):
                    yield self(x), R(c)
                else:
                    larger.append(
                        as_element(c, "a coefficient")
                        * (self(x) if self._takes_scalars_of(x) else x)
                    )

        result = super().linear_combination(held(), factor_on_left)
        if not larger:
            return result
        home = get_coercion_model().common_parent(self, *dict.fromkeys(map(parent, larger)))
        return home.sum(map(home, [result, *larger]))


class HomogeneousComponent(QuiverModule):
    """The elements of an algebra that have one degree."""

    def __init__(self, ambient: QuiverModule, indices: QuiverMonomials) -> None:
        CombinatorialFreeModule.__init__(
            self, ambient.base_ring(), indices, prefix="", bracket=False
        )
        self.module_morphism(ambient.monomial, codomain=ambient).register_as_coercion()
        self._ambient_algebra = ambient

    def _element_constructor_(self, x: object) -> Element:
        return self._converted(self._ambient_algebra(x))

    def _an_element_(self) -> Element:
        return self.monomial(self._indices.an_element())

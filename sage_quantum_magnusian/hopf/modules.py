r"""
What the algebra, its graded parts and its tensor powers share as free modules
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence

from sage.all import CombinatorialFreeModule, CommutativeRings, ModulesWithBasis
from sage.modules.with_basis.morphism import ModuleMorphismByLinearity
from sage.sets.family import LazyFamily
from sage.structure.element import Element, get_coercion_model, parent

from sage_quantum_magnusian.core.numbers.floats import float_bits
from sage_quantum_magnusian.core.numbers.scalars import as_element
from sage_quantum_magnusian.core.types import Number, Scalar
from sage_quantum_magnusian.hopf.basis import QuiverMonomials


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
        sums: dict[Hashable, Scalar] = {}
        for index, c in terms:
            sums[index] = sums[index] + c if index in sums else c
        return self._from_dict(sums)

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

    def _from_counts(self, indices: Sequence[Hashable], counts: Collection[int]) -> Element:
        """Return the sum of valid indices with integers other than 0. Most of both come once."""
        R = self.base_ring()
        scalars = {count: R(count) for count in set(counts)}
        terms = dict(zip(indices, map(scalars.__getitem__, counts)))
        if len(terms) == len(indices):
            return self._from_dict(terms, remove_zeros=False)
        return self._collected(zip(indices, map(scalars.__getitem__, counts)))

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


class Basis(LazyFamily):
    """The basis elements for a set of indices. Labels are arbitrary, so it cannot be listed."""

    def __init__(self, module: QuiverModule, indices: QuiverMonomials) -> None:
        LazyFamily.__init__(self, indices, module.monomial)
        self._module = module

    def __reduce__(self) -> tuple:
        return self._module.basis, () if self.set._degree is None else (self.set._degree,)

    def __getitem__(self, index: object) -> Element:
        return self._module.monomial(self.set(index))

    def __contains__(self, x: object) -> bool:
        if not (isinstance(x, Element) and x.parent() is self._module and len(x) == 1):
            return False
        return x.leading_coefficient() == 1 and x.leading_support() in self.set

    def __iter__(self) -> Iterator[Element]:
        if self.set.is_finite():
            return iter([self._an_element_()])
        raise NotImplementedError(
            "labels are arbitrary, so the basis cannot be listed; "
            "quivers.ConnectedQuivers(n) holds the generators with n edges and given labels"
        )

    def _an_element_(self) -> Element:
        return self[self.set.an_element()]

    def some_elements(self) -> list[Element]:
        """
        Return some basis elements.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).basis(2).some_elements()
            [[2->1, 2->1]]
        """
        return [self._an_element_()]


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

    def basis(self) -> Basis:
        """
        Return the basis.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).homogeneous_component(1).basis().an_element()
            [2->1]
        """
        return Basis(self, self._indices)


class _StructureMap(ModuleMorphismByLinearity):
    """The antipode, the coproduct or the counit, as a morphism that takes what its method takes."""

    def __init__(self, H: QuiverModule, name: str) -> None:
        self._method_name = name
        R = H.base_ring()
        codomain = H.tensor_square() if name == "coproduct" else R if name == "counit" else H
        category = None if codomain is R else ModulesWithBasis(R)
        on_basis = getattr(H, f"{name}_on_basis")
        super().__init__(H, on_basis=on_basis, codomain=codomain, category=category)

    def __call__(self, x: object) -> Element:
        H, home = self.domain(), parent(x)
        # A conversion would lose scalars, or take an element of the quotient for one of its lifts.
        if hasattr(home, "bullet") and (
            not H._takes_scalars_of(x) or home._bullet_is_one > H._bullet_is_one
        ):
            H = home
        return getattr(type(H), self._method_name)(H, x)

    _call_ = __call__

    def __reduce__(self) -> tuple:
        return getattr, (self.domain(), self._method_name)


class as_morphism:
    """The decorator that makes a method, on each algebra, the morphism that extends ``*_on_basis``."""

    def __init__(self, method: Callable[..., Element]) -> None:
        self._method = method

    def __get__(self, H: QuiverModule | None, owner: type) -> Callable[..., Element]:
        if H is None:
            return self._method
        morphism = _StructureMap(H, self._method.__name__)
        morphism.__doc__ = self._method.__doc__
        setattr(H, self._method.__name__, morphism)
        return morphism

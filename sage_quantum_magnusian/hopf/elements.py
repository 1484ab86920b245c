r"""
The elements of the Hopf algebras, and their tensor products
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import reduce
from typing import Any

from sage.all import CombinatorialFreeModule, CommutativeRings, GradedAlgebrasWithBasis, tensor
from sage.categories.pushout import pushout
from sage.combinat.free_module import CombinatorialFreeModule_Tensor
from sage.structure.element import Element, parent
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.numbers.scalars import joined
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.dual.values import inverse_or_none
from sage_quantum_magnusian.hopf.parents.structure import StructureMaps, is_quiver_algebra
from sage_quantum_magnusian.hopf.parents.tensors import TensorStructure, require_terms
from sage_quantum_magnusian.hopf.pictures import html_sum
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.limits import estimate
from sage_quantum_magnusian.runtime.messages.arguments import whole_number

_PICKLE_VERSION = 1


class QuiverSum:
    """The base class of tables and series, through which the algebra reads them without importing them."""

    def __len__(self) -> int:
        raise NotImplementedError

    def _quiver_terms(self) -> Iterator[tuple[EdgeData, Scalar]]:
        raise NotImplementedError


def _factors(module: Parent) -> Sequence[Parent]:
    return getattr(module, "_sets", (module,))


def over_one_ring(modules: Sequence[Parent]) -> Sequence[Parent]:
    """
    Return these algebras, or tensor products of them, over a ring that holds all their scalars.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: x = ContractionHopfAlgebra(QQ)("2->1")
        sage: tensor([x, polygen(QQ, "t") * x])  # indirect doctest
        t*[2->1] # [2->1]
    """
    rings = dict.fromkeys(module.base_ring() for module in modules)
    if len(rings) == 1:
        return modules
    ring = reduce(joined, rings)

    def extended(module: Parent) -> Parent:
        if module.base_ring() is ring or not all(map(is_quiver_algebra, _factors(module))):
            return module
        factors = [H.change_ring(ring) for H in _factors(module)]
        return tensor(factors) if isinstance(module, HopfTensor) else factors[0]

    return [extended(module) for module in modules]


class _LinearCombination(CombinatorialFreeModule.Element):
    def tensor(*elements: Element) -> Element:
        """
        Return the tensor product, over a ring that holds the scalars of all factors.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: x = ContractionHopfAlgebra(QQ).bullet()
            sage: x.tensor(x.coproduct() * polygen(QQ, "t"))
            t*• # • # •
        """
        modules = over_one_ring([parent(x) for x in elements])
        first, *others = (module(x) for module, x in zip(modules, elements))
        if not all(isinstance(module, StructureMaps) for module in modules):
            require_terms("this tensor product", estimate(len(first), *map(len, others)))
            return super(_LinearCombination, first).tensor(*others)
        return tensor(list(modules))._tensor_of_sums([first, *others])

    def __getitem__(self, index: object) -> Scalar:
        return super().__getitem__(self.parent().indices()(index))

    def coefficient(self, index: object) -> Scalar:
        """
        Return the coefficient of a basis index, or of whatever ``MixedQuiver`` takes for each factor.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: x = ContractionHopfAlgebra(QQ)("3->2->1")
            sage: (5*x).coefficient("a->b->c"), x.coproduct()["2->1, 3", "2->1"]
            (5, 2)
        """
        return self[index]

    def _mul_(self, other: Element) -> Element:
        return self.parent()._product_of("this product", (self, 1), (other, 1))

    def _pow_int(self, n: int) -> Element:
        if n < 0:
            return (~self) ** -n
        return self.parent()._product_of("this power", (self, int(n))) if n else self.parent().one()

    def coproduct_iterated(self, n: int = 1) -> Element:
        """
        Return the coproduct taken ``n`` times, a tensor with ``n + 1`` factors.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("1->1").coproduct_iterated(2)
            • # • # [1->1] + • # [1->1] # • + [1->1] # • # •
        """
        n = whole_number(n, "the number of coproducts")
        return (
            self
            if not n
            else self.coproduct()
            if n == 1
            else self.parent()._iterated_coproduct(self, n)
        )

    def antipode(self) -> Element:
        r"""
        Return the antipode. The bialgebra before localization has none.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("3->2->1").antipode()
            -•^-4*[2->1, 3->2] + 2*•^-5*[2->1]^2
            sage: ContractionHopfAlgebra(QQ, localized=False)("2->1").antipode()
            Traceback (most recent call last):
            ...
            ValueError: the bialgebra before localization has no antipode, since • has no inverse
            in it; use localized=True
        """
        return self.parent().antipode(self)


class HopfElement(_LinearCombination):
    r"""
    An element of a :class:`~sage_quantum_magnusian.ContractionHopfAlgebra` or a
    :class:`~sage_quantum_magnusian.SplittingHopfAlgebra`.

    Sage's category gives it ``coproduct``, ``counit``, ``degree``, ``homogeneous_component`` and
    the methods of a module with basis.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: H = ContractionHopfAlgebra(QQ)
        sage: x = H("2->1") / H.bullet()^2 + 3; x
        3 + •^-2*[2->1]
        sage: x.counit(), x.homogeneous_component(1).degree()
        (3, 1)
    """

    def __reduce__(self) -> tuple:
        return _restore_element, (_PICKLE_VERSION, ((self.parent(),), [((m,), c) for m, c in self]))

    def _repr_html_(self) -> str:
        return html_sum([((m,), c) for m, c in self._sorted_items_for_printing()])

    def _inverse_of_main_term(self) -> tuple[int, Scalar] | None:
        """Return the exponent and the coefficient of 1/(u•^k), if that is all but a nilpotent rest."""
        main = [(m._monomial, c) for m, c in self if len(self) == 1 or not _is_nilpotent(c)]
        if len(main) != 1:
            return None
        (bullets, parts), c = main[0]
        allowed = not parts and (not bullets or self.parent()._localized)
        inverse = inverse_or_none(c) if allowed else None
        return None if inverse is None else (-bullets, inverse)

    def is_unit(self) -> bool:
        r"""
        Return whether the element has an inverse, as the powers of `\bullet` do.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: (2*H.bullet()).is_unit(), (1 + H.bullet()).is_unit(), H("2->1").is_unit()
            (True, False, False)
        """
        return self._inverse_of_main_term() is not None

    def __invert__(self) -> HopfElement:
        H, unit = self.parent(), self._inverse_of_main_term()
        if unit is None:
            advice = ", unless localized=True" * hasattr(H, "is_localized")
            units = "multiples of powers of •" if H._localized else f"scalars{advice}"
            error = ArithmeticError if self else ZeroDivisionError
            raise error(f"{self} is not invertible; the units are the invertible {units}")
        term = H.term(QuiverMonomial((unit[0], ())), unit[1])
        nilpotent, result = H.one() - term * self, H.zero()
        while term:
            result, term = result + term, term * nilpotent
        return result

    def __truediv__(self, other: Element) -> HopfElement:
        return self * ~(other if hasattr(other, "parent") else self.base_ring()(other))


def _is_nilpotent(c: Element) -> bool:
    try:
        return bool(c.is_nilpotent())
    except (AttributeError, NotImplementedError):  # as in quotient rings
        degree = getattr(c.parent(), "degree", lambda: 1)()
        return bool((c**degree).is_zero())


class HopfTensor(TensorStructure, CombinatorialFreeModule_Tensor):
    """
    Sage's tensor product, whose elements here also draw themselves and take larger scalars.

    It is a Hopf algebra, factor by factor. Calling it on a tuple gives the tensor product of the entries.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: polygen(QQ, "t") * ContractionHopfAlgebra(QQ)("2->1").coproduct()
        t*•^2 # [2->1] + t*[2->1] # •
        sage: T = ContractionHopfAlgebra(QQ).tensor_square()
        sage: T(("2->1", 3)).antipode()
        -3*•^-3*[2->1] # 1
    """

    @staticmethod
    def __classcall_private__(cls: Parent, modules: Sequence[Parent], **options: Any) -> HopfTensor:
        # Sage's own class flattens nested products too, but subclasses do not inherit that.
        flat = tuple(factor for module in modules for factor in _factors(module))
        # The category that a pickle holds is that of the Sage which wrote it.
        signed = GradedAlgebrasWithBasis(flat[0].base_ring()).SignedTensorProducts()
        if "category" in options and not options["category"].is_subcategory(signed):
            options["category"] = tensor.category_from_parents(flat)
        return cls.__classcall__(cls, flat, **options)

    def __reduce__(self) -> tuple:
        is_plain = self is tensor(self._sets)
        return (
            (_restore_tensor, (_PICKLE_VERSION, self._sets)) if is_plain else super().__reduce__()
        )

    def _coerce_map_from_(self, other: Parent) -> object:
        is_alike = isinstance(other, HopfTensor) and len(other._sets) == len(self._sets)
        if is_alike and all(
            map(is_quiver_algebra, (*self._sets, *other._sets))
        ):  # Sage 9.5 fails on these
            return all(H.has_coerce_map_from(K) for H, K in zip(self._sets, other._sets))
        return super()._coerce_map_from_(other)

    def _element_constructor_(self, x: object) -> _LinearCombination:
        if isinstance(x, HopfTensor.Element) and self.has_coerce_map_from(x.parent()):
            return self._converted(x)
        if isinstance(x, (tuple, list)):
            if len(x) != len(self._sets):
                raise TypeError(f"this tensor product has {len(self._sets)} factors, unlike {x!r}")
            return self._tensor_of_sums([H(entry) for H, entry in zip(self._sets, x)])
        return super()._element_constructor_(x)

    def _pushout_(self, other: Parent) -> Parent | None:
        if not all(map(is_quiver_algebra, self._sets)):
            return None
        if isinstance(other, HopfTensor):
            is_alike = len(other._sets) == len(self._sets)
            return tensor(list(map(pushout, self._sets, other._sets))) if is_alike else None
        if other in CommutativeRings() and not is_quiver_algebra(other):
            return tensor([H.change_ring(pushout(self.base_ring(), other)) for H in self._sets])
        return None

    class Element(_LinearCombination):
        def __reduce__(self) -> tuple:
            return _restore_element, (_PICKLE_VERSION, (tuple(parent(self)._sets), list(self)))

        def _repr_html_(self) -> str | None:
            is_drawable = all(map(is_quiver_algebra, self.parent()._sets))
            return html_sum(self._sorted_items_for_printing()) if is_drawable else None


HopfTensor.Tensor = HopfTensor  # for products whose first factor is one


def _restore_tensor(version: int, factors: Sequence[Parent]) -> HopfTensor:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled tensor product")
    return tensor(list(factors))


def _restore_element(version: int, state: tuple) -> _LinearCombination:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled element")
    factors, terms = state
    if len(factors) == 1:
        return factors[0].sum_of_terms((m, c) for (m,), c in terms)
    return tensor(list(factors)).sum_of_terms(terms)

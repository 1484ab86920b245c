r"""
The elements of the contraction Hopf algebra, and its tensor powers
"""

from __future__ import annotations

from typing import Any

from sage.all import CombinatorialFreeModule, CommutativeRings, tensor
from sage.categories.pushout import pushout
from sage.combinat.free_module import CombinatorialFreeModule_Tensor
from sage.structure.element import parent

from sage_quantum_magnusian.hopf.basis import QuiverMonomial, QuiverMonomials
from sage_quantum_magnusian.hopf.diagrams import html_sum
from sage_quantum_magnusian.runtime.versions import require_version

_PICKLE_VERSION = 1


class HopfElement(CombinatorialFreeModule.Element):
    r"""
    An element of a :class:`~sage_quantum_magnusian.ContractionHopfAlgebra`.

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

    def __getitem__(self, index: Any) -> Any:
        return super().__getitem__(self.parent().indices()(index))

    def coefficient(self, index: Any) -> Any:
        """
        Return the coefficient of a basis index, or of whatever ``MixedQuiver`` takes.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: x = ContractionHopfAlgebra(QQ)("3->2->1")
            sage: (5*x).coefficient("a->b->c"), x.coproduct()["2->1, 3", "2->1"]
            (5, 2)
        """
        return self[index]

    def _unit_term(self) -> tuple[int, Any] | None:
        """Return the exponent and the coefficient of u•^k, if the rest is nilpotent."""
        main = [(m._monomial, c) for m, c in self if len(self) == 1 or not _is_nilpotent(c)]
        if len(main) != 1:
            return None
        (bullets, parts), c = main[0]
        allowed = not parts and (not bullets or self.parent().is_localized())
        return (bullets, c) if allowed and c.is_unit() else None

    def is_unit(self) -> bool:
        r"""
        Return whether the element has an inverse, as the powers of `\bullet` do.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: (2*H.bullet()).is_unit(), (1 + H.bullet()).is_unit(), H("2->1").is_unit()
            (True, False, False)
        """
        return self._unit_term() is not None

    def __invert__(self) -> HopfElement:
        H, unit = self.parent(), self._unit_term()
        if unit is None:
            units = (
                "multiples of powers of •" if H.is_localized() else "scalars, unless localized=True"
            )
            error = ArithmeticError if self else ZeroDivisionError
            raise error(f"{self} is not invertible; the units are the invertible {units}")
        term = H.term(QuiverMonomial((-unit[0], ())), H.base_ring()(~unit[1]))
        nilpotent, result = H.one() - term * self, H.zero()
        while term:
            result, term = result + term, term * nilpotent
        return result

    def __truediv__(self, other: Any) -> Any:
        return self * ~(other if hasattr(other, "parent") else self.base_ring()(other))

    def antipode(self) -> HopfElement:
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


def _is_nilpotent(c: Any) -> bool:
    try:
        return bool(c.is_nilpotent())
    except (AttributeError, NotImplementedError):  # as in quotient rings
        degree = getattr(c.parent(), "degree", lambda: 1)()
        return bool((c**degree).is_zero())


def _is_ours(module: Any) -> bool:
    return isinstance(module.indices(), QuiverMonomials) and hasattr(module, "bullet")


class HopfTensor(CombinatorialFreeModule_Tensor):
    """
    Sage's tensor product, whose elements here also draw themselves and take larger scalars.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: polygen(QQ, "t") * ContractionHopfAlgebra(QQ)("2->1").coproduct()
        t*•^2 # [2->1] + t*[2->1] # •
    """

    @staticmethod
    def __classcall_private__(cls: Any, modules: Any, **options: Any) -> HopfTensor:
        # Sage's own class flattens nested products too, but subclasses do not inherit that.
        nested = (getattr(module, "_sets", (module,)) for module in modules)
        return cls.__classcall__(
            cls, tuple(factor for factors in nested for factor in factors), **options
        )

    def _coerce_map_from_(self, other: Any) -> Any:
        is_alike = isinstance(other, HopfTensor) and len(other._sets) == len(self._sets)
        if is_alike and all(map(_is_ours, (*self._sets, *other._sets))):  # Sage 9.5 fails on these
            return all(H.has_coerce_map_from(K) for H, K in zip(self._sets, other._sets))
        return super()._coerce_map_from_(other)

    def _element_constructor_(self, x: Any) -> Any:
        if isinstance(x, HopfTensor.Element) and self.has_coerce_map_from(x.parent()):
            return self.sum_of_terms((key, self.base_ring()(c)) for key, c in x)
        return super()._element_constructor_(x)

    def _pushout_(self, other: Any) -> Any:
        if not all(map(_is_ours, self._sets)):
            return None
        if isinstance(other, HopfTensor):
            is_alike = len(other._sets) == len(self._sets)
            return tensor(list(map(pushout, self._sets, other._sets))) if is_alike else None
        if other in CommutativeRings() and not hasattr(other, "bullet"):
            return tensor([H.change_ring(pushout(self.base_ring(), other)) for H in self._sets])
        return None

    class Element(CombinatorialFreeModule.Element):
        def __reduce__(self) -> tuple:
            return _restore_element, (_PICKLE_VERSION, (tuple(parent(self)._sets), list(self)))

        def __getitem__(self, key: Any) -> Any:
            factors = zip(self.parent()._sets, key, strict=True)
            return super().__getitem__(
                tuple(H.indices()(x) if _is_ours(H) else x for H, x in factors)
            )

        def _repr_html_(self) -> str | None:
            is_drawable = all(map(_is_ours, self.parent()._sets))
            return html_sum(self._sorted_items_for_printing()) if is_drawable else None


def _restore_element(version: int, state: tuple) -> Any:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled element")
    factors, terms = state
    if len(factors) == 1:
        return factors[0].sum_of_terms((m, c) for (m,), c in terms)
    return tensor(list(factors)).sum_of_terms(terms)

r"""
Methods of an algebra that are Sage morphisms
"""

from __future__ import annotations

from collections.abc import Callable

from sage.all import ModulesWithBasis
from sage.categories.category import Category
from sage.modules.with_basis.morphism import ModuleMorphismByLinearity
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_quantum_magnusian.hopf.parents.modules import QuiverModule
from sage_quantum_magnusian.runtime.files.versions import require_version

_PICKLE_VERSION = 1


class QuiverMorphism(ModuleMorphismByLinearity):
    """
    The linear map that ``getattr(H, name)`` is, or returns if called. It takes what ``H`` takes.

    An element with more scalars than ``H`` has is mapped over its own ring.
    """

    def __init__(
        self,
        H: QuiverModule,
        name: str,
        on_basis: Callable[..., Element],
        codomain: Parent,
        category: Category | None,
    ) -> None:
        self._method_name = name
        super().__init__(H, on_basis=on_basis, codomain=codomain, category=category)

    def _applied(self, x: object) -> Element:
        return ModuleMorphismByLinearity.__call__(self, self.domain()(x))

    def __call__(self, x: object) -> Element:
        return _morphism(self.domain()._parent_for(x), self._method_name)._applied(x)

    _call_ = __call__

    def __reduce__(self) -> tuple:
        return _restore_morphism, (_PICKLE_VERSION, (self.domain(), self._method_name))


def _restore_morphism(version: int, state: tuple) -> QuiverMorphism:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled morphism")
    return _morphism(*state)


def _morphism(H: QuiverModule, name: str) -> QuiverMorphism:
    found = getattr(H, name)
    return found if isinstance(found, QuiverMorphism) else found()


class _StructureMap(QuiverMorphism):
    """The antipode, the coproduct or the counit, whose method does the linear extension."""

    def __init__(self, H: QuiverModule, name: str) -> None:
        R = H.base_ring()
        codomain = H.tensor_square() if name == "coproduct" else R if name == "counit" else H
        category = None if codomain is R else ModulesWithBasis(R)
        super().__init__(H, name, getattr(H, f"{name}_on_basis"), codomain, category)

    def _applied(self, x: object) -> Element:
        return getattr(type(self.domain()), self._method_name)(self.domain(), x)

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

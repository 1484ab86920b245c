r"""
The bases as Sage's families, and the indices of a tensor product
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import product

from sage.all import Integer, NonNegativeIntegers, prod
from sage.sets.family import LazyFamily
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_quantum_magnusian.hopf.basis import IndexSet, QuiverMonomials
from sage_quantum_magnusian.runtime.files.versions import require_version

_PICKLE_VERSION = 1


class TensorIndices(IndexSet):
    """The tuples of one index for each factor. Sage's own set of them has to list each factor."""

    _degree = None

    def __init__(self, factors: Sequence[Parent]) -> None:
        self._factors = factors
        super().__init__(all(indices.is_finite() for indices in factors))

    def _repr_(self) -> str:
        return f"Cartesian product of {', '.join(map(repr, self._factors))}"

    def __eq__(self, other: object) -> bool:
        # Earlier releases stored Sage's own set, whose attributes differ between its versions.
        tuples = getattr(other, "_domain_subset", getattr(other, "cc", None))
        return other is self or getattr(tuples, "iters", None) == self._factors

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._factors)

    def __reduce__(self) -> tuple:
        return _restore_tensor_indices, (_PICKLE_VERSION, self._factors)

    def __contains__(self, x: object) -> bool:
        if not isinstance(x, tuple) or len(x) != len(self._factors):
            return False
        return all(index in indices for index, indices in zip(x, self._factors))

    def __call__(self, x: object) -> tuple:
        if not isinstance(x, (tuple, list)) or len(x) != len(self._factors):
            raise TypeError(
                f"an index of this tensor product has {len(self._factors)} parts, unlike {x!r}"
            )
        return tuple(
            indices(part) if isinstance(indices, QuiverMonomials) else part
            for indices, part in zip(self._factors, x)
        )

    def __iter__(self) -> Iterator[tuple]:
        if not self.is_finite():
            raise NotImplementedError("a factor is infinite, so this basis cannot be listed")
        return product(*self._factors)

    def _an_element_(self) -> tuple:
        return tuple(indices.an_element() for indices in self._factors)

    def cardinality(self) -> Integer:
        """
        Return the product of the dimensions of the factors.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).tensor_square().basis().cardinality()
            +Infinity
        """
        return prod(indices.cardinality() for indices in self._factors)


def _restore_tensor_indices(version: int, factors: Sequence[Parent]) -> TensorIndices:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled set of indices")
    return TensorIndices(factors)


class Basis(LazyFamily):
    """The basis elements of a module for a set of its indices, which also takes quivers."""

    def __init__(self, module: Parent, indices: Parent) -> None:
        LazyFamily.__init__(self, indices, module.monomial)
        self._module = module

    def __reduce__(self) -> tuple:
        return self._module.basis, () if self.set is self._module.indices() else (self.set._degree,)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, LazyFamily):
            return False
        # The first release stored Sage's plain family, whose function is the module's `monomial`.
        if getattr(other.function, "_functions", None) != self.function._functions:
            return False
        return bool(self.set == other.set)

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = LazyFamily.__hash__

    def __getitem__(self, index: object) -> Element:
        return self._module.monomial(self.set(index))

    def __contains__(self, x: object) -> bool:
        if not (isinstance(x, Element) and x.parent() is self._module and len(x) == 1):
            return False
        ((index, c),) = x
        return bool(c == 1) and index in self.set

    def __call__(self, x: object) -> Element:
        if (element := self._module(x)) not in self:
            raise ValueError(f"{element} is not in this basis")
        return element

    def __iter__(self) -> Iterator[Element]:
        return map(self._module.monomial, iter(self.set))

    def _an_element_(self) -> Element:
        return self[self.set.an_element()]


# Sage makes one class of families for each category. Earlier releases stored instances of these two.
_STORED_CLASSES = type(LazyFamily(NonNegativeIntegers(), repr)), type(LazyFamily(object(), repr))


class _InfiniteBasis(Basis, *_STORED_CLASSES):  # type: ignore[misc]
    """Python asks a subclass first, so ``==`` is ours on whichever side a stored family stands."""

    def some_elements(self) -> list[Element]:
        """
        Return some basis elements.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).basis(2).some_elements()
            [[2->1, 2->1]]
        """
        return [self._an_element_()]

    def _skipped(self, **options: object) -> None:
        """Sage takes every family for enumerated, but labels are arbitrary, and no list has them all."""

    _test_enumerated_set_contains = _test_enumerated_set_iter_list = _skipped
    _test_enumerated_set_iter_cardinality = _skipped


@lru_cache(maxsize=64)  # Sage asks for the basis whenever it makes a map
def basis_of(module: Parent, indices: Parent) -> Basis:
    """
    Return the basis elements of a module for these indices.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: H = ContractionHopfAlgebra(QQ)
        sage: H.basis(2) == H.basis(2), H.basis(2) == H.basis()  # indirect doctest
        (True, False)
    """
    return (Basis if indices.is_finite() else _InfiniteBasis)(module, indices)

r"""
A tensor product of Hopf algebras as a Hopf algebra, factor by factor
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import reduce
from itertools import chain, product
from operator import mul

from sage.all import tensor
from sage.combinat.free_module import CombinatorialFreeModule_Tensor
from sage.structure.element import Element, parent
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.types import Ring, Scalar
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.parents.axioms import Axioms
from sage_quantum_magnusian.hopf.parents.families import TensorIndices
from sage_quantum_magnusian.hopf.parents.structure import is_quiver_algebra
from sage_quantum_magnusian.hopf.sums import TERM_BYTES, Power, product_of
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import tracked


def require_terms(what: str, count: float) -> float:
    """
    Return the seconds that it takes to make so many terms, unless they pass the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.parents.tensors import require_terms
        sage: require_terms("this sum", 100) < 1
        True
    """
    require(what, count * costs.HOPF_TERM, count * TERM_BYTES)
    return count * costs.HOPF_TERM


class TensorStructure(Axioms):
    """The maps on the basis of a tensor product. Its factors may also be Sage's own Hopf algebras."""

    _sets: Sequence[Parent]

    def __init__(self, modules: Sequence[Parent], **options: object) -> None:
        CombinatorialFreeModule_Tensor.__init__(self, modules, **options)
        self._indices = TensorIndices(tuple(module.indices() for module in modules))

    def _tensor_factors(self) -> Sequence[Parent]:
        return self._sets

    def _as_tuple(self, index: Hashable) -> tuple:
        assert isinstance(index, tuple)
        return index

    def _from_tuple(self, entries: tuple) -> Hashable:
        return entries

    def _an_element_(self) -> Element:
        return self._tensor_of_sums([module.an_element() for module in self._sets])

    def change_ring(self, R: Ring) -> Parent:
        """
        Return the tensor product of the same algebras over ``R``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).tensor_square().change_ring(SR).base_ring()
            Symbolic Ring
        """
        return tensor([module.change_ring(R) for module in self._sets])

    def _combinations(self, what: str, sums: Sequence[Element]) -> list[tuple[tuple, Scalar]]:
        """Return each choice of one term from each sum: their indices, and their coefficient."""
        count = estimate(*map(len, sums))
        choices = tracked(product(*sums), "tensor product", count, require_terms(what, count))
        return [
            (tuple(index for index, _ in terms), reduce(mul, (c for _, c in terms)))
            for terms in choices
        ]

    def _tensor_of_sums(self, sums: Sequence[Element]) -> Element:
        is_nested = [isinstance(parent(x), CombinatorialFreeModule_Tensor) for x in sums]

        def flat(indices: tuple) -> tuple:
            return tuple(chain(*(x if nested else (x,) for x, nested in zip(indices, is_nested))))

        terms = self._combinations("this tensor product", sums)
        return self._from_dict({flat(indices): c for indices, c in terms})

    def _on_factors(self, name: str, index: tuple) -> list[Element]:
        return [getattr(H, name)(H.monomial(x)) for H, x in zip(self._sets, self._indices(index))]

    def _product_of(self, what: str, *powers: tuple[Element, int]) -> Element:
        if not all(map(is_quiver_algebra, self._sets)):
            result = self.one()
            for x in (x for x, k in powers for _ in range(k)):
                require_terms(what, estimate(len(result), len(x)))
                result = self._product_from_product_on_basis_multiply(result, x)
            return result
        factors = [
            Power({tuple(entry._monomial for entry in index): c for index, c in x}, k)
            for x, k in powers
        ]
        found = product_of(what, factors, is_tensor=True)
        indices = [tuple(map(QuiverMonomial, key)) for key in found]
        return self._from_columns(indices, found.values())

    def product_on_basis(self, a: tuple, b: tuple) -> Element:
        """
        Return the product, factor by factor.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).tensor_square().product_on_basis(("1", ""), ("1->1", "1"))
            •*[1->1] # •
        """
        entries = zip(self._sets, self._indices(a), self._indices(b))
        return self._tensor_of_sums([H.monomial(x) * H.monomial(y) for H, x, y in entries])

    def antipode_on_basis(self, index: tuple) -> Element:
        """
        Return the tensor product of the antipodes.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("2->1").coproduct().antipode()  # indirect doctest
            -•^-2 # •^-3*[2->1] - •^-3*[2->1] # •^-1
        """
        return self._tensor_of_sums(self._on_factors("antipode", index))

    def coproduct_on_basis(self, index: tuple) -> Element:
        r"""
        Return `\Delta(a \otimes b) = a' \otimes b' \otimes a'' \otimes b''`, and so for more factors.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).tensor_square()(("1->1", 1)).coproduct()  # indirect doctest
            • # 1 # [1->1] # 1 + [1->1] # 1 # • # 1
        """
        what = "the coproduct of this tensor"
        terms = self._combinations(what, self._on_factors("coproduct", index))
        return self.tensor_square()._from_dict(
            {tuple(chain(*zip(*pairs))): c for pairs, c in terms}
        )

    def counit_on_basis(self, index: tuple) -> Scalar:
        """
        Return the product of the counits.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: (ContractionHopfAlgebra(QQ)("2->1") + 3).coproduct().counit()  # indirect doctest
            3
        """
        return reduce(mul, self._on_factors("counit", index))

    def _test_antipode(self, **options: object) -> None:
        """Sage's test takes an index of the coproduct for a pair, though Sage has flattened it."""
        self._test_antipode_identities(**options)

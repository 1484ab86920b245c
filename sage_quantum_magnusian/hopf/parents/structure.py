r"""
The product and the structure maps on whole elements, each with its estimate
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Iterator, Sequence
from functools import cache
from itertools import zip_longest

from sage.all import tensor
from sage.structure.element import Element, parent

from sage_quantum_magnusian.core.numbers.scalars import joined
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.coproduct import Coproduct
from sage_quantum_magnusian.hopf.parents.modules import QuiverModule
from sage_quantum_magnusian.hopf.parents.morphisms import as_morphism
from sage_quantum_magnusian.hopf.sums import TERM_BYTES, binomial_estimate
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.garbage import collection_paused
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import Progress, tracked


def is_quiver_algebra(module: object) -> bool:
    """
    Return whether ``module`` is one of the Hopf algebras of quivers.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: from sage_quantum_magnusian.hopf.parents.structure import is_quiver_algebra
        sage: H = ContractionHopfAlgebra(QQ)
        sage: is_quiver_algebra(H), is_quiver_algebra(H.tensor_square())
        (True, False)
    """
    return isinstance(module, StructureMaps) and hasattr(module, "_coproduct")


class StructureMaps(QuiverModule):
    """
    The linear extensions of ``*_on_basis``, for an algebra or a tensor product of them.

    Sage flattens a tensor product of tensor products. So an index is handled as a tuple here, with
    one entry for each of the ``_tensor_factors``.
    """

    def _tensor_factors(self) -> Sequence[QuiverModule]:
        return (self,)

    def _as_tuple(self, index: Hashable) -> tuple:
        return (index,)

    def _from_tuple(self, entries: tuple) -> Hashable:
        return entries[0]

    def _coproduct_terms(self, x: Element) -> Iterator[tuple[Hashable, Hashable, Scalar]]:
        """Yield the left index, the right index and the coefficient of each term."""
        width = len(self._tensor_factors())
        for key, c in x.coproduct():
            yield self._from_tuple(key[:width]), self._from_tuple(key[width:]), c

    def _monomials_in(self, index: Hashable) -> Iterator[tuple[Coproduct, QuiverMonomial]]:
        for H, entry in zip(self._tensor_factors(), self._as_tuple(index)):
            if is_quiver_algebra(H):
                yield H._coproduct, entry

    def _parent_for(self, x: object) -> StructureMaps:
        """Return the parent in which to apply a map to ``x``, so that none of its scalars is lost."""
        home = parent(x)
        if isinstance(home, StructureMaps) and not self._takes_scalars_of(x):
            return self.change_ring(joined(self.base_ring(), home.base_ring()))
        return self

    def _from_columns(self, indices: Sequence[Hashable], coefficients: Collection) -> Element:
        """Return the sum of valid indices, most of which come once, times these coefficients."""
        R = self.base_ring()
        if set(map(type, coefficients)) <= {int}:  # few are distinct
            scalars = {c: R(c) for c in set(coefficients)}
            values, has_zeros = [scalars[c] for c in coefficients], not all(scalars.values())
        else:
            values, has_zeros = list(map(R, coefficients)), True
        terms = dict(zip(indices, values))
        if len(terms) == len(indices):
            return self._from_dict(terms, remove_zeros=has_zeros)
        return self._collected(zip(indices, values))

    @as_morphism
    def antipode(self, x: object) -> Element:
        """
        Return the antipode of ``x``. ``H.antipode`` is a morphism of modules.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: S = ContractionHopfAlgebra(QQ).antipode
            sage: S("1--1"), (S * S)("1--1")
            (-•^-2*[1--1], [1--1])
        """
        return self._extended_linearly("antipode", self, self(x))

    @as_morphism
    def coproduct(self, x: object) -> Element:
        """
        Return the coproduct of ``x``. ``H.coproduct`` is a morphism of modules.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).coproduct("1--1")
            • # [1--1] + [1--1] # •
        """
        return self._extended_linearly("coproduct", self.tensor_square(), self(x))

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
        values = ((c, self.counit_on_basis(index)) for index, c in self(x))
        return sum((c * value for c, value in values if value), self.base_ring().zero())

    def _extended_linearly(self, name: str, codomain: QuiverModule, x: Element) -> Element:
        on_basis = getattr(self, f"{name}_on_basis")
        # With no summand, on_basis is still asked, since it may refuse.
        summands = list(x) or [(self.one_basis(), self.base_ring().zero())]
        if len(summands) == 1 and self.base_ring().is_exact() and summands[0][1] == 1:
            return on_basis(summands[0][0])
        parts = {
            (coproduct, part)
            for index, _ in summands
            for coproduct, entry in self._monomials_in(index)
            for part in entry._monomial[1]
        }
        what, seconds, memory = f"the {name} of a sum of {len(summands)} terms", 0.0, 0.0
        for coproduct, part in tracked(parts, "estimate", len(parts), len(parts) * costs.MINOR):
            needs = coproduct.needs(name, part)
            seconds, memory = seconds + needs[0], memory + needs[1]
            require(what, seconds, memory)
        each = tracked(summands, name, len(summands), seconds + len(summands) * costs.MINOR)
        return codomain.linear_combination((on_basis(index), c) for index, c in each)

    def _iterated_coproduct(self, x: Element, n: int) -> Element:
        """Apply the coproduct to the last factor, ``n`` times."""
        width = len(self._tensor_factors())
        what = f"the coproduct of this element, taken {n} times,"

        # An index is slow to hash, and would be hashed again at each step. So numbers stand for them.
        numbers: dict[Hashable, int] = {}
        entries: list[Hashable] = []

        def number(entry: Hashable) -> int:
            if numbers.setdefault(entry, len(entries)) == len(entries):
                entries.append(entry)
            return numbers[entry]

        @cache
        def split(last: tuple) -> list[tuple[tuple, Scalar]]:
            found = self.coproduct_on_basis(self._from_tuple(tuple(entries[k] for k in last)))
            return [(tuple(map(number, pair)), c) for pair, c in found]

        terms = {tuple(map(number, self._as_tuple(index))): c for index, c in x}
        for index in x.monomial_coefficients(copy=False):
            for coproduct, entry in self._monomials_in(index):
                coproduct.require_recursion(entry._monomial, "the iterated coproduct")
        count_terms, count = _counter_of_terms(split, width, n, what), 0.0
        for key in tracked(terms, "estimate", len(terms), len(terms) * costs.MINOR):
            count += count_terms(key)
            _require_tensor(what, count, n * width)
        seconds = _require_tensor(what, max(count, 1), n * width)
        with collection_paused(), Progress("iterated coproduct", n, seconds) as bar:
            for _ in range(n):
                longer: dict[tuple, Scalar] = {}
                for key, c in terms.items():
                    for pair, d in split(key[-width:]):
                        new = key[:-width] + pair
                        longer[new] = longer[new] + c * d if new in longer else c * d
                    bar.advance(1 / len(terms))
                terms = longer
            found = {tuple(entries[k] for k in key): c for key, c in terms.items() if c}
            return tensor([self] * (n + 1))._from_dict(found, remove_zeros=False)


def _require_tensor(what: str, count: float, length: int) -> float:
    """Return the seconds for so many terms, each of which grows to this length entry by entry."""
    seconds = estimate(count, length, costs.HOPF_TERM + estimate(length, costs.INTEGER_STEP))
    require(what, seconds, count * (TERM_BYTES + estimate(16, length)))
    return seconds


def _counter_of_terms(
    split: Callable[[tuple], list[tuple[tuple, Scalar]]], width: int, n: int, what: str
) -> Callable[[tuple], float]:
    """
    Return the function that bounds the number of terms of an ``n``-fold coproduct.

    A term is a chain of right factors. If ``j`` of its ``n`` steps lower the degree, they can be
    chosen in ``binomial(n, j)`` ways, so the count is quick for any ``n``.
    """

    def terms(counts: Sequence[float]) -> float:
        return sum(count * binomial_estimate(n, j) for j, count in enumerate(counts))

    @cache
    def chains(key: tuple) -> list[float]:
        lower = [chains(pair[width:]) for pair, _ in split(key) if pair[width:] != key]
        counts = [1.0, *map(sum, zip_longest(*lower, fillvalue=0.0))][: n + 1]
        _require_tensor(what, terms(counts), n * width)  # a small factor may be too much already
        return counts

    return lambda key: terms(chains(key))

r"""
Linear forms as Sage's maps: their values, their comparison and their composition
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import reduce

from sage.all import Hom, Sets
from sage.categories.map import FormalCompositeMap, Map
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE

from sage_quantum_magnusian.core.numbers.floats import exact_ring
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.hopf.coproduct import BULLET
from sage_quantum_magnusian.hopf.dual.convolution import Values
from sage_quantum_magnusian.hopf.dual.values import Value, common_value_ring, total, value_of
from sage_quantum_magnusian.hopf.elements import HopfElement
from sage_quantum_magnusian.hopf.recipes import have_same_recipe
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.progress import tracked

_SMALL_QUIVERS = ("", "1", "2->1", "1->1", "3->2->1", "2->1:red", "2->1:blue", "1->1:blue")
# Not every form is defined on all quivers.
_UNDEFINED = (ValueError, TypeError, KeyError)


class FormAsMap(Map):
    """
    A map from an algebra to a ring. Its parent is no set of maps but a set of forms, whose values
    may lie in any rings. So the codomain is found when it is asked for.
    """

    _value: Values
    _is_multiplicative = False

    def __init__(self, parent: Parent) -> None:
        Map.__init__(self, parent._maps_to_scalars)
        Element.__init__(self, parent)

    def _exact_value_at(self, given: object) -> Value:
        H = self.parent().domain()
        x = given if isinstance(given, HopfElement) else H(given)
        if x.parent()._bullet_is_one > H._bullet_is_one and not (
            self._is_multiplicative and self._value(BULLET).exact == 1
        ):
            raise ValueError(
                f"{self} is no character with the value 1 on •, so • = 1 is not allowed"
            )
        indices, terms = H.indices(), tracked(x, "values", len(x), len(x) * costs.SMALL_VALUE)
        return total(
            value_of(c, "a coefficient") * self._value(indices(m)._monomial) for m, c in terms
        )

    def __call__(self, x: object) -> Scalar:
        return self._exact_value_at(x).for_user()

    def agrees_with(self, other: FormAsMap, elements: Iterable[object]) -> bool:
        """
        Return whether the two forms have the same value on each of ``elements``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra, quivers
            sage: H = ContractionHopfAlgebra(QQ)
            sage: (~H.e_character()).agrees_with(H.omega_character(), quivers.connected(3))
            True
        """
        return all(
            (self._exact_value_at(x) + -other._exact_value_at(x)).exact.is_zero() for x in elements
        )

    def __hash__(self) -> int:
        return 0  # no two forms are known to differ without evaluating them

    def _richcmp_(self, other: FormAsMap, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        if have_same_recipe(self, other):
            return op == op_EQ
        for text in _SMALL_QUIVERS:
            try:
                if not self.agrees_with(other, [text]):
                    return op == op_NE
            except _UNDEFINED:
                continue
        if self.parent()._is_under_test:
            return op == op_EQ
        raise NotImplementedError(
            f"cannot decide whether {self} and {other} are equal; "
            "agrees_with() compares them on the quivers that you choose"
        )

    def __mul__(self, other: object) -> Map:
        if isinstance(other, Map) and not isinstance(other, FormAsMap):
            return self._composition(other)
        return Element.__mul__(self, other)

    def __rmul__(self, other: object) -> Map:
        return Element.__rmul__(self, other)

    def __copy__(self) -> FormAsMap:
        return self

    def domain(self) -> Parent:
        """
        Return the algebra on which the form is defined.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: H = ContractionHopfAlgebra(QQ)
            sage: H.e_character().domain() is H
            True
        """
        return self.parent().domain()

    def _small_values(self) -> Iterator[Value]:
        for text in _SMALL_QUIVERS:
            with suppress(*_UNDEFINED):
                yield self._exact_value_at(text)

    def codomain(self) -> Parent:
        """
        Return the ring that holds the base ring and the values on the smallest quivers.

        In a composition, a value that lies outside it is an error.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: e = ContractionHopfAlgebra(QQ).e_character(); e.codomain()
            Univariate Polynomial Ring in beta over Rational Field
            sage: (e.codomain().hom([3], QQ) * e)("1->1")
            -1
        """
        rings = (value.ring for value in self._small_values())
        return reduce(common_value_ring, rings, self.domain().base_ring())

    def _call_(self, x: Element) -> Scalar:
        value, ring = self._exact_value_at(x), self.codomain()
        if common_value_ring(ring, value.ring) is not ring:
            raise TypeError(
                f"{self} has a value in {value.ring} on {x}, but its codomain is {ring}; "
                "let its function give all values in one ring"
            )
        return (value + Value(exact_ring(ring).zero(), ring)).for_user()

    def _composition(self, right: Map) -> Map:
        if not self.domain().has_coerce_map_from(right.codomain()):
            raise TypeError(f"{self} is defined on {self.domain()}, and not on {right.codomain()}")
        return FormalCompositeMap(Hom(right.domain(), self.codomain(), Sets()), right, self)

    def extend_codomain(self, new_codomain: Parent) -> Map:
        """
        Return the form followed by the coercion into a larger ring.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ).e_character(1).extend_codomain(RDF)("2->1")
            0.5
        """
        if (coercion := new_codomain.coerce_map_from(self.codomain())) is None:
            raise TypeError(f"there is no coercion from {self.codomain()} to {new_codomain}")
        return coercion * self

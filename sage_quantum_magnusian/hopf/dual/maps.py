r"""
Linear forms as Sage's maps
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from functools import reduce

from sage.all import Hom, Sets
from sage.categories.map import FormalCompositeMap, Map
from sage.structure.element import Element
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.numbers.floats import exact_ring
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.hopf.dual.values import Value, common_value_ring

SMALL_QUIVERS = ("", "1", "2->1", "1->1", "3->2->1", "2->1:red", "2->1:blue", "1->1:blue")
# Not every form is defined on all quivers.
UNDEFINED = (ValueError, TypeError, KeyError)


class FormAsMap(Map):
    """
    A map from an algebra to a ring. Its parent is no set of maps but a set of forms, whose values
    may lie in any rings. So the codomain is found when it is asked for.
    """

    def __init__(self, parent: Parent) -> None:
        domain = parent.domain()
        Map.__init__(self, Hom(domain, domain.base_ring(), Sets()))
        Element.__init__(self, parent)

    def _exact_value_at(self, given: object) -> Value:
        raise NotImplementedError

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
        for text in SMALL_QUIVERS:
            with suppress(*UNDEFINED):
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

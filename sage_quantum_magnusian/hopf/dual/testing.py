r"""
``TestSuite`` for the sets of forms, in which equality cannot be decided
"""

from __future__ import annotations

from collections.abc import Callable

from sage.all import QQ
from sage.structure.element import Element
from sage.structure.parent import Parent


def _on_small_quivers(name: str) -> Callable[..., None]:
    def test(self: ComparedOnSmallQuivers, **options: object) -> None:
        """Run Sage's test, and let two forms pass for equal if they agree on the smallest quivers."""
        if hasattr(self.category().parent_class, name):
            self._is_under_test = True
            try:
                getattr(self.category().parent_class, name)(self, **options)
            finally:
                self._is_under_test = False

    return test


class ComparedOnSmallQuivers(Parent):
    """A set of forms whose axioms are tested on the values of some of them."""

    _is_under_test = False

    _test_associativity = _on_small_quivers("_test_associativity")
    _test_additive_associativity = _on_small_quivers("_test_additive_associativity")
    _test_one = _on_small_quivers("_test_one")
    _test_zero = _on_small_quivers("_test_zero")
    _test_prod = _on_small_quivers("_test_prod")

    def some_elements(self) -> list[Element]:
        """
        Return the forms on which ``TestSuite`` runs.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: characters = ContractionHopfAlgebra(QQ).e_character().parent()
            sage: characters.some_elements()
            [counit, edges, vertices]
            sage: TestSuite(characters).run()
        """
        H = self.domain()
        edges = H.character(lambda G: QQ(G.size() + 1), name="edges")
        vertices = H.character(lambda G: QQ(G.order() + 1), name="vertices")
        return [self.one(), self(edges), self(vertices)]

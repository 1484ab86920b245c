r"""
The axioms of a Hopf algebra that Sage's ``TestSuite`` does not check
"""

from __future__ import annotations

from sage.all import HopfAlgebras, tensor
from sage.misc.misc import some_tuples

from sage_quantum_magnusian.hopf.parents.structure import StructureMaps


class Axioms(StructureMaps):
    """Methods for ``TestSuite``, which run on its ``elements``, by default ``some_elements()``."""

    def _test_coassociativity(self, **options: object) -> None:
        tester = self._tester(**options)
        cube, flat = tensor([self, self, self]), self._as_tuple
        for x in tester.some_elements():
            left = right = cube.zero()
            for a, b, c in self._coproduct_terms(x):
                left += c * cube.sum_of_terms(
                    (pair + flat(b), d) for pair, d in self.coproduct_on_basis(a)
                )
                right += c * cube.sum_of_terms(
                    (flat(a) + pair, d) for pair, d in self.coproduct_on_basis(b)
                )
            tester.assertEqual(left, right)

    def _test_counit(self, **options: object) -> None:
        tester = self._tester(**options)
        for x in tester.some_elements():
            terms, counit = list(self._coproduct_terms(x)), self.counit_on_basis
            tester.assertEqual(self.sum_of_terms((b, c * counit(a)) for a, b, c in terms), x)
            tester.assertEqual(self.sum_of_terms((a, c * counit(b)) for a, b, c in terms), x)

    def _test_coproduct_is_multiplicative(self, **options: object) -> None:
        tester = self._tester(**options)
        for x, y in some_tuples(tester.some_elements(), 2, min(tester._max_runs, 100)):
            tester.assertEqual((x * y).coproduct(), x.coproduct() * y.coproduct())
            tester.assertEqual((x * y).counit(), x.counit() * y.counit())

    def _test_antipode_identities(self, **options: object) -> None:
        tester = self._tester(**options)
        S, monomial = self.antipode_on_basis, self.monomial
        for x in tester.some_elements() if self in HopfAlgebras(self.base_ring()) else ():
            terms, expected = list(self._coproduct_terms(x)), self.one() * x.counit()
            tester.assertEqual(self.sum(c * S(a) * monomial(b) for a, b, c in terms), expected)
            tester.assertEqual(self.sum(c * monomial(a) * S(b) for a, b, c in terms), expected)

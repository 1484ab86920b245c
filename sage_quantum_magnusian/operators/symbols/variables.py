r"""
The ring of an oscillator, and the roles of its variables
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import QQ, SR
from sage.categories.map import Map
from sage.rings.fraction_field import FractionField_generic
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_mpair
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.structure.element import Element, get_coercion_model, parent
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.numbers.scalars import characteristic, is_polynomial_ring

_EXAMPLE = "such as R.<t, a, ad> = QQ[]"


def _is_ring_of_variables(ring: Parent) -> bool:
    return is_polynomial_ring(ring) or isinstance(ring, LaurentPolynomialRing_mpair)


def _without_fraction_field(x: Element) -> Element:
    if not isinstance(parent(x), FractionField_generic):
        return x
    if not x.denominator().is_unit():
        raise ValueError(
            f"{x} is not a polynomial; a parameter to divide by belongs in the base ring, "
            "and a phase in a Laurent polynomial ring"
        )
    return x.numerator() * x.denominator().inverse_of_unit()


def mode_lists(annihilation: object, creation: object) -> tuple[list[Element], list[Element]]:
    """
    Return the variables of one mode or of several as two lists.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.symbols.variables import mode_lists
        sage: mode_lists(*var("a, ad"))
        ([a], [ad])
    """
    lowering, raising = (
        list(given) if isinstance(given, (list, tuple)) else [given]
        for given in (annihilation, creation)
    )
    if len(lowering) != len(raising) or not lowering:
        raise ValueError(
            f"each mode needs one annihilation and one creation variable, but there are "
            f"{len(lowering)} and {len(raising)}"
        )
    return lowering, raising


class Variables:
    """
    The ring of ``symbol`` and ``variables``, and a flat copy of it to compute in.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.symbols.variables import Variables
        sage: R.<t> = ZZ[]; S.<a, ad> = R[]
        sage: Variables(t*a, [t, a, ad]).flat
        Multivariate Polynomial Ring in t, a, ad over Rational Field
    """

    def __init__(self, symbol: object, variables: Sequence[Element]) -> None:
        for x in (symbol, *variables):
            if parent(x) is SR:
                raise TypeError(
                    f"{x} lies in the symbolic ring; the symbol must be a polynomial in the time "
                    f"and the modes, from a ring {_EXAMPLE}. Oscillator.from_hamiltonian takes "
                    "symbolic expressions."
                )
        for x in variables:
            if not _is_ring_of_variables(parent(x)):
                raise TypeError(f"{x!r} is not a variable of a polynomial ring {_EXAMPLE}")
        symbol = _without_fraction_field(symbol)
        rings = [parent(x) for x in (symbol, *variables) if _is_ring_of_variables(parent(x))]
        ring = next((R for R in rings if all(R.has_coerce_map_from(S) for S in rings)), None)
        if ring is None:
            stranger = next(S for S in rings if not rings[0].has_coerce_map_from(S))
            raise ValueError(
                f"the symbol, the time and the modes must come from one ring, not from both "
                f"{rings[0]} and {stranger}"
            )
        if characteristic(ring):
            raise ValueError(f"the symbol must lie in a Q-algebra, and {ring} is none")
        self._names = {str(x) for x in variables}
        self.ring = get_coercion_model().common_parent(ring, QQ)
        self.flat = self.ring
        self._flatten: Map | None = None
        self._unflatten: Map | None = None
        if is_polynomial_ring(self.ring) and is_polynomial_ring(self.ring.base_ring()):
            self._flatten = self.ring.flattening_morphism()
            self._unflatten = self._flatten.section()
            self.flat = self._flatten.codomain()
        if not isinstance(self.flat, (MPolynomialRing_base, LaurentPolynomialRing_mpair)):
            raise ValueError(f"{ring} has too few variables for the time and a mode")

    def inward(self, x: object) -> MPolynomial:
        """
        Return ``x`` in the flat ring.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.variables import Variables
            sage: R.<t, a, ad> = QQ[]
            sage: Variables(a, [t, a, ad]).inward(1/a)
            Traceback (most recent call last):
            ...
            ValueError: 1/a is not a polynomial; ...
        """
        x = _without_fraction_field(x)
        if not isinstance(x, (Element, int)) or not self.ring.has_coerce_map_from(parent(x)):
            raise TypeError(f"{x!r} is not a polynomial in the oscillator's ring, {self.ring}")
        flat = self.ring(x) if self._flatten is None else self._flatten(self.ring(x))
        for c in flat.coefficients() if self.flat.base_ring() is SR else ():
            for name in self._names.intersection(map(str, c.variables())):
                raise ValueError(
                    f"the symbol must be a polynomial in {name}, but its coefficient {c} depends on "
                    "it; for an oscillating factor, use phases"
                )
        return flat

    def outward(self, x: MPolynomial) -> Element:
        """
        Return an element of the flat ring in the user's ring.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.variables import Variables
            sage: R.<t> = QQ[]; S.<a, ad> = R[]
            sage: V = Variables(a, [t, a, ad]); V.outward(V.inward(t*a + a))
            (t + 1)*a
        """
        return self.flat(x) if self._unflatten is None else self._unflatten(self.flat(x))

    def place(self, variable: object) -> int:
        """
        Return which generator of the flat ring ``variable`` is.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.variables import Variables
            sage: R.<t, a, ad> = QQ[]
            sage: Variables(a, [t, a, ad]).place(ad)
            2
        """
        x = self.inward(variable)
        if x not in self.flat.gens():
            raise ValueError(f"{variable} is not one of the variables of {self.ring}")
        return self.flat.gens().index(x)

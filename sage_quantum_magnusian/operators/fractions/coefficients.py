r"""
Sums of fractions of atoms: whether they vanish, and how they are written
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cache
from math import prod
from operator import mul, sub

from sage.all import SR, I, cos, sin
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import Element
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.operators.expressions.identities import is_zero
from sage_quantum_magnusian.operators.expressions.numbers import added
from sage_quantum_magnusian.operators.fractions.atoms import Atoms, cancel
from sage_quantum_magnusian.operators.fractions.denominators import Denominators
from sage_quantum_magnusian.operators.fractions.poles import Poles

# Numerators by the codes of their denominators.
Fractions = Mapping[int, MPolynomial]

# In a larger number field, an inverse has too many terms, and stays a fraction.
_LARGEST_FIELD = 16
# Fractions stay apart if their common denominator would have more terms than this, and than they.
_LARGEST_DENOMINATOR = 60


class Coefficients:
    """
    Polynomials in some ``atoms``, over polynomials in those that make up the ``frequencies``.
    """

    def __init__(self, atoms: Atoms, frequencies: Collection[MPolynomial]) -> None:
        self._atoms, self.denominators = atoms, Denominators(atoms.ring, atoms.roots)
        self._poles = Poles(self.denominators)
        variables = {x for frequency in frequencies for x in frequency.variables()}
        self._is_below = [x in variables for x in atoms.ring.gens()]
        self._is_coupling = [
            not b and bool(x.variables()) for b, x in zip(self._is_below, atoms.values)
        ]
        # Then a denominator of the degree d has d + 1 terms, and a common one is always short.
        self.has_two_frequencies = len({m for x in frequencies for m in x.monomials()}) <= 2
        self._inverts = 1 < atoms.field_degree(variables) <= _LARGEST_FIELD
        self._monomial = cache(self._written_monomial)
        self.value_at = cache(lambda x, point: sum(atoms.terms_at(x, point)))
        self.polynomial = cache(lambda x: added(c * self._monomial(e) for e, c in x.dict().items()))

    def reciprocal(self, x: MPolynomial) -> tuple[int, Scalar]:
        """
        Return one over a frequency as a code and a factor. Algebraic numbers go into the factor.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: a, ad = var("a, ad")
            sage: Oscillator.from_hamiltonian(a + ad, annihilation=a, creation=ad,  # indirect doctest
            ....:     frequencies=1 + sqrt(2), ordering="normal").energy(0, 2)
            -sqrt(2) + 1
        """
        numerator = x.parent().one()
        for factor, k in x.factor() if self._inverts and not x.is_constant() else ():
            if (inverse := self._atoms.inverse(factor)) is not None:
                x, numerator = x // factor**k, numerator * inverse**k
        code, number = self.denominators.reciprocal(x)
        return code, self._atoms.reduced(numerator * number) if self._inverts else number

    def _terms_at(self, parts: Fractions, point: int) -> list[Element]:
        terms = []
        for code, numerator in parts.items():
            scale = prod(self.value_at(x, point) ** -k for x, k in self.denominators.factors(code))
            terms += [term * scale for term in self._atoms.terms_at(numerator, point)]
        return terms

    def values(self, x: MPolynomial, code: int) -> Iterator[tuple[tuple, complex]]:
        """
        Yield the terms of a fraction at a test point, each with the exponents of its couplings.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: V = matrix([[0, sqrt(2)], [sqrt(2), 0]])
            sage: QuantumSystem(diagonal_matrix([0, 1]), V).energy(0, 2)  # indirect doctest
            doctest:...: UserWarning: the term entry[1,0] exceeds its denominator on the level 0, with 1.41...
            -2
        """
        if not code and x.is_constant():
            yield (), float(x.constant_coefficient())
            return
        for e, z in zip(x.dict(), self._terms_at({code: x}, 0)):
            yield tuple((i, k) for i, k in enumerate(e) if k and self._is_coupling[i]), complex(z)

    def _is_long(self, parts: Fractions) -> bool:
        if self.has_two_frequencies or len(parts) == 1:
            return False
        return self.denominators.common_size(parts) > max(_LARGEST_DENOMINATOR, len(parts))

    def _simplified(self, parts: Fractions) -> Fractions:
        """Return the fractions as one, or as several if that is shorter and they do not cancel."""
        if self._is_long(parts):
            parts = self._poles.without_cancelling_poles(parts)
            if not parts or (self._is_long(parts) and not cancel(self._terms_at(parts, 1))):
                return parts
        code, numerator = self.denominators.added(parts)
        if not (numerator := self._atoms.reduced(numerator)):
            return {}
        for j, k in self.denominators.exponents(code).items():
            factor = self.denominators.polynomials[j]
            while k and (quotient := self._atoms.quotient(numerator, factor)) is not None:
                numerator, k, code = quotient, k - 1, code - self.denominators.code(j)
        return {code: numerator}

    def vanish(self, parts: Fractions) -> bool:
        """
        Return whether some fractions are proved to add up to zero.

        A numerical value only spares the attempt. For symbols and roots of rational numbers, every
        zero is found.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: a, ad = var("a, ad")
            sage: Oscillator.from_hamiltonian(a + (cos(x)^2 + sin(x)^2)*ad,  # indirect doctest
            ....:     annihilation=a, creation=ad, frequencies=1, ordering="normal").energy(0, 2)
            -cos(x)^2 - sin(x)^2
        """
        if not parts or not (parts := self._simplified(parts)):
            return True
        if self._atoms.is_plain or not cancel(self._terms_at(parts, 0)):
            return False
        return is_zero(self.polynomial(self.denominators.added(parts)[1]))

    def _written_monomial(self, exponents: Iterable[int]) -> Expression:
        return SR.prod(value**k for value, k in zip(self._atoms.values, exponents) if k)

    def _in_cosines(self, exponents: Sequence[int]) -> list[Expression]:
        """Return a monomial in two parts, of which the conjugate monomial cancels one."""
        angles = self._atoms.angles
        powers = [(k, *angles[i]) for i, k in enumerate(exponents) if k and i in angles]
        rest = self._monomial(tuple(k * (i not in angles) for i, k in enumerate(exponents)))
        if not powers:
            return [rest]
        sign = powers[0][1].sign()
        angle = added(sign * k * step * base for k, step, base in powers)
        return [rest * cos(angle), rest * sign * I * sin(angle)]

    def terms(
        self, parts: Fractions, modes: int, real_diagonal: bool
    ) -> Iterator[tuple[tuple[int, ...], Expression]]:
        r"""
        Yield the terms of some fractions, each as the exponents of the first variables and the rest.

        So many variables are ``modes``. With ``real_diagonal``, a term that keeps their numbers of
        quanta has cosines for `e^{i\phi}`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: a, ad = var("a, ad")
            sage: Oscillator.from_hamiltonian((1 + exp(I*x))*a + (1 + exp(-I*x))*ad,  # indirect doctest
            ....:     annihilation=a, creation=ad, frequencies=1, ordering="normal").energy(0, 2)
            -2*cos(x) - 2
        """
        ring, is_below = self._atoms.ring, self._is_below
        groups: dict[tuple[int, ...], dict[int, dict]] = defaultdict(lambda: defaultdict(dict))
        for code, numerator in parts.items():
            for e, c in zip(numerator.exponents(as_ETuples=False), numerator.coefficients()):
                below = tuple(map(mul, e, is_below))
                groups[tuple(map(sub, e, below))][code][below] = c
        for e, group in groups.items():
            rest = (0,) * modes + e[modes:]
            is_real = real_diagonal and e[:modes:2] == e[1:modes:2]
            factors = self._in_cosines(rest) if is_real else [self._monomial(rest)]
            for code, top in self._simplified({d: ring(x) for d, x in group.items()}).items():
                bottom = self.denominators.factors(code)
                scale = SR.prod(self.polynomial(x) ** -k for x, k in bottom)
                if all(x.is_monomial() for x, _ in bottom):
                    tops = [c * self._monomial(m) for m, c in top.dict().items()]
                else:
                    content = top.content() * top.lc().sign()
                    tops, scale = [self.polynomial(top / content)], scale * content
                yield from ((e[:modes], scale * factor * x) for factor in factors for x in tops)

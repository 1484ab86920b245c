r"""
Time-dependent symbols, with exact time integrals

A symbol is kept as a dict from keys to polynomials in the modes and the parameters. The key
`(w, r, k, d)` stands for `w \, e^{rt} \, t^k / D`. The *phase* `r` is a :class:`Packing` of the
coordinates of a rate, and `d` the code of the denominator `D` (see :mod:`~.denominators`), so these add
when symbols multiply. The word `w` holds the operators that are no modes; for an oscillator it is empty.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import chain
from typing import TypeAlias

from sage.all import Rational
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base

from sage_quantum_magnusian.core.numbers.like_terms import collected
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.operators.algebra.words import Word
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import require

Exponents: TypeAlias = tuple[int, ...]
Key: TypeAlias = tuple[Word, int, int, int]
SymbolTerms: TypeAlias = dict[Key, MPolynomial]
Pairs: TypeAlias = Iterable[tuple[SymbolTerms, SymbolTerms]]
Products: TypeAlias = Iterator[tuple[Key, MPolynomial]]
# One over the rate of a phase, as the code of a denominator and a factor, or None for a resonance.
Reciprocal: TypeAlias = Callable[[int], tuple[int, Scalar] | None]

CONSTANT: Key = ((), 0, 0, 0)
_SPARE_BITS = 64
# With more modes, it pays to ask a few terms which of them they hold.
_FEW_MODES = 3


class Packing:
    """Vectors of integers as one integer each, for the sums of multiples of these ``entries``."""

    def __init__(self, entries: Iterable[int]) -> None:
        self._bits = int(max(map(abs, entries), default=0)).bit_length() + _SPARE_BITS

    def packed(self, digits: Iterable[int]) -> int:
        """
        Return the integer of a vector. That of a sum is the sum.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import Packing
            sage: Packing([1]).packed([-1, 1]) == 2^65 - 1
            True
        """
        return sum(int(digit) << self._bits * i for i, digit in enumerate(digits))

    def digits(self, number: int, count: int) -> Exponents:
        """
        Return the first entries of the vector of an integer.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import Packing
            sage: Packing([1]).digits(2^65 - 1, 3)
            (-1, 1, 0)
        """
        half, found = 1 << self._bits - 1, []
        for _ in range(count):
            number, digit = divmod(number + half, 2 * half)
            found.append(digit - half)
        return tuple(found)


def combination(terms: Iterable[tuple[Scalar | int, SymbolTerms]]) -> SymbolTerms:
    """
    Return the sum of scalars times symbols.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.symbols.star import combination
        sage: combination([(2, {"a": 1, "b": 1}), (-1, {"b": 2})])
        {'a': 2}
    """
    return collected(
        (key, value if type(scalar) is int and scalar == 1 else value * scalar)
        for scalar, symbol in terms
        for key, value in symbol.items()
    )


def _size(symbol: SymbolTerms) -> int:
    try:
        return sum(int(value.number_of_terms()) for value in symbol.values())
    except AttributeError:  # the generic polynomials of Sage 9.5
        return sum(len(value.dict()) for value in symbol.values())


class SymbolAlgebra:
    """
    The symbols over a polynomial or Laurent ring, whose ``modes`` are given by their places.

    ``reciprocal`` divides by the rate of a phase. ``reduced`` is applied
    to each product, to truncate it or to use relations between the parameters. ``work`` counts the
    least seconds that all products so far can have taken, and ``largest`` the terms of the largest.
    """

    def __init__(
        self,
        ring: MPolynomialRing_base,
        modes: Sequence[tuple[int, int]],
        reciprocal: Reciprocal = lambda phase: None,
        reduced: Callable[[MPolynomial], MPolynomial] | None = None,
    ) -> None:
        self.ring = ring
        self.modes = [(ring.gen(a), ring.gen(ad)) for a, ad in modes]
        self.work, self.largest = 0.0, 0
        self._mode_places = [place for pair in modes for place in pair]
        self._reciprocal, self._reduced = cache(reciprocal), reduced

    def one(self) -> SymbolTerms:
        """
        Return the symbol 1.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: SymbolAlgebra(QQ["a, ad"], [(0, 1)]).one()
            {((), 0, 0, 0): 1}
        """
        return {CONSTANT: self.ring.one()}

    def _summed(self, terms: Products) -> SymbolTerms:
        total = collected(terms)
        self.largest = max(self.largest, _size(total))
        if self._reduced is None:
            return total
        return {key: kept for key, value in total.items() if (kept := self._reduced(value))}

    def degree(self, symbol: SymbolTerms) -> int:
        """
        Return the total degree in the modes.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: R.<g, a, ad> = QQ[]
            sage: SymbolAlgebra(R, [(1, 2)]).degree({((), 0, 9, 0): g*a^2*ad + 1})
            3
        """
        exponents = (e for value in symbol.values() for e in value.dict())
        return int(max((sum(e[i] for i in self._mode_places) for e in exponents), default=0))

    def derivative(self, symbol: SymbolTerms, variable: MPolynomial) -> SymbolTerms:
        """
        Return the derivative by a mode.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: R.<a, ad> = QQ[]
            sage: SymbolAlgebra(R, [(0, 1)]).derivative({((), 0, 0, 0): a^2, ((), 0, 1, 0): ad}, a)
            {((), 0, 0, 0): 2*a}
        """
        return {key: d for key, value in symbol.items() if (d := value._derivative(variable))}

    def _count(self, f: SymbolTerms, g: SymbolTerms, share: float = 1) -> None:
        """Count the work for this share of the products of the terms."""
        seconds = (
            _size(f) * _size(g) * costs.SYMBOL_MONOMIAL_PAIR + len(f) * len(g) * costs.RING_STEP
        )
        if (seconds := seconds * share) > costs.NEGLIGIBLE:
            require("one product of these symbols", seconds)
        self.work += seconds

    def _product(self, f: SymbolTerms, g: SymbolTerms) -> Products:
        """Yield the terms of the product in which the modes commute."""
        self._count(f, g)
        for (_, r, k, c), x in f.items():
            for (_, s, m, d), y in g.items():
                yield ((), r + s, k + m, c + d), x * y

    def _uncontracted_bracket(self, f: SymbolTerms, g: SymbolTerms) -> Products:
        """Yield the commutator of the words, which an oscillator does not have."""
        return iter(())

    def products(self, pairs: Pairs) -> SymbolTerms:
        """
        Return the sum of the products of the pairs, in which the modes commute.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: R.<a, ad> = QQ[]; y = {((), 0, 1, 0): a + ad}
            sage: SymbolAlgebra(R, [(0, 1)]).products([(y, y)])
            {((), 0, 2, 0): a^2 + 2*a*ad + ad^2}
        """
        return self._summed(term for f, g in pairs for term in self._product(f, g))

    def _contractions(self, f: SymbolTerms, g: SymbolTerms, classical: bool = False) -> Pairs:
        """Yield the terms of the star product with one contraction, or else with one or more."""

        def from_modes(f: SymbolTerms, g: SymbolTerms, modes: list) -> Pairs:
            for i, (a, ad) in enumerate(modes):
                left, right, r = f, g, 1
                while (left := self.derivative(left, a)) and (right := self.derivative(right, ad)):
                    if r > 1:
                        left = combination([(Rational((1, r)), left)])
                    yield left, right
                    if classical:
                        break
                    yield from from_modes(left, right, modes[i + 1 :])
                    r += 1

        if len(self.modes) <= _FEW_MODES or not (f and g) or len(f) + len(g) > len(self.modes):
            return from_modes(f, g, self.modes)
        left, right = (
            list(map(any, zip(*(e for x in y.values() for e in x.exponents())))) for y in (f, g)
        )
        places = zip(self._mode_places[::2], self._mode_places[1::2])
        return from_modes(
            f, g, [x for x, (a, ad) in zip(self.modes, places) if left[a] and right[ad]]
        )

    def stars(self, pairs: Pairs) -> SymbolTerms:
        r"""
        Return the sum of `\sum_r \partial_a^r f \ \partial_{a^\dagger}^r g / r!` over the pairs.

        There is one `r` for each mode.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: R.<a, ad> = QQ[]
            sage: SymbolAlgebra(R, [(0, 1)]).stars([({((), 0, 0, 0): a}, {((), 0, 1, 0): ad})])
            {((), 0, 1, 0): a*ad + 1}
        """
        return self.products(x for f, g in pairs for x in chain([(f, g)], self._contractions(f, g)))

    def brackets(self, pairs: Pairs, classical: bool = False) -> SymbolTerms:
        """
        Return the sum of the commutators of the pairs, or of their Poisson brackets.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import CONSTANT, SymbolAlgebra
            sage: R.<a, ad> = QQ[]
            sage: algebra, pair = SymbolAlgebra(R, [(0, 1)]), ({CONSTANT: a^2}, {CONSTANT: ad^2})
            sage: algebra.brackets([pair])[CONSTANT], algebra.brackets([pair], True)[CONSTANT]
            (4*a*ad + 2, 4*a*ad)
        """

        def terms(f: SymbolTerms, g: SymbolTerms) -> Products:
            yield from self._uncontracted_bracket(f, g)
            for pair in chain(
                self._contractions(f, g, classical),
                self._contractions(g, {key: -x for key, x in f.items()}, classical),
            ):
                yield from self._product(*pair)

        return self._summed(term for f, g in pairs if f and g for term in terms(f, g))

    def integral(self, symbol: SymbolTerms, from_zero: bool = True) -> SymbolTerms:
        """
        Return the integral from the time 0 to `t`, or else the one without a constant term.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: R.<a, ad> = QQ[]
            sage: SymbolAlgebra(R, [(0, 1)], lambda phase: (0, 1/phase)).integral({((), 2, 1, 0): a})
            {((), 0, 0, 0): 1/4*a, ((), 2, 0, 0): -1/4*a, ((), 2, 1, 0): 1/2*a}
        """

        def terms() -> Products:
            for (word, phase, k, code), value in symbol.items():
                if not phase or (reciprocal := self._reciprocal(phase)) is None:
                    yield (word, 0, k + 1, code), value * Rational((1, k + 1))
                    continue
                for j in range(k, -1, -1):  # by parts
                    value, code = value * reciprocal[1], code + reciprocal[0]
                    yield (word, phase, j, code), value
                    value = value * -j if j else -value
                if from_zero:
                    yield (word, 0, 0, code), value

        return self._summed(terms())

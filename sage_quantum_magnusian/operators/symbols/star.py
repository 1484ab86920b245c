r"""
Time-dependent symbols, with exact time integrals

A symbol is kept as a dict. Each key `(k, n_1, \ldots, n_r, d)` stands for the function
`t^k \exp((n_1 r_1 + \cdots + n_r r_r) t) / D` of the time. No integer combination of the rates `r_j`
vanishes, and `d` is the code of the denominator `D` (see :mod:`~.denominators`), so keys add when
symbols multiply. Each value is a polynomial in the modes and the parameters.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from operator import add, neg
from typing import TypeAlias

from sage.all import Rational
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base

from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import require

Key: TypeAlias = tuple[int, ...]
SymbolTerms: TypeAlias = dict[Key, MPolynomial]
Pairs: TypeAlias = Iterable[tuple[SymbolTerms, SymbolTerms]]
# One over the rate of the phase (n_1, ..., n_r), as the code of a denominator and a factor.
Reciprocal: TypeAlias = Callable[[Key], tuple[int, Scalar]]


def combination(terms: Iterable[tuple[Scalar | int, SymbolTerms]]) -> SymbolTerms:
    """
    Return the sum of scalars times symbols.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.symbols.star import combination
        sage: combination([(2, {(0, 0): 1, (1, 0): 1}), (-1, {(1, 0): 2})])
        {(0, 0): 2}
    """
    total: SymbolTerms = {}
    for scalar, symbol in terms:
        is_one = type(scalar) is int and scalar == 1
        for key, value in symbol.items():
            term = value if is_one else value * scalar
            total[key] = total[key] + term if key in total else term
    return {key: value for key, value in total.items() if value}


def _no_rate(phase: Key) -> tuple[int, Scalar]:
    raise ValueError(f"the phase {phase} has no rate")


def _size(symbol: SymbolTerms) -> int:
    try:
        return sum(int(value.number_of_terms()) for value in symbol.values())
    except AttributeError:  # the generic polynomials of Sage 9.5
        return sum(len(value.dict()) for value in symbol.values())


class SymbolAlgebra:
    """
    The symbols over a polynomial or Laurent ring, whose ``modes`` are given by their places.

    There are ``rank`` rates, and ``reciprocal`` divides by their combinations. ``reduced`` is applied
    to each product, to truncate it or to use relations between the parameters. ``work`` counts the
    least seconds that all products so far can have taken, and ``largest`` the terms of the largest.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
        sage: SymbolAlgebra(QQ["a, ad"], [(0, 1)]).modes
        [(a, ad)]
    """

    def __init__(
        self,
        ring: MPolynomialRing_base,
        modes: Sequence[tuple[int, int]],
        rank: int = 0,
        reciprocal: Reciprocal = _no_rate,
        reduced: Callable[[MPolynomial], MPolynomial] | None = None,
    ) -> None:
        self.ring = ring
        self.modes = [(ring.gen(a), ring.gen(ad)) for a, ad in modes]
        self.constant: Key = (0,) * (rank + 2)
        self.work, self.largest = 0.0, 0
        self._mode_places = [place for pair in modes for place in pair]
        self._reciprocal, self._reduced = reciprocal, reduced
        self._reciprocals: dict[Key, tuple[int, Scalar]] = {}

    def one(self) -> SymbolTerms:
        """
        Return the symbol 1.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: SymbolAlgebra(QQ["a, ad"], [(0, 1)], 1).one()
            {(0, 0, 0): 1}
        """
        return {self.constant: self.ring.one()}

    def _tidied(self, symbol: SymbolTerms) -> SymbolTerms:
        if self._reduced is None:
            return {key: value for key, value in symbol.items() if value}
        return {key: kept for key, value in symbol.items() if (kept := self._reduced(value))}

    def degree(self, symbol: SymbolTerms) -> int:
        """
        Return the total degree in the modes.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: R.<g, a, ad> = QQ[]
            sage: SymbolAlgebra(R, [(1, 2)]).degree({(9, 0): g*a^2*ad + 1})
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
            sage: SymbolAlgebra(R, [(0, 1)]).derivative({(0, 0): a^2, (1, 0): ad}, a)
            {(0, 0): 2*a}
        """
        return {key: d for key, value in symbol.items() if (d := value._derivative(variable))}

    def _count(self, f: SymbolTerms, g: SymbolTerms) -> None:
        seconds = (
            _size(f) * _size(g) * costs.SYMBOL_MONOMIAL_PAIR + len(f) * len(g) * costs.RING_STEP
        )
        require("one product of these symbols", seconds)
        self.work += seconds

    def products(self, pairs: Pairs, mean: bool = False) -> SymbolTerms:
        """
        Return the sum of the commutative products of the pairs, or only its part without a phase.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: R.<a, ad> = QQ[]
            sage: algebra, x = SymbolAlgebra(R, [(0, 1)], 1), {(0, -1, 0): a, (0, 1, 0): ad}
            sage: algebra.products([(x, x)])
            {(0, -2, 0): a^2, (0, 0, 0): 2*a*ad, (0, 2, 0): ad^2}
            sage: algebra.products([(x, x)], mean=True)
            {(0, 0, 0): 2*a*ad}
        """
        total: SymbolTerms = {}
        for f, g in _opposite_phases(pairs) if mean else pairs:
            self._count(f, g)
            for left, x in f.items():
                for right, y in g.items():
                    key = tuple(map(add, left, right))
                    total[key] = total[key] + x * y if key in total else x * y
        self.largest = max(self.largest, _size(total))
        return self._tidied(total)

    def _contractions(
        self, f: SymbolTerms, g: SymbolTerms, first: int = 0
    ) -> Iterator[tuple[SymbolTerms, SymbolTerms]]:
        """Yield the terms of the star product with some contraction, of the modes from ``first`` on."""
        for mode in range(first, len(self.modes)):
            a, ad = self.modes[mode]
            left, right, r = f, g, 1
            while (left := self.derivative(left, a)) and (right := self.derivative(right, ad)):
                if r > 1:
                    left = combination([(Rational((1, r)), left)])
                yield left, right
                yield from self._contractions(left, right, mode + 1)
                r += 1

    def _single_contractions(
        self, f: SymbolTerms, g: SymbolTerms
    ) -> Iterator[tuple[SymbolTerms, SymbolTerms]]:
        return ((self.derivative(f, a), self.derivative(g, ad)) for a, ad in self.modes)

    def star(self, f: SymbolTerms, g: SymbolTerms) -> SymbolTerms:
        r"""
        Return `\sum_r \partial_a^r f \ \partial_{a^\dagger}^r g / r!`, with one `r` for each mode.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: R.<a, ad> = QQ[]
            sage: SymbolAlgebra(R, [(0, 1)]).star({(0, 0): a}, {(1, 0): ad})
            {(1, 0): a*ad + 1}
        """
        return combination(
            [(1, self.products([(f, g)])), (1, self.products(self._contractions(f, g)))]
        )

    def brackets(self, pairs: Pairs, classical: bool = False, mean: bool = False) -> SymbolTerms:
        """
        Return the sum of the commutators of the pairs, or of their Poisson brackets.

        With ``mean``, only the part without a phase is computed.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: R.<a, ad> = QQ[]
            sage: algebra, pair = SymbolAlgebra(R, [(0, 1)]), ({(0, 0): a^2}, {(0, 0): ad^2})
            sage: algebra.brackets([pair]), algebra.brackets([pair], classical=True)
            ({(0, 0): 4*a*ad + 2}, {(0, 0): 4*a*ad})
        """
        contract = self._single_contractions if classical else self._contractions
        pairs = [(f, g) for f, g in pairs if f and g]
        forward = self.products((term for f, g in pairs for term in contract(f, g)), mean)
        backward = self.products((term for f, g in pairs for term in contract(g, f)), mean)
        return combination([(1, forward), (-1, backward)])

    def _antiderivative(self, key: Key, value: MPolynomial) -> Iterator[tuple[Key, MPolynomial]]:
        k, phase, denominator = key[0], key[1:-1], key[-1]
        if not any(phase):
            yield (k + 1, *key[1:]), value * Rational((1, k + 1))
            return
        if phase not in self._reciprocals:
            self._reciprocals[phase] = self._reciprocal(phase)
        code, factor = self._reciprocals[phase]
        for j in range(k, -1, -1):  # by parts
            value, denominator = value * factor, denominator + code
            yield (j, *phase, denominator), value
            if j:
                value = value * -j

    def integral(self, symbol: SymbolTerms, from_zero: bool = True) -> SymbolTerms:
        """
        Return the integral from the time 0 to `t`, or else the one without a constant term.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: R.<a, ad> = QQ[]
            sage: algebra = SymbolAlgebra(R, [(0, 1)], 1, lambda phase: (0, 1/QQ(phase[0])))
            sage: algebra.integral({(1, 2, 0): a})
            {(0, 0, 0): 1/4*a, (0, 2, 0): -1/4*a, (1, 2, 0): 1/2*a}
        """
        total: SymbolTerms = defaultdict(self.ring.zero)
        for item in symbol.items():
            for key, value in self._antiderivative(*item):
                total[key] += value
                if from_zero and not key[0]:
                    total[(*self.constant[:-1], key[-1])] -= value
        return self._tidied(total)


def _opposite_phases(pairs: Pairs) -> Iterator[tuple[SymbolTerms, SymbolTerms]]:
    for f, g in pairs:
        parts: dict[Key, tuple[SymbolTerms, SymbolTerms]] = defaultdict(lambda: ({}, {}))
        for key, value in f.items():
            parts[key[1:-1]][0][key] = value
        for key, value in g.items():
            if (phase := tuple(map(neg, key[1:-1]))) in parts:
                parts[phase][1][key] = value
        yield from (part for part in parts.values() if part[1])

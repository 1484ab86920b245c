r"""
Symbols whose keys hold words: of qubits, fermions, levels and anharmonic bosons

The harmonic bosons stay variables of the polynomials, and commute with all words. The phase and the
denominator of a key may hold the occupation of an anharmonic boson, and move as the coefficients of
:mod:`~.algebra.terms` do.
"""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Sequence
from functools import cache
from operator import itemgetter

from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base

from sage_quantum_magnusian.core.numbers.like_terms import collected
from sage_quantum_magnusian.operators.algebra.words import Word, Words
from sage_quantum_magnusian.operators.hamiltonian.frame.rates import Move, Rates
from sage_quantum_magnusian.operators.symbols.star import (
    Key,
    Pairs,
    Products,
    SymbolAlgebra,
    SymbolTerms,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import require

# A product of two keys costs as much as one of two polynomials with so many terms each.
_TERMS_OF_A_KEY = 6


def _grouped(symbol: SymbolTerms, place: int) -> dict:
    """Return the parts of a symbol by one entry of their keys."""
    parts: dict = defaultdict(dict)
    for key, value in symbol.items():
        parts[key[place]][key] = value
    return parts


class FrameAlgebra(SymbolAlgebra):
    """The symbols of a frame with these ``words`` and ``rates``."""

    def __init__(
        self,
        ring: MPolynomialRing_base,
        modes: Sequence[tuple[int, int]],
        reduced: Callable[[MPolynomial], MPolynomial] | None,
        words: Words,
        rates: Rates,
    ) -> None:
        SymbolAlgebra.__init__(self, ring, modes, rates.reciprocal, reduced)
        self._words, self._rates = words, rates
        self.has_words = len(modes) < len(words.subsystems)
        self._levels = max(
            (f for f, kind in enumerate(words.kinds) if kind == "levels"), default=None
        )

    def _meeting(
        self, lefts: Collection[Word], rights: Collection[Word]
    ) -> Iterable[tuple[Word, Iterable[Word]]]:
        """Return the words on the right that can follow each on the left. Matrix units seldom can."""
        if self._levels is None:
            return ((u, rights) for u in lefts)
        letter = {w: next((x for x in w if x[0] == self._levels), None) for w in (*lefts, *rights)}
        rows: dict[int | None, list[Word]] = defaultdict(list)
        for v in rights:
            rows[x[1] if (x := letter[v]) else None].append(v)
        return ((u, rows[x[2]] + rows[None] if (x := letter[u]) else rights) for u in lefts)

    def _move(self, old: Word, new: Word, side: int) -> Move:
        before, after = ({letter[0]: letter[side] for letter in word} for word in (old, new))
        steps = ((f, True, after.get(f, 0) - before.get(f, 0)) for f in self._rates.occupations)
        return tuple(step for step in steps if step[2])

    def _word_products(self, f: SymbolTerms, g: SymbolTerms, commutator: bool) -> Products:
        left, right, times = _grouped(f, 0), _grouped(g, 0), self._words.product
        if commutator or self._levels is None:
            require("one product of these operators", len(left) * len(right) * costs.RING_STEP)
        moved = cache(
            lambda side, w, move: self._rates.moved((left if side == 1 else right)[w], move)
        )
        moves, count = bool(self._rates.occupations), 0
        for u, others in ((u, right) for u in left) if commutator else self._meeting(left, right):
            xs = left[u].items()
            for v in others:
                for word, weight in times(u, v, commutator):
                    ys = right[v].items()
                    if moves:
                        xs, ys = (
                            moved(1, u, self._move(u, word, 1)),
                            moved(2, v, self._move(v, word, 2)),
                        )
                    count += len(xs) * len(ys)
                    for (_, r, k, c), x in xs:
                        x = x if weight == 1 else -x if weight == -1 else x * weight
                        for (_, s, m, d), y in ys:
                            yield (word, r + s, k + m, c + d), x * y
        self._count(f, g, count / max(1, len(f) * len(g)))

    def _product(self, f: SymbolTerms, g: SymbolTerms) -> Products:
        if not self.has_words:
            return SymbolAlgebra._product(self, f, g)
        return self._word_products(f, g, False)

    def _uncontracted_bracket(self, f: SymbolTerms, g: SymbolTerms) -> Products:
        if self._rates.occupations or self._levels is not None and len(self._words.kinds) <= 2:
            yield from self._product(f, g)
            yield from self._product(g, {key: -x for key, x in f.items()})
        elif self.has_words:
            yield from self._word_products(f, g, True)

    def resonant_pairs(self, pairs: Pairs, later: Iterable[Key] = ()) -> Pairs:
        """
        Return parts of the pairs, whose products hold all resonant terms of theirs, and few others.

        They also hold those that are resonant with one of the ``later`` terms.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a, b = OperatorAlgebra(bosons="a, b").gens()
            sage: S = QuantumSystem(x*(a.dag()*a + b.dag()*b), a*b + b.dag()*a.dag())
            sage: S.effective_hamiltonian(2)  # indirect doctest
            -1/2/x - 1/2/x*a†*a - 1/2/x*b†*b
        """
        rates = self._rates
        size, margin = (rates.size, rates.margin) if rates.may_hide_resonance else (int, 0)
        offsets = {0, *(size(key[1]) for key in later)}
        for f, g in pairs:
            right = _grouped(g, 1)
            phases = sorted(right, key=size)
            sizes = list(map(size, phases))
            for phase, part in _grouped(f, 1).items():
                partners: SymbolTerms = {}
                for wanted in (-size(phase) - offset for offset in offsets):
                    for i in range(
                        bisect_left(sizes, wanted - margin), bisect_right(sizes, wanted + margin)
                    ):
                        partners.update(right[phases[i]])
                if partners:
                    yield part, partners

    def transposed(self, symbol: SymbolTerms) -> SymbolTerms:
        """
        Return the adjoint, but without conjugating the coefficients.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a, b = OperatorAlgebra(bosons="a, b").gens()
            sage: S = QuantumSystem(x*a.dag()*a, (a + a.dag())*b.dag()*b)
            sage: S.effective_hamiltonian(2).coefficient(b.dag()*b)  # indirect doctest
            -1/x
        """
        size = 2 * len(self.modes)
        swapped = itemgetter(*(i ^ 1 if i < size else i for i in range(self.ring.ngens())))
        result = {}
        for (word, phase, k, code), x in symbol.items():
            if size:
                x = self.ring(
                    dict(zip(map(swapped, x.exponents(as_ETuples=False)), x.coefficients()))
                )
            word, sign = self._words.adjoint(word) if word else (word, 1)
            result[word, -phase, k, code] = x if sign == 1 else -x
        return result

    def mean_and_rest(self, symbol: SymbolTerms) -> tuple[SymbolTerms, SymbolTerms]:
        """
        Return the resonant terms of a symbol, without their phases, and the others.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: QuantumSystem(diagonal_matrix([0, x]), matrix([[2, 1], [1, 0]])).energy(0, 1)
            2
        """
        is_resonant = self._rates.is_resonant
        mean = (
            ((w, 0, k, code), x) for (w, phase, k, code), x in symbol.items() if is_resonant(phase)
        )
        return collected(mean), {key: x for key, x in symbol.items() if not is_resonant(key[1])}

    def merged(self, symbol: SymbolTerms) -> SymbolTerms:
        """
        Return a symbol with common denominators, wherever that makes its products cheaper.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: v, t = var("v, t"); V = cos(v*t) * matrix([[0, 1], [1, 0]])
            sage: QuantumSystem(diagonal_matrix([0, x]), V, time=t).energy(0, 4).factor()  # indirect doctest
            -1/8*(v^2 + 3*x^2)*x/((v + x)^3*(v - x)^3)
        """
        coefficients = self._rates.coefficients
        denominators = coefficients.denominators
        if (
            self._rates.occupations
            or not coefficients.has_two_frequencies
            or len(denominators.polynomials) < 2
        ):
            return symbol
        groups: dict[tuple, dict[int, MPolynomial]] = defaultdict(dict)
        for key, x in symbol.items():
            groups[key[:-1]][key[-1]] = x
        result: SymbolTerms = {}
        for (word, phase, k), parts in groups.items():
            if len(parts) > 1 and denominators.common_size(parts) <= _TERMS_OF_A_KEY * len(parts):
                parts = dict([denominators.added(parts)])
            result.update(((word, phase, k, code), x) for code, x in parts.items() if x)
        return result

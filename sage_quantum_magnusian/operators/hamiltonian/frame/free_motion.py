r"""
The frequencies with which words turn under `H_0`

A word that takes the occupations `n` to `m` turns with `H_0(m) - H_0(n)`. That may depend on
occupations which the word leaves open. For those of qubits, fermions and levels, the word is split by
projectors. That of a boson stays a variable `N`, which stands in the middle of the word.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping
from itertools import product

from sage.all import Rational
from sage.rings.polynomial.multi_polynomial import MPolynomial

from sage_quantum_magnusian.operators.algebra.words import Word, Words, WordSum
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require


class FreeMotion:
    """
    The motion under an `H_0` with these ``energies`` for its words.

    ``occupations`` has the variable `N` of each boson in them.
    """

    def __init__(
        self,
        words: Words,
        energies: Mapping[Word, MPolynomial],
        occupations: Mapping[int, MPolynomial],
    ) -> None:
        self._words, self._energies, self._occupations = words, energies, occupations
        # The words of H0 by a subsystem that they hold, and by the level if it has levels.
        self._holding: dict[tuple[int, int], list[Word]] = defaultdict(list)
        for word in energies:
            for f, p, _ in word:
                self._holding[self._place(f, p)].append(word)

    def _place(self, f: int, n: int) -> tuple[int, int]:
        return f, n if self._words.kinds[f] == "levels" else 0

    def components(self, word: Word) -> Iterator[tuple[Word, Rational | int, MPolynomial | int]]:
        """
        Yield the words of the parts that turn with one frequency, each with a factor and that frequency.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: c, d = OperatorAlgebra(fermions="c, d").gens()
            sage: S = QuantumSystem(x * c.dag()*c * d.dag()*d, c + c.dag())
            sage: S.effective_hamiltonian(1)  # indirect doctest
            c† + c - c†*d†*d - d†*d*c
        """
        words, kinds = self._words, self._words.kinds
        places = {self._place(f, n) for f, p, q in word if p != q for n in (p, q)}
        relevant = {term for place in places for term in self._holding.get(place, ())}
        before: list = [self._occupations.get(f, 0) for f in range(len(kinds))]
        after = list(before)
        fixed = set(self._occupations)
        for f, p, q in word:
            if p != q or kinds[f] != "qubit":
                after[f], before[f] = after[f] + p, before[f] + q
                fixed.add(f)
        spectators = sorted({f for term in relevant for f, _, _ in term} - fixed)
        sizes = [words.subsystems[f].size for f in spectators]
        require(
            "splitting a term of V by the occupations on which its frequency depends",
            estimate(*sizes, 2 ** min(len(sizes), 999), costs.EXPRESSION_STEP),
        )
        for values in product(*map(range, sizes)):
            parts: WordSum = [(word, 1)]
            for f, n in zip(spectators, values):
                before[f] = after[f] = n
                pairs = product(parts, words.transition(f, n, n))
                parts = [(w, c * d * e) for (u, c), (v, d) in pairs for w, e in words.product(u, v)]
            changes = ((x, words.weight(x, after) - words.weight(x, before)) for x in relevant)
            frequency = sum(self._energies[x] * change for x, change in changes)
            yield from ((part, c, frequency) for part, c in parts)

r"""
The series of a Hamiltonian `H_0 + V_1(t) + V_2(t) + \cdots`, as symbols in the frame of `H_0`
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import product
from math import perm, prod

from sage.all import Rational

from sage_quantum_magnusian.core.numbers.like_terms import collected
from sage_quantum_magnusian.operators.algebra.terms import Terms, summed
from sage_quantum_magnusian.operators.algebra.words import Subsystem, Word, Words
from sage_quantum_magnusian.operators.hamiltonian.averaging import bloch_series, floquet_series
from sage_quantum_magnusian.operators.hamiltonian.frame.frame import Frame
from sage_quantum_magnusian.operators.hamiltonian.setting import Setting
from sage_quantum_magnusian.operators.series import Series
from sage_quantum_magnusian.operators.symbols.pace import paced
from sage_quantum_magnusian.operators.symbols.star import SymbolTerms, combination
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.garbage import collection_paused
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.arguments import one_of

_KINDS = ("van_vleck", "floquet_magnus")


def _at_time_zero(symbol: SymbolTerms) -> SymbolTerms:
    return collected(((word, 0, k, code), x) for (word, _, k, code), x in symbol.items())


class System:
    """
    A Hamiltonian with these checked parts. ``A`` is the series of `-V` in the ``frame``.

    ``keep`` says which words stay in the effective Hamiltonian though they are not resonant. With
    ``classical``, Poisson brackets replace the commutators.
    """

    def __init__(
        self,
        words: Words,
        free: Terms,
        perturbations: Sequence[Terms],
        setting: Setting,
        keep: Callable[[Word], bool] | None = None,
        classical: bool = False,
    ) -> None:
        self.free, self.perturbations, self._keep, self._classical = (
            free,
            perturbations,
            keep,
            classical,
        )
        self.frame = Frame(words, free, perturbations, setting)
        self.A = [{}, *({key: -x for key, x in symbol.items()} for symbol in self.frame.symbols)]
        self._is_static = not any(c.has(setting.time) for V in perturbations for c in V.values())
        self._series: dict[str, Series] = {}
        self._kicks: dict[str, Series] = {}
        self._eliminated: dict[str, Series] = {}
        self._windows: list[tuple[Mapping[int, range], System]] = []
        if keep is not None and not self._is_static:
            raise ValueError(
                "keep needs a V without the time; go to the frame in which it is static"
            )

    def _shown(self, word: Word, scalar: SymbolTerms, turn: int) -> str:
        frame = self.frame
        return frame.setting.shown(frame.terms(frame.joined({word: scalar}, turn), 2))

    def _require_periodic(self, kind: str) -> None:
        frame, rates = self.frame, self.frame.rates
        if kind == "van_vleck" and not any(k for A in self.A for _, _, k, _ in A):
            return
        if kind != "van_vleck" and self._keep is not None:
            raise ValueError("keep needs kind='van_vleck'")
        terms = [
            (w, key, x)
            for A in self.A
            for w, scalar in frame.by_words(A).items()
            for key, x in scalar.items()
        ]
        for word, key, x in (term for term in terms if term[1][2]):
            raise ValueError(
                f"the term {self._shown(word, {key: x}, -1)} grows with the time, so there is no "
                "effective Hamiltonian; magnus() and dyson() take such terms"
            )
        turning = [
            (rates.rate(key[1]), word, {key: x})
            for word, key, x in terms
            if not rates.is_resonant(key[1])
        ]
        for rate, word, scalar in turning:
            # With anharmonic bosons, each frequency of H0 occurs at some occupation.
            first, *others = (
                [x for x in rates.given if x] if rates.occupations else (turning[0][0], rate)
            )
            if any(first * x.lc() != x * first.lc() for x in others):
                shown = [self._shown(*turning[0][1:], 0), self._shown(word, scalar, 0)]
                which = (
                    "the occupations" if rates.occupations else "the terms " + " and ".join(shown)
                )
                raise ValueError(
                    "the Floquet-Magnus form needs a period, but in the frame of the free motion "
                    f"{which} have none in common; kind='van_vleck' needs no period"
                )

    def _split(self, symbol: SymbolTerms) -> tuple[SymbolTerms, SymbolTerms]:
        mean, rest = self.frame.algebra.mean_and_rest(symbol)
        if self._keep is None:
            return mean, rest
        scalars = self.frame.by_words(rest)
        kept = {word: scalars.pop(word) for word in list(scalars) if self._keep(word)}
        return {**mean, **self.frame.joined(kept, 0)}, self.frame.joined(scalars, 0)

    def _is_diagonal(self, symbol: SymbolTerms) -> bool:
        size = 2 * len(self.frame.harmonic)
        return all(p == q for key in symbol for _, p, q in key[0]) and all(
            e[:size:2] == e[1:size:2]
            for x in symbol.values()
            for e in x.exponents(as_ETuples=False)
        )

    def _extend(self, n: int, kind: str, with_kicks: bool) -> None:
        self._require_periodic(kind)
        frame, found = self.frame, None
        # With anharmonic bosons, only the frequencies that are divided by show all resonances.
        last_kick = with_kicks or self._keep is not None or bool(frame.rates.occupations)
        is_small = len(frame.words.kinds) <= 2 and len(frame.words.bosons) <= 1
        with collection_paused():
            if (
                is_small
                and kind == "van_vleck"
                and not (with_kicks or self._classical or self._keep)
            ):
                found = bloch_series(frame.algebra, self.A, n, self._is_diagonal, last_kick)
            if found is None:
                options = {"from_zero": kind != "van_vleck", "classical": self._classical}
                found = floquet_series(
                    frame.algebra, self.A, n, self._split, last_kick=last_kick, **options
                )
                if last_kick:
                    self._kicks[kind] = found[1]
        for known, new in zip((self._eliminated, self._series), reversed(found)):
            known[kind] = max(new, known.get(kind, []), key=len)

    def effective(self, n: int, kind: str = "van_vleck") -> SymbolTerms:
        """
        Return the term of order ``n`` of the effective Hamiltonian.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: QuantumSystem(diagonal_matrix([0, x]), matrix([[0, 1], [1, 0]])).energy(0, 4)
            x^(-3)
        """
        if n >= len(self._series.get(one_of(kind, "kind", _KINDS), [])):
            self._extend(n, kind, with_kicks=False)
        return _at_time_zero({key: -x for key, x in self._series[kind][n].items()})

    def generator(self, n: int, kind: str) -> SymbolTerms:
        """
        Return the term of order ``n`` of `S = -iK`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: s = OperatorAlgebra(qubits="s").gen()
            sage: QuantumSystem(x*s.dag()*s, s + s.dag()).kick_operator(1)  # indirect doctest
            -I*e^(I*t*x)/x*s† + I*e^(-I*t*x)/x*s
        """
        if n >= len(self._kicks.get(one_of(kind, "kind", _KINDS), [])):
            self._extend(n, kind, with_kicks=True)
        return self._kicks[kind][n]

    def eliminated(self, n: int, kind: str = "van_vleck", with_last: bool = False) -> Series:
        """
        Return the terms that the orders up to ``n`` remove, each divided by its frequency.

        The last order is left out where its terms play no part, unless it is asked for.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: QuantumSystem(diagonal_matrix([0, 1]), matrix([[0, 2], [2, 0]])).energy(0, 2)
            doctest:...: UserWarning: the term ... exceeds its denominator ...
            -4
        """
        (self.generator if with_last else self.effective)(n, kind)
        return self._eliminated[kind][
            : n + 1 if with_last or n < 2 or self.frame.rates.occupations else n
        ]

    def dressed(self, terms: Terms, n: int, kind: str) -> Series:
        """
        Return the orders up to ``n`` of `e^{-S} X e^S` outside the frame, for rational coefficients.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a = OperatorAlgebra(bosons="a").gen()
            sage: QuantumSystem(x*a.dag()*a, a + a.dag()).dressed(a, 1)  # indirect doctest
            -1/x
        """
        frame, algebra = self.frame, self.frame.algebra
        self.generator(n, kind)
        S = self._kicks[kind]
        if self._is_static and kind == "van_vleck":  # then all phases are those of the frame
            S = list(map(_at_time_zero, S[: n + 1]))
        turn = int(S is self._kicks[kind])
        # For each order, the part of each term of the exponential series.
        parts = [{0: frame.joined({word: frame.scalar(c) for word, c in terms.items()}, turn)}]
        for m in paced(algebra, n, "the dressed operator"):
            pairs = {
                k: [(parts[m - j].get(k - 1, {}), S[j]) for j in range(1, m + 1)]
                for k in range(1, m + 1)
            }
            parts.append(
                {
                    k: combination([(Rational((1, k)), algebra.merged(algebra.brackets(x)))])
                    for k, x in pairs.items()
                }
            )
        totals = (frame.by_words(combination((1, part) for part in row.values())) for row in parts)
        return [
            combination((1, x) for x in algebra.mean_and_rest(frame.joined(y, -turn)))
            for y in totals
        ]

    def window(self, states: Sequence[Mapping[int, int]], n: int) -> System:
        """
        Return the system with levels for some bosons, as far as ``n`` orders reach from some occupations.

        It shows which of their states are degenerate, as a function of the occupation cannot. Its
        states are not normalized, and it has the same :meth:`Words.weight` on them.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: b = OperatorAlgebra(bosons="b").gen()
            sage: QuantumSystem(b.dag()^2*b^2, x*(b + b.dag())).energy(2, 2)  # indirect doctest
            1/4*x^2
        """
        spans = {}
        for f in states[0]:
            steps = (
                abs(p - q) * n // m
                for m, V in enumerate(self.perturbations, 1)
                for w in V
                for g, p, q in w
                if g == f
            )
            reach, values = max(steps, default=0), [state[f] for state in states]
            spans[f] = range(max(0, min(values) - reach), max(values) + reach + 1)
        for known, system in self._windows:
            if known.keys() == spans.keys() and all(
                x[0] in known[f] and x[-1] in known[f] for f, x in spans.items()
            ):
                return system

        def on_levels(terms: Terms) -> Terms:
            found = []
            for word, c in terms.items():
                require(
                    "these levels",
                    estimate(*(len(spans[x[0]]) for x in word if x[0] in spans), costs.STATE),
                )
                choices = [
                    [
                        ((f, m + p - q, m), perm(m, q))
                        for m in spans[f]
                        if m >= q and m + p - q in spans[f]
                    ]
                    if f in spans
                    else [((f, p, q), 1)]
                    for f, p, q in word
                ]
                found += [
                    (tuple(x for x, _ in y), c * prod(k for _, k in y)) for y in product(*choices)
                ]
            return summed(found)

        subsystems = enumerate(self.frame.words.subsystems)
        words = Words(
            [Subsystem(x.name, "levels", spans[f].stop) if f in spans else x for f, x in subsystems]
        )
        system = System(
            words,
            on_levels(self.free),
            list(map(on_levels, self.perturbations)),
            self.frame.setting,
            self._keep,
        )
        self._windows.append((spans, system))
        return system

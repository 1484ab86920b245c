r"""
Operators as symbols in the imaginary time `\tau = it`, in the frame of the free motion

Then `\dot U = -iVU` is `dU/d\tau = -VU`, and a phase `e^{i\nu t}` has the real rate `\nu`. So a real
Hamiltonian needs no `i` until its results are written.

A boson is *harmonic* if `H_0` holds it only as `\omega a^\dagger a`. Its two operators are then
variables of the polynomials, as for an oscillator. All other subsystems stand in the words of the keys.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from math import prod

from sage.all import SR, I, exp
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.core.numbers.like_terms import collected
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.operators.algebra.terms import Terms, number_symbol, summed
from sage_quantum_magnusian.operators.algebra.words import Word, Words
from sage_quantum_magnusian.operators.expressions.numbers import added
from sage_quantum_magnusian.operators.expressions.sums import Monomial, Reader, Sum
from sage_quantum_magnusian.operators.fractions.atoms import Atoms
from sage_quantum_magnusian.operators.fractions.lattice import lattice_of, sum_vectors
from sage_quantum_magnusian.operators.hamiltonian.frame.free_motion import FreeMotion
from sage_quantum_magnusian.operators.hamiltonian.frame.products import FrameAlgebra
from sage_quantum_magnusian.operators.hamiltonian.frame.rates import Rates
from sage_quantum_magnusian.operators.hamiltonian.setting import Setting
from sage_quantum_magnusian.operators.symbols.star import Exponents, Key, Products, SymbolTerms


class Frame:
    """
    The frame of a ``free`` Hamiltonian, in a ring that can hold the coefficients of some ``operators``.

    ``symbols`` holds these operators in the frame. A *scalar* is a symbol without a word or a mode.
    """

    def __init__(
        self, words: Words, free: Terms, operators: Sequence[Terms], setting: Setting
    ) -> None:
        self.words, self.setting = words, setting
        self._reader = reader = Reader(setting.time, lambda x: setting.shown({(): x}))
        sums = [{word: reader.read(c) for word, c in terms.items()} for terms in operators]
        energies = {word: terms for word, c in free.items() if word and (terms := reader.read(c))}
        drives = [j for j, factor in enumerate(reader.factors) if factor.kind == "phase"]
        rates = [*energies.values(), *(reader.read(reader.factors[j].base) for j in drives)]
        coupled = {f for word in energies for f, p, _ in word if len(word) > 1 or p > 1}
        self.harmonic = [f for f in words.bosons if f not in coupled]
        anharmonic = [f for f in words.bosons if f in coupled]
        # Outside a symbol, the first variable of a mode stands for its occupation.
        leading = [*(f for f in self.harmonic for _ in "aa"), *anharmonic]
        coefficients = [terms for operator in sums for terms in operator.values()]
        numbers = [number_symbol(words.subsystems[f].name) for f in leading]
        self._atoms = atoms = Atoms(reader, [*coefficients, *rates], numbers)
        self.occupations = {f: atoms.ring.gen(leading.index(f)) for f in words.bosons}
        self._modes = {f: atoms.ring.gens()[2 * i : 2 * i + 2] for i, f in enumerate(self.harmonic)}
        self.is_numeric = not any(x.variables() for x in atoms.values[len(leading) :])

        polynomials = self._independent(rates)
        frequencies = dict(zip(energies, polynomials))
        self._drives = dict(zip(drives, polynomials[len(energies) :]))
        is_level = {word: any(words.kinds[f] == "levels" for f, _, _ in word) for word in energies}
        kinds = {reader.factors[j].kind for rate in rates for m in rate for j, _ in m}
        self.rates = Rates(
            atoms,
            [
                *(x for word, x in frequencies.items() if not is_level[word]),
                *map(self._drive, sorted(reader.phases)),
            ],
            [x for word, x in frequencies.items() if is_level[word]],
            {f: self.occupations[f] for f in anharmonic},
            setting,
            is_opaque=not kinds <= {"symbol", "radical", "algebraic"},
        )
        self._phases = {
            f: self.rates.phase(frequencies.pop(((f, 1, 1),), 0)) for f in self.harmonic
        }
        self._motion = FreeMotion(words, frequencies, self.rates.occupations)
        self._components, self._of_monomial = cache(self._turning_parts), cache(self._term)
        has_time = any(j == reader.time for terms in coefficients for m in terms for j, _ in m)
        self.algebra = FrameAlgebra(
            atoms.ring,
            [(2 * i, 2 * i + 1) for i in range(len(self.harmonic))],
            atoms.reduced if atoms.has_relations or has_time else None,
            words,
            self.rates,
        )
        self.symbols = [self.joined({word: self._scalar(x) for word, x in y.items()}) for y in sums]

    def _independent(self, rates: Sequence[Sum]) -> list[MPolynomial]:
        """Return frequencies as polynomials that have all their linear relations."""
        atoms, lattice = self._atoms, lattice_of(sum_vectors(self._reader, rates))
        basis = [
            step * atoms.ring.sum(c * atoms.monomial(m) for m, c in rates[j].items())
            for j, step in lattice.basis
        ]
        return [
            atoms.ring.sum(n * x for n, x in zip(row, basis) if n) for row in lattice.coordinates
        ]

    def _drive(self, monomial: Monomial) -> MPolynomial | int:
        return sum(k * self._drives[j] for j, k in monomial if j in self._drives)

    def _term(self, monomial: Monomial) -> tuple[Key, MPolynomial]:
        atoms, time = self._atoms, self._reader.time
        value = atoms.monomial(
            tuple(x for x in monomial if x[0] != time and x[0] not in self._drives)
        )
        k = int(dict(monomial).get(time, 0))
        key = ((), self.rates.phase(self._drive(monomial)), k, 0)
        return key, atoms.reduced(value * (-atoms.i) ** k) if k else value

    def _scalar(self, terms: Sum) -> SymbolTerms:
        found = ((*self._of_monomial(monomial), c) for monomial, c in terms.items())
        return collected((key, value * c) for key, value, c in found)

    def _turning_parts(self, word: Word) -> list:
        return [
            (part, c, self.rates.phase(rate)) for part, c, rate in self._motion.components(word)
        ]

    def scalar(self, c: Scalar) -> SymbolTerms:
        """
        Return an exact expression as a scalar, if the ring can hold it.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries, Oscillator
            sage: g, a, ad = var("g, a, ad")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     g*ad*a, annihilation=a, creation=ad, frequencies=1, ordering="normal")
            sage: GraphSeries({"1": I*g}, 1, 0).evaluate(osc)  # indirect doctest
            a*ad*g^2*t
        """
        try:
            return self._scalar(self._reader.read(SR(c)))
        except (KeyError, TypeError):
            shown = self.setting.shown({(): c})
            raise TypeError(
                f"the sum depends on {shown}, which the Hamiltonian does not hold"
            ) from None

    def joined(self, scalars: Mapping[Word, SymbolTerms], turn: int = 1) -> SymbolTerms:
        """
        Return the sum of words times scalars, taken into the frame, or for the ``turn`` -1 out of it.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a = OperatorAlgebra(bosons="a").gen()
            sage: QuantumSystem(x*a.dag()*a, a + a.dag()).symbol()  # indirect doctest
            -I*e^(I*t*x)*a† - I*e^(-I*t*x)*a
        """

        def terms() -> Products:
            for word, scalar in scalars.items():
                monomial, phase, rest = 1, 0, []
                for f, p, q in word:
                    if f in self._modes:
                        a, ad = self._modes[f]
                        monomial, phase = (
                            prod([ad] * p + [a] * q, start=monomial),
                            phase + (p - q) * self._phases[f],
                        )
                    else:
                        rest.append((f, p, q))
                for part, c, own in (
                    self._components(tuple(rest)) if turn else [(tuple(rest), 1, 0)]
                ):
                    for (_, r, k, code), x in scalar.items():
                        yield (
                            (part, r + turn * (phase + own), k, code),
                            x * (monomial if c == 1 else monomial * c),
                        )

        return collected(terms())

    def _word(self, rest: Word, exponents: Exponents) -> Word:
        letters = zip(self.harmonic, exponents[1::2], exponents[::2])
        return tuple(sorted([*rest, *((f, p, q) for f, p, q in letters if p or q)]))

    def by_words(self, symbol: SymbolTerms) -> dict[Word, SymbolTerms]:
        """
        Return the scalar of each word, with the modes in it.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a = OperatorAlgebra(bosons="a").gen()
            sage: QuantumSystem(x*a.dag()*a, a.dag()^2*a^2).energy(3, 1)  # indirect doctest
            6
        """
        size, ring = 2 * len(self.harmonic), self._atoms.ring
        found: dict[tuple[Word, Exponents], dict[Key, dict]] = defaultdict(
            lambda: defaultdict(dict)
        )
        for (rest, phase, k, code), value in symbol.items():
            key = ((), phase, k, code)
            for e, c in zip(value.exponents(as_ETuples=False), value.coefficients()):
                found[rest, e[:size]][key][(0,) * size + e[size:]] = c
        return {
            self._word(*word): {key: ring(x) for key, x in part.items()}
            for word, part in found.items()
        }

    def _in_numbers(self, symbol: SymbolTerms) -> Products:
        r"""Write `a^\dagger f(N) \, a` as `N f(N - 1)`, unless that could be 0/0 on some state."""
        rates, factors = self.rates, self.rates.coefficients.denominators.factors
        holds = cache(lambda x, f: x.degree(rates.occupations[f]) > 0)
        is_safe = cache(
            lambda x, f, m: (
                not any(
                    rates.can_vanish(rates.substituted(x, ((f, False, -1 - n),))) for n in range(m)
                )
            )
        )
        for key, value in symbol.items():
            word, phase, _, code = key
            below = [x for x, _ in factors(code)]
            paired = {
                f: m
                for f, p, q in word
                if (m := min(p, q)) and f in rates.occupations
                if any(holds(x, f) for x in (rates.rate(phase), *below))
                if all(is_safe(x, f, m) for x in below)
            }
            letters = ((f, p - paired.get(f, 0), q - paired.get(f, 0)) for f, p, q in word)
            shorter = tuple((f, p, q) for f, p, q in letters if p or q or f not in paired)
            value *= prod(rates.occupations[f] - j for f, m in paired.items() for j in range(m))
            yield from rates.moved(
                {(shorter, *key[1:]): value}, tuple((f, True, -m) for f, m in paired.items())
            )

    def _written(
        self, symbol: SymbolTerms, power_of_i: int, modes: int, hermitian: bool
    ) -> Iterator[tuple[Word, Expression]]:
        atoms, coefficients, time = self._atoms, self.rates.coefficients, self.setting.time
        parts: dict[tuple[Word, int, int], dict[int, MPolynomial]] = defaultdict(dict)
        for (rest, phase, k, code), value in symbol.items():
            quarter = (k + power_of_i) % 4
            parts[rest, phase, k][code] = (
                atoms.reduced(value * atoms.i**quarter) if quarter else value
            )
        function = cache(
            lambda r, k: time**k * exp(I * coefficients.polynomial(self.rates.rate(r)) * time)
        )
        for (rest, phase, k), fractions in parts.items():
            factor = function(phase, k)
            is_diagonal = hermitian and all(p == q for _, p, q in rest)
            for e, term in coefficients.terms(fractions, modes, is_diagonal):
                yield self._word(rest, e), term * factor

    def terms(self, symbol: SymbolTerms, power_of_i: int = 0, hermitian: bool = False) -> Terms:
        """
        Return a symbol times a power of `i` as an operator.

        For a ``hermitian`` symbol without the time, the diagonal terms are written as real ones.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: b = OperatorAlgebra(bosons="b").gen(); K = var("K")
            sage: QuantumSystem(x*b.dag()*b + K*b.dag()^2*b^2, b + b.dag()).effective_hamiltonian(2)
            (2*K - x)/((2*K*number_b - 2*K + x)*(2*K*number_b + x))
        """
        if self.rates.occupations:
            symbol = collected(self._in_numbers(symbol))
        return summed(self._written(symbol, power_of_i, 2 * len(self.harmonic), hermitian))

    def expression(self, scalar: SymbolTerms, is_real: bool = False) -> Expression:
        """
        Return a scalar as an expression, with number symbols for the occupations.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a = OperatorAlgebra(bosons="a").gen(); n = var("n")
            sage: QuantumSystem(x*a.dag()*a, a.dag()^2*a^2).energy(n, 1)  # indirect doctest
            n^2 - n
        """
        return added(term for _, term in self._written(scalar, 0, 0, is_real))

    def sizes(self, scalar: SymbolTerms) -> dict[tuple, complex]:
        """
        Return the values of a scalar at a test point, by phase and by the symbols of the couplings.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: V = matrix([[0, 1/3., 0], [1/3., 0, 1e-17], [0, 1e-17, 1/3.]])
            sage: QuantumSystem(diagonal_matrix([0, x, x]), V).degenerate_states(1, 1)  # indirect doctest
            [1]
        """
        coefficients = self.rates.coefficients
        found = (
            ((key[1], e), z)
            for key, x in scalar.items()
            for e, z in coefficients.values(x, key[-1])
        )
        return collected(found)

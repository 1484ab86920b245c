r"""
The van Vleck Hamiltonian on the states of `H_0`
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from operator import add, ge
from typing import TypeAlias, cast

import numpy
from sage.all import SR, ZZ, Integer
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import Element, Vector
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.core.numbers.like_terms import collected
from sage_quantum_magnusian.operators.algebra.states import State, norm_ratio
from sage_quantum_magnusian.operators.algebra.terms import number_symbol, summed
from sage_quantum_magnusian.operators.algebra.words import Word, shift_of
from sage_quantum_magnusian.operators.expressions.decimals import Decimals, in_floats
from sage_quantum_magnusian.operators.expressions.languages import Language
from sage_quantum_magnusian.operators.expressions.numbers import added, as_rational
from sage_quantum_magnusian.operators.hamiltonian.doubts import Doubts
from sage_quantum_magnusian.operators.hamiltonian.system import System
from sage_quantum_magnusian.operators.symbols.star import SymbolTerms, combination
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import Progress, tracked

# A state in which a boson may have the variable of its occupation.
_AnyState: TypeAlias = tuple[int | MPolynomial, ...]

# A ladder that still climbs after so many states is taken to have no end.
_LONGEST_LADDER = 200
_STATE_BYTES, _ENTRY_BYTES = 300, 100


def listed(given: object) -> list[object] | None:
    """
    Return the items of a list, tuple, vector or array, and ``None`` for a single value.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.hamiltonian.levels import listed
        sage: listed(vector([1, 2])), listed(polygen(QQ))
        ([1, 2], None)
    """
    is_array = isinstance(given, numpy.ndarray) and given.ndim > 0
    if is_array or isinstance(given, (list, tuple, range, Vector)):
        return list(cast(Iterable[object], given))
    return None


def _shown(state: Sequence[object]) -> str:
    return str(state[0]) if len(state) == 1 else f"({', '.join(map(str, state))})"


class Levels:
    """The energies of a ``system``, rounded to so many ``bits`` unless that is 0."""

    def __init__(self, system: System, doubts: Doubts, bits: int = 0) -> None:
        self._system, self._doubts, self._bits = system, doubts, bits
        self._words, self._setting = system.frame.words, system.frame.setting
        self._terms, self._may_resonate = cache(self._by_words), cache(self._has_poles)

    def _occupations(self, level: object) -> tuple[Language, list[Expression]]:
        given, subsystems = listed(level), self._words.subsystems
        given = [level] if given is None else given
        if len(given) != len(subsystems):
            parts = "modes" if len(self._words.bosons) == len(subsystems) else "generators"
            raise ValueError(
                f"a level has one number for each of the {len(subsystems)} {parts}, unlike {level}"
            )
        language = self._setting.language.including(given)
        numbers = [Decimals().symbolic(language.symbolic(n, "a level"), "a level") for n in given]
        for n, (_, _, size) in zip(numbers, subsystems):
            self._setting.require_constant(n, f"the level {level}")
            if not n.variables() and not (
                as_rational(n) in ZZ and 0 <= ZZ(n) < (size or ZZ(n) + 1)
            ):
                bound = f"to {size - 1}" if size else "on"
                raise ValueError(
                    f"a level counts quanta with whole numbers from 0 {bound}, unlike {level}"
                )
        return language, numbers

    def _state(self, level: object) -> State:
        numbers = self._occupations(level)[1]
        if any(n.variables() for n in numbers):
            raise ValueError(f"the states must be given by numbers, unlike {level}")
        return tuple(int(ZZ(n)) for n in numbers)

    def _has_poles(self, n: int) -> bool:
        system = self._system
        phases = ({key[1] for x in system.eliminated(m) for key in x} for m in (1, n))
        return any(
            system.frame.rates.can_vanish(system.frame.rates.rate(r)) for x in phases for r in x
        )

    def _system_for(self, states: Sequence[_AnyState], n: int) -> System:
        """Return a system whose orders up to n are right on these states."""
        system = self._system
        known = [f for f in system.frame.rates.occupations if isinstance(states[0][f], int)]
        if known and self._may_resonate(n):
            system = system.window([{f: state[f] for f in known} for state in states], n)
        system.effective(n)
        return system

    def _by_words(self, system: System, order: int, n: int = 0) -> dict[Word, SymbolTerms]:
        """Return an order of the effective Hamiltonian, or of what the orders up to n eliminate."""
        return system.frame.by_words(system.eliminated(n)[order] if n else system.effective(order))

    def _images(
        self, system: System, terms: dict[Word, SymbolTerms], state: _AnyState
    ) -> dict[State, tuple[Word, SymbolTerms]]:
        """Return for each shift one of its words, and the matrix element without the norms."""
        frame, parts = system.frame, defaultdict(list)
        examples: dict[State, Word] = {}
        state = tuple(
            n if isinstance(n, int) else frame.occupations[f] for f, n in enumerate(state)
        )
        for word, scalar in terms.items():
            if weight := frame.words.weight(word, state):
                if frame.rates.occupations:
                    lowered = {f: q for f, _, q in word}
                    counts = ((f, state[f], lowered.get(f, 0)) for f in frame.rates.occupations)
                    move = tuple(
                        (f, False, n - q) if isinstance(n, int) else (f, True, -q)
                        for f, n, q in counts
                    )
                    scalar = collected(frame.rates.moved(scalar, move))
                parts[shift := shift_of(word, len(state))].append((weight, scalar))
                examples.setdefault(shift, word)
        return {shift: (examples[shift], combination(x)) for shift, x in parts.items()}

    def _mixes(self, system: System, order: int, element: SymbolTerms) -> bool:
        frame, tolerance = system.frame, self._setting.decimals.tolerance()
        if frame.rates.coefficients.vanish({key[-1]: x for key, x in element.items()}):
            return False
        if not tolerance:
            return True
        others = [frame.sizes(scalar) for scalar in self._terms(system, order).values()]
        return any(
            abs(z) > tolerance * max(abs(x.get(m, 0)) for x in others)
            for m, z in frame.sizes(element).items()
        )

    def _shifts(self, system: System, state: _AnyState, n: int) -> Iterator[tuple[int, State]]:
        """Yield the orders up to n with the shifts by which they move a state."""
        for order in range(1, n + 1):
            moving = {
                w: x for w, x in self._terms(system, order).items() if any(p != q for _, p, q in w)
            }
            for shift, (_, element) in self._images(system, moving, state).items():
                if self._mixes(system, order, element):
                    yield order, shift

    def _check_sizes(self, system: System, states: Iterable[State], n: int) -> None:
        if not (self._doubts.checks_sizes and system.frame.is_numeric):
            return
        for order in range(1, len(system.eliminated(n))):
            for state in states:
                found = []
                for shift, (word, x) in self._images(
                    system, self._terms(system, order, n), state
                ).items():
                    factor, root = norm_ratio(self._words, state, tuple(map(add, state, shift)))
                    if system is not self._system:  # a boson has levels there
                        word = tuple(
                            (f, max(d, 0), max(-d, 0)) if f in self._words.bosons else (f, p, q)
                            for f, p, q in word
                            if (d := p - q) or f not in self._words.bosons
                        )
                    found.append((word, x, float(factor) * float(root)))
                if self._doubts.of_sizes(system.frame, found, f" on the level {_shown(state)}"):
                    return

    def _free_energy(self, numbers: Sequence[Expression | int]) -> Expression:
        return added(c * self._words.weight(word, numbers) for word, c in self._system.free.items())

    def _energy(self, numbers: list[Expression], n: int, language: Language) -> Expression:
        for f, (k, (_, _, size)) in enumerate(zip(numbers, self._words.subsystems)):
            if size and k.variables():  # Lagrange's polynomial through all levels
                lowest, *others = (
                    self._energy([*numbers[:f], SR(i), *numbers[f + 1 :]], n, language)
                    for i in range(size)
                )
                bases = (
                    SR.prod((k - j) / (i - j) for j in range(size) if j != i)
                    for i in range(1, size)
                )
                return lowest + added(x.expand() * (y - lowest) for x, y in zip(bases, others))
        state = tuple(k if k.variables() else int(ZZ(k)) for k in numbers)
        if not n:
            return self._free_energy(state)
        system = self._system_for([state], n)
        for order, shift in self._shifts(system, state, n):
            here, there = (
                _shown([language.native(k + sign * d) for k, d in zip(numbers, shift)])
                for sign in (0, 1)
            )
            example = "level" if any(k.variables() for k in numbers) else here
            raise ValueError(
                f"the level {here} is degenerate with {there}, and the order {order} mixes them, so "
                f"the energies are eigenvalues: energy_matrix(degenerate_states({example}, {n}), k) "
                "is the term of order k of their matrix"
            )
        images = self._images(system, self._terms(system, n), state)
        _, diagonal = images.get((0,) * len(state), ((), {}))
        names = (subsystem.name for subsystem in self._words.subsystems)
        values = {number_symbol(name): k for name, k in zip(names, numbers) if k.variables()}
        if not values:
            self._check_sizes(system, [state], n)
        elif not self._doubts.of_series(system.frame, system.eliminated(n)):
            self._doubts.of_poles(system.frame, diagonal)
        return system.frame.expression(diagonal, is_real=True).subs(values)

    def _rounded(self, x: Expression) -> Expression:
        return in_floats(x, self._bits) if self._bits else x

    def energy(self, level: object, orders: Sequence[int]) -> Element:
        """
        Return the sum of some orders of the energy, unless the level is mixed up to the highest.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: s = OperatorAlgebra(qubits="s").gen(); n = var("n")
            sage: QuantumSystem(x*s.dag()*s, s + s.dag()).energy(n, 2).factor()  # indirect doctest
            (2*n - 1)/x
        """
        language, numbers = self._occupations(level)
        return language.native(
            self._rounded(added(self._energy(numbers, n, language) for n in orders))
        )

    def degenerate_states(self, level: object, n: int) -> list[Integer | tuple]:
        """
        Return the states that the orders up to ``n`` join to a level.

        A ladder without an end has a state that differs from an earlier one only by more bosons.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a = OperatorAlgebra(bosons="a").gen()
            sage: QuantumSystem(0, a^2 + a.dag()^2).degenerate_states(0, 1)  # indirect doctest
            Traceback (most recent call last):
            ...
            ValueError: the level 0 is mixed with ever higher states, such as 2; ...
        """
        start = self._state(level)
        parents: dict[State, State | None] = {start: None}
        queue, higher = [start], None
        finite = [f for f in range(len(start)) if f not in self._words.bosons]
        with Progress("degenerate states", None) as bar:
            for i, state in enumerate(queue):
                for _, shift in self._shifts(self._system_for(queue[i:], n), state, n):
                    if (new := tuple(map(add, state, shift))) not in parents:
                        parents[new] = state
                        earlier: State | None = state
                        queue.append(new)
                        while earlier is not None and higher is None:
                            if all(map(ge, new, earlier)) and all(
                                new[f] == earlier[f] for f in finite
                            ):
                                higher = new
                            earlier = parents[earlier]
                if higher is not None and len(queue) > _LONGEST_LADDER:
                    raise ValueError(
                        f"the level {_shown(start)} is mixed with ever higher states, such as "
                        f"{_shown(higher)}; give energy_matrix your own list of the states to keep"
                    )
                require("listing these states", len(queue) * costs.STATE, len(queue) * _STATE_BYTES)
                bar.advance()
        return [tuple(map(Integer, x)) if len(x) > 1 else Integer(x[0]) for x in sorted(queue)]

    def matrix(self, states: object, orders: Sequence[int]) -> Element:
        """
        Return the sum of some orders of the effective Hamiltonian on some states.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a = OperatorAlgebra(bosons="a").gen()
            sage: QuantumSystem(0, a^2 + a.dag()^2).energy_matrix([0, 2], 1)  # indirect doctest
            [      0 sqrt(2)]
            [sqrt(2)       0]
        """
        if not (given := listed(states)):
            raise TypeError(f"the states must be a list of one or more levels, not {states!r}")
        size = estimate(len(given), len(given))
        require("this matrix", size * costs.RING_STEP, size * _ENTRY_BYTES)
        rows = {self._state(level): i for i, level in enumerate(given)}
        if len(rows) < len(given):
            raise ValueError(f"a state occurs twice in {states}")

        def entries(n: int) -> Iterator[tuple[tuple[int, int], Expression]]:
            if not n:
                yield from (((i, i), self._free_energy(state)) for state, i in rows.items())
                return
            system = self._system_for(list(rows), n)
            self._check_sizes(system, rows, n)
            for state, column in tracked(rows.items(), "matrix", len(rows)):
                for shift, (_, x) in self._images(system, self._terms(system, n), state).items():
                    if (after := tuple(map(add, state, shift))) in rows:
                        factor, root = norm_ratio(self._words, state, after)
                        element = system.frame.expression(
                            combination([(factor, x)]), not any(shift)
                        )
                        yield (rows[after], column), root * element

        found = summed(x for n in orders for x in entries(n))
        found = {(0, 0): SR.zero(), **found}  # so that a matrix of zeros is one of floats too
        return self._setting.language.matrix(
            len(rows), {x: self._rounded(c) for x, c in found.items()}
        )

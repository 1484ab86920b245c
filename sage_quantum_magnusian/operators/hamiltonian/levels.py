r"""
The van Vleck Hamiltonian on the states of the free modes

For one mode, `a^{\dagger p} a^q` takes the state `n` to `m = n + p - q`, with the factor
`n (n - 1) \cdots (n - q + 1) \sqrt{m!/n!}`. The root is common to all terms with one shift `p - q`.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import prod
from operator import add, ge, sub
from typing import TypeAlias

from sage.all import QQ, SR, ZZ, Rational
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import Element
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.operators.expressions.numbers import added, as_rational
from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
from sage_quantum_magnusian.operators.hamiltonian.system import System, one_for_each_mode
from sage_quantum_magnusian.operators.symbols.star import SymbolTerms, combination
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import Progress, tracked

State: TypeAlias = tuple[int, ...]

# A ladder that still climbs after so many states is taken to have no end.
_LONGEST_LADDER = 200
_STATE_BYTES, _ENTRY_BYTES = 300, 100


def _shown(state: Sequence[object]) -> str:
    return str(state[0]) if len(state) == 1 else f"({', '.join(map(str, state))})"


def _root(before: State, after: State) -> tuple[Rational, Expression]:
    """Return the root of the ratio of the factorials, as a rational number and a simplest radical."""
    pairs = zip(before, after)
    ratio = QQ.prod(QQ(prod(range(n + 1, m + 1))) / prod(range(m + 1, n + 1)) for n, m in pairs)
    square_free = ratio.squarefree_part()
    return (ratio / square_free).sqrt(), SR(square_free).sqrt()


class Levels:
    """
    The energies of a ``system``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.hamiltonian.levels import Levels
        sage: from sage_quantum_magnusian.operators.hamiltonian.system import System
        sage: a, ad = var("a, ad")
        sage: Levels(System(ad^2*a^2, a, ad, 1, "normal", None, None)).energy(3, 1)
        6
    """

    def __init__(self, system: System) -> None:
        self._system, self._frame = system, system.frame
        self._terms: dict[int, dict[State, list[tuple[State, SymbolTerms]]]] = {}

    def _occupations(self, level: object) -> tuple[Roles, list[Expression]]:
        given = one_for_each_mode(level)
        given = [level] if given is None else given
        if len(given) != (count := len(self._frame.algebra.modes)):
            raise ValueError(
                f"a level has one number for each of the {count} modes, unlike {level}"
            )
        roles = self._system.roles.including(given)
        numbers = [roles.expression(n, "a level") for n in given]
        for n in numbers:
            roles.require_constant(n, f"the level {level}")
            if not n.variables() and not (as_rational(n) in ZZ and ZZ(n) >= 0):
                raise ValueError(
                    f"a level counts quanta with whole numbers from 0 on, unlike {level}"
                )
        return roles, numbers

    def _state(self, level: object) -> State:
        numbers = self._occupations(level)[1]
        if any(n.variables() for n in numbers):
            raise ValueError(f"the states must be given by numbers, unlike {level}")
        return tuple(int(ZZ(n)) for n in numbers)

    def _by_shift(self, order: int) -> dict[State, list[tuple[State, SymbolTerms]]]:
        if order not in self._terms:
            terms = defaultdict(list)
            for (_, e), c in self._frame.monomials(self._system.effective(order)).items():
                terms[tuple(map(sub, e[1::2], e[::2]))].append((e[::2], c))
            self._terms[order] = dict(terms)
        return self._terms[order]

    def _element(self, state: Sequence[int | MPolynomial], shift: State, order: int) -> SymbolTerms:
        """Return the matrix element without its root."""
        weights = (
            (prod(n - j for n, q in zip(state, lowered) for j in range(q)), c)
            for lowered, c in self._by_shift(order).get(shift, ())
        )
        return combination(term for term in weights if term[0])

    def _shifts(self, state: Sequence[int | MPolynomial], n: int) -> Iterator[tuple[int, State]]:
        """Yield the orders up to n with the shifts by which they move a state."""
        self._system.effective(n)
        for order in range(1, n + 1):
            for shift in filter(any, self._by_shift(order)):
                if not self._frame.is_zero(self._element(state, shift, order)):
                    yield order, shift

    def _free_energy(self, numbers: Sequence[Expression | int]) -> Expression:
        return added(w * n for w, n in zip(self._system.roles.frequencies, numbers))

    def energy(self, level: object, n: int) -> Element:
        """
        Return the term of order ``n`` of the energy, unless the level is mixed up to that order.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.levels import Levels
            sage: from sage_quantum_magnusian.operators.hamiltonian.system import System
            sage: a, ad = var("a, ad")
            sage: Levels(System(ad^2*a^2, a, ad, 1, "normal", None, None)).energy(x, 1)
            x^2 - x
        """
        roles, numbers = self._occupations(level)
        if not n:
            return roles.language.native(self._free_energy(numbers))
        # The variables of the modes are free here, so ad*a stands for a symbolic occupation.
        modes = self._frame.algebra.modes
        state = [ad * a if k.variables() else int(ZZ(k)) for k, (a, ad) in zip(numbers, modes)]
        for order, shift in self._shifts(state, n):
            here, there = (
                _shown([roles.language.shown(k + sign * d) for k, d in zip(numbers, shift)])
                for sign in (0, 1)
            )
            example = "level" if any(k.variables() for k in numbers) else here
            raise ValueError(
                f"the level {here} is degenerate with {there}, and the order {order} mixes them, so "
                f"the energies are eigenvalues: energy_matrix(degenerate_states({example}, {n}), k) "
                "is the term of order k of their matrix"
            )
        diagonal = self._element(state, (0,) * len(state), n)
        values = [x for k in numbers for x in (k, SR.one())]
        return roles.language.native(self._frame.expression(diagonal, modes=values, hermitian=True))

    def degenerate_states(self, level: object, n: int) -> list[State]:
        """
        Return the states that the orders up to ``n`` join to a level.

        A ladder without an end has a state that lies above an earlier one in every mode.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.levels import Levels
            sage: from sage_quantum_magnusian.operators.hamiltonian.system import System
            sage: a, ad = var("a, ad")
            sage: Levels(System(a^2 + ad^2, a, ad, 0, "normal", None, None)).degenerate_states(0, 1)
            Traceback (most recent call last):
            ...
            ValueError: the level 0 is mixed with ever higher states, such as 2; ...
        """
        start = self._state(level)
        parents: dict[State, State | None] = {start: None}
        queue, higher = [start], None
        with Progress("degenerate states", None) as bar:
            for state in queue:
                for _, shift in self._shifts(state, n):
                    if (new := tuple(map(add, state, shift))) not in parents:
                        parents[new] = state
                        earlier: State | None = state
                        queue.append(new)
                        while earlier is not None and higher is None:
                            higher = new if all(map(ge, new, earlier)) else None
                            earlier = parents[earlier]
                if higher is not None and len(queue) > _LONGEST_LADDER:
                    raise ValueError(
                        f"the level {_shown(start)} is mixed with ever higher states, such as "
                        f"{_shown(higher)}; give energy_matrix your own list of the states to keep"
                    )
                count = len(queue)
                require("listing these states", count * costs.STATE, count * _STATE_BYTES)
                bar.advance()
        return sorted(queue)

    def matrix(self, states: object, n: int) -> Element:
        """
        Return the term of order ``n`` of the effective Hamiltonian on some states.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.levels import Levels
            sage: from sage_quantum_magnusian.operators.hamiltonian.system import System
            sage: a, ad = var("a, ad")
            sage: Levels(System(a^2 + ad^2, a, ad, 0, "normal", None, None)).matrix([0, 2], 1)
            [      0 sqrt(2)]
            [sqrt(2)       0]
        """
        if not (given := one_for_each_mode(states)):
            raise TypeError(f"the states must be a list of one or more levels, not {states!r}")
        size = estimate(len(given), len(given))
        require("this matrix", size * costs.RING_STEP, size * _ENTRY_BYTES)
        rows = {self._state(level): i for i, level in enumerate(given)}
        if len(rows) < len(given):
            raise ValueError(f"a state occurs twice in {states}")
        entries = [[SR.zero()] * len(rows) for _ in rows]
        for state, column in tracked(rows.items(), "matrix", len(rows)):
            if not n:
                entries[column][column] = self._free_energy(state)
            for shift in self._by_shift(n) if n else ():
                if (after := tuple(map(add, state, shift))) in rows:
                    factor, root = _root(state, after)
                    element = combination([(factor, self._element(state, shift, n))])
                    entries[rows[after]][column] = root * self._frame.expression(
                        element, hermitian=not any(shift)
                    )
        return self._system.roles.language.matrix(entries)

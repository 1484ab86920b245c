r"""
The arguments of :meth:`Oscillator.from_hamiltonian`, as a system of harmonic bosons
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from functools import cached_property
from itertools import product
from math import comb, factorial, prod

from sage.all import SR, Rational

from sage_quantum_magnusian.operators.algebra.terms import Terms, summed
from sage_quantum_magnusian.operators.expressions.decimals import storable
from sage_quantum_magnusian.operators.expressions.languages import has_expressions
from sage_quantum_magnusian.operators.expressions.numbers import Numbers
from sage_quantum_magnusian.operators.expressions.sums import Reader
from sage_quantum_magnusian.operators.hamiltonian.doubts import Doubts
from sage_quantum_magnusian.operators.hamiltonian.levels import Levels, listed
from sage_quantum_magnusian.operators.hamiltonian.modes import Modes, creation_operators
from sage_quantum_magnusian.operators.hamiltonian.setting import T_AS_CONSTANT, Setting, variable
from sage_quantum_magnusian.operators.hamiltonian.system import System
from sage_quantum_magnusian.operators.symbols.variables import mode_lists
from sage_quantum_magnusian.runtime.messages.arguments import one_of

_ORDERINGS = ("normal", "symmetric")
# SymPy's operators are multiplied out a second time, for a warning, only up to so many terms.
_FEW_TERMS = 1000


def _from_symmetric(terms: Terms) -> Terms:
    r"""Apply `\exp(\sum \partial_a \partial_{a^\dagger}/2)`."""
    found = []
    for word, c in terms.items():
        for counts in product(*(range(min(p, q) + 1) for _, p, q in word)):
            if not any(counts):
                found.append((word, c))
                continue
            ways = prod(
                comb(p, k) * comb(q, k) * factorial(k) for (_, p, q), k in zip(word, counts)
            )
            letters = ((f, p - k, q - k) for (f, p, q), k in zip(word, counts) if p + q > 2 * k)
            found.append((tuple(letters), c * Rational((ways, 2 ** sum(counts)))))
    return summed(found)


class OscillatorHamiltonian:
    """
    The arguments, read and checked: their ``modes``, their ``system`` and its ``levels``.

    ``was_rounded`` is for pickles of version 1, which hold decimals in place of the floats.
    """

    def __init__(
        self,
        interaction: object,
        annihilation: object,
        creation: object,
        frequencies: object,
        ordering: str | None,
        time: object,
        conjugates: Mapping[object, object] | None,
        was_rounded: bool = False,
    ) -> None:
        lowering, raising = mode_lists(
            annihilation, creation_operators(annihilation) if creation is None else creation
        )
        rates = listed(frequencies)
        rates = [frequencies] * len(lowering) if rates is None else rates
        if len(rates) != len(lowering):
            raise ValueError(f"there are {len(lowering)} modes, but {len(rates)} frequencies")
        partners = dict(conjugates or {})
        self.interaction, self.frequencies = interaction, rates
        self._given = (lowering, raising, ordering, time, partners, was_rounded)
        pairs, paired = list(zip(lowering, raising)), [*partners, *partners.values()]
        self.modes = modes = Modes(pairs, interaction, [*rates, *paired], time)
        language, decimals = modes.language, modes.decimals
        roles = [*(x for pair in pairs for x in pair), *paired, *([] if time is None else [time])]
        operators = roles[: 2 * len(pairs) * modes.keeps_order]
        names = {*operators, *(repr(variable(language, x)) for x in roles[len(operators) :])}
        if len(names) < len(roles):
            raise ValueError(f"each variable can have only one role, but these are given: {roles}")
        if was_rounded:
            decimals.rounded, decimals.frequencies = True, {"rounded", "exact"}
        V = modes.terms(interaction, "the Hamiltonian")
        free = (
            decimals.frequency(language.symbolic(w, "a frequency"), "a frequency") for w in rates
        )
        self._setting = setting = Setting(
            modes.words,
            summed((((f, 1, 1),), w) for f, w in enumerate(free)),
            [V],
            language=language,
            decimals=decimals,
            shown=modes.shown,
            time=modes.time,
            conjugates=partners,
            modes=modes.variables,
        )
        self.system = System(modes.words, setting.free, [self._normal_order(ordering)], setting)
        modes.frame = self.system.frame
        # A coupling of 1 often only labels the orders, so only floats near a resonance are doubted.
        self.doubts = Doubts(bool(decimals.bits), modes.frame.rates.slowest / 2)
        self.levels = Levels(self.system, self.doubts)

    @cached_property
    def _written(self) -> Terms:
        """The interaction as a function on phase space."""
        if not self.modes.keeps_order:
            return self._setting.perturbations[0]
        return self._setting.resolved(self.modes.terms(self.interaction, "the Hamiltonian", False))

    def _normal_order(self, ordering: str | None) -> Terms:
        keeps_order, (as_operator,) = self.modes.keeps_order, self._setting.perturbations
        if ordering is None:
            if keeps_order:
                return as_operator
            raise TypeError(
                "commuting variables do not say how the operators are ordered: give "
                "ordering='normal', with all creation operators to the left, or "
                "ordering='symmetric', under which (a + ad)^4 is the fourth power of the operator"
            )
        is_normal = one_of(ordering, "ordering", _ORDERINGS) == "normal"
        V = self._written if is_normal else _from_symmetric(self._written)
        if keeps_order and not self._setting.agree(as_operator, V):
            raise ValueError(
                f"operators keep their written order, which here is not the {ordering} one; "
                "leave out ordering"
            )
        return as_operator if keeps_order else V

    @cached_property
    def classical_system(self) -> System:
        """
        The system of the interaction as it is written, with Poisson brackets.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: a, ad = var("a, ad")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     a*ad, annihilation=a, creation=ad, frequencies=x, ordering="symmetric")
            sage: osc.effective_hamiltonian(1, classical=True)  # indirect doctest
            a*ad
        """
        return System(
            self.modes.words, self._setting.free, [self._written], self._setting, classical=True
        )

    def arguments(self) -> tuple:
        """
        Return the arguments that make this Hamiltonian again, with each expression as a storable pair.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: a, ad = var("a, ad")
            sage: loads(dumps(Oscillator.from_hamiltonian(0.5*sqrt(2)*(a + ad),  # indirect doctest
            ....:     annihilation=a, creation=ad, frequencies=x, ordering="normal"))).energy(0, 2)
            -1/2/x
        """
        V, *rates = (
            storable(Numbers().symbolic(x, "a value")) if has_expressions(x) else x
            for x in (self.interaction, *self.frequencies)
        )
        lowering, raising, *options = self._given
        return (V, lowering, raising, rates, *options)

    def doubtful_readings(self) -> Iterator[str]:
        """
        Yield a warning for each reading that is valid, but probably not what was meant.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: a, ad = var("a, ad")
            sage: osc = Oscillator.from_hamiltonian(5*ad*a + (a + ad)^2/10,  # indirect doctest
            ....:     annihilation=a, creation=ad, frequencies=5, ordering="normal")
            doctest:...: UserWarning: the interaction holds the free Hamiltonian ...
        """
        (V,) = self._setting.perturbations
        if self._setting.takes_t_as_constant:
            yield T_AS_CONSTANT
        if not any(V) and list(self._written) == [()] and self._written[()].variables():
            yield "the interaction holds none of the given modes, so all its symbols count as numbers"
        if self._holds_free_part(V) or len(V) < _FEW_TERMS and self._holds_free_part(self._written):
            yield (
                "the interaction holds the free Hamiltonian of these frequencies, which is added to "
                "it and so counts twice; give the interaction alone"
            )

    def _holds_free_part(self, V: Terms) -> bool:
        """Whether V has each free term, besides what a small square of a position or momentum brings."""
        reader, tolerance = Reader(self._setting.time), self._setting.decimals.tolerance()
        for ((f, _, _),), w in self._setting.free.items():
            own, up, down = (V.get(((f, p, 2 - p),), SR.zero()) for p in (1, 2, 0))
            found, squares = reader.read(own), reader.read(up + down)
            for m, c in reader.read(w).items():
                rest, share = found.get(m, 0) - c, abs(squares.get(m, 0))
                if 2 * share >= abs(c) or min(abs(rest), abs(abs(rest) - share)) > tolerance * abs(
                    c
                ):
                    return False
        return bool(self._setting.free)

r"""
What the terms of one Hamiltonian share: the time, the conjugation, the floats, and how they are shown
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from itertools import chain

from sage.all import Rational
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.operators.algebra.terms import Terms, adjoint, summed
from sage_quantum_magnusian.operators.algebra.words import Words
from sage_quantum_magnusian.operators.expressions.conjugation import Conjugation, oscillating_parts
from sage_quantum_magnusian.operators.expressions.decimals import Decimals
from sage_quantum_magnusian.operators.expressions.identities import is_zero
from sage_quantum_magnusian.operators.expressions.languages import Language
from sage_quantum_magnusian.operators.expressions.sums import Monomial, Reader

T_AS_CONSTANT = (
    "t is taken as a constant, since no time is given; give time=t if it is the time, and else "
    "another variable"
)


def variable(language: Language, x: object) -> Expression:
    """
    Return the symbol of a user's variable.

    EXAMPLES::

        sage: from sage_quantum_magnusian import QuantumSystem
        sage: QuantumSystem(matrix([0]), matrix([1]), time=2*x)  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: a mode, the time or a symbol in conjugates must be a single variable, not 2*x
    """
    name = "a mode or the time"
    if not (symbol := Decimals().symbolic(language.symbolic(x, name), name)).is_symbol():
        raise ValueError(
            f"a mode, the time or a symbol in conjugates must be a single variable, not {x}"
        )
    return symbol


class Setting:
    """
    The checked parts ``free`` and ``perturbations`` of a Hamiltonian, whose coefficients are exact.

    ``decimals`` has read them, and ``shown`` prints an operator in the user's terms. Without a
    ``time``, one is chosen that is none of the ``modes``. The symbols in ``conjugates`` are paired,
    and the conjugates in ``occurring`` count as if the Hamiltonian held them.
    """

    def __init__(
        self,
        words: Words,
        free: Terms,
        perturbations: Sequence[Terms],
        *,
        language: Language,
        decimals: Decimals,
        shown: Callable[[Terms], str],
        time: Expression | None,
        conjugates: Mapping[object, object],
        modes: Sequence[Expression] = (),
        occurring: Sequence[Expression] = (),
    ) -> None:
        self.words, self.language, self.decimals, self.shown = words, language, decimals, shown
        couplings = [c for terms in perturbations for c in terms.values() if not c.is_numeric()]
        frequencies, self._modes = list(free.values()), modes
        self.takes_t_as_constant = False
        self.time = self._new_time(couplings, frequencies) if time is None else time
        pairs = [(variable(language, x), variable(language, y)) for x, y in conjugates.items()]
        self.conjugate = Conjugation(
            [*couplings, *occurring], frequencies, pairs, self.time, language.conjugates
        )
        self.free = self._checked_free(self.resolved(free))
        self.perturbations = [self._hermitian(self.resolved(terms)) for terms in perturbations]

    def _new_time(self, couplings: list[Expression], frequencies: list[Expression]) -> Expression:
        time = self.language.symbol_named(name := "t")
        holding = [c for c in couplings if c.has(time)]
        for part in chain.from_iterable(map(oscillating_parts, holding)):
            if part.has(time):
                raise ValueError(
                    f"the Hamiltonian holds {self.shown({(): part})}, but no time is given; "
                    "give time=t, or another variable as the time if t is a constant"
                )
        self.takes_t_as_constant = bool(holding)
        while any(x.has(time) for x in (*couplings, *frequencies, *self._modes)):
            time = self.language.symbol_named(name := name + "_")
        return time

    def _reader(self) -> Reader:
        return Reader(self.time, lambda x: self.shown({(): x}))

    def _is_rounding(self, part: Terms, whole: Terms) -> bool:
        """Whether ``part`` is as small as the rounding of the terms of ``whole`` with the same symbols."""
        if not self.decimals.rounded:
            return False
        reader = self._reader()

        def sizes(terms: Terms) -> dict[Monomial, Rational]:
            largest: dict[Monomial, Rational] = {}
            for monomial, c in (term for x in terms.values() for term in reader.read(x).items()):
                symbols = tuple(
                    x for x in monomial if reader.factors[x[0]].kind in ("symbol", "other")
                )
                largest[symbols] = max(abs(c), largest.get(symbols, 0))
            return largest

        scales = sizes(whole)
        return all(
            x <= self.decimals.tolerance() * scales.get(m, 0) for m, x in sizes(part).items()
        )

    def _checked_free(self, free: Terms) -> Terms:
        diagonal = {word: c for word, c in free.items() if all(p == q for _, p, q in word)}
        rest = {word: c for word, c in free.items() if word not in diagonal and not is_zero(c)}
        if rest and not self._is_rounding(rest, free):
            raise ValueError(
                f"H0 must keep all occupations, but has the term {self.shown(dict([rest.popitem()]))}; "
                "move that to V, or go to the basis in which H0 is diagonal"
            )
        for word, c in diagonal.items():
            self.require_constant(c, f"the frequency {self.shown({(): c})}")
            if not is_zero(imaginary := c - self.conjugate(c)):
                if not self._is_rounding({word: imaginary}, free):
                    raise ValueError(f"the frequency {self.shown({(): c})} is not real")
                diagonal[word] = c - imaginary / 2
        return diagonal

    def resolved(self, terms: Terms) -> Terms:
        """
        Return an operator without the conjugates of the time and the frequencies.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: V = matrix([[0, exp(I*x)], [0, 0]])
            sage: QuantumSystem(0*V, V + V.H, time=x).energy(0, 2)  # indirect doctest
            1
        """
        return summed((word, self.conjugate.resolved(c)) for word, c in terms.items())

    def _differences(self, first: Terms, second: Terms) -> Terms:
        found = summed([*first.items(), *((word, -c) for word, c in second.items())])
        return {word: c for word, c in found.items() if not is_zero(c)}

    def agree(self, first: Terms, second: Terms) -> bool:
        """
        Return whether two operators have the same terms, but for rounding.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: from sympy.physics.quantum.boson import BosonOp
            sage: a = BosonOp("a")
            sage: Oscillator.from_hamiltonian(  # indirect doctest
            ....:     a*a.adjoint(), annihilation=a, frequencies=2, ordering="normal")
            Traceback (most recent call last):
            ...
            ValueError: operators keep their written order, which here is not the normal one; ...
        """
        return not (found := self._differences(first, second)) or self._is_rounding(found, first)

    def _hermitian(self, terms: Terms) -> Terms:
        """Return an operator if it is Hermitian, or its Hermitian part if only rounding spoils that."""
        faults = self._differences(terms, adjoint(self.words, terms, self.conjugate))
        if not faults:
            return terms
        if self._is_rounding(faults, terms):
            return summed([*terms.items(), *((word, c / -2) for word, c in faults.items())])
        held = sorted(faults.keys() & terms.keys(), key=lambda w: (-sum(p + q for _, p, q in w), w))
        word = next((w for w in held if not self._is_rounding({w: faults[w]}, terms)), held[0])
        reader = self._reader()
        unmatched, own = reader.read(faults[word]), reader.read(terms[word])
        term = {
            word: next((c * reader.value(m) for m, c in own.items() if m in unmatched), terms[word])
        }
        raise ValueError(
            f"the Hamiltonian is not Hermitian: it has the term {self.shown(term)}, but not its "
            f"conjugate {self.shown(adjoint(self.words, term, self.conjugate))}. A symbol counts as "
            "real unless its conjugate occurs; conjugates= pairs two symbols."
        )

    def require_constant(self, x: Expression, what: str) -> None:
        """
        Refuse an expression that holds a mode or the time.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: QuantumSystem(matrix([x]), matrix([1]), time=x)  # indirect doctest
            Traceback (most recent call last):
            ...
            ValueError: the frequency x must be free of the modes and the time, but holds x
        """
        for symbol in (*self._modes, self.time):
            if x.has(symbol):
                raise ValueError(
                    f"{what} must be free of the modes and the time, but holds {self.shown({(): symbol})}"
                )

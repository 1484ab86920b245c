r"""
A checked Hamiltonian `\sum_k \omega_k a_k^\dagger a_k + V(t)`, and its series
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from typing import cast

import numpy
from sage.all import Rational, matrix
from sage.structure.element import Vector

from sage_quantum_magnusian.operators.expressions.languages import has_expressions
from sage_quantum_magnusian.operators.hamiltonian.averaging import bloch_series, floquet_series
from sage_quantum_magnusian.operators.hamiltonian.frame import Frame
from sage_quantum_magnusian.operators.hamiltonian.roles import Roles, creation_operators
from sage_quantum_magnusian.operators.symbols.star import Key, SymbolTerms, combination
from sage_quantum_magnusian.operators.symbols.variables import mode_lists
from sage_quantum_magnusian.runtime.messages.arguments import one_of

_KINDS = ("van_vleck", "floquet_magnus")
_ORDERINGS = ("normal", "symmetric")


def one_for_each_mode(given: object) -> list[object] | None:
    """
    Return the items of a list, tuple, vector or array, and ``None`` for a single value.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.hamiltonian.system import one_for_each_mode
        sage: one_for_each_mode(vector([1, 2])), one_for_each_mode(polygen(QQ))
        ([1, 2], None)
    """
    is_array = isinstance(given, numpy.ndarray) and given.ndim > 0
    if is_array or isinstance(given, (list, tuple, range, Vector)):
        return list(cast(Iterable[object], given))
    return None


class System:
    """
    The arguments of :meth:`Oscillator.from_hamiltonian`, read and checked.

    ``A`` is `-V` in the ``frame``. ``rounded`` says that a rounded float went into the arguments.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.hamiltonian.system import System
        sage: a, ad = var("a, ad")
        sage: system = System(3*ad*a, a, ad, 1, "symmetric", None, None)
        sage: system.frame.outward(system.A)
        -3*a*ad - 3/2
    """

    def __init__(
        self,
        hamiltonian: object,
        annihilation: object,
        creation: object,
        frequencies: object,
        ordering: str | None,
        time: object,
        conjugates: Mapping[object, object] | None,
        rounded: bool = False,
    ) -> None:
        lowering, raising = mode_lists(
            annihilation, creation_operators(annihilation) if creation is None else creation
        )
        rates = one_for_each_mode(frequencies)
        rates = [frequencies] * len(lowering) if rates is None else rates
        if len(rates) != len(lowering):
            raise ValueError(f"there are {len(lowering)} modes, but {len(rates)} frequencies")
        partners = dict(conjugates or {})
        self.interaction, self.frequencies = hamiltonian, rates
        self._given = (lowering, raising, ordering, time, partners)
        self.roles = roles = Roles(hamiltonian, rates, lowering, raising, time, partners)
        roles.language.numbers.rounded |= rounded
        written = roles.expression(hamiltonian, "the Hamiltonian", ordered=False)
        ordered = (
            roles.expression(hamiltonian, "the Hamiltonian")
            if roles.language.keeps_order
            else written
        )
        self._has_symbols = bool(written.variables())
        self._require_real_frequencies()
        free = [
            w * a * ad for w, a, ad in zip(roles.frequencies, roles.modes[::2], roles.modes[1::2])
        ]
        self.frame = Frame(
            roles, [written, ordered, roles.conjugate(ordered), *free], roles.frequencies
        )
        self._written, normal, adjoint, *self._free = self.frame.symbols
        self._require_hermitian(normal, adjoint)
        self._V = self._normal_symbol(normal, ordering)
        self.A = self.frame.rotated(combination([(-1, self._V)]))
        self._series: dict[tuple[str, bool], list[SymbolTerms]] = {}
        self._kicks: dict[tuple[str, bool], list[SymbolTerms]] = {}

    def arguments(self) -> tuple:
        """
        Return the arguments that make this system again, in a form that can be pickled.

        Sage's pickle of an expression confuses 0.5 with 1/2, and so turns ``sqrt(2)`` into a float.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.system import System
            sage: a, ad = var("a, ad")
            sage: System(0.5*ad*a, a, ad, 1, "normal", None, None).arguments()
            (1/2*a*ad, [a], [ad], [1], 'normal', None, {}, False)
        """
        numbers = self.roles.language.numbers
        V, *rates = (
            numbers.symbolic(x, "a value") if has_expressions(x) else x
            for x in (self.interaction, *self.frequencies)
        )
        lowering, raising, *options = self._given
        return (V, lowering, raising, rates, *options, numbers.rounded)

    def _shown(self, time: Key, exponents: Key, coefficient: SymbolTerms) -> str:
        term = self.frame.term(time, exponents, coefficient)
        return self.roles.language.shown(self.frame.expression(term))

    def _require_real_frequencies(self) -> None:
        for w in self.roles.frequencies:
            if not (imaginary := w - self.roles.conjugate(w)).is_trivial_zero():
                frame = Frame(self.roles, [imaginary])
                if not frame.is_zero(*frame.symbols):
                    raise ValueError(f"the frequency {self.roles.language.shown(w)} is not real")

    def _require_hermitian(self, V: SymbolTerms, adjoint: SymbolTerms) -> None:
        frame = self.frame
        differences = frame.monomials(combination([(1, V), (-1, adjoint)]))
        terms = frame.monomials(V) if differences else {}
        for (time, e), coefficient in sorted(terms.items(), key=lambda item: -sum(item[0][1])):
            if not frame.is_zero(differences.get((time, e), {})):
                term = frame.expression(frame.term(time, e, coefficient))
                shown = self.roles.language.shown
                raise ValueError(
                    f"the Hamiltonian is not Hermitian: it has the term {shown(term)}, but not its "
                    f"conjugate {shown(self.roles.conjugate(term))}. A symbol counts as real unless "
                    "its conjugate occurs; conjugates= pairs two symbols."
                )

    def _from_symmetric(self, symbol: SymbolTerms) -> SymbolTerms:
        r"""Apply `\exp(\sum \partial_a \partial_{a^\dagger}/2)`."""
        algebra, terms = self.frame.algebra, [symbol]
        while terms[-1]:
            weight = Rational((1, 2 * len(terms)))
            parts = (
                algebra.derivative(algebra.derivative(terms[-1], a), ad) for a, ad in algebra.modes
            )
            terms.append(combination((weight, part) for part in parts))
        return combination((1, term) for term in terms)

    def _normal_symbol(self, as_operator: SymbolTerms, ordering: str | None) -> SymbolTerms:
        keeps_order = self.roles.language.keeps_order
        if ordering is None:
            if keeps_order:
                return as_operator
            raise TypeError(
                "commuting variables do not say how the operators are ordered: give "
                "ordering='normal', with all creation operators to the left, or "
                "ordering='symmetric', under which (a + ad)^4 is the fourth power of the operator"
            )
        is_normal = one_of(ordering, "ordering", _ORDERINGS) == "normal"
        V = self._written if is_normal else self._from_symmetric(self._written)
        if keeps_order and as_operator != V:
            raise ValueError(
                f"operators keep their written order, which here is not the {ordering} one; "
                "leave out ordering"
            )
        return V

    def doubts(self) -> Iterator[str]:
        """
        Yield a warning for each reading that is valid, but probably not what was meant.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.system import System
            sage: a, ad = var("a, ad")
            sage: [len(list(System(V, a, ad, 2, "normal", None, None).doubts()))
            ....:  for V in (2*ad*a + x*ad*a, ad*a, (a + ad)^2)]
            [1, 0, 0]
        """
        if self.roles.takes_t_as_constant:
            yield (
                "t is taken as a constant, since no time is given; give time=t if it is the time, "
                "and else another variable"
            )
        if self._has_symbols and not self.frame.algebra.degree(self._written):
            yield "the interaction holds none of the given modes, so all its symbols count as numbers"
        if self._holds_free_part():
            yield (
                "the interaction holds the free Hamiltonian of these frequencies, which is added to "
                "it and so counts twice; give the interaction alone"
            )

    def _holds_free_part(self) -> bool:
        """Whether V is written with each free term in it, and not as part of (a + ad)^2."""
        constant = self.frame.algebra.constant
        terms = self._written[constant].dict() if constant in self._written else {}
        found = {tuple(e): c for e, c in terms.items()}
        wanted = [
            (tuple(e), 2 * k, c)
            for k, symbol in enumerate(self._free)
            for value in symbol.values()
            for e, c in value.dict().items()
        ]
        return bool(wanted) and all(
            found.get(e) == c and (*e[:k], 2, 0, *e[k + 2 :]) not in found for e, k, c in wanted
        )

    def _require_periodic(self, V: SymbolTerms, kind: str) -> None:
        first: tuple[Key, str] | None = None
        terms = self.frame.monomials(V)
        for (time, e), coefficient in terms.items():
            if time[0]:
                raise ValueError(
                    f"the term {self._shown(time, e, coefficient)} grows with the time, so there is "
                    "no effective Hamiltonian; magnus() and dyson() take such terms"
                )
        for (time, e), coefficient in terms.items() if kind == "floquet_magnus" else ():
            phase = next(iter(self.frame.rotated(self.frame.term(time, e, coefficient))))[1:-1]
            if any(phase) and first is None:
                first = phase, self._shown(time, e, coefficient)
            elif first is not None and matrix([first[0], phase]).rank() > 1:
                raise ValueError(
                    f"the Floquet-Magnus form needs a period, but in the frame of the free motion "
                    f"the terms {first[1]} and {self._shown(time, e, coefficient)} have none in "
                    "common; kind='van_vleck' needs no period"
                )

    def _extend(self, n: int, kind: str, classical: bool, last_kick: bool) -> None:
        self._require_periodic(self._written if classical else self._V, kind)
        algebra = self.frame.algebra
        A = self.frame.rotated(combination([(-1, self._written)])) if classical else self.A
        is_static = all(key == algebra.constant for key in self._V)
        has_no_degenerate_levels = len(algebra.modes) == 1 and is_static and all(self._free)
        if kind == "van_vleck" and has_no_degenerate_levels and not (classical or last_kick):
            F = bloch_series(algebra, A, n)
        else:
            F, S = floquet_series(
                algebra,
                A,
                n,
                from_zero=kind != "van_vleck",
                classical=classical,
                last_kick=last_kick or self.frame.may_hide_resonance,
            )
            self._kicks[kind, classical] = max(S, self._kicks.get((kind, classical), []), key=len)
        self._series[kind, classical] = max(F, self._series.get((kind, classical), []), key=len)

    def effective(self, n: int, kind: str = "van_vleck", classical: bool = False) -> SymbolTerms:
        """
        Return the term of order ``n`` of the effective Hamiltonian.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.system import System
            sage: a, ad = var("a, ad")
            sage: system = System(a + ad, a, ad, x, "normal", None, None)
            sage: system.frame.outward(system.effective(2))
            -1/x
        """
        if n >= len(self._series.get((one_of(kind, "kind", _KINDS), classical), [])):
            self._extend(n, kind, classical, last_kick=False)
        return combination([(-1, self._series[kind, classical][n])])

    def generator(self, n: int, kind: str, classical: bool) -> SymbolTerms:
        """
        Return the term of order ``n`` of `S = -iK`.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.system import System
            sage: a, ad = var("a, ad")
            sage: system = System(a + ad, a, ad, 1, "normal", None, None)
            sage: system.frame.outward(system.generator(1, "van_vleck", False))
            -ad*e^(I*t) + a*e^(-I*t)
        """
        if n >= len(self._kicks.get((one_of(kind, "kind", _KINDS), classical), [])):
            self._extend(n, kind, classical, last_kick=True)
        return self._kicks[kind, classical][n]

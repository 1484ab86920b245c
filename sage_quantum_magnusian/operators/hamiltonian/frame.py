r"""
Expressions as symbols in the imaginary time `\tau = it`

Then `\dot U = -iVU` is `dU/d\tau = -VU`, and a phase `e^{i\nu t}` has the real rate `\nu`. So a real
Hamiltonian needs no `i` until its results are written.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Sequence
from functools import cached_property
from operator import add

from sage.all import QQ, ZZ, I, exp, gcd
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import Element
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.operators.expressions.numbers import added
from sage_quantum_magnusian.operators.expressions.sums import Reader, Sum
from sage_quantum_magnusian.operators.fractions.atoms import Atoms, cancel
from sage_quantum_magnusian.operators.fractions.coefficients import Coefficients
from sage_quantum_magnusian.operators.fractions.lattice import lattice_of, sum_vectors
from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
from sage_quantum_magnusian.operators.symbols.notation import Notation
from sage_quantum_magnusian.operators.symbols.star import (
    Key,
    SymbolAlgebra,
    SymbolTerms,
    combination,
)

# What rounding leaves of a resonance, against the largest frequency and the slowest mode.
_ROUNDING, _SMALL = 1e-13, 1e-3


class Frame:
    """
    The :class:`~.notation.Notation` that can write these ``expressions``, and rotate them.

    ``symbols`` holds the expressions as symbols. ``frequencies`` are those of the modes.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.hamiltonian.frame import Frame
        sage: from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
        sage: a, ad, t = var("a, ad, t")
        sage: Frame(Roles(a, [1], [a], [ad], t, {}), [2*cos(t)*a]).symbols
        [{(0, -1, 0): x0, (0, 1, 0): x0}]
    """

    def __init__(
        self,
        roles: Roles,
        expressions: Sequence[Expression],
        frequencies: Sequence[Expression] = (),
    ) -> None:
        self.roles = roles
        self._reader = reader = Reader(roles.modes, roles.time, roles.language.shown)
        self._sums = [reader.read(x) for x in expressions]
        phases = [j for j, factor in enumerate(reader.factors) if factor.kind == "phase"]
        rates = [reader.read(x) for x in (*frequencies, *(reader.factors[j].base for j in phases))]
        # The exponents of a phase are rational, so it is their gcd that the lattice must hold.
        self._steps = {
            j: gcd([dict(m).get(j, 0) for terms in self._sums for m in terms] + [QQ.zero()]) or 1
            for j in phases
        }
        for j, rate in zip(phases, rates[len(frequencies) :]):
            rate.update({m: c * self._steps[j] for m, c in rate.items()})
        lattice = lattice_of(sum_vectors(reader, rates))
        self._mode_keys = lattice.coordinates[: len(frequencies)]
        self._phase_keys = dict(zip(phases, lattice.coordinates[len(frequencies) :]))
        self._atoms = atoms = Atoms(reader, [*self._sums, *rates])
        polynomials = [atoms.ring.sum(c * atoms.monomial(m) for m, c in x.items()) for x in rates]
        self._basis = [polynomials[j] * step for j, step in lattice.basis]
        self._frequencies = polynomials[: len(frequencies)]
        self._coefficients = Coefficients(atoms, self._basis)
        kinds = {reader.factors[j].kind for rate in rates for m in rate for j, _ in m}
        self._has_opaque_rates = not kinds <= {"symbol", "radical", "algebraic"}
        # Such a resonance is noticed only when its frequency is divided by.
        self.may_hide_resonance = self._has_opaque_rates or roles.language.numbers.rounded
        has_time = any(j == reader.time for terms in self._sums for m in terms for j, _ in m)
        self.algebra = SymbolAlgebra(
            atoms.ring,
            [(i, i + 1) for i in range(0, len(roles.modes), 2)],
            len(self._basis),
            self._reciprocal,
            atoms.reduced if atoms.has_relations or has_time else None,
        )
        self.symbols = list(map(self._symbol, self._sums))

    def _symbol(self, terms: Sum) -> SymbolTerms:
        atoms, time = self._atoms, self._reader.time
        parts = []
        for monomial, c in terms.items():
            k, phase, rest = 0, self.algebra.constant[1:-1], []
            for j, e in monomial:
                if j == time:
                    k = int(e)
                elif j in self._phase_keys:
                    n = int(ZZ(e / self._steps[j]))
                    phase = tuple(x + n * y for x, y in zip(phase, self._phase_keys[j]))
                else:
                    rest.append((j, e))
            value = atoms.monomial(tuple(rest))
            parts.append(
                (c, {(k, *phase, 0): atoms.reduced(value * (-atoms.i) ** k) if k else value})
            )
        return combination(parts)

    def _rate(self, phase: Key) -> MPolynomial:
        return self.algebra.ring.sum(n * rate for n, rate in zip(phase, self._basis))

    @cached_property
    def _rounding(self) -> Element:
        """The size below which a frequency is taken for the rounding of a resonance."""
        drives = [self._rate(key[1:-1]) for symbol in self.symbols for key in symbol]
        size = {x: abs(self._coefficients.value_at(x, 0)) for x in (*self._frequencies, *drives)}
        return min(
            [_ROUNDING * max(size.values())] + [_SMALL * size[x] for x in self._frequencies if x]
        )

    def _reciprocal(self, phase: Key) -> tuple[int, Scalar]:
        rate, coefficients, language = self._rate(phase), self._coefficients, self.roles.language
        if self._has_opaque_rates and cancel(self._atoms.terms_at(rate, 0)):
            raise ValueError(
                f"the frequency {language.shown(coefficients.polynomial(rate))} seems to be 0, but "
                "not by its form; write the frequencies so that this resonance shows"
            )
        if language.numbers.rounded and abs(coefficients.value_at(rate, 0)) < self._rounding:
            raise ValueError(
                "the frequencies miss a resonance by "
                f"{language.shown(coefficients.polynomial(rate))}, which looks like the rounding "
                "of a float; give them as exact numbers"
            )
        return coefficients.reciprocal(rate)

    def monomials(self, symbol: SymbolTerms) -> dict[tuple[Key, Key], SymbolTerms]:
        """
        Return the coefficient of each function of the time times a monomial in the modes.

        The function is a key without its denominator, and the monomial its exponents.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.frame import Frame
            sage: from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
            sage: a, ad, t = var("a, ad, t")
            sage: frame = Frame(Roles(a, [1], [a], [ad], t, {}), [3*a*ad^2])
            sage: frame.monomials(*frame.symbols)
            {((0,), (1, 2)): {(0, 0): 3}}
        """
        size, start = len(self.roles.modes), self.algebra.constant[:-1]
        found: dict[tuple[Key, Key], dict[Key, dict]] = defaultdict(lambda: defaultdict(dict))
        for key, value in symbol.items():
            for exponents, c in value.dict().items():
                e = tuple(map(int, exponents))
                found[key[:-1], e[:size]][(*start, key[-1])][(0,) * size + e[size:]] = c
        ring = self.algebra.ring
        return {m: {key: ring(x) for key, x in part.items()} for m, part in found.items()}

    def term(self, time: Key, exponents: Key, coefficient: SymbolTerms) -> SymbolTerms:
        """
        Return the symbol of one item of :meth:`monomials`.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.frame import Frame
            sage: from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
            sage: a, ad, t = var("a, ad, t")
            sage: frame = Frame(Roles(a, [1], [a], [ad], t, {}), [])
            sage: frame.outward(frame.term((1,), (0, 2), frame.algebra.one()))
            I*ad^2*t
        """
        ring = self.algebra.ring
        monomial = ring.prod(x**k for x, k in zip(ring.gens(), exponents))
        return {(*time, key[-1]): value * monomial for key, value in coefficient.items()}

    def rotated(self, symbol: SymbolTerms) -> SymbolTerms:
        r"""
        Return a symbol in the frame of the free motion, where `a` is `a e^{-i\omega t}`.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.frame import Frame
            sage: from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
            sage: a, ad, t = var("a, ad, t")
            sage: frame = Frame(Roles(a, [x], [a], [ad], t, {}), [a], [x])
            sage: frame.outward(frame.rotated(*frame.symbols))
            a*e^(-I*t*x)
        """
        terms = []
        for (time, e), coefficient in self.monomials(symbol).items():
            for q, p, key in zip(e[::2], e[1::2], self._mode_keys):
                time = tuple(map(add, time, (0, *((p - q) * n for n in key))))
            terms.append((1, self.term(time, e, coefficient)))
        return combination(terms)

    def is_zero(self, coefficient: SymbolTerms) -> bool:
        """
        Return whether a symbol without the time is zero.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.frame import Frame
            sage: from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
            sage: a, ad, t = var("a, ad, t")
            sage: frame = Frame(Roles(a, [1], [a], [ad], t, {}), [cos(x)^2 + sin(x)^2 - 1, abs(x) - x])
            sage: [frame.is_zero(symbol) for symbol in frame.symbols]
            [True, False]
        """
        return self._coefficients.vanish({key[-1]: x for key, x in coefficient.items()})

    def expression(
        self,
        symbol: SymbolTerms,
        power_of_i: int = 0,
        modes: Sequence[Expression] | None = None,
        hermitian: bool = False,
    ) -> Expression:
        """
        Return a symbol times a power of `i` as a sum of products, with these values for the modes.

        For a ``hermitian`` symbol without the time, the diagonal terms are written as real ones.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.frame import Frame
            sage: from sage_quantum_magnusian.operators.hamiltonian.roles import Roles
            sage: a, ad, t = var("a, ad, t")
            sage: frame = Frame(Roles(a, [1], [a], [ad], t, {}), [t*(a + 1)])
            sage: frame.expression(*frame.symbols, 2, [x, x])
            -t*x - t
        """
        atoms, coefficients, time = self._atoms, self._coefficients, self.roles.time
        parts: dict[Key, dict[int, MPolynomial]] = defaultdict(dict)
        for key, value in symbol.items():
            parts[key[:-1]][key[-1]] = atoms.reduced(value * atoms.i ** ((key[0] + power_of_i) % 4))
        terms = []
        for key, fractions in parts.items():
            factor = time ** key[0] * exp(I * coefficients.polynomial(self._rate(key[1:])) * time)
            found = coefficients.terms(fractions, modes or self.roles.modes, hermitian)
            terms += [term * factor for term in found]
        return added(terms)

    def outward(self, symbol: SymbolTerms, power_of_i: int = 0) -> Element:
        """
        Return a symbol times a power of `i`, in the user's kind of expression.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: a, ad = var("a, ad")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     ad^2*a^2, annihilation=a, creation=ad, frequencies=1, ordering="normal")
            sage: osc.magnus(1)  # indirect doctest
            -I*a^2*ad^2*t
        """
        return self.roles.language.native(self.expression(symbol, power_of_i))

    def scalar(self, c: Scalar) -> SymbolTerms:
        """
        Return the coefficient of a graph as a symbol.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries, Oscillator
            sage: g, a, ad = var("g, a, ad")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     g*ad*a, annihilation=a, creation=ad, frequencies=1, ordering="normal")
            sage: GraphSeries({"1": I*g}, 1, 0).evaluate(osc)  # indirect doctest
            a*ad*g^2*t
        """
        if c.parent() is QQ:
            return combination([(c, self.algebra.one())])
        try:
            return self._symbol(self._reader.read(self.roles.expression(c, "a coefficient")))
        except (KeyError, TypeError):
            raise TypeError(
                f"the sum depends on {c}, which the Hamiltonian does not hold"
            ) from None

    def reading(self, values: Sequence[object]) -> tuple[Notation, list[SymbolTerms]]:
        """
        Return a notation that can write these values, and them as its symbols.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: a, ad = var("a, ad")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     0, annihilation=a, creation=ad, frequencies=1, ordering="normal")
            sage: osc.star(sqrt(x)*a, sqrt(x)*ad)  # indirect doctest
            a*ad*x + x
        """
        roles = self.roles.including(values)
        frame = Frame(roles, [roles.expression(x, "a symbol") for x in values])
        return frame, frame.symbols

    def by_powers(self, x: object, parameter: object) -> tuple[Notation, dict[int, SymbolTerms]]:
        """
        Return a notation that can write ``x``, and the part of ``x`` with each power of a parameter.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: g, a, ad = var("g, a, ad")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     0, annihilation=a, creation=ad, frequencies=1, ordering="normal")
            sage: osc.star_exp(g*a, 2, parameter=g)  # indirect doctest
            1/2*a^2*g^2 + a*g + 1
        """
        roles = self.roles.including([x, parameter])
        g = roles.expression(parameter, "the parameter")
        if not g.is_symbol() or any(g.has(mode) for mode in roles.modes):
            raise ValueError(
                f"the parameter must be a variable other than the modes, not {parameter}"
            )
        frame = Frame(roles, [roles.expression(x, "the symbol")])
        parts: dict[int, Sum] = defaultdict(dict)
        for monomial, c in frame._sums[0].items():
            order = 0
            for j, k in monomial:
                kind, base = frame._reader.factors[j]
                if kind == "symbol" and base.has(g) and k.is_integer():
                    order = int(k)
                elif (factor := frame._reader.value([(j, k)])).has(g):
                    shown = roles.language.shown(factor)
                    raise ValueError(f"{shown} is not a polynomial in the parameter {parameter}")
            parts[order][monomial] = c
        return frame, {k: frame._symbol(terms) for k, terms in parts.items()}

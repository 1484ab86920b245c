r"""
The frequencies that occur in a frame, and which of them are resonant

A frequency is a polynomial in the atoms and the occupations of anharmonic bosons. A *phase* packs its
coefficients into one integer, so phases add as the frequencies do, and only that of 0 is 0.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import cache, cached_property
from itertools import product
from math import inf, lcm, prod
from typing import TypeAlias

import numpy
from sage.all import QQ, ZZ
from sage.rings.polynomial.multi_polynomial import MPolynomial

from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.operators.fractions.atoms import Atoms, cancel
from sage_quantum_magnusian.operators.fractions.coefficients import Coefficients
from sage_quantum_magnusian.operators.hamiltonian.setting import Setting
from sage_quantum_magnusian.operators.symbols.star import Exponents, Packing, SymbolTerms

# Bosons, each with whether its occupation is shifted or replaced, and by which integer.
Move: TypeAlias = tuple[tuple[int, bool, int], ...]

# What rounding leaves of a resonance is far below the slowest motion.
_FAR_BELOW = 1e-3
# Sums of frequencies in doubles are this good, against the largest of them.
_DOUBLE_ERROR = 1e-12
# A resonance that depends on several occupations is looked for at so many values of all but one.
_SEARCHED_OCCUPATIONS = 64


class Rates:
    """
    The sums of multiples of some frequencies: those of ``motions``, and the energies of ``levels``.

    ``occupations`` has the variable of each anharmonic boson. ``may_hide_resonance`` says that a
    frequency can be resonant though its phase is not 0. ``slowest`` is the size of the slowest motion.
    """

    def __init__(
        self,
        atoms: Atoms,
        motions: Sequence[MPolynomial],
        levels: Sequence[MPolynomial],
        occupations: Mapping[int, MPolynomial],
        setting: Setting,
        is_opaque: bool,
    ) -> None:
        self._atoms, self._setting, self._is_opaque = atoms, setting, is_opaque
        self.given, self.occupations = [*motions, *levels], occupations
        self.coefficients = Coefficients(atoms, [*self.given, *occupations.values()])
        numbers = [c for rate in self.given for c in rate.coefficients()]
        self._scale = lcm(*(int(c.denominator()) for c in numbers))
        self._packing = Packing(c * self._scale for c in numbers)
        self._axes: dict[Exponents, int] = {}
        self._given = [self.phase(rate) for rate in self.given]
        self._is_rounded = "rounded" in setting.decimals.frequencies
        self.may_hide_resonance = is_opaque or self._is_rounded
        self.rate, self.size, self.is_resonant = (
            cache(self._rate),
            cache(self._size),
            cache(self._is_resonant),
        )
        self.moved_phase, self._moved_code = (
            cache(self._moved_phase),
            cache(self._moved_denominator),
        )
        self.lowest_zero, self._axis_value = (
            cache(self._lowest_zero),
            cache(self._value_of_monomial),
        )
        self.slowest = min((abs(self.size(self.phase(x))) for x in motions if x), default=inf)

    def phase(self, rate: MPolynomial | int) -> int:
        """
        Return the phase of a frequency.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: QuantumSystem(diagonal_matrix([x/3, 1]), matrix([[0, 1], [1, 0]])).energy(0, 2)
            3/(x - 3)
        """
        if isinstance(rate, int):
            return 0
        terms = zip(rate.exponents(as_ETuples=False), rate.coefficients())
        digits = {self._axes.setdefault(e, len(self._axes)): ZZ(c * self._scale) for e, c in terms}
        return self._packing.packed(digits.get(i, 0) for i in range(len(self._axes)))

    def _digits(self, phase: int) -> Exponents:
        return self._packing.digits(phase, len(self._axes))

    def _rate(self, phase: int) -> MPolynomial:
        ring = self._atoms.ring
        return ring({e: QQ((n, self._scale)) for e, n in zip(self._axes, self._digits(phase)) if n})

    def _value_of_monomial(self, exponents: Exponents) -> float:
        z = complex(self.coefficients.value_at(self._atoms.ring({exponents: 1}), 0))
        return z.real + z.imag / numpy.pi

    def _size(self, phase: int) -> float:
        """Return a real number that is linear in the frequency, and 0 only by accident if that is not."""
        pairs = zip(self._axes, self._digits(phase))
        return sum(n / self._scale * self._axis_value(e) for e, n in pairs if n)

    @cached_property
    def margin(self) -> float:
        """
        The size above which no frequency hides a resonance.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: H0 = diagonal_matrix([3*sqrt(2.), sqrt(18.)])
            sage: QuantumSystem(H0, matrix([[0, 1], [1, 0]])).degenerate_states(0, 1)  # indirect doctest
            [0, 1]
        """
        rows = (zip(self._axes, self._digits(phase)) for phase in self._given)
        sizes = (abs(n / self._scale * self._axis_value(e)) for row in rows for e, n in row)
        return max(_DOUBLE_ERROR, self._setting.decimals.tolerance()) * max(sizes, default=0)

    def _is_resonant(self, phase: int) -> bool:
        if not phase or not self.may_hide_resonance or abs(self.size(phase)) > self.margin:
            return not phase
        decimals, rate = self._setting.decimals, self.rate(phase)
        shown = self._setting.shown({(): self.coefficients.polynomial(rate)})
        if self._is_opaque and cancel(self._atoms.terms_at(rate, 0)):
            raise ValueError(
                f"the frequency {shown} seems to be 0, but not by its form; write the frequencies so "
                "that this resonance shows"
            )
        size = abs(self.size(phase))
        if not self._is_rounded or size > _FAR_BELOW * self.slowest:
            return False
        largest = [max(map(abs, column)) for column in zip(*map(self._digits, self._given))]
        # An axis with an occupation has the coefficients of the others.
        largest = [n or max(largest) for n in largest]
        share = QQ(decimals.tolerance(after_few_steps=True))
        is_close = all(abs(n) <= share * most for n, most in zip(self._digits(phase), largest))
        if is_close and "exact" not in decimals.frequencies:
            return True
        axes = zip(self._axes, self._digits(phase), largest)
        scale = max(most / self._scale * abs(self._axis_value(e)) for e, n, most in axes if n)
        if size < decimals.tolerance() * scale:
            raise ValueError(
                f"the frequencies miss a resonance by {shown}, which looks like the rounding of a "
                f"float; give them all as exact numbers{', or all as floats' * is_close}"
            )
        return False

    def reciprocal(self, phase: int) -> tuple[int, Scalar] | None:
        """
        Return one over a frequency as a code and a factor, or ``None`` if it is resonant.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: QuantumSystem(diagonal_matrix([x, x]), matrix([[0, 1], [1, 0]])).dyson(1)[0, 1]
            -I*t
        """
        return None if self.is_resonant(phase) else self.coefficients.reciprocal(self._rate(phase))

    def substituted(self, x: MPolynomial, move: Move) -> MPolynomial:
        """
        Return a polynomial with its occupations moved.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: b = OperatorAlgebra(bosons="b").gen(); K = var("K")
            sage: QuantumSystem(x*b.dag()*b + K*b.dag()^2*b^2, b + b.dag()).energy(0, 2)  # indirect doctest
            -1/x
        """
        images = {
            N: N * shifts + n for f, shifts, n in move if x.degree(N := self.occupations[f]) > 0
        }
        return x.parent()(x.subs(images)) if images else x

    def _moved_phase(self, phase: int, move: Move) -> int:
        return self.phase(self.substituted(self.rate(phase), move))

    def _moved_denominator(self, code: int, move: Move) -> tuple[int, Scalar | int]:
        denominators = self.coefficients.denominators
        exponents = denominators.exponents(code)
        if list(exponents.values()) == [1]:
            return self.coefficients.reciprocal(
                self.substituted(denominators.factors(code)[0][0], move)
            )
        parts = [(*self._moved_code(denominators.code(j), move), k) for j, k in exponents.items()]
        return sum(code * k for code, _, k in parts), prod(x**k for _, x, k in parts)

    def moved(self, symbol: SymbolTerms, move: Move) -> list[tuple[tuple, MPolynomial]]:
        """
        Return the terms of a symbol with the occupations in its phases and denominators moved.

        Its numerators hold none.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: b = OperatorAlgebra(bosons="b").gen(); K = var("K")
            sage: QuantumSystem(x*b.dag()*b + K*b.dag()^2*b^2, b + b.dag()).energy(1, 2)  # indirect doctest
            (2*K - x)/((2*K + x)*x)
        """
        found = []
        for (word, phase, k, code), x in symbol.items():
            code, factor = self._moved_code(code, move)
            found.append(
                ((word, self.moved_phase(phase, move), k, code), x if factor == 1 else x * factor)
            )
        return found

    def _conditions(self, x: MPolynomial) -> list[MPolynomial] | None:
        """Return the polynomials in the occupations that are 0 where ``x`` is, unless it cannot be."""
        ring = x.parent()
        is_occupation = [y in self.occupations.values() for y in ring.gens()]
        parts: dict[Exponents, dict] = defaultdict(dict)
        for e, c in zip(x.exponents(as_ETuples=False), x.coefficients()):
            rest = tuple(k * (not flag) for k, flag in zip(e, is_occupation))
            parts[rest][tuple(k * flag for k, flag in zip(e, is_occupation))] = c
        conditions = list(map(ring, parts.values()))
        return None if any(y.is_constant() for y in conditions) else conditions

    def can_vanish(self, x: MPolynomial) -> bool:
        """
        Return whether the symbols in a polynomial allow that it is 0 at some occupations.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: b = OperatorAlgebra(bosons="b").gen()
            sage: QuantumSystem(x*b.dag()^2*b^2, b + b.dag()).degenerate_states(0, 1)  # indirect doctest
            [0, 1]
        """
        return self._conditions(x) is not None

    def _lowest_zero(self, x: MPolynomial) -> dict[int, int] | None:
        """Return the lowest occupations found at which a polynomial is 0."""
        if not (conditions := self._conditions(x)):
            return None
        held = [f for f, N in self.occupations.items() if x.degree(N) > 0]
        places = {f: x.parent().gens().index(N) for f, N in self.occupations.items()}
        tables = [list(zip(y.exponents(as_ETuples=False), y.coefficients())) for y in conditions]
        share = QQ(self._setting.decimals.tolerance() * self._is_rounded)
        reach = max(2, round(_SEARCHED_OCCUPATIONS ** (1 / max(1, len(held) - 1))))
        zeros = []
        for last, values in product(held, product(range(reach), repeat=len(held) - 1)):
            state = dict(zip((f for f in held if f != last), values))
            degree = x.degree(self.occupations[last])
            rows = [
                [
                    (c * prod(n ** e[places[f]] for f, n in state.items()), e[places[last]])
                    for e, c in table
                ]
                for table in tables
            ]
            dense = [
                [sum(c for c, k in row if k == j) for j in range(degree, -1, -1)] for row in rows
            ]
            roots = [
                z
                for row in dense
                if any(row)
                for z in numpy.roots([float(c / max(map(abs, row))) for c in row])
            ]
            for n in {0, *(max(0, round(z.real)) for z in roots)}:
                sums = ([c * n**k for c, k in row] for row in rows)
                if all(abs(sum(terms)) <= share * sum(map(abs, terms)) for terms in sums):
                    zeros.append({f: state.get(f, n) for f in held})
        return min(zeros, key=lambda state: sum(state.values()), default=None)

r"""
Perturbation theory for bosons, qubits, fermions, levels and matrices
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from copy import copy
from functools import cache, cached_property

from sage.all import SR, Integer, matrix
from sage.structure.element import Element, Matrix
from sage.structure.sage_object import SageObject

from sage_quantum_magnusian.operators import series
from sage_quantum_magnusian.operators.algebra.terms import Terms, summed
from sage_quantum_magnusian.operators.algebra.words import Word
from sage_quantum_magnusian.operators.expressions.decimals import (
    Decimals,
    in_floats,
    restored,
    storable,
)
from sage_quantum_magnusian.operators.expressions.numbers import as_rational
from sage_quantum_magnusian.operators.graphs.table_sums import loop_parts
from sage_quantum_magnusian.operators.hamiltonian.doubts import Doubts, warn
from sage_quantum_magnusian.operators.hamiltonian.forms import form_of, is_matrix
from sage_quantum_magnusian.operators.hamiltonian.levels import Levels
from sage_quantum_magnusian.operators.hamiltonian.setting import T_AS_CONSTANT, Setting, variable
from sage_quantum_magnusian.operators.hamiltonian.system import System
from sage_quantum_magnusian.operators.symbols.star import SymbolTerms, combination
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.arguments import truth_value, whole_number

_PICKLE_VERSION = 1


def _orders(n: object, cumulative: object, lowest: int = 0) -> range:
    """Return the orders to add, from the highest, whose calculation gives the others too."""
    n = whole_number(n, "the order", lowest)
    return range(n, (lowest if truth_value(cumulative, "cumulative") else n) - 1, -1)


class QuantumSystem(SageObject):
    r"""
    The Hamiltonian `H = H_0 + V(t)`, with `\hbar = 1`, and its series in `V`.

    Each method gives the term of one order, or with ``cumulative=True`` the sum up to it. Results
    have the form of `H_0` and `V`. They are exact, or rounded once if the Hamiltonian holds floats.

    INPUT:

    - ``H0`` -- a polynomial in the number operators and the projectors of an :class:`OperatorAlgebra`,
      the same in SymPy's operators, or a diagonal matrix of Sage, SymPy, NumPy or QuTiP
    - ``V`` -- Hermitian, and of the same form; or a list of such, which count as the orders 1, 2, ...
    - ``time`` -- its variable, which enters `V` through ``cos``, ``sin``, ``exp(I*...)`` and powers.
      Without it, `V` is static, and results call the time ``t``.
    - ``keep`` -- for a static `V`, a function that is given the tuple of the changes of the
      occupations, or the pair (row, column) of an entry. The terms that it accepts, and their
      conjugates, stay in the effective Hamiltonian though they are not resonant.
    - ``conjugates`` -- a dict ``{f: fbar}`` of symbols that are each other's complex conjugates

    EXAMPLES:

    The dispersive shift of a qubit in a cavity::

        sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
        sage: A = OperatorAlgebra(bosons="a", qubits="s"); a, s = A.gens(); sx, sy, sz = A.pauli(s)
        sage: w, W, g = var("w, W, g")
        sage: S = QuantumSystem(w*a.dag()*a + W*sz/2, g*sx*(a + a.dag()))
        sage: S.effective_hamiltonian(2).coefficient(a.dag()*a*sz)
        2*W*g^2/((W + w)*(W - w))

    Matrices give matrices::

        sage: V = matrix([[0, 1, 1], [1, 0, 0], [1, 0, 0]]) / 10
        sage: QuantumSystem(diagonal_matrix([0, 1, 5]), V).effective_hamiltonian(2)
        [-3/250      0      0]
        [     0  1/100      0]
        [     0      0  1/500]
    """

    def __init__(
        self,
        H0: object,
        V: object,
        *,
        time: object = None,
        keep: Callable[[tuple[int, ...]], bool] | None = None,
        conjugates: Mapping[object, object] | None = None,
    ) -> None:
        parts, partners = list(V) if isinstance(V, (list, tuple)) else [V], dict(conjugates or {})
        if not parts:
            raise ValueError("the list V is empty; give one operator for each order from 1 on")
        if keep is not None and not callable(keep):
            raise TypeError(
                f"keep must be a function of the changes of the occupations, not {keep!r}"
            )
        self._form = form = form_of([H0, *parts], [time, *partners, *partners.values()])
        self._keep, self._options = keep, {"time": time, "conjugates": partners}
        # A matrix may be changed later, and a pickle must not see that.
        self._parts = [copy(x) if is_matrix(x) else x for x in (H0, *parts)]
        t = None if time is None else variable(form.language, time)
        decimals = Decimals(t)
        free = summed(
            (word, decimals.frequency(c, "H0") if word else decimals.symbolic(c, "H0"))
            for word, c in form.terms(H0, "H0").items()
        )
        self._setting = setting = Setting(
            form.words,
            free,
            [
                summed((word, decimals.coupling(c, "V")) for word, c in form.terms(x, "V").items())
                for x in parts
            ],
            language=form.language,
            decimals=decimals,
            shown=form.shown,
            time=t,
            conjugates=partners,
            occurring=form.occurring,
        )
        # A result may hold only one of a symbol and its conjugate, and must still know the other.
        paired = [variable(form.language, x) for x in (*partners, *partners.values())]
        occurring = [x.operands()[0] for x in setting.conjugate.occurring.values()]
        form.language.conjugates.update({repr(x): setting.conjugate(x) for x in paired + occurring})
        self._is_kept = None if keep is None else cache(self._keeps)
        self._system = System(
            form.words, setting.free, setting.perturbations, setting, self._is_kept
        )
        self._doubts = Doubts()
        self._levels = Levels(self._system, self._doubts, decimals.bits)

    def _keeps(self, word: Word) -> bool:
        both = (word, self._form.words.adjoint(word)[0])
        return self._keep is not None and any(self._keep(self._form.keep_argument(x)) for x in both)

    def _repr_(self) -> str:
        subsystems = self._form.words.subsystems
        if any(map(is_matrix, self._parts)):
            return f"Quantum system of matrices of the size {subsystems[0].size}"
        return f"Quantum system of the occupations ({', '.join(x.name for x in subsystems)})"

    def __reduce__(self) -> tuple:
        parts = [
            (x.nrows(), list(map(storable, x.list())))
            if isinstance(x, Matrix) and x.base_ring() is SR
            else x
            for x in self._parts
        ]
        return _restore_system, (_PICKLE_VERSION, (parts, {**self._options, "keep": self._keep}))

    def _written(self, operators: Iterable[Terms], bits: int = 0) -> Element:
        terms = summed(term for x in operators for term in x.items())
        if bits := min(filter(None, (bits, self._setting.decimals.bits)), default=0):
            terms = {word: in_floats(c, bits) for word, c in terms.items()}
        return self._form.written(terms, bits)

    def _in_time(self, symbols: Iterable[SymbolTerms], power_of_i: int = 0) -> Element:
        """Return a sum of symbols that show the time."""
        if self._setting.takes_t_as_constant:
            warn(T_AS_CONSTANT)
        symbol = combination((1, x) for x in symbols)
        self._doubts.of_poles(self._system.frame, symbol)
        return self._written([self._system.frame.terms(symbol, power_of_i)])

    def _require_oscillator(self, what: str) -> None:
        if self._system.frame.algebra.has_words:
            raise ValueError(
                f"{what} needs bosons alone, and an H0 that is linear in their numbers"
            )

    def _require_one_order(self, what: str) -> None:
        if len(self._system.A) > 2:
            raise ValueError(f"{what} needs a V of one order, and takes no list")

    @cached_property
    def _classical_system(self) -> System:
        self._require_oscillator("a Poisson bracket")
        setting = self._setting
        return System(
            self._form.words, setting.free, setting.perturbations, setting, self._is_kept, True
        )

    def _chosen(self, classical: object) -> System:
        return self._classical_system if truth_value(classical, "classical") else self._system

    def effective_hamiltonian(
        self, n: int, *, kind: str = "van_vleck", classical: bool = False, cumulative: bool = False
    ) -> Element:
        r"""
        Return the term of order ``n`` of the effective Hamiltonian. That of order 0 is `H_0`.

        In the frame of `H_0`, and so without that term,

        .. MATH::

            U(t) = e^{-iK(t)} \, e^{-i H_{\mathrm{eff}} t} \, e^{iK(0)} .

        INPUT:

        - ``n`` -- the order
        - ``kind`` -- one of

          - ``"van_vleck"`` (the default) -- `K` has zero mean. For a static `V`, this is the
            Schrieffer--Wolff expansion.
          - ``"floquet_magnus"`` -- `K(0) = 0`, so that `H_{\mathrm{eff}} = i\Omega(T)/T` over a
            period `T`. Its diagonal is not the spectrum.

        - ``classical`` -- for harmonic bosons, whether to take the normal order of `V` for a function
          on phase space, and Poisson brackets for commutators
        - ``cumulative`` -- whether to add the lower orders

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: A = OperatorAlgebra(qubits="s"); sx, sy, sz = A.pauli(A.gen())
            sage: W, g, v, t = var("W, g, v, t")
            sage: QuantumSystem(W*sz/2, g*cos(v*t)*sx, time=t).effective_hamiltonian(2, cumulative=True)
            (1/2*W + 1/2*W*g^2/((W + v)*(W - v)))*s_z
            sage: QuantumSystem(W*sz/2, g*cos(W*t)*sx, time=t).effective_hamiltonian(1)
            1/2*g*s† + 1/2*g*s
        """
        orders, system = _orders(n, cumulative), self._chosen(classical)
        self._doubts.of_series(system.frame, system.eliminated(orders[0], kind))
        return self._written(
            system.frame.terms(system.effective(m, kind), hermitian=True) if m else system.free
            for m in orders
        )

    def kick_operator(
        self, n: int, *, kind: str = "van_vleck", classical: bool = False, cumulative: bool = False
    ) -> Element:
        r"""
        Return the term of order ``n`` of `K(t)`, with the options of :meth:`effective_hamiltonian`.

        For a static `V`, `iK(0)` is the generator of Schrieffer and Wolff.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: s = OperatorAlgebra(qubits="s").gen(); W, g = var("W, g")
            sage: I * QuantumSystem(W*s.dag()*s, g*(s + s.dag())).kick_operator(1).subs(t=0)
            g/W*s† - g/W*s
        """
        orders, system = _orders(n, cumulative, 1), self._chosen(classical)
        kicks = [system.generator(m, kind) for m in orders]
        if self._setting.takes_t_as_constant:
            warn(T_AS_CONSTANT)
        self._doubts.of_series(system.frame, system.eliminated(orders[0], kind, with_last=True))
        return self._written(system.frame.terms(x, 1) for x in kicks)

    def dressed(
        self, operator: object, n: int, *, kind: str = "van_vleck", cumulative: bool = False
    ) -> Element:
        r"""
        Return the term of order ``n`` of an operator `X` in the effective frame.

        That is `e^{iK} X e^{-iK}`, with `K` outside the frame of `H_0`. So for a static `V` it has no
        time, and its matrix elements are those of `X` between the perturbed states.

        EXAMPLES:

        A qubit decays through its cavity::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a, s = OperatorAlgebra(bosons="a", qubits="s").gens(); w, W, g = var("w, W, g")
            sage: S = QuantumSystem(w*a.dag()*a + W*s.dag()*s, g*(a*s.dag() + a.dag()*s))
            sage: S.dressed(a, 1, cumulative=True)
            a + g/(W - w)*s
        """
        orders, system = _orders(n, cumulative), self._system
        decimals, resolved = Decimals(), self._setting.conjugate.resolved
        given = self._form.terms(operator, "the operator").items()
        terms = {word: resolved(decimals.symbolic(c, "the operator")) for word, c in given}
        # The frame holds only the symbols of the Hamiltonian, so other coefficients stay outside.
        rational = {word: c for word, c in terms.items() if as_rational(c) is not None}
        others = (({word: SR.one()}, c) for word, c in terms.items() if word not in rational)
        self._doubts.of_series(system.frame, system.eliminated(orders[0], kind, with_last=True))
        found = []
        for part, factor in ((rational, SR.one()), *others):
            dressed = system.dressed(part, orders[0], kind)
            found += [
                {word: c * factor for word, c in system.frame.terms(dressed[m]).items()}
                for m in orders
            ]
        return self._written(found, decimals.bits)

    def energy(self, level: object, n: int, *, cumulative: bool = False) -> Element:
        r"""
        Return the term of order ``n`` of the energy of a level, or under a drive its quasi-energy.

        ``level`` has one occupation for each generator, which may be symbolic. For matrices it is the
        number of a row. A level that is mixed with a degenerate one at some order up to ``n`` is
        refused; see :meth:`energy_matrix`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a, s = OperatorAlgebra(bosons="a", qubits="s").gens(); w, W, g, n = var("w, W, g, n")
            sage: S = QuantumSystem(w*a.dag()*a + W*s.dag()*s, g*(a*s.dag() + a.dag()*s))
            sage: S.energy((n, 0), 2, cumulative=True)
            -g^2*n/(W - w) + n*w
        """
        return self._levels.energy(level, _orders(n, cumulative))

    def degenerate_states(self, level: object, n: int) -> list[Integer | tuple]:
        """
        Return the sorted list of a level and all states that the orders up to ``n`` mix it with.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a, s = OperatorAlgebra(bosons="a", qubits="s").gens()
            sage: QuantumSystem(a.dag()*a + s.dag()*s, a*s.dag() + a.dag()*s).degenerate_states((3, 0), 1)
            [(2, 1), (3, 0)]
        """
        return self._levels.degenerate_states(level, whole_number(n, "the order", 1))

    def energy_matrix(
        self, states: Sequence[object], n: int, *, cumulative: bool = False
    ) -> Element:
        r"""
        Return the term of order ``n`` of the van Vleck Hamiltonian, as a matrix on these states.

        On the :meth:`degenerate_states` of a level, the eigenvalues of the sum over the orders are the
        energies. Under a drive the free energies differ by its quanta, so leave out the order 0: the
        eigenvalues are then the shifts of the quasi-energy.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a, s = OperatorAlgebra(bosons="a", qubits="s").gens(); g = var("g")
            sage: S = QuantumSystem(a.dag()*a + s.dag()*s, g*(a*s.dag() + a.dag()*s))
            sage: S.energy_matrix([(2, 1), (3, 0)], 1, cumulative=True)
            [        3 sqrt(3)*g]
            [sqrt(3)*g         3]
        """
        return self._levels.matrix(states, _orders(n, cumulative))

    def symbol(self) -> Element:
        r"""
        Return `A(t) = -i \, e^{iH_0t} \, V(t) \, e^{-iH_0t}`, for which `\dot U = AU`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import QuantumSystem
            sage: QuantumSystem(diagonal_matrix([0, x]), matrix([[0, 1], [1, 0]])).symbol()
            [            0 -I*e^(-I*t*x)]
            [ -I*e^(I*t*x)             0]
        """
        return self._in_time(self._system.A, 1)

    def dyson(self, n: int, *, cumulative: bool = False) -> Element:
        r"""
        Return the term of order ``n`` of the propagator `U(t)` in the frame of `H_0`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: s = OperatorAlgebra(qubits="s").gen()
            sage: QuantumSystem(0, s + s.dag()).dyson(2, cumulative=True)
            -1/2*t^2 + 1 - I*t*s† - I*t*s
        """
        algebra, A = self._system.frame.algebra, self._system.A
        return self._in_time(series.dyson_term(algebra, A, m) for m in _orders(n, cumulative))

    def magnus(self, n: int, *, algorithm: str | None = None, cumulative: bool = False) -> Element:
        r"""
        Return the term of order ``n`` of `\Omega = \log U`.

        The algorithms are those of :meth:`Oscillator.magnus`. ``"permutations"`` needs frequencies
        that do not depend on the occupation of a boson, and ``"graphs"`` harmonic bosons alone.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: A = OperatorAlgebra(qubits="s"); sx, sy, sz = A.pauli(A.gen()); t = var("t")
            sage: QuantumSystem(0, sx + t*sy, time=t).magnus(2)
            1/6*I*t^3*s_z
        """
        if algorithm in ("permutations", "graphs"):
            self._require_one_order(f"the algorithm {algorithm!r}")
            if algorithm == "graphs":
                self._require_oscillator("a sum over graphs")
            elif self._system.frame.rates.occupations:
                raise ValueError(
                    "the permutation formula cannot take the time out of an anharmonic boson's phase"
                )
        orders, notation = _orders(n, cumulative, 1), self._system.frame
        return self._in_time(
            series.magnus_term(notation, self._system.A, m, algorithm) for m in orders
        )

    def magnus_by_loops(self, n: int) -> list[Element]:
        r"""
        Return the parts of `\Omega_n` from the graphs with 0, 1, 2, ... loops, for harmonic bosons.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a = OperatorAlgebra(bosons="a").gen(); t = var("t")
            sage: QuantumSystem(0, a^2 + a.dag()^2 + I*t*(a^2 - a.dag()^2), time=t).magnus_by_loops(2)
            [-2/3*I*t^3*a†*a, -1/3*I*t^3]
        """
        self._require_oscillator("a sum over graphs")
        self._require_one_order("a sum over graphs")
        parts = loop_parts(self._system.frame, self._system.A[1], whole_number(n, "the order", 1))
        return [self._in_time([part]) for part in parts]

    def classical_magnus(self, n: int) -> Element:
        r"""
        Return `\Omega_n` with Poisson brackets for commutators, for harmonic bosons.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
            sage: a = OperatorAlgebra(bosons="a").gen(); t = var("t")
            sage: QuantumSystem(0, a^2 + a.dag()^2 + I*t*(a^2 - a.dag()^2), time=t).classical_magnus(2)
            -2/3*I*t^3*a†*a
        """
        self._require_oscillator("a Poisson bracket")
        algebra, n = self._system.frame.algebra, whole_number(n, "the order", 1)
        return self._in_time(
            [series.magnus_by_recursion(algebra, self._system.A, n, classical=True)]
        )


def _restore_system(version: int, state: tuple) -> QuantumSystem:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled quantum system")
    parts, options = state
    H0, *V = (
        matrix(SR, x[0], list(map(restored, x[1]))) if isinstance(x, tuple) else x for x in parts
    )
    return QuantumSystem(H0, V, **options)

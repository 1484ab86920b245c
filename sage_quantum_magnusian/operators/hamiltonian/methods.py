r"""
The methods of an :class:`Oscillator` that is made from a Hamiltonian
"""

from __future__ import annotations

from collections.abc import Sequence

from sage.all import Integer
from sage.structure.element import Element

from sage_quantum_magnusian.operators.hamiltonian.oscillator_hamiltonian import (
    OscillatorHamiltonian,
)
from sage_quantum_magnusian.runtime.messages.arguments import whole_number


class HamiltonianMethods:
    """The effective Hamiltonian, the kick operator and the energies."""

    _given: OscillatorHamiltonian | None = None

    def _hamiltonian(self) -> OscillatorHamiltonian:
        if self._given is None:
            raise ValueError(
                "this oscillator has a symbol but no Hamiltonian; use Oscillator.from_hamiltonian"
            )
        return self._given

    def effective_hamiltonian(
        self, n: int, *, kind: str = "van_vleck", classical: bool = False
    ) -> Element:
        r"""
        Return the term of order ``n`` in `V` of the effective Hamiltonian, in normal order.

        In the frame of the free motion, and so without `\sum \omega a^\dagger a`,

        .. MATH::

            U(t) = e^{-iK(t)} \, e^{-i H_{\mathrm{eff}} t} \, e^{iK(0)} .

        INPUT:

        - ``n`` -- the order, from 1 on
        - ``kind`` -- one of

          - ``"van_vleck"`` (the default) -- `K` has zero mean. For a static `V`, this is the
            Schrieffer--Wolff expansion.
          - ``"floquet_magnus"`` -- `K(0) = 0`, so that `H_{\mathrm{eff}} = i\Omega(T)/T` over a
            period `T`. Its diagonal is not the spectrum.

        - ``classical`` -- whether to take `V` as it is written for a function on phase space, and
          Poisson brackets for commutators

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: g, w, a, ad = var("g, w, a, ad")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     g*(a + ad)^4, annihilation=a, creation=ad, frequencies=w, ordering="symmetric")
            sage: osc.effective_hamiltonian(2)
            -68*a^3*ad^3*g^2/w - 306*a^2*ad^2*g^2/w - 288*a*ad*g^2/w - 42*g^2/w
            sage: osc.effective_hamiltonian(2, classical=True)
            -68*a^3*ad^3*g^2/w
        """
        given, n = self._hamiltonian(), whole_number(n, "the order", 1)
        system = given.classical_system if classical else given.system
        given.doubts.of_series(system.frame, system.eliminated(n, kind))
        return given.modes.written(system.frame.terms(system.effective(n, kind), hermitian=True))

    def kick_operator(self, n: int, *, kind: str = "van_vleck", classical: bool = False) -> Element:
        r"""
        Return the term of order ``n`` of `K(t)`, with the options of :meth:`effective_hamiltonian`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: g, a, ad = var("g, a, ad")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     g*(a + ad), annihilation=a, creation=ad, frequencies=1, ordering="normal")
            sage: osc.kick_operator(1)
            -I*ad*g*e^(I*t) + I*a*g*e^(-I*t)
            sage: osc.kick_operator(1, kind="floquet_magnus").subs(t=0)
            0
        """
        given, n = self._hamiltonian(), whole_number(n, "the order", 1)
        system = given.classical_system if classical else given.system
        given.doubts.of_series(system.frame, system.eliminated(n, kind, with_last=True))
        return given.modes.written(system.frame.terms(system.generator(n, kind), 1))

    def energy(self, level: int | Element | Sequence[int | Element], n: int) -> Element:
        r"""
        Return the term of order ``n`` of the energy of a level, or under a drive its quasi-energy.

        The term of order 0 is `\sum \omega_k n_k`. A level that is mixed with a degenerate one at
        some order up to ``n`` is refused; see :meth:`energy_matrix`.

        INPUT:

        - ``level`` -- the number of quanta, or a tuple of them for several modes; each may be symbolic
        - ``n`` -- the order in `V`

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: g, a, ad, N = var("g, a, ad, N")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     g*(a + ad)^4, annihilation=a, creation=ad, frequencies=1, ordering="symmetric")
            sage: [osc.energy(0, n) for n in range(5)]
            [0, 3*g, -42*g^2, 1332*g^3, -61770*g^4]
            sage: osc.energy(N, 1)
            6*N^2*g + 6*N*g + 3*g
        """
        return self._hamiltonian().levels.energy(level, [whole_number(n, "the order")])

    def degenerate_states(self, level: int | Sequence[int], n: int) -> list[Integer | tuple]:
        """
        Return the sorted list of a level and all states that the orders up to ``n`` mix it with.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: g, a, ad, b, bd = var("g, a, ad, b, bd")
            sage: osc = Oscillator.from_hamiltonian(g*(a + ad)^2*(b + bd), annihilation=[a, b],
            ....:     creation=[ad, bd], frequencies=[1, 2], ordering="symmetric")
            sage: osc.degenerate_states((1, 0), 2), osc.degenerate_states((4, 0), 2)
            ([(1, 0)], [(0, 2), (2, 1), (4, 0)])
        """
        return self._hamiltonian().levels.degenerate_states(level, whole_number(n, "the order", 1))

    def energy_matrix(self, states: Sequence[int | Sequence[int]], n: int) -> Element:
        r"""
        Return the term of order ``n`` of the van Vleck Hamiltonian, as a matrix on these states.

        On the :meth:`degenerate_states` of a level, the eigenvalues of the sum over the orders are the
        energies. The term of order 0 holds the free energies. Under a drive these differ by its
        quanta, so leave that term out: the eigenvalues are then the shifts of the quasi-energy.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: g, a, ad, b, bd = var("g, a, ad, b, bd")
            sage: osc = Oscillator.from_hamiltonian(g*(a + ad)^2*(b + bd), annihilation=[a, b],
            ....:     creation=[ad, bd], frequencies=[1, 2], ordering="symmetric")
            sage: osc.energy_matrix(osc.degenerate_states((2, 0), 1), 1)
            [        0 sqrt(2)*g]
            [sqrt(2)*g         0]
        """
        return self._hamiltonian().levels.matrix(states, [whole_number(n, "the order")])

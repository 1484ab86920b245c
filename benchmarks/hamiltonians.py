"""
Effective Hamiltonians against pymablock and sympt, and the routes to the Magnus series.

Our times run from the Hamiltonian's symbols to the written result. sympt pins versions of NumPy, SymPy
and IPython that Sage cannot use, but runs without them:

    pip install --no-deps sympt multimethod==1.12 tabulate colorama
"""

import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from importlib.util import find_spec
from itertools import combinations_with_replacement, count, product
from math import factorial, isclose, prod
from operator import mul
from random import Random

from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from measuring import Result, compare, duration, measured, report, require_agreement, timed
from sage.all import QQ, SR, LaurentPolynomialRing, QuadraticField, cos
from sage.misc.misc_c import balanced_sum

from sage_quantum_magnusian import LimitExceeded, OperatorAlgebra, Oscillator, QuantumSystem

MINUTE = 60


def orders_in_a_minute(algorithm: str) -> list[tuple[float, int]]:
    """The seconds and a hash of each order that ends in a minute, for A = -i (a/z + ad z)^3."""
    i = QuadraticField(-1, "i").gen()
    t, z, a, ad = LaurentPolynomialRing(i.parent(), "t, z, a, ad").gens()
    roles = {"time": t, "annihilation": a, "creation": ad, "phases": {z: i}}
    symbol = -i * Oscillator(0, **roles).star(*[a * z**-1 + ad * z] * 3)
    found = []
    for n in count(1):
        start = time.perf_counter()
        try:
            alarm(MINUTE)
            value = Oscillator(symbol, **roles).magnus(n, algorithm=algorithm)
            cancel_alarm()
        except (AlarmInterrupt, LimitExceeded):
            cancel_alarm()
            break
        found.append((time.perf_counter() - start, hash(value(2, 3, 5, 7))))
    return found


def operators() -> None:
    reference = [value for _, value in measured(orders_in_a_minute, "recursion")]
    for algorithm in ("recursion", "logarithm", "permutations", "graphs"):
        seconds, values = zip(*measured(orders_in_a_minute, algorithm))
        require_agreement(algorithm, list(values[: len(reference)]), reference[: len(values)])
        target = f"; target 6: {'met' if len(values) >= 6 else 'MISSED'}" * (algorithm == "graphs")
        print(
            f"cubic oscillator by {algorithm}: order {len(values)} in {duration(seconds[-1])}{target}",
            flush=True,
        )


# The levels and frequencies at which the two sides are compared. From order 5 on, pymablock 2.2.1
# agrees with the Fock basis only on the levels 0 and 1.
LEVELS = {1: [(0,), (1,)], 2: [(0, 0), (1, 2), (3, 1)]}
FREQUENCIES = (Fraction(10, 7), Fraction(31, 11))


def our_hamiltonian(modes: int, order: int) -> Result:
    """For x^4 at the frequency 1, or for x^2 y at two symbolic frequencies; reading it is timed too."""
    g, a, ad, b, bd, v, w = SR.var("g, a, ad, b, bd, v, w")
    V = g * (a + ad) ** 4 if modes == 1 else g * (a + ad) ** 2 * (b + bd)
    roles = {"annihilation": [a, b][:modes], "creation": [ad, bd][:modes], "ordering": "symmetric"}

    def work() -> Oscillator:
        osc = Oscillator.from_hamiltonian(V, frequencies=1 if modes == 1 else [v, w], **roles)
        osc.effective_hamiltonian(order)
        return osc

    values = {g: 1, v: QQ(FREQUENCIES[0]), w: QQ(FREQUENCIES[1])}
    return timed(work, lambda osc: [str(osc.energy(n, order).subs(values)) for n in LEVELS[modes]])


def pymablock_hamiltonian(modes: int, order: int) -> Result:
    import sympy
    from pymablock import block_diagonalize
    from pymablock.number_ordered_form import NumberOperator
    from sympy.physics.quantum import Dagger
    from sympy.physics.quantum.boson import BosonOp

    a, b, (v, w) = BosonOp("a"), BosonOp("b"), sympy.symbols("v w", positive=True)
    x, y = a + Dagger(a), b + Dagger(b)
    H = [Dagger(a) * a, x**4] if modes == 1 else [v * Dagger(a) * a + w * Dagger(b) * b, x**2 * y]

    def energies(term: sympy.Expr) -> list[str]:
        numbers, term = (NumberOperator(a), NumberOperator(b)), term.as_expr()
        values = dict(zip((v, w), map(sympy.Rational, FREQUENCIES)))
        return [
            str(term.xreplace(values | dict(zip(numbers, map(sympy.Integer, n)))))
            for n in LEVELS[modes]
        ]

    matrices = [sympy.Matrix([[part]]) for part in H]
    return timed(lambda: block_diagonalize(matrices)[0][0, 0, order][0, 0], energies)


def fock_energy(words: list, free: Callable, level: tuple[int, ...], order: int) -> Fraction:
    """
    By Rayleigh-Schrödinger theory, with a as d/dz on the states z^n.

    A word is a coefficient and the modes whose positions it multiplies.
    """
    states, energies, first = [{level: Fraction(1)}], [], {}
    for step in range(order):
        if step == order - 1 > 0:  # V is symmetric, and the state z^n has the norm n!
            norms = ((prod(map(factorial, n)), x * states[-1].get(n, 0)) for n, x in first.items())
            return sum(norm * x for norm, x in norms) / prod(map(factorial, level))
        source = Counter()
        for c, modes in words:
            part = {n: c * x for n, x in states[-1].items()}
            for k in modes:
                moved = Counter()
                for n, x in part.items():
                    moved[(*n[:k], n[k] + 1, *n[k + 1 :])] += x
                    if n[k]:
                        moved[(*n[:k], n[k] - 1, *n[k + 1 :])] += n[k] * x
                part = moved
            source.update(part)
        first = first if step else dict(source)
        energies.append(source[level])
        for energy, state in zip(energies, reversed(states)):
            source.subtract({n: energy * x for n, x in state.items()})
        states.append(
            {n: x / (free(level) - free(n)) for n, x in source.items() if n != level and x}
        )
    return energies[-1]


def harmonic(frequencies: Sequence) -> Callable:
    return lambda level: sum(map(mul, frequencies, level))


# The values of w, W and K, and the occupations of the resonator and its partner, in comparisons.
VALUES = (Fraction(10, 7), Fraction(31, 11), Fraction(-3, 13))
STATES = [(0, 0), (0, 1), (1, 0), (1, 1)]


def our_circuit(partner: str, order: int) -> Result:
    """The Rabi model, or a resonator and a transmon; all is symbolic."""
    g, *symbols = _, w, W, K = SR.var("g, w, W, K")

    def work() -> object:
        if partner == "qubit":
            A = OperatorAlgebra(bosons="a", qubits="b")
            (a, b), free = A.gens(), W * A.pauli(A.gen(1))[2] / 2
        else:
            a, b = OperatorAlgebra(bosons="a, b").gens()
            free = W * b.dag() * b + K * b.dag() ** 2 * b**2 / 2
        system = QuantumSystem(w * a.dag() * a + free, g * (a + a.dag()) * (b + b.dag()))
        return system.effective_hamiltonian(order)

    values = {g: 1, **dict(zip(symbols, map(QQ, VALUES)))}
    return timed(work, lambda H: list(map(str, H.subs(values).to_matrix(cutoff=2).diagonal())))


def pymablock_circuit(partner: str, order: int) -> Result:
    import sympy
    from pymablock import block_diagonalize
    from pymablock.number_ordered_form import NumberOperator
    from sympy.physics.quantum import Dagger
    from sympy.physics.quantum.boson import BosonOp

    a, b, symbols = BosonOp("a"), BosonOp("b"), sympy.symbols("w W K", real=True)
    (w, W, K), x = symbols, a + Dagger(a)
    if partner == "qubit":
        H = [
            sympy.diag(w * Dagger(a) * a - W / 2, w * Dagger(a) * a + W / 2),
            sympy.Matrix([[0, x], [x, 0]]),
        ]
    else:
        free = w * Dagger(a) * a + W * Dagger(b) * b + K * Dagger(b) ** 2 * b**2 / 2
        H = [sympy.Matrix([[free]]), sympy.Matrix([[x * (b + Dagger(b))]])]

    def energies(term: sympy.Matrix) -> list[str]:
        values = dict(zip(symbols, map(sympy.Rational, VALUES)))
        found = []
        for n, m in STATES:
            entry = term[m, m] if partner == "qubit" else term[0, 0]
            numbers = {NumberOperator(a): sympy.Integer(n), NumberOperator(b): sympy.Integer(m)}
            found.append(str(entry.as_expr().xreplace(values | numbers)))
        return found

    return timed(lambda: block_diagonalize(H)[0][0, 0, order], energies)


def qubit_energies(order: int, harmonics: bool) -> list[str]:
    """
    By Rayleigh-Schrödinger theory for the Rabi model, or in Floquet's space for the driven qubit.

    The state n stands beside the qubit's m, which changes with every step.
    """
    w, W, _ = VALUES
    found = []
    for start, m in STATES[:2] if harmonics else STATES:
        states, energies = [{start: Fraction(1)}], []
        for _ in range(order):
            source = Counter()
            for n, x in states[-1].items():
                source[n + 1] += x / 2 if harmonics else x
                source[n - 1] += x / 2 if harmonics else x * n
            energies.append(source[start])
            for energy, state in zip(energies, reversed(states)):
                source.subtract({n: energy * x for n, x in state.items()})
            gaps = {n: w * (start - n) + W * (2 * m - 1) * ((n - start) % 2) for n in source}
            states.append({n: x / gaps[n] for n, x in source.items() if n != start and x})
        found.append(str(energies[-1]))
    return found


def our_driven_qubit(order: int) -> Result:
    g, w, W, t = SR.var("g, w, W, t")

    def work() -> object:
        A = OperatorAlgebra(qubits="s")
        sx, _, sz = A.pauli(A.gen())
        return QuantumSystem(W * sz / 2, g * cos(w * t) * sx, time=t).effective_hamiltonian(order)

    values = {g: 1, w: QQ(VALUES[0]), W: QQ(VALUES[1])}
    return timed(work, lambda H: list(map(str, H.subs(values).to_matrix().diagonal())))


def sympt_driven_qubit(order: int) -> Result:
    import sympy
    from sympt import EffectiveFrame, RDBasis, RDSymbol, hbar, t

    w, W = (RDSymbol(name, real=True, positive=True) for name in "wW")
    g, spin = RDSymbol("g", order=1, real=True), RDBasis("sigma", 2)
    _, sx, _, sz = spin.basis

    def work() -> object:
        frame = EffectiveFrame(
            hbar * W * sz / 2, hbar * g * sympy.cos(w * t) * sx, subspaces=[spin], verbose=False
        )
        frame.solve(max_order=order, method="SW")
        frame.get_H("matrix")
        return frame.H_corrections[order]

    values = {g: 1, hbar: 1, w: sympy.Rational(VALUES[0]), W: sympy.Rational(VALUES[1])}
    # Its diagonal keeps terms that oscillate, and the quasi-energy is their mean.
    return timed(
        work, lambda H: [str(H[k, k].subs(values).expand().as_independent(t)[0]) for k in (1, 0)]
    )


def ring_states(sites: int) -> list[tuple[int, ...]]:
    """Half filled and with Sz = 0; the states without a double occupation come first."""
    halves = [x for x in product((0, 1), repeat=sites) if 2 * sum(x) == sites]
    return sorted((up + down for up in halves for down in halves), key=doubles)


def doubles(state: tuple[int, ...]) -> int:
    return sum(map(mul, state, state[len(state) // 2 :]))


def ring_bonds(sites: int) -> list[tuple[int, int]]:
    bonds = [(k + spin, (k + 1) % sites + spin) for k in range(sites) for spin in (0, sites)]
    return bonds + [bond[::-1] for bond in bonds]


def hops(state: tuple[int, ...]) -> Iterator[tuple[tuple[int, ...], int]]:
    for i, j in ring_bonds(len(state) // 2):
        if state[j] > state[i]:
            after = tuple(1 - n if k in (i, j) else n for k, n in enumerate(state))
            yield after, -((-1) ** sum(state[min(i, j) + 1 : max(i, j)]))


def our_hubbard_ring(sites: int) -> Result:
    J, U = SR.var("J, U")

    def work() -> QuantumSystem:
        c = OperatorAlgebra(fermions=[f"c{k}" for k in range(2 * sites)]).gens()
        H0 = U * sum(x.dag() * x * y.dag() * y for x, y in zip(c, c[sites:]))
        system = QuantumSystem(H0, -J * sum(c[i].dag() * c[j] for i, j in ring_bonds(sites)))
        system.effective_hamiltonian(4)
        return system

    states = [state for state in ring_states(sites) if not doubles(state)][:6]
    return timed(
        work, lambda S: list(map(str, S.energy_matrix(states, 4).subs({J: 1, U: 1}).list()))
    )


def pymablock_hubbard_ring() -> Result:
    import sympy
    from pymablock import block_diagonalize

    (J, U), states = sympy.symbols("J U", positive=True), ring_states(4)
    H0 = sympy.diag(*(U * doubles(state) for state in states))
    V = sympy.Matrix([[J * dict(hops(state)).get(x, 0) for x in states] for state in states])
    blocks = [int(doubles(state) > 0) for state in states]
    return timed(
        lambda: block_diagonalize([H0, V], subspace_indices=blocks)[0][0, 0, 4],
        lambda H: list(map(str, H.subs({J: 1, U: 1}))),
    )


def spin_block(sites: int) -> list[str]:
    """The fourth order on six states without a double occupation, by Takahashi's formula."""

    def walk(state: tuple[int, ...], powers: Sequence[int]) -> Counter:
        """Apply the hopping, and between two hops a power of the resolvent, or for 0 the projector."""
        vector = Counter(dict(hops(state)))
        for k in powers:
            vector, before = Counter(), vector
            for x, c in before.items():
                if bool(k) == bool(doubles(x)):
                    vector.update({y: c * sign / Fraction(-doubles(x)) ** k for y, sign in hops(x)})
        return vector

    states = [state for state in ring_states(sites) if not doubles(state)][:6]
    rows = [
        [walk(state, powers) for powers in ((1, 1, 1), (2, 0, 1), (1, 0, 2))] for state in states
    ]
    return [str(Fraction(u[x] - (v[x] + w[x]) / Fraction(2))) for u, v, w in rows for x in states]


def force_field(modes: int, degrees: Sequence[int]) -> tuple[list[float], list]:
    """Frequencies, and a float for each product of positions."""
    generator = Random(modes)
    products = (x for k in degrees for x in combinations_with_replacement(range(modes), k))
    words = [(generator.uniform(-1e-6, 1e-6), x) for x in products]
    return [generator.uniform(1, 3) for _ in range(modes)], words


def our_positions(
    front: str, frequencies: Sequence, words: list, order: int, level: tuple, values: dict
) -> Result:
    """For a sum of products of positions. At the order 0 it is only read."""
    count = len(frequencies)
    if front == "Oscillator":
        a, ad = (SR.var(" ".join(f"{name}{k}" for k in range(count))) for name in ("a", "ad"))
        positions = [x + y for x, y in zip(a, ad)]
        V = balanced_sum([c * prod(positions[k] for k in x) for c, x in words])

    def work() -> Oscillator | QuantumSystem:
        if front == "Oscillator":
            roles = {"annihilation": a, "creation": ad, "ordering": "symmetric"}
            system = Oscillator.from_hamiltonian(V, frequencies=frequencies, **roles)
        else:
            modes = OperatorAlgebra(bosons=[f"a{k}" for k in range(count)]).gens()
            x = [b + b.dag() for b in modes]
            H0 = sum(w * b.dag() * b for w, b in zip(frequencies, modes))
            system = QuantumSystem(H0, sum(c * prod(x[k] for k in y) for c, y in words))
        if order:
            system.effective_hamiltonian(order)
        return system

    return timed(work, lambda system: float(SR(system.energy(level, order or 1)).subs(values)))


def our_force_field(front: str, modes: int, degrees: Sequence[int], order: int) -> Result:
    frequencies, words = force_field(modes, degrees)
    level = (1,) + (0,) * (modes - 1)
    found = our_positions(front, frequencies, words, order, level, {})
    expected = fock_energy(words, harmonic(frequencies), level, order or 1)
    require_agreement("a force field", isclose(found.value, expected, rel_tol=1e-9), True)
    return found


def our_cube() -> Result:
    symbols, level = SR.var("u, v, w"), (1, 0, 2)
    words = [(1, x) for x in product(range(3), repeat=3)]
    found = our_positions(
        "Oscillator", symbols, words, 4, level, dict(zip(symbols, map(QQ, VALUES)))
    )
    require_agreement(
        "the cube", found.value, float(fock_energy(words, harmonic(VALUES), level, 4))
    )
    return found


def within(name: str, ours: Result, seconds: float) -> None:
    report(
        name, ours, f"target {duration(seconds)}: {'met' if ours.seconds <= seconds else 'MISSED'}"
    )


def magnus_with_symbolic_rates() -> Result:
    i = QuadraticField(-1, "i").gen()
    v, w = i.parent()["v, w"].fraction_field().gens()
    t, y, z, a, ad, b, bd = LaurentPolynomialRing(v.parent(), "t, y, z, a, ad, b, bd").gens()
    symbol = -i * (a * y**-1 + ad * y) ** 2 * (b * z**-1 + bd * z)
    roles = {
        "time": t,
        "annihilation": [a, b],
        "creation": [ad, bd],
        "phases": {y: i * v, z: i * w},
    }
    return timed(lambda: Oscillator(symbol, **roles).magnus(3), bool)


def hamiltonians() -> None:
    baseline = measured(pymablock_hamiltonian, 1, 5)
    compare("quartic oscillator, order 5", measured(our_hamiltonian, 1, 5), baseline, 100)
    ours = measured(our_hamiltonian, 1, 20)
    expected = [str(fock_energy([(1, [0] * 4)], sum, level, 20)) for level in LEVELS[1]]
    require_agreement("the quartic oscillator", ours.value, expected)
    within("quartic oscillator, order 20", ours, baseline.seconds)
    baseline = measured(pymablock_hamiltonian, 2, 4)
    compare("two symbolic frequencies, order 4", measured(our_hamiltonian, 2, 4), baseline, 10)
    report("magnus(3) with two symbolic rates", measured(magnus_with_symbolic_rates))


def quantum_systems() -> None:
    baseline = measured(pymablock_circuit, "qubit", 6)
    compare("Rabi model, order 6", measured(our_circuit, "qubit", 6), baseline, 100)
    ours = measured(our_circuit, "qubit", 10)
    require_agreement("the Rabi model", ours.value, qubit_energies(10, harmonics=False))
    within("Rabi model, order 10", ours, baseline.seconds)
    baseline = measured(pymablock_circuit, "transmon", 4)
    compare("transmon and resonator, order 4", measured(our_circuit, "transmon", 4), baseline, 20)
    ours = measured(our_driven_qubit, 12)
    require_agreement("the driven qubit", ours.value, qubit_energies(12, harmonics=True))
    if find_spec("sympt"):
        baseline = measured(sympt_driven_qubit, 4)
        compare("driven qubit, order 4", measured(our_driven_qubit, 4), baseline, 30)
        within("driven qubit, order 12", ours, baseline.seconds)
    else:
        report("driven qubit, order 4", measured(our_driven_qubit, 4), "no baseline without sympt")
        report("driven qubit, order 12", ours)
    compare(
        "Hubbard ring of four, order 4",
        measured(our_hubbard_ring, 4),
        measured(pymablock_hubbard_ring),
        1,
    )
    ours = measured(our_hubbard_ring, 8)
    require_agreement("the ring of eight", ours.value, spin_block(8))
    within("Hubbard ring of eight, order 4", ours, MINUTE)
    within(
        "reading a dense quartic V on 10 modes",
        measured(our_force_field, "Oscillator", 10, (4,), 0),
        1.3,
    )
    for front in ("Oscillator", "QuantumSystem"):
        within(
            f"force field on 12 modes, {front}", measured(our_force_field, front, 12, (3, 4), 2), 10
        )
    within("cube of three positions, order 4", measured(our_cube), 3.8)


GROUPS = (hamiltonians, quantum_systems, operators)

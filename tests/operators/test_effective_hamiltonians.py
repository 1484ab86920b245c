"""Effective Hamiltonians and energies, against routes that share no code with them."""

from collections import Counter
from itertools import product

import numpy
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import CDF, QQ, SR, I, PolynomialRing, QQbar, QuadraticField, cos, exp, pi, sin, sqrt
from scipy.integrate import quad, solve_ivp
from scipy.linalg import expm

from sage_quantum_magnusian import GraphSeries, LimitExceeded, Oscillator, magnusian

a, ad, b, bd, c, cd, g, h, t, v, w, N = SR.var("a, ad, b, bd, c, cd, g, h, t, v, w, N")
X, Y, Z = a + ad, b + bd, c + cd


def oscillator(V, *frequencies, ordering="symmetric"):
    modes = {
        "annihilation": [a, b, c][: len(frequencies)],
        "creation": [ad, bd, cd][: len(frequencies)],
    }
    return Oscillator.from_hamiltonian(
        V, frequencies=frequencies, ordering=ordering, time=t, **modes
    )


def same(x, y):
    return SR(x - y).expand().normalize().expand().is_trivial_zero()


def rayleigh_schroedinger(words, frequencies, level, order):
    """The energies of order 1 on, on states z^n. A word lists (mode, shift) from left to right."""

    def applied(state):
        result = Counter()
        for (word, coefficient), (n, amplitude) in product(words, state.items()):
            n = list(n)
            for mode, shift in reversed(word):
                amplitude *= n[mode] if shift < 0 else 1
                n[mode] += shift
            if amplitude:
                result[tuple(n)] += coefficient * amplitude
        return result

    states, energies = [{level: 1}], []
    for _ in range(order):
        source = applied(states[-1])
        energies.append(source[level])
        for energy, state in zip(energies, reversed(states)):
            source.subtract({n: energy * x for n, x in state.items()})
        gaps = {n: sum(f * (i - j) for f, i, j in zip(frequencies, level, n)) for n in source}
        states.append({n: x / gaps[n] for n, x in source.items() if x})
    return energies


def positions(modes, coefficient=1):
    """The words of a product of the positions of these modes."""
    return [
        (list(zip(modes, shifts)), coefficient) for shifts in product((1, -1), repeat=len(modes))
    ]


def test_the_known_values():
    quartic, cubic = oscillator(g * X**4, 1), oscillator(g * X**3, 1)
    assert [quartic.energy(0, n) / g**n for n in range(1, 5)] == [3, -42, 1332, -61770]
    assert [cubic.energy(0, n) / g**n for n in range(1, 5)] == [0, -11, 0, -930]
    kerr = oscillator(g / 3 * X**3 + h / 4 * X**4, w)
    H = kerr.effective_hamiltonian(1) + kerr.effective_hamiltonian(2)
    K = -H.coefficient(ad, 2).coefficient(a, 2)
    assert same(K - K.coefficient(h, 2) * h**2, -3 * h / 2 + 10 * g**2 / (3 * w))


@pytest.mark.parametrize("order", [6, pytest.param(20, marks=pytest.mark.slow)])
def test_the_quartic_oscillator_against_the_fock_basis(order):
    osc = oscillator(X**4, 1)
    polynomial = osc.energy(N, order)
    for level in (0, 2, 5):
        expected = rayleigh_schroedinger(positions([0] * 4), [QQ(1)], (level,), order)
        assert [osc.energy(level, n + 1) for n in range(order)] == expected
        assert polynomial.subs({N: level}) == expected[-1]


@pytest.mark.slow
def test_both_recursions_give_one_hamiltonian():
    V = g * X**3 + X**4 + I * (a**2 - ad**2)
    with_kick = oscillator(V, w)
    with_kick.kick_operator(4)
    assert same(with_kick.effective_hamiltonian(4), oscillator(V, w).effective_hamiltonian(4))


@pytest.mark.slow
@settings(max_examples=10)
@given(
    st.lists(st.lists(st.integers(0, 1), min_size=1, max_size=3), min_size=1, max_size=3),
    st.tuples(st.integers(0, 3), st.integers(0, 3)),
)
def test_two_modes_against_the_fock_basis(terms, level):
    frequencies = QQ(1), QQ((17, 13))
    V = sum((k + 1) * SR.prod([X, Y][mode] for mode in modes) for k, modes in enumerate(terms))
    words = [word for k, modes in enumerate(terms) for word in positions(modes, k + 1)]
    osc = oscillator(V, *frequencies)
    expected = rayleigh_schroedinger(words, frequencies, level, 4)
    assert [osc.energy(level, n) for n in (4, 3, 2, 1)] == expected[::-1]


def test_symbolic_frequencies_against_the_fock_basis():
    frequencies = PolynomialRing(QQ, "v, w").fraction_field().gens()
    expected = rayleigh_schroedinger(positions([0, 0, 1]), frequencies, (1, 2), 4)[-1]
    assert same(oscillator(X**2 * Y, v, w).energy((1, 2), 4), SR(expected))


@pytest.mark.slow
def test_three_symbolic_frequencies_against_the_fock_basis():
    values = QQ((10, 7)), QQ((31, 11)), QQ((5, 13))
    words = positions([0, 1, 2]) + positions([0, 0, 1])
    energy = oscillator(X * Y * Z + X**2 * Y, v, w, h).energy((1, 0, 2), 4)
    expected = rayleigh_schroedinger(words, values, (1, 0, 2), 4)[-1]
    assert energy.subs(dict(zip((v, w, h), values))) == expected


@pytest.mark.parametrize(
    ("frequencies", "coupling"),
    [((v, w, h), 1), ((v, w, 2), 1), ((v, w, v + h / 2), 1), ((v, w, h), sqrt(v) / sqrt(w))],
    ids=str,
)
def test_the_ground_state_has_no_pole_at_a_resonance_above_it(frequencies, coupling):
    energy = oscillator(coupling * X * Y * Z, *frequencies).energy((0, 0, 0), 4)
    expected = rayleigh_schroedinger(positions([0, 1, 2]), [QQ(1), QQ(1), QQ(2)], (0, 0, 0), 4)
    assert energy.subs({v: 1, w: 1, h: 2}) == expected[-1]


@pytest.mark.parametrize("number", [(0, 1), (1, 1)], ids=str)
def test_no_false_pole_between_a_symbol_and_an_algebraic_frequency(number):
    K, root = QuadraticField(2), number[0] + number[1] * sqrt(2)
    found = oscillator(X**2 * Y, w, 2 * root).energy((0, 0), 4).subs({w: root})
    frequencies = [K(list(number)), 2 * K(list(number))]
    assert QQbar(found) == rayleigh_schroedinger(positions([0, 0, 1]), frequencies, (0, 0), 4)[-1]


def test_roots_of_the_frequencies_in_a_coupling_stay_out_of_the_denominators():
    energy = oscillator(sqrt(v) * sqrt(w) * X * Y, v, w).energy((1, 0), 2)
    assert same(energy, v * w * (1 / (v - w) - 2 / (v + w)))
    assert "sqrt" not in str(energy)


def test_an_algebraic_frequency_against_the_fock_basis():
    K = QuadraticField(2)
    x, y = rayleigh_schroedinger(positions([0, 0, 1]), [K(1), K.gen()], (1, 1), 4)[-1].list()
    assert oscillator(X**2 * Y, 1, sqrt(2)).energy((1, 1), 4).is_trivially_equal(x + y * sqrt(2))


def test_a_quadratic_hamiltonian_against_its_exact_spectrum():
    exact = sqrt(w**2 + 4 * g * w) * (N + QQ((1, 2)))
    osc = oscillator(g * X**2, w)
    for n in range(1, 6):
        term = exact.derivative(g, n).subs({g: 0}) / numpy.prod(range(1, n + 1))
        assert (osc.energy(N, n) - term * g**n).subs({w: 3}).expand().is_trivial_zero()


def test_the_classical_part_is_the_energy_as_a_function_of_the_action():
    osc, coupling, energy = oscillator(g * X**4, 1), 1e-3, 1.0
    # With x = sqrt(2) q, the turning point solves q^2/2 + 4 g q^4 = E.
    top = (numpy.sqrt(1 + 64 * coupling * energy) - 1) / (16 * coupling)

    def integrand(angle):
        rest = 1 + 8 * coupling * top * (1 + numpy.sin(angle) ** 2)
        return top * numpy.cos(angle) ** 2 * numpy.sqrt(rest)

    action = quad(integrand, 0, 2 * numpy.pi, epsabs=1e-13)[0] / (2 * numpy.pi)
    terms = [osc.effective_hamiltonian(n, classical=True) for n in range(1, 9)]
    total = action + float(sum(terms).subs({a: action, ad: 1, g: coupling}))
    assert total == pytest.approx(energy, abs=1e-11)
    assert same(terms[2], osc.effective_hamiltonian(3).coefficient(a, 4) * a**4)


@pytest.mark.slow
@pytest.mark.parametrize(("frequencies", "order"), [((1,), 4), ((1, QQ((7, 5))), 2)])
def test_against_pymablock(frequencies, order):
    pymablock = pytest.importorskip("pymablock", reason="pymablock needs a newer SymPy and NumPy")
    import sympy
    from pymablock.number_ordered_form import NumberOperator
    from sympy.physics.quantum import Dagger
    from sympy.physics.quantum.boson import BosonOp

    modes = [BosonOp(name) for name in "ab"[: len(frequencies)]]
    x, y = modes[0] + Dagger(modes[0]), modes[-1] + Dagger(modes[-1])
    V, rates = x**2 * y**2 if len(modes) == 1 else x**2 * y, [sympy.sympify(f) for f in frequencies]
    free = sum(f * Dagger(m) * m for f, m in zip(rates, modes))
    theirs = pymablock.block_diagonalize([sympy.Matrix([[free]]), sympy.Matrix([[V]])])[0]
    osc = Oscillator.from_hamiltonian(V, annihilation=modes, frequencies=rates)
    level = sympy.symbols(f"n:{len(modes)}")
    for n in range(2, order + 1):
        expected = (
            theirs[0, 0, n][0, 0].as_expr().subs(dict(zip(map(NumberOperator, modes), level)))
        )
        assert sympy.simplify(expected - osc.energy(level, n)) == 0 != expected


SIZE = 14
LOWER = numpy.diag(numpy.sqrt(numpy.arange(1, SIZE)), 1)
NUMBER, POSITION = LOWER.T @ LOWER, LOWER + LOWER.T


def fock_matrix(symbol):
    power = numpy.linalg.matrix_power
    return sum(
        complex(CDF(y)) * power(LOWER.T, int(p)) @ power(LOWER, int(q))
        for x, p in symbol.expand().coefficients(ad)
        for y, q in x.coefficients(a)
    )


def propagator(coupling, time, rate):
    """For V = x^3/3 + cos(rate t + 1) x + (1 + sin(rate t)) x^2."""
    square = POSITION @ POSITION

    def derivative(s, U):
        V = (
            square @ POSITION / 3
            + numpy.cos(rate * s + 1) * POSITION
            + numpy.sin(rate * s) * square
        )
        return (-1j * (NUMBER + coupling * (V + square)) @ U.reshape(SIZE, SIZE)).ravel()

    start = numpy.eye(SIZE, dtype=complex).ravel()
    solved = solve_ivp(derivative, (0, time), start, method="DOP853", rtol=1e-13, atol=1e-14)
    return solved.y[:, -1].reshape(SIZE, SIZE)


def driven(rate):
    return oscillator(X**3 / 3 + cos(rate * t + 1) * X + (1 + sin(rate * t)) * X**2, 1)


@pytest.mark.slow
def test_quasi_energies_against_a_numerical_propagator():
    rate = 1 + sqrt(3)
    osc, period = driven(rate), float(2 * pi / rate)
    terms = [float(osc.energy(1, n)) for n in range(5)]

    def errors(coupling):
        values, vectors = numpy.linalg.eig(propagator(coupling, period, float(rate)))
        value = values[numpy.argmax(abs(vectors[1]))]
        sums = numpy.cumsum([x * coupling**n for n, x in enumerate(terms)])
        return abs(numpy.angle(value * numpy.exp(1j * period * sums)))[1:]

    assert numpy.log2(errors(0.008) / errors(0.004)) == pytest.approx([2, 3, 4, 5], abs=0.25)


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["van_vleck", "floquet_magnus"])
def test_the_kick_and_the_hamiltonian_give_the_propagator(kind):
    osc, time = driven(2), QQ((13, 10))  # resonant, so the terms of the Hamiltonian do not commute
    kicks = [osc.kick_operator(n, kind=kind) for n in (1, 2, 3)]
    H = [fock_matrix(osc.effective_hamiltonian(n, kind=kind)) for n in (1, 2, 3)]
    late, early = ([fock_matrix(K.subs({t: s})) for K in kicks] for s in (time, 0))
    assert kind == "van_vleck" or numpy.allclose(early, 0)
    assert kind != "van_vleck" or all(x.has(t) for K in kicks for x in K.expand().operands())

    def errors(coupling):
        exact = expm(1j * float(time) * NUMBER) @ propagator(coupling, float(time), 2)
        sums = ([coupling ** (n + 1) * x for n, x in enumerate(xs)] for xs in (late, H, early))
        forms = zip(*(numpy.cumsum(terms, axis=0) for terms in sums))
        made = [expm(-1j * K) @ expm(-1j * float(time) * F) @ expm(1j * K0) for K, F, K0 in forms]
        return numpy.array([numpy.linalg.norm((U - exact)[:, :2]) for U in made])

    assert numpy.log2(errors(0.002) / errors(0.001)) == pytest.approx([2, 3, 4], abs=0.05)


def test_floquet_magnus_is_the_magnusian_over_a_period():
    osc = oscillator(g * X**4, 1)
    H = osc.effective_hamiltonian(3, kind="floquet_magnus")
    assert same(H, I * osc.magnus(3).subs({t: 2 * pi}) / (2 * pi))
    assert H.subs({a: 0, ad: 0}) != osc.energy(0, 3)


def test_a_high_frequency_drive_against_the_commutator_of_its_harmonics():
    osc = oscillator(g * (a**2 * exp(I * w * t) + ad**2 * exp(-I * w * t)), 0)
    assert same(osc.effective_hamiltonian(2), g**2 * (4 * ad * a + 2) / w)


@pytest.mark.slow
def test_degenerate_levels_against_numerical_eigenvalues():
    osc = oscillator(X**2 * Y, 1, 2)
    with pytest.raises(ValueError, match=r"\(4, 0\) is degenerate with \(2, 1\).*energy_matrix"):
        osc.energy((4, 0), 2)
    with pytest.raises(ValueError, match=r"\(N, 0\) is degenerate with \(N - 2, 1\)"):
        osc.energy((N, 0), 1)
    expected = rayleigh_schroedinger(positions([0, 0, 1]), [QQ(1), QQ(2)], (1, 0), 4)
    assert osc.energy((1, 0), 4) == expected[-1]
    states = osc.degenerate_states((4, 0), 3)
    terms = [osc.energy_matrix(states, n) for n in range(4)]
    assert all(M.transpose() == M for M in terms)
    x, number, one = POSITION[:11, :11], NUMBER[:11, :11], numpy.eye(11)

    def error(coupling):
        H = numpy.kron(number, one) + 2 * numpy.kron(one, number) + coupling * numpy.kron(x @ x, x)
        exact = [E for E in numpy.linalg.eigvalsh(H) if abs(E - 4) < 0.5]
        ours = sum(coupling**n * M.change_ring(CDF).numpy() for n, M in enumerate(terms))
        return numpy.linalg.norm(numpy.linalg.eigvalsh(ours) - exact)

    assert numpy.log2(error(0.002) / error(0.001)) == pytest.approx(4, abs=0.05)


def test_mixing_counts_from_the_order_at_which_it_sets_in():
    osc = oscillator(g * X * Z + g * Y * Z, 1, 1, 3)
    assert osc.energy((1, 0, 0), 1) == 0
    with pytest.raises(ValueError, match="the order 2 mixes"):
        osc.energy((1, 0, 0), 3)
    # The paths from a to b through the modes above and below them cancel, but only at v = w.
    for gap, states in ((w, 1), (v, 2)):
        V = (ad + bd) * (c + SR.var("d")) + (a + b) * (cd + SR.var("dd"))
        modes = {"annihilation": [a, b, c, SR.var("d")], "creation": [ad, bd, cd, SR.var("dd")]}
        frequencies = [h, h, h + w, h - gap]
        osc = Oscillator.from_hamiltonian(V, frequencies=frequencies, ordering="normal", **modes)
        assert len(osc.degenerate_states((1, 0, 0, 0), 2)) == states


@pytest.mark.parametrize(
    "frequencies",
    [
        (w, 2 * w),
        (v + w, 2 * v + 2 * w),
        (0.1, 0.2),
        (0.3, 6 * 0.1),
        (sqrt(2), sqrt(8)),
        (1 / sqrt(2), sqrt(2)),
        (sqrt(2) * sqrt(3), sqrt(24)),
        (1 + sqrt(2), 2 * sqrt(3 + 2 * sqrt(2))),
        (cos(pi / 7) + cos(3 * pi / 7), 1 + 2 * cos(2 * pi / 7)),
        (QQbar(2) ** QQ((1, 3)), SR(16) ** QQ((1, 3))),
        (2 * pi * 5.1, 4 * pi * 5.1),
        (1 / sqrt(v * w), 2 / sqrt(v * w)),
    ],
    ids=str,
)
@pytest.mark.slow
def test_exact_resonances_are_kept(frequencies):
    H = oscillator(X**2 * Y, *frequencies).effective_hamiltonian(1)
    assert same(H, ad**2 * b + a**2 * bd)


@pytest.mark.slow
def test_the_series_of_a_hamiltonian():
    osc = oscillator(g * X**3 + h * t * cos(v * t) * X, w)
    assert same(osc.symbol().subs({t: 0}), -I * g * (X**3 + 3 * X))
    assert same(osc.magnus(1).derivative(t), osc.symbol())
    assert same(osc.dyson(2).derivative(t), osc.star(osc.symbol(), osc.dyson(1)))
    expected = osc.magnus(2)
    for algorithm in ("logarithm", "permutations", "graphs"):
        assert same(osc.magnus(2, algorithm=algorithm), expected)
    parts = osc.magnus_by_loops(2)
    assert same(sum(parts), expected) and same(parts[0], osc.classical_magnus(2))
    assert same(magnusian(2, range(3), basis="DU").evaluate(osc), expected)
    assert same(GraphSeries.magnusian(2, 3).evaluate(osc), osc.magnus(1) + expected)


@pytest.mark.slow
def test_the_magnusian_of_a_hamiltonian_against_the_schroedinger_equation():
    osc, time = driven(sqrt(2)), QQ((7, 10))
    Omega = [fock_matrix(osc.magnus(n).subs({t: time})) for n in (1, 2)]

    def error(coupling):
        exact = expm(1j * float(time) * NUMBER) @ propagator(coupling, float(time), 2**0.5)
        return numpy.linalg.norm((expm(coupling * Omega[0] + coupling**2 * Omega[1]) - exact)[:, 0])

    assert numpy.log2(error(0.002) / error(0.001)) == pytest.approx(3, abs=0.05)


@pytest.mark.slow
def test_the_star_exponential_of_a_hamiltonian():
    osc = oscillator(g * X**2, w)
    U = osc.star_exp(osc.magnus(1) + osc.magnus(2), 2, parameter=g)
    assert same(U, 1 + osc.dyson(1) + osc.dyson(2))


@pytest.mark.slow
def test_a_hopeless_order_is_refused_and_spoils_nothing():
    osc = oscillator(X**2 * Y, v, w)
    with pytest.raises(LimitExceeded, match="effective Hamiltonian of order 200"):
        osc.effective_hamiltonian(200)
    assert same(osc.energy((0, 0), 2), -1 / w - 2 / (2 * v + w))

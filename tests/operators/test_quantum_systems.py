"""Systems of bosons, qubits, fermions and levels, against known values and routes on their states."""

import random
from functools import reduce
from itertools import permutations, product
from math import comb
from operator import matmul, mul

import numpy
import pytest
from operator_matrices import array, lowering_matrices, rayleigh_schroedinger
from sage.all import QQ, SR, I, cos, exp, matrix, pi, sin, sqrt
from scipy.integrate import solve_ivp
from scipy.linalg import expm

from sage_quantum_magnusian import LimitExceeded, OperatorAlgebra, QuantumSystem

pytestmark = pytest.mark.filterwarnings("ignore:the term .* exceeds")

g, h, n, t, v, w, J, K, U, W = SR.var("g, h, n, t, v, w, J, K, U, W")
RABI = OperatorAlgebra(bosons="a", qubits="s")
KERR = OperatorAlgebra(bosons="a, b")


def same(x, y):
    return SR(x - y).normalize().expand().is_trivial_zero()


def number(x):
    return x.dag() * x


def position(x):
    return x + x.dag()


def test_the_rabi_model():
    a, s = RABI.gens()
    (sx, _, sz), N, poles = RABI.pauli(s), number(a), (W - w) * (W + w)
    S = QuantumSystem(w * N + W * sz / 2, g * sx * position(a))
    fourth = W * (3 * W**2 + w**2) * (2 * N**2 + 2 * N + 1) * sz
    fourth += W**2 * (W**2 + 3 * w**2) * (2 * N + 1) / w
    assert S.effective_hamiltonian(2) == g**2 * (W * sz * (2 * N + 1) + w) / poles
    assert S.effective_hamiltonian(4) == -(g**4) * fourth / poles**3
    with_kick = QuantumSystem(w * N + W * sz / 2, g * sx * position(a))
    with_kick.kick_operator(4)
    assert with_kick.effective_hamiltonian(4) == S.effective_hamiltonian(4)
    assert same(S.energy((n, h), 2), g**2 * (W * (2 * h - 1) * (2 * n + 1) + w) / poles)


def test_the_transmon():
    a, b = KERR.gens()
    H0 = w * number(a) + W * number(b) + K * b.dag() ** 2 * b**2 / 2
    S = QuantumSystem(H0, g * position(a) * position(b))
    found = sum((-1) ** (i + j) * S.energy((i, j), 2) for i in (0, 1) for j in (0, 1))
    expected = 2 * g**2 * K * sum(1 / (x * (x + K)) for x in (W - w, W + w))
    assert same(found, expected)
    shift, N = S.effective_hamiltonian(2).coefficient(number(a)), SR.var("number_b")
    assert same(shift.subs({N: 1}) - shift.subs({N: 0}), expected)
    assert same(S.energy((h, n), 2).subs({h: 2, n: 3}), S.energy((2, 3), 2))


def test_the_driven_qubit():
    A = OperatorAlgebra(qubits="s")
    sx, _, sz = A.pauli(A.gen())
    S = QuantumSystem(W * sz / 2, g * cos(v * t) * sx, time=t)
    expected = (
        W + g**2 * W / (W**2 - v**2) - g**4 * W * (3 * W**2 + v**2) / (4 * (W**2 - v**2) ** 3)
    )
    assert S.effective_hamiltonian(4, cumulative=True) == expected * sz / 2
    assert same(S.energy(1, 4, cumulative=True) - S.energy(0, 4, cumulative=True), expected)


def hubbard(sites):
    A = OperatorAlgebra(fermions=[f"{spin}{k}" for k in range(sites) for spin in "ud"])
    c = A.gens()
    bonds = [(k, (k + 2) % (2 * sites)) for k in range(2 * sites if sites > 2 else 2)]
    hopping = sum(c[i].dag() * c[j] for i, j in bonds)
    H0 = U * sum(number(c[k]) * number(c[k + 1]) for k in range(0, 2 * sites, 2))
    return QuantumSystem(H0, -t * position(hopping))


def test_the_hubbard_model_on_two_sites():
    S = hubbard(2)
    states = S.degenerate_states((1, 0, 0, 1), 4)
    assert states == [(0, 1, 1, 0), (1, 0, 0, 1)]
    singlet = -4 * t**2 / U + 16 * t**4 / U**3
    assert S.energy_matrix(states, 4, cumulative=True) == singlet / 2 * matrix([[1, -1], [-1, 1]])


@pytest.mark.slow
def test_the_hubbard_ring_of_four():
    S = hubbard(4)
    states = S.degenerate_states((1, 0, 0, 1) * 2, 4)
    second, fourth = (S.energy_matrix(states, k).subs({t: 1, U: 1}).change_ring(QQ) for k in (2, 4))
    expected = [(-12, 120), (-8, 0), (-4, -8), (-4, 16), (-4, 16), (0, 0)]
    assert sorted((1000 * second + fourth).eigenvalues()) == [1000 * x + y for x, y in expected]


SHAPES = [
    ["boson", "qubit"],
    ["boson", "boson"],
    ["boson", "fermion", "fermion"],
    ["qubit", "qubit", "levels"],
    ["fermion"] * 4,
    ["boson", "levels"],
    ["qubit", "fermion", "fermion", "levels"],
]


def random_system(seed, cutoff):
    """Return the algebra, the sizes, and H0, V1, V2 both as operators and as matrices."""
    rng, kinds = random.Random(seed), SHAPES[seed % len(SHAPES)]
    names = {kind: [f"x{f}" for f, k in enumerate(kinds) if k == kind] for kind in set(kinds)}
    levels = dict.fromkeys(names.pop("levels", []), 3)
    A = OperatorAlgebra(levels=levels, **{f"{kind}s": x for kind, x in names.items()})
    sizes = [{"boson": cutoff, "levels": 3}.get(kind, 2) for kind in kinds]
    lower, count = lowering_matrices(kinds, sizes), len(kinds)

    def both(words):
        x = sum(
            c * reduce(mul, (A.gen(f).dag() if up else A.gen(f) for f, up in y)) for y, c in words
        )
        M = sum(
            complex(c) * reduce(matmul, (lower[f].T if up else lower[f] for f, up in y))
            for y, c in words
        )
        return x + x.dag(), M + M.conj().T

    def counting(*factors):
        return [(f, up) for f in factors for up in (True, False)]

    def coupling(terms):
        words = (
            [(rng.randrange(count), rng.random() < 0.5) for _ in range(rng.choice([1, 2, 2]))]
            for _ in range(terms)
        )
        return both([(word, rng.randint(1, 3) + I * rng.randint(-1, 1)) for word in words])

    free = [(counting(f), QQ((rng.randint(1000, 9000), 997))) for f in range(count)]
    free += [
        (counting(*rng.choices(range(count), k=2)), QQ((rng.randint(100, 900), 991)))
        for _ in range(seed % 3)
    ]
    return A, sizes, both(free), coupling(3), coupling(1)


@pytest.mark.parametrize(
    "seed", [*range(7), *(pytest.param(k, marks=pytest.mark.slow) for k in range(7, 21))]
)
def test_random_systems_against_their_states(seed):
    A, sizes, (H0, free), (V1, M1), (V2, M2) = random_system(seed, 9)
    S, order = QuantumSystem(H0, [V1, V2]), 3
    level = tuple(random.Random(seed).choices([0, 1], k=len(sizes)))
    place = numpy.ravel_multi_index(level, sizes)
    expected = rayleigh_schroedinger(free.diagonal().real, [M1, M2], place, order)
    assert [float(S.energy(level, k + 1)) for k in range(order)] == pytest.approx(expected)
    small = [2 if size == 9 else size for size in sizes]
    low = [numpy.ravel_multi_index(x, sizes) for x in product(*map(range, small))]
    H = array(S.effective_hamiltonian(order).to_matrix(cutoff=2))
    expected = [rayleigh_schroedinger(free.diagonal().real, [M1, M2], k, order)[-1] for k in low]
    assert numpy.allclose(H, numpy.diag(expected))


@pytest.mark.parametrize("seed", [1, 2, 3, 4, 5])
@pytest.mark.parametrize("keeps", [False, True])
def test_the_kick_transforms_the_hamiltonian_and_an_observable(seed, keeps):
    A, sizes, (H0, free), (V1, M1), (V2, M2) = random_system(seed, 7)
    S = QuantumSystem(H0, [V1, V2], keep=(lambda shift: shift[0] == 0) if keeps else None)
    low = [
        numpy.ravel_multi_index(x, sizes)
        for x in product(*(range(2 if k == 7 else k) for k in sizes))
    ]
    S1, S2 = (1j * array(S.kick_operator(k).subs({t: 0}).to_matrix(cutoff=7)) for k in (1, 2))

    def bracket(x, y):
        return x @ y - y @ x

    def second_order(M):
        return bracket(S2, M) + bracket(S1, bracket(S1, M)) / 2

    observable = lowering_matrices(SHAPES[seed], sizes)[1]
    for found, expected in [
        (S.effective_hamiltonian(1), M1 + bracket(S1, free)),
        (S.effective_hamiltonian(2), M2 + bracket(S1, M1) + second_order(free)),
        (S.dressed(sqrt(2) * A.gen(1), 2), 2**0.5 * second_order(observable)),
    ]:
        assert numpy.allclose(array(found.to_matrix(cutoff=2)), expected[numpy.ix_(low, low)])


def test_keep_leaves_the_exchange_of_two_detuned_qubits():
    a, s, r = OperatorAlgebra(bosons="a", qubits="s, r").gens()
    H0 = w * number(a) + W * number(s) + v * number(r)
    V = position(a.dag() * (g * s + h * r))
    exchange = g * h * (1 / (W - w) + 1 / (v - w)) / 2
    for keep in (lambda shift: shift[0] == 0, lambda shift: shift == (0, 1, -1)):
        H = QuantumSystem(H0, V, keep=keep).effective_hamiltonian(2)
        assert same(H.coefficient(s.dag() * r), exchange) and H.dag() == H
    assert QuantumSystem(H0, V).effective_hamiltonian(2).coefficient(s.dag() * r) == 0
    with pytest.raises(ValueError, match=r"\(0, 1, 0\) is degenerate with \(0, 0, 1\)"):
        QuantumSystem(H0, V, keep=keep).energy((0, 1, 0), 2)


def test_a_list_counts_cubic_and_quartic_terms_as_two_orders():
    a = OperatorAlgebra(bosons="a").gen()
    S = QuantumSystem(w * number(a), [g / 3 * position(a) ** 3, h / 4 * position(a) ** 4])
    assert S.effective_hamiltonian(1) == 0
    kerr = S.effective_hamiltonian(2).coefficient(a.dag() ** 2 * a**2)
    assert same(kerr, 3 * h / 2 - 10 * g**2 / (3 * w))


def test_a_resonance_at_a_higher_occupation_is_named_and_spares_the_lower_ones():
    b = OperatorAlgebra(bosons="b").gen()
    S = QuantumSystem(6 * number(b) - b.dag() ** 2 * b**2, g * position(b))
    with pytest.warns(UserWarning, match="resonance at the occupation b = 3"):
        H = S.effective_hamiltonian(2)
    with pytest.raises(ValueError, match=r"pole at the occupations \(3,\)"):
        H.to_matrix(cutoff=5)
    with pytest.raises(ValueError, match="the level 3 is degenerate with 4"):
        S.energy(3, 1)
    assert S.energy_matrix([3, 4], 1) == matrix([[0, 2 * g], [2 * g, 0]])
    # The paths from 1 pass the resonant pair, and reach its own partner 6 at the order 5.
    (lower,), free = lowering_matrices(["boson"], [9]), [7 * k - k**2 for k in range(9)]
    expected = rayleigh_schroedinger(free, [lower + lower.T], 1, 4)
    assert float(S.energy(1, 4) / g**4) == pytest.approx(expected[-1])
    assert S.degenerate_states(1, 4) == [1] and S.degenerate_states(1, 5) == [1, 6]


def test_a_resonance_high_in_either_of_two_bosons_is_named():
    for a, b in permutations(KERR.gens()):
        H0 = (100 + QQ((1001, 1000)) * number(b)) * number(a) - a.dag() ** 2 * a**2 / 2
        with pytest.warns(UserWarning, match=f"resonance at .*{a} = 100"):
            QuantumSystem(H0, g * position(a)).effective_hamiltonian(2)


def test_a_pole_below_the_vacuum_does_not_cancel_its_factor():
    b = OperatorAlgebra(bosons="b").gen()
    S = QuantumSystem(K * number(b) * (number(b) + 1), g * position(b))
    assert S.effective_hamiltonian(2).to_matrix(cutoff=3).diagonal() == [-(g**2) / (2 * K), 0, 0]
    assert S.energy(0, 2) == -(g**2) / (2 * K)
    with pytest.warns(UserWarning, match="resonance at the occupation b = 0"):
        assert S.energy(n, 2) == 0


def test_the_bose_hubbard_model():
    a, b = KERR.gens()
    S = QuantumSystem(U * sum(x.dag() ** 2 * x**2 for x in (a, b)) / 2, -J * position(a.dag() * b))
    exact = (U - sqrt(U**2 + 16 * J**2)) / 2
    assert same(S.energy((1, 1), 4), exact.derivative(J, 4).subs({J: 0, U: 1}) * J**4 / (24 * U**3))
    assert S.degenerate_states((2, 0), 2) == [(0, 2), (2, 0)]
    assert S.energy_matrix([(0, 1), (1, 0)], 1) == matrix([[0, -J], [-J, 0]])
    with pytest.warns(UserWarning, match="resonance at the occupations a = ., b = ."):
        S.effective_hamiltonian(1)


def driven_kerr_mode_and_qubit(rate):
    a, s = RABI.gens()
    H0 = number(a) + a.dag() ** 2 * a**2 / 7 + (QQ((19, 11)) + number(a) / 5) * number(s)
    V = position(a) * position(s) + cos(rate * t) * position(a) + sin(rate * t) * number(s)
    A, B = lowering_matrices(["boson", "qubit"], [7, 2])
    free = A.T @ A + A.T @ A.T @ A @ A / 7 + (19 / 11 * numpy.eye(14) + A.T @ A / 5) @ B.T @ B
    return QuantumSystem(H0, V, time=t), free, ((A + A.T) @ (B + B.T), A + A.T, B.T @ B)


@pytest.mark.slow
def test_quasi_energies_against_qutip():
    qutip = pytest.importorskip("qutip", reason="QuTiP is an extra")
    S, free, (static, cosine, sine) = driven_kerr_mode_and_qubit(sqrt(5))
    terms, period = [float(S.energy((0, 1), k)) for k in range(5)], 2 * numpy.pi / 5**0.5

    def errors(x):
        drives = [
            (cosine, lambda t: numpy.cos(5**0.5 * t)),
            (sine, lambda t: numpy.sin(5**0.5 * t)),
        ]
        H = qutip.QobjEvo(
            [qutip.Qobj(free + x * static), *([qutip.Qobj(x * M), f] for M, f in drives)]
        )
        basis = qutip.FloquetBasis(
            H, period, options={"atol": 1e-14, "rtol": 1e-13, "nsteps": 10**5}
        )
        energy = basis.e_quasi[numpy.argmax([abs(mode.full()[1, 0]) for mode in basis.mode(0)])]
        sums = numpy.cumsum([E * x**k for k, E in enumerate(terms)])
        return abs(numpy.angle(numpy.exp(1j * period * (sums - energy))))[[1, 2, 3, 4]]

    assert all(errors(0.02) / errors(0.01) > 0.9 * 2.0 ** numpy.array([2, 3, 4, 5]))
    assert errors(0.01)[-1] < 1e-8


@pytest.mark.slow
def test_the_dyson_magnus_and_floquet_forms_against_the_schroedinger_equation():
    (S, free, (static, cosine, sine)), time = driven_kerr_mode_and_qubit(sqrt(5)), QQ((7, 10))

    def at(x, when=time):
        return array(x.subs({t: float(when)}).to_matrix(cutoff=7))

    dyson, magnus, kicks = (
        [at(f(k)) for k in (1, 2)] for f in (S.dyson, S.magnus, S.kick_operator)
    )
    H, early = ([at(f(k), 0) for k in (1, 2)] for f in (S.effective_hamiltonian, S.kick_operator))
    assert S.magnus(2, algorithm="logarithm") == S.magnus(2)

    def errors(x):
        def derivative(s, y):
            V = static + numpy.cos(5**0.5 * s) * cosine + numpy.sin(5**0.5 * s) * sine
            return -1j * (free + x * V) @ y

        start = numpy.eye(14, dtype=complex)[3]
        end = solve_ivp(derivative, (0, 0.7), start, method="DOP853", rtol=1e-13, atol=1e-14).y[
            :, -1
        ]
        D, M, K1, F, K0 = (x * y + x**2 * z for y, z in (dyson, magnus, kicks, H, early))
        forms = [numpy.eye(14) + D, expm(M), expm(-1j * K1) @ expm(-0.7j * F) @ expm(1j * K0)]
        return numpy.array([numpy.linalg.norm(U @ start - expm(0.7j * free) @ end) for U in forms])

    assert numpy.log2(errors(0.002) / errors(0.001)) == pytest.approx([3, 3, 3], abs=0.05)


@pytest.mark.parametrize("order", [2, 3, pytest.param(4, marks=pytest.mark.slow)])
def test_the_magnusian_against_the_permutation_formula_of_the_paper(order):
    A = OperatorAlgebra(qubits="s", fermions="c, d")
    s, c, d = A.gens()
    S = QuantumSystem(0, position(s * c.dag() * d) + t * position(c + s), time=t)
    P, C, D = lowering_matrices(["qubit", "fermion", "fermion"], [2, 2, 2])
    parts = [-1j * (M + M.T) for M in (P @ C.T @ D, C + P)]
    expected = 0
    for powers, sigma in product(product((0, 1), repeat=order), permutations(range(order))):
        simplex = 1 / numpy.prod(numpy.cumsum(numpy.array(powers[::-1]) + 1))
        k = sum(i > j for i, j in zip(sigma, sigma[1:]))
        word = reduce(matmul, (parts[powers[i]] for i in sigma))
        expected += (-1) ** k / (order * comb(order - 1, k)) * simplex * word
    for algorithm in ("recursion", "logarithm", "permutations"):
        assert numpy.allclose(
            array(S.magnus(order, algorithm=algorithm).subs({t: 1}).to_matrix()), expected
        )
    assert abs(expected).max() > 1e-3


def test_the_series_of_a_list_are_those_of_a_coupling_constant():
    a, s = RABI.gens()
    V1, V2 = position(a) * position(s), cos(t) * position(a) ** 2
    graded = QuantumSystem(number(a) + 3 * number(s), [V1, V2], time=t)
    scaled = QuantumSystem(number(a) + 3 * number(s), g * V1 + g**2 * V2, time=t)
    for name in ("dyson", "magnus", "kick_operator"):
        total = getattr(scaled, name)(3, cumulative=True)
        assert getattr(graded, name)(3) == total.map_coefficients(
            lambda c: c.expand().coefficient(g, 3)
        )


def test_floquet_magnus_is_the_magnusian_over_a_period():
    A = OperatorAlgebra(qubits="s")
    sx, sy, sz = A.pauli(A.gen())
    S = QuantumSystem(sz, g * cos(2 * t) * sx + h * sy, time=t)
    assert (
        S.effective_hamiltonian(3, kind="floquet_magnus") == I * S.magnus(3).subs({t: pi}) / pi != 0
    )


def test_a_dressed_operator_under_a_drive_follows_the_forced_motion():
    a = OperatorAlgebra(bosons="a").gen()
    S = QuantumSystem(w * number(a), g * position(exp(I * v * t) * a), time=t)
    assert S.dressed(a, 2, cumulative=True) == a + g * exp(-I * v * t) / (v - w)


def test_harmonic_bosons_have_graphs_and_a_classical_limit():
    a = OperatorAlgebra(bosons="a").gen()
    S = QuantumSystem(number(a), g * position(a) ** 4)
    assert sum(S.magnus_by_loops(2)) == S.magnus(2, algorithm="graphs") == S.magnus(2)
    assert S.classical_magnus(2) == S.magnus_by_loops(2)[0]
    assert S.effective_hamiltonian(2, classical=True).coefficient(a.dag() ** 3 * a**3) == -68 * g**2


def test_results_know_which_symbols_are_complex():
    a = OperatorAlgebra(bosons="a").gen()
    for partner, options in ((g.conjugate(), {}), (h, {"conjugates": {g: h}})):
        S = QuantumSystem(w * number(a), g * a + partner * a.dag(), **options)
        assert S.dressed(a.dag(), 1).dag() == -partner / w == S.dressed(a, 1)
        assert S.kick_operator(1).dag() == S.kick_operator(1)


def test_a_symbolic_level_leaves_no_trace_where_it_plays_no_part():
    a, q = OperatorAlgebra(bosons="a", levels={"q": 3}).gens()
    S = QuantumSystem(w * number(a) + v * number(q), g * position(a))
    assert S.energy((0, n), 2).is_trivially_equal(-(g**2) / w) and same(S.energy((0, n), 0), v * n)


def test_a_hopping_named_t_warns_only_where_the_time_shows():
    with pytest.warns(UserWarning, match="t is taken as a constant"):
        assert hubbard(2).magnus(1).subs(t_=0) == 0


def rabi(**options):
    a, s = RABI.gens()
    return QuantumSystem(w * number(a) + W * number(s), g * position(a) * position(s), **options)


def one_mode(free, V, **options):
    a = OperatorAlgebra(bosons="a").gen()
    return QuantumSystem(free(a), V(a), **options)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: one_mode(position, position), ValueError, "H0 must keep all occupations"),
        (lambda: one_mode(lambda a: I * number(a), position), ValueError, "not real"),
        (lambda: one_mode(lambda a: t * number(a), position, time=t), ValueError, "free of"),
        (lambda: one_mode(number, lambda a: g * a), ValueError, r"not Hermitian.* g\*a†"),
        (lambda: one_mode(number, lambda a: []), ValueError, "empty"),
        (lambda: one_mode(number, lambda a: 1 / (a * a.dag())), ValueError, "holds number_a"),
        (lambda: one_mode(number, lambda a: RABI.gen()), TypeError, "another algebra"),
        (lambda: one_mode(number, lambda a: matrix([1])), TypeError, "is a matrix"),
        (lambda: one_mode(number, lambda a: cos(t) * position(a)), ValueError, "no time is given"),
        (
            lambda: one_mode(number, lambda a: t * number(a), time=t).energy(0, 1),
            ValueError,
            "grows",
        ),
        (
            lambda: one_mode(number, lambda a: t * number(a), time=t, keep=any),
            ValueError,
            "keep needs",
        ),
        (lambda: rabi(keep=[1]), TypeError, "keep must be a function"),
        (lambda: rabi().energy((0, 2), 1), ValueError, "from 0 to 1"),
        (lambda: rabi().energy(0, 1), ValueError, "each of the 2 generators"),
        (lambda: rabi().energy((0, 0), 1, cumulative="no"), TypeError, "True or False"),
        (lambda: rabi().kick_operator(0), ValueError, "at least 1"),
        (lambda: rabi().effective_hamiltonian(1, kind="floquet_magnus"), ValueError, "a period"),
        (lambda: rabi().effective_hamiltonian(1, classical=True), ValueError, "bosons alone"),
        (lambda: rabi().magnus(2, algorithm="graphs"), ValueError, "bosons alone"),
        (lambda: rabi().effective_hamiltonian(10**9), LimitExceeded, "order"),
        (
            lambda: one_mode(lambda a: number(a) ** 2, position).magnus(
                2, algorithm="permutations"
            ),
            ValueError,
            "anharmonic",
        ),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()

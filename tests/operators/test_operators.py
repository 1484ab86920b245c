import random
from collections import Counter
from itertools import permutations

import numpy
import pytest
from sage.all import (
    CDF,
    GF,
    QQ,
    SR,
    ZZ,
    LaurentPolynomialRing,
    PolynomialRing,
    QuadraticField,
    dumps,
    loads,
)
from scipy.integrate import solve_ivp
from scipy.linalg import expm

from sage_quantum_magnusian import (
    Expansion,
    ExponentialVertex,
    GraphSeries,
    LimitExceeded,
    Oscillator,
    magnus_words,
    magnusian,
    wick_expansion,
)

R = PolynomialRing(QQ, "t, g, a, ad, b, bd")
t, g, a, ad, b, bd = R.gens()
MODE = {"time": t, "annihilation": a, "creation": ad}
CUBIC = Oscillator((t * a + ad) ** 3 + t**2 * a * ad, **MODE)
QUARTIC = Oscillator(g * (a + t * ad) ** 4 + ad**2 * a, **MODE)
TWO_MODES = Oscillator(
    t * ad * b**2 + a * bd**2 + t**2 * bd * ad, time=t, annihilation=[a, b], creation=[ad, bd]
)

K = QuadraticField(-1, "i")
L = LaurentPolynomialRing(K, "t, z, a, ad")


def anharmonic(power):
    """A = -i (a + ad)^power, in the interaction picture."""
    t, z, a, ad = L.gens()
    roles = {"time": t, "annihilation": a, "creation": ad, "phases": {z: K.gen()}}
    return Oscillator(
        -K.gen() * Oscillator(0, **roles).star(*[a * z**-1 + ad * z] * power), **roles
    )


def random_oscillator(seed):
    generator = random.Random(seed)
    powers = [(i, j) for i in range(4) for j in range(4 - i)]
    terms = (
        generator.randint(1, 9) * t ** generator.randint(0, 2) * a**i * ad**j
        for i, j in generator.sample(powers, 5)
    )
    return Oscillator(sum(terms) + t * a**3 + ad**3, **MODE)


CASES = {
    "cubic 2": (CUBIC, 2, 3),
    "cubic 3": (CUBIC, 3, 3),
    "cubic 4": (CUBIC, 4, 3),
    "quartic 3": (QUARTIC, 3, 4),
    "two modes 3": (TWO_MODES, 3, 3),
    "two modes 4": (TWO_MODES, 4, 3),
    "oscillating cubic 4": (anharmonic(3), 4, 3),
    "oscillating quartic 3": (anharmonic(4), 3, 4),
    **{f"random {seed}": (random_oscillator(seed), 3, 3) for seed in range(3)},
}


@pytest.mark.parametrize(
    "name",
    [pytest.param(name, marks=[pytest.mark.slow] * (name != "cubic 2")) for name in CASES],
)
def test_graphs_equal_operators(name):
    osc, n, degree = CASES[name]
    expected = osc.magnus(n)
    assert expected != 0
    for algorithm in ("logarithm", "permutations", "graphs"):
        assert osc.magnus(n, algorithm=algorithm) == expected, algorithm
    for options in (
        {"basis": "RB"},
        {"basis": "RB", "convention": "physics"},
        {"basis": "BW", "convention": "physics"},
        {"basis": "DU", "beta": QQ((2, 7)), "gamma": -3},
        {"basis": "DU"},
    ):
        assert magnusian(n, range(n * degree // 2 - n + 2), **options).evaluate(osc) == expected, (
            options
        )
    parts = osc.magnus_by_loops(n)
    assert sum(parts) == expected and parts[0] == osc.classical_magnus(n)


@pytest.mark.parametrize("basis", ["RB", "BW"])
def test_one_altered_coefficient_breaks_the_equality(basis):
    table = magnusian(3, range(3), basis=basis, max_degree=3)
    first, *rest = table._blocks
    indices = first.indices.copy()
    omega, sigma = first.entries[indices[0]]
    indices[0] = len(first.entries)
    altered = first._replace(indices=indices, entries=[*first.entries, (omega + 1, sigma)])
    assert Expansion(table._request, None, [altered, *rest]).evaluate(CUBIC) != CUBIC.magnus(3)


@pytest.mark.parametrize(
    "options", [{"basis": "RB"}, {"basis": "BW"}, {"basis": "DU", "beta": g, "gamma": 2}], ids=str
)
@pytest.mark.slow
def test_single_integrals_add_up(options):
    terms = magnusian(3, range(3), **options)
    assert sum(
        term.coefficient * CUBIC.integral(term.quiver, **options) for term in terms
    ) == CUBIC.magnus(3)


@pytest.mark.slow
def test_the_driven_oscillator_stops_at_order_two():
    f, f_bar = 1 + t**2, 3 * t
    osc = Oscillator(f * ad + f_bar * a, **MODE)
    F, F_bar = f.integral(t), f_bar.integral(t)
    for algorithm in ("recursion", "logarithm", "permutations", "graphs"):
        assert [osc.magnus(n, algorithm=algorithm) for n in range(1, 6)] == [
            F * ad + F_bar * a,
            (f_bar * F - f * F_bar).integral(t) / 2,
            0,
            0,
            0,
        ]


def fock_matrix(symbol, time, size):
    lower = numpy.diag(numpy.sqrt(numpy.arange(1, size)), 1)
    power = numpy.linalg.matrix_power
    return sum(
        complex(CDF(c))
        * time ** int(k)
        * numpy.exp(1j * int(n) * time)
        * power(lower.T, int(q))
        @ power(lower, int(p))
        for (k, n, p, q), c in symbol.dict().items()
    )


@pytest.mark.slow
def test_the_quartic_oscillator_against_the_schroedinger_equation():
    size, time = 40, 0.7
    lower = numpy.diag(numpy.sqrt(numpy.arange(1, size)), 1)
    x4, levels = numpy.linalg.matrix_power(lower + lower.T, 4), numpy.arange(size)
    ground = numpy.eye(size, dtype=complex)[0]
    Omega = [
        fock_matrix(anharmonic(4).magnus(n, algorithm="graphs"), time, size) for n in (1, 2, 3)
    ]

    def errors(coupling):
        H = numpy.diag(levels) + coupling * x4
        solved = solve_ivp(
            lambda _, psi: -1j * H @ psi, (0, time), ground, method="DOP853", rtol=1e-13, atol=1e-15
        )
        exact = numpy.exp(1j * levels * time) * solved.y[:, -1]
        sums = numpy.cumsum([coupling ** (n + 1) * Omega[n] for n in range(3)], axis=0)
        return numpy.array([numpy.linalg.norm(expm(total) @ ground - exact) for total in sums])

    assert numpy.log2(errors(0.001) / errors(0.0005)) == pytest.approx([2, 3, 4], abs=0.05)


def test_star_product_is_the_operator_product():
    f, h = a**2 * ad + 3 * a, ad**3 * a + ad * a**2

    def applied(symbol, state):  # a is d/db, and ad is b
        return sum(c * b ** e[3] * state.derivative(b, e[2]) for e, c in symbol.dict().items())

    state = (b + 2) ** 6
    assert applied(CUBIC.star(f, h), state) == applied(f, applied(h, state))
    assert TWO_MODES.commutator(a + 2 * b, ad + 5 * bd) == 11


def test_star_exponential_and_logarithm():
    Omega = sum(g**n * CUBIC.magnus(n) for n in (1, 2, 3))
    U = sum(g**n * CUBIC.dyson(n) for n in range(4))
    assert CUBIC.star_exp(Omega, 3, parameter=g) == U
    assert CUBIC.star_log(U, 3, parameter=g) == Omega


@pytest.mark.slow
def test_the_exponential_vertex():
    osc = ExponentialVertex(t**2 + 1, t, parameter=g, order=6, **MODE)
    times = [b, 2, bd]
    assert osc.wick_product(*times) == osc.star(*(osc.symbol().subs(t=s) for s in times))
    assert osc.wick_product(*times) != osc.wick_product(*reversed(times))
    assert osc.magnus(3, algorithm="graphs") == osc.magnus(3) != 0
    assert loads(dumps(osc)).wick_product(1, 2) == osc.wick_product(1, 2)


@pytest.mark.parametrize(
    "ring",
    [
        ZZ["t, a, ad"],
        QQ["w"]["t, a, ad"],
        QQ["t"]["a, ad"],
        QQ["t"]["a"]["ad"],
        QQ["w"].fraction_field()["t, a, ad"],
        SR["t, a, ad"],
    ],
    ids=str,
)
def test_other_rings(ring):
    t, a, ad = (ring(ring.gens_dict_recursive()[name]) for name in ("t", "a", "ad"))
    osc = Oscillator(t * a**2 + ad**2, time=t, annihilation=a, creation=ad)
    assert 6 * osc.magnus(2) == 6 * osc.magnus(2, algorithm="graphs") == t**3 * (2 * a * ad + 1)


def test_a_symbolic_coefficient_must_not_hide_the_time():
    t, a, ad = SR["t, a, ad"].gens()
    with pytest.raises(ValueError, match="polynomial in t"):
        Oscillator(a.parent()({(0, 1, 0): SR.var("t").cos()}), time=t, annihilation=a, creation=ad)


def test_a_symbolic_frequency():
    w = K["w"].fraction_field().gen()
    t, z, a, ad = LaurentPolynomialRing(w.parent(), "t, z, a, ad").gens()
    rate = K.gen() * w
    osc = Oscillator(a * z**-1 + ad * z, time=t, annihilation=a, creation=ad, phases={z: rate})
    assert osc.magnus(2) == t * (1 / rate) - (z - z**-1) * (1 / (2 * rate**2))


def test_wick_expansion_of_the_permutation_formula_gives_omega():
    total = Counter()
    for word, c in magnus_words(3):
        for G, weight in wick_expansion([int(str(x)[1]) for x, _ in word], 4).items():
            total[G] += c * weight
    assert len(total) > 100
    for G, c in total.items():
        assert (
            c * numpy.prod([ZZ(k).factorial() for k in Counter(G.directed_edges()).values()])
            == G.omega_rb()
        )
    assert len({frozenset(wick_expansion(word, 1)) for word in permutations([1, 2, 3])}) == 6


@pytest.mark.slow
def test_graph_series():
    Omega, U = GraphSeries.magnusian(4, 4), GraphSeries.dyson(4, 4)
    assert Omega.star_exp() == U == U.connected_part().exp()
    assert (Omega + GraphSeries({"2->1:red, 3->1:red": 1}, 4, 4)).star_exp() != U
    for options in (
        {"basis": "BW"},
        {"basis": "DU"},
        {"basis": "DU", "beta": 3, "gamma": QQ((1, 2))},
    ):
        changed = GraphSeries.magnusian(4, 4, **options)
        assert Omega.to_basis(**options) == changed and changed.to_basis("RB") == Omega
    small = GraphSeries.magnusian(3, 4, basis="BW")
    assert small.star_exp().evaluate(CUBIC) == sum(CUBIC.dyson(n) for n in range(4))
    assert loads(dumps(small)) == small == Omega and U - U == 0 and (U / 2) ** 2 * 4 == U * U
    assert "2->1:blue" in U and "2->1:red" not in U


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: Oscillator(t / a, **MODE), ValueError, "not a polynomial"),
        (lambda: Oscillator(SR.var("a").exp(), **MODE), TypeError, "symbolic ring"),
        (lambda: Oscillator("a", **MODE), TypeError, "not a polynomial"),
        (
            lambda: Oscillator(
                L.gen(2) ** -1, time=L.gen(0), annihilation=L.gen(2), creation=L.gen(3)
            ),
            ValueError,
            "not a polynomial in a",
        ),
        (
            lambda: Oscillator(a, time=QQ["s"].gen(), annihilation=a, creation=ad),
            ValueError,
            "one ring",
        ),
        (
            lambda: Oscillator(a, time=2 * t, annihilation=a, creation=ad),
            ValueError,
            "not one of the variables",
        ),
        (lambda: Oscillator(a, time=t, annihilation=a, creation=a), ValueError, "only one role"),
        (lambda: Oscillator(a, time=t, annihilation=[a, b], creation=ad), ValueError, "each mode"),
        (
            lambda: Oscillator(0, **dict(zip(MODE, GF(7)["t, a, ad"].gens()))),
            ValueError,
            "Q-algebra",
        ),
        (lambda: Oscillator(a, phases={g: K.gen()}, **MODE), ValueError, "QuadraticField"),
        (lambda: CUBIC.magnus(0), ValueError, "at least 1"),
        (lambda: CUBIC.magnus(14, algorithm="graphs"), LimitExceeded, "hours"),
        (lambda: CUBIC.magnus(14, algorithm="permutations"), LimitExceeded, "hours"),
        (lambda: CUBIC.integral("1->2->1"), ValueError, "acyclic"),
        (lambda: CUBIC.star(a, QQ["s"].gen()), TypeError, "oscillator's ring"),
        (lambda: CUBIC.star_exp(a, 2, parameter=g), ValueError, "0 at g = 0"),
        (
            lambda: magnusian(2, 1, basis="DU", gamma=0).evaluate(CUBIC),
            ValueError,
            "gamma must be invertible",
        ),
        (lambda: magnusian(2).evaluate(a), TypeError, "expected an Oscillator"),
        (
            lambda: GraphSeries({"2->1:red, 3->1:red": 1}, 3, 2).to_basis("BW"),
            ValueError,
            "do not add up",
        ),
        (lambda: wick_expansion([1, 3], 2), ValueError, "permutation"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()

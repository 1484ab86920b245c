"""The star product of graph series: by the splitting coproduct, against Wick's route and an oscillator."""

import random
import signal

import pytest
from sage.all import GF, QQ, RIF, SR, PolynomialRing, Qp, binomial

from sage_quantum_magnusian import (
    ContractionHopfAlgebra,
    GraphSeries,
    MixedQuiver,
    Oscillator,
    SplittingHopfAlgebra,
    quivers,
)
from sage_quantum_magnusian.operators import wick

BASES = [
    {"basis": "RB"},
    {"basis": "BW"},
    {"basis": "DU"},
    {"basis": "DU", "beta": 1, "gamma": 3},
    {"basis": "DU", "beta": QQ((-1, 3)), "gamma": QQ((1, 2))},
]
each_basis = pytest.mark.parametrize("options", BASES, ids=lambda x: " ".join(map(str, x.values())))


def random_series(seed, options, constant=0, bounds=(4, 3)):
    generator, is_rb = random.Random(seed), options["basis"] == "RB"
    kind = {"labels": ["red", "blue"]} if is_rb else {"kind": "mixed"}
    graphs = [G for m in range(3) for G in quivers.connected(m, **kind) if G.is_acyclic()]
    graphs += ["1, 2", "2->1:red, 3" if is_rb else "1--2, 3"]
    terms = {G: QQ((generator.randint(-9, 9), generator.randint(1, 4))) for G in graphs}
    return GraphSeries(terms, *bounds, **options) + constant


@each_basis
def test_against_wicks_route(options, monkeypatch):
    A, B = random_series(0, options), random_series(1, options, 1)

    def results(**route):
        products = [A.star(B, **route), B.star(A, **route), A.bracket(B, **route)]
        return [*products, A.star_exp(**route), B.star_log(**route), (2 * B).star_inverse(**route)]

    expected = results(algorithm="wick")
    monkeypatch.delattr(wick, "star_product")
    assert results() == expected and expected[0] != expected[1]
    assert expected[2] == expected[0] - expected[1]


@pytest.mark.parametrize("options", [BASES[1], BASES[4]], ids=["BW", "DU"])
def test_the_star_product_is_the_convolution_in_the_other_order(options):
    K = SplittingHopfAlgebra(QQ, beta=options.get("beta", 0), gamma=options.get("gamma", 1))
    A, B = random_series(2, options, 1), random_series(3, options, 2)
    f, g = (
        K.linear_form(lambda m, X=X: X[m.quiver()] * m.quiver().symmetry_factor()) for X in (A, B)
    )
    product = A.star(B, algorithm="wick")
    assert len(product) > 50 and all(G.symmetry_factor() * c == (g * f)(G) for G, c in product)


@each_basis
def test_from_the_dyson_series_to_the_magnusian(options):
    U, Omega = GraphSeries.dyson(4, 3).to_basis(**options), GraphSeries.magnusian(4, 3, **options)
    assert U.star_log() == Omega and Omega.star_exp() == U
    assert U.star_inverse() == (-Omega).star_exp() and U.star(U.star_inverse()) == 1


def test_two_evolutions_compose_by_baker_campbell_hausdorff():
    A, B = (random_series(seed, BASES[1], bounds=(3, 4)) for seed in (4, 5))
    C = A.bracket(B)
    expected = A + B + C / 2 + (A.bracket(C) - B.bracket(C)) / 12
    assert C != 0 and A.star_exp().star(B.star_exp()).star_log() == expected


def test_the_bracket_on_an_oscillator():
    t, a, ad = PolynomialRing(QQ, "t, a, ad").gens()
    osc = Oscillator((t * a + ad) ** 3 + t**2 * a * ad, time=t, annihilation=a, creation=ad)
    A, B = (GraphSeries({G: 1}, 3, 4, basis="BW") for G in ("1", "2->1"))
    x, y = A.evaluate(osc), B.evaluate(osc)
    assert A.bracket(B).evaluate(osc) == osc.star(x, y) - osc.star(y, x) != 0


@pytest.mark.slow
def test_five_vertices_and_five_edges():
    """The Dyson series has ζ/σ on every acyclic graph."""
    U = GraphSeries.magnusian(5, 5, basis="BW").star_exp()
    assert len(U) > 4000 and U["2->1, 2->1, 3--4, 3--5"] == QQ((1, 16))
    assert all(c * G.symmetry_factor() == QQ((-1, 2)) ** len(G.directed_edges()) for G, c in U)


def test_without_the_kernel(no_kernel):
    assert GraphSeries.dyson(3, 3).star_log() == GraphSeries.magnusian(3, 3)


def test_a_few_large_graphs():
    path = MixedQuiver([(v + 1, v, "red") for v in range(1, 10)])
    A = GraphSeries({path: 1}, 20, 19)
    # One contraction joins any of the 10 vertices to any of the other 10, in either colour.
    assert sum(c for _, c in A.star(A)) == 1 + 2 * 100
    bullets = GraphSeries({"1": 1}, 25, 1).star_exp()
    assert (
        bullets[MixedQuiver("2->1:red", vertices=range(1, 26))] * 2
        == bullets[MixedQuiver(vertices=range(23))]
    )


def test_float_parameters_add_no_rounding():
    Omega = GraphSeries.magnusian(3, 2, basis="DU", beta=0.5, gamma=1)
    assert Omega.star_exp()["3->2->1"] == QQ((1, 16))


def test_bounds_constants_and_rings():
    A, y = GraphSeries.magnusian(3, 3), SR.var("y")
    assert A.star(GraphSeries.dyson(2, 1)) == A.star(GraphSeries.dyson(3, 3)) != A
    assert A.star(2) == 2 * A and A.bracket(A) == 0 == (A - A).star(A) and (A - A).star_exp() == 1
    assert (A * y).star_exp().star_log() == A * y and (A - A + 4).star_inverse() == QQ((1, 4))
    assert GraphSeries({}, 0, 0).star_exp() == 1 and (A - A + 1).star_log() == 0
    assert (A + 2) ** 3 == (A + 2) * (A + 2) * (A + 2) and A**0 == 1 and A**10**20 == 0
    assert ((A + 1) ** 10**20)["1, 2"] == binomial(10**20, 2)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda A: A.star_log(), ValueError, "constant term 1, not 0"),
        (lambda A: A.star_inverse(), ZeroDivisionError, "invertible constant"),
        (lambda A: (A + QQ["t"].gen()).star_inverse(), ArithmeticError, "invertible constant"),
        (lambda A: (A + 1).star_exp(), ValueError, "without the constant"),
        (lambda A: A.star(A, algorithm="Wick"), ValueError, "unknown algorithm"),
        (lambda A: A.bracket(A.to_basis("BW")), ValueError, "differ in their bases"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call(GraphSeries.magnusian(2, 2))


def test_an_interrupt_stops_the_kernel():
    def interrupt(*_):
        raise KeyboardInterrupt

    A, before = GraphSeries({"1": 1}, 6, 7, basis="BW"), signal.signal(signal.SIGALRM, interrupt)
    try:
        signal.setitimer(signal.ITIMER_REAL, 0.2)
        with pytest.raises(KeyboardInterrupt):
            A.star_exp()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


each_route = pytest.mark.parametrize("algorithm", [None, "wick"])


def results_for(c, options, algorithm):
    """Every operation on two series whose coefficients are polynomials in ``c``."""
    first, second = ("2->1:red", "2->1:blue") if options["basis"] == "RB" else ("2->1", "1--2")
    A = GraphSeries({"1": c, first: c * c, second: QQ((1, 2))}, 3, 2, **options)
    B = GraphSeries({"1": c + 1, first: 3}, 3, 2, **options)
    route = {"algorithm": algorithm}
    return [
        *(A - B / 2, A * B, A.exp(), (2 + A) ** 3, A.to_basis("RB"), A.bracket(B, **route)),
        *((1 + A).star_log(**route), (2 + A).star_inverse(**route), A.star_exp(**route)),
    ]


def pairs_of_coefficients(found, expected):
    for X, Y in zip(found, expected):
        yield from ((X[G], Y[G]) for G in [G for G, _ in [*X, *Y]])


@each_route
@pytest.mark.parametrize("options", [BASES[0], BASES[1], BASES[4]], ids=["RB", "BW", "DU"])
def test_a_finite_field_gets_the_rational_result_reduced(options, algorithm):
    F = GF(7)
    found, expected = results_for(F(3), options, algorithm), results_for(QQ(3), options, "wick")
    assert all(F(x) == F(y) for x, y in pairs_of_coefficients(found, expected))


@each_route
@pytest.mark.parametrize("c", [QQ["t"].gen(), GF(7)["t"].gen()], ids=["QQ", "GF(7)"])
def test_coefficients_with_other_variables_than_the_basis(c, algorithm):
    F, R = c.base_ring(), PolynomialRing(c.base_ring(), "t, beta, gamma")
    A = GraphSeries({"1": c, "2->1": 3}, 3, 2, basis="DU")
    rational = GraphSeries({"1": 5, "2->1": 3}, 3, 2, basis="DU", beta=2, gamma=3)
    pairs = pairs_of_coefficients([A.star_exp(algorithm=algorithm)], [rational.star_exp()])
    assert all(R(x)(5, 2, 3) == F(y) for x, y in pairs)


def test_a_small_characteristic_is_refused_only_where_a_term_divides_by_it():
    F, graphs = GF(3), {"1": 1, "1, 2": 1}
    A, rational = (GraphSeries({G: R(1) for G in graphs}, 4, 2) for R in (F, QQ))
    pairs = pairs_of_coefficients([A.star(A)], [rational.star(rational)])
    assert all(F(x) == F(y) for x, y in pairs)
    A = GraphSeries({"1": F(1)}, 2, 3)
    with pytest.raises(ValueError, match="not invertible in Finite Field of size 3"):
        A.star(A)


@each_route
def test_a_float_beta_is_the_rational_that_it_equals(algorithm):
    floats = {"basis": "DU", "beta": 0.1, "gamma": 0.3}
    exact = {"basis": "DU", "beta": QQ((1, 10)), "gamma": QQ((3, 10))}
    found, expected = results_for(0.25, floats, algorithm), results_for(QQ((1, 4)), exact, None)
    assert all(x == y for x, y in pairs_of_coefficients(found, expected))


@each_route
def test_coefficients_claim_no_more_precision_than_they_have(algorithm):
    u = QQ[["u"]].gen()
    # Two numbers that the given one may stand for. The result must hold for both.
    for given, meant in [(u.add_bigoh(2), (u, u + 5 * u**2)), (Qp(7, 3)(2), (2, 2 + 7**3))]:
        found = results_for(given, BASES[1], algorithm)
        for c in meant:
            pairs = pairs_of_coefficients(found, results_for(c, BASES[1], None))
            assert all(x == y for x, y in pairs)
        assert found[0] == found[0]
    found = results_for(RIF(1) / 3, BASES[1], algorithm)
    pairs = pairs_of_coefficients(found, results_for(QQ((1, 3)), BASES[1], None))
    assert all(RIF(x).overlaps(RIF(y)) for x, y in pairs)


def test_the_terms_of_a_series_are_not_taken_for_edges():
    series = GraphSeries({"1": 2, "2->1": QQ((1, 3)), "1--2, 3": -1}, 3, 2, basis="BW")
    for H in ContractionHopfAlgebra(QQ), SplittingHopfAlgebra(QQ, beta=0):
        expected = 2 * H("1") + H("2->1") / 3 - H("1--2, 3")
        assert H(series) == expected == H.sum_of_terms(series)
        assert H.character(lambda G: G.order())(series) == 2 + QQ((2, 3)) - 2
        for terms in list(series), list(expected):
            with pytest.raises(TypeError, match="sum_of_terms"):
                H(terms)
    with pytest.raises(TypeError, match="cannot make a quiver"):
        MixedQuiver(series)

from fractions import Fraction

import kauri
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    CC,
    GF,
    QQ,
    RDF,
    RIF,
    RR,
    SR,
    ZZ,
    I,
    PolynomialRing,
    QuadraticField,
    RealField,
    RootedTree,
    SymmetricFunctions,
    Zmod,
    bernoulli,
    matrix,
    sqrt,
    vector,
)
from support import mixed_quivers, random_beta, rationals

from sage_quantum_magnusian import LimitExceeded, MixedQuiver, has_kernel, limits, quivers
from sage_quantum_magnusian.core.conventions import ALGORITHMS

TRIANGLE = MixedQuiver("2->1:a, 3->2:a, 3->1:b")


def test_the_kernel_was_built():
    assert has_kernel()


@pytest.mark.parametrize("edges", [*range(5), pytest.param(5, marks=pytest.mark.slow)])
def test_all_small_quivers_against_the_definition_and_the_master_formula(edges):
    for seed, G in enumerate(quivers.connected(edges)):
        beta = random_beta(G, seed)
        value = G.omega_c(beta)
        assert value == G.omega_c(beta, algorithm="convolution"), G
        assert value == G.omega_c(beta, algorithm="partitions"), G
        assert value == (G.omega_c()(*beta) if edges else 1), G


@pytest.mark.slow
@pytest.mark.usefixtures("either_path")
@given(mixed_quivers(mixed=False), st.sampled_from([None, 0, 1, -1, QQ["b"].gen(), SR.var("x")]))
def test_every_route_agrees(G, beta):
    for algorithm in ALGORITHMS:
        if G.is_acyclic() or algorithm not in ("permutations", "operator", "murua"):
            assert (G.omega_c(beta, algorithm=algorithm) - G.omega_c(beta)).is_zero(), algorithm


@pytest.mark.parametrize("algorithm", ["permutations", "operator", "murua"])
def test_acyclic_routes_refuse_a_cycle(algorithm):
    for text in ("1->2->1", "1->1"):
        with pytest.raises(ValueError, match="directed cycle"):
            MixedQuiver(text).omega_c(algorithm=algorithm)


@pytest.mark.parametrize("algorithm", ALGORITHMS)
def test_hopeless_routes_are_refused(algorithm):
    with pytest.raises(LimitExceeded, match="hours"):
        quivers.transitive_tournament(25).omega_c(0, algorithm=algorithm)


def test_values_of_the_kias_tables():
    assert MixedQuiver("2->1:red").omega_rb() == QQ((-1, 2))
    assert MixedQuiver("2->1:blue").omega_rb() == QQ((1, 2))
    G = MixedQuiver("2->1, 2->3, 1->4, 2->4, 4->3, 3->5")
    assert G.omega_bw(convention="physics") == QQ((-1, 24)) == -G.omega_bw()


def test_rooted_trees_against_kauri():
    exact_flow = kauri.Map(lambda tree: Fraction(1, tree.factorial()))
    for n in range(1, 7):
        for tree in kauri.trees_of_order(n):
            G = MixedQuiver(RootedTree(tree.unlabelled_repr))
            assert Fraction(str(G.omega())) == exact_flow(kauri.cem.antipode(tree))
            assert G.e() == QQ((1, tree.factorial()))


def test_large_trees_have_their_closed_forms():
    assert quivers.path(400).omega_c(0) == QQ((-1, 400))
    assert quivers.star(300).omega_c(0) == bernoulli(300)
    assert quivers.star(300).e(0) == QQ((1, 301))


def test_every_form_of_beta():
    expected = QQ((1 + 1 + 2 * 4, 12))
    for beta in (
        [1, 1, 4],
        (1, Fraction(1), ZZ(4)),
        vector([1, 1, 4]),
        iter([1, 1, 4]),
        {"a": 1, "b": 4},
        lambda edge: (edge[0] - edge[1]) ** 2,
    ):
        value = TRIANGLE.omega_c(beta)
        assert value == expected and value.parent() is QQ


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize(
    "x",
    [
        ZZ["x"].gen(),
        QQ["x, y"].gen(1) + 2,
        QQ["x"].fraction_field().gen() ** -1,
        QuadraticField(5).gen(),
        GF(101)(7),
        Zmod(77)(3),
        GF(7)["x"].gen(),
        SR.var("z") + sqrt(2),
        SymmetricFunctions(QQ).p()[2],
        PolynomialRing(QQ, "n").quotient("n^2").gen(),
    ],
    ids=str,
)
def test_any_commutative_algebra(x):
    G = MixedQuiver("2->1, 3->2, 3->1, 1->2, 4->3, 4->4")
    for beta in ([x] * 6, [x, 2, x * x, x + 1, 0, 3 * x]):
        assert (G.omega_c(beta) - G.omega_c(beta, algorithm="convolution")).is_zero()
        assert (G.order_polynomial(beta)[1] - G.omega_c(beta)).is_zero()


def test_minors_share_their_parameters():
    b0, b1, b2 = TRIANGLE.omega_c().parent().gens()
    assert TRIANGLE.omega_c() + TRIANGLE.contract(0).omega_c() == (b0 - 2 * b1 - b2) / 12
    assert quivers.banana(2).omega_c() - TRIANGLE.omega_c() == -(2 * b0 + 2 * b1 + b2) / 6
    mixed = MixedQuiver("2->1, 2->1, 1--2")
    assert str(mixed.omega_du() / mixed.directed_core().omega_c()) == "gamma_2"


@pytest.mark.parametrize("field", [float, RDF, RR, RealField(200)], ids=str)
def test_floating_point_beta_keeps_its_digits(field):
    G = quivers.transitive_tournament(12)
    value = G.omega_c(field(0.375))
    assert value == value.parent()(G.omega_c(QQ((3, 8))))
    assert value.parent() is (RDF if field is float else field)


def test_complex_interval_and_polynomial_floats():
    G = quivers.transitive_tournament(7)
    polynomial = G.omega_c(QQ["b"].gen())
    assert G.omega_c(CC(0.5, 0.25)) == CC(polynomial(QQ((1, 2)) + I / 4))
    assert G.omega_c(RR["b"].gen()) == polynomial.change_ring(RR)
    interval = G.omega_c(RIF(1) / 3)
    assert polynomial(QQ((1, 3))) in interval and interval.relative_diameter() < 1e-10


@given(mixed_quivers(4, 5), rationals, rationals)
def test_undirected_edges_only_dress_the_core(G, beta, gamma):
    if G.is_acyclic():
        core = G.directed_core().omega_c(beta, algorithm="partitions")
        assert G.omega_du(beta, gamma) == core * gamma ** len(G.undirected_edges())
        assert G.omega_bw() == G.omega_du(0, 1)
    else:
        with pytest.raises(ValueError, match="acyclic"):
            G.omega_bw()


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: TRIANGLE.omega_c([1, 2]), ValueError, "length 2.* 3"),
        (lambda: TRIANGLE.omega_c({"a": 1}), ValueError, "no entry for 'b'"),
        (lambda: TRIANGLE.omega_c("1/2"), TypeError, "type str"),
        (lambda: TRIANGLE.omega_c({1, 2, 3}), TypeError, "no order"),
        (lambda: TRIANGLE.omega_c(matrix(QQ, 2)), TypeError, "commutative"),
        (lambda: TRIANGLE.omega_c(GF(2)(1)), ValueError, "2 is not invertible"),
        (lambda: TRIANGLE.omega_c(GF(3)(1)), ValueError, "3! is not invertible"),
        (lambda: TRIANGLE.omega_c(float("nan")), ValueError, "finite"),
        (lambda: TRIANGLE.omega_c([QQ["x"].gen(), QQ["y"].gen(), 1]), TypeError, "no common"),
        (lambda: TRIANGLE.omega_c(algorithm="fast"), ValueError, "unknown algorithm"),
        (lambda: TRIANGLE.omega_c(algorithm="murua", semi_root=3), ValueError, "not a semi-root"),
        (lambda: TRIANGLE.omega_bw(convention="phys"), ValueError, "unknown convention"),
        (lambda: MixedQuiver("2->1:red, 3->2").omega_rb(), ValueError, "edge 1 has no colour"),
        (lambda: MixedQuiver("2--1").e(), ValueError, "omega_du.*omega_bw"),
        (lambda: MixedQuiver("2--1").omega(), ValueError, "omega_du.*omega_bw"),
        (lambda: MixedQuiver("2->1").orientation_sum(), ValueError, "edge 0 is directed"),
        (lambda: MixedQuiver("1--1").orientation_sum(), ValueError, "tadpole"),
        (
            lambda: MixedQuiver("1--2--3").orientation_sum([1, 2], classes=True),
            ValueError,
            "same beta",
        ),
        (lambda: quivers.transitive_tournament(60).omega_c(0), LimitExceeded, "limits.hours"),
        (lambda: quivers.transitive_tournament(99).omega_c(0), LimitExceeded, "limits.hours"),
        (lambda: quivers.transitive_tournament(12).omega_c(), LimitExceeded, "rational value"),
        (lambda: MixedQuiver([(1, 1)] * 80).e(), LimitExceeded, "Give beta a value"),
        (lambda: quivers.banana(2000).omega_c(), LimitExceeded, "rational value"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_a_limit_can_be_raised():
    G = quivers.transitive_tournament(14)
    with limits(hours=1e-9):
        with pytest.raises(LimitExceeded):
            G.omega_c(3)
        with limits(hours=1):
            assert G.omega_c(3) == G.omega_c(-3)

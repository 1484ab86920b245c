"""Every worked example of the paper, with its printed value."""

from itertools import combinations
from math import prod

import pytest
from sage.all import QQ, Permutations, PolynomialRing, QuasiSymmetricFunctions, binomial, graphs

from sage_quantum_magnusian import (
    ContractionHopfAlgebra,
    MixedQuiver,
    identities,
    lambda_functional,
    magnus_words,
    magnusian,
    quivers,
)
from sage_quantum_magnusian.core.conventions import ALGORITHMS

R = PolynomialRing(QQ, "eps, epsb, dlt, dltb, gam, gamb, eta, theta, kappa")
eps, epsb, dlt, dltb, gam, gamb, eta, theta, kappa = R.gens()
BETA = R.gens_dict()
CHAINS = {
    "123": "2->1:eps, 3->2:dlt",
    "231": "3->2:dlt, 1->3:gam",
    "312": "1->3:gam, 2->1:eps",
    "321": "1->2:epsb, 2->3:dltb",
    "132": "2->3:dltb, 3->1:gamb",
    "213": "3->1:gamb, 1->2:epsb",
}


def omega(G):
    return MixedQuiver(G).omega_c(BETA)


def plus(b):
    return (b + 1) / 2


def minus(b):
    return (b - 1) / 2


def test_section_2_coproduct_of_an_edge():
    H = ContractionHopfAlgebra(QQ)
    edge, bullet = H("2->1"), H.bullet()
    assert edge.coproduct() == (bullet**2).tensor(edge) + edge.tensor(bullet)


def test_section_3_smallest_values():
    assert (MixedQuiver("").omega(), MixedQuiver("").omega_c(), MixedQuiver("").e()) == (1, 0, 1)
    assert (omega("1"), omega("1, 2"), omega("1->1:eps")) == (1, 0, minus(eps))
    assert MixedQuiver("1->1:eps").e(BETA) == -minus(eps)


def test_section_4_parallel_edges():
    G = MixedQuiver("1->2:eps, 1->2:dlt")
    assert omega(G.contract(0)) == (dlt - 1) / 2
    assert omega(G) == -(eps + dlt) / 4
    assert omega("2->1:epsb, 1->2:dlt") == -(dlt + epsb - 2) / 4
    assert omega(G.delete(0)) == QQ((-1, 2))


def test_section_4_triangle():
    G = MixedQuiver("2->1:eps, 3->2:dlt, 3->1:gam")
    assert omega(G) == (eps + dlt + 2 * gam) / 12
    assert omega("1->2:epsb, 3->2:dlt, 3->1:gam") == (epsb + 2 * dlt + gam) / 12
    assert omega(G.contract(0)) == -(gam + dlt) / 4
    assert omega(G.delete(0)) == QQ((1, 6))


@pytest.mark.parametrize("algorithm", [None, *ALGORITHMS])
def test_section_5_four_vertices_and_three_loops(algorithm):
    S = PolynomialRing(QQ, "b12, b13, b14, b23, b24, b34")
    b12, b13, b14, b23, b24, b34 = S.gens()
    G = MixedQuiver([(j, i) for i, j in combinations(range(1, 5), 2)])
    cubic = (
        3 * b13 * b24 * b14 + b12 * b23 * b34 + b13 * b23 * b24 + b12 * b14 * b34
        + b13 * b24 * b34 + b12 * b14 * b23 + b12 * b13 * b24 + b14 * b23 * b34
        + b13 * b23 * b14 + b12 * b24 * b34 + b14 * b23 * b24 + b12 * b13 * b34
    )  # fmt: skip
    printed = -(b13 + b24 + b23) / 48 - (b12 * b14 * b24 + b13 * b14 * b34) / 48 - cubic / 96
    assert G.omega_c(S.gens(), algorithm=algorithm) == printed
    bracket = (
        2
        + 3 * b14 * b24
        + 2 * b14 * b34
        + b14 * b23
        + b12 * b24
        + b23 * b24
        + b12 * b34
        + b24 * b34
    )
    assert G.delete(1).omega_c([b12, b14, b23, b24, b34], algorithm=algorithm) == -bracket / 48


@pytest.mark.parametrize(("down", "up"), [(0, 0), (1, 0), (3, 0), (2, 2), (1, 3)])
def test_section_6_one_and_two_vertices(down, up):
    a, b = R.gens()[:down], R.gens()[4 : 4 + up]
    assert MixedQuiver([(1, 1)] * down, vertices=[1]).omega_c(a) == prod(map(minus, a))
    G = MixedQuiver([(2, 1)] * down + [(1, 2)] * up, vertices=[1, 2])

    def term(first, second):
        return R.prod(map(first, a)) * R.prod(map(second, b))

    printed = term(minus, minus) - (term(plus, minus) + term(minus, plus)) / 2
    assert G.omega_c(a + b) == G.omega_c(a + b, algorithm="partitions") == printed
    if not up:
        assert (
            G.omega_c(a, algorithm="permutations") == -(term(plus, plus) - term(minus, minus)) / 2
        )


def test_section_7_operator_words():
    A1, A2 = magnus_words(2).parent().gens()
    assert 2 * magnus_words(2) == A1 * A2 - A2 * A1
    A1, A2, A3 = magnus_words(3).parent().gens()
    rest = A1 * A3 * A2 + A2 * A1 * A3 + A2 * A3 * A1 + A3 * A1 * A2
    assert 6 * magnus_words(3) == 2 * (A1 * A2 * A3 + A3 * A2 * A1) - rest


def test_section_9_two_parallel_edges():
    colours = [(x, y) for x in ("red", "blue") for y in ("red", "blue")]
    values = [MixedQuiver([(2, 1, x), (2, 1, y)]).omega_rb() for x, y in colours]
    assert values == [QQ((-1, 2)), 0, 0, QQ((1, 2))]
    assert MixedQuiver("2->1, 1--2").omega_du(eps, gam) == -gam / 2
    assert MixedQuiver("1--2, 1--2").omega_du(eps, gam) == 0


def test_section_9_transitive_triangle():
    printed = {
        "2->1, 3->2, 3->1": eps / 3,
        "2->1, 3->2, 3--1": gam / 3,
        "2--1, 3->2, 3->1": gam / 6,
        "2->1, 3--2, 3->1": gam / 6,
        "2->1, 3--2, 3--1": 0,
    }
    table = {
        t.quiver.canonical_label(): t.omega
        for t in magnusian(3, 1, basis="DU", beta=eps, gamma=gam, zeros=True)
    }
    for text, value in printed.items():
        assert (
            MixedQuiver(text).omega_du(eps, gam)
            == value
            == table[MixedQuiver(text).canonical_label()]
        )


@pytest.mark.parametrize("algorithm", [None, "orientations", "subgraphs", "deletion_contraction"])
def test_section_12_cycles_bananas_and_the_complete_graph(algorithm):
    b = R.gens()
    for r in range(2, 6):
        cycle = MixedQuiver(quivers.cycle(r).to_graph())
        assert cycle.orientation_sum(b[:r], algorithm=algorithm) == (-1) ** (r - 1) * (
            sum(b[:r]) - 1
        )
        banana = MixedQuiver(undirected=[(1, 2)] * r)
        assert banana.orientation_sum(b[:r], algorithm=algorithm) == prod(
            x - 1 for x in b[:r]
        ) - prod(b[:r])
    K4 = graphs.CompleteGraph(4)
    of_edge = dict(zip(combinations(range(4), 2), b))
    trees = sum(
        prod(x for edge, x in of_edge.items() if not T.has_edge(edge)) for T in K4.spanning_trees()
    )
    printed = 1 - sum(b[:6]) + sum(x * y for x, y in combinations(b[:6], 2)) - trees
    assert MixedQuiver(K4).orientation_sum(b[:6], algorithm=algorithm) == printed
    assert MixedQuiver(graphs.StarGraph(5)).orientation_sum(algorithm=algorithm) == -1


def skew(H, edge, reverse):
    return omega(f"{H}, {edge}") - omega(f"{H}, {reverse}")


def test_appendix_a_directed_cycle_background():
    H = "2->1:eta, 3->2:theta, 1->3:kappa"
    assert omega(H) == (eta + theta + kappa - 3) / 6
    assert (
        omega(MixedQuiver(H).identify_vertices([1, 2, 3]))
        == (eta - 1) * (theta - 1) * (kappa - 1) / 8
    )
    for ends, (u, v, w), edge, reverse, d in [
        ((1, 2), (eta, theta, kappa), "2->1:eps", "1->2:epsb", (eps - epsb) / 2),
        ((2, 3), (theta, kappa, eta), "3->2:dlt", "2->3:dltb", (dlt - dltb) / 2),
        ((3, 1), (kappa, eta, theta), "1->3:gam", "3->1:gamb", (gam - gamb) / 2),
    ]:
        assert omega(MixedQuiver(H).identify_vertices(ends)) == -(u - 1) * (v + w - 2) / 8
        assert (
            skew(H, edge, reverse)
            == d * omega(H) + (u * v + u * w - 6 * u + 3 * v + 3 * w - 2) / 24
        )

    def F_plus(x, y, u, v, w):
        linear = y * (u * w + u * v - 3 * u + 1) + x * (u * v + v * w - 3 * v + 1)
        return (x * y * (u + v + w - 3) + linear + u * v * w - 3 * u * v + u + v) / 24

    def F_minus(x, y, u, v, w):
        linear = y * (u * w + u * v - 3 * w - 3 * v + 4) + x * (u * v + v * w - 3 * u - 3 * w + 4)
        constant = 2 * u * v * w - 3 * u * w - u - 3 * v * w + 6 * w - v
        return (2 * x * y * (u + v + w - 3) + linear + constant) / 48

    assert {name: omega(f"{H}, {chain}") for name, chain in CHAINS.items()} == {
        "123": F_plus(eps, dlt, eta, theta, kappa),
        "231": F_plus(dlt, gam, theta, kappa, eta),
        "312": F_plus(gam, eps, kappa, eta, theta),
        "321": F_minus(epsb, dltb, eta, theta, kappa),
        "132": F_minus(dltb, gamb, theta, kappa, eta),
        "213": F_minus(gamb, epsb, kappa, eta, theta),
    }
    assert [check.holds for check in identities.three_vertex_rule(H)] == [True]


def test_appendix_a_parallel_background():
    H = "1->2:eta, 3"
    merged = [
        omega(MixedQuiver(H).identify_vertices(ends))
        for ends in ([1], [1, 2], [2, 3], [3, 1], [1, 2, 3])
    ]
    assert merged == [0, 0, QQ((-1, 2)), QQ((-1, 2)), (eta - 1) / 2]
    edges = ["2->1:eps", "1->2:epsb", "3->2:dlt", "1->3:gam", "2->3:dltb", "3->1:gamb"]
    assert [6 * omega(f"{H}, {edge}") for edge in edges] == [0, 0, 1, 1, 2, 2]
    assert {name: omega(f"{H}, {chain}") for name, chain in CHAINS.items()} == {
        "123": (2 * eta + eps - 3) / 12,
        "321": (eta + epsb) / 6,
        "231": (2 * eta + dlt + gam) / 12,
        "132": (eta + dltb + gamb - 3) / 6,
        "312": (2 * eta + eps - 3) / 12,
        "213": (eta + epsb) / 6,
    }
    assert [check.holds for check in identities.three_vertex_rule(H)] == [True]


def test_appendix_b_directed_two_cycle():
    M = QuasiSymmetricFunctions(R).M()
    printed = (
        minus(eps) * minus(dlt) * M[2] + (plus(eps) * minus(dlt) + minus(eps) * plus(dlt)) * M[1, 1]
    )
    assert MixedQuiver("2->1:eps, 1->2:dlt").qsym(BETA) == printed


def test_appendix_b_lambda_of_the_fundamental_basis():
    F = QuasiSymmetricFunctions(QQ).F()
    for sigma in Permutations(4):
        k = sigma.number_of_descents()
        descents = sigma.descents_composition()
        assert lambda_functional(F(descents)) == (-1) ** k / (4 * binomial(3, k))
        assert lambda_functional(F(sigma.complement().descents_composition())) == (-1) ** (
            3 - k
        ) / (4 * binomial(3, k))

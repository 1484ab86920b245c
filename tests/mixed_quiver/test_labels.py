"""One rule says when two labels are the same, and everything follows it."""

import random
from decimal import Decimal
from enum import Enum
from fractions import Fraction
from itertools import combinations_with_replacement

import numpy
import pytest
from sage.all import (
    CC,
    GF,
    QQ,
    RDF,
    RR,
    SR,
    ZZ,
    Composition,
    Partition,
    Partitions,
    QQbar,
    QuadraticField,
    RealField,
    Set,
    Zmod,
    dumps,
    loads,
    matrix,
    oo,
    vector,
)

from sage_quantum_magnusian import ContractionHopfAlgebra, MixedQuiver, quivers

H = ContractionHopfAlgebra(QQ)
HALF = QQ((1, 2))
x, S = QQ["x"].gen(), QQ[["x"]]


def frozen(array):
    array.set_immutable()
    return array


def stale(label):
    """As if it had been loaded in another process."""
    label._hash = hash(label) // 2
    return label


class Momentum:
    """Equal objects print differently, and unequal ones share their hash."""

    def __init__(self, name):
        self.name = name

    def __eq__(self, other):
        return isinstance(other, Momentum) and self.name == other.name

    def __hash__(self):
        return 0


ONES = (ZZ, QQ, RR, RDF, CC, SR, QQbar, QQ["x"], RR["x, y"], S, QQ["x"].fraction_field())
# Each row holds ways to write one label.
LABELS = [
    [None],
    ["1", numpy.str_("1"), Enum("Digit", {"ONE": "1"}, type=str).ONE],
    [1, True, 1.0, 1 + 0j, numpy.int64(1), QuadraticField(2)(1), *(R(1) for R in ONES)],
    [0.5, HALF, Fraction(1, 2), Decimal("0.5"), RealField(200)(HALF), SR(0.5), QQ["x"](HALF)],
    [0.1, RR(0.1)],
    [QQ((1, 10)), Decimal("0.1")],
    [0, -0.0, QQ["x"](0)],
    [GF(5)(1), GF(5)(6), Zmod(5)(1), GF(25, "a")(1), GF(5)["x"](1)],
    [GF(7)(1)],
    [GF(25, "a").gen()],
    [x, ZZ["x"].gen(), QQ["y, x"].gen(1), RR["x"].gen(), QQ["x"]["y"](x), S.gen()],
    [QQ["y"].gen()],
    [GF(5)["x"].gen()],
    [S(1).add_bigoh(3)],
    [S(1).add_bigoh(4)],
    [SR.var("p") + 1, 1 + SR.var("p")],
    [1j, CC(0, 1)],
    [oo, float("inf"), RR(oo), SR(oo)],
    [float("nan"), RR("NaN")],
    [Set([0, 8]), Set([8, 0]), frozenset([8.0, 0])],
    [Set([GF(5)(1)])],
    [Set([GF(7)(1)])],
    [(1, "a"), (1.0, "a")],
    [(GF(5)(1), "a")],
    [frozen(vector(ZZ, [1, 0])), frozen(vector(QQ, [1, 0]))],
    [frozen(vector(GF(5), [1, 0]))],
    [frozen(matrix(ZZ, [[1, 0]])), frozen(matrix(RDF, [[1, 0]]))],
    [Partition([2, 1]), Partitions(3)([2, 1])],
    [Composition([1, 2]), stale(Composition([1, 2]))],
    [Momentum("p"), Momentum("p")],
    [Momentum("q"), Momentum("q")],
]
SPELLINGS = [(row, label) for row, labels in enumerate(LABELS) for label in labels]


def test_equality_and_hash_of_every_pair():
    edges = [(row, MixedQuiver([(2, 1, label)])) for row, label in SPELLINGS]
    for (i, G), (j, K) in combinations_with_replacement(edges, 2):
        assert (G == K) == (not G != K) == (i == j), (G, K)  # noqa: SIM202
        assert i != j or hash(G) == hash(K)


def test_isomorphism_and_sigma_follow_the_rule():
    generator = random.Random(1)
    pairs = [((i, labels[0]), (i, b)) for i, labels in enumerate(LABELS) for b in labels]
    for (i, a), (j, b) in pairs + [generator.sample(SPELLINGS, 2) for _ in range(80)]:
        G, K = MixedQuiver([(2, 1, a), (3, 1, "m")]), MixedQuiver([(1, 2, "m"), (3, 2, b)])
        assert G.is_isomorphic(K) == (G.canonical_label() == K.canonical_label()) == (i == j)
        for ends in ((2, 1), (3, 1), (4, 3)):
            assert MixedQuiver([(2, 1, a), (*ends, b)]).symmetry_factor() == 1 + (i == j)


def test_a_pickled_quiver_is_equal():
    G = MixedQuiver(
        [(2, 1, label) for _, label in SPELLINGS if not isinstance(label, (Momentum, Enum))]
    )
    assert loads(dumps(G)) == G


def test_sums_over_classes_follow_the_rule():
    def path(a, b):
        return MixedQuiver(undirected=[(1, 2, a), (2, 3, b)])

    assert len(path(0.5, HALF).orientation_classes()) == 3
    assert len(path(GF(5)(1), 1).orientation_classes()) == 4
    assert path(0.5, HALF).orientation_sum_e(classes=True) == HALF
    with pytest.raises(ValueError, match="same beta"):
        path(0.5, HALF).orientation_sum([1, 2], classes=True)
    assert len(quivers.connected(1, labels=[0.5, HALF])) == 2
    assert len(quivers.connected(1, labels=[1, GF(5)(1)])) == 4


def test_a_word_for_the_labels_warns():
    for listed in (quivers.connected, quivers.ConnectedQuivers):
        with pytest.warns(UserWarning, match=r"give \['red'\]"):
            assert len(listed(1, labels="red")) == 6


def test_a_dict_of_parameters_follows_the_rule():
    G = MixedQuiver([(2, 1, HALF), (2, 1, GF(7)(1))])
    assert G.omega({0.5: 1, GF(5)(1): 100, GF(7)(1): 3}) == -1
    with pytest.raises(ValueError, match="two values for one label"):
        G.omega({Fraction(1, 2): 1, HALF: 2, GF(7)(1): 3})


def test_vertices_are_keys_of_a_dict():
    b, c = 0.5, HALF  # equal, but with different hashes
    G = MixedQuiver([(b, c)])
    assert G.order() == 2 and MixedQuiver([(c, b)]) != G and MixedQuiver([(1, 1.0)]).order() == 1
    assert G.add_edge(c, b).omega_c(0) == HALF and G.add_edge(b, c).omega_c(0) == 0
    assert G.identify_vertices([b, c]).order() == 1


def test_edges_and_relabel():
    G = MixedQuiver("3->1:a, 1--2, 2->1, 4").delete(2)
    assert G.edges() == [(3, 1, "a"), (1, 2, None)]
    assert G.edges(labels=False, sort=True) == [(1, 2), (3, 1)]
    expected = MixedQuiver("c->a:a, a--b, d")
    for names in ("abcd", dict(zip(range(1, 5), "abcd")), lambda v: " abcd"[v]):
        assert G.relabel(names) == expected and G.relabel(names).edge_numbers() == [0, 1]
    assert G.relabel().vertices() == [0, 1, 2, 3] and G.relabel({1: 2, 2: 1}).is_isomorphic(G)
    for names, error, words in [
        ({1: 2}, ValueError, "1 and 2 would both be 2"),
        ("abc", ValueError, "4 vertices"),
        (Set("abcd"), TypeError, "a dict, a function or a list"),
        (lambda v: [v], TypeError, "hashable"),
    ]:
        with pytest.raises(error, match=words):
            G.relabel(names)
    with pytest.raises(ValueError, match="immutable"):
        G.relabel(inplace=True)

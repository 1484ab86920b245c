"""Labels and parameters from many rings, in any order of calls."""

import random
from itertools import permutations

import pytest
from mixed_quiver.test_labels import LABELS, SPELLINGS
from sage.all import (
    CC,
    GF,
    QQ,
    RDF,
    RR,
    SR,
    ZZ,
    NaN,
    QuadraticField,
    RealField,
    Set,
    Zmod,
    dumps,
    loads,
    oo,
    tensor,
)

from sage_quantum_magnusian import ContractionHopfAlgebra, MixedQuiver, by_label, quivers

H = ContractionHopfAlgebra(QQ)
t, s = QQ["t"].gen(), QQ[["s"]].gen()
GENERATORS = [
    QQ((2, 3)),
    ZZ["z"].gen(),
    QQ["u, v"].gen(1),
    QQ["w"].fraction_field().gen() ** -1,
    QuadraticField(5).gen(),
    GF(101)(7),
    GF(121, "a").gen(),
    GF(13)["z"].gen(),
    Zmod(11 * 13)(5),
    s + s**2,
    SR.var("x"),
    RR(0.1),
    RDF(1e-9),
    RealField(90)("0.3"),
    CC(0.1, 1e-12),
    RR["z"].gen() * RR(0.1),
]


def labelled(G, labels):
    return MixedQuiver([(u, v, label) for (u, v, _), label in zip(G.edges(), labels)])


def labels_in(x):
    indices = (m for key in x.support() for m in (key if isinstance(key, tuple) else [key]))
    return [label for m in indices for G in m.components() for _, _, label in G.edges()]


def written(label):
    return (
        type(label),
        getattr(label, "parent", type)() if hasattr(label, "parent") else None,
        repr(label),
    )


def test_the_algebra_follows_the_rule_and_hands_back_the_labels_it_got():
    generator, seen = random.Random(0), []
    for row, label in generator.sample(SPELLINGS, len(SPELLINGS)):
        x = H([(2, 1, label), (3, 2, label)])
        for y in (x, x.coproduct(), x.antipode()):
            assert set(map(written, labels_in(y))) == {written(label)}
        for other_row, y in seen:
            assert (x == y) == (row == other_row) and (row != other_row or hash(x) == hash(y))
        seen.append((row, x))


@pytest.mark.parametrize("seed", range(10))
def test_mixed_spellings_against_the_definition(seed):
    generator = random.Random(seed)
    shape, rows = quivers.random(3, 4, acyclic=False, seed=seed), generator.sample(LABELS, 2)
    chosen = [generator.choice(rows) for _ in range(4)]
    G, K = (labelled(shape, map(generator.choice, chosen)) for _ in range(2))
    cuts = (tensor([H(C), H(G.contract(C.edge_numbers()))]) for C in G.cut_subquivers())
    assert H(G).coproduct() == H(K).coproduct() == sum(cuts)
    assert H(G).antipode() == H(K).antipode() and len(H(G) + H(K)) == 1
    H._test_antipode_identities(elements=[H(G)])


def test_a_character_sees_each_spelling():
    for labels in permutations([1, RR(1), QQ["z"](1)]):
        omega = H.omega_character(lambda label: label)
        for label in labels:
            G = MixedQuiver([(2, 1, label)] * 2)
            assert written(omega(G)) == written(G.omega(by_label(lambda label: label)))


@pytest.mark.slow
@pytest.mark.parametrize("seed", range(32))
def test_all_routes_agree_in_any_order(seed):
    """Floats are rounded once, so even they agree to the last digit."""
    generator = random.Random(seed)
    g = GENERATORS[seed % len(GENERATORS)]
    values = {"a": g, "b": 3 * g + generator.randint(-3, 3), None: generator.randint(-3, 3)}
    n = generator.randint(2, 4)
    shape = quivers.random(n, n + 1, acyclic=seed < 16, seed=seed)
    G = labelled(shape, ["a", *generator.choices(list(values), k=n)])
    beta = generator.choice([values, by_label(values)])
    routes = [
        lambda: G.omega(beta),
        lambda: G.omega_c(by_label(values.get), algorithm="partitions"),
        lambda: H.omega_character(beta)(G),
        lambda: loads(dumps(~H.e_character(beta)))(G),
        lambda: H.e_character(beta)(H(G).antipode()),
        lambda: (-H.e_character(values.get).log()).exp()(G),
        lambda: (H.omega_character(beta) ** QQ((1, 2)) * H.e_character(beta) ** QQ((-1, 2)))(G),
    ]
    found = []
    for route in generator.sample(routes, len(routes)):
        if generator.random() < 0.3:
            H.clear_cache()
        found.append(route())
    assert all((value - found[0]).is_zero() for value in found), found


def test_a_character_keeps_its_own_dict():
    beta = {"a": 3}
    made = [H.e_character(beta), H.e_character(beta=beta), H.omega_du_character(0, gamma=beta)]
    beta["a"] = 5
    assert [loads(dumps(f))("1->1:a") for f in made[:2]] == [-1, -1]
    assert loads(dumps(made[2]))("2->1, 1--2:a") == QQ((-3, 2))
    assert made[0] != H.e_character({"a": 3, None: 0}) * H.character(lambda G: 2)


@pytest.mark.parametrize(
    ("beta", "error", "words"),
    [
        (Set([1, 2]), TypeError, "isomorphic"),
        (range(2), TypeError, "isomorphic"),
        (oo, ValueError, "finite"),
        (NaN, ValueError, "finite"),
        ({"a": float("inf")}, ValueError, "finite"),
        ({"a": "b"}, TypeError, "commutative ring"),
    ],
    ids=str,
)
def test_a_bad_beta_is_refused_at_once(beta, error, words):
    with pytest.raises(error, match=words):
        H.e_character(beta)


def test_inexact_zeros_keep_their_precision():
    e = H.e_character(1 + s.O(0).shift(3))
    assert str((e * e)("1->1")) == str((e * H.counit_character())("1->1")) == "O(s^3)"
    assert str(e.log()("1->1")) == str((~e)("1->1")) == "O(s^3)"


@pytest.mark.parametrize("r", [t, ZZ["t"].gen(), 1 / t, s, SR.var("t"), QQ["t, u"].gen()], ids=str)
def test_exponents_and_scalars_from_other_rings(r):
    e = H.e_character()
    power, value = (e**r)("1->1"), e(r * H("1->1"))
    beta = power.parent()(e("1->1").parent().gen())
    assert power == value == (r * e)("1->1") == power.parent()(r) * (1 - beta) / 2
    assert (e + r)("1") == (r + e)("1") == r + 1
    assert (e**r * e ** (1 - r)).agrees_with(e, quivers.connected(2))


def test_the_default_beta_is_that_of_the_base_ring():
    R = QQ["beta"].fraction_field()
    assert H.change_ring(R).e_character()("1->1") == (1 - R.gen()) / 2


@pytest.mark.parametrize("p", [2, 3, 5, 7])
def test_a_finite_field_fails_only_where_a_denominator_vanishes(p):
    F, omega = GF(p), H.omega_character(GF(p)(4))
    outcomes = set()
    for G in [*quivers.connected(2), *map(quivers.path, range(4, 9)), quivers.star(6)]:
        generic = QQ["b"](G.omega(QQ["b"].gen()))
        outcomes.add(generic.denominator() % p == 0)
        if generic.denominator() % p:
            assert omega(G) == F(generic(4)) and omega(G).parent() is F
        else:
            with pytest.raises(ValueError, match="not invertible"):
                omega(G)
    assert outcomes == {False, True}
    sizes = H.character(lambda G: F(G.size() + 1) if G.size() else 1)
    assert (sizes * sizes)("2->1") == 4 and (~sizes)(H("2->1") / 11) == F(-2) / 11


def test_characters_print_their_parameters():
    assert repr(H.e_character()) == "e" and repr(H.omega_character(QQ((1, 3)))) == "omega(beta=1/3)"
    assert repr(~H.e_character({"a": 1}) * H.e_character(t)) == "e(beta={'a': 1})^-1 * e(beta=t)"
    assert repr(H.omega_du_character(gamma=abs)) == "omega_DU(gamma=abs)"


def test_forms_with_equal_parameters_in_different_rings_are_not_taken_for_one():
    with pytest.raises(NotImplementedError, match="cannot decide"):
        _ = H.e_character({"a": 1}) == H.e_character({"a": GF(5)(1)})


def test_the_bw_and_du_coefficients():
    acyclic = [G for m in range(4) for G in quivers.connected(m, kind="mixed") if G.is_acyclic()]
    du, physics = H.omega_du_character(t, 5), H.omega_bw_character(convention="physics")
    for G in acyclic:
        assert du(G) == G.omega_du(t, 5) and physics(G) == G.omega_bw(convention="physics")
        assert H.omega_bw_character()(G) == H.omega_du_character(0, 1)(G)
        assert du.connected_part()(H(G) + H(G) * H("2->1") + H(G) * H.bullet()) == du(G)
    assert physics("2->1, 2->1, 2->1, 4->3") == QQ((-1, 16))
    for form in (du, physics):
        with pytest.raises(ValueError, match="acyclic"):
            form("1--1")
        with pytest.warns(UserWarning, match="colours"):
            form("2->1:red")


def test_e_rb():
    for G in quivers.connected(2, labels=["red", "blue"]):
        assert G.e_rb() == H.omega_rb_character()(H(G).antipode())

from collections import Counter
from fractions import Fraction

import kauri
import pytest
from hypothesis import given, settings
from sage.all import (
    GF,
    QQ,
    ZZ,
    HopfAlgebras,
    PolynomialRing,
    RootedTree,
    SymmetricFunctions,
    binomial,
    dumps,
    loads,
    tensor,
)
from sage.all import TestSuite as Suite
from support import mixed_quivers

from sage_quantum_magnusian import ContractionHopfAlgebra, LimitExceeded, MixedQuiver, quivers
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.hopf.cuts import terms

H = ContractionHopfAlgebra(QQ)
AXIOMS = ["coassociativity", "counit", "coproduct_is_multiplicative", "antipode_identities"]
QUIVERS = [G for m in range(5) for G in quivers.connected(m)]
RB_GRAPHS = [G for m in range(4) for G in quivers.connected(m, labels=["red", "blue"])]


@pytest.mark.parametrize("R", [QQ, QQ["t"]], ids=str)
@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("localized", [False, True])
def test_suite(R, directed, localized):
    A = ContractionHopfAlgebra(R, directed=directed, localized=localized)
    Suite(A).run(raise_on_failure=True)
    assert A is ContractionHopfAlgebra(R, localized=localized, directed=directed) is loads(dumps(A))
    assert (A in HopfAlgebras(R).WithBasis().Graded().Commutative()) == localized


@pytest.mark.slow
@pytest.mark.parametrize("axiom", AXIOMS)
def test_axioms_on_all_connected_mixed_quivers_up_to_four_edges(axiom):
    elements = [H(G) for m in range(5) for G in quivers.connected(m, kind="mixed")]
    if axiom == "coproduct_is_multiplicative":
        for x in elements:
            H._test_coproduct_is_multiplicative(elements=[x, H("2->1") / H.bullet()])
    else:
        getattr(H, f"_test_{axiom}")(elements=elements, max_runs=len(elements))


@pytest.mark.slow
@settings(max_examples=25)
@given(mixed_quivers(5, 5, (None, "a", 2)))
def test_axioms_and_definition_on_random_decorated_quivers(G):
    for axiom in AXIOMS:
        getattr(H, f"_test_{axiom}")(elements=[H(G) * H.bullet() ** -2])
    cuts = (tensor([H(K), H(G.contract(K.edge_numbers()))]) for K in G.cut_subquivers())
    assert H(G).coproduct() == H.tensor_square().sum(cuts)
    assert H(G).antipode().antipode() == H(G)


@pytest.mark.parametrize("axiom", AXIOMS)
def test_the_axioms_can_fail(axiom, monkeypatch):
    right = terms.coproduct
    monkeypatch.setattr(
        terms, "coproduct", lambda m: {k: c + i for i, (k, c) in enumerate(right(m).items())}
    )
    with pytest.raises(AssertionError):
        getattr(H, f"_test_{axiom}")(elements=[H("3->2->1")])


def test_the_bullet():
    bullet = H.bullet()
    assert (
        bullet != 1
        and bullet * ~bullet == 1
        and bullet**-3 == ~(bullet**3) == (bullet**3).antipode()
    )
    assert H("1, 2") == bullet**2 and H("") == 1
    for x in (
        H("2->1"),
        bullet + 1,
        H.zero(),
        ContractionHopfAlgebra(QQ, localized=False).bullet(),
    ):
        with pytest.raises(ArithmeticError, match="not invertible"):
            _ = ~x
    dual_numbers = PolynomialRing(QQ, "n").quotient("n^2")
    x = bullet + dual_numbers.gen() * H("2->1")
    assert x * ~x == 1


def test_coercions():
    directed = ContractionHopfAlgebra(QQ, directed=True)
    plain = ContractionHopfAlgebra(QQ, localized=False)
    assert (directed("2->1") * plain("1--2")).parent() is H
    assert directed("2->1") == plain("2->1") == H("2->1")
    assert directed("2->1").coproduct() == H("2->1").coproduct()
    assert not directed.has_coerce_map_from(H) and not plain.has_coerce_map_from(H)
    t = QQ["t"].gen()
    assert (t * H("2->1")).parent() is (H("2->1") + t).parent() is ContractionHopfAlgebra(QQ["t"])
    assert (t * H("2->1")).coproduct() == t * H("2->1").coproduct()
    assert H([(2, 1)], undirected=[(1, 2)], vertices=[7]) == H("2->1--2") * H.bullet()
    assert len(tensor([H("2->1"), SymmetricFunctions(QQ).p()[1]])) == 1


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: ContractionHopfAlgebra(ZZ), ValueError, "Q-algebra"),
        (lambda: ContractionHopfAlgebra(GF(5)), ValueError, "Q-algebra"),
        (lambda: ContractionHopfAlgebra("QQ"), TypeError, "commutative"),
        (lambda: ContractionHopfAlgebra(QQ, directed=True)("1--2"), ValueError, "undirected"),
        (
            lambda: ContractionHopfAlgebra(QQ, localized=False)(~H.bullet()),
            ValueError,
            "negative power",
        ),
        (
            lambda: ContractionHopfAlgebra(QQ, localized=False).zero().antipode(),
            ValueError,
            "no antipode",
        ),
        (lambda: H(quivers.transitive_tournament(10)).coproduct(), LimitExceeded, "coproduct"),
        (lambda: H(quivers.transitive_tournament(8)).antipode(), LimitExceeded, "antipode"),
        (lambda: (H(quivers.transitive_tournament(4)) ** 30).coproduct(), LimitExceeded, "product"),
        (lambda: (~H.e_character())(quivers.transitive_tournament(10)), LimitExceeded, "inverse"),
        (lambda: H.e_character([1, 2]), TypeError, "isomorphic"),
        (lambda: H.e_character()("1--2"), ValueError, "undirected"),
        (lambda: H.e_rb_character()("2->1"), ValueError, "no colour"),
        (lambda: H.character(lambda G: 2).log(), ValueError, "value 1"),
        (lambda: H.e_character().exp(), ValueError, "value 0"),
        (lambda: ~H.character(lambda G: G.size()), ZeroDivisionError, "not invertible"),
        (lambda: ~H.e_character() == H.omega_character(), NotImplementedError, "agrees_with"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_parallel_edges_enter_by_binomials():
    for G in (quivers.banana(30), quivers.star(30)):
        assert sorted(H(G).coproduct().coefficients()) == sorted(binomial(30, k) for k in range(31))


def test_it_behaves_as_sages_other_hopf_algebras():
    x, G = H("3->2->1"), MixedQuiver("a->b->c")
    assert (
        x.coproduct_iterated(2).parent() is tensor([H, H, H]) is tensor([x, x.coproduct()]).parent()
    )
    assert sum(x.coproduct_iterated(2).coefficients()) == 3**2
    assert H.monomial(G) == H.basis()[G] == x and x[G] == 1 and x["2->1"] == 0
    with pytest.raises(TypeError):
        x.coproduct() + x


def test_scalars_act_on_forms_from_both_sides():
    t, log_e = QQ["t"].gen(), H.e_character(0).log()
    assert (t * log_e).exp()("3->2->1") == (log_e * t).exp()("3->2->1") == t**2 / 4 - t / 12
    assert (
        str(ContractionHopfAlgebra(QQ["t"]).e_character()(t * H("1->1"))) == "-1/2*t*beta + 1/2*t"
    )


def test_forms_made_alike_are_equal_and_pickle():
    def made():
        e = H.e_character({None: 3})
        return (2 * (~e * e**2).log() - H.counit_character() + 1).exp()

    assert made() == made() == loads(dumps(made())) != H.counit_character()
    assert loads(dumps(made()))("2->1") == 1 and H.counit_character().is_one()


@pytest.mark.parametrize(
    "beta",
    [None, QQ((2, 3)), {None: QQ["x"].gen()}, lambda label: 5],
    ids=["symbol", "number", "dict", "function"],
)
def test_omega_is_the_inverse_of_e(beta):
    e, omega = H.e_character(beta), H.omega_character(beta)
    elements = [*QUIVERS, H("2->1, 3->4->3") / H.bullet() ** 7 + 2]
    assert all(omega(x) == e(H(x).antipode()) for x in elements)
    assert (~e).agrees_with(omega, elements)
    for product in (omega * e, e * omega):
        assert product.agrees_with(H.counit_character(), elements)


def test_the_inverse_of_e_does_not_use_the_engines(monkeypatch):
    expected = MixedQuiver("2->1:a, 3->2:a, 3->1:b").omega_c({"a": 1, "b": 4})
    for name in ("e", "omega", "omega_c", "_coefficients", "_tree_value"):
        monkeypatch.delattr(evaluate, name) if name[0] == "_" else monkeypatch.setattr(
            evaluate, name, None
        )
    assert (~H.e_character({"a": 1, "b": 4}))("2->1:a, 3->2:a, 3->1:b") == expected


@pytest.mark.slow
def test_rb_identities():
    e, omega = H.e_rb_character(), H.omega_rb_character()
    ordering, blue = H.ordering_character(), H.pure_blue_character()
    assert (e * blue).agrees_with(ordering, RB_GRAPHS)
    assert (omega * ordering).agrees_with(blue, RB_GRAPHS)
    assert (~e).agrees_with(omega, RB_GRAPHS)
    assert not (ordering * omega).agrees_with(blue, RB_GRAPHS)
    assert omega != e


def test_powers_logarithms_and_exponentials():
    e = H.e_character()
    elements = [*QUIVERS[:43], H("2->1, 3->3, 4") / H.bullet() ** 3]
    for left, right in [
        (e**5, e * e * e * e * e),
        (e**-2, ~e * ~e),
        (e**0, H.counit_character()),
        ((e ** QQ((2, 3))) ** 3, e * e),
        (e.log().exp(), e),
        ((e.log() / 2).exp(), e ** QQ((1, 2))),
        ((e**3).log(), 3 * e.log()),
    ]:
        assert left.agrees_with(right, elements)
    assert (e * ~e).parent() is e.log().exp().parent() is e.parent()
    assert (
        (e + e).parent()
        is (2 * e).parent()
        is (1 - e).parent()
        is e.log().parent()
        is not e.parent()
    )


def test_forms_that_are_not_one_on_the_bullet():
    t = QQ["t"].fraction_field().gen()
    character = H.character(lambda G: t ** G.order() + G.size())
    form = H.linear_form(lambda m: m.bullet_exponent() ** 2 + m.degree() + 2)
    for f in (character, form, character * form):
        for product in (f * ~f, ~f * f):
            assert product.agrees_with(
                H.counit_character(), ["", "1", "1--2--3, 4->4", ~H.bullet()]
            )


def forest(index):
    """A basis index with the bullet set to 1."""
    return frozenset(Counter(index.components()).items())


def kauri_forest(trees):
    found = (MixedQuiver(RootedTree(t.unlabelled_repr)) for t in trees if t.nodes() > 1)
    return frozenset(Counter(G.canonical_label() for G in found).items())


def added(terms):
    total = Counter()
    for key, c in terms:
        total[key] += Fraction(str(c))
    return {key: c for key, c in total.items() if c}


@pytest.mark.parametrize("n", [*range(1, 6), pytest.param(6, marks=pytest.mark.slow)])
def test_rooted_trees_against_kauri(n):
    for tree in kauri.trees_of_order(n):
        x = H(RootedTree(tree.unlabelled_repr))
        theirs = kauri.cem.coproduct(tree).term_list
        assert added(((forest(a), forest(b)), c) for (a, b), c in x.coproduct()) == added(
            ((kauri_forest(a.tree_list), kauri_forest(b.tree_list)), c) for c, a, b in theirs
        )
        theirs = kauri.cem.antipode(tree).as_forest_sum().term_list
        assert added((forest(m), c) for m, c in x.antipode()) == added(
            (kauri_forest(f.tree_list), c) for c, f in theirs
        )


def test_printing_does_not_depend_on_history_and_pickles_survive_a_cleared_cache():
    x = H("2->1:a, 3->2, 3--1:7").antipode()
    stored, printed = dumps([x, x.coproduct()]), repr(x)
    H.clear_cache()
    y = H("c--a:7, c->b, b->a:a").antipode()
    assert repr(y) == printed and loads(stored) == [y, y.coproduct()]

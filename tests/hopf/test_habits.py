"""What a user of Sage's other Hopf algebras tries."""

import pytest
from sage.all import GF, QQ, RR, SR, HopfAlgebras, RootedTree, dumps, load, loads, tensor
from sage.all import TestSuite as Suite
from sage.categories.morphism import Morphism
from support import SAMPLES

from sage_quantum_magnusian import ContractionHopfAlgebra, MixedQuiver, by_label, magnusian, quivers

H = ContractionHopfAlgebra(QQ)
Q = ContractionHopfAlgebra(QQ, bullet_is_one=True)
G, K = MixedQuiver("a->b"), MixedQuiver("2->1")
s, t = QQ["s"].gen(), QQ["t"].gen()


@pytest.mark.parametrize("M", [H, Q, H.homogeneous_component(1)], ids=["H", "quotient", "part"])
def test_sums_convert_quivers(M):
    x = M(H(G))
    for y in (
        M.sum_of_terms([(G, 1), (K, 1)]),
        M.sum_of_terms([(G, 1), (K, 1)], distinct=True),
        M.sum_of_monomials([G, "c->d"]),
        M.sum([G, x]),
        M.linear_combination([(G, 3), (x, -1)]),
        (2 * x).map_support(lambda m: G),
        (2 * x).map_support_skip_none(lambda m: m.quiver().reverse(0)),
        x.map_item(lambda m, c: (G, 2)),
        M.term(G, 2),
    ):
        assert y == 2 * x and y.leading_coefficient().parent() is QQ
    assert M.sum_of_terms([(G, 1), (K, -1)]) == M.sum_of_terms([(G, 0)]) == M.zero()
    for bad in ([(G, GF(5)(2))], [(3, 1)]):
        with pytest.raises(TypeError):
            M.sum_of_terms(bad)


@pytest.mark.parametrize("c", [t, SR.var("y"), RR(0.1), 0.1], ids=repr)
@pytest.mark.parametrize("x", [H(G), Q(G), H(G).coproduct()], ids=["H", "quotient", "tensor"])
def test_sums_take_larger_scalars(x, c):
    M, expected = x.parent(), c * x
    for y in (
        M.sum([x, expected, -x]),
        M.linear_combination([(x, 2), (x, c), (x, -2)]),
        M.sum_of_terms((m, c * a) for m, a in x),
        M.sum(M.term(m, c * a) for m, a in x),
    ):
        assert y.parent() is expected.parent() and all(abs(a) < 1e-15 for _, a in y - expected if a)
        assert all(a.parent() is y.base_ring() for _, a in y)
    assert H.term(G, t**0).parent() is H and H.sum([G, c]) == H(G) + c
    with pytest.raises(TypeError):
        H(t * H(G))


def test_structure_maps_take_larger_scalars():
    x = H("3->2->1") + 2
    for f in (H.antipode, H.coproduct, H.counit):
        assert (
            f(t * x) == t * f(x) and f(G) == f(H(G)) and loads(dumps(f)) is f and f(H.zero()) == 0
        )
        assert isinstance(f, Morphism) and f(x).parent() is f.codomain()
    assert H.antipode(Q(G)) == -Q(G) and H.antipode(Q(G)).parent() is Q
    assert Q.basis(0).list() == [Q.one()]


def test_tensors_convert_quivers():
    T, x = H.tensor_square(), tensor([H(G), H.bullet()])
    assert (
        T.sum_of_terms([((G, "1"), 1), ((K, "v"), 1)])
        == T.sum_of_monomials([(G, "1")] * 2)
        == 2 * x
    )
    assert T.monomial((G, "1")) == x == x.map_support(lambda pair: (K, pair[1]))
    with pytest.raises(TypeError, match="2 parts"):
        T.monomial(G)
    with pytest.raises(ValueError, match="undirected"):
        ContractionHopfAlgebra(QQ, directed=True).sum_of_monomials(["1--2"])
    assert H.coproduct_on_basis(G) == H(G).coproduct() and H.product_on_basis(G, K) == H(G) ** 2


def test_tensors_over_different_rings():
    x, R = H(G), QQ["s, t"]
    assert tensor([x, t * x]) == tensor([t * x, x]) == t * tensor([x, x])
    assert tensor([s * x, t * x]) == R(s) * R(t) * tensor([x, x])
    assert tensor([x.coproduct(), t * x]) == t * tensor([x.coproduct(), x])
    assert tensor([H, H.change_ring(SR)]) is H.change_ring(SR).tensor_square()


def test_the_antipode_is_a_morphism():
    S, x = H.antipode, H("3->2->1") + 2
    assert isinstance(S, Morphism) and S.domain() is S.codomain() is H and loads(dumps(S)) is S
    assert (S * S)(x) == x and (H.counit * S)(x) == 2 and H.coproduct(S(x)) == (H.coproduct * S)(x)
    assert S(G) == S("2->1") == S(x=H(G)) == -H(G) / H.bullet() ** 3


def test_the_basis():
    for d in range(4):
        x = H.basis(d).an_element()
        assert x.degree() == d and x in H.basis(d) and x in H.basis() and x not in H.basis(d + 1)
    assert 2 * H(G) not in H.basis() and loads(dumps(H.basis(1)))[G] == H.basis().an_element()
    with pytest.raises(NotImplementedError, match="ConnectedQuivers"):
        next(iter(H.basis(1)))
    with pytest.raises(ValueError, match="2 edges"):
        H.basis(2)[G]


def test_from_an_index_back_to_its_quiver():
    for text in ("", "1", "a->b:x, c, d--d, e->f:x, g"):
        assert H(text).leading_support().quiver().is_isomorphic(text)
    with pytest.raises(ValueError, match="negative power"):
        H(G).antipode().leading_support().quiver()


def test_a_table_as_an_element():
    x = H(magnusian(2, range(3)))
    assert x == -H(G) / 2 - H("2->1--2") / 2 - H(quivers.banana(3)) / 48 - H("2->1--2--1") / 4
    T = magnusian(2, 1, basis="DU")
    beta, gamma = T.beta, T.gamma
    assert H.change_ring(beta.parent())(T) == -beta * H("2->1, 2->1") / 4 - gamma * H("2->1--2") / 2
    for A in (H, H.change_ring(QQ["x, y"])):
        with pytest.raises(TypeError, match="change_ring"):
            A(T)


def test_the_quotient_by_the_bullet():
    Suite(Q).run(raise_on_failure=True)
    assert Q in HopfAlgebras(QQ).WithBasis().Graded().Connected() and loads(dumps(Q)) is Q
    assert Q.bullet() == 1 and Q("2->1, 3") == Q(H(G) / H.bullet()) == Q(G)
    assert (H(G) * Q(G)).parent() is Q and not H.has_coerce_map_from(Q)
    assert (t * Q(G)).parent() is ContractionHopfAlgebra(QQ["t"], bullet_is_one=True)
    # The cherry, as in Calaque, Ebrahimi-Fard and Manchon.
    cherry, edge, one = Q(RootedTree([[], []])), Q(G), Q.one()
    assert cherry.coproduct() == tensor([cherry, one]) + 2 * tensor([edge, edge]) + tensor(
        [one, cherry]
    )
    assert cherry.antipode() == 2 * edge**2 - cherry
    for x in map(H, quivers.connected(3)):
        assert Q(x.antipode()) == Q(x).antipode() and Q(x).coproduct() == x.coproduct()
        assert (~Q.e_character())(x) == H.omega_character()(Q(x)) == H.omega_character()(x)


def test_forms_on_the_quotient():
    sizes = Q.character(lambda G: 2 ** G.order())
    assert sizes(H.bullet()) == 1 and (sizes * sizes)(G) == 8
    assert (Q.linear_form(lambda m: m.quiver().order() + 1) ** 2)(G) == 6
    with pytest.raises(ValueError, match="value 1 on •"):
        H.character(lambda G: 2)(Q(G))
    with pytest.raises(ValueError, match="disconnected"):
        sizes.connected_part()


@pytest.mark.parametrize("sage", ["passagemath-10.8", "sagemath-9.5"])
def test_pickles_of_the_quotient_and_of_parameters(sage):
    stored = load(str(SAMPLES / f"hopf-v2-{sage}.sobj"))
    assert stored["element"] == Q("2->1:a") + 1 and stored["element"].parent() is Q
    assert stored["beta"] == by_label({"a": 3, None: 0})
    assert stored["character"]("2->1:a, 2->1") == QQ((-3, 4))
    assert stored["connected"] == quivers.ConnectedQuivers(2, kind="mixed", labels=["a"])

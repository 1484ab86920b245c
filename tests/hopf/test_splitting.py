"""The splitting coproduct against its definition, QSym, the engines, kauri and Sage's trees."""

import random
from fractions import Fraction
from itertools import combinations

import kauri
import pytest
from hypothesis import given, settings
from sage.all import (
    GF,
    QQ,
    RR,
    SR,
    ZZ,
    Composition,
    HopfAlgebras,
    O,
    Partitions,
    QuasiSymmetricFunctions,
    RootedTree,
    RootedTrees,
    algebras,
    bernoulli,
    binomial,
    dumps,
    factorial,
    load,
    loads,
    prod,
    tensor,
)
from sage.all import TestSuite as Suite
from sage.categories.morphism import Morphism
from support import SAMPLES, mixed_quivers

from sage_quantum_magnusian import (
    ContractionHopfAlgebra,
    MixedQuiver,
    SplittingHopfAlgebra,
    by_label,
    principal_specialization,
    quivers,
)

BETA = {None: QQ((1, 3)), "a": 1, "b": -1}
GAMMA = {None: QQ((2, 5)), "a": 0, "b": 3}
H = ContractionHopfAlgebra(QQ)
K = SplittingHopfAlgebra(QQ, beta=BETA, gamma=GAMMA)
CK = SplittingHopfAlgebra(QQ, beta=1)
AXIOMS = ["coassociativity", "counit", "antipode_identities"]
TRIANGLE = "2->1, 3->2, 3->1"
decorated = mixed_quivers(5, 6, (None, None, "a", "b"))
t = QQ["t"].gen()


def induced(G, vertices):
    def inside(edges):
        return [edge for edge in edges if {*edge[:2]} <= vertices]

    return MixedQuiver(
        inside(G.directed_edges()), undirected=inside(G.undirected_edges()), vertices=vertices
    )


def coproduct_by_definition(G):
    total, everything = K.tensor_square().zero(), set(G.vertices())
    for L in (set(L) for k in range(G.order() + 1) for L in combinations(everything, k)):
        directed = (
            QQ(BETA[x] + (1 if head in L else -1)) / 2
            for tail, head, x in G.directed_edges()
            if (tail in L) != (head in L)
        )
        undirected = (GAMMA[x] for u, v, x in G.undirected_edges() if (u in L) != (v in L))
        parts = [K(induced(G, L)), K(induced(G, everything - L))]
        total += prod(directed) * prod(undirected) * tensor(parts)
    return total


@settings(max_examples=40)
@given(decorated)
def test_the_definition_and_the_axioms(either_path, G):
    K.clear_cache()
    assert K(G).coproduct() == coproduct_by_definition(G)
    for axiom in AXIOMS:
        getattr(K, f"_test_{axiom}")(elements=[K(G)])


@pytest.mark.parametrize(
    "G",
    [
        "2->1, 3->1, 4->1, 1->5, 1->6, 1--7, 1--8",
        "3->1:a, 4->1:a, 3->2:b, 4->2:b, 3->3, 4->4, 5->1:a, 5->2:b",
        "1->2:a, 2->3:a, 3->1:a, 4->1, 4--5:a, 5->6:b, 5->7:b",
    ],
)
def test_twins_and_ties(either_path, G):
    K.clear_cache()
    assert K(G).coproduct() == coproduct_by_definition(MixedQuiver(G))


def test_large_symmetric_quivers():
    star = SplittingHopfAlgebra(QQ, beta=3)(quivers.star(40)).coproduct()
    assert star[quivers.star(30), ", ".join("abcdefghij")] == binomial(40, 10) * 2**10
    S = CK(quivers.path(20)).antipode()
    assert len(S) == Partitions(20).cardinality() and sum(map(abs, S.coefficients())) == 2**19
    assert len(CK(quivers.ladder(12)).coproduct()) <= binomial(14, 2)
    assert CK.zeta_character().log()(quivers.path(30)) == QQ((-1, 30))


@pytest.mark.parametrize(
    ("R", "options", "ring"),
    [
        (QQ, {}, QQ["beta"]),
        (QQ, {"gamma": None}, QQ["beta, gamma"]),
        (QQ["t"], {"beta": t, "gamma": t**2}, QQ["t"]),
        (QQ, {"beta": t, "directed": True}, QQ["t"]),
        (ZZ, {"beta": 1, "labelled": False}, ZZ),
        (ZZ, {"beta": 0}, QQ),
        (GF(7), {"beta": QQ((1, 3))}, GF(7)),
        (QQ, {"beta": GF(7)(3)}, GF(7)),
        pytest.param(QQ, {"beta": SR.var("b")}, SR, marks=pytest.mark.slow),
        (QQ, {"beta": RR(0.5)}, RR),
        (QQ, {"beta": {None: t, "a": 2}}, QQ["t"]),
    ],
    ids=str,
)
def test_rings(R, options, ring):
    A = SplittingHopfAlgebra(R, **options)
    assert A.base_ring() is ring and A in HopfAlgebras(ring).WithBasis().Graded().Connected()
    assert loads(dumps(A)) is A is SplittingHopfAlgebra(R, **options)
    x, beta = A(TRIANGLE), options.get("beta", ring.gens()[0] if ring is not SR else 0)
    beta = ring(beta[None] if isinstance(beta, dict) else beta)
    for axiom in AXIOMS:
        getattr(A, f"_test_{axiom}")(elements=[x])
    assert all(c.parent() is ring for _, c in x.coproduct()) and loads(dumps(x)) == x
    assert A("2->1").antipode() == beta * A.bullet() ** 2 - A("2->1")
    assert A.zeta_character().log()(x) == (beta / 3 if ring is not ZZ else QQ((1, 3)))
    assert (
        A.to_polynomials()(x)[1] == beta / 3
        and A.to_qsym()(x)[Composition([3])] == ((beta - 1) / 2) ** 3
    )


@pytest.mark.slow
def test_the_suite_with_indeterminates():
    Suite(SplittingHopfAlgebra(QQ, gamma=None)).run(raise_on_failure=True)


def test_floats_and_series_lose_nothing():
    x = SplittingHopfAlgebra(QQ, beta=RR(1e-30))("2->1").coproduct()
    assert x["1", "1"] == RR(1e-30)
    s = QQ[["s"]].gen()
    x = SplittingHopfAlgebra(QQ, beta=1 + s + O(s**3))("2->1, 2->1").coproduct()
    assert x["1", "1"].prec() == 3 and x["1", "1"] == 1 + s + s**2 / 2


def test_a_function_of_the_label():
    A = SplittingHopfAlgebra(QQ["t"], beta=by_label(lambda label: label))
    G = MixedQuiver([(2, 1, t), (3, 2, 5), (3, 1, t**2)])
    assert A.zeta_character().log()(G) == G.omega_c([t, 5, t**2])
    with pytest.raises(TypeError, match="does not hold"):
        A([(2, 1, SR.var("y"))]).coproduct()


def test_algebras_with_other_coproducts_do_not_mix():
    third = SplittingHopfAlgebra(QQ, beta=Fraction(1, 3))
    assert third is SplittingHopfAlgebra(QQ, beta=QQ((1, 3)), gamma=ZZ["t"](1))
    for other in (H, third, K, CK.tensor_square(), SplittingHopfAlgebra(QQ["t"], beta=t)):
        for x, y in ((CK("2->1"), other.an_element()), (other.an_element(), t * CK("2->1"))):
            with pytest.raises(TypeError):
                x * y
    with pytest.raises(TypeError):
        CK.zeta_character() * third.zeta_character()
    with pytest.raises(TypeError):
        CK.zeta_character() * H.e_character()
    assert CK(H("2->1, 3")) == CK("2->1, 3") != H("2->1, 3") == H(CK("2->1, 3"))
    assert CK.antipode(t * third("2->1")) == t * CK("2->1").antipode()
    small = SplittingHopfAlgebra(ZZ, beta=1, directed=True, labelled=False)
    assert (small("2->1") + t * CK("1--2")).parent() is CK.change_ring(QQ["t"])


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: SplittingHopfAlgebra(GF(2), beta=1), ValueError, "no meaning"),
        (lambda: SplittingHopfAlgebra(GF(3), beta=QQ((1, 3))), ValueError, "not invertible"),
        (lambda: SplittingHopfAlgebra(QQ, beta=[1, 2]), TypeError, "isomorphic quivers"),
        (lambda: SplittingHopfAlgebra(QQ, beta="1/3"), TypeError, "commutative ring"),
        (lambda: SplittingHopfAlgebra(1), TypeError, "commutative ring"),
        (lambda: SplittingHopfAlgebra(QQ, beta=RR("NaN")), ValueError, "finite"),
        (lambda: K("2->1:c").coproduct(), ValueError, "no entry for 'c'"),
        (lambda: K(H("2->1").antipode()), ValueError, "negative power"),
        (lambda: ~K.bullet(), ArithmeticError, "not invertible"),
        (lambda: list(K.basis(2)), NotImplementedError, "infinitely many"),
        (lambda: (2 * K.zeta_character()).log(), ValueError, "on the unit"),
        (lambda: K(kauri.Tree([[0], [1], 0])), ValueError, "several colours"),
        (lambda: K(kauri.PlanarTree([[], []])), TypeError, "no PlanarTree"),
        (lambda: K(0.1 * kauri.Tree([[]])), TypeError, "does not hold"),
        (lambda: K(algebras.FreePreLie(QQ, "ab").gen(0)), ValueError, "several generators"),
        (lambda: MixedQuiver("2->1, 2->3").to_rooted_tree(), ValueError, "one root"),
        (lambda: MixedQuiver("1->2->1, 3").to_rooted_tree(), ValueError, "one root"),
        (lambda: MixedQuiver("1--2").to_rooted_tree(), ValueError, "one root"),
        (lambda: MixedQuiver("").to_rooted_tree(), ValueError, "one root"),
        (lambda: MixedQuiver("2->1:a").to_rooted_tree(), ValueError, "no labels"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


@pytest.mark.slow
@settings(max_examples=20)
@given(mixed_quivers(4, 5, (None, None, "a", "b")), mixed_quivers(2, 2))
def test_the_morphism_to_qsym_against_sages_hopf_structure(G, F):
    f, x, y, M = K.to_qsym(), K(G), K(F) + 2, QuasiSymmetricFunctions(QQ).M()
    assert isinstance(f, Morphism) and f.domain() is K and f.codomain() is M
    assert f.category_for().is_subcategory(HopfAlgebras(QQ))
    assert f(x * y) == f(x) * f(y) and f(x.antipode()) == f(x).antipode()
    image = M.tensor_square().sum(c * tensor([f(a), f(b)]) for (a, b), c in x.coproduct())
    assert image == f(x).coproduct() and f(y).counit() == y.counit()
    assert f(x).expand(1)(1) == K.zeta_character()(x)
    assert K.to_polynomials()(x) == principal_specialization(f(x))
    if not G.undirected_edges():
        assert f(G) == G.qsym(BETA) and f(t * x) == t * f(t * x).parent()(G.qsym(BETA))


@settings(max_examples=30)
@given(decorated)
def test_the_logarithm_and_the_powers_of_zeta(G):
    zeta, q, core = K.zeta_character(), QQ["q"].gen(), G.directed_core()
    dressing = prod(GAMMA[x] for _, _, x in G.undirected_edges())
    assert zeta.log()(G) == dressing * core.omega_c(BETA)
    assert (zeta**q)(G) == K.to_polynomials()(G) == dressing * core.order_polynomial(BETA)
    assert (~zeta)(G) == (zeta * K.antipode)(G) == K.to_polynomials()(K(G).antipode())(1)


def generic_form(A, seed, make="linear_form"):
    values, generator = {}, random.Random(seed)
    return getattr(A, make)(lambda key: values.setdefault(key, QQ(generator.randint(1, 99))))


@settings(max_examples=20)
@given(mixed_quivers(4, 4, (None, None, "a", "b")))
def test_the_cointeraction(G):
    x, coaction = K(G), K.coaction()
    cube = tensor([H, K, K])
    left = cube.sum_of_terms(
        ((h, *pair), c * d) for (h, k), c in coaction(x) for pair, d in K.coproduct_on_basis(k)
    )
    right = cube.sum(
        c * d * e * tensor([H.product_on_basis(g, h), K.monomial(k), K.monomial(m)])
        for (a, b), c in x.coproduct()
        for (g, k), d in coaction(a)
        for (h, m), e in coaction(b)
    )
    assert left == right
    chi, psi = generic_form(H, 0, "character"), generic_form(H, 1)
    f, g = generic_form(K, 2), generic_form(K, 3)
    assert (chi * (f * g))(x) == ((chi * f) * (chi * g))(x)
    assert (chi * f)(x) == sum(c * chi(h) * f(k) for (h, k), c in coaction(x))
    assert ((psi * chi) * f)(x) == (psi * (chi * f))(x)


def test_omega_takes_the_exponential_of_a_vertex_to_zeta():
    """The paper's ω * e = ε, read in the splitting algebra at β = 1."""
    vertex = CK.linear_form(lambda m: m == CK.bullet().leading_support())
    moved, zeta = H.omega_character(1) * vertex, CK.zeta_character()
    graphs = [G for m in range(4) for G in quivers.connected(m) if G.is_acyclic()]
    assert moved.agrees_with(zeta.log(), [G for G in graphs if not G.loop_number()])
    acted = H.e_character(1) * zeta
    assert acted.parent() is zeta.parent() and loads(dumps(acted)) == acted
    assert all(acted(G) == G.e(1) == vertex.exp()(G) for G in graphs if not G.loop_number())


TREES = [tree for n in range(1, 7) for tree in kauri.trees_of_order(n)]


def test_against_kauris_connes_kreimer_algebra(either_path):
    CK.clear_cache()
    for tree in TREES:
        terms = kauri.bck.coproduct(tree).term_list
        assert CK(tree).coproduct() == sum(c * tensor([CK(b), CK(a)]) for c, a, b in terms)
        assert CK(tree).antipode() == CK(kauri.bck.antipode(tree))
    assert CK(kauri.EMPTY_TREE) == CK(kauri.EMPTY_FOREST) == 1 and CK(kauri.ZERO_FOREST_SUM) == 0
    assert H(Fraction(1, 2) * TREES[1] * TREES[0] - 1) == H("2->1, 3") / 2 - 1


def test_the_grossman_larson_product_is_the_dual():
    GL = algebras.GrossmanLarson(QQ)
    Trees = GL.basis().keys()

    def labelled(tree, label):
        return Trees([labelled(subtree, "o") for subtree in tree], label)

    forests = [GL.monomial(labelled(tree, "#")) for n in range(1, 5) for tree in RootedTrees(n)]

    def sigma(m):
        return m.quiver().symmetry_factor()

    for x in forests:
        for y in forests:
            (a,), (b,) = CK(x).support(), CK(y).support()
            product = CK(x * y)
            assert sum(product.coefficients()) == (a.order() + 1) ** len(y.leading_support())
            for m, c in product:
                assert c * sigma(m) == CK.coproduct_on_basis(m)[a, b] * sigma(a) * sigma(b)


def test_omega_is_the_pre_lie_magnus_expansion():
    """Ω = Σ B_k/k! (Ω ▷)^k x, where Sage's y * z grafts z on y."""
    F, order = algebras.FreePreLie(QQ), 6
    x = Omega = F.gen(0)
    for n in range(2, order + 1):
        term, Omega_next = x, x
        for k in range(1, n):
            term = (term * Omega).truncate(n + 1)
            Omega_next += bernoulli(k) / factorial(k) * term
        Omega = Omega_next
    log_zeta = CK.zeta_character().log()
    trees = [MixedQuiver(tree) for n in range(1, order + 1) for tree in RootedTrees(n)]
    assert CK(Omega) == CK.sum_of_terms((G, log_zeta(G) / G.symmetry_factor()) for G in trees)
    assert Omega == F.sum(G.omega(1) / G.symmetry_factor() * F(G.to_rooted_tree()) for G in trees)


def test_trees_convert_back():
    for tree in RootedTrees(6):
        assert MixedQuiver(tree).canonical_label().to_rooted_tree() == tree
    for tree in TREES:
        found = CK(tree).leading_support().quiver().to_rooted_tree()
        assert found == RootedTree(tree.unlabelled_repr)


@pytest.mark.parametrize("sage", ["passagemath-10.8", "sagemath-9.5"])
def test_pickles_of_version_1(sage):
    stored = load(str(SAMPLES / f"splitting-v1-{sage}.sobj"))
    assert stored["algebra"] is K and stored["element"] == K("2->1:a, 1--3") + 2
    assert stored["tensor"] == CK(TRIANGLE).coproduct() and stored["square"] is CK.tensor_square()
    assert stored["form"]("3->2->1") == QQ((1, 3)) and stored["morphism"] is CK.to_qsym()
    assert stored["functor"](QQ) is K and stored["indices"] is CK.tensor_square().indices()
    Q = ContractionHopfAlgebra(QQ, directed=True, bullet_is_one=True, labelled=False)
    assert stored["finite basis"] == Q.basis(2) and stored["basis"] == K.basis(3)
    assert stored["keys"] is Q.basis(2).keys()

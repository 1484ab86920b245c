"""Every parent that a user can reach: its TestSuite, its pickles, its maps and its limits."""

import pytest
from sage.all import (
    GF,
    QQ,
    SR,
    QuasiSymmetricFunctions,
    SymmetricFunctions,  # noqa: F401
    binomial,
    dumps,
    load,
    loads,
    matrix,
    prod,
    tensor,
)
from sage.all import TestSuite as Suite
from sage.categories.map import Map
from sage.version import version
from support import SAMPLES

from sage_quantum_magnusian import (
    ContractionHopfAlgebra,
    GraphSeries,  # noqa: F401 (it is named in the code below)
    LimitExceeded,
    MixedQuiver,
    SplittingHopfAlgebra,
    limits,
    quivers,
)

H = ContractionHopfAlgebra(QQ)
B = ContractionHopfAlgebra(QQ, directed=True, localized=False)
Q = ContractionHopfAlgebra(QQ, directed=True, bullet_is_one=True, labelled=False)
K = SplittingHopfAlgebra(QQ, beta=QQ((1, 3)))
T = H.tensor_square()
OWN_SAGE = "sagemath-9.5" if version == "9.5" else "passagemath-10.8"

PARENTS = """
    Q; K; H.basis(); H.basis(2); H.indices(); H.basis(2).keys(); Q.basis(); Q.basis(0); Q.basis(2);
    Q.basis(2).keys(); K.basis(); K.basis(0); K.basis(3); K.indices(); H.homogeneous_component(2);
    H.homogeneous_component(2).basis(); Q.homogeneous_component(2); Q.homogeneous_component(2).basis();
    K.homogeneous_component(2); T; T.basis(); T.indices(); B.tensor_square(); tensor([H, K]);
    tensor([H, SymmetricFunctions(QQ).p()]); H.e_character().parent(); H.e_character().log().parent();
    K.zeta_character().parent(); K.zeta_character().log().parent(); Q.e_character().parent();
    H.e_character(); H.antipode; T.coproduct; K.to_qsym(); K.to_polynomials(); K.coaction();
    H.construction()[0]; K.construction()[0]
"""


@pytest.mark.parametrize("code", [code.strip() for code in PARENTS.split(";")])
def test_suite(code):
    Suite(eval(code)).run(raise_on_failure=True)


def test_the_suite_of_forms_can_fail(monkeypatch):
    characters = H.e_character().parent()
    monkeypatch.setattr(characters.element_class, "_mul_", lambda f, g: ~f)
    with pytest.raises(AssertionError):
        characters._test_associativity()


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_stored_parents_equal_those_of_today(release):
    stored = load(str(SAMPLES / f"parents-{release}-{OWN_SAGE}.sobj"))
    M = H.homogeneous_component(2)
    for name, today in {
        "basis": H.basis(),
        "degree": H.basis(2),
        "keys": H.indices(),
        "keys of a degree": H.basis(2).keys(),
        "bialgebra basis": B.basis(),
        "component": M,
        "component basis": M.basis(),
        "tensor": T,
        "tensor basis": T.basis(),
        "functor": B.construction()[0],
        "characters": H.e_character().parent(),
        "forms": H.e_character().log().parent(),
    }.items():
        old = stored[name]
        assert (today == old, today != old) == (True, False), name
        # Sage 9.5 answers for its own family of tensors, and knows no other class.
        assert (name, version) == ("tensor basis", "9.5") or old == today, name
        assert name == "tensor basis" or hash(old) == hash(today), name
    assert T.indices() == stored["tensor basis"].keys()
    assert stored["coproduct"](H("2->1")) == H("2->1").coproduct()
    for other in (H.basis(2), B.basis(), H.change_ring(SR).basis(), K.basis(), T.basis()):
        assert stored["basis"] != other and other != stored["basis"]


def euler_transform(generators):
    t = QQ[["t"]].gen().add_bigoh(len(generators) + 1)
    return prod((1 - t**d) ** -count for d, count in enumerate(generators, 1)).list()


def test_the_graded_pieces():
    assert [len(Q.basis(d).list()) for d in range(5)] == [1, 2, 11, 52, 296]
    mixed = ContractionHopfAlgebra(QQ, bullet_is_one=True, labelled=False)
    generators = [len(quivers.connected(d, kind="mixed")) for d in (1, 2, 3)]
    assert [mixed.basis(d).cardinality() for d in range(4)] == euler_transform(generators)
    assert all(x.degree() == 3 for x in Q.basis(3)) and len(set(Q.basis(3))) == 52
    assert [x for x, _ in zip(Q.basis(), range(3))] == [1, Q("1->1"), Q("2->1")]
    assert loads(dumps(Q)) is Q and (Q("2->1") + H("1--2:a")).parent()._labelled
    with pytest.raises(ValueError, match="labelled=True"):
        Q("2->1:a")
    with pytest.raises(NotImplementedError, match="bullet_is_one=True"):
        list(ContractionHopfAlgebra(QQ, labelled=False).basis(1))
    with pytest.raises(LimitExceeded):
        Q.basis(30).cardinality()


def test_primitive_elements_as_a_kernel():
    M, one = Q.homogeneous_component(2), Q.one()
    square = tensor([Q.homogeneous_component(1)] * 2)

    def reduced(index):
        x = Q.monomial(index)
        return square.sum_of_terms(x.coproduct() - tensor([x, one]) - tensor([one, x]))

    rows = matrix([reduced(index).to_vector() for index in M.indices()])
    primitives = [Q(M.from_vector(v)) for v in rows.left_kernel().basis()]
    assert M.dimension() == 11 and len(primitives) == 11 - rows.rank()
    assert all(x.coproduct() == tensor([x, one]) + tensor([one, x]) for x in primitives)
    assert M(Q("3->2->1") - Q("2->1") ** 2).to_vector() in rows.left_kernel()
    assert len(M.module_morphism(reduced, codomain=square).kernel_basis()) == len(primitives)


def test_tensors_are_a_hopf_algebra():
    x, y = H("3->2->1"), H("1--2") + 2
    z = T((x, y))
    assert z == tensor([x, y]) == T(["3->2->1", y]) and z.counit() == 0
    assert z.coefficient(("a->b->c", "")) == 2
    assert z.antipode() == tensor([x.antipode(), y.antipode()])
    assert (x.coproduct() + 3).counit() == 3 and T(3) == 3 * T.one()
    swapped = z.coproduct().map_support(lambda m: (m[0], m[2], m[1], m[3]))
    assert swapped == tensor([x.coproduct(), y.coproduct()])
    t = QQ["t"].gen()
    assert T.antipode(t * z) == t * z.antipode()
    with pytest.raises(TypeError, match="2 factors"):
        T((x, y, x))
    with pytest.raises(ValueError, match="no antipode"):
        B("2->1").coproduct().antipode()


def test_forms_are_maps():
    e, x = H.e_character(), H("2->1, 3->2, 3->1")
    omega, beta = e * H.antipode, e.codomain().gen()
    assert isinstance(e, Map) and e.domain() is H and e.codomain() is QQ["beta"]
    assert omega(x) == beta / 3 and omega.parent() is e.parent() and (omega * e)(x) == 0
    assert loads(dumps(omega)) == omega and e.pre_compose(H.antipode)(x) == beta / 3
    at_six = e.codomain().hom([6], QQ)
    assert (at_six * omega)(x) == omega.post_compose(at_six)(x) == 2
    assert (at_six * omega).domain() is H and omega.extend_domain(B)(B(x)) == beta / 3
    doubled = H.module_morphism(lambda m: 2 * H.monomial(m), codomain=H)
    assert (omega * doubled)(x**2) == 2 * beta**2 / 9
    with pytest.raises(TypeError, match="is defined on"):
        e * H.coproduct
    late = H.character(lambda G: beta if G.size() > 2 else 1)
    with pytest.raises(TypeError, match="its codomain is Rational Field"):
        (SR.coerce_map_from(QQ) * late)(x)


def test_values_on_the_bullet_in_a_ring_that_does_not_know_its_units():
    M = QuasiSymmetricFunctions(QQ).M()
    assert (~H.character(lambda G: 2 * M.one()))("1") == M.one() / 2
    f = H.character(lambda G: M[1])
    for call in (lambda: ~f, lambda: f(H("2->1").antipode()), lambda: f**-2, lambda: f / f):
        with pytest.raises(ArithmeticError, match=r"M\[1\] on •, which is not invertible"):
            call()


@pytest.mark.parametrize("A", [H, Q, K], ids=["H", "quotient", "splitting"])
def test_iterated_coproducts(A):
    x = A("3->2->1, 3->1") - 2 * A("2->1") ** 2 + 1
    expected = A.tensor_square().sum(c * A.coproduct_on_basis(m) for m, c in x)
    for n in (2, 3):
        expected = sum(
            c * tensor([A.coproduct_on_basis(first), *map(A.monomial, rest)])
            for (first, *rest), c in expected
        )
        assert x.coproduct_iterated(n) == expected
    assert x.coproduct_iterated(0) == x and A.zero().coproduct_iterated(3) == 0
    z = tensor([A("2->1"), A("1->1")]).coproduct_iterated(2)
    both = tensor([A("2->1").coproduct_iterated(2), A("1->1").coproduct_iterated(2)])
    assert z.map_support(lambda m: m[::2] + m[1::2]) == both


@pytest.mark.slow
def test_a_long_iterated_coproduct_deals_out_the_edges():
    assert sum(H(quivers.path(8)).coproduct_iterated(12).coefficients()) == 13**7


def test_powers():
    x, y = H("2->1"), H("1--1:a") / H.bullet()
    assert (x + 2 * y) ** 9 == sum(binomial(9, k) * 2**k * x ** (9 - k) * y**k for k in range(10))
    assert (
        (x * y).coproduct() ** 3 == ((x * y) ** 3).coproduct() and x**0 == 1 and (0 * x) ** 2 == 0
    )
    assert (H.bullet() ** 10**30).leading_support().bullet_exponent() == 10**30
    assert (2 * H.bullet()) ** -2 * 4 * H.bullet() ** 2 == 1
    A = SplittingHopfAlgebra(GF(3), beta=1)
    assert (A("2->1") + A.bullet()) ** 3 == A("2->1") ** 3 + A.bullet() ** 3
    # Its terms are few, though the choices of factors are not.
    assert len(sum(H.bullet() ** k for k in range(20)) ** 30) == 571


GENERATORS = H.sum_of_monomials(quivers.connected(3))
HOPELESS = """
    H(quivers.path(8)).coproduct_iterated(200); H(quivers.random(7, 10, seed=1)).coproduct_iterated(12);
    H.bullet().coproduct_iterated(10**9); K(quivers.path(8)).coproduct_iterated(100);
    H("3->2->1").coproduct().coproduct_iterated(10**4); GENERATORS**30; GENERATORS.coproduct()**12;
    (1 + H.bullet())**10**8; H("2->1")**10**12; (2 * H.bullet())**10**14; K(GENERATORS)**10**100;
    tensor([GENERATORS] * 8); tensor([H] * 8)([GENERATORS] * 8);
    tensor([H(quivers.random(5, 8, seed=1))] * 6).coproduct(); (K.bullet()**10**9).coproduct();
    (H(quivers.ladder(3))**40).coproduct(); (K(quivers.ladder(3))**400).antipode();
    K(quivers.random(24, 40, seed=1)).antipode(); K(quivers.path(50)).coproduct();
    K.zeta_character().log()(K.bullet()**10**6); K.to_qsym()(quivers.path(40));
    GraphSeries({"1": 1}, 14, 20).star_exp();
    (GraphSeries.dyson(2, 2) + 1)**10**14
"""


@pytest.mark.parametrize("code", [code.strip() for code in HOPELESS.split(";")])
def test_hopeless_work_is_refused(code):
    with limits(gigabytes=8), pytest.raises(LimitExceeded, match="raise sage_quantum_magnusian"):
        eval(code)


def test_a_sum_is_estimated_as_a_whole():
    terms = [H(quivers.random(6, 9, seed=seed)) for seed in range(40)]
    with limits(gigabytes=0.002):
        assert terms[0].coproduct()
        with pytest.raises(LimitExceeded, match="sum of 40 terms"):
            sum(terms).coproduct()
        with pytest.raises(LimitExceeded, match="this product"):
            terms[0].coproduct() * terms[1].coproduct()


def test_the_suite_takes_the_labels_for_which_the_parameters_have_values():
    A = SplittingHopfAlgebra(QQ, beta={"b": 3, "c": 2}, gamma={"d": 5})
    assert A.an_element() == A("2->1:b") + 2 * A.bullet()
    for parent in A, A.tensor_square():
        Suite(parent).run(raise_on_failure=True)


def test_a_tensor_product_has_no_basis_of_one_degree():
    with pytest.raises(ValueError, match="a degree in each factor"):
        T.basis(1)


def test_symbolic_values_of_a_convolution_come_multiplied_out():
    b, G = SR.var("b"), MixedQuiver("2->1, 3->1, 3->2, 4->2")
    zeta = SplittingHopfAlgebra(QQ, beta=b).zeta_character()
    assert str(zeta.log()(G)) == str(G.omega_c(b).expand()) == "-1/6*b"
    assert str((zeta * ~zeta)(G)) == "0"


def test_a_logarithm_from_the_other_algebra_has_no_character_as_its_exponential():
    f = K.zeta_character().log().parent()(H.e_character(1).log())
    x = K("2->1, 3")
    assert f.exp()(x) == sum((f**k)(x) / prod(range(1, k + 1)) for k in range(1, 4)) != 0

"""Parameters in many rings, and the ways to give them."""

from itertools import count, permutations

import pandas
import pytest
from sage.all import (
    CC,
    CDF,
    QQ,
    RBF,
    RDF,
    RIF,
    RR,
    SR,
    ZZ,
    Family,
    I,
    LaurentPolynomialRing,
    LaurentSeriesRing,
    NaN,
    QuasiSymmetricFunctions,
    Set,
    dumps,
    factorial,
    function,
    loads,
    oo,
    sin,
    unsigned_infinity,
)

from sage_quantum_magnusian import (
    ContractionHopfAlgebra,
    MixedQuiver,
    by_label,
    lambda_functional,
    principal_specialization,
    quivers,
    verify,
)
from sage_quantum_magnusian.core.conventions import ALGORITHMS
from sage_quantum_magnusian.core.numbers.floats import divided

DOUBLE = MixedQuiver("2->1:3, 2->1:5")  # omega = -(beta_0 + beta_1)/4
x = SR.var("x")
TINY = 2.0**-70


@pytest.mark.parametrize("keyed", [Family, pandas.Series])
def test_values_with_keys_go_by_label(keyed):
    G, values = MixedQuiver("2->1:b, 3->1:a, 3->2:c"), keyed({"a": 1, "b": 2, "c": 7})
    expected = QQ((2 + 2 * 1 + 7, 12))  # the edge across the triangle counts twice
    assert G.omega(values) == G.omega(by_label(values)) == G.omega(keyed([2, 1, 7])) == expected
    assert loads(dumps(ContractionHopfAlgebra(QQ).omega_character(values)))(G) == expected
    with pytest.raises(ValueError, match="no entry for 'c'"):
        G.omega(keyed({"a": 1, "b": 2, "d": 7}))
    assert MixedQuiver("a->b").relabel(keyed({"b": 1, "a": 2})) == MixedQuiver("2->1")


def test_values_multiply_after_sage_has_refused_their_rings():
    G, (u, v) = MixedQuiver("2->1"), (QQ[name].gen() for name in ("first", "second"))
    plain, A, B = (QuasiSymmetricFunctions(R).M() for R in (QQ, u.parent(), v.parent()))
    assert not A.has_coerce_map_from(plain)
    with pytest.raises(TypeError):
        A[1] * B[1]
    for other in (1, v):
        R = QQ["first, second"]
        assert G.qsym(u) * G.qsym(other) == G.disjoint_union(G).qsym([R(u), R(other)])


def test_by_label():
    values = {3: 3, 5: 5}
    for beta in (by_label(lambda label: label), by_label(values), by_label(by_label(values))):
        assert DOUBLE.omega(beta) == -2 and verify(DOUBLE, beta)
        assert MixedQuiver("2->1:3, 1--2:5").omega_du(beta, beta) == QQ((-5, 2))
        assert MixedQuiver("1--2:3, 1--2:5").orientation_sum(beta) == 1 - 3 - 5
    values[3] = 0
    assert DOUBLE.omega(beta) == DOUBLE.omega(loads(dumps(beta))) == -2
    for bad in (1, [1, 2], Set([1])):
        with pytest.raises(TypeError, match="function of the label or a dict"):
            by_label(bad)
    with pytest.raises(ValueError, match="gamma has no entry for None"):
        MixedQuiver("2->1, 1--2").omega_du(0, beta)


@pytest.mark.parametrize(
    "value",
    [
        *(oo, -oo, unsigned_infinity, NaN, SR(oo), x + NaN, sin(x) * float("nan"), RR(oo)),
        *(CDF(1, float("inf")), RIF(0, oo), RBF("nan"), SR["y"]([1, NaN]), RR[["y"]]([RR("NaN")])),
    ],
    ids=str,
)
def test_what_is_not_finite_is_refused(value):
    for beta in (value, [1, value], {3: 1, 5: 1, "unused": value}, lambda edge: value):
        with pytest.raises(ValueError, match="beta must be finite"):
            DOUBLE.omega(beta)


def test_an_infinite_bound_is_no_infinite_value():
    beta = function("f")(x).integrate(x, 0, oo, hold=True)
    assert (DOUBLE.omega(beta) + beta / 2).expand().is_trivial_zero()


def test_sets_and_endless_sequences_are_refused():
    for beta in (Set([1, 2]), {1, 2}, Set(ZZ)):
        with pytest.raises(TypeError, match="no order"):
            DOUBLE.omega(beta)
    for beta in (count(), ZZ):
        with pytest.raises(ValueError, match="length over"):
            DOUBLE.omega(beta)


@pytest.mark.parametrize("algorithm", [None, *ALGORITHMS])
@pytest.mark.parametrize(
    "y",
    [
        RR["y"].gen(),
        RR[["y"]].gen(),
        RDF[["y"]].gen().add_bigoh(5),
        CC[["y"]].gen(),
        RR[["y", "z"]].gen(),
        LaurentSeriesRing(RR, "y").gen() ** -1,
        LaurentPolynomialRing(RR, "y").gen() ** -1,
        RR["y"].quotient(RR["y"].gen() ** 3).gen(),
        RR["y"].fraction_field().gen(),
    ],
    ids=lambda y: str(y.parent())[:30],
)
def test_floats_inside_other_rings_lose_no_digit(y, algorithm):
    """The halves of beta + 1 and beta - 1 would lose all of this beta."""
    beta = y.parent()(TINY) * (1 + y)
    value = DOUBLE.omega_c(beta, algorithm=algorithm)
    assert value.parent() is y.parent() and value == -beta / 2 != 0


@pytest.mark.parametrize("algorithm", [None, *ALGORITHMS])
def test_floats_inside_expressions_lose_no_digit(algorithm):
    value = DOUBLE.omega_c(TINY + 0.5 * x, algorithm=algorithm)
    assert str(value) == str(RR(-0.25) * x - RR(TINY / 2))
    value = DOUBLE.omega_c([SR(CDF(TINY, 1)), -I], algorithm=algorithm)
    assert complex(value) == -TINY / 4 and not value.pyobject().parent().is_exact()
    value = DOUBLE.omega_c(sin(0.1 * x) + x**0.1, algorithm=algorithm)
    assert abs(value(x=2) + (sin(0.2) + 2**0.1) / 2) < 1e-15
    assert str(DOUBLE.omega_c(x / 3, algorithm=algorithm).expand()) == "-1/6*x"


def test_an_exact_value_stays_exact_beside_a_float():
    third = RR(1) / 3
    assert DOUBLE.omega([QQ((1, 3)), -third]) == RR((third.exact_rational() - QQ((1, 3))) / 4) != 0


def test_the_range_of_doubles():
    assert divided(RDF(2) ** 1000, 2**1100) == 2.0**-100
    with pytest.warns(UserWarning, match="out of the range"):
        quivers.path(200).e(0.5)
    assert quivers.path(200).e(RR(0.5)) == RR(QQ((1, factorial(200))))


@pytest.mark.parametrize("algorithm", [None, "convolution", "partitions", "contraction", "qsym"])
def test_an_inexact_zero_keeps_its_precision(algorithm):
    beta = QQ[["s"]](1).add_bigoh(3)
    assert str(MixedQuiver("2->1->1").omega_c(beta, algorithm=algorithm)) == "O(s^3)"


@pytest.mark.slow
def test_values_over_different_rings_multiply():
    s, t = QQ["s"].gen(), QQ["t"].gen()
    G, R = MixedQuiver("2->1"), QQ["s, t"]
    for a, b in permutations([1, s, t], 2):
        union = G.disjoint_union(G).qsym([R(a), R(b)])
        assert G.qsym(a) * G.qsym(b) == G.fundamental_expansion(a) * G.qsym(b) == union
        assert G.wqsym(a) * G.wqsym(b) == G.disjoint_union(G).wqsym([R(a), R(b)])
        U = MixedQuiver("1--2")
        product = U.potts_symmetric_function(a) * U.potts_symmetric_function(b)
        assert product == U.disjoint_union(U).potts_symmetric_function([R(a), R(b)])
    assert lambda_functional(G.qsym() * quivers.path(3).qsym() + G.qsym(0)) == QQ((-1, 2))
    assert G.qsym(t).parent() is QuasiSymmetricFunctions(t.parent()).M()


@pytest.mark.parametrize(
    "q", [SR.var("q"), QQ["q"].fraction_field().gen(), QQ[["q"]].gen(), QQ["q"]["y"](QQ["q"].gen())]
)
def test_no_name_means_two_things(q):
    G = MixedQuiver("2->1")
    assert str(G.order_polynomial(q)) == "1/2*q*q_^2 - 1/2*q_"
    assert str(principal_specialization(G.qsym(q))) == "1/2*q*q_^2 - 1/2*q_"
    assert str(G.order_polynomial(x)) == "1/2*x*q^2 - 1/2*q"
    assert str(G.generating_function(SR.var("t_0")).parent().gens()) == "(t__0,)"

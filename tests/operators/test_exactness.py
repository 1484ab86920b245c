"""No numerical test decides a value: zeros are proved, poles are real, algebraic numbers stay exact."""

from itertools import combinations

import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import (
    AA,
    QQ,
    SR,
    I,
    QQbar,
    arccosh,
    arcsin,
    conjugate,
    cos,
    cosh,
    exp,
    floor,
    kronecker_delta,
    log,
    max_symbolic,
    pi,
    sin,
    sinh,
    sqrt,
    tanh,
)
from sympy.physics import secondquant
from sympy.physics.quantum import Dagger
from sympy.physics.quantum.boson import BosonOp

from sage_quantum_magnusian import Oscillator
from sage_quantum_magnusian.operators.fractions.denominators import Denominators
from sage_quantum_magnusian.operators.fractions.poles import Poles

a, ad, b, bd, f, j, k, t = SR.var("a, ad, b, bd, f, j, k, t")
A = BosonOp("a")


def one(V, frequency=1):
    return Oscillator.from_hamiltonian(
        V, annihilation=a, creation=ad, frequencies=frequency, ordering="normal", time=t
    )


def hopping(J):
    modes = {"annihilation": [a, b], "creation": [ad, bd], "ordering": "normal"}
    return Oscillator.from_hamiltonian(J * (ad * b + bd * a), frequencies=1, **modes)


@pytest.mark.parametrize(
    "J",
    [kronecker_delta(j, k), 1 - tanh(1000), max_symbolic(j - 5, 0), floor(abs(j) / 10)],
    ids=str,
)
def test_a_coupling_that_only_looks_like_zero_counts(J):
    assert hopping(J).degenerate_states((1, 0), 1) == [(0, 1), (1, 0)]
    with pytest.raises(ValueError, match="not Hermitian"):
        one(a + ad + J * ad)


@pytest.mark.parametrize(
    "J",
    [
        cos(j + k) - cos(j) * cos(k) + sin(j) * sin(k),
        cosh(j) ** 2 - sinh(j) ** 2 - 1,
        abs(f) ** 2 - f * conjugate(f),
        1 + 2 * sum(cos(2 * pi * n / 7) for n in (1, 2, 3)),
    ],
    ids=str,
)
def test_a_coupling_that_is_zero_mixes_nothing(J):
    assert hopping(J).degenerate_states((1, 0), 1) == [(1, 0)]


@pytest.mark.parametrize("z", [arcsin(2), arccosh(QQ((1, 2))), log(1 - sqrt(2))], ids=str)
def test_a_function_off_its_real_domain_is_not_real(z):
    with pytest.raises(ValueError, match="not Hermitian"):
        one(z * (a + ad))
    with pytest.raises(ValueError, match="not real"):
        one(a + ad, z)


@pytest.mark.slow
@settings(max_examples=100)
@given(
    st.lists(
        st.tuples(*[st.integers(-2, 2)] * 3).filter(lambda form: any(form[:2])),
        min_size=3,
        max_size=5,
    )
)
def test_false_poles_are_removed(forms):
    """A divided difference of 1/x has no pole where two of its points meet."""
    ring = QQ["v, w"]
    v, w = ring.gens()
    points = list({p * v + q * w + r for p, q, r in forms})
    denominators, fractions = Denominators(ring), {}
    for x in points:
        code, number = denominators.reciprocal(x * ring.prod(x - y for y in points if y != x))
        fractions[code] = fractions.get(code, ring.zero()) + number
    found = Poles(denominators).without_cancelling_poles(fractions)
    factors = {code: denominators.factors(code) for code in found}
    total = sum(x / ring.prod(y**n for y, n in factors[code]) for code, x in found.items())
    assert total * ring.prod(points) == (-1) ** (len(points) - 1)
    assert all(y.divides(ring.prod(points)) for each in factors.values() for y, _ in each)


@pytest.mark.parametrize("extra", [0, 1, 2], ids=["homogeneous", "zero", "inhomogeneous"])
def test_a_long_sum_in_three_frequencies_is_in_lowest_terms(extra):
    """Each divided difference of 1/x is one over the product of its points."""
    ring = QQ["u, v, w"]
    u, v, w = ring.gens()
    points = [u, v, w, u + v, u + 2 * w, v + w, 2 * u + v, u + v + w, 3 * v + w]
    denominators, fractions = Denominators(ring), {}
    expected = ring.fraction_field().zero()

    def add(weight, polynomial):
        code, number = denominators.reciprocal(polynomial)
        fractions[code] = fractions.get(code, ring.zero()) + weight * number

    for k, three in enumerate(combinations(points, 3)):
        for x in three:
            add(QQ((k, 7)), x * ring.prod(x - y for y in three if y != x))
        if extra == 1:
            add(QQ((-k, 7)), ring.prod(three))
        else:
            expected += QQ((k, 7)) / ring.prod(three)
    if extra == 2:
        add(1, u)
        expected += 1 / u
    code, top = denominators.added({code: x for code, x in fractions.items() if x})
    bottom = ring.prod(x**k for x, k in denominators.factors(code))
    assert len(fractions) > 200 and top / bottom == expected
    assert bottom.degree() == expected.denominator().degree()


@pytest.mark.parametrize("field", [AA, QQbar], ids=str)
def test_a_cubic_irrational_as_a_frequency(field):
    w = field(2) ** QQ((1, 3))
    found = one(a + ad, w).magnus(1).subs({a: 0, ad: 1, t: 1})
    assert complex(found) == pytest.approx(complex(1 - exp(I * float(w))) / float(w))
    assert QQbar(one(cos(w * t) * (a + ad)).energy(0, 2)) == 1 / (2 * (w**2 - 1))


@pytest.mark.slow
def test_algebraic_numbers_stay_exact_in_sympy():
    x = sympy.Symbol("x")
    for w, value in [
        (AA(2) ** QQ((1, 3)), sympy.cbrt(2)),
        (sympy.CRootOf(x**3 - x - 1, 0),) * 2,
        (sympy.CRootOf(x**3 - 3 * x - 1, 1),) * 2,
    ]:
        osc = Oscillator.from_hamiltonian(3 * (A + Dagger(A)), annihilation=A, frequencies=w)
        energy = osc.energy(0, 2)
        assert not energy.has(sympy.Float) and not osc.magnus(1).has(sympy.Float)
        assert abs(energy.evalf(50) * value.evalf(50) + 9) < 1e-45


def test_the_other_bosons_and_the_polynomials_of_sympy():
    down, up = secondquant.B(0), secondquant.Bd(0)
    osc = Oscillator.from_hamiltonian((down + up) ** 4, annihilation=down, frequencies=1)
    assert osc.effective_hamiltonian(1) == 6 * up**2 * down**2 + 12 * up * down + 3
    x, y = sympy.symbols("x y")
    roles = {"annihilation": x, "creation": y, "frequencies": 1, "ordering": "symmetric"}
    assert Oscillator.from_hamiltonian(sympy.Poly((x + y) ** 4), **roles).energy(0, 2) == -42

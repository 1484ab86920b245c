"""Rounding is not physics, and a small denominator is named."""

import math
import random
import warnings

import numpy
import pytest
import sympy
from sage.all import (
    CC,
    QQ,
    RR,
    SR,
    I,
    RealField,
    assuming,
    cos,
    diagonal_matrix,
    dumps,
    loads,
    log,
    sqrt,
)
from sympy.physics.quantum import Dagger, Ket, Operator, OuterProduct, UnitaryOperator
from sympy.physics.quantum.boson import BosonOp
from sympy.physics.quantum.sho1d import LoweringOp
from sympy.physics.quantum.spin import Jminus

from sage_quantum_magnusian import OperatorAlgebra, Oscillator, QuantumSystem

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

a, ad, b, bd, g, t, w = SR.var("a, ad, b, bd, g, t, w")
X, Y = a + ad, b + bd
A, B = OperatorAlgebra(bosons="a, b").gens()
NA, NB = A.dag() * A, B.dag() * B


def oscillator(V, *frequencies):
    modes = {"annihilation": [a, b][: len(frequencies)], "creation": [ad, bd][: len(frequencies)]}
    return Oscillator.from_hamiltonian(
        V, frequencies=frequencies, ordering="symmetric", time=t, **modes
    )


@pytest.mark.parametrize("seed", range(10))
def test_a_rounded_expansion_is_hermitian(seed):
    x, y = (0.681, 0.327) if not seed else (random.Random(seed + k).random() for k in (0, 99))
    expected = pytest.approx((x**2 + y**2) ** 2 / 8, rel=1e-13)
    assert (
        float(oscillator(((x * X + y * Y) ** 4 / 24).expand(), 5, 7).energy((0, 0), 1)) == expected
    )
    V = (x * (A + A.dag()) + y * (B + B.dag())) ** 4 / 24
    assert QuantumSystem(5 * NA + 7 * NB, V).energy((0, 0), 1) == expected


def test_a_small_term_that_is_no_rounding_is_not_hermitian():
    for fault in (1e-9 * ad, 1e-20 * g * ad):
        with pytest.raises(ValueError, match="not Hermitian"):
            oscillator(X / 3.0 + fault, 1)


@pytest.mark.parametrize("rate", [2 * math.pi * 7.8, math.e, 2e9 * math.pi * 5.1, 1e-7 / 3])
@pytest.mark.parametrize("k", [2, 3, 5])
def test_a_drive_at_a_multiple_of_a_float_is_resonant(rate, k):
    osc = oscillator(g * cos(k * rate * t) * X**k, rate)
    for each in (osc, loads(dumps(osc))):
        assert each.effective_hamiltonian(1) == g * a**k / 2 + g * ad**k / 2
    S = QuantumSystem(rate * NA, g * cos(k * rate * t) * (A + A.dag()) ** k, time=t)
    assert S.effective_hamiltonian(1) == g * (A**k + A.dag() ** k) / 2
    assert S.magnus(1).coefficient(A**k).coefficient(t).has(g)


@pytest.mark.parametrize("seed", range(5))
def test_a_drive_at_a_sum_or_a_difference_of_floats_is_resonant_at_the_last_order(seed):
    x, y = (2 * math.pi * random.Random(seed + k).uniform(4, 8) for k in (0, 99))
    H = oscillator(g * X**2 * Y + cos((x + y) * t) * X, x, y).effective_hamiltonian(2)
    found = H.coefficient(ad, 1).coefficient(bd, 1).subs({a: 0, b: 0, g: 1})
    assert float(found) == pytest.approx(1 / y - 1 / (2 * x + y))


def test_a_small_detuning_is_no_resonance():
    x = 2 * math.pi * 4e14
    assert oscillator(g * cos(x * (1 + 1e-12) * t) * X, x).effective_hamiltonian(1) == 0
    assert oscillator(g * cos(t / 3.0) * ad * a, x).effective_hamiltonian(1) == 0
    S = QuantumSystem(x * NA + (x + w) * NB, A.dag() * B + B.dag() * A)
    assert S.energy((1, 0), 2) == -1 / w


def test_a_symmetry_that_holds_but_for_rounding_mixes_nothing():
    for scale in (1, g, 0.123456789):
        V = scale * (X**2 * Y - Y**3 / 3.0 + (X**3 - 3 * X * Y**2) / 7)
        found = oscillator(V, 1, 1).energy((1, 0), 2) / scale**2
        assert float(found) == pytest.approx(-464 / 63, rel=1e-13)
    with pytest.raises(ValueError, match="mixes"):
        oscillator(X**2 * Y - Y**3 * 0.333333 + (X**3 - 3 * X * Y**2) / 7.0, 1, 1).energy((1, 0), 2)


def test_a_matrix_in_a_numerical_eigenbasis():
    rng = numpy.random.default_rng(0)
    Q = numpy.linalg.qr(rng.normal(size=(4, 4)) + 1j * rng.normal(size=(4, 4)))[0]
    H0, V = Q @ numpy.diag([0.0, 1, 1, 3]) @ Q.conj().T, numpy.ones((4, 4)) / 1000
    basis = numpy.linalg.eigh(H0)[1]
    S = QuantumSystem(*(basis.conj().T @ M @ basis for M in (H0, V)))
    assert S.degenerate_states(1, 1) == [1, 2]
    found = numpy.linalg.eigvalsh(S.effective_hamiltonian(4, cumulative=True))
    assert found == pytest.approx(numpy.linalg.eigvalsh(H0 + V), abs=1e-12)


def test_floats_in_give_floats_out():
    S = QuantumSystem(3 * NA + w * NB, 0.1 * (A + A.dag()))
    assert S.energy((0, 0), 2) == RR(QQ((-1, 300))) and S.energy((0, 0), 2).parent() is RR
    assert S.energy_matrix([(0, 0)], 1).base_ring().is_exact() is False
    assert S.effective_hamiltonian(2).coefficient(1).pyobject() == RR(QQ((-1, 300)))
    assert S.dyson(1).subs({t: 1}).coefficient(A).pyobject().parent() is CC
    shift = QuantumSystem(5.25 * NA + w * NB, A.dag() * B + B.dag() * A).energy((0, 1), 2)
    assert str(shift) == "1.00000000000000/(w - 5.25000000000000)"
    fine = QuantumSystem(RealField(200)(3) * NA, sqrt(2) * (A + A.dag())).energy((0, 0), 2)
    assert fine.precision() == 200 and fine == RealField(200)(-2) / 3


def test_a_term_that_exceeds_its_denominator_is_named():
    detuned = 5.003 - 5.001
    with pytest.warns(UserWarning, match=r"the term a\*bd exceeds .* 0.0001 against 2.2e-16"):
        oscillator(0.0001 * (ad * b + bd * a), detuned, 0.002).energy((1, 0), 2)
    S = QuantumSystem(detuned * NA + 0.002 * NB, 0.0001 * (A.dag() * B + B.dag() * A))
    for method in (S.effective_hamiltonian, S.kick_operator, lambda n: S.energy((1, 0), n)):
        with pytest.warns(UserWarning, match=r"the term (a†\*b|b†\*a) exceeds") as caught:
            method(2)
        assert caught[0].filename == __file__
    assert S.energy((0, 0), 2) == 0


def test_a_near_resonance_of_a_higher_order_or_level_is_named():
    V = numpy.array([[0, 0, 0.1], [0, 0, 0.1], [0.1, 0.1, 0]])
    S = QuantumSystem(diagonal_matrix([0, 1e-4, 1]), V)
    assert S.energy(0, 2) == -0.01
    with pytest.warns(UserWarning, match=r"entry\[1,0\] exceeds its denominator on the level 0"):
        S.energy(0, 4)
    H0 = 5.0 * NA + 5.201 * NB - 0.1 * B.dag() ** 2 * B**2
    transmon = QuantumSystem(H0, 0.01 * (A.dag() * B + B.dag() * A))
    assert transmon.energy((0, 1), 2) == pytest.approx(1e-4 / 0.201)
    with pytest.warns(UserWarning, match=r"b†\*a exceeds its denominator on the level \(1, 1\)"):
        transmon.energy((1, 1), 2)
    with pytest.warns(UserWarning, match="exceeds its denominator with one more quantum of b"):
        transmon.effective_hamiltonian(2)
    kept = QuantumSystem(H0, 0.01 * (A.dag() * B + B.dag() * A), keep=lambda shift: sum(shift) == 0)
    assert kept.energy_matrix([(1, 1), (0, 2)], 1)[0, 1] == pytest.approx(0.01 * 2**0.5)


def test_a_term_that_depends_on_other_qubits_is_held_against_its_denominator_whole():
    c, s, r, u = OperatorAlgebra(bosons="c", qubits="s, r, u").gens()
    H0 = 5.0 * c.dag() * c + s.dag() * s * (5.01 + 0.3 * r.dag() * r + 0.5 * u.dag() * u)
    exchange = c.dag() * s + s.dag() * c
    with pytest.warns(UserWarning, match=r"(c†\*s|s†\*c) exceeds .* 0.015 against 0.01,"):
        QuantumSystem(H0, 0.015 * exchange).effective_hamiltonian(2)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        QuantumSystem(H0, 0.009 * exchange).effective_hamiltonian(2)


def test_a_resonance_of_floats_is_named_in_floats():
    rate, kerr = 2 * math.pi * 5.1, 2 * math.pi * 0.21
    t = SR.var("t")
    H0, V = rate * NB - kerr / 2 * B.dag() ** 2 * B**2, cos((rate - kerr) * t) * (B + B.dag()) / 10
    with pytest.warns(UserWarning, match=r"b = 1, where the denominator -?1\.3194689\d*\*number_b"):
        QuantumSystem(H0, V, time=t).effective_hamiltonian(1)


@pytest.mark.parametrize("rest", [0.1 * X**2, X**2 / 7, (ad - a) ** 2 / 3.0, X**4 / 10], ids=str)
def test_the_free_part_given_twice_in_numbers_warns(rest):
    with pytest.warns(UserWarning, match="counts twice"):
        oscillator(5 * ad * a + rest, 5)
    c = BosonOp("c")
    with pytest.warns(UserWarning, match="counts twice"):
        V = 5 * Dagger(c) * c + (c + Dagger(c)) ** 4 / 10 + (Dagger(c) * c) ** 2
        Oscillator.from_hamiltonian(V, annihilation=c, frequencies=5)
    oscillator(X**2, 2), oscillator(X**2, 4)


@pytest.mark.parametrize(
    "mode", [OuterProduct(Ket("g"), Ket("e").dual), Jminus, UnitaryOperator("u")], ids=str
)
def test_an_unknown_operator_is_no_boson(mode):
    with pytest.raises(TypeError, match="must be bosons.*QuantumSystem"):
        Oscillator.from_hamiltonian(mode + Dagger(mode), annihilation=mode, frequencies=1)


@pytest.mark.parametrize("mode", [Operator("c"), LoweringOp("c")], ids=repr)
def test_a_plain_operator_is_a_boson(mode):
    osc = Oscillator.from_hamiltonian((mode + Dagger(mode)) ** 4, annihilation=mode, frequencies=1)
    assert osc.energy(0, 2) == -42


@pytest.mark.slow
def test_roots_and_logarithms_of_negative_symbols():
    x, c = sympy.Symbol("x", negative=True), BosonOp("c")
    for z in (
        sympy.sqrt(x),
        sympy.sqrt(x - 1),
        x ** sympy.Rational(1, 3),
        sympy.log(x),
        sympy.acosh(x),
        1 / sympy.sqrt(x),
    ):
        with pytest.raises(ValueError, match="not Hermitian"):
            Oscillator.from_hamiltonian(z * (c + Dagger(c)), annihilation=c, frequencies=1)
    V = sympy.I * sympy.sqrt(x) * (c + Dagger(c))
    assert Oscillator.from_hamiltonian(V, annihilation=c, frequencies=1).energy(0, 2) == x
    y = SR.var("negative_coupling")
    with assuming(y < 0):
        assert oscillator(I * sqrt(y) * X, 1).energy(0, 2) == y
        for z in (sqrt(y), log(y)):
            with pytest.raises(ValueError, match="not Hermitian"):
                oscillator(z * X, 1)

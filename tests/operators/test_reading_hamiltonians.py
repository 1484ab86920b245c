"""What people type: each gives the right value in their own terms, or an error that names the cause."""

from fractions import Fraction

import numpy
import pytest
import sympy
from sage.all import (
    GF,
    QQ,
    RR,
    SR,
    ZZ,
    FreeAlgebra,
    I,
    LaurentPolynomialRing,
    QuadraticField,
    RealField,
    conjugate,
    cos,
    dumps,
    exp,
    function,
    load,
    loads,
    log,
    oo,
    pi,
    sin,
    sqrt,
    tan,
    vector,
)
from support import SAMPLES
from sympy.physics.quantum import Commutator, Dagger, hbar
from sympy.physics.quantum.boson import BosonOp
from sympy.physics.quantum.fermion import FermionOp

from sage_quantum_magnusian import LimitExceeded, Oscillator
from sage_quantum_magnusian.operators.oscillator import _restore_hamiltonian

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

a, ad, b, bd, f, fbar, g, m, phi, t, v, w = SR.var("a, ad, b, bd, f, fbar, g, m, phi, t, v, w")
X = a + ad
A, B = BosonOp("a"), BosonOp("b")
G, T, W = sympy.symbols("g t omega")


def one(V, frequencies=1, **options):
    defaults = {"annihilation": a, "creation": ad, "ordering": "symmetric", "time": t}
    return Oscillator.from_hamiltonian(V, frequencies=frequencies, **{**defaults, **options})


def two(V, frequencies):
    return one(V, frequencies, annihilation=[a, b], creation=[ad, bd])


def bosons(V, frequencies=1, **options):
    return Oscillator.from_hamiltonian(V, frequencies=frequencies, **{"annihilation": A, **options})


def same(x, y):
    return SR(x - y).expand().normalize().expand().is_trivial_zero()


def test_quadratures():
    x, p = X / sqrt(2 * m * w), I * sqrt(m * w / 2) * (ad - a)
    assert same(one(g * x**4, w).energy(0, 2), -21 * g**2 / (8 * m**4 * w**5))
    assert same(one(g * p**4, w).energy(0, 2), -21 * g**2 * m**4 * w**3 / 8)
    x, p = X / sqrt(2), I * (ad - a) / sqrt(2)
    # The symmetric x p is (x p + p x)/2, and with it the frequency is sqrt(1 - g^2).
    assert [one(g * x * p).energy(0, n) for n in (1, 2, 4)] == [0, -(g**2) / 4, -(g**4) / 16]
    assert same(one(g * (x**2 + p**2)).effective_hamiltonian(1), g * (2 * ad * a + 1))
    zero_point = sqrt(f / (2 * m * w))
    assert same(one((zero_point * X) ** 4, w).energy(0, 1), 3 * f**2 / (4 * m**2 * w**2))


def test_the_orderings():
    assert one(g * ad**2 * a**2, ordering="normal").energy(3, 1) == 6 * g
    assert one(g * ad**2 * a**2).energy(3, 1) == (6 + 2 * 3 + QQ((1, 2))) * g
    assert bosons(A**2 * Dagger(A) ** 2).energy(3, 1) == 20
    assert bosons(G * (Dagger(A) * A) ** 2).energy(3, 1) == 9 * G
    assert bosons(Commutator(A**2, Dagger(A) ** 2)).energy(3, 1) == 14
    assert bosons((A + Dagger(A)) ** 4, ordering="symmetric").energy(0, 2) == -42


@pytest.mark.parametrize(
    "drive",
    [
        2 * g * cos(v * t + phi) * X,
        2 * g * sin(v * (t - phi)) * X,
        2 * g * (cos(v * t / 2) ** 2 - sin(v * t / 2) ** 2) * X,
        4 * g * cos(v * t / 2) * sin(v * t / 2) * X,
        g * (exp(I * (v * t + pi / 3)) + exp(-I * (v * t + pi / 3))) * X,
        2 * g * cos(v * t + pi / 7) * X,
        2 * g * cos(v * t + 0.123456789) * X,
        2 * g * cos(v * t) * (a * exp(I * phi) + ad * exp(-I * phi)),
    ],
    ids=str,
)
def test_a_phase_does_not_change_the_stark_shift(drive):
    assert same(one(drive, w).energy(0, 2), g**2 / (v - w) - g**2 / (v + w))


def test_the_relative_phase_of_two_drives_comes_as_a_cosine():
    shift = one((cos(3 * t + phi) + cos(3 * t + m)) * X).energy(0, 2)
    assert not shift.has(exp(SR.wild())) and float(shift.subs({phi: 1, m: 3})) == pytest.approx(
        (1 + numpy.cos(2)) / 8
    )


def test_complex_couplings():
    expected = f * conjugate(f) / (v - w)
    half = f * ad * exp(-I * v * t)
    assert same(one(half + conjugate(f) * a * exp(I * v * t), w).energy(0, 2), expected)
    assert same(one(half + conjugate(half), w).energy(0, 2), expected)
    paired = one(half + fbar * a * exp(I * v * t), w, conjugates={f: fbar})
    assert same(paired.energy(0, 2), f * fbar / (v - w))
    assert one((1 + 2j) * ad + (1 - 2j) * a).energy(0, 2) == -5
    assert one(sqrt(SR(-2)) * (ad - a)).energy(0, 2) == -2
    F = function("F")(g)
    assert same(one(F * ad + conjugate(F) * a).energy(0, 2), -F * conjugate(F))
    shifted = one(f * ad + conjugate(f) * a, w + f * conjugate(f)).energy(0, 2)
    assert same(shifted, -f * conjugate(f) / (w + f * conjugate(f)))


@pytest.mark.parametrize(
    "tenth",
    [
        0.1,
        RR(0.1),
        RealField(200)("0.1"),
        numpy.float64(0.1),
        numpy.float32(0.1),
        Fraction(1, 10),
        sympy.Float(0.1),
    ],
    ids=repr,
)
def test_a_float_is_its_decimal_value(tenth):
    assert one(X**4, tenth).energy(0, 2).is_trivially_equal(SR(-420))


def test_floats_in_every_place():
    assert one(0.1 * X**4).energy(0, 2).is_trivially_equal(SR(QQ((-42, 100))))
    assert same(one(cos(0.3 * t) * X**3, 0.1).effective_hamiltonian(1), (a**3 + ad**3) / 2)
    assert bosons(0.1 * (A + Dagger(A)) ** 4).energy(0, 2) == sympy.Rational(-42, 100)
    rate = 2 * numpy.pi * 5.1
    resonant = bosons(sympy.cos(rate * T) * (A + Dagger(A)), rate, time=T)
    assert resonant.effective_hamiltonian(1) == A / 2 + Dagger(A) / 2
    x, xd = RR["a, ad"].gens()
    assert one(0.1 * (x + xd) ** 4, annihilation=x, creation=xd).energy(0, 2) == QQ((-42, 100))


@pytest.mark.parametrize(
    "frequencies", [2, (2, 2), vector([2, 2]), numpy.array([2.0, 2.0])], ids=str
)
def test_the_forms_of_several_frequencies(frequencies):
    assert two(a * b + ad * bd, frequencies).energy([0, 0], 2) == QQ((-1, 4))


@pytest.mark.parametrize(
    "ring",
    [
        QQ["g, w, a, ad"],
        ZZ["g, w, a, ad"],
        QQ["g, w"]["a, ad"],
        QQ["w"].fraction_field()["g, a, ad"],
        LaurentPolynomialRing(QQ, "g, w, a, ad"),
        QuadraticField(-1, "i")["g, w, a, ad"],
    ],
    ids=str,
)
@pytest.mark.slow
def test_polynomials_come_back_in_their_ring(ring):
    g, w, x, xd = (ring(name) for name in ("g", "w", "a", "ad"))
    roles = {"annihilation": x, "creation": xd, "ordering": "symmetric"}
    H = Oscillator.from_hamiltonian(
        g * (x + xd) ** 3, frequencies=1, **roles
    ).effective_hamiltonian(2)
    assert -(g**2) * (30 * x**2 * xd**2 + 60 * x * xd + 11) == H and H.parent() is not SR
    assert H.parent() is ring or ring.base_ring() is ZZ
    osc = Oscillator.from_hamiltonian(g * (x + xd) ** 3, frequencies=w, **roles)
    assert osc.effective_hamiltonian(2) * w == H and osc.energy(0, 2).parent() is not SR
    assert same(osc.magnus(2), one(SR.var("g") * X**3, SR.var("w")).magnus(2))
    n = QQ["n"].gen()
    assert osc.energy(n, 2)(2) * w == -191 * g**2


def test_polynomials_over_number_fields():
    K, L = QuadraticField(-1, "i"), QuadraticField(2, "r")
    s, x, xd = K["t, a, ad"].gens()
    osc = one(K.gen() * s * (xd - x), 0, annihilation=x, creation=xd, time=s)
    assert osc.magnus(1) == s**2 * (xd - x) / 2 and osc.symbol().parent() is s.parent()
    x, xd = L["a, ad"].gens()
    energy = one(x + xd, 1 + L.gen(), annihilation=x, creation=xd).energy(0, 2)
    assert energy == 1 - L.gen() and energy.parent() is x.parent()
    x, xd = QQ["a, ad"].gens()
    assert one(x + xd, sqrt(2), annihilation=x, creation=xd).energy(0, 2) == -sqrt(2) / 2


def test_sympy_comes_back_as_sympy():
    g, w = sympy.Symbol("g_{3}", real=True), sympy.Symbol(r"\omega", positive=True)
    osc = bosons(g * (A + Dagger(A)) ** 3, w, creation=Dagger(A))
    expected = -(g**2) / w * (30 * Dagger(A) ** 2 * A**2 + 60 * Dagger(A) * A + 11)
    assert osc.effective_hamiltonian(2) == expected.expand()
    n = sympy.Symbol("n")
    assert osc.energy(n, 2) == (-(g**2) / w * (30 * n**2 + 30 * n + 11)).expand()
    assert osc.star(A, G * Dagger(A)) == G * Dagger(A) * A + G
    assert osc.symbol().subs(T, 0).coeff(A**3) == -sympy.I * g
    assert loads(dumps(osc)).energy(0, 2) == -11 * g**2 / w


def test_sympy_with_drives_modes_and_functions():
    half = G * sympy.exp(-sympy.I * W * T) * Dagger(A)
    osc = bosons(half + Dagger(half), 1, time=T)
    assert sympy.simplify(osc.energy(0, 2) - G * sympy.conjugate(G) / (W - 1)) == 0
    J = sympy.besselj(1, G) * sympy.sqrt(2) * sympy.Abs(W)
    osc = bosons(J * (B * Dagger(A) + A * Dagger(B)), annihilation=[A, B])
    assert osc.effective_hamiltonian(1) == J * Dagger(A) * B + J * Dagger(B) * A
    assert osc.energy_matrix([(1, 0), (0, 1)], 1) == sympy.Matrix([[0, J], [J, 0]])
    for commutative, options in ((True, {"ordering": "symmetric"}), (False, {})):
        x, xd = sympy.symbols("x xd", commutative=commutative)
        osc = bosons(G * (x + xd) ** 4, w, annihilation=x, creation=xd, **options)
        assert osc.energy(0, 2) == -42 * G**2 / sympy.Symbol("w")


def test_sympy_with_indexed_couplings_and_hbar():
    J = sympy.IndexedBase("J")
    assert bosons(hbar * J[0] * (A + Dagger(A)), J[1]).energy(0, 2) == -(hbar**2) * J[0] ** 2 / J[1]


def test_modes_of_another_kind_warn():
    with pytest.warns(UserWarning, match="none of the given modes"):
        bosons(g * X**4)


@pytest.mark.parametrize(
    ("frequencies", "words"),
    [([1 / 3, 1], "rounding"), ([1 / (w + 1), 3 - 3 * w / (w + 1)], "seems to be 0")],
    ids=str,
)
def test_a_hidden_resonance_is_refused_at_the_order_that_it_changes(frequencies, words):
    for V, order in ((X**3 * (b + bd), 1), (X**3 + X**2 * (b + bd), 2)):
        with pytest.raises(ValueError, match=words):
            two(V, frequencies).effective_hamiltonian(order)
    with pytest.raises(ValueError, match="seems to be 0"):
        one(X**2, cos(g) ** 2 + sin(g) ** 2 - 1).effective_hamiltonian(1)


def test_a_hopping_named_t_is_no_time():
    with pytest.warns(UserWarning, match="t is taken as a constant"):
        osc = one(t * X, time=None)
    assert osc.energy(0, 2) == -(t**2) and osc.magnus(1).has(SR.var("t_"))
    assert one(t * X, time=v).energy(0, 2) == -(t**2)


@pytest.mark.parametrize("free", [w * ad * a, w * (X**2 - (ad - a) ** 2) / 4], ids=str)
def test_the_free_part_given_twice_warns(free):
    with pytest.warns(UserWarning, match="counts twice"):
        one(free + g * X**4, w)


def test_pickles():
    osc = two(f * cos(0.5 * t + phi) * X * (b + bd) + sqrt(2) * X**3, [w, 2])
    copy = loads(dumps(osc))
    assert same(copy.energy((1, 0), 2), osc.energy((1, 0), 2))
    with pytest.raises(ValueError, match="rounding"):
        loads(dumps(two(X**3 * (b + bd), [w / 3.0, w]))).energy((0, 0), 2)
    with pytest.raises(ValueError, match="newer"):
        _restore_hamiltonian(3, ())


@pytest.mark.parametrize("sage", ["passagemath-10.8", "sagemath-9.5"])
def test_pickles_of_version_1(sage):
    stored = load(str(SAMPLES / f"hamiltonians-v1-{sage}.sobj"))
    assert same(stored["symbolic"].energy(0, 2), f * fbar / (v - w))
    assert str(stored["polynomial"].energy(0, 3)) == "1332*g^3"
    assert stored["sympy"].energy(0, 2) == -11 * G**2 / W


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: one(X, ordering=None), TypeError, "ordering='normal'"),
        (lambda: one(X, ordering="weyl"), ValueError, "unknown ordering"),
        (lambda: one(X, creation=None), TypeError, "give creation="),
        (lambda: one(X, creation=a), ValueError, "only one role"),
        (lambda: one(X, time=2 * t), ValueError, "single variable"),
        (lambda: one("a + ad"), TypeError, "must be a number"),
        (lambda: one(X == 1), TypeError, "relation"),
        (lambda: one(FreeAlgebra(QQ, 2, "a, ad").gen(0)), TypeError, "commuting"),
        (lambda: one(GF(7)["a, ad"].gen()), TypeError, "Finite Field"),
        (lambda: one(g * cos(X)), ValueError, r"cos\(a \+ ad\) is not a polynomial"),
        (lambda: one(1 / X), ValueError, r"1/\(a \+ ad\) is not a polynomial"),
        (lambda: one(1 / a + 1 / ad), ValueError, "not a polynomial"),
        (lambda: one(sqrt(ad * a)), ValueError, r"sqrt\(a\*ad\) is not a polynomial"),
        (lambda: one(X**g), ValueError, "not a polynomial"),
        (lambda: one(X ** (10**6)), LimitExceeded, "multiplying out"),
        (lambda: one(g * ad), ValueError, r"not Hermitian: it has the term ad\*g, .* a\*g"),
        (lambda: one(I * X**2), ValueError, "not Hermitian"),
        (lambda: one(f * ad + fbar * a), ValueError, "not Hermitian.*conjugates="),
        (lambda: one(exp(I * t) * X), ValueError, r"not Hermitian.*e\^\(I\*t\)"),
        (lambda: one(f * ad + conjugate(f) * a + f * ad * a), ValueError, r"term a\*ad\*f"),
        (lambda: one(log(SR(-2)) * X), ValueError, "not Hermitian"),
        (lambda: one(exp(-g * t) * X), ValueError, r"cannot integrate e\^\(-g\*t\)"),
        (lambda: one(cos(t**2) * X), ValueError, r"cannot integrate cos\(t\^2\)"),
        (lambda: one(cos(sin(t)) * X), ValueError, r"cannot integrate cos\(sin\(t\)\)"),
        (lambda: one(tan(t) * X), ValueError, r"cannot integrate tan\(t\)"),
        (lambda: one(X / t), ValueError, "cannot integrate 1/t"),
        (lambda: one(function("F")(t) * X), ValueError, r"cannot integrate F\(t\)"),
        (lambda: one(cos(w * t) * X, time=None), ValueError, "no time is given"),
        (lambda: one(t * X).effective_hamiltonian(1), ValueError, r"term ad?\*t grows"),
        (lambda: one(t * X).energy(0, 1), ValueError, "grows"),
        (
            lambda: bosons(T * (A * Dagger(A) - Dagger(A) * A), time=T).energy(0, 1),
            ValueError,
            "grows",
        ),
        (lambda: one(cos(t / 3.0) ** 3 * cos(t) * ad * a).energy(1, 1), ValueError, "rounding"),
        (
            lambda: one(cos(sqrt(2) * t) * X).effective_hamiltonian(1, kind="floquet_magnus"),
            ValueError,
            r"needs a period.*sqrt\(2\)",
        ),
        (lambda: one(X).effective_hamiltonian(1, kind="magnus"), ValueError, "unknown kind"),
        (lambda: one(X).effective_hamiltonian(0), ValueError, "at least 1"),
        (lambda: one(X, 1 + I), ValueError, "not real"),
        (lambda: one(X, float("nan")), ValueError, "finite"),
        (lambda: one(X, oo), (TypeError, ValueError), "a frequency must"),
        (lambda: one(X, ad * a), ValueError, "free of the modes"),
        (lambda: one(X, [1, 2]), ValueError, "2 frequencies"),
        (
            lambda: two(X * (b + bd), [log(4), 2 * log(2) + cos(g) ** 2 + sin(g) ** 2 - 1]).energy(
                (0, 0), 2
            ),
            ValueError,
            "seems to be 0",
        ),
        (lambda: two(X**3 * (b + bd), [1 / 3, 1]).energy((0, 0), 2), ValueError, "rounding"),
        (lambda: one(X).energy(-1, 1), ValueError, "whole numbers"),
        (lambda: one(X).energy(0.5, 1), ValueError, "whole numbers"),
        (lambda: one(X).energy("n", 1), TypeError, "a level must"),
        (lambda: one(X).energy(a, 1), ValueError, "free of the modes"),
        (lambda: two(X, 1).energy(0, 1), ValueError, "each of the 2 modes"),
        (lambda: two(X, 1).energy_matrix((1, 0), 1), ValueError, "each of the 2 modes"),
        (lambda: one(X).energy_matrix([0, 0], 1), ValueError, "twice"),
        (lambda: one(X).degenerate_states(g, 1), ValueError, "by numbers"),
        (lambda: one(cos(t) * X).degenerate_states(0, 1), ValueError, "ever higher"),
        (lambda: one(X).integral("1--2", beta=0, gamma=g), TypeError, "does not hold"),
        (lambda: one(X).star_exp(sin(g) * a, 2, parameter=g), ValueError, "not a polynomial"),
        (lambda: bosons(A * Dagger(A), ordering="normal"), ValueError, "leave out ordering"),
        (lambda: bosons(A + B + Dagger(A + B)), ValueError, "b.* none of the given modes"),
        (lambda: bosons(sympy.exp(A + Dagger(A))), ValueError, "not a polynomial"),
        (lambda: bosons(G * A**2), ValueError, r"the term g\*a\*\*2, .* g\*Dagger\(a\)\*\*2"),
        (
            lambda: bosons(sympy.Symbol("z", imaginary=True) * Dagger(A) * A),
            ValueError,
            "Hermitian",
        ),
        (lambda: bosons(A + Dagger(A), annihilation=Dagger(A)), ValueError, "it creates"),
        (lambda: bosons(A, creation=Dagger(B)), ValueError, "creation operator of a"),
        (lambda: bosons(0, annihilation=FermionOp("c")), TypeError, "bosons"),
        (
            lambda: bosons(sympy.cos(T) * (A + Dagger(A)), time=sympy.Symbol("t", real=True)),
            ValueError,
            "two different symbols are named t",
        ),
        (
            lambda: Oscillator(
                0, **dict(zip(("time", "annihilation", "creation"), QQ["t, a, ad"].gens()))
            ).energy(0, 1),
            ValueError,
            "from_hamiltonian",
        ),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()

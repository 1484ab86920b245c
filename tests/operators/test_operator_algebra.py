"""The algebra of operators, against Kronecker products, SymPy and QuTiP."""

from fractions import Fraction
from functools import reduce
from operator import matmul, mul

import numpy
import pytest
import sympy
from hypothesis import given, settings
from hypothesis import strategies as st
from operator_matrices import array, lowering_matrices
from sage.all import (
    CDF,
    QQ,
    RDF,
    RR,
    SR,
    I,
    assuming,
    conjugate,
    cos,
    dumps,
    exp,
    latex,
    loads,
    sin,
    sqrt,
)
from sympy.physics import secondquant
from sympy.physics.quantum import AntiCommutator, Dagger, pauli
from sympy.physics.quantum.boson import BosonOp
from sympy.physics.quantum.fermion import FermionOp
from sympy.physics.quantum.spin import Jminus

from sage_quantum_magnusian import LimitExceeded, OperatorAlgebra

A = OperatorAlgebra(bosons="a, b", qubits="s", fermions="c, d", levels={"q": 3})
a, b, s, c, d, q = A.gens()
sx, sy, sz = A.pauli(s)
f, g, t, w = SR.var("f, g, t, w")

SMALL = OperatorAlgebra(bosons="a", qubits="s", fermions="c, d, e", levels={"q": 3})
MATRICES = lowering_matrices(["boson", "qubit", *["fermion"] * 3, "levels"], [6, 2, 2, 2, 2, 3])
LETTERS = st.lists(st.tuples(st.integers(0, 5), st.booleans()), min_size=1, max_size=6)


@pytest.mark.slow
@settings(max_examples=40)
@given(LETTERS)
def test_products_against_kronecker_products(letters):
    x = reduce(mul, (SMALL.gen(k).dag() if up else SMALL.gen(k) for k, up in letters))
    expected = reduce(matmul, (MATRICES[k].T if up else MATRICES[k] for k, up in letters))
    low = 2 * 48  # the states that six factors cannot take past the cutoff and back
    for y, M in ((x, expected), (x.dag(), expected.T)):
        assert numpy.allclose((1.0 * y).to_matrix(cutoff=2).change_ring(CDF).numpy(), M[:low, :low])
    assert sum(coefficient * monomial for monomial, coefficient in x.terms()) == x


@settings(max_examples=40)
@given(st.lists(st.tuples(st.integers(0, 4), st.booleans()), min_size=1, max_size=6))
def test_the_printed_and_the_sympy_form_are_the_same_operator(letters):
    x = reduce(mul, (SMALL.gen(k).dag() if up else SMALL.gen(k) for k, up in letters))
    names = dict(zip("ascde", SMALL.gens()), s_z=SMALL.pauli(SMALL.gen(1))[2], one=SMALL.one())
    text = str(x).replace("†", ".dag()").replace("^", "**").replace("1/2", "one/2")
    assert eval(text, names) == x == SMALL(x.to_sympy())


def test_the_relations():
    assert a * a.dag() == a.dag() * a + 1 and a * b.dag() == b.dag() * a and a * c == c * a
    assert c * c.dag() + c.dag() * c == 1 and c * d.dag() == -d.dag() * c and c**2 == 0
    assert sx * sy == I * sz and sz == 2 * s.dag() * s - 1 and s == (sx - I * sy) / 2
    assert sum(A.transition(q, k, k) for k in range(3)) == 1 != A.transition(q, 0, 0)
    assert q.dag() * q == A.transition(q, 1, 1) + 2 * A.transition(q, 2, 2)


@pytest.mark.parametrize("size", [2, 3, 4, 5])
def test_spins(size):
    B = OperatorAlgebra(levels={"j": size})
    (Jx, Jy, Jz), j = B.spin(B.gen()), QQ((size - 1, 2))
    assert Jx.commutator(Jy) == I * Jz and Jy.commutator(Jz) == I * Jx
    assert Jx**2 + Jy**2 + Jz**2 == j * (j + 1) and Jz == B.gen().dag() * B.gen() - j


@pytest.mark.parametrize(
    "half", [0.5, RR(0.5), RDF(0.5), numpy.float64(0.5), QQ((1, 2)), SR(1) / 2, 0.5 + 0j], ids=repr
)
def test_scalars_on_either_side(half):
    assert half * a == a * half == a / 2 and half + a - half == a and a / half == 2 * a


def test_other_scalars():
    x = QQ["g"].gen()
    assert x * a == a * x == g * a and a / x == a / g and A(Fraction(1, 2)) * a == a / 2
    assert (sqrt(2) * a) ** 2 == 2 * a**2


def test_equality_is_proved():
    assert (1 / (w - g) - 1 / (w + g)) * a == 2 * g / (w**2 - g**2) * a != g / (w**2 - g**2) * a
    assert cos(t) * sx + sin(t) * sy == exp(I * t) * s + exp(-I * t) * s.dag()
    assert a / (1 + I * w) == (1 - I * w) / (1 + w**2) * a and a != a + 1e-300
    assert len({a * a.dag(), 1 + a.dag() * a + (cos(t) ** 2 + sin(t) ** 2 - 1) * b}) == 1


def test_typesetting_keeps_the_normal_order():
    assert latex(a.dag() ** 2 * a**2) == r"a^{\dagger 2} a^{2}"
    assert latex(a * a.dag()) == r"1 + a^{\dagger} a"
    assert latex((g + w) * sz - c * d.dag()) == r"\left(g + w\right) \sigma^{z}_{s} + d^{\dagger} c"
    assert str(A.zero()) == "0" and str(-a - g / 2 * b) == "-a - 1/2*g*b"


def test_coefficients():
    x = g * a * a.dag() * s * s.dag() + w * c.dag() * d + f * A.transition(q, 0, 0) * b + 3 * b
    assert x.coefficient(a.dag() * a * sz) == -g / 2 and x.coefficient(1) == g / 2
    assert x.coefficient(c.dag() * d) == w == -x.coefficient(d * c.dag())
    assert x.coefficient(A.transition(q, 0, 0) * b) == f + 3
    assert x.coefficient(A.transition(q, 1, 1) * b) == 3 and x.coefficient(2 * a) == 0


def test_a_map_sees_the_coefficients_that_are_listed():
    x = 1 / (a.dag() * a + g) * a.dag() + 2 * d * c
    assert x.map_coefficients(lambda y: y.subs(number_a=0) ** 2) == a.dag() / g**2 + 4 * d * c


def test_conjugates():
    assert (g * exp(I * w * t) * a).dag() == g * exp(-I * w * t) * a.dag()
    x = conjugate(f) * a
    assert x.dag() == f * a.dag() and x.dag().dag() == x and (x + x.dag()).dag() == x + x.dag()
    assert (sqrt(SR(-2)) * a).dag() == -sqrt(SR(-2)) * a.dag()


def test_functions_of_a_number_operator():
    B = OperatorAlgebra(bosons="a")
    a, lower = B.gen(), lowering_matrices(["boson"], [9])[0]
    function, M = 1 / (a.dag() * a + 1), numpy.diag(1 / numpy.arange(1.0, 10))
    x = a.dag() * function * a + a**2 * function * a.dag() * function
    expected = lower.T @ M @ lower + lower @ lower @ M @ lower.T @ M
    assert numpy.allclose(array(x.to_matrix(cutoff=6)), expected[:6, :6])
    assert B(x.to_sympy()) != 0 and B((function * a).to_sympy()) == function * a
    n = SR.var("number_a")
    for monomial in (B.one(), a, a**2, a.dag()):
        assert ((function * monomial).coefficient(monomial) - 1 / (n + 1)).is_trivial_zero()


def test_sympy_comes_back_as_it_was():
    h, z = sympy.Symbol(r"\hbar_{1}", positive=True), sympy.Symbol("z", imaginary=True)
    C, D = FermionOp("c"), FermionOp("d")
    x = A(h * BosonOp("a") * Dagger(BosonOp("a")) + z * C * Dagger(D) + pauli.SigmaY())
    assert (x + a - a).to_sympy() == (
        h * Dagger(BosonOp("a")) * BosonOp("a")
        + h
        - z * Dagger(D) * C
        + sympy.I * (pauli.SigmaMinus() - pauli.SigmaPlus())
    ).expand()
    assert A(z * C).dag() == A(-z * Dagger(C)) and A(AntiCommutator(C, Dagger(C))) == 1
    assert A(sympy.Symbol("g") * pauli.SigmaPlus("s") * pauli.SigmaZ("s")) == -g * s.dag()
    down, up = secondquant.B("b"), secondquant.Bd("b")
    assert A(down * up).to_sympy() == up * down + 1
    assert (0.25 * a).to_sympy() == 0.25 * BosonOp("a")


@pytest.mark.slow
def test_qutip():
    qutip = pytest.importorskip("qutip", reason="QuTiP is an extra")
    B = OperatorAlgebra(bosons="a", qubits="s", levels={"q": 3})
    a, s, q = B.gens()
    found = (a.dag() * B.pauli(s)[2] * q + I * B.spin(q)[0] * s).to_qutip(cutoff=4)
    expected = qutip.tensor(qutip.create(4), -qutip.sigmaz(), qutip.destroy(3))
    assert found == expected + 1j * qutip.tensor(
        qutip.qeye(4), qutip.destroy(2), qutip.jmat(1, "x")
    )


@pytest.mark.slow
def test_a_pickle_remembers_that_a_symbol_was_declared_complex():
    z = SR.var("declared_coupling")
    with assuming(z, "complex"):
        stored = dumps(z * a)
    assert loads(stored).dag() == conjugate(z) * a.dag() != (z * a).dag()


def test_pickles_keep_floats_and_roots_apart():
    x = 0.5 * sqrt(2) * a + sqrt(g) / 2 * c.dag() * q + 1 / (b.dag() * b + 0.5)
    assert str(loads(dumps(x))) == str(x) and loads(dumps(x)).parent() is A


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: OperatorAlgebra(), ValueError, "give the names"),
        (lambda: OperatorAlgebra(bosons="a", qubits="a"), ValueError, "two generators are named a"),
        (lambda: OperatorAlgebra(bosons="a}"), ValueError, "letters, digits"),
        (lambda: OperatorAlgebra(bosons=3), TypeError, "bosons must be names"),
        (lambda: OperatorAlgebra(levels="q"), TypeError, "must be a dict"),
        (lambda: OperatorAlgebra(levels={"q": 0}), ValueError, "at least 1"),
        (lambda: A("a"), TypeError, "must be a number"),
        (lambda: A(SMALL.gen()), TypeError, "another algebra"),
        (lambda: A(BosonOp("c")), ValueError, "the boson c is no single generator"),
        (lambda: A(Jminus), ValueError, "J- is an operator, but none"),
        (lambda: A(sympy.exp(BosonOp("a"))), ValueError, "not a polynomial"),
        (lambda: A(float("nan")), ValueError, "finite"),
        (lambda: A.pauli(a), ValueError, "not the generator of a qubit"),
        (lambda: A.pauli(q), ValueError, "two levels"),
        (lambda: A.transition(q, 0, 3), ValueError, "no level 3"),
        (lambda: a ** QQ((1, 2)), ValueError, "whole powers"),
        (lambda: 1 / a, ValueError, "cannot divide"),
        (lambda: a / (b - b), ZeroDivisionError, "operator 0"),
        (lambda: (a + a.dag()) ** 10**6, LimitExceeded, "multiplying out"),
        (lambda: a.coefficient(sx), ValueError, "not one monomial"),
        (lambda: (1 / (a * a.dag())).coefficient(a.dag() * a), ValueError, "functions of number_a"),
        (lambda: (1 / (a * a.dag())).subs(number_a=1), ValueError, "is an operator"),
        (lambda: a.to_matrix(), TypeError, "give cutoff="),
        (lambda: a.to_matrix(cutoff=[3]), ValueError, "2 bosons, but 1 cutoffs"),
        (lambda: a.to_matrix(cutoff=10**6), LimitExceeded, "this matrix"),
        (lambda: q.to_sympy(), ValueError, "no operators for the levels q"),
    ],
)
def test_bad_input(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_a_substituted_symbol_of_sympy_keeps_its_assumptions():
    mode, coupling = OperatorAlgebra(bosons="a").gen(), SR.var("coupling")
    kappa = sympy.Symbol("kappa", imaginary=True)
    y = coupling * mode
    for image in (y.subs({coupling: 2 * kappa}), y.subs(coupling=2 * kappa)):
        assert image.dag().to_sympy() == Dagger(2 * kappa * BosonOp("a"))

"""Matrices of four libraries and SymPy's operators go into a system, and come back as they were."""

import numpy
import pytest
import scipy.sparse
import sympy
from operator_matrices import array, rayleigh_schroedinger
from sage.all import (
    QQ,
    RDF,
    RR,
    SR,
    I,
    cos,
    diagonal_matrix,
    dumps,
    load,
    loads,
    matrix,
    sqrt,
)
from support import SAMPLES
from sympy.physics.quantum import Dagger, pauli
from sympy.physics.quantum.boson import BosonOp
from sympy.physics.quantum.fermion import FermionOp

from sage_quantum_magnusian import OperatorAlgebra, QuantumSystem
from sage_quantum_magnusian.operators.algebra.element import _restore_operator
from sage_quantum_magnusian.operators.algebra.parent import _restore_algebra
from sage_quantum_magnusian.operators.hamiltonian.quantum_system import _restore_system

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

g, t, v, w = SR.var("g, t, v, w")
FREE = [0, 1, 5]
V = matrix([[1, 2, 1], [2, 0, -1], [1, -1, 3]]) / 16
EXPECTED = [rayleigh_schroedinger(FREE, [array(V)], k, 4)[-1] for k in range(3)]


def qutip_operator(M):
    return pytest.importorskip("qutip", reason="QuTiP is an extra").Qobj(array(M).real)


@pytest.mark.parametrize(
    "converted",
    [
        lambda M: M.change_ring(QQ),
        lambda M: M.change_ring(SR),
        lambda M: M.change_ring(RDF),
        lambda M: array(M).real,
        lambda M: sympy.Matrix(3, 3, [sympy.Rational(str(x)) for x in M.list()]),
        pytest.param(qutip_operator, marks=pytest.mark.slow),
    ],
)
def test_matrices_come_back_as_they_went_in(converted):
    given = converted(V)
    S = QuantumSystem(converted(diagonal_matrix(FREE).dense_matrix()), given)
    H = S.effective_hamiltonian(4)
    assert type(H) is type(given) is type(S.dressed(given, 1)) is type(S.energy_matrix([0, 2], 1))
    assert [complex(H[k, k]) for k in range(3)] == pytest.approx(EXPECTED) and H[0, 1] == 0
    assert float(loads(dumps(S)).energy(1, 4)) == pytest.approx(EXPECTED[1])


def test_sparse_complex_and_polynomial_matrices():
    M = numpy.array([[0, 0.1j], [-0.1j, 0]])
    S = QuantumSystem(scipy.sparse.diags([0.0, 2.0]), scipy.sparse.csr_matrix(M))
    assert S.energy(0, 2) == -0.005 and type(S.energy(0, 2)) is float
    assert numpy.allclose(S.dressed(numpy.diag([1, 0]), 1), M / 2)
    x, y = QQ["x, y"].gens()
    H = QuantumSystem(diagonal_matrix([0, y]), matrix([[0, x], [x, 0]])).effective_hamiltonian(2)
    assert diagonal_matrix([-(x**2) / y, x**2 / y]) == H and H.base_ring() is (x / y).parent()


def test_degenerate_blocks_and_kept_entries_of_a_matrix():
    M = g * matrix([[0, 0, 1], [0, 0, 2], [1, 2, 0]])
    S = QuantumSystem(diagonal_matrix([0, 0, w]), M)
    assert S.degenerate_states(0, 2) == [0, 1]
    assert S.effective_hamiltonian(2) == g**2 / w * matrix([[-1, -2, 0], [-2, -4, 0], [0, 0, 5]])
    near = QuantumSystem(diagonal_matrix([0, v, w]), M, keep=lambda entry: max(entry) < 2)
    assert (near.effective_hamiltonian(2)[0, 1] + g**2 * (1 / w + 1 / (w - v))).normalize() == 0


def test_a_driven_matrix():
    S = QuantumSystem(diagonal_matrix([0, w]), g * cos(w * t) * matrix([[0, 1], [1, 0]]), time=t)
    assert S.effective_hamiltonian(1) == matrix([[0, g / 2], [g / 2, 0]])
    assert S.energy_matrix([0, 1], 2) == diagonal_matrix([-1, 1]) * g**2 / (8 * w)
    assert S.dyson(0) == 1


def test_sympy_operators():
    G, W, D = sympy.symbols("g omega Delta", positive=True)
    a, down, sz = BosonOp("a"), pauli.SigmaMinus("s"), pauli.SigmaZ("s")
    S = QuantumSystem(
        W * Dagger(a) * a + (W + D) * sz / 2, G * (a * Dagger(down) + Dagger(a) * down)
    )
    assert S.effective_hamiltonian(2) == (G**2 / D * (Dagger(a) * a * sz + (1 + sz) / 2)).expand()
    assert S.dressed(a, 1) == G / D * down and S.energy((0, 1), 2) == G**2 / D
    c = [FermionOp(f"c{k}") for k in (2, 10)]
    hopping = QuantumSystem(
        D * Dagger(c[1]) * c[1], 0.5 * G * (Dagger(c[0]) * c[1] + Dagger(c[1]) * c[0])
    )
    assert str(hopping).endswith("(c2, c10)") and hopping.energy((1, 0), 2) == -0.25 * G**2 / D


def test_sympy_qubits_numbered_from_zero():
    x, z = ([kind(k) for k in (0, 1)] for kind in (pauli.SigmaX, pauli.SigmaZ))
    H = QuantumSystem(5 * z[0] + 15 * z[1], x[0] * x[1]).effective_hamiltonian(2)
    assert -z[0] / 80 + 3 * z[1] / 80 == H


def test_pickles_keep_floats_and_roots_apart():
    M = matrix([[0, 0.5 * sqrt(2) * g], [0.5 * sqrt(2) * g, 0]])
    assert str(loads(dumps(QuantumSystem(diagonal_matrix([0, 1]), M))).energy(0, 2)) == str(
        RR(-0.5) * g**2
    )


@pytest.mark.parametrize("sage", ["passagemath-10.8", "sagemath-9.5"])
def test_pickles_of_version_1(sage):
    stored = load(str(SAMPLES / f"quantum-v1-{sage}.sobj"))
    A = OperatorAlgebra(bosons="a", qubits="s", fermions="c", levels={"q": 3})
    a, s, c, q = A.gens()
    assert stored["algebra"] is A
    assert stored["operator"] == 0.5 * sqrt(2) * a * s.dag() + I * g * c.dag() * q / (a * a.dag())
    assert stored["system"].energy((0, 1, 0, 0), 2) == g**2 / (v - w) + 1
    assert stored["matrices"].energy(0, 2) == -0.005
    assert stored["oscillator"].effective_hamiltonian(1).coefficient(SR.var("a"), 2) == g / 2


@pytest.mark.parametrize("restore", [_restore_algebra, _restore_operator, _restore_system])
def test_newer_pickles_are_refused(restore):
    with pytest.raises(ValueError, match="newer"):
        restore(2, ())


@pytest.mark.parametrize(
    ("H0", "V", "error", "words"),
    [
        (V, V, ValueError, r"H0 must keep all occupations, but has the term .*entry\[.,.\]"),
        (0, matrix([[0, 1], [2, 0]]), ValueError, "not Hermitian"),
        (diagonal_matrix([0, 1]), V, ValueError, r"size 2, not of the shape \(3, 3\)"),
        (numpy.array([0.0, 1.0]), numpy.eye(2), ValueError, r"H0 must be a square matrix"),
        (diagonal_matrix([0, 1]), [[0, 1], [1, 0]], TypeError, "V must be a matrix"),
        (numpy.eye(1), numpy.array([[numpy.nan]]), ValueError, "finite"),
        (sympy.eye(1), sympy.Matrix([[BosonOp("a")]]), TypeError, "must be a scalar"),
        (
            OperatorAlgebra(bosons="a")(1),
            sympy.Symbol("k", imaginary=True),
            ValueError,
            "Hermitian",
        ),
        (sympy.Symbol("w"), 0, TypeError, "none of SymPy's"),
        (w, g, TypeError, "elements of an OperatorAlgebra"),
    ],
    ids=range(10),
)
def test_bad_input(H0, V, error, words):
    with pytest.raises(error, match=words):
        QuantumSystem(H0, V)

"""Operators as matrices of NumPy, by Kronecker products, and perturbation theory on their states."""

from functools import reduce

import numpy


def lowering_matrices(kinds, sizes):
    """With Jordan and Wigner's signs for the fermions."""
    found = []
    for f, (kind, size) in enumerate(zip(kinds, sizes)):
        factors = [
            numpy.diag([1.0, -1.0]) if g < f and kind == other == "fermion" else numpy.eye(n)
            for g, (other, n) in enumerate(zip(kinds, sizes))
        ]
        factors[f] = numpy.diag(numpy.sqrt(numpy.arange(1, size)), 1)
        found.append(reduce(numpy.kron, factors).astype(complex))
    return found


def rayleigh_schroedinger(free, perturbations, level, order):
    """The energies of order 1 on, for a list of the free energies and one matrix for each order."""
    gaps = free[level] - numpy.asarray(free)
    inverse = numpy.array([0 if abs(gap) < 1e-9 else 1 / gap for gap in gaps])
    states, energies = [numpy.eye(len(free))[level]], []
    for _ in range(order):
        source = sum(V @ state for V, state in zip(perturbations, reversed(states)))
        energies.append(source[level])
        states.append(inverse * (source - sum(E * x for E, x in zip(energies, reversed(states)))))
    return numpy.real(energies)


def array(matrix):
    return numpy.array(list(map(complex, matrix.list()))).reshape(matrix.dimensions())

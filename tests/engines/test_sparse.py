"""Chains and machine words, against the paper's formulas and against the sum over all colourings."""

import random
from itertools import combinations, pairwise
from math import prod

import numpy
import pytest
from sage.all import GF, QQ, CyclotomicField, graphs, polygen
from support import random_beta

from sage_quantum_magnusian import MixedQuiver, limits, quivers
from sage_quantum_magnusian.core.graphs.arrays import row_data
from sage_quantum_magnusian.core.parameters import edge_parameters, rational_parameters
from sage_quantum_magnusian.engines.interpolation import linear_coefficient
from sage_quantum_magnusian.engines.methods import small
from sage_quantum_magnusian.engines.methods.chains import chain_order, chains_plan
from sage_quantum_magnusian.engines.methods.choice import samples_plan
from sage_quantum_magnusian.engines.methods.small import small_omega
from sage_quantum_magnusian.engines.network import integer_network, ring_network
from sage_quantum_magnusian.expansion.enumeration.small_values import (
    denominator,
    small_omegas,
    word_bytes,
)
from sage_quantum_magnusian.formulas.master import general_master_function
from sage_quantum_magnusian.mixed_quiver.element import data_of

SKELETONS = {
    "triangle": list(combinations(range(3), 2)),
    "theta": [(0, 1)] * 3,
    "dumbbell": [(0, 1), (0, 1), (1, 2), (2, 3), (2, 3)],
    "necklace": [(0, 1), (0, 1), (1, 2), (2, 3), (2, 3), (3, 4), (4, 5), (4, 5), (5, 0)],
    "K4": list(combinations(range(4), 2)),
    "wheel": list(graphs.WheelGraph(5).edge_iterator(labels=False)),
    "K33": [(u, v) for u in range(3) for v in range(3, 6)],
    "prism": list(graphs.CircularLadderGraph(3).edge_iterator(labels=False)),
    "K5": list(combinations(range(5), 2)),
}


def quiet(seconds):
    pass


def grown(skeleton, order, generator):
    """Return the edges after random subdivisions and leaves, with random names and directions."""
    edges = list(SKELETONS[skeleton])
    for v in range(max(map(max, edges)) + 1, order):
        if generator.random() < 0.8:
            a, b = edges.pop(generator.randrange(len(edges)))
            edges += [(a, v), (v, b)]
        else:
            edges.append((generator.randrange(v), v))
    names = generator.sample(range(order), order)
    return [tuple(generator.sample([names[u], names[v]], 2)) for u, v in edges]


def by_all_colourings(data, beta):
    """The subset transfer and elimination sum over every colour, and never set q to 0."""
    factor, network = integer_network(data, beta)
    return factor * linear_coefficient(*samples_plan(network).run(quiet), QQ)


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize("skeleton", SKELETONS)
def test_chains_against_the_quasisymmetric_function(skeleton):
    for seed in range(3):
        G = MixedQuiver(grown(skeleton, 6 + seed, random.Random(seed)))
        beta = random_beta(G, seed)
        factor, network = integer_network(data_of(G), edge_parameters(data_of(G), beta))
        assert factor * chains_plan(network).run(quiet) == G.omega_c(beta, algorithm="qsym")


@pytest.mark.parametrize("skeleton", SKELETONS)
def test_long_chains_against_all_colourings(skeleton):
    for seed in range(4):
        G = MixedQuiver(grown(skeleton, 11 + 2 * seed, random.Random(seed)))
        beta = edge_parameters(data_of(G), random_beta(G, seed))
        factor, network = integer_network(data_of(G), beta)
        assert factor * chains_plan(network).run(quiet) == by_all_colourings(data_of(G), beta)


@pytest.mark.parametrize("beta", [polygen(QQ), GF(13)(4), CyclotomicField(5).gen()], ids=str)
@pytest.mark.parametrize("skeleton", ["necklace", "K4"])
def test_chains_in_other_rings(skeleton, beta):
    G = MixedQuiver(grown(skeleton, 8 if skeleton == "necklace" else 6, random.Random(1)))
    value = chains_plan(ring_network(data_of(G), edge_parameters(data_of(G), beta))).run(quiet)
    assert value == G.omega_c(beta, algorithm="qsym") and value.parent() is beta.parent()


@pytest.mark.parametrize("skeleton", ["triangle", "K4"])
def test_chains_take_enough_primes(skeleton):
    """Beta grows by steps of a few bits, across many numbers of primes and with both signs."""
    data = data_of(MixedQuiver(grown(skeleton, 4, random.Random(2))))
    for k in range(60):
        beta = edge_parameters(data, QQ(((-3) ** k + 2, 5**k)))
        factor, network = integer_network(data, beta)
        assert factor * chains_plan(network).run(quiet) == general_master_function(data, beta)


def test_three_loops_leave_three_vertices():
    for seed in range(50):
        G = quivers.random(30, 32, acyclic=False, seed=seed).pruned()
        order = chain_order(integer_network(data_of(G), edge_parameters(data_of(G), 2))[1])
        assert 30 - order.reduced - order.stars in (1, 3)


@pytest.mark.slow
def test_the_subdivided_k4_obeys_the_two_vertex_rule():
    paths = [[u, *range(4 + i, 45, 6), v] for i, (u, v) in enumerate(SKELETONS["K4"])]
    paths[1].reverse()
    G, beta = MixedQuiver([edge for path in paths for edge in pairwise(path)]), QQ((2, 7))
    with limits(hours=1e-4):
        total = G.omega_c(beta) + G.reverse(0).omega_c(beta) + G.contract(0).omega_c(beta)
    assert total == beta * G.delete(0).omega_c(beta) != 0


@pytest.mark.parametrize("skeleton", SKELETONS)
def test_small_quivers_against_all_colourings(skeleton, monkeypatch):
    monkeypatch.setattr(small, "_MOST_STEPS", 1e8)
    generator = random.Random(skeleton)
    for order in range(6, 15):
        edges = grown(skeleton, order, generator)
        edges += generator.sample(edges, order % 3)
        for G in (MixedQuiver(edges), MixedQuiver(list(map(sorted, edges)))):
            values = [generator.choice([0, 0, 1, -1, 2, QQ((1, 3))]) for _ in edges]
            beta = edge_parameters(data_of(G), values)
            assert small_omega(data_of(G), beta) == by_all_colourings(data_of(G), beta)


def test_small_orientation_sums():
    for seed in range(10):
        edges = grown("K4", 6, random.Random(seed))
        data = data_of(MixedQuiver(undirected=edges))
        beta = rational_parameters({k: QQ((k + seed, 3)) for k in range(len(edges))})
        assert small_omega(data, beta) == by_all_colourings(data, beta)


@pytest.mark.parametrize("n", [2, 3, 5])
def test_small_quivers_on_both_sides_of_each_word_size(n):
    G = MixedQuiver([*pairwise(range(n)), (0, n - 1), (0, 1)])
    outcomes = set()
    for bits in range(70):
        for value in (2**bits, -QQ((2**bits + 1, 3)), QQ((1, 2**bits))):
            beta = edge_parameters(data_of(G), value)
            expected = by_all_colourings(data_of(G), beta)
            outcomes.add(small_omega(data_of(G), beta) is None)
            assert G.omega_c(value) == expected
    assert outcomes == {True, False}


def test_small_trees_up_to_the_largest_word(no_kernel, monkeypatch):
    trees = [quivers.random(n, n - 1, seed=n) for n in range(1, 35)]
    expected = [G.omega(0) for G in trees]
    monkeypatch.undo()
    assert (
        [G.omega(0) for G in trees] == [G.omega_c(x) for G, x in zip(trees, range(99))] == expected
    )


@pytest.mark.parametrize("skeleton", SKELETONS)
@pytest.mark.parametrize("order", [6, 9, 11, 12, 15])
def test_arrays_against_all_colourings(skeleton, order):
    generator = random.Random(order)
    rows = [
        sorted(
            (max(e), min(e), generator.choice([0, 2, 3])) for e in grown(skeleton, order, generator)
        )
        for _ in range(3)
    ]
    edges = numpy.array(rows, dtype=numpy.uint8)
    for point in ([(1, -1)] * 4, [(2, 1), (0, 0), (1, 0), (0, -1)], [(7, -2)] * 4):
        assert word_bytes(order, edges.shape[1], [point])
        indices, values = small_omegas(order, edges, [point])
        for row, index in zip(rows, indices):
            weights = [point[kind] for _, _, kind in row]
            beta = rational_parameters({k: QQ((p + m, p - m)) for k, (p, m) in enumerate(weights)})
            scale = denominator(order) * prod(p - m for p, m in weights)
            assert values[index] == (scale * by_all_colourings(row_data(order, row), beta),)


@pytest.mark.parametrize("order", [30, 31, 32])
def test_arrays_of_the_largest_order(order):
    rows = [
        [(max(e), min(e), 0) for e in grown(skeleton, order, random.Random(order))]
        for skeleton in ("theta", "dumbbell")
    ]
    indices, values = small_omegas(order, numpy.array(rows, dtype=numpy.uint8), [[(1, 0)] * 4])
    for row, index in zip(rows, indices):
        expected = by_all_colourings(data := row_data(order, row), edge_parameters(data, 1))
        assert values[index] == (denominator(order) * expected,)

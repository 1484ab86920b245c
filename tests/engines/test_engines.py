"""Each method on its own, so that none can hide behind the choice among them."""

import gc
import os
import random
import signal
import subprocess
import sys
import time
from itertools import product
from math import prod

import pytest
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from hypothesis import given
from hypothesis import strategies as st
from sage.all import QQ, Poset, binomial, factorial, graphs, posets, set_random_seed
from support import mixed_quivers, random_beta, rationals

from sage_quantum_magnusian import MixedQuiver, limits, magnusian, quivers
from sage_quantum_magnusian.core.parameters import edge_parameters, rational_parameters
from sage_quantum_magnusian.engines import modular
from sage_quantum_magnusian.engines.methods.blocks import blocks_plan
from sage_quantum_magnusian.engines.methods.elimination import elimination_plan
from sage_quantum_magnusian.engines.methods.ideals import count_ideals, ideals_plan
from sage_quantum_magnusian.engines.methods.multiaffine import corners_plan, deletions_plan
from sage_quantum_magnusian.engines.methods.transfer import transfer_plan
from sage_quantum_magnusian.engines.network import Bundle, Network, integer_network
from sage_quantum_magnusian.expansion.enumeration.small_values import word_bytes
from sage_quantum_magnusian.mixed_quiver.element import data_of

METHODS = (transfer_plan, ideals_plan, elimination_plan)


def quiet(seconds):
    pass


def network_of(G, beta):
    return integer_network(data_of(G), edge_parameters(data_of(G), beta))


def by_colourings(network, q, fields):
    return sum(
        prod(b[(f[u] >= f[v]) + (f[u] > f[v])] for (u, v), b in network.bundles.items())
        * prod(field[f[v]] for v, field in fields.items())
        for f in product(range(q), repeat=network.order)
    )


@pytest.mark.usefixtures("either_path")
@given(mixed_quivers(5, 8), st.data())
def test_methods_against_the_sum_over_colourings(G, data):
    G = G.pruned()
    values = st.one_of(st.sampled_from([0, 1, -1]), rationals)
    _, network = network_of(G, [data.draw(values) for _ in range(G.size())])
    field = st.lists(st.integers(-(10**20), 10**20), min_size=4, max_size=4)
    fields = data.draw(st.dictionaries(st.integers(0, network.order - 1), field))
    expected = [by_colourings(network, q, fields) for q in range(1, 5)]
    for plan in filter(None, (method(network, 4, 70 if fields else None) for method in METHODS)):
        assert plan.run(quiet, fields) == expected, plan.method


# The kernel's rows end at 10 vertices, its first group of rows at 15, and its second at 20.
@pytest.mark.parametrize("n", [9, 10, 11, 15, 16, 17, 20, 21])
@pytest.mark.parametrize(("acyclic", "beta"), [(True, 0), (True, QQ((2, 7))), (False, 3)])
def test_subsets_against_elimination(n, acyclic, beta):
    _, network = network_of(quivers.random(n, n + 5, acyclic=acyclic, simple=True, seed=n), beta)
    expected = elimination_plan(network, 7).run(quiet, {})
    assert transfer_plan(network, 7).run(quiet, {}) == expected
    with limits(gigabytes=9e-9 * 2**n, threads=1):  # no room to meet in the middle
        assert transfer_plan(network, 7).run(quiet, {}) == expected


@pytest.mark.parametrize("seed", range(6))
def test_ideals_against_subsets(seed):
    G, generator = quivers.random(16, 30, seed=seed), random.Random(seed)
    _, network = network_of(G, [generator.choice([1, 1, 1, -1, 2]) for _ in range(30)])
    assert ideals_plan(network, 8).run(quiet, {}) == transfer_plan(network, 8).run(quiet, {})


@pytest.mark.parametrize("n", [63, 64, 65])
def test_ideals_on_both_sides_of_the_word_size(n):
    _, network = network_of(quivers.transitive_tournament(n), 1)
    assert ideals_plan(network, n + 2).run(quiet, {}) == [binomial(q, n) for q in range(1, n + 3)]


def test_ideals_are_counted_as_sage_does():
    set_random_seed(1)
    for _ in range(10):
        P = posets.RandomPoset(12, 0.2)
        order = list(P.linear_extension())
        needs = [sum(1 << order.index(u) for u in P.lower_covers(v)) for v in order]
        assert count_ideals(needs) == P.antichains().cardinality()


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize("seed", range(25))
def test_blocks_against_the_quasisymmetric_function(seed):
    generator = random.Random(seed)
    G = MixedQuiver("0")
    while G.order() < 7:
        ends = [
            generator.choice(G.vertices()),
            *range(G.order(), G.order() + generator.randint(1, 2)),
        ]
        for u, v in zip(ends, ends[1:] + ends[:1]):
            G = G.add_edge(*generator.sample([u, v], 2))
    beta = random_beta(G, seed)
    factor, network = network_of(G, beta)
    if len(network.bundles) == G.to_graph().to_simple().size():
        assert factor * blocks_plan(network).run(quiet) == G.omega_c(beta, algorithm="qsym")


@pytest.mark.slow
def test_two_dense_blocks_obey_the_two_vertex_rule():
    edges = [(j, i) for start in (0, 15) for j in range(start, start + 16) for i in range(start, j)]
    G = MixedQuiver([*edges, (31, 3), (32, 31), (20, 33)])
    total = G.omega_c(2) + G.reverse(0).omega_c(2) + G.contract(0).omega_c(2)
    assert total == 2 * G.delete(0).omega_c(2) != 0


@pytest.mark.slow
@pytest.mark.parametrize(
    "G",
    [quivers.ladder(20), quivers.random(60, 62, acyclic=False, seed=1)],
    ids=["ladder", "3 loops"],
)
def test_large_sparse_quivers_obey_the_two_vertex_rule(G):
    beta, k = QQ((2, 7)), G.size() - 1
    total = G.omega_c(beta) + G.reverse(k).omega_c(beta) + G.contract(k).omega_c(beta)
    assert total == beta * G.delete(k).omega_c(beta) != 0
    assert G.omega_c(QQ["b"].gen())(beta) == G.order_polynomial(beta)[1]


@pytest.mark.parametrize("seed", range(8))
def test_corners_against_deletions(seed):
    G = quivers.random(6, 10, acyclic=seed % 2, simple=seed > 3, seed=seed).pruned()
    beta = edge_parameters(data_of(G))
    assert corners_plan(data_of(G), beta).run(quiet) == deletions_plan(
        data_of(G), beta, rational_parameters({})
    ).run(quiet)


def test_a_large_symbolic_value_specializes():
    for G in (quivers.transitive_tournament(6), quivers.random(40, 42, seed=3)):
        assert G.omega_c()(*random_beta(G)) == G.omega_c(random_beta(G))


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("count", [1, 2, 4, 5])
def test_values_on_both_sides_of_each_number_of_primes(method, count):
    """One colour and one bundle give the value that the bound allows, with either sign."""
    largest = prod(modular.primes_for(2 ** (50 * count - 2))) // 2
    assert [len(modular.primes_for(x)) for x in (largest, largest + 1)] == [count, count + 1]
    for value in (largest, largest + 1, -largest, -largest - 1):
        network = Network(2, {(0, 1): Bundle(value, value, 0, 1)})
        assert method(network, 1).run(quiet, {}) == [value]


def test_beta_with_a_hundred_digits():
    beta = QQ((10**100 + 267, 3**40))
    for G in (quivers.transitive_tournament(7), quivers.random(6, 11, acyclic=False, seed=2)):
        assert G.omega_c(beta) == G.omega_c(beta, algorithm="qsym")
    for term in magnusian(3, 2, basis="directed", beta=beta):
        assert term.omega == term.quiver.omega_c(beta, algorithm="partitions")


@pytest.mark.parametrize("m", [29, 30, 31, 32, 33, 61, 62, 63, 64, 65, 125, 126, 127, 128, 129])
def test_tables_on_both_sides_of_each_word_size(m):
    assert word_bytes(2, m, [[(2, 1)]]) == (
        4 if m <= 29 else 8 if m <= 61 else 16 if m <= 125 else None
    )
    (term,) = magnusian(2, m - 1, basis="directed", beta=3)
    assert (term.omega, term.symmetry_factor) == (QQ((1 - 2**m, 2)), factorial(m))


def test_posets_against_sage():
    set_random_seed(2)
    for _ in range(5):
        P = posets.RandomPoset(12, 0.4)
        G, weak = MixedQuiver(P), P.order_polynomial()
        assert G.order_polynomial(1) == weak(-weak.parent().gen())
        assert G.e(0) * factorial(12) == P.linear_extensions().cardinality()
    ladder = Poset(posets.ChainPoset(2).product(posets.ChainPoset(40)))
    assert MixedQuiver(ladder).e(0) * factorial(80) == binomial(80, 40) / 41


def test_orientation_sums_visit_no_orientations():
    assert MixedQuiver(graphs.CompleteGraph(12)).orientation_sum(1) == -factorial(11)
    cycle = MixedQuiver(graphs.CycleGraph(30))
    assert cycle.orientation_sum() == 1 - sum(cycle.orientation_sum().parent().gens())
    petersen = graphs.PetersenGraph()
    assert list(MixedQuiver(petersen).potts_polynomial(1)) == list(petersen.chromatic_polynomial())


@pytest.mark.slow
def test_quasisymmetric_function_on_twelve_vertices():
    G = quivers.random(12, 24, acyclic=False, seed=1)
    assert G.omega_c(QQ((2, 3)), algorithm="qsym") == G.omega_c(QQ((2, 3))) != 0


@pytest.mark.slow
def test_without_avx2_the_values_are_the_same():
    values = (
        "[[G.omega_c(3), G.order_polynomial(3)] for G in map(quivers.ladder, (4, 9))],"
        "[t.omega for T in (magnusian(6, 2), magnusian(13, 1, basis='directed', max_degree=2))"
        " for t in T[::99]]"
    )
    code = f"from sage_quantum_magnusian import *; print({values})"
    environment = {**os.environ, "QUANTUM_MAGNUSIAN_NO_AVX2": "1"}
    output = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert output == subprocess.check_output([sys.executable, "-c", code], text=True)


# Each takes many minutes if it is not stopped.
LONG_WORK = {
    "subsets": lambda: quivers.transitive_tournament(25).omega_c(QQ((10**9, 7))),
    "feedback": lambda: quivers.random(19, 150, acyclic=False, simple=True, seed=1).omega_c(5),
    "elimination": lambda: quivers.ladder(150).order_polynomial(5),
    "chains": lambda: quivers.ladder(600).omega_c(5),
    "tree": lambda: quivers.random(9000, 8999, seed=1).omega_c(0),
    "table": lambda: magnusian(14, 1, basis="directed"),
}


@pytest.mark.slow
@pytest.mark.parametrize("name", LONG_WORK)
def test_alarm_stops_the_work_and_leaves_nothing_wrong(name):
    gc.disable()  # Python drops an exception that arrives while a __del__ method runs
    alarm(1)
    try:
        with limits(gigabytes=1000), pytest.raises(AlarmInterrupt):
            LONG_WORK[name]()
    finally:
        cancel_alarm()
        gc.enable()
    assert (
        quivers.transitive_tournament(17).omega_c(0)
        == quivers.transitive_tournament(17).order_polynomial(0)[1]
    )
    assert MixedQuiver("2->1, 3->2, 3->1").omega_c([1, 2, 3]) == QQ((3, 4))


@pytest.mark.slow
def test_ctrl_c_stops_the_kernel():
    code = (
        "from sage_quantum_magnusian import quivers\n"
        "import gc; gc.disable()\n"
        "G = quivers.transitive_tournament(25)\n"
        "try:\n    print(flush=True); G.omega_c(10**9)\n"
        "except KeyboardInterrupt:\n    print(quivers.banana(3).omega_c(0))"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, text=True) as child:
        child.stdout.readline()
        time.sleep(0.5)
        child.send_signal(signal.SIGINT)
        assert child.communicate(timeout=120)[0] == "-1/8\n"

"""The kernel's keys against Sage's canonical labelling, and its sums against those in Python."""

import os
import random
import signal
import subprocess
import sys

import pytest
from sage.all import QQ, Partitions, binomial, digraphs, factorial, graphs

from sage_quantum_magnusian import (
    ContractionHopfAlgebra,
    LimitExceeded,
    MixedQuiver,
    limits,
    quivers,
)
from sage_quantum_magnusian.core.graphs.canonical import class_key
from sage_quantum_magnusian.mixed_quiver.element import data_of
from sage_quantum_magnusian.runtime import compiled

H = ContractionHopfAlgebra(QQ)


def shuffled(G, generator):
    def mixed(items):
        return generator.sample(items, len(items))

    undirected = [(*mixed([u, v]), x) for u, v, x in mixed(G.undirected_edges())]
    return MixedQuiver(
        mixed(G.directed_edges()), undirected=undirected, vertices=mixed(G.vertices())
    )


def decorated(generator, vertices, edges):
    G = quivers.random(vertices, edges, acyclic=False, seed=generator.randrange(10**9))
    labels, share = generator.choice([[None], [None, "a"], ["a", 1, 1.0, 2]]), generator.random()
    listed = [(u, v, generator.choice(labels)) for u, v, _ in G.edges()]
    k = round(len(listed) * min(1, 2 * share))
    return MixedQuiver(listed[:k], undirected=listed[k:])


def hub_of_cycles(*lengths):
    G = graphs.EmptyGraph()
    for length in lengths:
        G = G.disjoint_union(graphs.CycleGraph(length), labels="integers")
    return G.join(graphs.CompleteGraph(1), labels="integers")


def assert_same_classes(family):
    generator = random.Random(0)
    family = [K for G in map(MixedQuiver, family) for K in (G, shuffled(G, generator))]
    ours, sages = [H.indices()(G) for G in family], [class_key(data_of(G)) for G in family]
    assert len(set(ours)) == len(set(sages)) == len(set(zip(ours, sages))) <= len(family) / 2
    for index, G in zip(ours, family):
        assert not G.is_connected() or index.quiver() == G.canonical_label()


def test_keys_of_random_quivers():
    generator = random.Random(1)
    sizes = [generator.randint(1, 5) for _ in range(200)]
    assert_same_classes(decorated(generator, n, n + generator.randint(0, 2)) for n in sizes)


def test_keys_where_refinement_tells_nothing():
    assert_same_classes(
        [
            *(graphs.RandomRegular(3, 10, seed=seed) for seed in range(12)),
            *(digraphs.Circulant(13, [1, k]) for k in range(2, 13)),
            *(
                hub_of_cycles(*x)
                for x in [(3, 3, 6, 6), (6, 6, 6), (3, 3, 3, 3, 6), (3, 4, 5, 6, 7)]
            ),
            graphs.ShrikhandeGraph(),
            graphs.RookGraph([4, 4]),
            graphs.CompleteGraph(11),
        ]
    )


def test_keys_at_the_bounds_of_the_kernel():
    assert_same_classes(f(n) for f in (quivers.star, quivers.cycle) for n in (31, 32, 33))
    assert_same_classes(MixedQuiver([(2, 1, k) for k in range(m)]) for m in (61, 62, 63))
    for m in (62, 63):
        x = H(quivers.banana(m)).coproduct()
        assert sorted(x.coefficients()) == sorted(binomial(m, k) for k in range(m + 1))
        assert x[quivers.banana(m - 1), "1->1"] == m
    for m in (18, 19, 22):  # the largest coefficients of the kernel, and some that it cannot hold
        term = H("2->1") * H("1->1") ** (m - 1) / H.bullet() ** (m + 2)
        assert H(quivers.banana(m)).antipode()[term.leading_support()] == (-1) ** m * factorial(m)


@pytest.mark.slow
def test_keys_of_all_small_graphs():
    assert_same_classes([*graphs.nauty_geng("7 -c"), *digraphs.tournaments_nauty(6)])


@pytest.mark.parametrize("seed", range(12))
def test_sums_against_python(seed, monkeypatch):
    generator = random.Random(seed)
    n = generator.randint(1, 7)
    x = H(decorated(generator, n, generator.randint(max(n - 1, 4), 7)))
    H.clear_cache()
    ours = x.coproduct(), x.antipode()
    H.clear_cache()
    monkeypatch.setattr(compiled, "_kernel", None)
    assert (x.coproduct(), x.antipode()) == ours


@pytest.mark.slow
def test_what_is_printed_is_the_same_without_the_kernel():
    texts = [
        "2->1, 3->1, 3->2, 4->2, 4->3, 4->1",
        "1--2:a, 2--3, 3->1:2, 3->3, 1--2:a",
        "1--2--3--1",
    ]
    program = (
        "from sage_quantum_magnusian import *\nassert not has_kernel()\n"
        f"for x in map(ContractionHopfAlgebra(), {texts}): print(ascii((x.coproduct(), x.antipode())))"
    )
    env = {**os.environ, "QUANTUM_MAGNUSIAN_NO_KERNEL": "1"}
    printed = subprocess.check_output([sys.executable, "-c", program], env=env, text=True)
    assert printed.splitlines() == [ascii((x.coproduct(), x.antipode())) for x in map(H, texts)]


@pytest.mark.slow
def test_a_large_antipode_and_its_estimate():
    edges = quivers.transitive_tournament(6).edges(labels=False)
    G = MixedQuiver([edge for edge in edges if edge not in ((6, 1), (6, 3), (4, 2))])
    H.clear_cache()
    with limits(gigabytes=0.04), pytest.raises(LimitExceeded, match="antipode"):
        H(G).antipode()
    with limits(gigabytes=0.35):
        x = H(G).antipode()
    assert H.e_character(3)(x) == G.omega(3)
    H.clear_cache()


def test_an_interrupt_leaves_no_wrong_cache():
    def interrupt(*_):
        raise KeyboardInterrupt

    x, before = H(quivers.ladder(8)), signal.signal(signal.SIGALRM, interrupt)
    try:
        for _ in range(2):
            signal.setitimer(signal.ITIMER_REAL, 0.1)
            with limits(gigabytes=100), pytest.raises(KeyboardInterrupt):
                x.coproduct()
    finally:
        signal.setitimer(signal.ITIMER_REAL, 0)
        signal.signal(signal.SIGALRM, before)


@pytest.mark.parametrize(
    "G",
    [quivers.path(14), quivers.cycle(13), graphs.CompleteGraph(5), graphs.WheelGraph(7)],
    ids=["path", "cycle", "complete", "wheel"],
)
def test_the_estimate_sees_symmetry(G):
    H.clear_cache()
    size = len(H(G).antipode()) * 600e-9
    with limits(gigabytes=size / 4), pytest.raises(LimitExceeded):
        H(G).antipode()
    with limits(gigabytes=size * 20):
        H(G).antipode()


@pytest.mark.slow
def test_a_long_path_is_not_refused():
    x = H(quivers.path(21))
    with limits(gigabytes=0.1, hours=0.02):
        assert len(x.coproduct()) == Partitions(21).cardinality()
        assert len(x.antipode()) == Partitions(20).cardinality()
        assert (~H.e_character(1))(x) == H.e_character(1)(x.antipode()) == QQ((1, 21))
    with pytest.raises(LimitExceeded):
        H(quivers.random(12, 24, seed=0)).antipode()

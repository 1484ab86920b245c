"""The keys and the automorphisms of the graphs in an array, against Sage's labelling."""

import random

import numpy
import pytest
from sage.all import Graph, graphs

from sage_quantum_magnusian.core.graphs.arrays import (
    DIRECTED,
    UNDIRECTED,
    Graphs,
    row_data,
)
from sage_quantum_magnusian.core.graphs.canonical import class_key
from sage_quantum_magnusian.core.graphs.keys import class_hashes, class_keys
from sage_quantum_magnusian.expansion.enumeration.decorations import THICKEN, decorated


def renumbered(order, row, generator):
    number = generator.sample(range(order), order)
    turned = [
        (v, u, k) if k == UNDIRECTED and generator.random() < 0.5 else (u, v, k) for u, v, k in row
    ]
    return [(number[u], number[v], k) for u, v, k in generator.sample(turned, len(turned))]


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize(
    ("order", "size", "kinds"), [(1, 0, 1), (3, 3, 4), (5, 4, 2), (6, 6, 1), (32, 40, 4)]
)
def test_keys_are_equal_exactly_for_isomorphic_graphs(order, size, kinds):
    generator = random.Random(size)
    rows = [
        [(*generator.sample(range(order), 2), generator.randrange(kinds)) for _ in range(size)]
        for _ in range(240 // (order + 2))
    ]
    rows += [renumbered(order, row, generator) for row in rows]
    edges = numpy.array(rows, dtype=numpy.uint8).reshape(len(rows), size, 3)
    ours = [key.tobytes() for key in class_keys(order, edges)]
    sages = [class_key(row_data(order, row)) for row in rows]
    hashes = class_hashes(order, edges).tolist()
    assert len(set(ours)) == len(set(sages)) == len(set(zip(ours, sages, hashes))) <= len(rows) / 2


def test_keys_with_more_parallel_edges_than_a_byte_counts():
    rows = [[(1, 0, DIRECTED)] * k + [(2, 0, DIRECTED)] * (700 - k) for k in (100, 600, 356, 344)]
    a, b, c, d = class_keys(3, numpy.array(rows, dtype=numpy.uint8)).tolist()
    assert a == b != c == d


def test_the_orders_of_the_groups():
    def union(*lengths):
        return sum(map(graphs.CycleGraph, lengths), Graph())

    family = [
        *graphs.nauty_geng("6 1:15"),
        *graphs.nauty_geng("10 -d3 -D3"),
        *(union(*x) for x in [(3, 3, 6, 6), (6, 6, 6), (3, 4, 5, 6, 7), (4,) * 8]),
        graphs.ShrikhandeGraph(),
        graphs.RookGraph([4, 4]),
        graphs.CubeGraph(5),
        graphs.StarGraph(20),
        *graphs.chang_graphs(),
    ]
    for G in family:
        G = G.relabel(inplace=False)
        row = [(*sorted(edge), UNDIRECTED) for edge in G.edge_iterator(labels=False)]
        given = Graphs(G.order(), numpy.array([row], dtype=numpy.uint8), None)
        expected = G.automorphism_group(order=True, return_group=False, algorithm="sage")
        assert decorated(given, THICKEN)[0].automorphisms.tolist() == [expected]

import random

import networkx
import numpy
import pytest

from sage_quantum_magnusian.expansion.enumeration.bridges import bridgeless, missing_ends


def leaves_of_the_bridge_forest(order, row):
    G = networkx.MultiGraph([edge[:2] for edge in row])
    cut = list(networkx.bridges(G))
    G.remove_edges_from(cut)
    parts = networkx.connected_components(G)
    return sum(sum((u in part) + (v in part) for u, v in cut) == 1 for part in parts)


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize(("order", "size"), [(1, 0), (2, 2), (4, 5), (7, 9), (32, 40), (32, 90)])
def test_bridges_against_networkx(order, size):
    generator = random.Random(size)
    rows = [
        [(*generator.sample(range(order), 2), generator.randrange(4)) for _ in range(size)]
        for _ in range(200 // order)
    ]
    edges = numpy.array(rows, dtype=numpy.uint8).reshape(len(rows), size, 3)
    expected = [leaves_of_the_bridge_forest(order, row) for row in rows]
    assert missing_ends(order, edges).tolist() == expected
    assert bridgeless(order, edges[::2]).tolist() == [not count for count in expected[::2]]
    assert bridgeless(order, edges[:0]).tolist() == []

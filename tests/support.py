"""Strategies and brute-force references that several test files share."""

import random
import subprocess
import sys
from collections import Counter
from itertools import permutations
from math import factorial, prod
from pathlib import Path

from hypothesis import strategies as st
from sage.all import QQ

from sage_quantum_magnusian import MixedQuiver

ROOT = Path(__file__).parent.parent
SAMPLES = Path(__file__).parent / "samples"
COMMAND = [sys.executable, "-m", "sage_quantum_magnusian"]
HOSTILE_LABELS = ["<b>", "=1+1", "50%_x", '"]; Quit[]', r"\input{x}$^&#~", "é γ 漢", "a\nb"]

rationals = st.builds(lambda a, b: QQ((a, b)), st.integers(-9, 9), st.integers(1, 5))


@st.composite
def mixed_quivers(draw, vertices=5, edges=6, labels=(None,), mixed=True):
    n = draw(st.integers(1, vertices))
    end = st.integers(1, n)
    kind = st.booleans() if mixed else st.just(True)
    drawn = draw(st.lists(st.tuples(end, end, st.sampled_from(labels), kind), max_size=edges))
    return MixedQuiver(
        [edge[:3] for edge in drawn if edge[3]],
        undirected=[edge[:3] for edge in drawn if not edge[3]],
        vertices=range(1, n + 1),
    )


def random_beta(G, seed=0):
    generator = random.Random(seed)
    return [QQ((generator.randint(-20, 20), generator.randint(1, 7))) for _ in range(G.size())]


def _edge_multiset(G, image):
    edges = Counter((image[u], image[v], x) for u, v, x in G.directed_edges())
    return edges + Counter((frozenset((image[u], image[v])), x) for u, v, x in G.undirected_edges())


def isomorphism_count(G, K):
    """Count the isomorphisms by trying every bijection of the vertices."""
    if G.order() != K.order():
        return 0
    target = _edge_multiset(K, {v: v for v in K.vertices()})
    images = (dict(zip(G.vertices(), order)) for order in permutations(K.vertices()))
    matches = sum(_edge_multiset(G, image) == target for image in images)
    return matches * prod(map(factorial, target.values()))


def run_command(*arguments, **options):
    command = [*COMMAND, *map(str, arguments)]
    return subprocess.run(command, capture_output=True, text=True, timeout=600, **options)

"""The coefficients of single graphs."""

import subprocess
import tempfile
import time
from fractions import Fraction
from itertools import combinations, pairwise
from math import comb, log
from pathlib import Path

import kauri
from cysignals.alarm import AlarmInterrupt, alarm
from measuring import Result, compare, duration, measured, report, require_agreement, timed
from sage.all import QQ, RootedTree, posets, set_random_seed

from sage_quantum_magnusian import (
    ContractionHopfAlgebra,
    LimitExceeded,
    MixedQuiver,
    magnusian,
    quivers,
)

BETA = QQ((2, 7))


def rooted_trees() -> Result:
    trees = [RootedTree(tree.unlabelled_repr) for tree in kauri.trees_of_order(7)]
    return timed(
        lambda: [MixedQuiver(tree).omega(0) for tree in trees], lambda x: list(map(str, x))
    )


def rooted_trees_by_kauri() -> Result:
    trees = list(kauri.trees_of_order(7))
    flow = kauri.Map(lambda tree: Fraction(1, tree.factorial()))
    return timed(
        lambda: [flow(kauri.cem.antipode(tree)) for tree in trees], lambda x: list(map(str, x))
    )


def small_quivers() -> Result:
    """The value is whether the quasisymmetric function gives the same."""
    sample = [
        quivers.random(n, n - 1 + loops, seed=seed)
        for n in range(5, 9)
        for loops in range(2, 5)
        for seed in range(4)
    ]
    result = timed(
        lambda: [G.omega_c(0) for G in sample * 50],
        lambda values: values == [G.omega_c(0, algorithm="qsym") for G in sample] * 50,
    )
    return result._replace(seconds=result.seconds / len(sample) / 50)


def dense_quiver(n: int) -> MixedQuiver:
    """Four fifths of all edges, and an even loop number, so that the value at 0 is not 0."""
    return quivers.random(n, n - 1 + (4 * comb(n, 2) // 5 - n + 1) // 2 * 2, simple=True, seed=1)


def dense(n: int) -> Result:
    G = dense_quiver(n)
    return timed(lambda: G.omega_c(0))


def dense_by_c(n: int) -> Result:
    G = dense_quiver(n)
    heads = [
        sum(1 << (v - 1) for u, v, _ in G.directed_edges() if u == tail) for tail in G.vertices()
    ]
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder) / "loop"
        subprocess.run(
            ["cc", "-O3", "-o", program, Path(__file__).with_name("subset_loop.c")], check=True
        )
        output = subprocess.check_output(
            [program], input=" ".join(map(str, [n, *heads])), text=True
        )
    seconds, *words = output.split()
    Phi = [int(high) * 2**64 + int(low) for high, low in zip(words[::2], words[1::2])]
    value = sum(QQ((-((-1) ** q) * comb(n, q) * x, q)) for q, x in enumerate(Phi, 1))
    return Result(float(seconds), value / 2 ** G.size())


def random_posets(by_sage: bool) -> Result:
    set_random_seed(1)
    sample = [posets.RandomPoset(20, 0.3) for _ in range(10)]
    if by_sage:  # by reciprocity, from the weak order polynomial
        result = timed(lambda: [-P.order_polynomial()[1] for P in sample])
    else:
        result = timed(lambda: [MixedQuiver(P).omega_c(1) for P in sample])
    return result._replace(seconds=result.seconds / len(sample))


def symbolic_tournament() -> Result:
    """The value is whether the sum over permutations gives the same at one point."""
    G, point = quivers.transitive_tournament(7), list(range(2, 23))
    return timed(G.omega_c, lambda p: p(*point) == G.omega_c(point, algorithm="permutations"))


def subdivided_k4(n: int) -> MixedQuiver:
    """The widest graph with 3 loops, here with directed cycles, which rule out reciprocity."""
    paths = [[u, *range(4 + i, n, 6), v] for i, (u, v) in enumerate(combinations(range(4), 2))]
    paths[1].reverse()
    return MixedQuiver([edge for path in paths for edge in pairwise(path)])


SPARSE = {
    "cycles, 18 vertices, 40 edges": lambda: quivers.random(
        18, 40, acyclic=False, simple=True, seed=2
    ),
    "ladder, 40 vertices": lambda: quivers.ladder(20),
    **{f"3 loops, {n} vertices": lambda n=n: subdivided_k4(n) for n in (40, 60, 120)},
    **{f"tree, {n} vertices": lambda n=n: quivers.random(n, n - 1, seed=1) for n in (100, 1000)},
}


def sparse(name: str) -> Result:
    """The value is whether the two-vertex rule holds, with three other graphs."""
    G = SPARSE[name]()

    def obeys_the_rule(value: object) -> bool:
        deleted, turned, merged = (
            K.omega_c(BETA) for K in (G.delete(0), G.reverse(0), G.contract(0))
        )
        return value == BETA * deleted - turned - merged != 0

    return timed(lambda: G.omega_c(BETA), obeys_the_rule)


def checked(name: str, result: Result, note: str = "") -> None:
    """Report a row without a baseline, whose value says whether it passed its own check."""
    require_agreement(name, result.value, True)
    report(name, result, note)


def graphs() -> None:
    compare(
        "omega of the 48 rooted trees on 7 vertices",
        measured(rooted_trees),
        measured(rooted_trees_by_kauri),
        2000,
    )
    checked("5 to 8 vertices, 2 to 4 loops, beta = 0", measured(small_quivers))
    compare("dense, 20 vertices, beta = 0", measured(dense, 20), measured(dense_by_c, 20), 0.5)
    compare("dense, 24 vertices, beta = 0", measured(dense, 24), measured(dense_by_c, 24), 4, 1000)
    compare(
        "a poset on 20 elements, beta = 1",
        measured(random_posets, False),
        measured(random_posets, True),
        100,
    )
    checked("symbolic tournament on 7 vertices", measured(symbolic_tournament))
    for name in list(SPARSE)[:4]:
        checked(name, measured(sparse, name))


def growth() -> None:
    for family, small, large in (("tree", 100, 1000), ("3 loops", 60, 120)):
        first, second = (measured(sparse, f"{family}, {n} vertices") for n in (small, large))
        exponent = log(second.seconds / first.seconds) / log(large / small)
        checked(f"{family}, {small} vertices", first)
        checked(f"{family}, {large} vertices", second, f"grows as n^{exponent:.1f}")


LONG_WORK = {
    "subsets": lambda: quivers.transitive_tournament(27).omega_c(BETA),
    "subsets with cycles": lambda: quivers.random(
        19, 150, acyclic=False, simple=True, seed=1
    ).omega_c(5),
    "elimination": lambda: quivers.ladder(150).order_polynomial(5),
    "chains": lambda: quivers.ladder(400).omega_c(5),
    "ideals": lambda: quivers.random(50, 125, seed=1).omega_c(1),
    "tree": lambda: quivers.random(9000, 8999, seed=1).omega_c(0),
    "symbolic": lambda: quivers.random(8, 25, simple=True, seed=1).omega_c(),
    "table": lambda: magnusian(9, 3),
    "coproduct": lambda: ContractionHopfAlgebra(QQ)(quivers.transitive_tournament(7)).coproduct(),
}
HOPELESS = {
    "tournament on 60 vertices": lambda: quivers.transitive_tournament(60).omega_c(0),
    "symbolic tournament on 12 vertices": lambda: quivers.transitive_tournament(12).omega_c(),
    "table at 30 vertices and 10 loops": lambda: magnusian(30, 10),
}


def stopping_delay(name: str) -> float:
    start = time.perf_counter()
    try:
        alarm(2)
        LONG_WORK[name]()
    except AlarmInterrupt:
        return time.perf_counter() - start - 2
    raise SystemExit(f"{name} ended before the alarm")


def refusal(name: str) -> Result:
    def attempt() -> bool:
        try:
            HOPELESS[name]()
        except LimitExceeded:
            return True
        return False

    return timed(attempt)


def responses() -> None:
    for name in HOPELESS:
        checked(f"refusing the {name}", measured(refusal, name))
    delays = {name: measured(stopping_delay, name) for name in LONG_WORK}
    slowest = max(delays, key=delays.get)
    verdict = "met" if delays[slowest] < 1 else "MISSED"
    print(
        f"slowest of {len(delays)} methods to stop: {slowest}, "
        f"{duration(delays[slowest])}; target 1 s: {verdict}"
    )


GROUPS = (graphs, growth, responses)

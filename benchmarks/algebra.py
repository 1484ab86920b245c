"""The Hopf algebra and the operator routes."""

import time
from collections import Counter
from fractions import Fraction
from itertools import count

import kauri
from cysignals.alarm import AlarmInterrupt, alarm, cancel_alarm
from measuring import Result, compare, duration, measured, report, require_agreement, timed
from sage.all import QQ, LaurentPolynomialRing, QuadraticField, RootedTree

from sage_quantum_magnusian import ContractionHopfAlgebra, LimitExceeded, Oscillator, quivers

MINUTE = 60


def signature(terms: list) -> Counter:
    """Each term's coefficient, with the sizes of its trees other than the single vertex."""
    return Counter(
        (Fraction(str(c)), tuple(sorted(int(n) for n in sizes if n > 1))) for c, sizes in terms
    )


def antipodes() -> Result:
    H = ContractionHopfAlgebra(QQ)
    trees = [RootedTree(tree.unlabelled_repr) for tree in kauri.trees_of_order(7)]
    return timed(
        lambda: [H(tree).antipode() for tree in trees],
        lambda found: [
            signature([(c, [G.order() for G in m.components()]) for m, c in x]) for x in found
        ],
    )


def antipodes_by_kauri() -> Result:
    trees = list(kauri.trees_of_order(7))
    return timed(
        lambda: [kauri.cem.antipode(tree) for tree in trees],
        lambda found: [
            signature([(c, [t.nodes() for t in f.tree_list]) for c, f in x.term_list])
            for x in found
        ],
    )


def operation(name: str, family: str, size: int) -> Result:
    x = ContractionHopfAlgebra(QQ)(getattr(quivers, family)(size))
    return timed(lambda: getattr(x, name)(), len)


def hopf() -> None:
    compare(
        "antipodes of the rooted trees on 7 vertices",
        measured(antipodes),
        measured(antipodes_by_kauri),
        10,
    )
    for name, family, size in (
        ("coproduct", "banana", 30),
        ("coproduct", "transitive_tournament", 6),
        ("antipode", "transitive_tournament", 5),
    ):
        result = measured(operation, name, family, size)
        report(f"{name} of {family}({size})", result, f"{result.value:,} terms")


def orders_in_a_minute(algorithm: str) -> list[tuple[float, int]]:
    """The seconds and a hash of each order that ends in a minute, for A = -i (a/z + ad z)^3."""
    i = QuadraticField(-1, "i").gen()
    t, z, a, ad = LaurentPolynomialRing(i.parent(), "t, z, a, ad").gens()
    roles = {"time": t, "annihilation": a, "creation": ad, "phases": {z: i}}
    symbol = -i * Oscillator(0, **roles).star(*[a * z**-1 + ad * z] * 3)
    found = []
    for n in count(1):
        start = time.perf_counter()
        try:
            alarm(MINUTE)
            value = Oscillator(symbol, **roles).magnus(n, algorithm=algorithm)
            cancel_alarm()
        except (AlarmInterrupt, LimitExceeded):
            cancel_alarm()
            break
        found.append((time.perf_counter() - start, hash(value(2, 3, 5, 7))))
    return found


def operators() -> None:
    reference = [value for _, value in measured(orders_in_a_minute, "recursion")]
    for algorithm in ("recursion", "logarithm", "permutations", "graphs"):
        seconds, values = zip(*measured(orders_in_a_minute, algorithm))
        require_agreement(algorithm, list(values[: len(reference)]), reference[: len(values)])
        target = f"; target 6: {'met' if len(values) >= 6 else 'MISSED'}" * (algorithm == "graphs")
        print(
            f"cubic oscillator by {algorithm}: order {len(values)} in {duration(seconds[-1])}{target}",
            flush=True,
        )

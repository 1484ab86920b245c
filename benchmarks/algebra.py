"""The Hopf algebras, and the star product of graph series."""

import os
from collections import Counter
from fractions import Fraction
from math import comb, factorial
from unittest import mock

from measuring import Result, compare, measured, report, require_agreement, timed
from sage.all import QQ, RootedTree

from sage_quantum_magnusian import (
    ContractionHopfAlgebra,
    GraphSeries,
    MixedQuiver,
    SplittingHopfAlgebra,
    has_kernel,
    quivers,
)
from sage_quantum_magnusian.hopf.classes import Monomial, monomial_of, size_of
from sage_quantum_magnusian.hopf.cuts.cost import require_antipode
from sage_quantum_magnusian.mixed_quiver.element import data_of


def signature(terms: list) -> Counter:
    """Each term's coefficient, with the sizes of its trees other than the single vertex."""
    return Counter(
        (Fraction(str(c)), tuple(sorted(int(n) for n in sizes if n > 1))) for c, sizes in terms
    )


def antipodes(order: int, kind: str) -> Result:
    """``kind`` is kauri's name for the algebra: Calaque, Ebrahimi-Fard and Manchon, or Connes and Kreimer."""
    import kauri  # late, since it would add 100 MB to every peak

    H = ContractionHopfAlgebra(QQ) if kind == "cem" else SplittingHopfAlgebra(QQ, beta=1)
    trees = [RootedTree(tree.unlabelled_repr) for tree in kauri.trees_of_order(order)]
    return timed(
        lambda: [H(tree).antipode() for tree in trees],
        lambda found: [
            signature([(c, [G.order() for G in m.components()]) for m, c in x]) for x in found
        ],
    )


def antipodes_by_kauri(order: int, kind: str) -> Result:
    import kauri

    trees = list(kauri.trees_of_order(order))
    return timed(
        lambda: [getattr(kauri, kind).antipode(tree) for tree in trees],
        lambda found: [
            signature([(c, [t.nodes() for t in f.tree_list]) for c, f in x.term_list])
            for x in found
        ],
    )


def tournament(without: tuple = ()) -> MixedQuiver:
    edges = quivers.transitive_tournament(6).edges(labels=False)
    return MixedQuiver([edge for edge in edges if edge not in without])


def sizes(index: object) -> tuple:
    if isinstance(index, tuple):
        return tuple(map(sizes, index))
    bullets, parts = index._monomial
    return bullets, tuple(sorted((part.order, part.size) for part in parts))


def operation(name: str, G: MixedQuiver, path: str = "kernel") -> Result:
    if has_kernel() and path != "kernel":
        raise SystemExit("the baseline runs with the kernel")
    x = ContractionHopfAlgebra(QQ)(G)
    return timed(getattr(x, name), lambda found: Counter((sizes(m), int(c)) for m, c in found))


def by_our_python(name: str, G: MixedQuiver) -> Result:
    """Our own slow route: the same in Python, with Sage's canonical labelling behind a cache."""
    with mock.patch.dict(os.environ, QUANTUM_MAGNUSIAN_NO_KERNEL="1"):
        return measured(operation, name, G, "python")


def hopf() -> None:
    trees = measured(antipodes, 7, "cem"), measured(antipodes_by_kauri, 7, "cem")
    compare("antipodes of the rooted trees on 7 vertices, against kauri", *trees, 50)
    report("coproduct of banana(30)", measured(operation, "coproduct", quivers.banana(30)))

    G = tournament()
    sides = measured(operation, "coproduct", G), by_our_python("coproduct", G)
    compare("coproduct of the tournament on 6 vertices, against our own Python", *sides, 5)

    G = tournament(without=((6, 1), (6, 3), (4, 2)))
    ours = measured(operation, "antipode", G)
    name = f"antipode of it less 3 edges, {ours.value.total():,} terms, against our own Python"
    compare(name, ours, by_our_python("antipode", G), 10, 450)
    needs = require_antipode(monomial_of(data_of(G))[1][0])
    ratios = needs.seconds / ours.seconds, needs.memory / 1e6 / ours.added_megabytes
    verdict = "met" if all(1 / 3 <= ratio <= 3 for ratio in ratios) else "MISSED"
    note = "estimate over time {:.2f}, over memory {:.2f}; target a factor 3: {}"
    report("  its cost estimate", ours, note.format(*ratios, verdict))


def star_exponential(vertices: int, edges: int, algorithm: str | None) -> Result:
    Omega = GraphSeries.magnusian(vertices, edges, basis="BW")
    return timed(
        lambda: Omega.star_exp(algorithm=algorithm),
        lambda U: {G.to_text(): str(c) for G, c in U},
    )


def large_star_exponential(vertices: int, edges: int) -> Result:
    """Its value is the number of terms, and the sum of the coefficients of the largest undirected graphs."""
    Omega = GraphSeries.magnusian(vertices, edges, basis="BW")

    def is_counted(m: Monomial) -> bool:
        is_undirected = not any(kind.directed for part in m[1] for kind in part.kinds)
        return is_undirected and size_of(m) == (vertices, edges)

    return timed(
        Omega.star_exp, lambda U: (len(U), sum(c for m, c in U._terms.items() if is_counted(m)))
    )


def splitting() -> None:
    trees = measured(antipodes, 8, "bck"), measured(antipodes_by_kauri, 8, "bck")
    compare("antipodes of the rooted trees on 8 vertices at beta = 1, against kauri", *trees, 50)
    sides = measured(star_exponential, 5, 5, None), measured(star_exponential, 5, 5, "wick")
    compare("star_exp in BW to 5 vertices and 5 edges, against our own Wick route", *sides, 50)

    ours = measured(large_star_exponential, 6, 7)
    name = f"star_exp in BW to 6 vertices and 7 edges, {ours.value[0]:,} terms"
    # In the Dyson series an undirected graph has 1/sigma, and those add up to a count of labelled graphs.
    require_agreement(name, ours.value[1], QQ((comb(6, 2) ** 7, factorial(6) * factorial(7))))
    report(name, ours, f"target a minute: {'met' if ours.seconds <= 60 else 'MISSED'}")


GROUPS = (hopf, splitting)

"""The Hopf algebra."""

from collections import Counter
from fractions import Fraction

import kauri
from measuring import Result, compare, measured, report, timed
from sage.all import QQ, RootedTree

from sage_quantum_magnusian import ContractionHopfAlgebra, quivers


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


GROUPS = (hopf,)

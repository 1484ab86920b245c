r"""
The rooted forests of other libraries, as sums of quivers whose edges point to the roots
"""

from __future__ import annotations

import sys
from collections.abc import Iterable
from functools import reduce
from typing import Any

from sage.all import OrderedTree
from sage.combinat.free_prelie_algebra import FreePreLieAlgebra
from sage.combinat.grossman_larson_algebras import GrossmanLarsonAlgebra
from sage.structure.element import parent

from sage_quantum_magnusian.core.numbers.scalars import as_element
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.hopf.classes import Monomial, monomial_of, times
from sage_quantum_magnusian.hopf.coproduct import UNIT
from sage_quantum_magnusian.mixed_quiver.conversions import tree_data

_ONE_KIND = "the vertices of a quiver have no labels, so {} cannot be converted"


def _forest(trees: Iterable[OrderedTree]) -> Monomial:
    """A tree is anything whose members are its subtrees."""
    return reduce(times, (monomial_of(tree_data(tree)) for tree in trees), UNIT)


def _kauri_forest(trees: Iterable[Any]) -> Monomial:
    kept = [tree for tree in trees if tree.list_repr is not None]  # its unit is an empty tree
    if any(tree.colors() > 1 for tree in kept):
        raise ValueError(_ONE_KIND.format("trees of several colours"))
    return _forest(tree.unlabelled_repr for tree in kept)


def _kauri_terms(kauri: Any, x: Any) -> list[tuple[Monomial, Scalar]]:
    if isinstance(x, kauri.ForestSum):
        return [
            (m, as_element(c, "a coefficient"))
            for c, forest in x.term_list
            for m, _ in _kauri_terms(kauri, forest)
        ]
    if not isinstance(x, (kauri.Tree, kauri.Forest)):
        raise TypeError(
            f"of kauri's objects, a Tree, a Forest and a ForestSum convert, but no {type(x).__name__}"
        )
    return [(_kauri_forest(getattr(x, "tree_list", [x])), as_element(1, "one"))]


def forest_terms(x: Any) -> list[tuple[Monomial, Scalar]] | None:
    """
    Return the terms of an element of kauri, of the free pre-Lie algebra or of the Grossman--Larson
    algebra, and ``None`` for anything else. The last holds a forest as the subtrees of a further root.

    EXAMPLES::

        sage: from sage_quantum_magnusian import SplittingHopfAlgebra
        sage: K = SplittingHopfAlgebra(QQ, beta=1)
        sage: x, y = algebras.FreePreLie(QQ).gen(0), algebras.GrossmanLarson(QQ).single_vertex(0)
        sage: K(x * x), K(y * y)  # indirect doctest
        ([2->1], •^2 + [2->1])
    """
    home = parent(x)
    if isinstance(home, (FreePreLieAlgebra, GrossmanLarsonAlgebra)):
        if home.variable_names().cardinality() != 1:
            raise ValueError(_ONE_KIND.format("an algebra on several generators"))
        has_further_root = isinstance(home, GrossmanLarsonAlgebra)
        return [(_forest(tree if has_further_root else [tree]), c) for tree, c in x]
    if (
        type(x).__module__.partition(".")[0] == "kauri"
    ):  # whoever has such an object has imported it
        return _kauri_terms(sys.modules["kauri"], x)
    return None

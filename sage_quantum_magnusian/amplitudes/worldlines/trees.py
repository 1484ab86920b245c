r"""
The trees of the worldline formalism, each once

Each of Sage's trees is decorated in every way: its edges become deflections and gravitons, its inner
vertices may go to the bulk, and the pieces that are left are dealt to the bodies. A leg counts as a
piece here, and takes a leaf. One decoration is kept from each orbit of the tree's automorphism group,
and the length of the orbit gives its symmetry factor.

A tree with `P` pieces has `2P - 2` vertices if each worldline vertex has one graviton and each bulk
vertex three. Every further graviton at a vertex leaves one vertex fewer.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, permutations
from typing import NamedTuple

from sage.all import Graph, Permutations, graphs

from sage_quantum_magnusian.core.graphs.structure import vertex_classes

BULK = 0


class Rules(NamedTuple):
    """Each of the ``sectors`` has the number of pieces of each body, and all have the same sum."""

    sectors: Sequence[tuple[int, ...]]
    legs: int
    seagulls: bool
    bulk: bool


class WorldlineTree(NamedTuple):
    """
    ``places[v]`` is the body of vertex ``v``, from 1, or ``BULK``, or ``-k`` for the end of leg ``k``.

    Line ``j`` leads to vertex ``j + 1`` from an earlier one, and is a triple of the two and its field.
    """

    places: tuple[int, ...]
    lines: list[tuple[int, int, str]]
    symmetry_factor: int


def _line_choices(
    children: Sequence[Sequence[int]], further: int, rules: Rules
) -> list[tuple[frozenset[int], frozenset[int]]]:
    """
    Return the ways to choose the bulk vertices, and the vertices whose parent line is a deflection.

    The vertices must have this many ``further`` gravitons in all, over the least that each needs.
    """
    choices = [(frozenset[int](), frozenset[int](), further)]
    for v, below in enumerate(children):
        inner = [child for child in below if children[child]]  # a leaf needs its graviton
        grown = []
        for bulk, deflected, left in choices:
            gravitons = len(below) + (v > 0 and v not in deflected)
            if rules.bulk and v not in deflected and 0 <= gravitons - 3 <= left:
                grown.append((bulk | {v}, deflected, left - (gravitons - 3)))
            for kept in range(1, min(gravitons, 1 + left * rules.seagulls) + 1):
                for more in combinations(inner, gravitons - kept):
                    grown.append((bulk, deflected.union(more), left - (kept - 1)))
        choices = grown
    return [(bulk, deflected) for bulk, deflected, left in choices if not left]


def _placings(
    ends: Sequence[tuple[int, int]],
    bulk: frozenset[int],
    deflected: frozenset[int],
    leaves: Sequence[int],
    legs: int,
    dealings: Sequence[Sequence[int]],
) -> Iterator[tuple[int, ...]]:
    """Yield the place of each vertex, for all ways to deal the pieces to the legs and the bodies."""
    piece = vertex_classes(len(ends) + 1, (pair for pair in ends if pair[1] in deflected))
    for tips in permutations(leaves, legs):
        place = {piece[v]: BULK for v in bulk} | {piece[v]: -k for k, v in enumerate(tips, 1)}
        free = sorted(set(piece) - set(place))
        for bodies in dealings:
            place.update(zip(free, bodies))
            yield tuple([place[p] for p in piece])


def _fields(
    ends: Sequence[tuple[int, int]],
    behind: Sequence[int],
    places: Sequence[int],
    deflected: frozenset[int],
) -> list[str] | None:
    """
    Return the field of each line, or ``None`` if the diagram is scaleless.

    ``behind[v]`` has a bit for each vertex of the branch that starts at ``v``.
    """
    held: dict[int, int] = {}  # the vertices of each body and of each leg, as bits
    for v, place in enumerate(places):
        held[place] = held.get(place, 0) | 1 << v
    matter = (1 << len(places)) - 1 - held.pop(BULK, 0)
    others = {place: matter - mine for place, mine in held.items() if place > BULK}
    fields = []
    for u, v in ends:
        near, far = matter & ~behind[v], behind[v]
        if not far & others.get(places[u], -1) or not near & others.get(places[v], -1):
            return None
        if v in deflected:
            fields.append(f"z{places[v]}")
        else:
            fields.append("h" if all(far & x and near & x for x in others.values()) else "h0")
    return fields


def _symmetries(tree: Graph, ends: Sequence[tuple[int, int]]) -> tuple[list[list[int]], int]:
    """Return generators of the group, which permute the vertices and then the lines, and its order."""
    group, size = tree.automorphism_group(order=True, algorithm="sage")
    order = len(ends) + 1
    images = [[int(g(v)) for v in range(order)] for g in group.gens()]
    return [g + [order + max(g[u], g[v]) - 1 for u, v in ends] for g in images], int(size)


def _orbit(decoration: tuple, generators: Sequence[Sequence[int]]) -> set[tuple]:
    orbit, waiting = {decoration}, [decoration]
    for known in waiting:
        for generator in generators:
            if (image := tuple([known[i] for i in generator])) not in orbit:
                orbit.add(image)
                waiting.append(image)
    return orbit


def _decorated(
    tree: Graph, further: int, rules: Rules, dealings: Sequence[Sequence[int]]
) -> Iterator[WorldlineTree]:
    # Sage numbers the vertices so that each comes after its parent.
    ends = sorted(((min(e), max(e)) for e in tree.edge_iterator(labels=False)), key=max)
    children = [[v for u, v in ends if u == parent] for parent in range(len(ends) + 1)]
    leaves = [v for v, below in enumerate(children) if len(below) == (v == 0)]
    behind = [1 << v for v in range(len(children))]
    for u, v in reversed(ends):
        behind[u] |= behind[v]
    seen: set[tuple] = set()
    for bulk, deflected in _line_choices(children, further, rules):
        for places in _placings(ends, bulk, deflected, leaves, rules.legs, dealings):
            decoration = (*places, *(v in deflected for _, v in ends))
            if decoration not in seen and (fields := _fields(ends, behind, places, deflected)):
                if not seen:
                    generators, group_order = _symmetries(tree, ends)
                orbit = _orbit(decoration, generators)
                seen |= orbit
                lines = [(u, v, field) for (u, v), field in zip(ends, fields)]
                yield WorldlineTree(places, lines, group_order // len(orbit))


def worldline_trees(rules: Rules) -> Iterator[WorldlineTree]:
    """
    Yield the trees that are not scaleless, those with the fewest vertices first.

    EXAMPLES::

        sage: from sage_quantum_magnusian.amplitudes.worldlines.trees import Rules, worldline_trees
        sage: for tree in worldline_trees(Rules([(2, 1)], int(0), False, True)):
        ....:     print(*tree)
        (2, 2, 1, 1) [(0, 1, 'z2'), (1, 2, 'h0'), (0, 3, 'h0')] 2
        (0, 1, 1, 2) [(0, 1, 'h0'), (0, 2, 'h0'), (0, 3, 'h0')] 2
    """
    pieces = sum(rules.sectors[0]) + rules.legs
    dealings = [
        list(bodies)
        for powers in rules.sectors
        for bodies in Permutations([b for b, k in enumerate(powers, 1) for _ in range(k)])
    ]
    for order in range(pieces, 2 * pieces - 1):
        for tree in graphs.trees(order):
            yield from _decorated(tree, 2 * pieces - 2 - order, rules, dealings)

r"""
The units of work of a table, and their division into shards

A unit is one of nauty's simple graphs, the *support* of the directed edges, in one sector. Where
that would give too many terms, a unit is a range of the support's orientations. The list of units
depends on nothing but the request and nauty's output, and its order is that of the table.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from itertools import accumulate, product
from math import comb, factorial
from typing import NamedTuple

from sage.all import graphs

from sage_quantum_magnusian.core.graphs.arrays import undirected_edges
from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.core.results.table_data import Request, Sector, Shard
from sage_quantum_magnusian.expansion.enumeration.bridges import bridges, missing_ends
from sage_quantum_magnusian.expansion.enumeration.nauty import simple_graphs
from sage_quantum_magnusian.runtime.progress import tracked

_TERMS_PER_UNIT = 1 << 17


class Unit(NamedTuple):
    """Part number ``part`` of ``parts``, with at most about ``weight`` terms."""

    sector: Sector
    support: bytes  # the two ends of each edge
    part: int
    parts: int
    weight: int


def _supports(order: int, size: int, connected: bool, max_degree: int | None) -> list[bytes]:
    """Return the connected simple graphs, or the disconnected ones."""
    if not size:
        return [b""] * (connected == (order == 1))
    if (connected and size < order - 1) or (
        max_degree is not None and 2 * size > order * max_degree
    ):
        return []
    is_bounded = max_degree is not None and max_degree < order - 1
    if connected and size == order - 1 and not is_bounded:  # geng is slow on trees
        return [
            bytes(v for edge in sorted(map(sorted, tree.edge_iterator(labels=False))) for v in edge)
            for tree in tracked(graphs.trees(order), "listing graphs", None)
        ]
    return [
        support
        for support in simple_graphs(order, size, connected, max_degree)
        if connected or any(vertex_classes(order, zip(support[::2], support[1::2])))
    ]


def _can_lose_all_bridges(sector: Sector, support: bytes) -> bool:
    """Each further edge has two ends, and a copy of an edge takes away only one bridge."""
    size = len(support) // 2
    edges = undirected_edges([support], size)
    further = sector.directed - size + sector.undirected
    if int(missing_ends(sector.order, edges)[0]) > 2 * further:
        return False
    return bool(sector.undirected) or len(bridges(sector.order, edges[0].tolist())) <= further


def _multisets(slots: int, count: int) -> int:
    return comb(slots + count - 1, count) if count else 1


def _units_of(request: Request, sector: Sector, support: bytes) -> list[Unit]:
    n, size = sector.order, len(support) // 2
    if request.irreducible and not _can_lose_all_bridges(sector, support):
        return []
    if request.zeros:
        pairs = zip(support[::2], support[1::2])
        if max(vertex_classes(n, pairs)) > sector.undirected:
            return []
    degrees = Counter(support)
    with_room = sum(request.max_degree is None or degrees[v] < request.max_degree for v in range(n))
    growth = _multisets(size, sector.directed - size)
    growth *= _multisets(comb(with_room, 2), sector.undirected)
    if request.basis == "RB":
        growth *= min(2**sector.directed, (sector.directed // max(size, 1) + 2) ** size)
    orientations = min(2**size, factorial(n))
    # Every part orients the whole support again, which must stay a small share of its work.
    parts = max(1, min(orientations, growth, orientations * growth // _TERMS_PER_UNIT))
    weight = orientations * growth // parts
    return [Unit(sector, support, part, parts, weight) for part in range(parts)] if growth else []


def list_units(request: Request) -> list[Unit]:
    """
    Return all units of a table.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: from sage_quantum_magnusian.expansion.enumeration.units import list_units
        sage: [len(unit.support) // 2 for unit in list_units(make_request(3, 2))]
        [3, 2, 2]
    """
    supports = cache(_supports)
    units = []
    for sector in request.sectors():
        n = sector.order
        if request.irreducible and 0 < sector.directed + sector.undirected < n:
            continue  # every edge of a tree is a bridge
        sizes = range(min(sector.directed, comb(n, 2)), min(sector.directed, 1) - 1, -1)
        # With zeros, undirected edges may be all that holds a graph together.
        kinds = (True, False) if request.zeros and sector.undirected else (True,)
        for connected, size in product(kinds, sizes):
            for support in supports(n, size, connected, request.max_degree):
                units += _units_of(request, sector, support)
    return units


def plan_hash(units: Sequence[Unit]) -> str:
    """
    Return a short text that differs if another Sage, nauty or release lists other units.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.units import plan_hash
        sage: len(plan_hash([]))
        16
    """
    digest = sha256()
    for unit in units:
        digest.update(f"{tuple(unit.sector)}{unit.support.hex()},{unit.part}/{unit.parts}".encode())
    return digest.hexdigest()[:16]


def shard_of(units: list[Unit], shard: tuple[int, int] | None) -> tuple[list[Unit], Shard | None]:
    """
    Return the units of a shard, with its name. Shards are consecutive runs of like weight.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: from sage_quantum_magnusian.expansion.enumeration.units import list_units, shard_of
        sage: units = list_units(make_request(6))
        sage: [len(shard_of(units, (k, 3))[0]) for k in (1, 2, 3)]
        [2, 2, 2]
    """
    if shard is None:
        return units, None
    number, total = shard
    starts = list(accumulate((unit.weight for unit in units), initial=0))
    mine = [u for u, start in zip(units, starts) if start * total // starts[-1] == number - 1]
    return mine, Shard(number, total, plan_hash(units))

r"""
The units of work of a table, and their division into shards

A unit is one of the :mod:`.supports` in one sector. Where that would give too many terms, a unit is a
range of the support's orientations. The list of units, the *plan*, depends on nothing but the request
and nauty's output, and its order is that of the table.

Shards and unfinished runs name their plan by :func:`plan_hash`. So a change to the units or their
weights must change that hash, and the old plan must stay at hand for runs that are resumed. Release
0.2 divided irreducible tables as if they were whole: that is version 1 of their plan.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import cache
from hashlib import sha256
from itertools import accumulate, product
from math import comb, factorial, perm
from typing import NamedTuple

from sage_quantum_magnusian.core.graphs.arrays import undirected_edges
from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.core.results.table_data import Request, Sector, Shard
from sage_quantum_magnusian.expansion.enumeration.bridges import missing_ends
from sage_quantum_magnusian.expansion.enumeration.supports import (
    FurtherEdges,
    able_to_lose_bridges,
    degree_bounds,
    supports,
)

_TERMS_PER_UNIT = 1 << 17


class Unit(NamedTuple):
    """Part number ``part`` of ``parts``, with at most about ``weight`` terms."""

    sector: Sector
    support: bytes  # the two ends of each edge
    part: int
    parts: int
    weight: int
    plan_version: int


def _multisets(slots: int, count: int) -> int:
    return comb(slots + count - 1, count) if count else 1


def _ends_needed(order: int, support: bytes) -> int:
    """At least how many ends of further edges it takes to make a support irreducible."""
    isolated = order - len(set(support)) if order > 1 else 0
    return (
        int(missing_ends(order, undirected_edges([support], len(support) // 2))[0]) + 2 * isolated
    )


def _units_of(request: Request, sector: Sector, support: bytes, version: int) -> list[Unit]:
    n, size = sector.order, len(support) // 2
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
    if version > 1:  # the share of the ways in which the ends fall where they are needed
        ends, needed = 2 * (sector.directed - size + sector.undirected), _ends_needed(n, support)
        growth = min(growth, -(-growth * perm(ends, needed) // max(with_room, 1) ** needed))
    orientations = min(2**size, factorial(n))
    # Every part orients the whole support again, which must stay a small share of its work.
    parts = max(1, min(orientations, growth, orientations * growth // _TERMS_PER_UNIT))
    weight = orientations * growth // parts
    return [Unit(sector, support, k, parts, weight, version) for k in range(parts) if growth]


def list_units(request: Request, *, first_plan: bool = False) -> list[Unit]:
    """
    Return all units of a table, or with ``first_plan`` those of version 1 of its plan.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: from sage_quantum_magnusian.expansion.enumeration.units import list_units
        sage: [len(unit.support) // 2 for unit in list_units(make_request(3, 2))]
        [3, 2, 2]
    """
    version = 2 if request.irreducible and not first_plan else 1
    listed = cache(supports)
    units = []
    for sector in request.sectors():
        n = sector.order
        if request.irreducible and 0 < sector.directed + sector.undirected < n:
            continue  # every edge of a tree is a bridge
        sizes = range(min(sector.directed, comb(n, 2)), min(sector.directed, 1) - 1, -1)
        # With zeros, undirected edges may be all that holds a graph together.
        kinds = (True, False) if request.zeros and sector.undirected else (True,)
        for connected, size in product(kinds, sizes):
            further = FurtherEdges(sector.directed - size, sector.undirected)
            degrees = degree_bounds(n, size, connected, further) if version > 1 else None
            found = listed(n, size, connected, request.max_degree, degrees)
            if request.irreducible:
                found = able_to_lose_bridges(n, found, further)
            for support in found:
                units += _units_of(request, sector, support, version)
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
        if unit.plan_version > 1:
            digest.update(f" of weight {unit.weight}".encode())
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

r"""
The size of a table, before any graph is listed

The acyclic multigraphs on `n` labelled vertices are counted by Robinson's recurrence over their
sources. Divided by `n!`, that falls short of the isomorphism classes by a small factor.
"""

from __future__ import annotations

from math import comb, factorial, inf, isqrt

from sage.all import QQ, ZZ, PolynomialRing
from sage.rings.polynomial.polynomial_element import Polynomial

from sage_quantum_magnusian.core.graphs.arrays import MAX_EDGES, MAX_ORDER
from sage_quantum_magnusian.core.results.table_data import Request
from sage_quantum_magnusian.expansion.enumeration.small_values import word_bytes
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.compiled import has_kernel
from sage_quantum_magnusian.runtime.limits import estimate, require

_SYMMETRY_ALLOWANCE = 1.5
_MOST_EDGES_DEALT = 200  # with more, the share of the degrees takes long to find, and counts as 1


def _connected_counts(order: int, size: int, colours: int, undirected: bool) -> Polynomial:
    """The generating polynomial, by edges, of the connected acyclic graphs on labelled vertices."""
    ring = PolynomialRing(ZZ, "y")

    def any_edges(slots: int) -> Polynomial:
        return ((1 - ring.gen()) ** slots).inverse_series_trunc(size + 1)

    acyclic, every, connected = [ring.one()], [ring.one()], [ring.zero()]
    for n in range(1, order + 1):
        by_sources = (
            (-1) ** (k + 1) * comb(n, k) * any_edges(colours * k * (n - k)) * acyclic[n - k]
            for k in range(1, n + 1)
        )
        acyclic.append(sum(by_sources, ring.zero()).truncate(size + 1))
        every.append((acyclic[n] * any_edges(undirected * comb(n, 2))).truncate(size + 1))
        split = sum(comb(n - 1, k - 1) * connected[k] * every[n - k] for k in range(1, n))
        connected.append((every[n] - split).truncate(size + 1))
    return connected[order]


def _share_of_degrees(order: int, size: int, max_degree: int | None, irreducible: bool) -> float:
    """
    Give each vertex one end, and deal the rest at random. By Prüfer's code this is exact for trees.

    Most sparse graphs without a leaf have no bridge either.
    """
    most = size if max_degree is None else min(size, max_degree)
    if order == 1 or size > _MOST_EDGES_DEALT or (most == size and not irreducible):
        return 1
    rest = 2 * size - order
    ways = [QQ(k >= irreducible) / factorial(k) for k in range(most)]
    one_vertex = PolynomialRing(QQ, "x")(ways)
    return float(one_vertex.power_trunc(order, rest + 1)[rest] * factorial(rest) / order**rest)


def _core_seconds(request: Request, order: int, size: int) -> float:
    """The kernel takes the cheaper of chains and subsets, at each value of beta that it needs."""
    loops = size - order + 1
    on_cycles = min(order, order // 2 + loops) if loops else 1
    by_chains = 3.0 * order**3
    if loops > 2:
        by_chains += order ** min(loops + 1, 9) / (loops - 2) ** 2
    by_subsets = order * on_cycles * 2**on_cycles / 3
    points = 1 if request.ring is QQ else loops // 2 + 1
    seconds = costs.CORE + costs.CORE_KERNEL_STEP * points * min(by_chains, by_subsets)
    if not has_kernel():
        return 300 * seconds
    return (
        seconds
        if word_bytes(order, size, [[(points, 0)]])
        else seconds + costs.CORE_BY_ENGINES * points
    )


def estimated_counts(request: Request, order: int, size: int) -> tuple[float, float]:
    """
    Return about how many directed cores and how many terms have these numbers of vertices and edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.estimates import estimated_counts
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: cores, terms = estimated_counts(make_request(12), int(12), int(11))
        sage: 0.5 < terms / 492180 < 1
        True
    """
    if order > MAX_ORDER or size > MAX_EDGES or (order > 5 and size > order + 200):
        return inf, inf
    directed = _connected_counts(order, size, 2 if request.basis == "RB" else 1, False)
    sectors = list(request.sectors_of(order, size))
    scale = _SYMMETRY_ALLOWANCE / factorial(order)
    # Graphs with loops and no leaf are rarer than the share of their degrees says, as cycles show.
    rarity = isqrt(order) if request.irreducible or request.max_degree == 2 else 1
    if rarity > 1:
        directed = directed.truncate(order) + (directed >> order << order) // rarity
    if request.max_degree is None or size > _MOST_EDGES_DEALT:
        cores = estimate(sum(directed[d] for _, d, _ in sectors), scale)
    else:
        cores = sum(
            estimate(directed[d], scale * _share_of_degrees(order, d, request.max_degree, False))
            for _, d, _ in sectors
            if directed[d]
        )
    if request.zeros and request.has_undirected:
        terms = _connected_counts(order, size, 1, True)[size] // (rarity if size >= order else 1)
        if request.cuts is not None:  # as in a tree, one edge in three is undirected
            terms *= QQ(sum(comb(size, u) * 2**d for _, d, u in sectors)) / 3**size
    else:
        pairs = max(comb(order, 2), 1)
        terms = sum(directed[d] * comb(pairs + u - 1, u) for _, d, u in sectors)
    share = _share_of_degrees(order, size, request.max_degree, request.irreducible)
    terms = estimate(terms, scale * share)
    # A core gets its value only if the cuts can make it irreducible.
    return min(cores, terms) if request.irreducible else cores, terms


def require_feasible(request: Request, *, shards: int = 1, in_memory: bool) -> float:
    """
    Refuse a table that passes the limits, and else return its estimated seconds.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.estimates import require_feasible
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: require_feasible(make_request(4, 2), in_memory=True) < 1
        True
    """
    seconds = memory = 0.0
    what = f"the table ({request.description()})"
    advice = "Try fewer vertices or loops, a max_degree, or shards on a cluster (--shard)."
    for order, size in sorted(request.sizes(), reverse=True):  # the worst first, to refuse at once
        cores, terms = estimated_counts(request, order, size)
        if terms == inf:
            require(what, inf, advice=advice)
            continue
        term_seconds = (
            (costs.TERM_EDGE_IN_MEMORY if in_memory else costs.TERM_EDGE_TO_FILE) * (size + 5)
            if has_kernel()
            else costs.TERM_IN_PYTHON
        )
        core_seconds = _core_seconds(request, order, size)
        if request.irreducible and size > order:  # on its way, geng passes about all trees
            trees = 0.5 * 2.96**order / order**2.5  # by Otter's formula
            seconds += (
                trees
                * _share_of_degrees(order, order - 1, request.max_degree, False)
                * costs.SUPPORT
            )
        seconds += (estimate(cores, core_seconds) + estimate(terms, term_seconds)) / shards
        require(what, seconds, advice=advice)
        # The orientations of one graph are held even when the table is not.
        memory += terms * (3 * size + 4) / shards if in_memory else 0
        working = min(cores, 2.0 ** min(size, 99), factorial(min(order, 99))) * (6 * size + 24)
        stream = (
            "write_magnusian() and `table -o FILE` need little memory." if in_memory else advice
        )
        require(what, 0, memory + working, advice=stream)
    if any(order > MAX_ORDER or size > MAX_EDGES for order, size in request.sizes()):
        raise ValueError(
            f"a graph of a table has at most {MAX_ORDER} vertices and {MAX_EDGES} edges"
        )
    return seconds

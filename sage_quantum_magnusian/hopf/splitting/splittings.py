r"""
The splittings of the vertices of a connected quiver into a left and a right part

Nothing here knows the factors of the edges, only which of them are zero. Such an edge ties its ends:
where one of them is on the left, so is the other. The splittings are then the order ideals of these
ties, which may be far fewer than the subsets. Vertices with the same neighbours are taken in turn, and
their choices enter by a binomial.

The kernel does the same for a quiver that has the kernel's code.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import comb, prod

from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.engines.methods.ideals import count_ideals
from sage_quantum_magnusian.hopf.classes import Component, Monomial, split
from sage_quantum_magnusian.hopf.cuts.cost import fits_kernel
from sage_quantum_magnusian.hopf.cuts.terms import minors_of
from sage_quantum_magnusian.runtime.compiled import kernel_call
from sage_quantum_magnusian.runtime.limits import estimate
from sage_quantum_magnusian.runtime.progress import Progress

# A *passage* is a way for an edge to join the two parts: twice the rank of its kind, and 1 more if it
# is directed and has its head on the right. A *crossing* says how many edges take each passage.
Crossing = tuple[tuple[int, int], ...]
# The left part, the right part, the crossing, and the number of splittings that give them.
Splitting = tuple[Monomial, Monomial, Crossing, int]

_MOST_COUNTED_VERTICES = 500  # the count of the ideals recurses once for each


def _twins(part: Component) -> list[list[int]]:
    """Group the vertices that have the same edges to the same neighbours."""
    around: list[set[tuple]] = [set() for _ in range(part.order)]
    for u, v, kind, count in part.bundles:
        around[u].add((None if u == v else v, kind, count, False))
        around[v].add((None if u == v else u, kind, count, kind.directed))
    groups = defaultdict(list)
    for v, edges in enumerate(around):
        groups[frozenset(edges)].append(v)
    return list(groups.values())


def _ties(part: Component, is_open: Sequence[int]) -> list[int]:
    """Return, for each vertex, the bits of all that are on the left whenever it is."""
    tied = [1 << v for v in range(part.order)]
    for u, v, kind, _ in part.bundles:
        passage = 2 * part.kinds.index(kind)
        tied[v] |= (not is_open[passage]) << u
        tied[u] |= (not is_open[passage + 1]) << v
    for earlier, later in (pair for group in _twins(part) for pair in pairwise(group)):
        tied[later] |= 1 << earlier
    for v in range(part.order):
        tied = [bits | tied[v] if bits >> v & 1 else bits for bits in tied]
    return tied


def number_of_splittings(part: Component, is_open: Sequence[int]) -> float:
    """
    Return the number of splittings that must be listed, where only these passages are open.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.splitting.splittings import number_of_splittings
        sage: _, (path,) = monomial_of(edge_data(10, [(v + 1, v) for v in range(9)]))
        sage: number_of_splittings(path, [1, 1]), number_of_splittings(path, [1, 0])
        (1024.0, 11.0)
    """
    bound = estimate(*(len(group) + 1 for group in _twins(part)))
    if all(is_open) or part.order > _MOST_COUNTED_VERTICES:
        return bound
    inseparable = sorted(set(_ties(part, is_open)), key=int.bit_count)
    needs = [
        sum(1 << j for j, lower in enumerate(inseparable[:i]) if not lower & ~bits)
        for i, bits in enumerate(inseparable)
    ]
    return min(bound, count_ideals(needs))


def _left_parts(tied: Sequence[int]) -> Iterator[int]:
    everything = (1 << len(tied)) - 1
    followers = [
        sum(1 << u for u, bits in enumerate(tied) if bits >> v & 1) for v in range(len(tied))
    ]
    stack = [(0, 0)]
    while stack:
        left, right = stack.pop()
        if free := everything & ~(left | right):
            v = (free & -free).bit_length() - 1
            stack += [(left, right | followers[v]), (left | tied[v], right)]
        else:
            yield left


def _by_python(part: Component, is_open: Sequence[int], bar: Progress) -> list[Splitting]:
    twins, bundles = _twins(part), part.bundles
    passages = [2 * part.kinds.index(kind) for _, _, kind, _ in bundles]

    def induced(bits: int) -> Monomial:
        place = {v: i for i, v in enumerate(v for v in range(part.order) if bits >> v & 1)}
        inside = [
            (place[u], place[v], *rest) for u, v, *rest in bundles if u in place and v in place
        ]
        return split(inside, vertex_classes(len(place), inside))  # type: ignore[arg-type]

    found: Counter[tuple[Monomial, Monomial, Crossing]] = Counter()
    for left in _left_parts(_ties(part, is_open)):
        crossing: Counter[int] = Counter()
        for (u, v, kind, count), passage in zip(bundles, passages):
            if (left >> u ^ left >> v) & 1:
                crossing[passage + (kind.directed and left >> u & 1)] += count
        ways = prod(comb(len(group), sum(left >> v & 1 for v in group)) for group in twins)
        found[induced(left), induced(~left), tuple(sorted(crossing.items()))] += ways
        bar.advance()
    return [(*term, ways) for term, ways in found.items()]


def splittings(part: Component, is_open: Sequence[int], bar: Progress) -> list[Splitting]:
    """
    Return the splittings whose edges take only open passages. The whole quiver is first on the left.

    EXAMPLES::

        sage: from sage_quantum_magnusian import SplittingHopfAlgebra
        sage: SplittingHopfAlgebra(QQ, beta=1)("2->1, 3->1").coproduct()  # indirect doctest
        1 # [2->1, 3->1] + • # •^2 + 2*[2->1] # • + [2->1, 3->1] # 1
    """
    if not fits_kernel(part):
        return _by_python(part, is_open, bar)
    call = kernel_call(bar.advance, kernel="hopf.cuts")
    return call.splittings(part.code, bytes(is_open), minors_of(part.kinds))

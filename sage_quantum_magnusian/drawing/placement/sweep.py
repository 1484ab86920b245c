r"""
The order in time that lets a quiver be drawn with the fewest crossings

A vertical line sweeps the picture, and meets one vertex at a time. Its state is the set of vertices
passed and the list of links that it cuts, from the top down. A vertex gathers its links, across
those between them, and sends out the others in any order. The cheapest way through these states is a
shortest path. So a drawing without crossings is found if there is one, unless the steps run out. Then
the search hurries on from the states that have come furthest for their cost.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from heapq import heapify, heappop, heappush
from itertools import islice, permutations

from sage_quantum_magnusian.drawing.placement.links import Link

# Each link that the line cuts, as the vertex that it leads to and its weight.
_Front = tuple[tuple[int, int], ...]

_MOST_ORDERS = 24  # of the links that leave a vertex
_PROGRESS_BONUS = (
    1  # the crossings that one more vertex passed is worth, once the steps have run out
)


def _gathered(front: _Front, v: int) -> tuple[_Front, list[int]]:
    """The other links, and the crossings that it costs to put ``v`` in each gap between them."""
    others, mine, depths = [], [], [0]
    for cut in front:
        if cut[0] == v:
            mine.append((depths[-1], cut[1]))
        else:
            others.append(cut)
            depths.append(depths[-1] + cut[1])
    return tuple(others), [sum([w * abs(depth - at) for at, w in mine]) for depth in depths]


def best_sequence(
    order: int, links: Sequence[Link], arrows: Iterable[tuple[int, int]], bound: int, steps: int
) -> list[int] | None:
    """
    Return the vertices in an order of time that allows fewer than ``bound`` crossings, or ``None``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.links import Link
        sage: from sage_quantum_magnusian.drawing.placement.sweep import best_sequence
        sage: arrows = [(0, 2), (0, 3), (1, 2), (1, 3)]
        sage: best_sequence(4, [Link(u, v, 1) for u, v in arrows], arrows, 1, 1000)
        [0, 1, 2, 3]
    """
    earlier = [0] * order
    for tail, head in arrows:
        earlier[head] |= 1 << tail
    around: list[list[tuple[int, int]]] = [[] for _ in range(order)]
    for u, v, weight in links:
        around[u].append((v, weight))
        around[v].append((u, weight))
    # Of equally cheap states the most advanced goes first, and then the one with the fewest links.
    heap: list[tuple[int, int, int, list[int], int, _Front]] = [(0, 0, 0, [], 0, ())]
    cheapest: dict[tuple[int, _Front], int] = {}
    bonus, reserve = 0, steps // 2
    while heap and steps > -reserve:
        if steps <= 0 and not bonus:
            bonus = _PROGRESS_BONUS
            heap = [(state[0] + bonus * state[1], *state[1:]) for state in heap]
            heapify(heap)
        key, _, _, sequence, passed, front = heappop(heap)
        cost = key + bonus * len(sequence)
        if len(sequence) == order:
            return sequence
        for v in range(order):
            if passed >> v & 1 or earlier[v] & ~passed:
                continue
            others, costs = _gathered(front, v)
            leaving = [cut for cut in around[v] if not passed >> cut[0] & 1]
            now, longer = passed | 1 << v, [*sequence, v]
            steps -= 2
            for gap, more in enumerate(costs):
                if cost + more >= bound:
                    continue
                for sent in islice(permutations(leaving), _MOST_ORDERS):
                    steps -= 1
                    new = others[:gap] + sent + others[gap:]
                    new = min(new, new[::-1])
                    if cost + more < cheapest.get((now, new), bound):
                        cheapest[now, new] = cost + more
                        key = cost + more - bonus * len(longer)
                        heappush(heap, (key, -len(longer), len(new), longer, now, new))
    return None

r"""
The order within each layer that has the fewest crossings

The items of a layer are its vertices and the links that pass through it. Among `n` vertices, link
`i` is the item `n + i`. Sorting by the mean place of the neighbours gives a good order, and branch
and bound then finds the best, as far as a fixed number of steps goes. No clock is read, so the
result is the same on every run.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import combinations
from math import inf

from sage_quantum_magnusian.drawing.placement.links import Link

Columns = list[list[int]]
# A piece of a link: its item in one layer, its item in the next, and the number of the link.
Piece = tuple[int, int, int]

_DETOUR = 2  # the crossings that it is worth not to bend a link round a vertex of its own layer
_MOST_ITEMS_SEARCHED = 120


class Layering:
    """
    The vertices in the layers ``layer[v]``, which count from 0, with the links cut into pieces.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.links import Link
        sage: from sage_quantum_magnusian.drawing.placement.orders import Layering
        sage: Layering([0, 1, 2], [Link(0, 2, 1)]).items
        [[0], [1, 3], [2]]
    """

    def __init__(self, layer: Sequence[int], links: Sequence[Link]) -> None:
        self.layer, self.links = layer, links
        self.items: Columns = [[] for _ in range(max(layer) + 1)]
        self.arriving: list[list[Piece]] = [[] for _ in self.items]
        self.upright: list[list[Link]] = [[] for _ in self.items]
        for v, x in enumerate(layer):
            self.items[x].append(v)
        for i, link in enumerate(links):
            first, last = link[:2] if layer[link.u] < layer[link.v] else (link.v, link.u)
            if layer[first] == layer[last]:
                self.upright[layer[first]].append(link)
                continue
            for x in range(layer[first] + 1, layer[last]):
                self.items[x].append(len(layer) + i)
                self.arriving[x].append((first, len(layer) + i, i))
                first = len(layer) + i
            self.arriving[layer[last]].append((first, last, i))

    def _within(self, x: int, column: Sequence[int]) -> int:
        n, total = len(self.layer), 0
        for u, v, weight in self.upright[x]:
            low, high = sorted((column.index(u), column.index(v)))
            between = column[low + 1 : high]
            total += weight * sum(_DETOUR if a < n else self.links[a - n].weight for a in between)
        return total

    def _above(self, x: int, before: Sequence[int]) -> dict[tuple[int, int], int]:
        """The crossings on the way to layer ``x`` that it costs to put one item above another."""
        place = {a: k for k, a in enumerate(before)}
        costs: dict[tuple[int, int], int] = {}
        for (a, b, i), (c, d, j) in combinations(self.arriving[x], 2):
            if a != c and b != d:
                pair = (b, d) if place[a] > place[c] else (d, b)
                costs[pair] = costs.get(pair, 0) + self.links[i].weight * self.links[j].weight
        return costs

    def crossings(self, columns: Columns) -> int:
        """
        Return the number of crossings of edges, when the layers are in these orders.

        EXAMPLES::

            sage: from sage_quantum_magnusian.drawing.placement.links import Link
            sage: from sage_quantum_magnusian.drawing.placement.orders import Layering
            sage: Layering([0, 0, 1, 1], [Link(0, 3, 2), Link(1, 2, 3)]).crossings([[0, 1], [2, 3]])
            6
        """
        total = 0
        for x, column in enumerate(columns):
            place = {a: k for k, a in enumerate(column)}
            costs = self._above(x, columns[x - 1])
            total += sum(cost for (a, b), cost in costs.items() if place[a] < place[b])
            total += self._within(x, column)
        return total

    def sorted_by_neighbours(self, sweeps: int = 4) -> Columns:
        """
        Return orders in which each item is near its neighbours.

        EXAMPLES::

            sage: from sage_quantum_magnusian.drawing.placement.links import Link
            sage: from sage_quantum_magnusian.drawing.placement.orders import Layering
            sage: Layering([0, 0, 1, 1], [Link(0, 3, 1), Link(1, 2, 1)]).sorted_by_neighbours()
            [[0, 1], [3, 2]]
        """
        columns = [list(column) for column in self.items]
        for sweep in range(sweeps):
            is_back = sweep % 2
            for x in range(len(columns) - 1, 0, -1) if is_back else range(1, len(columns)):
                fixed, free = (x, x - 1) if is_back else (x - 1, x)
                if len(columns[free]) == 1:
                    continue
                place = {a: (k + 0.5) / len(columns[fixed]) for k, a in enumerate(columns[fixed])}
                pulls: dict[int, list[float]] = {}
                for piece in self.arriving[x]:
                    pulls.setdefault(piece[1 - is_back], []).append(place[piece[is_back]])
                for k, a in enumerate(columns[free]):
                    pulls.setdefault(a, [(k + 0.5) / len(columns[free])])
                columns[free].sort(key={a: sum(p) / len(p) for a, p in pulls.items()}.__getitem__)
        return columns

    def best(self, steps: int, bound: float = inf) -> tuple[int, Columns] | None:
        """
        Return the fewest crossings found in this many steps, with their orders, if under ``bound``.

        EXAMPLES::

            sage: from sage_quantum_magnusian.drawing.placement.links import Link
            sage: from sage_quantum_magnusian.drawing.placement.orders import Layering
            sage: square = Layering([0, 0, 1, 1], [Link(u, v, 1) for u in (0, 1) for v in (2, 3)])
            sage: square.best(100), square.best(100, bound=1)
            ((1, [[0, 1], [2, 3]]), None)
        """
        start = self.sorted_by_neighbours()
        cost = self.crossings(start)
        found = (cost, start) if cost < bound else None
        bound = min(bound, cost)
        cheapest: dict[tuple[int, ...], int] = {}

        def fill(done: Columns, top: list[int], rest: list[int], costs: dict, cost: int) -> None:
            nonlocal found, bound, steps
            x = len(done)
            steps -= 1
            if len(rest) > 1:
                for k, a in enumerate(rest):
                    others = rest[:k] + rest[k + 1 :]
                    more = cost + sum([costs.get((a, b), 0) for b in others])
                    if more < bound and steps > 0:
                        fill(done, [*top, a], others, costs, more)
                return
            column = top + rest
            cost += self._within(x, column)
            # What follows depends on this layer alone, and is the same in a mirror.
            key = (x, *min(column, column[::-1]))
            if cost < min(bound, cheapest.get(key, inf)):
                cheapest[key] = cost
                if x + 1 == len(start):
                    found, bound = (cost, [*done, column]), cost
                else:
                    steps -= len(self.arriving[x + 1])
                    fill([*done, column], [], start[x + 1], self._above(x + 1, column), cost)

        if cost and sum(map(len, start)) <= _MOST_ITEMS_SEARCHED:
            fill([], [], start[0], {}, 0)
        return found

r"""
Currents through the lines of a graph
"""

from __future__ import annotations

from collections.abc import Sequence

Ends = Sequence[tuple[int, int]]


def cycle_flows(order: int, ends: Ends, sources: Sequence[int] = ()) -> list[dict[int, int]]:
    """
    Return what flows through each line, as a dict from currents to their signs.

    Current ``i`` enters at the vertex ``sources[i]``, and leaves at the last source of its
    component. Each further current runs round one of a basis of the cycles.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.flows import cycle_flows
        sage: cycle_flows(2, [(0, 1), (0, 1)], [0, 1])
        [{0: 1, 2: -1}, {2: 1}]
    """
    around: list[list[tuple[int, int]]] = [[] for _ in range(order)]
    for j, (u, v) in enumerate(ends):
        around[u].append((j, v))
        around[v].append((j, u))
    seen: set[int] = set()
    towards_root: dict[int, tuple[int, int]] = {}  # for the lines of a spanning forest
    for root in (*reversed(sources), *range(order)):
        queue = [] if root in seen else [root]
        seen.add(root)
        for parent in queue:
            for j, child in around[parent]:
                if child not in seen:
                    seen.add(child)
                    queue.append(child)
                    towards_root[j] = child, parent
    entering: list[dict[int, int]] = [{} for _ in range(order)]
    for i, v in enumerate(sources):
        entering[v][i] = 1
    flows: list[dict[int, int]] = [{} for _ in ends]
    chords = (j for j in range(len(ends)) if j not in towards_root)
    for i, j in enumerate(chords, len(sources)):
        flows[j][i] = 1
        if ends[j][0] != ends[j][1]:
            entering[ends[j][0]][i], entering[ends[j][1]][i] = -1, 1
    for j, (child, parent) in reversed(towards_root.items()):
        for i, sign in entering[child].items():
            flows[j][i] = sign if child == ends[j][0] else -sign
            if entering[parent].pop(i, None) is None:  # or both ends of a chord have met
                entering[parent][i] = sign
    return flows

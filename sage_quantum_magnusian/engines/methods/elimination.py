r"""
Summing out the vertices one by one

For `q` colours, summing over the colour of a vertex with `w` neighbours leaves a table of `q^w`
entries that joins those neighbours. In a good order `w` stays near the treewidth, so the cost is
polynomial in the number of vertices for any fixed number of loops.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from heapq import heapify, heappop, heappush
from itertools import product
from math import prod

from sage_quantum_magnusian.engines.modular import (
    Kernel,
    Reduced,
    Residues,
    exact_values,
    is_compiled,
    prime_count,
)
from sage_quantum_magnusian.engines.network import Fields, Network, Weight
from sage_quantum_magnusian.engines.plans import Advance, Plan
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, limits

_MAX_WIDTH = 16  # beyond this the subsets are fewer than the colourings, or both are too many


def elimination_order(network: Network) -> list[int] | None:
    """
    Return the vertices, each with the fewest neighbours at its turn, or ``None`` if too many.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.methods.elimination import elimination_order
        sage: from sage_quantum_magnusian.engines.network import Network
        sage: elimination_order(Network(4, dict.fromkeys([(0, 1), (0, 2), (0, 3)])))
        [1, 2, 0, 3]
    """
    neighbours: dict[int, set[int]] = {v: set() for v in range(network.order)}
    for u, v in network.bundles:
        neighbours[u].add(v)
        neighbours[v].add(u)
    queue = [(len(around), v) for v, around in neighbours.items()]
    heapify(queue)
    order = []
    while queue:
        degree, v = heappop(queue)
        if v not in neighbours or degree != len(neighbours[v]):
            continue
        if degree > _MAX_WIDTH:
            return None
        order.append(v)
        around = neighbours.pop(v)
        for u in around:
            neighbours[u] |= around
            neighbours[u] -= {u, v}
            heappush(queue, (len(neighbours[u]), u))
    return order


def _work(network: Network, sweeps: bool) -> tuple[Counter[int], Counter[int]]:
    """Return how many times q^k steps are taken, and how many tables of q^k entries are made."""
    bundles: list[set[int]] = [set() for _ in range(network.order)]
    tables: list[list[set[int]]] = [[] for _ in range(network.order)]
    for u, v in network.bundles:
        bundles[u].add(v)
    steps: Counter[int] = Counter()
    sizes: Counter[int] = Counter()
    for v in range(network.order):
        covered = set().union(*tables[v]) - {v}
        scope = covered | bundles[v]
        factors = len(tables[v]) + len(bundles[v]) + 1
        if sweeps and scope != covered:
            steps[len(scope)] += factors + 4
        else:
            steps[len(scope) + 1] += factors
        sizes[len(scope)] += 1
        if scope:
            tables[min(scope)].append(scope)
    return steps, sizes


def _value_in_python(network: Network, q: int, fields: Fields) -> Weight:
    """The vertices stand in the order of their elimination."""
    colours = range(q)
    factors: list[list[tuple[tuple[int, ...], dict]]] = [[] for _ in range(network.order)]
    for (u, v), bundle in network.bundles.items():
        table = {(x, y): bundle[(x >= y) + (x > y)] for x in colours for y in colours}
        factors[u].append(((u, v), table))
    for v, field in fields.items():
        factors[v].append(((v,), {(x,): field[x] for x in colours}))
    result = 1
    for v in range(network.order):
        scope = sorted({u for variables, _ in factors[v] for u in variables[1:]})
        summed = {}
        for point in product(colours, repeat=len(scope)):
            colour = dict(zip(scope, point))
            rows = [(table, [colour[u] for u in others]) for (_, *others), table in factors[v]]
            summed[point] = sum(prod(table[(x, *rest)] for table, rest in rows) for x in colours)
        factors[v].clear()
        if scope:
            factors[scope[0]].append((tuple(scope), summed))
        else:
            result *= summed[()]
    return result


def _total(work: Counter[int], values: Sequence[int]) -> float:
    return sum(estimate(count, sum(q**k for q in values)) for k, count in work.items())


def elimination_plan(
    network: Network, colours: int, field_bits: float | None = None
) -> Plan | None:
    """
    Return a plan like :func:`~.transfer.transfer_plan`, if the network is narrow enough.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.methods.elimination import elimination_plan
        sage: from sage_quantum_magnusian.engines.network import Bundle, Network
        sage: edge = Network(int(2), {(0, 1): Bundle(int(0), int(0), int(1), 1)})
        sage: elimination_plan(edge, int(4)).run(None, {})
        [0, 1, 3, 6]
    """
    vertices = elimination_order(network)
    if vertices is None:
        return None
    ordered = network.induced(vertices)
    compiled = is_compiled(network)
    steps, sizes = _work(ordered, sweeps=compiled)
    all_steps = _total(steps, range(1, colours + 1))
    entries = _total(Counter({k: min(count, 4) for k, count in sizes.items()}), [colours])
    bits = network.bits(colours) + (field_bits or 0)

    if not compiled:
        step = costs.ELIMINATION_PYTHON_STEP + network.step_seconds(bits)

        def run_in_python(advance: Advance, fields: Fields) -> list:
            moved = {i: fields[v] for i, v in enumerate(vertices) if v in fields}
            values = []
            for q in range(1, colours + 1):
                values.append(_value_in_python(ordered, q, moved))
                advance(_total(steps, [q]) * step)
            return values

        return Plan("elimination", all_steps * step, entries * (200 + bits / 8), run_in_python)

    primes = prime_count(bits)
    groups = (primes + 3) // 4
    seconds = groups * (all_steps + 300 * colours * network.order) * costs.ELIMINATION_KERNEL_STEP

    def method(call: Kernel, reduced: Reduced) -> Residues:
        return call.elimination(reduced, seconds > costs.WORTH_THREADS)

    def run(advance: Advance, fields: Fields) -> list:
        return exact_values(
            network, vertices, colours, fields, method, advance, costs.ELIMINATION_KERNEL_STEP
        )

    return Plan("elimination", seconds + costs.PRIME * primes, 32 * entries * limits.threads, run)

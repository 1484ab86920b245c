r"""
The transfer over order ideals

At `\beta = \pm 1` an edge has the weight 0 for one order of its ends. In an acyclic network the
subset transfer then only needs the order ideals of these constraints, which may be very few.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from math import inf

from sage_quantum_magnusian.core.graphs.structure import sorted_topologically
from sage_quantum_magnusian.engines.methods.transfer import python_plan
from sage_quantum_magnusian.engines.modular import (
    Kernel,
    Reduced,
    Residues,
    exact_values,
    is_compiled,
    prime_count,
)
from sage_quantum_magnusian.engines.network import Fields, Network
from sage_quantum_magnusian.engines.plans import Advance, Plan
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, limits

_KERNEL_MAX_ORDER = 64  # an ideal is a machine word
_KERNEL_MAX_IDEALS = 2**32 - 1  # and so is a pair of their numbers
_MAX_ORDER = 500  # the count recurses once for each vertex
_COUNTING_BUDGET = 10**6  # steps; more would delay a refusal


def _members(subset: int) -> Iterator[int]:
    while subset:
        yield (subset & -subset).bit_length() - 1
        subset &= subset - 1


def count_ideals(needs: Sequence[int]) -> float:
    """
    Return the number of sets that hold ``needs[v]`` with each ``v``, or infinity if that is hard.

    All of ``needs[v]`` must lie below ``v``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.methods.ideals import count_ideals
        sage: count_ideals([int(0), int(1), int(1), int(0)])
        10.0
    """
    n = len(needs)
    below = [1 << v for v in range(n)]
    above = below[:]
    for v in range(n):
        for u in _members(needs[v]):
            below[v] |= below[u]
    for v in reversed(range(n)):
        for u in _members(needs[v]):
            above[u] |= above[v]
    related = [a | b for a, b in zip(above, below)]
    known = {0: 1.0}
    budget = _COUNTING_BUDGET

    def count(subset: int) -> float:
        nonlocal budget
        if subset in known:
            return known[subset]
        if budget < 0:
            return inf
        part, seen, pivot, most = subset & -subset, 0, 0, 0
        while part != seen:
            fresh, seen = part & ~seen, part
            for v in _members(fresh):
                budget -= 1
                part |= related[v] & subset
                if (related[v] & subset).bit_count() > most:
                    pivot, most = v, (related[v] & subset).bit_count()
        known[part] = count(part & ~above[pivot]) + count(part & ~below[pivot])
        known[subset] = known[part] * count(subset ^ part)
        return known[subset]

    return count((1 << n) - 1)


def ideals_plan(network: Network, colours: int, field_bits: float | None = None) -> Plan | None:
    """
    Return a plan like :func:`~.transfer.transfer_plan`, if some weights vanish.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.methods.ideals import ideals_plan
        sage: from sage_quantum_magnusian.engines.network import Bundle, Network
        sage: edge = Network(int(2), {(0, 1): Bundle(int(0), int(0), int(1), 1)})
        sage: ideals_plan(edge, int(4)).run(None, {})
        [0, 1, 3, 6]
    """
    n = network.order
    if network.ring is not None or n > _MAX_ORDER:
        return None
    constraints = [pair for pair, bundle in network.bundles.items() if not bundle.greater]
    constraints += [(v, u) for (u, v), bundle in network.bundles.items() if not bundle.less]
    tails_first = network.tails_first() if constraints else None
    if tails_first is None:
        return None
    vertices = sorted_topologically(n, constraints)
    if vertices is None:
        return Plan("ideals", 0, 0, lambda advance, fields: [0] * colours)
    position = {v: i for i, v in enumerate(vertices)}
    passes = [position[v] for v in tails_first]
    needs = [0] * n
    for first, second in constraints:
        needs[position[second]] |= 1 << position[first]
    ideals = count_ideals(needs)
    bits = network.bits(colours) + (field_bits or 0)

    if not is_compiled(network) or n > _KERNEL_MAX_ORDER or ideals > _KERNEL_MAX_IDEALS:
        ordered = network.induced(vertices)
        plan = python_plan("ideals", ordered, ([], passes, needs), ideals, colours, bits)
        return plan._replace(
            run=lambda advance, fields: plan.run(advance, {position[v]: fields[v] for v in fields})
        )

    primes = prime_count(bits)
    # The ideals are vertices of a cube, so there are at most N log2(N) / 2 steps between N of them.
    steps = ideals * int(ideals).bit_length() / 2
    seconds = (primes * colours * steps + 3 * n * ideals) * costs.IDEAL_KERNEL_STEP

    def method(call: Kernel, reduced: Reduced) -> Residues:
        return call.ideals(reduced, needs, passes, seconds > 2 * costs.WORTH_THREADS)

    def run(advance: Advance, fields: Fields) -> list:
        return exact_values(
            network, vertices, colours, fields, method, advance, costs.IDEAL_KERNEL_STEP
        )

    memory = estimate(8, 1 + min(primes, limits.threads), steps + 2 * ideals)
    return Plan("ideals", seconds + costs.PRIME * primes, memory, run)

r"""
The transfer over vertex subsets

Keep the value `a[S]` of the network on each vertex subset `S`. If the network is acyclic, one more
colour is one pass for each vertex `v`, tails before heads:

.. MATH::

    a[S \cup \{v\}] \mathrel{+}= a[S] \prod_{u \in S} w_{uv}(f(u) < f(v)) .

A vertex `u \in S` of the same colour as `v` is a tail, and then a tie weighs the same as
`f(u) < f(v)`. With directed cycles, the vertices of a feedback set `F` need a third state, "placed
in this colour", so a colour costs `3^{|F|} 2^{n - |F|}` instead of `2^n` steps for each vertex.

The kernel halves the colours of an acyclic network: the vertices with one of the first `p` colours
form a subset `S`, so `\Phi(p + q) = \sum_S a_p[S] \, \mathrm{cut}(S) \, a_q[V \setminus S]`.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import prod

from sage_quantum_magnusian.core.graphs.structure import sorted_topologically
from sage_quantum_magnusian.engines.modular import (
    Kernel,
    Reduced,
    Residues,
    exact_values,
    is_compiled,
    prime_count,
)
from sage_quantum_magnusian.engines.network import Bundle, Fields, Network, Weight
from sage_quantum_magnusian.engines.plans import Advance, Plan
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, limits, within_limits

_BRANCH_STEPS = 200  # for each state of the feedback vertices
_MAX_ORDER = 60  # a subset is a machine word; no memory holds 2^60 of them anyway
_CACHE_BYTES = 1 << 25  # up to here, each thread gets its own primes and tables


def feedback_set(network: Network) -> tuple[list[int], list[int]]:
    """
    Return a small set of vertices that meets every directed cycle, and the rest, tails first.

    The set is found greedily: Sage's exact one needs a linear program.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.network import Bundle, Network
        sage: from sage_quantum_magnusian.engines.methods.transfer import feedback_set
        sage: both_ways = Bundle(1, 2, 3, 0)
        sage: feedback_set(Network(3, {(0, 1): both_ways, (1, 2): both_ways}))
        ([1], [0, 2])
    """
    if (acyclic := network.tails_first()) is not None:
        return [], acyclic
    arcs = network.arcs()

    def passes_without(removed: Sequence[int]) -> list[int] | None:
        kept = [(u, v) for u, v in arcs if u not in removed and v not in removed]
        order = sorted_topologically(network.order, kept)
        return None if order is None else [v for v in order if v not in removed]

    feedback: list[int] = []
    left = arcs
    while left:
        tails, heads = [u for u, _ in left], [v for _, v in left]
        dead = set(tails) ^ set(heads)  # sources and sinks lie on no cycle
        if not dead:
            feedback.append(max(sorted(set(tails)), key=lambda v: tails.count(v) * heads.count(v)))
            dead = {feedback[-1]}
        left = [(u, v) for u, v in left if u not in dead and v not in dead]
    for v in list(feedback):
        if passes_without([u for u in feedback if u != v]) is not None:
            feedback.remove(v)
    return feedback, passes_without(feedback) or []


def transfer_in_python(
    network: Network,
    feedback: Sequence[int],
    passes: Sequence[int],
    needs: Sequence[int],
    colours: int,
    fields: Fields,
    count_steps: Advance,
) -> list:
    r"""
    Return `\Phi(1), \ldots, \Phi(\text{colours})`, over any ring.

    A vertex ``v`` is placed only after the set ``needs[v]``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.network import Bundle, Network
        sage: from sage_quantum_magnusian.engines.methods.transfer import transfer_in_python
        sage: edge = Network(2, {(0, 1): Bundle(0, 0, 1, 1)})
        sage: transfer_in_python(edge, [], [0, 1], [0, 0], 4, {}, lambda steps: None)
        [0, 1, 3, 6]
    """
    n = network.order
    incoming: list[dict[int, Bundle]] = [{} for _ in range(n)]
    for (u, v), bundle in network.bundles.items():
        incoming[v][u], incoming[u][v] = bundle, bundle.turned()
    # Bit v of a state says that v is placed, and bit n + v that it has this colour.
    everything = (1 << n) - 1
    table: dict[int, Weight] = {0: 1}
    values = []
    for colour in range(colours):
        for v in (*feedback, *passes):
            placed = 1 << v | (v in feedback) << (n + v)
            seen = sum(1 << u | 1 << (n + u) for u in incoming[v])
            field = fields[v][colour] if v in fields else 1
            weights: dict[int, Weight] = {}
            for state in [s for s in table if not s >> v & 1 and not needs[v] & ~s]:
                key = state & seen
                if key not in weights:
                    weights[key] = field * prod(
                        bundle.equal if key >> (n + u) & 1 else bundle.less
                        for u, bundle in incoming[v].items()
                        if key >> u & 1
                    )
                table[state | placed] = table.get(state | placed, 0) + table[state] * weights[key]
            count_steps(len(table) / 2)
        for state in [s for s in table if s > everything]:
            table[state & everything] = table.get(state & everything, 0) + table.pop(state)
        values.append(table.get(everything, 0))
    return values


def python_plan(
    method: str,
    network: Network,
    route: tuple[Sequence[int], Sequence[int], Sequence[int]],
    states: float,
    colours: int,
    bits: float,
) -> Plan:
    """
    Return the plan for :func:`transfer_in_python`, with ``route = (feedback, passes, needs)``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.network import Network
        sage: from sage_quantum_magnusian.engines.methods.transfer import python_plan
        sage: python_plan("one", Network(1, {}), ([], [0], [0]), 2, 3, 2).run(lambda s: None, {})
        [1, 2, 3]
    """
    step = costs.TRANSFER_PYTHON_STEP + network.step_seconds(bits)

    def run(advance: Advance, fields: Fields) -> list:
        return transfer_in_python(network, *route, colours, fields, lambda k: advance(k * step))

    seconds = estimate(colours, network.order / 2, states, step)
    return Plan(method, seconds, estimate(states, 200 + bits / 8), run)


def transfer_plan(network: Network, colours: int, field_bits: float | None = None) -> Plan | None:
    """
    Return the plan whose ``run(advance, fields)`` gives the values at ``1, ..., colours``.

    ``field_bits`` is ``None`` if there will be no fields, and else what they add to a value's size.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.network import Network
        sage: from sage_quantum_magnusian.engines.methods.transfer import transfer_plan
        sage: transfer_plan(Network(int(3), {}), int(4)).run(None, {})
        [1, 8, 27, 64]
    """
    n = network.order
    if n > _MAX_ORDER:
        return None
    feedback, passes = feedback_set(network)
    bits = network.bits(colours) + (field_bits or 0)
    branches = 3.0 ** len(feedback)
    if not is_compiled(network):
        route = (feedback, passes, [0] * n)
        return python_plan("subsets", network, route, branches * 2 ** len(passes), colours, bits)

    table_bytes = 8.0 * 2**n
    halves = not feedback and field_bits is None and within_limits(0, 2 * table_bytes)
    memory = table_bytes * (2.5 if feedback else 2 if halves else 1)
    primes = prime_count(bits)
    steps = branches * ((len(passes) + 2) * 2 ** (len(passes) - 1) + _BRANCH_STEPS)
    seconds = (
        primes * ((colours + 1) // 2 if halves else colours) * steps * costs.TRANSFER_KERNEL_STEP
    )
    by_primes = seconds > costs.WORTH_THREADS and (memory <= _CACHE_BYTES or len(passes) <= 16)
    if by_primes:
        by_primes = within_limits(0, memory * min(primes, limits.threads))

    def method(call: Kernel, reduced: Reduced) -> Residues:
        return call.transfer(reduced, len(feedback), halves, by_primes)

    def run(advance: Advance, fields: Fields) -> list:
        vertices = passes + feedback
        return exact_values(
            network, vertices, colours, fields, method, advance, costs.TRANSFER_KERNEL_STEP
        )

    return Plan("subsets", seconds + costs.PRIME * primes, memory, run)

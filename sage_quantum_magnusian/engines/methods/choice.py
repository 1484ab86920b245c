r"""
The choice among the methods that evaluate a whole network
"""

from __future__ import annotations

from collections.abc import Iterator

from sage_quantum_magnusian.engines.methods.elimination import elimination_plan
from sage_quantum_magnusian.engines.methods.ideals import ideals_plan
from sage_quantum_magnusian.engines.methods.transfer import transfer_plan
from sage_quantum_magnusian.engines.network import Network
from sage_quantum_magnusian.engines.plans import Advance, Plan, cheapest


def _too_wide(*arguments: object) -> None:
    raise MemoryError("the quiver is too large and too dense for every method")


def values_plan(network: Network, colours: int, field_bits: float | None = None) -> Plan:
    """
    Return the best plan whose ``run(advance, fields)`` gives the values at ``1, ..., colours``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.methods.choice import values_plan
        sage: from sage_quantum_magnusian.engines.network import Network
        sage: [values_plan(Network(int(n), {}), int(3)).method for n in (4, 40)]
        ['subsets', 'elimination']
    """

    def candidates() -> Iterator[Plan | None]:
        for method in (transfer_plan, ideals_plan, elimination_plan):
            yield method(network, colours, field_bits)
        yield Plan("none", float("inf"), float("inf"), _too_wide)

    return cheapest(candidates())


def samples_plan(network: Network) -> Plan:
    r"""
    Return the plan for enough values of `\Phi` to determine it.

    It gives the pair of the values at ``-below, ..., 0, ..., order - below`` and ``below``. An
    acyclic network needs only half the colours, as reciprocity gives the negative values.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.methods.choice import samples_plan
        sage: from sage_quantum_magnusian.engines.network import Network
        sage: samples_plan(Network(int(3), {})).run(None)
        ([-1, 0, 1, 8], 1)
    """
    n = network.order
    below = 0 if network.tails_first() is None else n // 2
    positive = values_plan(network, n - below)
    # As at beta = 0: turning the colours round then takes each dual bundle to minus the bundle.
    is_self_dual = network.ring is None and all(
        bundle.less == -bundle.greater for bundle in network.bundles.values()
    )
    sign = (-1) ** (n + is_self_dual * len(network.bundles))
    negative = values_plan(network.dual(), below) if below and not is_self_dual else None

    def run(advance: Advance) -> tuple[list, int]:
        values = positive.run(advance, {})
        dual_values = negative.run(advance, {}) if negative else values[:below]
        return [*(sign * value for value in reversed(dual_values)), 0, *values], below

    if negative is None:
        return positive._replace(run=run)
    memory = max(positive.memory, negative.memory)
    return Plan(positive.method, positive.seconds + negative.seconds, memory, run)

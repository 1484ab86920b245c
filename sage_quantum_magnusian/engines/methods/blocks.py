r"""
The linear coefficient of a network with cut vertices, block by block

The blocks form a tree, and send messages at `q = 0` towards its root as in :mod:`.trees`. The
messages into a vertex are its field. A bridge sends its message by partial sums. A larger block,
with `D` vertices in and below it apart from its cut vertex, sends a polynomial of degree at most
`D` in `x` and `q`. It is sampled for `1 \le x \le q` by a field that pins the cut vertex to the
colour `x`, and continued to `q = 0`.
"""

from __future__ import annotations

from collections.abc import Callable
from operator import mul
from typing import NamedTuple

from sage_quantum_magnusian.core.graphs.structure import blocks
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.engines.interpolation import (
    continued,
    earlier_value,
    linear_coefficient,
)
from sage_quantum_magnusian.engines.methods.choice import values_plan
from sage_quantum_magnusian.engines.methods.trees import message
from sage_quantum_magnusian.engines.network import Fields, Network
from sage_quantum_magnusian.engines.plans import Advance, Plan
from sage_quantum_magnusian.runtime import costs


class _Block(NamedTuple):
    vertices: list[int]  # the cut vertex towards the root is first
    degree: int  # of its message


def _leaves_first(parts: list[list[int]], root: list[int]) -> list[_Block]:
    around: dict[int, list[list[int]]] = {}
    for part in parts:
        for v in part:
            around.setdefault(v, []).append(part)
    order = []
    stack = [(v, part) for v in root for part in around[v] if part is not root]
    while stack:
        cut, part = stack.pop()
        order.append([cut, *(v for v in part if v != cut)])
        stack += [(v, other) for v in order[-1][1:] for other in around[v] if other is not part]
    hanging = dict.fromkeys(around, 0)
    result = []
    for vertices in reversed(order):
        result.append(_Block(vertices, sum(1 + hanging[v] for v in vertices[1:])))
        hanging[vertices[0]] += result[-1].degree
    return result


def _with_fields(network: Network, colours: int, bits: float) -> Plan:
    plan = values_plan(network, colours, bits)
    reducing = network.order * colours * (1 + bits / 50) * network.step_seconds(bits)
    return plan._replace(seconds=plan.seconds + reducing + costs.PLAN)


def _message_plan(network: Network, block: _Block, length: int, vertex_bits: float) -> Plan:
    """``run(advance, fields)`` gives the message at the colours ``1, ..., length``."""
    degree = block.degree
    step = network.step_seconds(degree * vertex_bits)
    send: Callable[[Advance, Fields], list]
    if len(block.vertices) == 2:
        parent, child = block.vertices
        bundle = network.bundles[min(child, parent), max(child, parent)]
        bundle = bundle if child < parent else bundle.turned()

        def send(advance: Advance, fields: Fields) -> list:
            advance(2 * length * step)
            return message(fields.get(1, [1] * length), bundle)

        return Plan("blocks", 2 * length * step, 0, send)

    colours = 2 * degree + 1
    plan = _with_fields(network.induced(block.vertices), colours, degree * vertex_bits)

    def send_sampled(advance: Advance, fields: Fields) -> list:
        samples = []
        for x in range(1, degree + 2):
            pin = [int(colour == x) for colour in range(1, colours + 1)]
            values = plan.run(advance, {**fields, 0: pin})
            samples.append(earlier_value(values[x - 1 : x + degree], x))
        return continued(samples, length)

    seconds = (degree + 1) * (plan.seconds + 2 * length * step)
    return Plan("blocks", seconds, plan.memory, send_sampled)


def blocks_plan(network: Network) -> Plan | None:
    """
    Return the plan for the linear coefficient of a connected network that has a cut vertex.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.engines.methods.blocks import blocks_plan
        sage: from sage_quantum_magnusian.engines.network import integer_network
        sage: from sage_quantum_magnusian.core.parameters import rational_parameters
        sage: _, path = integer_network(edge_data(3, [(1, 0), (2, 1)]), rational_parameters({0: 1, 1: 1}))
        sage: blocks_plan(path).run(lambda seconds: None)
        1/3
    """
    n = network.order
    parts = blocks(n, network.bundles)
    if len(parts) < 2:
        return None
    root = max(parts, key=len)
    outer = _leaves_first(parts, root)
    length = max([n, *(2 * block.degree + 1 for block in outer if len(block.vertices) > 2)])
    vertex_bits = network.bits(length) / n
    plans = [_message_plan(network, block, length, vertex_bits) for block in outer]
    last = _with_fields(network.induced(root), n, (n - len(root)) * vertex_bits)

    def run(advance: Advance) -> Scalar:
        fields: dict[int, list] = {}

        def taken(vertices: list[int], start: int) -> Fields:
            return {i: fields.pop(v) for i, v in enumerate(vertices) if i >= start and v in fields}

        for block, plan in zip(outer, plans):
            sent = plan.run(advance, taken(block.vertices, 1))
            cut = block.vertices[0]
            fields[cut] = list(map(mul, fields[cut], sent)) if cut in fields else sent
        return linear_coefficient([0, *last.run(advance, taken(root, 0))], 0, network.scalars())

    seconds = last.seconds + sum(plan.seconds for plan in plans)
    memory = max(plan.memory for plan in (last, *plans)) + length * n * vertex_bits
    return Plan("blocks", seconds, memory, run)

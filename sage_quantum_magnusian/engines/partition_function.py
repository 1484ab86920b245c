r"""
The polynomial `\Phi` of a network, or only its linear coefficient

Plans from here on give a list of coefficients: all `n + 1` if ``whole``, and else the linear one.
"""

from __future__ import annotations

from collections.abc import Iterator

from sage.all import PolynomialRing

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.engines.interpolation import coefficients, linear_coefficient
from sage_quantum_magnusian.engines.methods.blocks import blocks_plan
from sage_quantum_magnusian.engines.methods.chains import chains_plan
from sage_quantum_magnusian.engines.methods.choice import samples_plan
from sage_quantum_magnusian.engines.network import Network, Weight, integer_network
from sage_quantum_magnusian.engines.plans import Advance, Plan, cheapest
from sage_quantum_magnusian.runtime import costs


def _sampled_plan(network: Network) -> Plan:
    plan = samples_plan(network)

    def run(advance: Advance) -> Scalar:
        values, below = plan.run(advance)
        return linear_coefficient(values, below, network.scalars())

    return plan._replace(run=run)


def _linear_plans(network: Network) -> Iterator[Plan | None]:
    """The likeliest comes first, since planning costs time. Weights that vanish leave few ideals."""
    if network.ring is None and not all(map(all, network.integer_weights())):
        yield _sampled_plan(network)
        yield chains_plan(network)
    else:
        yield chains_plan(network)
        yield _sampled_plan(network)
    yield blocks_plan(network)


def _whole_plan(network: Network, classes: list[int]) -> Plan:
    members: dict[int, list[int]] = {}
    for v, c in enumerate(classes):
        members.setdefault(c, []).append(v)
    plans = [samples_plan(network.induced(part)) for part in members.values()]
    ring = network.scalars()

    def run(advance: Advance) -> list:
        polynomials = PolynomialRing(ring, "q_")
        result = polynomials.one()
        for plan in plans:
            values, below = plan.run(advance)
            result *= polynomials(coefficients(values, -below, ring))
        return [result[k] for k in range(network.order + 1)]

    n = network.order
    seconds = sum(plan.seconds for plan in plans) + n * n * network.step_seconds(network.bits(n))
    memory = max((plan.memory for plan in plans), default=0)
    return Plan("order polynomial", seconds, memory, run)


def network_plan(network: Network, whole: bool, factor: Weight = 1) -> Plan:
    r"""
    Return the plan for the coefficients of ``factor`` times `\Phi`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.network import Network
        sage: from sage_quantum_magnusian.engines.partition_function import network_plan
        sage: [network_plan(Network(int(2), {}), whole, 5).run(None) for whole in (True, False)]
        [[0, 0, 5], [0]]
    """
    classes = vertex_classes(network.order, network.bundles)
    if not factor or (not whole and any(classes)):
        zeros = [network.scalars().zero()] * (network.order + 1 if whole else 1)
        return Plan("zero", 0, 0, lambda advance: zeros)
    if whole:
        plan = _whole_plan(network, classes)
        return plan._replace(run=lambda advance: [factor * c for c in plan.run(advance)])
    plan = cheapest(_linear_plans(network))
    return plan._replace(run=lambda advance: [factor * plan.run(advance)])


def rational_plan(data: EdgeData, beta: Parameters, whole: bool) -> Plan:
    r"""
    Return the plan for the coefficients of `\Phi_G`, for a tadpole-free quiver at rational `\beta`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.engines.partition_function import rational_plan
        sage: from sage_quantum_magnusian.core.parameters import rational_parameters
        sage: rational_plan(edge_data(2, [(1, 0)]), rational_parameters({0: 1}), True).run(None)
        [0, -1/2, 1/2]
    """
    factor, network = integer_network(data, beta)
    plan = network_plan(network, whole, factor)
    return plan._replace(seconds=plan.seconds + costs.PLAN + costs.PLAN_EDGE * len(data.edges))

r"""
The graph functions `e`, `\omega`, `\omega_c` and `\Phi` of any quiver, by the fastest method

The values lie in ``beta.ring``. If all edges are undirected, :func:`omega_c` and
:func:`order_polynomial` give the sums over all orientations.
"""

from __future__ import annotations

from sage.all import QQ, Rational

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData, described
from sage_quantum_magnusian.core.graphs.minors import pruned
from sage_quantum_magnusian.core.graphs.structure import component_count, components, heads_first
from sage_quantum_magnusian.core.parameters import Parameters, rational_parameters
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.engines.methods.small import small_omega
from sage_quantum_magnusian.engines.methods.trees import tree_omega, tree_plan
from sage_quantum_magnusian.engines.partition_function import rational_plan
from sage_quantum_magnusian.engines.plans import execute
from sage_quantum_magnusian.engines.substitution import checked_product
from sage_quantum_magnusian.engines.symbolic import symbolic_plan

_SMALL_TREE = 100  # vertices; these take less time than a plan for them


def _without_composite_edges(data: EdgeData) -> EdgeData | None:
    """Return the Hasse diagram, which has the same values at beta = 1, or ``None`` for a cycle."""
    order = heads_first(data)
    if order is None:
        return None
    position = {v: i for i, v in enumerate(order)}
    reach = [1 << v for v in range(data.order)]
    covers = []
    for edge in sorted(data.edges, key=lambda e: (position[e.tail], -position[e.head])):
        if not reach[edge.tail] >> edge.head & 1:
            reach[edge.tail] |= reach[edge.head]
            covers.append(edge)
    return data.with_edges(covers)


def _tree_value(data: EdgeData) -> Rational:
    if data.edges and not data.edges[0].directed:
        return QQ(-1) ** len(data.edges)
    if (value := small_omega(data)) is not None:
        return value
    if data.order <= _SMALL_TREE:
        return tree_omega(data)
    return execute(tree_plan(data), f"the value of {described(data)}")


def _coefficients(data: EdgeData, beta: Parameters, whole: bool) -> list[Scalar]:
    """For a tadpole-free quiver, which is connected unless ``whole``."""
    if beta.ring is not QQ:
        advice = "Give beta a rational value, or the same symbol on all edges."
        return execute(
            symbolic_plan(data, beta, whole), f"the symbolic value of {described(data)}", advice
        )
    core: EdgeData | None = data
    if all(e.directed and beta.values[e.number] == 1 for e in data.edges):
        core = _without_composite_edges(data)
    if core is None:
        return [QQ.zero()] * (data.order + 1 if whole else 1)
    if not whole and len(core.edges) < core.order:
        return [_tree_value(core)]
    advice = "Dense quivers reach about 30 vertices; sparse ones, and beta = 1, go much further."
    return execute(rational_plan(core, beta, whole), f"the value of {described(data)}", advice)


def _with_tadpoles(value: Scalar, data: EdgeData, beta: Parameters, sign: int = 1) -> Scalar:
    tadpoles = [e for e in data.edges if e.tail == e.head]
    factors = [(sign if e.directed else 2) * beta.minus(e) for e in tadpoles]
    return checked_product([beta.ring(value), *factors], beta.ring)


def _quick_value(data: EdgeData, beta: Parameters) -> Scalar | None:
    return small_omega(data, beta) if beta.ring is QQ else None


def _connected_omega(data: EdgeData, beta: Parameters) -> Scalar:
    if len(data.edges) < data.order:
        return beta.ring(_tree_value(data))
    core = pruned(data)
    if len(core.edges) < len(data.edges):
        return _with_tadpoles(omega_c(core, beta), data, beta)
    return beta.ring(_coefficients(data, beta, whole=False)[0])


def omega_c(data: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `\omega_c`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.engines.evaluate import omega_c
        sage: G = edge_data(3, [(1, 0), (2, 1), (2, 0)])
        sage: omega_c(G, edge_parameters(G))
        1/12*beta_0 + 1/12*beta_1 + 1/6*beta_2
    """
    if (value := _quick_value(data, beta)) is not None:
        return value
    return _connected_omega(data, beta) if component_count(data) == 1 else beta.ring.zero()


def omega(data: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `\omega`, the product of `\omega_c` over the components.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.engines.evaluate import omega
        sage: G = edge_data(4, [(1, 0), (3, 2)])
        sage: omega(G, edge_parameters(G))
        1/4
    """
    if (value := _quick_value(data, beta)) is not None:
        return value
    return checked_product([omega_c(part, beta) for _, part in components(data)], beta.ring)


def order_polynomial(data: EdgeData, beta: Parameters) -> list[Scalar]:
    r"""
    Return the coefficients of `\Phi_G(q)`, from the constant one on.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.engines.evaluate import order_polynomial
        sage: G = edge_data(2, [(1, 0)])
        sage: order_polynomial(G, edge_parameters(G))
        [0, -1/2, 1/2*beta_0]
    """
    return [_with_tadpoles(c, data, beta) for c in _coefficients(pruned(data), beta, whole=True)]


def e(data: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `e`. The share of linear extensions is the leading coefficient of `\Phi_G(q; 1)`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.engines.evaluate import e
        sage: G = edge_data(2, [(1, 0), (0, 0)])
        sage: e(G, edge_parameters(G))
        -1/4*beta_1 + 1/4
    """
    hasse = _without_composite_edges(pruned(data))
    if hasse is None:
        return beta.ring.zero()
    ones = rational_parameters({edge.number: 1 for edge in hasse.edges})
    share = QQ.one()
    for _, part in components(hasse):
        if len(part.edges) >= part.order:
            share *= _coefficients(part, ones, whole=True)[-1]
        elif part.edges:
            share *= execute(tree_plan(part, e=True), f"the value of {described(part)}")
    return _with_tadpoles(share, data, beta, sign=-1)

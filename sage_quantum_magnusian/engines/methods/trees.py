r"""
Trees, which need no subsets

Sum out a subtree, and keep the colour `x` of its parent: the result, a *message*, is a polynomial
in `x` and `q`. The last sum, over the colour of the root, brings a factor `q`. So the linear
coefficient of `\Phi` only needs the messages at `q = 0`, where
`\sum_{y=x+1}^{q} = -\sum_{y=1}^{x}`.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import accumulate
from operator import mul

from sage.all import QQ, PolynomialRing, Rational
from sage.rings.polynomial.polynomial_element import Polynomial

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.engines.interpolation import linear_coefficient
from sage_quantum_magnusian.engines.network import Bundle, Weight
from sage_quantum_magnusian.engines.plans import Advance, Plan
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate


def message(field: Sequence[Weight], bundle: Bundle) -> list[Weight]:
    """
    Return what a vertex with this field sends over ``bundle``, at the colours ``1, 2, ...``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.network import Bundle
        sage: from sage_quantum_magnusian.engines.methods.trees import message
        sage: message([1, 1, 1], Bundle(0, 0, 1, 1)), message([1, 1, 1], Bundle(1, 0, 0, -1))
        ([-1, -2, -3], [0, 1, 2])
    """
    step, tie = bundle.less - bundle.greater, bundle.equal - bundle.less
    return [step * total + tie * value for total, value in zip(accumulate(field), field)]


def _leaves_first(data: EdgeData) -> Iterable[tuple[int, int, bool]]:
    """Return (child, parent, whether the child is the tail), one whole subtree after another."""
    neighbours: list[list[tuple[int, int, bool]]] = [[] for _ in range(data.order)]
    for tail, head, _, _, _ in data.edges:
        neighbours[head].append((tail, head, True))
        neighbours[tail].append((head, tail, False))
    order, stack = [], neighbours[0]
    while stack:
        step = stack.pop()
        order.append(step)
        stack += [below for below in neighbours[step[0]] if below[0] != step[1]]
    return reversed(order)


def tree_omega(data: EdgeData, advance: Advance | None = None) -> Rational:
    r"""
    Return `\omega` of an oriented tree, which does not depend on `\beta`.

    ``advance`` is called with 1 for each edge.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.engines.methods.trees import tree_omega
        sage: tree_omega(edge_data(5, [(k, 0) for k in range(1, 5)])) == bernoulli(4)
        True
    """
    # This is message() for a single edge, less the sign -1 of an edge that points to the parent.
    n = data.order
    ones = [1] * n
    fields: dict[int, list[int]] = {}
    negative = False
    for child, parent, is_tail in _leaves_first(data):
        sums = accumulate(fields.pop(child, ones), initial=0)
        if is_tail:
            negative = not negative
            next(sums)
        fields[parent] = list(map(mul, fields.get(parent, ones), sums))
        if advance:
            advance(1)
    value = linear_coefficient(list(accumulate(fields.get(0, ones), initial=0)), 0, QQ)
    return -value if negative else value


def _tree_e(data: EdgeData, advance: Advance) -> Rational:
    # The volume of the order polytope, with each tail later than its head.
    one = PolynomialRing(QQ, "t").one()
    densities: dict[int, Polynomial] = {}
    for child, parent, is_tail in _leaves_first(data):
        volume = densities.pop(child, one).integral()
        densities[parent] = densities.get(parent, one) * (volume(1) - volume if is_tail else volume)
        advance(1)
    return densities.get(0, one).integral()(1)


def tree_plan(data: EdgeData, *, e: bool = False) -> Plan:
    r"""
    Return the plan for `\omega`, or for `e`, of an oriented tree.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.engines.methods.trees import tree_plan
        sage: tree_plan(edge_data(3, [(1, 0), (2, 0)]), e=True).run(lambda seconds: None)
        1/3
    """
    n = data.order
    number_bytes = n * n.bit_length() / 8
    edge_seconds = estimate(n, costs.INTEGER_STEP + costs.INTEGER_BYTE * number_bytes)
    method = _tree_e if e else tree_omega

    def run(advance: Advance) -> Rational:
        return method(data, lambda edges: advance(edges * edge_seconds))

    return Plan("tree", n * edge_seconds, estimate(5, n, number_bytes), run)

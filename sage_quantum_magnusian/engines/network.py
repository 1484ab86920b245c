r"""
The partition function behind `\Phi_G(q)`

.. MATH::

    \Phi(q) = \sum_{f \colon V \to [q]} \ \prod_{\{u, v\}} w_{uv}(f) \ \prod_v h_v(f(v))

All edges between two vertices form one *bundle*, whose weight `w_{uv}` only asks whether `f(u)` is
less than, equal to or greater than `f(v)`. The *fields* `h_v` are 1, unless they stand for parts of
the graph that were summed out before.

An undirected edge stands for the sum of its two orientations: it weighs `\beta`, or `\beta - 1` at
a tie. A graph of such edges has the polynomial `\mathcal{P}_G(q; \beta)` of the sum rules.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from math import gcd, prod
from typing import NamedTuple, TypeAlias, cast

from sage.all import QQ, Rational

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.structure import sorted_topologically
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.core.types import Ring, Scalar
from sage_quantum_magnusian.runtime import costs

# A Python integer, or an element of the ring of the parameters.
Weight: TypeAlias = Scalar | int
# For some of the vertices, the field at the colours 1, 2, ...
Fields: TypeAlias = Mapping[int, Sequence[Weight]]


class Bundle(NamedTuple):
    """
    The weights of the edges from ``u`` to ``v`` and back, for ``f(u) <, =, > f(v)``.

    ``sense`` is 1 if all edges start at ``u``, so that ``equal == less``; -1 if all start at ``v``,
    so that ``equal == greater``; and else 0.
    """

    less: Weight
    equal: Weight
    greater: Weight
    sense: int

    def turned(self) -> Bundle:
        """
        Return the same bundle, seen from its other end.

        EXAMPLES::

            sage: from sage_quantum_magnusian.engines.network import Bundle
            sage: Bundle(2, 2, 3, 1).turned()
            Bundle(less=3, equal=2, greater=2, sense=-1)
        """
        return Bundle(self.greater, self.equal, self.less, -self.sense)


class Network(NamedTuple):
    """
    Bundles on pairs ``(u, v)`` with ``u < v``.

    If ``ring`` is ``None``, the weights are Python integers. Otherwise they lie in ``ring``, where
    a product and a sum take ``ring_seconds``.
    """

    order: int
    bundles: dict[tuple[int, int], Bundle]
    ring: Ring | None = None
    ring_seconds: float = 0

    def add(self, u: int, v: int, bundle: Bundle) -> None:
        """
        Multiply the weights between ``u`` and ``v`` by those of ``bundle``.

        EXAMPLES::

            sage: from sage_quantum_magnusian.engines.network import Bundle, Network
            sage: N = Network(2, {})
            sage: N.add(0, 1, Bundle(2, 2, 3, 1)); N.add(1, 0, Bundle(5, 5, 7, 1)); N.bundles
            {(0, 1): Bundle(less=14, equal=10, greater=15, sense=0)}
        """
        if u > v:
            u, v, bundle = v, u, bundle.turned()
        old = self.bundles.get((u, v))
        if old is not None:
            less, equal, greater = (a * b for a, b in zip(old[:3], bundle))
            bundle = Bundle(less, equal, greater, old.sense if old.sense == bundle.sense else 0)
        self.bundles[u, v] = bundle

    def induced(self, vertices: Sequence[int]) -> Network:
        """
        Return the network on these vertices, numbered in this order.

        EXAMPLES::

            sage: from sage_quantum_magnusian.engines.network import Bundle, Network
            sage: Network(3, {(0, 2): Bundle(2, 2, 3, 1)}).induced([2, 0]).bundles
            {(0, 1): Bundle(less=3, equal=2, greater=2, sense=-1)}
        """
        position = {v: i for i, v in enumerate(vertices)}
        result = self._replace(order=len(vertices), bundles={})
        for (u, v), bundle in self.bundles.items():
            if u in position and v in position:
                result.add(position[u], position[v], bundle)
        return result

    def arcs(self) -> list[tuple[int, int]]:
        """
        Return the pairs (tail, head) that some edge joins.

        EXAMPLES::

            sage: from sage_quantum_magnusian.engines.network import Bundle, Network
            sage: Network(2, {(0, 1): Bundle(1, 2, 3, 0)}).arcs()
            [(0, 1), (1, 0)]
        """
        forward = [pair for pair, bundle in self.bundles.items() if bundle.sense >= 0]
        return forward + [(v, u) for (u, v), bundle in self.bundles.items() if bundle.sense <= 0]

    def tails_first(self) -> list[int] | None:
        """
        Return the vertices with every tail before its head, or ``None`` for a directed cycle.

        EXAMPLES::

            sage: from sage_quantum_magnusian.engines.network import Bundle, Network
            sage: Network(2, {(0, 1): Bundle(3, 2, 2, -1)}).tails_first()
            [1, 0]
        """
        return sorted_topologically(self.order, self.arcs())

    def dual(self) -> Network:
        r"""
        Return the acyclic network whose ties count as the other inequality.

        By reciprocity for order polynomials, `\Phi(-q) = (-1)^n \Phi^{\mathrm{dual}}(q)`.

        EXAMPLES::

            sage: from sage_quantum_magnusian.engines.network import Bundle, Network
            sage: Network(2, {(0, 1): Bundle(2, 2, 3, 1)}).dual().bundles
            {(0, 1): Bundle(less=2, equal=3, greater=3, sense=-1)}
        """
        bundles = {
            pair: Bundle(less, greater if sense > 0 else less, greater, -sense)
            for pair, (less, _, greater, sense) in self.bundles.items()
        }
        return self._replace(bundles=bundles)

    def integer_weights(self) -> list[tuple[int, int, int]]:
        """
        Return the three weights of each bundle, for a network without a ``ring``.

        EXAMPLES::

            sage: from sage_quantum_magnusian.engines.network import Bundle, Network
            sage: Network(2, {(0, 1): Bundle(2, 2, 3, 1)}).integer_weights()
            [(2, 2, 3)]
        """
        assert self.ring is None
        return cast("list[tuple[int, int, int]]", [b[:3] for b in self.bundles.values()])

    def largest_term(self) -> int:
        """
        Return a bound on the product of the integer weights of a colouring.

        EXAMPLES::

            sage: from sage_quantum_magnusian.engines.network import Bundle, Network
            sage: Network(2, {(0, 1): Bundle(-4, -4, 3, 1)}).largest_term()
            4
        """
        return prod(max(map(abs, weights)) for weights in self.integer_weights())

    def bits(self, colours: int) -> float:
        """
        Return about how many bits an integer value at this many colours takes.

        EXAMPLES::

            sage: from sage_quantum_magnusian.engines.network import Bundle, Network
            sage: Network(10, {}).bits(int(4))
            20
        """
        size = self.order * (colours - 1).bit_length()
        if self.ring is None:
            size += sum((max(map(abs, w)) - 1).bit_length() for w in self.integer_weights())
        return size

    def step_seconds(self, bits: float) -> float:
        """
        Return the time of a product and a sum in Python, for integers of this size.

        EXAMPLES::

            sage: from sage_quantum_magnusian.engines.network import Network
            sage: Network(1, {}).step_seconds(10^6) > 100 * Network(1, {}).step_seconds(60)
            True
        """
        return (
            self.ring_seconds
            if self.ring is not None
            else costs.INTEGER_STEP * (1 + bits / 3000) ** 1.4
        )

    def scalars(self) -> Ring:
        """
        Return the ring of the results.

        EXAMPLES::

            sage: from sage_quantum_magnusian.engines.network import Network
            sage: Network(1, {}).scalars()
            Rational Field
        """
        return QQ if self.ring is None else self.ring


def without_common_factors(network: Network, denominator: int) -> tuple[Rational, Network]:
    """
    Return a factor and a network whose product is an integer network over ``denominator``.

    Small weights need few primes, and a bundle whose weights agree drops out.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.network import *
        sage: factor, N = without_common_factors(Network(2, {(0, 1): Bundle(3, 3, 3, 1)}), 4)
        sage: factor, N.bundles
        (3/4, {})
    """
    numerator = 1
    bundles = {}
    for (pair, old), (less, equal, greater) in zip(
        network.bundles.items(), network.integer_weights()
    ):
        if less == equal == greater:
            numerator *= less
        else:
            common = gcd(less, equal, greater)
            numerator *= common
            bundles[pair] = Bundle(less // common, equal // common, greater // common, old.sense)
    return Rational((numerator, denominator)), Network(network.order, bundles)


def integer_network(data: EdgeData, beta: Parameters) -> tuple[Rational, Network]:
    r"""
    Return a factor and an integer network for a tadpole-free quiver at rational `\beta`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.engines.network import integer_network
        sage: from sage_quantum_magnusian.core.parameters import rational_parameters
        sage: factor, N = integer_network(edge_data(2, [(0, 1)]), rational_parameters({0: 1/3}))
        sage: factor, N.bundles
        (1/3, {(0, 1): Bundle(less=-1, equal=-1, greater=2, sense=1)})
    """
    network = Network(data.order, {})
    denominator = 1
    for tail, head, _, directed, number in data.edges:
        value: Rational = beta.values[number]
        a, b = int(value.numerator()), int(value.denominator())
        bundle = Bundle(a - b, a - b, a + b, 1) if directed else Bundle(a, a - b, a, 0)
        network.add(tail, head, bundle)
        denominator *= 2 * b if directed else b
    return without_common_factors(network, denominator)


def ring_network(
    data: EdgeData, beta: Parameters, ring_seconds: float = costs.RING_STEP
) -> Network:
    """
    Return the network of a tadpole-free quiver, with weights in the ring of its parameters.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.engines.network import ring_network
        sage: G = edge_data(2, [(0, 1)])
        sage: ring_network(G, edge_parameters(G)).bundles[0, 1].greater
        1/2*beta_0 + 1/2
    """
    network = Network(data.order, {}, beta.ring, ring_seconds)
    for edge in data.edges:
        value, minus = beta.values[edge.number], beta.minus(edge)
        if edge.directed:
            network.add(edge.tail, edge.head, Bundle(minus, minus, beta.plus(edge), 1))
        else:
            network.add(edge.tail, edge.head, Bundle(value, value - 1, value, 0))
    return network

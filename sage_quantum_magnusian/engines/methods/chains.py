r"""
The linear coefficient of a sparse network: a chain between two vertices is one edge

As in :mod:`.trees`, the last sum brings a factor `q`, so all others may be taken at `q = 0`. What has
been summed out between two vertices with the colours `x` and `y` is a *chain*: one polynomial
*below* for `y < x`, one at a *tie*, and one *above* for `y > x`. Each is kept by its values at all
colours up to `n`. A polynomial's sum from 1 to `q` vanishes at `q = 0`, so there

.. MATH::

    \sum_{y=1}^{q} K(x, y) = \sum_{y=1}^{x} \bigl( K(x, y) - K_{\mathrm{above}}(x, y) \bigr) .

The summand is the *jump*. In this way a vertex with two neighbours is summed out in `n^2` steps if a
plain bundle joins it to one of them, and else in `n^3`. A *star* with three neighbours takes `n^4`, and
no two stars are adjacent. The sum over the colours up to `Q` of the `r` vertices that remain is a
polynomial of degree at most `n` in `Q`, with the same linear coefficient as `\Phi`. That coefficient
weighs each colouring by its highest colour, and takes `n^r` steps. With three loops, `r \le 3`.

The general master formula has a term for each ordered set partition, and there are at most
`n! \, (3/2)^n` of these. So the integer `\mathrm{lcm}(1, \ldots, n) \, [q] \Phi` is at most
`\mathrm{lcm}(1, \ldots, n) \, n! \, (3/2)^n \prod \max |w_{uv}|`.
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import reduce
from itertools import accumulate
from math import factorial
from typing import NamedTuple

import numpy
from sage.all import Rational

from sage_quantum_magnusian.core.numbers.scalars import object_array
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.engines.interpolation import derivative_weights
from sage_quantum_magnusian.engines.methods.trees import message
from sage_quantum_magnusian.engines.modular import (
    combined,
    is_compiled,
    prime_count,
    primes_for,
    residues_of,
)
from sage_quantum_magnusian.engines.network import Bundle, Network, Weight
from sage_quantum_magnusian.engines.plans import Advance, Plan
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.compiled import kernel_call
from sage_quantum_magnusian.runtime.limits import estimate, limits

_MAX_REST = 8  # vertices; n^9 steps are never the fewest


class ChainOrder(NamedTuple):
    """The ``vertices`` start with ``reduced`` ones of at most two neighbours, and then ``stars``."""

    vertices: list[int]
    reduced: int
    stars: int
    steps: float
    entries: float  # of the tables that are held at one time


def chain_order(network: Network) -> ChainOrder:
    """
    Return the order in which the vertices of a connected network are summed out.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.methods.chains import chain_order
        sage: from sage_quantum_magnusian.engines.network import Network
        sage: chain_order(Network(5, dict.fromkeys([*Combinations(range(4), 2).map(tuple), (0, 4)])))[:3]
        ([4, 0, 1, 2, 3], 1, 1)
    """
    n = network.order
    is_chain: dict[int, dict[int, bool]] = {v: {} for v in range(n)}
    for u, v in network.bundles:
        is_chain[u][v] = is_chain[v][u] = False

    def rank(v: int) -> int:
        """Leaves come first. A chain is then finished before another is begun."""
        links = is_chain.get(v, {})
        return 0 if len(links) == 1 else (2, 1, 3)[sum(links.values())] if len(links) == 2 else 4

    waiting: list[list[int]] = [[] for _ in range(5)]
    for v in range(n):
        waiting[rank(v)].append(v)
    vertices: list[int] = []
    steps, chains, most_chains = 0.0, 0, 0
    while (k := next(k for k in range(5) if waiting[k] or k == 4)) < 4:
        if rank(v := waiting[k].pop()) != k:
            continue
        vertices.append(v)
        links = is_chain.pop(v)
        chains -= sum(links.values())
        steps += 3 * n**3 if k == 3 else 5 * n**2 if k or any(links.values()) else 3 * n
        if k:
            a, b = links
            chains += not is_chain[a].get(b)
            is_chain[a][b] = is_chain[b][a] = True
            most_chains = max(most_chains, chains + 3)
        for u in sorted(links, key=links.__getitem__, reverse=True):
            del is_chain[u][v]
            waiting[rank(u)].append(u)
    stars: list[int] = []
    for v, links in is_chain.items():
        if len(links) == 3 and links.keys().isdisjoint(stars):
            stars.append(v)
    rest = [v for v in is_chain if v not in stars]
    steps += 2 * len(stars) * n**4 + estimate(2 * len(rest), *[n] * len(rest))
    tables = 2 * most_chains + 2 * sum(map(len, is_chain.values()))
    entries = (len(stars) * n + tables + 1) * n**2
    return ChainOrder([*vertices, *stars, *rest], len(vertices), len(stars), steps, entries)


class _Chain(NamedTuple):
    """The branches have a row for each colour of the near vertex, which is summed out next."""

    below: numpy.ndarray
    tie: numpy.ndarray
    above: numpy.ndarray

    def turned(self) -> _Chain:
        return _Chain(self.above.T, self.tie, self.below.T)

    def entries(self) -> numpy.ndarray:
        table = numpy.where(numpy.tri(len(self.tie), dtype=bool), self.above, self.below)
        numpy.fill_diagonal(table, self.tie)
        return table

    def jump(self) -> numpy.ndarray:
        return self.entries() - self.above


def _as_chain(link: Bundle | _Chain, n: int) -> _Chain:
    if isinstance(link, _Chain):
        return link
    less, equal, greater = (object_array([w]) for w in link[:3])
    return _Chain(*map(numpy.broadcast_to, (less, equal, greater), ((n, n), n, (n, n))))


def _swept(chain: _Chain, bundle: Bundle) -> _Chain:
    less, equal, greater = (object_array([w]) for w in bundle[:3])
    total = chain.jump().sum(axis=0)

    def branch(old: numpy.ndarray, start: numpy.ndarray) -> numpy.ndarray:
        return start * total + (less - greater) * old.cumsum(axis=0) + (equal - less) * old

    below = branch(chain.below, greater)
    tie = below.diagonal() + (equal - greater) * (chain.tie - chain.below.diagonal())
    return _Chain(below, tie, branch(chain.above, less))


def _composed(first: _Chain, second: _Chain) -> _Chain:
    jump1, jump2 = first.jump(), second.jump()
    return _Chain(
        second.above.T.dot(jump1) + jump2.T.dot(first.below),
        (first.entries() * second.entries() - first.above * second.above).sum(axis=0),
        second.below.T.dot(jump1) + jump2.T.dot(first.above),
    )


def _star(chains: Sequence[_Chain]) -> numpy.ndarray:
    def summed(a: numpy.ndarray, b: numpy.ndarray, c: numpy.ndarray) -> numpy.ndarray:
        return (a.T[:, None, :] * b.T[None, :, :]).dot(c)

    return summed(*(k.entries() for k in chains)) - summed(*(k.above for k in chains))


def _sum_in_python(
    network: Network, order: ChainOrder, weights: list[int], advance: Advance
) -> Weight:
    """The vertices stand in their order, so the near end of each link is the lower one."""
    n, start = network.order, order.reduced + order.stars
    links: list[dict[int, Bundle | _Chain]] = [{} for _ in range(n)]
    for (u, v), bundle in network.bundles.items():
        links[u][v] = bundle
    fields = [object_array([1] * n)] * n
    colours = numpy.ix_(*[range(n)] * (n - start))
    terms = object_array(weights)[reduce(numpy.maximum, colours)]
    for v in range(start):
        ends = sorted(links[v], key=lambda u: isinstance(links[v][u], Bundle))
        first, *others = map(links[v].pop, ends)
        advance(1 / start)
        if isinstance(first, Bundle) and not others:
            fields[ends[0]] = fields[ends[0]] * object_array(message(list(fields[v]), first))
            continue
        h = fields[v]
        below, tie, above = _as_chain(first, n)
        chain = _Chain(below * h[:, None], tie * h, above * h[:, None])
        if not others:
            fields[ends[0]] = fields[ends[0]] * chain.jump().sum(axis=0)
        elif len(others) == 1:
            (second,) = others
            chain = (
                _swept(chain, second) if isinstance(second, Bundle) else _composed(chain, second)
            )
            chain = chain if ends[1] < ends[0] else chain.turned()
            low, high = sorted(ends)
            if high in links[low]:
                chain = _Chain(*map(numpy.multiply, chain, _as_chain(links[low][high], n)))
            links[low][high] = chain
        else:
            table = _star([chain, *(_as_chain(link, n) for link in others)])
            terms = terms * table[tuple(colours[u - start] for u in ends)]
    for v in range(start, n):
        terms = terms * fields[v][colours[v - start]]
        for u, link in links[v].items():
            terms = terms * _as_chain(link, n).entries()[colours[v - start], colours[u - start]]
    return terms.sum()


def chains_plan(network: Network) -> Plan | None:
    """
    Return the plan for the linear coefficient of a connected network, if few vertices remain.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.engines.methods.chains import chains_plan
        sage: from sage_quantum_magnusian.engines.network import ring_network
        sage: G = edge_data(3, [(1, 0), (2, 1), (2, 0)])
        sage: chains_plan(ring_network(G, edge_parameters(G))).run(lambda seconds: None)
        1/12*beta_0 + 1/12*beta_1 + 1/6*beta_2
    """
    n = network.order
    order = chain_order(network)
    rest = n - order.reduced - order.stars
    if rest > _MAX_REST:
        return None
    bits = network.bits(n) + n

    def prepared() -> tuple[Network, list[int], int]:
        by_colours, denominator = derivative_weights(0, n)
        by_highest = list(accumulate(by_colours[:0:-1]))[::-1]
        return network.induced(order.vertices), by_highest, denominator

    if not is_compiled(network):
        colourings = estimate(*[n] * rest)
        seconds = (order.steps + rest**2 * colourings) * network.step_seconds(bits) + costs.PLAN * n

        def run_in_python(advance: Advance) -> Scalar:
            ordered, weights, denominator = prepared()
            total = _sum_in_python(ordered, order, weights, lambda share: advance(share * seconds))
            return network.scalars()(Rational((1, denominator))) * total

        memory = (order.entries + 2 * colourings) * (200 + bits / 8)
        return Plan("chains", seconds, memory, run_in_python)

    count = prime_count(bits)
    seconds = count * order.steps * costs.CHAIN_KERNEL_STEP

    def run(advance: Advance) -> Scalar:
        ordered, weights, denominator = prepared()
        primes = primes_for(denominator * factorial(n) * 3**n * ordered.largest_term() >> n)
        residues = kernel_call(lambda steps: advance(steps * costs.CHAIN_KERNEL_STEP)).chains(
            residues_of(ordered, n, [], primes),
            [[w % p for w in weights] for p in primes],
            order.reduced,
            order.stars,
            seconds > costs.WORTH_THREADS,
        )
        return Rational((combined(primes, residues)[0], denominator))

    reducing = count * n * (costs.REDUCTION + network.step_seconds(n)) + costs.CHAIN_VERTEX * n
    memory = 8 * order.entries * min(count, limits.threads) + 250 * count * n
    return Plan("chains", seconds + reducing + costs.PRIME * count, memory, run)

r"""
Exact integer values from the kernel, which works modulo primes below `2^{50}`

Bound each term of `\Phi(q)` by the largest weight of every bundle, and sum over the colours of
each vertex separately. For all `q \le Q` this gives

.. MATH::

    |\Phi(q)| \le B = \prod_{\{u, v\}} \max |w_{uv}| \ \prod_v \sum_{x=1}^{Q} |h_v(x)| .

Primes are taken until their product exceeds `2B`, so the residues determine `\Phi(q)` with its sign.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import prod
from typing import Protocol, TypeAlias, cast

from sage.all import Integer, previous_prime

from sage_quantum_magnusian.engines.network import Fields, Network
from sage_quantum_magnusian.engines.plans import Advance
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call

PRIME_BITS = 50

# The fields of Network in cpp/modular.hpp: order, colours, ends, primes, weights and fields.
Reduced: TypeAlias = tuple[int, int, list[int], list[int], list[list[int]], list[list[int]]]
# For each prime, the residues of some values.
Residues: TypeAlias = list[list[float]]


class Kernel(Protocol):
    """The methods of ``kernel.pyx`` that give the values at each number of colours."""

    transfer: Callable[[Reduced, int, bool, bool], Residues]
    ideals: Callable[[Reduced, list[int], list[int], bool], Residues]
    elimination: Callable[[Reduced, bool], Residues]


_next_prime_below: dict[int, int] = {}


def is_compiled(network: Network) -> bool:
    """
    Return whether the kernel can take this network.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.modular import is_compiled
        sage: from sage_quantum_magnusian.engines.network import Network
        sage: is_compiled(Network(1, {})), is_compiled(Network(1, {}, SR))
        (True, False)
    """
    return network.ring is None and has_kernel()


def prime_count(bits: float) -> int:
    """
    Return about how many primes values of this size need.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.modular import prime_count
        sage: prime_count(40), prime_count(100)
        (1, 3)
    """
    return int(bits + 1) // PRIME_BITS + 1


def primes_for(bound: int) -> list[int]:
    """
    Return the fewest of the largest primes below `2^{50}` whose product exceeds twice ``bound``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.modular import primes_for
        sage: [2^50 - p for p in primes_for(2^49)]
        [27, 35]
    """
    primes: list[int] = []
    last, product = 1 << PRIME_BITS, 1
    while not primes or product <= 2 * bound:
        if last not in _next_prime_below:
            _next_prime_below[last] = int(previous_prime(last))
        last = _next_prime_below[last]
        primes.append(last)
        product *= last
    return primes


def residues_of(
    network: Network, colours: int, fields: Sequence[Sequence[int]], primes: list[int]
) -> Reduced:
    """
    Return a network as the kernel takes it. There is a field for every vertex, or for none.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.modular import residues_of
        sage: from sage_quantum_magnusian.engines.network import Bundle, Network
        sage: residues_of(Network(2, {(0, 1): Bundle(-1, -1, 9, 1)}), 4, [], [7])
        (2, 4, [0, 1], [7], [[6, 6, 2]], [[]])
    """
    weights = [w for three in network.integer_weights() for w in three]
    return (
        network.order,
        colours,
        [v for pair in network.bundles for v in pair],
        primes,
        [[w % p for w in weights] for p in primes],
        [[h % p for field in fields for h in field] for p in primes],
    )


def combined(primes: Sequence[int], residues: Residues) -> list[int]:
    """
    Return the integers nearest to 0 that have these residues.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.modular import combined
        sage: combined([int(5), int(7)], [[2, 4], [5, 6]])
        [12, -1]
    """
    modulus = prod(map(Integer, primes))
    values = [Integer(0)] * len(residues[0])
    for p, row in zip(primes, residues):  # the Chinese remainder theorem
        cofactor = modulus // p
        inverse = pow(int(cofactor % p), -1, p)
        values = [value + cofactor * (int(r) * inverse % p) for value, r in zip(values, row)]
    half = modulus // 2
    return [int((value + half) % modulus - half) for value in values]


def exact_values(
    network: Network,
    vertices: Sequence[int],
    colours: int,
    fields: Fields,
    method: Callable[[Kernel, Reduced], Residues],
    advance: Advance,
    step_seconds: float,
) -> list[int]:
    r"""
    Return `\Phi(1), \ldots, \Phi(\text{colours})`, by a method of the kernel.

    ``method(call, network)`` gets the network with its vertices in the order ``vertices``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.modular import exact_values
        sage: from sage_quantum_magnusian.engines.network import Network
        sage: method = lambda call, network: call.elimination(network, False)
        sage: exact_values(Network(2, {}), [0, 1], 2, {0: [-10^20, 1]}, method, None, 0)
        [-100000000000000000000, -199999999999999999998]
    """
    integers = cast("Mapping[int, Sequence[int]]", fields)
    rows = [integers.get(v, [1] * colours)[:colours] for v in vertices] if fields else []
    colourings = prod(sum(map(abs, row)) for row in rows) if rows else colours**network.order
    primes = primes_for(network.largest_term() * colourings)
    reduced = residues_of(network.induced(vertices), colours, rows, primes)
    call = kernel_call(lambda steps: advance(steps * step_seconds))
    return combined(primes, method(call, reduced))

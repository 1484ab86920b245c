r"""
Exact integer values from the kernel, which works modulo primes below `2^{50}`

Bound each term of `\Phi(q)` by the largest weight of every bundle, and sum over the colours of
each vertex separately. For all `q \le Q` this gives

.. MATH::

    |\Phi(q)| \le B = \prod_{\{u, v\}} \max |w_{uv}| \ \prod_v \sum_{x=1}^{Q} |h_v(x)| .

Primes are taken until their product exceeds `2B`, so the residues determine `\Phi(q)` with its sign.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from math import prod
from typing import Any

from sage.all import Integer, previous_prime

from sage_quantum_magnusian.engines.network import Fields, Network
from sage_quantum_magnusian.engines.plans import Advance
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call

PRIME_BITS = 50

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


def _combined(primes: Sequence[int], residues: Sequence[Sequence[float]]) -> list[int]:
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
    method: Callable[[Any, tuple], list[list[float]]],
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
    bundles = network.induced(vertices).bundles
    weights = [w for bundle in bundles.values() for w in bundle[:3]]
    rows = [fields.get(v, [1] * colours)[:colours] for v in vertices] if fields else []
    bound = prod(max(map(abs, bundle[:3])) for bundle in bundles.values())
    bound *= prod(sum(map(abs, row)) for row in rows) if rows else colours**network.order
    primes = primes_for(bound)
    reduced = (
        network.order,
        colours,
        [v for pair in bundles for v in pair],
        primes,
        [[w % p for w in weights] for p in primes],
        [[h % p for row in rows for h in row] for p in primes],
    )
    call = kernel_call(lambda steps: advance(steps * step_seconds))
    return _combined(primes, method(call, reduced))

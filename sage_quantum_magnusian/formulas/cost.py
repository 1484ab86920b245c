r"""
The cost of the paper's sums, so that a hopeless one is refused and a long one shows its progress
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from math import comb, factorial, inf
from typing import TypeVar

from sage.all import SR

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.numbers.scalars import is_polynomial_ring
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import tracked

T = TypeVar("T")

FAST_ADVICE = "The default algorithm goes much further."


@cache
def ordered_partition_count(n: int) -> float:
    """
    Return the number of ordered set partitions of ``n`` things.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formulas.cost import ordered_partition_count
        sage: ordered_partition_count(3)
        13.0
    """
    if n > 100:
        return inf
    return sum(comb(n, k) * ordered_partition_count(k) for k in range(n)) if n else 1.0


def permutation_count(n: int) -> float:
    """
    Return `n!` as a float.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formulas.cost import permutation_count
        sage: permutation_count(4), permutation_count(10^9)
        (24.0, inf)
    """
    return estimate(factorial(min(n, 200)))


def value_size(beta: Parameters) -> float:
    r"""
    Return about how many monomials a product of one `\beta_\pm` for each edge has.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.cost import value_size
        sage: G = edge_data(2, [(1, 0)] * 5)
        sage: [value_size(edge_parameters(G, beta)) for beta in (None, polygen(QQ), 2)]
        [32.0, 6.0, 1.0]
    """
    if not is_polynomial_ring(beta.ring) and beta.ring is not SR:
        return 1.0
    counts = Counter(repr(value) for value in beta.values.values() if not value.is_constant())
    return estimate(*(count + 1 for count in counts.values()))


def term_seconds(data: EdgeData, beta: Parameters) -> float:
    """
    Return the time to form one product over all edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.cost import term_seconds
        sage: G = edge_data(2, [(1, 0)] * 5)
        sage: term_seconds(G, edge_parameters(G, 0)) < 1e-4
        True
    """
    return costs.SUMMAND + costs.EDGE * len(data.edges) + costs.SUMMAND_MONOMIAL * value_size(beta)


def summands(
    items: Iterable[T],
    count: float,
    seconds_each: float,
    what: str,
    *,
    memory: float = 0,
    advice: str = FAST_ADVICE,
) -> Iterator[T]:
    """
    Return an iterator over ``count`` items with a progress bar, unless they pass the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formulas.cost import summands
        sage: sum(summands(range(4), 4, 1e-6, "the sum"))
        6
    """
    seconds = estimate(count, seconds_each)
    require(what, seconds, memory, advice=advice)
    return tracked(items, what, count, seconds)

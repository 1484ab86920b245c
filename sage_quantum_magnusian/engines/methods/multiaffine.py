r"""
The connected `\omega` as a polynomial in one parameter for each edge

It is multiaffine, and two routes give its coefficients.

*Corners.* Each term of a master formula is a product of one `\beta_\pm` for each edge. The kernel
adds up the terms by their signs, and a Walsh--Hadamard transform turns the `2^{|E|}` sums into the
coefficients. This suits few vertices.

*Deletions.* The coefficient of `\prod_{\varepsilon \in A} \beta_\varepsilon` is
`2^{-|A|} \omega_c(G \setminus A; 0)`, which vanishes unless `G \setminus A` is connected. This
suits few loops. It also serves the orientation sum of an undirected graph, without the power of 2.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import islice
from math import comb, factorial, lcm

import numpy
from sage.all import OrderedSetPartitions, Rational

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.minors import deleted
from sage_quantum_magnusian.core.graphs.structure import component_count, heads_first, is_acyclic
from sage_quantum_magnusian.core.parameters import Parameters, rational_parameters
from sage_quantum_magnusian.core.types import Ring, Scalar
from sage_quantum_magnusian.engines.partition_function import rational_plan
from sage_quantum_magnusian.engines.plans import Advance, Plan
from sage_quantum_magnusian.engines.substitution import Terms, generator_places, substituted
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call
from sage_quantum_magnusian.runtime.limits import estimate

_PIECE = 350_000  # terms; Sage builds so many in about half a second, and cannot be stopped in it
_STRETCH = 1 << 22
# Every entry of the transform is a signed sum of terms, at most as many as the ordered set
# partitions, each at most lcm(1, ..., n). For n = 15 that is 2.3e14 * 360360 > 2^63, for 14 not.
_MAX_CORNER_ORDER = 14


def _has_parity(data: EdgeData) -> bool:
    return all(e.directed for e in data.edges) and is_acyclic(data)


def _term_count(data: EdgeData, symbols: int) -> float:
    """An upper bound, by the degree and the parity."""
    loops = len(data.edges) - data.order + 1
    if min(symbols, loops) > 1000:
        return float("inf")
    count = estimate(sum(comb(symbols, k) for k in range(min(symbols, loops) + 1)))
    return count / 2 if _has_parity(data) else count


def _building_cost(terms: float, symbols: Sequence[Scalar], ring: Ring) -> tuple[float, float]:
    is_direct = generator_places(symbols, ring) is not None
    return terms * (
        costs.MONOMIAL_FROM_EXPONENTS if is_direct else costs.MONOMIAL_BY_SUBSTITUTION
    ), terms * (120 if is_direct else 400)


def _pieces(table: numpy.ndarray, denominator: int, count_terms: Advance) -> Iterator[Terms]:
    edges = len(table).bit_length() - 1
    value = cache(lambda numerator: Rational((numerator, denominator)))
    for start in range(0, len(table), _STRETCH):
        masks = start + table[start : start + _STRETCH].nonzero()[0]
        # Sage builds a polynomial fastest from terms in its own order, degree reverse lexicographic.
        bits = numpy.unpackbits(masks.view(numpy.uint8).reshape(-1, 8), axis=1)
        ordered = masks[numpy.argsort(-bits.sum(axis=1, dtype=numpy.int8), kind="stable")]
        for chosen in numpy.array_split(ordered, len(masks) // _PIECE + 1):
            yield kernel_call().terms(edges, chosen, list(map(value, table[chosen].tolist())))
            count_terms(len(chosen))


def corners_plan(data: EdgeData, beta: Parameters) -> Plan | None:
    r"""
    Return the plan for `\omega_c` of a connected tadpole-free quiver by its corners.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.engines.methods.multiaffine import corners_plan
        sage: G = edge_data(2, [(1, 0), (0, 1)])
        sage: corners_plan(G, edge_parameters(G)).run(lambda seconds: None)
        [-1/4*beta_0 - 1/4*beta_1 + 1/2]
    """
    n, m = data.order, len(data.edges)
    if not has_kernel() or n > _MAX_CORNER_ORDER or m > 60 or not data.edges[0].directed:
        return None
    order = heads_first(data)
    position = {v: i for i, v in enumerate(order or range(n))}
    ends = [position[v] for e in data.edges for v in (e.tail, e.head)]
    multiple = lcm(*range(1, n + 1))
    if order:
        summands = factorial(n)
        weights = [(-1) ** (n - 1 - k) * multiple // (n * comb(n - 1, k)) for k in range(n)]
    else:
        summands = int(OrderedSetPartitions(n).cardinality())
        weights = [(-1) ** k * multiple // (k + 1) for k in range(n)]
    symbols = [beta.values[e.number] for e in data.edges]
    terms = _term_count(data, m)
    building, memory = _building_cost(terms, symbols, beta.ring)

    def run(advance: Advance) -> list:
        table = numpy.zeros(1 << m, dtype=numpy.int64)
        call = kernel_call(lambda steps: advance(steps * costs.MULTIAFFINE_KERNEL_STEP))
        call.master_coefficients(n, ends, order is not None, weights, table)
        pieces = _pieces(table, multiple << m, lambda count: advance(count * building / terms))
        return [substituted(pieces, symbols, beta.ring)]

    seconds = (
        (summands + m * 2 ** (m - 1)) * costs.MULTIAFFINE_KERNEL_STEP + building + 2 * costs.PLAN
    )
    return Plan("corners", seconds, 8.0 * 2**m + memory, run)


def deletions_plan(data: EdgeData, beta: Parameters, rational: Parameters) -> Plan:
    r"""
    Return the plan for `\omega_c` of a connected tadpole-free quiver by deletions.

    The edges in ``rational`` keep these values, and all others count as variables.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.engines.methods.multiaffine import deletions_plan
        sage: G = edge_data(2, [(1, 0), (0, 1)])
        sage: from sage_quantum_magnusian.core.parameters import rational_parameters
        sage: deletions_plan(G, edge_parameters(G), rational_parameters({1: 3})).run(lambda seconds: None)
        [-1/4*beta_0 - 1/4]
    """
    free = [e.number for e in data.edges if e.number not in rational.values]
    symbols = [beta.values[k] for k in free]
    at_zero = rational_parameters({**dict.fromkeys(free, 0), **rational.values})
    has_parity = _has_parity(data) and not any(at_zero.values.values())
    base = 2 if data.edges[0].directed else 1
    count = _term_count(data, len(free))
    building, memory = _building_cost(count, symbols, beta.ring)
    largest = rational_plan(
        data, rational_parameters({**dict.fromkeys(free, 2), **rational.values}), False
    )
    # Most terms have nearly all loops cut, and are cheaper than the whole quiver.
    each = costs.MULTIAFFINE_PYTHON_EDGE * len(data.edges) + largest.seconds / 8

    def terms(advance: Advance) -> Iterator[tuple[tuple[int, ...], Rational]]:
        stack: list[tuple[EdgeData, tuple[int, ...]]] = [(data, ())]
        while stack:
            rest, cut = stack.pop()
            loops = len(rest.edges) - rest.order + 1
            if not (has_parity and loops % 2):
                (value,) = rational_plan(rest, at_zero, False).run(lambda seconds: None)
                yield tuple(int(i in cut) for i in range(len(free))), value / base ** len(cut)
                advance(each)
            for i in range(cut[-1] + 1 if cut else 0, len(free) if loops else 0):
                smaller = deleted(rest, (free[i],))
                if component_count(smaller) == 1:
                    stack.append((smaller, (*cut, i)))

    def run(advance: Advance) -> list:
        stream = terms(advance)
        return [
            substituted(
                iter(lambda: dict(islice(stream, _PIECE // len(free) + 1)), {}), symbols, beta.ring
            )
        ]

    seconds = largest.seconds + count * each + building
    return Plan("deletions", seconds, largest.memory + memory, run)

r"""
The values of all graphs in an array

The kernel runs :mod:`~sage_quantum_magnusian.engines.methods.small` on each graph, modulo `2^{32}`,
`2^{64}` or `2^{128}`. The acyclic master formula has a term for each permutation, and the Eulerian
number `A_{n,k}` counts those with the factor `d_{n,k}`. With integer weights of size at most `w` on `m`
edges, the integer `\mathrm{lcm}(1, \ldots, n) \, \omega_c` is therefore at most

.. MATH::

    \mathrm{lcm}(1, \ldots, n) \, w^m \sum_k A_{n,k} \, |d_{n,k}|,
    \qquad |d_{n,k}| = \frac{1}{n \binom{n-1}{k}} .

The word is the smallest that holds this with a sign. Beyond all, each graph goes to the general
engines instead.
"""

from __future__ import annotations

import sys
from collections.abc import Sequence
from functools import cache
from math import comb, factorial, lcm

import numpy
from sage.all import QQ
from sage.combinat.combinat import eulerian_number

from sage_quantum_magnusian.core.graphs.arrays import row_data
from sage_quantum_magnusian.core.graphs.minors import directed_core
from sage_quantum_magnusian.core.parameters import rational_parameters
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.engines.network import Bundle, Network, without_common_factors
from sage_quantum_magnusian.engines.partition_function import network_plan
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call

# For each kind of edge, the weights that take the places of beta_+ and beta_-.
Point = Sequence[tuple[int, int]]

_MAX_EXTENSIONS_ORDER = 20  # 20! < 2^64


def denominator(order: int) -> int:
    """
    Return the factor that makes every value on ``order`` vertices an integer.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.small_values import denominator
        sage: denominator(5)
        60
    """
    return lcm(*range(1, order + 1))


@cache
def _largest_value(n: int) -> int:
    shares = (denominator(n) // (n * comb(n - 1, k)) for k in range(n))
    return sum(int(eulerian_number(n, k)) * share for k, share in enumerate(shares))


def word_bytes(order: int, size: int, points: Sequence[Point]) -> int | None:
    """
    Return the size of the kernel's word that holds the values of graphs with ``size`` edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.small_values import word_bytes
        sage: [word_bytes(2, size, [[(2, 1)]]) for size in (29, 30, 61, 62, 125, 126)]
        [4, 8, 8, 16, 16, None]
    """
    w = max(abs(x) for point in points for pair in point for x in pair)
    if w >= 2**63 or (w > 1 and size > 127):
        return None
    bound = _largest_value(order) * w**size
    return next((width for width in (4, 8, 16) if bound < 2 ** (8 * width - 1)), None)


def _value(order: int, row: list[list[int]], point: Point) -> int:
    network = Network(order, {})
    for tail, head, kind in row:
        plus, minus = point[kind]
        network.add(tail, head, Bundle(minus, minus, plus, 1))
    factor, network = without_common_factors(network, 1)
    (value,) = network_plan(network, False, factor * denominator(order)).run(lambda seconds: None)
    return int(value)


def small_omegas(
    order: int, edges: numpy.ndarray, points: Sequence[Point]
) -> tuple[numpy.ndarray, list[tuple[int, ...]]]:
    """
    Return an index for each graph, and the distinct tuples of values at the ``points``.

    The values are multiplied by :func:`denominator`. The graphs must be acyclic, and have no
    undirected edges.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.expansion.enumeration.small_values import small_omegas
        sage: edges = numpy.array([[[1, 0, 0], [2, 0, 0]], [[1, 0, 0], [2, 1, 0]]], dtype="uint8")
        sage: indices, rows = small_omegas(3, edges, [[(1, 0)] * 4])
        sage: indices.tolist(), rows
        ([0, 1], [(1,), (2,)])
    """
    indices = numpy.empty(len(edges), dtype=numpy.uint32)
    if has_kernel() and (width := word_bytes(order, edges.shape[1], points)):
        flat = [[x for pair in point for x in pair] for point in points]
        rows = kernel_call(kernel="expansion.enumeration").small_omegas(
            order, numpy.ascontiguousarray(edges), flat, width, indices
        )
        words = [slice(i * width, (i + 1) * width) for i in range(len(points))]
        columns = [[int.from_bytes(r[w], sys.byteorder, signed=True) for r in rows] for w in words]
        return indices, list(zip(*columns))
    known: dict[tuple, int] = {}
    for i, row in enumerate(edges.tolist()):
        values = tuple(_value(order, row, point) for point in points)
        indices[i] = known.setdefault(values, len(known))
    return indices, list(known)


def linear_extension_counts(order: int, edges: numpy.ndarray) -> numpy.ndarray:
    """
    Return the number of linear extensions of each graph's directed core.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.expansion.enumeration.small_values import linear_extension_counts
        sage: edges = numpy.array([[[1, 0, 0], [2, 0, 0]], [[1, 0, 0], [1, 2, 1]]], dtype="uint8")
        sage: linear_extension_counts(3, edges).tolist()
        [2, 3]
    """
    if has_kernel() and order <= _MAX_EXTENSIONS_ORDER:
        counts = numpy.empty(len(edges), dtype=numpy.uint64)
        kernel_call(kernel="expansion.enumeration").linear_extensions(order, edges, counts)
        return counts
    no_parameters = rational_parameters({})
    shares = (evaluate.e(directed_core(row_data(order, r)), no_parameters) for r in edges.tolist())
    return numpy.array([int(QQ(factorial(order) * share)) for share in shares], dtype=object)

r"""
The convolution of functions on all acyclic quivers up to some numbers of vertices and edges

A series `\sum_G c_G \, G` stands for the function `G \mapsto \sigma(G) \, c_G`. The kernel lists the
quivers and their splittings as arrays of numbers, and NumPy does the arithmetic, in any ring.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from math import factorial, inf, prod
from typing import NamedTuple

import numpy

from sage_quantum_magnusian.core.graphs.arrays import MAX_ORDER
from sage_quantum_magnusian.core.graphs.keys import MOST_EDGES
from sage_quantum_magnusian.core.numbers.scalars import object_array
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.hopf.classes import Component, Kind, Monomial
from sage_quantum_magnusian.hopf.cuts.terms import minors_of
from sage_quantum_magnusian.hopf.splitting.rule import SplittingRule
from sage_quantum_magnusian.hopf.sums import TERM_BYTES, Sum, binomial_estimate
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call
from sage_quantum_magnusian.runtime.garbage import collection_paused
from sage_quantum_magnusian.runtime.limits import estimate
from sage_quantum_magnusian.runtime.progress import Progress, tracked

_QUIVERS_AT_ONCE = 2000


class Polynomial(NamedTuple):
    """
    A noncommutative polynomial in some series. Each of its ``products`` multiplies two series, by their
    places in a list, and appends the result. Its value is that list combined with the ``coefficients``.
    """

    products: Sequence[tuple[int, int]]
    coefficients: Sequence[Scalar | int]


def number_of_quivers(kinds: Sequence[Kind], vertices: int, edges: int) -> float:
    """
    Estimate the number of acyclic quivers with at most so many vertices, and just so many edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.classes import kind_of
        sage: from sage_quantum_magnusian.hopf.splitting.series import number_of_quivers
        sage: 1/2 < number_of_quivers([kind_of(None, True)], 2, 9) < 10
        True
    """
    ways = sum(1 + kind.directed for kind in kinds)
    counts = (
        binomial_estimate(ways * n * (n - 1) // 2 + edges - 1, edges) / factorial(n)
        for n in range(2, min(vertices, 2 * edges, 99) + 1)
    )
    return max(sum(counts), not edges)


def convolution_needs(
    kinds: Sequence[Kind], vertices: int, edges: int, products: int
) -> tuple[float, float]:
    """
    Return the seconds and the bytes that :func:`convolved` needs, or infinity where it cannot run.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.classes import kind_of
        sage: from sage_quantum_magnusian.hopf.splitting.series import convolution_needs
        sage: convolution_needs([kind_of(None, True)], 100, 3, 1)
        (inf, inf)
    """
    if not has_kernel() or vertices > MAX_ORDER or edges > MOST_EDGES:
        return inf, inf
    count = rows = 0.0
    for n in range(vertices + 1):
        for size in range(edges + 1):
            quivers, joined = number_of_quivers(kinds, n, size), min(n, size + 2)
            count, rows = count + quivers, rows + estimate(quivers, 2**joined, n - joined + 1)
    seconds = count * costs.HOPF_PYTHON_TERM + rows * (1 + products) * costs.SPLITTING_IN_ARRAYS
    return seconds, count * (2 * TERM_BYTES + 150 * products)


def _symmetry_factor(m: Monomial, of_part: dict[Component, int]) -> int:
    bullets, parts = m
    if len(parts) == 1:
        return factorial(bullets) * of_part[parts[0]]
    return factorial(bullets) * prod(
        factorial(k) * of_part[x] ** k for x, k in Counter(parts).items()
    )


class _Function:
    """The values on all quivers. Where ``support`` is false, a value is known to be zero."""

    def __init__(self, count: int) -> None:
        self.values = numpy.zeros(count, dtype=object)
        self.support = numpy.zeros(count, dtype=bool)

    def add_terms(self, quivers: numpy.ndarray, terms: numpy.ndarray) -> None:
        """Set the values on some quivers, given in ascending order, to the sums of their terms."""
        if len(quivers):
            starts = numpy.flatnonzero(numpy.diff(quivers, prepend=-1))
            self.values[quivers[starts]] = numpy.add.reduceat(terms, starts)
            self.support[quivers[starts]] = True


def convolved(
    rule: SplittingRule,
    kinds: Sequence[Kind],
    bounds: tuple[int, int],
    series: Sequence[Sum],
    polynomial: Polynomial,
) -> Sum:
    """
    Return a polynomial in some series of acyclic quivers, whose product is the convolution.

    EXAMPLES::

        sage: from sage_quantum_magnusian import GraphSeries
        sage: A = GraphSeries({"1": 1}, 2, 1, basis="BW"); A.star(A)  # indirect doctest
        •^2 + [1--2] + O(3 vertices, 2 edges)
    """
    ranked = tuple(sorted(kinds, key=lambda kind: kind.order))
    seconds = convolution_needs(ranked, *bounds, len(polynomial.products))[0]
    with collection_paused():
        with Progress("listing graphs", None, seconds) as bar:
            listing = kernel_call(bar.advance, kernel="hopf.cuts").acyclic_quivers(
                *bounds,
                bytes(2 * rank + kind.directed for rank, kind in enumerate(ranked)),
                bytes(rule.open_passages(ranked)),
                minors_of(ranked),
            )
            monomials, of_part = listing.monomials(), listing.symmetry_factors()
        symmetries = [_symmetry_factor(m, of_part) for m in monomials]
        functions = [_Function(len(monomials)) for _ in polynomial.coefficients]
        for function, terms in zip(functions, series):
            places = [k for k, m in enumerate(monomials) if m in terms]
            values = [terms[monomials[k]] * symmetries[k] for k in places]
            function.add_terms(numpy.array(places), object_array(values))

        # Both parts of a splitting come no later than the quiver, so each batch finds them done.
        starts = range(0, len(monomials), _QUIVERS_AT_ONCE)
        for start in tracked(starts, "star product", len(starts), seconds):
            rows = listing.split(start, min(start + _QUIVERS_AT_ONCE, len(monomials)))
            table = numpy.frombuffer(rows, dtype=numpy.int64).reshape(-1, 5)
            weights = object_array([rule.weight(ranked, x) for x in listing.crossings()])
            weighted: dict[int, tuple[numpy.ndarray, ...]] = {}
            for result, (i, j) in zip(functions[len(series) :], polynomial.products):
                if i not in weighted:
                    quiver, left, right, crossing, ways = table[functions[i].support[table[:, 1]]].T
                    terms = functions[i].values[left] * weights[crossing]
                    terms[ways > 1] *= ways[ways > 1].astype(object)
                    weighted[i] = quiver, right, terms
                quiver, right, terms = weighted[i]
                kept = functions[j].support[right]
                result.add_terms(quiver[kept], terms[kept] * functions[j].values[right[kept]])

        total = _Function(len(monomials))
        for function, c in zip(functions, polynomial.coefficients):
            if c:
                places = numpy.flatnonzero(function.support)
                total.values[places] += function.values[places] * object_array([c])
                total.support[places] = True
        return {
            monomials[k]: total.values[k] / symmetries[k]
            for k in numpy.flatnonzero(total.support).tolist()
        }

r"""
Products of formal sums of graphs, up to some numbers of vertices and edges

The star product is the convolution of the splitting coproduct, with its factors exchanged: a
contraction is a directed edge with the weight `(\beta + 1)/2` if its head is in the right operator
and `(\beta - 1)/2` if not, or an undirected edge with the weight `\gamma`. A red edge has the weights
1 and 0, and a blue one 0 and 1.

That route runs over all graphs within the bounds. Wick's route, in ``wick.py``, joins the given terms
in all ways. It is the check of the other, and takes over for a few large graphs, and without the kernel.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Sequence
from contextlib import suppress
from functools import reduce
from itertools import product
from math import gcd
from typing import Any, NamedTuple

from sage.all import QQ, get_coercion_model

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED
from sage_quantum_magnusian.core.numbers.scalars import as_element, characteristic
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.hopf.classes import Kind, kind_of, size_of
from sage_quantum_magnusian.hopf.dual.values import Value, common_value_ring
from sage_quantum_magnusian.hopf.splitting.rule import SplittingRule, edge_factors
from sage_quantum_magnusian.hopf.splitting.series import (
    Polynomial,
    convolution_needs,
    convolved,
    number_of_quivers,
)
from sage_quantum_magnusian.hopf.sums import TERM_BYTES, binomial_estimate, multiplied
from sage_quantum_magnusian.operators import wick
from sage_quantum_magnusian.operators.graphs.kernels import simplest
from sage_quantum_magnusian.operators.wick import FormalSum
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require, within_limits
from sage_quantum_magnusian.runtime.messages.arguments import one_of
from sage_quantum_magnusian.runtime.progress import Progress

Size = tuple[int, int]  # vertices and edges

_RB_KINDS = (kind_of(RED, True), kind_of(BLUE, True))
_DU_KINDS = (kind_of(None, True), kind_of(None, False))
_MOST_FOLLOWED_EDGES = 200  # an estimate with more contractions than these is hopeless anyway


class SeriesBasis(NamedTuple):
    """The basis of a series. BW is DU at its own parameters."""

    name: str
    beta: Scalar
    gamma: Scalar

    def parameters(self) -> dict[str, Scalar]:
        """
        Return beta and gamma. As in the coefficients, a float stands for the rational that it equals.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.series_products import SeriesBasis
            sage: SeriesBasis("DU", 0.25, 1).parameters()
            {'beta': 1/4, 'gamma': 1}
        """
        return (
            {}
            if self.name == "RB"
            else {"beta": simplest(self.beta), "gamma": simplest(self.gamma)}
        )


def in_one_ring(*sums: dict[Any, Scalar]) -> Sequence[dict[Any, Scalar]]:
    """
    Return the sums, with all values in one ring where Sage would not bring them together.

    That is so for a rational number and a finite field, and for polynomials in different variables.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.series_products import in_one_ring
        sage: in_one_ring({"a": 1/2}, {"b": GF(7)(1)})
        [{'a': 4}, {'b': 1}]
    """
    rings = dict.fromkeys(c.parent() for terms in sums for c in terms.values())
    with suppress(TypeError):
        get_coercion_model().common_parent(QQ, *rings)
        return sums
    zero = Value(reduce(common_value_ring, sorted(rings, key=characteristic, reverse=True)).zero())
    return [{key: (Value(c) + zero).exact for key, c in terms.items()} for terms in sums]


def _by_size(terms: FormalSum) -> dict[Size, FormalSum]:
    groups: dict[Size, FormalSum] = defaultdict(dict)
    for m, c in terms.items():
        groups[size_of(m)][m] = c
    return groups


def disjoint_product(left: FormalSum, right: FormalSum, bounds: Size) -> FormalSum:
    """
    Return the commutative product.

    EXAMPLES::

        sage: from sage_quantum_magnusian import GraphSeries
        sage: GraphSeries({"1": 1, "2->1:red": 1}, 3, 1)^2  # indirect doctest
        •^2 + 2*•*[2->1:red] + O(4 vertices, 2 edges)
    """
    left, right = in_one_ring(left, right)
    groups = product(_by_size(left).items(), _by_size(right).items())
    pairs = [
        (a, b) for ((n, e), a), ((m, f), b) in groups if n + m <= bounds[0] and e + f <= bounds[1]
    ]
    count = sum(len(a) * len(b) for a, b in pairs)
    require("this product of graph series", count * costs.HOPF_TERM, count * TERM_BYTES)
    with Progress("product", count, count * costs.HOPF_TERM) as bar:
        return wick.collected(term for a, b in pairs for term in multiplied(a, b, bar=bar).items())


def _wick_seconds(
    series: Sequence[FormalSum], polynomial: Polynomial, bounds: Size, basis: SeriesBasis
) -> float:
    """Follow the number of RB graphs of each size through the products. A change of basis adds little."""

    def capped(counts: dict[Size, float]) -> dict[Size, float]:
        most = {size: number_of_quivers(_RB_KINDS, *size) * (size[0] + 1) for size in counts}
        return {size: min(count, most[size]) for size, count in counts.items()}

    sizes, graphs = [], 0.0
    for terms in series:
        counts: dict[Size, float] = dict(Counter(map(size_of, terms)))
        if basis.name != "RB":
            counts = {(n, e): estimate(count, 3**e) for (n, e), count in counts.items()}
        sizes.append(capped(counts))
    for i, j in polynomial.products:
        counts = defaultdict(float)
        for ((n, e), a), ((m, f), b) in product(sizes[i].items(), sizes[j].items()):
            if n + m <= bounds[0] and (room := bounds[1] - e - f) >= 0:
                graphs += a * b * binomial_estimate(2 * n * m + room, room)
                counts[n + m, e + f] += a * b
                for k in range(1, min(room, _MOST_FOLLOWED_EDGES) + 1) if n * m else ():
                    counts[n + m, e + f + k] += a * b * binomial_estimate(2 * n * m + k - 1, k)
        sizes.append(capped(counts))
    return graphs * costs.WICK_GRAPH


def _by_wick(
    series: Sequence[FormalSum], polynomial: Polynomial, bounds: Size, basis: SeriesBasis
) -> FormalSum:
    is_rb = basis.name == "RB"
    found = [terms if is_rb else wick.to_rb(terms, basis.beta, basis.gamma) for terms in series]
    for i, j in polynomial.products:
        found.append(wick.star_product(found[i], found[j], *bounds))
    summands = zip(found, polynomial.coefficients)
    total = wick.collected((m, c * x) for terms, c in summands if c for m, x in terms.items())
    return total if is_rb else wick.from_rb(total, basis.beta, basis.gamma)


def _rule(basis: SeriesBasis) -> SplittingRule:
    def factors(kind: Kind) -> tuple[Scalar, Scalar]:
        if basis.name == "RB":
            return QQ(kind.label == RED), QQ(kind.label == BLUE)
        return edge_factors(basis.beta, basis.gamma, kind.directed)

    return SplittingRule(factors)


def star_polynomial(
    series: Sequence[FormalSum],
    polynomial: Polynomial,
    bounds: Size,
    basis: SeriesBasis,
    algorithm: str | None,
) -> FormalSum:
    """
    Return a polynomial in some series under the star product, by the faster route or by ``"wick"``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import GraphSeries
        sage: A = GraphSeries.magnusian(3, 3, basis="BW")
        sage: A.star(A) == A.star(A, algorithm="wick")  # indirect doctest
        True
    """
    if algorithm is not None:
        one_of(algorithm, "algorithm", ["wick"])
    orders = [max((size_of(m)[0] for m in terms), default=0) for terms in series]
    for i, j in polynomial.products:
        orders.append(orders[i] + orders[j])
    bounds = min(bounds[0], max(orders)), bounds[1]
    coefficients = {k: as_element(c, "a factor") for k, c in enumerate(polynomial.coefficients)}
    parameters, coefficients, *series = in_one_ring(basis.parameters(), coefficients, *series)
    basis = SeriesBasis(basis.name, *parameters.values()) if parameters else basis
    polynomial = polynomial._replace(coefficients=list(coefficients.values()))
    modulus = characteristic(coefficients[0].parent())
    if any(gcd(modulus, k) > 1 for k in range(2, min(modulus, max(bounds)) + 1)):
        algorithm = "wick"  # the convolution divides by every symmetry factor
    kinds = _RB_KINDS if basis.name == "RB" else _DU_KINDS
    seconds, memory = convolution_needs(kinds, *bounds, len(polynomial.products))
    what = "this star product of graph series"
    if algorithm or seconds > costs.WORTH_A_CHOICE or not within_limits(seconds, memory):
        by_wick = _wick_seconds(series, polynomial, bounds, basis)
        is_only_way = within_limits(by_wick) and not within_limits(seconds, memory)
        if algorithm or by_wick <= seconds or is_only_way:
            require(what, by_wick)
            try:
                return _by_wick(series, polynomial, bounds, basis)
            except ZeroDivisionError:
                ring = coefficients[0].parent()
                raise ValueError(
                    f"{what} has a denominator that is not invertible in {ring}"
                ) from None
    require(what, seconds, memory)
    exchanged = polynomial._replace(products=[(j, i) for i, j in polynomial.products])
    return convolved(_rule(basis), kinds, bounds, series, exchanged)

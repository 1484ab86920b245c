r"""
Tables and lists of graphs, summed on an oscillator
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from math import factorial

import numpy
from sage.all import QQ, SR

from sage_quantum_magnusian.core.conventions import bw_sign
from sage_quantum_magnusian.core.graphs.arrays import row_data
from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.minors import directed_core
from sage_quantum_magnusian.core.graphs.structure import components, is_acyclic
from sage_quantum_magnusian.core.parameters import rational_parameters
from sage_quantum_magnusian.core.results.table_data import Block, Request, coefficient
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.expansion.enumeration.estimates import estimated_counts
from sage_quantum_magnusian.expansion.magnusian import magnusian
from sage_quantum_magnusian.expansion.request import make_request
from sage_quantum_magnusian.expansion.table import contents_of
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, data_of
from sage_quantum_magnusian.operators.graphs.graph_integrals import GraphSum
from sage_quantum_magnusian.operators.graphs.kernels import simplest, without_dressing
from sage_quantum_magnusian.operators.symbols.notation import GraphNotation
from sage_quantum_magnusian.operators.symbols.star import SymbolTerms, combination
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import tracked

_ADVICE = "magnus() without graphs goes further."
_FEW_TIME_ORDERS = 1000


def acyclic_data(G: MixedQuiver, what: str) -> EdgeData:
    """
    Return the data of a graph, if its times can be ordered.

    EXAMPLES::

        sage: from sage_quantum_magnusian import GraphSeries
        sage: GraphSeries({"1->2->1": 1}, 2, 2)  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: a graph series needs an acyclic graph, but ... has a directed cycle or a tadpole
    """
    if not is_acyclic(data_of(G)):
        raise ValueError(
            f"{what} needs an acyclic graph, but {G} has a directed cycle or a tadpole"
        )
    return data_of(G)


def _time_order_count(graph: EdgeData) -> float:
    share = evaluate.e(directed_core(graph), rational_parameters({}))
    return estimate(factorial(graph.order) * share)


def graph_sum(
    notation: GraphNotation,
    A: SymbolTerms,
    terms: Iterable[tuple[EdgeData, Scalar]],
    basis: str,
    beta: Scalar,
    gamma: Scalar,
) -> SymbolTerms:
    """
    Return the sum of some graph integrals, each times its coefficient.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver, Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: osc = Oscillator(a, time=t, annihilation=a, creation=ad)
        sage: osc.integral(MixedQuiver(vertices=range(20)))  # indirect doctest
        t^20*a^20
    """
    algebra = notation.algebra
    degree = algebra.degree(A)
    total, products = GraphSum(algebra, A, basis, beta), []
    modes, spread = len(algebra.modes), total.spread()
    for graph, c in terms:
        if max(Counter(v for edge in graph.edges for v in edge[:2]).values(), default=0) > degree:
            continue
        orders, parts = _time_order_count(graph), components(graph)
        if orders > _FEW_TIME_ORDERS and len(parts) > 1:  # the integral is the product of theirs
            factors = (
                graph_sum(notation, A, [(part, QQ.one())], basis, beta, gamma) for _, part in parts
            )
            product = reduce(lambda f, g: algebra.products([(f, g)]), factors)
            products.append((notation.scalar(c), product))
            continue
        expansions = min(estimate(modes / spread, *[1 + spread / 2] * len(graph.edges)), 1e5)
        require(
            "this graph integral",
            estimate(orders, costs.TIME_ORDER + costs.TIME_ORDER_WORD * expansions),
        )
        undirected = sum(not edge.directed for edge in graph.edges)
        total.add(graph, without_dressing(c, gamma, undirected), orders)
    return combination([(1, total.value(notation.scalar)), (1, algebra.products(products))])


def _graph_seconds(modes: int, spread: float, order: int, size: int) -> float:
    """The first edge may take any mode, and each further one only the ``spread`` of its neighbours."""
    expansions = min(estimate(modes / spread, *[0.4 + spread] * size), 1e5)
    return costs.GRAPH_INTEGRAL + estimate(
        factorial(min(order, 99)) ** 0.5 + size, expansions, costs.RING_STEP
    )


def _within_degree(block: Block, degree: int) -> numpy.ndarray:
    ends = block.edges[:, :, :2]
    degrees = [(ends == v).sum(axis=(1, 2)) for v in range(block.sector.order)]
    return numpy.flatnonzero(numpy.max(degrees, axis=0) <= degree)


def table_sum(
    notation: GraphNotation, A: SymbolTerms, request: Request, blocks: Sequence[Block]
) -> SymbolTerms:
    r"""
    Return `\sum_G I(G) \, \omega(G)/\sigma(G)`, without the graphs that the degree of ``A`` rules out.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator, magnusian
        sage: R.<t, a, ad> = QQ[]
        sage: osc = Oscillator(t*a + ad, time=t, annihilation=a, creation=ad)
        sage: magnusian(2, range(5), basis="DU").evaluate(osc)  # indirect doctest
        1/12*t^3
    """
    if not request.ring.is_exact() and request.ring is not SR:
        raise ValueError(
            f"only an exact table can be evaluated, but its values lie in {request.ring}"
        )
    if request.has_undirected:
        without_dressing(request.gamma, request.gamma, 1)  # at gamma = 0 such terms are missing
    algebra = notation.algebra
    degree = algebra.degree(A)
    chosen = [(block, _within_degree(block, degree)) for block in blocks]
    total = GraphSum(algebra, A, request.basis, simplest(request.beta))
    modes, spread = len(algebra.modes), total.spread()
    seconds = sum(
        len(rows) * _graph_seconds(modes, spread, block.sector.order, block.edges.shape[1])
        for block, rows in chosen
    )
    require("the sum of this table on this oscillator", seconds, advice=_ADVICE)

    def terms() -> Iterator[tuple[EdgeData, Scalar]]:
        for block, rows in chosen:
            n, _, undirected = block.sector
            # The integrals are the paper's, so the sign of the physics convention is taken out again.
            sign = (
                1 if request.basis == "RB" else bw_sign(request.convention, block.sector.core_loops)
            )
            values = [
                without_dressing(sign * coefficient(*x), request.gamma, undirected)
                for x in block.entries
            ]
            for row, index in zip(block.edges[rows].tolist(), block.indices[rows].tolist()):
                if values[index]:
                    yield row_data(n, row), values[index]

    for graph, value in tracked(terms(), "graphs", sum(len(rows) for _, rows in chosen), seconds):
        total.add(graph, value)
    return total.value(notation.scalar)


def loop_parts(notation: GraphNotation, A: SymbolTerms, n: int) -> list[SymbolTerms]:
    r"""
    Return the parts of `\Omega_n` by loop number. At most `nd/2` edges fit on vertices of degree `d`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: osc = Oscillator((t*a + ad)^3, time=t, annihilation=a, creation=ad)
        sage: len(osc.magnus_by_loops(4))  # indirect doctest
        4
    """
    algebra = notation.algebra
    degree = algebra.degree(A)
    what = f"the sum over the graphs on {n} vertices"
    require(what, estimate(n, n, costs.SERIES_STEP), advice=_ADVICE)
    loops = range(max(1, n * degree // 2 - n + 2) if n > 1 else 1)
    request = make_request(n, loops, max_degree=degree)
    modes, spread = len(algebra.modes), GraphSum(algebra, A, "BW", QQ.zero()).spread()
    seconds = 0.0
    for size in request.sizes():
        seconds += estimated_counts(request, *size)[1] * _graph_seconds(modes, spread, *size)
        require(what, seconds, advice=_ADVICE)
    tables = (magnusian(n, count, max_degree=degree) for count in loops)
    return [table_sum(notation, A, *contents_of(table)) for table in tables]

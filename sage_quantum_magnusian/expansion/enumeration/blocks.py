r"""
The terms of one unit

Undirected edges never change `\omega_c`, so it is computed for the directed cores, and only those
cores whose value is wanted get their undirected edges.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from math import factorial, gcd
from operator import mul

import numpy
from sage.all import QQ, SR, PolynomialRing, Rational
from sage.rings.polynomial.polynomial_element import Polynomial

from sage_quantum_magnusian.core.conventions import bw_sign
from sage_quantum_magnusian.core.graphs.arrays import (
    Graphs,
    edge_codes,
    undirected_edges,
)
from sage_quantum_magnusian.core.numbers.floats import float_bits, made_exact, rounded
from sage_quantum_magnusian.core.numbers.scalars import is_exact_zero, is_polynomial_ring
from sage_quantum_magnusian.core.results.table_data import (
    Block,
    Request,
    Sector,
)
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.engines.substitution import Terms, substituted
from sage_quantum_magnusian.expansion.enumeration.bridges import missing_ends
from sage_quantum_magnusian.expansion.enumeration.decorations import (
    COLOUR,
    DRESS,
    ORIENT,
    THICKEN,
    decorated,
)
from sage_quantum_magnusian.expansion.enumeration.small_values import (
    denominator,
    small_omegas,
    word_bytes,
)
from sage_quantum_magnusian.expansion.enumeration.supports import largest_degree
from sage_quantum_magnusian.expansion.enumeration.units import Unit
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call

# Red has beta = 1. Blue has beta = -1, and its weights take in the sign (-1)^b.
_RB_POINT = [(0, 0), (0, 0), (1, 0), (0, 1)]


@lru_cache(maxsize=1)
def _orientations(order: int, support: bytes) -> Graphs:
    edges = undirected_edges([support], len(support) // 2)
    return decorated(Graphs(order, edges, None), ORIENT)[0]


def _can_double_an_edge(support: bytes, max_degree: int | None) -> bool:
    degrees = Counter(support)
    pairs = zip(support[::2], support[1::2])
    return max_degree is None or any(max(degrees[u], degrees[v]) < max_degree for u, v in pairs)


def _cores(request: Request, unit: Unit) -> Graphs:
    n, directed, undirected = unit.sector
    copies = directed - len(unit.support) // 2
    if copies and not _can_double_an_edge(unit.support, request.max_degree):
        return Graphs(n, numpy.zeros((0, directed, 3), numpy.uint8), numpy.zeros(0, numpy.uint64))
    cores = _orientations(n, unit.support)
    count = len(cores.edges)
    cores = cores.taken(
        slice(count * unit.part // unit.parts, count * (unit.part + 1) // unit.parts)
    )
    if copies:
        is_final = request.irreducible and not undirected
        cores, _ = decorated(cores, THICKEN, copies, request.max_degree, irreducible=is_final)
    if request.irreducible:
        cores = cores.taken(missing_ends(n, cores.edges) <= min(2 * undirected, n))
    return decorated(cores, COLOUR)[0] if request.basis == "RB" else cores


@lru_cache(maxsize=8)
def _interpolation_basis(loops: int) -> list[Polynomial]:
    """The polynomials of the degree and parity ``loops`` that are 1 at one of 1, 3, 5, ..."""
    ring = PolynomialRing(QQ, "beta")
    x = ring.gen()
    nodes = range(1, loops + 2, 2)
    every = x ** (loops % 2) * ring.prod(x**2 - b**2 for b in nodes)
    others = [every // (x**2 - b**2) for b in nodes]
    return [p / p(b) for p, b in zip(others, nodes)]


def _core_values(
    request: Request, sector: Sector, cores: Graphs
) -> tuple[numpy.ndarray, list[Scalar]]:
    """Return an index for each core, and the values of omega, dressing included."""
    n, m = sector.order, sector.directed
    beta, gamma = made_exact(request.beta, "beta"), made_exact(request.gamma, "gamma")
    factor = Rational((1, denominator(n)))
    if request.basis == "RB":
        indices, rows = small_omegas(n, cores.edges, [_RB_POINT])
        return indices, [factor * value for (value,) in rows]

    ring, bits = beta.parent(), float_bits([request.beta, request.gamma])
    dressing = bw_sign(request.convention, sector.core_loops) * gamma**sector.undirected
    loops = max(sector.core_loops, 0)
    if ring is QQ or not loops:  # a tree has no use for beta
        a, b = (int(beta.numerator()), int(beta.denominator())) if loops else (0, 1)
        common = gcd(a + b, a - b)
        point = [((a + b) // common, (a - b) // common)] * 4
        if word_bytes(n, m, [point]) or loops > 20:
            indices, rows = small_omegas(n, cores.edges, [point])
            factor *= Rational((common, 2 * b)) ** m
            values = [dressing * ring(factor * value) for (value,) in rows]
            if request.ring is not QQ:
                values = [rounded(value, request.ring, bits) for value in values]
            return indices, values

    # With one beta on all edges, omega is a polynomial with the degree and parity of the loop number.
    basis = _interpolation_basis(loops)
    indices, rows = small_omegas(n, cores.edges, [[(k + 1, k)] * 4 for k in range(len(basis))])
    if is_polynomial_ring(ring) and ring.base_ring() is QQ and ring is request.ring:
        # Nothing is rounded here, so beta is put in once for all values.
        at_beta = [factor * dressing * p(beta) for p in basis]
        return indices, [sum(map(mul, at_beta, row), ring.zero()) for row in rows]
    values = []
    for row in rows:
        polynomial = factor * sum(p * value for p, value in zip(basis, row))
        terms: Terms = {(k,): c for k, c in polynomial.dict().items()}
        value = dressing * substituted([terms], [beta], ring)
        values.append(rounded(value.expand() if ring is SR else value, request.ring, bits))
    return indices, values


def compute_block(request: Request, unit: Unit) -> Block:
    """
    Return the terms of a unit.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.blocks import compute_block
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: from sage_quantum_magnusian.expansion.enumeration.units import list_units
        sage: request = make_request(3)
        sage: sorted(compute_block(request, list_units(request)[0]).entries)
        [(1/6, 2), (1/3, 1)]
    """
    loops = unit.sector.core_loops + unit.sector.undirected
    degree = largest_degree(loops, request.max_degree, request.irreducible)
    graphs = _cores(request, unit)
    indices, values = _core_values(request, unit.sector, graphs)
    if not request.zeros:
        wanted = ~numpy.array(list(map(is_exact_zero, values)), dtype=bool)[indices]
        graphs, indices = graphs.taken(wanted), indices[wanted]
    if unit.sector.undirected:
        graphs, cores = decorated(
            graphs, DRESS, unit.sector.undirected, degree, irreducible=request.irreducible
        )
        indices = indices[cores]
    return make_block(unit.sector, graphs, indices, values)


def _symmetry_factors(graphs: Graphs) -> numpy.ndarray:
    size = graphs.edges.shape[1]
    largest = int(graphs.automorphisms.max()) * factorial(size)
    factors = graphs.automorphisms.astype(numpy.int64 if largest < 2**63 else object)
    codes = edge_codes(graphs.edges).T.copy()
    run = numpy.ones(len(factors), dtype=numpy.int64)
    for j in range(1, size):  # equal edges are adjacent, and a run of k of them brings k!
        run = run * (codes[j] == codes[j - 1]) + 1
        factors *= run.astype(factors.dtype, copy=False)
    return factors


def make_block(
    sector: Sector, graphs: Graphs, indices: numpy.ndarray, values: Sequence[Scalar]
) -> Block:
    """
    Return the block of these graphs, where graph ``i`` has the omega ``values[indices[i]]``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: magnusian(2, 2)._blocks[0].entries  # indirect doctest
        [(-1/8, 6)]
    """
    if not len(indices):
        return Block(sector, graphs.edges, indices, [])
    if has_kernel():
        places = numpy.empty(len(indices), dtype=numpy.uint32)
        found = kernel_call(kernel="expansion.enumeration").block_entries(
            graphs.order, graphs.edges, graphs.automorphisms, indices, places
        )
        if found is not None:  # else some sigma passes a machine word
            return Block(sector, graphs.edges, places, [(values[k], sigma) for sigma, k in found])
    sigmas, which = numpy.unique(_symmetry_factors(graphs), return_inverse=True)
    pairs, entry = numpy.unique(which * len(values) + indices, return_inverse=True)
    sigma_of, value_of = numpy.divmod(pairs, len(values))
    entries = list(zip(map(values.__getitem__, value_of.tolist()), sigmas[sigma_of].tolist()))
    return Block(sector, graphs.edges, entry.astype(numpy.uint32), entries)

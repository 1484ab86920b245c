r"""
The master formulas (Sections 6 and 10 of the paper)
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, pairwise, permutations
from math import comb, prod

from sage.all import Rational

from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData
from sage_quantum_magnusian.core.graphs.minors import mapped
from sage_quantum_magnusian.core.graphs.structure import heads_first
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formulas.cost import (
    ordered_partition_count,
    permutation_count,
    summands,
    term_seconds,
    value_size,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate

Blocks = tuple[tuple[int, ...], ...]


def signed_parameter(edge: Edge, place: Mapping[int, int], beta: Parameters) -> Scalar:
    r"""
    Return `\beta_{\varepsilon+}` if the head has an earlier place than the tail, else `\beta_{\varepsilon-}`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.master import signed_parameter
        sage: G = edge_data(2, [(1, 0)])
        sage: signed_parameter(G.edges[0], {0: 5, 1: 5}, edge_parameters(G))
        1/2*beta_0 - 1/2
    """
    return beta.plus(edge) if place[edge.head] < place[edge.tail] else beta.minus(edge)


def places(blocks: Iterable[Iterable[int]]) -> dict[int, int]:
    """
    Return the number of the block of each vertex.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formulas.master import places
        sage: places([[2], [0, 1]])
        {0: 1, 1: 1, 2: 0}
    """
    return {v: a for a, block in enumerate(blocks) for v in block}


def monomial(G: EdgeData, blocks: Iterable[Iterable[int]], beta: Parameters) -> Scalar:
    r"""
    Return `M_G(\mathcal{B}) = \prod_\varepsilon \beta_{\varepsilon, s_{\mathcal{B}}(\varepsilon)}`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.master import monomial
        sage: G = edge_data(2, [(1, 0), (0, 1)])
        sage: monomial(G, [[0], [1]], edge_parameters(G)).factor()
        (1/4) * (beta_1 - 1) * (beta_0 + 1)
    """
    place = places(blocks)
    return prod((signed_parameter(edge, place, beta) for edge in G.edges), start=beta.ring.one())


def _block_sequences(vertices: tuple[int, ...]) -> Iterator[Blocks]:
    # SageMath 9.5 checks each element of OrderedSetPartitions, which costs far more than its term.
    if not vertices:
        yield ()
    for size in range(1, len(vertices) + 1):
        for first in combinations(vertices, size):
            for later in _block_sequences(tuple(v for v in vertices if v not in first)):
                yield (first, *later)


def ordered_set_partitions(n: int, seconds_each: float, bytes_each: float = 0) -> Iterator[Blocks]:
    """
    Return an iterator over the ordered set partitions of ``range(n)``, if the limits allow.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formulas.master import ordered_set_partitions
        sage: len(list(ordered_set_partitions(3, 1e-6)))
        13
    """
    count = ordered_partition_count(n)
    what = f"the sum over the ordered set partitions of {n} vertices"
    memory = count * bytes_each if bytes_each else 0
    return summands(
        _block_sequences(tuple(range(n))), count, seconds_each + costs.SUBSET, what, memory=memory
    )


def words(n: int, seconds_each: float) -> Iterator[tuple[int, ...]]:
    """
    Return an iterator over the permutations of ``range(n)``, if the limits allow.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formulas.master import words
        sage: list(words(2, 1e-6))
        [(0, 1), (1, 0)]
    """
    what = f"the sum over the permutations of {n} vertices"
    return summands(permutations(range(n)), permutation_count(n), seconds_each, what)


def descent_number(sigma: Sequence[int]) -> int:
    r"""
    Return `k(\sigma)`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formulas.master import descent_number
        sage: descent_number([3, 1, 2, 0])
        2
    """
    return sum(a > b for a, b in pairwise(sigma))


def block_coefficient(length: int) -> Rational:
    r"""
    Return `c_\ell = (-1)^{\ell - 1}/\ell`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formulas.master import block_coefficient
        sage: block_coefficient(2)
        -1/2
    """
    return Rational(((-1) ** (length - 1), length))


def master_coefficient(n: int, k: int) -> Rational:
    r"""
    Return `d_{n,k} = (-1)^{n-1-k} / (n \binom{n-1}{k})`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formulas.master import master_coefficient
        sage: master_coefficient(2, 0), master_coefficient(2, 1)
        (-1/2, 1/2)
    """
    return Rational(((-1) ** (n - 1 - k), n * comb(n - 1, k)))


def magnus_coefficient(n: int, k: int) -> Rational:
    r"""
    Return the Mielnik--Plebański--Strichartz coefficient `c_{n,k} = (-1)^k / (n \binom{n-1}{k})`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formulas.master import magnus_coefficient
        sage: [magnus_coefficient(3, k) for k in range(3)]
        [1/3, -1/6, 1/3]
    """
    return Rational(((-1) ** k, n * comb(n - 1, k)))


def topologically_labelled(G: EdgeData, what: str) -> EdgeData:
    r"""
    Return `G` with every edge `j \to i` having `i < j`, which the formula ``what`` needs.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.formulas.master import topologically_labelled
        sage: topologically_labelled(edge_data(2, [(0, 1)]), "this") == edge_data(2, [(1, 0)])
        True
    """
    order = heads_first(G)
    if order is None:
        raise ValueError(
            f"{what} needs an acyclic quiver, but this one has a directed cycle or a tadpole"
        )
    position = places(zip(order))
    return mapped(G, [position[v] for v in range(G.order)])


def general_master_function(G: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `\Omega_n(G) = \sum_{\mathcal{B}} c_{|\mathcal{B}|} M_G(\mathcal{B})`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.master import general_master_function
        sage: G = edge_data(3, [(1, 0), (2, 1), (0, 2)])
        sage: general_master_function(G, edge_parameters(G))
        1/6*beta_0 + 1/6*beta_1 + 1/6*beta_2 - 1/2
    """
    terms = (
        beta.ring(block_coefficient(len(B))) * monomial(G, B, beta)
        for B in ordered_set_partitions(G.order, term_seconds(G, beta))
    )
    return sum(terms, beta.ring.zero())


def acyclic_master_function(G: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `\sum_\sigma d_{n,k(\sigma)} \prod_\varepsilon \beta_{\varepsilon, s_\sigma(\varepsilon)}`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.master import acyclic_master_function
        sage: G = edge_data(3, [(0, 1), (0, 2)])
        sage: acyclic_master_function(G, edge_parameters(G))
        1/6
    """
    G = topologically_labelled(G, "the acyclic master formula")
    n = G.order
    terms = (
        beta.ring(master_coefficient(n, descent_number(sigma))) * monomial(G, zip(sigma), beta)
        for sigma in words(n, term_seconds(G, beta))
    )
    return sum(terms, beta.ring.zero())


def operator_coefficient(G: EdgeData, beta: Parameters) -> Scalar:
    r"""
    Return `\Omega_n^{\mathrm{op}}(G)`, the coefficient of `G` in the Magnus permutation formula.

    For an edge `j \to i`, a word with `i` left of `j` has the contraction `W_{ij}`, which gives
    `\beta_-`. Any other has `W_{ji}`, which gives `\beta_+`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.master import operator_coefficient
        sage: G = edge_data(2, [(1, 0)])
        sage: operator_coefficient(G, edge_parameters(G))
        -1/2
    """
    G = topologically_labelled(G, "the operator formula")
    total = beta.ring.zero()
    for word in words(G.order, term_seconds(G, beta)):
        term = beta.ring(magnus_coefficient(G.order, descent_number(word)))
        for edge in G.edges:
            is_W_ij = word.index(edge.head) < word.index(edge.tail)
            term *= beta.minus(edge) if is_W_ij else beta.plus(edge)
        total += term
    return total


def generating_function(G: EdgeData, beta: Parameters, t: Mapping[int, Scalar]) -> Scalar:
    r"""
    Return the generating function of the master function over all cut-subquivers.

    .. MATH::

        \sum_{\mathcal{B}} c_{|\mathcal{B}|}
            \prod_\varepsilon (1 + t_\varepsilon \beta_{\varepsilon, s_{\mathcal{B}}(\varepsilon)})

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.formulas.master import generating_function
        sage: G = edge_data(2, [(1, 0)])
        sage: generating_function(G, edge_parameters(G, 5), {0: polygen(QQ, "t")})
        -1/2*t
    """
    seconds = term_seconds(G, beta) + estimate(
        2 ** len(G.edges), value_size(beta) ** 0.6, costs.MONOMIAL_FROM_EXPONENTS
    )
    total = beta.ring.zero()
    for B in ordered_set_partitions(G.order, seconds):
        place = places(B)
        factors = (1 + t[edge.number] * signed_parameter(edge, place, beta) for edge in G.edges)
        total += prod(factors, start=beta.ring(block_coefficient(len(B))))
    return total

r"""
Wick's theorem and the change of basis, on formal sums of graphs

A formal sum is a dict from isomorphism classes to the coefficients of their integrals.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import combinations, combinations_with_replacement, product
from math import comb, factorial, prod

from sage.all import Rational

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED, Edge, EdgeData, edge_data
from sage_quantum_magnusian.core.graphs.minors import disjoint_union, orientations
from sage_quantum_magnusian.core.graphs.structure import is_acyclic
from sage_quantum_magnusian.core.numbers import like_terms
from sage_quantum_magnusian.core.numbers.scalars import is_exact_zero
from sage_quantum_magnusian.core.types import Label, Scalar
from sage_quantum_magnusian.hopf.classes import Monomial, monomial_of
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, quiver_from_data
from sage_quantum_magnusian.operators.graphs.kernels import (
    colour_weights,
    simplest,
    without_dressing,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.arguments import whole_number
from sage_quantum_magnusian.runtime.progress import tracked

FormalSum = dict[Monomial, Scalar]
Arc = tuple[int, int, str]

_TIMED = "U"  # the label of an undirected edge whose ends have been put in a time order


def representative(m: Monomial) -> EdgeData:
    """
    Return a graph of the class.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.wick import representative
        sage: representative((2, ()))
        EdgeData(order=2, edges=(), next_number=0)
    """
    parts = sorted(m[1], key=lambda part: part.key)
    return disjoint_union([*(part.data for part in parts), edge_data(m[0])])


def collected(terms: Iterable[tuple[Monomial, Scalar]]) -> FormalSum:
    """
    Return the sum of the terms, without zeros. A zero of finite precision, such as ``O(x^2)``, stays.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.wick import collected
        sage: collected([("a", 1), ("b", 2), ("a", -1)])
        {'b': 2}
    """
    total = like_terms.collected(terms, is_zero=lambda c: False)
    return {
        m: value for m, c in total.items() if (value := simplest(c)) or not is_exact_zero(value)
    }


def _exponentiated(arcs: Sequence[Arc], most: int) -> Iterator[tuple[tuple[Arc, ...], Rational]]:
    """Yield the terms of exp(sum of the arcs) with at most this many factors."""
    for count in range(most + 1):
        for chosen in combinations_with_replacement(arcs, count):
            yield chosen, Rational((1, prod(map(factorial, Counter(chosen).values()))))


def wick_expansion(word: Sequence[int], edges: int) -> dict[MixedQuiver, Rational]:
    r"""
    Return the RB graphs of an operator word, for `t_1 > \cdots > t_n`.

    The word stands for `A_{\sigma_1} \star \cdots \star A_{\sigma_n}`. An edge `j \to i` is blue if `i`
    stands left of `j` in it, and else red. Equal edges bring `1/k!`.

    INPUT:

    - ``word`` -- a permutation of ``1, ..., n``
    - ``edges`` -- the most edges in a graph

    OUTPUT: a dict from graphs on the vertices ``1, ..., n`` to their coefficients

    EXAMPLES::

        sage: from sage_quantum_magnusian import wick_expansion
        sage: for G, c in wick_expansion([2, 1], 2).items():
        ....:     print(c, G)
        1 MixedQuiver('1, 2')
        1 MixedQuiver('2->1:red')
        1/2 MixedQuiver('2->1:red, 2->1:red')
    """
    letters = [whole_number(letter, "a letter of the word", 1) - 1 for letter in word]
    n, most = len(letters), whole_number(edges, "edges")
    if sorted(letters) != list(range(n)):
        raise ValueError(f"the word must be a permutation of 1, ..., {n}, not {list(word)}")
    count = estimate(comb(comb(n, 2) + most, most))
    require("this Wick expansion", count * costs.HOPF_PYTHON_TERM, count * (500 + 150 * most))
    arcs = sorted((j, i, BLUE) if i < j else (i, j, RED) for i, j in combinations(letters, 2))
    terms = tracked(
        _exponentiated(arcs, most if arcs else 0),
        "Wick expansion",
        count,
        count * costs.HOPF_PYTHON_TERM,
    )
    return {quiver_from_data(edge_data(n, chosen)): c for chosen, c in terms}


def star_product(left: FormalSum, right: FormalSum, vertices: int, edges: int) -> FormalSum:
    r"""
    Return the star product of two sums of RB graphs, up to these numbers of vertices and edges.

    A contraction `W_{ij}`, with `i` on the left, is a blue edge `j \to i` plus a red edge `i \to j`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.wick import star_product
        sage: sorted(star_product({(1, ()): 1}, {(1, ()): 1}, 2, 2).values())
        [1/2, 1/2, 1, 1, 1]
    """
    lefts, rights = ([(representative(m), c) for m, c in terms.items()] for terms in (left, right))
    pairs = [
        (F, G, x * y, room)
        for (F, x), (G, y) in product(lefts, rights)
        if F.order + G.order <= vertices and (room := edges - len(F.edges) - len(G.edges)) >= 0
    ]
    seconds = sum(
        estimate(comb(2 * F.order * G.order + k, k), costs.WICK_GRAPH) for F, G, _, k in pairs
    )
    require("this star product of graph series", seconds)

    def terms() -> Iterator[tuple[Monomial, Scalar]]:
        for F, G, c, room in tracked(pairs, "star product", len(pairs), seconds):
            union = disjoint_union([F, G])
            ends = product(range(F.order), range(F.order, union.order))
            arcs = [arc for i, j in ends for arc in ((j, i, BLUE), (i, j, RED))]
            for chosen, weight in _exponentiated(arcs, room):
                graph = edge_data(union.order, [*(edge[:3] for edge in union.edges), *chosen])
                if is_acyclic(graph):  # or the time orderings contradict each other
                    yield monomial_of(graph), c / weight.denominator()  # also in a finite field

    return collected(terms())


def _substituted(
    graphs: Sequence[tuple[EdgeData, Scalar]],
    choices: Callable[[Edge], Sequence[tuple[Label, Scalar | int]]],
) -> FormalSum:
    """Replace each edge by a sum of labels with weights."""
    seconds = sum(estimate(2 ** len(graph.edges), costs.WICK_GRAPH) for graph, _ in graphs)
    require("this change of basis", seconds)

    def terms() -> Iterator[tuple[Monomial, Scalar]]:
        for graph, c in tracked(graphs, "change of basis", len(graphs), seconds):
            for chosen in product(*map(choices, graph.edges)):
                edges = (
                    edge._replace(label=label) for edge, (label, _) in zip(graph.edges, chosen)
                )
                yield monomial_of(graph.with_edges(edges)), c * prod(w for _, w in chosen)

    return collected(terms())


def _completions(graph: EdgeData) -> list[EdgeData]:
    marked = graph.with_edges(e._replace(label=None if e.directed else _TIMED) for e in graph.edges)
    require(
        "this change of basis", estimate(2 ** sum(not e.directed for e in graph.edges), costs.MINOR)
    )
    return [timed for _, timed in orientations(marked) if is_acyclic(timed)]


def to_rb(terms: FormalSum, beta: Scalar, gamma: Scalar) -> FormalSum:
    """
    Return a sum of DU graphs in the RB basis.

    EXAMPLES::

        sage: from sage_quantum_magnusian import GraphSeries
        sage: GraphSeries({"2->1": 1}, 2, 1, basis="BW").to_basis("RB")  # indirect doctest
        -[2->1:blue] + [2->1:red] + O(3 vertices, 2 edges)
    """
    graphs = [
        (timed, without_dressing(c, gamma, sum(edge.label == _TIMED for edge in timed.edges)))
        for m, c in terms.items()
        for timed in _completions(representative(m))
    ]

    def colours(edge: Edge) -> list[tuple[Label, Scalar | int]]:
        weights = colour_weights(edge._replace(directed=edge.label != _TIMED), "DU", beta)
        return list(zip((RED, BLUE), weights))

    return _substituted(graphs, colours)


def from_rb(terms: FormalSum, beta: Scalar, gamma: Scalar) -> FormalSum:
    r"""
    Return a sum of RB graphs in the DU basis.

    Red and blue become `\beta_\pm \mathrm{D} + \gamma \mathrm{U} \theta`.
    The time-ordered pieces of the undirected edges must add up to whole ones.

    EXAMPLES::

        sage: from sage_quantum_magnusian import GraphSeries
        sage: GraphSeries({"2->1:red": 1}, 2, 1).to_basis("BW")  # indirect doctest
        1/2*[2->1] + 1/2*[1--2] + O(3 vertices, 2 edges)
    """

    def kernels(edge: Edge) -> list[tuple[Label, Scalar | int]]:
        return [(None, (beta + (1 if edge.label == RED else -1)) / 2), (_TIMED, gamma)]

    pieces = _substituted([(representative(m), c) for m, c in terms.items()], kernels)
    result = {}
    while pieces:
        first = next(iter(pieces))
        timed = representative(first)
        graph = timed.with_edges(
            e._replace(label=None, directed=e.label is None) for e in timed.edges
        )
        counts = Counter(map(monomial_of, _completions(graph)))
        c = result[monomial_of(graph)] = pieces[first] / counts[first]
        rests = (simplest(pieces.pop(m, 0) - c * count) for m, count in counts.items())
        if any(x != 0 if hasattr(x, "contains_zero") else x for x in rests):
            raise ValueError(
                f"this series has no such form: the time orderings of {quiver_from_data(graph)} "
                "come with different coefficients, so they do not add up to undirected edges"
            )
    return result

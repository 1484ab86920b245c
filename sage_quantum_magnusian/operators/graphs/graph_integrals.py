r"""
The integrals of graphs

The cube of times falls into one simplex for each linear extension. On a simplex, each edge is a sum
of contractions `W_{ij} = \sum \partial_{a_i} \partial_{a^\dagger_j}`, so a graph becomes a sum of *words*: one
derivative of the symbol for each time, the latest first. Words are collected over all graphs, and
only then integrated, each common beginning once.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from operator import itemgetter
from statistics import fmean

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.operators.graphs.kernels import colour_weights, simplest
from sage_quantum_magnusian.operators.symbols.star import (
    Key,
    SymbolAlgebra,
    SymbolTerms,
    combination,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.progress import tracked

# An edge from an earlier to a later vertex, with the weights of red and blue.
_Contraction = tuple[int, int, Scalar | int, Scalar | int]


def _time_orders(graph: EdgeData) -> Iterator[tuple[int, ...]]:
    """Yield the linear extensions, heads first."""
    heads = [0] * graph.order
    for edge in graph.edges:
        heads[edge.tail] |= edge.directed << edge.head
    stack: list[tuple[tuple[int, ...], int]] = [((), 0)]
    while stack:
        order, placed = stack.pop()
        if len(order) == graph.order:
            yield order
        for v, needed in enumerate(heads):
            if not (placed >> v & 1 or needed & ~placed):
                stack.append(((*order, v), placed | 1 << v))


class GraphSum:
    """
    A sum of graph integrals for the symbol ``A``, in a basis with this ``beta``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: osc = Oscillator(t*a + ad, time=t, annihilation=a, creation=ad)
        sage: osc.integral("2->1:blue")  # indirect doctest
        1/3*t^3
    """

    def __init__(self, algebra: SymbolAlgebra, A: SymbolTerms, basis: str, beta: Scalar) -> None:
        self._algebra, self._basis, self._beta = algebra, basis, beta
        # A letter packs the number of derivatives by each of a, ad, b, bd, ... into one integer.
        self._bits = (algebra.degree(A) + 1).bit_length()
        variables = [variable for mode in algebra.modes for variable in mode]
        self._letters = {0: A} if A else {}
        for i, variable in enumerate(variables):
            for letter, symbol in list(self._letters.items()):
                while symbol := algebra.derivative(symbol, variable):
                    letter += 1 << i * self._bits
                    self._letters[letter] = symbol
        self._width = len(variables) * self._bits
        self._words: dict[tuple[int, ...], Scalar | int] = defaultdict(int)

    def spread(self) -> float:
        """
        Return among how many modes a further edge can choose at a vertex that has one, on average.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
            sage: from sage_quantum_magnusian.operators.graphs.graph_integrals import GraphSum
            sage: R.<a, ad, b, bd> = QQ[]; algebra = SymbolAlgebra(R, [(0, 1), (2, 3)])
            sage: [GraphSum(algebra, {((), 0, 0, 0): A}, "BW", 0).spread() for A in (a^3 + b^3, (a + b)^3)]
            [1.0, 2.0]
        """
        bits, letters = self._bits, self._letters
        steps = [(1 << shift, 1 << shift + bits) for shift in range(0, self._width, 2 * bits)]
        counts = [
            sum(x + a in letters or x + ad in letters for a, ad in steps) for x in letters if x
        ]
        return fmean([count for count in counts if count] or [1])

    def _letters_at_vertices(
        self, order: int, edges: Sequence[_Contraction]
    ) -> list[tuple[tuple[int, ...], Scalar | int]]:
        """Expand the edges. A state packs the letters of all vertices, and none of them is zero."""
        width, letters, mask = self._width, self._letters, (1 << self._width) - 1
        states: dict[int, Scalar | int] = {0: 1} if letters or not order else {}
        for early, late, red, blue in edges:
            i, j = early * width, late * width
            steps = [
                ((1 << left + shift) + (1 << right + shift + self._bits), weight)
                for left, right, weight in ((i, j, red), (j, i, blue))
                for shift in range(0, width, 2 * self._bits)
                if weight
            ]
            grown: dict[int, Scalar | int] = defaultdict(int)
            for state, c in states.items():
                for step, weight in steps:
                    new = state + step
                    if new >> i & mask in letters and new >> j & mask in letters:
                        grown[new] += c * weight
            states = {state: c for state, c in grown.items() if c}
        shifts = range(0, order * width, width)
        return [
            (tuple(state >> shift & mask for shift in shifts), c) for state, c in states.items()
        ]

    def add(self, graph: EdgeData, coefficient: Scalar, orders: float = 0) -> None:
        r"""
        Add an acyclic graph, with each undirected edge standing for `2\gamma\mathrm{U}`.

        ``orders`` is the number of linear extensions, if a progress bar is wanted.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: osc = Oscillator(t*a + ad, time=t, annihilation=a, creation=ad)
            sage: osc.integral("1--2")  # indirect doctest
            1/2*t^3
        """
        edges = [(e.tail, e.head, *colour_weights(e, self._basis, self._beta)) for e in graph.edges]
        turning = [
            k for k, e in enumerate(graph.edges) if not e.directed and edges[k][2] != edges[k][3]
        ]
        expanded: dict[tuple[int, ...], list] = {}
        words = self._words
        for order in tracked(
            _time_orders(graph), "time orders", orders, costs.GRAPH_INTEGRAL * orders
        ):
            turned = tuple(
                k for k in turning if order.index(edges[k][0]) < order.index(edges[k][1])
            )
            if turned not in expanded:
                timed = [
                    (v, u, r, b) if k in turned else (u, v, r, b)
                    for k, (u, v, r, b) in enumerate(edges)
                ]
                found = self._letters_at_vertices(graph.order, timed)
                expanded[turned] = [(letters, coefficient * c) for letters, c in found]
            word_of = itemgetter(*order) if len(order) > 1 else tuple
            for letters, c in expanded[turned]:
                words[word_of(letters)] += c

    def value(self, scalar: Callable[[Scalar], SymbolTerms]) -> SymbolTerms:
        """
        Return the sum of the integrals. ``scalar`` makes a symbol of a coefficient.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: osc = Oscillator(t*a + ad, time=t, annihilation=a, creation=ad)
            sage: osc.integral("1")  # indirect doctest
            1/2*t^2*a + t*ad
        """
        algebra = self._algebra
        # By letters; the coefficient of a word stands under None. A time in it is not integrated.
        tries: dict[Key, dict] = defaultdict(dict)
        for word, c in self._words.items():
            for key, value in scalar(simplest(c)).items() if c else ():
                node = tries[key]
                for letter in word:
                    node = node.setdefault(letter, {})
                node[None] = value

        def integrated(node: dict, seconds: float = 0) -> SymbolTerms:
            letters = tracked([x for x in node if x is not None], "integrals", len(node), seconds)
            integrand = algebra.products((self._letters[x], integrated(node[x])) for x in letters)
            ended = [(node[None], algebra.one())] if None in node else []
            return combination([(1, algebra.integral(integrand)), *ended])

        seconds, one = costs.GRAPH_INTEGRAL * len(self._words), algebra.ring.one()
        return algebra.products(({key: one}, integrated(x, seconds)) for key, x in tries.items())

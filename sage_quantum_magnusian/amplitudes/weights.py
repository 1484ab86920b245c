r"""
The Magnus weights of a diagram

A word has a weight only if its R and A lines connect all vertices, have an even number of loops and
no directed cycle. So the sets of cut lines are listed first: they are the sets that are independent
in the cycle space. Then the other lines are oriented one by one, with the set of vertices that each
vertex reaches. All words grow together in arrays. Reversing every line changes no weight, so only the
words that start with R are evaluated.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator
from fractions import Fraction
from functools import lru_cache
from math import comb, exp, inf

import numpy
from sage.all import QQ, Rational

from sage_quantum_magnusian.core.graphs.arrays import DIRECTED, MAX_ORDER
from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData
from sage_quantum_magnusian.core.graphs.flows import cycle_flows
from sage_quantum_magnusian.core.graphs.minors import directed_core
from sage_quantum_magnusian.core.graphs.structure import is_acyclic, vertex_classes
from sage_quantum_magnusian.core.parameters import edge_parameters
from sage_quantum_magnusian.core.results.diagram_data import (
    LETTERS,
    A,
    C,
    DiagramData,
    I,
    R,
    Weights,
)
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.expansion.enumeration.small_values import denominator, small_omegas
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.compiled import has_kernel
from sage_quantum_magnusian.runtime.limits import estimate
from sage_quantum_magnusian.runtime.messages.text import shortened

# The vertices that are left when the instantaneous lines are contracted, and the ends of each line
# among them, or None for an instantaneous one.
Shape = tuple[int, tuple[tuple[int, int] | None, ...]]
_Rows = tuple[numpy.ndarray, numpy.ndarray]

MAX_LOOPS = 62  # a set of cycles is a machine word, like a set of vertices
_ROWS_AT_ONCE = 1 << 15
_TWICE_BETA_ZERO = [(1, -1)] * 4


def shape_of(data: DiagramData, instantaneous: Collection[int]) -> Shape:
    """
    Return all that the weights depend on, given the places of the instantaneous lines.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: from sage_quantum_magnusian.amplitudes.weights import shape_of
        sage: shape_of(FeynmanDiagram([(1, 2), (2, 3), (3, 1)])._data, [0])
        (2, (None, (0, 1), (1, 0)))
    """
    classes = vertex_classes(len(data.vertices), (data.lines[j] for j in instantaneous))
    return max(classes) + 1, tuple(
        None if j in instantaneous else (classes[line.tail], classes[line.head])
        for j, line in enumerate(data.lines)
    )


def quiver_of(data: DiagramData, word: str) -> tuple[EdgeData, list[int]]:
    """
    Return the quiver of a word, without its cut self-loops, and the class of each vertex in it.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2), (2, 3)]).weight("RX")  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: the word 'RX' has the letter 'X'; choose from R, A, C and I
    """
    if not isinstance(word, str):
        raise TypeError(f"a word is a string such as 'RAC', not {shortened(repr(word))}")
    for letter in word:
        if letter not in LETTERS:
            raise ValueError(
                f"the word {shortened(word)!r} has the letter {letter!r}; choose from R, A, C and I"
            )
    if len(word) != len(data.lines):
        raise ValueError(
            f"the word {shortened(word)!r} has length {len(word)}, but it needs one letter for "
            f"each of the {len(data.lines)} lines"
        )
    classes = vertex_classes(len(data.vertices), (x for x, c in zip(data.lines, word) if c == "I"))
    edges = []
    for j, (line, letter) in enumerate(zip(data.lines, word)):
        u, v = classes[line.tail], classes[line.head]
        if letter in "RA" or (letter == "C" and u != v):
            edges.append(Edge(*((v, u) if letter == "A" else (u, v)), line.field, letter != "C", j))
    return EdgeData(max(classes) + 1, tuple(edges), len(word)), classes


def word_weight(data: DiagramData, word: str) -> Rational:
    """
    Return the weight of one word, by the engines for single graphs.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2), (2, 3)]).weight("RA")  # indirect doctest
        1/6
    """
    core = directed_core(quiver_of(data, word)[0])
    if not is_acyclic(core):
        return QQ.zero()
    return (-1) ** (core.order - 1) * evaluate.omega_c(core, edge_parameters(core, 0))


def _proper(shape: Shape) -> dict[int, tuple[int, int]]:
    """The lines that can be retarded."""
    return {j: pair for j, pair in enumerate(shape[1]) if pair and pair[0] != pair[1]}


@lru_cache(maxsize=1 << 12)
def estimated_terms(shape: Shape) -> float:
    """
    Return about how many words have a weight. For trees and for parallel lines it is exact.

    EXAMPLES::

        sage: from sage_quantum_magnusian.amplitudes.weights import estimated_terms
        sage: estimated_terms((2, ((0, 1),) * 3))  # abs tol 1e-9
        8.0
    """
    n, ends = shape[0], list(_proper(shape).values())
    loops = len(ends) - n + 1
    if any(vertex_classes(n, ends)):
        return 0
    if max(n, loops) > 1000:
        return inf
    laplacian = numpy.zeros((n, n))
    for u, v in ends:
        laplacian[[u, v, u, v], [u, v, v, u]] += 1, 1, -1, -1
    trees = exp(min(numpy.linalg.slogdet(laplacian[1:, 1:])[1], 700))
    # A subgraph with k loops has at least k + 1 spanning trees, and more if no lines are parallel.
    sparse = (len(set(map(frozenset, ends))) - n + 1) / max(loops, 1)
    more = sum(comb(loops, k) / (k + 1) / (1 + sparse / 3) ** k for k in range(0, loops + 1, 2))
    return estimate(trees, more, 2 ** (n - 1))


def cost(terms: float, lines: int) -> tuple[float, float]:
    """
    Return the seconds and the bytes that this many words take.

    EXAMPLES::

        sage: from sage_quantum_magnusian.amplitudes.weights import cost
        sage: cost(0, 5)
        (0.0, 0.0)
    """
    return estimate(
        terms, (costs.LETTER_BY_KERNEL if has_kernel() else costs.LETTER_BY_PYTHON) * (lines + 1)
    ), estimate(terms, lines + 5)


def _grown(rows: _Rows, step: Callable[[int, _Rows], _Rows], steps: int) -> Iterator[_Rows]:
    """Take the steps in turn, depth first on as many rows as fit the processor's cache."""
    stack = [(0, rows)]
    while stack:
        j, (words, state) = stack.pop()
        if len(words) > _ROWS_AT_ONCE:
            half = len(words) // 2
            stack += [(j, (words[:half], state[:half])), (j, (words[half:], state[half:]))]
        elif j == steps:
            yield words, state
        else:
            stack.append((j + 1, step(j, (words, state))))


def _cut_sets(order: int, ends: list[tuple[int, int]], bundled: bool) -> Iterator[numpy.ndarray]:
    """Yield words of R and C, whose R lines connect all vertices with an even number of loops."""

    def cut(j: int, rows: _Rows) -> _Rows:
        # By Gauss's elimination, cycles[i] is 0 for the lines that have become bridges.
        words, cycles = rows
        free = cycles[:, j] != 0
        cut_words, rest = words[free], cycles[free]
        cut_words[:, j] = C
        pivot = rest[:, j, None].copy()
        rest ^= (rest & pivot & -pivot != 0) * pivot
        if bundled and j and ends[j] == ends[j - 1]:
            uncut = words[:, j - 1] != C
            words, cycles = words[uncut], cycles[uncut]
        return numpy.concatenate([words, cut_words]), numpy.concatenate([cycles, rest])

    cycles = [sum(1 << i for i in flow) for flow in cycle_flows(order, ends)]
    start = numpy.full((1, len(ends)), R, numpy.uint8), numpy.array([cycles], numpy.int64)
    for words, _ in _grown(start, cut, len(ends)):
        yield words[((words == R).sum(axis=1) - order) % 2 == 1]


def _orientations(
    order: int, ends: list[tuple[int, int]], words: numpy.ndarray
) -> Iterator[numpy.ndarray]:
    """Yield the acyclic words whose first directed line is R."""

    def orient(j: int, rows: _Rows) -> _Rows:
        words, reach = rows
        u, v = ends[j]
        free = words[:, j] == R
        forward = free & (reach[:, v] & bit[u] == 0)
        backward = free & (reach[:, u] & bit[v] == 0) & (words[:, :j] != C).any(axis=1)
        parts = [(words[~free], reach[~free])]
        for letter, chosen, tail, head in ((R, forward, u, v), (A, backward, v, u)):
            turned, further = words[chosen], reach[chosen]
            turned[:, j] = letter
            further |= (further & bit[tail] != 0) * further[:, head, None]
            parts.append((turned, further))
        return numpy.concatenate([x for x, _ in parts]), numpy.concatenate([x for _, x in parts])

    bit = (1 << numpy.arange(order, dtype=numpy.uint64)).astype(numpy.uint32)
    start = words, numpy.tile(bit, (len(words), 1))
    return (found for found, _ in _grown(start, orient, len(ends)))


def _values(
    order: int, ends: list[tuple[int, int]], words: numpy.ndarray
) -> tuple[numpy.ndarray, list[Fraction]]:
    """Return an index for each word, and the weights. All words have equally many cuts."""
    choices = numpy.array([[(u, v, DIRECTED), (v, u, DIRECTED)] for u, v in ends], numpy.uint8)
    codes = (words + 2 * numpy.arange(len(ends), dtype=numpy.uint8))[words != C]
    edges = choices.reshape(-1, 3).take(codes, axis=0).reshape(len(words), -1, 3)
    indices, values = small_omegas(order, edges, [_TWICE_BETA_ZERO])
    scale = (-1) ** (order - 1) * denominator(order) * 2 ** edges.shape[1]
    return indices, [Fraction(value, scale) for (value,) in values]


def _evaluated(
    order: int, ends: list[tuple[int, int]], bundled: bool
) -> Iterator[tuple[numpy.ndarray, numpy.ndarray, list[Fraction]]]:
    if order == 1:
        yield numpy.zeros((1, 0), numpy.uint8), numpy.zeros(1, numpy.uint32), [Fraction(1)]
    elif not any(vertex_classes(order, ends)):
        if order > MAX_ORDER or len(ends) - order >= MAX_LOOPS:
            raise ValueError(
                f"all words are listed only up to {MAX_ORDER} vertices and {MAX_LOOPS} loops"
            )
        for cut_sets in _cut_sets(order, ends, bundled):
            for words in _orientations(order, ends, cut_sets):
                cuts = (words == C).sum(axis=1)
                for number in numpy.unique(cuts):
                    alike = words[cuts == number]
                    indices, values = _values(order, ends, alike)
                    kept = numpy.array(list(map(bool, values)))[indices]
                    found = alike[kept]
                    yield found, indices[kept], values
                    yield found ^ (found < C), indices[kept], values


def all_weights(
    shape: Shape, advance: Callable[[float], None] = lambda terms: None, *, bundled: bool = False
) -> Weights:
    """
    Return the words with a weight, sorted by their number of cuts, and then with R before A and C.

    If ``bundled``, only those are listed in which the cuts come last among adjacent equal lines.

    EXAMPLES::

        sage: from sage_quantum_magnusian.amplitudes.weights import all_weights
        sage: weights = all_weights((int(2), ((0, 1), (1, 1), None)))
        sage: weights.word(0), weights.word(1), weights.entries
        ('RCI', 'ACI', [(Fraction(1, 2), 1)])
    """
    proper = _proper(shape)
    template = numpy.array([C if pair else I for pair in shape[1]], numpy.uint8)
    parts, indices = [numpy.tile(template, (0, 1))], [numpy.zeros(0, numpy.uint32)]
    known: dict[Fraction, int] = {}
    for found, local, values in _evaluated(shape[0], list(proper.values()), bundled):
        parts.append(numpy.tile(template, (len(found), 1)))
        parts[-1][:, list(proper)] = found
        places = [known.setdefault(x, len(known)) if x else 0 for x in values]
        indices.append(numpy.array(places, numpy.uint32)[local])
        advance(len(found))
    words = numpy.concatenate(parts)
    del parts
    order = numpy.lexsort([*words.T[::-1], (words == C).sum(axis=1, dtype=numpy.uint16)])
    return Weights(words[order], numpy.concatenate(indices)[order], [(x, 1) for x in known])

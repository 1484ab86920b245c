r"""
The Magnus amplitudes of one real scalar
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from itertools import islice
from math import comb, exp, factorial, inf, lgamma, log, perm, pi, prod
from typing import NamedTuple

import numpy
from sage.all import ZZ, PolynomialRing

from sage_quantum_magnusian.amplitudes.diagram import FeynmanDiagram
from sage_quantum_magnusian.amplitudes.families import Family
from sage_quantum_magnusian.amplitudes.skeletons import (
    Pairs,
    Permutation,
    completions,
    placements,
    skeletons,
    vertex_symmetries,
)
from sage_quantum_magnusian.amplitudes.terms import MagnusTerms
from sage_quantum_magnusian.amplitudes.weights import MAX_LOOPS, all_weights, cost
from sage_quantum_magnusian.core.graphs.arrays import MAX_ORDER
from sage_quantum_magnusian.core.results.diagram_data import (
    C,
    DiagramData,
    Leg,
    Line,
    TermsHeader,
    Weights,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.arguments import whole_number
from sage_quantum_magnusian.runtime.progress import tracked

_MOST_DEGREES = 100


class _Theory(NamedTuple):
    """The checked arguments of an amplitude."""

    legs: int
    loops: int
    degrees: tuple[int, ...]
    irreducible: bool
    self_loops: bool

    def description(self) -> str:
        counts = [
            f"{k} {word}{'s' * (k != 1)}" for k, word in ((self.legs, "leg"), (self.loops, "loop"))
        ]
        parts = [*counts, f"vertices of degree {' or '.join(map(str, self.degrees))}"]
        parts += ["one-particle irreducible"] * self.irreducible + [
            "with self-loops"
        ] * self.self_loops
        return ", ".join(parts)

    def vertex_sets(self) -> Iterator[tuple[int, ...]]:
        """Yield the numbers of vertices of each degree, those with the most vertices first."""

        def dealt(excess: int, degrees: Sequence[int]) -> Iterator[tuple[int, ...]]:
            most, rest = divmod(excess, degrees[0] - 2)
            if len(degrees) == 1:
                yield from [(most,)] * (not rest)
                return
            for k in range(most, -1, -1):
                yield from ((k, *x) for x in dealt(excess - k * (degrees[0] - 2), degrees[1:]))

        excess = self.legs + 2 * self.loops - 2  # by Euler's formula, the sum of degree - 2
        return dealt(excess, self.degrees) if excess > 0 else iter(())


def _checked_degrees(given: int | Iterable[int]) -> tuple[int, ...]:
    is_several = isinstance(given, Iterable) and not isinstance(given, (str, bytes))
    listed = (
        list(islice(given, _MOST_DEGREES + 1))
        if isinstance(given, Iterable) and is_several
        else [given]
    )
    if not 0 < len(listed) <= _MOST_DEGREES:
        raise ValueError(f"degrees must have 1 to {_MOST_DEGREES} entries, such as [3] or [3, 4]")
    degrees = sorted({whole_number(degree, "a degree", 1) for degree in listed})
    if degrees[0] < 3:
        raise ValueError(
            f"vertices of degree {degrees[0]} give infinitely many diagrams at each number of loops; "
            "a degree must be at least 3"
        )
    return tuple(degrees)


def _leafless_choices(
    theory: _Theory, counts: Sequence[int], ways: Callable[[int, int], int]
) -> int:
    """Count the choices of ends for the legs that leave two lines at each vertex."""
    ring, legs = PolynomialRing(ZZ, "x"), theory.legs
    total = ring.one()
    for degree, count in zip(theory.degrees, counts):
        vertex = ring([ways(degree, k) for k in range(min(degree - 2, legs) + 1)])
        total = (total * vertex.power_trunc(count, legs + 1)).truncate(legs + 1)
    return int(total[legs])


def _estimated_counts(theory: _Theory, counts: Sequence[int]) -> tuple[float, float, float]:
    """Return about how many diagrams have these vertices, how many without names, and their words."""
    legs, loops, n = theory.legs, theory.loops, sum(counts)
    m, pairs = n - 1 + loops, comb(n, 2)
    if n == 1:
        return 1, 1, 1
    if theory.irreducible and not loops:
        return 0, 0, 0
    if n > MAX_ORDER or loops > MAX_LOOPS or legs > 1000:
        return inf, inf, inf
    # By Wick's theorem, the sum of 1/S over all diagrams. About one in n is connected.
    diagrams = lgamma(2 * m + legs + 1) - lgamma(m + 1) - m * log(2) - log(n)
    diagrams -= sum(k * lgamma(d + 1) + lgamma(k + 1) for d, k in zip(theory.degrees, counts))
    shapes = diagrams + min(n / 2 - lgamma(legs + 1), log(n))
    if theory.irreducible:
        # Most diagrams without a leaf have no bridge either, and more of them are connected. Without
        # names, the k legs at one vertex lose k! arrangements, and a shape has about two symmetries.
        each = diagrams + log(2.5) - log(comb(2 * m + legs, legs))
        diagrams = each + log(_leafless_choices(theory, counts, comb))
        shapes = each + log(2 * _leafless_choices(theory, counts, perm)) - lgamma(legs + 1)
    # With many parallel lines S is large. The lines are then dealt to the pairs of vertices, and
    # the degrees come out right by the central limit theorem.
    dense = log(comb(m + pairs - 1, m)) - (n - 1) / 2 * log(4 * pi * m / n * (1 + m / pairs))
    dense -= sum(lgamma(k + 1) for k in counts)
    names = min(legs * log(n), lgamma(legs + 1))
    shapes = max(0, shapes, dense * (m > pairs))
    diagrams = max(diagrams, shapes, (dense + names) * (m > pairs))
    bundles = min(m, pairs)
    words = min((n - 1) * log(2) + loops * log(1 + n / 4), bundles * log(2 * m / bundles + 1))
    return exp(min(diagrams, 700)), exp(min(shapes, 700)), exp(min(shapes + words, 700))


def _require_feasible(theory: _Theory) -> tuple[list[int], float]:
    """Refuse an amplitude that passes the limits, and else return its numbers of vertices and seconds."""
    legs, loops = theory.legs, theory.loops
    what, advice = f"the amplitude ({theory.description()})", "Try fewer legs or loops."
    if legs + 2 * loops - 2 > 2 * MAX_ORDER * (theory.degrees[-1] - 2):
        require(what, inf, advice=advice)
    orders, seconds, memory = set(), 0.0, 0.0
    for counts in theory.vertex_sets():
        n = sum(counts)
        m = n - 1 + loops
        diagrams, shapes, words = _estimated_counts(theory, counts)
        time, size = cost(words, m)
        if not legs:  # then the symmetries are many, and a word is evaluated with all its images
            time *= 4
        seconds += time + costs.DIAGRAM_SHAPE * shapes + estimate(diagrams, costs.LEG_NAME * legs)
        memory += size + 2000 * shapes + estimate(diagrams, 4 * legs + 40) + 500 * (legs + m)
        require(what, seconds, memory, advice=advice)
        orders.add(n)
    if max(orders, default=0) > MAX_ORDER:
        raise ValueError(f"a diagram of an amplitude has at most {MAX_ORDER} vertices")
    return sorted(orders), seconds


def _words_up_to_symmetry(every: Weights, ends: Pairs, group: Sequence[Permutation]) -> Weights:
    """Return the least word of each orbit, under ``group``. Parallel lines have their cuts last."""
    words, indices = every.words, every.indices
    fixing = numpy.ones(len(words), numpy.int64)
    for g in group[1:]:
        moved = [(min(g[u], g[v]), max(g[u], g[v])) for u, v in ends]
        source = sorted(range(len(ends)), key=moved.__getitem__)
        is_turned = numpy.array([g[ends[j][0]] > g[ends[j][1]] for j in source])
        images = words[:, source] ^ (is_turned & (words[:, source] != C))
        first = (images != words).argmax(axis=1)[:, None]
        theirs, mine = (numpy.take_along_axis(x, first, 1)[:, 0] for x in (images, words))
        kept = mine <= theirs
        words, indices, fixing = words[kept], indices[kept], (fixing + (mine == theirs))[kept]
    # The words of an orbit: the images under the group, and the ways to choose a bundle's cut lines.
    sizes = (len(group) // fixing).astype(numpy.int64 if len(ends) < 25 else object)
    for pair, k in Counter(ends).items():
        if k > 1 and pair[0] != pair[1]:
            cuts = (words[:, ends.index(pair) :][:, :k] == C).sum(axis=1)
            ways = [comb(k, c) for c in range(k + 1)]
            sizes = sizes * numpy.array(ways, sizes.dtype)[cuts]
    base = max(len(every.entries), 1)
    pairs, entry = numpy.unique(sizes * base + indices, return_inverse=True)
    entries = [(every.entries[x % base][0], x // base) for x in pairs.tolist()]
    return Weights(words, entry.astype(numpy.uint32), entries)


def _families_on(theory: _Theory, order: int, skeleton: Pairs) -> Iterator[Family]:
    valences = [sum(v in pair for pair in skeleton) for v in range(order)]
    extra = theory.loops - (len(skeleton) - order + 1)
    options = list(completions(valences, theory.degrees, theory.legs, extra))
    group = vertex_symmetries(order, skeleton) if options else []
    every_word = cache(lambda ends: all_weights((order, ends), bundled=True))
    classes = cache(lambda ends, group: _words_up_to_symmetry(every_word(ends), ends, group))
    seen: set[Pairs] = set()
    for option in options:
        if option in seen:
            continue
        images = [tuple(option[v] for v in g) for g in group]
        seen.update(images)
        counts, tadpoles = zip(*option)
        symmetries = [g for g, image in zip(group, images) if image == option]
        hosts = [v for v in range(order) if counts[v]]
        fixing_legs = tuple(g for g in symmetries if all(g[v] == v for v in hosts))
        ends = tuple(
            sorted([*skeleton, *((v, v) for v in range(order) for _ in range(tadpoles[v]))])
        )
        factor = len(fixing_legs) * prod(map(factorial, Counter(ends).values())) * 2**extra
        data = DiagramData(
            tuple(range(1, order + 1)),
            (None,) * order,
            tuple(Line(u, v, None, (), j) for j, (u, v) in enumerate(ends)),
            tuple(Leg(f"p{k}", 0, None, ((f"p{k}", 1),)) for k in range(1, theory.legs + 1)),
            (),
            Fraction(1, factor),
            None,
        )
        template = FeynmanDiagram._from_data(data)
        yield Family(0, template, classes(ends, fixing_legs), placements(counts, symmetries))


def _skeletons(theory: _Theory, orders: Iterable[int]) -> Iterator[tuple[int, Pairs]]:
    for n in orders:
        # The other vertices have at least the least degree.
        spare = theory.legs + 2 * theory.loops - (n - 1) * (theory.degrees[0] - 2)
        for loops in range(theory.loops, -1 if theory.self_loops else theory.loops - 1, -1):
            degree = min(theory.degrees[-1], spare)
            yield from ((n, x) for x in skeletons(n, n - 1 + loops, degree, theory.irreducible))


def magnus_amplitude(
    legs: int,
    loops: int = 0,
    degrees: int | Iterable[int] = (3,),
    *,
    irreducible: bool = False,
    self_loops: bool = False,
) -> MagnusTerms:
    r"""
    Return the connected terms of `iN = \log S` for one real scalar, with named legs.

    The interaction is `\sum_k g_k \, {:}\phi^k{:} / k!`. Each isomorphism class of diagrams with
    prescriptions stands once, and its ``coefficient`` is the weight over its symmetry factor.
    Couplings and factors of `i` stay with the vertices, as in the Feynman rules.

    INPUT:

    - ``legs``, ``loops`` -- their numbers. The legs are ``p1``, ``p2``, ..., all incoming.
    - ``degrees`` -- the powers `k` in the interaction, each at least 3
    - ``irreducible`` -- whether to keep only the one-particle irreducible diagrams
    - ``self_loops`` -- whether to drop the normal ordering

    OUTPUT: a sequence of terms, as from :meth:`FeynmanDiagram.magnus_terms`

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_amplitude
        sage: magnus_amplitude(2, loops=1)
        Magnus amplitude (2 legs, 1 loop, vertices of degree 3): 2 terms
        diagram  lines and legs                word  weight  coefficient
              1  1--2, 1--2; p1 at 1, p2 at 2  RC       1/2          1/2
              1  1--2, 1--2; p1 at 1, p2 at 2  AC       1/2          1/2
        sage: len(magnus_amplitude(4, loops=1)), len(magnus_amplitude(6, degrees=[4]))
        (348, 20)
    """
    theory = _Theory(
        whole_number(legs, "legs"),
        whole_number(loops, "loops"),
        _checked_degrees(degrees),
        bool(irreducible),
        bool(self_loops),
    )
    orders, seconds = _require_feasible(theory)
    found = list(_skeletons(theory, orders))
    families, number = [], 1
    for order, skeleton in tracked(found, "amplitude", len(found), seconds):
        for family in _families_on(theory, order, skeleton):
            families.append(family._replace(number=number))
            number += family.size
    names = (
        [
            f"{x}{k + 1}"
            for x, count in (("k", theory.loops), ("p", theory.legs))
            for k in range(count)
        ]
        if families
        else []
    )
    return MagnusTerms(
        TermsHeader(f"Magnus amplitude ({theory.description()})", True, names), families
    )

r"""
Isomorphism classes of connected quivers, and their coproducts and antipodes

Each class exists once, so classes compare and hash by identity. A monomial is a pair: the exponent
of `\bullet`, and the classes with edges, sorted by their ``id``. Coefficients are Python integers.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Iterator
from functools import lru_cache
from itertools import product
from math import comb, prod
from weakref import WeakValueDictionary

from sage.all import number_of_partitions

from sage_quantum_magnusian.core.canonical import canonical_form, sort_key
from sage_quantum_magnusian.core.edge_data import Edge, EdgeData, described
from sage_quantum_magnusian.core.structure import vertex_classes
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import tracked

# Equal edges: tail, head, (label, directed), and how many there are.
Bundle = tuple[int, int, tuple[Hashable, bool], int]


class Component:
    """The class of a connected quiver with at least one edge. ``data`` is its canonical form."""

    __slots__ = ("__weakref__", "bundles", "data", "groups", "key")

    def __init__(self, data: EdgeData) -> None:
        self.data = data
        self.key = sort_key(data)
        self.groups = _interchangeable(_bundles(data))
        self.bundles = [bundle for group in self.groups for bundle in group]


Monomial = tuple[int, tuple[Component, ...]]
Tensor = dict[tuple[Monomial, Monomial], int]

_components: WeakValueDictionary[EdgeData, Component] = WeakValueDictionary()
_coproducts: dict[Component, Tensor] = {}
_antipodes: dict[Component, dict[Monomial, int]] = {}

_SUBSET_SECONDS = 2e-5  # for each bundle
_TERM_BYTES = 600


def _bundles(data: EdgeData) -> list[Bundle]:
    counts = Counter((u, v, (label, directed)) for u, v, label, directed, _ in data.edges)
    return [(*edge, count) for edge, count in counts.items()]


def _interchangeable(bundles: list[Bundle]) -> list[list[Bundle]]:
    """Group the equal edges from one vertex to leaves. Every other bundle is a group alone."""
    degree: Counter[int] = Counter()
    for u, v, _, count in bundles:
        degree.update([u, v] * count)
    groups: dict[tuple, list[Bundle]] = defaultdict(list)
    for u, v, kind, count in bundles:
        ends = [-1 if degree[w] == 1 else w for w in (u, v)]
        groups[(*(ends if kind[1] else sorted(ends)), kind)].append((u, v, kind, count))
    return list(groups.values())


def _group_sizes(component: Component) -> list[int]:
    return [sum(bundle[3] for bundle in group) for group in component.groups]


@lru_cache(maxsize=1 << 16)
def _component(order: int, bundles: frozenset[Bundle]) -> Component:
    edges = [Edge(u, v, *kind, 0) for u, v, kind, count in bundles for _ in range(count)]
    data = canonical_form(EdgeData(order, tuple(edges), 0))
    return _components.get(data) or _components.setdefault(data, Component(data))


@lru_cache(maxsize=1 << 16)
def _class_of(order: int, bundles: tuple[Bundle, ...]) -> Component:
    """Sorting the vertices by their surroundings spares Sage most isomorphic copies."""
    colours = [0] * order
    for _ in range(3):
        refined = colours[:]
        for u, v, kind, count in bundles:
            refined[u] += hash((colours[v], kind, count, False))
            refined[v] += hash((colours[u], kind, count, kind[1]))
        colours = refined
    place = [0] * order
    for i, v in enumerate(sorted(range(order), key=colours.__getitem__)):
        place[v] = i
    merged: dict[tuple, int] = defaultdict(int)
    for u, v, kind, count in bundles:
        u, v = place[u], place[v]
        merged[(u, v, kind) if kind[1] or u < v else (v, u, kind)] += count
    return _component(order, frozenset((*edge, count) for edge, count in merged.items()))


def _split(bundles: Iterable[Bundle], classes: list[int]) -> Monomial:
    sizes = [0] * (max(classes, default=-1) + 1)
    place = []
    for c in classes:
        place.append(sizes[c])
        sizes[c] += 1
    parts: dict[int, list[Bundle]] = defaultdict(list)
    for u, v, kind, count in bundles:
        parts[classes[u]].append((place[u], place[v], kind, count))
    found = [_class_of(sizes[c], tuple(part)) for c, part in parts.items()]
    return len(sizes) - len(found), tuple(sorted(found, key=id))


def monomial_of(data: EdgeData) -> Monomial:
    """
    Return the isomorphism class of a quiver.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: monomial_of(edge_data(3, [(1, 0)])) == monomial_of(edge_data(3, [(1, 2)]))
        True
    """
    return _split(_bundles(data), vertex_classes(data.order, data.edges))


def times(a: Monomial, b: Monomial) -> Monomial:
    """
    Return the disjoint union.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.classes import times
        sage: times((2, ()), (-3, ()))
        (-1, ())
    """
    return a[0] + b[0], tuple(sorted(a[1] + b[1], key=id))


def size_of(monomial: Monomial) -> tuple[int, int]:
    r"""
    Return the numbers of vertices and of edges. A power of `\bullet` counts by its exponent.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of, size_of
        sage: size_of(monomial_of(edge_data(3, [(1, 0)])))
        (3, 1)
    """
    bullets, parts = monomial
    return bullets + sum(c.data.order for c in parts), sum(len(c.data.edges) for c in parts)


def _subset_count(component: Component) -> float:
    return estimate(*(size + 1 for size in _group_sizes(component)))


def _coproduct_seconds(component: Component) -> float:
    """Return the estimate, unless it passes the limits."""
    count = _subset_count(component)
    seconds = count * _SUBSET_SECONDS * (len(component.bundles) + len(component.data.edges) / 20)
    advice = "For the value of omega alone, use MixedQuiver.omega()."
    require(
        f"the coproduct of {described(component.data)}", seconds, count * _TERM_BYTES, advice=advice
    )
    return seconds


def _cuts(component: Component) -> Iterator[tuple[Monomial, Monomial, int]]:
    """The largest cut-subquivers come first, so that recursions on the quotients stay shallow."""
    order, bundles = component.data.order, component.bundles
    choices = [
        [
            ([k] if len(group) == 1 else [1] * k + [0] * (size - k), comb(size, k))
            for k in range(size, -1, -1)
        ]
        for group, size in zip(component.groups, _group_sizes(component))
    ]
    for chosen in product(*choices):
        taken = [k for counts, _ in chosen for k in counts]
        inside = [(u, v, kind, k) for (u, v, kind, _), k in zip(bundles, taken) if k]
        classes = vertex_classes(order, inside)
        outside = tuple(
            (classes[u], classes[v], kind, count - k)
            for (u, v, kind, count), k in zip(bundles, taken)
            if k < count
        )
        quotient = (0, (_class_of(max(classes) + 1, outside),)) if outside else (1, ())
        ways = prod(ways for _, ways in chosen)
        yield _split(inside, classes), quotient, ways


def component_coproduct(component: Component) -> Tensor:
    r"""
    Return `\sum_{H \preceq G} H \otimes G/H`, where equal edges and leaves enter by binomials.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import component_coproduct, monomial_of
        sage: _, (banana,) = monomial_of(edge_data(2, [(1, 0)] * 4))
        sage: list(component_coproduct(banana).values())
        [1, 4, 6, 4, 1]
    """
    if component not in _coproducts:
        seconds = _coproduct_seconds(component)
        terms: Tensor = defaultdict(int)
        for left, right, ways in tracked(
            _cuts(component), "coproduct", _subset_count(component), seconds
        ):
            terms[left, right] += ways
        _coproducts[component] = dict(terms)
    return _coproducts[component]


def _require_product(what: str, sizes: Iterable[tuple[int, int]]) -> None:
    """``sizes`` holds the number of terms and the exponent of each factor."""
    count = estimate(*(comb(size + exponent - 1, exponent) for size, exponent in sizes))
    require(f"the {what} of this product", count * 1e-5, count * _TERM_BYTES)


def coproduct(monomial: Monomial) -> Tensor:
    """
    Return the coproduct, as the product of those of the components.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.classes import coproduct
        sage: coproduct((-2, ()))
        {((-2, ()), (-2, ())): 1}
    """
    bullets, parts = monomial
    if len(parts) == 1 and not bullets:
        return component_coproduct(parts[0])
    for part in parts:
        _coproduct_seconds(part)
    _require_product(
        "coproduct", [(len(component_coproduct(c)), k) for c, k in Counter(parts).items()]
    )
    result: Tensor = {((bullets, ()), (bullets, ())): 1}
    for part in parts:
        terms: Tensor = defaultdict(int)
        for (a, b), x in tracked(result.items(), "coproduct", len(result), 1e-4 * len(result)):
            for (c, d), y in component_coproduct(part).items():
                terms[times(a, c), times(b, d)] += x * y
        result = terms
    return dict(result)


def require_recursion(component: Component, what: str, *, is_antipode: bool = False) -> float:
    """
    Refuse a recursion over all quotients that passes the limits, and else return its seconds.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of, require_recursion
        sage: require_recursion(monomial_of(edge_data(2, [(1, 0)]))[1][0], "the inverse") < 1
        True
    """
    # The exponents are fitted to paths, tournaments and bananas.
    subsets = min(_subset_count(component), 1e100)
    seconds, memory = subsets**1.3 * 5e-5, subsets**1.3 * 100
    if is_antipode:  # k equal edges can be dealt to the factors of a term in about p(k) ways
        deals = (
            2 * count**0.5 * int(number_of_partitions(min(count, 9999)))
            for count in _group_sizes(component)
        )
        work = estimate(*deals, subsets**0.8)
        seconds, memory = seconds + 1e-6 * work, memory + 30 * work
    require(f"{what} of {described(component.data)}", seconds, memory)
    return seconds


def _component_antipode(component: Component, seconds: float = 0) -> dict[Monomial, int]:
    # From id * S = 0. Unlike in S * id = 0, the antipode is only taken of connected quivers.
    if component not in _antipodes:
        order = component.data.order
        terms: dict[Monomial, int] = defaultdict(int)
        cuts = component_coproduct(component)
        for ((bullets, left), (_, right)), ways in tracked(
            cuts.items(), "antipode", len(cuts), seconds
        ):
            if left:
                inner = _component_antipode(right[0]) if right else {(-1, ()): 1}
                for (exponent, parts), c in inner.items():
                    terms[bullets + exponent - order, tuple(sorted(left + parts, key=id))] -= (
                        ways * c
                    )
        _antipodes[component] = dict(terms)
    return _antipodes[component]


def antipode(monomial: Monomial) -> dict[Monomial, int]:
    """
    Return the antipode, as the product of those of the components.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.classes import antipode
        sage: antipode((2, ()))
        {(-2, ()): 1}
    """
    bullets, parts = monomial
    seconds = {part: require_recursion(part, "the antipode", is_antipode=True) for part in parts}
    factors = {part: _component_antipode(part, seconds[part]) for part in seconds}
    _require_product("antipode", [(len(factors[c]), k) for c, k in Counter(parts).items()])
    result: dict[Monomial, int] = {(-bullets, ()): 1}
    for part in parts:
        terms: dict[Monomial, int] = defaultdict(int)
        for (a, x), (b, y) in product(result.items(), factors[part].items()):
            terms[times(a, b)] += x * y
        result = terms
    return dict(result)


def clear_caches() -> None:
    """
    Forget all coproducts, antipodes and canonical forms.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.classes import _coproducts, clear_caches
        sage: clear_caches(); len(_coproducts)
        0
    """
    _coproducts.clear()
    _antipodes.clear()
    _class_of.cache_clear()
    _component.cache_clear()

r"""
A catalogue of quivers

The vertices are ``1, ..., n``. As in the paper, the edges of an acyclic quiver point from the
larger vertex to the smaller.

EXAMPLES::

    sage: from sage_quantum_magnusian import quivers
    sage: [quivers.star(k).omega_c() == bernoulli(k) for k in range(5)]
    [True, True, True, True, True]
"""

from __future__ import annotations

import random as _random
import warnings
from bisect import bisect_left
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import combinations, product

from sage.all import ZZ, FiniteEnumeratedSets, Integer
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.graphs.canonical import canonical_form, sort_key
from sage_quantum_magnusian.core.graphs.edge_data import EdgeData, edge_data
from sage_quantum_magnusian.core.graphs.labels import label_key
from sage_quantum_magnusian.core.graphs.minors import with_edge
from sage_quantum_magnusian.core.types import Label
from sage_quantum_magnusian.mixed_quiver.conversions import checked_hashable
from sage_quantum_magnusian.mixed_quiver.element import (
    MixedQuiver,
    MixedQuivers,
    data_of,
    quiver_from_data,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.arguments import one_of, whole_number
from sage_quantum_magnusian.runtime.progress import tracked

__all__ = [
    "ConnectedQuivers",
    "banana",
    "connected",
    "cycle",
    "ladder",
    "path",
    "random",
    "star",
    "transitive_tournament",
]

_PICKLE_VERSION = 1
_DIRECTEDNESS_BY_KIND = {"directed": (True,), "undirected": (False,), "mixed": (True, False)}


def __dir__() -> list[str]:
    return __all__


def _require_edges(count: int) -> None:
    require(f"a quiver with {count} edges", estimate(count, costs.EDGE), estimate(count, 300))


def _quiver_within_limits(order: int, count: int, arcs: Iterator[tuple[int, int]]) -> MixedQuiver:
    _require_edges(count)
    return quiver_from_data(edge_data(order, arcs))


def path(n: int) -> MixedQuiver:
    """
    Return the directed path on ``n`` vertices.

    EXAMPLES::

        sage: from sage_quantum_magnusian import quivers
        sage: G = quivers.path(4); G, G.omega_c()
        (MixedQuiver('2->1, 3->2, 4->3'), -1/4)
    """
    n = whole_number(n, "the number of vertices", 1)
    return _quiver_within_limits(n, n - 1, ((v, v - 1) for v in range(1, n)))


def star(n: int) -> MixedQuiver:
    """
    Return the star with ``n`` leaves, as in Sage's ``graphs.StarGraph``. They point to vertex 1.

    EXAMPLES::

        sage: from sage_quantum_magnusian import quivers
        sage: quivers.star(3)
        MixedQuiver('2->1, 3->1, 4->1')
    """
    n = whole_number(n, "the number of leaves")
    return _quiver_within_limits(n + 1, n, ((v, 0) for v in range(1, n + 1)))


def cycle(n: int) -> MixedQuiver:
    """
    Return the directed cycle on ``n`` vertices. For ``n = 1`` it is a tadpole.

    EXAMPLES::

        sage: from sage_quantum_magnusian import quivers
        sage: quivers.cycle(3)
        MixedQuiver('2->1, 3->2, 1->3')
    """
    n = whole_number(n, "the number of vertices", 1)
    return _quiver_within_limits(n, n, (((v + 1) % n, v) for v in range(n)))


def banana(m: int) -> MixedQuiver:
    """
    Return ``m`` parallel edges from 2 to 1.

    EXAMPLES::

        sage: from sage_quantum_magnusian import quivers
        sage: G = quivers.banana(3); G, G.symmetry_factor()
        (MixedQuiver('2->1, 2->1, 2->1'), 6)
    """
    m = whole_number(m, "the number of edges")
    return _quiver_within_limits(2, m, ((1, 0) for _ in range(m)))


def transitive_tournament(n: int) -> MixedQuiver:
    """
    Return the quiver on ``n`` vertices with an edge from each vertex to each smaller one.

    EXAMPLES::

        sage: from sage_quantum_magnusian import quivers
        sage: quivers.transitive_tournament(3)
        MixedQuiver('2->1, 3->1, 3->2')
    """
    n = whole_number(n, "the number of vertices", 1)
    return _quiver_within_limits(n, n * (n - 1) // 2, ((j, i) for j in range(n) for i in range(j)))


def ladder(n: int) -> MixedQuiver:
    """
    Return the acyclic ladder with ``n`` rungs and ``2n`` vertices, as in ``graphs.LadderGraph``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import quivers
        sage: quivers.ladder(2)
        MixedQuiver('2->1, 3->1, 4->2, 4->3')
    """
    n = whole_number(n, "the number of rungs", 1)
    arcs = ((v, v - step) for v in range(2 * n) for step in (2, 1)[: 1 + v % 2] if v >= step)
    return _quiver_within_limits(2 * n, 3 * n - 2, arcs)


def random(
    vertices: int,
    edges: int,
    *,
    acyclic: bool = True,
    simple: bool = False,
    seed: int | None = None,
) -> MixedQuiver:
    """
    Return a random connected quiver: a random tree, and further edges between random pairs.

    The distribution is not uniform on isomorphism classes.

    INPUT:

    - ``vertices``, ``edges`` -- their numbers
    - ``acyclic`` -- if false, directions are random, and tadpoles may occur unless ``simple``
    - ``simple`` -- whether two vertices share at most one edge
    - ``seed`` -- an integer; by default it is drawn from Sage's generator

    EXAMPLES::

        sage: from sage_quantum_magnusian import quivers
        sage: G = quivers.random(40, 42)
        sage: G.is_connected(), G.is_acyclic(), G.loop_number()
        (True, True, 3)
        sage: quivers.random(5, 9, seed=1) == quivers.random(5, 9, seed=1)
        True
    """
    n = whole_number(vertices, "the number of vertices", 1)
    m = whole_number(edges, f"the number of edges of a connected quiver on {n} vertices", n - 1)
    has_tadpoles = not (acyclic or simple)
    if m > n * (n - 1) // 2 and (simple or (n == 1 and acyclic)):
        raise ValueError(f"no such quiver has {n} vertices and as many as {m} edges")
    _require_edges(m)
    generator = _random.Random(int(ZZ.random_element(2**64) if seed is None else seed))
    name = generator.sample(range(n), n)
    arcs = [(name[v], name[generator.randrange(v)]) for v in range(1, n)]
    joined = set(map(frozenset, arcs))
    while len(arcs) < m:
        arc = (generator.randrange(n), generator.randrange(n))
        if (has_tadpoles or arc[0] != arc[1]) and not (simple and frozenset(arc) in joined):
            arcs.append(arc)
            joined.add(frozenset(arc))
    return _quiver_within_limits(n, m, ((max(arc), min(arc)) if acyclic else arc for arc in arcs))


def _with_one_more_edge(data: EdgeData, kinds: tuple, labels: list) -> Iterator[EdgeData]:
    n = data.order
    pairs = [*((v, v) for v in range(n)), *combinations(range(n + 1), 2)]
    for (u, v), directed, label in product(pairs, kinds, labels):
        grown = data._replace(order=max(n, v + 1))
        yield with_edge(grown, u, v, label, directed)
        if directed and u != v:
            yield with_edge(grown, v, u, label, directed)


def _distinct_labels(labels: Iterable[Label]) -> dict[tuple, Label]:
    if isinstance(labels, str) and len(labels) > 1:
        message = f"each letter of {labels!r} is taken as a label; for one label give [{labels!r}]"
        warnings.warn(message, stacklevel=3)
    found: dict[tuple, Label] = {}
    for label in labels:
        found.setdefault(label_key(checked_hashable(label, "label")), label)
    return found


def connected(
    edges: int, *, kind: str = "directed", labels: Iterable[Label] = (None,)
) -> list[MixedQuiver]:
    """
    Return all connected quivers with this many edges, one from each isomorphism class.

    Parallel edges, directed cycles and tadpoles are included. For acyclic graphs,
    :func:`~sage_quantum_magnusian.magnusian` is far faster. :class:`ConnectedQuivers` is the same as
    a finite enumerated set, with ``cardinality`` and ``random_element``.

    INPUT:

    - ``edges`` -- their number
    - ``kind`` -- ``"directed"``, ``"undirected"`` or ``"mixed"``
    - ``labels`` -- those that an edge may have; by default only ``None``

    EXAMPLES::

        sage: from sage_quantum_magnusian import quivers
        sage: [len(quivers.connected(m)) for m in range(5)]
        [1, 2, 8, 32, 167]
        sage: quivers.connected(1, kind="undirected")
        [MixedQuiver('1--1'), MixedQuiver('1--2')]
        sage: len(quivers.connected(1, labels=["red", "blue"]))
        4
    """
    m = whole_number(edges, "the number of edges")
    kinds = _DIRECTEDNESS_BY_KIND[one_of(kind, "kind", _DIRECTEDNESS_BY_KIND)]
    labels = list(_distinct_labels(labels).values())
    growth = len(labels) * sum(2 if directed else 1 for directed in kinds) * (2 + m / 8)
    count = estimate(*[growth] * min(m, 999)) / 8  # fitted to the known numbers
    seconds = count * m * costs.CATALOGUE_EDGE
    require(f"the list of all connected quivers with {m} edges", seconds, 2000 * count)
    # Every connected quiver has an edge that is on a cycle or leads to a leaf.
    level = [edge_data(1)]
    for size in range(1, m + 1):
        found = (
            canonical_form(larger)
            for data in tracked(level, f"{size} edges", len(level), seconds)
            for larger in _with_one_more_edge(data, kinds, labels)
        )
        classes = {sort_key(data): data for data in found}
        level = [classes[key] for key in sorted(classes)]
    return [quiver_from_data(data) for data in level]


class ConnectedQuivers(Parent):
    """
    The finite enumerated set of the quivers that :func:`connected` lists, with the same arguments.

    It holds one quiver of each isomorphism class. Calling it on a quiver gives that one, and ``in``
    and ``rank`` also go by the class. The list is made when it is first needed.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver, quivers
        sage: C = quivers.ConnectedQuivers(2); C
        Connected directed quivers with 2 edges
        sage: C.cardinality(), C.random_element() in C, C.list() == quivers.connected(2)
        (8, True, True)
        sage: MixedQuiver("a->b->c") in C, C("a->b->c")
        (True, MixedQuiver('2->1, 3->2'))

    TESTS::

        sage: TestSuite(C).run()
    """

    def __init__(
        self, edges: int, *, kind: str = "directed", labels: Iterable[Label] = (None,)
    ) -> None:
        self._edges = whole_number(edges, "the number of edges")
        self._kind = one_of(kind, "kind", _DIRECTEDNESS_BY_KIND)
        self._labels = _distinct_labels(labels)
        Parent.__init__(self, facade=MixedQuivers(), category=FiniteEnumeratedSets())

    def __reduce__(self) -> tuple:
        state = (self._edges, self._kind, tuple(self._labels.values()))
        return _restore_connected, (_PICKLE_VERSION, state)

    def _key(self) -> tuple:
        return self._edges, self._kind, frozenset(self._labels)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, ConnectedQuivers) and self._key() == other._key()

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash(self._key())

    def _repr_(self) -> str:
        labels = list(self._labels.values())
        text = f"Connected {self._kind} quivers with {self._edges} edge{'s' * (self._edges != 1)}"
        return text if list(self._labels) == [label_key(None)] else f"{text} and labels in {labels}"

    @cached_property
    def _quivers(self) -> list[MixedQuiver]:
        return connected(self._edges, kind=self._kind, labels=self._labels.values())

    def __iter__(self) -> Iterator[MixedQuiver]:
        return iter(self._quivers)

    def __len__(self) -> int:
        return len(self._quivers)

    def __contains__(self, G: object) -> bool:
        if not (isinstance(G, MixedQuiver) and G.is_connected() and G.size() == self._edges):
            return False
        kinds, edges = _DIRECTEDNESS_BY_KIND[self._kind], data_of(G).edges
        return all(e.directed in kinds and label_key(e.label) in self._labels for e in edges)

    def __call__(self, G: object) -> MixedQuiver:
        quiver = MixedQuiver(G)
        if quiver not in self:
            raise ValueError(f"{quiver} is not in {self}")
        return quiver.canonical_label()

    def cardinality(self) -> Integer:
        """
        Return the number of isomorphism classes.

        EXAMPLES::

            sage: from sage_quantum_magnusian import quivers
            sage: quivers.ConnectedQuivers(3, kind="undirected").cardinality()
            11
        """
        return Integer(len(self._quivers))

    def rank(self, G: object) -> int:
        """
        Return the place in the list of the class of ``G``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import quivers
            sage: quivers.ConnectedQuivers(1).rank("a->b")
            1
        """
        key = sort_key(data_of(self(G)))
        return bisect_left(self._quivers, key, key=lambda K: sort_key(data_of(K)))

    def unrank(self, r: int) -> MixedQuiver:
        """
        Return the quiver at place ``r`` of the list.

        EXAMPLES::

            sage: from sage_quantum_magnusian import quivers
            sage: quivers.ConnectedQuivers(1).unrank(1)
            MixedQuiver('2->1')
        """
        if whole_number(r, "the rank") >= len(self._quivers):
            raise ValueError(f"the rank must be below {len(self._quivers)}, not {r}")
        return self._quivers[r]


def _restore_connected(version: int, state: tuple) -> ConnectedQuivers:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled set of quivers")
    edges, kind, labels = state
    return ConnectedQuivers(edges, kind=kind, labels=labels)

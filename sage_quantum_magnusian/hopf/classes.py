r"""
Isomorphism classes of connected quivers, and their products

Each class exists once, so classes compare and hash by identity. A monomial is a pair: the exponent
of `\bullet`, and the classes with edges, sorted by their ``id``.

A class is found by the kinds of its edges and its *code*, the key of
:func:`~sage_quantum_magnusian.core.graphs.keys.class_code`. Users only see Sage's numbering, which is
computed when it is first asked for.

Here the labels 1 and 1.0 make different classes, so that no cache hands back one for the other.
:func:`identity_of` gives what the algebra compares.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from functools import lru_cache
from weakref import WeakValueDictionary

from sage.structure.element import parent

from sage_quantum_magnusian.core.graphs.canonical import canonical_form, sort_key
from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData
from sage_quantum_magnusian.core.graphs.keys import class_code, forget_codes
from sage_quantum_magnusian.core.graphs.labels import label_key, spelling
from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.core.types import Label


class Kind:
    """A label, as it was written, with a direction or without. Each kind exists once."""

    __slots__ = ("__weakref__", "directed", "label", "order", "standard")

    def __init__(self, label: Label, directed: bool, standard: Kind | None) -> None:
        self.label, self.directed = label, directed
        # What all ways to write the label share, unless there is only one.
        self.standard = standard
        written = (repr(label), repr(parent(label)), repr(type(label))) if standard else ()
        self.order = (not directed, label_key(label), written)


_kinds: WeakValueDictionary[tuple, Kind] = WeakValueDictionary()


def kind_of(label: Label, directed: bool) -> Kind:
    """
    Return the kind of an edge.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.classes import kind_of
        sage: kind_of("a", True) is kind_of("a", True), kind_of(1, True) is kind_of(1.0, True)
        (True, False)
    """
    key = (spelling(label), directed)
    if (kind := _kinds.get(key)) is None:
        standard = None
        if isinstance(label, str) and type(label) is not str:  # such as numpy's
            standard = kind_of(str.__str__(label), directed)
        elif isinstance(key[0], tuple):
            shared = (label_key(label), directed, "standard")
            standard = _kinds.setdefault(shared, Kind(label, directed, None))
        kind = _kinds.setdefault(key, Kind(label, directed, standard))
    return kind


# Equal edges: tail, head, kind, and how many there are.
Bundle = tuple[int, int, Kind, int]


class Component:
    """The class of a connected quiver with ``order`` vertices and ``size`` edges, at least one."""

    __slots__ = ("__weakref__", "_data", "_identity", "_key", "code", "kinds", "order", "size")

    def __init__(self, kinds: tuple[Kind, ...], code: Sequence[int]) -> None:
        self.kinds, self.code = kinds, code
        self.order, self.size = code[0], sum(code[4::4])
        self._data: EdgeData | None = None
        self._key: tuple | None = None
        self._identity: Component | None = None

    @property
    def bundles(self) -> list[Bundle]:
        """
        The bundles of equal edges.

        EXAMPLES::

            sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
            sage: from sage_quantum_magnusian.hopf.classes import monomial_of
            sage: [count for *_, count in monomial_of(edge_data(2, [(1, 0)] * 3))[1][0].bundles]
            [3]
        """
        code = self.code
        kinds = (self.kinds[k >> 1] for k in code[3::4])
        return list(zip(code[1::4], code[2::4], kinds, code[4::4]))

    @property
    def shape(self) -> EdgeData:
        """
        A quiver of the class, at no cost. It is not the one to show.

        EXAMPLES::

            sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
            sage: from sage_quantum_magnusian.hopf.classes import monomial_of
            sage: monomial_of(edge_data(3, [(2, 2, "a")]))[1][0].shape.edges
            (Edge(tail=0, head=0, label='a', directed=True, number=0),)
        """
        each = ((u, v, kind) for u, v, kind, count in self.bundles for _ in range(count))
        edges = [Edge(u, v, kind.label, kind.directed, k) for k, (u, v, kind) in enumerate(each)]
        return EdgeData(self.order, tuple(edges), self.size)

    @property
    def data(self) -> EdgeData:
        """
        The canonical form.

        EXAMPLES::

            sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
            sage: from sage_quantum_magnusian.hopf.classes import monomial_of
            sage: monomial_of(edge_data(2, [(0, 1)]))[1][0].data == edge_data(2, [(1, 0)])
            True
        """
        if self._data is None:
            is_by_sage = isinstance(self.code, tuple) and [k.label for k in self.kinds] == [None]
            self._data = self.shape if is_by_sage else canonical_form(self.shape)
        return self._data

    @property
    def key(self) -> tuple:
        """
        The key that orders the classes for printing.

        EXAMPLES::

            sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
            sage: from sage_quantum_magnusian.hopf.classes import monomial_of
            sage: monomial_of(edge_data(2, [(0, 1)]))[1][0].key[:2]
            (1, 2)
        """
        if self._key is None:
            self._key = sort_key(self.data)
        return self._key


Monomial = tuple[int, tuple[Component, ...]]

_components: WeakValueDictionary[tuple, Component] = WeakValueDictionary()


def component_with(kinds: tuple[Kind, ...], code: Sequence[int]) -> Component:
    """
    Return the class that has these kinds, in their order, and this code.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import component_with, monomial_of
        sage: _, (edge,) = monomial_of(edge_data(2, [(1, 0)]))
        sage: component_with(edge.kinds, edge.code) is edge
        True
    """
    key = (kinds, code)
    return _components.get(key) or _components.setdefault(key, Component(kinds, code))


@lru_cache(maxsize=1 << 16)
def class_of(order: int, bundles: tuple[Bundle, ...]) -> Component:
    """
    Return the class of a connected quiver. Equal edges may come in several bundles.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import class_of, monomial_of
        sage: _, (edge,) = monomial_of(edge_data(2, [(1, 0)]))
        sage: class_of(2, tuple(edge.bundles * 2)).size
        2
    """
    kinds = sorted(dict.fromkeys(bundle[2] for bundle in bundles), key=lambda kind: kind.order)
    number = {kind: 2 * rank + kind.directed for rank, kind in enumerate(kinds)}
    code = class_code(order, [(u, v, number[kind], count) for u, v, kind, count in bundles])
    return component_with(tuple(kinds), code)


def split(bundles: Iterable[Bundle], classes: list[int]) -> Monomial:
    """
    Return the class of a quiver whose vertex ``v`` lies in the component ``classes[v]``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.classes import split
        sage: split([], [0, 1])
        (2, ())
    """
    sizes = [0] * (max(classes, default=-1) + 1)
    place = []
    for c in classes:
        place.append(sizes[c])
        sizes[c] += 1
    parts: dict[int, list[Bundle]] = defaultdict(list)
    for u, v, kind, count in bundles:
        parts[classes[u]].append((place[u], place[v], kind, count))
    found = [class_of(sizes[c], tuple(part)) for c, part in parts.items()]
    return len(sizes) - len(found), tuple(sorted(found, key=id))


def monomial_of(data: EdgeData) -> Monomial:
    """
    Return the isomorphism class of a quiver.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: monomial_of(edge_data(3, [(1, 0)])) == monomial_of(edge_data(3, [(1, 2)]))
        True
    """
    counts = Counter((u, v, kind_of(label, directed)) for u, v, label, directed, _ in data.edges)
    bundles = [(*edge, count) for edge, count in counts.items()]
    return split(bundles, vertex_classes(data.order, data.edges))


def _identity(part: Component) -> Component:
    if part._identity is None:
        if not any(kind.standard for kind in part.kinds):
            return part
        bundles = tuple((u, v, kind.standard or kind, k) for u, v, kind, k in part.bundles)
        part._identity = class_of(part.order, bundles)
    return part._identity


def identity_of(monomial: Monomial) -> Monomial:
    """
    Return what is equal for two monomials exactly when their quivers are isomorphic.

    It is the monomial itself if all labels are strings or ``None``. Its labels must not be shown.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import identity_of, monomial_of
        sage: a, b = (monomial_of(edge_data(2, [(1, 0, label)])) for label in (1, 1.0))
        sage: a == b, identity_of(a) == identity_of(b)
        (False, True)
    """
    for part in monomial[1]:
        for kind in part.kinds:
            if kind.standard:
                return monomial[0], tuple(sorted(map(_identity, monomial[1]), key=id))
    return monomial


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

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of, size_of
        sage: size_of(monomial_of(edge_data(3, [(1, 0)])))
        (3, 1)
    """
    bullets, parts = monomial
    return bullets + sum(c.order for c in parts), sum(c.size for c in parts)


def forget_classes() -> None:
    """
    Forget the classes that nothing else holds.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.classes import class_of, forget_classes
        sage: forget_classes(); class_of.cache_info().currsize
        0
    """
    class_of.cache_clear()
    forget_codes()

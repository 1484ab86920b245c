r"""
The operations that make new mixed quivers from one
"""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Set
from typing import TYPE_CHECKING

from sage.sets.set import Set_object

from sage_quantum_magnusian.core.by_label import keyed
from sage_quantum_magnusian.core.graphs import minors, structure
from sage_quantum_magnusian.core.types import Vertex
from sage_quantum_magnusian.mixed_quiver.base import QuiverBase
from sage_quantum_magnusian.mixed_quiver.conversions import checked_hashable
from sage_quantum_magnusian.runtime.messages.arguments import whole_number

if TYPE_CHECKING:
    from typing_extensions import Self


class Operations(QuiverBase):
    """Minors and local modifications. Edges keep their numbers, and with them their parameters."""

    def _numbers(self, k: int | Iterable[int]) -> set[int]:
        given = k if isinstance(k, Iterable) and not isinstance(k, str) else [k]
        numbers = {whole_number(number, "an edge number") for number in given}
        for number in numbers.difference(self.edge_numbers()):
            raise ValueError(f"there is no edge {number}; the edges are {self.edge_numbers()}")
        return numbers

    def delete(self, k: int | Iterable[int]) -> Self:
        """
        Return the quiver without the edge or edges numbered ``k``. All vertices stay.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1, 3->2, 3->1")
            sage: G.delete(0), G.delete([1, 2])
            (MixedQuiver('3->2, 3->1'), MixedQuiver('2->1, 3'))
        """
        return self._with(minors.deleted(self._data, self._numbers(k)))

    def cut_subquiver(self, ks: int | Iterable[int]) -> Self:
        """
        Return the quiver with all vertices and only the edges numbered ``ks``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 3->2, 3->1").cut_subquiver([1])
            MixedQuiver('3->2, 1')
        """
        return self._with(minors.restricted(self._data, self._numbers(ks)))

    def cut_subquivers(self) -> Iterator[Self]:
        """
        Iterate over all `2^{|E|}` cut-subquivers.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: list(MixedQuiver("2->1").cut_subquivers())
            [MixedQuiver('1, 2'), MixedQuiver('2->1')]
        """
        for ks in minors.subsets(self.edge_numbers()):
            yield self._with(minors.restricted(self._data, ks))

    def contract(self, k: int | Iterable[int]) -> Self:
        """
        Return the quiver with the edge or edges numbered ``k`` contracted.

        Other edges between the merged vertices become tadpoles. A merged vertex is named after the
        first of its members in :meth:`vertices`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1, 3->2, 3->1")
            sage: G.contract(0), G.contract([0, 1])
            (MixedQuiver('3->1, 3->1'), MixedQuiver('1->1'))
            sage: G.contract(0).omega_c()
            -1/4*beta_1 - 1/4*beta_2
        """
        numbers = self._numbers(k)
        inside = minors.restricted(self._data, numbers).edges
        return self._merged(minors.contracted(self._data, numbers), inside)

    def reverse(self, k: int | Iterable[int]) -> Self:
        """
        Return the quiver with the directed edge or edges numbered ``k`` reversed.

        A reversed edge keeps its number, and so its parameter. For an independent one, use
        :meth:`delete` and :meth:`add_edge`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 3->2").reverse(0)
            MixedQuiver('1->2, 3->2')
        """
        numbers = self._numbers(k)
        for number in numbers.intersection(self.edge_numbers(directed=False)):
            raise ValueError(f"edge {number} is undirected, so it cannot be reversed")
        return self._with(minors.reversed_edges(self._data, numbers))

    def add_edge(
        self, u: Hashable, v: Hashable, label: Hashable = None, *, directed: bool = True
    ) -> Self:
        """
        Return the quiver with one more edge from ``u`` to ``v``, which may be new vertices.

        The edge gets a number that no edge had before, not even a deleted one.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1, 2->1")
            sage: G.add_edge(1, 3, directed=False)
            MixedQuiver('2->1, 2->1, 1--3')
            sage: G.delete(1).add_edge(1, 2).omega_c()
            -1/4*beta_0 - 1/4*beta_2 + 1/2
        """
        ends = (checked_hashable(u, "vertex"), checked_hashable(v, "vertex"))
        places = self._places()
        tail, head = (places.setdefault(end, len(places)) for end in ends)
        data = self._data._replace(order=len(places))
        label = checked_hashable(label, "label")
        return self._with(minors.with_edge(data, tail, head, label, bool(directed)), places)

    def relabel(
        self,
        perm: Mapping[Vertex, Vertex] | Callable[[Vertex], Vertex] | Iterable[Vertex] | None = None,
        *,
        inplace: bool = False,
    ) -> Self:
        """
        Return the quiver with its vertices renamed. They keep their order, and the edges their numbers.

        INPUT:

        - ``perm`` -- a dict, which may leave vertices out; a function or a permutation; or the new
          names in the order of :meth:`vertices`. By default they are ``0, ..., n - 1``, as in Sage.
        - ``inplace`` -- must be false, since a quiver is immutable

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1:red, 2--3")
            sage: G.relabel({1: "a"}), G.relabel(lambda v: 10*v)
            (MixedQuiver('2->a:red, 2--3'), MixedQuiver('20->10:red, 20--30'))
        """
        if inplace:
            raise ValueError("a quiver is immutable; use the one that relabel() returns")
        names = [checked_hashable(v, "vertex") for v in self._renamed(perm)]
        if len(names) != len(self._vertices):
            raise ValueError(f"{len(self._vertices)} vertices need as many names, not {len(names)}")
        first: dict[Vertex, Vertex] = {}
        for old, new in zip(self._vertices, names):
            if first.setdefault(new, old) is not old:
                raise ValueError(
                    f"the vertices {first[new]!r} and {old!r} would both be {new!r}; "
                    "to merge them, use identify_vertices()"
                )
        return self._with(self._data, names)

    def _renamed(self, perm: object) -> Iterable[Vertex]:
        if perm is None:
            return range(len(self._vertices))
        if (table := keyed(perm)) is not None:
            return (table.get(v, v) for v in self._vertices)
        if not isinstance(perm, (Set, Set_object)):
            if callable(perm):
                return map(perm, self._vertices)
            if isinstance(perm, Iterable):
                return perm
        raise TypeError(f"the new names must be a dict, a function or a list, not {perm!r}")

    def identify_vertices(self, vertices: Iterable[Hashable]) -> Self:
        """
        Return the quiver in which the given vertices are one. Edges between them become tadpoles.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("3->2->1").identify_vertices([1, 3])
            MixedQuiver('1->2, 2->1')
        """
        places = [self._place(v) for v in vertices]
        pairs = [(places[0], v) for v in places]
        classes = structure.vertex_classes(self._data.order, pairs)
        return self._merged(minors.mapped(self._data, classes), pairs)

    def disjoint_union(self, other: object) -> Self:
        """
        Return the disjoint union. The edges of ``other`` are numbered after those of this quiver.

        If the two share a vertex, all vertices become pairs ``(0, v)`` and ``(1, v)``, as in Sage.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1")
            sage: G.disjoint_union("a--b")
            MixedQuiver('2->1, a--b')
            sage: G.disjoint_union(G).vertices()
            [(0, 1), (0, 2), (1, 1), (1, 2)]
        """
        second = self.parent()(other)
        names = self._vertices + second._vertices
        if len(set(names)) < len(names):
            names = tuple((i, v) for i, G in enumerate((self, second)) for v in G._vertices)
        return self._with(minors.disjoint_union([self._data, second._data]), names)

    def components(self) -> list[Self]:
        """
        Return the connected components.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("3->1, 2, 4--4").components()
            [MixedQuiver('3->1'), MixedQuiver('2'), MixedQuiver('4--4')]
        """
        return [
            self._with(part, (self._vertices[v] for v in vertices))
            for vertices, part in structure.components(self._data)
        ]

    def pruned(self) -> Self:
        """
        Return the quiver without its tadpoles.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1->1, 3--3").pruned()
            MixedQuiver('2->1, 3')
        """
        return self._with(minors.pruned(self._data))

    def directed_core(self) -> Self:
        """
        Return the quiver without its undirected edges.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1--3").directed_core()
            MixedQuiver('2->1, 3')
        """
        return self._with(minors.directed_core(self._data))

    def redification(self) -> Self:
        """
        Return an RB graph with its blue edges reversed and its colours forgotten.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1:red, 3->2:blue").redification()
            MixedQuiver('2->1, 2->3')
        """
        return self._with(minors.redified(self._data))

    def orientations(self) -> Iterator[Self]:
        """
        Iterate over all ways to give each undirected edge a direction. Directed edges stay.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: list(MixedQuiver("2->1, 1--3").orientations())
            [MixedQuiver('2->1, 1->3'), MixedQuiver('2->1, 3->1')]
        """
        return (self._with(data) for _, data in minors.orientations(self._data))

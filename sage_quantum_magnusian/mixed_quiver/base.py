r"""
What a mixed quiver holds, and how it compares, prints and converts
"""

from __future__ import annotations

import warnings
from collections.abc import Hashable, Iterable, Sequence
from typing import TYPE_CHECKING

from sage.all import DiGraph, Graph, Integer, Poset, RootedTree
from sage.combinat.posets.posets import FinitePoset
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE

from sage_quantum_magnusian.core.graphs import structure
from sage_quantum_magnusian.core.graphs.canonical import canonical_form, class_key, symmetry_factor
from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData, colour_of
from sage_quantum_magnusian.core.graphs.labels import label_key
from sage_quantum_magnusian.core.graphs.minors import with_plain_colours
from sage_quantum_magnusian.core.parameters import Parameters, edge_parameters
from sage_quantum_magnusian.core.types import GivenBeta, Triple, Vertex
from sage_quantum_magnusian.formats.text_form import format_text

if TYPE_CHECKING:
    from typing_extensions import Self

_REPR_EDGES = 21
_REPR_LENGTH = 160


class QuiverBase(Element):
    """The data of a :class:`~sage_quantum_magnusian.MixedQuiver`, which all its methods share."""

    def __init__(self, parent: Parent, vertices: tuple[Vertex, ...], data: EdgeData) -> None:
        Element.__init__(self, parent)
        self._vertices = vertices
        self._data = data

    def _with(self, data: EdgeData, vertices: Iterable[Vertex] | None = None) -> Self:
        names = self._vertices if vertices is None else tuple(vertices)
        return type(self)(self.parent(), names, data)

    def _place(self, vertex: Vertex) -> int:
        places = self._places()
        if not isinstance(vertex, Hashable) or vertex not in places:
            raise ValueError(f"{vertex!r} is not a vertex of {self}")
        return places[vertex]

    def _places(self) -> dict[Vertex, int]:
        # Vertices are keys of a dict. A search by == alone would take 0.5 for the vertex 1/2.
        return {v: i for i, v in enumerate(self._vertices)}

    def _triples(self, edges: Iterable[Edge]) -> list[Triple]:
        return [(self._vertices[e.tail], self._vertices[e.head], e.label) for e in edges]

    def _edges(self, directed: bool) -> Sequence[Edge]:
        return [e for e in self._data.edges if e.directed == directed]

    def _merged(self, data: EdgeData, pairs: Iterable[Sequence]) -> Self:
        """Name the vertices of ``data``, the quotient by ``pairs``, after their first members."""
        classes = structure.vertex_classes(self._data.order, pairs)
        return self._with(data, structure.class_names(self._vertices, classes))

    def _parameters(self, beta: GivenBeta, name: str) -> Parameters:
        structure.require_directed(self._data, name, "for such graphs use omega_du() or omega_bw()")
        return edge_parameters(self._data, beta, self._vertices)

    def _require_du(self, name: str) -> None:
        if not self.is_acyclic():
            raise ValueError(
                f"{name} needs an acyclic graph, but {self} has a directed cycle or a tadpole"
            )

    def _key(self, numbers: Sequence[int]) -> tuple:
        """Return what equality compares, where these numbers stand for the vertices."""
        directed, undirected = [], []
        for u, v, label, is_directed, _ in self._data.edges:
            if is_directed:
                directed.append((numbers[u], numbers[v], label_key(label)))
            else:
                undirected.append((frozenset((numbers[u], numbers[v])), label_key(label)))
        return frozenset(numbers), tuple(directed), tuple(undirected)

    def __hash__(self) -> int:
        return hash(self._key([hash(v) for v in self._vertices]))

    def _richcmp_(self, other: QuiverBase, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        places = self._places()
        theirs = other._key([places.get(v, -1) for v in other._vertices])
        return (self._key(range(len(places))) == theirs) == (op == op_EQ)

    def __bool__(self) -> bool:
        return bool(self._vertices)

    def _repr_(self) -> str:
        n, m = self._data.order, len(self._data.edges)
        if m <= _REPR_EDGES and len(text := self.to_text()) <= _REPR_LENGTH:
            return f"MixedQuiver({text!r})"
        vertices, edges = "vertex" if n == 1 else "vertices", "edge" if m == 1 else "edges"
        return f"Mixed quiver with {n} {vertices} and {m} {edges}"

    def vertices(self) -> list[Vertex]:
        """
        Return the vertices: first those given as ``vertices=``, then the rest, sorted if possible.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("3->1, 2").vertices()
            [1, 2, 3]
        """
        return list(self._vertices)

    def directed_edges(self) -> list[Triple]:
        """
        Return the directed edges as ``(tail, head, label)``, in the order given.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1:red, 1--3, 3->2").directed_edges()
            [(2, 1, 'red'), (3, 2, None)]
        """
        return self._triples(self._edges(directed=True))

    def undirected_edges(self) -> list[Triple]:
        """
        Return the undirected edges as ``(u, v, label)``, in the order given.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1:red, 1--3, 3->2").undirected_edges()
            [(1, 3, None)]
        """
        return self._triples(self._edges(directed=False))

    def edges(self, *, labels: bool = True, sort: bool = False) -> list[tuple]:
        """
        Return all edges as ``(u, v, label)``, in the order of :meth:`edge_numbers`.

        For one kind alone, use :meth:`directed_edges` or :meth:`undirected_edges`.

        INPUT:

        - ``labels`` -- if false, an edge is ``(u, v)``
        - ``sort`` -- whether to order them by their ends, as in :meth:`vertices`, and their labels

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1:red, 1--3, 3->2")
            sage: G.edges()
            [(2, 1, 'red'), (1, 3, None), (3, 2, None)]
            sage: G.edges(labels=False, sort=True)
            [(1, 3), (2, 1), (3, 2)]
        """
        edges = list(self._data.edges)
        if sort:
            edges.sort(key=lambda e: (e.tail, e.head, label_key(e.label)))
        return [edge if labels else edge[:2] for edge in self._triples(edges)]

    def edge_numbers(self, *, directed: bool | None = None) -> list[int]:
        """
        Return the numbers of all edges, or of the directed or the undirected ones.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1, 1--3, 3->2")
            sage: G.edge_numbers(directed=True), G.delete(0).edge_numbers()
            ([0, 2], [1, 2])
        """
        edges = self._data.edges if directed is None else self._edges(directed)
        return [e.number for e in edges]

    def order(self) -> Integer:
        """
        Return the number of vertices.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 3").order()
            3
        """
        return Integer(self._data.order)

    def size(self) -> Integer:
        """
        Return the number of edges, of both kinds.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 1--2, 1->1").size()
            3
        """
        return Integer(len(self._data.edges))

    def loop_number(self) -> Integer:
        """
        Return the number of independent cycles: edges less vertices plus components.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 1--2, 3").loop_number()
            1
        """
        return Integer(structure.loop_number(self._data))

    def is_connected(self) -> bool:
        """
        Return whether there is exactly one component. The empty quiver has none.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: [MixedQuiver(text).is_connected() for text in ("2->1, 1--3", "2->1, 3", "")]
            [True, False, False]
        """
        return structure.component_count(self._data) == 1

    def is_acyclic(self) -> bool:
        """
        Return whether there is neither a directed cycle nor a tadpole of either kind.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: [MixedQuiver(text).is_acyclic() for text in ("2->1--2", "2->1->2", "1--1")]
            [True, False, False]
        """
        return structure.is_acyclic(self._data)

    def semi_roots(self) -> list[Vertex]:
        """
        Return the vertices at which no directed edge starts.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 2->3").semi_roots()
            [1, 3]
        """
        return [self._vertices[v] for v in structure.semi_roots(self._data)]

    def canonical_label(self) -> Self:
        """
        Return the representative of the isomorphism class, on the vertices ``1, ..., n``.

        Which one that is may change with the version of Sage, so do not store it as a key.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G, K = MixedQuiver("a->b, b--c"), MixedQuiver("3--1, 2->1")
            sage: G == K, G.canonical_label() == K.canonical_label()
            (False, True)
        """
        return self._with(canonical_form(self._data), range(1, self._data.order + 1))

    def is_isomorphic(self, other: object) -> bool:
        """
        Return whether an isomorphism to ``other`` exists that preserves directions and labels.

        Labels are compared as by ``==`` on quivers, so 0.5 is the same label as 1/2.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1:red")
            sage: G.is_isomorphic("a->b:red"), G.is_isomorphic("2->1:blue")
            (True, False)
        """
        mine, theirs = self._data, self.parent()(other)._data
        if (mine.order, len(mine.edges)) != (theirs.order, len(theirs.edges)):
            return False
        return class_key(mine) == class_key(theirs)

    def symmetry_factor(self) -> Integer:
        r"""
        Return `\sigma(G)`, the number of automorphisms. They may permute parallel edges.

        An undirected tadpole has no ends to exchange, so it brings no factor 2.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: texts = ["2->1, 3->1", "2->1, 2->1, 2->1", "1--2, 1--2", "2->1:red, 2->1:blue"]
            sage: [MixedQuiver(text).symmetry_factor() for text in texts]
            [2, 6, 4, 1]
        """
        sigma = symmetry_factor(self._data)
        spellings = {e.label for e in self._data.edges if colour_of(e.label)}
        if len(spellings) > len(set(map(colour_of, spellings))):
            by_colour = symmetry_factor(with_plain_colours(self._data))
            if by_colour != sigma:
                message = (
                    f"the labels {', '.join(sorted(map(repr, spellings)))} all differ; with each "
                    f"colour spelled in one way, the symmetry factor is {by_colour}, not {sigma}"
                )
                warnings.warn(message, stacklevel=2)
        return Integer(sigma)

    def to_text(self) -> str:
        """
        Return the text form. It reads back equal if vertices and labels are strings or rationals.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver([(2, 1, "a b")], undirected=[(1, 2)], vertices=[3]).to_text()
            '2->1:"a b", 1--2, 3'
        """
        return format_text(self._data, self._vertices)

    def _as_sage_graph(self, kind: type) -> Graph | DiGraph:
        if None in self._vertices:
            raise ValueError(
                "a Sage graph cannot have the vertex None; take canonical_label() first"
            )
        graph = kind(multiedges=True, loops=True)
        graph.add_vertices(self._vertices)
        graph.add_edges(self._triples(self._data.edges))
        return graph

    def to_digraph(self) -> DiGraph:
        """
        Return a quiver without undirected edges as a Sage ``DiGraph``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1:red, 2->1:red").to_digraph().edges(sort=True)
            [(2, 1, 'red'), (2, 1, 'red')]
        """
        structure.require_directed(
            self._data, "a DiGraph", "take directed_core() first, or use to_graph()"
        )
        return self._as_sage_graph(DiGraph)

    def to_graph(self) -> Graph:
        """
        Return the underlying Sage ``Graph``, which forgets the directions.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1, 1--2").to_graph().edges(sort=True)
            [(1, 2, None), (1, 2, None)]
        """
        return self._as_sage_graph(Graph)

    def to_poset(self) -> FinitePoset:
        """
        Return the Sage ``Poset`` of an acyclic quiver, in which each head lies below its tail.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("3->2->1, 3->1").to_poset().cover_relations()
            [[1, 2], [2, 3]]
        """
        structure.require_directed(self._data, "a Poset", "take directed_core() first")
        if not self.is_acyclic():
            raise ValueError(f"{self} has a directed cycle or a tadpole, so it defines no poset")
        relations = list(dict.fromkeys((head, tail) for tail, head, _ in self.directed_edges()))
        return Poset(DiGraph([self.vertices(), relations], format="vertices_and_edges"))

    def to_rooted_tree(self) -> RootedTree:
        """
        Return Sage's ``RootedTree`` of a tree without labels whose edges all point to one root.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("a->b->r, c->r").to_rooted_tree()
            [[], [[]]]
        """
        order, edges = self._data.order, self._data.edges
        head_of = {e.tail: e.head for e in edges if e.directed}
        if not (len(head_of) == len(edges) == order - 1 and self.is_connected()):
            raise ValueError(f"{self} is no tree whose edges all point to one root")
        if any(e.label is not None for e in edges):
            raise ValueError(f"the edges of a RootedTree have no labels, but those of {self} have")
        root, *others = structure.heads_first(self._data) or [0]
        subtrees: list[list[RootedTree]] = [[] for _ in range(order)]
        for v in reversed(others):
            subtrees[head_of[v]].append(RootedTree(subtrees[v]))
        return RootedTree(subtrees[root])

r"""
Mixed quivers, and the set of all of them
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import lru_cache
from typing import TYPE_CHECKING, Any

from sage.all import Sets
from sage.combinat.abstract_tree import AbstractLabelledTree
from sage.combinat.ordered_tree import OrderedTree
from sage.combinat.rooted_tree import RootedTree
from sage.misc.inherit_comparison import InheritComparisonClasscallMetaclass
from sage.structure.element import Element
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData
from sage_quantum_magnusian.core.types import Vertex
from sage_quantum_magnusian.formats.reading.parsed_quiver import ParsedQuiver
from sage_quantum_magnusian.formats.reading.source import checked_choices
from sage_quantum_magnusian.mixed_quiver.coefficients import Coefficients
from sage_quantum_magnusian.mixed_quiver.conversions import assembled, parsed, tree_data
from sage_quantum_magnusian.mixed_quiver.display import Display
from sage_quantum_magnusian.mixed_quiver.operations import Operations
from sage_quantum_magnusian.mixed_quiver.polynomials import Polynomials
from sage_quantum_magnusian.mixed_quiver.sum_rules import SumRules
from sage_quantum_magnusian.runtime.files.versions import require_version

_PICKLE_VERSION = 1


class MixedQuiver(
    Operations,
    Coefficients,
    Polynomials,
    SumRules,
    Display,
    metaclass=InheritComparisonClasscallMetaclass,
):
    r"""
    An immutable graph with directed and undirected edges, parallel edges, tadpoles and labels.

    An edge `j \to i` says that `i` is later in time than `j`, and earlier in the paper's order.

    INPUT:

    - ``data`` -- one of

      - a list of directed edges ``(tail, head)`` or ``(tail, head, label)``
      - text such as ``"2->1:red, 3->2, 1--3, 4"``, or one graph in another format of
        :doc:`reading`
      - a ``DiGraph``, a ``Graph`` or a networkx graph (with labels under ``label``), whose edges
        are then sorted
      - a ``Poset``, with an edge from each element to those that it covers
      - a ``RootedTree``, with its edges towards the root, which is vertex 1

    - ``undirected`` -- further edges ``(u, v)`` or ``(u, v, label)``
    - ``vertices`` -- further vertices, which come first and in this order
    - ``legs``, ``basis`` -- as for :func:`~sage_quantum_magnusian.read_quivers`

    Vertices and labels are any hashable objects. Numbers and polynomials are the same label if they
    have the same exact value, as 0.5 and 1/2 do; see :doc:`conventions`. Vertices are compared as
    keys of a dict.

    Edges are numbered from 0 in the order given, and
    keep their numbers in every minor. Two quivers are equal if they have the same vertices, the
    same list of directed edges and the same list of undirected edges, labels included.

    The methods, by topic:

    - structure: :meth:`vertices`, :meth:`edges`, :meth:`is_isomorphic`, :meth:`symmetry_factor`
    - new quivers: :meth:`delete`, :meth:`contract`, :meth:`relabel`, :meth:`cut_subquivers`,
      :meth:`orientations`
    - coefficients: :meth:`e`, :meth:`e_rb`, :meth:`omega_c`, :meth:`omega_rb`, :meth:`omega_bw`,
      :meth:`omega_du`
    - generating functions: :meth:`order_polynomial`, :meth:`qsym`, :meth:`wqsym`
    - sum rules: :meth:`orientation_sum`, :meth:`potts_polynomial`
    - display: :meth:`plot`, :meth:`latex`, :meth:`to_svg`, :meth:`to_text`, :meth:`to_wolfram`

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: G = MixedQuiver([(2, 1), (3, 2)], undirected=[(1, 3)]); G
        MixedQuiver('2->1, 3->2, 1--3')
        sage: G == MixedQuiver("1<-2<-3--1")
        True
        sage: G.loop_number(), G.symmetry_factor(), G.omega_bw()
        (1, 1, 1/3)
        sage: MixedQuiver(RootedTree([[], []])), MixedQuiver(posets.ChainPoset(2))
        (MixedQuiver('2->1, 3->1'), MixedQuiver('1->0'))
        sage: MixedQuiver(graphs.CompleteGraph(9))
        Mixed quiver with 9 vertices and 36 edges

    TESTS::

        sage: TestSuite(G).run()
    """

    if TYPE_CHECKING:  # what the metaclass makes of a call

        def __init__(
            self,
            data: object = (),
            *,
            undirected: Iterable[Sequence[object]] | None = None,
            vertices: Iterable[Vertex] | None = None,
            legs: str | None = None,
            basis: str | None = None,
        ) -> None: ...

    @staticmethod
    def __classcall_private__(
        cls: type,
        data: object = (),
        *,
        undirected: Iterable[Sequence[object]] | None = None,
        vertices: Iterable[Vertex] | None = None,
        legs: str | None = None,
        basis: str | None = None,
    ) -> MixedQuiver:
        return _QUIVERS._element_constructor_(
            data, undirected=undirected, vertices=vertices, legs=legs, basis=basis
        )

    def __reduce__(self) -> tuple:
        edges = tuple(map(tuple, self._data.edges))
        return _restore_quiver, (_PICKLE_VERSION, (self._vertices, edges, self._data.next_number))


def _restore_quiver(version: int, state: tuple) -> MixedQuiver:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled quiver")
    vertices, edges, next_number = state
    return quiver_from_data(
        EdgeData(len(vertices), tuple(Edge(*edge) for edge in edges), next_number), vertices
    )


class MixedQuivers(UniqueRepresentation, Parent):
    """
    The set of all finite mixed quivers. Calling it is the same as calling :class:`MixedQuiver`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver, MixedQuivers
        sage: MixedQuivers()("2->1").parent()
        Mixed quivers
        sage: MixedQuiver("2->1") in MixedQuivers(), "2->1" in MixedQuivers()
        (True, False)
        sage: TestSuite(MixedQuivers()).run()
    """

    Element = MixedQuiver

    def __init__(self) -> None:
        Parent.__init__(self, category=Sets().Infinite())

    def _repr_(self) -> str:
        return "Mixed quivers"

    def __contains__(self, x: object) -> bool:
        return isinstance(x, MixedQuiver)

    def __call__(self, data: object = (), **options: Any) -> MixedQuiver:
        # Sage would look for a conversion from the parent of a poset or a tree first.
        return self._element_constructor_(data, **options)

    def _element_constructor_(
        self,
        data: object = (),
        *,
        undirected: Iterable[Sequence[object]] | None = None,
        vertices: Iterable[Vertex] | None = None,
        legs: str | None = None,
        basis: str | None = None,
    ) -> MixedQuiver:
        choices = None if legs is None and basis is None else checked_choices(legs, basis)
        if undirected is None and vertices is None and choices is None:
            if isinstance(data, MixedQuiver):
                return data
            is_tree = isinstance(data, (RootedTree, OrderedTree))
            if is_tree and not isinstance(data, AbstractLabelledTree):
                return quiver_from_data(tree_data(data))
        if isinstance(data, MixedQuiver):
            names = data.vertices()
            edges = [(names[u], names[v], label, d) for u, v, label, d, _ in data._data.edges]
            data = ParsedQuiver(names, edges)
        return self.element_class(self, *assembled(parsed(data, choices), undirected, vertices))

    def _an_element_(self) -> MixedQuiver:
        return self("2->1, 3->2, 1--3")

    def some_elements(self) -> list[MixedQuiver]:
        """
        Return some quivers that show what is allowed.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuivers
            sage: MixedQuivers().some_elements()[:3]
            [MixedQuiver(''), MixedQuiver('1'), MixedQuiver('2->1, 3->2, 1--3')]
        """
        texts = ("", "1", "2->1, 3->2, 1--3", "2->1:red, 2->1:blue", "a->a, a--a, b", "1->2->1")
        return [self(text) for text in texts]


_QUIVERS = MixedQuivers()
_CLASS, _new, _set_parent = _QUIVERS.element_class, Element.__new__, Element._set_parent


@lru_cache(maxsize=64)
def _first_numbers(count: int) -> tuple[Vertex, ...]:
    return tuple(range(1, count + 1))


def data_of(G: MixedQuiver) -> EdgeData:
    """
    Return the plain data of a quiver, whose vertex ``i`` is ``G.vertices()[i]``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, data_of
        sage: data_of(MixedQuiver("b->a")).edges
        (Edge(tail=1, head=0, label=None, directed=True, number=0),)
    """
    return G._data


def quiver_from_data(data: EdgeData, vertices: Iterable[Vertex] | None = None) -> MixedQuiver:
    """
    Return the quiver with this data, unchecked. By default the vertices are ``1, ..., n``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.mixed_quiver.element import quiver_from_data
        sage: quiver_from_data(edge_data(2, [(1, 0)]))
        MixedQuiver('2->1')
    """
    # A loop over a table makes millions, and a call of the class would take twice as long.
    G = _new(_CLASS)
    _set_parent(G, _QUIVERS)
    G._vertices = _first_numbers(data.order) if vertices is None else tuple(vertices)
    G._data = data
    return G

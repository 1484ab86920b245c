r"""
From all that ``MixedQuiver`` accepts to its vertices and plain edge data
"""

from __future__ import annotations

import re
import sys
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from typing import cast

from sage.all import DiGraph, Graph
from sage.combinat.abstract_tree import AbstractLabelledTree
from sage.combinat.ordered_tree import OrderedTree
from sage.combinat.posets.posets import FinitePoset
from sage.combinat.rooted_tree import RootedTree
from sage.structure.element import ModuleElement

from sage_quantum_magnusian.core.graphs.canonical import label_key
from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData
from sage_quantum_magnusian.core.types import Vertex
from sage_quantum_magnusian.formats.edge_lists.delimited import read_columns
from sage_quantum_magnusian.formats.guessing import reader_for
from sage_quantum_magnusian.formats.nauty import is_graph6
from sage_quantum_magnusian.formats.reading.parsed_quiver import (
    ParsedEdge,
    ParsedQuiver,
    raised,
    settled,
)
from sage_quantum_magnusian.formats.reading.source import Choices, Source
from sage_quantum_magnusian.formats.text_form import parse_text, read_lines
from sage_quantum_magnusian.runtime.messages.text import shortened

_ACCEPTED = "a list of edges, text such as '2->1, 1--3', a DiGraph, Graph, Poset or RootedTree"
_PLAIN_START = re.compile(r"\s*\w+\s*(?:->|--|<-)")


def checked_hashable(value: object, role: str) -> Hashable:
    """
    Return ``value``, if it can be a vertex or a label.

    EXAMPLES::

        sage: from sage_quantum_magnusian.mixed_quiver.conversions import checked_hashable
        sage: checked_hashable([1], "vertex")
        Traceback (most recent call last):
        ...
        TypeError: a vertex must be hashable, but [1] is not
    """
    try:
        hash(value)
    except TypeError:
        raise TypeError(f"a {role} must be hashable, but {shortened(repr(value))} is not") from None
    return cast(Hashable, value)


def _listed(given: object, name: str) -> Iterable:
    if isinstance(given, (str, bytes, Mapping)) or not isinstance(given, Iterable):
        raise TypeError(f"{name} must be a list, not {shortened(repr(given))}")
    return given


def _edges(given: Iterable, directed: bool) -> list[ParsedEdge]:
    edges = []
    for edge in given:
        if not isinstance(edge, (tuple, list)) or len(edge) not in (2, 3):
            error = ValueError if isinstance(edge, (tuple, list)) else TypeError
            raise error(f"an edge must be (u, v) or (u, v, label), not {shortened(repr(edge))}")
        edges.append((edge[0], edge[1], edge[2] if len(edge) == 3 else None, directed))
    return edges


def _in_order(vertices: Iterable[Vertex]) -> list[Vertex]:
    listed: list = list(vertices)
    with suppress(TypeError, ValueError):  # vertices need not be comparable
        return sorted(listed)
    return listed


def _from_graph(vertices: Iterable, edges: Iterable, directed: bool) -> ParsedQuiver:
    # A graph has no order of edges, so give it one that does not depend on how it was built.
    ordered = _in_order(vertices)
    place = {v: i for i, v in enumerate(ordered)}
    found = [
        (u, v, checked_hashable(x, "label"), directed)
        if directed or place[u] <= place[v]
        else (v, u, checked_hashable(x, "label"), directed)
        for u, v, x in edges
    ]
    found.sort(key=lambda edge: (place[edge[0]], place[edge[1]], label_key(edge[2])))
    return ParsedQuiver(ordered, found)


def tree_data(tree: RootedTree | OrderedTree) -> EdgeData:
    """
    Return a rooted tree with its vertices in preorder, and every edge towards the root.

    EXAMPLES::

        sage: from sage_quantum_magnusian.mixed_quiver.conversions import tree_data
        sage: [edge[:2] for edge in tree_data(OrderedTree([[[]], []])).edges]
        [(1, 0), (2, 1), (3, 0)]
    """
    edges: list[Edge] = []
    stack = [(0, iter(tree))]
    while stack:
        parent, children = stack[-1]
        for child in children:
            k = len(edges)
            edges.append(Edge._make((k + 1, parent, None, True, k)))
            if len(child):
                stack.append((k + 1, iter(child)))
                break
        else:
            stack.pop()
    return EdgeData(len(edges) + 1, tuple(edges), len(edges))


def _from_tree(tree: RootedTree | OrderedTree) -> ParsedQuiver:
    data = tree_data(tree)
    names: Sequence[Vertex] = range(1, data.order + 1)
    if isinstance(tree, AbstractLabelledTree):
        labels = [checked_hashable(x.label(), "vertex") for x in _in_preorder(tree)]
        if len(set(labels)) == len(labels) and None not in labels:
            names = labels
    return ParsedQuiver(names, [(names[e.tail], names[e.head], None, True) for e in data.edges])


def _in_preorder(tree: AbstractLabelledTree) -> Iterator[AbstractLabelledTree]:
    stack = [tree]
    while stack:  # Sage's own iterator is recursive
        yield (node := stack.pop())
        stack += list(node)[::-1]


def _note_no_edges(quiver: ParsedQuiver, source: Source) -> None:
    text = source.text.strip()
    if quiver.edges:
        return
    if is_graph6(text) and len(text) > 1:
        message = f"{shortened(text)} is read as a vertex; as graph6, write >>graph6<< before it"
        source.note("no edges", 1, message)
    elif "\n" in text and re.search("[,;]", text):
        source.note("no edges", 1, "a line such as 2,1 is read as isolated vertices; write 2->1")


def _from_text(text: str, choices: Choices | None) -> ParsedQuiver:
    """Unlike in a file, all lines of the text form are one quiver."""
    source = Source(text.replace("\r\n", "\n").removeprefix("\ufeff"), choices)
    reader = read_lines if _PLAIN_START.match(text) else reader_for(source)
    if reader is read_lines or (reader is read_columns and "\n" not in text.strip()):
        found = [parse_text(source.text)]
        _note_no_edges(found[0], source)
    else:
        found = [raised(quiver) for quiver in reader(source)]
    if len(found) > 1:
        problem = f"the text holds {len(found)} graphs; read_quivers() reads a file of several"
        if "red and blue" in source.notes:
            problem += ', and basis="RB" (--basis RB) reads {{red edges}, {blue edges}} as one'
        raise ValueError(problem)
    quiver = settled(found[0], source) if found else ParsedQuiver([], [])
    source.warn()
    return quiver


def parsed(data: object, choices: Choices | None = None) -> ParsedQuiver:
    """
    Return the vertices and edges of anything that ``MixedQuiver`` accepts.

    EXAMPLES::

        sage: from sage_quantum_magnusian.mixed_quiver.conversions import parsed
        sage: parsed(posets.ChainPoset(2))[:2]
        ([0, 1], [(1, 0, None, True)])
    """
    if isinstance(data, str):
        return _from_text(data, choices)
    quiver = _from_object(data)
    if choices is None:
        return quiver
    source = Source("", choices._replace(legs=choices.legs or "keep"))
    quiver = settled(quiver, source)
    source.warn()
    return quiver


def _from_object(data: object) -> ParsedQuiver:
    if isinstance(data, ParsedQuiver):
        return data
    if isinstance(data, (list, tuple)):
        return ParsedQuiver([], _edges(data, True))
    if isinstance(data, (RootedTree, OrderedTree)):
        return _from_tree(data)
    if isinstance(data, (DiGraph, Graph)):
        return _from_graph(data, data.edge_iterator(), data.is_directed())
    if isinstance(data, FinitePoset):
        covers = ((high, low, None) for low, high in data.cover_relations_iterator())
        return _from_graph(data, covers, True)
    networkx = sys.modules.get("networkx")  # whoever has such a graph has imported it
    if networkx and isinstance(data, networkx.Graph):
        return _from_graph(data.nodes, data.edges(data="label"), data.is_directed())
    # The terms of a sum are pairs too, and would pass for edges.
    is_sum = isinstance(data, ModuleElement) or hasattr(data, "_quiver_terms")
    if is_sum or isinstance(data, (bytes, Mapping)) or not isinstance(data, Iterable):
        raise TypeError(f"cannot make a quiver from {shortened(repr(data))}; give {_ACCEPTED}")
    return ParsedQuiver([], _edges(data, True))


def assembled(
    quiver: ParsedQuiver,
    undirected: object = None,
    vertices: object = None,
) -> tuple[tuple[Vertex, ...], EdgeData]:
    """
    Return the vertices and the data of ``quiver`` with further undirected edges and vertices.

    EXAMPLES::

        sage: from sage_quantum_magnusian.mixed_quiver.conversions import assembled, parsed
        sage: assembled(parsed("b->a"), vertices=["c"])[0]
        ('c', 'a', 'b')
    """
    edges = quiver.edges
    if undirected is not None:
        edges = [*edges, *_edges(_listed(undirected, "undirected"), False)]
    first = [] if vertices is None else list(_listed(vertices, "vertices"))
    met = [*quiver.vertices, *[v for edge in edges for v in edge[:2]]]
    try:
        hash(tuple(edges))
        names = tuple(dict.fromkeys(first + _in_order(dict.fromkeys(met))))
    except TypeError:
        for v in first + met:
            checked_hashable(v, "vertex")
        for edge in edges:
            checked_hashable(edge[2], "label")
        raise
    place = {v: i for i, v in enumerate(names)}
    numbered = [Edge(place[u], place[v], x, d, k) for k, (u, v, x, d) in enumerate(edges)]
    return names, EdgeData(len(names), tuple(numbered), len(numbered))

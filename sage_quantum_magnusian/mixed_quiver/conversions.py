r"""
From all that ``MixedQuiver`` accepts to its vertices and plain edge data
"""

from __future__ import annotations

import sys
from collections.abc import Hashable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import repeat
from typing import Any

from sage.all import DiGraph, Graph
from sage.combinat.abstract_tree import AbstractLabelledTree
from sage.combinat.ordered_tree import OrderedTree
from sage.combinat.posets.posets import FinitePoset
from sage.combinat.rooted_tree import RootedTree
from sage.structure.element import ModuleElement

from sage_quantum_magnusian.core.canonical import label_key
from sage_quantum_magnusian.core.edge_data import Edge, EdgeData
from sage_quantum_magnusian.formats.support.tokens import ParsedQuiver
from sage_quantum_magnusian.formats.text_form import parse_text
from sage_quantum_magnusian.formats.wolfram.reader import looks_like_wolfram, parse_wolfram
from sage_quantum_magnusian.runtime.text import shortened

_ACCEPTED = "a list of edges, text such as '2->1, 1--3', a DiGraph, Graph, Poset or RootedTree"


def checked_hashable(value: Any, role: str) -> Hashable:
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
    return value


def _listed(given: Any, name: str) -> Iterable:
    if isinstance(given, (str, bytes, Mapping)) or not isinstance(given, Iterable):
        raise TypeError(f"{name} must be a list, not {shortened(repr(given))}")
    return given


def _edges(given: Iterable, directed: bool) -> list[tuple]:
    edges = []
    for edge in given:
        if not isinstance(edge, (tuple, list)) or len(edge) not in (2, 3):
            error = ValueError if isinstance(edge, (tuple, list)) else TypeError
            raise error(f"an edge must be (u, v) or (u, v, label), not {shortened(repr(edge))}")
        edges.append((edge[0], edge[1], edge[2] if len(edge) == 3 else None, directed))
    return edges


def _in_order(vertices: Iterable[Hashable]) -> list[Hashable]:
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


def _from_tree(tree: Any) -> ParsedQuiver:
    nodes: list = []
    pairs = []
    stack = [(tree, -1)]
    while stack:
        node, parent = stack.pop()
        if parent >= 0:
            pairs.append((len(nodes), parent))
        stack += zip(list(node)[::-1], repeat(len(nodes)))
        nodes.append(node)
    names: list = list(range(1, len(nodes) + 1))
    if isinstance(tree, AbstractLabelledTree):
        labels = [checked_hashable(node.label(), "vertex") for node in nodes]
        if len(set(labels)) == len(labels) and None not in labels:
            names = labels
    return ParsedQuiver(names, [(names[u], names[v], None, True) for u, v in pairs])


def _from_wolfram(text: str) -> ParsedQuiver:
    found = parse_wolfram(text)
    if len(found) > 1:
        raise ValueError(
            f"the text holds {len(found)} graphs; read_quivers() reads a file of several"
        )
    return found[0] if found else ParsedQuiver([], [])


def parsed(data: Any) -> ParsedQuiver:
    """
    Return the vertices and edges of anything that ``MixedQuiver`` accepts.

    EXAMPLES::

        sage: from sage_quantum_magnusian.mixed_quiver.conversions import parsed
        sage: parsed(posets.ChainPoset(2))
        ParsedQuiver(vertices=[0, 1], edges=[(1, 0, None, True)])
    """
    if isinstance(data, ParsedQuiver):
        return data
    if isinstance(data, (list, tuple)):
        return ParsedQuiver([], _edges(data, True))
    if isinstance(data, str):
        return _from_wolfram(data) if looks_like_wolfram(data) else parse_text(data)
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
    if isinstance(data, (bytes, Mapping, ModuleElement)) or not isinstance(data, Iterable):
        raise TypeError(f"cannot make a quiver from {shortened(repr(data))}; give {_ACCEPTED}")
    return ParsedQuiver([], _edges(data, True))


def assembled(
    quiver: ParsedQuiver, undirected: Any = None, vertices: Any = None
) -> tuple[tuple[Hashable, ...], EdgeData]:
    """
    Return the vertices and the data of ``quiver`` with further undirected edges and vertices.

    EXAMPLES::

        sage: from sage_quantum_magnusian.mixed_quiver.conversions import assembled, parsed
        sage: assembled(parsed("b->a"), vertices=["c"])[0]
        ('c', 'a', 'b')
    """
    edges: Sequence[tuple] = quiver.edges
    if undirected is not None:
        edges = [*edges, *_edges(_listed(undirected, "undirected"), False)]
    first = [] if vertices is None else list(_listed(vertices, "vertices"))
    met = [*quiver.vertices, *(v for edge in edges for v in edge[:2])]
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

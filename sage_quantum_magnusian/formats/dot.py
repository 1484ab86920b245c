r"""
Graphviz DOT, through pydot

Of the attributes of an edge, ``dir`` gives its direction, and ``label``, or else a red or blue
``color``, its label. All others only concern the drawing.
"""

from __future__ import annotations

import re
import warnings
from bisect import bisect_left
from collections.abc import Hashable, Mapping
from typing import Any

from sage_quantum_magnusian.core.edge_data import BLUE, RED
from sage_quantum_magnusian.formats.support.tokens import ParsedQuiver, error_at
from sage_quantum_magnusian.runtime.text import MAX_DIGITS, shortened

_COMMENT = r"//[^\n]*(?![^\n])|#[^\n]*(?![^\n])|/\*(?:[^*]|\*(?!/))*(?:\*/|\Z)"
_STRING = r'"(?:[^"\\]|\\.)*"'
_GAP = rf"(?:\s|{_COMMENT})*"
_START = re.compile(
    rf"{_GAP}(?:strict\s+)?(?:di)?graph\b{_GAP}(?:(?:[\w.]+|{_STRING}){_GAP})?\{{", re.IGNORECASE
)
_NEGATIVE = r"(?<![-\w])-[0-9][0-9.]*"
_MARKS = re.compile(rf"{_COMMENT}|{_STRING}?|[{{}}]|{_NEGATIVE}|[0-9]+", re.DOTALL)
_NODE = re.compile(rf"{_STRING}|<.*>|[^:]*", re.DOTALL)  # without its port
_MAX_DEPTH = 5  # pydot's time triples with each level
_DIRECTIONS = ("forward", "back", "none", "both")


class _UnknownDirection(Exception):
    pass


def looks_like_dot(text: str) -> bool:
    """
    Return whether ``text`` starts as DOT does.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.dot import looks_like_dot
        sage: looks_like_dot("digraph G { 2 -> 1 }"), looks_like_dot("digraph -> G")
        (True, False)
    """
    return _START.match(text) is not None


def _prepared(text: str) -> tuple[str, list[int]]:
    """Refuse excesses, and quote the negative numbers, which pydot does not take as nodes."""
    depth = 0
    added: list[int] = []  # where the new quotes stand

    def checked(mark: re.Match[str]) -> str:
        nonlocal depth
        depth += (mark[0] == "{") - (mark[0] == "}")
        if depth > _MAX_DEPTH:
            raise error_at(text, mark.start(), f"braces are nested more than {_MAX_DEPTH} deep")
        if mark[0].lstrip("-").isdigit() and len(mark[0]) > MAX_DIGITS:
            raise error_at(text, mark.start(), f"a number may have at most {MAX_DIGITS} digits")
        if not mark[0].startswith("-"):
            return mark[0]
        added.extend([mark.start() + len(added), mark.end() + len(added) + 1])
        return f'"{mark[0]}"'

    return _MARKS.sub(checked, text), added


def _value(identifier: Any) -> Hashable:
    text = str(identifier)
    if text.startswith('"'):
        text = text[1:-1].replace('\\"', '"')
    return int(text) if re.fullmatch(r"0|-?[1-9][0-9]{0,99}", text) else text


def _statements(graph: Mapping) -> list[Mapping]:
    kinds = ("nodes", "edges", "subgraphs")
    found = [item for kind in kinds for items in graph[kind].values() for item in items]
    return sorted(found, key=lambda item: item["sequence"])


def _ends(end: Any, defaults: Mapping, quiver: ParsedQuiver) -> list[Hashable]:
    if isinstance(end, Mapping):  # as in a -> {b c}
        return _collect(end, defaults, quiver)
    return [_value(_NODE.findall(str(end))[0])]


def _collect(graph: Mapping, defaults: Mapping, quiver: ParsedQuiver) -> list[Hashable]:
    """Add the edges of a graph or subgraph to ``quiver``, and return its vertices."""
    vertices: list[Hashable] = []
    heads: list[Hashable] = []
    last_head = None
    for item in _statements(graph):
        given = {_value(key): _value(x) for key, x in item["attributes"].items()}
        if item["type"] == "edge":
            tail, head = item["points"]
            # In a -> {b -> c} -> d, the subgraph is an end of two edges, and must count once.
            tails = heads if tail is last_head else _ends(tail, defaults, quiver)
            heads, last_head = _ends(head, defaults, quiver), head
            attributes = {**defaults, **given}
            direction, colour = attributes["dir"], str(attributes.get("color")).lower()
            if direction not in _DIRECTIONS:
                raise _UnknownDirection(direction)
            label = attributes.get("label", "")
            if label == "":
                label = colour if colour in (RED, BLUE) else None
            for pair in ((u, v) for u in tails for v in heads):
                u, v = reversed(pair) if direction == "back" else pair
                quiver.edges.append((u, v, label, direction in ("forward", "back")))
            vertices += tails + heads
        elif item["type"] != "node":
            vertices += _collect(item, defaults, quiver)
        elif item["name"] == "edge":
            defaults = {**defaults, **given}
        elif item["name"] not in ("node", "graph"):
            vertices += _ends(item["name"], defaults, quiver)
    return list(dict.fromkeys(vertices))


def _quiver(graph: Mapping) -> ParsedQuiver:
    quiver = ParsedQuiver([], [])
    is_digraph = graph["type"].lower() == "digraph"
    quiver.vertices.extend(_collect(graph, {"dir": "forward" if is_digraph else "none"}, quiver))
    if graph["strict"]:  # which allows one edge between two nodes
        merged = {edge[:2] if is_digraph else frozenset(edge[:2]): edge for edge in quiver.edges}
        quiver.edges[:] = merged.values()
    return quiver


def parse_dot(text: str) -> list[ParsedQuiver]:
    """
    Return each ``graph`` and ``digraph`` of ``text``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.dot import parse_dot
        sage: parse_dot('digraph { v1 -> 2 [label="e-"]; 2 -> v1 [dir=none] }')[0].edges
        [('v1', 2, 'e-', True), (2, 'v1', None, False)]
    """
    with warnings.catch_warnings():  # pydot uses names that pyparsing has deprecated
        warnings.simplefilter("ignore")
        from pydot.dot_parser import graphparser
        from pyparsing import ParseBaseException

    prepared, added = _prepared(text)
    try:
        graphs = graphparser.parse_string(prepared, parse_all=True)
    except ParseBaseException as error:
        offset = error.loc - bisect_left(added, error.loc)
        found = shortened(text[offset:].split("\n")[0], 20)
        problem = f"cannot read DOT from {found!r} on" if found else "the DOT text ends too early"
        raise error_at(text, offset, problem) from None
    except TypeError as error:  # an attribute that has the name of one of pydot's own arguments
        raise ValueError(f"pydot cannot read this DOT text: {error}") from None
    try:
        return [_quiver(graph.obj_dict) for graph in graphs]
    except _UnknownDirection as error:
        place = re.search(rf'dir"?\s*=\s*"?{re.escape(str(error))}', text)
        problem = f"dir must be one of {', '.join(_DIRECTIONS)}, not {str(error)!r}"
        raise error_at(text, place.start() if place else 0, problem) from None

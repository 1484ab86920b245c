r"""
DOT graphs as quivers: what is drawn of each edge and node
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator

from sage_quantum_magnusian.core.graphs.edge_data import colour_of
from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.dot.parser import (
    Attributes,
    DotEdge,
    DotGraph,
    Value,
    dot_graphs,
)
from sage_quantum_magnusian.formats.reading.colours import (
    OTHER_COLOUR,
    colour_from_text,
    note_colour,
)
from sage_quantum_magnusian.formats.reading.parsed_quiver import (
    Found,
    ParsedQuiver,
)
from sage_quantum_magnusian.formats.reading.source import Source

_DIRECTIONS = ("forward", "back", "none", "both")
_ZERO = re.compile(r"0+\.?0*|\.0+")


def attribute(attributes: Attributes, *names: str) -> str:
    """
    Return the first of these attributes that has a value, or else the empty text.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.dot.graphs import attribute
        sage: from sage_quantum_magnusian.formats.dot.parser import Value
        sage: attribute({"label": Value(""), "xlabel": Value("k")}, "label", "xlabel")
        'k'
    """
    return next((x.text for name in names if (x := attributes.get(name)) and x.text), "")


def named(text: str) -> Vertex:
    """
    Return an integer if ``text`` is the usual spelling of one, since ``1`` and ``01`` are two nodes.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.dot.graphs import named
        sage: named("-1"), named("01")
        (-1, '01')
    """
    return int(text) if re.fullmatch(r"0|-?[1-9][0-9]{0,99}", text) else text


def _is_hidden(attributes: Attributes) -> bool:
    return bool(re.search(r"\binvis(?:ible)?\b", attribute(attributes, "style")))


def arrows(edge: DotEdge, graph: DotGraph, source: Source) -> tuple[bool, bool]:
    """
    Return whether an arrow is drawn at the tail, and whether one is drawn at the head.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver("digraph { 1 -> 2 [dir=both, arrowhead=none] }")  # indirect doctest
        MixedQuiver('2->1')
    """
    given = edge.attributes
    direction = attribute(given, "dir") or ("forward" if graph.is_directed else "none")
    if direction not in _DIRECTIONS:
        name = source.text.rfind("dir", 0, given["dir"].offset)
        problem = f"dir must be one of {', '.join(_DIRECTIONS)}, not {direction[:20]!r}"
        raise source.error(max(name, 0), problem)
    if _ZERO.fullmatch(attribute(given, "arrowsize")):
        return False, False
    tail, head = (
        direction in (side, "both") and not re.fullmatch("(?:none)+", attribute(given, shape))
        for side, shape in (("back", "arrowtail"), ("forward", "arrowhead"))
    )
    return tail, head


def drawn_edges(graph: DotGraph, source: Source) -> list[DotEdge]:
    """
    Return the edges without the invisible ones, which only serve the layout.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver("digraph { 2 -> 1; 1 -> 2 [style=invis] }")  # indirect doctest
        doctest:...: UserWarning: the invisible edge from 1 to 2 is left out, as are any others
        MixedQuiver('2->1')
    """
    for tail, head, given in graph.edges:
        if _is_hidden(given):
            message = f"the invisible edge from {tail} to {head} is left out, as are any others"
            source.note("invisible", source.line(given["style"].offset), message)
            break
    return [edge for edge in graph.edges if not _is_hidden(edge.attributes)]


def invisible_nodes(graph: DotGraph, edges: list[DotEdge], source: Source) -> list[str]:
    """
    Return the nodes that end legs: invisible ones, and leaves that are drawn as mere text.

    If no node is drawn, that is the style of the whole picture, and only leaves end legs.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver("digraph { x [style=invis]; x -> 2 -> 1 }", legs="drop")  # indirect doctest
        MixedQuiver('2->1')
    """
    hidden, bare = set(), set()
    for name, given in graph.nodes.items():
        shape = attribute(given, "shape")
        has_outline = shape not in ("none", "plain", "plaintext")
        is_blank = "label" in given and not given["label"].text.strip()
        is_speck = shape == "point" and _ZERO.fullmatch(attribute(given, "width", "height"))
        if _is_hidden(given) or is_speck or (is_blank and not has_outline):
            hidden.add(name)
        elif not has_outline:
            bare.add(name)
    if not hidden and not bare:
        return []
    degree = Counter(name for edge in edges for name in edge[:2])
    if len(hidden) == len(graph.nodes):
        return [name for name in graph.nodes if degree[name] == 1]
    if len(hidden) + len(bare) == len(graph.nodes):
        bare.clear()
    ends = [x for x in graph.nodes if x in hidden or (x in bare and degree[x] == 1)]
    shared = [x for x in ends if degree[x] > 1 and not x.lower().startswith("ext")]
    if shared and source.choices.legs == "drop":
        message = f"the invisible node {shared[0]} has several edges, and each is taken for a leg"
        source.note("shared end", source.line(graph.offset), message)
    return ends


def _label(given: Attributes) -> Label:
    text, _, is_html = given.get("label", Value(""))
    return f"<{text}>" if is_html else named(text) if text else None


def _quiver(graph: DotGraph, source: Source) -> ParsedQuiver:
    line = source.line(graph.offset)
    drawn = drawn_edges(graph, source)
    names = {name: named(name) for name in graph.nodes}
    names |= {name: f"<{name}>" for name in graph.html_names if f"<{name}>" not in names}
    edges, colours = [], []
    for edge in drawn:
        given = edge.attributes
        at_tail, at_head = arrows(edge, graph, source)
        u, v = (edge.head, edge.tail) if at_tail > at_head else edge[:2]
        edges.append((names[u], names[v], _label(given), at_tail != at_head))
        colour = colour_from_text(attribute(given, "color"))
        colours.append(colour_of(colour))
        if at_tail == at_head:
            continue
        if colour == OTHER_COLOUR:
            note_colour(source, given["color"].offset, f"color={given['color'].text}")
        for name in ("colour", "xlabel", "headlabel", "taillabel"):
            if colour_of(attribute(given, name)) not in (None, colour):
                message = f"{name}={given[name].text} is passed over; use color or label"
                source.note("other attribute", source.line(given[name].offset), message)
        if _ZERO.fullmatch(attribute(given, "penwidth")):
            note_colour(source, given["penwidth"].offset, "penwidth=0")
    invisible = [names[name] for name in invisible_nodes(graph, drawn, source)]
    return ParsedQuiver(list(names.values()), edges, line, colours, True, invisible)


def read_dot(source: Source) -> Iterator[Found]:
    """
    Yield each ``graph`` and ``digraph``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.dot.graphs import read_dot
        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: next(read_dot(Source('digraph { v1 -> 2 [label="e-"]; 2 -> v1 [dir=none] }'))).edges
        [('v1', 2, 'e-', True), (2, 'v1', None, False)]
    """
    for graph in dot_graphs(source):
        try:
            yield graph if isinstance(graph, ValueError) else _quiver(graph, source)
        except ValueError as error:
            yield error

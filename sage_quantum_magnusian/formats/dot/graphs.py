r"""
What a DOT graph draws, as a quiver or as a Feynman diagram in which an invisible node ends a leg

DOT has no standard for physics. The attributes are GammaLoop's, and the obvious other names.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from fractions import Fraction
from html import unescape
from itertools import count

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
from sage_quantum_magnusian.formats.reading.drawn_diagram import (
    Drawing,
    DrawnEdge,
    negated,
    with_captions_read,
)
from sage_quantum_magnusian.formats.reading.literals import parse_rational
from sage_quantum_magnusian.formats.reading.parsed_quiver import (
    Found,
    ParsedQuiver,
    leg_ends,
    raised,
)
from sage_quantum_magnusian.formats.reading.source import Source

_DIRECTIONS = ("forward", "back", "none", "both")
_VECTOR = re.compile(r"(?:[\w{}]+::)*\b([KP])\(\s*([0-9]+)\s*(?:,[^()]*)?\)")
_ZERO = re.compile(r"0+\.?0*|\.0+")


def _attribute(attributes: Attributes, *names: str) -> str:
    """Return the first of these attributes that has a value, or else the empty text."""
    return next((x.text for name in names if (x := attributes.get(name)) and x.text), "")


def _named(text: str) -> Vertex:
    """Return an integer if ``text`` is the usual spelling of one, since ``1`` and ``01`` are two nodes."""
    return int(text) if re.fullmatch(r"0|-?[1-9][0-9]{0,99}", text) else text


def _is_hidden(attributes: Attributes) -> bool:
    return bool(re.search(r"\binvis(?:ible)?\b", _attribute(attributes, "style")))


def _arrows(edge: DotEdge, graph: DotGraph, source: Source) -> tuple[bool, bool]:
    """Return whether an arrow is drawn at the tail, and whether one is drawn at the head."""
    given = edge.attributes
    direction = _attribute(given, "dir") or ("forward" if graph.is_directed else "none")
    if direction not in _DIRECTIONS:
        name = source.text.rfind("dir", 0, given["dir"].offset)
        problem = f"dir must be one of {', '.join(_DIRECTIONS)}, not {direction[:20]!r}"
        raise source.error(max(name, 0), problem)
    if _ZERO.fullmatch(_attribute(given, "arrowsize")):
        return False, False
    tail, head = (
        direction in (side, "both") and not re.fullmatch("(?:none)+", _attribute(given, shape))
        for side, shape in (("back", "arrowtail"), ("forward", "arrowhead"))
    )
    return tail, head


def _drawn_edges(graph: DotGraph, source: Source) -> list[DotEdge]:
    """Return the edges without the invisible ones, which only serve the layout."""
    for tail, head, given in graph.edges:
        if _is_hidden(given):
            message = f"the invisible edge from {tail} to {head} is left out, as are any others"
            source.note("invisible", source.line(given["style"].offset), message)
            break
    return [edge for edge in graph.edges if not _is_hidden(edge.attributes)]


def _invisible_nodes(
    graph: DotGraph, edges: list[DotEdge], source: Source, are_legs: bool
) -> list[str]:
    """
    Return the nodes that end legs: invisible ones, and leaves that are drawn as mere text.

    If no node is drawn, that is the style of the whole picture, and only leaves end legs.
    """
    hidden, bare = set(), set()
    for name, given in graph.nodes.items():
        shape = _attribute(given, "shape")
        has_outline = shape not in ("none", "plain", "plaintext")
        is_blank = "label" in given and not given["label"].text.strip()
        is_speck = shape == "point" and _ZERO.fullmatch(_attribute(given, "width", "height"))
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
    if shared and are_legs:
        message = f"the invisible node {shared[0]} has several edges, and each is taken for a leg"
        source.note("shared end", source.line(graph.offset), message)
    return ends


def _label(given: Attributes) -> Label:
    text, _, is_html = given.get("label", Value(""))
    return f"<{text}>" if is_html else _named(text) if text else None


def _quiver(graph: DotGraph, source: Source) -> ParsedQuiver:
    line = source.line(graph.offset)
    drawn = _drawn_edges(graph, source)
    names = {name: _named(name) for name in graph.nodes}
    names |= {name: f"<{name}>" for name in graph.html_names if f"<{name}>" not in names}
    edges, colours = [], []
    for edge in drawn:
        given = edge.attributes
        at_tail, at_head = _arrows(edge, graph, source)
        u, v = (edge.head, edge.tail) if at_tail > at_head else edge[:2]
        edges.append((names[u], names[v], _label(given), at_tail != at_head))
        colour = colour_from_text(_attribute(given, "color"))
        colours.append(colour_of(colour))
        if at_tail == at_head:
            continue
        if colour == OTHER_COLOUR:
            note_colour(source, given["color"].offset, f"color={given['color'].text}")
        for name in ("colour", "xlabel", "headlabel", "taillabel"):
            if colour_of(_attribute(given, name)) not in (None, colour):
                message = f"{name}={given[name].text} is passed over; use color or label"
                source.note("other attribute", source.line(given[name].offset), message)
        if _ZERO.fullmatch(_attribute(given, "penwidth")):
            note_colour(source, given["penwidth"].offset, "penwidth=0")
    invisible = [
        names[name]
        for name in _invisible_nodes(graph, drawn, source, source.choices.legs == "drop")
    ]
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


def _written_momentum(edge: DotEdge) -> str | None:
    if text := _attribute(edge.attributes, "lmb_rep"):
        return _VECTOR.sub(r"\1\2", text)
    loop = _attribute(edge.attributes, "lmb_id")
    return f"K{loop}" if loop else None


def _place(edge: DotEdge) -> float:
    number = _named(_attribute(edge.attributes, "id"))
    return number if isinstance(number, int) else float("inf")


def _gammaloop_momenta(edges: Sequence[DotEdge], ends: Collection[Vertex]) -> list[str | None]:
    """
    Return the momentum of each edge that has one. A graph without GammaLoop's routing has none.

    ``lmb_rep`` is the momentum of an edge as it is written, whatever its arrow, in the loop momenta
    ``K(i, ...)`` and the external momenta ``P(i, ...)``. They are called ``K0``, ``P0``, ... here. A
    file may give only ``lmb_id=i`` to the edge that carries ``K(i)``. The legs then carry ``P(0)``,
    ``P(1)``, ... in the order of their ``id``, without those that are dummies.
    """
    momenta = list(map(_written_momentum, edges))
    if not any(momenta):
        return momenta
    legs = [k for k, edge in enumerate(edges) if any(_named(v) in ends for v in edge[:2])]
    # The two halves of a leg that a cross section has cut share their name or their cut.
    cuts = {k: [(x, _attribute(edges[k].attributes, x)) for x in ("name", "is_cut")] for k in legs}
    halves: dict[tuple[str, str], str | None] = {}
    names = (f"P{i}" for i in count())
    for k in sorted(legs, key=lambda k: _place(edges[k])):
        twin = next((halves[cut] for cut in cuts[k] if cut in halves), None)
        is_dummy = _attribute(edges[k].attributes, "is_dummy") == "true"
        default = "0" if is_dummy else twin or next(names)
        momenta[k] = momenta[k] or default
        halves.update((cut, momenta[k]) for cut in cuts[k] if cut[1])
    return momenta


def _value_of_product(text: str) -> Fraction | None:
    """Read a product such as ``(-1)*1/2``, or a sign alone."""
    product = Fraction(1)
    for factor in text.replace(" ", "").split("*"):
        bare = re.sub(r"^([-+]?)\((.*)\)$", r"\1\2", factor)
        value = parse_rational(f"{bare}1" if bare in ("+", "-") else bare)
        if value is None:
            return None
        product *= value
    return product


def _factor(graph: DotGraph, source: Source) -> Fraction | None:
    given = graph.attributes
    whole = _attribute(given, "overall_factor_evaluated", "overall_factor", "factor")
    symmetry, sign = _attribute(given, "symmetry_factor"), _attribute(given, "sign")
    if not (whole or symmetry or sign):
        return None
    if whole:
        factor = _value_of_product(whole)
    else:
        # A symmetry factor of 2 and one of 1/2 mean the same.
        size, unit = _value_of_product(symmetry), _value_of_product(sign or "1")
        factor = unit * (size if abs(size) < 1 else 1 / size) if size and unit else None
    if factor is None:
        problem = "is no rational number" if whole or symmetry else "lacks its symmetry_factor"
        message = f"the factor {(whole or symmetry or sign)[:40]!r} {problem}, and is passed over"
        source.note("factor", source.line(graph.offset), message)
    return factor


def _edge(edge: DotEdge, routed: str | None, graph: DotGraph, source: Source) -> DrawnEdge:
    """``routed`` is the momentum that GammaLoop gives the edge."""
    given = edge.attributes
    at_tail, at_head = _arrows(edge, graph, source)
    particle = _attribute(given, "particle", "pdg")
    # GammaLoop's particle flows as the edge is written, and an antiparticle has its arrow back.
    is_reversed = at_tail > at_head and not particle
    tail, head = (edge.head, edge.tail) if is_reversed else edge[:2]
    captions = [
        unescape(re.sub(r"<[^<>]*>", "", label.text)) if label.is_html else label.text
        for name in ("label", "xlabel")
        if (label := given.get(name))
    ]
    mass, number = _attribute(given, "mass"), _attribute(given, "id")
    return DrawnEdge(
        _named(tail),
        _named(head),
        None if at_head and not _attribute(given, "dir") else at_tail != at_head,
        [text.strip() for text in captions if text.strip()],
        particle or _attribute(given, "field") or (mass and f"mass {mass}") or None,
        _attribute(given, "momentum", "mom")
        or (negated(routed) if routed and is_reversed else routed),
        int(number) if re.fullmatch(r"[0-9]{1,9}", number) else None,
        bool(particle),
    )


def _drawing(graph: DotGraph, source: Source) -> Drawing:
    line = source.line(graph.offset)
    drawn = _drawn_edges(graph, source)
    invisible = [_named(name) for name in _invisible_nodes(graph, drawn, source, are_legs=True)]
    bare = [(_named(edge.tail), _named(edge.head), None, True) for edge in drawn]
    marked = set(leg_ends(ParsedQuiver([], bare, invisible=invisible)))
    inner = [e.attributes for e in drawn if marked.isdisjoint(map(_named, e[:2]))]
    routed: list[str | None] = [None] * len(drawn)
    if not any(_attribute(given, "momentum", "mom") for given in inner):
        routed = _gammaloop_momenta(drawn, marked)
    edges = [_edge(edge, momentum, graph, source) for edge, momentum in zip(drawn, routed)]
    looks = {(_attribute(given, "style"), _attribute(given, "color")) for given in inner}
    if len(looks) > 1 and not any(
        edge.field for edge in with_captions_read(edges) if marked.isdisjoint(edge[:2])
    ):
        source.note("looks", line, "styles and colours are passed over; name fields by particle=")
    if any(_attribute(given, "is_dummy") == "true" for given in inner):
        source.note("dummy", line, "an inner edge with is_dummy counts as a propagator")
    number = re.search(
        r"(?<![0-9])[0-9]{1,9}$", _attribute(graph.attributes, "number") or graph.name
    )
    return Drawing(
        line,
        list(map(_named, graph.nodes)),
        edges,
        marked,
        int(number[0]) if number else None,
        _factor(graph, source),
        {_named(x): _attribute(given, "int_id", "type") for x, given in graph.nodes.items()},
        has_loop_basis=any(routed),
    )


def dot_drawings(source: Source) -> list[Drawing]:
    """
    Return the drawings of diagrams. A number that ends the names of all graphs, each its own, is kept.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.dot.graphs import Source, dot_drawings
        sage: (D,) = dot_drawings(Source('''digraph d7 { factor="-1/2"; e1 -> 1; 2 -> e2
        ....:     1 -> 2 [lmb_id=0]; 1 -> 2 [lmb_rep="-1*K(0,a___)+P(0,a___)"] }'''))
        sage: D.number, D.factor, [edge.momentum for edge in D.edges]
        (7, Fraction(-1, 2), ['P0', 'P1', 'K0', '-1*K0+P0'])
    """
    drawings = [_drawing(raised(graph), source) for graph in dot_graphs(source)]
    numbers = {drawing.number for drawing in drawings}
    if None in numbers or len(numbers) < len(drawings):
        return [drawing._replace(number=None) for drawing in drawings]
    return drawings

r"""
DOT graphs as Feynman diagrams, in which an invisible node ends a leg

DOT has no standard for physics. The attributes are GammaLoop's, and the obvious other names.
"""

from __future__ import annotations

import re
from fractions import Fraction
from html import unescape

from sage_quantum_magnusian.formats.dot.gammaloop import gammaloop_momenta
from sage_quantum_magnusian.formats.dot.graphs import (
    arrows,
    attribute,
    drawn_edges,
    invisible_nodes,
    named,
)
from sage_quantum_magnusian.formats.dot.parser import DotEdge, DotGraph, dot_graphs
from sage_quantum_magnusian.formats.reading.drawn_diagram import (
    NO_CHOICES,
    Drawing,
    DrawingChoices,
    drawn_diagrams,
)
from sage_quantum_magnusian.formats.reading.drawn_fields import (
    DrawnEdge,
    negated,
    with_captions_read,
)
from sage_quantum_magnusian.formats.reading.literals import parse_rational
from sage_quantum_magnusian.formats.reading.parsed_diagram import ParsedDiagram
from sage_quantum_magnusian.formats.reading.parsed_quiver import ParsedQuiver, leg_ends
from sage_quantum_magnusian.formats.reading.source import Choices, Source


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
    whole = attribute(given, "overall_factor_evaluated", "overall_factor", "factor")
    symmetry, sign = attribute(given, "symmetry_factor"), attribute(given, "sign")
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
    at_tail, at_head = arrows(edge, graph, source)
    particle = attribute(given, "particle", "pdg")
    # GammaLoop's particle flows as the edge is written, and an antiparticle has its arrow back.
    is_reversed = at_tail > at_head and not particle
    tail, head = (edge.head, edge.tail) if is_reversed else edge[:2]
    captions = [
        unescape(re.sub(r"<[^<>]*>", "", label.text)) if label.is_html else label.text
        for name in ("label", "xlabel")
        if (label := given.get(name))
    ]
    mass, number = attribute(given, "mass"), attribute(given, "id")
    return DrawnEdge(
        named(tail),
        named(head),
        None if at_head and not attribute(given, "dir") else at_tail != at_head,
        [text.strip() for text in captions if text.strip()],
        particle or attribute(given, "field") or (mass and f"mass {mass}") or None,
        attribute(given, "momentum", "mom")
        or (negated(routed) if routed and is_reversed else routed),
        int(number) if re.fullmatch(r"[0-9]{1,9}", number) else None,
        bool(particle),
    )


def _drawing(graph: DotGraph, source: Source) -> Drawing:
    line = source.line(graph.offset)
    drawn = drawn_edges(graph, source)
    invisible = [named(name) for name in invisible_nodes(graph, drawn, source)]
    bare = [(named(edge.tail), named(edge.head), None, True) for edge in drawn]
    marked = set(leg_ends(ParsedQuiver([], bare, invisible=invisible)))
    inner = [e.attributes for e in drawn if marked.isdisjoint(map(named, e[:2]))]
    routed: list[str | None] = [None] * len(drawn)
    if not any(attribute(given, "momentum", "mom") for given in inner):
        routed = gammaloop_momenta(drawn, marked)
    edges = [_edge(edge, momentum, graph, source) for edge, momentum in zip(drawn, routed)]
    looks = {(attribute(given, "style"), attribute(given, "color")) for given in inner}
    if len(looks) > 1 and not any(
        edge.field for edge in with_captions_read(edges) if marked.isdisjoint(edge[:2])
    ):
        source.note("looks", line, "styles and colours are passed over; name fields by particle=")
    if any(attribute(given, "is_dummy") == "true" for given in inner):
        source.note("dummy", line, "an inner edge with is_dummy counts as a propagator")
    number = re.search(
        r"(?<![0-9])[0-9]{1,9}$", attribute(graph.attributes, "number") or graph.name
    )
    return Drawing(
        line,
        list(map(named, graph.nodes)),
        edges,
        marked,
        int(number[0]) if number else None,
        _factor(graph, source),
        {named(x): attribute(given, "int_id", "type") for x, given in graph.nodes.items()},
        has_loop_basis=any(routed),
    )


def parse_dot_diagrams(text: str, choices: DrawingChoices = NO_CHOICES) -> list[ParsedDiagram]:
    """
    Return the diagrams. A number that ends the names of all graphs, each its own, is kept.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.dot.diagrams import parse_dot_diagrams
        sage: (D,) = parse_dot_diagrams('''digraph d7 { factor="-1/2"; x [style=invis]
        ....:     x -> 1 [particle=h]; 1 -> 1 [particle=h, momentum=k] }''')
        sage: D.number, D.factor, D.legs[0].field, D.lines[0].momentum
        (7, Fraction(-1, 2), 'h', 'k')
    """
    source = Source(text, Choices(legs="drop"))
    drawings = []
    for graph in dot_graphs(source):
        if isinstance(graph, ValueError):
            raise graph
        drawings.append(_drawing(graph, source))
    numbers = {drawing.number for drawing in drawings}
    if None in numbers or len(numbers) < len(drawings):
        drawings = [drawing._replace(number=None) for drawing in drawings]
    return drawn_diagrams(drawings, source, choices)

r"""
The diagrams of QGRAF, in every style that writes each as a product with a function for each vertex

The arguments of a vertex are perhaps its number, and then ``field(index, momentum)`` for each end of a
line, as it flows into the vertex. The incoming legs have the indices -1, -3, ..., and the outgoing
legs -2, -4, ... Either both ends of line `j` have the index `j`, or they have `2j - 1` and `2j`, and
then QGRAF lets the line point to the end `2j - 1`.

Styles name their functions freely, so a vertex is known by its ends: they are not those of one line
or one leg, as in a propagator or a polarization. These only repeat the vertices, but a propagator
shows which way its line points, and both may have momenta that the vertices leave out.
"""

from __future__ import annotations

import re
from bisect import bisect
from collections.abc import Mapping
from functools import lru_cache
from typing import NamedTuple

from sage_quantum_magnusian.formats.form.ends import Antifields, End, diagrams_of
from sage_quantum_magnusian.formats.form.nodes import node_diagrams
from sage_quantum_magnusian.formats.form.products import (
    Call,
    Product,
    products_in,
    without_comments,
)
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    OWN_ROUTING,
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.support.momentum_text import combination, parse_momentum
from sage_quantum_magnusian.runtime.messages.text import shortened

QGRAF_STYLE = (
    "the expected style of QGRAF writes a product of <sign><symmetry_factor> and, for each vertex, "
    "vx(<field>(<propagator_index>,<momentum>),...) or the same with <field_index>. The manual has "
    'a whole style file under "A style that is always read", in doc/generators.rst'
)
FORM_LOG = re.compile(r"\s*T?FORM [0-9]+\.[0-9]")
# What a process without diagrams leaves, besides comments: perhaps an empty sum or list.
_NO_DIAGRAMS = re.compile(r"\b[^\W\d]\w*\s*:?=|\b(?:0|NULL|Nothing|Sequence)\b|[\s;:,{}\[\]]")
_INDEX = r"(?P<index>[-+]?[0-9]{1,9})"
_MOMENTUM = r"(?:,(?P<momentum>[^,]+)(?:,.*)?)?[)\]]"
_SPELLINGS_OF_AN_END = (  # as in el(1,k), el(indx(1),k) and Field(el,1,k)
    re.compile(rf"(?P<field>[^(),]+?)[(\[]{_INDEX}{_MOMENTUM}"),
    re.compile(rf"(?P<field>[^(),]+?)[(\[]\w+[(\[]{_INDEX}[)\]]{_MOMENTUM}"),
    re.compile(rf"\w+[(\[](?P<field>[^\W\d][^(),]*),{_INDEX}{_MOMENTUM}"),
)
_VERTEX_NUMBER = re.compile(r"[0-9]{1,9}")
_VERTEX_NAME = re.compile(r"(?i)v[0-9]+|.*(?:vrtx|vertex).*")
_HEADER = re.compile(r"\bin\s*=([^;=]*);[^;=]*\bout\s*=([^;=]*);")


class _Mention(NamedTuple):
    """An argument that names the end of a line."""

    index_: int
    field: str
    momentum: str | None


class _Style(NamedTuple):
    """The functions that are vertices, and whether each end of a line has an index of its own."""

    vertices: set[str]
    numbers_ends: bool

    def line(self, index: int) -> int:
        return (index + 1) // 2 if self.numbers_ends and index > 0 else index

    def may_be_line_or_leg(self, call: Call) -> bool:
        """With ``vx`` and one index for a line, only ``prop(from, to, field(...))`` counts."""
        if "vx" in self.vertices and not self.numbers_ends:
            return call.name == "prop" and len(_vertex_numbers(call)) == 2
        return call.name not in self.vertices


def _vertex_numbers(propagator: Call) -> list[int]:
    return [int(x) for x in propagator.arguments[:2] if _VERTEX_NUMBER.fullmatch(x)]


@lru_cache(maxsize=1 << 12)
def _mention(argument: str) -> _Mention | None:
    for spelling in _SPELLINGS_OF_AN_END:
        if end := spelling.fullmatch(argument):
            return _Mention(int(end["index"]), end["field"], end["momentum"])
    return None


def _mentions(call: Call) -> list[_Mention]:
    return [end for end in map(_mention, call.arguments) if end]


def _is_vertex(call: Call) -> bool:
    """Return whether this is surely a vertex. One with few ends is known only by its name."""
    indices = [end.index_ for end in _mentions(call)]
    lines = {(index + 1) // 2 if index > 0 else index for index in indices}
    return len(indices) > 2 or len(lines) > 1 or bool(lines and _VERTEX_NAME.fullmatch(call.name))


def _style(products: list[Product]) -> _Style:
    calls = [call for product in products for call in product.calls]
    vertices = {call.name for call in calls if call.name == "vx"}
    for call in () if vertices else calls:
        if call.name not in vertices and _is_vertex(call):
            vertices.add(call.name)
    for product in products:
        at_vertices = (call for call in product.calls if call.name in vertices)
        indices = [end.index_ for call in at_vertices for end in _mentions(call) if end.index_ > 0]
        if indices:
            return _Style(vertices, len(set(indices)) == len(indices))
    return _Style(vertices, False)


def _vertices(product: Product, style: _Style) -> tuple[list[int], dict[int, list[End]]]:
    """Return the vertices, and the ends of each line and leg, in the order tail, head."""
    vertices: list[int] = []
    ends: dict[int, list[End]] = {}
    for call in (call for call in product.calls if call.name in style.vertices):
        has_number = _VERTEX_NUMBER.fullmatch(call.arguments[0]) is not None
        vertex = int(call.arguments[0]) if has_number else len(vertices) + 1
        if vertex in vertices:
            raise ValueError(f"two vertices have the number {vertex}")
        vertices.append(vertex)
        for place, argument in enumerate(call.arguments[has_number:]):
            if end := _mention(argument):
                both = ends.setdefault(style.line(end.index_), [])
                is_tail = style.numbers_ends and end.index_ % 2 == 0
                both.insert(0 if is_tail else len(both), End(vertex, end.field, end.momentum))
            elif not place or not re.fullmatch(r"[\w^*]+", argument):  # or else a coupling
                problem = f"vertex {vertex} has the argument {shortened(argument)!r}"
                raise ValueError(f"{problem}; {QGRAF_STYLE}")
    if not vertices:
        raise ValueError(f"it has no vertex; {QGRAF_STYLE}")
    return vertices, ends


@lru_cache(maxsize=1 << 12)
def _are_equal(p: str | None, q: str | None, sign: int = 1) -> bool:
    if p is None or q is None:
        return p is q
    return not combination([(1, parse_momentum(p)), (-sign, parse_momentum(q))])


def _directed(
    number: int, ends: list[End], propagator: Call | None, style: _Style, source: Source
) -> list[End]:
    """Return the tail and the head of a line, with the momentum that the file gives it."""
    if len(ends) != 2:
        count = "only one end" if len(ends) == 1 else f"{len(ends)} ends"
        raise ValueError(f"the line {number} has {count}; {QGRAF_STYLE}")
    tail, head = ends
    if not _are_equal(head.momentum, tail.momentum, -1):
        raise ValueError(
            f"momentum is not conserved along the line {number}, whose ends have "
            f"{tail.momentum} and {head.momentum}; each must flow into its vertex"
        )
    if propagator is None:
        return ends
    index, field, momentum = _mentions(propagator)[0]

    def fits(end: End) -> bool:
        return end.field == field and (not momentum or not end.momentum or is_same(end))

    def is_same(end: End) -> bool:
        return _are_equal(end.momentum, momentum)

    if head.momentum and momentum and not is_same(head) and not is_same(tail):
        message = (
            f"a propagator has {momentum} where its vertex has {head.momentum}, which is taken"
        )
        source.note("propagator", 0, message)
    named = _vertex_numbers(propagator)
    if len(named) == 2 and tail.vertex != head.vertex and set(named) == {tail.vertex, head.vertex}:
        is_reversed = named[0] == head.vertex  # prop(from, to, field(index, momentum))
    elif style.numbers_ends:
        is_reversed = index % 2 == 0 and tail.momentum is not None and fits(tail)
        momentum = momentum if index % 2 else None
    elif fits(tail) and fits(head) and tail.vertex != head.vertex:
        return ends  # a neutral line without momenta at its ends may point either way
    else:
        is_reversed = fits(tail) and not fits(head)
    tail, head = ends[::-1] if is_reversed else ends
    return [tail, head._replace(momentum=head.momentum or momentum)]


def _leg_momentum(index: int, polarization: Call | None, names: Mapping[int, str] | None) -> str:
    """Return the momentum that enters by a leg whose vertex gives none."""
    is_outgoing = index % 2 == 0
    name = f"{'pq'[is_outgoing]}{(1 - index) // 2}"
    if polarization and (written := _mentions(polarization)[0].momentum):
        name = written.lstrip("+-")
    elif names:
        name = names.get(index, name)
    return "-" * is_outgoing + name


def _diagram(
    product: Product,
    antifields: Antifields,
    style: _Style,
    names: Mapping[int, str] | None,
    source: Source,
) -> ParsedDiagram:
    vertices, ends = _vertices(product, style)
    repeated = {
        style.line(mentions[0].index_): call
        for call in product.calls
        if style.may_be_line_or_leg(call) and (mentions := _mentions(call))
    }
    lines, legs = [], []
    are_legs_named = True
    for number in sorted(ends, key=abs):
        call = repeated.pop(number, None)
        if number < 0:
            (vertex, field, momentum), *others = ends[number]
            if others:
                raise ValueError(f"the leg {number} is on {len(others) + 1} vertices")
            if momentum is None:
                momentum = _leg_momentum(number, call, names)
                is_in_header = names is not None and (not names or number in names)
                are_legs_named &= is_in_header or bool(call and _mentions(call)[0].momentum)
            legs.append(ParsedLeg(f"e{-number}", vertex, field, momentum))
        else:
            fields = (str(end.field) for end in reversed(ends[number]))
            tail, head = _directed(number, ends[number], call, style, source)
            antifields.join(number, *fields, is_particle=style.numbers_ends)
            lines.append(ParsedLine(tail.vertex, *head, number))
    for number, call in repeated.items():
        message = f"{call.name}(...) is passed over, since no vertex has its line or leg {number}"
        source.note("no vertex", source.line(product.offset), message)
    is_routed = all(line.momentum for line in lines)
    return ParsedDiagram(
        vertices,
        lines if is_routed else [line._replace(momentum=None) for line in lines],
        legs,
        product.number,
        product.factor,
        has_own_routing=not is_routed and (len(lines) >= len(vertices) or not are_legs_named),
        outgoing=[leg.name for leg in legs if int(leg.name[1:]) % 2 == 0],
        has_symmetry_factor=True,
    )


def _names_of_legs(header: re.Match[str]) -> dict[int, str]:
    """Return the momenta in ``in = e[p], A[k]; out = ...;`` by index. There are all, or none."""
    return {
        -2 * place - side: name
        for side in (1, 2)
        for place, name in enumerate(re.findall(r"\[\W*(\w+)\W*\]", header[side]))
    }


def _qgraf_diagrams(products: list[Product], source: Source) -> list[ParsedDiagram]:
    style = _style(products)
    headers = list(_HEADER.finditer(source.text))
    starts, names = [x.start() for x in headers], list(map(_names_of_legs, headers))

    def read(product: Product, antifields: Antifields) -> ParsedDiagram:
        latest = max(bisect(starts, product.offset) - 1, 0)  # runs may have been joined
        return _diagram(product, antifields, style, names[latest] if names else None, source)

    found = diagrams_of(products, source, read, "dia")
    if any(diagram.factor is None for diagram in found):
        message = "a diagram has no sign or factor, so it gets one over its symmetry factor"
        source.note("no factor", 0, f"{message}, without the sign of its fermions")
    if any(diagram.has_own_routing for diagram in found):
        source.note("routing", 0, f"{OWN_ROUTING}, or use a style of QGRAF with <momentum>")
    if all(diagram.number is None for diagram in found) and not re.search(r"\*--#", source.text):
        offset = re.search(r"\bindex_offset\s*=\s*([0-9]{1,18})", source.text[: products[0].offset])
        first = int(offset[1]) + 1 if offset else 1
        return [diagram._replace(number=k) for k, diagram in enumerate(found, first)]
    return found


def parse_qgraf(text: str) -> list[ParsedDiagram]:
    r"""
    Return the diagrams in the output of QGRAF, or in that of the generator of FORM.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.form.qgraf import parse_qgraf
        sage: (found,) = parse_qgraf("a(7) := (-1/2)*vrtx(h(-1,p), h(1,k), h(2,-k));")
        sage: found.number, found.factor, found.lines
        (7, Fraction(-1, 2), [ParsedLine(tail=1, head=1, field='h', momentum='k', number=1)])
    """
    source = Source(text)
    products = products_in(source, QGRAF_STYLE)
    if not products:
        if _NO_DIAGRAMS.sub("", without_comments(text)):
            advice = "Print the result of diagrams_" if FORM_LOG.match(text) else QGRAF_STYLE
            raise ValueError(f"this holds no diagram that can be read; {advice}")
        return []
    has_nodes = any(call.name in ("node_", "edge_") for call in products[0].calls)
    found = (node_diagrams if has_nodes else _qgraf_diagrams)(products, source)
    source.warn()
    return found

r"""
One Wolfram graph, with the options that concern its edges
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED, colour_of
from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.colours import OTHER_COLOUR, note_colour
from sage_quantum_magnusian.formats.reading.parsed_quiver import ParsedEdge, ParsedQuiver
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.wolfram.characters import with_letters
from sage_quantum_magnusian.formats.wolfram.edges import (
    EDGES,
    Names,
    WolframEdge,
    annotate,
    edge_of,
    expected,
    indexed_edges,
    is_edge,
    label_of,
)
from sage_quantum_magnusian.formats.wolfram.expressions import (
    INTEGER,
    SYMBOL,
    Expression,
    flattened,
    input_form,
    parts,
)
from sage_quantum_magnusian.formats.wolfram.parser import note_passed_over
from sage_quantum_magnusian.formats.wolfram.styles import PLAIN, style_colour
from sage_quantum_magnusian.runtime.limits import estimate, require

_RULES = ("Rule", "RuleDelayed")
_BLACK = Expression(SYMBOL, (), 0, "Black")
OPTION_START = re.compile(r"[A-Z][A-Za-z]{3,}\s*(?:->|:|\\\[Rule|[→\uf522\uf51f])")
_USUAL_OPTIONS = frozenset(
    """EdgeStyle EdgeLabels EdgeWeight VertexLabels VertexStyle VertexSize VertexCoordinates
    GraphLayout DirectedEdges ImageSize""".split()
)
# The options that say nothing of the kind of an edge.
_LAYOUT = re.compile(
    r"(?:Vertex|Image|Plot|Frame|Axes|Grid|Ticks|Label|Color|Content|Coordinates)\w*|GraphLayout"
    r"|Edge(?:Weight|Cost|Capacity|LabelStyle)|GraphHighlightStyle|AspectRatio|AlignmentPoint"
    r"|Background|BaselinePosition|Epilog|Prolog|FormatType|PerformanceGoal|GraphRoot|Editable"
    r"|GraphStyle|Method|RotateLabel|DisplayFunction"
)


class _GraphBuilder:
    def __init__(self, source: Source, offset: int) -> None:
        self._source = source
        self._line = source.line(offset)
        self._names = Names(source)
        self._vertices: list[Vertex] | None = None
        self._edges: list[WolframEdge] = []
        self._by_ends: dict[tuple, list[WolframEdge]] = defaultdict(list)

    def add_vertices(self, x: Expression) -> None:
        items = x.arguments
        if x.head == "Range":
            count = items[0].value if len(items) == 1 else None
            if not isinstance(count, int):
                raise expected(self._source, "a list of vertices, or Range[n]", x)
            require("this Range", 0, estimate(count, 500))
            items = tuple(Expression(INTEGER, (), x.offset, k + 1) for k in range(count))
        self._vertices = [v.value if v.head == INTEGER else self._names.key(v) for v in items]

    def add_edges(self, items: Sequence[Expression]) -> None:
        if self._vertices is not None:
            indexed = indexed_edges(items, self._vertices, self._source)
            if indexed is not None:
                self._edges = indexed
                return
        self._edges = [edge_of(x, self._names, self._source) for x in items]
        for option in [x for x in items if x.head in _RULES and _is_option(x)]:
            message = (
                f"{option.arguments[0].symbol} is read as a vertex; put options after the list"
            )
            self._source.note("option as edge", self._source.line(option.offset), message)

    def _matching(self, x: Expression) -> list[WolframEdge] | None:
        """Return the edges that the left side of a rule means, or ``None`` if that is not known."""
        if x.head == "Alternatives":
            found = [self._matching(choice) for choice in x.arguments]
            return None if None in found else [e for edges in found for e in edges or ()]
        if x.head == "Blank":
            kind = x.arguments and x.arguments[0].symbol
            return [e for e in self._edges if not kind or e.directed == EDGES.get(kind)]
        if not isinstance(x.head, str) or x.head not in EDGES or len(x.arguments) not in (2, 3):
            return None
        try:
            u, v = (None if y.head == "Blank" else self._names.key(y) for y in x.arguments[:2])
        except ValueError:
            return None
        tags = [label_of(tag) for tag in x.arguments[2:] if tag.head != "Blank"]
        if any(y.head == "Blank" and y.arguments for y in x.arguments):  # such as _Integer
            return None
        return [
            e
            for e in (self._edges if None in (u, v) else self._by_ends[u, v])
            if e.directed == EDGES[x.head] and tags in ([], [e.tag])
            if any(
                u in (None, tail) and v in (None, head)
                for tail, head in [(e.tail, e.head), (e.head, e.tail)][: 2 - e.directed]
            )
        ]

    def _assigned(
        self, option: str, value: Expression
    ) -> Iterator[tuple[WolframEdge, Expression, bool]]:
        """Yield each edge with what a rule gives it, and whether that rule is a pattern."""
        for rule in flattened([value]):
            if rule.head not in _RULES or len(rule.arguments) != 2:
                continue
            left, right = rule.arguments
            if right.head == "Rule" and len(right.arguments) == 2 and left.head not in EDGES:
                left = left._replace(head="Rule", arguments=(left, right.arguments[0]), value=None)
                right = right.arguments[1]  # 2 -> 1 -> Red, without its parentheses
            left = _without_unused_names(left, rule)
            edges = self._matching(left)
            is_pattern = any(x.head == "Blank" for x in (left, *left.arguments))
            if option == "EdgeStyle":
                matters = style_colour([right]) is not None
            else:
                matters = option == "EdgeLabels" or left.head in EDGES
            if matters and (edges is None or not (edges or is_pattern)):
                fault = "is not understood" if edges is None else "matches no edge"
                problem = f"{option} names {input_form(left)[:40]}, which {fault}"
                self._source.note("no edge", self._source.line(rule.offset), problem)
            yield from ((edge, right, is_pattern) for edge in edges or ())

    def _add_styles(self, value: Expression) -> None:
        assigned = sorted(self._assigned("EdgeStyle", value), key=lambda item: item[2])
        colours: dict[tuple[int, bool], str] = {}
        for edge, style, is_pattern in assigned:
            colour = style_colour([style])
            if colour and colours.setdefault((id(edge), is_pattern), colour) != colour:
                message = (
                    "EdgeStyle gives one edge two colours, and both are passed over; "
                    "wrap each parallel edge in Style"
                )
                self._source.note("two styles", self._source.line(style.offset), message)
                colours[id(edge), is_pattern] = PLAIN
        for edge, style, is_pattern in assigned:
            edge.styles += ([_BLACK if colours.get((id(edge), is_pattern)) == PLAIN else style],)
        default = [x for x in flattened([value]) if x.head not in _RULES]
        if {RED, BLUE} <= {style_colour([x]) for x in default}:
            message = (
                "EdgeStyle -> {Red, Blue} is passed over; "
                "give a rule for each edge, as in (2 -> 1) -> Red"
            )
            self._source.note("list of styles", self._source.line(value.offset), message)
            default = []
        basis = self._source.choices.basis
        if not assigned and basis != "RB" and (colour := style_colour(default)) in (RED, BLUE):
            kinds = {edge.directed for edge in self._edges}
            if basis is None and True in kinds:
                outcome = (
                    "which is passed over beside undirected edges, unless the basis is RB"
                    if False in kinds
                    else "and so an RB graph; a basis= (--basis) other than RB passes over it"
                )
                message = f"EdgeStyle makes every edge {colour}, {outcome}"
                self._source.note(outcome, self._line, message)
            if basis is not None or False in kinds:
                default = []
        for edge in self._edges:
            edge.styles += (default,)

    def _add_option(self, name: str, value: Expression) -> None:
        if name == "EdgeStyle":
            self._add_styles(value)
        elif name == "EdgeLabels":
            for edge, caption, _ in self._assigned(name, value):
                edge.caption = label_of(caption)
        elif name in ("Properties", "AnnotationRules"):
            for edge, given, _ in self._assigned(name, value):
                annotate(edge, [given])
        elif not (
            _LAYOUT.fullmatch(name)
            or value.symbol in ("Automatic", "None")
            or (value.head, value.arguments) == ("List", ())
            or (
                name == "DirectedEdges" and {str(e.directed) for e in self._edges} <= {value.symbol}
            )
        ):
            message = f"the option {name} is passed over"
            self._source.note(name, self._source.line(value.offset), message)

    def add_options(self, options: Sequence[Expression]) -> None:
        for edge in self._edges:
            self._by_ends[edge.tail, edge.head].append(edge)
            if not edge.directed and edge.tail != edge.head:
                self._by_ends[edge.head, edge.tail].append(edge)
        for rule in flattened(options):
            is_rule = rule.head in _RULES and len(rule.arguments) == 2
            name = (is_rule and rule.arguments[0].symbol) or ""
            if not is_rule and (start := OPTION_START.match(self._source.text, rule.offset)):
                note_passed_over(
                    self._source, rule.offset, f"{start[0]} ..."
                )  # such as a -> f[#] &
                continue
            if not re.fullmatch(r"[A-Z][A-Za-z]{3,}", name):
                raise expected(self._source, "an option such as VertexLabels -> Automatic", rule)
            is_undirected = (name, rule.arguments[1].symbol) == ("DirectedEdges", "False")
            if is_undirected and any(edge.directed for edge in self._edges):
                raise expected(self._source, "undirected edges as 1 <-> 2, not by an option", rule)
            self._add_option(name, rule.arguments[1])

    def _colour(self, edge: WolframEdge) -> str | None:
        for styles in edge.styles:
            colour = style_colour(styles)
            if colour == OTHER_COLOUR:
                directives = list(flattened(styles, "Directive"))
                own = [x for x in directives if _is_users_own(x)]
                if edge.directed:
                    written = ", ".join(map(input_form, own or styles))
                    note_colour(self._source, styles[0].offset, written)
                colour = style_colour(x for x in directives if not _is_users_own(x)) or colour
            if colour:
                return colour_of(colour) or colour_of(edge.caption)
        return colour_of(edge.caption)

    def _with_labels_and_colours(self, quiver: ParsedQuiver) -> ParsedQuiver:
        """Add the tags, labels and colours of the edges."""
        edges = self._edges
        if any(e.caption is not None and not colour_of(e.caption) for e in edges):
            message = (
                "EdgeLabels is passed over, also in symmetry factors; use Labeled[edge, label]"
            )
            self._source.note("captions", self._line, message)
        labels = _spelled_alike([e.tag if e.label is None else e.label for e in edges])
        colours = [self._colour(e) or colour_of(e.tag) for e in edges]
        quiver = quiver._replace(
            edges=[(u, v, label, d) for (u, v, _, d), label in zip(quiver.edges, labels)],
            colours=colours if any(colours) else (),
        )
        if all(e.label is None and e.caption is None for e in edges):
            return quiver
        return quiver._replace(captions=[(e.tag, e.label, e.caption) for e in edges])

    def graph(self) -> ParsedQuiver:
        vertices = self._vertices or []
        edges: list[ParsedEdge] = [(e.tail, e.head, None, e.directed) for e in self._edges]
        ends = {e.tail for e in self._edges} | {e.head for e in self._edges}
        if self._vertices is not None and not ends.issubset(vertices):
            message = "an end of an edge is not among the listed vertices"
            self._source.note("unlisted", self._line, message)
        if names := self._names.names(self._line):
            vertices = [names.get(v, v) for v in vertices]
            edges = [(names.get(u, u), names.get(v, v), None, d) for u, v, _, d in edges]
        quiver = ParsedQuiver(vertices, edges, self._line)
        is_bare = all(e.tag is e.label is e.caption is None and not e.styles for e in self._edges)
        return quiver if is_bare else self._with_labels_and_colours(quiver)


def _without_unused_names(x: Expression, rule: Expression) -> Expression:
    """Turn ``u_`` into ``_``, where nothing else in the rule depends on ``u``."""
    if x.head == "Pattern" and len(x.arguments) == 2:
        name, pattern = x.arguments
        is_unused = sum(part.symbol == name.symbol for part in parts(rule)) == 1
        return _without_unused_names(pattern, rule) if is_unused else x
    if x.head not in EDGES and x.head != "Alternatives":
        return x
    return x._replace(arguments=tuple(_without_unused_names(y, rule) for y in x.arguments))


def _is_users_own(directive: Expression) -> bool:
    """Mathematica's names start with a capital, and by custom those of a user do not."""
    return str(directive.symbol or directive.head)[:1].islower()


def _spelled_alike(labels: list[Label]) -> list[Label]:
    unified = [with_letters(x) if isinstance(x, str) else x for x in labels]
    return labels if len(set(labels)) == len(set(unified)) else unified


def graph_of(x: Expression, source: Source) -> ParsedQuiver:
    """
    Return the graph of ``Graph[...]``, or of a list of edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver("Graph[{2->1, 3->1}, EdgeStyle -> {Red, (3->1) -> Blue}]")  # indirect doctest
        MixedQuiver('2->1:red, 3->1:blue')
    """
    builder = _GraphBuilder(source, x.offset)
    arguments = [x] if x.head == "List" else list(x.arguments)
    if (
        len(arguments) > 1
        and arguments[0].head in ("List", "Range")
        and arguments[1].head == "List"
    ):
        first, second = arguments[0].arguments, arguments[1].arguments
        # After a list of edges, a second list holds options, as InputForm writes them.
        if not (is_edge(first[0]) if first else second and _is_option(second[0])):
            builder.add_vertices(arguments.pop(0))
    if not arguments or arguments[0].head != "List":
        raise expected(source, "Graph[{edges}] or Graph[{vertices}, {edges}]", x)
    builder.add_edges(arguments[0].arguments)
    if len(arguments) > 1:
        builder.add_options(arguments[1:])
    return builder.graph()


def _is_option(x: Expression) -> bool:
    """An option has the shape of an edge, so only its name tells."""
    return x.head in _RULES and any(left.symbol in _USUAL_OPTIONS for left in x.arguments[:1])

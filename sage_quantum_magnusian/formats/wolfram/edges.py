r"""
One vertex or edge of a Wolfram graph, and the index form in which ``Put`` writes all edges
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from sage.all import Rational

from sage_quantum_magnusian.core.graphs.edge_data import colour_of
from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.wolfram.characters import with_letters
from sage_quantum_magnusian.formats.wolfram.expressions import (
    INTEGER,
    OPERATORS,
    REAL,
    SYMBOL,
    Expression,
    exact_number,
    flattened,
    input_form,
    parts,
)
from sage_quantum_magnusian.formats.wolfram.styles import COLOUR_SPACES, real_value, style_colour
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.text import shortened

GRAPHS = ("Graph", "EdgeTaggedGraph")
EDGES = {"DirectedEdge": True, "Rule": True, "UndirectedEdge": False, "TwoWayRule": False}
WRAPPERS = frozenset(
    """Style Labeled Property Annotation Tooltip Callout Legended Button Hyperlink PopupWindow
    StatusArea EventHandler""".split()
)
# These stand for something else until they are evaluated.
_UNEVALUATED = {
    *(head for head, _ in OPERATORS.values() if head != "Divide"),
    *"Blank Slot Out Function Part Sequence Splice Range Table Association".split(),
    "Increment",
    "Decrement",
}
ARROW = re.compile(r"<?->|\\\[\w*(?:Edge|Rule)\]|[→↔\uf3d4\uf3d5\uf120\uf522]")


@dataclass(slots=True)
class WolframEdge:
    """
    An edge between two keys of :class:`Names`.

    ``styles`` are lists of directives, of which the first with a colour counts.
    """

    tail: Vertex
    head: Vertex
    directed: bool
    tag: Label = None
    label: Label = None
    styles: tuple[Sequence[Expression], ...] = ()
    caption: Label = None  # from EdgeLabels


def expected(source: Source, what: str, found: Expression) -> ValueError:
    """
    Return the error that ``what`` should stand in place of an expression.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver("{2->1, x}")  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: line 1, column 8: expected an edge such as 2->1 or DirectedEdge[2, 1], found 'x}'
    """
    text = shortened(source.text[found.offset : found.offset + 30].split("\n")[0], 20)
    return source.error(found.offset, f"expected {what}, found {text!r}")


def _number(x: Expression) -> int | Rational | None:
    if isinstance(x.value, int):
        return x.value
    exact = exact_number(x)
    return None if exact is None else Rational((exact.numerator, exact.denominator))


def label_of(x: Expression) -> Label:
    """
    Return a number, red or blue, or else the text of an expression.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.edges import label_of
        sage: from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
        sage: [label_of(x) for x in parse_expressions('1/2; p1+p2; Placed["e-", Above]')]
        [1/2, 'p1 + p2', 'e-']
    """
    while x.head in ("Placed", "Style", "HoldForm") and x.arguments:
        x = x.arguments[0]
    if x.head in COLOUR_SPACES and (colour := colour_of(style_colour([x]))):
        return colour  # Put writes Red as RGBColor[1, 0, 0]
    number = _number(x)
    return input_form(x, quotes=False) if number is None else number


class Names:
    r"""
    The vertices of one graph.

    Two expressions have the same key if they are the same to Mathematica. The name is the key as it
    was written, without quotes, unless that would join two keys.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver(r'{a -> "a", \[Alpha] -> α}').vertices()  # indirect doctest
        ['"a"', 'a', 'α']
    """

    def __init__(self, source: Source) -> None:
        self._source = source
        self._spellings: dict[Vertex, set[str]] = defaultdict(set)

    def key(self, x: Expression) -> Vertex:
        """
        Return the key of a vertex.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("{Global`v[1] -> v[ 1 ]}")  # indirect doctest
            MixedQuiver('"v[1]"->"v[1]"')
        """
        if isinstance(x.value, int):
            return x.value
        if x.head == SYMBOL and x.value in self._spellings:
            self._spellings[x.value].add(str(x.value))
            return x.value
        while x.head in WRAPPERS and x.arguments:
            x = x.arguments[0]
        for part in parts(x):
            # An operator, such as + or %, has no name as its value.
            is_operation = part.head in _UNEVALUATED and part.value is None
            if is_operation or part.head in GRAPHS or part.head in EDGES:
                raise expected(self._source, "a vertex", x)
            if part.head in _UNEVALUATED or x.symbol == "Nothing":
                message = f"{part.value} in a vertex is not evaluated as Mathematica would do"
                self._source.note("unevaluated", self._source.line(x.offset), message)
        if (number := _number(x)) is not None:
            return number
        key = with_letters(input_form(x).replace("\\\\[", "\\["))
        if x.head == REAL:
            key = repr(real_value(x))
        self._spellings[key].add(input_form(x, quotes=False))
        return key

    def names(self, line: int) -> dict[Vertex, Vertex]:
        """
        Return the name of each key that is not a number.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver('{"a" -> b}')  # indirect doctest
            MixedQuiver('a->b')
        """
        if not self._spellings:
            return {}
        keys = " ".join(map(str, self._spellings))
        if not keys.isascii() and (named := re.search(r"\\\[\w+\]", keys)):
            message = f"{named[0]} is taken to differ from every character written as itself"
            self._source.note("character", line, message)
        names: dict[Vertex, Vertex] = {
            key: with_letters(min(written)) if len(written) > 1 else min(written)
            for key, written in self._spellings.items()
        }
        uses = Counter(names.values())
        names = {key: name if uses[name] == 1 else key for key, name in names.items()}
        return names if len(set(names.values())) == len(names) else {}


def is_edge(x: Expression) -> bool:
    """
    Return whether ``x`` is an edge, one in a wrapper, or ``{edge, label}``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.edges import is_edge
        sage: from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
        sage: [is_edge(x) for x in parse_expressions("{2->1, k}; {2->1, 3->1}; Style[2->1, Red]")]
        [True, False, True]
    """
    head, arguments, _, _ = x
    if head == "List" and len(arguments) == 2:
        is_label = not any(part.head in EDGES or part.head == "" for part in parts(arguments[1]))
        return arguments[0].head != "List" and is_edge(arguments[0]) and is_label
    return is_edge(arguments[0]) if head in WRAPPERS and arguments else head in EDGES


def annotate(edge: WolframEdge, annotations: Sequence[Expression]) -> None:
    """
    Give an edge its ``EdgeStyle`` and ``EdgeLabels``. No other annotation concerns its kind.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver("{Annotation[2->1, EdgeStyle -> Red]}")  # indirect doctest
        MixedQuiver('2->1:red')
    """
    for rule in flattened(annotations):
        if rule.head in ("Rule", "RuleDelayed") and len(rule.arguments) == 2:
            name, value = rule.arguments
            if name.symbol == "EdgeLabels":
                edge.caption = label_of(value)
            elif str(name.symbol or name.value).lower() in ("edgestyle", "color", "colour"):
                edge.styles += ([value],)


def edge_of(x: Expression, names: Names, source: Source) -> WolframEdge:
    """
    Return the edge that ``x`` describes.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver("{{2 -> 1, k}, Labeled[3 <-> 1, k + p]}")  # indirect doctest
        MixedQuiver('2->1:k, 3--1:"k + p"')
    """
    head, arguments, _, _ = x
    if isinstance(head, str) and head in EDGES and len(arguments) in (2, 3):
        u, v = arguments[0], arguments[1]
        tag = label_of(arguments[2]) if len(arguments) == 3 else None
        if u.head == v.head == INTEGER:
            return WolframEdge(u.value, v.value, EDGES[head], tag)
        for end in (u, v):
            if end.head in EDGES:
                arrow = ARROW.search(source.text, end.offset)
                where = end._replace(offset=arrow.start()) if arrow else end
                raise expected(source, "a comma between two edges", where)
        if (u.head == "List") != (v.head == "List"):
            raise expected(source, "one vertex at each end of the edge", x)
        return WolframEdge(names.key(u), names.key(v), EDGES[head], tag)
    if head in EDGES or not is_edge(x):
        raise expected(source, "an edge such as 2->1 or DirectedEdge[2, 1]", x)
    edge = edge_of(arguments[0], names, source)
    if head in ("Labeled", "List") and len(arguments) > 1:
        edge.label = label_of(arguments[1])
    elif head == "Style":
        edge.styles += (arguments[1:],)
    elif head in ("Property", "Annotation"):
        annotate(edge, arguments[1:])
    return edge


def _integers(x: Expression) -> list[int] | None:
    numbers = [item.value for item in x.arguments if isinstance(item.value, int)]
    return numbers if x.head == "List" and len(numbers) == len(x.arguments) else None


def _sparse_pairs(x: Expression, order: int, directed: bool) -> list[list[int] | None]:
    """Read ``SparseArray[Automatic, {n, n}, 0, {1, {row starts, columns}, multiplicities}]``."""
    try:
        automatic, shape, zero, stored = x.arguments
        version, places, values = stored.arguments
        starts, listed = _integers(places.arguments[0]) or [], places.arguments[1].arguments
        columns = [column for (column,) in (_integers(item) or [] for item in listed)]
    except (ValueError, IndexError):
        return [None]
    counts = [1] * len(columns) if values.symbol == "Pattern" else _integers(values) or []
    start = (automatic.symbol, _integers(shape), zero.value, version.value)
    if (
        start != ("Automatic", [order, order], 0, 1)
        or (len(starts), starts[:1], starts[-1:]) != (order + 1, [0], [len(columns)])
        or starts != sorted(starts)
        or len(counts) != len(columns)
        or min(counts, default=0) < 0
    ):
        return [None]
    require("this SparseArray", 0, estimate(sum(counts), 500))
    pairs = [
        [row + 1, columns[k]]
        for row in range(order)
        for k in range(starts[row], starts[row + 1])
        for _ in range(counts[k])
    ]
    if not directed and sorted(pairs) != sorted(pair[::-1] for pair in pairs):
        return [None]
    return [pair for pair in pairs if directed or pair[0] <= pair[1]]


def _is_index_form(items: Sequence[Expression]) -> bool:
    """Return whether the edges are given as ``{directed, undirected}``, by the places of their ends."""
    return len(items) in (2, 3) and all(
        x.symbol == "Null"
        or x.head in ("SparseArray", "CompressedData")
        or (x.head == "List" and all(_integers(pair) for pair in x.arguments))
        for x in items[:2]
    )


def indexed_edges(
    items: Sequence[Expression], vertices: Sequence[Vertex], source: Source
) -> list[WolframEdge] | None:
    """
    Return the edges of the index form, or ``None`` for any other. A third item holds their tags.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver("Graph[{a, b}, {{{2, 1}, {2, 1}}, Null, {p, k}}]")  # indirect doctest
        MixedQuiver('b->a:p, b->a:k')
    """
    if not _is_index_form(items):
        return None
    edges = []
    for x, directed in zip(items, (True, False)):
        if x.head == "SparseArray":
            pairs = _sparse_pairs(x, len(vertices), directed)
        else:
            pairs = [_integers(pair) for pair in x.arguments]
        for pair in pairs:
            if not pair or len(pair) != 2 or not all(1 <= k <= len(vertices) for k in pair):
                what = (
                    f"an edge list of pairs of numbers up to {len(vertices)} (or use EdgeList[g])"
                )
                raise expected(source, what, x)
            edges.append(WolframEdge(vertices[pair[0] - 1], vertices[pair[1] - 1], directed))
    if len(items) == 3 and items[2].symbol != "Null":
        if items[2].head != "List" or len(items[2].arguments) != len(edges):
            raise expected(source, f"a list of {len(edges)} tags", items[2])
        for edge, tag in zip(edges, items[2].arguments):
            edge.tag = None if tag.symbol in ("Null", "None") else label_of(tag)
        if len({e.directed for e in edges}) > 1 and len({e.tag for e in edges}) > 1:
            message = "the tags are taken to belong to the directed edges first; check the result"
            source.note("tags", source.line(items[2].offset), message)
    return edges

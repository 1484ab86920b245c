r"""
The quick way through a long table of Wolfram graphs

Tables repeat few edges. So a graph without options is split at its commas, and each distinct piece
goes through the general reader once. If every piece is a whole edge or vertex, parsing the graph
would have given the same. Anything else is left to the general reader.
"""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from operator import itemgetter

from sage_quantum_magnusian.core.types import Vertex
from sage_quantum_magnusian.formats.reading.parsed_quiver import ParsedEdge, ParsedQuiver
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.wolfram.edges import EDGES
from sage_quantum_magnusian.formats.wolfram.expressions import INTEGER, SYMBOL, Expression
from sage_quantum_magnusian.formats.wolfram.graphs import graph_of
from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions

_GRAPH = r"Graph\[\s*(?:\{(?P<vertices>[^{}]*)\}\s*,\s*)?\{(?P<edges>[^{}]*)\}\s*\]"
_NUMBER = r"-?[0-9]{1,99}(?:/[1-9][0-9]{0,99})?"
_TERM = re.compile(rf"\{{\s*{_GRAPH}\s*,\s*(?P<coefficient>{_NUMBER})\s*\}}")
_ALONE = re.compile(_GRAPH)
_LIST = re.compile(r"\{(?P<edges>[^{}]+)\}")
_PIECE = re.compile(r"(?:[^,\[]+|\[[^\[\]]*\])+")
_TAIL, _HEAD = itemgetter(0), itemgetter(1)
_CACHED = 1 << 14


def _only(piece: str) -> Expression | None:
    try:
        (whole,) = parse_expressions(f"{{{piece}}}")
        (x,) = whole.arguments
    except ValueError:
        return None
    return x


def _is_plain(x: Expression) -> bool:
    """Such a vertex is its own name, whatever else is in the graph."""
    return x.head == INTEGER or (
        x.head == SYMBOL and bool(re.fullmatch(r"[a-z][a-zA-Z0-9]*", str(x.value)))
    )


@lru_cache(_CACHED)
def _edge(piece: str) -> ParsedEdge | None:
    x = _only(piece)
    if x is None or x.head not in EDGES or not all(map(_is_plain, x.arguments[:2])):
        return None
    try:
        (edge,) = graph_of(Expression("List", (x,), 0), Source(piece)).quiver.edges
    except ValueError:
        return None
    return None if "\\" in str(edge[2]) else edge


@lru_cache(_CACHED)
def _vertex(piece: str) -> Vertex | None:
    x = _only(piece)
    return x.value if x and _is_plain(x) else None


@lru_cache(_CACHED)
def _vertices(text: str) -> tuple[tuple[Vertex, ...], frozenset[Vertex]] | None:
    vertices = tuple(map(_vertex, text.split(",")))
    return None if None in vertices else (vertices, frozenset(vertices))


_fraction = lru_cache(_CACHED)(Fraction)


def plain_graph(source: Source, offset: int) -> tuple[ParsedQuiver, Fraction | None, int] | None:
    """
    Return a plain graph, list of edges or ``{graph, number}`` at ``offset``, that number, and the end.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: from sage_quantum_magnusian.formats.wolfram.plain_graphs import plain_graph
        sage: quiver, coefficient, end = plain_graph(Source("{Graph[{2 -> 1}], -1/2}"), 0)
        sage: quiver.edges, coefficient, end
        ([(2, 1, None, True)], Fraction(-1, 2), 23)
        sage: plain_graph(Source("{Style[2 -> 1, Red]}"), 0) is None
        True
    """
    text = source.text
    match = _TERM.match(text, offset) or _ALONE.match(text, offset) or _LIST.match(text, offset)
    if match is None:
        return None
    found = match.groupdict()
    body = found["edges"]
    pieces = _PIECE.findall(body) if "[" in body or not body else body.split(",")
    edges = list(filter(None, map(_edge, pieces)))
    if len(edges) != len(pieces) or ",".join(pieces) != body:
        return None
    vertices: tuple[Vertex, ...] = ()
    if found.get("vertices") is not None:
        if (listed := _vertices(found["vertices"])) is None:
            return None
        vertices, known = listed
        if not (known.issuperset(map(_TAIL, edges)) and known.issuperset(map(_HEAD, edges))):
            return None
    number = found.get("coefficient")
    quiver = ParsedQuiver(vertices, edges, source.line(offset))
    return quiver, _fraction(number) if number else None, match.end()

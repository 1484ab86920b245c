r"""
The quick way through a long table of Wolfram graphs

Tables repeat few edges. So a graph is split at its commas, and each distinct edge goes through the
general reader once, with the options and rules that concern it. A graph whose pieces depend on each
other, or which would bring a new warning or an error, is left to the general reader. Of a symbolic
coefficient and of the lists of a layout option, only the end is looked for.
"""

from __future__ import annotations

import re
from fractions import Fraction
from functools import lru_cache
from operator import itemgetter
from typing import NamedTuple

from sage_quantum_magnusian.core.types import Vertex
from sage_quantum_magnusian.formats.reading.parsed_quiver import ParsedQuiver
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.wolfram.expressions import rational
from sage_quantum_magnusian.formats.wolfram.graphs import WolframGraph
from sage_quantum_magnusian.formats.wolfram.quick.options import options_of, with_options
from sage_quantum_magnusian.formats.wolfram.quick.pieces import (
    BALANCED,
    CACHED,
    NAME_MARKS,
    PIECE,
    EdgePiece,
    Irregular,
    edge_piece,
    expression_of,
    named_vertices,
    pieces_of,
    tidied,
)

_LONGEST = 100_000  # characters of a graph; a pattern must not run through a whole table
_GRAPH = (
    rf"(?:Graph\[\s*(?:\{{(?!\s*\w*irectedEdge)(?P<vertices>[^{{}}<>]*)\}}\s*,\s*(?=\{{))?\{{(?P<edges>{BALANCED})\}}\s*"
    rf"(?:,\s*\{{(?P<listed>{BALANCED})\}}\s*|,(?P<options>{BALANCED}))?\]"
    rf"|\{{(?!\s*(?:\{{|Graph\b))(?P<alone>{BALANCED})\}})"
)
_TERM = re.compile(rf"(?P<pair>\{{\s*)?{_GRAPH}(?(pair)\s*,(?P<coefficient>{PIECE})\}})")
_PAIRS = r"\s*(?:Null|\{((?:\s*\{[0-9,\s]*\}\s*(?:,|(?=\})))*)\})\s*"
_INDEX_FORM = re.compile(rf"{_PAIRS},{_PAIRS}(?:,\s*\{{({BALANCED})\}}\s*)?")
_PAIR = re.compile(r"\s*\{\s*([0-9]{1,9})\s*,\s*([0-9]{1,9})\s*\}\s*")
_NUMBER = re.compile(r"(-?[0-9]{1,99})(?:/([1-9][0-9]{0,99}))?")
_ARITHMETIC = re.compile(r"[\w\s+*/^.,$()\[\]\\-]+")
_NO_FORMULA = re.compile(r"Graph|List|Edge|Rule|Association|Rational|wCL|wBW|\(\*")
_OPERATION = re.compile(r"[-+*/^\[]")
_LETTER = re.compile(r"[A-Za-z]")
_TAIL, _HEAD = itemgetter(0), itemgetter(1)


class Term(NamedTuple):
    """A graph. ``has_coefficient`` says whether there is one, be it a number or not."""

    graph: WolframGraph
    is_list: bool = False
    has_coefficient: bool = False
    coefficient: Fraction | None = None


class _Vertices(NamedTuple):
    pieces: tuple[str, ...]
    names: tuple[Vertex, ...]
    known: frozenset[Vertex]
    marks: frozenset[str]


@lru_cache(CACHED)
def _vertices(text: str) -> _Vertices | None:
    if (tidy := tidied(text)) != text:
        return _vertices(tidy)
    whole = expression_of(f"{{{text}}}")
    if whole is None or (found := named_vertices(list(whole.arguments))) is None:
        return None
    pieces = tuple(pieces_of(text))
    names, marks = found
    return _Vertices(pieces, names, frozenset(names), marks) if len(pieces) == len(names) else None


@lru_cache(CACHED)
def _indexed(pair: str, vertices: tuple[str, ...], head: str, tag: str) -> str:
    match = _PAIR.fullmatch(pair)
    if match is None or not all(1 <= int(k) <= len(vertices) for k in match.groups()):
        raise Irregular
    u, v = (vertices[int(k) - 1] for k in match.groups())
    return f"{head}[{u},{v}{'' if tag.strip() in ('', 'Null', 'None') else ',' + tag}]"


def _edge_texts(body: str, vertices: _Vertices | None) -> list[str]:
    index = vertices and _INDEX_FORM.fullmatch(body)
    if not (vertices and index):
        return pieces_of(body)
    directed, undirected = (pieces_of(x) if x else [] for x in index.group(1, 2))
    heads = ["DirectedEdge"] * len(directed) + ["UndirectedEdge"] * len(undirected)
    tags = [""] * len(heads) if index[3] is None else pieces_of(index[3])
    if index[3] is not None and (
        (directed and undirected) or len(tags) != len(heads) or not all(map(str.strip, tags))
    ):
        raise Irregular
    pieces = vertices.pieces
    return [_indexed(x, pieces, h, tag) for x, h, tag in zip(directed + undirected, heads, tags)]


def _regular(pieces: list[EdgePiece | None]) -> list[EdgePiece]:
    found = list(filter(None, pieces))
    if len(found) < len(pieces):
        raise Irregular
    return found


def _graph(match: re.Match[str], source: Source) -> WolframGraph:
    listed, body, options, alone = match.group("vertices", "edges", "options", "alone")
    vertices = None if listed is None else _vertices(listed)
    if listed is not None and vertices is None:
        raise Irregular
    texts = _edge_texts(alone if body is None else body, vertices)
    if not texts or edge_piece(texts[0]) is None:
        raise Irregular
    pieces = _regular(list(map(edge_piece, texts)))
    marks = vertices.marks if vertices else frozenset()
    if (options := match["listed"] if options is None else options) is not None:
        given = options_of(options)
        marks |= given.marks
        if any(given[:4]):
            pieces = _regular(with_options(pieces, given))
    edges, colours, captions, more, _, _ = zip(*pieces)
    marks = marks.union(*more)
    if marks and (marks >= NAME_MARKS or not source.notes.keys() >= marks - NAME_MARKS):
        raise Irregular
    if vertices and not (
        vertices.known.issuperset(map(_TAIL, edges))
        and vertices.known.issuperset(map(_HEAD, edges))
    ):
        raise Irregular
    names = vertices.names if vertices else ()
    line = source.line(match.start())
    quiver = ParsedQuiver(names, list(edges), line, colours if any(colours) else ())
    if not any(captions):
        return WolframGraph(quiver)
    return WolframGraph(quiver, [x or (e[2], None, None) for x, e in zip(captions, edges)])


@lru_cache(CACHED)
def _coefficient(text: str) -> Fraction | None:
    """Return a number, or ``None`` for a formula. A name alone may be that of a graph."""
    text = text.strip()
    if number := _NUMBER.fullmatch(text):
        return Fraction(int(number[1]), int(number[2] or 1))
    if not _ARITHMETIC.fullmatch(text) or _NO_FORMULA.search(text.replace("Rational[", "[")):
        raise Irregular
    if _LETTER.search(text.replace("Rational", "")) and _OPERATION.search(text[1:]):
        return None
    if (x := expression_of(text)) is None or x.symbol:
        raise Irregular
    return rational(x)


def plain_term(source: Source, offset: int) -> tuple[Term, int] | None:
    """
    Return a graph, a list of edges or ``{graph, coefficient}`` at ``offset``, and its end.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: from sage_quantum_magnusian.formats.wolfram.quick.graphs import plain_term
        sage: term, end = plain_term(Source("{Graph[{2 -> 1}], -1/2}"), 0)
        sage: term.graph.quiver.edges, term.coefficient, end
        ([(2, 1, None, True)], Fraction(-1, 2), 23)
        sage: plain_term(Source('{a -> "a"}'), 0) is None
        True
    """
    if (match := _TERM.match(source.text, offset, offset + _LONGEST)) is None:
        return None
    try:
        if (text := match["coefficient"]) is None:
            return Term(_graph(match, source), match["alone"] is not None), match.end()
        coefficient = _coefficient(text)
        return Term(_graph(match, source), False, True, coefficient), match.end()
    except Irregular:
        return None

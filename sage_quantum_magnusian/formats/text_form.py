r"""
The text form of a mixed quiver, such as ``2->1:red, 3->2, 1--3, 4``

The grammar is in the manual, under "Reading graphs". Nothing is evaluated.
"""

from __future__ import annotations

import json
import re
from collections.abc import Hashable, Iterator, Sequence
from numbers import Integral

from sage.all import Rational

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.types import Vertex
from sage_quantum_magnusian.formats.nauty import is_graph6
from sage_quantum_magnusian.formats.reading.literals import QUOTED, RATIONAL, parse_rational
from sage_quantum_magnusian.formats.reading.parsed_quiver import Found, ParsedEdge, ParsedQuiver
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.reading.tokens import Lexicon, Tokens
from sage_quantum_magnusian.runtime.messages.text import shortened

_NAME = r"[^\W\d]\w*"
# A minus sign must not touch a dash, or the typing slip "1<--2" would be read as the vertex -2.
_LEXICON = Lexicon(
    {
        "sign": r"[,;\n:↔→←]|<->|--|->|<-",
        "number": rf"(?:(?<!-)-)?{RATIONAL}(?!\w)",
        "name": r"\w+",
        "string": QUOTED,
    },
    gap=r"(?:[^\S\n]|\ufeff)*(?:#.*)?",
    spellings={";": ",", "<->": "--", "↔": "--", "→": "->", "←": "<-"},
)
_ARROWS = ("->", "<-", "--")


def _atom(tokens: Tokens, what: str) -> Hashable:
    kind, text, offset = tokens.kind, tokens.text, tokens.offset
    if kind not in ("name", "number", "string"):
        raise tokens.expected(what)
    tokens.take()
    if kind == "name":
        return text
    if kind == "number":
        if "/" not in text:
            return int(text)
        if (number := parse_rational(text)) is None:
            raise tokens.source.error(offset, f"{shortened(text)} divides by zero")
        return Rational(number.as_integer_ratio())
    if "\n" in text:
        raise tokens.source.error(offset, "this quote is never closed")
    try:
        return json.loads(text, strict=False)
    except json.JSONDecodeError as error:
        problem = "write a backslash in quotes as \\\\"
        raise tokens.source.error(offset + error.pos, problem) from None


def _chain(tokens: Tokens, vertices: list[Vertex], edges: list[ParsedEdge]) -> None:
    u = _atom(tokens, "a vertex")
    if tokens.kind not in _ARROWS:
        vertices.append(u)
    while (arrow := tokens.kind) in _ARROWS:
        tokens.take()
        v = _atom(tokens, "a vertex")
        label = _atom(tokens, "a label") if tokens.takes(":") else None
        edges.append((v, u, label, True) if arrow == "<-" else (u, v, label, arrow == "->"))
        u = v


def parse_text(text: str, first_line: int = 1) -> ParsedQuiver:
    """
    Return the quiver that ``text`` describes.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.text_form import parse_text
        sage: parse_text("a <- 2:red -- 3, 4")[:2]
        ([4], [(2, 'a', 'red', True), (2, 3, None, False)])
        sage: parse_text("2->1, 3-2")
        Traceback (most recent call last):
        ...
        ValueError: line 1, column 8: expected '->', '<-', '--' or a comma, found '-2'
    """
    tokens = Tokens(Source(text, first_line=first_line), _LEXICON)
    vertices: list[Vertex] = []
    edges: list[ParsedEdge] = []
    while tokens.kind != "end":
        if not tokens.takes("\n"):
            _chain(tokens, vertices, edges)
            if not tokens.takes(",", "\n", "end"):
                raise tokens.expected("'->', '<-', '--' or a comma")
    return ParsedQuiver(vertices, edges, first_line)


def _note_one_graph(source: Source, quivers: list[ParsedQuiver]) -> None:
    """Warn of lines that seem to be the parts of one graph, a title, or rows with values."""
    if not quivers:
        return
    advice = 'format="edges" (--input-format edges) reads the text as the edges of one graph'
    first = quivers[0]
    has_edges = any(G.edges for G in quivers)
    if not has_edges and len(first.vertices) == 1 and is_graph6(word := str(first.vertices[0])):
        problem = f"{shortened(word)} is read as a vertex"
        advice = 'format="graph6" (--input-format graph6) reads it as a graph'
        source.note("no edges", first.line, f"{problem}; {advice}")
    elif not has_edges and any(len(G.vertices) > 1 for G in quivers):
        problem = "a line such as 2,1 is read as isolated vertices"
        source.note("no edges", first.line, f"{problem}; {advice}")
    elif len(quivers) > 2 and all(len(G.edges) == 1 and not G.vertices for G in quivers):
        ends = [v for G in quivers for v in G.edges[0][:2]]
        if 2 < len(set(ends)) < len(ends):
            source.note("one edge", first.line, f"each line is read as a graph; {advice}")
    elif re.search(r"(?i)\.[ct]sv(?:\.gz)?$", source.name) and first.edges and first.vertices:
        problem = f"the cell {shortened(str(first.vertices[0]))} is read as an isolated vertex"
        source.note("cell", first.line, f"{problem}; a table needs a header with a column graph")
    elif not first.edges and all(re.fullmatch(r"[^\W\d]{4}.*", str(v)) for v in first.vertices):
        problem = f"{shortened(str(first.vertices[0]))} is read as a graph without edges"
        source.note("title", first.line, f"{problem}; start a title with #")


def _ends_in_comma(line: str) -> bool:
    if "#" not in line:
        return line.rstrip().endswith(",")
    tokens, last = Tokens(Source(line), _LEXICON), ""
    while tokens.kind not in ("end", "fault"):
        last = tokens.take()
    return (last, tokens.kind) == (",", "end")


def _paragraphs(source: Source, is_wrapped: bool) -> Iterator[tuple[int, str]]:
    """Yield the text of each quiver, and the number of its first line."""
    waiting: list[str] = []
    offset = comma_line = 0
    for number, line in enumerate(source.text.split("\n"), 1):
        source.line(offset)
        offset += len(line) + 1
        waiting.append(line)
        if line.strip()[:1] not in ("", "#"):
            if comma_line and not is_wrapped:
                message = (
                    "this line ends in a comma, but the next is read as another graph; "
                    'format="wrapped" (--input-format wrapped) joins them'
                )
                source.note("comma", comma_line, message)
            comma_line = number * _ends_in_comma(line)
        if not (comma_line and is_wrapped):
            yield number + 1 - len(waiting), "\n".join(waiting)
            waiting = []
    yield number + 1 - len(waiting), "\n".join(waiting)


def read_lines(source: Source) -> Iterator[Found]:
    r"""
    Yield the quiver on each line that has one. In the format "wrapped", a comma continues a line.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: from sage_quantum_magnusian.formats.text_form import read_lines
        sage: [G.line for G in read_lines(Source("2->1\n# no quiver\n1--2"))]
        [1, 3]
    """
    # The first lines tell what kind of file this is.
    first: list[ParsedQuiver] = []
    is_guessed = source.choices.format is None
    for number, text in _paragraphs(source, source.choices.format == "wrapped"):
        try:
            quiver = parse_text(text, number)
        except ValueError as error:
            is_guessed = False
            yield error
            continue
        if quiver.vertices or quiver.edges:
            if len(first) < 1000:
                first.append(quiver)
            yield quiver
    if is_guessed and "comma" not in source.notes:
        _note_one_graph(source, first)
    if source.choices.format:
        source.notes.pop("comma", None)


def format_atom(value: Hashable) -> str:
    """
    Return a vertex or a label as text. What is neither a number nor a name stands in quotes.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.text_form import format_atom
        sage: print(*map(format_atom, [1/2, "x1", "1", "a b"]))
        1/2 x1 "1" "a b"
    """
    if isinstance(value, (Integral, Rational)) and not isinstance(value, bool):
        return str(value)
    text = value if isinstance(value, str) else repr(value)
    if re.fullmatch(_NAME, text):
        return text
    return json.dumps(text, ensure_ascii=not text.isprintable())


def format_text(data: EdgeData, vertices: Sequence[Hashable]) -> str:
    """
    Return the text form: the edges in their order, then the isolated vertices.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.formats.text_form import format_text
        sage: format_text(edge_data(3, [(1, 0, "red")], [(0, 1)]), [1, 2, 3])
        '2->1:red, 1--2, 3'
    """
    names = [format_atom(v) for v in vertices]
    items = []
    for tail, head, label, directed, _ in data.edges:
        arrow = "->" if directed else "-- " if names[head].startswith("-") else "--"
        suffix = "" if label is None else f":{format_atom(label)}"
        items.append(f"{names[tail]}{arrow}{names[head]}{suffix}")
    used = {v for e in data.edges for v in (e.tail, e.head)}
    return ", ".join(items + [name for v, name in enumerate(names) if v not in used])

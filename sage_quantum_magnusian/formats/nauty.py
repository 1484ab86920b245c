r"""
nauty's formats digraph6, graph6 and sparse6, with one graph on each line
"""

from __future__ import annotations

import re
from collections.abc import Iterator

from sage.all import DiGraph, Graph

from sage_quantum_magnusian.formats.reading.parsed_quiver import Found, ParsedQuiver
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.runtime.limits import estimate, require

_HEADER = re.compile(r"\s*(?:>>(?:digraph6|graph6|sparse6)<<\s*)?")
_NAMES = {"&": "digraph6", ":": "sparse6", "": "graph6"}


def _order(code: str) -> tuple[int, int]:
    """Return the number of vertices, and that of the characters which it takes."""
    start, end = (2, 8) if code.startswith("~~") else (1, 4) if code.startswith("~") else (0, 1)
    return sum((ord(c) - 63) << 6 * i for i, c in enumerate(reversed(code[start:end]))), end


def _length(code: str, directed: bool) -> int:
    order, width = _order(code)
    return width + ((order * order if directed else order * (order - 1) // 2) + 5) // 6


def is_graph6(line: str) -> bool:
    """
    Return whether this is a valid line of graph6, which has no mark of its own.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.nauty import is_graph6
        sage: is_graph6("Bw"), is_graph6("Bx"), is_graph6("graph")
        (True, False, False)
    """
    if not re.fullmatch(r"[?-~]+", line) or len(line) != _length(line, False):
        return False
    order, _ = _order(line)
    padding = -(order * (order - 1) // 2) % 6
    return (ord(line[-1]) - 63) % (1 << padding) == 0


def _sparse_edges(code: str) -> list[tuple[int, int]]:
    """Sage's own reader differs between versions in how it takes the padding."""
    order, width = _order(code)
    size = (order - 1).bit_length() if order else 0
    bits = "".join(f"{ord(c) - 63:06b}" for c in code[width:])
    edges, v = [], 0
    for start in range(0, len(bits) - size, size + 1):
        v += int(bits[start])
        u = int(bits[start + 1 : start + 1 + size] or "0", 2)
        if max(u, v) >= order:
            if len(bits) - start >= 6:
                raise ValueError(f"this sparse6 line names a vertex beyond its {order}")
            break
        if u > v:
            v = u
        else:
            edges.append((u, v))
    return edges


def _quiver(source: Source, offset: int, line: str) -> ParsedQuiver:
    mark = line[0] if line[0] in _NAMES else ""
    code = line[len(mark) :]
    if line[0] == ";":
        raise source.error(offset, "incremental sparse6 is not read; convert it with copyg -s")
    if wrong := re.search(r"[^?-~]", code):
        raise source.error(
            offset + len(mark) + wrong.start(), f"{_NAMES[mark]} has no {wrong[0]!r}"
        )
    order, width = _order(code)
    length = max(width, len(code)) if mark == ":" else _length(code, mark == "&")
    if len(code) != length:
        problem = f"{_NAMES[mark]} on {order} vertices takes {length + len(mark)} characters"
        raise source.error(offset, f"{problem}, not {len(line)}")
    try:
        require(f"a graph on {order} vertices", 0, estimate(order, 500))
        if mark == ":":
            pairs = _sparse_edges(code)
        elif mark:
            pairs = DiGraph(code, format="dig6", loops=True).edge_iterator(labels=False)
        else:
            pairs = Graph(code, format="graph6").edge_iterator(labels=False)
    except (ValueError, RuntimeError) as error:
        raise source.error(offset, str(error)) from None
    edges = sorted((u, v) if mark == "&" else (min(u, v), max(u, v)) for u, v in pairs)
    return ParsedQuiver(
        range(order), [(u, v, None, mark == "&") for u, v in edges], source.line(offset)
    )


def read_nauty(source: Source) -> Iterator[Found]:
    r"""
    Yield the graph on each line. The vertices are numbered from 0, as in nauty.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.nauty import read_nauty
        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: [G.edges for G in read_nauty(Source("&AG\nA_\n:Ab"))]
        [[(1, 0, None, True)], [(0, 1, None, False)], [(0, 1, None, False), (0, 1, None, False)]]
    """
    is_directed = None
    for match in re.finditer(r".+", source.text):
        line = _HEADER.sub("", match[0], 1)
        offset, line = match.end() - len(line), line.rstrip()
        if not line:
            continue
        if is_directed not in (None, line[0] == "&"):
            message = "digraph6, whose lines start with '&', is mixed with undirected graphs"
            source.note("mixed", source.line(offset), message)
        is_directed = line[0] == "&"
        try:
            yield _quiver(source, offset, line)
        except ValueError as error:
            yield error

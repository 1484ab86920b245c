r"""
nauty's digraph6 format, as ``directg`` writes it
"""

from __future__ import annotations

import re

from sage.all import DiGraph

from sage_quantum_magnusian.formats.support.tokens import ParsedQuiver, error_at

_HEADER = ">>digraph6<<"


def looks_like_digraph6(text: str) -> bool:
    """
    Return whether ``text`` starts as digraph6 does.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.digraph6 import looks_like_digraph6
        sage: looks_like_digraph6("&AG")
        True
    """
    return text.lstrip().startswith(("&", _HEADER))


def _parse_line(line: str, number: int) -> ParsedQuiver | None:
    code = line.lstrip().removeprefix(_HEADER).lstrip()
    start = len(line) - len(code)
    code = code.rstrip()
    if not code:
        return None
    if not code.startswith("&"):
        raise error_at(line, start, "a line of digraph6 starts with '&'", number)
    if wrong := re.search(r"[^?-~]", code[1:]):
        raise error_at(line, start + 1 + wrong.start(), f"digraph6 has no {wrong[0]!r}", number)
    digits = code[2:5] if code[1:2] == "~" else code[1:2]
    order = sum((ord(c) - 63) << 6 * i for i, c in enumerate(reversed(digits)))
    length = (5 if code[1:2] == "~" else 2) + (order * order + 5) // 6
    if len(code) != length:
        problem = f"a digraph on {order} vertices takes {length} characters, not {len(code)}"
        raise error_at(line, start, problem, number)
    graph = DiGraph(code[1:], format="dig6", loops=True)
    edges = sorted(graph.edge_iterator(labels=False))
    return ParsedQuiver(list(range(order)), [(u, v, None, True) for u, v in edges])


def parse_digraph6(text: str) -> list[ParsedQuiver]:
    """
    Return the digraph on each line. The vertices are numbered from 0, as in nauty.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.digraph6 import parse_digraph6
        sage: parse_digraph6("&AG")
        [ParsedQuiver(vertices=[0, 1], edges=[(1, 0, None, True)])]
    """
    found = (_parse_line(line, number) for number, line in enumerate(text.split("\n"), 1))
    return [quiver for quiver in found if quiver is not None]

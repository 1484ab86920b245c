r"""
Reading quivers from a file
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

from sage_quantum_magnusian.core.decoding import opened_text
from sage_quantum_magnusian.core.progress import tracked
from sage_quantum_magnusian.core.text_form import parse_text
from sage_quantum_magnusian.core.tokens import ParsedQuiver
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver
from sage_quantum_magnusian.readers.digraph6 import looks_like_digraph6, parse_digraph6
from sage_quantum_magnusian.readers.dot import looks_like_dot, parse_dot
from sage_quantum_magnusian.readers.wolfram import looks_like_wolfram, parse_wolfram

_UNREAD_SUFFIXES = (".csv", ".tsv", ".g6", ".s6")
_BY_SUFFIX = {
    ".wl": parse_wolfram,
    ".m": parse_wolfram,
    ".dot": parse_dot,
    ".gv": parse_dot,
    ".d6": parse_digraph6,
}


def _parse_lines(text: str) -> list[ParsedQuiver]:
    found = (parse_text(line, number) for number, line in enumerate(text.split("\n"), 1))
    return [quiver for quiver in found if quiver.vertices or quiver.edges]


def _parser(text: str, suffix: str) -> Callable[[str], list[ParsedQuiver]]:
    if text.lstrip().startswith('{"format":'):
        raise ValueError("this is a table file; read it with load_expansion")
    if suffix.lower() in _UNREAD_SUFFIXES:  # their lines would pass for lists of isolated vertices
        raise ValueError(
            f"{suffix} files are not read; use the text form, Wolfram, digraph6 or DOT"
        )
    for looks_right, parse in (
        (looks_like_digraph6, parse_digraph6),
        (looks_like_wolfram, parse_wolfram),
        (looks_like_dot, parse_dot),
    ):
        if looks_right(text):
            return parse
    return _BY_SUFFIX.get(suffix.lower(), _parse_lines) if text.strip() else _parse_lines


def read_quivers(path: Any) -> list[MixedQuiver]:
    r"""
    Return the quivers in a file. Nothing in it is evaluated.

    The file may be in the text form (one quiver on each line, with ``#`` comments), or hold Wolfram
    graphs, digraph6 or Graphviz DOT. The format and the encoding (UTF-8 or UTF-16) are found from
    the content. An error gives its line and column.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian import read_quivers
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("3->2->1  # a path\n\na->b:red, a--b\n")
        sage: read_quivers(path)
        [MixedQuiver('3->2, 2->1'), MixedQuiver('a->b:red, a--b')]
        sage: _ = path.write_text("{{Graph[{2 -> 1, 1 <-> 2}], -1/2}}")
        sage: read_quivers(path)
        [MixedQuiver('2->1, 1--2')]
    """
    with opened_text(path) as stream:
        text = stream.read()
        found = _parser(text, Path(path).suffix)(text)
    return [
        MixedQuiver(quiver) for quiver in tracked(found, "quivers", len(found), 3e-5 * len(found))
    ]

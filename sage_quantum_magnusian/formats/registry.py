r"""
The table of all formats, and which of them a suffix or a content means
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path
from typing import NamedTuple

from sage_quantum_magnusian.core.table_data import Block
from sage_quantum_magnusian.formats.csv.tables import csv_pieces
from sage_quantum_magnusian.formats.digraph6 import looks_like_digraph6, parse_digraph6
from sage_quantum_magnusian.formats.dot import looks_like_dot, parse_dot
from sage_quantum_magnusian.formats.form.tables import form_pieces
from sage_quantum_magnusian.formats.html.tables import html_pieces
from sage_quantum_magnusian.formats.jsonl.writer import jsonl_pieces
from sage_quantum_magnusian.formats.latex.tables import tex_pieces
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.tokens import ParsedQuiver
from sage_quantum_magnusian.formats.text_form import parse_lines
from sage_quantum_magnusian.formats.wolfram.reader import looks_like_wolfram, parse_wolfram
from sage_quantum_magnusian.formats.wolfram.writer import wolfram_pieces
from sage_quantum_magnusian.runtime.limits import require

GraphReader = Callable[[str], list[ParsedQuiver]]
# Takes the header and the blocks, and yields the file in pieces.
Writer = Callable[[Header, Iterable[Block]], Iterator[bytes]]


class Format(NamedTuple):
    """What can be done with a format. ``recognizes`` tells it from the others by its text."""

    suffixes: tuple[str, ...]
    recognizes: Callable[[str], bool] | None = None
    read_graphs: GraphReader | None = None
    write_table: Writer | None = None
    picture_seconds: float = 0  # for each term


# A text belongs to the first format that recognizes it.
FORMATS = {
    "jsonl": Format((".jsonl", ".jsonl.gz"), write_table=jsonl_pieces),
    "csv": Format((".csv",), write_table=csv_pieces),
    "digraph6": Format((".d6",), looks_like_digraph6, parse_digraph6),
    "wolfram": Format((".wl", ".m"), looks_like_wolfram, parse_wolfram, wolfram_pieces),
    "dot": Format((".dot", ".gv"), looks_like_dot, parse_dot),
    "form": Format((".frm",), write_table=form_pieces),
    "latex": Format((".tex",), write_table=tex_pieces, picture_seconds=3e-3),
    "html": Format((".html",), write_table=html_pieces, picture_seconds=3e-3),
}
_UNREAD_SUFFIXES = (".csv", ".tsv", ".g6", ".s6")


def reader_for(text: str, suffix: str) -> GraphReader:
    """
    Return the reader that the text asks for, or else the suffix, or else that of the text form.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.registry import reader_for
        sage: reader_for("digraph { 2 -> 1 }", ".txt").__name__
        'parse_dot'
    """
    if text.lstrip().startswith('{"format":'):
        raise ValueError("this is a table file; read it with load_expansion")
    if suffix.lower() in _UNREAD_SUFFIXES:  # their lines would pass for lists of isolated vertices
        raise ValueError(
            f"{suffix} files are not read; use the text form, Wolfram, digraph6 or DOT"
        )
    by_content = [f for f in FORMATS.values() if f.recognizes and f.recognizes(text)]
    by_suffix = [f for f in FORMATS.values() if suffix.lower() in f.suffixes and text.strip()]
    return next((f.read_graphs for f in by_content + by_suffix if f.read_graphs), parse_lines)


def writer_for(path: Path, terms: float = 0) -> Writer:
    """
    Return the writer that the suffix names, if it can write this many terms within the limits.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.formats.registry import writer_for
        sage: writer_for(Path("table.xlsx"))
        Traceback (most recent call last):
        ...
        ValueError: the suffix of table.xlsx names no format; choose from .jsonl, .jsonl.gz, .csv, ...
    """
    for f in FORMATS.values():
        if f.write_table and path.name.lower().endswith(f.suffixes):
            if f.picture_seconds:
                require("drawing every term", terms * f.picture_seconds, advice="Try .csv.")
            return f.write_table
    known = ", ".join(suffix for f in FORMATS.values() if f.write_table for suffix in f.suffixes)
    raise ValueError(f"the suffix of {path} names no format; choose from {known}")


def is_jsonl(path: Path) -> bool:
    """
    Return whether the suffix names the package's own format.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.formats.registry import is_jsonl
        sage: is_jsonl(Path("table.jsonl.gz")), is_jsonl(Path("table.csv"))
        (True, False)
    """
    return writer_for(path) is jsonl_pieces

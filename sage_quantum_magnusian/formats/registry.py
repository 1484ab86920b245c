r"""
The table of all formats, and which of them a suffix or a content means
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

from sage_quantum_magnusian.core.results.diagram_data import TermsHeader
from sage_quantum_magnusian.formats.csv import csv_pieces
from sage_quantum_magnusian.formats.dot.graphs import read_dot
from sage_quantum_magnusian.formats.dot.parser import looks_like_dot
from sage_quantum_magnusian.formats.edge_lists.delimited import looks_like_columns, read_columns
from sage_quantum_magnusian.formats.edge_lists.json_lists import (
    looks_like_json,
    looks_like_table,
    read_json,
    read_table,
)
from sage_quantum_magnusian.formats.form.qgraf import looks_like_qgraf, parse_qgraf
from sage_quantum_magnusian.formats.form.writer import form_pieces
from sage_quantum_magnusian.formats.html import html_pieces
from sage_quantum_magnusian.formats.json_terms import (
    json_pieces,
    looks_like_json_terms,
    parse_json_diagrams,
)
from sage_quantum_magnusian.formats.jsonl.writer import jsonl_pieces
from sage_quantum_magnusian.formats.latex import tex_pieces
from sage_quantum_magnusian.formats.nauty import looks_like_nauty, read_nauty
from sage_quantum_magnusian.formats.reading.foreign import refuse_foreign
from sage_quantum_magnusian.formats.reading.parsed_diagram import ParsedDiagram
from sage_quantum_magnusian.formats.reading.parsed_quiver import Found
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.listing import Listing
from sage_quantum_magnusian.formats.text_form import read_lines
from sage_quantum_magnusian.formats.wolfram.feynarts import looks_like_feynarts, parse_feynarts
from sage_quantum_magnusian.formats.wolfram.reader import looks_like_wolfram, read_wolfram
from sage_quantum_magnusian.formats.wolfram.writer import wolfram_pieces
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import require

GraphReader = Callable[[Source], Iterator[Found]]
DiagramReader = Callable[[str], list[ParsedDiagram]]
# Yields a file in pieces, from a listing of the kind that its format holds.
Writer = Callable[[Listing], Iterator[bytes]]


class Format(NamedTuple):
    """
    What can be done with a format. ``recognizes`` tells it from the others by its text.

    A format that ``is_unmarked`` can start like any other, so its suffix counts for more.
    """

    suffixes: tuple[str, ...]
    recognizes: Callable[[str], bool] | None = None
    read_graphs: GraphReader | None = None
    write: Writer | None = None
    picture_seconds: float = 0  # for each term
    read_diagrams: DiagramReader | None = None
    holds: tuple[type, ...] = (Header, TermsHeader)  # the kinds of terms, by their headers
    is_unmarked: bool = False


# A text belongs to the first format that recognizes it.
FORMATS = {
    "jsonl": Format(
        (".jsonl", ".jsonl.gz"), looks_like_table, read_table, jsonl_pieces, holds=(Header,)
    ),
    "csv": Format((".csv",), None, read_columns, csv_pieces, is_unmarked=True),
    "dot": Format((".dot", ".gv"), looks_like_dot, read_dot),
    "graph6": Format((".g6", ".s6", ".d6"), looks_like_nauty, read_nauty, is_unmarked=True),
    "terms": Format((), looks_like_json_terms, read_diagrams=parse_json_diagrams),
    "qgraf": Format((), looks_like_qgraf, read_diagrams=parse_qgraf),
    "json": Format((".json",), looks_like_json, read_json, write=json_pieces, holds=(TermsHeader,)),
    "feynarts": Format((), looks_like_feynarts, read_diagrams=parse_feynarts),
    "wolfram": Format((".wl", ".m"), looks_like_wolfram, read_wolfram, wolfram_pieces),
    "edges": Format((".tsv",), looks_like_columns, read_columns, is_unmarked=True),
    "text": Format((), None, read_lines),
    "form": Format((".frm",), write=form_pieces),
    "latex": Format((".tex",), write=tex_pieces, picture_seconds=costs.PICTURE),
    "html": Format((".html",), write=html_pieces, picture_seconds=costs.PICTURE),
}


def format_of(text: str, name: str = "") -> Format:
    """
    Return the format of a text from the file ``name``: by its content, its suffix, or the text form.

    A text that is known to hold nothing readable is refused.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.registry import format_of
        sage: format_of("digraph { 2 -> 1 }", "a.txt").suffixes, format_of("2,1", "a.csv.gz").suffixes
        (('.dot', '.gv'), ('.csv',))
    """
    refuse_foreign(text)
    name = name.lower().removesuffix(".gz")
    readable = [f for f in FORMATS.values() if f.read_graphs or f.read_diagrams]
    by_suffix = next((f for f in readable if name.endswith(f.suffixes)), None)
    if by_suffix and by_suffix.is_unmarked and not looks_like_table(text):
        return by_suffix
    by_content = next((f for f in readable if f.recognizes and f.recognizes(text)), None)
    if by_suffix and by_content is FORMATS["edges"]:  # which is a mere guess
        return by_suffix
    return by_content or (by_suffix if by_suffix and text.strip() else FORMATS["text"])


def reader_for(text: str, name: str = "") -> GraphReader:
    """
    Return the reader of the graphs in a text from the file ``name``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.registry import reader_for
        sage: reader_for("digraph { 2 -> 1 }", "graphs.txt").__name__
        'read_dot'
    """
    reader = format_of(text, name).read_graphs
    if reader is None:
        raise ValueError(
            "this holds Feynman diagrams, whose lines have no direction in time yet; "
            "read it with read_diagrams, or the command weights"
        )
    return reader


def writer_for(path: Path, terms: float = 0, kind: type = Header) -> Writer:
    """
    Return the writer that the suffix names, if it can write this many terms of a kind within the limits.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.formats.registry import writer_for
        sage: writer_for(Path("table.xlsx"))
        Traceback (most recent call last):
        ...
        ValueError: the suffix of table.xlsx names no format; choose from .jsonl, .jsonl.gz, .csv, ...
    """
    suitable = [f for f in FORMATS.values() if f.write and kind in f.holds]
    for f in suitable:
        if f.write and path.name.lower().endswith(f.suffixes):
            if f.picture_seconds:
                require("drawing every term", terms * f.picture_seconds, advice="Try .csv.")
            return f.write
    known = ", ".join(suffix for f in suitable for suffix in f.suffixes)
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

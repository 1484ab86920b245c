r"""
The table of all formats, and the writer that a suffix names
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sage_quantum_magnusian.core.results.diagram_data import TermsHeader
from sage_quantum_magnusian.formats.csv import csv_pieces
from sage_quantum_magnusian.formats.dot.graphs import read_dot
from sage_quantum_magnusian.formats.edge_lists.delimited import read_columns
from sage_quantum_magnusian.formats.edge_lists.json_lists import read_json
from sage_quantum_magnusian.formats.form.qgraf import parse_qgraf
from sage_quantum_magnusian.formats.form.writer import form_pieces
from sage_quantum_magnusian.formats.html import page_pieces
from sage_quantum_magnusian.formats.json_terms import json_pieces, parse_json_diagrams
from sage_quantum_magnusian.formats.jsonl.reader import read_table
from sage_quantum_magnusian.formats.jsonl.writer import jsonl_pieces
from sage_quantum_magnusian.formats.latex import document_pieces
from sage_quantum_magnusian.formats.nauty import read_nauty
from sage_quantum_magnusian.formats.reading.parsed_diagram import ParsedDiagram
from sage_quantum_magnusian.formats.reading.parsed_quiver import Found
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.listing import Listing
from sage_quantum_magnusian.formats.support.sections import Section
from sage_quantum_magnusian.formats.text_form import read_lines
from sage_quantum_magnusian.formats.wolfram.feynarts import parse_feynarts
from sage_quantum_magnusian.formats.wolfram.reader import read_wolfram
from sage_quantum_magnusian.formats.wolfram.writer import wolfram_pieces
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import require

GraphReader = Callable[[Source], Iterator[Found]]
DiagramReader = Callable[[str], list[ParsedDiagram]]
# Yields a file in pieces, from a listing of the kind that its format holds.
Writer = Callable[[Listing], Iterator[bytes]]


class Format(NamedTuple):
    """What can be done with a format."""

    suffixes: tuple[str, ...] = ()
    read_graphs: GraphReader | None = None
    write: Writer | None = None
    picture_seconds: float = 0  # for each term
    read_diagrams: DiagramReader | None = None
    holds: tuple[type, ...] = (Header, TermsHeader)  # the kinds of terms, by their headers


def _pictures(
    pieces: Callable[[str, str, Iterable[Section]], Iterator[bytes]], listing: Listing
) -> Iterator[bytes]:
    return pieces(listing.title, " ".join([listing.legend, *listing.notes]), listing.sections())


html_pieces, tex_pieces = partial(_pictures, page_pieces), partial(_pictures, document_pieces)

FORMATS = {
    "jsonl": Format((".jsonl", ".jsonl.gz"), read_table, jsonl_pieces, holds=(Header,)),
    "csv": Format((".csv",), read_columns, csv_pieces),
    "dot": Format((".dot", ".gv"), read_dot),
    "graph6": Format((".g6", ".s6", ".d6"), read_nauty),
    "terms": Format(read_diagrams=parse_json_diagrams),
    "qgraf": Format(read_diagrams=parse_qgraf),
    "json": Format((".json",), read_json, json_pieces, holds=(TermsHeader,)),
    "feynarts": Format(read_diagrams=parse_feynarts),
    "wolfram": Format((".wl", ".m"), read_wolfram, wolfram_pieces),
    "edges": Format((".tsv",), read_columns),
    "text": Format((), read_lines),
    "wrapped": Format((), read_lines),
    "form": Format((".frm",), write=form_pieces),
    "latex": Format((".tex",), write=tex_pieces, picture_seconds=costs.PICTURE),
    "html": Format((".html",), write=html_pieces, picture_seconds=costs.PICTURE),
}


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

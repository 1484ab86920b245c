r"""
The formats in which a table is written

A writer takes the header and the blocks, and yields the file in pieces.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from sage_quantum_magnusian.core.limits import require
from sage_quantum_magnusian.expansion.block import Block
from sage_quantum_magnusian.expansion.jsonl import Header, jsonl_pieces
from sage_quantum_magnusian.expansion.picture_formats import html_pieces, tex_pieces
from sage_quantum_magnusian.expansion.text_formats import csv_pieces, form_pieces, wolfram_pieces

Writer = Callable[[Header, Iterable[Block]], Iterator[bytes]]

_WRITERS: dict[str, Writer] = {
    ".jsonl": jsonl_pieces,
    ".jsonl.gz": jsonl_pieces,
    ".csv": csv_pieces,
    ".wl": wolfram_pieces,
    ".m": wolfram_pieces,
    ".frm": form_pieces,
    ".tex": tex_pieces,
    ".html": html_pieces,
}
_PICTURE_SECONDS = 3e-3


def writer_for(path: Path, terms: float = 0) -> Writer:
    """
    Return the writer that the suffix names, if it can write this many terms within the limits.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.expansion.formats import writer_for
        sage: writer_for(Path("table.xlsx"))
        Traceback (most recent call last):
        ...
        ValueError: the suffix of table.xlsx names no format; choose from .jsonl, .jsonl.gz, .csv, ...
    """
    for suffix, writer in _WRITERS.items():
        if path.name.lower().endswith(suffix):
            if writer in (tex_pieces, html_pieces):
                require("drawing every term", terms * _PICTURE_SECONDS, advice="Try .csv.")
            return writer
    raise ValueError(f"the suffix of {path} names no format; choose from {', '.join(_WRITERS)}")


def is_jsonl(path: Path) -> bool:
    """
    Return whether the suffix names the package's own format.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.expansion.formats import is_jsonl
        sage: is_jsonl(Path("table.jsonl.gz")), is_jsonl(Path("table.csv"))
        (True, False)
    """
    return writer_for(path) is jsonl_pieces

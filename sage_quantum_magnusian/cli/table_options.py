r"""
The options that the commands ``table`` and ``convert`` share
"""

from __future__ import annotations

import argparse
import sys
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, cast

from sage_quantum_magnusian.cli.options import numbers
from sage_quantum_magnusian.runtime.files.writing import is_compressed, output_path

if TYPE_CHECKING:
    from sage_quantum_magnusian.expansion.output import Output


class _AsText:
    """Standard output where it takes only text, as in a notebook."""

    def write(self, piece: bytes) -> None:
        sys.stdout.write(piece.decode())

    def flush(self) -> None:
        sys.stdout.flush()


def add_filters(parser: argparse._ActionsContainer) -> None:
    """
    Add ``--cuts``, ``--max-degree`` and ``--irreducible``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["table", "--vertices", "2", "--loops", "2", "--cuts", "0"])  # indirect doctest
        Quantum Magnusian (BW basis, math convention, 2 vertices, 2 loops, 0 cuts), filtered: 1 term
        ...
        0
    """
    parser.add_argument(
        "--cuts", type=numbers, metavar="C", help="the number of undirected edges, such as 0 or 1-2"
    )
    parser.add_argument(
        "--max-degree",
        type=int,
        metavar="D",
        help="the most edges at a vertex; 3 for a cubic theory",
    )
    parser.add_argument("--irreducible", action="store_true", help="only graphs without a bridge")


def add_output(parser: argparse.ArgumentParser, *, required: bool, note: str) -> None:
    """
    Add ``--output`` and ``--format``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["table", "--vertices", "2", "-o", "-", "--format", "csv"])  # indirect doctest
        basis,convention,vertices,loops,graph,omega,symmetry_factor,coefficient
        BW,math,2,0,"2->1",-1/2,1,-1/2
        0
    """
    parser.add_argument(
        "-o",
        "--output",
        required=required,
        metavar="FILE",
        help=f"stream to .jsonl or .jsonl.gz{note}, .csv, .wl, .m, .frm, .tex or .html; "
        "- for standard output",
    )
    parser.add_argument(
        "--format",
        type=lambda text: text.lower().removeprefix("."),
        metavar="SUFFIX",
        help="one of those suffixes, for standard output; default: jsonl",
    )


def output_of(options: argparse.Namespace) -> Output:
    """
    Return the output that the options ask for.

    EXAMPLES::

        sage: from argparse import Namespace
        sage: from sage_quantum_magnusian.cli.table_options import output_of
        sage: output_of(Namespace(output="table.csv", format="jsonl"))
        Traceback (most recent call last):
        ...
        ValueError: the suffix of table.csv is not that of --format jsonl; a file's suffix is its format
    """
    from sage_quantum_magnusian.expansion.output import Output
    from sage_quantum_magnusian.formats.registry import writer_for

    named = Path(f"table.{options.format or 'jsonl'}")
    try:
        writer = writer_for(named)
    except ValueError as error:
        choices = str(error).partition(";")[2].replace(" .", " ")
        raise ValueError(f"unknown --format {options.format!r};{choices}") from None
    if options.output in (None, "-"):
        stream = getattr(sys.stdout, "buffer", None)
        if is_compressed(named) and (stream is None or sys.stdout.isatty()):
            raise ValueError("compressed data needs -o FILE or a pipe, and not a screen")
        return Output(named, stream or cast(BinaryIO, _AsText()))
    path = output_path(options.output)
    if options.format and writer_for(path) is not writer:
        raise ValueError(
            f"the suffix of {path} is not that of --format {options.format}; "
            "a file's suffix is its format"
        )
    return Output(path)


def report(count: int, options: argparse.Namespace) -> None:
    """
    Say how many terms went into a file. Standard output holds nothing but a table that went there.

    EXAMPLES::

        sage: from argparse import Namespace
        sage: from sage_quantum_magnusian.cli.table_options import report
        sage: report(3, Namespace(output="table.csv")); report(3, Namespace(output="-"))
        wrote 3 terms to table.csv
    """
    if options.output not in (None, "-"):
        print(f"wrote {count} terms to {options.output}")

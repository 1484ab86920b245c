r"""
Where the commands put their terms
"""

from __future__ import annotations

import argparse
import sys
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, cast

from sage_quantum_magnusian.runtime.files.writing import is_compressed, output_path
from sage_quantum_magnusian.runtime.messages.arguments import whole_number

if TYPE_CHECKING:
    from sage_quantum_magnusian.amplitudes.terms import MagnusTerms
    from sage_quantum_magnusian.expansion.output import Output
    from sage_quantum_magnusian.expansion.sequence import TermSequence


class _AsText:
    """Standard output where it takes only text, as in a notebook."""

    def write(self, piece: bytes) -> None:
        sys.stdout.write(piece.decode())

    def flush(self) -> None:
        sys.stdout.flush()


def add_rows(parser: argparse.ArgumentParser) -> None:
    """
    Add ``--rows`` and ``--all``.

    EXAMPLES::

        sage: from argparse import ArgumentParser
        sage: from sage_quantum_magnusian.cli.term_output import add_rows
        sage: parser = ArgumentParser(); add_rows(parser)
        sage: parser.parse_args(["--rows", "5"]).rows
        5
    """
    parser.add_argument(
        "--rows", type=int, default=1000, metavar="N", help="print at most N terms; default: 1000"
    )
    parser.add_argument("--all", action="store_true", help="print every term")


def print_terms(options: argparse.Namespace, make: Callable[[], TermSequence]) -> None:
    """
    Print as many of the terms that ``make`` gives as the options ask for.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["table", "--vertices", "3", "--rows", "1"])  # indirect doctest
        Quantum Magnusian (BW basis, math convention, 3 vertices, 0 loops): 3 terms
        ...
        For every term, add --all or -o FILE.
        0
    """
    rows = None if options.all else whole_number(options.rows, "rows")  # before the work
    terms = make()
    print(terms.to_text(rows=rows))
    if rows is not None and len(terms) > rows:
        print("For every term, add --all or -o FILE.")


def add_output(
    parser: argparse.ArgumentParser, suffixes: str, *, required: bool = False
) -> argparse._ArgumentGroup:
    """
    Add ``--output``, ``--format`` and the options for FORM. ``suffixes`` starts with the default.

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
        help=f"write to {suffixes}, .csv, .wl, .m, .frm, .tex or .html; - for standard output",
    )
    parser.add_argument(
        "--format",
        type=lambda text: text.lower().removeprefix("."),
        metavar="SUFFIX",
        help="one of those suffixes, for standard output; default: the first",
    )
    form = parser.add_argument_group("for FORM (.frm)")
    form.add_argument("--prefix", metavar="NAME", help="name the expressions so, and not Magnus...")
    form.add_argument("--no-declarations", action="store_true", help="leave out the declarations")
    parser.set_defaults(no_momenta=False)
    return form


def output_of(options: argparse.Namespace, *, of_diagrams: bool = False) -> Output | None:
    """
    Return the output that the options ask for, or ``None`` for aligned text. A wrong one is refused.

    EXAMPLES::

        sage: from argparse import Namespace
        sage: from sage_quantum_magnusian.cli.term_output import output_of
        sage: usual = {"prefix": None, "no_declarations": False, "no_momenta": False}
        sage: output_of(Namespace(output="table.csv", format="jsonl", **usual))
        Traceback (most recent call last):
        ...
        ValueError: the suffix of table.csv is not that of --format jsonl; a file's suffix is its format
    """
    from sage_quantum_magnusian.core.results.diagram_data import TermsHeader
    from sage_quantum_magnusian.expansion.output import Output
    from sage_quantum_magnusian.formats.form.writer import USUAL_FORM, form_options
    from sage_quantum_magnusian.formats.registry import writer_for
    from sage_quantum_magnusian.formats.support.header import Header

    form = form_options(options.prefix, not options.no_declarations, not options.no_momenta)
    if options.output is None and not options.format and form == USUAL_FORM:
        return None
    kind, usual = (TermsHeader, "json") if of_diagrams else (Header, "jsonl")
    named = Path(f"terms.{options.format or usual}")
    try:
        writer = writer_for(named, 0, kind)
    except ValueError as error:
        choices = str(error).partition(";")[2].replace(" .", " ")
        raise ValueError(f"unknown --format {options.format!r};{choices}") from None
    if options.output in (None, "-"):
        stream = getattr(sys.stdout, "buffer", None)
        if is_compressed(named) and (stream is None or sys.stdout.isatty()):
            raise ValueError("compressed data needs -o FILE or a pipe, and not a screen")
        output = Output(named, stream or cast(BinaryIO, _AsText()), form)
    else:
        output = Output(output_path(options.output), None, form)
        if options.format and writer_for(output.path, 0, kind) is not writer:
            raise ValueError(
                f"the suffix of {output.path} is not that of --format {options.format}; "
                "a file's suffix is its format"
            )
    output.writer(kind)
    return output


def report(count: int, options: argparse.Namespace) -> None:
    """
    Say how many terms went into a file. Standard output holds nothing but the terms that went there.

    EXAMPLES::

        sage: from argparse import Namespace
        sage: from sage_quantum_magnusian.cli.term_output import report
        sage: report(3, Namespace(output="table.csv")); report(3, Namespace(output="-"))
        wrote 3 terms to table.csv
    """
    if options.output not in (None, "-"):
        print(f"wrote {count} terms to {options.output}")


def add_term_output(parser: argparse.ArgumentParser) -> None:
    """
    Add all options for the output of the terms of diagrams.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["amplitude", "--legs", "4", "--rows", "0"])  # indirect doctest
        Magnus amplitude (4 legs, 0 loops, vertices of degree 3): 6 terms
        ...
        For every term, add --all or -o FILE.
        0
    """
    add_rows(parser)
    add_output(parser, ".json").add_argument(
        "--no-momenta", action="store_true", help="write propagators by their line numbers alone"
    )


def put_terms(options: argparse.Namespace, make: Callable[[], MagnusTerms]) -> int:
    """
    Print or write the terms that ``make`` gives, and return the exit status.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["amplitude", "--legs", "4", "-o", tmp_filename(ext=".frm")])  # indirect doctest
        wrote 6 terms to ....frm
        0
    """
    output = output_of(options, of_diagrams=True)
    if output is None:
        print_terms(options, make)
    else:
        terms = make()
        terms._write(output)
        report(len(terms), options)
    return 0

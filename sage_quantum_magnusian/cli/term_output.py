r"""
Where the commands put their terms
"""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING

from sage_quantum_magnusian.runtime.files.writing import output_path
from sage_quantum_magnusian.runtime.messages.arguments import whole_number

if TYPE_CHECKING:
    from sage_quantum_magnusian.amplitudes.terms import MagnusTerms
    from sage_quantum_magnusian.expansion.table import Expansion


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


def print_terms(options: argparse.Namespace, make: Callable[[], Expansion | MagnusTerms]) -> None:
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


def add_term_output(parser: argparse.ArgumentParser) -> None:
    """
    Add ``-o``, ``--rows`` and ``--all``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["amplitude", "--legs", "4", "--rows", "0"])  # indirect doctest
        Magnus amplitude (4 legs, 0 loops, vertices of degree 3): 6 terms
        ...
        For every term, add --all or -o FILE.
        0
    """
    parser.add_argument(
        "-o", "--output", metavar="FILE", help=".frm, .wl, .m, .json, .csv, .tex or .html"
    )
    add_rows(parser)


def put_terms(options: argparse.Namespace, make: Callable[[], MagnusTerms]) -> int:
    """
    Print or write the terms that ``make`` gives, and return the exit status.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["amplitude", "--legs", "4", "-o", tmp_filename(ext=".frm")])  # indirect doctest
        wrote 6 terms to ....frm
        0
    """
    from sage_quantum_magnusian.core.results.diagram_data import TermsHeader
    from sage_quantum_magnusian.formats.registry import writer_for

    if options.output is None:
        print_terms(options, make)
        return 0
    writer_for(
        output_path(options.output), 0, TermsHeader
    )  # a wrong name is refused before the work
    terms = make()
    terms.export(options.output)
    print(f"wrote {len(terms)} terms to {options.output}")
    return 0

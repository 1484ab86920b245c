r"""
Where the commands on Feynman diagrams put their terms
"""

from __future__ import annotations

import argparse
from collections.abc import Callable
from typing import TYPE_CHECKING

from sage_quantum_magnusian.runtime.files import output_path

if TYPE_CHECKING:
    from sage_quantum_magnusian.amplitudes.terms import MagnusTerms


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
    parser.add_argument(
        "--rows", type=int, default=1000, metavar="N", help="print at most N terms; default: 1000"
    )
    parser.add_argument("--all", action="store_true", help="print every term")


def put_terms(options: argparse.Namespace, make: Callable[[], MagnusTerms]) -> int:
    """
    Print or write the terms that ``make`` gives, and return the exit status.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["amplitude", "--legs", "4", "-o", tmp_filename(ext=".frm")])  # indirect doctest
        wrote 6 terms to ....frm
        0
    """
    from sage_quantum_magnusian.formats.registry import terms_writer_for

    if options.output is not None:
        terms_writer_for(output_path(options.output))  # a wrong name is refused before the work
    terms = make()
    if options.output is not None:
        terms.export(options.output)
        print(f"wrote {len(terms)} terms to {options.output}")
    else:
        print(terms.to_text(rows=None if options.all else options.rows))
        if len(terms) > options.rows and not options.all:
            print("For every term, add --all or -o FILE.")
    return 0

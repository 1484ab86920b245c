r"""
The command ``convert``
"""

from __future__ import annotations

import argparse

from sage_quantum_magnusian.cli.options import Commands, add_command, numbers
from sage_quantum_magnusian.cli.table_options import add_filters
from sage_quantum_magnusian.cli.term_output import add_output, output_of, report


def _run(options: argparse.Namespace) -> int:
    from sage_quantum_magnusian.expansion.queries.filters import Filter, make_filter
    from sage_quantum_magnusian.expansion.stored import convert

    chosen = make_filter(**{name: getattr(options, name) for name in Filter._fields})
    source = "/dev/stdin" if options.input == "-" else options.input
    output = output_of(options)
    assert output is not None  # since -o is required
    report(convert(source, output, None if chosen == make_filter() else chosen), options)
    return 0


def register(commands: Commands) -> None:
    """
    Add the command.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.cli import main
        sage: path = tmp_filename(ext=".jsonl"); magnusian(3, 1).export(path)
        sage: main(["convert", path, "--irreducible", "-o", tmp_filename(ext=".wl")])  # indirect doctest
        wrote 3 terms to ...wl
        0
    """
    convert = add_command(
        commands, "convert", _run, "write a stored table, or a part of it, in any format"
    )
    convert.add_argument("input", metavar="IN", help=".jsonl or .jsonl.gz; - for standard input")
    add_output(convert, ".jsonl or .jsonl.gz", required=True)
    filters = convert.add_argument_group("the terms to keep; by default all")
    filters.add_argument("--vertices", type=numbers, metavar="N", help="such as 4, 1-4 or 2,4")
    filters.add_argument("--loops", type=numbers, metavar="L", help="likewise")
    add_filters(filters)

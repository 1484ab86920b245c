r"""
The command ``table``
"""

from __future__ import annotations

import argparse

import sage_quantum_magnusian as package
from sage_quantum_magnusian.cli.options import (
    Commands,
    add_basis,
    add_command,
    numbers,
    parameters,
    scalar,
    shard,
)
from sage_quantum_magnusian.cli.table_options import add_filters
from sage_quantum_magnusian.cli.term_output import (
    add_output,
    add_rows,
    output_of,
    print_terms,
    report,
)
from sage_quantum_magnusian.runtime.messages.arguments import shard_numbers


def _run(options: argparse.Namespace) -> int:
    from sage_quantum_magnusian.expansion.magnusian import write_table
    from sage_quantum_magnusian.expansion.request import make_request
    from sage_quantum_magnusian.expansion.running.pools import workers_for

    names = "vertices loops basis convention max_degree zeros irreducible cuts".split()
    arguments = {name: getattr(options, name) for name in names}
    arguments["beta"], arguments["gamma"] = parameters(options)
    request, part = make_request(**arguments), shard_numbers(options.shard)
    output = output_of(options)
    with workers_for(options.jobs, options.scheduler) as workers:
        if output is not None:
            report(write_table(output, request, part, workers), options)
        else:
            arguments.update(workers._asdict(), shard=part)
            print_terms(options, lambda: package.magnusian(**arguments))
    return 0


def register(commands: Commands) -> None:
    """
    Add the command.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["table", "--vertices", "2"])  # indirect doctest
        Quantum Magnusian (BW basis, math convention, 2 vertices, 0 loops): 1 term
        ...
        0
    """
    table = add_command(
        commands,
        "table",
        _run,
        "print or write the graphs of the Magnusian with their coefficients",
    )
    table.add_argument(
        "--vertices", type=numbers, required=True, metavar="N", help="such as 4, 1-4 or 2,4"
    )
    table.add_argument(
        "--loops", type=numbers, default=[0], metavar="L", help="likewise; default: 0"
    )
    add_basis(table, "BW", "BW")
    for name in ("beta", "gamma"):
        table.add_argument(
            f"--{name}", type=scalar, help="a number or name, for DU; default: a symbol"
        )
    add_filters(table)
    table.add_argument("--zeros", action="store_true", help="keep the graphs with omega = 0")
    add_rows(table)
    add_output(table, ".jsonl or .jsonl.gz (a stopped run resumes)")
    table.add_argument(
        "--shard", type=shard, metavar="K/N", help="only part K of N, from 1, for `merge`"
    )
    workers = table.add_mutually_exclusive_group()
    workers.add_argument("--jobs", type=int, default=1, metavar="N", help="use N local processes")
    workers.add_argument(
        "--scheduler", metavar="ADDRESS", help="use the workers of this Dask scheduler"
    )

r"""
The command ``verify``
"""

from __future__ import annotations

import argparse

import sage_quantum_magnusian as package
from sage_quantum_magnusian.cli.options import (
    Commands,
    add_command,
)


def _run(options: argparse.Namespace) -> int:
    from sage_quantum_magnusian.verification.sweep import sweep

    if (options.graph is None) == (options.edges is None):
        raise ValueError('give either a graph, such as "2->1, 3->2", or --edges N')
    if options.graph is not None:
        report = package.verify(options.graph)
        print(report)
        return int(not report)
    result = sweep(options.edges)
    for report in result.failures:
        print(report, end="\n\n")
    print(
        f"{result.graphs} graphs, {result.checks} checks, {result.skipped} skipped, "
        f"{len(result.failures)} graphs with a failure"
    )
    return int(bool(result.failures))


def register(commands: Commands) -> None:
    """
    Add the command.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["verify", "--edges", "0"])  # indirect doctest
        1 graphs, ... 0 graphs with a failure
        0
    """
    verify = add_command(
        commands, "verify", _run, "check the identities of the paper; the status is 1 on a failure"
    )
    verify.add_argument("graph", nargs="?", help="one graph, whose report is printed")
    verify.add_argument(
        "--edges", type=int, metavar="N", help="all connected graphs with up to N edges"
    )

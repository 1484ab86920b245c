r"""
The command ``amplitude``
"""

from __future__ import annotations

import argparse

import sage_quantum_magnusian as package
from sage_quantum_magnusian.cli.options import Commands, add_command, numbers
from sage_quantum_magnusian.cli.term_output import add_term_output, put_terms


def _run(options: argparse.Namespace) -> int:
    degrees = [degree for group in options.degrees or [[3]] for degree in group]
    kinds = {"irreducible": options.irreducible, "self_loops": options.self_loops}
    return put_terms(
        options, lambda: package.magnus_amplitude(options.legs, options.loops, degrees, **kinds)
    )


def register(commands: Commands) -> None:
    """
    Add the command.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["amplitude", "--legs", "4", "--loops", "1", "--degrees", "4"])  # indirect doctest
        Magnus amplitude (4 legs, 1 loop, vertices of degree 4): 6 terms
        ...
        0
    """
    parser = add_command(
        commands, "amplitude", _run, "print or write the Magnus amplitude of one real scalar"
    )
    parser.add_argument("--legs", type=int, required=True, metavar="N", help="external legs")
    parser.add_argument("--loops", type=int, default=0, metavar="L", help="default: 0")
    parser.add_argument(
        "--degrees",
        type=numbers,
        nargs="+",
        action="extend",
        metavar="D",
        help="of the vertices, such as 3, 3,4 or 3-6; default: 3",
    )
    parser.add_argument(
        "--irreducible", action="store_true", help="only one-particle irreducible diagrams"
    )
    parser.add_argument("--self-loops", action="store_true", help="drop the normal ordering")
    add_term_output(parser)

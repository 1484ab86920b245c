r"""
The command ``omega``
"""

from __future__ import annotations

import argparse
import sys

import sage_quantum_magnusian as package
from sage_quantum_magnusian.cli.options import (
    Commands,
    add_basis,
    add_command,
    parameters,
    scalars,
)
from sage_quantum_magnusian.core.conventions import ALGORITHMS
from sage_quantum_magnusian.core.edge_data import has_colours
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.runtime.progress import tracked


def _value(G: package.MixedQuiver, options: argparse.Namespace) -> Scalar:
    from sage_quantum_magnusian.mixed_quiver.element import data_of

    beta, gamma = parameters(options)
    # A partial colouring must end in omega_rb's error, not in another basis.
    if options.basis is not None:
        basis = options.basis
    elif has_colours(data_of(G)) and beta is None:
        basis = "RB"
    elif options.convention == "physics":
        basis = "BW"
    else:
        basis = "DU" if G.undirected_edges() else "directed"
    if basis in ("BW", "RB") and (beta is not None or gamma is not None):
        raise ValueError(f"the {basis} basis takes no --beta or --gamma; use --basis DU")
    if basis == "BW":
        return G.omega_bw(convention=options.convention, algorithm=options.algorithm)
    if basis == "RB":
        return G.omega_rb(algorithm=options.algorithm)
    if options.convention == "physics":
        raise ValueError("the physics convention needs --basis BW or RB")
    if basis == "directed":
        return G.omega_c(beta, algorithm=options.algorithm)
    if options.algorithm:
        raise ValueError("--algorithm needs --basis directed, BW or RB")
    return G.omega_du(beta, gamma)


def _run(options: argparse.Namespace) -> int:
    if (options.graph is None) == (options.file is None):
        raise ValueError('give either a graph, such as "2->1, 3->2", or --file FILE')
    if options.file is None:
        print(_value(package.MixedQuiver(options.graph), options))
        return 0
    graphs = package.read_quivers(options.file)
    if not graphs:
        raise ValueError(f"{options.file} holds no graph")
    for number, G in enumerate(
        graphs if sys.stdout.isatty() else tracked(graphs, "graphs", len(graphs)), 1
    ):
        try:
            print(f"{G.to_text()}\t{_value(G, options)}")
        except ValueError as error:
            raise ValueError(f"{options.file}, graph {number}: {error}") from None
    return 0


def register(commands: Commands) -> None:
    """
    Add the command.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["omega", "2->1, 3->2, 3->1", "--beta", "1"])  # indirect doctest
        1/3
        0
    """
    omega = add_command(commands, "omega", _run, "print the connected omega of a graph")
    omega.add_argument("graph", nargs="?", help='such as "2->1, 3->2, 1--3", or "2->1:red"')
    omega.add_argument("--file", help="read graphs in text form, Wolfram, digraph6 or DOT")
    add_basis(omega, None, "RB with colours, DU with an undirected edge, else directed")
    for name, kind in (("beta", "directed"), ("gamma", "undirected")):
        note = f"a number or name for all {kind} edges, or one each, with commas; default: {name}_k"
        omega.add_argument(f"--{name}", type=scalars, help=note)
    omega.add_argument(
        "--algorithm",
        choices=ALGORITHMS,
        help="a formula of the paper; default: the fastest method",
    )

r"""
The filters that the commands ``table`` and ``convert`` share
"""

from __future__ import annotations

import argparse

from sage_quantum_magnusian.cli.options import numbers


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

r"""
The command ``worldline``
"""

from __future__ import annotations

import argparse
import re
from typing import TYPE_CHECKING

import sage_quantum_magnusian as package
from sage_quantum_magnusian.cli.options import Commands, add_command
from sage_quantum_magnusian.cli.term_output import add_term_output, put_terms
from sage_quantum_magnusian.runtime.messages.text import shortened

if TYPE_CHECKING:
    from sage_quantum_magnusian.amplitudes.terms import MagnusTerms


def _powers(text: str) -> tuple[int, ...]:
    if not re.fullmatch(r" *-?[0-9]{1,9} *(, *-?[0-9]{1,9} *)*,?", text):
        raise argparse.ArgumentTypeError(f"expected powers such as 2,2, not {shortened(text)!r}")
    return tuple(map(int, text.rstrip(",").split(",")))


def _terms(options: argparse.Namespace) -> MagnusTerms:
    order, masses = options.order, options.masses
    if order is None and masses is None:
        raise ValueError("give --order, such as 3, or --masses, such as 2,2")
    if order is not None and masses is not None and sum(masses) != order + 1:
        raise ValueError(
            f"at order {order} the powers of the masses add up to {order + 1}, not {sum(masses)}"
        )
    diagrams = package.worldline_diagrams(
        order if masses is None else masses,
        gravitons=options.gravitons,
        seagulls=options.seagulls,
        bulk=options.bulk,
    )
    if not diagrams:
        raise ValueError(
            "there is no such diagram that is not scaleless; add a second body or --gravitons"
        )
    return package.magnus_terms(diagrams, instantaneous=options.instantaneous or ())


def register(commands: Commands) -> None:
    """
    Add the command.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["worldline", "--masses", "2,2", "--instantaneous", "h0"])  # indirect doctest
        Magnus terms of 8 diagrams: 36 terms
        ...
        0
    """
    parser = add_command(
        commands,
        "worldline",
        lambda options: put_terms(options, lambda: _terms(options)),
        "print or write the eikonal of massive bodies, in the worldline formalism",
    )
    add = parser.add_argument
    add("--order", type=int, metavar="N", help="the power of G, for all mass sectors of two bodies")
    add("--masses", type=_powers, metavar="A,B", help="one sector, by the power of each mass")
    add("--gravitons", type=int, default=0, metavar="K", help="external gravitons; default: 0")
    add("--seagulls", action="store_true", help="allow several gravitons at a worldline vertex")
    add(
        "--no-bulk",
        dest="bulk",
        action="store_false",
        help="no bulk vertices, as in electrodynamics",
    )
    add(
        "--instantaneous",
        action="append",
        metavar="FIELD",
        help="a field whose lines have no pole in the energy, such as h0; may be repeated",
    )
    add_term_output(parser)

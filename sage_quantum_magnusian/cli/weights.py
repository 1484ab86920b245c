r"""
The command ``weights``
"""

from __future__ import annotations

import argparse
import os
from typing import TYPE_CHECKING

import sage_quantum_magnusian as package
from sage_quantum_magnusian.cli.options import Commands, add_command
from sage_quantum_magnusian.cli.term_output import add_term_output, put_terms

if TYPE_CHECKING:
    from sage_quantum_magnusian.amplitudes.terms import MagnusTerms


def _line_or_field(text: str) -> int | str:
    return int(text) if text.isascii() and text.isdigit() else text


def _terms(options: argparse.Namespace) -> MagnusTerms:
    target = options.output
    if target and os.path.exists(target) and os.path.samefile(options.file, target):
        raise ValueError(
            f"the terms would replace the diagrams in {options.file}; choose another -o"
        )
    diagrams = package.read_diagrams(options.file)
    if not diagrams:
        raise ValueError(f"{options.file} holds no diagram")
    return package.magnus_terms(diagrams, instantaneous=options.instantaneous or ())


def register(commands: Commands) -> None:
    r"""
    Add the command.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.cli import main
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("*--#[ d1:\n +1*vx(h(-1),h(1))*vx(h(1),h(-2))\n*--#] d1:")
        sage: main(["weights", str(path)])  # indirect doctest
        Magnus terms of 1 diagram: 2 terms
        diagram  lines and legs            word  weight  coefficient
              1  1--2:h; e1 at 1, e2 at 2  R        1/2          1/2
              1  1--2:h; e1 at 1, e2 at 2  A        1/2          1/2
        0
    """
    parser = add_command(
        commands,
        "weights",
        lambda options: put_terms(options, lambda: _terms(options)),
        "print or write the Magnus weights of a generator's Feynman diagrams",
    )
    parser.add_argument("file", metavar="FILE", help="of QGRAF, FeynArts, DOT or Wolfram graphs")
    parser.add_argument(
        "--instantaneous",
        type=_line_or_field,
        action="append",
        metavar="FIELD",
        help="a field or a line number whose lines have no pole in the energy; may be repeated",
    )
    add_term_output(parser)

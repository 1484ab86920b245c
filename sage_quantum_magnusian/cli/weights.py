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
from sage_quantum_magnusian.formats.reading.parsed_diagram import LEG_RULES
from sage_quantum_magnusian.formats.reading.source import INPUT_FORMATS

if TYPE_CHECKING:
    from sage_quantum_magnusian.amplitudes.terms import MagnusTerms


def _line_or_field(text: str) -> int | str:
    return int(text) if text.isascii() and text.isdigit() else text


def _fields(text: str) -> list[str]:
    return [field.strip() for field in text.split(",") if field.strip()]


def _terms(options: argparse.Namespace) -> MagnusTerms:
    target = options.output
    are_files = target and os.path.exists(target) and os.path.exists(options.file)
    if are_files and os.path.samefile(options.file, target):
        raise ValueError(
            f"the terms would replace the diagrams in {options.file}; choose another -o"
        )
    diagrams = package.read_diagrams(
        options.file, legs=options.legs, charged=options.charged, format=options.input_format
    )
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
        sage: _ = path.write_text("1--2:h, 1--e1, 2--e2")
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
    parser.add_argument(
        "file",
        metavar="FILE",
        help="of QGRAF, FORM 5, FeynArts, DOT, Wolfram graphs or edge lists; or one diagram, "
        "such as '1--2, 1--2, 1--e1, 2--e2'",
    )
    parser.add_argument(
        "--instantaneous",
        type=_line_or_field,
        action="append",
        metavar="FIELD",
        help="a field or a line number whose lines have no pole in the energy; may be repeated. "
        "Where 21 could be either, write field=21 or line=21",
    )
    group = parser.add_argument_group("for graphs and edge lists")
    group.add_argument(
        "--legs",
        choices=LEG_RULES,
        help="whether a leg ends in every vertex with one line, or only in an invisible node or a "
        "name such as e1",
    )
    group.add_argument(
        "--charged",
        type=_fields,
        action="extend",
        metavar="FIELDS",
        help="the fields whose lines have a direction, between commas, or '' for none",
    )
    group.add_argument("--input-format", choices=INPUT_FORMATS, help="default: by the content")
    add_term_output(parser)

r"""
The options that several commands share
"""

from __future__ import annotations

import argparse
import re
from collections.abc import Callable
from contextlib import suppress
from fractions import Fraction
from typing import TypeAlias

from sage_quantum_magnusian.core.conventions import BASES, CONVENTIONS
from sage_quantum_magnusian.core.types import GivenBeta
from sage_quantum_magnusian.formats.reading.literals import parse_rational
from sage_quantum_magnusian.runtime.limits import limits
from sage_quantum_magnusian.runtime.messages.text import shortened

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def numbers(text: str) -> list[int]:
    """
    Return the numbers in a list of ranges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli.options import numbers
        sage: numbers("1,3-4")
        [1, 3, 4]
    """
    found: list[int] = []
    for part in text.split(","):
        match = re.fullmatch(r"\s*([0-9]{1,5})\s*(?:(?:-|\.\.)\s*([0-9]{1,5})\s*)?", part)
        if match is None or int(match[2] or match[1]) < int(match[1]):
            raise argparse.ArgumentTypeError(f"expected 4, 0-2 or 1,3, not {shortened(text)!r}")
        found += range(int(match[1]), int(match[2] or match[1]) + 1)
    return found


def shard(text: str) -> tuple[int, int]:
    """
    Return the number of a shard, and that of all shards.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli.options import shard
        sage: shard("3/100")
        (3, 100)
    """
    match = re.fullmatch(r"([0-9]{1,9})/([0-9]{1,9})", text)
    if match is None:
        raise argparse.ArgumentTypeError(f"expected a shard such as 3/100, not {shortened(text)!r}")
    return int(match[1]), int(match[2])


def scalar(text: str) -> Fraction | str:
    """
    Return an exact number, or the name of a symbol.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli.options import scalar
        sage: scalar("-0.3")
        Fraction(-3, 10)
    """
    if re.fullmatch(r"[A-Za-z][A-Za-z0-9_]*", text) and text.lower() not in ("nan", "inf"):
        return text
    with suppress(ValueError):
        if (number := parse_rational(text)) is not None:
            return number
    problem = f"expected a number such as -1/2 or 0.3, or a name, not {shortened(text)!r}"
    raise argparse.ArgumentTypeError(problem)


def scalars(text: str) -> Fraction | str | list[Fraction | str]:
    """
    Return one :func:`scalar`, or a list of those between commas.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli.options import scalars
        sage: scalars("x, 1")
        ['x', Fraction(1, 1)]
    """
    values = [scalar(part.strip()) for part in text.split(",")]
    return values if len(values) > 1 else values[0]


def parameters(options: argparse.Namespace) -> list[GivenBeta]:
    """
    Return beta and gamma, with their names made variables of one ring.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli.options import parameters
        sage: from argparse import Namespace
        sage: parameters(Namespace(beta="x", gamma=None))
        [x, None]
    """
    from sage.all import QQ

    from sage_quantum_magnusian.core.numbers.scalars import polynomial_ring

    given = [x if isinstance(x, list) else [x] for x in (options.beta, options.gamma)]
    names = list(dict.fromkeys(x for values in given for x in values if isinstance(x, str)))
    variable = dict(zip(names, polynomial_ring(QQ, names).gens()))
    made = [[variable[x] if isinstance(x, str) else x for x in values] for values in given]
    return [values if len(values) > 1 else values[0] for values in made]


def add_command(
    commands: Commands, name: str, run: Callable[[argparse.Namespace], int], description: str
) -> argparse.ArgumentParser:
    """
    Return the parser of a new command, whose ``run`` returns the exit status.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["omega", "2->1", "--max-hours", "1"])  # indirect doctest
        -1/2
        0
    """
    parser = commands.add_parser(name, help=description, description=description)
    parser.set_defaults(run=run)
    group = parser.add_argument_group("limits on the estimated cost")
    for limit, default, words in (
        ("hours", limits.hours, "%(default)g"),
        ("gigabytes", None, "nine tenths of what the job may use"),  # known once Sage is loaded
    ):
        group.add_argument(
            f"--max-{limit}", type=float, default=default, metavar="N", help=f"default: {words}"
        )
    return parser


def add_basis(parser: argparse.ArgumentParser, default: str | None, note: str) -> None:
    """
    Add ``--basis`` and ``--convention``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["omega", "2->1:blue", "--basis", "rb"])  # indirect doctest
        1/2
        0
    """
    spelled = {name.lower(): name for name in BASES}
    parser.add_argument(
        "--basis",
        type=lambda text: spelled.get(text.lower(), text),
        choices=BASES,
        default=default,
        help=f"in any letter case; default: {note}",
    )
    parser.add_argument(
        "--convention",
        choices=CONVENTIONS,
        default="math",
        help="the sign of BW values; default: math",
    )

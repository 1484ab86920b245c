r"""
The program that runs a command, and reports its errors
"""

from __future__ import annotations

import argparse
import re
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from typing import NoReturn

import sage_quantum_magnusian as package
from sage_quantum_magnusian.cli import (
    amplitude,
    convert,
    merge,
    omega,
    table,
    verify,
    weights,
    worldline,
)
from sage_quantum_magnusian.cli.streams import (
    NAME,
    drop_unwritable_output,
    open_closed_streams,
    say,
)
from sage_quantum_magnusian.runtime.compiled import has_kernel
from sage_quantum_magnusian.runtime.limits import limits
from sage_quantum_magnusian.runtime.signals import Terminated, terminable

_COMMANDS = (omega, weights, amplitude, worldline, table, convert, merge, verify)
_EXAMPLES = f"""examples:
  {NAME} omega "2->1, 3->2, 3->1" --beta 0
  {NAME} weights qgraf.out -o weights.frm
  {NAME} amplitude --legs 4 --loops 2 --degrees 3 -o amplitude.frm
  {NAME} worldline --order 3 --instantaneous h0 -o 3pm.frm
  {NAME} table --vertices 4 --loops 0-2
  {NAME} table --vertices 8 --loops 3 --jobs 2 -o table.jsonl.gz
  {NAME} convert table.jsonl.gz --irreducible --cuts 0 -o table.frm
  {NAME} verify --edges 4
"""


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {' '.join(message.split())} (see --help)\n")


def _with_negative_values_joined(arguments: Sequence[str]) -> list[str]:
    """argparse would take the -1/2 of ``--beta -1/2`` for an option."""
    joined: list[str] = []
    for argument in arguments:
        if (
            joined
            and joined[-1] in ("--beta", "--gamma", "--masses")
            and re.match(r"-[0-9.]", argument)
        ):
            joined[-1] += f"={argument}"
        else:
            joined.append(argument)
    return joined


def main(arguments: Sequence[str] | None = None) -> int:
    """
    Run the command line, and return its exit status.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli import main
        sage: main(["omega", "2->1, 3->2, 3->1", "--beta", "-1/2"])
        -1/6
        0
    """
    closed = open_closed_streams()
    parser: argparse.ArgumentParser = _Parser(
        prog=NAME,
        description="Exact graph coefficients of the quantum Magnus expansion.",
        epilog=_EXAMPLES,
        formatter_class=argparse.RawDescriptionHelpFormatter,
    )
    kernel = "with" if has_kernel() else "without"
    version = f"{NAME} {package.__version__}, {kernel} its compiled kernel"
    parser.add_argument("--version", action="version", version=version)
    commands = parser.add_subparsers(title="commands", required=True, metavar="COMMAND")
    for command in _COMMANDS:
        command.register(commands)
    options = parser.parse_args(
        _with_negative_values_joined(sys.argv[1:] if arguments is None else arguments)
    )
    if "stdout" in closed and getattr(options, "output", None) in (None, "-"):
        say("error", "standard output is closed, so the result has nowhere to go")
        return 1
    with terminable():
        return _run(options)


def _show_warning(message: Warning | str, *details: object, **more: object) -> None:
    say("warning", message)


def _run(options: argparse.Namespace) -> int:
    given = {"hours": options.max_hours, "gigabytes": options.max_gigabytes}
    try:
        import_module(f"{package.__name__}.interface")  # Sage, and in the order that it needs
        changes = {name: value for name, value in given.items() if value is not None}
        with limits(**changes), warnings.catch_warnings():
            warnings.showwarning = _show_warning
            status = options.run(options)
        sys.stdout.flush()
        return status
    except BrokenPipeError:  # as under `| head`
        return 141
    except Terminated:
        say("interrupted by SIGTERM")
        return 143
    except KeyboardInterrupt:
        say("interrupted")
        return 130
    except (ValueError, TypeError, OSError, MemoryError, ImportError, RuntimeError) as error:
        say("error", str(error).strip() or type(error).__name__)
        return 1
    finally:
        drop_unwritable_output()

r"""
The standard streams of a command, any of which may be closed or full
"""

from __future__ import annotations

import os
import sys

NAME = "quantum-magnusian"


def say(*parts: object) -> None:
    """
    Write one line to standard error, after the name of the program.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli.streams import say
        sage: say("warning", "two  words")
        quantum-magnusian: warning: two words
    """
    print(NAME, *(" ".join(str(part).split()) for part in parts), sep=": ", file=sys.stderr)


def open_closed_streams() -> list[str]:
    """
    Put the null device in the place of each closed stream, as after ``>&-``, and return their names.

    Else the next file that is opened takes the stream's number, and ``print`` sends what is meant for
    a closed standard error to standard output.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli.streams import open_closed_streams
        sage: open_closed_streams()
        []
    """
    closed = [name for name in ("stdin", "stdout", "stderr") if getattr(sys, name) is None]
    for name in closed:  # each gets the lowest free number, which is its own
        number = os.open(os.devnull, os.O_RDWR)
        os.set_inheritable(number, True)
        setattr(sys, name, os.fdopen(number, "r" if name == "stdin" else "w"))
    return closed


def drop_unwritable_output() -> None:
    """
    Flush standard output, or give it up, so that Python's last flush does not fail once more.

    EXAMPLES::

        sage: from sage_quantum_magnusian.cli.streams import drop_unwritable_output
        sage: drop_unwritable_output()
    """
    try:
        sys.stdout.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

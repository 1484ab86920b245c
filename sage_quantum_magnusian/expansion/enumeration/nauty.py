r"""
The simple graphs, from nauty's ``geng``

Sage's ``graphs.nauty_geng`` takes the end of the output for the end of the list, even if ``geng`` was
killed. Here a list counts only if ``geng`` succeeds, its closing count is that of the lines,
and :mod:`.census` finds it whole.
"""

from __future__ import annotations

import os
import re
import shutil
import signal
import subprocess
import threading
from concurrent.futures import Future
from contextlib import suppress
from itertools import combinations
from math import comb
from tempfile import TemporaryFile

import numpy
import sage.env

from sage_quantum_magnusian.expansion.enumeration.census import flaw
from sage_quantum_magnusian.runtime.progress import tracked

_CLOSING_COUNT = re.compile(r"^>Z (\d+) graphs generated", re.MULTILINE)
_OFFSET = 63  # graph6 adds this to the order, and to every six bits of the matrix
_LINES_AT_A_TIME = 1 << 14


def program(name: str) -> str:
    """
    Return the path of one of nauty's programs, found as Sage finds it.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.nauty import program
        sage: program("geng")
        '...geng'
    """
    full_name = sage.env.SAGE_NAUTY_BINS_PREFIX + name
    try:
        from sage.features.nauty import NautyExecutable
    except ImportError:  # Sage 9.5
        path = shutil.which(full_name)
    else:
        feature = NautyExecutable(name)
        path = feature.absolute_filename() if feature.is_present() else None
    if path is None:
        raise RuntimeError(
            f"a table needs nauty's program {full_name}, which was not found; "
            "install nauty, or set SAGE_NAUTY_BINS_PREFIX to what stands before its name"
        )
    return path


def _run(command: list[str]) -> tuple[list[bytes], str, int]:
    """Return the lines of output, the messages and the exit status."""
    started: Future[subprocess.Popen[bytes]] = Future()

    def start() -> None:
        if started.set_running_or_notify_cancel():
            try:
                started.set_result(
                    subprocess.Popen(
                        command,
                        stdin=subprocess.DEVNULL,
                        stdout=subprocess.PIPE,
                        stderr=messages,
                        start_new_session=True,  # the children of a script must end with it
                    )
                )
            except BaseException as error:
                started.set_exception(error)

    with TemporaryFile() as messages:
        try:
            # In this thread, a Ctrl-C inside Popen would lose the child, and leave it running.
            threading.Thread(target=start).start()
            child = started.result()
            lines = list(tracked(child.stdout or (), "listing graphs", None))
            child.wait()
        except BaseException:
            if not started.cancel() and not started.exception():
                with started.result() as child, suppress(ProcessLookupError, PermissionError):
                    os.killpg(child.pid, signal.SIGKILL)
            raise
        with child:
            messages.seek(0)
            return lines, messages.read().decode(errors="replace"), child.returncode


def _fault_of_run(lines: int, messages: str, status: int) -> str | None:
    last_message = "".join(f" ({line.strip()})" for line in messages.strip().splitlines()[-1:])
    if status:
        end = f"was ended by signal {-status}" if status < 0 else f"gave the exit status {status}"
        return end + last_message
    counts = _CLOSING_COUNT.findall(messages)
    if len(counts) != 1:
        return "did not give one closing count" + last_message
    return None if int(counts[0]) == lines else f"counted {counts[0]} graphs, but {lines} arrived"


def _decoded(lines: list[bytes], order: int, size: int) -> list[bytes] | None:
    """Return the edges of lines in graph6, or ``None`` unless all have this order and size."""
    width = (comb(order, 2) + 5) // 6 + 2
    if any(len(line) != width for line in lines):
        return None
    text = numpy.frombuffer(b"".join(lines), dtype=numpy.uint8).reshape(-1, width)
    sextets = text[:, :-1] - numpy.uint8(_OFFSET)
    bits = numpy.unpackbits(sextets[:, 1:, None], axis=2)[:, :, 2:].reshape(len(lines), -1)
    pairs = list(combinations(range(order), 2))
    present = bits[:, [comb(v, 2) + u for u, v in pairs]]
    if (sextets > 63).any() or (sextets[:, 0] != order).any() or (present.sum(1) != size).any():
        return None
    ends = numpy.array(pairs, dtype=numpy.uint8)[present.nonzero()[1]].tobytes()
    return [ends[start : start + 2 * size] for start in range(0, len(ends), 2 * size)]


def simple_graphs(
    order: int, size: int, connected: bool, max_degree: int | None, min_degree: int = 0
) -> list[bytes]:
    """
    Return the simple graphs with ``size > 0`` edges, or only the connected ones, in nauty's order.

    Each is given by the two ends of its edges, which are sorted.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.enumeration.nauty import simple_graphs
        sage: sorted(max(map(ends.count, ends)) for ends in simple_graphs(4, 4, True, None))
        [2, 3]
    """
    order, size = int(order), int(size)
    command = [program("geng"), *["-c"] * connected, str(order), f"{size}:{size}"]
    degree = order - 1 if max_degree is None else min(int(max_degree), order - 1)
    if degree < order - 1:
        command.insert(1, f"-D{degree}")
    if min_degree:
        command.insert(1, f"-d{min_degree}")

    def failure(fault: str) -> RuntimeError:
        return RuntimeError(f"the graphs cannot be listed: `{' '.join(command)}` {fault}")

    try:
        lines, messages, status = _run(command)
    except OSError as error:
        raise failure(f"could not be run ({error})") from error
    if fault := _fault_of_run(len(lines), messages, status):
        raise failure(fault)
    found = []
    for start in range(0, len(lines), _LINES_AT_A_TIME):
        part = _decoded(lines[start : start + _LINES_AT_A_TIME], order, size)
        if part is None:
            raise failure(
                f"wrote a line that is not a graph with {order} vertices and {size} edges"
            )
        found += part
    if fault := flaw(found, order, size, connected, range(min_degree, degree + 1)):
        raise failure(f"listed {fault}")
    return found

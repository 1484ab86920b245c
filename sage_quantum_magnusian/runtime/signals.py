r"""
SIGTERM, which a batch system sends at its time limit, as a Ctrl-C
"""

from __future__ import annotations

import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager

# A signal sent to a process and to its group comes twice, and must not break off the cleaning.
_ECHO_SECONDS = 1


class Terminated(KeyboardInterrupt):
    """What SIGTERM raises inside :func:`terminable`."""


def _die() -> None:
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.raise_signal(signal.SIGTERM)


@contextmanager
def terminable() -> Iterator[None]:
    """
    Let SIGTERM unwind the ``with`` statement, so that it cleans up, before the process ends by it.

    The process goes on if the statement catches :class:`Terminated`. A handler that is already
    there stays in charge, and only the main thread can set one. Python drops an exception
    that is raised in a ``__del__`` method, so a SIGTERM or Ctrl-C that ends there is sent again.

    EXAMPLES::

        sage: import signal
        sage: from sage_quantum_magnusian.runtime.signals import Terminated, terminable
        sage: with terminable():
        ....:     try:
        ....:         signal.raise_signal(signal.SIGTERM)
        ....:     except Terminated:
        ....:         print("in time to clean up")
        in time to clean up
    """
    is_main = threading.current_thread() is threading.main_thread()
    if not is_main or signal.getsignal(signal.SIGTERM) != signal.SIG_DFL:
        yield
        return
    owner, report = os.getpid(), sys.unraisablehook
    arrival: float | None = None

    def unwind(*details: object) -> None:
        nonlocal arrival
        if os.getpid() != owner:  # a forked worker
            _die()
        if arrival is None or time.monotonic() - arrival > _ECHO_SECONDS:
            arrival = time.monotonic()
            raise Terminated

    def send_again(lost: sys.UnraisableHookArgs) -> None:
        nonlocal arrival
        if not issubclass(lost.exc_type, KeyboardInterrupt):
            return report(lost)
        arrival = None
        number = signal.SIGTERM if lost.exc_type is Terminated else signal.SIGINT
        threading.Timer(0.05, signal.pthread_kill, [threading.main_thread().ident, number]).start()

    signal.signal(signal.SIGTERM, unwind)
    sys.unraisablehook = send_again
    try:
        yield
    except BaseException:
        if arrival is not None:
            _die()
        raise
    finally:
        sys.unraisablehook = report
        signal.signal(signal.SIGTERM, signal.SIG_DFL)

r"""
SIGTERM, which a batch system sends at its time limit, as a Ctrl-C
"""

from __future__ import annotations

import os
import signal
import threading
from collections.abc import Iterator
from contextlib import contextmanager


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
    there stays in charge, and only the main thread can set one.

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
    owner, has_come = os.getpid(), False

    def unwind(*details: object) -> None:
        nonlocal has_come
        if os.getpid() != owner:  # a forked worker
            _die()
        if not has_come:  # a second signal must not break off the cleaning
            has_come = True
            raise Terminated

    signal.signal(signal.SIGTERM, unwind)
    try:
        yield
    except BaseException:
        if has_come:
            _die()
        raise
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)

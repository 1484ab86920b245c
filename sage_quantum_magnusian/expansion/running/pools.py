r"""
The executors of the command line
"""

from __future__ import annotations

import logging
import multiprocessing
import os
import signal
import threading
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import AbstractContextManager, ExitStack, contextmanager, nullcontext, suppress
from functools import partial
from types import SimpleNamespace
from typing import cast

from cysignals.pysignals import changesignal

from sage_quantum_magnusian.expansion.running.failures import RESUMING
from sage_quantum_magnusian.expansion.running.workers import IN_FLIGHT, Workers
from sage_quantum_magnusian.runtime.messages.arguments import whole_number

_SECONDS_TO_SEND = 2

# The state of a worker process. It may be stopped only inside a task: one that dies while it sends
# a result leaves the pool waiting for the rest of that result for ever.
_worker = SimpleNamespace(is_busy=False, is_stopped=False)


def _on_interrupt(*details: object) -> None:
    _worker.is_stopped = True
    if _worker.is_busy:
        _worker.is_busy = False
        raise KeyboardInterrupt


def _on_termination(*details: object) -> None:
    if _worker.is_busy:
        os._exit(1)
    _worker.is_stopped = True
    threading.Timer(_SECONDS_TO_SEND, os._exit, [1]).start()


def _run_task(task: Callable[..., bytes], *arguments: object) -> bytes:
    try:
        _worker.is_busy = True
        if _worker.is_stopped:
            raise KeyboardInterrupt
        return task(*arguments)
    finally:
        _worker.is_busy = False


def _start_worker() -> None:
    signal.signal(signal.SIGINT, _on_interrupt)
    signal.signal(signal.SIGTERM, _on_termination)

    def leave_with_parent() -> None:  # a killed parent would leave its workers waiting for ever
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()


def _submit(pool: ProcessPoolExecutor, task: Callable[..., bytes], *more: object) -> Future[bytes]:
    # Both signals are put off: a pool that is interrupted while it starts cannot be shut down.
    arrived: list[int] = []

    def note(number: int, frame: object) -> None:
        arrived.append(number)

    with changesignal(signal.SIGINT, note), changesignal(signal.SIGTERM, note):
        future = pool.submit(_run_task, task, *more)
    for number in arrived:
        signal.raise_signal(number)
    return future


@contextmanager
def _local_pool(jobs: int) -> Iterator[Workers]:
    pool = ProcessPoolExecutor(jobs, initializer=_start_worker)
    try:
        yield Workers(SimpleNamespace(submit=partial(_submit, pool)), 2 * jobs + 2)
    except BaseException:
        for worker in multiprocessing.active_children():  # do not wait for their units
            with suppress(ProcessLookupError):
                os.kill(cast(int, worker.pid), signal.SIGINT)
        raise
    finally:
        # Without the flag, Python 3.11.2 may wait for ever for a future that was cancelled.
        pool.shutdown(cancel_futures=True)


@contextmanager
def _cluster(address: str) -> Iterator[Workers]:
    try:
        from distributed import Client
    except ImportError:
        raise ImportError("--scheduler needs Dask: pip install '.[dask]'") from None
    with ExitStack() as stack:
        stack.callback(logging.disable, logging.root.manager.disable)
        logging.disable(logging.ERROR)  # Dask would log each failure with its traceback
        try:
            client = stack.enter_context(Client(address))
            threads = sum(client.nthreads().values())
        except Exception as error:
            raise OSError(
                f"no Dask scheduler answers at {address} ({error}); check the address, and that "
                f"the scheduler runs. {RESUMING}"
            ) from None
        yield Workers(client, 2 * threads + 2 if threads else IN_FLIGHT)


def workers_for(jobs: int, scheduler: str | None) -> AbstractContextManager[Workers]:
    """
    Give local processes, or the workers of a Dask scheduler, in a ``with`` statement.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.running.pools import workers_for
        sage: with workers_for(1, None) as workers:
        ....:     workers
        Workers(executor=None, in_flight=16)
    """
    if scheduler is not None:
        return _cluster(scheduler)
    return _local_pool(jobs) if whole_number(jobs, "--jobs", 1) > 1 else nullcontext(Workers())

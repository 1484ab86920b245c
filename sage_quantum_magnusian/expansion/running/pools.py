r"""
The executors of the command line
"""

from __future__ import annotations

import multiprocessing
import os
import pickle
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import contextmanager, suppress
from types import SimpleNamespace
from typing import Any, cast

from cysignals.pysignals import changesignal

from sage_quantum_magnusian.runtime.arguments import whole_number

# The state of a worker process. It may be stopped only inside a task: one that dies while it sends
# a result leaves the pool waiting for the rest of that result for ever.
_worker = SimpleNamespace(is_busy=False, is_stopped=False)


def _on_interrupt(*details: Any) -> None:
    _worker.is_stopped = True
    if _worker.is_busy:
        _worker.is_busy = False
        raise KeyboardInterrupt


def _run_task(pickled: bytes) -> Any:
    try:
        _worker.is_busy = True
        if _worker.is_stopped:
            raise KeyboardInterrupt
        task, *arguments = pickle.loads(pickled)
        return task(*arguments)
    finally:
        _worker.is_busy = False


def _start_worker() -> None:
    signal.signal(signal.SIGINT, _on_interrupt)

    def leave_with_parent() -> None:  # a killed parent would leave its workers waiting for ever
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()


def _submit(pool: ProcessPoolExecutor, *task: Any) -> Future[Any]:
    # Sage raises Ctrl-C in any thread that handles its numbers, so the pool's threads get bytes.
    pickled = pickle.dumps(task)
    # Ctrl-C is put off: a pool that is interrupted while it starts cannot be shut down.
    interrupts: list[int] = []
    with changesignal(signal.SIGINT, lambda number, frame: interrupts.append(number)):
        future = pool.submit(_run_task, pickled)
    if interrupts:
        raise KeyboardInterrupt
    return future


@contextmanager
def executor_for(jobs: int, scheduler: str | None) -> Iterator[dict[str, Any]]:
    """
    Give the arguments ``executor`` and ``in_flight`` for local processes or a Dask scheduler.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.running.pools import executor_for
        sage: with executor_for(1, None) as arguments:
        ....:     arguments
        {}
    """
    if scheduler is not None:
        try:
            from distributed import Client
        except ImportError:
            raise ImportError("--scheduler needs Dask: pip install '.[dask]'") from None
        with Client(scheduler) as client:
            yield {"executor": client, "in_flight": 2 * sum(client.nthreads().values()) + 2}
    elif whole_number(jobs, "--jobs", 1) > 1:
        pool = ProcessPoolExecutor(jobs, initializer=_start_worker)
        try:
            executor = SimpleNamespace(submit=lambda *task: _submit(pool, *task))
            yield {"executor": executor, "in_flight": 2 * jobs + 2}
        except BaseException:
            for worker in multiprocessing.active_children():  # do not wait for their units
                with suppress(ProcessLookupError):
                    os.kill(cast(int, worker.pid), signal.SIGINT)
            raise
        finally:
            # Without the flag, Python 3.11.2 may wait for ever for a future that was cancelled.
            pool.shutdown(cancel_futures=True)
    else:
        yield {}

r"""
The executors of the command line
"""

from __future__ import annotations

import multiprocessing
import os
import signal
import threading
from collections.abc import Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from typing import Any

from sage_quantum_magnusian.core.arguments import whole_number


def _start_worker() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # the parent takes Ctrl-C, and ends the pool

    def leave_with_parent() -> None:  # a killed parent would leave its workers waiting for ever
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=leave_with_parent, daemon=True).start()


@contextmanager
def executor_for(jobs: int, scheduler: str | None) -> Iterator[dict[str, Any]]:
    """
    Give the arguments ``executor`` and ``in_flight`` for local processes or a Dask scheduler.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.pools import executor_for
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
            yield {"executor": pool, "in_flight": 2 * jobs + 2}
        except BaseException:
            for worker in multiprocessing.active_children():  # do not wait for their units
                worker.kill()
            raise
        finally:
            pool.shutdown()
    else:
        yield {}

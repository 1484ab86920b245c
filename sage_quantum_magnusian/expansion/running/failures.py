r"""
What can go wrong with an executor or a Dask cluster, in words
"""

from __future__ import annotations

import warnings
from collections.abc import Iterator
from concurrent.futures import BrokenExecutor, CancelledError
from contextlib import contextmanager, suppress
from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from distributed import Client, Future

RESUMING = "A run into a .jsonl or .jsonl.gz file resumes when it is started again."
PACKAGE = __name__.partition(".")[0]
_INSTALLING = f"install this version of {PACKAGE}, with Sage, on the scheduler and on every worker"
_PATIENCE_SECONDS = 10


def _causes(error: BaseException | None) -> Iterator[BaseException]:
    while error is not None:
        yield error
        error = error.__cause__


def _what_happened(error: Exception) -> str | None:
    """Return the words for a failure of the executor, or ``None`` for one of the task."""
    if isinstance(error, ImportError) or "deserialization" in str(error):
        return f"the scheduler or a worker cannot load the work; {_INSTALLING}"
    if isinstance(error, BrokenExecutor) or type(error).__name__ == "KilledWorker":
        return "a worker process died, perhaps for lack of memory or of this package"
    is_of_dask = any(type(cause).__module__.startswith("distributed") for cause in _causes(error))
    if is_of_dask or isinstance(error, CancelledError):
        return f"the cluster was lost, or it cancelled the work ({type(error).__name__})"
    return None


@contextmanager
def explained() -> Iterator[None]:
    """
    Turn a failure of an executor into an error that says what happened, and what to do.

    EXAMPLES::

        sage: from concurrent.futures import CancelledError
        sage: from sage_quantum_magnusian.expansion.running.failures import explained
        sage: with explained():
        ....:     raise CancelledError
        Traceback (most recent call last):
        ...
        RuntimeError: the cluster was lost, or it cancelled the work (CancelledError). A run into ...
    """
    try:
        yield
    except Exception as error:
        words = _what_happened(error)
        if words is None:
            raise
        kind = type(error) if isinstance(error, BrokenExecutor) else RuntimeError
        raise kind(f"{words}. {RESUMING}") from error


def is_dask_client(executor: object) -> bool:
    """
    Return whether an executor is a client of Dask, without importing Dask.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.running.failures import is_dask_client
        sage: is_dask_client(None)
        False
    """
    return hasattr(executor, "run_on_scheduler")


def require_package(client: Client) -> None:
    """
    Refuse a cluster on which the package is missing. A worker would die of its first task.

    EXAMPLES::

        sage: from unittest.mock import Mock
        sage: from sage_quantum_magnusian.expansion.running.failures import require_package
        sage: require_package(Mock(run=lambda *task, **how: {"w": ImportError("no Sage")}))
        Traceback (most recent call last):
        ...
        RuntimeError: the Dask worker w cannot import sage_quantum_magnusian (no Sage); install ...
    """
    answers: dict[str, object] = {}
    with explained():
        try:
            client.run_on_scheduler(import_module, __name__)
        except ImportError as error:
            answers["scheduler"] = error
        for address, answer in client.run(import_module, __name__, on_error="return").items():
            answers[f"worker {address}"] = answer
    for who, answer in answers.items():
        if isinstance(answer, ImportError):
            raise RuntimeError(
                f"the Dask {who} cannot import {PACKAGE} ({answer}); {_INSTALLING}. {RESUMING}"
            )


def wait_on_cluster(client: Client, future: Future) -> None:
    """
    Wait for a future, with a warning when no worker is there. One may still join.

    EXAMPLES::

        sage: from unittest.mock import Mock
        sage: from sage_quantum_magnusian.expansion.running.failures import wait_on_cluster
        sage: wait_on_cluster(Mock(), Mock(done=lambda: True))
    """
    from distributed import TimeoutError, wait

    while not future.done():
        with suppress(TimeoutError):
            wait([future], timeout=_PATIENCE_SECONDS)
        if not future.done() and not client.nthreads():
            text = f"the Dask scheduler has no workers; waiting for some, until Ctrl-C. {RESUMING}"
            warnings.warn(text, stacklevel=2)
            return

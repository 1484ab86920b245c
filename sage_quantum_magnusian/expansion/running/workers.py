r"""
Running the units of a table, here or on an executor

An executor only sees bytes. It pickles and unpickles in threads of its own, where an object of PARI
ends the process, and where Sage may raise a Ctrl-C that was meant for the main thread.
"""

from __future__ import annotations

import pickle
import sys
from collections import deque
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import Future
from contextlib import suppress
from functools import cache
from hashlib import sha256
from itertools import islice
from socket import gethostname
from typing import NamedTuple, Protocol, TypeVar

from sage_quantum_magnusian.expansion.enumeration.blocks import compute_block
from sage_quantum_magnusian.expansion.enumeration.units import Unit, list_units, plan_hash
from sage_quantum_magnusian.expansion.request import make_request
from sage_quantum_magnusian.expansion.running.failures import (
    PACKAGE,
    RESUMING,
    explained,
    is_dask_client,
    require_package,
    wait_on_cluster,
)
from sage_quantum_magnusian.runtime.messages.arguments import whole_number
from sage_quantum_magnusian.runtime.progress import Progress

T = TypeVar("T")

IN_FLIGHT = 16


class Executor(Protocol):
    """What the package asks of a ``concurrent.futures`` executor or a Dask client."""

    submit: Callable[..., Future[bytes]]


class Workers(NamedTuple):
    """An executor, or ``None`` for this process, and how many units it gets at a time."""

    executor: Executor | None = None
    in_flight: int = IN_FLIGHT


def checked_workers(executor: Executor | None, in_flight: int) -> Workers:
    """
    Return the arguments ``executor`` and ``in_flight``, if they can be used.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.running.workers import checked_workers
        sage: checked_workers(4, 16)
        Traceback (most recent call last):
        ...
        TypeError: executor must be a concurrent.futures executor or a Dask client, not 4
    """
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(
            f"executor must be a concurrent.futures executor or a Dask client, not {executor!r}"
        )
    return Workers(executor, whole_number(in_flight, "in_flight", 1))


@cache
def _fingerprint() -> str:
    """The release, and a hash of the order in which this installation lists some graphs."""
    digest = sha256(plan_hash(list_units(make_request(6, 1, basis="RB"))).encode())
    for request in (make_request(4, 2), make_request(3, 1, basis="RB")):
        for unit in list_units(request):
            digest.update(compute_block(request, unit).edges.tobytes())
    return f"version {sys.modules[PACKAGE].__version__}, order {digest.hexdigest()[:8]}"


def _run_pickled(fingerprint: str, task: bytes) -> bytes:
    # Other releases look this function up on their workers: its name and arguments must stay.
    if _fingerprint() != fingerprint:
        raise RuntimeError(
            f"a worker on {gethostname()} may order the graphs differently: it has "
            f"{_fingerprint()}, and this process {fingerprint}. Install the same versions of "
            f"{PACKAGE}, Sage and nauty everywhere. {RESUMING}"
        )
    function, unit = pickle.loads(task)
    return pickle.dumps(function(unit))


def _on_executor(
    task: Callable[[Unit], T], units: Sequence[Unit], executor: Executor, in_flight: int
) -> Generator[T, None, None]:
    fingerprint, is_cluster = _fingerprint(), is_dask_client(executor)
    if is_cluster:
        require_package(executor)
    futures = (executor.submit(_run_pickled, fingerprint, pickle.dumps((task, u))) for u in units)
    pending: deque[Future[bytes]] = deque()
    try:
        with explained():
            pending.extend(islice(futures, in_flight))
        while pending:
            with explained():
                if is_cluster:
                    wait_on_cluster(executor, pending[0])
                result = pending[0].result()
                pending.popleft()
                pending.extend(islice(futures, 1))
            yield pickle.loads(result)
    finally:
        with suppress(Exception):  # a lost cluster cannot be told, and must not hide the cause
            for future in pending:
                future.cancel()


def results(
    task: Callable[[Unit], T], units: Sequence[Unit], workers: Workers
) -> Generator[T, None, None]:
    """
    Yield ``task(unit)`` for the units in their order, under a progress bar.

    At most ``workers.in_flight`` results are on their way at a time, which bounds the memory.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: from sage_quantum_magnusian.expansion.enumeration.units import list_units
        sage: from sage_quantum_magnusian.expansion.running.workers import Workers, results
        sage: list(results(lambda unit: unit.sector.order, list_units(make_request(4)), Workers()))
        [4, 4]
    """
    if workers.executor is None:
        stream = (task(unit) for unit in units)
    else:
        stream = _on_executor(task, units, workers.executor, workers.in_flight)
    try:
        with Progress("table", sum(unit.weight for unit in units)) as bar:
            for unit, result in zip(units, stream):
                yield result
                bar.advance(unit.weight)
    finally:
        stream.close()

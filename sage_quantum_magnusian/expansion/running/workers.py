r"""
Running the units of a table, here or on an executor
"""

from __future__ import annotations

from collections import deque
from collections.abc import Callable, Generator, Sequence
from itertools import islice
from typing import Any, TypeVar

from sage_quantum_magnusian.core.table_data import Request
from sage_quantum_magnusian.expansion.enumeration.units import Unit
from sage_quantum_magnusian.runtime.arguments import whole_number
from sage_quantum_magnusian.runtime.progress import Progress

T = TypeVar("T")

IN_FLIGHT = 16


def require_executor(executor: Any, in_flight: Any) -> None:
    """
    Refuse the arguments ``executor`` and ``in_flight`` unless they can be used.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.running.workers import require_executor
        sage: require_executor(4, 16)
        Traceback (most recent call last):
        ...
        TypeError: executor must be a concurrent.futures executor or a Dask client, not 4
    """
    whole_number(in_flight, "in_flight", 1)
    if executor is not None and not hasattr(executor, "submit"):
        raise TypeError(
            f"executor must be a concurrent.futures executor or a Dask client, not {executor!r}"
        )


def _on_executor(
    task: Callable[[Request, Unit], T],
    request: Request,
    units: Sequence[Unit],
    executor: Any,
    in_flight: int,
) -> Generator[T, None, None]:
    futures = (executor.submit(task, request, unit) for unit in units)
    pending: deque = deque()
    try:
        pending.extend(islice(futures, in_flight))
        while pending:
            result = pending[0].result()
            pending.popleft()
            pending.extend(islice(futures, 1))
            yield result
    finally:
        for future in pending:
            future.cancel()


def results(
    task: Callable[[Request, Unit], T],
    request: Request,
    units: Sequence[Unit],
    executor: Any = None,
    in_flight: int = IN_FLIGHT,
) -> Generator[T, None, None]:
    """
    Yield ``task(request, unit)`` for the units in their order, under a progress bar.

    At most ``in_flight`` results are on their way at a time, which bounds the memory.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: from sage_quantum_magnusian.expansion.enumeration.units import list_units
        sage: from sage_quantum_magnusian.expansion.running.workers import results
        sage: request = make_request(4)
        sage: list(results(lambda request, unit: unit.weight, request, list_units(request)))
        [8, 8]
    """
    if executor is None:
        stream = (task(request, unit) for unit in units)
    else:
        stream = _on_executor(task, request, units, executor, int(in_flight))
    try:
        with Progress("table", sum(unit.weight for unit in units)) as bar:
            for unit, result in zip(units, stream):
                yield result
                bar.advance(unit.weight)
    finally:
        stream.close()

r"""
Limits on the time and memory of one computation

Every long computation estimates its cost first, and is refused if that passes a limit.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from math import inf, log10
from typing import SupportsFloat, cast

from sage_quantum_magnusian.runtime.allowance import memory_allowance, processor_allowance


class LimitExceeded(ValueError):
    """
    The error for work that would pass one of the :class:`limits <Limits>`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import LimitExceeded, quivers
        sage: try:
        ....:     quivers.transitive_tournament(60).omega_c(0)
        ....: except LimitExceeded:
        ....:     print("too large")
        too large
    """


class Limits:
    """
    The limits on one computation. The only instance is ``limits``.

    - ``hours`` -- (default: 4) the estimated time on one core
    - ``gigabytes`` -- (default: nine tenths of what the job may use) the estimated memory
    - ``threads`` -- (default: the cores that the job may use) the threads of the compiled kernel

    The defaults follow the machine, the job's control groups and ``ulimit``.

    Assign to an attribute to change it for good, or call the object in a ``with`` statement.
    ``infinity`` lifts a limit.

    EXAMPLES::

        sage: from sage_quantum_magnusian import limits, quivers
        sage: limits.hours
        4.0
        sage: with limits(gigabytes=0.01):
        ....:     quivers.transitive_tournament(24).omega_c(0)
        Traceback (most recent call last):
        ...
        sage_quantum_magnusian.runtime.limits.LimitExceeded: the value of a quiver with 24 vertices
        and 276 edges needs about 0.13 gigabytes, and the limit is 0.01. ...
    """

    hours: float
    threads: int

    def __init__(self) -> None:
        self.hours = 4
        self.threads = processor_allowance()

    @cached_property
    def gigabytes(self) -> float:
        """
        The limit on memory. Its default is found at the first use, when Sage has taken its share.

        EXAMPLES::

            sage: from sage_quantum_magnusian import limits
            sage: limits.gigabytes > 0
            True
        """
        gigabytes = max(0.9 * memory_allowance() / 1e9, 0.001)
        return round(gigabytes, 1 if gigabytes > 1 else 3)

    def __setattr__(self, name: str, value: float) -> None:
        if name not in ("hours", "gigabytes", "threads"):
            raise AttributeError(f"there is no limit {name!r}, only hours, gigabytes and threads")
        value = int(value) if name == "threads" else float(value)
        if not value > 0:
            raise ValueError(f"limits.{name} must be positive, not {value}")
        super().__setattr__(name, value)

    def __repr__(self) -> str:
        return f"limits(hours={self.hours:g}, gigabytes={self.gigabytes:g}, threads={self.threads})"

    @contextmanager
    def __call__(self, **changes: float) -> Iterator[Limits]:
        before = {**vars(self), "gigabytes": self.gigabytes}
        try:
            for name, value in changes.items():
                setattr(self, name, value)
            yield self
        finally:
            vars(self).update(before)


limits = Limits()


def estimate(*factors: object) -> float:
    """
    Return the product as a float, which is infinite where it is too large for one.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.limits import estimate
        sage: estimate(1000, 0.5), estimate(int(2)^5000, 1e-9)
        (500.0, inf)
    """
    result = 1.0
    try:
        for factor in factors:
            result *= float(cast(SupportsFloat, factor))
    except OverflowError:
        return inf
    return result


def within_limits(seconds: float, memory: float = 0) -> bool:
    """
    Return whether this time and this many bytes are allowed.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.limits import within_limits
        sage: within_limits(60), within_limits(1, 10^20)
        (True, False)
    """
    return bool(seconds <= limits.hours * 3600 and memory <= limits.gigabytes * 1e9)


def _amount(value: float) -> str:
    if value == inf:
        return "over 10^300"
    return f"about 10^{log10(value):.0f}" if value >= 1e5 else f"about {float(f'{value:.2g}'):g}"


def require(what: str, seconds: float, memory: float = 0, *, advice: str = "") -> None:
    """
    Refuse ``what`` unless its estimated time and memory, in bytes, are within the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.limits import require
        sage: require("this sum", 36000, advice="Try fewer edges.")
        Traceback (most recent call last):
        ...
        sage_quantum_magnusian.runtime.limits.LimitExceeded: this sum needs about 10 hours,
        and the limit is 4. Try fewer edges.
        To go on all the same, raise sage_quantum_magnusian.limits.hours (--max-hours).
    """
    if within_limits(seconds, memory):
        return
    if seconds > limits.hours * 3600:
        name, need = "hours", float(seconds) / 3600
    else:
        name, need = "gigabytes", float(memory) / 1e9
    sentences = (
        f"{what} needs {_amount(need)} {name}, and the limit is {getattr(limits, name):g}.",
        advice,
        f"To go on all the same, raise sage_quantum_magnusian.limits.{name} (--max-{name}).",
    )
    raise LimitExceeded(" ".join(filter(None, sentences)))

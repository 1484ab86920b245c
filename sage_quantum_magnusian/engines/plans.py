r"""
A way to compute something, with its estimated cost

Each method of the engines first returns a plan. The cheapest one is held against the limits, and
only then run.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import require, within_limits
from sage_quantum_magnusian.runtime.progress import Progress

# Takes the estimated seconds of work done since its last call.
Advance = Callable[[float], None]


class Plan(NamedTuple):
    """``run(advance, ...)`` takes about ``seconds`` on one core, and ``memory`` bytes."""

    method: str
    seconds: float
    memory: float
    run: Callable[..., Any]


def cheapest(plans: Iterable[Plan | None]) -> Plan:
    """
    Return the fastest plan within the limits, or else the fastest one.

    ``plans`` is read only until one is fast enough.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.plans import Plan, cheapest
        sage: cheapest([Plan("huge", 1, 1e20, print), None, Plan("slow", 9, 0, print)]).method
        'slow'
    """
    found = []
    for plan in filter(None, plans):
        found.append(plan)
        if plan.seconds < costs.NEGLIGIBLE:
            break
    return min(found, key=lambda plan: (not within_limits(plan.seconds, plan.memory), plan.seconds))


def execute(plan: Plan, what: str, advice: str = "") -> Any:
    """
    Run a plan under a progress bar, unless it passes the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.plans import Plan, execute
        sage: execute(Plan("guess", 1, 0, lambda advance: 42), "the answer")
        42
    """
    require(what, plan.seconds, plan.memory, advice=advice)
    with Progress(plan.method, plan.seconds, plan.seconds) as bar:
        return plan.run(bar.advance)

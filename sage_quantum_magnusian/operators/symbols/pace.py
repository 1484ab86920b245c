r"""
The cost of a series, from the orders already done

The number of terms grows as a power of the order, but which power depends on how the modes are
coupled, and no bound from the degrees comes near it for a sparse symbol. So the power is read off
the work done, as soon as that is enough to tell. Only the scale comes from the clock, which keeps a
pause of the machine out of the power.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import exp, log
from time import thread_time

from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import tracked

_ADVICE = "Try a lower order."
# More time than this for the counted work is taken for a pause, such as a garbage collection.
_MOST_SLOWDOWN = 100
_TERM_BYTES = 100


def _growth(amounts: list[float], n: int) -> float:
    """Return the factor from the last of the amounts to that of order n."""
    m = len(amounts) - 1
    earlier = max(2, m - 2)  # odd and even orders may differ
    if not amounts[earlier]:
        return 1.0
    return exp(min(700, log(amounts[m] / amounts[earlier]) / log(m / earlier) * log(n / m)))


def paced(algebra: SymbolAlgebra, n: int, what: str) -> Iterator[int]:
    """
    Yield the orders 1 to ``n`` under a progress bar, and refuse to go on if ``n`` is out of reach.

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator
        sage: R.<t, a, ad> = QQ[]
        sage: Oscillator((t*a + ad)^3, time=t, annihilation=a, creation=ad).magnus(5000)  # indirect doctest
        Traceback (most recent call last):
        ...
        sage_quantum_magnusian.runtime.limits.LimitExceeded: the Magnus term of order 5000 needs ...
    """
    what = f"{what} of order {n}"
    require(what, estimate(n, n, costs.SERIES_STEP), advice=_ADVICE)
    start, before, algebra.largest = thread_time(), algebra.work, 0
    work, sizes = [0.0], [0.0]
    for m in tracked(range(1, n + 1), what, n):
        yield m
        work.append(algebra.work - before)
        sizes.append(m * algebra.largest)
        seconds = thread_time() - start
        if 3 <= m < n and (work[m] > costs.TELLING_WORK or seconds > costs.TELLING_RUN):
            if seconds < costs.TELLING_RUN:
                seconds = min(seconds, _MOST_SLOWDOWN * work[m])
            memory = estimate(sizes[m], _growth(sizes, n), _TERM_BYTES)
            require(what, estimate(seconds, _growth(work, n)), memory, advice=_ADVICE)

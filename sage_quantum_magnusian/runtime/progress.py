r"""
Progress bars, shown in a terminal or a notebook and never in a pipe
"""

from __future__ import annotations

import sys
from collections.abc import Iterable, Iterator
from typing import TypeVar

T = TypeVar("T")

# Work that ends sooner than this shows nothing.
_DELAY_SECONDS = 1.0


def _is_watched() -> bool:
    if sys.stderr is not None and sys.stderr.isatty():
        return True
    ipython = sys.modules.get("IPython")
    return ipython is not None and hasattr(ipython.get_ipython(), "kernel")


class Progress:
    """
    A bar for ``total`` units of work, to be used in a ``with`` statement.

    With an estimate ``seconds`` that is far below the delay, no time is spent on making a bar.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.progress import Progress
        sage: with Progress("counting", 10) as bar:
        ....:     bar.advance(10)
    """

    def __init__(self, description: str, total: float | None, seconds: float = 1.0) -> None:
        self._bar = None
        if seconds > _DELAY_SECONDS / 20 and _is_watched():
            from tqdm import tqdm

            class Bar(tqdm):
                monitor_interval = 0  # its thread could wait for a lock that a Ctrl-C left held

            self._bar = Bar(
                desc=description,
                total=None if total is None else float(total),
                delay=_DELAY_SECONDS,
                leave=False,
                miniters=0,
                bar_format=None if total is None else "{l_bar}{bar}| {elapsed}<{remaining}",
            )

    def advance(self, amount: float = 1) -> None:
        """
        Count ``amount`` more units as done.

        EXAMPLES::

            sage: from sage_quantum_magnusian.runtime.progress import Progress
            sage: with Progress("counting", 2) as bar:
            ....:     bar.advance()
        """
        if self._bar is not None:
            total = self._bar.total  # only an estimate, and tqdm warns when it is passed
            self._bar.update(amount if total is None else min(amount, total - self._bar.n))

    def __enter__(self) -> Progress:
        return self

    def __exit__(self, *error: object) -> None:
        if self._bar is not None:
            self._bar.close()


def tracked(
    items: Iterable[T], description: str, total: float | None, seconds: float = 1.0
) -> Iterator[T]:
    """
    Yield the items, under a :class:`Progress` bar.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.progress import tracked
        sage: sum(tracked(range(4), "adding", 4))
        6
    """
    with Progress(description, total, seconds) as bar:
        for item in items:
            yield item
            bar.advance()

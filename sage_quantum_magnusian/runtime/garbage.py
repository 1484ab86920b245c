r"""
Pausing the garbage collector
"""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager


@contextmanager
def collection_paused() -> Iterator[None]:
    """
    Pause Python's search for cycles, which takes most of the time when many terms are made.

    EXAMPLES::

        sage: import gc
        sage: from sage_quantum_magnusian.runtime.garbage import collection_paused
        sage: with collection_paused():
        ....:     gc.isenabled()
        False
    """
    was_enabled = gc.isenabled()
    try:
        gc.disable()
        yield
    finally:
        if was_enabled:
            gc.enable()

r"""
Access to the compiled kernel, where it was built
"""

from __future__ import annotations

import os
from collections.abc import Callable
from importlib import import_module
from typing import Any

from sage_quantum_magnusian.core.limits import limits


def _load() -> Any:
    if os.environ.get("QUANTUM_MAGNUSIAN_NO_KERNEL"):
        return None
    try:
        return import_module("sage_quantum_magnusian.engines.kernel")
    except ImportError:
        return None


_kernel = _load()


def has_kernel() -> bool:
    """
    Return whether the compiled kernel is in use. Without it the values are the same, but slower.

    EXAMPLES::

        sage: from sage_quantum_magnusian import has_kernel
        sage: has_kernel()
        True
    """
    return _kernel is not None


def kernel_call(advance: Callable[[float], None] | None = None) -> Any:
    """
    Return the object for one call into the kernel, which reports its steps to ``advance``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.compiled import kernel_call
        sage: kernel_call().transfer((1, 3, [], [101], [[]], [[]]), 0, False, False)
        [[1.0, 2.0, 3.0]]
    """
    return _kernel.Call(limits.threads, advance)

r"""
Access to the compiled kernel, where it was built
"""

from __future__ import annotations

import os
from collections.abc import Callable
from importlib import import_module
from types import ModuleType
from typing import Any

from sage_quantum_magnusian.runtime.limits import limits

# Each has its part of the kernel.
_FOLDERS = ("core.graphs", "engines", "expansion.enumeration", "formats.jsonl", "hopf.cuts")


def _load() -> dict[str, ModuleType] | None:
    if os.environ.get("QUANTUM_MAGNUSIAN_NO_KERNEL"):
        return None
    try:
        return {name: import_module(f"sage_quantum_magnusian.{name}.kernel") for name in _FOLDERS}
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


def kernel_call(advance: Callable[[float], None] | None = None, *, kernel: str = "engines") -> Any:
    """
    Return the object for one call into the kernel, which reports its steps to ``advance``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.compiled import kernel_call
        sage: kernel_call().transfer((1, 3, [], [101], [[]], [[]]), 0, False, False)
        [[1.0, 2.0, 3.0]]
    """
    assert _kernel is not None
    return _kernel[kernel].Call(limits.threads, advance)

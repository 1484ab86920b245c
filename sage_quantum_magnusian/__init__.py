r"""
Exact graph coefficients of the quantum Magnus expansion, and their Hopf algebra

This package implements "A Hopf Algebraic Theory of the Quantum Magnusian" by Li Guo, Joon-Hwi Kim,
Jung-Wook Kim, Sungsoo Kim, Sangmin Lee and Jian-Rong Li. The logarithm of a quantum evolution
operator is a sum over graphs, with the coefficients `\omega(G)/\sigma(G)`.

The public interface is what this module exports. Its submodules may change.

EXAMPLES::

    sage: from sage_quantum_magnusian import MixedQuiver, magnusian
    sage: MixedQuiver("2->1, 3->2, 3->1").omega_c()
    1/12*beta_0 + 1/12*beta_1 + 1/6*beta_2
    sage: [term.coefficient for term in magnusian(2, loops=range(3))]
    [-1/2, -1/2, -1/48, -1/4]
"""

import importlib as _importlib
import traceback as _traceback
import typing as _typing

__version__ = "0.3.0"


def _is_imported_for_the_command() -> bool:
    """Python imports a package before its modules, and only its own frames say for which."""
    importers = {"_find_and_load": "name", "_get_module_details": "mod_name"}
    return any(
        str(frame.f_locals.get(importers[frame.f_code.co_name])).startswith(
            (f"{__name__}.cli", f"{__name__}.__main__")
        )
        for frame, _ in _traceback.walk_stack(None)
        if frame.f_code.co_name in importers
    )


# The command line answers --help without Sage. Everyone else gets it now, and not at the first use
# of a name: that may be in another thread, where Sage cannot start.
if _typing.TYPE_CHECKING or not _is_imported_for_the_command():
    from sage_quantum_magnusian.interface import *  # noqa: F403
    from sage_quantum_magnusian.interface import __all__ as __all__
else:

    def __getattr__(name: str) -> object:
        if name == "quivers":
            return _importlib.import_module(f"{__name__}.quivers")
        if name == "__all__" or not name.startswith("_"):
            interface = _importlib.import_module(f"{__name__}.interface")
            if name in ("__all__", *interface.__all__):
                return getattr(interface, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

r"""
True signatures in Sage's help

Sage's ``sage_getargspec`` takes keyword-only parameters for positional ones, so that ``f?`` shows the
defaults on the wrong names. It first asks a function for ``_sage_argspec_``.
"""

from __future__ import annotations

import inspect
import sys
from functools import partial


def _specification(function: object) -> inspect.FullArgSpec:
    return inspect.getfullargspec(function)._replace(annotations={})


def show_true_signatures(package: str) -> None:
    """
    Give Sage the signatures of the functions and methods in the loaded modules of ``package``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver.omega_bw._sage_argspec_().kwonlyargs  # indirect doctest
        ['convention', 'algorithm']
    """
    for name, module in list(sys.modules.items()):
        if name.startswith(f"{package}."):
            values = vars(module).values()
            classes = [x for x in values if inspect.isclass(x) and x.__module__ == name]
            for value in (*values, *(x for cls in classes for x in vars(cls).values())):
                f = value.__func__ if isinstance(value, (classmethod, staticmethod)) else value
                if inspect.isfunction(f) and f.__module__ == name:
                    vars(f)["_sage_argspec_"] = partial(_specification, inspect.unwrap(f))

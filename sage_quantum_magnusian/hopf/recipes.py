r"""
How a linear form was made

A form is a function, which can be neither compared nor stored. Its *recipe* can: the object, the
public method and the arguments that gave it.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from typing import Any

from sage_quantum_magnusian.runtime.versions import require_version

_PICKLE_VERSION = 1


def recorded(name: str) -> Callable[[Callable[..., Any]], Callable[..., Any]]:
    """
    Make a method note, on the form that it returns, that the public method ``name`` gave it.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: H = ContractionHopfAlgebra(QQ)
        sage: loads(dumps(~H.e_character())) == ~H.e_character()  # indirect doctest
        True
    """

    def decorator(method: Callable[..., Any]) -> Callable[..., Any]:
        @wraps(method)
        def wrapper(owner: Any, *arguments: Any, **options: Any) -> Any:
            form = method(owner, *arguments, **options)
            form._recipe = (owner, name, arguments, options)
            return form

        return wrapper

    return decorator


def made_alike(a: Any, b: Any) -> bool:
    """
    Return whether two forms, or two parts of their recipes, were made in the same way.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: from sage_quantum_magnusian.hopf.recipes import made_alike
        sage: H = ContractionHopfAlgebra(QQ)
        sage: made_alike(H.e_character(1), H.e_character(1)), made_alike(H.e_character(1), H.e_character())
        (True, False)
    """
    if hasattr(a, "_recipe") and hasattr(b, "_recipe"):
        return a._value is b._value or made_alike(a._recipe, b._recipe)
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(made_alike, a, b))
    return type(a) is type(b) and bool(a == b)


def pickled(form: Any) -> tuple:
    """
    Return what ``__reduce__`` gives for a form.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: loads(dumps(ContractionHopfAlgebra(QQ).e_character().log()))  # indirect doctest
        log(e)
    """
    return _restore_form, (_PICKLE_VERSION, form._recipe)


def _restore_form(version: int, recipe: tuple) -> Any:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled form")
    owner, name, arguments, options = recipe
    return getattr(owner, name)(*arguments, **options)

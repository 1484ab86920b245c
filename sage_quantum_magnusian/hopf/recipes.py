r"""
How a linear form was made

A form is a function, which can be neither compared nor stored. Its *recipe* can: the object, the
public method and the arguments that gave it.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import wraps
from numbers import Number
from typing import Concatenate, ParamSpec, TypeVar

from sage.all import QQ, Integer
from sage.structure.element import Element, parent

from sage_quantum_magnusian.core.by_label import by_label, keyed
from sage_quantum_magnusian.core.graphs.labels import label_key
from sage_quantum_magnusian.runtime.files.versions import require_version

_PICKLE_VERSION = 1

P = ParamSpec("P")
Owner = TypeVar("Owner")
Form = TypeVar("Form", bound=Element)
Method = Callable[Concatenate[Owner, P], Form]


def _copied(argument: object) -> object:
    """Return a dict as a copy, since the caller may change it later, and all else as it is."""
    table = keyed(argument)
    return argument if table is None else table


def recorded(name: str) -> Callable[[Method[Owner, P, Form]], Method[Owner, P, Form]]:
    """
    Make a method note, on the form that it returns, that the public method ``name`` gave it.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: H = ContractionHopfAlgebra(QQ)
        sage: loads(dumps(~H.e_character())) == ~H.e_character()  # indirect doctest
        True
    """

    def decorator(method: Method[Owner, P, Form]) -> Method[Owner, P, Form]:
        @wraps(method)
        def wrapper(owner: Owner, /, *arguments: P.args, **options: P.kwargs) -> Form:
            form = method(owner, *arguments, **options)
            copies = {key: _copied(value) for key, value in options.items()}
            form._recipe = (owner, name, tuple(map(_copied, arguments)), copies)
            return form

        return wrapper

    return decorator


def _integers_as_rationals(x: Element | Number) -> Element | Number:
    return QQ(x) if isinstance(x, (int, Integer)) else x


def have_same_recipe(a: Element, b: Element) -> bool:
    """
    Return whether two forms, or two parts of their recipes, were made in the same way.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: from sage_quantum_magnusian.hopf.recipes import have_same_recipe
        sage: e = ContractionHopfAlgebra(QQ).e_character
        sage: have_same_recipe(e(1), e(1)), have_same_recipe(e(1), e())
        (True, False)
    """
    if hasattr(a, "_recipe") and hasattr(b, "_recipe"):
        return a._value is b._value or have_same_recipe(a._recipe, b._recipe)
    if isinstance(a, tuple) and isinstance(b, tuple):
        return len(a) == len(b) and all(map(have_same_recipe, a, b))
    if isinstance(a, by_label) and isinstance(b, by_label):
        return have_same_recipe(a._values, b._values)
    if isinstance(a, dict) and isinstance(b, dict):
        mine, theirs = ({label_key(key): value for key, value in x.items()} for x in (a, b))
        return mine.keys() == theirs.keys() and all(
            have_same_recipe(mine[k], theirs[k]) for k in mine
        )
    if isinstance(a, (Element, Number)) and isinstance(b, (Element, Number)):
        return parent(_integers_as_rationals(a)) is parent(_integers_as_rationals(b)) and bool(
            a == b
        )
    return type(a) is type(b) and bool(a == b)


def pickled(form: Element) -> tuple:
    """
    Return what ``__reduce__`` gives for a form.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: loads(dumps(ContractionHopfAlgebra(QQ).e_character().log()))  # indirect doctest
        log(e)
    """
    return _restore_form, (_PICKLE_VERSION, form._recipe)


def _restore_form(version: int, recipe: tuple) -> Element:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled form")
    owner, name, arguments, options = recipe
    return getattr(owner, name)(*arguments, **options)

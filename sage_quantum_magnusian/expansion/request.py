r"""
Which table is wanted
"""

from __future__ import annotations

from collections.abc import Iterable
from itertools import islice
from typing import TypeAlias

from sage.all import QQ

from sage_quantum_magnusian.core.conventions import BASES, CONVENTIONS, FREE_PARAMETERS
from sage_quantum_magnusian.core.graphs.arrays import MAX_EDGES
from sage_quantum_magnusian.core.numbers.floats import made_exact
from sage_quantum_magnusian.core.numbers.scalars import (
    as_element,
    common_ring,
    with_indeterminates,
)
from sage_quantum_magnusian.core.results.table_data import Request
from sage_quantum_magnusian.core.types import Number, Scalar
from sage_quantum_magnusian.runtime.messages.arguments import one_of, truth_value, whole_number

Numbers: TypeAlias = int | Iterable[int]


def listed_numbers(given: Numbers, name: str, minimum: int) -> tuple[int, ...]:
    """
    Return one number, or several, as a sorted tuple.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.request import listed_numbers
        sage: listed_numbers(3, "loops", 0), listed_numbers([2, 0, 2], "loops", 0)
        ((3,), (0, 2))
    """
    listed: list[object] = [given]
    if isinstance(given, Iterable) and not isinstance(given, (str, bytes)):
        listed = list(islice(given, MAX_EDGES + 1))
    if not listed:
        raise ValueError(f"{name} is empty; give a number, or several")
    if len(listed) > MAX_EDGES:
        raise ValueError(f"{name} has more than {MAX_EDGES} entries; give a shorter range")
    return tuple(sorted({whole_number(number, name, minimum) for number in listed}))


def _parameters(basis: str, given: dict[str, Number | None], largest: int) -> tuple[Scalar, Scalar]:
    free = FREE_PARAMETERS.get(basis, ())
    for name, value in given.items():
        if value is not None and name not in free:
            raise ValueError(f"the {basis} basis takes no {name}; use the basis 'DU' to choose it")
        if isinstance(value, (list, tuple, dict)):
            raise TypeError(f"a table takes one value of {name} for all edges, not {value!r}")
    values = {name: as_element(x, name) for name, x in given.items() if x is not None}
    # Integers must not force QQ on a value in a finite field.
    rings = [x.parent() for x in values.values() if x.parent() is not QQ or x.denominator() != 1]
    base = common_ring(rings or [QQ], min(largest, MAX_EDGES), " and ".join(values))
    missing = [name for name in free if name not in values]
    ring, variables = with_indeterminates(base, missing)
    values = {"beta": 0, "gamma": 1, **values, **dict(zip(missing, variables))}
    for name, value in values.items():
        made_exact(ring(value), name)  # refuses NaN
    return ring(values["beta"]), ring(values["gamma"])


def make_request(
    vertices: Numbers,
    loops: Numbers = 0,
    *,
    basis: str = "BW",
    convention: str = "math",
    max_degree: int | None = None,
    zeros: bool = False,
    beta: Number | None = None,
    gamma: Number | None = None,
    irreducible: bool = False,
    cuts: Numbers | None = None,
) -> Request:
    """
    Return the request for these arguments of :func:`~sage_quantum_magnusian.magnusian`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: make_request(4, range(3)).loops
        (0, 1, 2)
    """
    orders = listed_numbers(vertices, "vertices", 1)
    one_of(basis, "basis", BASES)
    one_of(convention, "convention", CONVENTIONS)
    if max_degree is not None:
        max_degree = whole_number(max_degree, "max_degree")
    loops = listed_numbers(loops, "loops", 0)
    # A coefficient divides by the factorials of the numbers of vertices and of parallel edges.
    largest = max(orders[-1], loops[-1] + 1)
    beta, gamma = _parameters(basis, {"beta": beta, "gamma": gamma}, largest)
    if convention == "physics" and not beta.is_zero():
        raise ValueError(
            f"the physics convention is defined only at beta = 0, not at beta = {beta}; "
            "use the BW basis, or the math convention"
        )
    request = Request(orders, loops, basis, convention, max_degree, bool(zeros), beta, gamma)
    if cuts is not None:
        request = request._replace(cuts=listed_numbers(cuts, "cuts", 0), filtered=True)
    if truth_value(irreducible, "irreducible"):
        request = request._replace(irreducible=True, filtered=True)
    return request

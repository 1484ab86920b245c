r"""
Which table is wanted
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any, NamedTuple

from sage.all import QQ

from sage_quantum_magnusian.core.arguments import one_of, whole_number
from sage_quantum_magnusian.core.conventions import CONVENTIONS
from sage_quantum_magnusian.core.scalars import (
    as_element,
    common_ring,
    made_exact,
    with_indeterminates,
)
from sage_quantum_magnusian.engines.graph_arrays import MAX_EDGES

BASES = ("BW", "RB", "DU", "directed")
_FREE = {"DU": ("beta", "gamma"), "directed": ("beta",)}  # the parameters that a basis leaves open


class Sector(NamedTuple):
    """The graphs with these numbers of vertices, directed edges and undirected edges."""

    order: int
    directed: int
    undirected: int

    @property
    def core_loops(self) -> int:
        """
        The loop number of a connected directed core.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.request import Sector
            sage: Sector(3, 4, 1).core_loops
            2
        """
        return self.directed - self.order + 1


class Request(NamedTuple):
    """
    The checked arguments of a table.

    ``beta`` and ``gamma`` lie in one ring, that of the values. They are 0 and 1 in the BW basis,
    and unused where a basis has no such edges.
    """

    vertices: tuple[int, ...]
    loops: tuple[int, ...]
    basis: str
    convention: str
    max_degree: int | None
    zeros: bool
    beta: Any
    gamma: Any

    @property
    def ring(self) -> Any:
        """
        The ring of the values.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: make_request(2, basis="DU", gamma=1).ring
            Multivariate Polynomial Ring in beta over Rational Field
        """
        return self.beta.parent()

    @property
    def has_undirected(self) -> bool:
        """
        Whether the basis has undirected edges.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: make_request(2, basis="RB").has_undirected
            False
        """
        return self.basis in ("BW", "DU")

    def sizes(self) -> Iterator[tuple[int, int]]:
        """
        Yield the numbers of vertices and edges that a graph of the table can have.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: list(make_request([1, 2], range(5), max_degree=3).sizes())
            [(1, 0), (2, 1), (2, 2), (2, 3)]
        """
        for n in self.vertices:
            for m in (n - 1 + loops for loops in self.loops):
                if (n == 1 and m) or (self.max_degree is not None and 2 * m > n * self.max_degree):
                    break
                yield n, m

    def sectors_of(self, order: int, size: int) -> Iterator[Sector]:
        """
        Yield the sectors with ``size`` edges that can hold a term, in the order of the table.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: list(make_request(2).sectors_of(2, 4))
            [Sector(order=2, directed=3, undirected=1), Sector(order=2, directed=1, undirected=3)]
        """
        fewest = size if not self.has_undirected else 0 if self.zeros else order - 1
        only_even = not self.zeros and self.basis != "RB" and self.beta.is_zero()  # by parity
        for directed in range(size, fewest - 1, -1):
            sector = Sector(order, directed, size - directed)
            if not (only_even and sector.core_loops % 2):
                yield sector

    def sectors(self) -> Iterator[Sector]:
        """
        Yield all sectors that can hold a term, in the order of the table.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: list(make_request(3, 1).sectors())
            [Sector(order=3, directed=2, undirected=1)]
        """
        for order, size in self.sizes():
            yield from self.sectors_of(order, size)

    def description(self) -> str:
        """
        Return the words for this table.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: make_request([1, 2, 3], 1, basis="DU", beta=2, max_degree=3).description()
            'DU basis, 1-3 vertices, 1 loop, degree at most 3, beta = 2'
        """
        parts = [f"{self.basis} basis"]
        if self.basis == "BW" or self.convention != "math":
            parts.append(f"{self.convention} convention")
        parts.append(_counted(self.vertices, "vertex", "vertices"))
        parts.append(_counted(self.loops, "loop", "loops"))
        if self.max_degree is not None:
            parts.append(f"degree at most {self.max_degree}")
        values = {name: str(getattr(self, name)) for name in _FREE.get(self.basis, ())}
        parts += [f"{name} = {value}" for name, value in values.items() if value != name]
        return ", ".join(parts + ["with zeros"] * self.zeros)


def _counted(numbers: tuple[int, ...], singular: str, plural: str) -> str:
    is_range = len(numbers) > 1 and numbers[-1] - numbers[0] == len(numbers) - 1
    text = f"{numbers[0]}-{numbers[-1]}" if is_range else " or ".join(map(str, numbers))
    return f"{text} {singular if numbers == (1,) else plural}"


def _numbers(given: Any, name: str, minimum: int) -> tuple[int, ...]:
    is_several = isinstance(given, Iterable) and not isinstance(given, (str, bytes))
    listed = list(islice(given, MAX_EDGES + 1)) if is_several else [given]
    if not listed:
        raise ValueError(f"{name} is empty; give a number, or several")
    if len(listed) > MAX_EDGES:
        raise ValueError(f"{name} has more than {MAX_EDGES} entries; give a shorter range")
    return tuple(sorted({whole_number(number, name, minimum) for number in listed}))


def _parameters(basis: str, given: dict[str, Any], largest: int) -> tuple[Any, Any]:
    free = _FREE.get(basis, ())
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
    vertices: Any,
    loops: Any = 0,
    *,
    basis: str = "BW",
    convention: str = "math",
    max_degree: int | None = None,
    zeros: bool = False,
    beta: Any = None,
    gamma: Any = None,
) -> Request:
    """
    Return the request for these arguments of :func:`~sage_quantum_magnusian.magnusian`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: make_request(4, range(3)).loops
        (0, 1, 2)
    """
    orders = _numbers(vertices, "vertices", 1)
    one_of(basis, "basis", BASES)
    one_of(convention, "convention", CONVENTIONS)
    if max_degree is not None:
        max_degree = whole_number(max_degree, "max_degree")
    loops = _numbers(loops, "loops", 0)
    # A coefficient divides by the factorials of the numbers of vertices and of parallel edges.
    largest = max(orders[-1], loops[-1] + 1)
    beta, gamma = _parameters(basis, {"beta": beta, "gamma": gamma}, largest)
    if convention == "physics" and not beta.is_zero():
        raise ValueError(
            f"the physics convention is defined only at beta = 0, not at beta = {beta}; "
            "use the BW basis, or the math convention"
        )
    return Request(orders, loops, basis, convention, max_degree, bool(zeros), beta, gamma)

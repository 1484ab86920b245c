r"""
A table as plain data: which one it is, and its terms in compact arrays
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

import numpy

from sage_quantum_magnusian.core.conventions import FREE_PARAMETERS
from sage_quantum_magnusian.core.graphs.arrays import (
    LABELS,
    MAX_ORDER,
    UNDIRECTED,
    edge_codes,
    row_data,
)
from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData
from sage_quantum_magnusian.core.numbers.floats import divided
from sage_quantum_magnusian.core.types import Ring, Scalar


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

            sage: from sage_quantum_magnusian.core.results.table_data import Sector
            sage: Sector(3, 4, 1).core_loops
            2
        """
        return self.directed - self.order + 1


class Request(NamedTuple):
    """
    The checked arguments of a table.

    ``beta`` and ``gamma`` lie in one ring, that of the values. They are 0 and 1 in the BW basis,
    and unused where a basis has no such edges. ``irreducible`` keeps only the graphs without a bridge,
    among directed and undirected edges together, and ``cuts`` lists the numbers of undirected edges
    to keep. ``filtered`` is set with either, and for any part of a table that a filter chose.
    """

    vertices: tuple[int, ...]
    loops: tuple[int, ...]
    basis: str
    convention: str
    max_degree: int | None
    zeros: bool
    beta: Scalar
    gamma: Scalar
    irreducible: bool = False
    cuts: tuple[int, ...] | None = None
    filtered: bool = False

    @property
    def ring(self) -> Ring:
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
            is_wanted = self.cuts is None or sector.undirected in self.cuts
            if is_wanted and not (only_even and sector.core_loops % 2):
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
        if self.cuts is not None:
            parts.append(_counted(self.cuts, "cut", "cuts"))
        if self.irreducible:
            parts.append("irreducible")
        values = {name: str(getattr(self, name)) for name in FREE_PARAMETERS.get(self.basis, ())}
        parts += [f"{name} = {value}" for name, value in values.items() if value != name]
        return ", ".join(parts + ["with zeros"] * self.zeros)


def _counted(numbers: tuple[int, ...], singular: str, plural: str) -> str:
    is_range = len(numbers) > 1 and numbers[-1] - numbers[0] == len(numbers) - 1
    text = f"{numbers[0]}-{numbers[-1]}" if is_range else " or ".join(map(str, numbers))
    return f"{text} {singular if numbers == (1,) else plural}"


Entry = tuple[Scalar, int]  # omega and sigma


class Shard(NamedTuple):
    """Shard ``number`` of ``total``, from 1, of the list of units whose hash is ``plan``."""

    number: int
    total: int
    plan: str


class PlainTerm(NamedTuple):
    """One graph of a table with its numbers."""

    graph: EdgeData
    omega: Scalar
    symmetry_factor: int


_ROWS_AHEAD = 1024
_MOST_SHARED_EDGES = 100  # in a row; the store takes 37 kB for each


@lru_cache(maxsize=4)
def _edge_store(size: int) -> tuple[numpy.ndarray, numpy.ndarray]:
    """Return a slot for each edge at each place of a row, and whether it is filled."""
    slots = 4 * MAX_ORDER**2 * size
    return numpy.empty(slots, dtype=object), numpy.zeros(slots, dtype=bool)


def _shared_edges(rows: numpy.ndarray) -> tuple[Edge, ...]:
    """Return the edges of all rows in turn, with one object for equal ones."""
    size = rows.shape[1]
    keys = (edge_codes(rows).astype(numpy.intp) * size + numpy.arange(size)).ravel()
    edges, is_filled = _edge_store(size)
    for key in set(keys[~is_filled[keys]].tolist()):
        code, number = divmod(key, size)
        (u, v), kind = divmod(code // 4, MAX_ORDER), code % 4
        edges[key] = Edge(u, v, LABELS[kind], kind != UNDIRECTED, number)
        is_filled[key] = True
    return tuple(edges[keys].tolist())


class Block(NamedTuple):
    """Term ``i`` has the graph ``edges[i]``, and ``entries[indices[i]]`` is its omega and sigma."""

    sector: Sector
    edges: numpy.ndarray
    indices: numpy.ndarray
    entries: list[Entry]

    def graph(self, i: int) -> EdgeData:
        """
        Return the graph of term ``i``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(2)._blocks[0].graph(0).edges
            (Edge(tail=1, head=0, label=None, directed=True, number=0),)
        """
        return row_data(self.sector.order, self.edges[i].tolist())

    def reading_ahead(self) -> Callable[[int], EdgeData]:
        """
        Return a :meth:`graph` that is several times faster when it is asked for one row after another.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: block = magnusian(6)._blocks[0]
            sage: rows = range(len(block.indices))
            sage: list(map(block.reading_ahead(), rows)) == list(map(block.graph, rows))
            True
        """
        order, size = self.sector.order, self.edges.shape[1]
        if size > _MOST_SHARED_EDGES:
            return self.graph
        # One flat tuple: many small ones would keep the garbage collector busy.
        window: tuple[int, int, tuple[Edge, ...]] = (0, 0, ())

        def graph(i: int) -> EdgeData:
            nonlocal window
            start, stop, edges = window
            if not start <= i < stop:
                if i != stop:
                    window = i + 1, i + 1, ()
                    return self.graph(i)
                start, stop = i, i + (_ROWS_AHEAD if edges else _ROWS_AHEAD // 16)
                edges = _shared_edges(self.edges[start:stop])
                window = start, stop, edges
            first = (i - start) * size
            return tuple.__new__(EdgeData, (order, edges[first : first + size], size))

        return graph

    def taken(self, mask: numpy.ndarray) -> Block:
        """
        Return the terms that a mask selects, with only the entries that they use.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: (block,) = magnusian(3)._blocks
            sage: block.taken([block.term(i).symmetry_factor == 1 for i in range(3)]).entries
            [(1/3, 1)]
        """
        rows = numpy.flatnonzero(mask)
        if len(rows) == len(self.indices):
            return self
        indices = self.indices.take(rows)
        is_used = numpy.zeros(len(self.entries), dtype=bool)
        is_used[indices] = True
        places = (numpy.cumsum(is_used) - 1).astype(numpy.uint32)
        entries = list(compress(self.entries, is_used.tolist()))
        return Block(self.sector, self.edges.take(rows, axis=0), places.take(indices), entries)

    def term(self, i: int) -> PlainTerm:
        """
        Return term ``i``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(2, 2)._blocks[0].term(0)[1:]
            (-1/8, 6)
        """
        return PlainTerm(self.graph(i), *self.entries[self.indices[i]])


def block_from_bytes(
    sector: Sequence[int], edges: bytes, indices: bytes, entries: list[Entry]
) -> Block:
    """
    Return the block whose arrays hold these bytes. An index is 4 of them, the lowest first.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.results.table_data import block_from_bytes
        sage: block_from_bytes((2, 1, 0), bytes([1, 0, 0]), bytes(4), [(-1/2, 1)]).edges.tolist()
        [[[1, 0, 0]]]
    """
    n, d, u = sector
    rows = numpy.frombuffer(indices, dtype="<u4").astype(numpy.uint32)
    graphs = numpy.array(bytearray(edges), dtype=numpy.uint8).reshape(len(rows), d + u, 3)
    if len(rows) and (
        rows.max() >= len(entries) or (graphs >= (n, n, len(LABELS))).any() or n > MAX_ORDER
    ):
        raise ValueError("this pickled table is damaged")  # the kernel would read past its arrays
    return Block(Sector(n, d, u), graphs, rows, entries)


def coefficient(omega: Scalar, sigma: int) -> Scalar:
    """
    Return ``omega / sigma``, in the ring of ``omega``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.results.table_data import coefficient
        sage: coefficient(polygen(QQ), 6).parent()
        Univariate Polynomial Ring in x over Rational Field
    """
    return divided(omega, sigma)


Sums = dict[Sector, Scalar]


def add_sums(sums: Mapping[Sector, Scalar], more: Mapping[Sector, Scalar]) -> Sums:
    """
    Return the sums of two parts of a table together.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.results.table_data import add_sums
        sage: add_sums({"a": 1}, {"a": 2, "b": 5})
        {'a': 3, 'b': 5}
    """
    return {**sums, **{sector: sums.get(sector, 0) + value for sector, value in more.items()}}

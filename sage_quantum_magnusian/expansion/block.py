r"""
Terms of one sector, in compact arrays
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from itertools import product
from math import factorial
from typing import Any, NamedTuple

import numpy
from sage.all import Rational

from sage_quantum_magnusian.engines.graph_arrays import MAX_ORDER, Graphs
from sage_quantum_magnusian.expansion.request import Sector

# The text of an edge, from its ends, counted from 1, and its kind.
EdgeText = Callable[[int, int, int], str]

_ROWS_AT_ONCE = 1 << 15


class Block(NamedTuple):
    """Term ``i`` has the graph ``edges[i]``, and ``entries[indices[i]]`` is its omega and sigma."""

    sector: Sector
    edges: Any
    indices: Any
    entries: list[tuple[Any, int]]


def _codes(edges: Any) -> Any:
    wide = edges.astype(numpy.uint16)
    return (wide[:, :, 0] * MAX_ORDER + wide[:, :, 1]) * 4 + wide[:, :, 2]


def _symmetry_factors(graphs: Graphs) -> Any:
    size = graphs.edges.shape[1]
    largest = int(graphs.automorphisms.max()) * factorial(size)
    factors = graphs.automorphisms.astype(numpy.int64 if largest < 2**63 else object)
    codes = _codes(graphs.edges).T.copy()
    run = numpy.ones(len(factors), dtype=numpy.int64)
    for j in range(1, size):  # equal edges are adjacent, and a run of k of them brings k!
        run = run * (codes[j] == codes[j - 1]) + 1
        factors *= run.astype(factors.dtype, copy=False)
    return factors


def make_block(sector: Sector, graphs: Graphs, indices: Any, values: Sequence[Any]) -> Block:
    """
    Return the block of these graphs, where graph ``i`` has the omega ``values[indices[i]]``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: magnusian(2, 2)._blocks[0].entries  # indirect doctest
        [(-1/8, 6)]
    """
    if not len(indices):
        return Block(sector, graphs.edges, indices, [])
    sigmas, which = numpy.unique(_symmetry_factors(graphs), return_inverse=True)
    pairs, entry = numpy.unique(which * len(values) + indices, return_inverse=True)
    sigma_of, value_of = numpy.divmod(pairs, len(values))
    entries = list(zip(map(values.__getitem__, value_of.tolist()), sigmas[sigma_of].tolist()))
    return Block(sector, graphs.edges, entry.astype(numpy.uint32), entries)


@lru_cache(maxsize=16)
def _edge_texts(order: int, edge_text: EdgeText) -> Any:
    texts = [b""] * (MAX_ORDER * MAX_ORDER * 4)
    for u, v, kind in product(range(order), range(order), range(4)):
        texts[(u * MAX_ORDER + v) * 4 + kind] = edge_text(u + 1, v + 1, kind).encode()
    return numpy.array(texts)


def rendered(
    block: Block, joints: Sequence[str], edge_text: EdgeText, ending: Callable[[Any, int], str]
) -> Iterator[bytes]:
    r"""
    Yield the text of all terms, in pieces.

    A term reads ``joints[0]``, its first edge, ``joints[1]``, and so on to the joint after the last
    edge, then ``ending(omega, sigma)``. The columns are filled as fixed-width arrays, whose padding
    is then taken out; that is some ten times faster than formatting each line.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.block import rendered
        sage: (block,) = magnusian(2, 1)._blocks
        sage: list(rendered(block, "(,)", lambda u, v, kind: f"{u}{v}", lambda w, s: f"{w}\n"))
        [b'(21,12)-1/2\n']
    """
    texts = _edge_texts(block.sector.order, edge_text)
    endings = numpy.array([ending(*entry).encode() for entry in block.entries])
    for start in range(0, len(block.indices), _ROWS_AT_ONCE):
        rows = slice(start, start + _ROWS_AT_ONCE)
        codes = _codes(block.edges[rows])
        columns = [numpy.array(joints[0].encode())]
        for j, joint in enumerate(joints[1:]):
            columns += [texts[codes[:, j]], numpy.array(joint.encode())]
        columns.append(endings[block.indices[rows]])
        lines = numpy.empty(len(codes), dtype=[(f"c{j}", c.dtype) for j, c in enumerate(columns)])
        for j, column in enumerate(columns):
            lines[f"c{j}"] = column
        yield lines.tobytes().translate(None, b"\0")


def block_from_bytes(sector: Sequence[int], edges: bytes, indices: bytes, entries: list) -> Block:
    """
    Return the block whose arrays hold these bytes. An index is 4 of them, the lowest first.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.block import block_from_bytes
        sage: block_from_bytes((2, 1, 0), bytes([1, 0, 0]), bytes(4), [(-1/2, 1)]).edges.tolist()
        [[[1, 0, 0]]]
    """
    n, d, u = sector
    rows = numpy.frombuffer(indices, dtype="<u4").astype(numpy.uint32)
    graphs = numpy.array(bytearray(edges), dtype=numpy.uint8).reshape(len(rows), d + u, 3)
    return Block(Sector(n, d, u), graphs, rows, entries)


def coefficient(omega: Any, sigma: int) -> Any:
    """
    Return ``omega / sigma``, in the ring of ``omega``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.block import coefficient
        sage: coefficient(polygen(QQ), 6).parent()
        Univariate Polynomial Ring in x over Rational Field
    """
    return omega * omega.parent()(Rational((1, sigma)))

r"""
The term lines of a table file, turned into blocks

The kernel reads many lines at once, if they are spelled exactly as the package writes them. All
other lines go one by one through the JSON parser. Both ways make the same checks.
"""

from __future__ import annotations

import re
from array import array
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy

from sage_quantum_magnusian.core.graphs.arrays import (
    BLUE,
    DIRECTED,
    LABELS,
    MAX_ORDER,
    RED,
    UNDIRECTED,
)
from sage_quantum_magnusian.core.results.table_data import Block, Entry, Request, Sector
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call
from sage_quantum_magnusian.runtime.messages.arguments import whole_number
from sage_quantum_magnusian.runtime.messages.text import shortened

_ENDING = re.compile(rb',"omega":"([ !#-\[\]-~]*)","sigma":([1-9][0-9]*)}')
_CACHED_VALUES = 1 << 14


def _belongs(request: Request, sector: Sector) -> bool:
    n, d, u = sector
    is_wanted = request.cuts is None or u in request.cuts
    return n in request.vertices and d + u - n + 1 in request.loops and n <= MAX_ORDER and is_wanted


def _block(sector: Sector, edges: bytes, indices: bytes, entries: list[Entry]) -> Block:
    rows = numpy.frombuffer(indices, dtype=numpy.uint32)
    shape = (len(rows), sector.directed + sector.undirected, 3)
    return Block(sector, numpy.frombuffer(edges, dtype=numpy.uint8).reshape(shape), rows, entries)


@lru_cache(maxsize=8)
def _allowed_edges(order: int, coloured: bool, mixed: bool) -> dict[str, dict[tuple, bytes]]:
    pairs = [(u, v) for u in range(order) for v in range(u)]
    return {
        "directed": {
            (u + 1, v + 1, LABELS[kind])[: 2 + coloured]: bytes((u, v, kind))
            for u, v in pairs
            for kind in ((RED, BLUE) if coloured else (DIRECTED,))
        },
        "undirected": {(v + 1, u + 1): bytes((v, u, UNDIRECTED)) for u, v in pairs if mixed},
    }


class _BlockBuilder:
    def __init__(self, request: Request, sector: Sector, entry: Callable[..., Entry]) -> None:
        whole_number(sector.order, "vertices", 1)
        if not _belongs(request, sector):
            raise ValueError(f"this graph does not belong to the table ({request.description()})")
        self.sector = sector
        self._entry = entry
        self._allowed = _allowed_edges(sector.order, request.basis == "RB", request.has_undirected)
        self._edges = bytearray()
        self._indices = array("I")
        self._known: dict[tuple, int] = {}
        self._entries: list[Entry] = []

    def add(self, record: Mapping[str, Sequence]) -> None:
        row = b""
        for field, allowed in self._allowed.items():
            for edge in record[field]:
                code = allowed.get(tuple(edge))
                if code is None:
                    raise ValueError(
                        f"{shortened(str(edge))} cannot be a {field} edge of this term"
                    )
                row += code
        key = (record["omega"], record["sigma"])
        if key not in self._known:
            self._entries.append(self._entry(*key))
            self._known[key] = len(self._known)
        self._edges += row
        self._indices.append(self._known[key])

    def block(self) -> Block:
        return _block(self.sector, bytes(self._edges), self._indices.tobytes(), self._entries)


class TermParser:
    """
    Makes the blocks of the table that ``header`` describes.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.jsonl.terms import TermParser
        sage: TermParser(magnusian(2)._header()).take_blocks()
        []
    """

    def __init__(self, header: Header) -> None:
        self._request = header.request
        self._value = lru_cache(_CACHED_VALUES)(header.values().read)
        self._entry_of_ending = lru_cache(_CACHED_VALUES)(self._parsed_ending)
        self._builders: list[_BlockBuilder] = []

    def _entry(self, omega: object, sigma: object) -> Entry:
        return self._value(omega), whole_number(sigma, "sigma", 1)

    def _parsed_ending(self, ending: bytes) -> Entry:
        match = _ENDING.fullmatch(ending)
        if match is None:
            raise ValueError(f"{ending!r} is not the usual end of a term")
        return self._entry(match[1].decode(), int(match[2]))

    def usual_blocks(self, lines: bytes) -> list[Block] | None:
        r"""
        Return the blocks of these lines, or ``None`` if they must be read one by one.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.formats.jsonl.terms import TermParser
            sage: line = b'{"vertices":1,"directed":[],"undirected":[],"omega":"1","sigma":1}\n'
            sage: parser = TermParser(magnusian(1)._header())
            sage: parser.usual_blocks(line)[0].entries, parser.usual_blocks(b" " + line)
            ([(1, 1)], None)
        """
        request = self._request
        if not has_kernel():
            return None
        runs = kernel_call(kernel="formats.jsonl").parse_terms(lines, request.basis == "RB")
        if runs is None:
            return None
        blocks = []
        for numbers, edges, indices, endings in runs:
            sector = Sector(*numbers)
            if not _belongs(request, sector) or (sector.undirected and not request.has_undirected):
                return None
            try:
                entries = list(map(self._entry_of_ending, endings))
            except ValueError:
                return None
            blocks.append(_block(sector, edges, indices, entries))
        return blocks

    def add(self, record: Mapping[str, Any]) -> None:
        """
        Check the JSON object of one line, and keep its term for :meth:`take_blocks`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.formats.jsonl.terms import TermParser
            sage: TermParser(magnusian(2)._header()).add(dict(vertices=1, directed=[], undirected=[]))
            Traceback (most recent call last):
            ...
            ValueError: this graph does not belong to the table (BW basis, ..., 2 vertices, 0 loops)
        """
        sector = Sector(record["vertices"], len(record["directed"]), len(record["undirected"]))
        if not self._builders or self._builders[-1].sector != sector:
            self._builders.append(_BlockBuilder(self._request, sector, self._entry))
        self._builders[-1].add(record)

    def take_blocks(self) -> list[Block]:
        """
        Return the terms that were added since the last call.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.formats.jsonl.terms import TermParser
            sage: parser = TermParser(magnusian(1)._header())
            sage: parser.add(dict(vertices=1, directed=[], undirected=[], omega="1", sigma=1))
            sage: len(parser.take_blocks()), len(parser.take_blocks())
            (1, 0)
        """
        builders, self._builders = self._builders, []
        return [builder.block() for builder in builders]

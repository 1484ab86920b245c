r"""
Reading the package's own table file, in constant memory

The kernel reads many lines at once, if they are spelled exactly as the package writes them. All
other lines go one by one through the JSON parser. Both ways make the same checks.
"""

from __future__ import annotations

import io
import json
import re
from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from functools import lru_cache
from typing import Any, TextIO

import numpy
from sage.all import QQ

from sage_quantum_magnusian.core.conventions import BASES
from sage_quantum_magnusian.core.graphs.arrays import (
    BLUE,
    DIRECTED,
    LABELS,
    MAX_ORDER,
    RED,
    UNDIRECTED,
)
from sage_quantum_magnusian.core.results.table_data import Block, Entry, Request, Sector
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formats.jsonl.writer import Tally, lines_tally, usual_tally
from sage_quantum_magnusian.formats.reading.literals import MAX_NESTING, TOO_DEEP
from sage_quantum_magnusian.formats.reading.parsed_quiver import Found, ParsedQuiver
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.reading.tokens import json_past_limit
from sage_quantum_magnusian.formats.support.header import Header, Record
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call
from sage_quantum_magnusian.runtime.messages.arguments import one_of, whole_number
from sage_quantum_magnusian.runtime.messages.text import shortened
from sage_quantum_magnusian.runtime.progress import Progress

_CUT_OFF = "the file is cut off"
_CHARACTERS_AT_ONCE = 1 << 20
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


class _TermParser:
    """Makes the blocks of the table that ``header`` describes."""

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
        """Return the blocks of these lines, or ``None`` if they must be read one by one."""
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
        """Check the JSON object of one line, and keep its term for :meth:`take_blocks`."""
        sector = Sector(record["vertices"], len(record["directed"]), len(record["undirected"]))
        if not self._builders or self._builders[-1].sector != sector:
            self._builders.append(_BlockBuilder(self._request, sector, self._entry))
        self._builders[-1].add(record)

    def take_blocks(self) -> list[Block]:
        """Return the terms that were added since the last call."""
        builders, self._builders = self._builders, []
        return [builder.block() for builder in builders]


def _record(text: str) -> Record:
    # The limit on digits does not hold here, since all that was written must open.
    if text.count("[") + text.count("{") > MAX_NESTING:
        tokens = json_past_limit(Source(text))
        if tokens and tokens.fault == TOO_DEEP:
            raise ValueError(TOO_DEEP)
    record = json.loads(text)
    if not isinstance(record, dict):
        raise ValueError(f"expected an object, found {shortened(text.strip())}")
    return record


class Reader:
    """
    The lines of a table file, read once. ``header`` is known at once, and ``tally`` at the end.

    ``make_request`` turns the fields of the header into a request.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.stored import reading
        sage: path = tmp_filename(ext=".jsonl"); magnusian(3).export(path)
        sage: with reading(path) as reader:
        ....:     reader.header.request.vertices
        (3,)
    """

    def __init__(self, stream: TextIO, make_request: Callable[..., Request]) -> None:
        self._stream = stream
        self._number = 1  # of the last line that was read
        while (text := stream.readline()).isspace():
            self._number += 1
        if not text.lstrip().startswith("{"):
            what = "the file is empty" if not text else "this is not a .jsonl table file"
            raise ValueError(f"{what}; tables are read only from the package's own format")
        with self._located():
            self.header = Header.read(_record(text), make_request)
        self.tally = Tally()
        self._found = Tally()
        self._is_closed = False

    @contextmanager
    def _located(self) -> Iterator[None]:
        try:
            yield
        except json.JSONDecodeError as error:
            problem = "this is not valid JSON" if error.doc.endswith("\n") else _CUT_OFF
            raise ValueError(f"line {self._number}, column {error.pos + 1}: {problem}") from None
        except KeyError as error:
            raise ValueError(f"line {self._number}: the field {error} is missing") from None
        except (ValueError, TypeError, RecursionError) as error:
            raise ValueError(f"line {self._number}: {error}") from None

    def _chunks(self) -> Iterator[str]:
        """Yield whole lines, many at a time. The last line of the file comes alone."""
        while chunk := self._stream.read(_CHARACTERS_AT_ONCE):
            is_last = len(chunk) < _CHARACTERS_AT_ONCE
            chunk += self._stream.readline()
            last = chunk.rfind("\n", 0, -1) + 1 if is_last else 0
            yield from filter(None, (chunk[:last], chunk[last:]))
        if not self._is_closed:
            raise ValueError(
                f"{_CUT_OFF}: it ends at line {self._number}, without its closing count"
            )

    def _count(self, tally: Tally) -> None:
        self._number += tally.terms
        self._found = self._found.plus(tally)

    def _one_by_one(self, chunk: str) -> Iterator[str]:
        """Yield the term lines of a chunk in any spelling, and check the closing line."""
        terms: list[str] = []
        closing = None
        for text in io.StringIO(chunk):
            self._number += 1
            if text.isspace():
                continue
            if self._is_closed:
                raise ValueError(f"line {self._number}: there is more text after the closing count")
            if '"count"' in text:
                closing, self._is_closed = (self._number, text), True
            else:
                terms.append(text.strip())
                yield text
        found = lines_tally("\n".join(terms).encode()) if self.header.shard else Tally(len(terms))
        self._found = self._found.plus(found)
        if closing:
            last, (self._number, text) = self._number, closing
            self._close(text)
            self._number = last

    def _close(self, text: str) -> None:
        with self._located():
            self.tally = Tally.read(self.header, _record(text))
            if self.tally.terms != self._found.terms:
                raise ValueError(
                    f"the closing count is {self.tally.terms}, "
                    f"but the file has {self._found.terms} terms"
                )
            if self.header.shard and self.tally.crc != self._found.crc:
                raise ValueError("the terms do not match this checksum; the shard is damaged")

    def term_text(self) -> Iterator[bytes]:
        r"""
        Yield the lines of the terms, many at a time and unparsed, then check the closing line.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.expansion.stored import reading
            sage: path = tmp_filename(ext=".jsonl"); magnusian(3).export(path)
            sage: with reading(path) as reader:
            ....:     b"".join(reader.term_text()).count(b"\n")
            3
        """
        for chunk in self._chunks():
            lines = chunk.encode()
            tally = None if self._is_closed else usual_tally(lines)
            if tally is None:
                yield "".join(self._one_by_one(chunk)).encode()
            else:
                self._count(tally)
                yield lines

    def blocks(self) -> Iterator[Block]:
        """
        Yield all terms, then check the closing line.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.expansion.stored import reading
            sage: path = tmp_filename(ext=".jsonl"); magnusian(2).export(path)
            sage: with reading(path) as reader:
            ....:     [block.entries for block in reader.blocks()]
            [[(-1/2, 1)]]
        """
        parser = _TermParser(self.header)
        with Progress("reading terms", None) as bar:
            for chunk in self._chunks():
                before = self._found.terms
                yield from self._blocks_of(chunk, parser)
                bar.advance(self._found.terms - before)

    def _blocks_of(self, chunk: str, parser: _TermParser) -> Iterator[Block]:
        lines = chunk.encode()
        blocks = None if self._is_closed else parser.usual_blocks(lines)
        if blocks is not None:
            tally = usual_tally(lines) if self.header.shard else None
            self._count(tally or Tally(sum(len(block.indices) for block in blocks)))
            yield from blocks
            return
        try:
            for text in self._one_by_one(chunk):
                try:
                    parser.add(_record(text))
                except Exception:  # a with statement for each line would take longer than the line
                    with self._located():
                        raise
        except ValueError:
            yield from parser.take_blocks()  # the terms before the fault
            raise
        yield from parser.take_blocks()


def read_table(source: Source) -> Iterator[Found]:
    """
    Yield the graphs of a table file, once the whole file has proved sound.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian, read_quivers
        sage: path = tmp_filename(ext=".jsonl"); magnusian(2).export(path)
        sage: read_quivers(path)  # indirect doctest
        [MixedQuiver('2->1')]
    """
    lines = re.finditer(r"\S.*", source.text)
    next(lines, None)
    blocks = Reader(io.StringIO(source.text, newline=None), _plain_request).blocks()
    graphs = (x for block in blocks for x in map(block.reading_ahead(), range(len(block.indices))))
    for data, line in zip(graphs, lines):
        edges = [(u + 1, v + 1, label, directed) for u, v, label, directed, _ in data.edges]
        yield ParsedQuiver(range(1, data.order + 1), edges, source.line(line.start()))


def _numbers(given: object, name: str) -> tuple[int, ...]:
    return tuple(whole_number(x, name) for x in (given if isinstance(given, list) else [given]))


def _plain_request(
    vertices: Iterable[int],
    loops: Iterable[int],
    basis: str,
    convention: str,
    max_degree: int | None,
    zeros: bool,
    beta: Scalar | None = None,
    gamma: Scalar | None = None,
    irreducible: bool = False,
    cuts: Iterable[int] | None = None,
) -> Request:
    """Return the request with the fields of a header, for one who only wants the file's graphs."""
    beta = QQ.zero() if beta is None else beta
    gamma = beta.parent().one() if gamma is None else gamma
    options = (one_of(basis, "basis", BASES), convention, max_degree, zeros, beta, gamma)
    wanted = None if cuts is None else _numbers(cuts, "cuts")
    return Request(
        _numbers(vertices, "vertices"), _numbers(loops, "loops"), *options, irreducible, wanted
    )

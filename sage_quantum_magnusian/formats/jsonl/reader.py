r"""
Reading the package's own table file, in constant memory
"""

from __future__ import annotations

import io
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TextIO

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.results.table_data import Block, Request
from sage_quantum_magnusian.formats.jsonl.terms import TermParser
from sage_quantum_magnusian.formats.jsonl.writer import Tally, lines_tally, usual_tally
from sage_quantum_magnusian.formats.reading.literals import MAX_NESTING, TOO_DEEP
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.reading.tokens import json_past_limit
from sage_quantum_magnusian.formats.support.header import Header, Record, plain_request
from sage_quantum_magnusian.runtime.messages.text import shortened
from sage_quantum_magnusian.runtime.progress import Progress

_CUT_OFF = "the file is cut off"
_CHARACTERS_AT_ONCE = 1 << 20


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
        found = lines_tally(map(str.encode, terms)) if self.header.shard else Tally(len(terms))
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
        parser = TermParser(self.header)
        with Progress("reading terms", None) as bar:
            for chunk in self._chunks():
                before = self._found.terms
                yield from self._blocks_of(chunk, parser)
                bar.advance(self._found.terms - before)

    def _blocks_of(self, chunk: str, parser: TermParser) -> Iterator[Block]:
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


def table_graphs(text: str) -> Iterator[EdgeData]:
    """
    Yield the graphs in the text of a table file.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.jsonl.reader import table_graphs
        sage: path = tmp_filename(ext=".jsonl"); magnusian([2, 3]).export(path)
        sage: [graph.order for graph in table_graphs(open(path).read())]
        [2, 3, 3, 3]
    """
    for block in Reader(io.StringIO(text, newline=None), plain_request).blocks():
        yield from map(block.reading_ahead(), range(len(block.indices)))

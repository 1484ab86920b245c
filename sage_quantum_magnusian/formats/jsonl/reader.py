r"""
Reading the package's own table file
"""

from __future__ import annotations

import json
from array import array
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any
from zlib import crc32

import numpy

from sage_quantum_magnusian.core.graph_arrays import (
    BLUE,
    DIRECTED,
    LABELS,
    MAX_ORDER,
    RED,
    UNDIRECTED,
)
from sage_quantum_magnusian.core.table_data import Block, Sector
from sage_quantum_magnusian.formats.jsonl.writer import Tally
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.runtime.arguments import whole_number
from sage_quantum_magnusian.runtime.progress import tracked
from sage_quantum_magnusian.runtime.text import shortened

_CUT_OFF = "the file is cut off"


class Reader:
    """
    The lines of a table file, read once. ``header`` is known at once.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.stored import reading
        sage: path = tmp_filename(ext=".jsonl"); magnusian(3).export(path)
        sage: with reading(path) as reader:
        ....:     reader.header.request.vertices
        (3,)
    """

    def __init__(
        self, stream: Iterable[str], header_of: Callable[[dict[str, Any]], Header]
    ) -> None:
        self._lines = ((k, text) for k, text in enumerate(stream, 1) if not text.isspace())
        self._number, text = next(self._lines, (1, ""))
        if not text.lstrip().startswith("{"):
            what = "the file is empty" if not text else "this is not a .jsonl table file"
            raise ValueError(f"{what}; load_expansion reads only the package's own format")
        with self._located():
            self.header = header_of(self._record(text))
        self.tally = Tally()

    @contextmanager
    def _located(self) -> Iterator[None]:
        try:
            yield
        except json.JSONDecodeError as error:
            problem = "this is not valid JSON" if error.doc.endswith("\n") else _CUT_OFF
            raise ValueError(f"line {self._number}, column {error.pos + 1}: {problem}") from None
        except UnicodeDecodeError:
            raise
        except KeyError as error:
            raise ValueError(f"line {self._number}: the field {error} is missing") from None
        except (ValueError, TypeError, RecursionError) as error:
            raise ValueError(f"line {self._number}: {error}") from None

    def _record(self, text: str) -> dict[str, Any]:
        record = json.loads(text)
        if not isinstance(record, dict):
            raise ValueError(f"expected an object, found {shortened(text.strip())}")
        return record

    def term_lines(self) -> Iterator[str]:
        """
        Yield the lines of the terms, then hold their number against the last line.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.expansion.stored import reading
            sage: path = tmp_filename(ext=".jsonl"); magnusian(3).export(path)
            sage: with reading(path) as reader:
            ....:     len(list(reader.term_lines()))
            3
        """
        found = crc = 0
        for number, text in self._lines:
            self._number = number
            if '"count"' in text:
                break
            found += 1
            crc += crc32(text.strip().encode())
            yield text
        else:
            raise ValueError(
                f"{_CUT_OFF}: it ends at line {self._number}, without its closing count"
            )
        with self._located():
            self.tally = Tally.read(self.header, self._record(text))
            if self.tally.terms != found:
                raise ValueError(
                    f"the closing count is {self.tally.terms}, but the file has {found} terms"
                )
            if self.header.shard and self.tally.crc != crc % 2**32:
                raise ValueError("the terms do not match this checksum; the shard is damaged")
        for number, _ in self._lines:
            raise ValueError(f"line {number}: there is more text after the closing count")

    def blocks(self) -> list[Block]:
        """
        Return all terms.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.expansion.stored import reading
            sage: path = tmp_filename(ext=".jsonl"); magnusian(2).export(path)
            sage: with reading(path) as reader:
            ....:     reader.blocks()[0].entries
            [(-1/2, 1)]
        """
        builders: list[_BlockBuilder] = []
        for text in tracked(self.term_lines(), "reading terms", None):
            try:
                record = self._record(text)
                sector = Sector(
                    record["vertices"], len(record["directed"]), len(record["undirected"])
                )
                if not builders or builders[-1].sector != sector:
                    builders.append(_BlockBuilder(self.header, sector))
                builders[-1].add(record)
            except Exception:  # a with statement for each line would take longer than the line
                with self._located():
                    raise
        return [builder.block() for builder in builders]


class _BlockBuilder:
    def __init__(self, header: Header, sector: Sector) -> None:
        request = header.request
        n = whole_number(sector.order, "vertices", 1)
        if (
            n not in request.vertices
            or sum(sector[1:]) - n + 1 not in request.loops
            or n > MAX_ORDER
        ):
            raise ValueError(f"this graph does not belong to the table ({request.description()})")
        self.sector = sector
        self._read = header.values().read
        pairs = [(u, v) for u in range(n) for v in range(u)]
        kinds = (RED, BLUE) if request.basis == "RB" else (DIRECTED,)
        self._allowed: dict[str, dict[tuple, bytes]] = {
            "directed": {
                (u + 1, v + 1, LABELS[kind])[: 2 + (kind != DIRECTED)]: bytes((u, v, kind))
                for u, v in pairs
                for kind in kinds
            },
            "undirected": {
                (v + 1, u + 1): bytes((v, u, UNDIRECTED))
                for u, v in pairs
                if request.has_undirected
            },
        }
        self._edges = bytearray()
        self._indices = array("I")
        self._known: dict[tuple, int] = {}
        self._entries: list[tuple[Any, int]] = []

    def add(self, record: dict[str, Any]) -> None:
        for field, allowed in self._allowed.items():
            for edge in record[field]:
                code = allowed.get(tuple(edge))
                if code is None:
                    raise ValueError(
                        f"{shortened(str(edge))} cannot be a {field} edge of this term"
                    )
                self._edges += code
        key = (record["omega"], record["sigma"])
        if key not in self._known:
            self._entries.append((self._read(key[0]), whole_number(key[1], "sigma", 1)))
            self._known[key] = len(self._known)
        self._indices.append(self._known[key])

    def block(self) -> Block:
        shape = (len(self._indices), self.sector.directed + self.sector.undirected, 3)
        edges = numpy.array(self._edges, dtype=numpy.uint8).reshape(shape)
        return Block(self.sector, edges, numpy.array(self._indices, numpy.uint32), self._entries)

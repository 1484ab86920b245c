r"""
The package's own table file: a header, one line for each term, and a closing count

The manual describes the format, under "File formats".
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator, Mapping
from typing import NamedTuple
from zlib import crc32

from sage_quantum_magnusian.core.graphs.arrays import LABELS
from sage_quantum_magnusian.core.results.table_data import Block, Sector, add_sums
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formats.support.header import Header, Record
from sage_quantum_magnusian.formats.support.listing import TableListing
from sage_quantum_magnusian.formats.support.rendering import rendered_graphs
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call
from sage_quantum_magnusian.runtime.messages.arguments import whole_number


def line(record: Record) -> bytes:
    r"""
    Return a record as one line.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.jsonl.writer import line
        sage: line({"a": None})
        b'{"a":null}\n'
    """
    return json.dumps(record, separators=(",", ":")).encode() + b"\n"


class Tally(NamedTuple):
    """
    What the last line says of some terms: their number, the sum of the CRC-32 of their lines, and
    their share of the sum rule. The last two let merged shards be checked without parsing them.
    """

    terms: int = 0
    crc: int = 0
    sums: Mapping[Sector, Scalar] = {}

    def plus(self, other: Tally) -> Tally:
        """
        Return the tally of both sets of terms.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.jsonl.writer import Tally
            sage: Tally(1, 2).plus(Tally(3, 4))
            Tally(terms=4, crc=6, sums={})
        """
        crc = (self.crc + other.crc) % 2**32
        return Tally(self.terms + other.terms, crc, add_sums(self.sums, other.sums))

    def record(self, header: Header) -> Record:
        """
        Return the whole tally as a dict.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.formats.jsonl.writer import Tally
            sage: Tally(1, 2).record(magnusian(2)._header())
            {'count': 1, 'crc': 2, 'sums': []}
        """
        values = header.values()
        sums = [[*sector, values.write(values.ring(value))] for sector, value in self.sums.items()]
        return {"count": self.terms, "crc": self.crc, "sums": sums}

    def closing_line(self, header: Header) -> bytes:
        """
        Return the last line of a file. A whole table only needs the count.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.formats.jsonl.writer import Tally
            sage: Tally(int(1)).closing_line(magnusian(2)._header()).strip()
            b'{"count":1}'
        """
        return line(self.record(header) if header.shard else {"count": self.terms})

    @staticmethod
    def read(header: Header, record: Record) -> Tally:
        """
        Return the tally in a dict.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.formats.jsonl.writer import Tally
            sage: Tally.read(magnusian(2)._header(), {"count": 1, "sums": [[2, 1, 0, "-1/2"]]})
            Tally(terms=1, crc=0, sums={Sector(order=2, directed=1, undirected=0): -1/2})
        """
        read = header.values().read
        sums = {Sector(n, d, u): read(value) for n, d, u, value in record.get("sums", [])}
        crc = whole_number(record.get("crc", 0), "the crc")
        return Tally(whole_number(record["count"], "the count"), crc, sums)


def _summed(lines: Iterable[bytes]) -> Tally:
    checksums = list(map(crc32, lines))
    return Tally(len(checksums), sum(checksums) % 2**32)


def usual_tally(text: bytes) -> Tally | None:
    r"""
    Return the tally of a text, if it is nothing but whole lines that start and end as a term does.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.jsonl.writer import usual_tally
        sage: usual_tally(b'{"vertices":1}\n').terms, usual_tally(b'{"count":1}\n')
        (1, None)
    """
    if has_kernel():
        numbers = kernel_call(kernel="formats.jsonl").tally_terms(text)
        return numbers and Tally(*numbers)
    *lines, rest = text.split(b"\n")
    is_usual = all(x.startswith(b'{"vertices":') and x.endswith(b"}") for x in lines)
    return _summed(lines) if is_usual and not rest else None


def lines_tally(text: bytes) -> Tally:
    r"""
    Return the tally of any lines that are not empty.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.jsonl.writer import lines_tally
        sage: lines_tally(b"123456789\n")
        Tally(terms=1, crc=3421780262, sums={})
    """
    return usual_tally(text) or _summed(filter(None, text.split(b"\n")))


def _edge_text(u: int, v: int, kind: int) -> str:
    return f'[{u},{v},"{LABELS[kind]}"]' if LABELS[kind] else f"[{u},{v}]"


def term_lines(header: Header, block: Block) -> Iterator[bytes]:
    r"""
    Yield the lines of a block, in pieces.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.jsonl.writer import term_lines
        sage: from sage_quantum_magnusian.formats.support.header import Header
        sage: T = magnusian(2, 1)
        sage: print(b"".join(term_lines(Header(T._request, None), T._blocks[0])).decode())
        {"vertices":2,"directed":[[2,1]],"undirected":[[1,2]],"omega":"-1/2","sigma":1}
    """
    n, d, u = block.sector
    joints = [","] * (d + u + 1)
    joints[0] = joints[d] = joints[-1] = ""
    joints[0] += f'{{"vertices":{n},"directed":['
    joints[d] += '],"undirected":['
    joints[-1] += "],"
    write = header.values().write
    endings = [f'"omega":"{write(omega)}","sigma":{sigma}}}\n' for omega, sigma in block.entries]
    return rendered_graphs(block, joints, _edge_text, endings)


def jsonl_pieces(listing: TableListing) -> Iterator[bytes]:
    """
    Yield a whole file, in pieces.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.formats.jsonl.writer import jsonl_pieces
        sage: list(jsonl_pieces(magnusian(3)._listing()))[-1].strip()
        b'{"count":3}'
    """
    header, tally = listing.header, Tally()
    yield line(header.record())
    for block in listing.parts:
        if header.shard:
            text = b"".join(term_lines(header, block))
            tally = tally.plus(lines_tally(text))
            yield text
        else:
            tally = tally.plus(Tally(len(block.indices)))
            yield from term_lines(header, block)
    yield tally._replace(sums=header.sums).closing_line(header)

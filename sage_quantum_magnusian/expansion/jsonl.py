r"""
The package's own table file: a header, one line for each term, and a closing count

The manual describes the format, under "File formats".
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

from sage_quantum_magnusian.core.arguments import whole_number
from sage_quantum_magnusian.engines.graph_arrays import (
    LABELS,
)
from sage_quantum_magnusian.expansion.block import Block, rendered
from sage_quantum_magnusian.expansion.checksums import Sums, add_sums, block_sums
from sage_quantum_magnusian.expansion.request import Request, Sector
from sage_quantum_magnusian.expansion.units import Shard
from sage_quantum_magnusian.expansion.value_text import ValueText

FORMAT = "sage_quantum_magnusian table"
VERSION = 1


class Header(NamedTuple):
    """What the first line of a file says."""

    request: Request
    shard: Shard | None

    def title(self) -> str:
        """
        Return the words for the table.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(2, basis="RB", shard=(1, 2))._header().title()
            'Quantum Magnusian (RB basis, 2 vertices, 0 loops), shard 1 of 2'
        """
        part = f", shard {self.shard.number} of {self.shard.total}" if self.shard else ""
        return f"Quantum Magnusian ({self.request.description()}){part}"

    def values(self) -> ValueText:
        """
        Return the text form of the values.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.jsonl import Header
            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: Header(make_request(2, basis="DU"), None).values().variables
            ['beta', 'gamma']
        """
        return ValueText.for_parameters(self.request.beta, self.request.gamma)

    def record(self) -> dict[str, Any]:
        """
        Return the first line as a dict.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.jsonl import Header
            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: Header(make_request(2), None).record()["basis"]
            'BW'
        """
        request, values = self.request, self.values()
        return {
            "format": FORMAT,
            "version": VERSION,
            "basis": request.basis,
            "convention": request.convention,
            "vertices": list(request.vertices),
            "loops": list(request.loops),
            "max_degree": request.max_degree,
            "zeros": request.zeros,
            "ring": {"kind": values.kind, "variables": values.variables},
            "beta": values.write(request.beta) if request.basis in ("DU", "directed") else None,
            "gamma": values.write(request.gamma) if request.basis == "DU" else None,
            "shard": self.shard._asdict() if self.shard else None,
        }


def line(record: dict[str, Any]) -> bytes:
    r"""
    Return a record as one line.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.jsonl import line
        sage: line({"a": None})
        b'{"a":null}\n'
    """
    return json.dumps(record, separators=(",", ":")).encode() + b"\n"


def closing_record(header: Header, count: int, sums: Sums) -> dict[str, Any]:
    """
    Return the last line as a dict. A shard's sums let the merged table be checked.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.jsonl import Header, closing_record
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: closing_record(Header(make_request(2), None), 1, {})
        {'count': 1}
    """
    if not sums:
        return {"count": count}
    write = header.values().write
    return {"count": count, "sums": [[*sector, write(value)] for sector, value in sums.items()]}


def read_closing(header: Header, record: dict[str, Any]) -> tuple[int, Sums]:
    """
    Return the count and the sums in the last line.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.jsonl import Header, read_closing
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: read_closing(Header(make_request(2), None), {"count": 1, "sums": [[2, 1, 0, "-1/2"]]})
        (1, {Sector(order=2, directed=1, undirected=0): -1/2})
    """
    read = header.values().read
    sums = {Sector(n, d, u): read(value) for n, d, u, value in record.get("sums", [])}
    return whole_number(record["count"], "the count"), sums


def _edge_text(u: int, v: int, kind: int) -> str:
    return f'[{u},{v},"{LABELS[kind]}"]' if LABELS[kind] else f"[{u},{v}]"


def term_lines(header: Header, block: Block) -> Iterator[bytes]:
    r"""
    Yield the lines of a block, in pieces.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.jsonl import Header, term_lines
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
    return rendered(block, joints, _edge_text, lambda w, s: f'"omega":"{write(w)}","sigma":{s}}}\n')


def jsonl_pieces(header: Header, blocks: Iterable[Block]) -> Iterator[bytes]:
    """
    Yield a whole file, in pieces.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.jsonl import Header, jsonl_pieces
        sage: T = magnusian(3)
        sage: list(jsonl_pieces(Header(T._request, None), T._blocks))[-1].strip()
        b'{"count":3}'
    """
    yield line(header.record())
    count = 0
    sums: Sums = {}
    for block in blocks:
        yield from term_lines(header, block)
        count += len(block.indices)
        if header.shard:
            sums = add_sums(sums, block_sums(header.request, block))
    yield line(closing_record(header, count, sums))

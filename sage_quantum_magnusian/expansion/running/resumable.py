r"""
Streaming a table to a ``.jsonl`` file, so that a stopped run can go on

The terms grow in ``FILE.partial``. ``FILE.progress`` says how many units and bytes of it are safely
on disk; a later run cuts off the rest and continues. The finished file is checked, then renamed.
"""

from __future__ import annotations

import fcntl
import json
import time
from collections.abc import Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from sage_quantum_magnusian.core.table_data import Block, Request, Shard
from sage_quantum_magnusian.expansion.checksums import block_sums, verify_sums
from sage_quantum_magnusian.expansion.enumeration.blocks import compute_block
from sage_quantum_magnusian.expansion.enumeration.units import Unit, plan_hash
from sage_quantum_magnusian.expansion.running.workers import results
from sage_quantum_magnusian.formats.jsonl.writer import Tally, line, lines_crc, term_lines
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.runtime.files import (
    flush_to_disk,
    is_compressed,
    packed,
    write_atomically,
)
from sage_quantum_magnusian.runtime.versions import require_version

_PROGRESS_VERSION = 1
_CHECKPOINT_SECONDS = 1.0


class _State(NamedTuple):
    units: int
    size: int
    tally: Tally


def _encoded_unit(
    request: Request, unit: Unit, shard: Shard | None, compress: bool
) -> tuple[bytes, Tally]:
    header, block = Header(request, shard), compute_block(request, unit)
    text = b"".join(term_lines(header, block))
    return packed(text, compress), tally_of(header, block, text)


class _Journal:
    def __init__(self, path: Path, header: Header, units: Sequence[Unit]) -> None:
        self.path = path.with_name(path.name + ".progress")
        self._header = header
        self._job = {"table": header.record(), "plan": plan_hash(units)}

    def read(self, partial_size: int) -> _State | None:
        if not self.path.exists() or not partial_size:
            return None
        restart = f"to start afresh, delete {self.path}"
        try:
            record = json.loads(self.path.read_bytes())
            version, job = record["version"], record["job"]
            require_version(version, _PROGRESS_VERSION, "it")
            state = None
            if job == self._job:
                done, size = int(record["units"]), int(record["size"])
                state = _State(done, size, Tally.read(self._header, record))
        except (ValueError, KeyError, TypeError) as error:
            raise ValueError(f"cannot read {self.path} ({error}); {restart}") from None
        if state is None:
            raise ValueError(
                f"{self.path} belongs to an unfinished run with other options, or under another "
                f"Sage; finish that run, or choose another file; {restart}"
            )
        if state.size > partial_size:
            raise ValueError(f"the unfinished file is shorter than {self.path} says; {restart}")
        return state

    def write(self, stream: BinaryIO, state: _State) -> None:
        flush_to_disk(stream)
        record = {"version": _PROGRESS_VERSION, "job": self._job, "units": state.units}
        record.update(state.tally.record(self._header), size=state.size)
        write_atomically(self.path, [line(record)])


def write_resumably(
    path: Path, header: Header, units: Sequence[Unit], executor: Any, in_flight: int
) -> int:
    """
    Write the terms of ``units`` to ``path``, and return their number.

    EXAMPLES::

        sage: from sage_quantum_magnusian import write_magnusian
        sage: write_magnusian(tmp_filename(ext=".jsonl"), 4)  # indirect doctest
        6
    """
    compress = is_compressed(path)
    journal = _Journal(path, header, units)
    unfinished = path.with_name(path.name + ".partial")
    with open(unfinished, "ab") as stream:
        try:
            fcntl.lockf(stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise ValueError(f"another run is writing {path} at this moment") from None
        except OSError:
            pass  # some cluster file systems have no locks
        state = journal.read(unfinished.stat().st_size)
        stream.truncate(state.size if state else 0)
        if state is None:
            state = _State(0, stream.write(packed(line(header.record()), compress)), Tally())
            journal.write(stream, state)

        task = partial(_encoded_unit, shard=header.shard, compress=compress)
        saved = time.monotonic()
        try:
            with closing(
                results(task, header.request, units[state.units :], executor, in_flight)
            ) as pieces:
                for text, tally in pieces:
                    size = state.size + stream.write(text)
                    state = _State(state.units + 1, size, state.tally.plus(tally))
                    if time.monotonic() - saved > _CHECKPOINT_SECONDS:
                        journal.write(stream, state)
                        saved = time.monotonic()
        finally:
            journal.write(stream, state)

        if header.shard is None:
            verify_sums(header.request, state.tally.sums)
        stream.write(packed(state.tally.closing_line(header), compress))
        flush_to_disk(stream)
        unfinished.replace(path)
        journal.path.unlink()
    return state.tally.terms


def tally_of(header: Header, block: Block, text: bytes) -> Tally:
    """
    Return the tally of a block, whose lines are ``text``. Only a shard needs their checksum.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.running.resumable import tally_of
        sage: T = magnusian(3)
        sage: tally_of(T._header(), T._blocks[0], b"")
        Tally(terms=3, crc=0, sums={Sector(order=3, directed=2, undirected=0): 2/3})
    """
    crc = lines_crc(text) if header.shard else 0
    return Tally(len(block.indices), crc, block_sums(header.request, block))

r"""
Streaming a table to a ``.jsonl`` file, so that a stopped run can go on

The terms grow in ``FILE.partial``. ``FILE.progress`` says how many units and bytes of it are safely
on disk; a later run cuts off the rest and continues. The finished file is checked, then renamed.
"""

from __future__ import annotations

import errno
import json
import os
import shutil
import time
from collections import deque
from collections.abc import Generator, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import closing, contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import NamedTuple

from sage_quantum_magnusian.core.results.table_data import Request, Sums
from sage_quantum_magnusian.expansion.checksums import SumRule
from sage_quantum_magnusian.expansion.enumeration.blocks import compute_block
from sage_quantum_magnusian.expansion.enumeration.units import Unit, plan_hash
from sage_quantum_magnusian.expansion.running.checked import checked_blocks
from sage_quantum_magnusian.expansion.running.growing import GrowingFile, growing
from sage_quantum_magnusian.expansion.running.workers import Workers, results
from sage_quantum_magnusian.formats.jsonl.writer import Tally, line, lines_tally, term_lines
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.files.writing import (
    cannot_write,
    followed,
    is_compressed,
    packed,
    write_atomically,
)
from sage_quantum_magnusian.runtime.limits import limits
from sage_quantum_magnusian.runtime.signals import terminable

# Version 2 is for version 2 of a plan, so that older releases go on with all runs that they can.
_PROGRESS_VERSION = 2
_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_CHECKPOINT_SECONDS = 1.0

Pieces = Generator[tuple[bytes, Tally], None, None]  # one for each unit


class _State(NamedTuple):
    units: int
    size: int
    tally: Tally


def _encoded_unit(header: Header, compress: bool, unit: Unit) -> tuple[bytes, Tally]:
    rule = SumRule(header.request)
    block, share = rule.terms_and_share(compute_block(rule.request_for(unit.sector), unit))
    text = b"".join(term_lines(header, block))
    crc = lines_tally(text).crc if header.shard else 0
    return packed(text, compress), Tally(len(block.indices), crc, share)


def _compressed_in_a_thread(pieces: Pieces) -> Pieces:
    """Compress each piece in another thread, while the next is computed."""
    pending: deque[tuple[Future[bytes], Tally]] = deque()

    def finished(kept: int) -> Pieces:
        while len(pending) > kept:
            future, tally = pending.popleft()
            yield future.result(), tally

    with closing(pieces), ThreadPoolExecutor(1) as thread:
        while True:
            try:
                text, tally = next(pieces)
            except StopIteration:
                break
            except BaseException:  # what was computed is kept
                yield from finished(0)
                raise
            pending.append((thread.submit(packed, text, True), tally))
            yield from finished(1)
        yield from finished(0)


def _encoded_units(
    header: Header, compress: bool, units: Sequence[Unit], workers: Workers
) -> Pieces:
    if compress and workers.executor is None and limits.threads > 1:
        return _compressed_in_a_thread(
            results(partial(_encoded_unit, header, False), units, workers)
        )
    return results(partial(_encoded_unit, header, compress), units, workers)


def _beside(path: Path, suffix: str) -> Path:
    return path.with_name(path.name + suffix)


class _Journal:
    def __init__(self, path: Path, header: Header, units: Sequence[Unit]) -> None:
        self.path = _beside(path, ".progress")
        self._header = header
        self._job = {"table": header.record(), "plan": plan_hash(units)}
        self._version = units[0].plan_version if units else 1 + header.request.irreducible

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

    def write(self, file: GrowingFile, state: _State) -> None:
        file.sync()
        file.require_own()
        record = {"version": self._version, "job": self._job, "units": state.units}
        record.update(state.tally.record(self._header), size=state.size)
        write_atomically(self.path, [line(record)])


def _move_old_run_to_link_target(link: Path, target: Path) -> None:
    """Release 0.1 keeps an unfinished run beside a symbolic link, and not beside its target."""
    names = [(_beside(link, x), _beside(target, x)) for x in (".partial", ".progress")]
    if all(old.exists() and not new.exists() for old, new in names):
        for old, new in names:
            shutil.move(old, new)


def _with_sums(state: _State, header: Header, units: Sequence[Unit], workers: Workers) -> _State:
    """Release 0.1 keeps no sums under a ``max_degree``, nor 0.2 for irreducible graphs."""
    if state.tally.sums or (header.request.max_degree is None and not header.request.irreducible):
        return state
    sums: Sums = {}
    for _ in checked_blocks(SumRule(header.request), units[: state.units], workers, sums):
        pass
    return state._replace(tally=state.tally._replace(sums=sums))


def follows_first_plan(path: Path, request: Request) -> bool:
    """
    Return whether release 0.2 left a run for this irreducible table unfinished at ``path``.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: from sage_quantum_magnusian.expansion.running.resumable import follows_first_plan
        sage: follows_first_plan(Path(tmp_filename()), make_request(3, 1, irreducible=True))
        False
    """
    try:
        record = json.loads(_beside(followed(path), ".progress").read_bytes())
        table = {**record["job"]["table"], "shard": None}
        is_first = request.irreducible and record["version"] == 1
    except (OSError, ValueError, KeyError, TypeError):  # the journal names any fault
        return False
    return is_first and table == Header(request, None).record()


@contextmanager
def _lack_of_room_explained(path: Path, journal: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno not in _NO_ROOM:
            raise
        kept = (
            ". The work so far is kept: once there is room, the same command resumes the run"
            if journal.exists()
            else ""
        )
        raise cannot_write(path, error, os.strerror(error.errno) + kept) from None


def write_resumably(path: Path, header: Header, units: Sequence[Unit], workers: Workers) -> int:
    """
    Write the terms of ``units`` to ``path``, and return their number.

    EXAMPLES::

        sage: from sage_quantum_magnusian import write_magnusian
        sage: write_magnusian(tmp_filename(ext=".jsonl"), 4)  # indirect doctest
        6
    """
    compress, target = is_compressed(path), followed(path)
    journal = _Journal(target, header, units)
    _move_old_run_to_link_target(path, target)
    with (
        terminable(),
        _lack_of_room_explained(path, journal.path),
        growing(_beside(target, ".partial"), target) as file,
    ):
        state = journal.read(file.size)
        if state is None:
            journal.path.unlink(missing_ok=True)
            file.start_at(0)
            file.write(packed(line(header.record()), compress))
            state = _State(0, file.size, Tally())
            journal.write(file, state)
        else:
            file.start_at(state.size)
            state = _with_sums(state, header, units, workers)

        saved = time.monotonic()
        try:
            with closing(_encoded_units(header, compress, units[state.units :], workers)) as pieces:
                for text, tally in pieces:
                    file.write(text)
                    state = _State(state.units + 1, file.size, state.tally.plus(tally))
                    if time.monotonic() - saved > _CHECKPOINT_SECONDS:
                        journal.write(file, state)
                        saved = time.monotonic()
        except BaseException:
            if file.is_sound:
                with suppress(OSError, ValueError):  # the last checkpoint stands
                    journal.write(file, state)
            raise
        journal.write(file, state)

        if header.shard is None:
            try:
                SumRule(header.request).verify(state.tally.sums)
            except ValueError:  # to resume would only be to fail again
                journal.path.unlink()
                file.path.unlink()
                raise
        file.write(packed(state.tally.closing_line(header), compress))
        file.finish()
        journal.path.unlink(missing_ok=True)
    return state.tally.terms

r"""
Joining the shards of a table

A compressed shard is a row of gzip members, one for each unit. Each is unpacked to be checked, and
then copied as it is, since packing it again would take several times as long.
"""

from __future__ import annotations

import json
import os
import warnings
import zlib
from collections.abc import Generator, Iterable, Iterator, Mapping
from contextlib import suppress
from functools import reduce
from itertools import islice
from pathlib import Path
from typing import BinaryIO

from sage_quantum_magnusian.core.results.table_data import Request, Shard, Sums, add_sums
from sage_quantum_magnusian.expansion.checksums import SumRule
from sage_quantum_magnusian.expansion.enumeration.units import list_units, plan_hash, shard_of
from sage_quantum_magnusian.expansion.running.checked import checked_blocks
from sage_quantum_magnusian.expansion.running.workers import Workers
from sage_quantum_magnusian.expansion.stored import reading
from sage_quantum_magnusian.formats.jsonl.writer import Tally, line, usual_tally
from sage_quantum_magnusian.formats.registry import is_jsonl
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.runtime.files.writing import (
    FileName,
    is_compressed,
    output_path,
    packed,
    write_atomically,
)
from sage_quantum_magnusian.runtime.progress import tracked

_READ_AT_ONCE = 1 << 15
_LARGEST_MEMBER = 1 << 26
_GZIP = 16 + zlib.MAX_WBITS


def _in_order(paths: list[FileName]) -> list[tuple[FileName, Header]]:
    """Return the path and the header of each shard in turn."""
    found: dict[int, tuple[FileName, Header]] = {}
    first = None
    for path in paths:
        with reading(path) as reader:
            request, shard, _ = reader.header
        if shard is None:
            raise ValueError(f"{path} is a whole table, not a shard")
        table = Header(request, None).record()
        first = first or (table, shard)
        if (table, shard.total) != (first[0], first[1].total):
            raise ValueError(
                f"{path} and {paths[0]} differ in their table or their number of shards"
            )
        if shard.plan != first[1].plan:
            raise ValueError(
                f"{path} and {paths[0]} divide the table differently; "
                "make all shards with the same versions of this package and of Sage"
            )
        if shard.number in found:
            other = found[shard.number][0]
            raise ValueError(f"shard {shard.number} is doubled: {other} and {path}")
        found[shard.number] = path, reader.header
    if first is None:
        raise ValueError("there are no shards to merge")
    total = first[1].total
    if len(found) < total:
        missing = list(islice((str(k) for k in range(1, total + 1) if k not in found), 20))
        more = ", ..." * (total - len(found) > len(missing))
        raise ValueError(f"of {total} shards, these are missing: {', '.join(missing)}{more}")
    return [found[k] for k in sorted(found)]


def _gzip_members(stream: BinaryIO) -> Iterator[tuple[bytes, Tally, bytes]]:
    """Yield each gzip member, the tally of the term lines that it starts with, and its other text."""
    data = b""
    while data := data or stream.read(_READ_AT_ONCE):
        unpacker, parts, size = zlib.decompressobj(_GZIP), [], 0
        tally, rest, is_usual = Tally(), b"", True
        while not unpacker.eof:
            data = data or stream.read(_READ_AT_ONCE)
            if not data or max(size, len(rest)) > _LARGEST_MEMBER:
                raise zlib.error("the member is cut off, or too large to hold")
            rest += unpacker.decompress(data)
            parts.append(data[: len(data) - len(unpacker.unused_data)])
            data, size = unpacker.unused_data, size + len(parts[-1])
            end = rest.rfind(b"\n") + 1
            if is_usual and (more := usual_tally(rest[:end])):
                tally, rest = tally.plus(more), rest[end:]
            else:
                is_usual = False
        yield b"".join(parts), tally, rest


def _copied_members(path: FileName, header: Header) -> Generator[bytes, None, Tally | int]:
    """
    Yield the members with the terms of a shard, and return its closing tally.

    At anything but a sound shard as the package writes it, return the number of terms so far.
    """
    found = Tally()
    with (
        suppress(zlib.error, ValueError, KeyError, TypeError, AttributeError, RecursionError),
        Path(path).expanduser().open("rb") as stream,
    ):
        members = _gzip_members(stream)
        if next(members)[1:] != (Tally(), line(header.record())):
            return 0
        for member, tally, rest in members:
            if rest:
                closing = Tally.read(header, json.loads(rest))
                is_last = not tally.terms and next(members, None) is None
                return closing if is_last and closing[:2] == found[:2] else found.terms
            found = found.plus(tally)
            yield member
    return found.terms


def _pieces(path: FileName, header: Header, compress: bool) -> Generator[bytes, None, Tally]:
    """Yield the terms of a shard as they go into the file, and return its closing tally."""
    done = (yield from _copied_members(path, header)) if compress else 0
    if isinstance(done, Tally):
        return done
    with reading(path) as reader:  # it takes any spelling, and names any fault
        for text in reader.term_text():
            if done:
                *lines, text = text.split(b"\n", done)
                done -= len(lines)
            yield packed(text, compress)
    return reader.tally


def _unstated_sums(request: Request, shards: list[Shard]) -> Sums:
    """Shards without terms or sums may still have left out zeros, which the count includes."""
    units = list_units(request)
    if request.irreducible and plan_hash(units) != shards[0].plan:
        units = list_units(request, first_plan=True)
    sums: Sums = {}
    for shard in shards:
        own, name = shard_of(units, shard[:2])
        if name == shard:
            share: Sums = {}
            for block in checked_blocks(SumRule(request), own, Workers(), share):
                if block.entries:
                    raise ValueError(f"shard {shard.number} is empty, but should have terms")
            sums = add_sums(sums, share)
    return sums


def _verify(
    request: Request, tallies: Mapping[FileName, Tally], headers: Mapping[FileName, Header]
) -> None:
    without_sums = [path for path, tally in tallies.items() if not tally.sums]
    unchecked = [path for path in without_sums if tallies[path].terms]
    sums: Sums = reduce(add_sums, (tally.sums for tally in tallies.values()), {})
    needs_sums = request.max_degree is None and not request.filtered
    if needs_sums or (sums and not unchecked):
        try:
            SumRule(request).verify(sums)
        except ValueError:
            if needs_sums or not without_sums:
                raise
            empty = [shard for path in without_sums if (shard := headers[path].shard)]
            SumRule(request).verify(add_sums(sums, _unstated_sums(request, empty)))
    elif unchecked and not request.filtered:  # what a filter leaves of a shard never has sums
        warnings.warn(
            f"{unchecked[0]} carries no share of the sum rule, as a shard with a max_degree from "
            "release 0.1 or from a pickle does not; so the merged table was not held against it",
            stacklevel=2,
        )


def merge_shards(paths: Iterable[FileName], output: FileName) -> int:
    """
    Join the shards of a table into one file, in constant memory.

    Missing, doubled, damaged and foreign shards are refused, and the sums that the shards carry
    are held against the sum rule or the count; see :ref:`checking`.

    INPUT:

    - ``paths`` -- the files of all shards, in any order
    - ``output`` -- a ``.jsonl`` or ``.jsonl.gz`` file

    OUTPUT: the number of terms

    EXAMPLES::

        sage: from sage_quantum_magnusian import *
        sage: paths = [tmp_filename(ext=".jsonl") for k in range(3)]
        sage: for k in (1, 2):
        ....:     _ = write_magnusian(paths[k], 5, 1, shard=(k, 2))
        sage: merge_shards(paths[1:], paths[0]) == len(magnusian(5, 1))
        True
        sage: merge_shards(paths[2:], paths[0])
        Traceback (most recent call last):
        ...
        ValueError: of 2 shards, these are missing: 1
    """
    if isinstance(paths, (str, os.PathLike)):
        raise TypeError(f"paths must be a list of files, not the one name {str(paths)!r}")
    target = output_path(output)
    if not is_jsonl(target):
        raise ValueError(f"shards merge into a .jsonl or .jsonl.gz file, not {target}")
    shards, compress = _in_order(list(paths)), is_compressed(target)
    header = Header(shards[0][1].request, None)
    tallies: dict[FileName, Tally] = {}

    def count() -> int:
        return sum(tally.terms for tally in tallies.values())

    def pieces() -> Iterator[bytes]:
        yield packed(line(header.record()), compress)
        for path, own_header in tracked(shards, "merging", len(shards)):
            tallies[path] = yield from _pieces(path, own_header, compress)
        _verify(header.request, tallies, dict(shards))
        yield packed(Tally(count()).closing_line(header), compress)

    write_atomically(target, pieces(), are_packed=True)
    return count()

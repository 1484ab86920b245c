r"""
Joining the shards of a table
"""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from sage_quantum_magnusian.expansion.checksums import verify_sums
from sage_quantum_magnusian.expansion.stored import reading
from sage_quantum_magnusian.formats.jsonl.writer import Tally, line
from sage_quantum_magnusian.formats.registry import is_jsonl
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.runtime.files import output_path, write_atomically
from sage_quantum_magnusian.runtime.progress import tracked


def _in_order(paths: list) -> tuple[Header, list]:
    """Return the header of the whole table, and the path of each shard in turn."""
    found: dict[int, Any] = {}
    first = None
    for path in paths:
        with reading(path) as reader:
            request, shard, _ = reader.header
        if shard is None:
            raise ValueError(f"{path} is a whole table, not a shard")
        table = Header(request, None)
        first = first or (table.record(), shard)
        if (table.record(), shard.total) != (first[0], first[1].total):
            raise ValueError(
                f"{path} and {paths[0]} differ in their table or their number of shards"
            )
        if shard.plan != first[1].plan:
            raise ValueError(
                f"{path} and {paths[0]} divide the table differently; "
                "make all shards with the same versions of this package and of Sage"
            )
        if shard.number in found:
            raise ValueError(f"shard {shard.number} is doubled: {found[shard.number]} and {path}")
        found[shard.number] = path
    if first is None:
        raise ValueError("there are no shards to merge")
    total = first[1].total
    if len(found) < total:
        missing = list(islice((str(k) for k in range(1, total + 1) if k not in found), 20))
        more = ", ..." * (total - len(found) > len(missing))
        raise ValueError(f"of {total} shards, these are missing: {', '.join(missing)}{more}")
    return table, [found[k] for k in sorted(found)]


def merge_shards(paths: Iterable[Any], output: Any) -> int:
    """
    Join the shards of a table into one file, in constant memory.

    Missing, doubled, damaged and foreign shards are refused, and the sums that the shards carry
    are held against the identity of :meth:`Expansion.check`.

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
    header, ordered = _in_order(list(paths))
    tally = Tally()

    def pieces() -> Iterator[bytes]:
        nonlocal tally
        yield line(header.record())
        for path in tracked(ordered, "merging", len(ordered)):
            with reading(path) as reader:
                yield from reader.term_text()
                tally = tally.plus(reader.tally)
        verify_sums(header.request, tally.sums)
        yield tally.closing_line(header)

    write_atomically(target, pieces())
    return tally.terms

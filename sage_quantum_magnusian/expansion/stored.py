r"""
Opening a stored table, whose header is checked as the arguments of a new one are
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from sage_quantum_magnusian.core.table_data import Shard
from sage_quantum_magnusian.expansion.request import checked_shard, make_request
from sage_quantum_magnusian.formats.jsonl.reader import Reader
from sage_quantum_magnusian.formats.support.header import FORMAT, VERSION, Header
from sage_quantum_magnusian.formats.support.value_text import ValueText
from sage_quantum_magnusian.runtime.decoding import opened_text
from sage_quantum_magnusian.runtime.files import FileName
from sage_quantum_magnusian.runtime.versions import require_version


def _read_header(record: dict[str, Any]) -> Header:
    if record.get("format") != FORMAT:
        raise ValueError("this is not a table file of sage_quantum_magnusian")
    require_version(record.get("version"), VERSION, "the file")
    values = ValueText(record["ring"]["kind"], record["ring"]["variables"])
    options = {name: record[name] for name in ("basis", "convention", "max_degree", "zeros")}
    options.update((x, values.read(record[x])) for x in ("beta", "gamma") if record[x] is not None)
    shard = record["shard"] and Shard(**record["shard"])
    checked_shard(shard and shard[:2])
    return Header(make_request(record["vertices"], record["loops"], **options), shard)


@contextmanager
def reading(path: FileName) -> Iterator[Reader]:
    """
    Open a table file.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.stored import reading
        sage: path = tmp_filename(ext=".jsonl.gz"); magnusian(3).export(path)
        sage: with reading(path) as reader:
        ....:     reader.header.request.basis
        'BW'
    """
    with opened_text(path) as stream:
        yield Reader(stream, _read_header)

r"""
Loading, streaming and converting a stored table
"""

from __future__ import annotations

from collections.abc import Generator, Iterator
from contextlib import closing, contextmanager
from math import inf
from pathlib import Path
from typing import cast

from sage_quantum_magnusian.core.results.table_data import Block, Sums
from sage_quantum_magnusian.expansion.output import Output
from sage_quantum_magnusian.expansion.queries.filters import Filter
from sage_quantum_magnusian.expansion.request import make_request
from sage_quantum_magnusian.expansion.table import Expansion
from sage_quantum_magnusian.expansion.term import Term, terms_of
from sage_quantum_magnusian.formats.jsonl.reader import Reader
from sage_quantum_magnusian.formats.registry import writer_for
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.runtime.files.decoding import opened_text
from sage_quantum_magnusian.runtime.files.writing import FileName
from sage_quantum_magnusian.runtime.limits import LimitExceeded, require


@contextmanager
def reading(path: FileName) -> Iterator[Reader]:
    """
    Open a table file, whose header is checked as the arguments of a new table are.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.stored import reading
        sage: path = tmp_filename(ext=".jsonl.gz"); magnusian(3).export(path)
        sage: with reading(path) as reader:
        ....:     reader.header.request.basis
        'BW'
    """
    with opened_text(path) as stream:
        yield Reader(stream, make_request)


def _opened(path: FileName) -> tuple[Reader, Generator[Block, None, None]]:
    """Return the reader and its blocks. Only the errors of reading get the name of the file."""

    def steps() -> Generator[Reader | Block, None, None]:
        with reading(path) as reader:
            yield reader
            yield from reader.blocks()

    rest = steps()
    return cast(Reader, next(rest)), cast("Generator[Block, None, None]", rest)


def load_expansion(path: FileName) -> Expansion:
    """
    Return the table in a ``.jsonl`` or ``.jsonl.gz`` file. Nothing in the file is evaluated.

    A file that is cut off, damaged or of a newer format version raises a ``ValueError``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import load_expansion, magnusian
        sage: T = magnusian(3, loops=1, basis="DU")
        sage: path = tmp_filename(ext=".jsonl")
        sage: T.export(path)
        sage: load_expansion(path) == T
        True
    """
    reader, blocks = _opened(path)
    kept, memory = [], 0
    advice = "iter_expansion() and the command `convert` need little memory."
    with closing(blocks):
        for block in blocks:
            kept.append(block)
            memory += block.edges.nbytes + block.indices.nbytes
            require(f"the part of {path} read so far", 0, memory, advice=advice)
    return Expansion(reader.header.request, reader.header.shard, kept, reader.tally.sums)


def iter_expansion(path: FileName) -> Iterator[Term]:
    """
    Return an iterator over the terms in a ``.jsonl`` or ``.jsonl.gz`` file, in constant memory.

    A file that is cut off or damaged raises a ``ValueError`` when the loop gets to the fault. So
    only a loop that runs to its end has seen the whole table.

    EXAMPLES::

        sage: from sage_quantum_magnusian import iter_expansion, write_magnusian
        sage: path = tmp_filename(ext=".jsonl.gz")
        sage: write_magnusian(path, 2, loops=range(3))
        4
        sage: [term.coefficient for term in iter_expansion(path)]
        [-1/2, -1/2, -1/48, -1/4]
    """
    return (term for term in terms_of(_opened(path)[1]))  # a generator, which can be closed


def convert(path: FileName, output: Output, chosen: Filter | None) -> int:
    """
    Write the terms of a stored table that pass a filter, and return their number.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.stored import Output, convert
        sage: path = tmp_filename(ext=".jsonl"); magnusian(3).export(path)
        sage: convert(path, Output(Path(tmp_filename(ext=".csv"))), None)
        3
    """
    source = Path(path).expanduser()
    if output.stream is None and output.path.exists() and output.path.samefile(source):
        raise ValueError(f"{output.path} is the input too, and would be lost; choose another file")
    try:
        writer_for(output.path, inf)
    except LimitExceeded:  # pictures are slow, so count first if the file can be read twice
        if source.is_file():
            blocks = _opened(path)[1]
            passed = map(chosen.applied, blocks) if chosen else blocks
            writer_for(output.path, sum(len(block.indices) for block in passed))

    reader, blocks = _opened(path)
    request, shard, _ = reader.header
    with closing(blocks):
        if chosen:
            return output.write(
                Header(chosen.narrowed(request), shard), map(chosen.applied, blocks)
            )
        sums: Sums = {}

        def with_sums() -> Iterator[Block]:
            yield from blocks
            sums.update(reader.tally.sums)

        return output.write(Header(request, shard, sums), with_sums())

r"""
Opening a stored table, whose header is checked as the arguments of a new one are
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager

from sage_quantum_magnusian.expansion.request import make_request
from sage_quantum_magnusian.formats.jsonl.reader import Reader
from sage_quantum_magnusian.runtime.decoding import opened_text
from sage_quantum_magnusian.runtime.files import FileName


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
        yield Reader(stream, make_request)

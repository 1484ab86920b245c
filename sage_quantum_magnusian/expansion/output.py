r"""
Where terms are written: a file, or a stream such as standard output
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from functools import partial
from pathlib import Path
from typing import BinaryIO, NamedTuple

from sage_quantum_magnusian.core.results.table_data import Block
from sage_quantum_magnusian.drawing.fields import Styles
from sage_quantum_magnusian.formats.form.writer import USUAL_FORM, FormOptions, form_pieces
from sage_quantum_magnusian.formats.registry import Writer, html_pieces, tex_pieces, writer_for
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.listing import Listing
from sage_quantum_magnusian.formats.support.table_views import table_listing
from sage_quantum_magnusian.runtime.files.writing import (
    as_error_of,
    is_compressed,
    packed,
    write_atomically,
)


class Output(NamedTuple):
    """A file. With a ``stream`` the bytes go there, and ``path`` only names their format."""

    path: Path
    stream: BinaryIO | None = None
    form: FormOptions = USUAL_FORM
    styles: Styles = ()

    def writer(self, kind: type, terms: float = 0) -> Writer:
        """
        Return the writer for this many terms with this kind of header, or refuse them before any work.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(2).export(tmp_filename(ext=".csv"), prefix="Tree")  # indirect doctest
            Traceback (most recent call last):
            ...
            ValueError: a prefix, and leaving out declarations or momenta, are only for FORM (.frm)
        """
        write = writer_for(self.path, terms, kind)
        if self.styles and (kind is Header or write not in (html_pieces, tex_pieces)):
            raise ValueError("styles are only for pictures of Feynman diagrams (.html or .tex)")
        if self.form == USUAL_FORM:
            return write
        if write is not form_pieces:
            raise ValueError(
                "a prefix, and leaving out declarations or momenta, are only for FORM (.frm)"
            )
        return partial(form_pieces, options=self.form)

    def write_listing(self, listing: Listing, terms: int = 0) -> None:
        """
        Write terms of either kind. Their number, where it is known, is held against the limits.

        EXAMPLES::

            sage: import io, pathlib
            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: from sage_quantum_magnusian.expansion.output import Output
            sage: output = Output(pathlib.Path("terms.csv"), io.BytesIO())
            sage: output.write_listing(magnus_amplitude(4)._listing()); output.stream.getvalue()[:7]
            b'diagram'
        """
        pieces = self.writer(type(listing.header), terms)(listing)
        if self.stream is None:
            write_atomically(self.path, pieces)
        else:
            for piece in pieces:
                with as_error_of("the standard output"):
                    self.stream.write(packed(piece, is_compressed(self.path)))
                    self.stream.flush()

    def write(self, header: Header, blocks: Iterable[Block]) -> int:
        """
        Write a table while its blocks come in, and return the number of its terms.

        EXAMPLES::

            sage: import io, pathlib
            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.expansion.output import Output
            sage: T, output = magnusian(3), Output(pathlib.Path("table.csv"), io.BytesIO())
            sage: output.write(T._header(), T._blocks), output.stream.getvalue()[:5]
            (3, b'basis')
        """
        count = 0

        def counted() -> Iterator[Block]:
            nonlocal count
            for block in blocks:
                count += len(block.indices)
                if block.entries:
                    yield block

        self.write_listing(table_listing(header, counted()))
        return count

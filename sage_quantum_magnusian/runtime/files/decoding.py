r"""
Opening a text file, whichever way it was saved
"""

from __future__ import annotations

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import TYPE_CHECKING, BinaryIO, cast

from sage_quantum_magnusian.runtime.files.writing import FileName
from sage_quantum_magnusian.runtime.limits import LimitExceeded

if TYPE_CHECKING:
    from _typeshed import WriteableBuffer

_DAMAGE = (EOFError, zlib.error, gzip.BadGzipFile)
_BINARY = {
    b"PK\x03\x04": "a zip archive or a spreadsheet; unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "a spreadsheet or another Office file; save the sheet as CSV",
    b"%PDF-": "a PDF document, and not text",
    b"\x89PNG": "a picture, and not text",
    b"\xfd7zXZ": "compressed by xz; unpack it, since only gzip is read",
    b"\x28\xb5\x2f\xfd": "compressed by zstd; unpack it, since only gzip is read",
    b"BZh91AY": "compressed by bzip2; unpack it, since only gzip is read",
    b"(*This is a Wolfram Language binary": 'a binary file of Mathematica; use Put[graphs, "a.m"]',
    b"(*This is a Mathematica binary": 'a binary file of Mathematica; use Put[graphs, "a.m"]',
}


def _encoding(start: bytes) -> str:
    if start.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if start.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if len(start) >= 2 and 0 in start[:2]:  # UTF-16 without a mark; text has no other zero bytes
        return "utf-16-be" if start[0] == 0 else "utf-16-le"
    return "utf-8-sig"


def _undecodable(content: bytes, encoding: str) -> str:
    try:
        content.decode(encoding)
    except UnicodeDecodeError as error:
        lines = error.object[: error.start].decode(encoding, "replace").split("\n")
        return f"line {len(lines)}, column {len(lines[-1]) + 1}: "
    return ""


class _Started(io.RawIOBase):
    """A stream whose start is known. A pipe may hand out its first bytes one by one."""

    def __init__(self, stream: BinaryIO) -> None:
        self._stream = stream
        self.start = self._unread = stream.read(40)

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: WriteableBuffer) -> int:
        view = memoryview(buffer)
        data = self._unread[: len(view)] or self._stream.read(len(view))
        self._unread = self._unread[len(data) :]
        view[: len(data)] = data
        return len(data)


@contextmanager
def decoded(raw: BinaryIO, name: str) -> Iterator[io.TextIOWrapper]:
    """
    Give UTF-8, UTF-16 or UTF-32 bytes with any line ends, compressed by gzip or not, as text.

    A ``ValueError`` inside the ``with`` statement gets the ``name``.

    EXAMPLES::

        sage: from io import BytesIO
        sage: from sage_quantum_magnusian.runtime.files.decoding import decoded
        sage: with decoded(BytesIO(b"%PDF-1.5"), "a.txt"):
        ....:     pass
        Traceback (most recent call last):
        ...
        ValueError: a.txt: this is a PDF document, and not text
    """
    is_seekable = raw.seekable()
    try:
        stream = _Started(raw)
        if is_packed := stream.start.startswith(b"\x1f\x8b"):
            stream = _Started(cast(BinaryIO, gzip.GzipFile(fileobj=io.BufferedReader(stream))))
        for start, kind in _BINARY.items():
            if stream.start.startswith(start):
                raise ValueError(f"this is {kind}")
        encoding = _encoding(stream.start)
        yield io.TextIOWrapper(io.BufferedReader(stream), encoding=encoding)
    except UnicodeDecodeError:
        where = ""
        if is_seekable:
            raw.seek(0)
            with suppress(*_DAMAGE):
                where = _undecodable(
                    (gzip.GzipFile(fileobj=raw) if is_packed else raw).read(1 << 26), encoding
                )
        raise ValueError(
            f"{name}: {where}this is not valid text, or it is cut off; save the file as UTF-8"
        ) from None
    except _DAMAGE as error:
        raise ValueError(f"{name}: the compressed file is cut off or damaged ({error})") from None
    except ValueError as error:
        kind_of_error = LimitExceeded if isinstance(error, LimitExceeded) else ValueError
        raise kind_of_error(f"{name}: {error}") from None


@contextmanager
def opened_text(path: FileName) -> Iterator[io.TextIOWrapper]:
    """
    Open a file as :func:`decoded` text.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.runtime.files.decoding import opened_text
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("2->1", encoding="utf-16")
        sage: with opened_text(path) as stream:
        ....:     stream.read()
        '2->1'
    """
    with open(Path(path).expanduser(), "rb") as raw, decoded(raw, str(path)) as stream:
        yield stream

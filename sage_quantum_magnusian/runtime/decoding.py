r"""
Opening a text file, whichever way it was saved
"""

from __future__ import annotations

import codecs
import gzip
import io
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

from sage_quantum_magnusian.runtime.files import FileName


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


@contextmanager
def opened_text(path: FileName) -> Iterator[io.TextIOWrapper]:
    """
    Open UTF-8, UTF-16 or UTF-32 text with any line ends, compressed by gzip or not.

    A ``ValueError`` inside the ``with`` statement gets the name of the file.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.runtime.decoding import opened_text
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("2->1", encoding="utf-16")
        sage: with opened_text(path) as stream:
        ....:     stream.read()
        '2->1'
    """
    with ExitStack() as stack:
        raw: Any = stack.enter_context(open(Path(path).expanduser(), "rb"))
        try:
            if raw.peek(2)[:2] == b"\x1f\x8b":
                raw = stack.enter_context(gzip.open(raw))
            encoding = _encoding(raw.peek(4)[:4])
            yield stack.enter_context(io.TextIOWrapper(raw, encoding=encoding))
        except UnicodeDecodeError:
            where = ""
            if raw.seekable():
                size = raw.tell()
                raw.seek(0)
                where = _undecodable(raw.read(min(size, 1 << 26)), encoding)
            raise ValueError(
                f"{path}: {where}this is not valid text, or it is cut off; save the file as UTF-8"
            ) from None
        except (EOFError, zlib.error, gzip.BadGzipFile) as error:
            raise ValueError(
                f"{path}: the compressed file is cut off or damaged ({error})"
            ) from None
        except ValueError as error:
            raise ValueError(f"{path}: {error}") from None

r"""
Writing a file so that it appears whole or not at all
"""

from __future__ import annotations

import gzip
import os
import secrets
from collections.abc import Iterable
from pathlib import Path
from typing import BinaryIO

# The name of a file, as users give it.
FileName = str | os.PathLike[str]


def output_path(path: FileName) -> Path:
    """
    Return ``path``, if a file can be made there. This is checked before any long work.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.files import output_path
        sage: output_path("no/such/table.csv")
        Traceback (most recent call last):
        ...
        FileNotFoundError: cannot write no/such/table.csv: there is no folder no/such
    """
    target = Path(path).expanduser()
    if target.is_dir():
        raise IsADirectoryError(f"cannot write {target}: it is a folder")
    if not target.parent.is_dir():
        raise FileNotFoundError(f"cannot write {target}: there is no folder {target.parent}")
    return target


def is_compressed(path: Path) -> bool:
    """
    Return whether the name asks for gzip.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.runtime.files import is_compressed
        sage: is_compressed(Path("table.jsonl.gz"))
        True
    """
    return path.suffix.lower() == ".gz"


def packed(piece: bytes, compress: bool) -> bytes:
    """
    Return a piece of a file, if asked as a gzip member. Members can be joined as they are.

    EXAMPLES::

        sage: import gzip
        sage: from sage_quantum_magnusian.runtime.files import packed
        sage: gzip.decompress(packed(b"a", True) + packed(b"b", True))
        b'ab'
    """
    return gzip.compress(piece, compresslevel=3, mtime=0) if compress and piece else piece


def flush_to_disk(stream: BinaryIO) -> None:
    """
    Make what was written survive a crash of the machine.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.files import flush_to_disk
        sage: with open(tmp_filename(), "wb") as stream:
        ....:     flush_to_disk(stream)
    """
    stream.flush()
    os.fsync(stream.fileno())


def write_atomically(path: Path, pieces: Iterable[bytes]) -> None:
    """
    Write the pieces to ``path``. After any error or interruption, an old file is untouched.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.runtime.files import write_atomically
        sage: path = Path(tmp_filename())
        sage: write_atomically(path, [b"a", b"b"]); path.read_text()
        'ab'
    """
    target = path.resolve()  # write through a symbolic link, not over it
    temporary = target.with_name(f".{target.name[:100]}.{secrets.token_hex(4)}.tmp")
    try:
        with open(temporary, "xb") as stream:
            for piece in pieces:
                stream.write(packed(piece, is_compressed(path)))
            flush_to_disk(stream)
        if target.exists():
            temporary.chmod(target.stat().st_mode)
        temporary.replace(target)
    except PermissionError as error:
        raise PermissionError(f"cannot write {path}: {error.strerror}") from None
    finally:
        temporary.unlink(missing_ok=True)

r"""
Writing a file so that it appears whole or not at all
"""

from __future__ import annotations

import gzip
import os
import secrets
import stat
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from sage_quantum_magnusian.runtime.signals import terminable

# The name of a file, as users give it.
FileName = str | os.PathLike[str]


def output_path(path: FileName) -> Path:
    """
    Return ``path``, if a file can be made there. This is checked before any long work.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.files.writing import output_path
        sage: output_path("no/such/table.csv")
        Traceback (most recent call last):
        ...
        FileNotFoundError: cannot write no/such/table.csv: there is no folder no/such
    """
    target = Path(path).expanduser()
    if target.is_dir():
        raise IsADirectoryError(f"cannot write {target}: it is a folder")
    if target.exists() and not target.is_file():
        raise OSError(f"cannot write {target}: it is a device or a pipe, not a file")
    folder = followed(target).parent
    if not folder.is_dir():
        raise FileNotFoundError(f"cannot write {target}: there is no folder {folder}")
    return target


def followed(path: Path) -> Path:
    """
    Return the file that ``path`` leads to. One writes through a symbolic link, not over it.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.runtime.files.writing import followed
        sage: link = Path(tmp_dir()) / "link"; link.symlink_to("table.csv")
        sage: followed(link).name
        'table.csv'
    """
    if not path.is_symlink():
        return path
    target = Path(os.path.realpath(path))
    if target.is_symlink():
        raise OSError(f"cannot write {path}: its symbolic links form a loop")
    return target


def cannot_write(name: Path | str, error: OSError, reason: str) -> OSError:
    """
    Return an error of the same kind and number as ``error``, which names the file.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.files.writing import cannot_write
        sage: cannot_write("table.csv", PermissionError(), "it is locked")
        PermissionError('cannot write table.csv: it is locked')
    """
    named = type(error)(f"cannot write {name}: {reason}")
    named.errno = error.errno
    return named


@contextmanager
def as_error_of(path: Path | str) -> Iterator[None]:
    """
    Let an error of the system name the file that the user asked for, and not a temporary one.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.runtime.files.writing import as_error_of
        sage: with as_error_of(Path("table.csv")):
        ....:     open("no/such/file")
        Traceback (most recent call last):
        ...
        FileNotFoundError: cannot write table.csv: No such file or directory
    """
    try:
        yield
    except OSError as error:
        raise cannot_write(path, error, error.strerror or str(error)) from None


def is_compressed(path: Path) -> bool:
    """
    Return whether the name asks for gzip.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.runtime.files.writing import is_compressed
        sage: is_compressed(Path("table.jsonl.gz"))
        True
    """
    return path.suffix.lower() == ".gz"


def packed(piece: bytes, compress: bool) -> bytes:
    """
    Return a piece of a file, if asked as a gzip member. Members can be joined as they are.

    EXAMPLES::

        sage: import gzip
        sage: from sage_quantum_magnusian.runtime.files.writing import packed
        sage: gzip.decompress(packed(b"a", True) + packed(b"b", True))
        b'ab'
    """
    return gzip.compress(piece, compresslevel=3, mtime=0) if compress and piece else piece


@contextmanager
def temporary_beside(path: Path) -> Iterator[Path]:
    """
    Give an unused name in the folder of ``path``, and remove any file of that name at the end.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.runtime.files.writing import temporary_beside
        sage: with temporary_beside(Path(tmp_filename())) as path:
        ....:     path.touch()
        sage: path.exists()
        False
    """
    temporary = path.with_name(f".{path.name[:50]}.{secrets.token_hex(8)}.tmp")
    try:
        yield temporary
    finally:
        temporary.unlink(missing_ok=True)


def keep_private(unfinished: Path, target: Path) -> None:
    """
    Let only those read an unfinished file who may read the one that it will replace.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.runtime.files.writing import keep_private
        sage: new, old = Path(tmp_filename()), Path(tmp_filename()); old.chmod(0o440)
        sage: keep_private(new, old); oct(new.stat().st_mode)[-3:]
        '640'
    """
    _take_mode(unfinished, target, stat.S_IRUSR | stat.S_IWUSR)


def _take_mode(path: Path, old: Path, more: int = 0) -> None:
    with suppress(FileNotFoundError, PermissionError):  # some file systems have no modes
        path.chmod(stat.S_IMODE(old.stat().st_mode) | more)


def give_name(finished: Path, target: Path) -> None:
    """
    Put a finished file in the place of ``target``, with its mode.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.runtime.files.writing import give_name
        sage: new, old = Path(tmp_filename()), Path(tmp_filename()); old.chmod(0o440)
        sage: give_name(new, old); oct(old.stat().st_mode)[-3:], new.exists()
        ('440', False)
    """
    _take_mode(finished, target)
    finished.replace(target)


def write_atomically(path: Path, pieces: Iterable[bytes], *, are_packed: bool = False) -> None:
    """
    Write the pieces to ``path``. After any error or interruption, an old file is untouched.

    The pieces of a ``.gz`` file are compressed here, unless they ``are_packed`` already.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.runtime.files.writing import write_atomically
        sage: path = Path(tmp_filename())
        sage: write_atomically(path, [b"a", b"b"]); path.read_text()
        'ab'
    """
    target = followed(path)
    compress = is_compressed(path) and not are_packed
    with terminable(), temporary_beside(target) as temporary:
        with as_error_of(path):
            stream = temporary.open("xb")
        try:
            keep_private(temporary, target)
            for piece in pieces:  # an error in making a piece is not one of this file
                with as_error_of(path):
                    stream.write(packed(piece, compress))
            with as_error_of(path):
                stream.flush()
                os.fsync(stream.fileno())
                stream.close()
                give_name(temporary, target)
        finally:
            with suppress(OSError):  # what a full disk left in the buffer fails once more
                stream.close()

r"""
A file that grows over several runs, of which only one may write at a time

Three guards stand behind each other. A lock refuses other processes, and a set of names other threads,
since the lock belongs to the process. Where the file system has no locks, a run puts a copy in
the file's place, which an earlier run notices and cannot reach. Where its locks do not reach other
machines, the file's size gives a second writer away.
"""

from __future__ import annotations

import fcntl
import os
import shutil
import threading
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from sage_quantum_magnusian.runtime.files.writing import (
    as_error_of,
    give_name,
    keep_private,
    temporary_beside,
)

_claimed: set[Path] = set()
_claiming = threading.Lock()
os.register_at_fork(after_in_child=_claimed.clear)


class SecondWriter(ValueError):
    """The error for a file that another run is writing."""


class GrowingFile:
    """
    The file ``path``, which becomes ``target`` when it is whole. It is made by :func:`growing`.

    After a failed :meth:`sync`, or another's writing, ``is_sound`` is false for good.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.expansion.running.growing import growing
        sage: with growing(Path(tmp_filename()), Path(tmp_filename())) as file:
        ....:     file.size, file.is_sound
        (0, True)
    """

    def __init__(self, path: Path, target: Path, stack: ExitStack) -> None:
        self.path, self._target = path, target
        self.is_sound = True
        # Unbuffered, so that nothing is written behind the back of these checks.
        self._stream = stack.enter_context(path.open("a+b", buffering=0))
        try:
            fcntl.lockf(self._stream, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except (BlockingIOError, PermissionError):
            raise _second_writer(target) from None
        except OSError:
            self._has_lock = False
        else:
            self._has_lock = True
        self._stack = stack
        self.require_own()  # the last holder of the lock may have renamed this very file
        self.size = os.fstat(self._stream.fileno()).st_size

    def _is_at(self, path: Path) -> bool:
        try:
            return os.path.samestat(os.fstat(self._stream.fileno()), path.stat())
        except FileNotFoundError:
            return False

    def require_own(self) -> None:
        """
        Raise an error if another run has replaced or removed the file.

        EXAMPLES::

            sage: from pathlib import Path
            sage: from sage_quantum_magnusian.expansion.running.growing import growing
            sage: with growing(Path(tmp_filename()), Path("table")) as file:
            ....:     file.path.unlink(); file.require_own()
            Traceback (most recent call last):
            ...
            sage_quantum_magnusian.expansion.running.growing.SecondWriter: another run is writing table ...
        """
        if not self._is_at(self.path):
            self.is_sound = False
            raise SecondWriter(f"{_second_writer(self._target)}, or {self.path} was removed")

    def _require_untouched(self) -> None:
        self.require_own()
        if os.fstat(self._stream.fileno()).st_size != self.size:
            self.is_sound = False
            self.path.unlink()  # which stops the other run too
            raise SecondWriter(
                f"{_second_writer(self._target)}, and the file system's locks did not stop it; "
                "the unfinished file was damaged, and has been removed"
            )

    def start_at(self, size: int) -> None:
        """
        Keep only the first ``size`` bytes. This comes before any :meth:`write`.

        EXAMPLES::

            sage: from pathlib import Path
            sage: from sage_quantum_magnusian.expansion.running.growing import growing
            sage: path = Path(tmp_filename()); _ = path.write_text("abc")
            sage: with growing(path, Path(tmp_filename())) as file:
            ....:     file.start_at(2)
            sage: path.read_text()
            'ab'
        """
        if not self._has_lock:
            with temporary_beside(self.path) as copy:
                old = self._stream
                self._stream = self._stack.enter_context(copy.open("a+b", buffering=0))
                if size:
                    old.seek(0)
                    with copy.open("ab") as buffered:
                        shutil.copyfileobj(old, buffered)
                    if copy.stat().st_size < size:
                        raise _second_writer(self._target)
                    self.sync()
                copy.replace(self.path)
        self._stream.truncate(size)
        self.size = size
        keep_private(self.path, self._target)

    def write(self, piece: bytes) -> None:
        """
        Append a piece.

        EXAMPLES::

            sage: from pathlib import Path
            sage: from sage_quantum_magnusian.expansion.running.growing import growing
            sage: with growing(Path(tmp_filename()), Path(tmp_filename())) as file:
            ....:     file.start_at(0); file.write(b"abc"); file.size
            3
        """
        self._require_untouched()
        rest = memoryview(piece)
        with as_error_of(self._target):
            while rest:
                rest = rest[self._stream.write(rest) :]
        self.size += len(piece)

    def sync(self) -> None:
        """
        Make what was written survive a crash of the machine.

        After a failure Linux drops the pages, and the next ``fsync`` succeeds without them.

        EXAMPLES::

            sage: from pathlib import Path
            sage: from sage_quantum_magnusian.expansion.running.growing import growing
            sage: with growing(Path(tmp_filename()), Path(tmp_filename())) as file:
            ....:     file.sync(); file.is_sound
            True
        """
        try:
            os.fsync(self._stream.fileno())
        except OSError as error:
            self.is_sound = False
            problem = f"the end of {self.path} did not reach the disk ({error.strerror})"
            raise OSError(error.errno, f"{problem}; the next run computes it again") from None

    def finish(self) -> None:
        """
        Give the file the name of its target.

        EXAMPLES::

            sage: from pathlib import Path
            sage: from sage_quantum_magnusian.expansion.running.growing import growing
            sage: target = Path(tmp_filename())
            sage: with growing(Path(tmp_filename()), target) as file:
            ....:     file.start_at(0); file.write(b"abc"); file.finish()
            sage: target.read_text()
            'abc'
        """
        self.sync()
        self._require_untouched()
        if self._has_lock:
            give_name(self.path, self._target)
            return
        with temporary_beside(self.path) as aside:  # where no other run can swap it any more
            self.path.replace(aside)
            try:
                if not self._is_at(aside):
                    raise _second_writer(self._target)
                give_name(aside, self._target)
            finally:
                with suppress(FileNotFoundError):
                    aside.replace(self.path)


def _second_writer(target: Path) -> SecondWriter:
    return SecondWriter(f"another run is writing {target} at this moment")


@contextmanager
def growing(path: Path, target: Path) -> Iterator[GrowingFile]:
    """
    Open the unfinished file ``path``, unless another thread or process is writing it.

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian.expansion.running.growing import growing
        sage: path = Path(tmp_filename())
        sage: with growing(path, Path("table")), growing(path, Path("table")):
        ....:     pass
        Traceback (most recent call last):
        ...
        sage_quantum_magnusian.expansion.running.growing.SecondWriter: another run is writing table ...
    """
    name = path.resolve()
    with ExitStack() as stack:
        with _claiming:  # before the file is opened, since closing it would free the other's lock
            if name in _claimed:
                raise _second_writer(target)
            stack.callback(_claimed.discard, name)
            _claimed.add(name)
        yield GrowingFile(path, target, stack)

r"""
A text that is being read: the reader's options, its errors and its warnings
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Collection
from inspect import currentframe
from typing import NamedTuple

from sage_quantum_magnusian.core.conventions import BASES
from sage_quantum_magnusian.runtime.messages.arguments import one_of

# The formats that a user can name, since a text may be valid in several of them.
INPUT_FORMATS = ("text", "wrapped", "edges", "graph6")


class Choices(NamedTuple):
    """
    What the user said of a text that can be read in several ways.

    ``colours_first`` lets the colours of an RB graph replace its labels in every format.
    ``legs`` and ``charged`` are as in ``read_quivers``, or as in ``read_diagrams``.
    """

    legs: str | None = None
    basis: str | None = None
    format: str | None = None
    colours_first: bool = False
    keep_going: bool = False
    charged: Collection[str] | None = None


def checked_choices(legs: str | None, basis: str | None) -> Choices:
    """
    Return the choices that every reader takes, if they are valid.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.source import checked_choices
        sage: checked_choices("drop", "rb")[:2]
        ('drop', 'RB')
    """
    if basis is not None:
        spelled = {name.lower(): name for name in BASES}
        basis = one_of(spelled.get(str(basis).lower(), basis), "basis", BASES)
    return Choices(None if legs is None else one_of(legs, "legs", ("keep", "drop")), basis)


class Source:
    """
    The ``text`` of the file ``name``. ``notes`` has the first warning of each kind.

    ``advance`` is told of the characters that have been read. A part of a file has its own
    ``first_line``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: Source("2->1").notes
        {}
    """

    def __init__(
        self, text: str, choices: Choices | None = None, name: str = "", first_line: int = 1
    ) -> None:
        self.text = text
        self.choices = choices or Choices()
        self.name = name
        self.notes: dict[str, str] = {}
        self.advance: Callable[[int], None] | None = None
        self._offset = self._furthest = 0
        self._line = first_line
        self._last_error = 0, -1  # its offset, and that of the line break before it

    def line(self, offset: int) -> int:
        r"""
        Return the number of a line. It is counted from the last one asked for, to stay linear.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.reading.source import Source
            sage: source = Source("a\nb\nc")
            sage: source.line(4), source.line(2)
            (3, 2)
        """
        if offset >= self._offset:
            self._line += self.text.count("\n", self._offset, offset)
        else:
            self._line -= self.text.count("\n", offset, self._offset)
        self._offset = offset
        if self.advance and offset > self._furthest + 10_000:
            self.advance(offset - self._furthest)
            self._furthest = offset
        return self._line

    def error(self, offset: int, problem: str) -> ValueError:
        r"""
        Return the error for a problem at this offset.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.reading.source import Source
            sage: Source("ab\ncd").error(4, "no d here")
            ValueError('line 2, column 2: no d here')
        """
        # One long line may have many errors, so its start is looked for only back to the last one.
        known, line_break = self._last_error if self._last_error[0] <= offset else (0, -1)
        line_break = max(line_break, self.text.rfind("\n", known, offset))
        self._last_error = offset, line_break
        return ValueError(f"line {self.line(offset)}, column {offset - line_break}: {problem}")

    def note(self, kind: str, line: int, message: str) -> None:
        """
        Keep a warning, unless there is one of this kind.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.reading.source import Source
            sage: source = Source("", name="a.txt")
            sage: source.note("legs", 1, "one"); source.note("legs", 2, "two"); source.notes
            {'legs': 'a.txt: line 1: one'}
        """
        if kind not in self.notes:
            file = f"{self.name}: " if self.name else ""
            place = f"line {line}: " if line and (self.name or line > 1) else ""
            self.notes[kind] = file + place + message

    def warn(self) -> None:
        """
        Give the warnings, at the line of the user's program that led here.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.reading.source import Source
            sage: source = Source(""); source.note("legs", 1, "a leg")
            sage: source.warn()
            doctest:...: UserWarning: a leg
        """
        for message in self.notes.values():
            warnings.warn(message, stacklevel=_depth_in_package())


def _depth_in_package() -> int:
    package = __name__.partition(".")[0]
    frame, depth = currentframe(), 0
    while frame and str(frame.f_globals.get("__name__")).startswith(package):
        frame, depth = frame.f_back, depth + 1
    return depth

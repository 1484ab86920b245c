r"""
Splitting text into tokens, with errors that give the line and the column
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from sage.all import Integer

from sage_quantum_magnusian.runtime.messages.text import MAX_DIGITS, shortened


class Token(NamedTuple):
    """A piece of text, the name of the pattern that it matched, and where it starts."""

    kind: str
    text: str
    offset: int


def error_at(text: str, offset: int, problem: str, first_line: int = 1) -> ValueError:
    r"""
    Return the error for a problem at this offset of ``text``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.tokens import error_at
        sage: error_at("ab\ncd", 4, "no d here")
        ValueError('line 2, column 2: no d here')
    """
    line = text.count("\n", 0, offset) + first_line
    column = offset - text.rfind("\n", 0, offset)
    return ValueError(f"line {line}, column {column}: {problem}")


class TokenStream:
    r"""
    The tokens of ``text``, with one token of look-ahead in ``current``.

    The named groups of ``pattern`` are the kinds. The kind ``skip`` is dropped, and the last token
    has the kind ``end``.

    EXAMPLES::

        sage: import re
        sage: from sage_quantum_magnusian.formats.reading.tokens import TokenStream
        sage: TokenStream(" 12", re.compile(r"(?P<skip> )|(?P<number>\d+)")).current
        Token(kind='number', text='12', offset=1)
    """

    def __init__(self, text: str, pattern: re.Pattern[str], first_line: int = 1) -> None:
        self._text = text
        self._first_line = first_line
        self._tokens = self._scan(pattern)
        self.current = next(self._tokens)

    def _scan(self, pattern: re.Pattern[str]) -> Iterator[Token]:
        offset = 0
        while offset < len(self._text):
            match = pattern.match(self._text, offset)
            if match is None:
                character = self._text[offset]
                problem = "this quote is never closed" if character == '"' else None
                raise self.error(problem or f"unexpected character {character!r}", offset)
            if match.lastgroup != "skip":
                yield Token(str(match.lastgroup), match.group(), offset)
            offset = match.end()
        while True:
            yield Token("end", "", offset)

    def take(self) -> Token:
        r"""
        Return the current token, and move on.

        EXAMPLES::

            sage: import re
            sage: from sage_quantum_magnusian.formats.reading.tokens import TokenStream
            sage: stream = TokenStream("1", re.compile(r"(?P<number>\d+)"))
            sage: stream.take().kind, stream.take().kind
            ('number', 'end')
        """
        token, self.current = self.current, next(self._tokens)
        return token

    def error(self, problem: str, offset: int | None = None) -> ValueError:
        """
        Return the error for a problem at ``offset``, by default at the current token.

        EXAMPLES::

            sage: import re
            sage: from sage_quantum_magnusian.formats.reading.tokens import TokenStream
            sage: TokenStream("", re.compile("a")).error("nothing here")
            ValueError('line 1, column 1: nothing here')
        """
        offset = self.current.offset if offset is None else offset
        return error_at(self._text, offset, problem, self._first_line)

    def expected(self, what: str) -> ValueError:
        """
        Return the error that ``what`` should stand in place of the current token.

        EXAMPLES::

            sage: import re
            sage: from sage_quantum_magnusian.formats.reading.tokens import TokenStream
            sage: TokenStream("", re.compile("a")).expected("a vertex")
            ValueError('line 1, column 1: expected a vertex, found the end of the text')
        """
        found = repr(shortened(self.current.text)) if self.current.text else "the end of the text"
        return self.error(f"expected {what}, found {found}")

    def integer(self, digits: str, offset: int) -> int:
        """
        Return the integer with these digits, unless there are too many.

        EXAMPLES::

            sage: import re
            sage: from sage_quantum_magnusian.formats.reading.tokens import TokenStream
            sage: TokenStream("", re.compile("a")).integer("-007", 0)
            -7
        """
        if len(digits) > MAX_DIGITS:
            raise self.error(f"a number may have at most {MAX_DIGITS} digits", offset)
        return int(Integer(digits, 10))

r"""
The tokenizer of all readers, which also keeps their limits on digits and on nesting

A format lists its kinds of tokens in a :class:`Lexicon`, and its parser walks through
:class:`Tokens`. What the lexicon does not know, or what is past a limit, becomes a token of the kind
``fault``. No parser takes that kind, so the fault is reported where the parser asks for
:meth:`Tokens.expected`, and all that stands before it is still read.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from sage_quantum_magnusian.formats.reading.literals import (
    MAX_DIGITS,
    MAX_NESTING,
    QUOTED,
    TOO_DEEP,
    TOO_MANY_DIGITS,
    has_too_many_digits,
)
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.runtime.messages.text import shortened


class Lexicon:
    r"""
    The tokens of a format: a pattern for each kind, tried in order, and the ``gap`` between tokens.

    Some kinds have a meaning here:

    - a ``sign``, an ``opening`` bracket or a ``closing`` bracket has its own text as its kind, or
      what ``spellings`` gives for that text
    - a ``number`` has a limited length
    - a kind in ``levels`` holds brackets of its own, which are nested that deep
    - a kind in ``nested`` starts with the first of its two marks, and goes on to the second mark
      that matches it. Of these, a ``comment`` is skipped.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.tokens import Lexicon, Source, Tokens
        sage: lexicon = Lexicon({"comment": "<", "sign": "[*×]"}, spellings={"×": "*"},
        ....:                   nested={"comment": ("<", ">")})
        sage: Tokens(Source("<a <b>> ×"), lexicon).kind
        '*'
    """

    def __init__(
        self,
        kinds: Mapping[str, str],
        *,
        gap: str = r"\s*",
        spellings: Mapping[str, str] = {},
        levels: Mapping[str, int] = {},
        nested: Mapping[str, tuple[str, str]] = {},
    ) -> None:
        choices = "".join(f"(?P<{kind}>{pattern})|" for kind, pattern in kinds.items())
        self.pattern = re.compile(rf"(?:{gap})(?:{choices}(?P<end>\Z)|(?P<fault>[\s\S]))")
        self.spellings, self.levels = spellings, levels
        self.marks = {
            kind: re.compile("({})|{}".format(*map(re.escape, pair)))
            for kind, pair in nested.items()
        }


class Tokens:
    """
    The tokens of a source from ``start`` to ``stop``, one at a time.

    The current token has a ``kind`` and a ``text``, and goes from ``offset`` to ``end``. The one
    before it ended at ``previous_end``. After the last one, the kind is ``end``. ``brackets`` has the
    offsets of those that are open, and ``fault`` says what is wrong with a token of that kind.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.tokens import Lexicon, Source, Tokens
        sage: tokens = Tokens(Source(" 12"), Lexicon({"number": "[0-9]+"}))
        sage: tokens.kind, tokens.text, tokens.offset
        ('number', '12', 1)
    """

    def __init__(
        self, source: Source, lexicon: Lexicon, start: int = 0, stop: int | None = None
    ) -> None:
        self.source = source
        self._lexicon = lexicon
        self._stop = len(source.text) if stop is None else stop
        self.brackets: list[int] = []
        self.fault = ""
        self.kind = self.text = ""
        self.previous_end = self.offset = self.end = start
        self.take()

    def take(self) -> str:
        """
        Return the text of the current token, and move on to the next.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.reading.tokens import Lexicon, Source, Tokens
            sage: tokens = Tokens(Source("1 2"), Lexicon({"number": "[0-9]+"}))
            sage: tokens.take(), tokens.take(), tokens.kind
            ('1', '2', 'end')
        """
        taken, lexicon, self.previous_end = self.text, self._lexicon, self.end
        kind = "comment"
        while kind == "comment":
            match = lexicon.pattern.match(self.source.text, self.end, self._stop)
            assert match and match.lastgroup  # its last choices take anything
            kind = match.lastgroup
            self.offset, self.end = match.span(kind)
            self.text = text = match[kind]
            if kind == "sign":
                kind = lexicon.spellings.get(text, text)
            elif kind == "opening":
                self.brackets.append(self.offset)
                kind = lexicon.spellings.get(text, text)
                if len(self.brackets) > MAX_NESTING:
                    kind, self.fault = "fault", TOO_DEEP
            elif kind == "closing":
                del self.brackets[-1:]
                kind = lexicon.spellings.get(text, text)
            elif kind in lexicon.levels:
                if len(self.brackets) + lexicon.levels[kind] > MAX_NESTING:
                    kind, self.fault = "fault", TOO_DEEP
            elif kind == "number" and has_too_many_digits(text):
                kind, self.fault = "fault", TOO_MANY_DIGITS
            elif kind == "fault":
                is_quote = text == '"'
                self.fault = (
                    "this quote is never closed" if is_quote else f"unexpected character {text!r}"
                )
            elif kind in lexicon.marks:
                kind = self._to_matching_mark(kind)
        self.kind = kind
        return taken

    def _to_matching_mark(self, kind: str) -> str:
        depth = 1
        for mark in self._lexicon.marks[kind].finditer(self.source.text, self.end, self._stop):
            depth += 1 if mark[1] else -1
            if not depth:
                self.end = mark.end()
                self.text = self.source.text[self.offset : self.end]
                return kind
        self.fault = f"this {'comment' if kind == 'comment' else 'string'} is never closed"
        return "fault"

    def takes(self, *kinds: str) -> bool:
        """
        Move on if the current token is of one of these kinds, and return whether it was.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.reading.tokens import Lexicon, Source, Tokens
            sage: tokens = Tokens(Source("+"), Lexicon({"sign": "[-+]"}))
            sage: tokens.takes("-"), tokens.takes("-", "+"), tokens.kind
            (False, True, 'end')
        """
        if found := self.kind in kinds:
            self.take()
        return found

    def require(self, kind: str, what: str = "") -> str:
        """
        Take a token that must be of this kind, and return its text. An error calls it ``what``.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.reading.tokens import Lexicon, Source, Tokens
            sage: Tokens(Source("+"), Lexicon({"sign": "[-+]"})).require("-")
            Traceback (most recent call last):
            ...
            ValueError: line 1, column 1: expected '-', found '+'
        """
        if self.kind != kind:
            raise self.expected(what or repr(kind))
        return self.take()

    def expected(self, what: str) -> ValueError:
        """
        Return the error that ``what`` should stand in place of the current token.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.reading.tokens import Lexicon, Source, Tokens
            sage: Tokens(Source(""), Lexicon({})).expected("a vertex")
            ValueError('line 1, column 1: expected a vertex, found the end of the text')
            sage: Tokens(Source("9" * 5000), Lexicon({"number": "[0-9]+"})).expected("a vertex")
            ValueError('line 1, column 1: a number may have at most 4000 digits')
        """
        source = self.source
        if self.kind == "fault":
            return source.error(self.offset, self.fault)
        if self.kind == "end" and self.brackets:
            bracket = Tokens(source, self._lexicon, self.brackets[-1])
            return source.error(bracket.offset, f"this {bracket.kind!r} is never closed")
        found = repr(shortened(self.text)) if self.text else "the end of the text"
        return source.error(self.offset, f"expected {what}, found {found}")


_JSON_OUTLINE = Lexicon(
    {"opening": r"[\[{]", "closing": r"[\]}]", "number": "[0-9]+"},
    gap=rf'(?:[^][{{}}"0-9]+|{QUOTED}|[0-9]{{1,{MAX_DIGITS}}}(?![0-9]))*',
)


def json_past_limit(source: Source, start: int = 0) -> Tokens | None:
    """
    Return the tokens at the first place where the JSON value at ``start`` is past a limit, if any.

    Python's own reader of JSON knows nothing of the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.tokens import Source, json_past_limit
        sage: json_past_limit(Source("[" * 60)).fault, json_past_limit(Source("[[2, 1]]"))
        ('brackets are nested more than 50 deep', None)
    """
    tokens = Tokens(source, _JSON_OUTLINE, start)
    while tokens.brackets and tokens.kind not in ("fault", "end"):
        tokens.take()
    return tokens if tokens.fault in (TOO_DEEP, TOO_MANY_DIGITS) else None

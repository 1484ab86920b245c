r"""
From Wolfram text to expressions, without evaluating anything
"""

from __future__ import annotations

import re
from collections.abc import Callable

from sage_quantum_magnusian.formats.reading.literals import MAX_DIGITS
from sage_quantum_magnusian.formats.reading.tokens import error_at
from sage_quantum_magnusian.formats.wolfram.characters import unescaped
from sage_quantum_magnusian.formats.wolfram.expressions import (
    INTEGER,
    MINUS_PRECEDENCE,
    OPERATORS,
    REAL,
    STRING,
    SYMBOL,
    Expression,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.messages.text import shortened
from sage_quantum_magnusian.runtime.progress import Progress

_MAX_BRACKETS = 50
_MAX_DEPTH = 150  # of brackets and operators together

# The signs \uf3d4, ... are how Mathematica copies its arrows.
_SPELLINGS = {
    spelling: sign
    for sign, spellings in {
        "->": ("\\[Rule]", "\uf522", "→"),
        ":>": ("\\[RuleDelayed]", "\uf51f"),
        "<->": ("\\[TwoWayRule]", "\uf120", "↔"),
        "\\[DirectedEdge]": ("\uf3d5",),
        "\\[UndirectedEdge]": ("\uf3d4",),
        "==": ("\\[Equal]", "\uf431"),
        "*": ("\\[Times]", "×"),
        "-": ("\\[Minus]", "\u2212"),
        "<|": ("\\[LeftAssociation]", "\uf113"),
        "|>": ("\\[RightAssociation]", "\uf114"),
    }.items()
    for spelling in spellings
}
_SIGNS = sorted({*OPERATORS, *_SPELLINGS, "<|", "|>", "..", "...", *"-&!'"}, key=len, reverse=True)
_NAMED_SIGNS = "|".join(sign[2:-1] for sign in _SIGNS if sign.startswith("\\["))
_BREAK = r"\\\r?\n[ \t]*"  # Put breaks long numbers and names in this way
_LETTER = (
    rf"[^\W\d_]|\$|\\\[(?!(?:{_NAMED_SIGNS}|IndentingNewLine)\])[A-Za-z]+\]|\\:[0-9a-fA-F]{{4}}"
)
_NAME = rf"`?(?:{_LETTER})(?:[^\W_]+|(?:{_BREAK})?(?:`(?:{_BREAK})?)?(?:{_LETTER})|{_BREAK}[0-9])*"
_DIGITS = rf"[0-9]+(?:{_BREAK}[0-9]+)*"
_TOKEN = re.compile(
    rf"""(?:[\s\ufeff]+|{_BREAK}|\\\[IndentingNewLine\])*(?:
    (?P<bracket>[][{{}},)]|\((?!\*))
    |(?P<symbol>{_NAME})
    |(?P<real>(?:{_DIGITS}\.(?!\.)(?:{_DIGITS})?|\.{_DIGITS}|{_DIGITS}(?=`|\*\^))
        (?:``?[0-9.]*)?(?:\*\^[-+]?[0-9]+)?)
    |(?P<integer>{_DIGITS})
    |(?P<string>"[^"\\]*(?:\\.[^"\\]*)*")
    |(?P<comment>\(\*)
    |(?P<sign>{"|".join(map(re.escape, _SIGNS))})
    |(?P<blank>_\.(?![.0-9])|_{{1,3}}(?:{_NAME})?)
    |(?P<slot>\#\#?[0-9]*|%+[0-9]*)
    |(?P<end>\Z)
    |(?P<other>.))""",
    re.VERBOSE | re.DOTALL,
)
_COMMENT_MARK = re.compile(r"\(\*|\*\)")
_USUAL_CONTEXT = re.compile(r"\A(?:System|Global|\$CellContext)?`(?!.*`)")
_CLOSING = {"[": "]", "{": "}", "(": ")", "<|": "|>"}
_OPERANDS = frozenset(("symbol", "integer", "real", "string", "slot", "blank", "{", "(", "<|"))
_ENDINGS = frozenset((",", "end", *_CLOSING.values()))
_FLAT = frozenset((";", "+", "*", ".", "|", "||", "&&", "<>", "**", "=="))
_FROM_THE_RIGHT = frozenset(("=", ":=", "->", ":>", "<->", "^", "/@", "@@", "@@@", "@"))
_POSTFIX = {
    "&": ("Function", 90),
    "!": ("Factorial", 610),
    "'": ("Derivative", 670),
    "..": ("Repeated", 170),
    "...": ("RepeatedNull", 170),
}

# Takes the offset of a list or a symbol, and may return an expression there and its end.
Shortcut = Callable[[int], tuple[Expression, int] | None]


def _applied(function: Expression, arguments: tuple[Expression, ...], offset: int) -> Expression:
    if name := function.symbol:
        return Expression(name, arguments, offset, function.value)
    return Expression(function, arguments, offset)


class Parser:
    """
    A reader of the statements of ``text``, in turn. ``offset`` is that of the next token.

    Two functions keep a long table quick and small, and act where only lists and associations are
    open: ``shortcut`` is tried before parsing, and ``condense`` replaces each finished item.
    ``error`` makes the error for a problem at an offset, and ``advance`` is told of the characters
    that have been read.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.parser import Parser
        sage: Parser("(* one *) f[1]").offset
        10
    """

    def __init__(
        self,
        text: str,
        *,
        shortcut: Shortcut | None = None,
        condense: Callable[[Expression], Expression] | None = None,
        error: Callable[[int, str], ValueError] | None = None,
        advance: Callable[[int], None] | None = None,
    ) -> None:
        self._text = text
        self._shortcut = shortcut
        self._condense = condense
        self._error = error or (lambda offset, problem: error_at(text, offset, problem))
        self._tell, self._told = advance, 0
        self.restart(0)

    def restart(self, offset: int) -> None:
        """
        Go on at ``offset``, outside all brackets.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.wolfram.parser import Parser
            sage: parser = Parser("{a, b}"); parser.restart(3); parser.statement().symbol
            'b'
        """
        self._open: list[tuple[str, int]] = []
        self._calls = self._depth = 0
        self._end = offset
        self._advance()
        self._skip_separators()

    def _advance(self) -> None:
        self._last_end = end = self._end
        while True:
            match = _TOKEN.match(self._text, end)
            assert match is not None and match.lastgroup  # its last choices take anything
            kind = match.lastgroup
            self.offset, end = match.span(kind)
            if kind != "comment":
                break
            depth = 1
            while depth and (mark := _COMMENT_MARK.search(self._text, end)):
                end, depth = mark.end(), depth + (1 if mark[0] == "(*" else -1)
            if depth:
                break
        self._end = end
        self._word = word = match[kind]
        self._kind = (
            word if kind == "bracket" else _SPELLINGS.get(word, word) if kind == "sign" else kind
        )

    def _expected(self, what: str) -> ValueError:
        if self._kind == "end" and self._open:
            bracket, offset = self._open[-1]
            return self._error(offset, f"this {bracket!r} is never closed")
        if self._kind == "comment":
            problem = "this comment is never closed"
        elif self._word == '"':
            problem = "this quote is never closed"
        elif self._kind == "other":
            problem = f"unexpected character {self._word!r}"
        else:
            found = repr(shortened(self._word)) if self._word else "the end of the text"
            problem = f"expected {what}, found {found}"
        return self._error(self.offset, problem)

    def _items(self, is_list: bool = False) -> tuple[Expression, ...]:
        closing = _CLOSING[self._kind]
        if len(self._open) > _MAX_BRACKETS:
            raise self._error(self.offset, f"brackets are nested more than {_MAX_BRACKETS} deep")
        self._open.append((self._kind, self.offset))
        self._calls += not is_list
        self._advance()
        items = []
        while self._kind != closing:
            item = self._expression(0)
            items.append(self._condense(item) if self._condense and not self._calls else item)
            if self._kind == ",":
                self._advance()
            elif self._kind != closing:
                raise self._expected(f"a comma or {closing!r}")
        self._open.pop()
        if self._tell and self.offset > self._told + 10_000:
            self._tell(self.offset - self._told)
            self._told = self.offset
        self._calls -= not is_list
        self._advance()
        return tuple(items)

    def _atom(self) -> Expression:
        kind, word, offset = self._kind, self._word, self.offset
        if kind == "string":
            self._advance()
            return Expression(STRING, (), offset, unescaped(word[1:-1]))
        if "\\" in word:
            word = unescaped(re.sub(_BREAK, "", word))
        if kind in ("integer", "real") and len(word) > MAX_DIGITS:
            raise self._error(offset, f"a number may have at most {MAX_DIGITS} digits")
        self._advance()
        if kind == "symbol":
            if self._kind == "blank" and self.offset == self._last_end:
                return Expression(
                    "Pattern", (Expression(SYMBOL, (), offset, word), self._atom()), offset
                )
            return Expression(
                SYMBOL, (), offset, _USUAL_CONTEXT.sub("", word) if "`" in word else word
            )
        if kind == "integer":
            return Expression(INTEGER, (), offset, int(word))
        if kind == "real":
            return Expression(REAL, (), offset, word)
        head = "Blank" if kind == "blank" else "Out" if word[0] == "%" else "Slot"
        rest = word.lstrip("_#")
        return Expression(head, (Expression(SYMBOL, (), offset, rest),) if rest else (), offset)

    def _operand(self) -> Expression:
        kind, offset = self._kind, self.offset
        if self._shortcut and not self._calls and kind in ("{", "symbol"):  # noqa: SIM102
            if found := self._shortcut(offset):
                self._end = found[1]
                self._advance()
                return found[0]
        if kind == "{":
            return Expression("List", self._items(is_list=True), offset)
        if kind == "<|":
            return Expression("Association", self._items(is_list=True), offset)
        if kind == "(":
            inside = self._items()
            if len(inside) != 1:
                raise self._error(offset, "expected one expression in these parentheses")
            return inside[0]
        if kind in _OPERANDS:
            return self._atom()
        if kind == ";;":  # its start is left out
            return Expression(INTEGER, (), offset, 1)
        if kind not in ("-", "+", "!"):
            raise self._expected("an expression")
        self._advance()
        if kind == "!":
            return Expression("Not", (self._expression(230),), offset)
        operand = self._expression(MINUS_PRECEDENCE)
        if kind == "+":
            return operand
        if isinstance(operand.value, int):
            return Expression(INTEGER, (), offset, -operand.value)
        return Expression("Minus", (operand,), offset)

    def _operator(self) -> str | None:
        """Return the infix or postfix operator that comes next, also one that is not written."""
        kind = self._kind
        if kind in _ENDINGS:
            return None
        if not self._open and (kind == ";" or (kind != "[" and "\n" in self._gap())):
            return None
        return "*" if kind in _OPERANDS else "+" if kind == "-" else kind

    def _gap(self) -> str:
        return re.sub(_BREAK, "", self._text[self._last_end : self.offset])

    def _infix(self, left: Expression, sign: str) -> Expression:
        head, precedence = OPERATORS[sign]
        operands = [left]
        while len(operands) == 1 or (sign in _FLAT and self._operator() == sign):
            kind, offset = self._kind, self.offset
            if kind not in _OPERANDS:
                self._advance()
            if sign in (";", ";;") and self._kind in _ENDINGS:
                operands.append(Expression(SYMBOL, (), offset, "Null"))
                break
            right = self._expression(precedence - (sign in _FROM_THE_RIGHT))
            operands.append(Expression("Minus", (right,), offset) if kind == "-" else right)
        if sign in ("@", "//"):
            function, argument = operands if sign == "@" else reversed(operands)
            return _applied(function, (argument,), left.offset)
        return Expression(head, tuple(operands), left.offset)

    def _deepen(self) -> None:
        self._depth += 1
        if self._depth > _MAX_DEPTH:
            raise self._error(self.offset, f"expressions are nested more than {_MAX_DEPTH} deep")

    def _expression(self, above: int) -> Expression:
        """Return an expression whose operators have precedences over ``above``."""
        depth = self._depth
        self._deepen()
        left = self._operand()
        while sign := self._operator():
            if sign == "[" and self._text.startswith("[[", self.offset):
                self._advance()
                left = Expression("Part", (left, *self._items()), left.offset)
                if self._kind != "]":
                    raise self._expected("']'")
                self._advance()
            elif sign == "[":
                left = _applied(left, self._items(), left.offset)
            elif sign in OPERATORS and OPERATORS[sign][1] > above:
                left = self._infix(left, sign)
            elif sign in _POSTFIX and _POSTFIX[sign][1] > above:
                left = Expression(_POSTFIX[sign][0], (left,), left.offset)
                self._advance()
            else:
                break
            self._deepen()
        self._depth = depth
        return left

    def statement(self) -> Expression | None:
        """
        Return the next statement, or ``None`` at the end.

        A statement ends at a semicolon or a comma, or with a line on which it is complete.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.wolfram.parser import Parser
            sage: parser = Parser("a = 1;")
            sage: parser.statement().head, parser.statement()
            ('Set', None)
        """
        if self._kind == "end":
            return None
        found = self._expression(0)
        self._skip_separators()
        return found

    def _skip_separators(self) -> None:
        while self._kind in (";", ","):
            self._advance()


def parse_expressions(text: str) -> list[Expression]:
    """
    Return the statements of ``text``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
        sage: (x,) = parse_expressions("FeynArts`Vertex[3][5, a -> b]")
        sage: x.head.head, x.head.arguments[0].value, [(y.head, y.offset) for y in x.arguments]
        ('Vertex', 3, [('<integer>', 19), ('Rule', 22)])
        sage: parse_expressions("f[1, {2]")
        Traceback (most recent call last):
        ...
        ValueError: line 1, column 8: expected a comma or '}', found ']'
    """
    if len(text) < 100_000:
        return list(iter(Parser(text).statement, None))
    with Progress("reading", len(text), costs.PARSED_CHARACTER * len(text)) as bar:
        return list(iter(Parser(text, advance=bar.advance).statement, None))

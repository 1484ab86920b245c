r"""
From Wolfram text to expressions, without evaluating anything
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import lru_cache

from sage_quantum_magnusian.formats.reading.literals import MAX_NESTING, QUOTED
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.reading.tokens import Lexicon, Tokens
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

_MAX_DEPTH = 3 * MAX_NESTING  # of brackets and operators together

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
_POSTFIX = {
    "&": ("Function", 90),
    "!": ("Factorial", 610),
    "'": ("Derivative", 670),
    "++": ("Increment", 660),
    "--": ("Decrement", 660),
    "..": ("Repeated", 170),
    "...": ("RepeatedNull", 170),
}
_SIGNS = sorted({*OPERATORS, *_SPELLINGS, *"-&!'`", "..", "..."}, key=len, reverse=True)
_NAMED_SIGNS = "|".join(sign[2:-1] for sign in _SIGNS if sign.startswith("\\["))
_BREAK = r"\\\r?\n[ \t]*"  # Put breaks long numbers and names in this way
_LETTER = (
    rf"[^\W0-9_]|\$|\\\[(?!(?:{_NAMED_SIGNS}|IndentingNewLine)\])[A-Za-z]+\]|\\:[0-9a-fA-F]{{4}}"
)
_NAME = rf"`?(?:{_LETTER})(?:[^\W_]+|(?:{_BREAK})?(?:`(?:{_BREAK})?)?(?:{_LETTER})|{_BREAK}[0-9])*"
_DIGITS = rf"[0-9]+(?:{_BREAK}[0-9]+)*"
# Most of a table is like DirectedEdge[2, 1] or {1, 2, e1}, or is a list of these. To save time,
# each is one token.
_PLAIN_ATOM = re.compile(r'[0-9]{1,9}|[A-Za-z][A-Za-z0-9]*|"[A-Za-z0-9]*"')
_ATOMS = rf"\s*(?:{_PLAIN_ATOM.pattern})(?:,\s*(?:{_PLAIN_ATOM.pattern})){{0,99}}"
_FLAT = rf"(?:[A-Za-z]+\[{_ATOMS}\]|\{{{_ATOMS}\}})"
_FLAT_ITEM = re.compile(r"[A-Za-z{][^]}]*.")  # within a list that is known to hold only such
_LEXICON = Lexicon(
    {
        "flat": _FLAT,
        "flat_items": rf"\{{{_FLAT}(?:,\s*{_FLAT}){{0,99}}\}}",
        "comment": r"\(\*",
        "opening": r"[\[{(\uf113]|<\||\\\[LeftAssociation\]",
        "closing": r"[\]})\uf114]|\|>|\\\[RightAssociation\]",
        "number": rf"(?:{_DIGITS}(?:\.(?!\.)(?:{_DIGITS})?)?|\.{_DIGITS})"
        r"(?:``?[0-9.]*)?(?:\*\^[-+]?[0-9]+)?",
        "symbol": _NAME,
        "string": QUOTED,
        # Before an operand, as in a--b, these are two signs.
        "sign": r",|(?:\+\+|--)(?=\s*[]}),;&*/^=])|" + "|".join(map(re.escape, _SIGNS)),
        "blank": rf"_\.(?![.0-9])|_{{1,3}}(?:{_NAME})?",
        "slot": r"##?[0-9]*|%+[0-9]*",
    },
    gap=rf"[\s\ufeff]*(?:(?:{_BREAK}|\\\[IndentingNewLine\])[\s\ufeff]*)*",
    spellings=_SPELLINGS,
    levels={"flat": 1, "flat_items": 2},
    nested={"comment": ("(*", "*)")},
)
_USUAL_CONTEXT = re.compile(r"\A(?:System|Global|\$CellContext)?`(?!.*`)")
_ASSIGNMENT = re.compile(r"\s*=(?![=!])")
CLOSING = {"[": "]", "{": "}", "(": ")", "<|": "|>"}
_OPERANDS = frozenset(
    ("flat", "flat_items", "symbol", "number", "string", "slot", "blank", "{", "(", "<|")
)
_ENDINGS = frozenset((",", "end", *CLOSING.values()))
_ASSOCIATIVE = frozenset((";", "+", "*", ".", "|", "||", "&&", "<>", "**", "=="))
_FROM_THE_RIGHT = frozenset(("=", ":=", "->", ":>", "<->", "^", "/@", "@@", "@@@", "@"))


def note_passed_over(source: Source, offset: int, text: str) -> None:
    """
    Warn of a text that is left out, as it is not understood and stands where no edge can.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: MixedQuiver("Graph[{2 -> 1}, ImageSize -> 2 *]")  # indirect doctest
        doctest:...: UserWarning: 'ImageSize -> 2 *' is not understood, and is passed over
        MixedQuiver('2->1')
    """
    message = f"{shortened(' '.join(text.split()))!r} is not understood, and is passed over"
    source.note("not understood", source.line(offset), message)


def _applied(function: Expression, arguments: tuple[Expression, ...], offset: int) -> Expression:
    if name := function.symbol:
        return Expression(name, arguments, offset, function.value)
    return Expression(function, arguments, offset)


@lru_cache(1 << 14)
def _flat_at_zero(text: str) -> tuple[Expression, bool]:
    """Return a flat expression as if a text began with it, and whether it is an edge of integers."""
    name = text.partition("[")[0] if text[0] != "{" else None
    atoms = []
    for x in _PLAIN_ATOM.finditer(text, len(name or "")):
        head = INTEGER if x[0].isdigit() else STRING if x[0][0] == '"' else SYMBOL
        value = int(x[0]) if head == INTEGER else x[0].strip('"')
        atoms.append(Expression(head, (), x.start(), value))
    is_edge = name in ("DirectedEdge", "UndirectedEdge") and {x.head for x in atoms} == {INTEGER}
    return Expression(name or "List", tuple(atoms), 0, name), is_edge


def _flat(text: str, offset: int) -> Expression:
    (head, atoms, _, name), is_edge = _flat_at_zero(text)
    make = tuple.__new__  # which takes half the time of Expression(...)
    if not is_edge:  # no error can point at an integer end, so such ends are shared as they are
        atoms = tuple([make(Expression, (h, (), offset + k, value)) for h, _, k, value in atoms])
    return make(Expression, (head, atoms, offset, name))


class Parser(Tokens):
    """
    A reader of the statements of a source in turn, from the offset ``start`` on.

    A long table would fill the memory with expressions. So as a list or an association outside all
    calls grows, ``condense`` gets its head and its items from time to time, and may replace them.

    An item in brackets that cannot be parsed is left out with a warning, if ``is_dispensable`` says
    so. That gets the head of the brackets, the items before it, and its text with the next token.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.parser import Parser, Source
        sage: Parser(Source("{a, b}"), 3).statement().symbol
        'b'
    """

    def __init__(
        self,
        source: Source,
        start: int = 0,
        condense: Callable[[str, list[Expression]], None] | None = None,
        is_dispensable: Callable[[str, list[Expression], str], bool] | None = None,
    ) -> None:
        super().__init__(source, _LEXICON, start)
        self._condense, self._is_dispensable = condense, is_dispensable
        self._heads: list[str] = []  # of the brackets around the expression that is being read
        self._depth = 0
        self._skip_separators()

    def _items(self, head: str = "") -> tuple[Expression, ...]:
        closing = CLOSING[self.kind]
        self._heads.append(head)
        brackets, level, depth = self.brackets[:], len(self._heads), self._depth
        self.take()
        items: list[Expression] = []
        while self.kind != closing:
            start = self.offset
            try:
                item = self._expression(0)
                if self.kind not in (",", closing):
                    raise self.expected(f"a comma or {closing!r}")
                items.append(item)
            except ValueError:
                self.brackets, self._heads[level:], self._depth = brackets[:], [], depth
                if not self._passes_over(start, closing, items):
                    raise
            if self.kind == ",":
                self.take()
            if items and len(items) % 50 == 0:
                self.source.line(self.offset)  # which shows the progress
                if self._condense and set(self._heads) <= {"List", "Association"}:
                    self._condense(head, items)
        self._heads.pop()
        self.take()
        return tuple(items)

    def _passes_over(self, start: int, closing: str, items: list[Expression]) -> bool:
        """Go on to the end of the item at ``start``, if its brackets match and it is dispensable."""
        self.end, closings = start, [closing]
        self.take()
        while len(closings) > 1 or self.kind not in (",", closing):
            if self.kind in CLOSING:
                closings.append(CLOSING[self.kind])
            elif self.kind in ("fault", "end", *CLOSING.values()) and self.kind != closings.pop():
                return False
            self.take()
        text = self.source.text[start : self.offset].strip()
        if not (text and self._is_dispensable):
            return False
        if is_dispensable := self._is_dispensable(self._heads[-1], items, text + self.text):
            note_passed_over(self.source, start, text)
        return is_dispensable

    def _atom(self) -> Expression:
        kind, offset, word = self.kind, self.offset, self.take()
        if kind == "string":
            return Expression(STRING, (), offset, unescaped(word[1:-1]))
        if "\\" in word:
            word = unescaped(re.sub(_BREAK, "", word))
        if kind == "number":
            if word.isdigit():
                return Expression(INTEGER, (), offset, int(word))
            return Expression(REAL, (), offset, word)
        if kind == "symbol":
            if self.kind == "blank" and self.offset == self.previous_end:
                name = Expression(SYMBOL, (), offset, word)
                return Expression("Pattern", (name, self._atom()), offset)
            word = _USUAL_CONTEXT.sub("", word) if "`" in word else word
            return Expression(SYMBOL, (), offset, word)
        head = "Blank" if kind == "blank" else "Out" if word[0] == "%" else "Slot"
        rest = word.lstrip("_#")
        return Expression(head, (Expression(SYMBOL, (), offset, rest),) if rest else (), offset)

    def _operand(self) -> Expression:
        kind, offset = self.kind, self.offset
        if kind == "flat":
            return _flat(self.take(), offset)
        if kind == "flat_items":
            pieces = _FLAT_ITEM.finditer(self.take(), 1)
            items = [_flat(x[0], offset + x.start()) for x in pieces]
            return Expression("List", tuple(items), offset)
        if kind in ("{", "<|"):
            head = "List" if kind == "{" else "Association"
            return Expression(head, self._items(head), offset)
        if kind == "(":
            inside = self._items()
            if len(inside) != 1:
                raise self.source.error(offset, "expected one expression in these parentheses")
            return inside[0]
        if kind in _OPERANDS:
            return self._atom()
        if kind == ";;":  # its start is left out
            return Expression(INTEGER, (), offset, 1)
        if not self.takes("-", "+", "!"):
            raise self.expected("an expression")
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
        kind = self.kind
        if kind in _ENDINGS or (not self._heads and self._ends_statement()):
            return None
        return "*" if kind in _OPERANDS else "+" if kind == "-" else kind

    def _ends_statement(self) -> bool:
        text = self.source.text
        if self.kind in (";", ";;") or (
            self.kind == "symbol" and _ASSIGNMENT.match(text, self.end)
        ):
            return True
        gap = re.sub(_BREAK, "", text[self.previous_end : self.offset])
        return "\n" in gap and self.kind not in ("[", "=")

    def _infix(self, left: Expression, sign: str) -> Expression:
        head, precedence = OPERATORS[sign]
        operands = [left]
        while len(operands) == 1 or (sign in _ASSOCIATIVE and self._operator() == sign):
            kind, offset = self.kind, self.offset
            if kind not in _OPERANDS:
                self.take()
            if sign in (";", ";;") and self.kind in _ENDINGS:
                operands.append(Expression(SYMBOL, (), offset, "Null"))
                break
            right = self._expression(precedence - (sign in _FROM_THE_RIGHT))
            operands.append(Expression("Minus", (right,), offset) if kind == "-" else right)
        if sign in ("@", "//"):
            function, argument = operands if sign == "@" else reversed(operands)
            return _applied(function, (argument,), left.offset)
        return Expression(head, tuple(operands), left.offset)

    def _expression(self, above: int) -> Expression:
        """Return an expression whose operators have precedences over ``above``."""
        depth = self._depth
        self._depth += 1
        left = self._operand() if depth < _MAX_DEPTH else None
        while left and self.kind not in _ENDINGS and (sign := self._operator()):
            if sign == "[" and self.source.text.startswith("[[", self.offset):
                self.take()
                left = Expression("Part", (left, *self._items()), left.offset)
                self.require("]")
            elif sign == "[":
                left = _applied(left, self._items(left.symbol or ""), left.offset)
            elif sign in OPERATORS and OPERATORS[sign][1] > above:
                left = self._infix(left, sign)
            elif sign in _POSTFIX and _POSTFIX[sign][1] > above:
                left = Expression(_POSTFIX[sign][0], (left,), left.offset)
                self.take()
            else:
                break
            self._depth += 1
            if self._depth > _MAX_DEPTH:
                left = None
        if left is None:
            problem = f"expressions are nested more than {_MAX_DEPTH} deep"
            raise self.source.error(self.offset, problem)
        self._depth = depth
        return left

    def statement(self) -> Expression | None:
        """
        Return the next statement, or ``None`` at the end.

        A statement ends at a semicolon or a comma, with a line on which it is complete, or before
        the next assignment.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.wolfram.parser import Parser, Source
            sage: parser = Parser(Source("a = 1;"))
            sage: parser.statement().head, parser.statement()
            ('Set', None)
        """
        if self.kind == "end":
            return None
        found = self._expression(0)
        self._skip_separators()
        return found

    def _skip_separators(self) -> None:
        while self.kind in (";", ";;", ","):
            self.take()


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
    source = Source(text)
    with Progress("reading", len(text), costs.PARSED_CHARACTER * len(text)) as bar:
        source.advance = bar.advance
        return list(iter(Parser(source).statement, None))

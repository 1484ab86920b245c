r"""
Wolfram expressions as plain data, and their text
"""

from __future__ import annotations

import json
from collections.abc import Iterable, Iterator
from fractions import Fraction
from math import prod
from typing import NamedTuple

# The heads of atoms, which no symbol can be mistaken for.
INTEGER, REAL, STRING, SYMBOL = "<integer>", "<real>", "<string>", "<symbol>"

# The head and the precedence of each infix operator. A higher precedence binds more tightly.
OPERATORS = {
    ";": ("CompoundExpression", 10),
    "=": ("Set", 40),
    ":=": ("SetDelayed", 40),
    **dict.fromkeys(("+=", "-=", "*=", "/="), ("Update", 100)),
    "//": ("Postfix", 70),
    "|->": ("Function", 90),
    "/.": ("ReplaceAll", 110),
    "//.": ("ReplaceRepeated", 110),
    "->": ("Rule", 120),
    ":>": ("RuleDelayed", 120),
    "<->": ("TwoWayRule", 125),
    "/;": ("Condition", 130),
    "~~": ("StringExpression", 135),
    ":": ("Pattern", 150),
    "|": ("Alternatives", 160),
    "||": ("Or", 215),
    "&&": ("And", 220),
    "===": ("SameQ", 285),
    "=!=": ("UnsameQ", 285),
    "==": ("Equal", 290),
    "!=": ("Unequal", 290),
    "<": ("Less", 290),
    "<=": ("LessEqual", 290),
    ">": ("Greater", 290),
    ">=": ("GreaterEqual", 290),
    "\\[DirectedEdge]": ("DirectedEdge", 295),
    "\\[UndirectedEdge]": ("UndirectedEdge", 295),
    ";;": ("Span", 305),
    "+": ("Plus", 310),
    "*": ("Times", 400),
    "/": ("Divide", 470),
    ".": ("Dot", 490),
    "**": ("NonCommutativeMultiply", 510),
    "^": ("Power", 590),
    "<>": ("StringJoin", 600),
    "/@": ("Map", 620),
    "@@": ("Apply", 620),
    "@@@": ("MapApply", 620),
    "/*": ("RightComposition", 624),
    "@*": ("Composition", 625),
    "~": ("Infix", 630),
    "@": ("Prefix", 640),
    "?": ("PatternTest", 680),
    "::": ("MessageName", 750),
    "^^": ("BaseForm", 760),
}
MINUS_PRECEDENCE = 480
_WRITTEN = {
    head: (sign if sign in ("*", "/", "^") else f" {sign} ", precedence)
    for sign, (head, precedence) in OPERATORS.items()
    if sign in ("+", "*", "/", "^", ".", "->", "==")
}


class Expression(NamedTuple):
    """
    An atom or ``head[arguments]``, which starts at ``offset`` of its text.

    The ``head`` of an atom is ``INTEGER``, ``REAL``, ``STRING`` or ``SYMBOL``, and its ``value`` is
    an ``int`` or text. Otherwise ``head`` is a name without its context, while ``value`` has the
    context too. In ``f[a][b]`` the head is itself an expression. Operators have the heads of
    ``OPERATORS``, with ``a - b`` as ``Plus[a, Minus[b]]``.
    """

    head: str | Expression
    arguments: tuple[Expression, ...]
    offset: int
    value: object = None

    def __hash__(self) -> int:
        return self.offset  # a head is looked up in sets of names, and may be a large expression

    @property
    def symbol(self) -> str | None:
        """
        The name of a symbol without its context, or ``None`` for any other expression.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
            sage: [x.symbol for x in parse_expressions('FeynArts`Incoming; "a"')]
            ['Incoming', None]
        """
        return str(self.value).rpartition("`")[2] if self.head == SYMBOL else None


def parts(expression: Expression) -> Iterator[Expression]:
    """
    Yield the expression and all expressions in it, in the order of the text.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.expressions import parts
        sage: from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
        sage: [x.head for x in parts(*parse_expressions("{f[1], a}"))]
        ['List', 'f', '<integer>', '<symbol>']
    """
    stack = [expression]
    while stack:
        yield (part := stack.pop())
        stack += reversed(part.arguments)
        if isinstance(part.head, Expression):
            stack.append(part.head)


def flattened(expressions: Iterable[Expression], *heads: str) -> Iterator[Expression]:
    """
    Yield the expressions, with lists and with those of the other ``heads`` opened.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.expressions import flattened
        sage: from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
        sage: [x.symbol for x in flattened(parse_expressions("a; {b, f[c]}"), "f")]
        ['a', 'b', 'c']
    """
    for x in expressions:
        if x.head == "List" or x.head in heads:
            yield from flattened(x.arguments, *heads)
        else:
            yield x


def exact_number(expression: Expression) -> Fraction | None:
    """
    Return the number that integers make by the four basic operations, or else ``None``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.expressions import exact_number
        sage: from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
        sage: [exact_number(x) for x in parse_expressions("-(1/2); Rational[2, 6]; 1/0; x")]
        [Fraction(-1, 2), Fraction(1, 3), None, None]
    """
    head, arguments, _, value = expression
    if isinstance(value, int):
        return Fraction(value)
    if head not in ("Minus", "Plus", "Times", "Divide", "Rational"):
        return None
    found = [x.value if isinstance(x.value, int) else exact_number(x) for x in arguments]
    numbers = [x for x in found if x is not None]
    if len(numbers) != len(arguments):
        return None
    if head in ("Plus", "Times"):
        return Fraction(sum(numbers) if head == "Plus" else prod(numbers))
    if head == "Minus":
        return Fraction(-numbers[0]) if len(numbers) == 1 else None
    return Fraction(numbers[0], numbers[1]) if len(numbers) == 2 and numbers[1] else None


def input_form(expression: Expression, *, quotes: bool = True, within: int = 0) -> str:
    """
    Return the text of an expression, with the same spacing however it was written.

    It is put in parentheses if it binds no more tightly than the precedence ``within``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.wolfram.expressions import input_form
        sage: from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions
        sage: print(*map(input_form, parse_expressions('-F[2,{1}]; p1-2(p2+k); f["a"][b]')), sep="; ")
        -F[2, {1}]; p1 - 2*(p2 + k); f["a"][b]
    """
    head, arguments, _, value = expression
    if head == STRING and quotes:
        return json.dumps(value, ensure_ascii=False)
    if head in (INTEGER, REAL, STRING, SYMBOL):
        text, precedence = str(value), MINUS_PRECEDENCE if str(value)[:1] == "-" else 1000
    elif head == "Divide" and (number := exact_number(expression)) is not None:
        text, precedence = str(number), OPERATORS["/"][1]
    elif head == "Minus" and len(arguments) == 1:
        text = "-" + input_form(arguments[0], quotes=quotes, within=OPERATORS["+"][1])
        precedence = MINUS_PRECEDENCE
    elif isinstance(head, str) and head in _WRITTEN and len(arguments) > 1:
        sign, precedence = _WRITTEN[head]
        first, *others = (input_form(x, quotes=quotes, within=precedence) for x in arguments)
        text = first + "".join(
            f" - {x[1:]}" if head == "Plus" and x[:1] == "-" else sign + x for x in others
        )
    else:
        inside = ", ".join(input_form(x, quotes=quotes) for x in arguments)
        if isinstance(head, Expression):
            return f"{input_form(head, quotes=quotes, within=999)}[{inside}]"
        return f"{{{inside}}}" if head == "List" else f"{value or head}[{inside}]"
    return f"({text})" if precedence <= within else text

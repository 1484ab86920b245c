r"""
Diagrams that are written as products of functions, in the syntax of FORM, Maple or Mathematica

QGRAF and the generator of FORM write a diagram as one product, such as
``-1/2*vrtx(h(-1,p),h(1,k),h(2,-k))``. This module finds the products, whether they stand in folds, in
assignments, in a sum or in a list. ``qgraf.py`` and ``nodes.py`` say what the functions mean.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from fractions import Fraction
from math import prod
from typing import NamedTuple

from sage_quantum_magnusian.formats.reading.literals import RATIONAL
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.reading.tokens import Lexicon, Tokens
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.messages.text import shortened
from sage_quantum_magnusian.runtime.progress import Progress

# The start of a function that has the end of a line for an argument, as in vx(h(1 or node_(3,g,h(k1.
VERTEX = (
    r"[(\[]\s*(?:[0-9]+\s*,\s*)?(?:[^\s()\[\],]+|\[[^\]\n]*\])\s*[(\[]\s*(?:\w+\s*[,(\[]\s*)?[-+]?[0-9]"
    r"|\b(?:node|edge)_\(\s*[0-9]|\bvx\("
)
_VERTEX = re.compile(VERTEX)
# A style of QGRAF doubles the bracket, and templates for FeynGraph that copy it print both.
_FOLD = r"^[ \t]*\*--#(?P<bracket>[\[\]])(?P=bracket)?(?P<name>[^:\n]*):.*"
_BOUNDARY = re.compile(rf"{_FOLD}|;|\$[ \t]*$|\Z", re.MULTILINE)
# As in FORM, a star in the first column starts a comment, unless a factor of a diagram follows.
_FACTOR = rf"[ \t]*(?:(?:prop|dia)\(|\w+(?:{VERTEX}))|\(?[-+]?{RATIONAL}\)?[ \t]*(?:\*|$)"
_COMMENT = re.compile(
    rf"^\*(?!--#[\[\]].*:|{_FACTOR}).*|^[ \t]*(?:[#%]|//|\.(?:sort|end|store|global)\b).*"
    r"|\(\*(?s:.*?)(?:\*\)|\Z)|/\*(?s:.*?)(?:\*/|\Z)"
    r"|^[ \t]*(?:[-=]{3,}|[Dd]iagram +[0-9]+:?)[ \t]*$",  # which part the diagrams for the eye
    re.MULTILINE,
)
# FORM prints statistics, and perhaps the last lines of its program, before an expression.
_PRINTED_NAME = re.compile(r"^ *(?:\w+|\[.*\])(?:\(.*\))? ?=\s*(?=[-+0-9a-z])", re.MULTILINE)
_DECLARATION = re.compile(r"(?:l|local|g|global|id|identify)\s+[\w\[]", re.IGNORECASE)
_FILLERS = ("NULL", "Null", "Nothing", "Sequence")  # which stand after the last comma of a list
_LEXICON = Lexicon(
    {
        "number": r"[0-9]+(?![.\w])",
        "call": r"[^\W\d]\w*(?:\([^()\[\]{}\\]*\)|\[[^()\[\]{}\\]*\])",  # without inner brackets
        "name": r"\w+|(?<![\w\]])\[[^\s\[\](),]+\]",
        "sign": r":=|->|[-+*/^,=:]",
        "opening": r"[(\[{]",
        "closing": r"[)\]}]",
        "other": r"\S",
    },
    gap=r"(?:\s|\\\n)*",
)
_ASSIGNMENTS = ("=", ":=", ":", "->")
_NODES = ("node_", "edge_", "vx")  # which are parts of a diagram whatever their arguments
_CLOSING = {"(": ")", "[": "]", "{": "}"}


class Call(NamedTuple):
    """A function, with the text of each argument without spaces."""

    name: str
    arguments: list[str]


class Product(NamedTuple):
    """
    A product from this ``offset`` of the text on. ``factor`` is that of its signs and numbers.

    ``symbols`` are the other factors that are no functions. ``name`` is that of its fold, or what it
    is assigned to, and ``number`` is the diagram's, if the file gives one.
    """

    offset: int
    factor: Fraction | None = None
    calls: tuple[Call, ...] = ()
    symbols: tuple[str, ...] = ()
    has_vertices: bool = False
    name: str = ""
    number: int | None = None


def _multiplied(offset: int, factors: list[Product]) -> Product:
    numbers = [x.factor for x in factors if x.factor is not None]
    return Product(
        offset,
        prod(numbers, start=Fraction(1)) if numbers else None,
        tuple(call for x in factors for call in x.calls),
        tuple(symbol for x in factors for symbol in x.symbols),
        any(x.has_vertices for x in factors),
    )


def _last_number(name: str) -> int | None:
    digits = re.search(r"(?<![0-9])([0-9]{1,18})[)\]]?$", name)
    return int(digits[1]) if digits else None


class _Statement:
    """The parser of the code from ``start`` to ``stop``, which has no semicolon and no fold."""

    def __init__(self, code: Source, start: int, stop: int, advice: str) -> None:
        self._code = code
        self._tokens = Tokens(code, _LEXICON, start, stop)
        self._advice = advice
        self.is_open_sum = False  # whether it ends in an assigned sum, which may go on

    def _no_product(self, offset: int) -> ValueError:
        text = shortened("".join(self._code.text[offset : self._tokens.end + 40].split()))
        problem = f"{text!r} is neither a number nor one function of a diagram"
        return self._code.error(offset, f"{problem}; {self._advice}")

    def _close(self, opening: str, offset: int) -> None:
        tokens = self._tokens
        if tokens.kind == "fault":
            raise tokens.expected("a bracket")
        if tokens.kind not in (*_CLOSING.values(), "end"):
            raise self._no_product(offset)
        if not tokens.takes(_CLOSING[opening]):
            problem = (
                f"the brackets do not match, or the file is cut off: this {opening} stays open"
            )
            raise self._code.error(offset, problem)

    def _arguments(self) -> list[str]:
        tokens = self._tokens
        offset, depth = tokens.offset, len(tokens.brackets)
        opening = tokens.take()
        arguments = [""]
        while len(tokens.brackets) >= depth and tokens.kind not in ("end", "fault"):
            if tokens.kind == "," and len(tokens.brackets) == depth:
                tokens.take()
                arguments.append("")
            else:
                arguments[-1] += tokens.take()
        self._close(opening, offset)
        return ["".join(argument.split()) for argument in arguments]

    def _factor(self) -> list[Product]:
        """Read a number, a symbol, a function, or what stands in brackets, which may be a sum."""
        tokens = self._tokens
        offset = tokens.offset
        if tokens.kind == "number":
            return [Product(offset, Fraction(int(tokens.take())))]
        if tokens.takes("("):
            terms = self._sum()
            if len(terms) > 1 and not all(term.has_vertices for term in terms):
                raise self._no_product(offset)
            self._close("(", offset)
            return terms
        if tokens.kind == "fault":
            raise tokens.expected("a factor")
        if tokens.kind == "call":
            name, inside = re.split(r"[(\[]", "".join(tokens.take().split()))
            return [
                Product(offset, None, (Call(name, inside[:-1].split(",")),), (), name in _NODES)
            ]
        if tokens.kind != "name" or tokens.text[0].isdigit():
            raise self._no_product(offset)
        name = tokens.take()
        if tokens.kind in ("(", "["):
            call = Call(name, self._arguments())
            has_vertices = _VERTEX.search(self._code.text, offset, tokens.offset) is not None
            return [Product(offset, None, (call,), (), has_vertices)]
        if tokens.takes("^"):
            tokens.takes("-")
            self._arguments() if tokens.kind == "(" else tokens.require("number", "an exponent")
        return [Product(offset, None, (), (name,))]

    def _product(self) -> list[Product]:
        tokens = self._tokens
        start, is_first = tokens.offset, True
        factors: list[Product] = []
        terms: list[Product] = []  # of a sum in brackets, which the other factors multiply
        while is_first or tokens.kind in ("*", "/"):
            offset = tokens.offset
            divides = not is_first and tokens.take() == "/"
            # A style may write a sign without a number, and a star before the first vertex.
            while tokens.kind in ("+", "-") or (is_first and tokens.kind == "*"):
                if (sign := tokens.take()) != "*":
                    factors.append(Product(offset, Fraction(f"{sign}1")))
            first, *others = self._factor()
            if divides and (first.calls or first.factor == 0) or (others and terms):
                raise self._no_product(offset)
            if others:
                terms = [first, *others]
            elif divides and first.factor:
                factors.append(first._replace(factor=1 / first.factor))
            else:
                factors.append(first)
            is_first = False
        outside = _multiplied(start, factors)
        if terms and outside.has_vertices:
            raise self._no_product(terms[0].offset)
        return [_multiplied(term.offset, [term, outside]) for term in terms] or [outside]

    def _sum(self) -> list[Product]:
        terms = self._product()
        while self._tokens.kind in ("+", "-"):
            terms += self._product()
        return terms

    def _diagrams(self, terms: list[Product], name: str) -> list[Product]:
        found = []
        for term in terms:
            names = [*term.symbols, *(call.name for call in term.calls)]
            is_filler = term.factor is None and len(names) == 1 and names[0] in _FILLERS
            if term.has_vertices:
                found.append(term)
            elif not is_filler and term.factor != 0:
                raise self._no_product(term.offset)
        number = _last_number(name) if len(terms) == 1 else None
        return [term._replace(name=name, number=number) for term in found]

    def items(self) -> Iterator[Product]:
        """Yield the diagrams up to the end, or up to the bracket that closes a list."""
        tokens, text = self._tokens, self._code.text
        name = ""
        while tokens.kind not in ("end", "]", "}"):
            offset = tokens.offset
            self.is_open_sum = False
            if tokens.takes(",", ":"):
                name = ""
            elif tokens.kind in ("[", "{"):
                opening = tokens.take()
                yield from self.items()
                self._close(opening, offset)
            elif not name and _DECLARATION.match(text, offset):
                tokens.take()
            else:
                terms = self._sum()
                written = text[offset : tokens.offset]
                if not terms[0].has_vertices and len(terms) == 1 and tokens.takes(*_ASSIGNMENTS):
                    name = written.strip()
                    continue
                is_parted = "\n" in written[len(written.rstrip()) :]
                if not is_parted and tokens.kind not in (",", ":", "]", "}", "end"):
                    raise self._no_product(tokens.offset)
                yield from self._diagrams(terms, name)
                self.is_open_sum, name = bool(name) and len(terms) > 1, ""

    def products(self) -> list[Product]:
        found = list(self.items())
        if self._tokens.kind != "end":
            raise self._code.error(self._tokens.offset, "the brackets do not match")
        return found


class _Fold(NamedTuple):
    name: str
    offset: int
    products: list[Product]
    other_code: list[int]  # the offsets of its statements without a diagram


def _closed(fold: _Fold, source: Source, advice: str) -> list[Product]:
    """Return the diagrams of a fold. One that is alone gets the name and the number of the fold."""
    if re.fullmatch(r"d[0-9]+", fold.name) and len(fold.products) != 1:
        problem = "it has no vertex"
        if fold.products:
            problem = "a sum is neither a number nor one function, and this fold is one diagram"
        place = f"line {source.line(fold.offset)}, diagram {shortened(fold.name)}"
        raise ValueError(f"{place}: {problem}; {advice}")
    if fold.products and fold.other_code:
        message = "this statement is passed over, though it stands in the fold of a diagram"
        source.note("statement", source.line(fold.other_code[0]), message)
    if len(fold.products) == 1:
        return [fold.products[0]._replace(name=fold.name, number=_last_number(fold.name))]
    return fold.products


def without_comments(text: str) -> str:
    r"""
    Return the text with spaces for its comments. The lines that mark folds stay.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.form.products import without_comments
        sage: without_comments("* no\n*vx(h(-1)) (* 1 *)")
        '    \n*vx(h(-1))        '
    """
    return _COMMENT.sub(lambda comment: re.sub(".", " ", comment[0]), text)


def _statement(code: Source, start: int, stop: int, source: Source, advice: str) -> list[Product]:
    """Return the diagrams of a statement. One that declares or matches a pattern has none."""
    vertex = _VERTEX.search(code.text, start, stop)
    if not vertex or code.text.find("?", vertex.start(), stop) >= 0:
        return []
    if code.text.find("topo_", start, stop) >= 0 or vertex[0].startswith("node_"):
        names = _PRINTED_NAME.finditer(code.text, start, vertex.end())
        start = max((name.start() for name in names), default=start)
    statement = _Statement(code, start, stop, advice)
    found = statement.products()
    if statement.is_open_sum and stop == len(code.text):
        message = "this sum does not end in a semicolon, so the file may be cut off"
        source.note("cut off", source.line(found[-1].offset), message)
    return found


def products_in(source: Source, advice: str) -> list[Product]:
    r"""
    Return the products that are diagrams, in order. ``advice`` ends an error in their syntax.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.form.products import Source, products_in
        sage: (found,) = products_in(Source("a(7) := (-1/2)*g*vrtx(h(-1, p), h(-2, -p));"), "")
        sage: found.number, found.factor, found.symbols, found.calls
        (7, Fraction(-1, 2), ('g',), (Call(name='vrtx', arguments=['h(-1,p)', 'h(-2,-p)']),))
    """
    code = Source(without_comments(source.text))
    found: list[Product] = []
    folds: list[_Fold] = []
    start = 0
    with Progress("reading", len(code.text), costs.PARSED_CHARACTER * len(code.text)) as bar:
        for boundary in _BOUNDARY.finditer(code.text):
            stop, name = boundary.start(), (boundary["name"] or "").strip()
            if folds and stop == len(code.text):
                problem = f"the fold {shortened(folds[0].name)} never ends; the file is cut off"
                raise ValueError(f"line {source.line(folds[0].offset)}: {problem}")
            products = _statement(code, start, stop, source, advice)
            (folds[-1].products if folds else found).extend(products)
            if folds and not products and (other := code.text[start:stop].lstrip()):
                folds[-1].other_code.append(stop - len(other))
            if boundary["bracket"] == "[":
                folds.append(_Fold(name, stop, [], []))
            elif boundary["bracket"]:
                if not folds or folds[-1].name != name:
                    problem = f"the fold {shortened(name)} ends, but it is not open"
                    raise ValueError(f"line {source.line(stop)}: {problem}")
                found += _closed(folds.pop(), source, advice)
            bar.advance(boundary.end() - start)
            start = boundary.end()
    return sorted(found, key=lambda product: product.offset)

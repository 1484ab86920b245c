r"""
Expressions, multiplied out

A :data:`Sum` maps monomials to rational numbers, and a monomial is a product of rational powers of
*factors*. Primes and `-1` are factors, which covers `i` and `\sqrt{6}`. So is `e^m` for a monomial `m`,
which covers phases. Whatever else is free of the time is one factor as it stands.
Sage's own ``expand`` keeps none of these in a normal form, and its tests for zero start Maxima.
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import reduce
from typing import Literal, NamedTuple, TypeAlias

from sage.all import QQ, SR, I, QQbar, Rational, cos, cosh, exp, pi, sin, sinh
from sage.rings.qqbar import AlgebraicNumber
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_quantum_magnusian.core.numbers.like_terms import collected
from sage_quantum_magnusian.operators.expressions.numbers import as_rational
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require

# The numbers of the factors, in order, each with its exponent.
Monomial: TypeAlias = tuple[tuple[int, Rational], ...]
Sum: TypeAlias = dict[Monomial, Rational]
Kind: TypeAlias = Literal["symbol", "radical", "algebraic", "exponential", "phase", "other"]

_HALF = Rational((1, 2))
_TRIAL_DIVISORS = 10**6
AS_EXPONENTIALS = {
    "cos": lambda x: [(_HALF, I * x), (_HALF, -I * x)],
    "sin": lambda x: [(-I / 2, I * x), (I / 2, -I * x)],
    "cosh": lambda x: [(_HALF, x), (_HALF, -x)],
    "sinh": lambda x: [(_HALF, x), (-_HALF, -x)],
}


class Factor(NamedTuple):
    """A factor of a monomial. An exponential is `e^b` for its ``base`` `b`, and a phase `e^{ibt}`."""

    kind: Kind
    base: Expression


def is_algebraic(x: Expression) -> bool:
    """
    Return whether Sage knows an expression as an algebraic number.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.sums import is_algebraic
        sage: is_algebraic(cos(pi/7)), is_algebraic(cos(1))
        (True, False)
    """
    try:
        return not x.variables() and QQbar(x) is not None
    except (TypeError, ValueError, NotImplementedError):
        return False


class Reader:
    """
    A reader of exact expressions in a ``time``, which is the first of the ``factors``, before `-1`.

    ``shown`` prints a term in a message. ``phases`` holds each phase as it was written.
    """

    def __init__(
        self, time: Expression | None = None, shown: Callable[[Expression], str] = str
    ) -> None:
        self.factors: list[Factor] = []
        self.phases: set[Monomial] = set()
        self._numbers: dict[tuple[Kind, str], int] = {}
        self._time, self._shown = SR.symbol("unnamed time") if time is None else time, shown
        self.time, self.minus_one = (
            self._number("symbol", self._time),
            self._number("radical", SR(-1)),
        )

    def _number(self, kind: Kind, base: Expression) -> int:
        # An algebraic number prints only its first digits.
        name = repr(base) + (repr(QQbar(base).n(300)) if kind == "algebraic" else "")
        if (kind, name) not in self._numbers:
            self.factors.append(Factor(kind, base))
            self._numbers[kind, name] = len(self.factors) - 1
        return self._numbers[kind, name]

    def _single(self, kind: Kind, base: Expression, exponent: Rational | int = 1) -> Sum:
        return dict([self._term([(self._number(kind, base), QQ(exponent))], QQ.one())])

    def _term(
        self, powers: Iterable[tuple[int, Rational]], c: Rational
    ) -> tuple[Monomial, Rational]:
        exponents: dict[int, Rational] = defaultdict(int)
        for j, k in powers:
            exponents[j] += k
        for j, k in exponents.items():
            if self.factors[j].kind == "radical" and (whole := k.floor()):
                c, exponents[j] = c * QQ(self.factors[j].base) ** whole, k - whole
        return tuple(sorted((j, k) for j, k in exponents.items() if k)), c

    def _product(self, f: Sum, g: Sum) -> Sum:
        if g.keys() == {()}:
            return {m: c * g[()] for m, c in f.items()}
        require("multiplying out this expression", estimate(len(f), len(g), costs.EXPRESSION_STEP))
        return collected(self._term(m + n, x * y) for m, x in f.items() for n, y in g.items())

    def value(self, powers: Iterable[tuple[int, Rational]]) -> Expression:
        """
        Return a monomial as an expression.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.sums import Reader
            sage: reader = Reader(var("t"))
            sage: [reader.value(monomial) for monomial in reader.read(cos(t))]
            [e^(I*t), e^(-I*t)]
        """
        result = SR.one()
        for j, k in powers:
            kind, base = self.factors[j]
            if kind in ("exponential", "phase"):
                result *= exp(k * base * (I * self._time if kind == "phase" else 1))
            else:
                result *= SR(I) ** (2 * k) if j == self.minus_one else base**k
        return result

    def _refusal(self, x: Expression) -> ValueError:
        t = self._shown(self._time)
        return ValueError(
            f"cannot integrate {self._shown(x)}: the time may enter only through powers of {t}, "
            f"and through cos, sin and exp(I*...) of a real frequency times {t} plus a constant"
        )

    def _whole(self, x: Expression) -> Sum:
        if x.has(self._time):
            raise self._refusal(x)
        return self._single("algebraic" if is_algebraic(x) else "other", x)

    def _algebraic(self, x: AlgebraicNumber) -> Sum:
        """Return a number by its real and imaginary parts, which Sage merges."""
        terms = []
        for part, unit in ((x.real(), []), (x.imag(), [(self.minus_one, _HALF)])):
            if part in QQ:
                terms.append(self._term(unit, QQ(part)))
            else:
                j = self._number("algebraic", SR(QQbar(abs(part))))
                terms.append(self._term([*unit, (j, QQ.one())], QQ(part.sign())))
        return collected(terms)

    def _exponential(self, exponent: Expression, written: Expression) -> Sum:
        result: Sum = {(): QQ.one()}
        try:
            terms = self.read(exponent)
        except ValueError:
            raise self._refusal(written) from None
        for monomial, c in terms.items():
            powers = dict(monomial)
            if any(self.factors[j].kind == "phase" for j in powers):
                raise self._refusal(written)
            if self.time in powers:
                if powers.pop(self.time) != 1 or powers.pop(self.minus_one, 0) != _HALF:
                    raise self._refusal(written)
                factor = self._single("phase", self.value(powers.items()), c)
                self.phases.update(factor)
            elif self.value(monomial).is_trivially_equal(SR(I * pi)) and 12 % c.denominator() == 0:
                factor = self.read(cos(c * pi) + I * sin(c * pi))
            else:
                factor = self._single("exponential", self.value(monomial), c)
            result = self._product(result, factor)
        return result

    def _power(self, x: Expression) -> Sum:
        base, k = x.operands()[0], as_rational(x.operands()[1])
        if k is None:
            return self._whole(x)
        if k.is_integer() and k >= 0:
            terms = self.read(base)
            if len(terms) != 1:
                # The j-th power has at least j terms; each product checks its own size.
                require("multiplying out this power", estimate(k, k, costs.EXPRESSION_STEP))
                return reduce(self._product, [terms] * int(k), {(): QQ.one()})
        elif k.is_integer():
            terms = self.read(base)
        elif (number := as_rational(base)) is not None and number > 0:
            parts = [(number.numerator(), k), (number.denominator(), -k)]
            primes = [(p, m * e) for n, e in parts for p, m in n.factor(limit=_TRIAL_DIVISORS)]
            return dict(
                [self._term([(self._number("radical", SR(p)), e) for p, e in primes], QQ.one())]
            )
        else:
            terms = {}
        if len(terms) == 1:
            ((monomial, c),) = terms.items()
            if k >= 0 or all(
                j > self.time and self.factors[j].kind != "algebraic" for j, _ in monomial
            ):
                return dict([self._term([(j, e * k) for j, e in monomial], c**k)])
        if x.has(self._time) or not x.variables():
            return self._whole(x)
        return self._single("symbol" if base.is_symbol() else "other", base, k)

    def read(self, x: Expression) -> Sum:
        """
        Return an expression as a sum.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.sums import Reader
            sage: reader = Reader(var("t"))
            sage: reader.read(cos(t)^2 + sin(t)^2 + sqrt(6) - sqrt(2)*sqrt(3))
            {(): 1}
            sage: reader.read(1/t)
            Traceback (most recent call last):
            ...
            ValueError: cannot integrate 1/t: the time may enter only through powers of t, ...
        """
        if (number := as_rational(x)) is not None:
            return {(): number} if number else {}
        if x.is_symbol():
            return {((self._number("symbol", x), QQ.one()),): QQ.one()}
        head, operands = x.operator(), x.operands()
        if x.is_numeric() and x.pyobject().parent() is SR(I).pyobject().parent():
            real, imaginary = map(QQ, x.pyobject().list())
            return collected([((), real), (((self.minus_one, _HALF),), imaginary)])
        if x.is_numeric() and x.pyobject().parent() is QQbar:
            return self._algebraic(x.pyobject())
        if head is add_vararg:
            return collected(term for operand in operands for term in self.read(operand).items())
        if head is mul_vararg:
            return reduce(self._product, map(self.read, operands))
        if head is operator.pow:
            return self._power(x)
        if head is exp:
            return self._exponential(operands[0], x)
        if head in (cos, sin, cosh, sinh) and x.has(self._time):
            parts = AS_EXPONENTIALS[head.name()](operands[0])
            terms = (self._product(self.read(SR(c)), self._exponential(y, x)) for c, y in parts)
            return collected(term for part in terms for term in part.items())
        return self._whole(x)

r"""
Numbers, polynomials and expressions of Sage, as symbolic expressions
"""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator
from decimal import Decimal
from fractions import Fraction
from numbers import Integral

import numpy
from sage.all import QQ, RR, SR, ZZ, I, NaN, QQbar, Rational, RealField, exp, pi
from sage.functions.log import function_log as log
from sage.misc.misc_c import balanced_sum
from sage.rings import abc
from sage.rings.fraction_field import FractionField_generic
from sage.rings.number_field.number_field_base import NumberField
from sage.rings.polynomial.laurent_polynomial_ring import LaurentPolynomialRing_generic
from sage.rings.qqbar import AlgebraicReal
from sage.rings.real_mpfr import RealNumber
from sage.structure.element import Element, parent
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg

from sage_quantum_magnusian.core.numbers.scalars import is_polynomial_ring


def added(terms: Iterable[Expression]) -> Expression:
    """
    Return the sum, which one term after the other would take quadratic time.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.numbers import added
        sage: added(x^k for k in range(3)), added([]).parent()
        (x^2 + x + 1, Symbolic Ring)
    """
    return balanced_sum(list(terms), SR.zero())


def summands(x: Expression) -> list[Expression]:
    """
    Return the terms of a sum, or else the expression alone.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.numbers import summands
        sage: summands(x + 1), summands(2*x)
        ([x, 1], [2*x])
    """
    return x.operands() if x.operator() is add_vararg else [x]


def mapped(function: Callable[[Expression], Expression], x: Expression) -> Expression:
    """
    Return an expression that is no leaf, with ``function`` applied to its operands.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.numbers import mapped
        sage: mapped(cos, x + pi)
        cos(x) - 1
    """
    operands = list(map(function, x.operands()))
    return added(operands) if x.operator() is add_vararg else SR(x.operator()(*operands))


def subexpressions(x: Expression) -> Iterator[Expression]:
    """
    Yield an expression and all that it is made of.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.numbers import subexpressions
        sage: list(subexpressions(cos(x^2)))
        [cos(x^2), x^2, x, 2]
    """
    yield x
    for operand in x.operands():
        yield from subexpressions(operand)


def has_variables(ring: object) -> bool:
    """
    Return whether ``ring`` is a ring of polynomials or of Laurent polynomials.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.numbers import has_variables
        sage: has_variables(LaurentPolynomialRing(QQ, "z")), has_variables(QQ)
        (True, False)
    """
    return is_polynomial_ring(ring) or isinstance(ring, LaurentPolynomialRing_generic)


def as_rational(x: Expression) -> Rational | None:
    """
    Return the rational number that an expression is by its form, if any.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.numbers import as_rational
        sage: as_rational(SR(2/3)), as_rational(x)
        (2/3, None)
    """
    return QQ(x.pyobject()) if x.is_numeric() and parent(x.pyobject()) in (ZZ, QQ) else None


def _with_roots(x: AlgebraicReal) -> Expression:
    """Return a number of degree 1 or 2 in radicals, for which Sage's own method starts Maxima."""
    minimal = x.minpoly()
    if minimal.degree() != 2:
        return SR(QQbar(x) if minimal.degree() > 2 else QQ(x))  # Sage cannot multiply AA by I
    centre, root = -minimal[1] / 2, SR(minimal.discriminant()).sqrt() / 2
    return centre + root if x > centre else centre - root


def _is_negative(x: Expression) -> bool:
    """Whether ``x`` is negative by its value, or by what is assumed of its symbols."""
    try:
        return x.is_negative() if x.variables() else (z := complex(x)).real < 0 == z.imag
    except TypeError:  # a function without values
        return False


class Numbers:
    """A converter to symbolic expressions, which refuses what is no finite complex number."""

    def _float(self, x: RealNumber) -> Expression:
        return SR(x)

    def _real(self, x: RealNumber, name: str) -> Expression:
        if x.is_NaN() or x.is_infinity():
            raise ValueError(f"{name} must be finite, but holds {x}")
        return self._float(x)

    def _expression(self, x: Expression, name: str) -> Expression:
        if x.is_numeric():
            return self.symbolic(x.pyobject(), name)
        if x.is_infinity() or x.is_trivially_equal(NaN):
            raise ValueError(f"{name} must be finite, but holds {x}")
        if x.is_relational():
            raise TypeError(f"{name} must be an expression, not the relation {x}")
        if x.operator() is None:
            return x
        x = mapped(lambda y: self._expression(y, name), x)
        if x.operator() is operator.pow and as_rational(power := x.operands()[1]) not in ZZ:
            if _is_negative(base := x.operands()[0]):
                return (-base) ** power * exp(I * pi * power)  # so that its conjugate shows
        elif x.operator() is log and _is_negative(x.operands()[0]):
            return log(-x.operands()[0]) + I * pi
        return x

    def _algebraic(self, x: Element, name: str) -> Expression:
        field = x.parent()
        if isinstance(field, NumberField) and field.is_absolute():
            if x.is_rational():
                return SR(QQ(x))
            if field.gen() ** 2 == -1:
                sign = 1 if field.coerce_embedding() is None else complex(field.gen()).imag
                return SR(x[0] + x[1] * (I if sign > 0 else -I))
            if field.coerce_embedding() is None:
                raise TypeError(
                    f"{name} holds {x}, but {field} has no embedding to give it a value"
                )
        number = QQbar(x)
        return _with_roots(number.real()) + I * _with_roots(number.imag())

    def symbolic(self, x: object, name: str) -> Expression:
        """
        Return ``x`` as an expression. Variables keep their names.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.numbers import Numbers
            sage: K.<r> = QuadraticField(2); R.<g> = K[]
            sage: Numbers().symbolic(r*g, "x")
            sqrt(2)*g
            sage: Numbers().symbolic("g", "the level")
            Traceback (most recent call last):
            ...
            TypeError: the level must be a number, a polynomial or a symbolic expression, not 'g'
        """
        if isinstance(x, Expression):
            return self._expression(SR(x), name)
        if hasattr(x, "free_symbols") and hasattr(x, "_sage_"):  # from SymPy
            return self.symbolic(x._sage_(), name)
        if isinstance(x, Element):
            return self._element(x, name)
        if isinstance(x, Integral):
            return SR(int(x))
        if isinstance(x, (Fraction, Decimal)):
            return SR(QQ(x.as_integer_ratio()))
        if isinstance(x, (float, numpy.floating)):
            return self._real(RR(float(str(x))), name)
        if isinstance(x, (complex, numpy.complexfloating)):
            return self.symbolic(x.real, name) + I * self.symbolic(x.imag, name)
        raise TypeError(
            f"{name} must be a number, a polynomial or a symbolic expression, not {x!r}"
        )

    def _element(self, x: Element, name: str) -> Expression:
        ring = parent(x)
        if ring is ZZ or ring is QQ:
            return SR(x)
        if isinstance(ring, (abc.RealField, abc.RealDoubleField)):
            return self._real(RealField(ring.precision())(x), name)
        if isinstance(ring, (abc.ComplexField, abc.ComplexDoubleField)):
            return self._element(x.real(), name) + I * self._element(x.imag(), name)
        if isinstance(ring, NumberField) or QQbar.has_coerce_map_from(ring):
            return self._algebraic(x, name)
        if isinstance(ring, FractionField_generic):
            return self._element(x.numerator(), name) / self._element(x.denominator(), name)
        if not has_variables(ring):
            raise TypeError(
                f"{name} must be made of complex numbers and commuting variables, "
                f"but {x} lies in {ring}"
            )
        symbols = [SR.symbol(variable) for variable in ring.variable_names()]
        return added(
            self.symbolic(c, name)
            * SR.prod(v**k for v, k in zip(symbols, [e] if isinstance(e, Integral) else e) if k)
            for e, c in x.dict().items()
        )

r"""
SymPy's scalars

This module is imported only when such an expression is met.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from copy import copy
from operator import pow as power

import sympy
from sage.all import AA, QQ, SR, I, QQbar, RealField, conjugate, exp, log, pi
from sage.rings.qqbar import AlgebraicNumber, AlgebraicNumber_base, AlgebraicReal
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg
from sympy.physics.quantum import hbar

from sage_quantum_magnusian.operators.expressions.languages import Language, is_sympy
from sage_quantum_magnusian.operators.expressions.numbers import Numbers, added, as_rational


def _is_on_a_cut(x: sympy.Function) -> bool:
    """Whether ``x`` is an inverse function of a real value that is known to lie off its real domain."""
    z = x.args[0]
    if isinstance(x, (sympy.asin, sympy.acos, sympy.atanh)):
        return bool((z - 1).is_positive or (z + 1).is_negative)
    return isinstance(x, sympy.acosh) and bool((z - 1).is_negative)


def _as_root(x: AlgebraicReal) -> sympy.Expr:
    """Return a real algebraic number exactly, where Sage's own conversion gives a float."""
    coefficients = map(str, reversed(x.minpoly().list()))
    roots = sympy.Poly(list(map(sympy.Rational, coefficients)), sympy.Dummy("x")).real_roots()
    return roots[sorted(x.minpoly().roots(AA, multiplicities=False)).index(x)]  # both ascend


def _from_root(x: sympy.CRootOf) -> AlgebraicNumber:
    """Return the number that a ``CRootOf`` stands for."""
    polynomial = QQ["x"]([QQ((c.p, c.q)) for c in reversed(x.poly.all_coeffs())])
    real, imaginary = (RealField(200)(str(part)) for part in x.evalf(60).as_real_imag())
    roots = polynomial.roots(QQbar, multiplicities=False)
    return min(roots, key=lambda y: abs(y.real().n(200) - real) + abs(y.imag().n(200) - imaginary))


def _scalar_symbols(x: sympy.Basic) -> set[sympy.Symbol]:
    """Return the commuting symbols, without those that only name an operator."""
    if isinstance(x, (sympy.Add, sympy.Mul, sympy.Pow)):
        return set().union(*map(_scalar_symbols, x.args))
    if isinstance(x, sympy.MatrixBase) or x.is_commutative:
        return {y for y in x.free_symbols if y.is_Symbol and y.is_commutative}
    return set()


class SymPy(Language):
    """
    SymPy's scalars. ``given`` are the values in which to look for the user's symbols first.

    ``originals`` holds SymPy's symbols by the names of Sage's. These are made up, unless it
    ``keeps_names``, since a symbol of Sage has one domain for all its users.
    """

    def __init__(self, given: Sequence[object], keeps_names: bool = False) -> None:
        Language.__init__(self)
        self._keeps_names = keeps_names
        self._by_name: dict[str, Expression] = {}
        self.originals: dict[str, sympy.Expr] = {}
        for x in filter(is_sympy, given):
            for symbol in sorted(_scalar_symbols(x), key=str):
                self._symbol(symbol)

    def _symbol(self, x: sympy.Expr) -> Expression:
        name = f"{x} {x.dummy_index}" if x.is_Dummy else str(x)
        if name not in self._by_name:
            new = SR.symbol(name if self._keeps_names else f"sympy_symbol_{len(self.originals)}")
            self._by_name[name], self.originals[repr(new)] = new, x
            if x.is_real is False or (x.is_complex and not x.is_real):
                if new.is_real():
                    raise ValueError(
                        f"{x} is complex in SymPy but real in Sage; rename one of them"
                    )
                self.conjugates[repr(new)] = -new if x.is_imaginary else conjugate(new)
        if (other := self.originals[str(self._by_name[name])]) != x:
            raise ValueError(
                f"two different symbols are named {x}: {sympy.srepr(other)} and "
                f"{sympy.srepr(x)}; use one of them throughout"
            )
        return self._by_name[name]

    def symbol_named(self, name: str) -> Expression:
        """
        Return the symbol that stands for SymPy's symbol of this name.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy
            sage: language = SymPy([]); type(language.native(language.symbol_named("t")))
            <class 'sympy.core.symbol.Symbol'>
        """
        return self._by_name[name] if name in self._by_name else self._symbol(sympy.Symbol(name))

    def including(self, values: Sequence[object]) -> SymPy:
        """
        Return a copy, so that the symbols of these values leave no trace in this language.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy
            sage: language = SymPy([]); language.including([]) is language
            False
        """
        language = copy(self)
        language._by_name, language.originals = dict(self._by_name), dict(self.originals)
        language.conjugates = dict(self.conjugates)
        return language

    def _scalar(self, x: sympy.Expr, name: str) -> Expression:
        if x.is_Symbol or x == hbar or (x.is_Indexed and all(i.is_Number for i in x.indices)):
            return self._symbol(x)
        if x.is_Rational:
            return SR(QQ((x.p, x.q)))
        if x.is_Float:
            exact = sympy.Rational(x)
            return SR(RealField(x._prec)(QQ((exact.p, exact.q))))
        if isinstance(x, sympy.CRootOf):
            return SR(_from_root(x))
        if x.is_Add:
            return added(self._scalar(y, name) for y in x.args)
        if x.is_Mul:
            return SR.prod(self._scalar(y, name) for y in x.args)
        # Sage does not know the signs of SymPy's symbols, and would miss these conjugates.
        if x.is_Pow and not x.exp.is_integer and x.base.is_nonpositive and x.base.free_symbols:
            k = self._scalar(x.exp, name)
            return self._scalar(-x.base, name) ** k * exp(I * pi * k)
        if isinstance(x, sympy.log) and x.args[0].is_negative:
            return log(self._scalar(-x.args[0], name)) + I * pi
        if x.is_Pow:
            return self._scalar(x.base, name) ** self._scalar(x.exp, name)
        if isinstance(x, (sympy.adjoint, sympy.conjugate)):
            return conjugate(self._scalar(x.args[0], name))
        try:
            if not isinstance(x, sympy.Function):
                if x.free_symbols:
                    raise TypeError
                return SR(x._sage_())
            slots = [sympy.Symbol(f"sympy_argument_{i}") for i in range(len(x.args))]
            function = SR(x.func(*slots)._sage_())
        except (AttributeError, NotImplementedError, TypeError):
            raise TypeError(f"{name} holds {x}, which Sage cannot read") from None
        y = function.subs({SR.symbol(s.name): self._scalar(z, name) for s, z in zip(slots, x.args)})
        if _is_on_a_cut(x):
            self.conjugates[repr(y)] = conjugate(y, hold=True)
        return y

    def symbolic(self, x: object, name: str) -> Expression:
        """
        Return ``x`` as a symbolic expression, with its floats.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy
            sage: SymPy([], keeps_names=True).symbolic(cos(x)._sympy_(), "x")
            cos(x)
        """
        if not is_sympy(x):
            y = Numbers().symbolic(x, name)
            return y.subs({v: self.symbol_named(str(v)) for v in y.variables()})
        y = x.as_expr() if isinstance(x, sympy.Poly) else x
        if not isinstance(y, sympy.Expr) or y.is_Matrix or not y.is_commutative:
            raise TypeError(f"{name} must be a scalar expression, not {x}")
        return Numbers().symbolic(self._scalar(y, name), name)

    def native(self, x: Expression) -> sympy.Expr:
        """
        Return an expression in SymPy.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy
            sage: SymPy([]).native(sqrt(2)*I/3)
            sqrt(2)*I/3
        """
        head, operands = x.operator(), x.operands()
        if x.is_symbol():
            return (
                self.originals[name] if (name := str(x)) in self.originals else sympy.Symbol(name)
            )
        if (number := as_rational(x)) is not None:
            return sympy.Rational(int(number.numerator()), int(number.denominator()))
        if x.is_numeric() and isinstance(x.pyobject(), AlgebraicNumber_base):
            z = QQbar(x.pyobject())
            return _as_root(z.real()) + sympy.I * _as_root(z.imag())
        if head is exp:
            return sympy.exp(self.native(operands[0]))
        if head is add_vararg:
            return sympy.Add(*map(self.native, operands))
        if head is mul_vararg:
            return sympy.Mul(*map(self.native, operands))
        if head is power:
            return sympy.Pow(*map(self.native, operands))
        names = {sympy.Symbol(str(v)): self.native(v) for v in x.variables()}
        return sympy.sympify(x._sympy_()).xreplace(names)

    def matrix(self, size: int, entries: Mapping[tuple[int, int], Expression]) -> sympy.Matrix:
        """
        Return a matrix of SymPy.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy
            sage: SymPy([]).matrix(1, {(0, 0): SR(2)})
            Matrix([[2]])
        """
        found = {place: self.native(x) for place, x in entries.items()}
        return sympy.Matrix(sympy.SparseMatrix(size, size, found))

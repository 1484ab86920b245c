r"""
SymPy's expressions, whose operators keep the order in which they are written

This module is imported only when such an expression is met.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from copy import copy
from functools import reduce
from operator import pow as power

import sympy
from sage.all import AA, QQ, SR, PolynomialRing, QQbar, RealField, conjugate, exp
from sage.rings.qqbar import AlgebraicNumber, AlgebraicNumber_base, AlgebraicReal
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg
from sympy.physics.quantum import AntiCommutator, Commutator, Dagger, hbar
from sympy.physics.quantum.fermion import FermionOp
from sympy.physics.quantum.pauli import SigmaOpBase
from sympy.physics.secondquant import AnnihilateBoson, CreateBoson, FermionicOperator

from sage_quantum_magnusian.operators.expressions.languages import Language
from sage_quantum_magnusian.operators.expressions.numbers import added, as_rational
from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra, SymbolTerms, combination
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require


def adjoint(a: sympy.Expr) -> sympy.Expr:
    """
    Return the creation operator of a mode. ``Dagger`` does not know those of ``secondquant``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.sympy_language import adjoint
        sage: from sympy.physics.secondquant import B, Bd
        sage: adjoint(B(0)) == Bd(0)
        True
    """
    return CreateBoson(*a.args) if isinstance(a, AnnihilateBoson) else Dagger(a)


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


class SymPy(Language):
    """
    SymPy's expressions in these ``modes``, which are pairs of operators or of commuting symbols.

    ``given`` are the values in which to look for the user's symbols first.

    EXAMPLES::

        sage: from sympy.physics.quantum.boson import BosonOp
        sage: from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy
        sage: a = BosonOp("a")
        sage: SymPy([(a, a.adjoint())], []).keeps_order
        True
    """

    def __init__(
        self, modes: Sequence[tuple[sympy.Expr, sympy.Expr]], given: Sequence[object]
    ) -> None:
        Language.__init__(self)
        self._by_name: dict[str, Expression] = {}
        self._originals: dict[str, sympy.Expr] = {}
        operators = [x for mode in modes for x in mode if not getattr(x, "is_commutative", True)]
        self.keeps_order = bool(operators)
        for a, ad in modes if operators else ():
            self._require_mode(a, ad, operators)
        self._operators = {x: self._new_symbol(x) for x in operators}
        # In normal order, the creation operators stand first.
        self._positions = {x: (1 - i % 2, i) for i, x in enumerate(operators)}
        for x in given:
            if isinstance(x, sympy.Expr):
                for symbol in sorted(x.free_symbols, key=str):
                    if (
                        symbol.is_Symbol
                        and symbol.is_commutative
                        and not any(y.has(symbol) for y in operators)
                    ):
                        self._symbol(symbol)

    @staticmethod
    def _require_mode(a: sympy.Expr, ad: sympy.Expr, operators: Sequence[sympy.Expr]) -> None:
        for x in (a, ad):
            if x not in operators or x.is_Add or x.is_Mul or x.is_Pow:
                raise TypeError(f"the modes must all be single operators or all symbols, not {x}")
            if isinstance(x, (FermionOp, FermionicOperator, SigmaOpBase)):
                raise TypeError(f"the modes must be bosons, but {x} is a {type(x).__name__}")
        if not getattr(a, "is_annihilation", True) or isinstance(a, CreateBoson):
            raise ValueError(f"{a} is given as an annihilation operator, but it creates")
        if not a.is_Symbol and ad != adjoint(a):
            raise ValueError(f"the creation operator of {a} is {adjoint(a)}, not {ad}")

    def _new_symbol(self, original: sympy.Expr) -> Expression:
        # SymPy's names need not be Sage's, and Sage's symbols have one domain for all their users.
        name = f"sympy_symbol_{len(self._originals)}"
        self._originals[name] = original
        return SR.symbol(name)

    def _symbol(self, x: sympy.Expr) -> Expression:
        name = f"{x} {x.dummy_index}" if x.is_Dummy else str(x)
        if name not in self._by_name:
            self._by_name[name] = new = self._new_symbol(x)
            if x.is_real is False or (x.is_complex and not x.is_real):
                self.conjugates[repr(new)] = -new if x.is_imaginary else conjugate(new)
        if (other := self._originals[str(self._by_name[name])]) != x:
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
            sage: language = SymPy([], []); type(language.native(language.symbol_named("t")))
            <class 'sympy.core.symbol.Symbol'>
        """
        return self._by_name[name] if name in self._by_name else self._symbol(sympy.Symbol(name))

    def including(self, values: Sequence[object]) -> Language:
        """
        Return a copy, so that the symbols of these values leave no trace in this language.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy
            sage: language = SymPy([], []); language.including([]) is language
            False
        """
        language = copy(self)
        language._by_name, language._originals = dict(self._by_name), dict(self._originals)
        language.conjugates = dict(self.conjugates)
        return language

    def _scalar(self, x: sympy.Expr, name: str) -> Expression:
        if x.is_Symbol or x == hbar or (x.is_Indexed and all(i.is_Number for i in x.indices)):
            return self._symbol(x)
        if x.is_Float:
            exact = sympy.Rational(x)
            return SR(self.numbers.decimal(RealField(x._prec)(QQ((exact.p, exact.q))), name))
        if isinstance(x, sympy.CRootOf):
            return SR(_from_root(x))
        if x.is_Add:
            return added(self._scalar(y, name) for y in x.args)
        if x.is_Mul:
            return SR.prod(self._scalar(y, name) for y in x.args)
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
        return function.subs(
            {SR.symbol(s.name): self._scalar(y, name) for s, y in zip(slots, x.args)}
        )

    def _folded(
        self,
        x: sympy.Expr,
        leaf: Callable[[sympy.Expr], SymbolTerms],
        times: Callable[[SymbolTerms, SymbolTerms], SymbolTerms],
    ) -> SymbolTerms:
        def fold(y: sympy.Expr) -> SymbolTerms:
            return self._folded(y, leaf, times)

        if x.is_commutative or x in self._operators:
            return leaf(x)
        if x.is_Add:
            return combination((1, fold(y)) for y in x.args)
        if x.is_Mul:
            return reduce(times, map(fold, x.args))
        if x.is_Pow and x.exp.is_Number and x.exp > 0 and not x.exp % 1:
            require("multiplying out this power", estimate(x.exp, x.exp, x.exp, costs.RING_STEP))
            return reduce(times, [fold(x.base)] * int(x.exp))
        if isinstance(x, (Commutator, AntiCommutator)):
            f, g = map(fold, x.args)
            return combination(
                [(1, times(f, g)), (-1 if isinstance(x, Commutator) else 1, times(g, f))]
            )
        if (done := x.doit()) != x:
            return fold(done)
        if any(x.has(mode) for mode in self._operators):
            raise ValueError(f"{x} is not a polynomial in the modes; give its Taylor polynomial")
        raise ValueError(f"{x} is an operator, but none of the given modes")

    def _operator(self, x: sympy.Expr, name: str, ordered: bool) -> Expression:
        """Multiply out in a ring with one variable for each operator and for each scalar."""
        values = dict(self._operators)

        def note(y: sympy.Expr) -> SymbolTerms:
            if y not in values and not y.is_Rational:
                values[y] = self._scalar(y, name)
            return {}

        self._folded(x, note, lambda f, g: {})
        ring = PolynomialRing(QQ, len(values), [f"x{i}" for i in range(len(values))])
        algebra = SymbolAlgebra(ring, [(i, i + 1) for i in range(0, len(self._operators), 2)])
        variables = dict(zip(values, ring.gens()))
        symbol = self._folded(
            x,
            lambda y: {algebra.constant: ring(QQ((y.p, y.q))) if y.is_Rational else variables[y]},
            algebra.star if ordered else lambda f, g: algebra.products([(f, g)]),
        )
        return added(
            c * SR.prod(value**k for value, k in zip(values.values(), e) if k)
            for e, c in symbol.get(algebra.constant, ring.zero()).dict().items()
        )

    def symbolic(self, x: object, name: str, ordered: bool = False) -> Expression:
        """
        Return ``x`` as an exact expression. If ``ordered``, operators give their normal symbol.

        EXAMPLES::

            sage: from sympy.physics.quantum.boson import BosonOp
            sage: from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy
            sage: a = BosonOp("a"); language = SymPy([(a, a.adjoint())], [])
            sage: language.native(language.symbolic(a*a.adjoint(), "x", ordered=True))
            1 + Dagger(a)*a
        """
        if not isinstance(x, sympy.Basic):
            y = self.numbers.symbolic(x, name)
            return y.subs({v: self.symbol_named(str(v)) for v in y.variables()})
        x = x.as_expr() if isinstance(x, sympy.Poly) else x
        if not isinstance(x, sympy.Expr) or x.is_Matrix:
            raise TypeError(f"{name} must be a scalar expression, not {x}")
        y = self._scalar(x, name) if x.is_commutative else self._operator(x, name, ordered)
        return self.numbers.symbolic(y, name)

    def native(self, x: Expression) -> sympy.Expr:
        """
        Return an expression in SymPy, with its operators in normal order.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy
            sage: SymPy([], []).native(sqrt(2)*I/3)
            sqrt(2)*I/3
        """
        head, operands = x.operator(), x.operands()
        if x.is_symbol():
            return self._originals[str(x)]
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
            factors = map(self.native, operands)
            return sympy.Mul(
                *sorted(factors, key=lambda y: self._positions.get(y.as_base_exp()[0], ()))
            )
        if head is power:
            return sympy.Pow(*map(self.native, operands))
        names = {sympy.Symbol(str(v)): self._originals[str(v)] for v in x.variables()}
        return sympy.sympify(x._sympy_()).xreplace(names)

    def shown(self, x: Expression) -> str:
        """
        Return an expression as SymPy prints it.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy
            sage: SymPy([], []).shown(pi^2)
            'pi**2'
        """
        return str(self.native(x))

    def matrix(self, rows: Sequence[Sequence[Expression]]) -> sympy.Matrix:
        """
        Return a matrix of SymPy.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy
            sage: SymPy([], []).matrix([[SR(2)]])
            Matrix([[2]])
        """
        return sympy.Matrix([[self.native(x) for x in row] for row in rows])

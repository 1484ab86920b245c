r"""
The Hamiltonian of an :class:`Oscillator`, between the user's variables and the operators of bosons
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Sequence
from copy import copy
from functools import cache, reduce
from typing import TYPE_CHECKING, cast

from sage.all import QQ, SR, ZZ, conjugate
from sage.structure.element import Element, parent
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.operators.algebra.terms import Terms, power, product, summed
from sage_quantum_magnusian.operators.algebra.words import Subsystem, Word, Words
from sage_quantum_magnusian.operators.expressions.decimals import Decimals
from sage_quantum_magnusian.operators.expressions.languages import (
    Language,
    Polynomials,
    is_sympy,
)
from sage_quantum_magnusian.operators.expressions.numbers import (
    added,
    as_rational,
    has_variables,
    summands,
)
from sage_quantum_magnusian.operators.expressions.sums import Reader
from sage_quantum_magnusian.operators.hamiltonian.frame.frame import Frame
from sage_quantum_magnusian.operators.hamiltonian.setting import variable
from sage_quantum_magnusian.operators.symbols.notation import Notation
from sage_quantum_magnusian.operators.symbols.star import SymbolAlgebra, SymbolTerms, combination

if TYPE_CHECKING:
    from sage_quantum_magnusian.operators.algebra.sympy_operators import SymPyOperators
    from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy


def _is_operator(x: object) -> bool:
    return is_sympy(x) and not getattr(x, "is_commutative", True)


def creation_operators(annihilation: object) -> list[object]:
    """
    Return the conjugates of SymPy's operators. Commuting variables have none.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.hamiltonian.modes import creation_operators
        sage: creation_operators(x)
        Traceback (most recent call last):
        ...
        TypeError: give creation=, the variable that stands for the conjugate of x
    """
    modes = annihilation if isinstance(annihilation, (list, tuple)) else [annihilation]
    for a in modes:
        if not _is_operator(a):
            raise TypeError(f"give creation=, the variable that stands for the conjugate of {a}")
    from sage_quantum_magnusian.operators.algebra.sympy_operators import raising

    return list(map(raising, modes))


def _language(hamiltonian: object, modes: Sequence[object], others: Sequence[object]) -> Language:
    given = [*modes, hamiltonian, *others]
    if is_sympy(hamiltonian) or any(map(is_sympy, modes)):
        from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy

        return SymPy(given)
    if all(has_variables(parent(x)) for x in modes) and not isinstance(hamiltonian, Expression):
        return Polynomials(given)
    return Language()


class Modes:
    """
    The :class:`~.notation.Notation` of some ``pairs`` of variables, or of SymPy's operators.

    It can write the ``hamiltonian`` and ``others``. ``frame`` is set once the operators are known.
    """

    frame: Frame

    def __init__(
        self,
        pairs: Sequence[tuple[object, object]],
        hamiltonian: object,
        others: Sequence[object],
        time: object,
    ) -> None:
        modes, self._pairs = [x for pair in pairs for x in pair], pairs
        self.keeps_order = any(map(_is_operator, modes))
        if self.keeps_order:
            from sage_quantum_magnusian.operators.algebra.sympy_operators import require_boson

            for a, ad in pairs:
                require_boson(a, ad)
        self.language = _language(hamiltonian, modes, [*others, time])
        subsystems = [Subsystem(str(f), "boson", 0) for f in range(len(pairs))]
        self.words, self._commuting = Words(subsystems), Words(subsystems, commuting=True)
        self.variables = [] if self.keeps_order else [variable(self.language, x) for x in modes]
        self._letters = {repr(x): (i // 2, i % 2, 1 - i % 2) for i, x in enumerate(self.variables)}
        self.time = None if time is None else variable(self.language, time)
        self.decimals = Decimals(self.time)

    @property
    def algebra(self) -> SymbolAlgebra:
        """
        The algebra of the frame.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: a, ad = var("a, ad")
            sage: Oscillator.from_hamiltonian(  # indirect doctest
            ....:     a*ad, annihilation=a, creation=ad, frequencies=x, ordering="normal").magnus(1)
            -I*a*ad*t
        """
        return self.frame.algebra

    def _operators(self) -> SymPyOperators:
        from sage_quantum_magnusian.operators.algebra.sympy_operators import SymPyOperators

        return SymPyOperators(
            self.words, cast("SymPy", self.language), dict(enumerate(self._pairs))
        )

    def _polynomial(self, x: Expression, name: str) -> Terms:
        """Multiply out an expression in commuting variables."""
        letters, one = self._letters, SR.one()

        def fold(y: Expression) -> Terms:
            head = y.operator()
            if head is None and y.is_symbol():
                return {(letters[text],): one} if (text := repr(y)) in letters else {(): y}
            operands = y.operands()
            if head is add_vararg:
                return summed(term for z in operands for term in fold(z).items())
            if head is mul_vararg:
                return reduce(
                    lambda f, g: product(self._commuting, f, g), map(fold, reversed(operands))
                )
            k = (
                as_rational(self.decimals.symbolic(operands[1], name))
                if head is operator.pow
                else None
            )
            if k is not None and k in ZZ and k > 0:
                return power(self._commuting, fold(operands[0]), int(k))
            if head is conjugate and (letter := letters.get(repr(operands[0]))):
                return {((letter[0], letter[2], letter[1]),): one}
            for mode in (z for z in (y.variables() if operands else ()) if repr(z) in letters):
                shown = (str(self._shown_language().native(z)) for z in (y, mode))
                raise ValueError(
                    "{} is not a polynomial in the mode {}; give its Taylor polynomial".format(
                        *shown
                    )
                )
            return summed([((), self.decimals.coupling(y, name))])

        return fold(x)

    def _shown_language(self) -> Language:
        return Language() if isinstance(self.language, Polynomials) else self.language

    def terms(self, x: object, name: str, ordered: bool = True) -> Terms:
        """
        Return a value of the user as an exact operator. Unless ``ordered``, SymPy's operators commute.

        Commuting variables are taken in normal order.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.modes import Modes
            sage: a, ad = var("a, ad")
            sage: Modes([(a, ad)], 0, [], None).terms(conjugate(0.5*I*a), "x")
            {((0, 1, 0),): -1/2*I}
        """
        if self.keeps_order and _is_operator(x):
            scalar = cache(lambda y: self.decimals.coupling(self.language.symbolic(y, name), name))
            return self._operators().terms(x, scalar, self.words if ordered else self._commuting)
        # A long expression of Sage is checked as it is multiplied out.
        is_ready = (
            type(self.language) is Language and isinstance(x, Expression) and not x.is_relational()
        )
        return self._polynomial(x if is_ready else self.language.symbolic(x, name), name)

    def written(self, terms: Terms, language: Language | None = None) -> Element:
        """
        Return an operator in the user's kind of expression, as a sum of products.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.modes import Modes
            sage: Modes([var("a, ad")], 0, [], None).written({((0, 2, 1),): x + 1})
            a*ad^2*x + a*ad^2
        """
        if self.keeps_order:
            return self._operators().expression(terms)
        a, ad = self.variables[::2], self.variables[1::2]
        monomials = (
            (SR.prod(ad[f] ** p * a[f] ** q for f, p, q in word), c) for word, c in terms.items()
        )
        return (language or self.language).native(
            added(m * x for m, c in monomials for x in summands(c))
        )

    def shown(self, terms: Terms) -> str:
        """
        Return an operator as a message prints it.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.hamiltonian.modes import Modes
            sage: Modes([var("a, ad")], 0, [], None).shown({((0, 1, 0),): x})
            'ad*x'
        """
        return str(self.written(terms, self._shown_language()))

    def outward(self, symbol: SymbolTerms, power_of_i: int = 0, hermitian: bool = False) -> Element:
        """
        Return a symbol times a power of `i`, in the user's kind of expression.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: a, ad = var("a, ad")
            sage: Oscillator.from_hamiltonian(  # indirect doctest
            ....:     a + ad, annihilation=a, creation=ad, frequencies=0, ordering="normal").symbol()
            -I*a - I*ad
        """
        return self.written(self.frame.terms(symbol, power_of_i, hermitian))

    def scalar(self, c: Scalar) -> SymbolTerms:
        """
        Return the coefficient of a graph as a symbol.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries, Oscillator
            sage: a, ad = var("a, ad")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     ad*a, annihilation=a, creation=ad, frequencies=x, ordering="normal")
            sage: GraphSeries({"1": x}, 1, 0).evaluate(osc)  # indirect doctest
            -I*a*ad*t*x
        """
        if c.parent() is QQ:
            return combination([(c, self.algebra.one())])
        terms = self._including([c])._resolved(c, "a coefficient")
        return self.frame.joined({word: self.frame.scalar(x) for word, x in terms.items()}, 0)

    def _including(self, values: Sequence[object]) -> Modes:
        modes = copy(self)
        modes.language, modes.decimals = self.language.including(values), Decimals()
        return modes

    def _resolved(self, x: object, name: str) -> Terms:
        return self.frame.setting.resolved(self.terms(x, name))

    def _holding(self, operators: Sequence[Terms]) -> list[SymbolTerms]:
        setting = copy(self.frame.setting)
        setting.shown = self.shown
        self.frame = Frame(self.words, {}, operators, setting)
        return self.frame.symbols

    def reading(self, values: Sequence[object]) -> tuple[Notation, list[SymbolTerms]]:
        """
        Return a notation that can write these values, and them as its symbols.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: a, ad = var("a, ad")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     0, annihilation=a, creation=ad, frequencies=1, ordering="normal")
            sage: osc.star(sqrt(x)*a, sqrt(x)*ad)  # indirect doctest
            a*ad*x + x
        """
        modes = self._including(values)
        return modes, modes._holding([modes._resolved(x, "a symbol") for x in values])

    def by_powers(self, x: object, parameter: object) -> tuple[Notation, dict[int, SymbolTerms]]:
        """
        Return a notation that can write ``x``, and the part of ``x`` with each power of a parameter.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: g, a, ad = var("g, a, ad")
            sage: osc = Oscillator.from_hamiltonian(
            ....:     0, annihilation=a, creation=ad, frequencies=1, ordering="normal")
            sage: osc.star_exp(g*a, 2, parameter=g)  # indirect doctest
            1/2*a^2*g^2 + a*g + 1
        """
        modes = self._including([x, parameter])
        given = modes._resolved(parameter, "the parameter")
        if list(given) != [()] or not (g := given[()]).is_symbol():
            raise ValueError(
                f"the parameter must be a variable other than the modes, not {parameter}"
            )
        reader = Reader(self.frame.setting.time, lambda y: modes.shown({(): y}))
        parts: dict[int, list[tuple[Word, Expression]]] = defaultdict(list)
        for word, coefficient in modes._resolved(x, "the symbol").items():
            for monomial, c in reader.read(coefficient).items():
                order = 0
                for j, k in monomial:
                    kind, base = reader.factors[j]
                    if kind == "symbol" and base.has(g) and k.is_integer():
                        order = int(k)
                    elif (factor := reader.value([(j, k)])).has(g):
                        shown = modes.shown({(): factor})
                        raise ValueError(
                            f"{shown} is not a polynomial in the parameter {parameter}"
                        )
                parts[order].append((word, c * reader.value(monomial)))
        return modes, dict(zip(parts, modes._holding(list(map(summed, parts.values())))))

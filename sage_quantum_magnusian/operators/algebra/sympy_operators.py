r"""
SymPy's operators, which keep the order in which they are written

This module is imported only when such an expression is met or asked for.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce

import sympy
from sage.all import SR, I
from sage.symbolic.expression import Expression
from sympy.physics import secondquant
from sympy.physics.quantum import AntiCommutator, Commutator, Dagger, Operator, pauli
from sympy.physics.quantum.boson import BosonOp
from sympy.physics.quantum.fermion import FermionOp
from sympy.physics.quantum.sho1d import LoweringOp, RaisingOp

from sage_quantum_magnusian.operators.algebra.printing import ordered_terms
from sage_quantum_magnusian.operators.algebra.terms import (
    Terms,
    number_symbol,
    power,
    product,
    summed,
)
from sage_quantum_magnusian.operators.algebra.words import Kind, Words
from sage_quantum_magnusian.operators.expressions.numbers import summands
from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy

_LOWERING = {"boson": BosonOp, "fermion": FermionOp, "qubit": pauli.SigmaMinus}
_SECOND_QUANTIZED: tuple[tuple[Kind, Callable, Callable], ...] = (
    ("boson", secondquant.AnnihilateBoson, secondquant.CreateBoson),
    ("fermion", secondquant.AnnihilateFermion, secondquant.CreateFermion),
)


def raising(a: sympy.Expr) -> sympy.Expr:
    """
    Return the adjoint of a lowering operator. ``Dagger`` does not know those of ``secondquant``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.algebra.sympy_operators import raising
        sage: from sympy.physics.secondquant import B, Bd
        sage: raising(B(0)) == Bd(0)
        True
    """
    return next((up(*a.args) for _, down, up in _SECOND_QUANTIZED if type(a) is down), Dagger(a))


def _subsystem(x: sympy.Basic) -> tuple[Kind, str, sympy.Expr] | None:
    """Return the kind, the name and the lowering operator of the subsystem that ``x`` belongs to."""
    if isinstance(x, (BosonOp, FermionOp)):
        return "boson" if isinstance(x, BosonOp) else "fermion", str(x.name), type(x)(x.name)
    if isinstance(x, pauli.SigmaOpBase):
        name = () if x.name is False or x.name is sympy.false else x.args[:1]  # 0 is a name
        return "qubit", "".join(map(str, name)), pauli.SigmaMinus(*name)
    for kind, down, up in _SECOND_QUANTIZED:
        if type(x) in (down, up):
            return kind, str(x.state), down(x.state)
    return None


def subsystems_in(expressions: Iterable[object]) -> dict[tuple[Kind, str], sympy.Expr]:
    """
    Return the lowering operator of each kind and name that occurs. An unnamed qubit has the name "".

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.algebra.sympy_operators import subsystems_in
        sage: from sympy.physics.quantum.pauli import SigmaX
        sage: list(subsystems_in([SigmaX("s")]))
        [('qubit', 's')]
    """
    atoms = (
        y
        for x in expressions
        if isinstance(x, sympy.Basic)
        for y in x.atoms(Operator, secondquant.SqOperator)
    )
    found: dict[tuple[Kind, str], sympy.Expr] = {}
    for kind, name, a in filter(None, map(_subsystem, atoms)):
        if found.setdefault((kind, name), a) != a:
            raise ValueError(
                f"two different operators are named {name}; use one of them throughout"
            )
    return found


def require_boson(a: sympy.Expr, ad: sympy.Expr) -> None:
    """
    Refuse a pair of operators, unless they are known bosons, or plain symbols or operators.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.algebra.sympy_operators import require_boson
        sage: from sympy.physics.quantum.spin import Jminus, Jplus
        sage: require_boson(Jminus, Jplus)
        Traceback (most recent call last):
        ...
        TypeError: the modes must be bosons, but J- is a JminusOp; QuantumSystem takes ...
    """
    known = (BosonOp, secondquant.BosonicOperator, LoweringOp, RaisingOp, sympy.Symbol)
    for x in (a, ad):
        if getattr(x, "is_commutative", True) or x.is_Add or x.is_Mul or x.is_Pow:
            raise TypeError(f"the modes must all be single operators or all symbols, not {x}")
        plain = x.args[0] if x is ad and isinstance(x, sympy.adjoint) else x
        if not isinstance(plain, known) and type(plain) is not Operator:
            raise TypeError(
                f"the modes must be bosons, but {x} is a {type(x).__name__}; QuantumSystem takes "
                "qubits, fermions, levels and matrices"
            )
    if not getattr(a, "is_annihilation", True) or isinstance(
        a, (secondquant.CreateBoson, RaisingOp)
    ):
        raise ValueError(f"{a} is given as an annihilation operator, but it creates")
    if not a.is_Symbol and ad != raising(a):
        raise ValueError(f"the creation operator of {a} is {raising(a)}, not {ad}")


class SymPyOperators:
    """
    Between some ``words`` and SymPy, whose scalars the ``language`` converts.

    ``pairs`` holds the lowering and the raising operator of a subsystem by its number. One that is
    left out gets SymPy's usual operators of its name.
    """

    def __init__(
        self, words: Words, language: SymPy, pairs: Mapping[int, Sequence[sympy.Expr]]
    ) -> None:
        self._words, self._language, self._pairs = words, language, dict(pairs)
        self._letters: dict[sympy.Expr, Terms] = {}
        for f, (name, kind, _) in enumerate(words.subsystems):
            if kind == "levels":
                continue
            if f not in pairs:
                self._pairs[f] = (a := _LOWERING[kind](name), raising(a))
            (a, ad), down, up, one = self._pairs[f], ((f, 0, 1),), ((f, 1, 0),), SR.one()
            self._letters.update({a: {down: one}, ad: {up: one}})
            if kind == "qubit":
                self._letters[pauli.SigmaX(*a.args)] = {down: one, up: one}
                self._letters[pauli.SigmaY(*a.args)] = {down: SR(I), up: -SR(I)}
                self._letters[pauli.SigmaZ(*a.args)] = {((f, 1, 1),): one}

    def terms(
        self,
        x: sympy.Expr,
        scalar: Callable[[sympy.Expr], Expression],
        words: Words | None = None,
        inverse: Callable[[Terms], Terms] | None = None,
    ) -> Terms:
        """
        Multiply out an expression, by the rules of other ``words`` if these are given.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: from sympy.physics.quantum.pauli import SigmaX, SigmaY
            sage: OperatorAlgebra(qubits="s")(SigmaX("s") * SigmaY("s"))  # indirect doctest
            I*s_z
        """
        rules = words or self._words

        def fold(y: sympy.Expr) -> Terms:
            if y in self._letters:
                return self._letters[y]
            if y.is_commutative:
                return summed([((), scalar(y))])
            if y.is_Add:
                return summed(term for z in y.args for term in fold(z).items())
            if y.is_Mul:
                return reduce(lambda f, g: product(rules, f, g), map(fold, y.args))
            if y.is_Pow and y.exp.is_Number and not y.exp % 1 and (y.exp > 0 or inverse):
                found = power(rules, fold(y.base), abs(int(y.exp)))
                return inverse(found) if inverse and y.exp < 0 else found
            if isinstance(y, (Commutator, AntiCommutator)):
                (f, g), sign = map(fold, y.args), -1 if isinstance(y, Commutator) else 1
                backward = ((word, sign * c) for word, c in product(rules, g, f).items())
                return summed([*product(rules, f, g).items(), *backward])
            if (done := y.doit()) != y:
                return fold(done)
            if y.has(*self._letters):
                raise ValueError(
                    f"{y} is not a polynomial in the modes; give its Taylor polynomial"
                )
            raise ValueError(f"{y} is an operator, but none of the given modes")

        return fold(x)

    def expression(self, terms: Terms) -> sympy.Expr:
        """
        Return an operator in SymPy, in normal order.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: a = OperatorAlgebra(bosons="a").gen()
            sage: (a*a.dag()).to_sympy()  # indirect doctest
            1 + Dagger(a)*a
        """
        words, language = self._words, self._language.including([])
        for f in words.bosons:
            a, ad = self._pairs[f]
            language.originals[repr(number_symbol(words.subsystems[f].name))] = ad * a

        def factor(f: int, p: int, q: int) -> sympy.Expr:
            if f not in self._pairs:
                raise ValueError(
                    f"SymPy has no operators for the levels {words.subsystems[f].name}; "
                    "take to_matrix()"
                )
            a, ad = self._pairs[f]
            return pauli.SigmaZ(*a.args) if p and q else ad**p if p else a**q

        parts = []
        for _, _, factors, c in ordered_terms(words, terms):
            operators = [factor(*letter) for letter in factors]
            parts += [sympy.Mul(language.native(x), *operators) for x in summands(c)]
        return sympy.Add(*parts)

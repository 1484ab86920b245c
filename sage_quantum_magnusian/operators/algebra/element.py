r"""
The elements of an :class:`OperatorAlgebra`
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from math import prod
from typing import TYPE_CHECKING, TypeAlias

from sage.all import SR, ZZ, assumptions, conjugate
from sage.structure.element import AlgebraElement, Matrix
from sage.structure.parent import Parent
from sage.structure.richcmp import op_EQ, op_NE
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.operators.algebra import terms as arithmetic
from sage_quantum_magnusian.operators.algebra.printing import ordered_terms, written
from sage_quantum_magnusian.operators.algebra.states import matrix_entries
from sage_quantum_magnusian.operators.algebra.terms import Terms, by_shift, numbers_in, summed
from sage_quantum_magnusian.operators.algebra.words import Word, Words, shift_of
from sage_quantum_magnusian.operators.expressions.conjugation import Conjugation
from sage_quantum_magnusian.operators.expressions.decimals import restored, storable
from sage_quantum_magnusian.operators.expressions.languages import Language, is_sympy
from sage_quantum_magnusian.operators.expressions.numbers import Numbers, added
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.arguments import whole_number

if TYPE_CHECKING:
    import qutip
    import sympy

# What an operator knows about a name, beyond its terms. The keys are a role and the name:
# "symbol" and "lowering" give SymPy's original, "conjugate" the conjugate of a symbol that is
# known not to be real, and "occurs" a conjugate that an adjoint has taken out of sight.
Notes: TypeAlias = Mapping[tuple[str, str], object]

_PICKLE_VERSION = 1
_ENTRY_BYTES = 16


def noted(notes: Notes, role: str) -> dict:
    """
    Return the notes of one role, by their names.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.algebra.element import noted
        sage: noted({("occurs", "x"): conjugate(x)}, "occurs")
        {'x': conjugate(x)}
    """
    return {name: value for (kind, name), value in notes.items() if kind == role}


def merged(first: Notes, second: Notes) -> Notes:
    """
    Return the notes of two operators together, unless a name means two things.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: from sympy import Symbol
        sage: A = OperatorAlgebra(bosons="a")
        sage: A(Symbol("z", imaginary=True)) + A(Symbol("z", real=True))  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: two different symbols are named z; use one of them throughout
    """
    if first is second or not (first and second):
        return first or second
    for role, name in first.keys() & second.keys():
        if role == "symbol" and first[role, name] != second[role, name]:
            raise ValueError(f"two different symbols are named {name}; use one of them throughout")
    return {**first, **second}


def known_conjugates(notes: Notes) -> list[Expression]:
    """
    Return the conjugates that count as occurring: those in the notes, and of symbols declared complex.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: f = var("f", domain="complex")
        sage: (f * OperatorAlgebra(bosons="a").gen()).dag()  # indirect doctest
        conjugate(f)*a†
    """
    declared = (
        str(x).removesuffix(" is complex") for x in assumptions() if str(x).endswith(" is complex")
    )
    return [*noted(notes, "occurs").values(), *(conjugate(SR.symbol(name)) for name in declared)]


class Operator(AlgebraElement):
    r"""
    An element of an :class:`OperatorAlgebra`.

    Operators add, multiply in the written order, and divide by scalars and by functions of the number
    operators of bosons. ``==`` proves that two are equal, by the rules of fractions, exponentials,
    conjugates and algebraic numbers.

    EXAMPLES::

        sage: from sage_quantum_magnusian import OperatorAlgebra
        sage: a, s = OperatorAlgebra(bosons="a", qubits="s").gens()
        sage: (a*s.dag() + a.dag()*s)^2
        1/2 + 1/2*s_z + a†*a
        sage: a / (x + a.dag()*a)
        1/(number_a + x + 1)*a
    """

    def __init__(self, parent: Parent, terms: Terms, notes: Notes) -> None:
        AlgebraElement.__init__(self, parent)
        self._terms, self._notes = terms, notes

    @property
    def _words(self) -> Words:
        return self.parent()._words

    def _new(self, terms: Terms, notes: Notes | None = None) -> Operator:
        return type(self)(self.parent(), terms, merged(self._notes, notes or {}))

    def __reduce__(self) -> tuple:
        terms = [(word, storable(c)) for word, c in self._terms.items()]
        # Another process does not know which symbols have been declared complex.
        declared = ((x.operands()[0], x) for x in known_conjugates({}) if x.operator() is conjugate)
        notes = {
            ("occurs", repr(v)): x
            for v, x in declared
            if any(c.has(v) for c in self._terms.values())
        }
        return _restore_operator, (
            _PICKLE_VERSION,
            (self.parent(), terms, {**self._notes, **notes}),
        )

    def _repr_(self) -> str:
        return written(self._words, self._terms)

    def _latex_(self) -> str:
        return written(self._words, self._terms, in_latex=True)

    def _add_(self, other: Operator) -> Operator:
        terms = {**self._terms, **other._terms}
        for word in self._terms.keys() & other._terms.keys():
            terms[word] += self._terms[word]
            if terms[word].is_trivial_zero():
                del terms[word]
        return self._new(terms, other._notes)

    def _neg_(self) -> Operator:
        return self._new({word: -c for word, c in self._terms.items()})

    def _sub_(self, other: Operator) -> Operator:
        return self._add_(other._neg_())

    def _mul_(self, other: Operator) -> Operator:
        return self._new(arithmetic.product(self._words, self._terms, other._terms), other._notes)

    def _lmul_(self, scalar: Expression) -> Operator:
        return self._mul_(self.parent()(scalar))

    def _rmul_(self, scalar: Expression) -> Operator:
        return self.parent()(scalar)._mul_(self)

    def _div_(self, other: Operator) -> Operator:
        return self._mul_(~other)

    def __invert__(self) -> Operator:
        words, terms = self._words, self._terms
        if not self:
            raise ZeroDivisionError("cannot divide by the operator 0")
        for f in {f for word in terms for f, _, _ in word}.intersection(words.bosons):
            number = arithmetic.number_symbol(words.subsystems[f].name)
            terms = by_shift(terms, f, number, number)
        if any(terms):
            raise ValueError(
                f"cannot divide by {self}, which is no function of the number operators of bosons"
            )
        return self._new({(): 1 / terms[()]})

    def __pow__(self, exponent: object, modulus: None = None) -> Operator:
        if isinstance(exponent, Operator) or exponent not in ZZ:
            raise ValueError(f"an operator has only whole powers, not the power {exponent}")
        n = int(ZZ(exponent))
        return self._new(arithmetic.power(self._words, (~self if n < 0 else self)._terms, abs(n)))

    def __bool__(self) -> bool:
        return not arithmetic.vanishes(self._words, self._terms)

    def _richcmp_(self, other: Operator, op: int) -> bool:
        if op not in (op_EQ, op_NE):
            return NotImplemented
        return bool(self - other) == (op == op_NE)

    def __hash__(self) -> int:
        parts: dict[tuple[int, ...], Terms] = {}
        for word, c in self._terms.items():
            parts.setdefault(shift_of(word, self.parent().ngens()), {})[word] = c
        return hash(frozenset(shift for shift, part in parts.items() if self._new(part)))

    def dag(self) -> Operator:
        """
        Return the Hermitian conjugate.

        A symbol counts as real, unless it is declared complex or its conjugate occurs in the operator.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: a = OperatorAlgebra(bosons="a").gen()
            sage: g, t = var("g, t"); z = var("z", domain="complex")
            sage: (g*exp(I*t)*a + z*a^2).dag()
            g*e^(-I*t)*a† + conjugate(z)*a†^2
        """
        coefficients = [*self._terms.values(), *known_conjugates(self._notes)]
        conjugation = Conjugation(coefficients, [], [], None, noted(self._notes, "conjugate"))
        notes = {("occurs", name): x for name, x in conjugation.occurring.items()}
        return self._new(arithmetic.adjoint(self._words, self._terms, conjugation), notes)

    def commutator(self, other: object) -> Operator:
        """
        Return ``self*other - other*self``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: a = OperatorAlgebra(bosons="a").gen()
            sage: (a^2).commutator(a.dag()^2)
            2 + 4*a†*a
        """
        return self * other - other * self

    def terms(self) -> list[tuple[Operator, Expression]]:
        """
        Return the monomials in normal order, each with the coefficient that stands to its left.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: a = OperatorAlgebra(bosons="a").gen()
            sage: (x*a*a.dag() + 2*a).terms()
            [(1, x), (a, 2), (a†*a, x)]
        """
        found = ordered_terms(self._words, self._terms)
        return [(self._new({word: SR(sign)}), c) for word, sign, _, c in found]

    def coefficient(self, monomial: object) -> Expression:
        r"""
        Return the coefficient of a monomial in normal order, or of a multiple of one.

        A qubit is written in `1`, `\sigma_z`, `\sigma_+` and `\sigma_-`. On levels the coefficient is
        a matrix element, at the level 0 if the monomial names none. Where the coefficients depend on
        the number operator of a boson, a monomial only says how that number changes.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: A = OperatorAlgebra(bosons="a", qubits="s"); a, s = A.gens()
            sage: y = x * a*a.dag() * s.dag()*s
            sage: y.coefficient(a.dag()*a*A.pauli(s)[2]), y.coefficient(1), y.coefficient(a)
            (1/2*x, 1/2*x, 0)
        """
        words, terms, wanted = self._words, self._terms, self.parent()(monomial)._terms
        if len(wanted) != 1 or numbers_in(words, wanted):
            raise ValueError(f"{monomial} is not one monomial; terms() lists those that there are")
        ((target, scale),) = wanted.items()
        letters = {f: (p, q) for f, p, q in target}
        for f, number in numbers_in(words, terms).items():
            p, q = letters.get(f, (0, 0))
            if p and q:
                raise ValueError(
                    f"the coefficients are functions of {number}, so leave that number operator out "
                    f"of {monomial}"
                )
            # This is the action on the state that the monomial takes to the occupation ``number``.
            terms = by_shift(terms, f, number, number + q - p)
            scale *= prod(number + q - j for j in range(q))
            letters.update({f: (p - q, 0)} if p != q else {})
        levels = {
            f: letters.pop(f, (0, 0)) for f, kind in enumerate(words.kinds) if kind == "levels"
        }

        def matches(word: Word) -> bool:
            own = {f: (p, q) for f, p, q in word}
            return (
                all(own.pop(f, (p, p)) == (p, q) for f, (p, q) in levels.items()) and own == letters
            )

        return added(c / scale for word, c in terms.items() if matches(word))

    def map_coefficients(self, function: Callable[[Expression], object]) -> Operator:
        """
        Return the operator with a function applied to each coefficient that :meth:`terms` lists.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: ((x^2 - 1) * OperatorAlgebra(bosons="a").gen()).map_coefficients(factor)
            (x + 1)*(x - 1)*a
        """
        images = {}
        for word, sign, _, c in ordered_terms(self._words, self._terms):
            image = Numbers().symbolic(function(c), "a coefficient") * sign
            numbers = numbers_in(self._words, {word: image})
            images[word] = image.subs(
                {numbers[f]: numbers[f] + p for f, p, _ in word if f in numbers}
            )
        return self._new(summed(images.items()))

    def subs(self, *values: object, **named: object) -> Operator:
        """
        Return the operator with values for some symbols, which are given as for an expression.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: (x^2 * OperatorAlgebra(bosons="a").gen()).subs(x=3)
            9*a
        """
        notes = self._notes

        def converted(given: Mapping) -> dict:
            """Sage's own conversion would forget what SymPy assumes of its symbols."""
            nonlocal notes
            found = dict(given)
            for key in (key for key, x in given.items() if is_sympy(x) and x.is_commutative):
                scalar = self.parent()(given[key])
                found[key], notes = scalar.coefficient(1), merged(notes, scalar._notes)
            return found

        values = tuple(converted(x) if isinstance(x, Mapping) else x for x in values)
        named = converted(named)
        for f, number in numbers_in(self._words, self._terms).items():
            if not (SR(number).subs(*values, **named) - number).is_trivial_zero():
                raise ValueError(
                    f"{number} is an operator, and does not commute with "
                    f"{self._words.subsystems[f].name}; give it a value in a coefficient()"
                )
        images = ((word, c.subs(*values, **named)) for word, c in self._terms.items())
        terms = summed((word, Numbers().symbolic(c, "a coefficient")) for word, c in images)
        return self._new(terms, notes)

    substitute = subs

    def _sizes(self, cutoff: object) -> list[int]:
        words = self._words
        if cutoff is None and words.bosons:
            raise TypeError("give cutoff=, the number of states to keep of each boson")
        given = list(cutoff) if isinstance(cutoff, (list, tuple)) else [cutoff] * len(words.bosons)
        if len(given) != len(words.bosons):
            raise ValueError(f"there are {len(words.bosons)} bosons, but {len(given)} cutoffs")
        cutoffs = (whole_number(n, "the cutoff", 1) for n in given)
        return [subsystem.size or next(cutoffs) for subsystem in words.subsystems]

    def to_matrix(self, cutoff: int | Sequence[int] | None = None) -> Matrix:
        r"""
        Return the matrix on the states `|n_1, n_2, \ldots\rangle`, in lexicographic order.

        ``cutoff`` is the number of states of each boson, or a list of them. The entries are those of
        the whole operator. A state of fermions is `c^\dagger d^\dagger \cdots |0\rangle`, in the order
        of the generators. The matrix is symbolic, or over ``RDF`` or ``CDF`` if it is made of floats.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: a = OperatorAlgebra(bosons="a").gen()
            sage: (a + a*a.dag()).to_matrix(cutoff=3)
            [      1       1       0]
            [      0       2 sqrt(2)]
            [      0       0       3]
        """
        sizes = self._sizes(cutoff)
        count = estimate(*sizes, *sizes)
        require("this matrix", count * costs.INTEGER_STEP, count * _ENTRY_BYTES)
        entries = matrix_entries(self._words, self._terms, sizes)
        return Language().matrix(prod(sizes), entries)

    def to_qutip(self, cutoff: int | Sequence[int] | None = None) -> qutip.Qobj:
        """
        Return :meth:`to_matrix` as a sparse operator of QuTiP, with one dimension for each generator.

        Each generator but a fermion is QuTiP's ``destroy``, so `\\sigma_z` is ``-sigmaz()``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: a, s = OperatorAlgebra(bosons="a", qubits="s").gens()
            sage: (x*a*s).to_qutip(cutoff=5)
            Traceback (most recent call last):
            ...
            ValueError: QuTiP takes only numbers, but this operator holds x; give values with subs()
        """
        sizes = self._sizes(cutoff)
        entries = matrix_entries(self._words, self._terms, sizes)
        if names := ", ".join(sorted({repr(v) for c in entries.values() for v in c.variables()})):
            raise ValueError(
                f"QuTiP takes only numbers, but this operator holds {names}; give values with subs()"
            )
        try:
            import qutip
        except ModuleNotFoundError as error:
            raise ModuleNotFoundError(
                "to_qutip needs QuTiP: pip install qutip", name=error.name
            ) from None
        from scipy.sparse import dok_matrix

        sparse = dok_matrix((prod(sizes), prod(sizes)), dtype=complex)
        for place, c in entries.items():
            sparse[place] = complex(c)
        return qutip.Qobj(sparse.tocsr(), dims=[sizes, sizes])

    def to_sympy(self) -> sympy.Expr:
        """
        Return the operator in SymPy's bosons, fermions and Pauli operators, in normal order.

        Symbols and operators that came from SymPy come back as they were, with their assumptions.

        EXAMPLES::

            sage: from sage_quantum_magnusian import OperatorAlgebra
            sage: a, c = OperatorAlgebra(bosons="a", fermions="c").gens()
            sage: (x*c*a.dag()).to_sympy()
            x*Dagger(a)*c
        """
        return self.parent()._in_sympy(self._notes)[1].expression(self._terms)


def _restore_operator(version: int, state: tuple) -> Operator:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled operator")
    parent, terms, notes = state
    return parent.element_class(parent, {word: restored(c) for word, c in terms}, notes)

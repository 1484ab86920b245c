r"""
The forms in which a :class:`QuantumSystem` takes its operators, and gives them back

These are the elements of an operator algebra, SymPy's operators, and the matrices of four libraries.
"""

from __future__ import annotations

import re
import sys
from collections.abc import Mapping, Sequence
from functools import reduce
from numbers import Integral
from typing import Any, Protocol

import numpy
from sage.all import SR, RealField, matrix
from sage.structure.element import Element, Matrix
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.core.numbers.floats import float_bits
from sage_quantum_magnusian.operators.algebra.element import (
    Operator,
    known_conjugates,
    merged,
    noted,
)
from sage_quantum_magnusian.operators.algebra.printing import written
from sage_quantum_magnusian.operators.algebra.terms import Terms, numbers_in, summed
from sage_quantum_magnusian.operators.algebra.words import Subsystem, Word, Words, shift_of
from sage_quantum_magnusian.operators.expressions.languages import Language, Polynomials, is_sympy

_KINDS = ("boson", "qubit", "fermion")


class Form(Protocol):
    """
    How operators on some ``words`` are written, with scalars in a ``language``.

    ``occurring`` holds conjugates that count as if the operators held them. A result has been rounded to
    ``bits``. ``keep_argument`` is what a user's ``keep`` is told of a word.
    """

    words: Words
    language: Language
    occurring: Sequence[Expression]

    def terms(self, x: object, name: str) -> Terms: ...
    def written(self, terms: Terms, bits: int = 0) -> object: ...
    def shown(self, terms: Terms) -> str: ...
    def keep_argument(self, word: Word) -> tuple[int, ...]: ...


class _Elements:
    def __init__(self, operators: Sequence[Operator]) -> None:
        self._algebra, self.language = operators[0].parent(), Language()
        self._notes = reduce(merged, (x._notes for x in operators))
        self.words = self._algebra._words
        self.occurring: Sequence[Expression] = known_conjugates(self._notes)

    def terms(self, x: object, name: str) -> Terms:
        if is_matrix(x):
            raise TypeError(
                f"{name} is a matrix, but the Hamiltonian has operators; take to_matrix() of those"
            )
        operator = self._algebra(x)  # SymPy's brings notes of its own
        self._notes, terms = merged(self._notes, operator._notes), operator._terms
        self.language.conjugates.update(noted(operator._notes, "conjugate"))
        for number in numbers_in(self.words, terms).values():
            raise ValueError(f"{name} must be a polynomial in the generators, but holds {number}")
        return terms

    def written(self, terms: Terms, bits: int = 0) -> object:
        notes = {
            **self._notes,
            **{("conjugate", x): y for x, y in self.language.conjugates.items()},
        }
        return self._algebra._operator(terms, notes)

    def shown(self, terms: Terms) -> str:
        return written(self.words, terms)

    def keep_argument(self, word: Word) -> tuple[int, ...]:
        return shift_of(word, len(self.words.kinds))


class _SymPyExpressions:
    def __init__(self, values: Sequence[object], others: Sequence[object]) -> None:
        from sage_quantum_magnusian.operators.algebra.sympy_operators import (
            SymPyOperators,
            raising,
            subsystems_in,
        )
        from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy

        found = sorted(
            subsystems_in(values).items(),
            key=lambda x: (_KINDS.index(x[0][0]), _naturally(x[0][1])),
        )
        if not found:
            raise TypeError(
                "the Hamiltonian holds none of SymPy's bosons, fermions and Pauli operators"
            )
        self.words = Words(
            [Subsystem(name, kind, 2 * (kind != "boson")) for (kind, name), _ in found]
        )
        language = SymPy([*values, *others])
        pairs = {f: (a, raising(a)) for f, (_, a) in enumerate(found)}
        self._operators = SymPyOperators(self.words, language, pairs)
        self.language: Language = language
        self.occurring: Sequence[Expression] = ()

    def terms(self, x: object, name: str) -> Terms:
        if is_sympy(x) and not is_matrix(x):
            return self._operators.terms(x, lambda y: self.language.symbolic(y, name))
        return summed([((), self.language.symbolic(x, name))])

    def written(self, terms: Terms, bits: int = 0) -> object:
        return self._operators.expression(terms)

    def shown(self, terms: Terms) -> str:
        return str(self.written(terms))

    def keep_argument(self, word: Word) -> tuple[int, ...]:
        return shift_of(word, len(self.words.kinds))


def _naturally(name: str) -> list[str | int]:
    """Return a key that sorts c2 before c10."""
    return [int(x) if i % 2 else x for i, x in enumerate(re.split(r"(\d+)", name))]


class _RingMatrices(Polynomials):
    """Sage's matrices over the ring of the given entries, or its fractions, as far as results lie there."""

    def matrix(self, size: int, entries: Mapping[tuple[int, int], Expression]) -> Element:
        if float_bits(entries.values()):
            return Language.matrix(self, size, entries)
        return matrix(
            size, size, {place: self.native(x) for place, x in entries.items()}, sparse=False
        )


class _Arrays(Language):
    """NumPy's arrays, or QuTiP's operators with these ``dims``, wherever a result is all numbers."""

    def __init__(self, dims: list | None) -> None:
        Language.__init__(self)
        self._dims = dims

    def native(self, x: Expression) -> Element:
        return x if x.variables() else z if (z := complex(x)).imag else z.real

    def matrix(self, size: int, entries: Mapping[tuple[int, int], Expression]) -> Element:
        if any(x.variables() for x in entries.values()):
            return Language.matrix(self, size, entries)
        array = numpy.zeros((size, size), dtype=complex)
        for place, x in entries.items():
            array[place] = complex(x)
        if self._dims is None:
            return array if array.imag.any() else array.real.copy()
        return sys.modules["qutip"].Qobj(
            array, dims=self._dims if numpy.prod(self._dims[0]) == size else None
        )


def _is_qutip(x: object) -> bool:
    return "qutip" in sys.modules and isinstance(x, sys.modules["qutip"].Qobj)


def _is_array(x: object) -> bool:
    is_sparse = "scipy.sparse" in sys.modules and sys.modules["scipy.sparse"].issparse(x)
    return is_sparse or isinstance(x, numpy.ndarray) and x.ndim > 0 or _is_qutip(x)


def is_matrix(x: object) -> bool:
    """
    Return whether ``x`` is a matrix of Sage, SymPy, NumPy, SciPy or QuTiP.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.hamiltonian.forms import is_matrix
        sage: is_matrix(matrix([1]).numpy()), is_matrix([[1]])
        (True, False)
    """
    return isinstance(x, Matrix) or _is_array(x) or is_sympy(x) and getattr(x, "is_Matrix", False)


def _shape_and_entries(x: Any) -> tuple[tuple[int, ...], Mapping[tuple[int, int], object]]:
    if isinstance(x, Matrix):
        # Matrix.dict() asks Maxima whether a symbolic entry is 0.
        rows = enumerate(x.rows()) if x.base_ring() is SR else ()
        return x.dimensions(), {
            (i, j): c for i, row in rows for j, c in enumerate(row)
        } if rows else x.dict()
    if is_sympy(x):
        return x.shape, sys.modules["sympy"].Matrix(x).todok()
    array = numpy.asarray(x.full() if _is_qutip(x) else x.toarray() if hasattr(x, "toarray") else x)
    places = zip(*map(numpy.ndarray.tolist, array.nonzero()))
    return array.shape, {place: array[place] for place in places}


class _Matrices:
    def __init__(self, matrices: Sequence[Any], others: Sequence[object]) -> None:
        first = matrices[0]
        self._size = first.nrows() if isinstance(first, Matrix) else first.shape[0]
        self.words = Words([Subsystem("entry", "levels", self._size)])
        self.occurring: Sequence[Expression] = known_conjugates({})
        self.language: Language
        if any(map(is_sympy, matrices)):
            from sage_quantum_magnusian.operators.expressions.sympy_language import SymPy

            self.language = SymPy([*matrices, *others])
        elif any(map(_is_array, matrices)):
            self.language = _Arrays(next((x.dims for x in matrices if _is_qutip(x)), None))
        elif any(x.base_ring() is SR for x in matrices):
            self.language = Language()
        else:
            self.language = _RingMatrices([x.base_ring().one() for x in matrices])

    def terms(self, x: object, name: str) -> Terms:
        if not is_matrix(x):
            if isinstance(x, Integral) and x == 0:
                return {}
            raise TypeError(
                f"{name} must be a matrix, as the rest of the Hamiltonian is, not {x!r}"
            )
        shape, entries = _shape_and_entries(x)
        if tuple(shape) != (self._size, self._size) or not self._size:
            size = self._size or "of at least 1"
            raise ValueError(
                f"{name} must be a square matrix of the size {size}, not of the shape {shape}"
            )
        return summed(
            (((0, int(i), int(j)),), self.language.symbolic(c, name))
            for (i, j), c in entries.items()
        )

    def written(self, terms: Terms, bits: int = 0) -> object:
        entries = summed(
            (place, c)
            for word, c in terms.items()
            for place in ([word[0][1:]] if word else ((i, i) for i in range(self._size)))
        )
        return self.language.matrix(
            self._size, {(0, 0): SR(RealField(bits).zero() if bits else 0), **entries}
        )

    def shown(self, terms: Terms) -> str:
        names = {
            v: SR.symbol(str(self.language.native(v)))
            for c in terms.values()
            for v in c.variables()
        }
        return written(self.words, {word: c.subs(names) for word, c in terms.items()})

    def keep_argument(self, word: Word) -> tuple[int, ...]:
        return word[0][1:]


def form_of(values: Sequence[object], others: Sequence[object]) -> Form:
    """
    Return the form of the parts of a Hamiltonian. ``others`` are further symbols that it must know.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.hamiltonian.forms import form_of
        sage: form_of([x, 0], [])
        Traceback (most recent call last):
        ...
        TypeError: H0 and V must be elements of an OperatorAlgebra, operators of SymPy, or matrices...
    """
    if operators := [x for x in values if isinstance(x, Operator)]:
        return _Elements(operators)
    if matrices := list(filter(is_matrix, values)):
        return _Matrices(matrices, others)
    if any(map(is_sympy, values)):
        return _SymPyExpressions(values, others)
    raise TypeError(
        "H0 and V must be elements of an OperatorAlgebra, operators of SymPy, or matrices of Sage, "
        "SymPy, NumPy or QuTiP. Oscillator.from_hamiltonian takes commuting variables."
    )

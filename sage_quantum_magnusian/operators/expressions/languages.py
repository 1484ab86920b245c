r"""
The kinds of scalar that a Hamiltonian comes in, and that its results go back to

All are read into Sage's symbolic ring.
"""

from __future__ import annotations

import operator
import sys
from collections.abc import Iterator, Mapping, Sequence
from copy import copy

from sage.all import CDF, QQ, RDF, SR, ZZ, I, PolynomialRing, QQbar, matrix, prod
from sage.misc.misc_c import balanced_sum
from sage.rings.fraction_field import FractionField_generic
from sage.structure.element import Element, get_coercion_model, parent
from sage.structure.parent import Parent
from sage.symbolic.expression import Expression
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_quantum_magnusian.core.numbers.floats import exact_ring, float_bits
from sage_quantum_magnusian.operators.expressions.numbers import Numbers, as_rational, has_variables


def is_sympy(x: object) -> bool:
    """
    Return whether ``x`` is an expression or a matrix of SymPy, without importing it.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.languages import is_sympy
        sage: is_sympy(x), is_sympy(x._sympy_())
        (False, True)
    """
    sympy = sys.modules.get("sympy")
    return sympy is not None and isinstance(x, (sympy.Basic, sympy.MatrixBase))


class Language:
    """Sage's symbolic expressions."""

    def __init__(self) -> None:
        self.conjugates: dict[str, Expression] = {}  # of the symbols that are declared as not real

    def symbolic(self, x: object, name: str) -> Expression:
        """
        Return ``x`` as a symbolic expression, with its floats.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.languages import Language
            sage: Language().symbolic(polygen(QQ)/4, "the coupling").parent()
            Symbolic Ring
        """
        return Numbers().symbolic(x, name)

    def native(self, x: Expression) -> Element:
        """
        Return an expression in this language, and a float as itself.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.languages import Polynomials
            sage: R.<g> = QQ[]
            sage: [Polynomials([g]).native(y).parent() for y in (SR(g), 1/SR(g), sqrt(2))]
            [Univariate Polynomial Ring in g over Rational Field,
             Fraction Field of Univariate Polynomial Ring in g over Rational Field,
             Symbolic Ring]
        """
        return x.pyobject() if x.is_numeric() and float_bits([x]) else x

    def symbol_named(self, name: str) -> Expression:
        """
        Return the symbol that stands for the user's variable of this name.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.languages import Language
            sage: Language().symbol_named("t")
            t
        """
        return SR.symbol(name)

    def matrix(self, size: int, entries: Mapping[tuple[int, int], Expression]) -> Element:
        """
        Return a square matrix in this language, over ``RDF`` or ``CDF`` if it is made of floats.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.languages import Language
            sage: [Language().matrix(1, {(0, 0): SR(y)}).base_ring() for y in (1/2, 0.5)]
            [Symbolic Ring, Real Double Field]
        """
        values = entries.values()
        if any(x.variables() for x in values) or not 0 < float_bits(values) <= CDF.precision():
            return matrix(SR, size, size, dict(entries), sparse=False)
        numbers = {place: CDF(x) for place, x in entries.items()}
        field = CDF if any(z.imag() for z in numbers.values()) else RDF
        return matrix(field, size, size, numbers, sparse=False)

    def including(self, values: Sequence[object]) -> Language:
        """
        Return a language in which these values can be written too.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.languages import Polynomials
            sage: g, n = polygen(QQ, "g"), polygen(QQ, "n")
            sage: Polynomials([g]).including([n]).native(SR(g)*SR(n)).parent()
            Univariate Polynomial Ring in n over Univariate Polynomial Ring in g over Rational Field
        """
        return copy(self)


def _tower(ring: Parent) -> Iterator[Parent]:
    """Yield the rings of variables that ``ring`` is built from, and last that of its numbers."""
    while isinstance(ring, FractionField_generic) or has_variables(ring):
        if has_variables(ring):
            yield ring
        ring = ring.base_ring() if has_variables(ring) else ring.ring()
    yield ring


def has_expressions(x: object) -> bool:
    """
    Return whether ``x`` is one of Sage's symbolic expressions, or has them as coefficients.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.languages import has_expressions
        sage: [has_expressions(y) for y in (x, SR["a, ad"].gen(), polygen(QQ))]
        [True, True, False]
    """
    return isinstance(x, Expression) or list(_tower(parent(x)))[-1] is SR


class _OutsideTheRing(Exception):
    pass


class Polynomials(Language):
    """
    The ring of the ``given`` values. A result lies in it, or else in fractions, or else is symbolic.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.languages import Polynomials
        sage: Polynomials([polygen(RR)]).native(x/3)
        1/3*x
    """

    def __init__(self, given: Sequence[object]) -> None:
        Language.__init__(self)
        self._ring = QQ
        self._extend(given)

    def _extend(self, values: Sequence[object]) -> None:
        for ring in (parent(x) for x in values if len(list(_tower(parent(x)))) > 1):
            try:
                self._ring = get_coercion_model().common_parent(self._ring, exact_ring(ring), QQ)
            except TypeError:
                taken = {name for R in list(_tower(self._ring))[:-1] for name in R.variable_names()}
                names = [name for name in ring.variable_names() if name not in taken]
                self._ring = PolynomialRing(self._ring, names) if names else self._ring
        *rings, self._numbers = _tower(self._ring)
        self._variables = {str(x): x for R in rings for x in R.gens()}

    def including(self, values: Sequence[object]) -> Language:
        """
        Return the language of a ring that holds these values too.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.languages import Polynomials
            sage: Polynomials([polygen(QQ)]).including([x]).native(x).parent()
            Symbolic Ring
        """
        language = Language() if any(parent(x) is SR for x in values) else copy(self)
        if isinstance(language, Polynomials):
            language._extend(values)
        return language

    def _number(self, x: Expression) -> Element:
        field = self._numbers
        if (number := as_rational(x)) is not None:
            return number
        if field is not QQ and not x.variables() and not float_bits([x]):
            try:
                if hasattr(field, "absolute_degree") and field.gen() ** 2 == -1:
                    unit = field.gen() * QQ(self.symbolic(field.gen(), "i") / I)
                    return QQ(x.real()) + QQ(x.imag()) * unit
                return field(QQbar(x))
            except (TypeError, ValueError, NotImplementedError):
                pass
        raise _OutsideTheRing

    def _converted(self, x: Expression) -> Element:
        head, operands = x.operator(), x.operands()
        if x.is_symbol() and str(x) in self._variables:
            return self._variables[str(x)]
        if head is add_vararg:
            return balanced_sum(list(map(self._converted, operands)))
        if head is mul_vararg:
            return prod(map(self._converted, operands))
        if head is operator.pow and as_rational(operands[1]) in ZZ:
            return self._converted(operands[0]) ** ZZ(operands[1])
        return self._number(x)

    def native(self, x: Expression) -> Element:
        """
        Return an expression in the ring, as far as it lies there.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.expressions.languages import Polynomials
            sage: K.<i> = QuadraticField(-1); R.<g> = K[]
            sage: Polynomials([g]).native(I*SR(g)) == i*g
            True
        """
        try:
            return x if self._numbers is SR else self._converted(x) + self._ring.zero()
        except _OutsideTheRing:
            return Language.native(self, x)

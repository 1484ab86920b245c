r"""
A polynomial ring over `\mathbb{Q}` whose variables stand for the factors of some sums

Whatever the couplings and frequencies are made of, the arithmetic is then Singular's over the
rationals. Relations such as `i^2 = -1` keep the polynomials short. One that is missed, such as
`\cos^2 + \sin^2 = 1`, leaves a result right but longer.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Sequence
from functools import cache, cached_property

from sage.all import QQ, SR, ComplexField, I, PolynomialRing, QQbar, Rational, gcd
from sage.rings.ideal import Ideal_generic
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.structure.element import Element
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.operators.expressions.identities import TEST_BITS, value_at
from sage_quantum_magnusian.operators.expressions.sums import Monomial, Reader, Sum

# Powers of one factor that are further apart than this get a variable each.
_MOST_STEPS = 24


class Atoms:
    """
    The ``ring`` of some ``leading`` variables and of the constant factors in ``sums``.

    ``values`` holds what each variable stands for, and ``roots`` which root of its factor that is.
    ``is_plain`` says that no relation is missed.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.fractions.atoms import Atoms
        sage: from sage_quantum_magnusian.operators.expressions.sums import Reader
        sage: reader = Reader()
        sage: Atoms(reader, [reader.read(sqrt(2)*x + 1/sqrt(x))]).values
        [I, sqrt(2), sqrt(x), 1/sqrt(x)]
    """

    def __init__(
        self, reader: Reader, sums: Iterable[Sum], leading: Sequence[Expression] = ()
    ) -> None:
        self._reader = reader
        found: dict[int, set[Rational]] = defaultdict(set)
        for j, k in (power for terms in sums for monomial in terms for power in monomial):
            if j > reader.time and reader.factors[j].kind != "phase":
                found[j].add(k)
        is_real = reader.minus_one not in found
        found[reader.minus_one].add(Rational((1, 2)))
        # Each variable is a power of a factor, and each power that occurs is a power of a variable.
        self._places: dict[tuple[int, Rational], int] = {}
        self._steps: dict[int, Rational | None] = {}
        for j in sorted(found, key=lambda j: (j != reader.minus_one, reader.factors[j].kind, j)):
            exponents = found[j] | (
                {QQ.one()} if reader.factors[j].kind != "exponential" else set()
            )
            step = gcd(list(exponents))
            self._steps[j] = step if max(map(abs, exponents)) <= _MOST_STEPS * step else None
            for k in sorted(exponents, reverse=True):
                self._places.setdefault((j, self._step(j, k)), len(leading) + len(self._places))
        self.values = [*leading, *(reader.value([power]) for power in self._places)]
        self.ring = PolynomialRing(QQ, len(self.values), [f"x{i}" for i in range(len(self.values))])
        self.roots = [1] * len(leading) + [int(k.denominator()) for _, k in self._places]
        self._variables = self.ring.gens()
        self.i = self._variables[len(leading)]
        # The variables exp(i k x), each with k and x.
        self.angles = {
            place: (k, reader.factors[j].base / I)
            for (j, k), place in self._places.items()
            if reader.factors[j].kind == "exponential"
            and all(reader.minus_one in dict(m) for m in reader.read(reader.factors[j].base))
        }
        kinds = [reader.factors[j].kind for j, _ in self._places]
        self.is_plain = set(kinds) <= {"symbol", "radical"} and None not in self._steps.values()
        self._degrees: dict[MPolynomial, int] = {}
        self._relations = list(self._known_relations())
        self._multiples = cache(self._ideal)
        self.has_relations = len(self._relations) > is_real

    def _step(self, j: int, k: Rational) -> Rational:
        step = self._steps[j]
        return k if step is None else step * k.sign()

    def _known_relations(self) -> Iterable[MPolynomial]:
        for (j, k), place in self._places.items():
            (kind, base), x = self._reader.factors[j], self.ring.gen(place)
            if kind == "radical" and k.numerator() == 1 and k.denominator() <= _MOST_STEPS:
                self._degrees[x] = int(1 / k)
                yield x ** int(1 / k) - QQ(base)
            elif kind == "algebraic" and k == 1:
                minimal = QQbar(base).minpoly()
                self._degrees[x] = minimal.degree()
                yield minimal(x)
            elif k < 0 and (j, -k) in self._places:
                yield x * self.ring.gen(self._places[j, -k]) - 1

    def monomial(self, powers: Monomial) -> MPolynomial:
        """
        Return a monomial in the ring, or raise a ``KeyError`` if the ring does not hold it.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.atoms import Atoms
            sage: from sage_quantum_magnusian.operators.expressions.sums import Reader
            sage: reader = Reader(); terms = reader.read(I*x^(3/2))
            sage: Atoms(reader, [terms]).monomial(*terms)
            x0*x1^3
        """
        result = self.ring.one()
        for j, k in powers:
            step = self._step(j, k)
            if not (k / step).is_integer():
                raise KeyError(k)
            result *= self._variables[self._places[j, step]] ** int(k / step)
        return result

    def reduced(self, x: MPolynomial) -> MPolynomial:
        """
        Return the normal form under the known relations.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.atoms import Atoms
            sage: from sage_quantum_magnusian.operators.expressions.sums import Reader
            sage: atoms = Atoms(Reader(), [])
            sage: atoms.reduced((1 + atoms.i)^4)
            -4
        """
        return x.reduce(self._relations)  # no two share a variable, so they are a Gröbner basis

    def field_degree(self, variables: Iterable[MPolynomial]) -> int:
        """
        Return a bound on the degree of the field of the algebraic numbers among these variables.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.atoms import Atoms
            sage: from sage_quantum_magnusian.operators.expressions.sums import Reader
            sage: reader = Reader(); atoms = Atoms(reader, [reader.read(x*2^(1/3))])
            sage: atoms.field_degree(atoms.ring.gens())
            6
        """
        return int(QQ.prod(self._degrees.get(x, 1) for x in variables))

    def inverse(self, x: MPolynomial) -> MPolynomial | None:
        """
        Return one over an algebraic number as a polynomial, if the relations give it.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.atoms import Atoms
            sage: from sage_quantum_magnusian.operators.expressions.sums import Reader
            sage: atoms = Atoms(Reader(), [])
            sage: atoms.inverse(1 + atoms.i)
            -1/2*x0 + 1/2
        """
        if not all(variable in self._degrees for variable in x.variables()):
            return None
        try:
            return self.reduced(x.inverse_mod(self.ring.ideal(self._relations)))
        except ArithmeticError:
            return None

    def quotient(self, x: MPolynomial, divisor: MPolynomial) -> MPolynomial | None:
        r"""
        Return the quotient by a sum such as `w - \sqrt{2}`, if the relations make it a polynomial.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.atoms import Atoms
            sage: from sage_quantum_magnusian.operators.expressions.sums import Reader
            sage: reader = Reader(); atoms = Atoms(reader, [reader.read(x)])
            sage: i, w = atoms.ring.gens()
            sage: atoms.quotient(w^2 + 1, w - i) == w + i, atoms.quotient(w^2 - 1, w - i)
            (True, None)
        """
        if (found := self._multiples(divisor)) is None or x.reduce(found[1]):
            return None
        return self.reduced(x.lift(found[0])[0])

    def _ideal(self, x: MPolynomial) -> tuple[Ideal_generic, list[MPolynomial]] | None:
        """Return the ideal of ``x`` and the relations of its numbers, with a Gröbner basis."""
        numbers = self._degrees.keys() & set(x.variables())
        if not 0 < len(numbers) < len(x.variables()):
            return None
        ideal = self.ring.ideal([x, *(y for y in self._relations if y.variable(0) in numbers)])
        return ideal, list(ideal.groebner_basis())

    @cached_property
    def _points(self) -> list[list[Element]]:
        return [[value_at(SR(x), point) for x in self.values] for point in (0, 1)]

    def terms_at(self, x: MPolynomial, point: int) -> Sequence[Element]:
        """
        Return the terms of ``x`` to 180 digits, with the symbols at the test point 0 or 1.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.fractions.atoms import Atoms
            sage: from sage_quantum_magnusian.operators.expressions.sums import Reader
            sage: atoms = Atoms(Reader(), [])
            sage: sum(atoms.terms_at(atoms.i^2 + 3, 0)) == 2
            True
        """
        field, values = ComplexField(TEST_BITS), self._points[point]
        return [
            field.prod(values[i] ** k for i, k in enumerate(e) if k) * c
            for e, c in x.dict().items()
        ]


def cancel(terms: Sequence[Element]) -> bool:
    """
    Return whether numbers from :meth:`Atoms.terms_at` add up to zero in their first 150 digits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.fractions.atoms import cancel
        sage: cancel([1, -1]), cancel([1, -1, 10^-100])
        (True, False)
    """
    return bool(abs(sum(terms)) * 2 ** (TEST_BITS - 100) <= sum(map(abs, terms)))

r"""
Exact values as text, for files

A value is a polynomial with rational coefficients, such as ``-1/12*beta^2*gamma + 3``. Reading one
evaluates nothing.
"""

from __future__ import annotations

import re
from collections.abc import Sequence

from sage.all import QQ, SR, PolynomialRing, Rational
from sage.rings.polynomial.polynomial_ring import PolynomialRing_commutative
from sage.structure.element import Element

from sage_quantum_magnusian.core.numbers.scalars import is_polynomial_ring, polynomial_ring
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formats.reading.literals import RATIONAL
from sage_quantum_magnusian.runtime.messages.text import shortened

_KINDS = ("multivariate", "univariate", "symbolic")
_NUMBER = re.compile(rf"(?!.*/0+$){RATIONAL}")  # of any length, as all that was written must open
_POWER = re.compile(r"(\w+)(?:\^([0-9]{1,5}))?")
_MAX_VARIABLES = 100


class ValueText:
    """
    The text form of the values in a ring, which ``kind`` and ``variables`` describe.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.support.value_text import ValueText
        sage: ValueText("univariate", ["b"]).ring
        Univariate Polynomial Ring in b over Rational Field
    """

    def __init__(self, kind: str, variables: Sequence[str]) -> None:
        if (
            kind not in _KINDS
            or not isinstance(variables, (list, tuple))
            or len(variables) > (1 if kind == "univariate" else _MAX_VARIABLES)
            or not all(isinstance(name, str) and name.isidentifier() for name in variables)
        ):
            raise ValueError(f"no ring has the kind {kind!r} and the variables {variables!r}")
        self.kind, self.variables = kind, list(variables)
        self._polynomials = polynomial_ring(QQ, variables)
        self.ring = SR if kind == "symbolic" else self._polynomials
        if kind == "univariate":
            self.ring = PolynomialRing(QQ, variables)

    @classmethod
    def for_parameters(cls, *parameters: Element) -> ValueText:
        """
        Return the text form for the polynomials in these elements of one ring.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.support.value_text import ValueText
            sage: ValueText.for_parameters(x + 1, SR(2)).variables
            ['x']
        """
        ring = parameters[0].parent()
        if ring is QQ:
            return cls("multivariate", [])
        if is_polynomial_ring(ring) and ring.base_ring() is QQ:
            kind = "univariate" if isinstance(ring, PolynomialRing_commutative) else "multivariate"
            return cls(kind, ring.variable_names())
        if ring is SR:
            text = cls("symbolic", sorted({str(v) for x in parameters for v in x.variables()}))
            try:
                if all(
                    x.is_exact() and (text.read(text.write(x)) - x).is_zero() for x in parameters
                ):
                    return text
            except (TypeError, ValueError):
                pass
        raise ValueError(
            f"a file holds rational numbers and polynomials over them, but beta and gamma are "
            f"{' and '.join(map(str, parameters))} in {ring}; leave them symbolic or make them "
            "rational, or keep the table with Sage's save()"
        )

    def write(self, value: Element) -> str:
        """
        Return the text of a value.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.support.value_text import ValueText
            sage: ValueText("symbolic", ["x"]).write((x + 1)^2 / 2)
            '1/2*x^2 + x + 1/2'
        """
        if self.kind == "symbolic":
            value = value.polynomial(ring=self._polynomials) if self.variables else QQ(value)
        return str(value)

    def read(self, text: object) -> Scalar:
        """
        Return the value of a text.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.support.value_text import ValueText
            sage: ValueText("multivariate", ["a", "b"]).read("-a^2*b - 1/3")
            -a^2*b - 1/3
        """
        problem = ValueError(f"{shortened(repr(text))} is not an exact value in quotes")
        if not isinstance(text, str):
            raise problem
        terms: dict[tuple[int, ...], Rational] = {}
        for term in "".join(text.split()).replace("-", "+-").removeprefix("+").split("+"):
            coefficient = Rational(-1 if term.startswith("-") else 1)
            exponents = dict.fromkeys(self.variables, 0)
            for factor in term.removeprefix("-").split("*"):
                if _NUMBER.fullmatch(factor):
                    coefficient *= Rational(factor, 10)
                elif (power := _POWER.fullmatch(factor)) and power[1] in exponents:
                    exponents[power[1]] += int(power[2] or 1)
                else:
                    raise problem
            key = tuple(exponents.values())
            terms[key] = terms.get(key, 0) + coefficient
        return self.ring(self._polynomials(terms) if self.variables else terms[()])

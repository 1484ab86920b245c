r"""
Proofs that an expression is zero

No numerical test is one: ``kronecker_delta(j, k)`` is 0 at almost every point, and ``1 - tanh(1000)``
to 800 digits.
"""

from __future__ import annotations

import operator
from collections import defaultdict
from collections.abc import Callable
from math import prod
from random import Random

from sage.all import QQ, SR, ZZ, ComplexField, I, PolynomialRing, QQbar, exp
from sage.misc.misc_c import balanced_sum
from sage.structure.element import Element
from sage.symbolic.expression import Expression
from sage.symbolic.function import SymbolicFunction
from sage.symbolic.operators import add_vararg, mul_vararg

from sage_quantum_magnusian.operators.expressions.decimals import Decimals
from sage_quantum_magnusian.operators.expressions.numbers import (
    added,
    as_rational,
    mapped,
    subexpressions,
)
from sage_quantum_magnusian.operators.expressions.sums import (
    AS_EXPONENTIALS,
    Monomial,
    Reader,
    is_algebraic,
)

TEST_BITS, _AGREEING_BITS = 600, 50
_BY_CONJUGATES = {
    "abs": lambda x: (x * x.conjugate()).sqrt(),
    "real_part": lambda x: (x + x.conjugate()) / 2,
    "imag_part": lambda x: (x - x.conjugate()) / (2 * I),
}


def _rewritten(x: Expression) -> Expression:
    """Return ``x`` with exponentials for cosines and the like, and conjugates for real parts."""
    if x.operator() is None:
        return x
    if (name := str(x.operator())) in AS_EXPONENTIALS:
        return added(c * exp(y) for c, y in AS_EXPONENTIALS[name](_rewritten(x.operands()[0])))
    if name in _BY_CONJUGATES:
        return _BY_CONJUGATES[name](_rewritten(x.operands()[0]))
    return mapped(_rewritten, x)


def _numerator(x: Expression) -> Expression:
    """Return the numerator of ``x`` as a rational function of all that is no sum, product or power."""
    leaves: dict[str, Expression] = {}

    def folded(y: Expression, leaf: Callable[[Expression], Element]) -> Element:
        head, operands = y.operator(), y.operands()
        if (number := as_rational(y)) is not None:
            return number
        if head is add_vararg or head is mul_vararg:
            return (balanced_sum if head is add_vararg else prod)(
                [folded(z, leaf) for z in operands]
            )
        if head is operator.pow and as_rational(operands[1]) in ZZ:
            return folded(operands[0], leaf) ** ZZ(operands[1])
        return leaf(y)

    # An algebraic number prints only its first digits.
    def name(y: Expression) -> str:
        return repr(y) + (repr(QQbar(y).n(300)) if "?" in repr(y) and is_algebraic(y) else "")

    folded(x, lambda y: leaves.setdefault(name(y), y))
    field = PolynomialRing(QQ, len(leaves) + 1, "x").fraction_field()
    variables = dict(zip(leaves, field.gens()))
    top = field(folded(x, lambda y: variables[name(y)])).numerator()
    return added(
        c * SR.prod(y**k for y, k in zip(leaves.values(), e) if k) for e, c in top.dict().items()
    )


def value_at(x: Expression, point: int = 0, bits: int = TEST_BITS) -> Element:
    """
    Return the value at a test point: with positive symbols at the point 0, and others at the point 1.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.identities import value_at
        sage: 1 < value_at(x).real() < 2, value_at(x, 1).is_real()
        (True, False)
    """
    field = ComplexField(bits)

    def drawn(name: str) -> Element:
        generator = Random(f"{name} {point}")
        real, imaginary = (1 + field(generator.getrandbits(TEST_BITS)) / 2**TEST_BITS for _ in "xy")
        return -real + field.gen() * imaginary if point else real

    try:
        return field(x.subs({v: drawn(repr(v)) for v in x.variables()}))
    except (TypeError, ValueError, ArithmeticError):  # a function without values
        return drawn(repr(x))


def is_zero(x: Expression) -> bool:
    """
    Return whether ``x`` is 0 by the rules of fractions, exponentials, conjugates and algebraic numbers.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.identities import is_zero
        sage: is_zero(sin(2*x)/(x + 1) - 4*sin(x)*cos(x)/(2*x + 2)), is_zero(1 - tanh(1000))
        (True, False)
    """
    if x.is_numeric():
        return not x.pyobject()
    x = Decimals().symbolic(x, "a coefficient")
    if not any(isinstance(y.operator(), SymbolicFunction) for y in subexpressions(x)):
        # A value that does not change with the precision spares the attempt.
        rough, fine = value_at(x, bits=TEST_BITS // 2), value_at(x)
        if abs(rough - fine) * 2**_AGREEING_BITS < abs(fine):
            return False
    reader = Reader()
    x = _numerator(_rewritten(x))
    numbers: dict[Monomial, QQbar] = defaultdict(QQbar.zero)
    for monomial, c in reader.read(x).items():
        number = [power for power in monomial if is_algebraic(reader.value([power]))]
        rest = tuple(power for power in monomial if power not in number)
        numbers[rest] += c * QQbar.prod(QQbar(reader.value([power])) for power in number)
    return not any(numbers.values())

r"""
Proofs that an expression is zero

No numerical test is one: ``kronecker_delta(j, k)`` is 0 at almost every point, and ``1 - tanh(1000)``
to 800 digits.
"""

from __future__ import annotations

from collections import defaultdict

from sage.all import SR, I, QQbar, exp
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.operators.expressions.numbers import added, mapped
from sage_quantum_magnusian.operators.expressions.sums import (
    AS_EXPONENTIALS,
    Monomial,
    Reader,
    is_algebraic,
)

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


def is_identically_zero(x: Expression) -> bool:
    """
    Return whether ``x`` is 0 by the rules of exponentials, conjugates and algebraic numbers.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.expressions.identities import is_identically_zero
        sage: is_identically_zero(sin(2*x) - 2*sin(x)*cos(x)), is_identically_zero(1 - tanh(1000))
        (True, False)
    """
    reader = Reader([], SR.symbol(), str)
    numbers: dict[Monomial, QQbar] = defaultdict(QQbar.zero)
    for monomial, c in reader.read(_rewritten(x)).items():
        number = [power for power in monomial if is_algebraic(reader.value([power]))]
        rest = tuple(power for power in monomial if power not in number)
        numbers[rest] += c * QQbar.prod(QQbar(reader.value([power])) for power in number)
    return not any(numbers.values())

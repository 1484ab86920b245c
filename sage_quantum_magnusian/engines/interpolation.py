r"""
Polynomials from their values at consecutive integers
"""

from __future__ import annotations

from collections.abc import Sequence
from functools import lru_cache
from itertools import accumulate
from math import comb, lcm
from operator import mul, sub

from sage.all import QQ, Integer, PolynomialRing, Rational

from sage_quantum_magnusian.core.types import Ring, Scalar
from sage_quantum_magnusian.engines.network import Weight


def derivative_weights(below: int, above: int) -> tuple[tuple[int, ...], int]:
    r"""
    Return the weights of the values at ``-below, ..., above`` in a derivative at 0, and their denominator.

    The value at 0 must be 0. With `b` nodes below it and `n + 1` in all, the node `j` weighs
    `(-1)^{j-1} \binom{n}{b+j} / \bigl( j \binom{n}{b} \bigr)`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.interpolation import derivative_weights
        sage: derivative_weights(0, 2)
        ((0, 4, -1), 2)
    """
    n = below + above
    multiple = lcm(*range(1, max(below, above) + 1))
    weights, binomial = [], 1
    for j in range(-below, above + 1):
        weights.append((1 if j % 2 else -1) * binomial * multiple // j if j else 0)
        binomial = binomial * (above - j) // (below + j + 1)
    return tuple(weights), multiple * comb(n, below)


_small_weights = lru_cache(maxsize=None)(derivative_weights)


def linear_coefficient(values: Sequence[Weight], below: int, ring: Ring) -> Scalar:
    """
    Return the coefficient of `q` in the polynomial with these values at ``-below, ..., 0, ...``.

    The value at 0 must be 0.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.interpolation import linear_coefficient
        sage: linear_coefficient([q^3 + 5*q for q in range(-1, 3)], 1, QQ)
        5
    """
    below, above = int(below), int(len(values) - 1 - below)
    weights, denominator = (_small_weights if len(values) < 100 else derivative_weights)(
        below, above
    )
    total = sum(map(mul, weights, values))
    if type(total) is int and ring is QQ:
        return Rational((total, denominator))
    return ring(Rational((1, denominator))) * total


def _leading_differences(values: Sequence[Weight]) -> list[Weight]:
    leading = []
    while values:
        leading.append(values[0])
        values = list(map(sub, values[1:], values))
    return leading


def coefficients(values: Sequence[Weight], start: int, ring: Ring) -> list[Scalar]:
    """
    Return all ``len(values)`` coefficients of the polynomial with these values from ``start`` on.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.interpolation import coefficients
        sage: coefficients([q^2 + 5*q for q in range(-1, 3)], -1, QQ)
        [0, 5, 1, 0]
    """
    polynomials = PolynomialRing(ring, "q_")
    result = polynomials.zero()
    for k, difference in reversed(list(enumerate(_leading_differences(values)))):
        if result:  # Newton's formula by Horner's rule
            result *= (polynomials.gen() - (start + k)) * ring(1 / Integer(k + 1))
        result += ring(difference)
    return [result[k] for k in range(len(values))]


def continued(values: Sequence[Weight], length: int) -> list[Weight]:
    """
    Return the first ``length`` values of the polynomial of least degree that starts with these.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.interpolation import continued
        sage: continued([1, 4, 9], 6)
        [1, 4, 9, 16, 25, 36]
    """
    *leading, last = _leading_differences(values)
    row = [last] * length
    for first in reversed(leading):
        row = list(accumulate(row[:-1], initial=first))
    return row


def earlier_value(values: Sequence[Weight], steps: int) -> Weight:
    """
    Return the value ``steps`` places before the first of these values of a polynomial.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.interpolation import earlier_value
        sage: earlier_value([27, 64, 125, 216], 5)
        -8
    """
    d = len(values) - 1
    weight = comb(steps + d, d)
    total: Weight = 0
    for j, value in enumerate(values):  # Lagrange's formula, whose weights are integers here
        total += weight * value
        weight = -weight * (d - j) * (steps + j) // ((j + 1) * (steps + j + 1))
    return total

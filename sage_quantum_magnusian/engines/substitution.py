r"""
Building large polynomials: from their terms, with any ring elements as variables, or from factors
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import reduce
from operator import add, mul
from typing import cast

from sage.all import SR
from sage.rings.polynomial.multi_polynomial import MPolynomial
from sage.rings.polynomial.multi_polynomial_ring_base import MPolynomialRing_base
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.core.types import Ring, Scalar
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require

# Some terms of a polynomial, by their exponents.
Terms = dict[tuple[int, ...], Scalar]


def generator_places(symbols: Sequence[Scalar], ring: Ring) -> list[int] | None:
    """
    Return which variables of ``ring`` the symbols are, if they are distinct variables.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.substitution import generator_places
        sage: R.<x, y> = QQ[]
        sage: generator_places([y], R), generator_places([x + 1], R)
        ([1], None)
    """
    if not isinstance(ring, MPolynomialRing_base):
        return None
    place = {generator: i for i, generator in enumerate(ring.gens())}
    places = [place[symbol] for symbol in symbols if symbol in place]
    return places if len(set(places)) == len(symbols) else None


def _by_horner(terms: Terms, symbols: Sequence[Scalar], ring: Ring) -> Scalar:
    terms = {exponents: ring(c) for exponents, c in terms.items()}
    for symbol in reversed(symbols):
        shorter: Terms = {}
        for exponents, value in terms.items():
            term = value * symbol ** exponents[-1] if exponents[-1] else value
            key = exponents[:-1]
            shorter[key] = shorter[key] + term if key in shorter else term
        terms = shorter
    return terms.get((), ring.zero())


def _spread(terms: Terms, places: list[int], count: int) -> Terms:
    spread = {}
    row = [0] * count
    for exponents, c in terms.items():
        for place, exponent in zip(places, exponents):
            row[place] = exponent
        spread[tuple(row)] = c
    return spread


def substituted(pieces: Iterable[Terms], symbols: Sequence[Scalar], ring: Ring) -> Scalar:
    """
    Return the sum of the terms in all ``pieces``, with ``symbols`` for the variables.

    A large polynomial should come in pieces, since Sage cannot be interrupted while it builds one.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.substitution import substituted
        sage: substituted([{(2, 0): 1/2}, {(0, 1): 3}], [x + 1, x], SR)
        1/2*x^2 + 4*x + 1/2
    """
    places = generator_places(symbols, ring)
    partial_sums: list = []  # as in a binary counter, so that each term is added only log times
    for count, terms in enumerate(pieces):
        if places is None or not isinstance(ring, MPolynomialRing_base):
            value = _by_horner(terms, symbols, ring)
        elif places == list(range(ring.ngens())):
            value = ring(terms) if terms else ring.zero()
        else:
            value = ring(_spread(terms, places, ring.ngens()))
        while count % 2:
            value += partial_sums.pop()
            count //= 2
        partial_sums.append(value)
    result = reduce(add, reversed(partial_sums)) if partial_sums else ring.zero()
    return cast(Expression, result).expand() if ring is SR else result


def checked_product(factors: Sequence[Scalar], ring: Ring) -> Scalar:
    """
    Return the product in ``ring``, unless its expansion would pass the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.engines.substitution import checked_product
        sage: R = PolynomialRing(QQ, 99, "x")
        sage: checked_product([x - 1 for x in R.gens()], R)
        Traceback (most recent call last):
        ...
        sage_quantum_magnusian.runtime.limits.LimitExceeded: expanding this product of 99 factors ...
    """
    if len(factors) > 1 and isinstance(ring, MPolynomialRing_base):
        polynomials: Sequence[MPolynomial] = factors
        terms = estimate(*(factor.number_of_terms() for factor in polynomials))
        if terms > 1e6:  # the factors may share their variables
            degrees = zip(*(factor.degrees() for factor in polynomials))
            terms = min(terms, estimate(*(sum(column) + 1 for column in degrees)))
            what, advice = f"expanding this product of {len(factors)} factors", "Give beta a value."
            require(what, terms * costs.RING_STEP, terms * (50 + 2 * ring.ngens()), advice=advice)
    return reduce(mul, factors) if factors else ring.one()

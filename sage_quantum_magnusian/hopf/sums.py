r"""
Products of sums of monomials, within the limits

A sum is a dict from monomials to coefficients. In a tensor, a key is a tuple of monomials.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Hashable, Sequence
from math import comb, inf, lcm, log2
from typing import Any, NamedTuple

from sage.all import Integer, Rational

from sage_quantum_magnusian.hopf.classes import Monomial, times
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import Progress

# The coefficients are Python's integers, or elements of one of Sage's rings.
Sum = dict[Any, Any]

TERM_BYTES = 600  # of a term of an element, with its index
_FEW_TERMS = 10**4  # below this, a closer estimate would cost more than the product


class Power(NamedTuple):
    """A sum, and how often it is a factor."""

    terms: Sum
    exponent: int = 1


def binomial_estimate(n: int, k: int) -> float:
    """
    Return the binomial coefficient as a float, or infinity where it is beyond any limit.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.sums import binomial_estimate
        sage: binomial_estimate(5, 2), binomial_estimate(10^9, 10^6)
        (10.0, inf)
    """
    return estimate(comb(n, k)) if min(k, n - k) < 500 else inf


def _places(key: Any, is_tensor: bool) -> Sequence[Monomial]:
    return key if is_tensor else (key,)


def _exponents_in_reach(factors: Sequence[Power], is_tensor: bool) -> float:
    """Bound the terms of a product by the range of the exponent of each generator."""
    widths: Counter[Hashable] = Counter()
    for terms, exponent in factors:
        seen: dict[Hashable, list[int]] = {}
        for key in terms:
            for place, (bullets, parts) in enumerate(_places(key, is_tensor)):
                for generator, k in ((None, bullets), *Counter(parts).items()):
                    seen.setdefault((place, generator), []).append(k)
        for name, found in seen.items():
            found += [0] * (len(found) < len(terms))
            widths[name] += exponent * (max(found) - min(found))
    return estimate(*(width + 1 for width in widths.values()))


def _coefficient_bits(terms: Sum) -> float:
    """Return the bits that one more factor adds to a coefficient, as far as they are rational."""
    rationals = [Rational(c) for c in terms.values() if isinstance(c, (int, Integer, Rational))]
    denominator = lcm(*(int(c.denominator()) for c in rationals))
    return log2(max(1, int(sum(map(abs, rationals)) * denominator)) * denominator)


def _require_product(what: str, factors: Sequence[Power], is_tensor: bool) -> tuple[float, float]:
    """Return the pairs of terms to multiply and their seconds, unless they pass the limits."""
    count, pairs = 1.0, 0.0
    for terms, k in factors:
        n = len(terms)
        pairs += count * n * (binomial_estimate(n + k - 1, k - 1) if n > 1 else 1)
        count *= binomial_estimate(n + k - 1, k)
    repeats = sum(k for _, k in factors)
    if pairs < _FEW_TERMS and repeats < 100:
        return pairs, pairs * costs.MONOMIAL_PRODUCT
    count = min(count, _exponents_in_reach(factors, is_tensor))
    pairs = min(pairs, estimate(count, sum(k * len(f) if len(f) > 1 else 1 for f, k in factors)))
    components = words = 0.0  # of the largest term: in its monomials, and in its coefficient
    for terms, k in factors:
        longest = max(sum(len(m[1]) for m in _places(key, is_tensor)) for key in terms)
        components += estimate(k, longest) if longest else 0
        words += estimate(k, bits / 64) if (bits := _coefficient_bits(terms)) else 0
    seconds = pairs * (costs.MONOMIAL_PRODUCT + (components + words) * costs.INTEGER_STEP)
    memory = count * (TERM_BYTES + 24 * (components + words))
    require(what, seconds + count * costs.HOPF_TERM, memory)
    return pairs, seconds


def _tensor_times(a: Sequence[Monomial], b: Sequence[Monomial]) -> tuple[Monomial, ...]:
    return tuple(map(times, a, b))


def _power_of_term(terms: Sum, k: int, is_tensor: bool) -> Sum:
    ((key, c),) = terms.items()
    powers = tuple(
        (bullets * k, tuple(sorted(parts * k, key=id)) if parts else ())
        for bullets, parts in _places(key, is_tensor)
    )
    return {powers if is_tensor else powers[0]: c**k}


def multiplied(a: Sum, b: Sum, is_tensor: bool = False, bar: Progress | None = None) -> Sum:
    """
    Return the product of two sums, with no estimate. Terms that cancel stay, with the coefficient 0.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.sums import multiplied
        sage: multiplied({(0, ()): 1, (1, ()): 1}, {(0, ()): 1, (1, ()): -1})
        {(0, ()): 1, (1, ()): 0, (2, ()): -1}
    """
    join: Any = _tensor_times if is_tensor else times
    result: Sum = {}
    for left, x in a.items():
        for right, y in b.items():
            key = join(left, right)
            result[key] = result[key] + x * y if key in result else x * y
        if bar:
            bar.advance(len(b))
    return result


def product_of(what: str, factors: Sequence[Power], is_tensor: bool = False) -> Sum:
    """
    Return the product of one or more positive powers, unless ``what`` passes the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.sums import Power, product_of
        sage: list(product_of("this power", [Power({(0, ()): 1, (1, ()): 1}, 4)]).values())
        [1, 4, 6, 4, 1]
    """
    if not all(terms for terms, _ in factors):
        return {}
    result: Sum | None = None
    with Progress("product", *_require_product(what, factors, is_tensor)) as bar:
        for terms, k in factors:
            if len(terms) == 1 and k > 1:
                terms, k = _power_of_term(terms, k, is_tensor), 1
            for _ in range(k):
                result = terms if result is None else multiplied(result, terms, is_tensor, bar)
    return result or {}

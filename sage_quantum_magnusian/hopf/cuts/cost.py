r"""
What the sums over cut-subquivers cost, held against the limits
"""

from __future__ import annotations

from collections import Counter
from math import exp, lgamma, log
from operator import mul
from typing import NamedTuple

from sage.all import number_of_partitions

from sage_quantum_magnusian.hopf.classes import Component, Kind
from sage_quantum_magnusian.hopf.cuts.subquivers import distinct_share, group_sizes
from sage_quantum_magnusian.hopf.sums import TERM_BYTES
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.compiled import has_kernel
from sage_quantum_magnusian.runtime.limits import estimate, require, within_limits

_CUT_STEPS = 16  # the same as in cpp/terms.hpp
_MOST_ANTIPODE_EDGES = 18  # beyond them, the kernel's coefficients could pass 2^63
_MOST_SAMPLED_EDGES = 100  # beyond them, a sample of the cuts takes too long
# The logarithms of the number of terms of an antipode and of the kernel's seconds, by least squares on
# random quivers with up to 14 edges. Nine in ten are met within a factor 3.
_ANTIPODE_FITS = ((-1.59, 1, 1.348, 0.351, 0.212, -0.284), (-14.13, 1, 1.577, 0.283, 0.154, -0.376))


class Estimate(NamedTuple):
    """The estimate for one sum. Its ``steps`` are those that its progress is counted in."""

    seconds: float
    memory: float
    steps: float
    by_kernel: bool


def fits_kernel(component: Component) -> bool:
    """
    Return whether the kernel is there, and can take this quiver.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.cuts.cost import fits_kernel
        sage: fits_kernel(monomial_of(edge_data(2, [(1, 0)] * 100))[1][0])
        False
    """
    return isinstance(component.code, bytes) and has_kernel()


def _number_of_cuts(component: Component) -> float:
    return estimate(*(size + 1 for size in group_sizes(component)))


def _listing_seconds(component: Component) -> float:
    if fits_kernel(component):
        return _number_of_cuts(component) * costs.CUT_BY_KERNEL
    return (
        _number_of_cuts(component)
        * costs.CUT_BY_PYTHON
        * (len(component.code) / 4 + component.size / 20)
    )


def _reduced_by_symmetry(component: Component, needs: Estimate) -> Estimate:
    """Where many cuts are alike, as in a path, all but their listing shrinks in proportion."""
    listing = _listing_seconds(component)
    is_large = needs.seconds > max(2, listing) or not within_limits(needs.seconds, needs.memory)
    if not (is_large and within_limits(listing) and component.size <= _MOST_SAMPLED_EDGES):
        return needs
    share = distinct_share(component)
    time_share = min(1, max(share, listing / needs.seconds))
    seconds, steps = needs.seconds * time_share, needs.steps * time_share
    return Estimate(seconds, needs.memory * share, steps, needs.by_kernel)


def _checked_against_limits(
    what: str, component: Component, needs: Estimate, advice: str = ""
) -> Estimate:
    needs = _reduced_by_symmetry(component, needs)
    quiver = f"a quiver with {component.order} vertices and {component.size} edges"
    require(f"{what} of {quiver}", needs.seconds, needs.memory, advice=advice)
    return needs


def require_coproduct(component: Component) -> Estimate:
    """
    Return the estimate for a coproduct, unless it passes the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.cuts.cost import require_coproduct
        sage: require_coproduct(monomial_of(edge_data(2, [(1, 0)]))[1][0]).seconds < 1
        True
    """
    cuts, by_kernel = _number_of_cuts(component), fits_kernel(component)
    steps = cuts * _CUT_STEPS if by_kernel else cuts
    needs = Estimate(_listing_seconds(component), cuts * TERM_BYTES, steps, by_kernel)
    advice = "For the value of omega alone, use MixedQuiver.omega()."
    return _checked_against_limits("the coproduct", component, needs, advice)


def _recursion_estimate(component: Component) -> Estimate:
    # The exponent is fitted to paths, tournaments and bananas.
    cuts = min(_number_of_cuts(component), 1e100) ** 1.3
    return Estimate(
        cuts * (costs.HOPF_TERM if fits_kernel(component) else costs.HOPF_PYTHON_TERM),
        cuts * 100,
        cuts,
        False,
    )


def require_recursion(component: Component, what: str) -> None:
    """
    Refuse a recursion over all quotients that passes the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.cuts.cost import require_recursion
        sage: require_recursion(monomial_of(edge_data(2, [(1, 0)]))[1][0], "the inverse")
    """
    _checked_against_limits(what, component, _recursion_estimate(component))


def require_antipode(component: Component) -> Estimate:
    """
    Return the estimate for an antipode, unless it passes the limits.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.cuts.cost import require_antipode
        sage: require_antipode(monomial_of(edge_data(2, [(1, 0)]))[1][0]).seconds < 1
        True
    """
    sizes, bundles = group_sizes(component), component.bundles
    degrees: Counter[int] = Counter()
    kinds: Counter[Kind] = Counter()
    for u, v, kind, count in bundles:
        degrees[u] += count
        degrees[v] += count
        kinds[kind] += count
    loops = len({frozenset((u, v)) for u, v, _, _ in bundles if u != v}) - component.order + 1
    # All are logarithms. k equal edges can be dealt to the factors of a term in about p(k) ways.
    cuts = sum(log(size + 1) for size in sizes)
    distributions = sum(log(number_of_partitions(min(size, 9999))) for size in sizes if size > 1)
    labellings = lgamma(component.size + 1) - sum(lgamma(k + 1) for k in kinds.values())
    branchings = sum(log(degree - 1) for degree in degrees.values() if degree > 2)
    features = (1, distributions, cuts, labellings, cuts * loops**0.5, branchings)
    terms, seconds = (exp(min(sum(map(mul, fit, features)), 700)) for fit in _ANTIPODE_FITS)
    if fits_kernel(component) and component.size <= _MOST_ANTIPODE_EDGES:
        needs = Estimate(seconds, terms * TERM_BYTES, seconds / costs.ANTIPODE_KERNEL_STEP, True)
    else:
        needs = Estimate(15 * seconds, 3 * terms * TERM_BYTES, terms, False)
    return _checked_against_limits("the antipode", component, needs)

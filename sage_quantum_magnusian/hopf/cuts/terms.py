r"""
The coproducts and antipodes of monomials, with Python integers as coefficients

The kernel does the same as this module for a connected quiver that has the kernel's code.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import product
from math import comb, prod

from sage_quantum_magnusian.hopf.classes import (
    Component,
    Kind,
    Monomial,
    component_with,
    forget_classes,
    times,
)
from sage_quantum_magnusian.hopf.cuts import cost
from sage_quantum_magnusian.hopf.cuts.subquivers import (
    cut,
    distinct_share,
    group_sizes,
    interchangeable,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.compiled import kernel_call
from sage_quantum_magnusian.runtime.progress import Progress, tracked

Sum = dict[Monomial, int]
Tensor = dict[tuple[Monomial, Monomial], int]

_coproducts: dict[Component, Tensor] = {}
_antipodes: dict[Component, Sum] = {}


def _minors_of(component: Component) -> Callable[[int, Sequence[int]], Component]:
    """Return the function that makes a class from its code, and the ranks of its kinds as bits."""

    @cache
    def kinds(ranks: int) -> tuple[Kind, ...]:
        return tuple(kind for rank, kind in enumerate(component.kinds) if ranks >> rank & 1)

    return lambda ranks, code: component_with(kinds(ranks), code)


def _by_kernel(name: str, component: Component, needs: cost.Estimate) -> dict:
    with Progress(name, needs.steps, needs.seconds) as bar:
        method = getattr(kernel_call(bar.advance, kernel="hopf.cuts"), name)
        return method(component.code, _minors_of(component))


def _cuts(component: Component) -> Iterator[tuple[Monomial, Monomial, int]]:
    """The largest cut-subquivers come first, so that recursions on the quotients stay shallow."""
    groups, sizes = interchangeable(component), group_sizes(component)
    for taken in product(*(range(size, -1, -1) for size in sizes)):
        yield *cut(component.order, groups, taken), prod(map(comb, sizes, taken))


def component_coproduct(component: Component) -> Tensor:
    r"""
    Return `\sum_{H \preceq G} H \otimes G/H`, where equal edges and leaves enter by binomials.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.cuts.terms import component_coproduct
        sage: _, (banana,) = monomial_of(edge_data(2, [(1, 0)] * 4))
        sage: list(component_coproduct(banana).values())
        [1, 4, 6, 4, 1]
    """
    if component not in _coproducts:
        needs = cost.require_coproduct(component)
        if needs.by_kernel:
            _coproducts[component] = _by_kernel("coproduct", component, needs)
        else:
            terms: Tensor = defaultdict(int)
            cuts = tracked(_cuts(component), "coproduct", needs.steps, needs.seconds)
            for left, right, ways in cuts:
                terms[left, right] += ways
            _coproducts[component] = dict(terms)
    return _coproducts[component]


def coproduct(monomial: Monomial) -> Tensor:
    """
    Return the coproduct, as the product of those of the components. It must not be changed.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.cuts.terms import coproduct
        sage: coproduct((-2, ()))
        {((-2, ()), (-2, ())): 1}
    """
    bullets, parts = monomial
    if len(parts) == 1 and not bullets:
        return component_coproduct(parts[0])
    for part in parts:
        cost.require_coproduct(part)
    sizes = [(len(component_coproduct(c)), k) for c, k in Counter(parts).items()]
    cost.require_product("coproduct", sizes)
    result: Tensor = {((bullets, ()), (bullets, ())): 1}
    for part in in_fixed_order(parts):
        terms: Tensor = defaultdict(int)
        for (a, b), x in tracked(
            result.items(), "coproduct", len(result), costs.MINOR * len(result)
        ):
            for (c, d), y in component_coproduct(part).items():
                terms[times(a, c), times(b, d)] += x * y
        result = terms
    return dict(result)


def in_fixed_order(parts: Sequence[Component]) -> list[Component]:
    """
    Return the classes in an order that does not depend on where they lie in memory.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.cuts.terms import in_fixed_order
        sage: [part.order for part in in_fixed_order(monomial_of(edge_data(3, [(1, 0), (2, 2)]))[1])]
        [1, 2]
    """
    return sorted(parts, key=lambda part: (list(part.code), [kind.order for kind in part.kinds]))


def _antipode_by_recursion(component: Component, seconds: float = 0) -> Sum:
    # From id * S = 0. Unlike in S * id = 0, the antipode is only taken of connected quivers.
    if component not in _antipodes:
        terms: Sum = defaultdict(int)
        cuts = component_coproduct(component)
        for ((bullets, left), (_, right)), ways in tracked(
            cuts.items(), "antipode", len(cuts), seconds
        ):
            if left:
                inner = _antipode_by_recursion(right[0]) if right else {(-1, ()): 1}
                shift = bullets - component.order
                for (exponent, parts), c in inner.items():
                    terms[exponent + shift, tuple(sorted(left + parts, key=id))] -= ways * c
        _antipodes[component] = {m: c for m, c in terms.items() if c}
    return _antipodes[component]


def _component_antipode(component: Component, needs: cost.Estimate) -> Sum:
    if component not in _antipodes and needs.by_kernel:
        _antipodes[component] = _by_kernel("antipode", component, needs)
    return _antipode_by_recursion(component, needs.seconds)


def antipode(monomial: Monomial) -> Sum:
    """
    Return the antipode, as the product of those of the components. It must not be changed.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.cuts.terms import antipode
        sage: antipode((2, ()))
        {(-2, ()): 1}
    """
    bullets, parts = monomial
    needs = {part: cost.require_antipode(part) for part in parts}
    factors = {part: _component_antipode(part, needs[part]) for part in needs}
    if len(parts) == 1 and not bullets:
        return factors[parts[0]]
    cost.require_product("antipode", [(len(factors[c]), k) for c, k in Counter(parts).items()])
    result: Sum = {(-bullets, ()): 1}
    for part in in_fixed_order(parts):
        terms: Sum = defaultdict(int)
        for (a, x), (b, y) in product(result.items(), factors[part].items()):
            terms[times(a, b)] += x * y
        result = terms
    return {m: c for m, c in result.items() if c}


def clear_caches() -> None:
    """
    Forget all coproducts, antipodes and canonical forms.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.cuts.terms import _coproducts, clear_caches
        sage: clear_caches(); len(_coproducts)
        0
    """
    _coproducts.clear()
    _antipodes.clear()
    distinct_share.cache_clear()
    forget_classes()

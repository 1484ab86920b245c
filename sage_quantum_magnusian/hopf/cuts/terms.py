r"""
The coproducts and antipodes of monomials, with Python integers as coefficients

The kernel does the same as this module for a connected quiver that has the kernel's code.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from math import comb, prod

from sage_quantum_magnusian.hopf.classes import (
    Component,
    Kind,
    Monomial,
    component_with,
    forget_classes,
)
from sage_quantum_magnusian.hopf.coproduct import BULLET, Coproduct, over_components
from sage_quantum_magnusian.hopf.cuts import cost
from sage_quantum_magnusian.hopf.cuts.subquivers import (
    cut,
    distinct_share,
    group_sizes,
    interchangeable,
)
from sage_quantum_magnusian.runtime.compiled import kernel_call
from sage_quantum_magnusian.runtime.progress import Progress, tracked

Sum = dict[Monomial, int]
Tensor = dict[tuple[Monomial, Monomial], int]

_coproducts: dict[Component, Tensor] = {}
_antipodes: dict[Component, Sum] = {}


def minors_of(kinds: tuple[Kind, ...]) -> Callable[[int, Sequence[int]], Component]:
    """
    Return the function by which the kernel makes a class from the ranks of its kinds, as bits, and
    its code.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.cuts.terms import minors_of
        sage: _, (edge,) = monomial_of(edge_data(2, [(1, 0)]))
        sage: minors_of(edge.kinds)(1, edge.code) is edge
        True
    """
    chosen: dict[int, tuple[Kind, ...]] = {}

    def minor(ranks: int, code: Sequence[int]) -> Component:
        if ranks not in chosen:
            chosen[ranks] = tuple(kind for rank, kind in enumerate(kinds) if ranks >> rank & 1)
        return component_with(chosen[ranks], code)

    return minor


def _by_kernel(name: str, component: Component, needs: cost.Estimate) -> dict:
    with Progress(name, needs.steps, needs.seconds) as bar:
        method = getattr(kernel_call(bar.advance, kernel="hopf.cuts"), name)
        return method(component.code, minors_of(component.kinds))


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
    for part in set(parts) if len(parts) > 1 else ():  # so that a refusal comes first
        cost.require_coproduct(part)
    of_bullets = {((bullets, ()), (bullets, ())): 1}
    return over_components("coproduct", monomial, of_bullets, component_coproduct)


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
    needs = {part: cost.require_antipode(part) for part in set(parts)}
    of_bullets = {(-bullets, ()): 1}
    return over_components(
        "antipode", monomial, of_bullets, lambda part: _component_antipode(part, needs[part])
    )


class _Contraction(Coproduct):
    """The coproduct over the cut-subquivers."""

    grouplike = BULLET

    def degree(self, m: Monomial) -> int:
        return sum(part.size for part in m[1])

    def terms(self, m: Monomial) -> Tensor:
        return coproduct(m)

    def antipode(self, m: Monomial) -> Sum:
        return antipode(m)

    def value(self, coefficient: int) -> int:
        return coefficient

    def needs(self, name: str, part: Component) -> tuple[float, float]:
        return (cost.require_antipode if name == "antipode" else cost.require_coproduct)(part)[:2]

    def require_recursion(self, m: Monomial, what: str) -> None:
        for part in set(m[1]):
            cost.require_recursion(part, what)


CONTRACTION = _Contraction()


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

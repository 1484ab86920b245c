r"""
The splitting coproduct and its antipode, for given factors of the edges

.. MATH::

    \Delta(G) = \sum_{V = L \sqcup R} \ \prod_{\varepsilon \text{ between } L \text{ and } R}
        w_\varepsilon \ \ G|_L \otimes G|_R
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cache, reduce
from math import comb, log, prod
from typing import Any
from weakref import WeakSet

from sage.all import QQ, SR, bell_number

from sage_quantum_magnusian.core.numbers.scalars import is_exact_zero
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.hopf.classes import Component, Kind, Monomial, size_of
from sage_quantum_magnusian.hopf.coproduct import UNIT, Coproduct, over_components
from sage_quantum_magnusian.hopf.cuts.cost import fits_kernel
from sage_quantum_magnusian.hopf.cuts.subquivers import group_sizes
from sage_quantum_magnusian.hopf.dual.values import Value
from sage_quantum_magnusian.hopf.splitting.splittings import (
    Crossing,
    number_of_splittings,
    splittings,
)
from sage_quantum_magnusian.hopf.sums import TERM_BYTES, Sum, multiplied
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.progress import Progress, tracked

# The factors of an edge of some kind: with its head on the left, and with its head on the right.
EdgeFactors = Callable[[Kind], tuple[Scalar, Scalar]]

_SMALL_ORDER = 9  # up to so many vertices, an estimate would cost more than the work
_RECURSION_EXPONENT = log(3, 2)  # the subsets of n vertices have 3^n subsets of their own

_rules: WeakSet[SplittingRule] = WeakSet()


def edge_factors(beta: Scalar, gamma: Scalar, directed: bool) -> tuple[Scalar, Scalar]:
    r"""
    Return `(\beta + 1)/2` and `(\beta - 1)/2` for a directed edge, and else `\gamma` twice.

    EXAMPLES::

        sage: from sage_quantum_magnusian.hopf.splitting.rule import edge_factors
        sage: edge_factors(1/3, 5, True), edge_factors(1/3, 5, False)
        ((2/3, -1/3), (5, 5))
    """
    return ((beta + 1) / 2, (beta - 1) / 2) if directed else (gamma, gamma)


def _nonzero_terms(terms: Sum) -> Sum:
    if set(map(type, terms.values())) <= {int}:
        return {key: c for key, c in terms.items() if c}
    plain = {
        key: c.expand() if getattr(c, "parent", int)() is SR else c for key, c in terms.items()
    }
    return {key: c for key, c in plain.items() if c or not (type(c) is int or is_exact_zero(c))}


def _described(m: Monomial) -> str:
    return "a quiver with {} vertices and {} edges".format(*size_of(m))


class SplittingRule(Coproduct):
    """
    The coproduct with these ``factors``. It remembers its values on connected quivers.

    ``as_value`` takes a product of factors to a value of a form.
    """

    grouplike = UNIT

    def __init__(self, factors: EdgeFactors, as_value: Callable[[Scalar], Value] = Value) -> None:
        self._factors, self._as_value = cache(factors), as_value
        self.passage_factors = cache(self._passage_factors)
        self.weight = cache(self._weight)
        self._number = cache(self._number_of_splittings)
        self._coproducts: dict[Component, Sum] = {}
        self._antipodes: dict[Component, Sum] = {}
        _rules.add(self)

    def _passage_factors(self, kinds: tuple[Kind, ...]) -> list[Any]:
        """Python's integers are much faster than Sage's rationals."""
        factors: list[Any] = [x for kind in kinds for x in self._factors(kind)]
        return [int(x) if x.parent() is QQ and x.denominator() == 1 else x for x in factors]

    def open_passages(self, kinds: tuple[Kind, ...]) -> list[int]:
        """
        Return 1 for each passage of these kinds of edges, or 0 where its factor is zero.

        EXAMPLES::

            sage: from sage_quantum_magnusian import SplittingHopfAlgebra, quivers
            sage: len(SplittingHopfAlgebra(QQ, beta=1)(quivers.path(30)).coproduct())  # indirect doctest
            31
        """
        factors = self.passage_factors(kinds)
        return [int(x != 0 if type(x) is int else not is_exact_zero(x)) for x in factors]

    def _weight(self, kinds: tuple[Kind, ...], crossing: Crossing) -> Any:
        factors = self.passage_factors(kinds)
        return prod(factors[passage] ** count for passage, count in crossing)

    def value(self, coefficient: Any) -> Value | int:
        """
        Return a coefficient of the coproduct as a factor for the values of forms.

        EXAMPLES::

            sage: from sage_quantum_magnusian import SplittingHopfAlgebra
            sage: f = SplittingHopfAlgebra(RR, beta=0.5).character(lambda G: 1)
            sage: (f * f)("2->1")  # indirect doctest
            2.50000000000000
        """
        return coefficient if type(coefficient) is int else self._as_value(coefficient)

    def degree(self, m: Monomial) -> int:
        """
        Return the number of vertices.

        EXAMPLES::

            sage: from sage_quantum_magnusian import SplittingHopfAlgebra
            sage: SplittingHopfAlgebra(QQ)("2->1, 3").degree()  # indirect doctest
            3
        """
        return m[0] + sum(part.order for part in m[1])

    def _number_of_splittings(self, part: Component) -> float:
        if part.order <= _SMALL_ORDER:
            return 2.0**part.order
        return number_of_splittings(part, self.open_passages(part.kinds))

    def _listing_seconds(self, part: Component) -> float:
        each = costs.CUT_BY_KERNEL if fits_kernel(part) else costs.CUT_BY_PYTHON * len(part.code)
        return self._number(part) * each

    def needs(self, name: str, part: Component) -> tuple[float, float]:
        """
        Return the seconds and bytes of a ``"coproduct"`` or an ``"antipode"``, or refuse it.

        EXAMPLES::

            sage: from sage_quantum_magnusian import SplittingHopfAlgebra, quivers
            sage: SplittingHopfAlgebra(QQ, beta=0)(quivers.path(60)).coproduct()  # indirect doctest
            Traceback (most recent call last):
            ...
            sage_quantum_magnusian.runtime.limits.LimitExceeded: the coproduct of a quiver with 60 ...
        """
        count = self._number(part)
        seconds, memory = self._listing_seconds(part) + count * costs.HOPF_TERM, count * TERM_BYTES
        if name == "antipode":  # a first guess: the terms are only known with all coproducts
            seconds += estimate(min(count, 1e100) ** _RECURSION_EXPONENT, costs.MONOMIAL_PRODUCT)
        require(f"the {name} of {_described((0, (part,)))}", seconds, memory)
        return seconds, memory

    def require_recursion(self, m: Monomial, what: str) -> None:
        """
        Refuse a recursion over all induced subquivers, if it passes the limits.

        EXAMPLES::

            sage: from sage_quantum_magnusian import SplittingHopfAlgebra, quivers
            sage: SplittingHopfAlgebra(QQ).zeta_character().log()(quivers.path(30))  # indirect doctest
            Traceback (most recent call last):
            ...
            sage_quantum_magnusian.runtime.limits.LimitExceeded: the logarithm of a quiver with 30 ...
        """
        sizes = [
            m[0] + 1,
            *(comb(int(min(self._number(x), 1e9)) + k - 1, k) for x, k in Counter(m[1]).items()),
        ]
        count = min(estimate(*sizes), 1e100)
        steps = count**_RECURSION_EXPONENT
        seconds = estimate(steps, self.degree(m), costs.HOPF_TERM)
        require(f"{what} of {_described(m)}", seconds, steps * 100)

    def _coproduct_of(self, part: Component) -> Sum:
        if part not in self._coproducts:
            seconds, kinds, terms = self.needs("coproduct", part)[0], part.kinds, {}  # type: ignore[var-annotated]
            with Progress("coproduct", self._number(part), seconds) as bar:
                found = splittings(part, self.open_passages(kinds), bar)
            for left, right, crossing, ways in tracked(found, "coproduct", len(found), seconds):
                c, key = self.weight(kinds, crossing) * ways, (left, right)
                terms[key] = terms[key] + c if key in terms else c
            self._coproducts[part] = _nonzero_terms(terms)
        return self._coproducts[part]

    def terms(self, m: Monomial) -> Sum:
        """
        Return the coproduct of a monomial.

        EXAMPLES::

            sage: from sage_quantum_magnusian import SplittingHopfAlgebra
            sage: SplittingHopfAlgebra(QQ)("1, 2").coproduct()  # indirect doctest
            1 # •^2 + 2*• # • + •^2 # 1
        """
        bullets, parts = m
        if bullets > 100:
            require(
                f"the coproduct of {_described(m)}",
                estimate(bullets, bullets, costs.INTEGER_STEP),
                estimate(bullets, bullets),
            )
        for part in set(parts) if len(parts) > 1 else ():  # so that a refusal comes first
            self.needs("coproduct", part)
        of_bullets = {((bullets - k, ()), (k, ())): comb(bullets, k) for k in range(bullets + 1)}
        return over_components("coproduct", m, of_bullets, self._coproduct_of)

    def _left_components(self, part: Component, seconds: float) -> list[Component]:
        """Return ``part`` and all that its antipode needs and that have none yet, the smallest first."""
        found, waiting = {part: None}, [part]
        with Progress("coproducts for the antipode", None, seconds) as bar:
            while waiting:
                for (_, lefts), _ in self._coproduct_of(waiting.pop()):
                    new = [x for x in lefts if x not in found and x not in self._antipodes]
                    found.update(dict.fromkeys(new))
                    waiting += new
                bar.advance()
        return sorted(found, key=lambda x: x.order)

    def _antipode_seconds(self, parts: Sequence[Component]) -> float:
        """Refuse the antipodes of these parts, the last of which holds the others, or return their time."""
        known = {x for part in parts for (_, lefts), _ in self._coproducts[part] for x in lefts}
        multisets = _multisets_by_order((x.order for x in known), parts[-1].order)

        @cache
        def size(x: Component) -> float:
            if x in self._antipodes:
                return len(self._antipodes[x])
            # A term is a partition into connected blocks, and is given by the edges inside them.
            by_edges = estimate(*(k + 1 for k in group_sizes(x)))
            return min(multisets[x.order], by_edges, float(bell_number(min(x.order, 99))))

        steps = sum(
            prod(map(size, lefts)) for part in parts for (_, lefts), _ in self._coproducts[part]
        )
        seconds = steps * costs.MONOMIAL_PRODUCT
        what = f"the antipode of {_described((0, (parts[-1],)))}"
        require(what, seconds, (size(parts[-1]) + sum(map(size, parts)) / 3) * TERM_BYTES)
        return seconds

    def _antipode_of(self, part: Component) -> Sum:
        if part not in self._antipodes:
            seconds = self.needs("antipode", part)[0]
            parts = self._left_components(part, seconds)
            if part.order > _SMALL_ORDER:
                seconds = self._antipode_seconds(parts)
            for x in tracked(parts, "antipode", len(parts), seconds):
                self._antipodes[x] = self._antipode_from_smaller(x)
        return self._antipodes[part]

    def _antipode_from_smaller(self, part: Component) -> Sum:
        """Solve ``S * id = 0`` for the term that has the whole quiver on the left."""
        terms: Sum = {}
        for ((bullets, lefts), (more, rights)), c in self._coproducts[part].items():
            if more or rights:
                factors = [self._antipodes[x] for x in lefts] or [{UNIT: 1}]
                c = c if bullets % 2 else -c
                for (k, parts), d in reduce(multiplied, factors).items():
                    m = (k + bullets + more, tuple(sorted(parts + rights, key=id)))
                    terms[m] = terms[m] + c * d if m in terms else c * d
        return _nonzero_terms(terms)

    def antipode(self, m: Monomial) -> Sum:
        """
        Return the antipode of a monomial.

        EXAMPLES::

            sage: from sage_quantum_magnusian import SplittingHopfAlgebra
            sage: SplittingHopfAlgebra(QQ, beta=1)("2->1, 3").antipode()  # indirect doctest
            -•^3 + •*[2->1]
        """
        bullets, parts = m
        for part in set(parts) if len(parts) > 1 else ():  # so that a refusal comes first
            self.needs("antipode", part)
        of_bullets = {(bullets, ()): -1 if bullets % 2 else 1}
        return over_components("antipode", m, of_bullets, self._antipode_of)


def _multisets_by_order(orders: Iterable[int], most: int) -> list[float]:
    """Count the monomials on up to ``most`` vertices, in • and in components of these orders."""
    counts = [1.0] * (most + 1)
    for order in orders:
        for n in range(order, most + 1):
            counts[n] += counts[n - order]
    return counts


def forget_splittings() -> None:
    """
    Forget the coproducts and antipodes of all rules.

    EXAMPLES::

        sage: from sage_quantum_magnusian import SplittingHopfAlgebra
        sage: SplittingHopfAlgebra.clear_cache()  # indirect doctest
    """
    for rule in _rules:
        rule._coproducts.clear()
        rule._antipodes.clear()
        rule._number.cache_clear()
        rule.weight.cache_clear()

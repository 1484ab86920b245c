r"""
What sets one Hopf algebra of quivers apart from another

All have the same monomials and the same product. Elements, tensors and linear forms reach the rest
through a :class:`Coproduct`.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, Protocol

from sage_quantum_magnusian.hopf.classes import Component, Monomial
from sage_quantum_magnusian.hopf.dual.values import Value
from sage_quantum_magnusian.hopf.sums import Power, Sum, product_of

UNIT: Monomial = (0, ())
BULLET: Monomial = (1, ())


class Coproduct(Protocol):
    """
    A coproduct on the monomials, with its grading and its antipode. The sums that it returns must
    not be changed.

    The monomials of degree 0 are the powers of ``grouplike``, and the counit is 1 on them alone.
    """

    grouplike: Monomial

    def degree(self, m: Monomial) -> int: ...

    def terms(self, m: Monomial) -> Sum: ...

    def antipode(self, m: Monomial) -> Sum: ...

    def value(self, coefficient: Any) -> Value | int:
        """Return a coefficient of the coproduct as a factor for the values of forms."""

    def needs(self, name: str, part: Component) -> tuple[float, float]:
        """Return the seconds and bytes of a ``"coproduct"`` or an ``"antipode"``, or refuse it."""

    def require_recursion(self, m: Monomial, what: str) -> None:
        """Refuse a recursion over all right factors, theirs and so on, if it passes the limits."""


def in_fixed_order(parts: Sequence[Component]) -> list[Component]:
    """
    Return the classes in an order that does not depend on where they lie in memory.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.hopf.classes import monomial_of
        sage: from sage_quantum_magnusian.hopf.coproduct import in_fixed_order
        sage: [part.order for part in in_fixed_order(monomial_of(edge_data(3, [(1, 0), (2, 2)]))[1])]
        [1, 2]
    """
    return sorted(parts, key=lambda part: (list(part.code), [kind.order for kind in part.kinds]))


def over_components(
    name: str, m: Monomial, of_bullets: Sum, of_part: Callable[[Component], Sum]
) -> Sum:
    """
    Return the ``"coproduct"`` or the ``"antipode"`` of a monomial, from those of its factors.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: ContractionHopfAlgebra(QQ)("2->1, 4->3, 5").antipode()  # indirect doctest
        •^-7*[2->1]^2
    """
    bullets, parts = m
    if not parts:
        return of_bullets
    if len(parts) == 1 and not bullets:
        return of_part(parts[0])
    counts = Counter(parts)
    powers = [Power(of_part(part), counts[part]) for part in in_fixed_order(list(counts))]
    what = f"the {name} of this product"
    return product_of(what, [Power(of_bullets), *powers], is_tensor=name == "coproduct")

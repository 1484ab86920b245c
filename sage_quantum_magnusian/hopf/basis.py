r"""
The index set of the basis of the contraction Hopf algebra
"""

from __future__ import annotations

from collections import Counter
from functools import total_ordering

from sage.all import Integer, Sets, oo
from sage.structure.parent import Parent
from sage.structure.unique_representation import UniqueRepresentation

from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData, edge_data
from sage_quantum_magnusian.core.graphs.minors import disjoint_union
from sage_quantum_magnusian.formats.text_form import format_text
from sage_quantum_magnusian.hopf.classes import (
    Component,
    Monomial,
    identity_of,
    monomial_of,
    size_of,
)
from sage_quantum_magnusian.hopf.cuts.terms import in_fixed_order
from sage_quantum_magnusian.mixed_quiver.element import (
    MixedQuiver,
    MixedQuivers,
    data_of,
    quiver_from_data,
)
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.arguments import whole_number

_PICKLE_VERSION = 1


@total_ordering
class QuiverMonomial:
    r"""
    A basis index: an isomorphism class of mixed quivers, times an integer power of `\bullet`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: ((m, c),) = ContractionHopfAlgebra(QQ)("a->b, c->d, e").antipode(); m
        •^-7*[2->1]^2
    """

    __slots__ = ("_identity", "_monomial")

    def __init__(self, monomial: Monomial) -> None:
        self._monomial, self._identity = monomial, identity_of(monomial)

    def __hash__(self) -> int:
        return hash(self._identity)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, QuiverMonomial) and self._identity == other._identity

    def __lt__(self, other: QuiverMonomial) -> bool:
        return self._sort_key() < other._sort_key()

    def _sort_key(self) -> tuple:
        bullets, parts = self._monomial
        keys = sorted(part.key for part in parts)
        return sum(key[0] for key in keys), len(keys), keys, bullets

    def _powers(self) -> list[tuple[Component, int]]:
        return sorted(
            Counter(in_fixed_order(self._monomial[1])).items(), key=lambda item: item[0].key
        )

    def __repr__(self) -> str:
        factors = [("•", self._monomial[0])] if self._monomial[0] else []
        for part, k in self._powers():
            factors.append((f"[{format_text(part.data, range(1, part.data.order + 1))}]", k))
        return "*".join(text if k == 1 else f"{text}^{k}" for text, k in factors) or "1"

    def __reduce__(self) -> tuple:
        # The canonical form may differ in the Sage that loads this, so it is made again there.
        data = disjoint_union(part.data for part, k in self._powers() for _ in range(k))
        state = (self._monomial[0], data.order, tuple(edge[:4] for edge in data.edges))
        return _restore_monomial, (_PICKLE_VERSION, state)

    def bullet_exponent(self) -> Integer:
        r"""
        Return the exponent of `\bullet`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("2->1, 3, 4").leading_support().bullet_exponent()
            2
        """
        return Integer(self._monomial[0])

    def components(self) -> list[MixedQuiver]:
        """
        Return the connected components that have edges, each as often as it occurs.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("a->b, c, d--d").leading_support().components()
            [MixedQuiver('1--1'), MixedQuiver('2->1')]
        """
        return [quiver_from_data(part.data) for part, k in self._powers() for _ in range(k)]

    def quiver(self) -> MixedQuiver:
        r"""
        Return a quiver of this class, with an isolated vertex for each `\bullet`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("a->b, c, d--d").leading_support().quiver()
            MixedQuiver('1--1, 3->2, 4')
        """
        bullets = self._monomial[0]
        if bullets < 0:
            raise ValueError(
                f"{self} has a negative power of •, so it is no quiver; "
                "components() and bullet_exponent() give its factors"
            )
        return quiver_from_data(
            disjoint_union([*map(data_of, self.components()), edge_data(bullets)])
        )

    def degree(self) -> Integer:
        """
        Return the number of edges.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("2->1, 3--3").leading_support().degree()
            2
        """
        return Integer(size_of(self._monomial)[1])


def _restore_monomial(version: int, state: tuple) -> QuiverMonomial:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled basis element")
    bullets, order, edges = state
    numbered = tuple(Edge(u, v, label, d, k) for k, (u, v, label, d) in enumerate(edges))
    return QuiverMonomial((bullets, monomial_of(EdgeData(order, numbered, len(edges)))[1]))


class QuiverMonomials(UniqueRepresentation, Parent):
    """
    The set of the basis indices of one of the algebras, in all degrees or in one.

    Labels are arbitrary, so it cannot be listed.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: indices = ContractionHopfAlgebra(QQ, directed=True).indices(); indices
        Isomorphism classes of quivers times integer powers of •
        sage: indices("a->b, c")
        •*[2->1]
    """

    def __init__(self, directed: bool, localized: bool, degree: int | None) -> None:
        self._directed, self._localized, self._degree = directed, localized, degree
        is_finite = degree == 0 and isinstance(self, MonomialsWithoutBullet)
        Parent.__init__(
            self, facade=True, category=Sets().Finite() if is_finite else Sets().Infinite()
        )

    def _repr_(self) -> str:
        edges = "" if self._degree is None else f" with {self._degree} edges"
        powers = " times integer powers of •" * self._localized
        return f"Isomorphism classes of {'mixed ' * (not self._directed)}quivers{edges}{powers}"

    def _why_excluded(self, index: QuiverMonomial) -> str | None:
        bullets, parts = index._monomial
        if bullets < 0 and not self._localized:
            return "has a negative power of •, which needs localized=True"
        if self._directed and not all(kind.directed for part in parts for kind in part.kinds):
            return "has an undirected edge, which needs directed=False"
        if self._degree is not None and index.degree() != self._degree:
            return f"does not have {self._degree} edges"
        return None

    def __contains__(self, x: object) -> bool:
        return isinstance(x, QuiverMonomial) and self._why_excluded(x) is None

    def __call__(self, x: object, **options: object) -> QuiverMonomial:
        if not isinstance(x, QuiverMonomial):
            x = QuiverMonomial(monomial_of(data_of(MixedQuivers()(x, **options))))
        if reason := self._why_excluded(x):
            raise ValueError(f"{x} {reason}")
        return x

    def _an_element_(self) -> QuiverMonomial:
        return self([(2, 1)] * (1 if self._degree is None else self._degree), vertices=[1, 2])

    def subset(self, size: int) -> QuiverMonomials:
        """
        Return the indices of degree ``size``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ, localized=False).indices().subset(size=2)
            Isomorphism classes of mixed quivers with 2 edges
        """
        kind = (
            MonomialsWithoutBullet if isinstance(self, MonomialsWithoutBullet) else QuiverMonomials
        )
        return kind(self._directed, self._localized, whole_number(size, "the degree"))


class MonomialsWithoutBullet(QuiverMonomials):
    r"""The basis indices of the quotient by `\bullet = 1`, in which isolated vertices are dropped."""

    def _repr_(self) -> str:
        return super()._repr_().removesuffix(" times integer powers of •") + ", without •"

    def __contains__(self, x: object) -> bool:
        return isinstance(x, QuiverMonomial) and not x._monomial[0] and super().__contains__(x)

    def __call__(self, x: object, **options: object) -> QuiverMonomial:
        index = super().__call__(x, **options)
        return QuiverMonomial((0, index._monomial[1])) if index._monomial[0] else index

    def cardinality(self) -> Integer:
        """
        Return 1 in degree 0, and else infinity.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: Q = ContractionHopfAlgebra(QQ, bullet_is_one=True)
            sage: Q.basis(0).cardinality(), Q.basis(1).cardinality()
            (1, +Infinity)
        """
        return Integer(1) if self._degree == 0 else oo

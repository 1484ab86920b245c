r"""
The indices of the basis, and the sets of them
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cached_property, total_ordering
from itertools import chain, count
from typing import cast

from sage.all import FiniteEnumeratedSets, Integer, Sets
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
    times,
)
from sage_quantum_magnusian.hopf.coproduct import UNIT, in_fixed_order
from sage_quantum_magnusian.mixed_quiver.element import (
    MixedQuiver,
    MixedQuivers,
    data_of,
    quiver_from_data,
)
from sage_quantum_magnusian.quivers import connected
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
        Return the number of edges, which is the degree in the contraction algebra.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("2->1, 3--3").leading_support().degree()
            2
        """
        return Integer(size_of(self._monomial)[1])

    def order(self) -> Integer:
        r"""
        Return the number of vertices, which is the degree in the splitting algebra.

        A power of `\bullet` counts by its exponent.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ)("2->1, 3--3, 4").leading_support().order()
            4
        """
        return Integer(size_of(self._monomial)[0])


def _restore_monomial(version: int, state: tuple) -> QuiverMonomial:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled basis element")
    bullets, order, edges = state
    numbered = tuple(Edge(u, v, label, d, k) for k, (u, v, label, d) in enumerate(edges))
    return QuiverMonomial((bullets, monomial_of(EdgeData(order, numbered, len(edges)))[1]))


class IndexSet(UniqueRepresentation, Parent):
    """A set whose members are plain objects, which know no parent."""

    def __init__(self, is_finite: bool) -> None:
        category = FiniteEnumeratedSets() if is_finite else Sets().Infinite()
        Parent.__init__(self, facade=True, category=category)

    def is_parent_of(self, element: object) -> bool:
        """
        Return whether ``element`` is a member.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: indices = ContractionHopfAlgebra(QQ).indices()
            sage: indices.is_parent_of(indices("2->1")), indices.is_parent_of("2->1")
            (True, False)
        """
        return element in self


class QuiverMonomials(IndexSet):
    """
    The set of the basis indices of the contraction algebra, in all degrees or in one.

    It can be listed only where each degree is finite: without labels, and without powers of •.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: indices = ContractionHopfAlgebra(QQ, directed=True).indices(); indices
        Isomorphism classes of quivers times integer powers of •
        sage: indices("a->b, c")
        •*[2->1]
    """

    _graded_by = "edges"
    _why_not_listed = "a degree is finite only with labelled=False and bullet_is_one=True"

    @staticmethod
    def __classcall__(
        cls: Parent, directed: bool, localized: bool, degree: int | None, labelled: bool = True
    ) -> QuiverMonomials:
        # Pickles name these classes, with or without the last argument: they must stay here.
        return UniqueRepresentation.__classcall__(cls, directed, localized, degree, labelled)

    def __init__(self, directed: bool, localized: bool, degree: int | None, labelled: bool) -> None:
        self._directed, self._localized, self._degree = directed, localized, degree
        self._labelled = labelled
        super().__init__(self._has_finite_degree())

    def _has_finite_degree(self) -> bool:
        return False

    def _degree_of(self, index: QuiverMonomial) -> Integer:
        return index.degree()

    def _words_for_quivers(self) -> str:
        return f"{'unlabelled ' * (not self._labelled)}{'mixed ' * (not self._directed)}quivers"

    def _repr_(self) -> str:
        degree = "" if self._degree is None else f" with {self._degree} {self._graded_by}"
        powers = " times integer powers of •" * self._localized
        return f"Isomorphism classes of {self._words_for_quivers()}{degree}{powers}"

    def _why_excluded(self, index: QuiverMonomial) -> str | None:
        bullets, parts = index._monomial
        if bullets < 0 and not self._localized:
            return (
                "has a negative power of •, which needs the contraction algebra with localized=True"
            )
        if self._directed and not all(kind.directed for part in parts for kind in part.kinds):
            return "has an undirected edge, which needs directed=False"
        if not self._labelled and any(k.label is not None for part in parts for k in part.kinds):
            return "has a label, which needs labelled=True"
        if self._degree is not None and self._degree_of(index) != self._degree:
            return f"does not have {self._degree} {self._graded_by}"
        return None

    def __contains__(self, x: object) -> bool:
        return isinstance(x, QuiverMonomial) and self._why_excluded(x) is None

    def __call__(self, x: object, **options: object) -> QuiverMonomial:
        if not isinstance(x, QuiverMonomial):
            x = QuiverMonomial(monomial_of(data_of(MixedQuivers()(x, **options))))
        if reason := self._why_excluded(x):
            raise ValueError(f"{x} {reason}")
        return x

    def __iter__(self) -> Iterator[QuiverMonomial]:
        if self._degree == 0 and self._has_finite_degree():
            return iter([QuiverMonomial(UNIT)])
        raise NotImplementedError(
            f"this basis cannot be listed: {self._why_not_listed}; "
            "quivers.ConnectedQuivers(n) holds the generators with n edges and given labels"
        )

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
        degree = whole_number(size, "the degree")
        return self._reduction[0](self._directed, self._localized, degree, self._labelled)


class MonomialsWithoutBullet(QuiverMonomials):
    r"""The basis indices of the quotient by `\bullet = 1`, in which isolated vertices are dropped."""

    def _has_finite_degree(self) -> bool:
        return self._degree == 0 or not (self._labelled or self._degree is None)

    def _repr_(self) -> str:
        return super()._repr_().removesuffix(" times integer powers of •") + ", without •"

    def __contains__(self, x: object) -> bool:
        return isinstance(x, QuiverMonomial) and not x._monomial[0] and super().__contains__(x)

    def __call__(self, x: object, **options: object) -> QuiverMonomial:
        index = super().__call__(x, **options)
        return QuiverMonomial((0, index._monomial[1])) if index._monomial[0] else index

    @cached_property
    def _listed(self) -> list[QuiverMonomial]:
        """A quiver without isolated vertices is a connected one, or that beside a smaller one."""
        degree, kind = cast(int, self._degree), "directed" if self._directed else "mixed"
        found = {monomial_of(data_of(G)) for G in connected(degree, kind=kind)}
        for size in range(1, degree // 2 + 1):
            parts = [x._monomial for x in self.subset(size) if len(x._monomial[1]) == 1]
            found.update(times(a, b._monomial) for a in parts for b in self.subset(degree - size))
        return sorted(map(QuiverMonomial, found), key=QuiverMonomial._sort_key)

    def __iter__(self) -> Iterator[QuiverMonomial]:
        if self._labelled or self._degree == 0:
            return super().__iter__()
        if self._degree is None:
            return chain.from_iterable(map(self.subset, count()))
        return iter(self._listed)


class MonomialsByVertices(QuiverMonomials):
    """The basis indices of the splitting algebra, whose degree is the number of vertices."""

    _graded_by = "vertices"
    _why_not_listed = "infinitely many quivers have the same number of vertices"

    def _has_finite_degree(self) -> bool:
        return self._degree == 0

    def _degree_of(self, index: QuiverMonomial) -> Integer:
        return index.order()

    def _an_element_(self) -> QuiverMonomial:
        order = 2 if self._degree is None else self._degree
        return self([(v + 1, v) for v in range(1, order)], vertices=range(1, order + 1))

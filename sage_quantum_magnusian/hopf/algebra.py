r"""
The contraction Hopf algebra of mixed quivers
"""

from __future__ import annotations

from sage.all import QQ, Bialgebras, CommutativeRings, HopfAlgebras
from sage.structure.element import parent
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.types import Ring
from sage_quantum_magnusian.hopf.basis import MonomialsWithoutBullet, QuiverMonomials
from sage_quantum_magnusian.hopf.cuts.terms import CONTRACTION
from sage_quantum_magnusian.hopf.dual.characters import ContractionCharacters
from sage_quantum_magnusian.hopf.parents.base import AlgebraFunctor, QuiverHopfAlgebra
from sage_quantum_magnusian.hopf.parents.modules import HomogeneousComponent
from sage_quantum_magnusian.hopf.parents.structure import StructureMaps
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.arguments import truth_value

# Version 2 adds bullet_is_one, and version 3 labelled. Each is only written where it is needed.
_PICKLE_VERSION = 3
_OPTIONS = ("directed", "localized", "bullet_is_one", "labelled")


class _HomogeneousComponent(HomogeneousComponent):
    """Pickles name this class: it must stay in this module."""


class ContractionHopfAlgebra(ContractionCharacters, QuiverHopfAlgebra):
    r"""
    The Hopf algebra `\mathcal{H}_c` of decorated mixed quivers, graded by the number of edges.

    The product is the disjoint union, and the coproduct runs over all cut-subquivers:

    .. MATH::

        \Delta(G) = \sum_{H \preceq G} H \otimes G/H .

    The one-vertex graph `\bullet` is grouplike, and it is inverted.

    INPUT:

    - ``R`` -- a commutative `\mathbb{Q}`-algebra
    - ``directed`` -- whether to take only the subalgebra without undirected edges
    - ``localized`` -- if false, the bialgebra without `\bullet^{-1}`, which has no antipode
    - ``bullet_is_one`` -- whether to take the quotient by `\bullet = 1`, a connected Hopf algebra
    - ``labelled`` -- if false, only the subalgebra without labels. With ``bullet_is_one``, each of its
      degrees has a finite :meth:`basis`.

    Call the algebra on whatever :class:`MixedQuiver` takes. The text ``"1"`` is a vertex, so it
    gives `\bullet`; the unit is the empty quiver. A table of :func:`magnusian` gives the sum of its
    graphs, each times `\omega/\sigma`. Rooted forests convert as for :class:`SplittingHopfAlgebra`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: H = ContractionHopfAlgebra(QQ); H
        Contraction Hopf algebra of mixed quivers over Rational Field
        sage: x = H("a->b, a->b")
        sage: x.coproduct()
        •^2 # [2->1, 2->1] + 2*[2->1] # [1->1] + [2->1, 2->1] # •
        sage: x.antipode()
        -•^-3*[2->1, 2->1] + 2*•^-4*[1->1]*[2->1]

    Scalars from a larger ring, and the two smaller algebras, mix with it by coercion::

        sage: y = polygen(QQ, "t") * x + ContractionHopfAlgebra(QQ, directed=True).bullet(); y
        • + t*[2->1, 2->1]
        sage: y.parent().base_ring()
        Univariate Polynomial Ring in t over Rational Field

    The quotient is a coercion too. On rooted trees it is the Hopf algebra of Calaque,
    Ebrahimi-Fard and Manchon::

        sage: ContractionHopfAlgebra(QQ, bullet_is_one=True)(H("3->2->1")).coproduct()
        1 # [2->1, 3->2] + 2*[2->1] # [2->1] + [2->1, 3->2] # 1

    TESTS::

        sage: TestSuite(H).run()
    """

    _component_class = _HomogeneousComponent

    @staticmethod
    def __classcall_private__(
        cls: Parent,
        R: Parent = QQ,
        *,
        directed: bool = False,
        localized: bool = True,
        bullet_is_one: bool = False,
        labelled: bool = True,
    ) -> ContractionHopfAlgebra:
        if R not in CommutativeRings():
            raise TypeError(f"the base ring must be a commutative Q-algebra, not {R!r}")
        if not R.has_coerce_map_from(QQ):
            raise ValueError(f"the base ring must be a Q-algebra, and {R} is not; try QQ")
        return cls.__classcall__(
            cls,
            R,
            directed=bool(directed),
            localized=bool(localized or bullet_is_one),
            bullet_is_one=bool(bullet_is_one),
            labelled=truth_value(labelled, "labelled"),
        )

    def __init__(
        self,
        R: Ring = QQ,
        *,
        directed: bool = False,
        localized: bool = True,
        bullet_is_one: bool = False,
        labelled: bool = True,
    ) -> None:
        self._localized, self._bullet_is_one = localized, bullet_is_one
        category = (HopfAlgebras if localized else Bialgebras)(R).WithBasis().Graded().Commutative()
        indices = MonomialsWithoutBullet if bullet_is_one else QuiverMonomials
        super().__init__(
            R,
            indices(directed, localized, None, labelled),
            CONTRACTION,
            category.Connected() if bullet_is_one else category,
        )

    def __reduce__(self) -> tuple:
        version = 3 if not self._labelled else 2 if self._bullet_is_one else 1
        options = (self._directed, self._localized, self._bullet_is_one, self._labelled)
        return _restore_algebra, (version, (self.base_ring(), *options[: version + 1]))

    def _repr_(self) -> str:
        kind = "Hopf algebra" if self._localized else "bialgebra"
        quivers = self._indices._words_for_quivers() + " with • = 1" * self._bullet_is_one
        return f"Contraction {kind} of {quivers} over {self.base_ring()}"

    def _functor(self) -> AlgebraFunctor:
        return _ContractionFunctor({name: getattr(self, f"_{name}") for name in _OPTIONS})

    def _parent_for(self, x: object) -> StructureMaps:
        home = parent(x)
        # A conversion would lose scalars, or take an element of the quotient for one of its lifts.
        if isinstance(home, ContractionHopfAlgebra) and (
            not self._takes_scalars_of(x) or home._bullet_is_one > self._bullet_is_one
        ):
            return home
        return super()._parent_for(x)

    def is_localized(self) -> bool:
        r"""
        Return whether `\bullet` is invertible.

        EXAMPLES::

            sage: from sage_quantum_magnusian import ContractionHopfAlgebra
            sage: ContractionHopfAlgebra(QQ, localized=False).is_localized()
            False
        """
        return self._localized


class _ContractionFunctor(AlgebraFunctor):
    """Pickles name this class: it must stay in this module."""

    def _algebra_over(self, R: Ring) -> ContractionHopfAlgebra:
        return ContractionHopfAlgebra(R, **self._options)


def _restore_algebra(version: int, state: tuple) -> ContractionHopfAlgebra:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled algebra")
    return ContractionHopfAlgebra(state[0], **dict(zip(_OPTIONS, state[1:])))

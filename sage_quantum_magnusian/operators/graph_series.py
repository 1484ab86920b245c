r"""
Formal series of graph integrals, with no model
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from math import comb, factorial

from sage.all import QQ, Rational
from sage.misc.repr import repr_lincomb
from sage.structure.element import Element, parent
from sage.structure.sage_object import SageObject

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.minors import plainly_coloured
from sage_quantum_magnusian.core.numbers.scalars import as_element
from sage_quantum_magnusian.core.types import Number, Scalar
from sage_quantum_magnusian.expansion.magnusian import magnusian
from sage_quantum_magnusian.expansion.request import make_request
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.hopf.classes import Monomial, monomial_of, size_of
from sage_quantum_magnusian.hopf.coproduct import UNIT
from sage_quantum_magnusian.hopf.dual.values import inverse_or_none
from sage_quantum_magnusian.hopf.elements import QuiverSum
from sage_quantum_magnusian.hopf.pictures import html_sum
from sage_quantum_magnusian.hopf.splitting.series import Polynomial
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, data_of, quiver_from_data
from sage_quantum_magnusian.operators import wick
from sage_quantum_magnusian.operators.graphs.table_sums import acyclic_data
from sage_quantum_magnusian.operators.oscillator import Oscillator
from sage_quantum_magnusian.operators.series_products import (
    SeriesBasis,
    disjoint_product,
    in_one_ring,
    star_polynomial,
)
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.arguments import one_of, whole_number

_PICKLE_VERSION = 1
_BASES = ("RB", "BW", "DU")
_REPR_TERMS = 30


class GraphSeries(QuiverSum, SageObject):
    r"""
    A sum `\sum_G c_G \, I(G)` over acyclic graphs, known up to some numbers of vertices and edges.

    Series add and scale. ``*`` is the commutative product, the disjoint union, and :meth:`star` the
    operator product. Two series are equal if they agree as far as both are known, in any bases.
    ``series[G]`` is `c_G`, and iteration gives the pairs of `G` and `c_G`. Either Hopf algebra converts a
    series to the sum of its terms.

    The operator product is computed by the splitting coproduct; see :doc:`hopf`. Each method that
    uses it also takes ``algorithm="wick"``, for the slow and independent route of Wick's theorem.

    INPUT:

    - ``terms`` -- a dict from graphs to coefficients
    - ``vertices``, ``edges`` -- larger graphs are dropped, here and in every result
    - ``basis`` -- ``"RB"``, ``"BW"`` or ``"DU"``
    - ``beta``, ``gamma`` -- for DU, as for :func:`magnusian`

    EXAMPLES:

    The Magnusian is the star logarithm of the Dyson series, which is also the ordinary exponential
    of its connected graphs::

        sage: from sage_quantum_magnusian import GraphSeries
        sage: Omega = GraphSeries.magnusian(3, 3)
        sage: U = GraphSeries.dyson(3, 3)
        sage: Omega.star_exp() == U == U.connected_part().exp()
        True
        sage: Omega.to_basis("BW")["2->1, 3->2, 1--3"]
        1/3
    """

    def __init__(
        self,
        terms: Mapping[Hashable, Number],
        vertices: int,
        edges: int,
        *,
        basis: str = "RB",
        beta: Number | None = None,
        gamma: Number | None = None,
    ) -> None:
        self._bounds = (whole_number(vertices, "vertices"), whole_number(edges, "edges"))
        request = make_request(1, basis=one_of(basis, "basis", _BASES), beta=beta, gamma=gamma)
        self._basis, self._beta, self._gamma = basis, request.beta, request.gamma
        found = ((self._class(G), as_element(c, "a coefficient")) for G, c in terms.items())
        self._terms = wick.collected(term for term in found if self._is_within_bounds(term[0]))

    def _class(self, G: object) -> Monomial:
        G = MixedQuiver(G)
        data = acyclic_data(G, "a graph series")
        if self._basis == "RB":
            return monomial_of(plainly_coloured(data))
        if any(edge.label is not None for edge in data.edges):
            raise ValueError(f"the graphs of the {self._basis} basis have no labels, but {G} has")
        return monomial_of(data)

    def _is_within_bounds(self, m: Monomial) -> bool:
        vertices, edges = size_of(m)
        return vertices <= self._bounds[0] and edges <= self._bounds[1]

    def _options(self) -> dict[str, Element]:
        parameters = {"beta": self._beta, "gamma": self._gamma} if self._basis == "DU" else {}
        return {"basis": self._basis, **parameters}

    def _series_basis(self) -> SeriesBasis:
        return SeriesBasis(self._basis, self._beta, self._gamma)

    def _common_bounds(self, other: GraphSeries) -> tuple[int, int]:
        return min(self._bounds[0], other._bounds[0]), min(self._bounds[1], other._bounds[1])

    def _with(
        self, terms: Iterable[tuple[Monomial, Scalar]], other: GraphSeries | None = None
    ) -> GraphSeries:
        """Return a series like this one, known as far as both it and ``other`` are."""
        bounds = self._bounds if other is None else self._common_bounds(other)
        result = GraphSeries({}, *bounds, **self._options())
        result._terms = wick.collected(term for term in terms if result._is_within_bounds(term[0]))
        return result

    def _in_same_basis(self, other: object) -> GraphSeries:
        if not isinstance(other, GraphSeries):
            return self._with([(UNIT, as_element(other, "a scalar"))])
        if other._options() != self._options():
            raise ValueError("the two series differ in their bases; use to_basis() on one of them")
        return other

    @staticmethod
    def dyson(vertices: int, edges: int) -> GraphSeries:
        r"""
        Return the Dyson series: all blue acyclic graphs, each with `1/\sigma`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries
            sage: GraphSeries.dyson(2, 2)
            1 + • + 1/2*•^2 + [2->1:blue] + 1/2*[2->1:blue, 2->1:blue] + O(3 vertices, 3 edges)
        """
        series = GraphSeries({}, vertices, edges)
        words = (range(1, n + 1) for n in reversed(range(series._bounds[0] + 1)))
        found = {
            monomial_of(data_of(G)): G for word in words for G in wick.wick_expansion(word, edges)
        }
        return series._with((m, 1 / G.symmetry_factor()) for m, G in found.items())

    @staticmethod
    def magnusian(
        vertices: int,
        edges: int,
        *,
        basis: str = "RB",
        beta: Number | None = None,
        gamma: Number | None = None,
    ) -> GraphSeries:
        r"""
        Return the Magnusian: the connected graphs with `\omega/\sigma`, in the math convention.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries
            sage: GraphSeries.magnusian(2, 1)
            • + 1/2*[2->1:blue] - 1/2*[2->1:red] + O(3 vertices, 2 edges)
        """
        series = GraphSeries({}, vertices, edges, basis=basis, beta=beta, gamma=gamma)
        orders = reversed(range(1, min(series._bounds[0], series._bounds[1] + 1) + 1))
        tables = [magnusian(n, range(edges - n + 2), **series._options()) for n in orders]
        return series._with(
            (monomial_of(data_of(t.quiver)), t.coefficient) for T in tables for t in T
        )

    def _sorted_classes(self) -> list[Monomial]:
        return sorted(self._terms, key=lambda m: (size_of(m), QuiverMonomial(m)))

    def _sorted_terms(self) -> list[tuple[QuiverMonomial, Scalar]]:
        return [(QuiverMonomial(m), self._terms[m]) for m in self._sorted_classes()]

    def _repr_(self) -> str:
        shown = repr_lincomb(self._sorted_terms()[:_REPR_TERMS], strip_one=True)
        more = f" + ... {len(self) - _REPR_TERMS} more terms ..." * (len(self) > _REPR_TERMS)
        return f"{shown}{more} + O({self._bounds[0] + 1} vertices, {self._bounds[1] + 1} edges)"

    def _repr_html_(self) -> str:
        return html_sum([((m,), c) for m, c in self._sorted_terms()])

    def __reduce__(self) -> tuple:
        return _restore_series, (_PICKLE_VERSION, (list(self), self._bounds, self._options()))

    def __len__(self) -> int:
        return len(self._terms)

    def __iter__(self) -> Iterator[tuple[MixedQuiver, Scalar]]:
        return (
            (quiver_from_data(wick.representative(m)), self._terms[m])
            for m in self._sorted_classes()
        )

    def _quiver_terms(self) -> Iterator[tuple[EdgeData, Scalar]]:
        return ((wick.representative(m), c) for m, c in self._terms.items())

    def __getitem__(self, G: object) -> Scalar:
        m = self._class(G)
        if not self._is_within_bounds(m):
            raise ValueError(
                "the series is known only up to {} vertices and {} edges".format(*self._bounds)
            )
        return self._terms.get(m, QQ.zero())

    def __contains__(self, G: object) -> bool:
        return self._class(G) in self._terms

    def __eq__(self, other: object) -> bool:
        if isinstance(other, GraphSeries) and other._options() != self._options():
            return self.to_basis("RB") == other.to_basis("RB")
        try:
            return not any((self - other)._terms.values())
        except TypeError:
            return False

    def __add__(self, other: object) -> GraphSeries:
        other = self._in_same_basis(other)
        left, right = in_one_ring(self._terms, other._terms)
        return self._with([*left.items(), *right.items()], other)

    def __mul__(self, other: object) -> GraphSeries:
        other = self._in_same_basis(other)
        bounds = self._common_bounds(other)
        return self._with(disjoint_product(self._terms, other._terms, bounds).items(), other)

    __radd__ = __add__
    __rmul__ = __mul__

    def __truediv__(self, scalar: Number) -> GraphSeries:
        return self * ~as_element(scalar, "a divisor")

    def __pow__(self, exponent: int) -> GraphSeries:
        k, constant = whole_number(exponent, "the exponent"), self._terms.get(UNIT, QQ.zero())
        # By the binomial theorem, in which the rest has only a few powers within the bounds.
        powers = range(min(k, self._highest_power()) + 1)
        if constant not in (0, 1, -1):
            require("this power", 0, estimate(k, len(str(constant)), len(self)))
        return self._power_series([comb(k, j) * constant ** (k - j) for j in powers])

    def __neg__(self) -> GraphSeries:
        return self * -1

    def __sub__(self, other: Element) -> GraphSeries:
        return self + -other

    def __rsub__(self, other: object) -> GraphSeries:
        return -self + other

    def _truncated_for(self, other: GraphSeries) -> GraphSeries:
        is_within = self._common_bounds(other) == self._bounds
        return self if is_within else self._with(self._terms.items(), other)

    def _star_polynomial(
        self, others: Sequence[GraphSeries], polynomial: Polynomial, algorithm: str | None
    ) -> GraphSeries:
        last = others[-1] if others else self
        series = [x._truncated_for(self)._truncated_for(last)._terms for x in (self, *others)]
        basis = self._series_basis()
        found = star_polynomial(series, polynomial, self._common_bounds(last), basis, algorithm)
        return self._with(found.items(), last)

    def star(self, other: GraphSeries, *, algorithm: str | None = None) -> GraphSeries:
        """
        Return the operator product, which joins the two factors by any number of contractions.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries
            sage: A = GraphSeries({"1": 1}, 2, 1)
            sage: A.star(A)
            •^2 + [2->1:blue] + [2->1:red] + O(3 vertices, 2 edges)
        """
        product = Polynomial([(0, 1)], [0, 0, 1])
        return self._star_polynomial([self._in_same_basis(other)], product, algorithm)

    def bracket(self, other: GraphSeries, *, algorithm: str | None = None) -> GraphSeries:
        r"""
        Return the commutator `A \star B - B \star A`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries
            sage: A, B = (GraphSeries({G: 1}, 3, 2, basis="BW") for G in ("1", "2->1"))
            sage: A.bracket(B)
            [2->1, 3->1] - [3->1, 3->2] + O(4 vertices, 3 edges)
        """
        commutator = Polynomial([(0, 1), (1, 0)], [0, 0, 1, -1])
        return self._star_polynomial([self._in_same_basis(other)], commutator, algorithm)

    def _without_constant(self) -> GraphSeries:
        others = (term for term in self._terms.items() if term[0] != UNIT)
        return self._with(others) if UNIT in self._terms else self

    def _highest_power(self) -> int:
        """Return the last power of the series without its constant that is within the bounds."""
        orders = (size_of(m)[0] for m in self._terms if m != UNIT)
        return self._bounds[0] // min(orders, default=self._bounds[0] + 1)

    def _power_series(self, coefficients: Sequence[Scalar]) -> GraphSeries:
        """Return the sum of the powers of the series without its constant, with these coefficients."""
        rest, power, terms = self._without_constant(), self._in_same_basis(1), []
        for k, c in enumerate(coefficients):
            power = power * rest if k else power
            found, factor = in_one_ring(power._terms, {UNIT: c})
            terms += [(m, factor[UNIT] * x) for m, x in found.items()]
        return self._with(terms)

    def _star_power_series(
        self, coefficients: Sequence[Scalar], algorithm: str | None
    ) -> GraphSeries:
        """The same under the star product."""
        powers = Polynomial([(k, 0) for k in range(len(coefficients) - 2)], coefficients[1:] or [0])
        result = self._without_constant()._star_polynomial([], powers, algorithm)
        result._terms |= wick.collected([(UNIT, coefficients[0])])
        return result

    def _exponential_coefficients(self) -> list[Scalar]:
        if UNIT in self._terms:
            raise ValueError(
                f"an exponential needs a series without the constant {self._terms[UNIT]}"
            )
        return [Rational((1, factorial(k))) for k in range(self._highest_power() + 1)]

    def exp(self) -> GraphSeries:
        """
        Return the ordinary exponential of a series without a constant term.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries
            sage: GraphSeries({"1": 1}, 2, 1).exp()
            1 + • + 1/2*•^2 + O(3 vertices, 2 edges)
        """
        return self._power_series(self._exponential_coefficients())

    def star_exp(self, *, algorithm: str | None = None) -> GraphSeries:
        """
        Return the star exponential of a series without a constant term.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries
            sage: GraphSeries.magnusian(2, 1).star_exp()
            1 + • + 1/2*•^2 + [2->1:blue] + O(3 vertices, 2 edges)
        """
        return self._star_power_series(self._exponential_coefficients(), algorithm)

    def star_log(self, *, algorithm: str | None = None) -> GraphSeries:
        """
        Return the star logarithm of a series with the constant term 1.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries
            sage: GraphSeries.dyson(2, 1).star_log()
            • + 1/2*[2->1:blue] - 1/2*[2->1:red] + O(3 vertices, 2 edges)
        """
        if (constant := self._terms.get(UNIT, 0)) != 1:
            raise ValueError(f"the star logarithm needs the constant term 1, not {constant}")
        powers = range(1, self._highest_power() + 1)
        coefficients = [QQ.zero(), *(Rational((-((-1) ** k), k)) for k in powers)]
        return self._star_power_series(coefficients, algorithm)

    def star_inverse(self, *, algorithm: str | None = None) -> GraphSeries:
        """
        Return the inverse under the star product. The constant term must be invertible.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries
            sage: GraphSeries.dyson(2, 1).star_inverse()
            1 - • + 1/2*•^2 + [2->1:red] + O(3 vertices, 2 edges)
        """
        constant = self._terms.get(UNIT, QQ.zero())
        if (inverse := inverse_or_none(constant)) is None:
            error = ArithmeticError if constant else ZeroDivisionError
            raise error(f"the star inverse needs an invertible constant term, not {constant}")
        coefficients = [inverse * (-inverse) ** k for k in range(self._highest_power() + 1)]
        return self._star_power_series(coefficients, algorithm)

    def connected_part(self) -> GraphSeries:
        """
        Return the terms of the connected graphs.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries
            sage: GraphSeries.dyson(2, 1).connected_part()
            • + [2->1:blue] + O(3 vertices, 2 edges)
        """
        return self._with((m, c) for m, c in self._terms.items() if m[0] + len(m[1]) == 1)

    def to_basis(
        self, basis: str, *, beta: Number | None = None, gamma: Number | None = None
    ) -> GraphSeries:
        """
        Return the series in the basis ``"RB"``, ``"BW"`` or ``"DU"``.

        The way out of RB exists only if the time orderings of each undirected edge add up, as they
        do for the Dyson series and the Magnusian. The way back needs ``gamma`` to be non-zero.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries
            sage: Omega = GraphSeries.magnusian(2, 2)
            sage: [c for G, c in Omega.to_basis("DU")]
            [1, -1/2, -1/4*beta, -1/2*gamma]
            sage: Omega.to_basis("DU").to_basis("RB") == Omega
            True
        """
        target = GraphSeries({}, *self._bounds, basis=basis, beta=beta, gamma=gamma)
        if target._options() == self._options():
            return self
        terms = self._terms
        for series, change in ((self, wick.to_rb), (target, wick.from_rb)):
            if series._basis != "RB":
                terms, parameters = in_one_ring(terms, series._series_basis().parameters())
                terms = change(terms, **parameters)
        return target._with(terms.items())

    def evaluate(self, oscillator: Oscillator) -> Element:
        """
        Return the sum of the graph integrals on an :class:`Oscillator`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import GraphSeries, Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: osc = Oscillator(t*a^2 + ad^2, time=t, annihilation=a, creation=ad)
            sage: GraphSeries.dyson(3, 3).evaluate(osc) == sum(osc.dyson(n) for n in range(4))
            True
        """
        if not isinstance(oscillator, Oscillator):
            raise TypeError(f"expected an Oscillator, not an element of {parent(oscillator)}")
        return oscillator._sum_graphs(self._quiver_terms(), self._basis, self._beta, self._gamma)


def _restore_series(version: int, state: tuple) -> GraphSeries:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled graph series")
    terms, bounds, options = state
    return GraphSeries(dict(terms), *bounds, **options)

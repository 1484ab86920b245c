r"""
A quantum system with polynomial interaction, and its Magnusian
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import reduce
from math import factorial
from typing import Any

from sage.all import QQ, Rational
from sage.structure.sage_object import SageObject

from sage_quantum_magnusian.core.edge_data import EdgeData, has_colours
from sage_quantum_magnusian.core.minors import blue_edges
from sage_quantum_magnusian.core.scalars import as_element
from sage_quantum_magnusian.core.table_data import Block, Request
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.expansion.table import TableEvaluator
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, data_of
from sage_quantum_magnusian.operators import series, table_sums
from sage_quantum_magnusian.operators.symbols import Symbol, SymbolAlgebra
from sage_quantum_magnusian.operators.variables import Variables
from sage_quantum_magnusian.runtime.arguments import one_of, whole_number
from sage_quantum_magnusian.runtime.versions import require_version

_PICKLE_VERSION = 1
_ROUTES: dict[str, Callable[[SymbolAlgebra, Symbol, int], Symbol]] = {
    "recursion": series.magnus_by_recursion,
    "logarithm": series.magnus_by_logarithm,
    "permutations": series.magnus_by_permutations,
    "graphs": table_sums.magnus_by_graphs,
}


def _listed(given: Any) -> list:
    return list(given) if isinstance(given, (list, tuple)) else [given]


class Oscillator(SageObject, TableEvaluator):
    r"""
    The system `\dot U = A(t) \star U`, `U(0) = 1`, for a normally ordered symbol `A(t)`.

    The modes obey `[a, a^\dagger] = 1`. No factor of `i` is implied: for a Hamiltonian `H`, give
    `A = -iH`. All results are exact, and lie in the ring of the symbol.

    INPUT:

    - ``symbol`` -- a polynomial in the time, the modes and any parameters, over a commutative
      `\mathbb{Q}`-algebra
    - ``time`` -- a variable of that ring
    - ``annihilation``, ``creation`` -- one variable each, or two lists for several modes
    - ``phases`` -- a dict ``{z: r}``, where the variable ``z`` stands for `e^{rt}`. For both signs,
      take a Laurent polynomial ring. The rates lie in the base ring, and are incommensurate.
    - ``truncation`` -- a dict ``{g: k}``, to drop all powers of the parameter ``g`` above ``k``

    EXAMPLES::

        sage: from sage_quantum_magnusian import Oscillator, magnusian
        sage: R.<t, a, ad> = QQ[]
        sage: osc = Oscillator((t*a + ad)^3, time=t, annihilation=a, creation=ad)
        sage: osc.star(a, ad)
        a*ad + 1
        sage: magnusian(3, loops=range(3)).evaluate(osc) == osc.magnus(3)
        True

    The driven oscillator in the interaction picture, with `z = e^{it}`::

        sage: K.<i> = QuadraticField(-1)
        sage: L.<t, z, a, ad> = LaurentPolynomialRing(K)
        sage: driven = Oscillator(-i*(a/z + ad*z), time=t, annihilation=a, creation=ad, phases={z: i})
        sage: driven.magnus(2) == i*t - (z - 1/z)/2, driven.magnus(3)
        (True, 0)
    """

    def __init__(
        self,
        symbol: Any,
        *,
        time: Any,
        annihilation: Any,
        creation: Any,
        phases: Mapping[Any, Any] | None = None,
        truncation: Mapping[Any, int] | None = None,
    ) -> None:
        lowering, raising = _listed(annihilation), _listed(creation)
        if len(lowering) != len(raising) or not lowering:
            raise ValueError(
                f"each mode needs one annihilation and one creation variable, but there are "
                f"{len(lowering)} and {len(raising)}"
            )
        phases, truncation = dict(phases or {}), dict(truncation or {})
        roles = [time, *lowering, *raising, *phases, *truncation]
        self._variables = Variables(symbol, roles)
        place = self._variables.place
        if len(set(map(place, roles))) < len(roles):
            raise ValueError(f"each variable can have only one role, but these are given: {roles}")
        self._algebra = SymbolAlgebra(
            self._variables.flat,
            place(time),
            [(place(a), place(ad)) for a, ad in zip(lowering, raising)],
            {place(z): self._rate(rate) for z, rate in phases.items()},
            {place(g): whole_number(k, f"the order in {g}") for g, k in truncation.items()},
        )
        self._A = self._inward(symbol)
        self._roles = {"time": time, "annihilation": lowering, "creation": raising}
        self._roles.update(phases=phases, truncation=truncation)

    def _rate(self, rate: Any) -> Any:
        base = self._variables.flat.base_ring()
        try:
            return base(as_element(rate, "a rate"))
        except (TypeError, ValueError):
            raise ValueError(
                f"the rate {rate!r} of a phase must lie in {base}; for i, take QuadraticField(-1)"
            ) from None

    def _inward(self, x: Any) -> Symbol:
        return self._algebra.split(self._variables.inward(x))

    def _outward(self, symbol: Symbol) -> Any:
        return self._variables.outward(self._algebra.joined(symbol))

    def _repr_(self) -> str:
        return f"Oscillator with the symbol {self.symbol()}"

    def __reduce__(self) -> tuple:
        return _restore_oscillator, (_PICKLE_VERSION, (self.symbol(), self._roles))

    def symbol(self) -> Any:
        """
        Return `A(t)`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, g, a, ad> = QQ[]
            sage: Oscillator((1 + g*a)^9, time=t, annihilation=a, creation=ad, truncation={g: 1}).symbol()
            9*g*a + 1
        """
        return self._outward(self._A)

    def star(self, *factors: Any) -> Any:
        r"""
        Return the symbol of the operator product.

        .. MATH::

            F \star G = \sum_{r \ge 0} \frac{1}{r!} \, \partial_a^r F \ \partial_{a^\dagger}^r G

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: osc = Oscillator(0, time=t, annihilation=a, creation=ad)
            sage: osc.star(*[a + ad] * 4) == (a + ad)^4 + 6*(a + ad)^2 + 3
            True
        """
        symbols = map(self._inward, factors)
        return self._outward(reduce(self._algebra.star, symbols, self._algebra.one()))

    def commutator(self, f: Any, g: Any) -> Any:
        r"""
        Return `f \star g - g \star f`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: Oscillator(0, time=t, annihilation=a, creation=ad).commutator(a^2, ad^2)
            4*a*ad + 2
        """
        return self._outward(self._algebra.bracket(False)(self._inward(f), self._inward(g)))

    def poisson_bracket(self, f: Any, g: Any) -> Any:
        r"""
        Return the part of the commutator that has one contraction.

        .. MATH::

            \sum_{\text{modes}} \partial_a f \, \partial_{a^\dagger} g - \partial_{a^\dagger} f \, \partial_a g

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: Oscillator(0, time=t, annihilation=a, creation=ad).poisson_bracket(a^2, ad^2)
            4*a*ad
        """
        return self._outward(self._algebra.bracket(True)(self._inward(f), self._inward(g)))

    def _star_series(self, x: Any, order: Any, parameter: Any, start: int, coefficient: Any) -> Any:
        order = whole_number(order, "the order")
        variables, place = self._variables, self._variables.place(parameter)
        if any(variables.flat.gen(place) in mode for mode in self._algebra.modes):
            raise ValueError(
                f"the parameter must commute with all symbols, and the mode {parameter} does not"
            )
        series.require_order(self._algebra, self._inward(x), order, "the star series")
        terms = [variables.flat.zero()] * (order + 1)
        for exponents, c in variables.inward(x - start).dict().items():
            if exponents[place] <= 0:
                raise ValueError(
                    f"this series needs a symbol that is {start} at {parameter} = 0, not {x}"
                )
            if exponents[place] <= order:
                terms[exponents[place]] += variables.flat({exponents: c})
        result = series.star_power_series(
            self._algebra, list(map(self._algebra.split, terms)), coefficient
        )
        return sum(map(self._outward, result))

    def star_exp(self, x: Any, order: int, *, parameter: Any) -> Any:
        r"""
        Return `\sum_k x^{\star k}/k!`, up to this power of a ``parameter`` that divides ``x``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, g, a, ad> = QQ[]
            sage: osc = Oscillator(g*(t*a + ad)^2, time=t, annihilation=a, creation=ad)
            sage: Omega = osc.magnus(1) + osc.magnus(2)
            sage: osc.star_exp(Omega, 2, parameter=g) == 1 + osc.dyson(1) + osc.dyson(2)
            True
        """
        return self._star_series(x, order, parameter, 0, lambda k: Rational((1, factorial(k))))

    def star_log(self, x: Any, order: int, *, parameter: Any) -> Any:
        """
        Return the star logarithm, up to this power of a ``parameter`` that divides ``x - 1``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, g, a, ad> = QQ[]
            sage: osc = Oscillator(0, time=t, annihilation=a, creation=ad)
            sage: osc.star_log(1 + g*ad*a, 2, parameter=g)
            -1/2*g^2*a^2*ad^2 - 1/2*g^2*a*ad + g*a*ad
        """
        return self._star_series(x, order, parameter, 1, series.log_coefficient)

    def dyson(self, n: int) -> Any:
        r"""
        Return the term `U_n(t)` of the Dyson series.

        .. MATH::

            U_n(t) = \int_{t > t_1 > \cdots > t_n > 0} A(t_1) \star \cdots \star A(t_n)

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: Oscillator(t*a + ad, time=t, annihilation=a, creation=ad).dyson(2)
            1/8*t^4*a^2 + 1/2*t^3*a*ad + 1/2*t^2*ad^2 + 1/3*t^3
        """
        n = whole_number(n, "the order")
        series.require_order(self._algebra, self._A, n, "the Dyson term")
        return self._outward(series.dyson_series(self._algebra, self._A, n)[n])

    def _magnus_order(self, n: Any) -> int:
        n = whole_number(n, "the order", 1)
        series.require_order(self._algebra, self._A, n, "the Magnus term")
        return n

    def magnus(self, n: int, *, algorithm: str | None = None) -> Any:
        r"""
        Return the term `\Omega_n(t)` of `\Omega = \log_\star U`.

        INPUT:

        - ``n`` -- the order in `A`
        - ``algorithm`` -- one of

          - ``"recursion"`` (the default) -- nested commutators with Bernoulli numbers
          - ``"logarithm"`` -- the star logarithm of the Dyson series
          - ``"permutations"`` -- the Mielnik--Plebański--Strichartz formula
          - ``"graphs"`` -- the sum over all BW graphs that the symbol's degree allows

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: osc = Oscillator(t*a^2 + ad^2, time=t, annihilation=a, creation=ad)
            sage: osc.magnus(2), osc.magnus(2, algorithm="graphs")
            (1/3*t^3*a*ad + 1/6*t^3, 1/3*t^3*a*ad + 1/6*t^3)
        """
        route = _ROUTES[
            one_of("recursion" if algorithm is None else algorithm, "algorithm", _ROUTES)
        ]
        return self._outward(route(self._algebra, self._A, self._magnus_order(n)))

    def magnus_by_loops(self, n: int) -> list[Any]:
        r"""
        Return the parts of `\Omega_n` from the graphs with 0, 1, 2, ... loops, as far as there are any.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: Oscillator(t*a^2 + ad^2, time=t, annihilation=a, creation=ad).magnus_by_loops(2)
            [1/3*t^3*a*ad, 1/6*t^3]
        """
        parts = table_sums.loop_parts(self._algebra, self._A, self._magnus_order(n))
        return list(map(self._outward, parts))

    def classical_magnus(self, n: int) -> Any:
        r"""
        Return `\Omega_n` with Poisson brackets for commutators. It equals the part from the trees.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: osc = Oscillator((t*a + ad)^3, time=t, annihilation=a, creation=ad)
            sage: osc.classical_magnus(3) == osc.magnus_by_loops(3)[0]
            True
        """
        n = self._magnus_order(n)
        return self._outward(series.magnus_by_recursion(self._algebra, self._A, n, classical=True))

    def integral(
        self, G: Any, *, basis: str | None = None, beta: Any = None, gamma: Any = None
    ) -> Any:
        r"""
        Return the integral of an acyclic graph, with all its times between 0 and `t`.

        Each vertex is a factor `A`, and `W_{ij} = \partial_{a_i} \partial_{a^\dagger_j}`, summed over
        the modes. An edge `j \to i` sets `t_i > t_j`, and acts by `W_{ij}` if blue, `W_{ji}` if red, and
        `W_{ji} - W_{ij}` if black. A white edge acts by `(W_{ij} + W_{ji})/2`.

        INPUT:

        - ``G`` -- whatever :class:`MixedQuiver` takes
        - ``basis`` -- ``"RB"``, ``"BW"`` or ``"DU"``; by default DU if ``beta`` or ``gamma`` is
          given, RB if an edge has a colour, and else BW
        - ``beta``, ``gamma`` -- for DU, one value each, in the oscillator's ring; by default 0 and 1

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: osc = Oscillator(t*a + ad, time=t, annihilation=a, creation=ad)
            sage: [osc.integral(text) for text in ("2->1:red", "2->1:blue", "2->1", "1--2")]
            [1/6*t^3, 1/3*t^3, -1/6*t^3, 1/2*t^3]
            sage: osc.integral("1--2", beta=3, gamma=2)
            1/2*t^3
        """
        G = MixedQuiver(G)
        G._require_du("a graph integral")
        has_parameters = beta is not None or gamma is not None
        if basis is None:
            basis = "DU" if has_parameters else "RB" if has_colours(data_of(G)) else "BW"
        if one_of(basis, "basis", ("RB", "BW", "DU")) != "DU" and has_parameters:
            raise ValueError(f"the {basis} basis takes no beta or gamma; use the basis 'DU'")
        if basis == "RB":
            blue_edges(data_of(G))
        beta, gamma = (
            as_element(0 if beta is None else beta, "beta"),
            as_element(1 if gamma is None else gamma, "gamma"),
        )
        return self._sum_graphs([(data_of(G), QQ.one())], basis, beta, gamma)

    def _sum_graphs(
        self, terms: Iterable[tuple[EdgeData, Any]], basis: str, beta: Any, gamma: Any
    ) -> Any:
        return self._outward(
            table_sums.graph_sum(self._algebra, self._A, terms, basis, beta, gamma)
        )

    def _sum_table(self, request: Request, blocks: Sequence[Block]) -> Scalar:
        return self._outward(table_sums.table_sum(self._algebra, self._A, request, blocks))


def _restore_oscillator(version: int, state: Sequence) -> Oscillator:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled oscillator")
    symbol, roles = state
    return Oscillator(symbol, **roles)

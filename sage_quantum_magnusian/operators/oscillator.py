r"""
A quantum system with polynomial interaction, and its Magnusian
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, reduce
from itertools import count
from math import factorial

from sage.all import QQ, Rational
from sage.structure.element import Element
from sage.structure.sage_object import SageObject

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData, has_colours
from sage_quantum_magnusian.core.graphs.minors import plainly_coloured
from sage_quantum_magnusian.core.numbers.scalars import as_element
from sage_quantum_magnusian.core.results.table_data import Block, Request
from sage_quantum_magnusian.core.types import Number, Scalar
from sage_quantum_magnusian.expansion.table import TableEvaluator
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver
from sage_quantum_magnusian.operators import series
from sage_quantum_magnusian.operators.expressions.decimals import restored
from sage_quantum_magnusian.operators.graphs import table_sums
from sage_quantum_magnusian.operators.hamiltonian.methods import HamiltonianMethods
from sage_quantum_magnusian.operators.hamiltonian.oscillator_hamiltonian import (
    OscillatorHamiltonian,
)
from sage_quantum_magnusian.operators.symbols.notation import Notation, RingNotation
from sage_quantum_magnusian.operators.symbols.star import combination
from sage_quantum_magnusian.operators.symbols.variables import mode_lists
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.arguments import one_of, whole_number

_PICKLE_VERSION = 1
_HAMILTONIAN_PICKLE_VERSION = 2


class Oscillator(SageObject, HamiltonianMethods, TableEvaluator):
    r"""
    The system `\dot U = A(t) \star U`, `U(0) = 1`, for a normally ordered symbol `A(t)`.

    The modes obey `[a, a^\dagger] = 1`. No factor of `i` is implied. All results are exact, and lie in
    the ring of the symbol. To start from a Hamiltonian, use :meth:`from_hamiltonian`.

    INPUT:

    - ``symbol`` -- a polynomial in the time, the modes and any parameters, over a commutative
      `\mathbb{Q}`-algebra
    - ``time`` -- a variable of that ring
    - ``annihilation``, ``creation`` -- one variable each, or two lists for several modes
    - ``phases`` -- a dict ``{z: r}``, where the variable ``z`` stands for `e^{rt}`. For both signs,
      take a Laurent polynomial ring. The rates lie in the base ring. If they are commensurate, each
      phase of a result is written as the monomial of the lowest degree.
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
        symbol: Element,
        *,
        time: Element,
        annihilation: Element | Sequence[Element],
        creation: Element | Sequence[Element],
        phases: Mapping[Element, Number] | None = None,
        truncation: Mapping[Element, int] | None = None,
    ) -> None:
        lowering, raising = mode_lists(annihilation, creation)
        phases, truncation = dict(phases or {}), dict(truncation or {})
        notation = RingNotation(symbol, time, lowering, raising, phases, truncation)
        self._notation: Notation = notation
        self._A, self._symbol = notation.inward(symbol), notation.truncated(symbol)
        self._roles = {"time": time, "annihilation": lowering, "creation": raising}
        self._roles.update(phases=phases, truncation=truncation)

    @staticmethod
    def from_hamiltonian(
        interaction: object,
        *,
        annihilation: object,
        creation: object = None,
        frequencies: object,
        ordering: str | None = None,
        time: object = None,
        conjugates: Mapping[Element, Element] | None = None,
    ) -> Oscillator:
        r"""
        Return the oscillator with `H = \sum_k \omega_k a_k^\dagger a_k + V(t)`, for `\hbar = 1`.

        Its symbol `A(t)` is `-iV(t)` in the frame of the free motion. All results are exact and in
        normal order, in the variables and the kind of expression that `V` has.

        INPUT:

        - ``interaction`` -- `V`, without the free part: a symbolic expression, a polynomial, or an
          expression of SymPy. It is Hermitian, and a polynomial in the modes. A float stands for its
          decimal value, and a symbol is real unless its conjugate occurs.
        - ``annihilation``, ``creation`` -- one variable each, or two lists for several modes. SymPy's
          operators need no ``creation``.
        - ``frequencies`` -- one for all modes, or a list; rational, algebraic or symbolic
        - ``ordering`` -- needed for commuting variables: ``"normal"``, or ``"symmetric"``, under which
          ``(a + ad)^4`` is the fourth power of the operator. SymPy's operators keep their order.
        - ``time`` -- its variable, which enters through ``cos``, ``sin``, ``exp(I*...)`` and powers.
          Without it, `V` is static, and results call the time ``t``.
        - ``conjugates`` -- a dict ``{f: fbar}`` of symbols that are each other's complex conjugates

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: f, w, t, a, ad = var("f, w, t, a, ad")
            sage: osc = Oscillator.from_hamiltonian(f*cos(2*w*t)*(a + ad)^2, time=t,
            ....:     annihilation=a, creation=ad, frequencies=w, ordering="symmetric")
            sage: osc.effective_hamiltonian(1)
            1/2*a^2*f + 1/2*ad^2*f
        """
        given = OscillatorHamiltonian(
            interaction, annihilation, creation, frequencies, ordering, time, conjugates
        )
        for doubt in given.doubtful_readings():
            warnings.warn(doubt, stacklevel=2)
        return _from_hamiltonian(given)

    @cached_property
    def _symbol(self) -> Element:
        return self._hamiltonian().modes.outward(self._A, 1)

    def _repr_(self) -> str:
        if self._given is None:
            return f"Oscillator with the symbol {self.symbol()}"
        interaction, frequencies = self._given.interaction, self._given.frequencies
        return f"Oscillator with the frequencies {frequencies} and the interaction {interaction}"

    def __reduce__(self) -> tuple:
        if self._given is not None:
            return _restore_hamiltonian, (_HAMILTONIAN_PICKLE_VERSION, self._given.arguments())
        return _restore_oscillator, (_PICKLE_VERSION, (self.symbol(), self._roles))

    def symbol(self) -> Element:
        """
        Return `A(t)`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, g, a, ad> = QQ[]
            sage: Oscillator((1 + g*a)^9, time=t, annihilation=a, creation=ad, truncation={g: 1}).symbol()
            9*g*a + 1
        """
        return self._symbol

    def star(self, *factors: Element) -> Element:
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
        notation, symbols = self._notation.reading(factors)
        algebra = notation.algebra
        return notation.outward(
            reduce(lambda f, g: algebra.stars([(f, g)]), symbols, algebra.one())
        )

    def _bracket(self, f: Element, g: Element, classical: bool) -> Element:
        notation, (left, right) = self._notation.reading([f, g])
        return notation.outward(notation.algebra.brackets([(left, right)], classical))

    def commutator(self, f: Element, g: Element) -> Element:
        r"""
        Return `f \star g - g \star f`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: Oscillator(0, time=t, annihilation=a, creation=ad).commutator(a^2, ad^2)
            4*a*ad + 2
        """
        return self._bracket(f, g, classical=False)

    def poisson_bracket(self, f: Element, g: Element) -> Element:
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
        return self._bracket(f, g, classical=True)

    def _star_series(
        self,
        x: Element,
        order: int,
        parameter: Element,
        start: int,
        coefficient: Callable[[int], Rational],
    ) -> Element:
        order = whole_number(order, "the order")
        notation, parts = self._notation.by_powers(x, parameter)
        at_zero = combination([(1, parts.pop(0, {})), (-start, notation.algebra.one())])
        if at_zero or min(parts, default=1) < 0:
            raise ValueError(
                f"this series needs a symbol that is {start} at {parameter} = 0, not {x}"
            )
        terms = (parts.get(k, {}) for k in count(1))
        result = series.star_power_series(
            notation.algebra, terms, coefficient, order, "the star series"
        )
        return notation.outward(combination((1, term) for term in result))

    def star_exp(self, x: Element, order: int, *, parameter: Element) -> Element:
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

    def star_log(self, x: Element, order: int, *, parameter: Element) -> Element:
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

    def dyson(self, n: int) -> Element:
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
        return self._notation.outward(series.dyson_term(self._notation.algebra, [{}, self._A], n))

    def magnus(self, n: int, *, algorithm: str | None = None) -> Element:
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
        n = whole_number(n, "the order", 1)
        return self._notation.outward(
            series.magnus_term(self._notation, [{}, self._A], n, algorithm)
        )

    def magnus_by_loops(self, n: int) -> list[Element]:
        r"""
        Return the parts of `\Omega_n` from the graphs with 0, 1, 2, ... loops, as far as there are any.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: Oscillator(t*a^2 + ad^2, time=t, annihilation=a, creation=ad).magnus_by_loops(2)
            [1/3*t^3*a*ad, 1/6*t^3]
        """
        parts = table_sums.loop_parts(self._notation, self._A, whole_number(n, "the order", 1))
        return list(map(self._notation.outward, parts))

    def classical_magnus(self, n: int) -> Element:
        r"""
        Return `\Omega_n` with Poisson brackets for commutators. It equals the part from the trees.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator
            sage: R.<t, a, ad> = QQ[]
            sage: osc = Oscillator((t*a + ad)^3, time=t, annihilation=a, creation=ad)
            sage: osc.classical_magnus(3) == osc.magnus_by_loops(3)[0]
            True
        """
        algebra, n = self._notation.algebra, whole_number(n, "the order", 1)
        return self._notation.outward(
            series.magnus_by_recursion(algebra, [{}, self._A], n, classical=True)
        )

    def integral(
        self,
        G: object,
        *,
        basis: str | None = None,
        beta: Number | None = None,
        gamma: Number | None = None,
    ) -> Element:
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
        data = table_sums.acyclic_data(MixedQuiver(G), "a graph integral")
        has_parameters = beta is not None or gamma is not None
        if basis is None:
            basis = "DU" if has_parameters else "RB" if has_colours(data) else "BW"
        if one_of(basis, "basis", ("RB", "BW", "DU")) != "DU" and has_parameters:
            raise ValueError(f"the {basis} basis takes no beta or gamma; use the basis 'DU'")
        if basis == "RB":
            data = plainly_coloured(data)
        return self._sum_graphs(
            [(data, QQ.one())],
            basis,
            as_element(0 if beta is None else beta, "beta"),
            as_element(1 if gamma is None else gamma, "gamma"),
        )

    def _sum_graphs(
        self, terms: Iterable[tuple[EdgeData, Scalar]], basis: str, beta: Scalar, gamma: Scalar
    ) -> Element:
        return self._notation.outward(
            table_sums.graph_sum(self._notation, self._A, terms, basis, beta, gamma)
        )

    def _sum_table(self, request: Request, blocks: Sequence[Block]) -> Scalar:
        return self._notation.outward(
            table_sums.table_sum(self._notation, self._A, request, blocks)
        )


def _from_hamiltonian(given: OscillatorHamiltonian) -> Oscillator:
    oscillator = Oscillator.__new__(Oscillator)
    oscillator._given, oscillator._notation, oscillator._A = given, given.modes, given.system.A[1]
    return oscillator


def _restore_hamiltonian(version: int, state: Sequence) -> Oscillator:
    # Pickles name this function: it must stay in this module.
    require_version(version, _HAMILTONIAN_PICKLE_VERSION, "this pickled oscillator")
    V, lowering, raising, rates, *options = state
    # From version 2 on, a symbolic expression is stored as a pair, which keeps its floats.
    V, *rates = (restored(x) if isinstance(x, tuple) else x for x in (V, *rates))
    return _from_hamiltonian(OscillatorHamiltonian(V, lowering, raising, rates, *options))


def _restore_oscillator(version: int, state: Sequence) -> Oscillator:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled oscillator")
    symbol, roles = state
    return Oscillator(symbol, **roles)

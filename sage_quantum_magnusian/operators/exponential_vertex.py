r"""
The paper's exponential vertex
"""

from __future__ import annotations

from collections.abc import Mapping
from itertools import combinations
from math import factorial

from sage.all import Rational
from sage.structure.element import Element

from sage_quantum_magnusian.operators.oscillator import Oscillator
from sage_quantum_magnusian.operators.symbols.notation import RingNotation
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.arguments import whole_number

_PICKLE_VERSION = 1


def _exponential(x: Element, order: int) -> Element:
    return sum(x**k * Rational((1, factorial(k))) for k in range(order + 1))


class ExponentialVertex(Oscillator):
    r"""
    The :class:`Oscillator` with `A(t) = \exp(g (f(t) a^\dagger + \bar f(t) a))`, truncated in `g`.

    INPUT:

    - ``f``, ``f_bar`` -- polynomials without the mode
    - ``parameter``, ``order`` -- the variable `g`, and its highest power in all results
    - ``time``, ``annihilation``, ``creation``, ``phases`` -- as for :class:`Oscillator`, one mode

    EXAMPLES::

        sage: from sage_quantum_magnusian import ExponentialVertex
        sage: R.<t, g, a, ad> = QQ[]
        sage: osc = ExponentialVertex(1, t, parameter=g, order=2, time=t, annihilation=a, creation=ad)
        sage: osc.symbol()
        1/2*t^2*g^2*a^2 + t*g^2*a*ad + 1/2*g^2*ad^2 + t*g*a + g*ad + 1
        sage: osc.magnus(2)
        1/12*t^3*g^2
    """

    _notation: RingNotation

    def __init__(
        self,
        f: Element,
        f_bar: Element,
        *,
        parameter: Element,
        order: int,
        time: Element,
        annihilation: Element,
        creation: Element,
        phases: Mapping[Element, Element] | None = None,
    ) -> None:
        if isinstance(annihilation, (list, tuple)) or isinstance(creation, (list, tuple)):
            raise TypeError("the exponential vertex has one mode; give two variables, not lists")
        order = whole_number(order, "the order")
        roles = {"time": time, "annihilation": annihilation, "creation": creation, "phases": phases}
        exponent = parameter * (f * creation + f_bar * annihilation)
        Oscillator.__init__(
            self, _exponential(exponent, order), truncation={parameter: order}, **roles
        )
        for amplitude in (f, f_bar):
            if self._notation.algebra.degree(self._notation.inward(amplitude)):
                raise ValueError(f"f and f_bar must not hold the mode, but one is {amplitude}")
        self._arguments = ((f, f_bar), {"parameter": parameter, "order": order, **roles})

    def __reduce__(self) -> tuple:
        return _restore_vertex, (_PICKLE_VERSION, self._arguments)

    def wick_product(self, *times: Element) -> Element:
        r"""
        Return what the exponentiated Wick rule gives for `A(t_1) \star \cdots \star A(t_n)`.

        .. MATH::

            \exp\Bigl( \sum_{i < j} g^2 \bar f(t_i) f(t_j) \Bigr) \prod_i A(t_i)

        INPUT:

        - ``times`` -- elements of the ring, such as further variables

        EXAMPLES::

            sage: from sage_quantum_magnusian import ExponentialVertex
            sage: R.<t, t1, t2, g, a, ad> = QQ[]
            sage: osc = ExponentialVertex(t^2, t, parameter=g, order=4, time=t, annihilation=a, creation=ad)
            sage: A = osc.symbol()
            sage: osc.wick_product(t2, t1) == osc.star(A.subs(t=t2), A.subs(t=t1))
            True
        """
        (f, f_bar), options = self._arguments
        if options["phases"]:
            raise ValueError("a phase has a variable for only one time, so wick_product takes none")
        notation = self._notation
        inward, flat = notation.variables.inward, notation.variables.flat
        t, g = inward(options["time"]), inward(options["parameter"])

        def at(x: Element, time: Element) -> Element:
            return flat(inward(x).subs({t: inward(time)}))

        W = flat.sum(
            g**2 * at(f_bar, left) * at(f, right) for left, right in combinations(times, 2)
        )
        result = notation.scalar(flat(_exponential(W, options["order"] // 2)))
        for time in times:
            result = notation.algebra.products([(result, notation.scalar(at(self.symbol(), time)))])
        return notation.outward(result)


def _restore_vertex(version: int, state: tuple) -> ExponentialVertex:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled vertex")
    amplitudes, options = state
    return ExponentialVertex(*amplitudes, **options)

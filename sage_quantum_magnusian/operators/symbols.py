r"""
Time-dependent symbols, with exact time integrals

A symbol is kept as a dict. Each key `(k, n_1, n_2, \ldots)` stands for the function
`t^k z_1^{n_1} z_2^{n_2} \cdots` of the time, where `z_j = e^{r_j t}`. Its value is a polynomial in the
modes and the parameters.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from operator import add
from typing import Any

from sage.all import Rational

Key = tuple[int, ...]
Symbol = dict[Key, Any]


def combination(terms: Iterable[tuple[Any, Symbol]]) -> Symbol:
    """
    Return the sum of scalars times symbols.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.symbols import combination
        sage: combination([(2, {(0,): 1, (1,): 1}), (-1, {(1,): 2})])
        {(0,): 2}
    """
    total: Symbol = {}
    for scalar, symbol in terms:
        for key, value in symbol.items():
            total[key] = total[key] + value * scalar if key in total else value * scalar
    return {key: value for key, value in total.items() if value}


class SymbolAlgebra:
    """
    The symbols over a flat polynomial or Laurent ring. Variables are given by their places.

    ``rates`` holds `r` for each phase, and ``orders`` the highest power kept of each parameter.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.symbols import SymbolAlgebra
        sage: SymbolAlgebra(QQ["t, a, ad"], 0, [(1, 2)], {}, {}).one()
        {(0,): 1}
    """

    def __init__(
        self,
        ring: Any,
        time: int,
        modes: Sequence[tuple[int, int]],
        rates: Mapping[int, Any],
        orders: Mapping[int, int],
    ) -> None:
        self.ring = ring
        self.modes = [(ring.gen(a), ring.gen(ad)) for a, ad in modes]
        self._mode_places = [place for pair in modes for place in pair]
        self._time_places = [time, *rates]
        self._rates = list(rates.values())
        self._orders = orders
        self._integrals: dict[Key, dict[Key, Any]] = {}

    def one(self) -> Symbol:
        """
        Return the symbol 1.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols import SymbolAlgebra
            sage: SymbolAlgebra(QQ["t, a, ad, z"], 0, [(1, 2)], {3: 1}, {}).one()
            {(0, 0): 1}
        """
        return {(0,) * len(self._time_places): self.ring.one()}

    def _truncated(self, x: Any) -> Any:
        if not self._orders:
            return x
        kept = {
            e: c for e, c in x.dict().items() if all(e[i] <= k for i, k in self._orders.items())
        }
        return self.ring(kept) if kept else self.ring.zero()

    def split(self, x: Any) -> Symbol:
        """
        Return an element of the ring as a symbol.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols import SymbolAlgebra
            sage: R.<t, a, ad> = QQ[]
            sage: SymbolAlgebra(R, 0, [(1, 2)], {}, {}).split(t^2*(a + ad))
            {(2,): a + ad}
        """
        parts: dict[Key, dict] = {}
        for exponents, c in self._truncated(x).dict().items():
            rest = list(exponents)
            for i in (self._time_places[0], *self._mode_places):
                if rest[i] < 0:
                    raise ValueError(f"{x} is not a polynomial in {self.ring.gen(i)}")
            key = tuple(int(rest[i]) for i in self._time_places)
            for i in self._time_places:
                rest[i] = 0
            parts.setdefault(key, {})[tuple(rest)] = c
        return {key: self.ring(terms) for key, terms in parts.items()}

    def joined(self, symbol: Symbol) -> Any:
        """
        Return a symbol as an element of the ring.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols import SymbolAlgebra
            sage: R.<t, a, ad> = QQ[]
            sage: SymbolAlgebra(R, 0, [(1, 2)], {}, {}).joined({(2,): a})
            t^2*a
        """
        ring = self.ring
        return ring.sum(
            value * ring.prod(ring.gen(i) ** k for i, k in zip(self._time_places, key))
            for key, value in symbol.items()
        )

    def degree(self, symbol: Symbol) -> int:
        """
        Return the total degree in the modes.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols import SymbolAlgebra
            sage: R.<t, a, ad> = QQ[]
            sage: SymbolAlgebra(R, 0, [(1, 2)], {}, {}).degree({(9,): a^2*ad + 1})
            3
        """
        exponents = (e for value in symbol.values() for e in value.dict())
        return int(max((sum(e[i] for i in self._mode_places) for e in exponents), default=0))

    def derivative(self, symbol: Symbol, variable: Any) -> Symbol:
        """
        Return the derivative by a mode.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols import SymbolAlgebra
            sage: R.<t, a, ad> = QQ[]
            sage: SymbolAlgebra(R, 0, [(1, 2)], {}, {}).derivative({(0,): a^2, (1,): ad}, a)
            {(0,): 2*a}
        """
        return {key: d for key, value in symbol.items() if (d := value.derivative(variable))}

    def products(self, pairs: Iterable[tuple[Symbol, Symbol]]) -> Symbol:
        """
        Return the sum of the commutative products of the pairs.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols import SymbolAlgebra
            sage: R.<t, a, ad> = QQ[]
            sage: SymbolAlgebra(R, 0, [(1, 2)], {}, {}).products([({(1,): a}, {(2,): ad})])
            {(3,): a*ad}
        """
        total: Symbol = {}
        for f, g in pairs:
            for left, x in f.items():
                for right, y in g.items():
                    key = tuple(map(add, left, right))
                    total[key] = total[key] + x * y if key in total else x * y
        return {key: kept for key, value in total.items() if (kept := self._truncated(value))}

    def _contractions(self, f: Symbol, g: Symbol, mode: int) -> Iterator[tuple[Symbol, Symbol]]:
        if mode == len(self.modes):
            yield f, g
            return
        a, ad = self.modes[mode]
        r = 0
        while f and g:
            yield from self._contractions(f, g, mode + 1)
            r += 1
            f = combination([(Rational((1, r)), self.derivative(f, a))])
            g = self.derivative(g, ad)

    def star(self, f: Symbol, g: Symbol) -> Symbol:
        r"""
        Return `\sum_r \partial_a^r f \ \partial_{a^\dagger}^r g / r!`, with one `r` for each mode.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols import SymbolAlgebra
            sage: R.<t, a, ad> = QQ[]
            sage: SymbolAlgebra(R, 0, [(1, 2)], {}, {}).star({(0,): a}, {(1,): ad})
            {(1,): a*ad + 1}
        """
        return self.products(self._contractions(f, g, 0))

    def _first_contraction(self, f: Symbol, g: Symbol) -> Symbol:
        return self.products(
            (self.derivative(f, a), self.derivative(g, ad)) for a, ad in self.modes
        )

    def bracket(self, classical: bool) -> Callable[[Symbol, Symbol], Symbol]:
        """
        Return the commutator, or its part with one contraction: the Poisson bracket.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols import SymbolAlgebra
            sage: R.<t, a, ad> = QQ[]
            sage: algebra = SymbolAlgebra(R, 0, [(1, 2)], {}, {})
            sage: [algebra.bracket(classical)({(0,): a^2}, {(0,): ad^2}) for classical in (0, 1)]
            [{(0,): 4*a*ad + 2}, {(0,): 4*a*ad}]
        """
        times = self._first_contraction if classical else self.star
        return lambda f, g: combination([(1, times(f, g)), (-1, times(g, f))])

    def _key_integral(self, key: Key) -> dict[Key, Any]:
        k, *phases = key
        if not any(phases):
            return {(k + 1, *phases): Rational((1, k + 1))}
        rate = self.ring.base_ring()(sum(n * r for n, r in zip(phases, self._rates)))
        if not rate.is_unit():
            phase = self.joined({(0, *phases): self.ring.one()})
            advice = (
                "its inverse must lie in the base ring, so take a fraction field"
                if rate
                else "write commensurate phases as powers of one variable of a Laurent ring"
            )
            raise ValueError(f"cannot integrate {phase}, whose rate is {rate}; {advice}")
        # By parts, down to t^0, which alone has a value at the lower end.
        terms, c = {}, ~rate
        for j in range(k, -1, -1):
            terms[(j, *phases)] = c
            c = -c * j / rate if j else -c
        return {**terms, (0,) * len(key): c}

    def integral(self, symbol: Symbol) -> Symbol:
        """
        Return the integral from the time 0 to `t`.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols import SymbolAlgebra
            sage: R.<t, a, ad, z> = QQ[]
            sage: algebra = SymbolAlgebra(R, 0, [(1, 2)], {3: 2}, {})
            sage: algebra.joined(algebra.integral(algebra.split(t*z)))
            1/2*t*z - 1/4*z + 1/4
        """
        for key in symbol.keys() - self._integrals.keys():
            self._integrals[key] = self._key_integral(key)
        return combination((value, self._integrals[key]) for key, value in symbol.items())

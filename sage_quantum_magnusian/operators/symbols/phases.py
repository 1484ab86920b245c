r"""
The phases of a ring, whose rates may be commensurate

Symbols know a phase by its rate alone. So with the rates 1 and 3, `z_1^3` and `z_3` are one thing, and
it is written as the monomial of the lowest degree.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from itertools import count
from operator import add, mul

from sage.all import QQ, SR, Graph, QQbar, Rational, prod
from sage.rings.fraction_field import FractionField_generic
from sage.rings.number_field.number_field_base import NumberField
from sage.structure.element import Element

from sage_quantum_magnusian.core.numbers.scalars import is_polynomial_ring
from sage_quantum_magnusian.operators.expressions.decimals import Decimals
from sage_quantum_magnusian.operators.expressions.sums import Reader
from sage_quantum_magnusian.operators.fractions.lattice import lattice_of, sum_vectors
from sage_quantum_magnusian.operators.symbols.star import Packing

_Vector = tuple[int, ...]


def _vectors(values: Sequence[Element]) -> list[dict[Hashable, Rational]]:
    """Return the coordinates over QQ of some elements of one ring."""
    if not values or (ring := values[0].parent()) is QQ:
        return [{(): x} for x in values]
    if isinstance(ring, FractionField_generic):
        denominator = prod({x.denominator() for x in values})
        return _vectors([x.numerator() * (denominator // x.denominator()) for x in values])
    if isinstance(ring, NumberField) or is_polynomial_ring(ring):
        parts = [
            dict(enumerate(x.list())) if isinstance(ring, NumberField) else x.dict() for x in values
        ]
        inner = iter(_vectors([c for part in parts for c in part.values()]))
        return [{(e, k): c for e in part for k, c in next(inner).items()} for part in parts]
    if ring is SR or not ring.is_exact() or QQbar.has_coerce_map_from(ring):
        reader = Reader()
        try:
            return sum_vectors(
                reader, [reader.read(Decimals().symbolic(x, "a rate")) for x in values]
            )
        except TypeError:
            pass
    distinct = list(dict.fromkeys(values))
    return [{distinct.index(x): QQ.one()} for x in values]


class Phases:
    """
    Phases with these ``rates``, whose exponents may be negative if they are ``signed``.

    ``basis`` holds independent rates, of which each given one is an integer combination.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.symbols.phases import Phases
        sage: Phases([1/2, 1/3], True).basis
        [1/6]
    """

    def __init__(self, rates: Sequence[Element], signed: bool) -> None:
        lattice = lattice_of(_vectors(rates))
        self.basis = [rates[j] * step for j, step in lattice.basis]
        self._keys, self._signs = lattice.coordinates, (1, -1) if signed else (1,)
        self.packing = Packing(k for key in self._keys for k in key)
        # Phases with no rate of the basis in common are searched apart.
        sharing = Graph([range(len(rates)), self._share_a_rate], format="rule", loops=False)
        self._groups = [sorted(group) for group in sharing.connected_components(sort=False)]
        self._found: list[list[dict[_Vector, _Vector]]] = [
            [{(0,) * len(self.basis): (0,) * len(rates)}] for _ in self._groups
        ]
        self._monomials: dict[_Vector, _Vector] = {}

    def _share_a_rate(self, i: int, j: int) -> bool:
        return i != j and any(m and n for m, n in zip(self._keys[i], self._keys[j]))

    def phase(self, exponents: Sequence[int]) -> int:
        """
        Return the rate of a monomial in the phases, as its packed coordinates in the basis.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.phases import Phases
            sage: Phases([QQ(1), QQ(3)], True).phase([3, -1])
            0
        """
        return self.packing.packed(sum(map(mul, exponents, ks)) for ks in zip(*self._keys))

    def _layers(self, group: int) -> Iterator[dict[_Vector, _Vector]]:
        """Yield a monomial for each rate that is first reached at the degree 0, 1, 2, ..."""
        layers = self._found[group]
        for degree in count():
            if degree == len(layers):
                earlier = layers[-2:] if len(self._signs) == 2 else layers
                layer: dict[_Vector, _Vector] = {}
                for key, e in layers[-1].items():
                    for j in self._groups[group]:
                        for sign in self._signs:
                            new = tuple(k + sign * step for k, step in zip(key, self._keys[j]))
                            if new not in layer and not any(new in old for old in earlier):
                                layer[new] = (*e[:j], e[j] + sign, *e[j + 1 :])
                layers.append(layer)
            yield layers[degree]

    def exponents(self, phase: int) -> _Vector:
        """
        Return the exponents of the shortest monomial with this rate, which some monomial must have.

        EXAMPLES::

            sage: from sage_quantum_magnusian.operators.symbols.phases import Phases
            sage: [Phases([QQ(1), QQ(5)], signed).exponents(int(4)) for signed in (True, False)]
            [(-1, 1), (4, 0)]
        """
        key = self.packing.digits(phase, len(self.basis))
        if len(self.basis) == len(self._keys):
            return key
        if key not in self._monomials:
            total = (0,) * len(self._keys)
            for i, group in enumerate(self._groups):
                part = tuple(k * any(self._keys[j][m] for j in group) for m, k in enumerate(key))
                found = next(layer[part] for layer in self._layers(i) if part in layer)
                total = tuple(map(add, total, found))
            self._monomials[key] = total
        return self._monomials[key]

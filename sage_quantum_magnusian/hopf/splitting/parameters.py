r"""
The parameters of a splitting algebra, which must compare and hash since they single out a parent
"""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from functools import reduce

from sage.all import QQ, SR
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.by_label import by_label, values_by_label
from sage_quantum_magnusian.core.graphs.edge_data import Edge
from sage_quantum_magnusian.core.graphs.labels import label_key
from sage_quantum_magnusian.core.numbers.floats import exact_ring
from sage_quantum_magnusian.core.numbers.scalars import characteristic
from sage_quantum_magnusian.core.types import Label, LabelledBeta, Scalar
from sage_quantum_magnusian.hopf.dual.graph_functions import parameter
from sage_quantum_magnusian.hopf.dual.values import Value, common_value_ring, value_of
from sage_quantum_magnusian.runtime.messages.text import shortened


def _simplified(value: Value) -> Value:
    """Return a constant of an exact ring as a rational number, so that it asks for no larger ring."""
    is_rational = not value.bits and label_key(value.exact)[0] == label_key(0)[0]
    return Value(QQ(value.exact)) if is_rational else value


class SplittingParameter:
    """``beta`` or ``gamma``: one value, or one for each label. Equal values make equal parameters."""

    def __init__(self, given: LabelledBeta, name: str, base: Parent) -> None:
        found = parameter(given, name, base)
        self.name = name
        self._key: Hashable
        self.given: Scalar | by_label
        if isinstance(found, Value):
            self.known = [_simplified(found)]
            self.given = self.known[0].for_user()
            self._key = self._value_key(self.known[0])
        elif isinstance(table := found._values, dict):
            self.known = [_simplified(value_of(x, name)) for x in table.values()]
            self.given = by_label({key: x.for_user() for key, x in zip(table, self.known)})
            self._key = frozenset(zip(map(label_key, table), map(self._value_key, self.known)))
        else:
            self.known, self.given, self._key = [], found, table

    @staticmethod
    def _value_key(value: Value) -> tuple:
        return label_key(value.exact), value.bits

    def __eq__(self, other: object) -> bool:
        return isinstance(other, SplittingParameter) and self._key == other._key

    def __hash__(self) -> int:
        return hash(self._key)

    def __repr__(self) -> str:
        return shortened(repr(self.given))

    def label_like(self, label: Label) -> Label:
        """
        Return ``label``, or another if a dict has no value for it.

        EXAMPLES::

            sage: from sage_quantum_magnusian.hopf.splitting.parameters import SplittingParameter
            sage: SplittingParameter({"a": 1}, "beta", QQ).label_like(None)
            'a'
        """
        table = getattr(self.given, "_values", None)
        return next(iter(table), label) if isinstance(table, dict) and label not in table else label

    def at(self, label: Label, ring: Parent) -> Scalar:
        """
        Return the exact value for an edge with this label, in an algebra over ``ring``.

        EXAMPLES::

            sage: from sage_quantum_magnusian.hopf.splitting.parameters import SplittingParameter
            sage: beta = SplittingParameter({"a": 1/2}, "beta", QQ)
            sage: beta.at("a", QQ["t"]), beta.at("a", GF(7))
            (1/2, 4)
        """
        given: object = self.given
        if isinstance(given, by_label):
            given = values_by_label(given, [Edge(0, 0, label, True, 0)], self.name)[0][0]
        value = _simplified(value_of(given, self.name))
        if value.ring is QQ and not characteristic(ring):
            return value.exact
        is_lost_float = value.bits and ring is SR and not self.known
        if is_lost_float or common_value_ring(ring, value.ring) is not ring:
            raise TypeError(
                f"{self.name} is {given} for the label {label!r}, which the base ring {ring} does "
                "not hold; give a larger one, or give the values in a dict"
            )
        return (value + Value(exact_ring(ring).zero(), ring)).exact


def ring_for(base: Parent, beta: SplittingParameter, gamma: SplittingParameter) -> Parent:
    r"""
    Return the least ring that holds ``base`` and the factors `(\beta \pm 1)/2` and `\gamma`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import SplittingHopfAlgebra
        sage: [SplittingHopfAlgebra(ZZ, beta=b).base_ring() for b in (1, 0, 0.5)]  # indirect doctest
        [Integer Ring, Rational Field, Real Field with 53 bits of precision]
    """
    values: Iterable[Value] = [*beta.known, *gamma.known]
    ring = reduce(common_value_ring, (x.ring for x in values if x.ring is not QQ), base)
    if modulus := characteristic(ring):
        if modulus % 2 == 0:
            raise ValueError(f"the factors (beta + 1)/2 and (beta - 1)/2 have no meaning in {ring}")
        for x in values:
            x + Value(ring.zero())  # refuses a denominator that vanishes
        return ring
    factors = [*((x.exact + 1) / 2 for x in beta.known), *(x.exact for x in gamma.known)]
    is_integral = all(x.parent() is QQ and x.denominator() == 1 for x in factors)
    return ring if is_integral and beta.known and gamma.known else common_value_ring(ring, QQ)

r"""
Edge parameters: from what the user gave for ``beta`` or ``gamma`` to one value for each edge
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from functools import lru_cache
from itertools import islice
from typing import NamedTuple

from sage.all import QQ, Integer, Rational
from sage.sets.set import Set_object
from sage.structure.element import Element, Vector

from sage_quantum_magnusian.core.by_label import by_label, keyed, values_by_label
from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData
from sage_quantum_magnusian.core.graphs.labels import label_key
from sage_quantum_magnusian.core.graphs.minors import blue_edges
from sage_quantum_magnusian.core.numbers.floats import (
    exact_in,
    exact_ring,
    float_bits,
    made_exact,
    rounded,
)
from sage_quantum_magnusian.core.numbers.scalars import as_element, common_ring, with_indeterminates
from sage_quantum_magnusian.core.types import GivenBeta, GivenPairs, Ring, Scalar, Vertex

# The name of a parameter, the word for its edges, what was given, and those edges.
ParameterRequest = tuple[str, str, GivenPairs, Sequence[Edge]]


class Parameters(NamedTuple):
    """
    The ``values`` of the edges, by edge number, in the ring ``ring``.

    The user's answer belongs in ``result_ring``, which differs only for floating-point input.
    ``bits`` is the precision of the floats in the input, and 0 without them.
    """

    values: Mapping[int, Element]
    ring: Ring
    result_ring: Ring
    bits: int = 0

    def plus(self, edge: Edge) -> Scalar:
        r"""
        Return `\beta_+ = (\beta + 1)/2`.

        EXAMPLES::

            sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
            sage: from sage_quantum_magnusian.core.parameters import edge_parameters
            sage: G = edge_data(2, [(1, 0)])
            sage: edge_parameters(G).plus(G.edges[0])
            1/2*beta_0 + 1/2
        """
        return (self.values[edge.number] + 1) * self.ring(_HALF)

    def minus(self, edge: Edge) -> Scalar:
        r"""
        Return `\beta_- = (\beta - 1)/2`.

        EXAMPLES::

            sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
            sage: from sage_quantum_magnusian.core.parameters import edge_parameters
            sage: G = edge_data(2, [(1, 0)])
            sage: edge_parameters(G, 0).minus(G.edges[0])
            -1/2
        """
        return (self.values[edge.number] - 1) * self.ring(_HALF)

    def result(self, value: Scalar | int) -> Scalar:
        """
        Return a computed value as the user should get it.

        EXAMPLES::

            sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
            sage: from sage_quantum_magnusian.core.parameters import edge_parameters
            sage: edge_parameters(edge_data(2, [(1, 0)]), 0.5).result(1/3)
            0.333333333333333
        """
        if self.result_ring is self.ring and not self.bits:
            return self.ring(value)
        return rounded(value, self.result_ring, self.bits)


_HALF = Rational((1, 2))
_LONGEST_EXCESS = 1000
_MOST_INDETERMINATES = 2**15 - 1  # in one of Singular's rings


def rational_parameters(values: Mapping[int, int | Rational]) -> Parameters:
    """
    Return the parameters with these rational values, by edge number.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.parameters import rational_parameters
        sage: rational_parameters({0: 1}).ring
        Rational Field
    """
    return Parameters({k: Rational(value) for k, value in values.items()}, QQ, QQ)


def rb_parameters(data: EdgeData) -> Parameters:
    r"""
    Return the parameters of an RB graph: 1 on its red edges, and -1 on its blue ones.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import rb_parameters
        sage: rb_parameters(edge_data(2, [(1, 0, "red"), (1, 0, "blue")])).values
        {0: 1, 1: -1}
    """
    blue = blue_edges(data)
    return rational_parameters({e.number: -1 if e.number in blue else 1 for e in data.edges})


def reads_labels(given: object) -> bool:
    """
    Return whether a parameter is given by a dict or a function, which see the labels.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.parameters import reads_labels
        sage: reads_labels({"red": 1}), reads_labels([1]), reads_labels(polygen(QQ))
        (True, False, False)
    """
    return isinstance(given, Mapping) or (callable(given) and not isinstance(given, Element))


def given_values(
    given: GivenPairs, edges: Sequence[Edge], vertices: Sequence[Vertex], name: str, kind: str
) -> tuple[list, list]:
    """
    Return what ``given`` assigns to each of ``edges``, and every value that it holds.

    ``name`` and ``kind`` are the words for the parameter and for the edges in an error.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import given_values
        sage: edges = edge_data(2, [(1, 0, "a")]).edges
        sage: given_values({"a": 2, "b": 3}, edges, "uv", "beta", "directed")
        ([2], [2, 3])
    """
    if isinstance(given, (Mapping, by_label)):
        return values_by_label(given, edges, name)
    table = keyed(given)  # with the keys 0, 1, ..., or with no label as a key, it is a list
    if table and list(table) != list(range(len(table))):
        keys = set(map(label_key, table))
        if any(label_key(e.label) in keys for e in edges):
            return values_by_label(table, edges, name)
    if isinstance(given, (Set, Set_object)):
        raise TypeError(f"{name} is a set, which has no order; give a list")
    is_one_value = isinstance(given, (Element, str, bytes)) and not isinstance(given, Vector)
    if not is_one_value and isinstance(given, (Iterable, Vector)):
        most = len(edges) + _LONGEST_EXCESS  # it may have no end
        values = list(islice(given, most + 1))
        if len(values) != len(edges):
            length = f"over {most}" if len(values) > most else len(values)
            raise ValueError(
                f"{name} has length {length}, but the number of {kind} edges is {len(edges)}"
            )
        return values, values
    if not is_one_value and callable(given):
        values = [given((vertices[e.tail], vertices[e.head], e.label)) for e in edges]
        return values, values
    return [given] * len(edges), [given]


@lru_cache(maxsize=64)
def _indeterminates(base: Ring, names: tuple[str, ...], count: int) -> tuple[Ring, list[Scalar]]:
    if count * len(names) > _MOST_INDETERMINATES:
        raise ValueError(
            f"{count} edges are too many for one indeterminate each; give {names[0]} a value"
        )
    return with_indeterminates(base, [f"{name}_{k}" for name in names for k in range(count)])


def resolved(
    data: EdgeData,
    vertices: Sequence[Vertex],
    requests: Sequence[ParameterRequest],
) -> Parameters:
    """
    Return the parameters for requests ``(name, kind of edge, what was given, edges)``.

    Where ``None`` was given, edge ``k`` gets the indeterminate ``name_k``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import resolved
        sage: G = edge_data(2, [], [(0, 1)])
        sage: resolved(G, "uv", [("gamma", "undirected", None, G.edges)]).values
        {0: gamma_0}
    """
    values: dict[int, Scalar] = {}
    ring = QQ
    rings: set[Ring] = set()
    for name, kind, given, edges in requests:
        if given is not None:
            assigned, held = given_values(given, edges, vertices, name, kind)
            values.update((e.number, as_element(x, name)) for e, x in zip(edges, assigned))
            for x in held:
                if type(x) not in (int, Integer, Rational):
                    made_exact(as_element(x, name), name)  # refuses what is not finite
            # Plain integers must not force QQ on values in a finite field.
            rings.update(
                as_element(x, name).parent() for x in held if type(x) not in (int, Integer)
            )
    names = " and ".join(name for name, _, given, _ in requests if given is not None)
    if rings - {QQ}:
        ring = common_ring(sorted(rings, key=repr), data.order, names)
    missing = tuple(name for name, _, given, _ in requests if given is None)
    ring, variables = _indeterminates(ring, missing, data.next_number)
    for name, _, given, edges in requests:
        if given is None:
            start = missing.index(name) * data.next_number
            values.update((e.number, variables[start + e.number]) for e in edges)
    if ring is QQ:
        return Parameters(values, QQ, QQ)
    exact = {k: exact_in(ring, value, names) for k, value in values.items()}
    return Parameters(exact, exact_ring(ring), ring, float_bits(map(ring, values.values())))


def edge_parameters(
    data: EdgeData, beta: GivenBeta = None, vertices: Sequence[Vertex] | None = None
) -> Parameters:
    """
    Return the parameters of a quiver whose edges are all directed, for any form of ``beta``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: G = edge_data(3, [(1, 0), (2, 1)])
        sage: edge_parameters(G).values
        {0: beta_0, 1: beta_1}
        sage: edge_parameters(G, lambda edge: QQ(edge[0]) / 3).values
        {0: 1/3, 1: 2/3}
    """
    if type(beta) in (int, Integer, Rational):
        return Parameters(dict.fromkeys([e.number for e in data.edges], Rational(beta)), QQ, QQ)
    names = range(data.order) if vertices is None else vertices
    return resolved(data, names, [("beta", "directed", beta, data.edges)])

r"""
Edge parameters that depend on the label alone
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence

from sage.sets.family import FiniteFamily
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.graphs.edge_data import Edge
from sage_quantum_magnusian.core.graphs.labels import label_key
from sage_quantum_magnusian.core.types import Label, Pair, Triple
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.text import shortened

_PICKLE_VERSION = 1


def keyed(given: object) -> dict | None:
    """
    Return a copy of a dict, or the dict of a Sage ``Family`` with keys or of a pandas ``Series``.

    A loop over those two yields their values, so that they would pass for lists.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.by_label import keyed
        sage: keyed(Family({"a": 1})), keyed([1])
        ({'a': 1}, None)
    """
    if isinstance(given, (Mapping, FiniteFamily)):
        return {key: given[key] for key in given.keys()}  # noqa: SIM118
    return given.to_dict() if hasattr(given, "to_dict") and hasattr(given, "keys") else None


class by_label:
    """
    A parameter that depends on the label alone, for any ``beta`` or ``gamma`` that may vary by edge.

    A plain function gets the edge ``(tail, head, label)`` from a quiver's method or from
    :func:`verify`, and the label from a character. This wrapper means the same in all of them.

    INPUT:

    - ``values`` -- a function of the label, or a dict by label, which is copied

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra, MixedQuiver, by_label
        sage: G, beta = MixedQuiver("2->1:3, 2->1:5"), by_label(lambda label: label)
        sage: G.omega(beta), ContractionHopfAlgebra(QQ).omega_character(beta)(G)
        (-2, -2)
        sage: G.omega(by_label({3: 0, 5: 1}))
        -1/4
    """

    _values: dict[Label, Pair] | Callable[[Label], Pair]

    def __init__(self, values: Mapping[Label, Pair] | Callable[[Label], Pair] | by_label) -> None:
        if isinstance(values, by_label):
            self._values = values._values
        elif (table := keyed(values)) is not None:
            self._values = table
        elif callable(values) and not isinstance(values, Parent):
            self._values = values
        else:
            raise TypeError(
                f"by_label takes a function of the label or a dict, not {shortened(repr(values))}"
            )

    def __call__(self, edge: Triple) -> Pair:
        return values_by_label(self, [Edge(0, 0, edge[2], True, 0)], "by_label")[0][0]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, by_label) and bool(self._values == other._values)

    def __hash__(self) -> int:
        return hash(frozenset(self._values) if isinstance(self._values, dict) else self._values)

    def __repr__(self) -> str:
        return f"by_label({getattr(self._values, '__name__', self._values)})"

    def __reduce__(self) -> tuple:
        return _restore_by_label, (_PICKLE_VERSION, self._values)


def values_by_label(
    given: Mapping[Label, Pair] | by_label, edges: Sequence[Edge], name: str
) -> tuple[list[Pair], list[Pair]]:
    """
    Return the value of each edge, and every value that ``given`` holds.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.by_label import values_by_label
        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: values_by_label({1/2: 7, "b": 3}, edge_data(2, [(1, 0, 0.5)]).edges, "beta")
        ([7], [7, 3])
    """
    source = given._values if isinstance(given, by_label) else given
    if not isinstance(source, Mapping):
        found: list[Pair] = [source(e.label) for e in edges]
        return found, found
    keys: dict[tuple, Label] = {}
    for label, value in source.items():
        first = keys.setdefault(label_key(label), label)
        if first is not label and source[first] != value:
            raise ValueError(f"{name} has two values for one label, under {first!r} and {label!r}")
    labels = [keys.get(label_key(e.label), e.label) for e in edges]
    for e, label in zip(edges, labels):
        if label not in source:
            raise ValueError(
                f"{name} has no entry for {e.label!r}, the label of edge {e.number}; "
                "the keys of a dict are labels, and a list gives one value for each edge"
            )
    return [source[label] for label in labels], list(source.values())


def _restore_by_label(
    version: int, values: Mapping[Label, Pair] | Callable[[Label], Pair]
) -> by_label:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled parameter")
    return by_label(values)

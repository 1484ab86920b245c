r"""
A quiver under test, and the running of one identity on it
"""

from __future__ import annotations

import random
import time
from collections.abc import Callable, Container, Iterator
from contextlib import suppress
from typing import NamedTuple

from sage.all import QQ, SR, Rational

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED, colour_of
from sage_quantum_magnusian.core.numbers.scalars import polynomial_ring
from sage_quantum_magnusian.core.parameters import resolved
from sage_quantum_magnusian.core.types import GivenBeta, Ring, Scalar
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, data_of, quiver_from_data
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import LimitExceeded, estimate, limits, require
from sage_quantum_magnusian.verification.report import Check, Report

BothSides = tuple[object, object]
# The name of each check, and the function that gives its two sides. The function is called before
# the next pair is asked for. With None in its place, the check is skipped.
Comparisons = Iterator[tuple[str, Callable[[], BothSides] | None]]

DEFAULT_SECONDS = 10
_MOST_SYMBOLIC_EDGES = 6
_EXTRA_PARAMETERS = 6
_MOST_SKIPPED_IN_A_ROW = 10


class Case:
    """
    A quiver with one parameter for each edge, and some ``extra_parameters`` that are independent of them.

    EXAMPLES::

        sage: from sage_quantum_magnusian.verification.case import Case
        sage: case = Case("2->1, 1--2", None)
        sage: case.values, case.extra_parameters[0]
        ({0: beta_0, 1: beta_1}, beta_2)
    """

    def __init__(self, G: object, beta: GivenBeta) -> None:
        self.G = MixedQuiver(G)
        data = data_of(self.G)
        generator = random.Random(0)
        count = data.next_number + max(_EXTRA_PARAMETERS, len(data.edges))
        self.subject = repr(self.G)
        parameters = [
            Rational((generator.randint(-99, 99), generator.randint(1, 9))) for _ in range(count)
        ]
        if beta is None and len(data.edges) <= _MOST_SYMBOLIC_EDGES:
            parameters = list(polynomial_ring(QQ, [f"beta_{k}" for k in range(count)]).gens())
        elif beta is None:
            self.subject += " at random rational parameters"
        self.values = {edge.number: parameters[edge.number] for edge in data.edges}
        self.extra_parameters = parameters[data.next_number :]
        self._ring: Ring | None = None
        if beta is not None:
            given = resolved(
                data, self.G.vertices(), [("beta", "directed and undirected", beta, data.edges)]
            )
            if not given.result_ring.is_exact() and given.ring is not SR:
                raise ValueError(
                    f"identities need exact parameters, not those of {given.result_ring}"
                )
            self.values, self._ring = dict(given.values), given.ring
            self.extra_parameters = [given.ring(x.numerator()) for x in self.extra_parameters]

    def beta(self, K: MixedQuiver, *added: Scalar) -> list[Scalar]:
        """
        Return the parameters of a minor ``K``, followed by those of the edges added to it.

        EXAMPLES::

            sage: from sage_quantum_magnusian.verification.case import Case
            sage: case = Case("2->1, 2->1", None)
            sage: case.beta(case.G.delete(0).add_edge(1, 2), 7)
            [beta_1, 7]
        """
        return [self.values[k] for k in K.edge_numbers() if k in self.values] + list(added)

    def scalar(self, value: Scalar) -> Scalar:
        """
        Return a value in the ring of the given parameters. That of a minor without edges is rational.

        EXAMPLES::

            sage: from sage_quantum_magnusian.verification.case import Case
            sage: Case("2->1", GF(7)(3)).scalar(1/2)
            4
        """
        return value if self._ring is None else self._ring(value)

    def omega_c(self, K: MixedQuiver, *added: Scalar) -> Scalar:
        r"""
        Return `\omega_c` of a minor ``K``, where ``added`` are the parameters of its new edges.

        EXAMPLES::

            sage: from sage_quantum_magnusian.verification.case import Case
            sage: case = Case("2->1", None)
            sage: case.omega_c(case.G.add_edge(2, 1), 8)
            -1/4*beta_0 - 2
        """
        return self.scalar(K.omega_c(self.beta(K, *added)))

    def require_time_for(self, count: float, seconds_each: float = costs.SMALL_VALUE) -> None:
        """
        Skip the check at hand if this many small computations would take too long.

        EXAMPLES::

            sage: from sage_quantum_magnusian.verification.case import Case
            sage: Case("2->1", None).require_time_for(1000)
        """
        require("this check", estimate(count, seconds_each))


def coloured(G: MixedQuiver, blue: Container[int]) -> MixedQuiver:
    """
    Return ``G`` with the edges numbered ``blue`` blue, and the others red.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: from sage_quantum_magnusian.verification.case import coloured
        sage: coloured(MixedQuiver("3->2->1"), [1])
        MixedQuiver('3->2:red, 2->1:blue')
    """
    edges = (e._replace(label=BLUE if e.number in blue else RED) for e in data_of(G).edges)
    return quiver_from_data(data_of(G).with_edges(edges), G.vertices())


def unlabelled(G: MixedQuiver) -> MixedQuiver:
    """
    Return ``G`` without labels, so that no colour is taken for a request of the RB basis.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: from sage_quantum_magnusian.verification.case import unlabelled
        sage: unlabelled(MixedQuiver("2->1:blue"))
        MixedQuiver('2->1')
    """
    edges = (e._replace(label=None) for e in data_of(G).edges)
    return quiver_from_data(data_of(G).with_edges(edges), G.vertices())


def as_rb(G: MixedQuiver) -> MixedQuiver:
    """
    Return ``G`` if it is an RB graph, and else with every other edge blue.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: from sage_quantum_magnusian.verification.case import as_rb
        sage: as_rb(MixedQuiver("2->1:blue")), as_rb(MixedQuiver("2->1"))
        (MixedQuiver('2->1:blue'), MixedQuiver('2->1:red'))
    """
    is_rb = all(colour_of(label) for _, _, label in G.directed_edges())
    return G if is_rb else coloured(G, G.edge_numbers()[1::2])


class Identity:
    """
    An identity of the paper. Calling it on a quiver returns a :class:`~.report.Report`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: identities.parity("1->2->1")
        Traceback (most recent call last):
        ...
        ValueError: parity applies to a connected acyclic quiver, not to MixedQuiver('1->2, 2->1')
    """

    def __init__(self, sides: Callable[[Case], Comparisons], domain: Domain) -> None:
        self._sides, self._domain = sides, domain
        self.__name__, self.__doc__ = sides.__name__, sides.__doc__

    def __repr__(self) -> str:
        return f"The identity {self.__name__}"

    def _applies_to(self, G: MixedQuiver) -> bool:
        return self._domain.contains(G)

    def _checks(self, case: Case, seconds: float) -> Iterator[Check]:
        if not seconds > 0:
            raise ValueError(f"seconds must be positive, not {seconds}")
        deadline = time.monotonic() + float(seconds)
        skipped = 0
        for name, sides in self._sides(case):
            if time.monotonic() > deadline or skipped == _MOST_SKIPPED_IN_A_ROW:
                yield Check(f"{name}, and the rest of {self.__name__}", None, None, None)
                return
            check = Check(name, None, None, None)
            with suppress(LimitExceeded), limits(hours=min(limits.hours, seconds / 3600)):
                if sides is not None:
                    left, right = sides()
                    check = Check(name, left, right, bool(left == right))
            skipped = skipped + 1 if check.holds is None else 0
            yield check

    def __call__(
        self, G: object, beta: GivenBeta = None, *, seconds: float = DEFAULT_SECONDS
    ) -> Report:
        case = Case(G, beta)
        if not self._applies_to(case.G):
            raise ValueError(
                f"{self.__name__} applies to {self._domain.description}, not to {case.G}"
            )
        return Report(case.subject, self._checks(case, seconds))


class Domain(NamedTuple):
    """The graphs to which an identity applies."""

    description: str
    contains: Callable[[MixedQuiver], bool]


def _is_quiver(G: MixedQuiver) -> bool:
    return bool(G) and not G.undirected_edges()


ANY = Domain("any mixed quiver", lambda G: True)
QUIVER = Domain("a non-empty quiver without undirected edges", _is_quiver)
ACYCLIC = Domain("a non-empty acyclic quiver", lambda G: _is_quiver(G) and G.is_acyclic())
CYCLIC = Domain("a quiver with a directed cycle", lambda G: _is_quiver(G) and not G.is_acyclic())
CONNECTED_ACYCLIC = Domain(
    "a connected acyclic quiver",
    lambda G: ACYCLIC.contains(G) and G.is_connected(),
)
ACYCLIC_MIXED = Domain("a non-empty acyclic mixed quiver", lambda G: bool(G) and G.is_acyclic())
UNDIRECTED = Domain("a non-empty undirected graph", lambda G: bool(G) and not G.directed_edges())
ORIENTABLE = Domain(
    "a tadpole-free undirected graph",
    lambda G: UNDIRECTED.contains(G) and G.is_acyclic(),
)


def identity(domain: Domain) -> Callable[[Callable[[Case], Comparisons]], Identity]:
    """
    Return the decorator that makes an :class:`Identity` for the graphs of ``domain``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.verification.case import ANY, identity
        sage: wrong = identity(ANY)(lambda case: [("no edges", lambda: (case.G.size(), 0))])
        sage: bool(wrong("1")), bool(wrong("2->1"))
        (True, False)
    """
    return lambda sides: Identity(sides, domain)

r"""
Diagrams that share their weights, and the term that one of them has for a word
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from itertools import chain, groupby, repeat
from typing import NamedTuple

import numpy
from sage.all import Rational

from sage_quantum_magnusian.amplitudes.base import DiagramBase
from sage_quantum_magnusian.amplitudes.momenta import routing
from sage_quantum_magnusian.amplitudes.weights import quiver_of
from sage_quantum_magnusian.core.graphs.structure import class_names
from sage_quantum_magnusian.core.numbers.scalars import object_array
from sage_quantum_magnusian.core.results.diagram_data import DiagramTerms, Weights, sage_rational
from sage_quantum_magnusian.expansion.queries.filters import Filter
from sage_quantum_magnusian.formats.support.diagram_views import is_drawable
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, quiver_from_data
from sage_quantum_magnusian.runtime.files.versions import require_version

_PICKLE_VERSION = 1
_ROWS_AT_ONCE = 1 << 15


class MagnusTerm:
    """
    A Feynman diagram with one word of prescriptions.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2), (2, 3)]).magnus_terms()[1]
        MagnusTerm('RA', weight=1/6, coefficient=1/12)
    """

    __slots__ = ("_state",)

    def __init__(
        self, diagram: DiagramBase, word: str, weight: Rational, coefficient: Rational
    ) -> None:
        self._state = (diagram, word, weight, coefficient)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, MagnusTerm) and self._state == other._state

    def __hash__(self) -> int:
        return hash(self._state)

    def __reduce__(self) -> tuple:
        return _restore_term, (_PICKLE_VERSION, self._state)

    def __repr__(self) -> str:
        _, word, weight, coefficient = self._state
        return f"MagnusTerm({word!r}, weight={weight}, coefficient={coefficient})"

    def _repr_svg_(self) -> str | None:
        return self.diagram.to_svg(self.prescriptions) if is_drawable(self.diagram._data) else None

    @property
    def diagram(self) -> DiagramBase:
        """
        The :class:`~sage_quantum_magnusian.FeynmanDiagram`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: magnus_amplitude(2, 1)[0].diagram
            Feynman diagram 1: 1--2, 1--2; p1 at 1, p2 at 2
        """
        return self._state[0]

    @property
    def prescriptions(self) -> str:
        """
        The word, with one of the letters R, A, C and I for each line of the diagram.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: [term.prescriptions for term in magnus_amplitude(2, 1)]
            ['RC', 'AC']
        """
        return self._state[1]

    @property
    def weight(self) -> Rational:
        """
        The :meth:`~sage_quantum_magnusian.FeynmanDiagram.weight` of the word.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: [term.weight for term in magnus_amplitude(0, 2)]
            [1/8, 1/2]
        """
        return self._state[2]

    @property
    def coefficient(self) -> Rational:
        """
        The weight times the diagram's factor.

        A term of an amplitude stands for all words that a symmetry maps it to. So there it is the
        weight over the symmetry factor of the diagram with its prescriptions.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: [term.coefficient for term in magnus_amplitude(0, 2)]
            [1/48, 1/4]
        """
        return self._state[3]

    @property
    def quiver(self) -> MixedQuiver:
        """
        The quiver whose ``omega_bw`` gives the weight, with fields for labels.

        It has no legs and no self-loops, and the instantaneous lines are contracted.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2), (1, 2, "photon")]).magnus_terms()[1].quiver
            MixedQuiver('2->1, 1--2:photon')
        """
        data = self.diagram._data
        graph, classes = quiver_of(data, self.prescriptions)
        return quiver_from_data(graph, class_names(data.vertices, classes))


def _restore_term(version: int, state: tuple) -> MagnusTerm:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled term")
    return MagnusTerm(*state)


class Family(NamedTuple):
    """
    One diagram with its weights, or in an amplitude all that differ only in the names of their legs.

    Member ``k`` then has leg ``i`` at the vertex ``placements[k, i]``, and the number ``number + k``.
    """

    number: int
    diagram: DiagramBase
    weights: Weights
    placements: numpy.ndarray | None = None

    @property
    def size(self) -> int:
        """
        The number of diagrams.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: [family.size for family in magnus_amplitude(4)._families]
            [3]
        """
        return 1 if self.placements is None else len(self.placements)

    def member(self, k: int) -> DiagramBase:
        """
        Return diagram ``k``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: magnus_amplitude(4)._families[0].member(2).momenta()
            [-p2 - p3]
        """
        if self.placements is None:
            return self.diagram
        data = self.diagram._data
        legs = tuple(x._replace(vertex=v) for x, v in zip(data.legs, self.placements[k].tolist()))
        momenta = routing(len(data.vertices), [line[:2] for line in data.lines], legs)
        lines = tuple(line._replace(momentum=p) for line, p in zip(data.lines, momenta))
        return self.diagram._from_data(
            data._replace(lines=lines, legs=legs, number=self.number + int(k))
        )

    def plain(self, k: int) -> DiagramTerms:
        """
        Return diagram ``k`` with its weights as plain data.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: magnus_amplitude(4)._families[0].plain(2).number
            3
        """
        return DiagramTerms(self.number + k, self.member(k)._data, self.weights)

    def term(self, k: int, row: int) -> MagnusTerm:
        """
        Return the term of diagram ``k`` for one word.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: magnus_amplitude(4)._families[0].term(0, 1)
            MagnusTerm('A', weight=1/2, coefficient=1/2)
        """
        weight, count = self.weights.entries[self.weights.indices[row]]
        values = map(sage_rational, (weight, weight * count * self.diagram._data.factor))
        return MagnusTerm(self.member(k), self.weights.word(row), *values)

    def terms(self) -> Iterator[MagnusTerm]:
        """
        Return an iterator over all terms, one diagram after the other.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: [term.prescriptions for term in magnus_amplitude(4)._families[0].terms()]
            ['R', 'A', 'R', 'A', 'R', 'A']
        """
        weights = self.weights
        values = [object_array(x) for x in zip(*weights.values(self.diagram._data.factor))]

        @lru_cache(maxsize=1)  # for the next diagram, where the words are few
        def columns(first: int) -> list[list]:
            rows = slice(first, first + _ROWS_AT_ONCE)
            return [weights.spelled(rows), *(x[weights.indices[rows]].tolist() for x in values)]

        return chain.from_iterable(
            map(MagnusTerm, repeat(diagram), *columns(first))
            for diagram in map(self.member, range(self.size))
            for first in range(0, len(weights.indices), _ROWS_AT_ONCE)
        )

    def filtered(
        self, chosen: Filter, predicate: Callable[[MagnusTerm], object] | None
    ) -> Iterator[Family]:
        """
        Yield the families of the terms that pass. A predicate may tell the members apart.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: kept = magnus_amplitude(4).filter(lambda t: t.diagram.number() != 2)  # indirect doctest
            sage: [D.number() for D in kept.diagrams()]
            [1, 3]
        """
        weights = self.weights.taken(chosen.words(self.member(0)._data, self.weights))
        if not len(weights.indices):
            return
        rest = self._replace(weights=weights)
        if predicate is None:
            yield rest
            return
        answers = numpy.fromiter(map(bool, map(predicate, rest.terms())), bool)
        first = 0
        for mask, alike in groupby(answers.reshape(self.size, -1), numpy.ndarray.tobytes):
            stop = first + len(list(alike))
            if any(mask):
                legs = None if self.placements is None else self.placements[first:stop]
                kept = weights.taken(numpy.frombuffer(mask, bool))
                yield Family(self.number + first, self.diagram, kept, legs)
            first = stop

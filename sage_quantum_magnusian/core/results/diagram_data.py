r"""
Feynman diagrams and their Magnus weights as plain data
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy
from sage.all import Rational

from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.core.types import Label, Vertex

# The prescriptions: retarded, advanced, cut and instantaneous. Arrays hold their places here.
LETTERS = "RACI"
R, A, C, I = range(4)  # noqa: E741
_SPELLING = f"{LETTERS} ".encode().ljust(256)  # the table for bytes.translate

# A linear combination of names, sorted by them, without zeros.
Momentum = tuple[tuple[str, int | Fraction], ...]


def sage_rational(value: int | Fraction) -> Rational:
    """
    Return a number of this plain data as users get it.

    EXAMPLES::

        sage: from fractions import Fraction
        sage: from sage_quantum_magnusian.core.results.diagram_data import sage_rational
        sage: sage_rational(Fraction("2/6"))
        1/3
    """
    return Rational((value.numerator, value.denominator))


class Line(NamedTuple):
    """``field`` and ``momentum`` flow from ``tail`` to ``head``, which are places of vertices."""

    tail: int
    head: int
    field: Label
    momentum: Momentum
    number: int


class Leg(NamedTuple):
    """``field`` and ``momentum`` flow into the vertex at the place ``vertex``."""

    name: str
    vertex: int
    field: Label
    momentum: Momentum


class Piece(NamedTuple):
    """
    A piece of the worldline of a body, whose velocity is the vector ``v<body>``.

    It takes in ``momentum`` at the first of its ``vertices``, which are places.
    """

    body: int
    vertices: tuple[int, ...]
    momentum: Momentum


class DiagramData(NamedTuple):
    """
    A checked diagram.

    ``charged`` pairs each field that has a direction with its antifield, or with ``None``.
    ``has_own_routing`` says that a generator's file had no momenta for the lines, so that this package
    routed them. ``outgoing`` names the legs that the generator calls outgoing, for pictures; their
    field and momentum flow inward like those of any leg.
    """

    vertices: tuple[Vertex, ...]
    vertex_types: tuple[Label, ...]
    lines: tuple[Line, ...]
    legs: tuple[Leg, ...]
    charged: tuple[tuple[Label, Label], ...]
    factor: Fraction
    number: int | None
    sources: tuple[Piece, ...] = ()
    has_own_routing: bool = False
    outgoing: tuple[str, ...] = ()

    def deflections(self) -> dict[int, int]:
        """
        Return the body of each line that runs along a worldline, by the place of the line.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: from sage_quantum_magnusian.core.results.diagram_data import Piece
            sage: data = FeynmanDiagram([(1, 2, "h"), (1, 2, "z1")])._data
            sage: data._replace(sources=(Piece(1, (0, 1), ()),)).deflections()
            {1: 1}
        """
        body = {v: piece.body for piece in self.sources for v in piece.vertices}
        return {
            j: body[line.tail]
            for j, line in enumerate(self.lines)
            if line.tail in body and line.field == f"z{body[line.tail]}"
        }

    def loop_number(self) -> int:
        """
        Return the number of independent cycles.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2)] * 3)._data.loop_number()
            2
        """
        order = len(self.vertices)
        return len(self.lines) - order + max(vertex_classes(order, self.lines)) + 1

    def degrees(self) -> list[int]:
        """
        Return the number of legs and of ends of lines at each vertex.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2), (2, 2)], legs={"p": 1})._data.degrees()
            [2, 3]
        """
        ends = Counter([*(v for x in self.lines for v in x[:2]), *(x.vertex for x in self.legs)])
        return [ends[v] for v in range(len(self.vertices))]

    def antifield(self, field: Label) -> Label:
        """
        Return what flows the other way. An antifield that has no name gets a minus sign.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: data = FeynmanDiagram([(1, 2, "e")], charged={"e": "e~", "W": None})._data
            sage: [data.antifield(field) for field in ("e", "e~", "W", "photon")]
            ['e~', 'e', '-W', 'photon']
        """
        name, sign = self.flow(field)
        if sign <= 0:
            return name
        anti = dict(self.charged)[name]
        return f"-{name}" if anti is None else anti

    def flow(self, field: Label) -> tuple[Label, int]:
        """
        Return the field that a name stands for, and 1, -1 for an antifield, or 0 if it is neutral.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: data = FeynmanDiagram([(1, 2, "e")], charged={"e": "e~"})._data
            sage: data.flow("e~"), data.flow("photon")
            (('e', -1), ('photon', 0))
        """
        for name, anti in self.charged:
            if field == name or (anti is not None and field == anti):
                return name, 1 if field == name else -1
        return field, 0


class Weights(NamedTuple):
    """
    Term ``i`` has the letters ``words[i]``, and ``entries[indices[i]]`` is its weight and the number
    of words that it stands for.
    """

    words: numpy.ndarray
    indices: numpy.ndarray
    entries: Sequence[tuple[Fraction, int]]

    def word(self, i: int) -> str:
        """
        Return the letters of term ``i``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2), (1, 2)]).magnus_terms()[0].prescriptions  # indirect doctest
            'RC'
        """
        return self.words[i].tobytes().translate(_SPELLING).decode()

    def spelled(self, rows: slice) -> list[str]:
        """
        Return the letters of many terms at once.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: magnus_amplitude(2, 1)._families[0].weights.spelled(slice(2))
            ['RC', 'AC']
        """
        words = self.words[rows]
        spaces = numpy.full((len(words), 1), len(LETTERS), numpy.uint8)
        return numpy.hstack([words, spaces]).tobytes().translate(_SPELLING).decode().split(" ")[:-1]

    def cuts(self) -> numpy.ndarray:
        """
        Return the number of cut lines of each term.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: magnus_amplitude(0, 2)._families[0].weights.cuts().tolist()
            [0, 2]
        """
        return (self.words == C).sum(axis=1)

    def taken(self, mask: numpy.ndarray) -> Weights:
        """
        Return the terms that a mask selects.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: weights = magnus_amplitude(0, 2)._families[0].weights
            sage: weights.taken(weights.cuts() > 0).word(0)
            'RCC'
        """
        return self if mask.all() else Weights(self.words[mask], self.indices[mask], self.entries)

    def values(self, factor: Fraction) -> list[tuple[Rational, Rational]]:
        """
        Return the weight and the coefficient of each entry, in a diagram with this factor.

        EXAMPLES::

            sage: from fractions import Fraction
            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2)]).magnus_terms()._families[0].weights.values(Fraction("-1/3"))
            [(1/2, -1/6)]
        """
        scale = sage_rational(factor)
        return [(x := sage_rational(weight), x * count * scale) for weight, count in self.entries]


class DiagramTerms(NamedTuple):
    """A diagram with its terms, and the number under which it is written."""

    number: int
    diagram: DiagramData
    weights: Weights

    @property
    def indices(self) -> numpy.ndarray:
        """
        The entry of each term, as a block of a table has it.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: [terms.indices.tolist() for terms in magnus_amplitude(2, 1)._listing().parts]
            [[0, 0]]
        """
        return self.weights.indices


class TermsHeader(NamedTuple):
    """What a file of terms says first. An amplitude lists classes, and a diagram every word."""

    title: str
    is_amplitude: bool
    momenta: Sequence[str]  # all their names
    filtered: bool = False

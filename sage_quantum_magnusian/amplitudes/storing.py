r"""
What pickles hold of diagrams and their weights: tuples, bytes and numbers, and none of our classes
"""

from __future__ import annotations

from fractions import Fraction

import numpy

from sage_quantum_magnusian.core.results.diagram_data import DiagramData, Leg, Line, Piece, Weights

# Version 2 adds the sources, the mark of our own routing and the outgoing legs.
DIAGRAM_VERSION = 2


def diagram_state(data: DiagramData) -> tuple[int, tuple]:
    """
    Return the oldest version that can hold a diagram, and the diagram as plain tuples.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: from sage_quantum_magnusian.amplitudes.storing import diagram_state
        sage: diagram_state(FeynmanDiagram([(1, 2)])._data)[1][2]
        ((0, 1, None, (), 0),)
    """
    state = tuple(
        tuple(map(tuple, value)) if name in ("lines", "legs", "sources") else value
        for name, value in data._asdict().items()
    )
    return (DIAGRAM_VERSION, state) if any(state[7:]) else (1, state[:7])


def diagram_from_state(state: tuple) -> DiagramData:
    """
    Return the diagram of :func:`diagram_state`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: D = FeynmanDiagram([(1, 2, "e")], legs={"p": 1}, charged=["e"])
        sage: loads(dumps(D)) == D  # indirect doctest
        True
    """
    data = DiagramData(*state)
    return data._replace(
        lines=tuple(map(Line._make, data.lines)),
        legs=tuple(map(Leg._make, data.legs)),
        sources=tuple(map(Piece._make, data.sources)),
    )


def weights_state(weights: Weights) -> tuple:
    """
    Return weights with bytes for their arrays, which do not pass between all versions of NumPy.

    EXAMPLES::

        sage: from sage_quantum_magnusian.amplitudes.storing import weights_state
        sage: from sage_quantum_magnusian.amplitudes.weights import all_weights
        sage: weights_state(all_weights((int(2), ((0, 1),))))[0]
        1
    """
    words, indices, entries = weights
    return words.shape[1], words.tobytes(), indices.astype("<u4").tobytes(), list(entries)


def weights_from_state(state: tuple[int, bytes, bytes, list[tuple[Fraction, int]]]) -> Weights:
    """
    Return the weights of :func:`weights_state`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: W = FeynmanDiagram([(1, 2), (2, 3)]).magnus_terms()
        sage: loads(dumps(W)) == W  # indirect doctest
        True
    """
    length, words, indices, entries = state
    rows = numpy.frombuffer(indices, "<u4").astype(numpy.uint32)
    return Weights(
        numpy.array(bytearray(words), numpy.uint8).reshape(len(rows), length), rows, entries
    )

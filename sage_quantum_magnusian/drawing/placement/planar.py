r"""
A first drawing with straight lines and no crossing, from Sage's planar embedding

Every face is filled with triangles, and each inner point then goes to the mean of its neighbours.
By Tutte's theorem no two lines of that drawing cross.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy
from sage.all import Graph

Pair = tuple[int, int]

_MOST_STARTS = 5  # of the greedy choice of vertices for the outer face


class PlaneDrawing(NamedTuple):
    """The ``pairs`` do not cross at these ``points``, and the vertices ``outside`` lie on the rim."""

    points: numpy.ndarray
    pairs: list[Pair]
    outside: list[int]


def _is_planar(pairs: Sequence[Pair]) -> bool:
    return len(pairs) < 9 or Graph(list(pairs), format="list_of_edges").is_planar()


def _planar_additions(fixed: Sequence[Pair], wanted: Sequence[Pair]) -> list[Pair]:
    """Each wanted pair in turn, unless it leaves the graph without a planar drawing."""
    if _is_planar([*fixed, *wanted]):
        return list(wanted)
    if len(wanted) == 1:
        return []
    first = _planar_additions(fixed, wanted[: len(wanted) // 2])
    return first + _planar_additions([*fixed, *first], wanted[len(wanted) // 2 :])


def _faces(rotation: dict[int, list[int]], first: Pair) -> list[list[int]]:
    """The walk round each face, starting with the one that takes the step ``first``."""
    following = {
        (u, v): (v, around[(k + 1) % len(around)])
        for v, around in sorted(rotation.items())
        for k, u in enumerate(around)
    }
    faces = []
    for step in [first, *following]:
        walk = []
        while step in following:
            walk.append(step[0])
            step = following.pop(step)
        faces += [walk] if walk else []
    return faces


def _barycentres(order: int, pairs: Sequence[Pair], faces: list[list[int]]) -> numpy.ndarray:
    springs, size = list(pairs), order
    for number, walk in enumerate(faces):
        k, rim = len(walk), walk
        if number == 0 or len(set(walk)) < k:  # a ring of new points stands in for the walk
            rim = list(range(size, size + k))
            size += k
            for i, point in enumerate(rim):
                springs += [(point, walk[i]), (point, walk[i - 1]), (point, rim[i - 1])]
        if number:
            springs += [(size, point) for point in rim]
            size += 1
    matrix = numpy.zeros((size, size))
    for u, v in springs:
        matrix[u, v] = matrix[v, u] = -1
    matrix -= numpy.diag(matrix.sum(axis=1))
    pinned = numpy.arange(order, order + len(faces[0]))
    matrix[pinned] = 0
    matrix[pinned, pinned] = 1
    targets = numpy.zeros((size, 2))
    angles = numpy.linspace(0, 2 * numpy.pi, len(pinned), endpoint=False)
    targets[pinned] = numpy.column_stack([numpy.cos(angles), numpy.sin(angles)])
    return numpy.linalg.solve(matrix, targets)[:order] @ numpy.array([1, 1j])


def plane_drawing(order: int, pairs: Sequence[Pair], wanted: Sequence[int] = ()) -> PlaneDrawing:
    """
    Draw a connected simple graph on at least three vertices, without the pairs that cannot be drawn.

    As many vertices as can be lie on the outer face, and the ``wanted`` ones come first.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.planar import plane_drawing
        sage: drawing = plane_drawing(5, [(u, v) for v in range(5) for u in range(v)], [4])
        sage: len(drawing.pairs), drawing.outside
        (9, [4, 0, 1])
    """
    kept = _planar_additions([], pairs)
    degree = [0] * order
    for u, v in kept:
        degree[u] += 1
        degree[v] += 1
    # A new vertex can be joined to just those that lie on one face.
    first_spokes = [(v, order) for v in wanted]
    spokes = _planar_additions(kept, first_spokes)
    for k in range(1, min(len(wanted), _MOST_STARTS)):
        if len(spokes) < len(wanted) - 1:
            spokes = max(
                spokes, _planar_additions(kept, first_spokes[k:] + first_spokes[:k]), key=len
            )
    others = [v for v in sorted(range(order), key=degree.__getitem__) if v not in wanted]
    spokes += _planar_additions(kept + spokes, [(v, order) for v in others])
    graph = Graph(kept + spokes, format="list_of_edges")
    graph.is_planar(set_embedding=True)
    embedding = graph.get_embedding()
    outside = [v for v, _ in spokes]
    around = embedding[outside[0]]
    first = (outside[0], around[(around.index(order) + 1) % len(around)])
    rotation = {v: [u for u in embedding[v] if u != order] for v in range(order)}
    return PlaneDrawing(_barycentres(order, kept, _faces(rotation, first)), kept, outside)

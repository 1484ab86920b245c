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


def framed_drawing(
    order: int, pairs: Sequence[Pair], sides: Sequence[Sequence[int]]
) -> tuple[numpy.ndarray, list[Pair], list[list[int]]]:
    """
    Draw a connected simple graph with the leaves ``sides[0]`` on the left and ``sides[1]`` on the right.

    OUTPUT: the points, the pairs that do not cross there, and each side from the top down

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.placement.planar import framed_drawing
        sage: box = [(0, 1), (1, 2), (2, 3), (0, 3), (0, 4), (1, 5), (2, 6), (3, 7)]
        sage: _, kept, sides = framed_drawing(8, box, [[4, 5], [6, 7]])
        sage: len(kept), sides
        (8, [[4, 5], [7, 6]])
        sage: len(framed_drawing(8, box, [[4, 6], [5, 7]])[1])
        7
    """
    # A wheel has only one drawing, and the graph goes into the face within its rim.
    left, top, right, bottom, hub = range(order, order + 5)
    rim = [(left, top), (top, right), (right, bottom), (bottom, left)]
    kept = [*rim, *((v, hub) for v, _ in rim)]
    spokes = [(v, end) for side, end in zip(sides, (left, right)) for v in side]
    tree = [edge[:2] for edge in Graph(list(pairs), format="list_of_edges").min_spanning_tree()]
    in_tree = [pair for pair in pairs if pair in tree or pair[::-1] in tree]
    kept += in_tree + [spokes[0], spokes[-1]]
    kept += _planar_additions(kept, spokes[1:-1])
    kept += _planar_additions(kept, [pair for pair in pairs if pair not in in_tree])
    # What can lie outside does so, rather than within a loop.
    inner = sorted(
        set(range(order)) - {v for v, _ in spokes}, key=lambda v: sum(v in x for x in pairs)
    )
    kept += _planar_additions(kept, [(v, end) for end in (top, bottom) for v in inner])
    graph = Graph(kept, format="list_of_edges")
    graph.is_planar(set_embedding=True)
    embedding = graph.get_embedding()
    around = embedding[left]
    first = (left, around[(around.index(hub) + 1) % len(around)])
    rotation = {v: [u for u in embedding[v] if u != hub] for v in range(hub)}
    points = _barycentres(hub, [pair for pair in kept if hub not in pair], _faces(rotation, first))
    points = (points - points[left]) / (points[right] - points[left])
    ordered = [
        sorted(side, key=lambda v: -(points[v] - end).imag / abs(points[v] - end))
        for side, end in zip(sides, (0, 1))
    ]
    leading = max(range(2), key=lambda k: len(sides[k]) > 1)
    if ordered[leading][0] > ordered[leading][-1]:  # the first legs stand at the top
        points, ordered = points.conj(), [side[::-1] for side in ordered]
    # A leaf that is shut in has to pass some line.
    is_free = all(spoke in kept for spoke in spokes)
    return points[:order], [pair for pair in pairs if pair in kept and is_free], ordered

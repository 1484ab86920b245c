r"""
Cubic Bézier curves, and what can be measured on them

Points are complex numbers, and neighbouring vertices are about 1 apart.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy

Curve = tuple[complex, complex, complex, complex]


def point_on(curve: Curve, t: float) -> complex:
    """
    Return the point of a curve at ``t``, between 0 and 1.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.curves import point_on
        sage: point_on((0, 1, 2, 3), 1/2)
        3/2
    """
    a, b, c, d = curve
    s = 1 - t
    return s**3 * a + 3 * s * t * (s * b + t * c) + t**3 * d


def curve_weights(times: numpy.ndarray) -> numpy.ndarray:
    """
    Return the matrix that takes a curve to its points at these times.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.drawing.curves import curve_weights
        sage: curve_weights(numpy.array([float(0.5)])).tolist()
        [[0.125, 0.375, 0.375, 0.125]]
    """
    t, s = times, 1 - times
    return numpy.column_stack([s**3, 3 * s * s * t, 3 * s * t * t, t**3])


# Short of the ends, where edges meet without crossing, and with no point at the very middle.
_SAMPLE_WEIGHTS = curve_weights(numpy.linspace(0.01, 0.99, 14)).T


def straight(start: complex, end: complex, inset: float = 1 / 3) -> Curve:
    """
    Return a straight curve, whose control points are this share of its length from its ends.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.curves import straight
        sage: straight(0, 8, 1/4)
        (0, 2, 6, 8)
    """
    return start, start + inset * (end - start), end - inset * (end - start), end


def bent(curve: Curve, bend: float) -> Curve:
    """
    Return the curve with the same ends whose middle lies ``bend`` further to the left.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.curves import bent, point_on
        sage: point_on(bent((0, 1, 2, 3), float(3)), float(0.5))
        (1.5+3j)
    """
    a, b, c, d = curve
    aside = 4j / 3 * bend * complex(d - a) / float(abs(d - a))
    return a, aside + complex(b), aside + complex(c), d


def points_on(curves: Sequence[Curve]) -> numpy.ndarray:
    """
    Return a row of points for each curve, enough to stand for it.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.curves import points_on
        sage: points_on([(0, 1, 2, 3)]).shape
        (1, 14)
    """
    return numpy.array(curves, dtype=complex).reshape(-1, 4) @ _SAMPLE_WEIGHTS


def crossings(first: numpy.ndarray, second: numpy.ndarray) -> numpy.ndarray:
    """
    Return how often each row of points in ``first`` crosses each one in ``second``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.curves import crossings, points_on, straight
        sage: rows = points_on([straight(-1, 1), straight(-I, I), straight(1, I)])
        sage: crossings(rows[:1], rows[1:]).tolist()
        [[1, 0]]
    """

    def parted(lines: numpy.ndarray, rows: numpy.ndarray) -> numpy.ndarray:
        """Whether the line through each piece of ``lines`` parts the ends of each one of ``rows``."""
        normals = (1j * numpy.diff(lines)).reshape(-1, 1)
        levels = (normals.conj() * lines[:, :-1].reshape(-1, 1)).real
        points = numpy.ascontiguousarray(rows).reshape(-1, 1)
        left = normals.view(float) @ points.view(float).T > levels + 1e-9
        left = left.reshape(len(lines), lines.shape[1] - 1, *rows.shape)
        return left[..., 1:] != left[..., :-1]

    both = parted(first, second) & parted(second, first).transpose(2, 3, 0, 1)
    return both.sum(axis=1).sum(axis=2)


def clearances(rows: numpy.ndarray, points: numpy.ndarray) -> numpy.ndarray:
    """
    Return the distance from each row of points, as a broken line, to each point.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.drawing.curves import clearances, points_on, straight
        sage: clearances(points_on([straight(0, 4)]), numpy.array([complex(1, 2)])).round(6).tolist()
        [[2.0]]
    """
    return abs(offsets(points[:, None], rows[:, None, :-1], rows[:, None, 1:])).min(axis=2)


def offsets(points: numpy.ndarray, starts: numpy.ndarray, ends: numpy.ndarray) -> numpy.ndarray:
    """
    Return the step to each point from the nearest point of a straight piece. The arrays broadcast.

    EXAMPLES::

        sage: import numpy
        sage: from sage_quantum_magnusian.drawing.curves import offsets
        sage: offsets(numpy.array([1 + 2*I, 7], dtype=complex), complex(0), complex(4)).tolist()
        [2j, (3+0j)]
    """
    along, away = ends - starts + 1e-300, points - starts
    return away - along * (away / along).real.clip(0, 1)

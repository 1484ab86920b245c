r"""
The integer relations between frequencies
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Mapping, Sequence
from typing import NamedTuple

from sage.all import QQ, QQbar, Rational, matrix
from sage.rings.qqbar import number_field_elements_from_algebraics

from sage_quantum_magnusian.operators.expressions.sums import Monomial, Reader, Sum


class Lattice(NamedTuple):
    """
    Independent multiples of some given vectors, and the integer ``coordinates`` of each given one.

    An entry ``(j, c)`` of the ``basis`` is ``c`` times the vector ``j``.
    """

    basis: list[tuple[int, Rational]]
    coordinates: list[tuple[int, ...]]


def lattice_of(vectors: Sequence[Mapping[Hashable, Rational]]) -> Lattice:
    """
    Return a lattice that holds these sparse rational vectors.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.fractions.lattice import lattice_of
        sage: lattice_of([{"w": 2}, {"v": 1}, {"w": 3, "v": 1}])
        Lattice(basis=[(0, 1/2), (1, 1)], coordinates=[(2, 0), (0, 1), (3, 1)])
    """
    axes = list(dict.fromkeys(axis for vector in vectors for axis in vector))
    entries = [vector.get(axis, 0) for axis in axes for vector in vectors]
    echelon = matrix(QQ, len(axes), len(vectors), entries).echelon_form()
    rows = [(j, echelon[i], echelon[i].denominator()) for i, j in enumerate(echelon.pivots())]
    return Lattice(
        [(j, 1 / QQ(scale)) for j, _, scale in rows],
        [tuple(int(row[k] * scale) for _, row, scale in rows) for k in range(len(vectors))],
    )


def sum_vectors(reader: Reader, sums: Sequence[Sum]) -> list[dict[Hashable, Rational]]:
    r"""
    Return the coordinates of some sums over `\mathbb{Q}`.

    Distinct products of roots of primes are independent, by Besicovitch's theorem. Other algebraic
    numbers are compared in a number field that holds them all.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.fractions.lattice import sum_vectors
        sage: from sage_quantum_magnusian.operators.expressions.sums import Reader
        sage: reader = Reader()
        sage: u, v = sum_vectors(reader, [reader.read(w) for w in (sqrt(3 + sqrt(8)), 1 + sqrt(2))])
        sage: u == v
        True
    """
    kinds = [factor.kind for factor in reader.factors]
    if not any(kinds[j] == "algebraic" for terms in sums for m in terms for j, _ in m):
        return [dict(terms.items()) for terms in sums]
    numbers: dict[tuple[int, Monomial], QQbar] = defaultdict(QQbar.zero)
    for i, terms in enumerate(sums):
        for monomial, c in terms.items():
            number = [(j, k) for j, k in monomial if kinds[j] in ("algebraic", "radical")]
            rest = tuple(power for power in monomial if power not in number)
            numbers[i, rest] += c * QQbar(reader.value(number))
    _, elements, _ = number_field_elements_from_algebraics(list(numbers.values()))
    vectors: list[dict[Hashable, Rational]] = [{} for _ in sums]
    for (i, rest), element in zip(numbers, elements):
        vectors[i].update(((rest, k), c) for k, c in enumerate(element.list()))
    return vectors

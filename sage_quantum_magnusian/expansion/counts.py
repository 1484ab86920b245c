r"""
The sum of `1/\sigma` over the graphs of a sector, from generating functions

It is the number of such graphs on labelled vertices, with `1/k!` for `k` parallel edges, over `n!`.
A logarithm picks out the connected ones.

Without a bound on the degree, the acyclic graphs follow from Robinson's recurrence over their
sources, in which a pair of vertices that may be joined brings `E = e^z`.

With a bound, they are the vacuum graphs of a field theory in zero dimensions. By Stanley's theorem a
graph has `|\chi(-1)|` acyclic orientations. Give each of `q` colours its own field, such that fields of
different colours have the covariance 1 and those of one colour 0. They are independent once their
common part `x` is fixed, so the chromatic polynomials add up to `\langle f(x)^q \rangle`, with

.. MATH::

    f(x) = \; {:} \exp(t V) {:} \, , \qquad
    V = \sum_{g + h \le D} \frac{x^g}{g!} \, \frac{\mathrm{He}_h(y)}{h!} .

The colons turn `x^g` into the Hermite polynomial `\mathrm{He}_g(x)`. A second Gaussian field `y` carries
the undirected edges. At `q = -1`, and with `-t` for `t`, `\langle 1/f \rangle` counts the acyclic graphs.

For the irreducible graphs, mark any set of bridges, with a sign for each. That leaves 1 for a graph
without a bridge, and 0 for any other. The marked bridges join connected *pieces* into a tree. Let
`W(p)` count the pieces, with `p^j/j!` for `j` ends of bridges. By Prüfer's code the trees add up to

.. MATH::

    W(0) + \sum_{k \ge 2} \frac{(-b)^{k-1}}{k (k-1)} \, [p^{k-2}] \, W'(p)^k ,

where `b` counts the kinds of a bridge: two directions, and a cut if the core may fall apart. Under a
bound on the degree, an end of a bridge is an end of a directed edge that stays unpaired, so `W(p)` comes
from giving `x` the mean `p`. Without one it may lie at any of `v` vertices, which brings `e^{v p}`.
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import product
from math import comb, factorial, prod
from typing import NamedTuple

from sage.all import QQ, ZZ, PolynomialRing, Rational
from sage.rings.polynomial.multi_polynomial import MPolynomial

from sage_quantum_magnusian.core.results.table_data import Request, Sector

# What some vertices give, by their numbers of ends of directed and of undirected edges.
Graded = dict[tuple[int, int], MPolynomial]

_FIELDS = PolynomialRing(QQ, ["x", "y"])
_PAIRS = PolynomialRing(ZZ, ["E", "F"])  # F is to the undirected edges what E is to the directed
_PIECES = PolynomialRing(QQ, ["loop", "cut", "p"])


@cache
def _labelled_acyclic(n: int) -> MPolynomial:
    E = _PAIRS.gen(0)
    terms = (
        (-1) ** k * comb(n, k) * E ** (k * (n - k)) * _labelled_acyclic(n - k)
        for k in range(1, n + 1)
    )
    return -sum(terms) if n else _PAIRS.one()


@cache
def _labelled_connected(n: int, is_dressed: bool) -> MPolynomial:
    def every(k: int) -> MPolynomial:
        return _labelled_acyclic(k) * _PAIRS.gen(1) ** (comb(k, 2) * is_dressed)

    split = (
        comb(n - 1, k - 1) * _labelled_connected(k, is_dressed) * every(n - k) for k in range(1, n)
    )
    return every(n) - sum(split)


def _count_for_any_degrees(sector: Sector, has_connected_core: bool) -> Rational:
    n, d, u = sector
    polynomial = _labelled_connected(n, not has_connected_core)
    polynomial *= _PAIRS.gen(1) ** (comb(n, 2) * has_connected_core)
    total = sum(c * int(a) ** d * int(b) ** u for (a, b), c in polynomial.dict().items())
    return Rational((total, factorial(n) * factorial(d) * factorial(u)))


def _pairings(ends: int) -> int:
    return 0 if ends % 2 else prod(range(1, ends, 2))


@cache
def _hermite(degree: int, field: int) -> MPolynomial:
    x = _FIELDS.gen(field)
    powers = range(0, degree + 1, 2)
    return sum(
        (-1) ** (k // 2) * comb(degree, k) * _pairings(k) * x ** (degree - k) for k in powers
    )


def _gaussian_mean(part: Graded, field: int, unpaired: int = 0) -> Graded:
    """
    The Gaussian mean over one field, which pairs up the ends of its edges.

    Up to ``unpaired`` of them may be left over, and the field's variable then counts those.
    """
    means = {}
    for ends, polynomial in part.items():
        if left_over := range(ends[field] % 2, unpaired + 1, 2):
            terms: dict[tuple[int, int], Rational] = {}
            for ((a, b), c), j in product(polynomial.dict().items(), left_over):
                rest, power = ((a, j), b) if field else ((j, b), a)
                if j <= power:
                    terms[rest] = terms.get(rest, 0) + c * (comb(power, j) * _pairings(power - j))
            means[ends] = _FIELDS(terms)
    return means


class _Series(NamedTuple):
    """Power series in the vertices, without the parts that fit into no graph of the wanted size."""

    order: int
    size: int
    degree: int
    undirected: int  # the most that is wanted

    def fits(self, vertices: int, g: int, h: int) -> bool:
        others = self.order - vertices
        return h <= 2 * self.undirected and others <= 2 * self.size - g - h <= others * self.degree

    def products(self, vertices: int, terms: Iterable[tuple[Rational, Graded, Graded]]) -> Graded:
        total: Graded = {}
        grades = product(range(2 * self.size + 1), range(2 * self.undirected + 1))
        fitting = {ends for ends in grades if self.fits(vertices, *ends)}
        for factor, left, right in terms:
            for (g, h), p in left.items():
                p = factor * p
                for (more_g, more_h), q in right.items():
                    ends = (g + more_g, h + more_h)
                    if ends in fitting:
                        total[ends] = total[ends] + p * q if ends in total else p * q
        return total

    def exponential(self, part: Graded) -> list[Graded]:
        series = [{(0, 0): _FIELDS.one()}]
        for n in range(1, self.order + 1):
            series.append(self.products(n, [(Rational((1, n)), series[-1], part)]))
        return series

    def inverse(self, series: list[Graded]) -> list[Graded]:
        result = series[:1]
        for n in range(1, self.order + 1):
            result.append(self.products(n, ((-1, series[n - k], result[k]) for k in range(n))))
        return result

    def logarithm(self, series: list[Graded]) -> list[Graded]:
        result: list[Graded] = [{}]
        for n in range(1, self.order + 1):
            split = [(Rational((-k, n)), result[k], series[n - k]) for k in range(1, n)]
            result.append(self.products(n, [(1, series[0], series[n]), *split]))
        return result


@lru_cache(maxsize=256)
def _counts_of_bounded_degree(
    series: _Series, has_connected_core: bool, has_marks: bool
) -> list[Graded]:
    """The connected graphs, for each number of vertices. ``x`` counts the ends of marked bridges."""
    vertex = {
        (g, h): _hermite(h, 1) * Rational((-1, factorial(g) * factorial(h)))
        for g, h in product(range(has_connected_core, series.degree + 1), range(series.degree + 1))
        if 0 < g + h <= series.degree and series.fits(1, g, h)
    }
    one_colour = [
        {(g, h): p * _hermite(g, 0) for (g, h), p in part.items()}
        for part in series.exponential(vertex)
    ]
    acyclic = [
        _gaussian_mean(
            part, 0, (series.order - v) * has_marks
        )  # each bridge leads to another vertex
        for v, part in enumerate(series.inverse(one_colour))
    ]
    if has_connected_core:
        return [_gaussian_mean(part, 1) for part in series.logarithm(acyclic)]
    return series.logarithm([_gaussian_mean(part, 1) for part in acyclic])


def _derivative_of_pieces(series: _Series, has_connected_core: bool, v: int) -> MPolynomial:
    """The part of W' that has ``v`` vertices; without a bound on the degree, at p = 0."""
    if series.degree < series.size:
        terms = {
            ((g - j + h) // 2 - v + 1, h // 2, j - 1): j * c
            for (g, h), piece in _counts_of_bounded_degree(series, has_connected_core, True)[
                v
            ].items()
            for (j, _), c in piece.dict().items()
            if 0 < j <= series.order - v
        }
    else:
        terms = {
            (loops, u, 0): v
            * _count_for_any_degrees(Sector(v, v - 1 + loops - u, u), has_connected_core)
            for loops in range(series.size - series.order + 2 if v > 1 else 1)
            for u in range(min(series.undirected, v - 1 + loops) + 1)
        }
    return _PIECES(terms)


@lru_cache(maxsize=256)
def _trees_of_pieces(series: _Series, has_connected_core: bool) -> MPolynomial:
    """What the graphs with marked bridges add, as a polynomial in ``loop`` and ``cut``."""
    n, loops, cuts = series.order, series.size - series.order + 1, series.undirected
    slopes = [
        _PIECES.zero(),
        *(_derivative_of_pieces(series, has_connected_core, v) for v in range(1, n)),
    ]

    def terms_up_to(polynomial: MPolynomial, marks: range) -> Iterable[tuple[tuple, Rational]]:
        terms = ((tuple(powers), c) for powers, c in polynomial.dict().items())
        return (((k, u, j), c) for (k, u, j), c in terms if k <= loops and u <= cuts and j in marks)

    bridge = 2 + _PIECES.gen(1) * (not has_connected_core)
    power, total = slopes, _PIECES.zero()
    for k in range(2, n + 1):
        products = (
            sum((power[a] * slopes[v - a] for a in range(k - 1, v)), _PIECES.zero())
            for v in range(n + 1)
        )
        # The ends that the k pieces leave over lead to the other n - v vertices.
        power = [
            _PIECES(dict(terms_up_to(x, range(k - 1 + n - v)))) for v, x in enumerate(products)
        ]
        if series.degree < series.size:
            trees = _PIECES({(*x[:2], 0): c for x, c in terms_up_to(power[n], range(k - 2, k - 1))})
        else:
            trees = power[n] * Rational((n ** (k - 2), factorial(k - 2)))
        total += trees * (-bridge) ** (k - 1) * Rational((1, k * (k - 1)))
    return total


def is_bounded(request: Request, sector: Sector) -> bool:
    """
    Return whether the ``max_degree`` can rule out a graph of the sector.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.counts import is_bounded
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: request = make_request([4, 5], max_degree=3)
        sage: [is_bounded(request, sector) for sector in request.sectors()]
        [False, True]
    """
    degree = request.max_degree
    return degree is not None and degree < sector.directed + sector.undirected


def weighted_count(request: Request, sector: Sector) -> Rational:
    r"""
    Return `\sum 1/\sigma` over the graphs that are enumerated in a sector, whatever their `\omega`.

    Unless the request asks for the zeros, those are the graphs whose directed edges connect them.

    EXAMPLES:

    The path on 3 vertices has three orientations, of which two have a symmetry::

        sage: from sage_quantum_magnusian.expansion.counts import weighted_count
        sage: from sage_quantum_magnusian.expansion.request import make_request
        sage: request = make_request(3)
        sage: weighted_count(request, next(request.sectors()))
        2
    """
    n, d, u = sector
    has_connected_core = not request.zeros
    loops = d + u - n + 1
    if request.irreducible and n > 1 and not loops:
        return QQ.zero()
    most = max([u, *(other.undirected for other in request.sectors_of(n, d + u))])
    degree = request.max_degree or 0
    # No degree of an irreducible graph exceeds twice its loop number.
    if is_bounded(request, sector) and not (request.irreducible and degree >= 2 * loops):
        series = _Series(n, d + u, degree, most)
        counts = _counts_of_bounded_degree(series, has_connected_core, request.irreducible)[n]
        count = counts.get((2 * d, 2 * u), _FIELDS.zero()).constant_coefficient()
    else:
        series = _Series(n, d + u, d + u, most)
        count = _count_for_any_degrees(sector, has_connected_core)
    if request.irreducible:
        count += _trees_of_pieces(series, has_connected_core)[loops, u, 0]
    return count * (2**d if request.basis == "RB" else 1)

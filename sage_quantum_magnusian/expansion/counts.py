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
"""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache, lru_cache
from itertools import product
from math import comb, factorial, prod

from sage.all import QQ, ZZ, PolynomialRing, Rational
from sage.rings.polynomial.multi_polynomial import MPolynomial

from sage_quantum_magnusian.core.results.table_data import Request, Sector

# What some vertices give, by their numbers of ends of directed and of undirected edges.
Graded = dict[tuple[int, int], MPolynomial]

_FIELDS = PolynomialRing(QQ, ["x", "y"])
_PAIRS = PolynomialRing(ZZ, ["E", "F"])  # F is to the undirected edges what E is to the directed


@cache
def _acyclic(n: int) -> MPolynomial:
    E = _PAIRS.gen(0)
    terms = ((-1) ** k * comb(n, k) * E ** (k * (n - k)) * _acyclic(n - k) for k in range(1, n + 1))
    return -sum(terms) if n else _PAIRS.one()


@cache
def _connected(n: int, is_dressed: bool) -> MPolynomial:
    def every(k: int) -> MPolynomial:
        return _acyclic(k) * _PAIRS.gen(1) ** (comb(k, 2) * is_dressed)

    split = (comb(n - 1, k - 1) * _connected(k, is_dressed) * every(n - k) for k in range(1, n))
    return every(n) - sum(split)


def _unbounded(sector: Sector, has_connected_core: bool) -> Rational:
    n, d, u = sector
    polynomial = _connected(n, not has_connected_core)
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


def _averaged(part: Graded, field: int) -> Graded:
    """The Gaussian mean over one field, which pairs up the ends of its edges."""
    means = {}
    for ends, polynomial in part.items():
        if ends[field] % 2 == 0:
            terms: dict[tuple[int, int], Rational] = {}
            for (a, b), c in polynomial.dict().items():
                rest, power = ((a, 0), b) if field else ((0, b), a)
                terms[rest] = terms.get(rest, 0) + c * _pairings(power)
            means[ends] = _FIELDS(terms)
    return means


class _Series:
    """Power series in the vertices, without the parts that fit into no graph of the wanted size."""

    def __init__(self, order: int, size: int, degree: int, undirected: int) -> None:
        self.order, self.size, self.degree, self.undirected = order, size, degree, undirected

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
def _bounded(n: int, size: int, degree: int, undirected: int, has_connected_core: bool) -> Graded:
    series = _Series(n, size, degree, undirected)
    vertex = {
        (g, h): _hermite(h, 1) * Rational((-1, factorial(g) * factorial(h)))
        for g, h in product(range(has_connected_core, degree + 1), range(degree + 1))
        if 0 < g + h <= degree and series.fits(1, g, h)
    }
    one_colour = [
        {(g, h): p * _hermite(g, 0) for (g, h), p in part.items()}
        for part in series.exponential(vertex)
    ]
    acyclic = [_averaged(part, 0) for part in series.inverse(one_colour)]
    if has_connected_core:
        return _averaged(series.logarithm(acyclic)[n], 1)
    return series.logarithm([_averaged(part, 1) for part in acyclic])[n]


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
    colourings = 2**d if request.basis == "RB" else 1
    if request.max_degree is None or not is_bounded(request, sector):
        return colourings * _unbounded(sector, has_connected_core)
    most = max([u, *(other.undirected for other in request.sectors_of(n, d + u))])
    counts = _bounded(n, d + u, request.max_degree, most, has_connected_core)
    return colourings * QQ(counts.get((2 * d, 2 * u), 0))

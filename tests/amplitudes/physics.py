"""Routes to the same numbers that use nothing of amplitudes/."""

from functools import cache
from itertools import pairwise, permutations
from math import comb, factorial, prod

from sage.all import QQ, PolynomialRing, PowerSeriesRing


def line_value(letter, is_head_later, greater, less):
    """The table of prescriptions in the manual, for W> and W<."""
    return {
        "R": (greater - less) * is_head_later,
        "A": (less - greater) * (not is_head_later),
        "C": (greater + less) / 2,
    }[letter]


def permutation_formula(latest_first, lines, branches):
    """The coefficient of a diagram in the Magnus series, at one order of its vertices in time."""
    n, total = len(latest_first), QQ(0)
    for word in permutations(range(n)):
        k = sum(a > b for a, b in pairwise(word))
        place = {latest_first[x]: i for i, x in enumerate(word)}
        wightman = prod(
            greater if place[v] < place[u] else less if u != v else (greater + less) / 2
            for (u, v), (greater, less) in zip(lines, branches)
        )
        total += QQ(((-1) ** k, n * comb(n - 1, k))) * wightman
    return total


def time_integral(ring, n, integrand):
    """Integrate integrand(times, rank) over n times from 0 to the first variable of the ring.

    A later time has a higher rank.
    """
    wide = PolynomialRing(ring, n + 1, "s")
    total = wide.zero()
    for rank in permutations(range(n)):
        value = wide(integrand([wide.gen(r) for r in rank], rank))
        for r in range(n):
            value = wide.zero() + sum(
                c
                / (e[r] + 1)
                * wide.gen(r + 1) ** (e[r] + 1)
                * wide.monomial(*e[:r], 0, *e[r + 1 :])
                for e, c in ((tuple(e), c) for e, c in value.dict().items())
            )
        total += value
    return sum(c * ring.gen(0) ** e[n] for e, c in total.dict().items())


@cache
def path_integral(legs, loops, degrees, self_loops):
    """The sum of 1/S over the connected diagrams, from log Z in zero dimensions."""
    most = legs + 2 * loops - 2
    phi = PolynomialRing(QQ, "phi").gen()
    g = PowerSeriesRing(phi.parent(), "g", default_prec=most + 1).gen()

    def smeared(f, sign):
        """exp(sign/2 d^2/dphi^2), which sums over all contractions, or takes them out."""
        return f.parent().sum(
            QQ((sign**k, 2**k * factorial(k))) * f.derivative(2 * k)
            for k in range(f.degree() // 2 + 1)
        )

    vertices = sum(
        g ** (d - 2) * smeared(phi**d, 0 if self_loops else -1) / factorial(d) for d in degrees
    ).add_bigoh(most + 1)
    exponential = sum(vertices**k / factorial(k) for k in range(most + 1))
    x = sum(g**k * smeared(exponential[k], 1) for k in range(1, most + 1)).add_bigoh(most + 1)
    connected = sum(QQ(((-1) ** (k - 1), k)) * x**k for k in range(1, most + 1))
    return connected[most][legs] * factorial(legs)

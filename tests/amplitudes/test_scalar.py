"""Whole amplitudes."""

from collections import Counter
from math import factorial, prod

import pytest
from amplitudes.physics import line_value, path_integral, time_integral
from sage.all import QQ, Graph, PolynomialRing

from sage_quantum_magnusian import (
    LimitExceeded,
    MixedQuiver,
    Oscillator,
    limits,
    magnus_amplitude,
    magnusian,
)

SMALL = [(0, 2), (0, 3), (1, 1), (1, 2), (2, 1), (2, 2), (3, 1), (4, 1), (5, 0), (6, 0)]


def coefficients(*arguments, **options):
    return Counter(str(term.coefficient) for term in magnus_amplitude(*arguments, **options))


def test_known_values(either_path):
    assert coefficients(4) == {"1/2": 6} and coefficients(2, 1) == {"1/2": 2}
    assert coefficients(3, 1) == {"1/6": 12, "1/3": 12}
    assert coefficients(0, 2) == {"1/48": 1, "1/4": 1}
    assert [len(magnus_amplitude(*size)) for size in ((5, 0), (4, 1))] == [60, 348]
    assert [len(magnus_amplitude(*size, [4])) for size in ((6, 0), (4, 1), (2, 2))] == [20, 6, 4]


def test_a_bundle_of_many_lines():
    # With k lines directed, the weight is 2^-k for odd k.
    expected = [QQ((1, 2**k * factorial(k) * factorial(41 - k))) for k in range(41, 0, -2)]
    assert [term.coefficient for term in magnus_amplitude(0, 40, [41])] == expected


def test_contact_terms_and_empty_amplitudes():
    assert coefficients(3) == coefficients(40, 0, [40]) == {"1": 1}
    assert coefficients(2, 1, [4], self_loops=True) == {"1/2": 1}
    for arguments in [(0, 0), (2, 0), (0, 1), (1, 1), (5, 1, [4]), (2, 1, [4]), (4, 0, [9])]:
        assert len(magnus_amplitude(*arguments)) == 0


@pytest.mark.parametrize("self_loops", [False, True])
@pytest.mark.parametrize("degrees", [(3,), (4,), (3, 4), (3, 5, 6)])
def test_symmetry_factors_against_the_path_integral(degrees, self_loops):
    for legs, loops in SMALL:
        diagrams = magnus_amplitude(legs, loops, degrees, self_loops=self_loops).diagrams()
        assert sum(D.factor() for D in diagrams) == path_integral(legs, loops, degrees, self_loops)
        for D in diagrams[:: len(diagrams) // 10 + 1]:
            assert D.factor() * D.symmetry_factor() == 1 and D.loop_number() == loops


def dressed(term):
    """The diagram with its prescriptions, and a labelled tadpole for each leg."""
    pairs = [
        (x, (v, u) if x == "A" else (u, v))
        for x, (u, v, _) in zip(term.prescriptions, term.diagram.lines())
    ]
    legs = [(v, v, name) for name, v in term.diagram.legs().items()]
    return MixedQuiver(
        [pair for x, pair in pairs if x != "C"],
        undirected=[pair for x, pair in pairs if x == "C"] + legs,
    )


@pytest.mark.parametrize(
    ("legs", "loops", "degrees"),
    [(0, 3, [3]), (0, 3, [3, 4, 6]), (1, 2, [3, 5]), (2, 2, [4]), (3, 1, [3, 4])],
)
def test_each_class_stands_once_with_its_symmetry_factor(legs, loops, degrees):
    A = magnus_amplitude(legs, loops, degrees, self_loops=True)
    assert len({dressed(term).canonical_label() for term in A}) == len(A) > 0
    totals = Counter()
    for term in A:
        turns = 2 ** sum(u == v for u, v, _ in term.diagram.lines())
        assert term.weight == term.diagram.weight(term.prescriptions)
        assert term.coefficient == term.weight / (turns * dressed(term).symmetry_factor())
        totals[term.diagram] += term.coefficient
    for D, total in totals.items():
        assert total == sum(term.coefficient for term in D.magnus_terms())


@pytest.mark.parametrize(
    ("legs", "loops", "degree"), [(0, 3, 3), (2, 2, 3), (4, 1, 3), (6, 0, 3), (2, 3, 4), (6, 1, 4)]
)
def test_the_sum_over_leg_labellings_is_the_position_space_table(legs, loops, degree):
    found = Counter()
    for term in magnus_amplitude(legs, loops, [degree]):
        found[term.quiver.canonical_label()] += term.coefficient
    n = (legs + 2 * loops - 2) // (degree - 2)
    expected = {}
    for term in magnusian(n, loops, max_degree=degree):
        ways = QQ(factorial(legs)) / prod(
            factorial(degree - d) for d in term.quiver.to_graph().degree()
        )
        expected[term.quiver.canonical_label()] = (-1) ** (n - 1) * term.coefficient * ways
    assert found == expected and expected


@pytest.mark.parametrize("self_loops", [False, True])
def test_against_the_magnus_series_of_an_oscillator(self_loops):
    ring = PolynomialRing(QQ, "t, a, ad")
    t, a, ad = ring.gens()
    n, degrees = 2, [3, 4]
    terms = [
        term
        for legs in range(7)
        for loops in range(4)
        if legs + 2 * loops <= 6
        for term in magnus_amplitude(legs, loops, degrees, self_loops=self_loops)
        if len(term.diagram.vertices()) == n
    ]

    def integrand(s, rank):
        # The field is t a + ad, so that a contraction is the time of its left end.
        return sum(
            term.coefficient
            * prod(s[v - 1] * a + ad for v in term.diagram.legs().values())
            / factorial(len(term.diagram.legs()))
            * prod(
                line_value(x, rank[v - 1] > rank[u - 1], s[v - 1], s[u - 1])
                for x, (u, v, _) in zip(term.prescriptions, term.diagram.lines())
            )
            for term in terms
        )

    roles = {"time": t, "annihilation": a, "creation": ad}
    power = Oscillator(t, **roles).star if self_loops else lambda *factors: prod(factors)
    symbol = sum(power(*[t * a + ad] * d) / factorial(d) for d in degrees)
    assert Oscillator(symbol, **roles).magnus(n) == time_integral(ring, n, integrand) != 0


def test_irreducible_keeps_the_diagrams_without_a_bridge():
    def has_bridge(D):
        lines = [line[:2] for line in D.lines()]
        rests = ([D.vertices(), lines[:j] + lines[j + 1 :]] for j in range(len(lines)))
        return not all(
            Graph(x, format="vertices_and_edges", multiedges=True, loops=True).is_connected()
            for x in rests
        )

    def key(term):
        return (
            tuple(term.diagram.lines()),
            str(term.diagram.legs()),
            term.prescriptions,
            term.coefficient,
        )

    whole = magnus_amplitude(2, 2, [3, 4], self_loops=True)
    kept = {D for D in whole.diagrams() if not has_bridge(D)}
    part = magnus_amplitude(2, 2, [3, 4], self_loops=True, irreducible=True)
    assert list(map(key, part)) == [key(t) for t in whole if t.diagram in kept] and 0 < len(
        part
    ) < len(whole)


@pytest.mark.slow
def test_four_legs_and_three_loops():
    A = magnus_amplitude(4, 3)
    assert sum(f.size * f.diagram.factor() for f in A._families) == path_integral(4, 3, (3,), False)
    for term in A[:: len(A) // 200]:
        assert (
            term.coefficient
            == term.diagram.weight(term.prescriptions) / dressed(term).symmetry_factor()
        )


@pytest.mark.parametrize(
    ("arguments", "error", "words"),
    [
        ((-1,), ValueError, "legs must be at least 0"),
        ((4, 1.5), TypeError, "loops must be an integer"),
        ((4, 1, []), ValueError, "degrees must have"),
        ((4, 1, [2, 3]), ValueError, "infinitely many"),
        ((4, 1, "3"), TypeError, "a degree must be an integer"),
        ((4, 8), LimitExceeded, "--max-"),
        ((16, 0), LimitExceeded, "fewer legs or loops"),
        ((10**9, 10**9, range(3, 50)), LimitExceeded, "--max-hours"),
        ((60, 0, [31, 32]), LimitExceeded, "--max-"),
        ((0, 46, [20]), LimitExceeded, "--max-"),
    ],
)
def test_bad_input(arguments, error, words):
    with pytest.raises(error, match=words):
        magnus_amplitude(*arguments)


def test_the_published_vacuum_terms_at_three_loops():
    """From momentumSpace4V3L.m of QMULAmplitudes/Magnus-Expansion-in-QFT, whose cut is twice ours."""
    published = {(3, 32): 2, (3, 64): 1, (3, 96): 8, (3, 192): 3}
    published |= {(1, 48): 2, (1, 64): 1, (1, 96): 1, (1, 192): 6}
    terms = [(t.prescriptions.count("C"), t.coefficient) for t in magnus_amplitude(0, 3)]
    assert Counter((cuts, 2**cuts / x) for cuts, x in terms) == published


def test_too_many_diagrams_are_not_listed():
    A = magnus_amplitude(7)
    with limits(gigabytes=0.001), pytest.raises(LimitExceeded, match="945 diagrams"):
        A.diagrams()

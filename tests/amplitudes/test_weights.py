"""The weights of one diagram."""

import random
from collections import Counter
from itertools import combinations, product
from math import factorial, prod

import pytest
from amplitudes.physics import line_value, permutation_formula, time_integral
from hypothesis import given
from hypothesis import strategies as st
from sage.all import QQ, Graph, PolynomialRing, graphs

from sage_quantum_magnusian import FeynmanDiagram, LimitExceeded, Oscillator, limits, magnus_terms
from sage_quantum_magnusian.amplitudes import weights

BOX = [(1, 2), (2, 3), (3, 4), (4, 1)]
ends = st.integers(1, 5)
line_lists = st.lists(st.tuples(ends, ends), min_size=1, max_size=7)


def table(terms):
    return {term.prescriptions: term.weight for term in terms}


def ladder(rungs):
    return FeynmanDiagram(graphs.LadderGraph(rungs).edges(labels=False, sort=True))


def test_known_values(either_path):
    half, third, sixth = QQ((1, 2)), QQ((1, 3)), QQ((1, 6))
    assert table(FeynmanDiagram([(1, 2)]).magnus_terms()) == {"R": half, "A": half}
    path = table(FeynmanDiagram([(1, 2), (2, 3)]).magnus_terms())
    assert path == {"RR": third, "AA": third, "RA": sixth, "AR": sixth}
    sunset = table(FeynmanDiagram([(1, 2)] * 3).magnus_terms())
    assert sunset == {"RRR": half**3, "AAA": half**3} | dict.fromkeys(
        ["RCC", "CRC", "CCR", "ACC", "CAC", "CCA"], half
    )
    box = table(FeynmanDiagram(BOX).magnus_terms())
    assert (len(box), box["RRRC"], box["RRAC"]) == (32, half**2, half * sixth)
    assert len(ladder(3).magnus_terms()) == 486


def test_the_ladder_with_four_rungs_whatever_the_size_of_a_batch(monkeypatch):
    whole = ladder(4).magnus_terms()
    monkeypatch.setattr(weights, "_ROWS_AT_ONCE", 5)
    assert len(whole) == 10124 and table(ladder(4).magnus_terms()) == table(whole)


@given(line_lists, st.integers(0, 99))
def test_against_the_permutation_formula(lines, seed):
    generator = random.Random(seed)
    branches = [[QQ((generator.randint(-50, 50), 7)) for _ in "><"] for _ in lines]
    D = FeynmanDiagram(lines)
    terms = table(D.magnus_terms())
    for _ in range(3):
        latest_first = generator.sample(D.vertices(), len(D.vertices()))
        later = [latest_first.index(v) < latest_first.index(u) for u, v in lines]
        total = sum(
            weight * prod(line_value(x, *args, *w) for x, *args, w in zip(word, later, branches))
            for word, weight in terms.items()
        )
        assert total == permutation_formula(latest_first, lines, branches)


@given(st.lists(st.tuples(ends, ends), min_size=1, max_size=5), st.data())
def test_single_words_and_quivers_agree_with_the_list(lines, data):
    D = FeynmanDiagram(lines)
    chosen = data.draw(st.sets(st.sampled_from(range(len(lines))), max_size=2))
    terms = D.magnus_terms(instantaneous=chosen)
    words = map("".join, product(*("I" if j in chosen else "RAC" for j in range(len(lines)))))
    assert table(terms) == {word: D.weight(word) for word in words if D.weight(word)}
    assert len(terms) == len(table(terms))
    for term in terms[:20]:
        assert term.weight == (-1) ** (term.quiver.order() - 1) * term.quiver.omega_bw()


def test_instantaneous_lines_are_contracted():
    D = FeynmanDiagram([(1, 2, "h"), (2, 3), (3, 4, "H"), (4, 1), (3, 4)], charged={"H": "Hbar"})
    triangle = table(FeynmanDiagram([(1, 2), (2, 3), (3, 1)]).magnus_terms())
    expected = {f"{x[:2]}I{x[2]}C": weight for x, weight in triangle.items()}
    for name in ("H", ["H"], "Hbar", 2, {2}, (k for k in [2])):
        assert table(D.magnus_terms(instantaneous=name)) == expected
    assert table(D.magnus_terms(instantaneous=range(5))) == {"IIIII": 1}
    numbered = FeynmanDiagram(BOX, line_numbers=[5, 6, 7, 8])
    assert {word[1] for word in table(numbered.magnus_terms(instantaneous=[6]))} == {"I"}


def test_a_field_need_only_occur_in_some_diagram():
    both = [FeynmanDiagram([(1, 2, "H")]), FeynmanDiagram([(1, 2, "h")])]
    assert [t.prescriptions for t in magnus_terms(both, instantaneous="H")] == ["I", "R", "A"]


def test_a_disconnected_diagram_has_no_terms():
    D = FeynmanDiagram([(1, 2), (3, 4)])
    assert list(D.magnus_terms()) == [] and D.weight("RR") == 0
    assert not FeynmanDiagram([], legs={"p": 1, "q": 2}).magnus_terms()
    assert table(FeynmanDiagram([], legs={"p": 1, "q": 1}).magnus_terms()) == {"": 1}


def contractions(slots, conjugate):
    """All ways to join pairs of fields at different vertices, with the fields left over."""
    if not slots:
        yield [], []
        return
    (u, field), *rest = slots
    for lines, free in contractions(rest, conjugate):
        yield lines, [(u, field), *free]
    for i, (v, other) in enumerate(rest):
        if u != v and other == conjugate[field]:
            for lines, free in contractions(rest[:i] + rest[i + 1 :], conjugate):
                yield [(u, v, other), *lines], free


@pytest.mark.slow
@pytest.mark.parametrize("n", [2, 3])
@pytest.mark.parametrize("vertex", [("phi", "phi", "phi"), ("psi", "Psi", "phi")])
def test_against_the_magnus_series_of_oscillators(vertex, n):
    ring = PolynomialRing(QQ, "t, a, b, c, ad, bd, cd")
    t, a, b, c, ad, bd, cd = ring.gens()
    # The functions of time in front of the annihilator and of the creator, and those two.
    fields = {
        "phi": (lambda s: s, lambda s: 1, c, cd),
        "psi": (lambda s: 1 + s, lambda s: 2, a, bd),
        "Psi": (lambda s: 3, lambda s: s**2, b, ad),
    }
    conjugate = {"phi": "phi", "psi": "Psi", "Psi": "psi"}

    def value(field, s):
        down, up, x, xd = fields[field]
        return down(s) * x + up(s) * xd

    def wightman(left, s, right, r):
        return fields[left][0](s) * fields[right][1](r)

    slots = [(v, field) for v in range(n) for field in vertex]
    counted = Counter(
        (tuple(sorted(lines)), tuple(free)) for lines, free in contractions(slots, conjugate)
    )
    diagrams = [
        (
            k,
            lines,
            free,
            table(FeynmanDiagram(lines, vertices=range(n), charged={"psi": "Psi"}).magnus_terms()),
        )
        for (lines, free), k in counted.items()
    ]

    def integrand(times, rank):
        total = 0
        for k, lines, free, terms in diagrams:
            branches = [
                (
                    rank[v] > rank[u],
                    times[0].parent()(wightman(x, times[v], conjugate[x], times[u])),
                    wightman(conjugate[x], times[u], x, times[v]),
                )
                for u, v, x in lines
            ]
            legs = prod(value(field, times[v]) for v, field in free)
            total += (
                k
                * legs
                * sum(
                    weight * prod(line_value(x, *branch) for x, branch in zip(word, branches))
                    for word, weight in terms.items()
                )
            )
        return total

    symbol = prod(value(field, t) for field in vertex)
    oscillator = Oscillator(symbol, time=t, annihilation=[a, b, c], creation=[ad, bd, cd])
    assert oscillator.magnus(n) == time_integral(ring, n, integrand) / factorial(n) != 0


@pytest.mark.parametrize(
    "lines",
    [
        graphs.PathGraph(12).edges(labels=False, sort=True),
        graphs.LadderGraph(5).edges(labels=False, sort=True),
        graphs.CompleteGraph(5).edges(labels=False, sort=True),
        graphs.PetersenGraph().edges(labels=False, sort=True)[2:],
        [(1, 2)] * 12,
        [*combinations(range(3), 2)] * 3,
    ],
)
def test_the_estimate_is_near_the_number_of_terms(lines):
    D = FeynmanDiagram(lines)
    assert (
        1 / 4 < weights.estimated_terms(weights.shape_of(D._data, ())) / len(D.magnus_terms()) < 4
    )


@pytest.mark.parametrize(
    "G", [graphs.LadderGraph(12), graphs.PathGraph(500), Graph([(1, 2)] * 99, multiedges=True)]
)
def test_an_oversize_diagram_is_refused_but_has_single_weights(G):
    D = FeynmanDiagram(G.edges(labels=False, sort=True))
    with pytest.raises(LimitExceeded, match="weight\\(\\) gives single words"):
        D.magnus_terms()
    if G.is_tree():
        assert D.weight("R" * 499) == QQ((1, 500))


def test_the_limits_apply():
    with limits(gigabytes=1e-4), pytest.raises(LimitExceeded, match="--max-gigabytes"):
        ladder(4).magnus_terms()

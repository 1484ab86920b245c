from collections import Counter
from itertools import combinations, combinations_with_replacement, permutations
from math import factorial, prod

import networkx
import pytest
from sage.all import GF, QQ, RR, SR

from sage_quantum_magnusian import Expansion, LimitExceeded, MixedQuiver, limits, magnusian
from sage_quantum_magnusian.expansion.enumeration import units
from sage_quantum_magnusian.runtime import compiled

BASES = ["BW", "RB", "DU", "directed"]


@pytest.mark.slow
def test_oriented_trees_have_the_counts_of_oeis_a000238():
    counts = [len(magnusian(n, basis="directed", beta=0, zeros=True)) for n in range(1, 13)]
    assert counts == [1, 1, 3, 8, 27, 91, 350, 1376, 5743, 24635, 108968, 492180]


@pytest.mark.parametrize(("n", "counts"), [(4, [8, 9, 6, 1]), (5, [27, 54, 79, 63, 33, 10, 1])])
def test_simple_graphs_have_the_counts_of_oeis_a350449(n, counts):
    for loops, count in enumerate(counts):
        edges = (
            t.quiver.directed_edges()
            for t in magnusian(n, loops, basis="directed", beta=1, zeros=True)
        )
        assert sum(len(set(listed)) == len(listed) for listed in edges) == count


def test_the_cubic_tables_of_qmul():
    assert [[len(magnusian(n, loops, max_degree=3)) for loops in range(3)] for n in (2, 3)] == [
        [1, 1, 2],
        [3, 7, 10],
    ]
    found = {}
    for term in magnusian(2, range(3), max_degree=3):
        G = term.quiver
        legs = prod(factorial(3 - d) for d in G.to_graph().degree())
        found[G.to_text()] = -term.coefficient / 2 ** len(G.undirected_edges()) / legs
    assert [1 / found[x] for x in ("2->1", "2->1, 1--2", "2->1, 2->1, 2->1")] == [8, 4, 48]


def labelled_count(n, m, basis, max_degree):
    """Count the graphs with numbered vertices and numbered edges."""
    colours = ("red", "blue") if basis == "RB" else ("black",)
    slots = [(u, v, c) for u, v in permutations(range(n), 2) for c in colours]
    slots += [(u, v, None) for u, v in combinations(range(n), 2) if basis in ("BW", "DU")]
    total = 0
    for edges in combinations_with_replacement(slots, m):
        whole = networkx.MultiGraph([edge[:2] for edge in edges])
        if (
            len(whole) == n
            and max(degree for _, degree in whole.degree) <= (max_degree or m)
            and networkx.is_connected(whole)
            and networkx.is_directed_acyclic_graph(networkx.DiGraph([e[:2] for e in edges if e[2]]))
        ):
            total += factorial(m) // prod(map(factorial, Counter(edges).values()))
    return total


@pytest.mark.slow
@pytest.mark.parametrize("basis", ["BW", "RB", "directed"])
@pytest.mark.parametrize(
    ("n", "m", "max_degree"), [(2, 4, None), (3, 4, None), (3, 4, 3), (4, 4, None), (4, 4, 2)]
)
def test_inverse_symmetry_factors_count_the_labelled_graphs(basis, n, m, max_degree):
    table = magnusian(n, m - n + 1, basis=basis, zeros=True, max_degree=max_degree)
    total = sum(1 / term.symmetry_factor for term in table)
    assert total * factorial(n) * factorial(m) == labelled_count(n, m, basis, max_degree)


@pytest.mark.slow
@pytest.mark.parametrize("basis", BASES)
def test_terms_are_distinct_and_agree_with_their_quivers(basis):
    table = magnusian(range(1, 5), range(3), basis=basis, zeros=True)
    assert len({term.quiver.canonical_label() for term in table}) == len(table)
    for term in table:
        G = term.quiver
        assert G.is_connected() and G.is_acyclic()
        assert term.symmetry_factor == G.symmetry_factor()
        assert term.omega == (
            G.omega_rb() if basis == "RB" else G.omega_du(table.beta, table.gamma)
        )
        assert term.coefficient * term.symmetry_factor == term.omega
    assert list(magnusian(range(1, 5), range(3), basis=basis)) == [
        term for term in table if term.omega
    ]


@pytest.mark.slow
def test_larger_terms_agree_with_their_quivers():
    for table in (
        magnusian(7, 3, convention="physics"),
        magnusian(11),
        magnusian(8, 2, max_degree=3),
    ):
        for term in table[:: len(table) // 150]:
            core = term.quiver.directed_core()
            sign = (-1) ** (core.loop_number() // 2 * (table.convention == "physics"))
            assert term.omega == sign * core.order_polynomial(0)[1] != 0
            assert term.symmetry_factor == term.quiver.symmetry_factor()


@pytest.mark.slow
@pytest.mark.parametrize("basis", BASES)
@pytest.mark.parametrize("options", [{}, {"zeros": True}, {"max_degree": 3}], ids=str)
def test_python_path_gives_the_same_table(basis, options, monkeypatch):
    expected = magnusian(range(1, 5), range(3), basis=basis, **options)
    monkeypatch.setattr(compiled, "_kernel", None)
    found = magnusian(range(1, 5), range(3), basis=basis, **options)
    assert found == expected and [t.quiver for t in found] == [t.quiver for t in expected]


@pytest.mark.parametrize(
    "beta", [QQ((2, 3)), 1, SR.var("b") + 1, QQ["x"].gen() ** 2, GF(101)(5)], ids=str
)
def test_given_parameters(beta):
    table = magnusian(3, range(4), basis="DU", beta=beta, gamma=3)
    assert all((term.omega - term.quiver.omega_du(beta, 3)).is_zero() for term in table)
    assert table.check()


def test_floating_point_parameters_are_rounded_once():
    rounded, exact = (
        magnusian(4, 3, basis="directed", beta=x) for x in (RR(0.1), RR(0.1).exact_rational())
    )
    assert [term.omega for term in rounded] == [RR(term.omega) for term in exact]


def test_floats_in_a_symbolic_parameter_are_rounded_as_for_one_graph():
    beta = RR(0.1) * SR.var("b")
    for term in magnusian(3, range(3), basis="directed", beta=beta):
        assert repr(term.omega) == repr(term.quiver.omega_c(beta))


def test_max_degree_selects_from_the_whole_table():
    whole = [t for t in magnusian(5, range(3)) if max(t.quiver.to_graph().degree()) <= 3]
    bounded = magnusian(5, range(3), max_degree=3)
    assert Counter((t.quiver.canonical_label(), t.omega) for t in bounded) == Counter(
        (t.quiver.canonical_label(), t.omega) for t in whole
    )


@pytest.mark.parametrize(
    ("n", "loops", "options"),
    [
        (7, 3, {}),
        (6, 2, {"basis": "RB"}),
        (6, 3, {"basis": "DU", "zeros": True}),
        (11, 0, {}),
        (3, 21, {"convention": "physics"}),
    ],
    ids=str,
)
def test_large_tables_obey_the_sum_rule(n, loops, options):
    assert magnusian(n, loops, **options).check()


def test_the_sum_rule_notices_a_missing_term_and_a_wrong_value():
    table = magnusian(5, 2)
    first, *rest = table._blocks
    (omega, sigma), *entries = first.entries
    for spoiled in (
        first._replace(edges=first.edges[1:], indices=first.indices[1:]),
        first._replace(entries=[(omega, 2 * sigma), *entries]),
    ):
        with pytest.raises(ValueError, match="wrong or incomplete"):
            Expansion(table._request, None, [spoiled, *rest]).check()


def test_order_does_not_depend_on_units_or_shards(monkeypatch):
    whole = list(magnusian([4, 5], range(3)))
    monkeypatch.setattr(units, "_TERMS_PER_UNIT", 50)
    assert [t for k in range(1, 8) for t in magnusian([4, 5], range(3), shard=(k, 7))] == whole


def test_sequence_and_printing():
    table = magnusian(5, 2)
    assert table[-1] == list(table)[-1] and table[3:5] == [table[3], table[4]]
    lines = repr(table).splitlines()
    assert len(lines) == 43 and f"{len(table) - 40} more terms" in lines[32]
    assert len({len(line) for line in lines[1:] if "more" not in line}) == 1
    assert [term.quiver for term in magnusian(1, range(3))] == [MixedQuiver("1")]
    assert len(magnusian(4, 5, max_degree=3)) == len(magnusian(3, max_degree=1)) == 0


@pytest.mark.parametrize(
    ("arguments", "options", "error", "words"),
    [
        ((3,), {"basis": "bw"}, ValueError, "unknown basis"),
        ((3,), {"convention": "x"}, ValueError, "unknown convention"),
        ((0,), {}, ValueError, "vertices must be at least 1"),
        ((3, -1), {}, ValueError, "loops must be at least 0"),
        ((2.5,), {}, TypeError, "must be an integer"),
        (([],), {}, ValueError, "empty"),
        ((3, range(10**12)), {}, ValueError, "shorter range"),
        ((3,), {"beta": 1}, ValueError, "takes no beta"),
        ((3,), {"basis": "DU", "beta": [1, 2]}, TypeError, "one value"),
        ((3,), {"basis": "DU", "convention": "physics"}, ValueError, "only at beta = 0"),
        ((3,), {"basis": "DU", "beta": GF(3)(1)}, ValueError, "not invertible"),
        ((2, 3), {"basis": "DU", "beta": GF(3)(1)}, ValueError, "4! is not invertible"),
        ((31,), {"max_degree": 2}, LimitExceeded, "gigabytes"),
        ((3,), {"shard": (4, 3)}, ValueError, "no shard 4"),
        ((30, 10), {}, LimitExceeded, "max_degree"),
        ((30, 10), {"max_degree": 3}, LimitExceeded, "hours"),
        ((10**6,), {}, LimitExceeded, "hours"),
        ((5, 60000), {}, LimitExceeded, "hours"),
        ((4, range(60000)), {}, LimitExceeded, "hours"),
    ],
)
def test_bad_input(arguments, options, error, words):
    with limits(gigabytes=20), pytest.raises(error, match=words):
        magnusian(*arguments, **options)

"""What the enumeration leaves out early, and the estimates that go with it."""

import networkx
import pytest
from sage.all import QQ, divisors, euler_phi, factorial, graphs

from sage_quantum_magnusian import limits, magnus_amplitude, magnusian
from sage_quantum_magnusian.expansion.enumeration import supports
from sage_quantum_magnusian.expansion.enumeration.blocks import compute_block
from sage_quantum_magnusian.expansion.enumeration.estimates import (
    estimated_counts,
    require_feasible,
)
from sage_quantum_magnusian.expansion.enumeration.units import list_units, plan_hash
from sage_quantum_magnusian.expansion.request import make_request


def listed(*arguments, **options):
    request = make_request(*arguments, **options)
    return [
        (row, block.entries[index])
        for block in (compute_block(request, unit) for unit in list_units(request))
        for row, index in zip(block.edges.tolist(), block.indices)
    ]


def without_bridges(terms):
    graphs = (networkx.MultiGraph([edge[:2] for edge in row]) for row, _ in terms)
    return [term for term, G in zip(terms, graphs) if not networkx.has_bridges(G)]


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize("basis", ["BW", "RB", "DU"])
@pytest.mark.parametrize("options", [{}, {"zeros": True, "max_degree": 3}], ids=str)
def test_pruning_keeps_the_terms_without_a_bridge(basis, options):
    expected = without_bridges(listed(range(1, 5), range(3), basis=basis, **options))
    assert listed(range(1, 5), range(3), basis=basis, irreducible=True, **options) == expected != []


@pytest.mark.slow
@pytest.mark.parametrize(
    ("n", "loops", "options"),
    [(6, 2, {}), (6, 4, {"max_degree": 3, "zeros": True}), (5, 3, {"zeros": True, "cuts": [4, 5]})],
    ids=str,
)
def test_pruning_on_larger_graphs(n, loops, options):
    expected = without_bridges(listed(n, loops, **options))
    assert listed(n, loops, irreducible=True, **options) == expected != []


def test_the_smallest_irreducible_tables():
    sizes = [len(magnusian(n, loops, irreducible=True)) for n in (1, 2) for loops in range(3)]
    assert sizes == [1, 0, 0, 0, 1, 2]
    assert not list_units(make_request(30, irreducible=True))


def test_units_that_keep_a_bridge_are_not_listed():
    (unit,) = list_units(make_request(9, 1, basis="directed", irreducible=True))
    assert sorted(unit.support) == sorted([*range(9)] * 2)


@pytest.mark.parametrize("n", [14, pytest.param(20, marks=pytest.mark.slow)])
def test_oriented_cycles(n):
    """Burnside's lemma counts them. Only reflections through two vertices fix an orientation."""
    beta = QQ((1, 3))
    with limits(hours=0.01):
        table = magnusian(n, 1, max_degree=2, basis="directed", beta=beta, zeros=True)
    fixed = sum(euler_phi(d) * 2 ** (n // d) for d in divisors(n)) + n // 2 * 2 ** (n // 2)
    assert len(table) == fixed / (2 * n) - 1
    for term in table[:: len(table) // 10]:
        assert term.omega == term.quiver.order_polynomial(beta)[1]


@pytest.mark.parametrize(
    "options",
    [
        {"irreducible": True},
        {"irreducible": True, "max_degree": 3},
        {"cuts": 0},
        {"cuts": 5, "zeros": True, "max_degree": 3},
    ],
    ids=str,
)
def test_estimates_follow_the_filters(options):
    request = make_request(7, 2, **options)
    terms = sum(len(compute_block(request, unit).indices) for unit in list_units(request))
    assert terms / 4 < estimated_counts(request, 7, 8)[1] < 4 * terms


def test_a_pruned_table_is_not_refused_for_the_size_of_the_whole():
    whole, pruned = (make_request(12, 2, irreducible=x) for x in (False, True))
    with limits(hours=1000):
        assert require_feasible(pruned, in_memory=False) * 20 < require_feasible(
            whole, in_memory=False
        )


@pytest.fixture
def lengths_listed(monkeypatch):
    lengths, simple_graphs = [], supports.simple_graphs

    def counted(*arguments):
        lengths.append(len(found := simple_graphs(*arguments)))
        return found

    monkeypatch.setattr(supports, "simple_graphs", counted)
    return lengths


@pytest.mark.parametrize("basis", ["directed", "RB", "BW", "DU"])
def test_one_loop_needs_only_the_cycle_and_the_path(basis, lengths_listed):
    units = list_units(make_request(14, 1, basis=basis, irreducible=True))
    degrees = {max(map(unit.support.count, range(14))) for unit in units}
    assert degrees == {2} and sum(lengths_listed) == (basis != "BW")


def test_a_ring_costs_the_same_by_either_filter():
    options = {"basis": "directed", "beta": QQ((1, 3))}
    filters = [{"irreducible": True}, {"max_degree": 2}]
    a, b = (require_feasible(make_request(22, 1, **options, **x), in_memory=True) for x in filters)
    assert a / 2 < b < 2 * a < 60
    a, b = (magnusian(16, 1, **options, **x) for x in filters)
    assert set(a) == set(b) and len(a) == 2121


@pytest.mark.parametrize(
    "options", [{}, {"zeros": True}, {"basis": "DU", "max_degree": 3}], ids=str
)
def test_the_bounds_lose_no_support_and_keep_the_order(options):
    request = make_request(range(1, 8), range(3), irreducible=True, **options)
    new, first = (list_units(request, first_plan=x) for x in (False, True))
    fertile = dict.fromkeys(u[:2] for u in first if compute_block(request, u).entries)
    assert [x for x in dict.fromkeys(u[:2] for u in new) if x in fertile] == list(fertile)


def test_plans_with_other_weights_have_another_hash():
    request = make_request(4, 1, irreducible=True)
    new, first = (list_units(request, first_plan=x) for x in (False, True))
    assert [u[:4] for u in new] == [u[:4] for u in first] and plan_hash(new) != plan_hash(first)


def test_cuts_on_many_isolated_vertices():
    """With nothing but cuts, the graphs are the trees. Their core has 14! automorphisms."""
    table = magnusian(14, zeros=True, cuts=13)
    assert len(table) == sum(1 for _ in graphs.trees(14))
    assert sum(1 / term.symmetry_factor for term in table) == 14**12 / factorial(14)


def test_an_irreducible_amplitude_is_estimated_by_its_own_size():
    with limits(hours=0.002, gigabytes=0.2):
        A = magnus_amplitude(10, 1, irreducible=True)
        assert not magnus_amplitude(20, irreducible=True)
    # A ring of named legs has 9!/2 forms. One line is cut, and the others point either way.
    assert len(A) == factorial(9) / 2 * 10 * 2**9

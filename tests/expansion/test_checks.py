"""Equality by the class of the graph, and checks of filtered tables that can fail."""

import random

import numpy
import pytest
from sage.all import GF, QQ, SR, QuadraticField, dumps, loads

from sage_quantum_magnusian import Expansion, magnusian
from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.expansion.counts import weighted_count
from sage_quantum_magnusian.expansion.enumeration import blocks as making
from sage_quantum_magnusian.expansion.queries import checking
from sage_quantum_magnusian.expansion.request import make_request
from sage_quantum_magnusian.expansion.table import contents_of

FILTERS = [
    {"max_degree": 3},
    {"irreducible": True},
    {"irreducible": True, "max_degree": 3, "basis": "RB"},
    {"irreducible": True, "cuts": 1, "basis": "DU", "beta": 2, "gamma": 3},
    {"irreducible": True, "max_degree": 3, "zeros": True, "convention": "physics"},
    {"cuts": 2},
]


def altered(table, change):
    """Return the table with ``change`` applied to its last block."""
    request, blocks = contents_of(table)
    return Expansion(request, None, [*blocks[:-1], *change(blocks[-1])])


def with_last_entry(change):
    def changed(block):
        indices = block.indices.copy()
        indices[-1] = len(block.entries)
        entry = change(*block.entries[block.indices[-1]])
        return [block._replace(indices=indices, entries=[*block.entries, entry])]

    return changed


def first_row(block):
    return numpy.arange(len(block.indices)) == 0


ALTERATIONS = {
    "omega": (with_last_entry(lambda omega, sigma: (omega + 1, sigma)), "should have"),
    "sigma": (with_last_entry(lambda omega, sigma: (omega, 2 * sigma)), "should have"),
    "both alike": (with_last_entry(lambda omega, sigma: (2 * omega, 2 * sigma)), "should have"),
    "missing": (lambda block: [block.taken(~first_row(block))], "lacks"),
    "doubled": (lambda block: [block, block.taken(first_row(block))], "twice"),
}


@pytest.mark.parametrize("options", FILTERS, ids=str)
def test_an_altered_table_fails_its_check_and_is_unequal(options, monkeypatch):
    table = magnusian(4, 2, **options)
    assert table.check()
    monkeypatch.setattr(checking, "_LEAST_SAMPLE_SECONDS", 0)  # no sample is needed to see these
    for change, words in ALTERATIONS.values():
        assert altered(table, change) != table
        with pytest.raises(ValueError, match=f"wrong or incomplete.*{words}"):
            altered(table, change).check()


def test_the_check_of_what_a_filter_left():
    whole = magnusian(4, range(3))
    for keywords in ({"max_degree": 3}, {"irreducible": True}, {"loops": 1}, {"cuts": 7}):
        assert whole.filter(**keywords).check()
    part = whole.filter(lambda term: term.symmetry_factor > 1)
    with pytest.raises(ValueError, match="terms that it has are right"):
        part.check()
    with pytest.raises(ValueError, match="should have"):
        altered(part, ALTERATIONS["omega"][0]).check()
    request, _ = contents_of(magnusian(3, irreducible=True))
    with pytest.raises(ValueError, match="does not belong"):
        Expansion(request, None, contents_of(magnusian(3))[1]).check()


@pytest.mark.parametrize("options", FILTERS, ids=str)
@pytest.mark.parametrize("fault", [lambda x: x + 1, lambda x: 0], ids=["shifted", "zero"])
def test_a_fault_of_the_engine_fails_the_check(options, fault, monkeypatch):
    """The fault is there when the table is made, and when it is checked."""
    small_omegas = making.small_omegas

    def faulty(order, edges, points):
        indices, rows = small_omegas(order, edges, points)
        return indices, [*(tuple(map(fault, row)) for row in rows[:1]), *rows[1:]]

    monkeypatch.setattr(making, "small_omegas", faulty)
    with pytest.raises(ValueError, match="wrong or incomplete"):
        magnusian(4, 2, **options).check()


def test_the_master_formula_sees_a_fault_that_the_engines_share(monkeypatch):
    small_omegas, order_polynomial = making.small_omegas, checking.order_polynomial

    def doubled(*arguments):
        indices, rows = small_omegas(*arguments)
        return indices, [(2 * value,) for (value,) in rows]

    monkeypatch.setattr(making, "small_omegas", doubled)
    monkeypatch.setattr(checking, "order_polynomial", lambda *x: [0, 2 * order_polynomial(*x)[1]])
    with pytest.raises(ValueError, match="the master formula gives"):
        magnusian(5, 1, irreducible=True).check()


def test_a_fault_of_the_engine_on_many_vertices(monkeypatch):
    monkeypatch.setattr(making, "denominator", lambda n: 1)
    table = magnusian(16, 1, irreducible=True, basis="directed", beta=QQ((1, 3)))
    with pytest.raises(ValueError, match="the order polynomial gives"):
        table.check()


@pytest.mark.parametrize("options", FILTERS, ids=str)
def test_a_wrong_symmetry_factor_stops_the_enumeration(options, monkeypatch):
    make_block = making.make_block

    def without_symmetry(sector, graphs, indices, values):
        ones = numpy.ones(len(indices), numpy.uint64)
        return make_block(sector, graphs._replace(automorphisms=ones), indices, values)

    monkeypatch.setattr(making, "make_block", without_symmetry)
    with pytest.raises(ValueError, match="wrong or incomplete"):
        magnusian(4, 2, **options)


@pytest.mark.parametrize(
    "beta", [None, SR.var("b") + 1, GF(101)(5), QuadraticField(2).gen()], ids=str
)
def test_the_check_in_other_rings(beta):
    assert magnusian(3, 2, basis="DU", beta=beta, gamma=3, irreducible=True).check()


@pytest.mark.parametrize(
    "options", [{}, {"max_degree": 3}, {"zeros": True}, {"zeros": True, "max_degree": 3}], ids=str
)
def test_the_count_of_irreducible_graphs_against_a_filter(options):
    request = make_request(range(1, 6), range(3), basis="DU", irreducible=True, **options)
    found = dict.fromkeys(request.sectors(), 0)
    table = magnusian(range(1, 6), range(3), basis="DU", **{**options, "zeros": True})
    for block in contents_of(table.filter(irreducible=True))[1]:
        n, d, _ = block.sector
        for core, entry in zip(block.edges[:, :d].tolist(), block.indices):
            if request.zeros or not any(vertex_classes(n, core)):
                found[block.sector] += QQ((1, block.entries[entry][1]))
    assert found == {sector: weighted_count(request, sector) for sector in found}


@pytest.mark.usefixtures("either_path")
@pytest.mark.parametrize("basis", ["BW", "RB"])
def test_a_filter_equals_the_table_that_nauty_prunes(basis):
    A, B = magnusian(4, basis=basis).filter(max_degree=2), magnusian(4, max_degree=2, basis=basis)
    assert [t.quiver for t in A] != [t.quiver for t in B]  # the numberings differ
    assert A == B and hash(A) == hash(B) and set(A) == set(B) and len(set(A)) == len(A)
    assert all(t in B and B[B.index(t)].quiver.is_isomorphic(t.quiver) for t in A)
    assert all(loads(dumps(t)) in set(B) for t in A)


def test_terms_are_equal_exactly_if_their_graphs_are_isomorphic():
    sizes = range(5, 7), range(2)
    A, B = magnusian(*sizes).filter(max_degree=3), magnusian(*sizes, max_degree=3)
    assert A == B
    sample = random.Random(0).sample(list(A), 20)
    forms = [t.quiver.canonical_label() for t in B]
    for s in sample:
        form = s.quiver.canonical_label()
        assert [s == t for t in B] == [form == other for other in forms]
    assert magnusian(2, 2)[0] not in magnusian(2, 2, convention="physics")

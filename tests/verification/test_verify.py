from functools import partial

import pytest
from hypothesis import given, settings
from sage.all import GF, QQ, graphs
from support import mixed_quivers

from sage_quantum_magnusian import MixedQuiver, identities, quivers, verify
from sage_quantum_magnusian.cli import main
from sage_quantum_magnusian.engines import evaluate
from sage_quantum_magnusian.formulas import quasisymmetric
from sage_quantum_magnusian.hopf.cuts import terms

PATIENT = {"seconds": 3600}


@pytest.mark.slow
def test_the_sweep_passes(capsys):
    assert main(["verify", "--edges", "3"]) == 0
    assert capsys.readouterr().out.endswith(" 0 graphs with a failure\n")


@pytest.mark.slow
@settings(max_examples=15)
@given(mixed_quivers(4, 5, (None, "a"), mixed=False))
def test_random_quivers(G):
    report = verify(G, **PATIENT)
    assert all(check.holds for check in report), report


@pytest.mark.slow
@pytest.mark.parametrize(
    "G",
    [
        "",
        "1, 2",
        quivers.transitive_tournament(4),
        quivers.random(5, 7, seed=1),
        graphs.CompleteGraph(4),
        "1--2, 1--2, 2--3--1, 4",
        "2->1, 2->1, 3->2, 1--3, 2--4, 4->1",
        "2->1:blue, 3->1:red, 3->2:blue",
    ],
    ids=str,
)
def test_named_graphs(G):
    report = verify(G, **PATIENT)
    assert len(report) and all(check.holds for check in report), report


def test_given_parameters():
    assert [c.left for c in identities.routes("2->1, 2->1", [1, 3])] == [-1] * 7
    assert verify("2->1, 3->2, 3->1, 1->2", QQ["x"].gen())
    with pytest.raises(ValueError, match="exact"):
        verify("2->1", 0.5)


@pytest.mark.parametrize(
    "G", ["2->1, 2->1", "2->1, 3->1, 3->2", "1--2--3", "2->1->1, 3", "2->1--3"]
)
def test_parameters_in_a_finite_field(G):
    assert verify(G, GF(7)(2))


@pytest.mark.filterwarnings("error")
def test_colours_count_in_any_letter_case_and_bring_no_warning():
    for check in (
        identities.murua_formulas,
        identities.rb_deletion,
        identities.directed_core_factorization,
    ):
        mixed, plain = (check(f"2->1:{x}, 3->1:red, 3->2:red, 3->2:red") for x in ("Blue", "blue"))
        assert mixed and list(mixed) == list(plain)


def test_costly_checks_are_listed_as_skipped():
    report = verify(quivers.transitive_tournament(11), seconds=0.2)
    assert report and "route: convolution" in [check.name for check in report.skipped()]
    assert "skipped" in repr(report).splitlines()[2]


# For each identity: a graph, and what to spoil so that it must fail.
TRIANGLE = "2->1, 3->2, 3->1"
SPOILED = {
    "hopf_axioms": (TRIANGLE, "coproduct"),
    "multi_vertex_rule": (TRIANGLE, "e"),
    "tadpole_factorization": ("2->1->1", "omega"),
    "cyclic_vanishing": ("1->2->1", "omega"),
    "sum_rules": ("1--2--3--1", "omega"),
    "deletion_contraction": ("1--2--3--1", "omega"),
    "graph_polynomials": ("1--2--3--1", "omega"),
    "orientation_sum_of_qsym": ("1--2--3--1", "qsym"),
}


def wrong(right, G, beta):
    error = sum((beta.values[edge.number] + 1) ** 2 for edge in G.edges) + 1
    value = right(G, beta)
    return None if value is None else value + error * beta.ring(QQ((1, 1000)))


def spoil(monkeypatch, what):
    if what == "coproduct":
        right = terms.coproduct
        monkeypatch.setattr(terms, "coproduct", lambda m: {k: c + 1 for k, c in right(m).items()})
    elif what == "qsym":
        right = quasisymmetric.monomial_expansion
        monkeypatch.setattr(quasisymmetric, "monomial_expansion", lambda *given: 2 * right(*given))
    else:
        for name in ["e"] if what == "e" else ["_quick_value", "_connected_omega"]:
            monkeypatch.setattr(evaluate, name, partial(wrong, getattr(evaluate, name)))


@pytest.mark.parametrize("name", identities.__all__)
def test_every_identity_can_fail(name, monkeypatch):
    G, what = SPOILED.get(name, (TRIANGLE, "omega"))
    identity = getattr(identities, name)
    assert identity(G)
    spoil(monkeypatch, what)
    report = identity(G)
    assert not report and "FAILS" in repr(report)


def test_a_wrong_factor_shows_on_a_mixed_graph(monkeypatch):
    right = evaluate.omega_c
    monkeypatch.setattr(evaluate, "omega_c", lambda G, beta: 7 * right(G, beta))
    assert not verify("2->1, 3->2, 1--3")


def test_the_command_reports_a_wrong_omega(monkeypatch, capsys):
    spoil(monkeypatch, "omega")
    assert main(["verify", "--edges", "1"]) == 1
    assert "FAILS" in capsys.readouterr().out


def test_murua_terms_multiply_out():
    G = MixedQuiver("2->1, 2->3, 4->2, 4->1")
    for root in G.semi_roots():
        terms = G.murua_terms(semi_root=root)
        assert (
            sum(t.bernoulli_weight * t.omega * t.e * t.spider_factor for t in terms) == G.omega_c()
        )
        for term in terms:
            assert term.spider_web.semi_roots() == [root] and term.spider_web.is_acyclic()
            assert (term.omega, term.e) == (term.cut_subquiver.omega(), term.spider_web.e())

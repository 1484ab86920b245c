import pydoc

import networkx
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import (
    QQ,
    DiGraph,
    FiniteEnumeratedSets,
    Graph,
    LabelledRootedTree,
    Poset,
    RootedTree,
    dumps,
    graphs,
    loads,
    matrix,
)
from sage.all import TestSuite as Suite
from sage.misc.sageinspect import sage_getdef, sage_getsource
from support import isomorphism_count, mixed_quivers

from sage_quantum_magnusian import MixedQuiver, MixedQuivers, quivers

LABELS = (None, "red", 1, (1, "a"))


def test_suite():
    Suite(MixedQuivers()).run(raise_on_failure=True)
    for G in MixedQuivers().some_elements():
        Suite(G).run(raise_on_failure=True)


@given(mixed_quivers(labels=LABELS))
def test_symmetry_factor_is_the_number_of_automorphisms(G):
    assert G.symmetry_factor() == isomorphism_count(G, G)


@given(mixed_quivers(labels=LABELS), st.randoms())
def test_canonical_label_is_isomorphic_and_invariant(G, generator):
    names = dict(zip(G.vertices(), generator.sample("abcdefg", int(G.order()))))
    directed = [(names[u], names[v], x) for u, v, x in G.directed_edges()]
    undirected = [(names[v], names[u], x) for u, v, x in G.undirected_edges()]
    generator.shuffle(directed)
    K = MixedQuiver(directed, undirected=undirected, vertices=sorted(names.values()))
    assert K.canonical_label() == G.canonical_label()
    assert isomorphism_count(G, G.canonical_label())


def test_distinct_classes_are_not_isomorphic_by_brute_force():
    classes = quivers.connected(2, kind="mixed", labels=[None, "a"])
    for i, G in enumerate(classes):
        for K in classes[: i + 1]:
            assert G.is_isomorphic(K) == bool(isomorphism_count(G, K)) == (G is K)


@given(mixed_quivers(3, 3, (None, "a")), mixed_quivers(3, 3, (None, "a")))
def test_isomorphism_against_brute_force(G, K):
    assert G.is_isomorphic(K) == bool(isomorphism_count(G, K))


def test_equality_sees_labels_directions_and_order():
    G = MixedQuiver("2->1:red, 3->1, 1--3")
    same = MixedQuiver([(2, 1, "red"), (3, 1)], undirected=[(3, 1)], vertices=[3, 2, 1])
    assert same == G and hash(same) == hash(G)
    for other in ["2->1:blue, 3->1, 1--3", "3->1, 2->1:red, 1--3", "2->1:red, 3->1, 1->3"]:
        assert MixedQuiver(other) != G


def test_any_hashable_vertices_and_labels():
    ends = [(1, 2), frozenset("ab"), None, "x", QQ((1, 2))]
    G = MixedQuiver([(u, v, u) for u, v in zip(ends, ends[1:])])
    assert G.vertices() == ends
    assert G.omega_c(0) == QQ((1, 5))
    assert G.symmetry_factor() == 1
    assert loads(dumps(G)) == G


def test_conversions():
    assert MixedQuiver(Poset({1: [2], 2: [3]})) == MixedQuiver("2->1, 3->2")
    assert MixedQuiver(RootedTree([[[]], []])).is_isomorphic("2->1, 3->1, 4->3")
    leaf = LabelledRootedTree([], label="leaf")
    assert MixedQuiver(LabelledRootedTree([leaf], label="root")) == MixedQuiver("leaf->root")
    assert MixedQuiver(networkx.MultiDiGraph([(2, 1), (2, 1)])) == quivers.banana(2)
    assert MixedQuiver(networkx.Graph([(2, 1, {"label": "a"})])) == MixedQuiver("1--2:a")
    D = DiGraph([[1, 2, 3], [(2, 1, "a"), (2, 1, "b"), (1, 1, None)]], multiedges=True, loops=True)
    assert MixedQuiver(D) == MixedQuiver("1->1, 2->1:a, 2->1:b, 3")
    assert MixedQuiver(MixedQuiver(D).to_digraph()) == MixedQuiver(D)
    assert (
        Graph(MixedQuiver(graphs.PetersenGraph()).to_graph(), multiedges=False, loops=False)
        == graphs.PetersenGraph()
    )


@given(mixed_quivers(), st.data())
def test_minors_commute_and_keep_their_edge_numbers(G, data):
    roles = {k: data.draw(st.sampled_from("dck")) for k in G.edge_numbers()}
    gone, merged, kept = ([k for k in roles if roles[k] == role] for role in "dck")
    minor = G.delete(gone).contract(merged)
    assert minor == G.contract(merged).delete(gone)
    assert minor.edge_numbers() == kept
    assert minor.order() == G.cut_subquiver(merged).to_graph().connected_components_number()
    assert G.loop_number() == G.size() - G.order() + len(G.components())


@given(mixed_quivers(mixed=False))
def test_acyclicity_and_semi_roots_agree_with_sage(G):
    D = G.to_digraph()
    assert G.is_acyclic() == (not D.has_loops() and D.is_directed_acyclic())
    assert G.semi_roots() == sorted(D.sinks())


@pytest.mark.parametrize(
    ("edges", "counts"), [(2, [1, 4, 3]), (3, [1, 8, 15, 8]), (4, [1, 16, 57, 66, 27])]
)
def test_catalogue_has_the_counts_of_oeis_a139621(edges, counts):
    orders = [G.order() for G in quivers.connected(edges)]
    assert [orders.count(n) for n in range(1, edges + 2)] == counts


def test_named_quivers_have_the_graphs_of_sage():
    for G, graph in [
        (quivers.path(5), graphs.PathGraph(5)),
        (quivers.star(4), graphs.StarGraph(4)),
        (quivers.cycle(5), graphs.CycleGraph(5)),
        (quivers.ladder(4), graphs.LadderGraph(4)),
        (quivers.transitive_tournament(5), graphs.CompleteGraph(5)),
    ]:
        assert MixedQuiver(G.to_graph()).is_isomorphic(graph)


@pytest.mark.parametrize(
    ("make", "error", "words"),
    [
        (lambda: MixedQuiver([(1, 2, 3, 4)]), ValueError, r"\(1, 2, 3, 4\)"),
        (lambda: MixedQuiver(["12"]), TypeError, "an edge must be"),
        (lambda: MixedQuiver([([1], 2)]), TypeError, "vertex must be hashable"),
        (lambda: MixedQuiver([(1, 2, [])]), TypeError, "label must be hashable"),
        (lambda: MixedQuiver({1: [2]}), TypeError, "cannot make a quiver"),
        (lambda: MixedQuiver(3), TypeError, "cannot make a quiver"),
        (lambda: MixedQuiver(matrix(2)), TypeError, "cannot make a quiver"),
        (lambda: MixedQuiver([], vertices=3), TypeError, "vertices must be a list"),
        (lambda: MixedQuiver("2->"), ValueError, "line 1, column 4"),
        (lambda: MixedQuiver("2->1").delete(1), ValueError, "no edge 1"),
        (lambda: MixedQuiver("2--1").reverse(0), ValueError, "undirected"),
        (lambda: MixedQuiver("2--1").to_digraph(), ValueError, "undirected"),
        (lambda: MixedQuiver("2->1").identify_vertices([1, 5]), ValueError, "5 is not a vertex"),
        (lambda: quivers.random(4, 9, simple=True), ValueError, "no such quiver"),
        (lambda: quivers.connected(40), ValueError, "limit"),
    ],
)
def test_bad_input(make, error, words):
    with pytest.raises(error, match=words):
        make()


def test_help_shows_the_real_signature_and_source():
    method = MixedQuiver("2->1").omega_c
    assert "beta=None" in sage_getdef(method) and "semi_root" in pydoc.render_doc(method)
    assert sage_getsource(method).lstrip().startswith("def omega_c(")


def test_connected_quivers_as_an_enumerated_set():
    # OEIS A007719 counts the connected multigraphs with loops by their edges.
    sets = [quivers.ConnectedQuivers(m, kind="undirected") for m in range(5)]
    assert [C.cardinality() for C in sets] == [1, 2, 4, 11, 30]
    C = quivers.ConnectedQuivers(2, kind="mixed", labels=[0.5, "a", QQ((1, 2))])
    assert C in FiniteEnumeratedSets() and loads(dumps(C)) == C != sets[2]
    assert C.list() == list(C) == quivers.connected(2, kind="mixed", labels=[0.5, "a"])
    assert [C.rank(G.relabel(lambda v: -v)) for G in C] == list(range(len(C)))
    assert C.random_element() in C and C[3] == C.unrank(3)
    assert MixedQuiver("1--2:a, 3->2:1/2") in C
    for text in ("1--2:a", "1--2:a, 3--4:a", "1--2:a, 3->2"):
        assert MixedQuiver(text) not in C
        with pytest.raises(ValueError, match="is not in"):
            C(text)
    assert quivers.path(51) in quivers.ConnectedQuivers(50)


def test_the_catalogue_lists_no_import():
    assert {"path", "connected"} < set(dir(quivers)) == set(quivers.__all__)

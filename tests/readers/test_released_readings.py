"""Input that programs rely on, with the quivers that it stands for."""

import pytest
from readers.reading_support import read_silently, read_with_warnings

from sage_quantum_magnusian import MixedQuiver


@pytest.mark.parametrize("suffix", ["csv", "tsv", "m", "dot", "json", "jsonl", "g6"])
@pytest.mark.parametrize(
    "text", ["# one\n1->0", "digraph { 1 -> 0 }", "g = {1 -> 0};", "Graph[{1 -> 0}]", "&AG"]
)
def test_a_clear_content_counts_for_more_than_the_suffix(tmp_path, text, suffix):
    assert read_silently(tmp_path, text, f"g.{suffix}") == [MixedQuiver([(1, 0)])]


def test_a_value_beside_a_graph_is_not_silently_a_vertex(tmp_path):
    _, (said,) = read_with_warnings(tmp_path, "2->1,-1/2\n", "g.csv")
    assert "-1/2 is read as an isolated vertex" in said


@pytest.mark.parametrize(
    "option",
    [
        "EdgeStyle -> {x_ \\[UndirectedEdge] y_ :> Dashed}",
        "EdgeStyle -> {(x_ -> y_) /; x > y :> Thick}",
        "EdgeStyle -> {_UndirectedEdge -> Red}",
        "VertexCoordinates -> points[[;; 2]], VertexSize -> sizes[[2 ;;]]",
    ],
)
def test_options_that_change_nothing(tmp_path, option):
    assert read_silently(tmp_path, f"Graph[{{2 -> 1}}, {option}]") == [MixedQuiver("2->1")]


@pytest.mark.parametrize(
    ("text", "edges", "words"),
    [
        ("{Style[2 -> 1, Directive[Red, bold]]}", [(2, 1, "red")], "the style bold"),
        ("Graph[{2 -> 1, 1 <-> 2}, EdgeStyle -> Blue]", [(2, 1, None)], "passed over beside"),
        ("digraph { 1a -> 2b }", [("1a", "2b", None)], "put it in quotes"),
        ("Graph[{2 -> 1}, EdgeLabels -> {(a_ -> b_) :> a + b}]", [(2, 1, None)], "not understood"),
    ],
)
def test_what_is_read_with_a_warning(tmp_path, text, edges, words):
    (G,), (said,) = read_with_warnings(tmp_path, text)
    assert list(G.directed_edges()) == edges and words in said


@pytest.mark.parametrize(
    ("text", "edge"),
    [
        ("digraph { <x> -> y }", ("<x>", "y")),
        ("{f[2/4] -> f[1/2]}", ("f[1/2]", "f[1/2]")),
        ("{Style[2 -> 1, Green, Red]}", (2, 1, "red")),
    ],
)
def test_names_and_labels(tmp_path, text, edge):
    assert read_silently(tmp_path, text) == [MixedQuiver([edge])]

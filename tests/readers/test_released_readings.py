"""Input that programs rely on, with the quivers that it stands for."""

import gzip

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


@pytest.mark.parametrize(
    ("text", "same", "words"),
    [
        ("digraph { a->b };", "a->b", "a ';' here"),
        ("digraph { a->b;; {c}; -> a }", "a->b, c->a", "a ';' here"),
        ("digraph { a.b->c }", '"a.b"->c', "a.b is read as one name"),
        ("digraph G.1 { .a->1.2.3 }", '".a"->"1.2.3"', "put it in quotes"),
        ("digraph { a->b [bold] }", "a->b", "bold is passed over"),
        ("digraph { a->b [red, label=p] }", "a->b:p", "red is passed over"),
        ("digraph { a->b [label=edge] }", "a->b:edge", "keyword"),
        ("digraph { node->graph; strict->subgraph }", "node->graph, strict->subgraph", "keyword"),
        ("digraph { Edge; a->b }", "a->b, Edge", "keyword"),
        ("digraph { node; a->b }", "a->b", "node is passed over"),
        ("Graph[{Out[1] -> 2}]", '"Out[1]"->2', "Out in a vertex"),
        ("{v[Range[2]] -> Nothing}", '"v[Range[2]]"->Nothing', "Range in a vertex"),
        (
            "Graph[{2 -> 1}, ImageSize -> 2 *, EdgeStyle -> {_ -> Red}]",
            "2->1:red",
            "not understood",
        ),
        ("Graph[{2 -> 1}, {Prolog -> <<file`}]", "2->1", "Prolog -> <<file"),
        ("Graph[{2 -> 1}, VertexShapeFunction -> Disk[#1] &]", "2->1", "not understood"),
        ("Graph[{Labeled[2, ?x]}, {Tooltip[2 -> 2, a /: b]}]", "2->2", "'?x' is not understood"),
        ("{Graph[{2 -> 1}], 1/2 +}", "2->1", "'1/2 +' is not understood"),
        ("{{2 -> 1}, 1" + "/2" * 200 + "}", "2->1", "not understood"),
        (
            "Graph[{2 -> 1, 2 -> 1}, EdgeStyle -> {(2 -> 1) -> Red, (2 -> 1) -> Blue, Red}]",
            "2->1, 2->1",
            "two colours",
        ),
        ("Graph[{2 -> 1, 3 -> 1}, EdgeStyle -> {Red, Blue}]", "2->1, 3->1", "a rule for each edge"),
        ("{2 -> 1, EdgeStyle -> Red}", "2->1, EdgeStyle->Red", "options after the list"),
    ],
    ids=lambda x: x[:30],
)
def test_a_slip_is_read_with_a_warning(tmp_path, text, same, words):
    found, (said,) = read_with_warnings(tmp_path, text, legs="keep")
    assert found == [MixedQuiver(same, legs="keep")] and words in said


def test_the_name_of_a_graph_is_not_silently_a_coefficient(tmp_path):
    found, (said,) = read_with_warnings(tmp_path, "g = {2 -> 1}; {Graph[{3 -> 1}], wBW[g]}")
    assert found == [MixedQuiver("2->1"), MixedQuiver("3->1")] and "not its name" in said


@pytest.mark.parametrize(
    "text",
    [
        "Graph[{2 -> 1}, VertexSize -> i++] Graph[{3 -> 1}, VertexSize -> (--i; i-- &)]",
        "g = {2 -> 1} h = {3 -> 1}",
        "g\n= {2 -> 1};;\n$h = {{3 -> 1}, wBW[x]}",
    ],
)
def test_wolfram_that_needs_no_warning(tmp_path, text):
    assert read_silently(tmp_path, text) == [MixedQuiver("2->1"), MixedQuiver("3->1")]


@pytest.mark.parametrize(
    "text",
    [
        "{Graph[{2 -> 1}], Graph[{3 -> 1}] +}",
        "{{2 -> 1}, 3 ->}",
        "{Graph[{2 -> 1}], 1 +, Graph[{3 -> 1}]}",
        "Graph[{1, 2}, {Paris ->}]",
        "Graph[{2 -> 1}, ImageSize -> {1, 2]}]",
        "{Labeled[2 -> 1, p +]}",
        "{Style[2 -> , Red]}",
    ],
)
def test_what_may_be_an_edge_or_a_label_is_never_passed_over(tmp_path, text):
    with pytest.raises(ValueError, match="line 1, column"):
        read_silently(tmp_path, text)


@pytest.mark.parametrize("name", ["g.json", "g.jsonl", "g.JSON.gz"])
@pytest.mark.parametrize("lines", [["1"], ['"a", b', "c"], ["x"] * 30 + ["2->1"]])
def test_the_text_form_in_a_file_named_json(tmp_path, name, lines):
    found, said = read_with_warnings(tmp_path, "\n".join(lines), name)
    assert found == list(map(MixedQuiver, lines)) and "not read as JSON" in said[0]


@pytest.mark.parametrize("suffix", ["csv", "tsv", "g6", "s6", "d6", "m", "dot"])
@pytest.mark.parametrize("lines", [["1"], ["a, b", "c"], ["x"] * 30 + ["2->1"], ["2->1", "graph"]])
def test_the_text_form_in_a_compressed_file_of_any_name(tmp_path, suffix, lines):
    content = gzip.compress("\n".join(lines).encode())
    found, said = read_with_warnings(tmp_path, content, f"g.{suffix}.gz")
    assert found == list(map(MixedQuiver, lines)) and "read as the text form" in said[0]


@pytest.mark.parametrize(("text", "suffix", "same"), [("2,1", "csv", "2->1"), ("A_", "g6", "0--1")])
def test_a_compressed_file_in_the_format_of_its_suffix(tmp_path, text, suffix, same):
    assert read_silently(tmp_path, gzip.compress(text.encode()), f"g.{suffix}.gz") == [
        MixedQuiver(same)
    ]

import re
import warnings

import pytest
from readers.reading_support import read_silently, read_with_warnings
from sage.all import QQ

from sage_quantum_magnusian import MixedQuiver
from sage_quantum_magnusian.formats.wolfram.expressions import input_form
from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions

FORK = "2->1:red, 3->1:blue"


@pytest.mark.parametrize(
    "text",
    [
        "Graph[{2 -> 1, 3 -> 1}, EdgeStyle -> {(2 -> 1) -> Red, (3 -> 1) -> Blue}]",
        "Graph[{2 -> 1, 3 -> 1}, EdgeStyle -> {2 -> 1 -> Red, 3 \\[DirectedEdge] 1 -> Blue}]",
        "Graph[{2 -> 1, 3 -> 1}, {EdgeStyle -> {Red, DirectedEdge[3, 1] :> {Thick, Blue}}}]",
        "Graph[{2 -> 1, 3 -> 1}, EdgeStyle -> {Red, DirectedEdge[3, _] | (9 -> 9) -> Hue[2/3]}]",
        "Graph[{Style[2 -> 1, Red], 3 -> 1}, EdgeStyle -> {DirectedEdge[_, 1] -> Blue}]",
        "Graph[{2 -> 1, 3 -> 1}, Properties -> {(2 -> 1) -> {EdgeStyle -> Red}, 1 -> {a -> b}},"
        " AnnotationRules -> {(3 -> 1) -> {EdgeStyle -> Blue}}]",
        'Graph[{2 -> 1, 3 -> 1}, EdgeLabels -> {(2 -> 1) -> "red", (3 -> 1) -> Blue}]',
        "{Annotation[2 -> 1, EdgeStyle -> Red], Property[3 -> 1, {a -> 1, EdgeStyle -> Blue}]}",
        "{Style[2 -> 1, RGBColor[1., 0., 0.]], Style[3 -> 1, RGBColor[{0, 0, 1.`15.}]]}",
        '{Style[2 -> 1, RGBColor["#FF0000"]], Style[3 -> 1, CMYKColor[1, 1, 0, 0]]}',
        "{Style[2 -> 1, Blue, Red], Style[Style[3 -> 1, Opacity[0.5, Blue]], Red]}",
        "wCL[{{2 -> 1}, {3 -> 1}}]",
        "{{2 -> 1}, {Style[3 -> 1, Thick]}} // wCL",
        "In[1]:= wCL @ {{2 -> 1}, {3 -> 1}}\n\nOut[1]= -(1/6)",
        '{"V3_L0", <|{1 <-> 2, 1 <-> 3} -> <|"R1_B1" -> <|{{2 -> 1}, {3 -> 1}} -> -1/6|>|>|>}',
    ],
)
def test_each_way_to_give_colours(tmp_path, text):
    (G,) = read_silently(tmp_path, text)
    assert MixedQuiver(FORK) == G and G.omega_rb() == QQ((-1, 6))


@pytest.mark.parametrize(
    "text",
    [
        "{Style[DirectedEdge[2, 1, a], Red], Style[DirectedEdge[3, 1, b], Blue]}",
        '{Labeled[Style[2 -> 1, Red], "p"], Style[Labeled[3 -> 1, k], Blue]}',
        '{Labeled[DirectedEdge[2, 1, "red"], p], Style[3 -> 1, Blue]}',
        "Graph[{1, 2, 3}, {{{2, 1}, {3, 1}}, Null, {1, 1}},"
        " {EdgeStyle -> {DirectedEdge[3, 1, 1] -> {Blue}, DirectedEdge[2, 1, 1] -> {Red}}}]",
    ],
)
def test_a_colour_beside_a_label(tmp_path, text):
    found, (said,) = read_with_warnings(tmp_path, text)
    assert found == read_silently(tmp_path, text, basis="RB") == [MixedQuiver(FORK)]
    assert "only its colour is read" in said
    assert read_silently(tmp_path, text, basis="directed")[0].directed_edges()[0][2] in (
        "a",
        "p",
        1,
    )


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("Out[3]= Graph[{a, b, c}, {{{2, 1}, {3, 1}}, Null}]", "b->a, c->a"),
        ("Out[3]//InputForm=\nGraph[{a, b, c}, {Null, {{1, 3}}}]", "a--c, b"),
        ("g[1] = h = Graph[Range[3], {2 -> 1}] // InputForm", "2->1, 3"),
        (
            "Graph[{a, b, c}, {SparseArray[Automatic, {3, 3}, 0, {1, {{0, 0, 1, 2}, {{1}, {1}}},"
            " {2, 1}}], SparseArray[Automatic, {3, 3}, 0, {1, {{0, 1, 1, 2}, {{3}, {1}}}, Pattern}]}]",
            "b->a, b->a, c->a, a--c",
        ),
        ("{Labeled[2 -> 1, p1+p2], Labeled[3 -> 1, Placed[1/2, Top]]}", '2->1:"p1 + p2", 3->1:1/2'),
        ("{{2 -> 1, k}, {3 -> 1, p}}", "2->1:k, 3->1:p"),
        ("{{2 -> 1, -k}, 3 -> 1}", '2->1:"-k", 3->1'),
        ("System`Graph[{Global`a -> $CellContext`b, a -> my`a}]", 'a->b, a->"my`a"'),
        ('{a -> "a", "b" -> 1, "1" -> v[1]}', 'a->"\\"a\\"", b->1, "1"->"v[1]"'),
        ('{f["a"] -> f[a]}', '"f[\\"a\\"]"->"f[a]"'),
        ("{\\[Alpha] -> x, α -> y, \\:03b1 -> z}", "α->x, α->y, α->z"),
        ('{"\\[CapitalOmega]" -> "Ω", \\[Phi] -> φ}', 'Ω->Ω, "\\\\[Phi]"->φ'),
        ("{Directed\\\nEdge[12\\\n34, lo\\\r\nng]}", "1234->long"),
        ("{2/4 -> Rational[1, 2], (1) -> 01}", "1/2->1/2, 1->1"),
        ("{1/2, Graph[{2 -> 1}, EdgeWeight -> {3}, EdgeStyle -> Directive[Black, Thick]]}", "2->1"),
    ],
)
def test_ordinary_input(text, same):
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*is taken to differ")
        assert MixedQuiver(text) == MixedQuiver(same)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("{Style[2 -> 1, RGBColor[1, 0, 0.9]]}", "RGBColor.1, 0, 0.9. of a directed edge"),
        ("{Style[2 -> 1, Darker[Red]]}", "Darker"),
        ("{Style[2 -> 1, White]}", "White"),
        ("{Style[2 -> 1, Opacity[0]]}", "Opacity"),
        ("Graph[{2 -> 1}, EdgeStyle -> styles]", "styles"),
        ("Graph[{2 -> 1}, EdgeStyle -> {(1 -> 2) -> Red}]", "matches no edge"),
        ("Graph[{2 -> 1}, GraphHighlight -> {2 -> 1}]", "GraphHighlight"),
        ("Graph[{2 -> 1}, EdgeLabels -> {(2 -> 1) -> p}]", "EdgeLabels"),
        ("Graph[{1}, {2 -> 1}]", "not among the listed"),
    ],
)
def test_what_is_passed_over_is_named_once(tmp_path, text, words):
    found, (said,) = read_with_warnings(tmp_path, f"{text}\n" * 3)
    assert found == [MixedQuiver("2->1")] * 3 and re.search(f"txt: line 1: .*{words}", said)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("Graph[{a, b}, {{{3, 1}}, Null}]", "numbers up to 2"),
        ("Graph[{a, b}, {{{0, 1}}, Null}]", "numbers up to 2"),
        ('Graph[{a, b}, {CompressedData["1:x"], Null}]', "EdgeList"),
        ("Graph[{a, b}, {{{2, 1}}, Null, {1, 2}}]", "1 tags"),
        ("{2 -> 1} /. 1 -> 3", "expected a Graph"),
        ("{i + 1 -> i}", "expected a vertex"),
        ("{1 -> {2, 3}}", "one vertex at each end"),
        ("a = 1; {a -> 1}", "expected a Graph"),
        ("{" + "1 -> " * 10**4 + "1}", "nested more than"),
        ("{f" + "[1]" * 10**4 + " -> 1}", "nested more than"),
        ("Graph[Range[10^9], {}]", "Range"),
        ("Graph[Range[1000000000000], {}]", "gigabytes"),
    ],
    ids=lambda x: x[:30],
)
def test_what_cannot_be_understood_is_refused(tmp_path, text, words):
    with pytest.raises(ValueError, match=words):
        read_silently(tmp_path, text)


def test_two_lists_are_two_graphs_unless_the_basis_is_rb(tmp_path):
    text = "{{2 -> 1}, {3 -> 1}}"
    found, (said,) = read_with_warnings(tmp_path, text)
    assert found == [MixedQuiver("2->1"), MixedQuiver("3->1")] and 'basis="RB"' in said
    assert read_silently(tmp_path, text, basis="BW") == found
    assert MixedQuiver(text, basis="RB") == MixedQuiver(FORK)
    assert read_silently(
        tmp_path, f"{{{text}, {{{{}}, {{1 -> 2}}}}, {{{text}, 1/2}}}}", basis="rb"
    ) == [MixedQuiver(x) for x in (FORK, "1->2:blue", FORK)]
    with pytest.raises(ValueError, match='2 graphs.*basis="RB"'):
        MixedQuiver(text)


def test_the_examples_of_the_notebook_of_guo_et_al():
    # KIAS-Amplitudes/Quantum-Magnusian, Users.nb, has these values.
    assert MixedQuiver("wCL[{{1->2, 3->5}, {1->4, 4->3, 1->3}}]").omega_rb() == QQ((1, 20))
    G = MixedQuiver("wBW[{2->1, 2->3, 1->4, 2->4, 4->3, 3->5}]")
    assert G.omega_bw(convention="physics") == QQ((-1, 24))


@pytest.mark.parametrize(
    ("text", "full"),
    [
        ("a -> b -> c", "Rule[a, Rule[b, c]]"),
        ("a <-> b -> c", "Rule[TwoWayRule[a, b], c]"),
        ("-F[2, {1}] x", "Times[Minus[F[2, List[1]]], x]"),
        ("a - b c/d^2^e", "Plus[a, Minus[Times[b, Divide[c, Power[d, Power[2, e]]]]]]"),
        ("f[Generic == 1][g @ x // h]", "f[Equal[Generic, 1]][h[g[x]]]"),
        ("{a\n(* (* nested *) *) b}", "List[Times[a, b]]"),
        ("a +\nb", "Plus[a, b]"),
    ],
)
def test_operators_group_as_in_mathematica(text, full):
    (x,), (y,) = parse_expressions(text), parse_expressions(full)
    assert input_form(x) == input_form(y)


@pytest.mark.parametrize(
    "text",
    [
        "{DirectedEdge[2, 1, RGBColor[1, 0, 0]], Labeled[3 -> 1, RGBColor[0, 0, 1]]}",
        "{{2 -> 1, RGBColor[1, 0, 0]}, {3 -> 1, Hue[2/3]}}",
        "Graph[{2 -> 1, 3 -> 1}, EdgeStyle -> {DirectedEdge[2, v_] :> Red, Blue}]",
    ],
)
def test_colours_as_tags_and_by_named_patterns(tmp_path, text):
    assert read_silently(tmp_path, text) == [MixedQuiver(FORK)]


@pytest.mark.parametrize("left", ["DirectedEdge[_Integer, _Symbol]", "DirectedEdge[v_, v_]"])
def test_a_pattern_with_a_condition_does_not_colour_every_edge(tmp_path, left):
    found, (said,) = read_with_warnings(
        tmp_path, f"Graph[{{2 -> 1}}, EdgeStyle -> {{{left} -> Red}}]"
    )
    assert found == [MixedQuiver("2->1")] and "is not understood" in said


@pytest.mark.parametrize(
    "text", ["wCL[{{2 -> 1}, {3 -> 1}, {4 -> 1}}]", "wBW[{{2 -> 1}, {3 <-> 1}}]"]
)
def test_a_weight_holds_one_graph(tmp_path, text):
    with pytest.raises(ValueError, match="expected one graph"):
        read_silently(tmp_path, text)


def test_undirected_edges_may_be_confirmed_and_a_real_number_is_one_vertex(tmp_path):
    (G,) = read_silently(tmp_path, "Graph[{1. <-> 1.0}, DirectedEdges -> False]")
    assert MixedQuiver('"1."--"1."') == G

"""A long Wolfram table gives what its items give one by one, however they are spaced."""

import random
import re
import textwrap

import pytest
from readers.reading_support import read_with_warnings
from readers.test_properties import mutated

from sage_quantum_magnusian import MixedQuiver
from sage_quantum_magnusian.formats.reading.source import Choices, Source
from sage_quantum_magnusian.formats.wolfram.reader import read_wolfram
from sage_quantum_magnusian.mixed_quiver.reading import entries

STYLES = ["Red", "RGBColor[0, 0, 1]", "{Thick, Blue}", "Black", "Orange", "Dashed"]
COEFFICIENTS = "-1/2; 3; -(1/6); Rational[1, 3]; (1 - \\[Beta]^2)/12; g; f[1, 2]; 1/0".split(";")
OPTIONS = """VertexLabels -> {"Name"}; ImageSize -> 9.; EdgeLabels -> {"EdgeTag"}; EdgeStyle -> Red;
    EdgeStyle -> Thick; DirectedEdges -> True; DirectedEdges -> False; GraphHighlight -> {1};
    GraphLayout -> {"Dimension" -> 2}; EdgeStyle -> {_ -> Blue}; EdgeStyle -> {Blue}; 2 -> 1;
    Properties -> {(2 -> 1) -> {EdgeStyle -> Red}}; EdgeShapeFunction -> {(2 -> 1) -> "Line"}""".split(
    ";"
)


def random_term(rng):
    names = rng.choice(
        [["1", "2", "3"], ["1", "2", "e1"], ["a", '"a"', "v[1]"], ['"x"', '"y,"', "1"]]
    )
    tags = rng.choice([[""], [""], ["", ", 1", ', "red"', ", \\[Alpha]", ", α"], [", 1", ", 2"]])

    def bare():
        u, v = rng.choices(names, k=2)
        head, arrow = rng.choice([("DirectedEdge", "->")] * 3 + [("UndirectedEdge", "<->")])
        tag = rng.choice(tags)
        return f"{head}[{u}, {v}{tag}]" if tag or rng.random() < 0.5 else f"({u} {arrow} {v})"

    def rules(values):
        named = rng.sample(edges, rng.randint(1, len(edges))) + [bare()] * (rng.random() < 0.1)
        items = [f"{edge} -> {rng.choice(values)}" for edge in named]
        return ", ".join(items + rng.sample(values, rng.choice([0, 0, 1, 1, 2])))

    edges = [bare() for _ in range(rng.randint(1, 4))]
    wrappers = ["%s"] * 9 + [f"Style[%s, {rng.choice(STYLES)}]", "Labeled[%s, p + k]", "{%s, k}"]
    body = ", ".join(rng.choice(wrappers) % edge for edge in edges)
    options = rng.sample(OPTIONS, rng.choice([0, 0, 1]))
    options += [f"EdgeStyle -> {{{rules(STYLES)}}}"] * (rng.random() < 0.4)
    options += [f"EdgeLabels -> {{{rules(['p', 'Red'])}}}"] * (rng.random() < 0.2)
    rng.shuffle(options)
    vertices = "{" + ", ".join(names[: rng.choice([2, 3, 3, 3])]) + "}, "
    if rng.random() < 0.2:
        forms = ["Null", "{{2, 1}, {3, 1}}", "{{1, 1}}", "{}"]
        body = ", ".join(rng.choices(forms, k=2)) + rng.choice(["", "", ", {1, k}", ", {Null}"])
    elif rng.random() < 0.5:
        vertices = ""
    listed = rng.choice([", %s", ", {%s}"]) % ", ".join(options) if options else ""
    graph = rng.choice([f"Graph[{vertices}{{{body}}}{listed}]"] * 4 + [f"{{{body}}}"])
    term = rng.choice([graph, f"{{{graph}, {rng.choice(COEFFICIENTS)}}}"])
    return textwrap.fill(term, rng.choice([30, 78]), break_long_words=False, break_on_hyphens=False)


def outcome(text, basis=None):
    """Return the graphs with their lines, the errors and the kinds of warnings, without columns."""
    source = Source(text, Choices(basis=basis))
    found = []
    try:
        for graph in read_wolfram(source):
            found.append(repr(graph) if isinstance(graph, tuple) else str(graph).split(",")[0])
    except ValueError as error:
        found.append(str(error).split(",")[0])
    return found, set(source.notes)


def spaced(text):
    """Put a space before each closing bracket, so that each bracket is a token of its own."""
    return re.sub(r'("[^"]*"|\\\[\w+\])|[]}]', lambda x: x[1] or f" {x[0]}", text)


@pytest.mark.parametrize("rounds", [4, pytest.param(30, marks=pytest.mark.slow)])
def test_a_long_table_gives_what_its_items_give(rounds):
    rng = random.Random(rounds)
    for _ in range(rounds):
        terms = ["Graph[{2 -> 1}]", *(random_term(rng) for _ in range(120))]
        basis = rng.choice([None, None, "RB", "DU"])
        one_by_one = outcome(";\n".join(terms), basis)
        assert len(one_by_one[0]) >= len(terms)
        assert outcome("{" + ",\n".join(terms) + "}", basis) == one_by_one


@pytest.mark.parametrize("rounds", [300, pytest.param(3000, marks=pytest.mark.slow)])
def test_spaces_change_neither_a_graph_nor_a_refusal(rounds):
    rng = random.Random(rounds)
    for _ in range(rounds):
        text = random_term(rng)
        for text in (text, mutated(text, rng)):  # noqa: B020
            if text.count('"') % 2 == 0:
                assert outcome(spaced(text)) == outcome(text), text


@pytest.mark.parametrize(
    "form", ["{%s}", "{%s} // InputForm", '{"heading", <|%s|>}', "<|a -> <|%s|>|>"]
)
def test_a_long_table_of_rb_graphs(tmp_path, form):
    rules = ", ".join(f"{{{{{k} -> 1}}, {{2 -> 1}}}} -> 1/{k}" for k in range(3, 130))
    found, _ = read_with_warnings(tmp_path, form % rules)
    assert found == [MixedQuiver(f"{k}->1:red, 2->1:blue") for k in range(3, 130)]


@pytest.mark.parametrize("edge", ["DirectedEdge[%d, 1]", "%d -> 1", "{%d -> 1, k}"])
def test_a_long_list_of_edges_is_one_graph(edge):
    G = MixedQuiver("{" + ", ".join(edge % k for k in range(2, 252)) + "}")
    assert [e[:2] for e in G.directed_edges()] == [(k, 1) for k in range(2, 252)]


@pytest.mark.parametrize(
    ("text", "same"),
    [
        (
            "{Graph[{1, 2, e1}, {DirectedEdge[2, \n   1], UndirectedEdge[1, e1]}], (1 - \\[Beta]^2)/12}",
            "2->1, 1--e1",
        ),
        (
            'Graph[{"a", "b"}, {DirectedEdge["a", "b", "red"]}, {VertexLabels -> {"Name"}}]',
            "a->b:red",
        ),
        ("Graph[{2 -> 1}, VertexLabels -> Automatic, EdgeStyle -> Thick]", "2->1"),
        ("Graph[{DirectedEdge[2, 1]}, {VertexCoordinates -> {{0., 1.}, {1., 0.}}}]", "2->1"),
        (
            "Graph[{1, 2, 3}, {{{2, 1}, {3, 1}}, Null},"
            " {EdgeStyle -> {RGBColor[0, 0, 1], DirectedEdge[2, 1] -> {RGBColor[1, 0, 0]}}}]",
            "2->1:red, 3->1:blue",
        ),
        (
            "{{Style[2 -> 1, Red], Labeled[v[1] <-> 1, p1 + k]}, -(1/2)}",
            '2->1:red, "v[1]"--1:"p1 + k"',
        ),
    ],
)
def test_the_usual_forms(text, same):
    assert MixedQuiver(text, legs="keep") == MixedQuiver(same, legs="keep")


def test_pairs_without_commas_are_refused():
    with pytest.raises(ValueError, match="line 1, column 16: expected an edge"):
        MixedQuiver("Graph[{1, 2}, {{" + "{2, 1}  " * 100 + "x}, Null}]")


def test_a_part_of_a_faulty_graph_is_not_taken_for_a_graph():
    text = "{{Graph[{1, 2] e1}, {2 -> 1}, {ImageSize -> 9}], 1},\n {Graph[{3 -> 1}], 1}}"
    error, entry = entries(text, "", Choices(keep_going=True))
    assert "line 1, column 14" in str(error) and entry.quiver == MixedQuiver("3->1")


PLAIN = ["{2->1, 3->1, 3<->2}", "{DirectedEdge[2, 1],\n DirectedEdge[3, 2]}", "{4->1, 4->2, 4->3}"]
LABELLED = ["{{2->1, k}, 3->1, {3->2, p}}", "{{2->1, k},\n {3->1, k}, 4->1}", "{2->1, {3->2, k}}"]
HALVES = ["{{2->1, 1<->2}, {3->1}}", "{{2->1},\n {3->2, 4->2}}", "{{1<->2}, {2->1}}"]
CALLS = [
    "Graph[{1, 2, 3, 4},\n {2->1, 3->1}, {EdgeStyle -> {(2->1) -> Red}}]",
    "Graph[{2->1, {3->2, k}}, VertexLabels -> {1 -> a},\n EdgeStyle -> {(2->1) -> Blue}]",
    "Graph[{a, b}, {{{2, 1}}, {{1, 2}}}]",
]
LAYOUTS = {
    "lines": lambda graphs: "\n".join(graphs),
    "assignments": lambda graphs: " ".join(f"g = {x};" for x in graphs),
    "list": lambda graphs: "{" + ", ".join(graphs) + "}",
    "pairs": lambda graphs: "t = {" + ",\n ".join(f"{{{x}, 1/2}}" for x in graphs) + "}",
    "association": lambda graphs: "<|" + ",\n ".join(f"{x} -> 1/2" for x in graphs) + "|>",
}


def with_one_bracket_wrong(text):
    for k, character in enumerate(text):
        yield text[:k]
        if character in "{}[]":
            yield text[:k] + text[k + 1 :]
            yield text[:k] + dict(zip("{}[]", "[]{}"))[character] + text[k + 1 :]
        if character in ",{}[] ":
            yield from (text[:k] + bracket + text[k:] for bracket in "{}]")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("graphs", "basis"),
    [
        (PLAIN, None),
        (LABELLED, None),
        (HALVES, "RB"),
        (CALLS, None),
        ([f"wCL[{x}]" for x in HALVES], None),
    ],
    ids=["plain", "labelled", "halves", "calls", "wCL"],
)
def test_going_on_past_a_wrong_bracket_finds_only_whole_graphs(graphs, basis, layout):
    whole = [MixedQuiver(graph, basis=basis) for graph in graphs]
    for text in with_one_bracket_wrong(LAYOUTS[layout](graphs)):
        found = entries(text, "g.m", Choices(basis=basis, keep_going=True))
        quivers = [x.quiver for x in found if not isinstance(x, ValueError)]
        if len(quivers) < len(found):
            assert all(G in whole for G in quivers), text


@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize("graphs", [PLAIN, CALLS])
def test_the_graphs_beside_a_damaged_one_are_found(graphs, layout):
    text = LAYOUTS[layout]([graphs[0], graphs[1].replace(",", ",,", 1), graphs[2]])
    first, error, last = entries(text, "g.m", Choices(keep_going=True))
    assert [first.quiver, last.quiver] == [MixedQuiver(graphs[0]), MixedQuiver(graphs[2])]
    assert re.search(r"found ','; all is left out from line \d to", str(error))


@pytest.mark.parametrize(
    ("text", "basis"),
    [
        ("digraph { 2->1 } 3->1 }", None),
        ("{{2->1}, 3->1}", None),
        ("{{1<->2}, {3->1} x}", "RB"),
        ("<|{{2->1}, {3->1} x} -> 1|>", None),
    ],
)
def test_a_part_beside_the_rest_of_its_graph_is_no_graph(text, basis):
    (error,) = entries(text, "", Choices(basis=basis, keep_going=True))
    assert isinstance(error, ValueError)

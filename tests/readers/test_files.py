import gzip
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from sage.all import QQ, digraphs
from support import HOSTILE_LABELS, rationals

from sage_quantum_magnusian import MixedQuiver, magnusian, read_quivers

atoms = st.one_of(
    st.integers(-5, 5), rationals, st.text(max_size=4), st.sampled_from(HOSTILE_LABELS)
)
edges = st.lists(st.tuples(atoms, atoms, st.none() | atoms), max_size=4)
named_quivers = st.builds(
    lambda d, u, v: MixedQuiver(d, undirected=u, vertices=v),
    edges,
    edges,
    st.lists(atoms, max_size=2),
)

EXPECTED = [MixedQuiver("2->1, 3->2, 1--3"), MixedQuiver("a->b:red, c")]
FILES = {
    "text": "# two graphs\n2->1, 3->2, 1--3\nb <- a:red, c  # ω\n",
    "wolfram": "(* two (* graphs *) ω *)\n{{2->1, 3->2, 1<->3},\n"
    ' Graph[{a, b, c},\n {DirectedEdge[a, b, "red"]}]}\n',
    "dot": '// ω\ndigraph { 2 -> 1; 3 -> 2\n 1 -> 3 [dir=none] }\ndigraph "G" {\n c; a -> b [color=red]; }\n',
}


def read(tmp_path, content, name="graphs.txt"):
    path = tmp_path / name
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return read_quivers(path)


@pytest.mark.slow
@given(named_quivers)
def test_text_and_wolfram_round_trips(G):
    assert MixedQuiver(G.to_text()) == G
    assert MixedQuiver(G.to_wolfram()) == G
    assert G.to_wolfram().isascii() and "\n" not in G.to_text()


@settings(max_examples=400)
@given(
    st.lists(
        st.sampled_from(
            [
                *'12a ,:"\\{}[]()\n&-/=;?~',
                "->",
                "<-",
                "--",
                "<->",
                "(*",
                "*)",
                "Graph",
                "DirectedEdge",
                "Style",
                "digraph{",
            ]
        ),
        max_size=12,
    )
)
def test_any_text_gives_quivers_or_a_located_error(tmp_path_factory, pieces):
    try:
        found = read(tmp_path_factory.getbasetemp(), "".join(pieces))
    except ValueError as error:
        assert re.search(r"line \d+, column \d+: ", str(error))
    else:
        assert all(MixedQuiver(G.to_text()) == G for G in found)


@pytest.mark.parametrize(
    ("text", "same"),
    [
        ("3->2->1", "3->2, 2->1"),
        ("1<-2 ← 3; 3 → 1,", "2->1, 3->2, 3->1"),
        (" x1 <-> x2 : cut \n x2->x1", "x1--x2:cut, x2->x1"),
        ("{2->1, 3->2,}", "2->1, 3->2"),
        ("{1<->2, TwoWayRule[2, 3], Rule[3, 1]}", "1--2, 2--3, 3->1"),
        ("{DirectedEdge[x1, x2], UndirectedEdge[x2, x3]}", "x1->x2, x2--x3"),
        ("{1 \\[DirectedEdge] 2, 2\\[UndirectedEdge]3, 3 \uf3d5 4}", "1->2, 2--3, 3->4"),
        ("Graph[{2 -> 1}]", "2->1"),
        (
            'g = Graph[{1, 2, 3},\n  {2 -> 1}, VertexLabels -> "Name", ImageSize -> {80., 60}];',
            "2->1, 3",
        ),
        ('Graph[{2 -> 1}, {GraphLayout -> {"Dimension" -> 2}, VertexSize :> Tiny}]', "2->1"),
        ("Graph[{1, 2}, {(2 -> 1)}, {EdgeStyle -> {2 -> 1 -> Thick}}]", "2->1"),
        ('{Style[2 -> 1, Blue, Thick], Labeled[3 -> 2, "p"]}', "2->1:blue, 3->2:p"),
        ("{x1\\[DirectedEdge]x2, \\[Alpha]\\[UndirectedEdge]b}", 'x1->x2, "\\\\[Alpha]"--b'),
        (
            "{Style[2->1, RGBColor[1, 0, 0]], Style[3->1, Directive[{Thick, Blue}]]}",
            "2->1:red, 3->1:blue",
        ),
        ("{v[1] -> v[2]}", '"v[1]"->"v[2]"'),
        ("{{2 -> 1}, -(1/2) I*\\[HBar]^2}", "2->1"),
        ("{}", ""),
    ],
)
def test_input_as_people_write_it(text, same):
    assert MixedQuiver(text) == MixedQuiver(same)


@pytest.mark.parametrize("name", FILES)
@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text,
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-16-be"),
        lambda text: text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
        lambda text: "\n \n" + text.replace("\n", " \t\n\n  "),
        lambda text: gzip.compress(text.encode()),
    ],
)
def test_a_file_reads_the_same_however_it_was_saved(tmp_path, name, saved):
    assert read(tmp_path, saved(FILES[name])) == EXPECTED


def test_digraph6_against_sage(tmp_path):
    graphs = [digraphs.Path(1), digraphs.Circuit(5)]
    text = ">>digraph6<<" + "".join(f"&{D.dig6_string()}\r\n" for D in graphs)
    assert read(tmp_path, text) == [MixedQuiver(D) for D in graphs]
    assert read(tmp_path, "&DI?AO?") == [
        MixedQuiver("0->2, 0->4, 3->1, 3->4")
    ]  # nauty's own example
    assert read(tmp_path, f"&{digraphs.Path(70).dig6_string()}") == [MixedQuiver(digraphs.Path(70))]


def test_dot_as_diagram_generators_write_it(tmp_path):
    text = """/* d1 */ graph d1 { rankdir=LR; node [shape=point]; ext0 [style=invis];
        ext0 -- v1:w [label="e-", dir=forward]; v1 -- v2 [dir=back, label=<<i>p</i>>];
        subgraph cluster { edge [color=blue]; v1 -- v2 -- "out 1" } v2 -- {a b} }
        strict digraph { 1 -> 2; 1 -> 2; 2 -> 1 }"""
    assert read(tmp_path, text) == [
        MixedQuiver(
            'ext0->v1:"e-", v2->v1:"<<i>p</i>>", v1--v2:blue, v2--"out 1":blue, v2--a, v2--b'
        ),
        MixedQuiver("1->2, 2->1"),
    ]


@pytest.mark.parametrize("basis", ["BW", "RB", "DU"])
def test_an_exported_wolfram_table_reads_back(tmp_path, basis):
    for table in (
        magnusian([1, 2, 3], [0, 2], basis=basis),
        magnusian(2, basis=basis),
        magnusian(1, 1),
    ):
        table.export(tmp_path / "table.wl")
        assert read_quivers(tmp_path / "table.wl") == [term.quiver for term in table]


@pytest.mark.parametrize(
    ("content", "words"),
    [
        ("2->1\n\n3->2 4->3", "line 3, column 6: expected"),
        ("2->1\n1<--2", "line 2, column 4"),
        ("2->1,,3->2", "line 1, column 6: expected a vertex"),
        ('2->1:"open', "line 1, column 6: this quote is never closed"),
        ("2->1:1/0", "divides by zero"),
        ("1.5->2", "line 1, column 2"),
        ("1->" + "9" * 10**6, "at most 4000 digits"),
        ("{1->" + "9" * 10**6 + "}", "at most 4000 digits"),
        ("{" * 10**6, "nested more than"),
        ("digraph " + "{" * 10**6, "nested more than"),
        ("{2->1,\n 3->2", "line 1, column 1: this '{' is never closed"),
        ("{2->1]", "line 1, column 6"),
        ("{2->1} (* open", "line 1, column 8: this comment is never closed"),
        ("{2->1 3->2}", "column 8: expected a comma"),
        ("{{1, 2}, {2, 3}}", "line 1, column 3: expected an edge"),
        ('{2->1}\nRun["touch x"]', "line 2, column 1: expected a Graph"),
        ("Graph[{1, 2}, {Null, SparseArray[x]}]", "expected an edge"),
        ("Graph[{2->1}, {3->2}]", "expected an option"),
        ("&AG\n&AGG", "line 2, column 1: .* takes 3 characters"),
        ("{Graph[{2->1}], PathGraph[{1, 2}]}", "column 17: expected a Graph"),
        ("Graph[{2->1}, DirectedEdges -> False]", "column 15: expected undirected edges"),
        ("digraph { -1 -> -2\n -3 -> -4 ? }", "line 2, column 11"),
        ("digraph { a -> b [dir=up] }", "line 1, column 19: dir must be"),
        ("digraph" + " " * 10**5 + "x", "line 1"),
        ("{" + '"\\' * 10**5, "line 1, column 2"),
        ("&~~~~", "takes"),
        ("digraph {\n 2 -> 1\n 3 -> }", "line 3, column"),
        ("digraph { 2 -> 1 }\nrubbish", "line 2, column 1"),
        (b"2->1\n3->2:caf\xe9\n", "line 2, column 9: .*UTF-8"),
        ('{"format":"sage_quantum_magnusian table"}', "format version"),
    ],
    ids=lambda x: str(x)[:20],
)
def test_errors_give_their_place(tmp_path, content, words):
    with pytest.raises(ValueError, match=f"graphs.txt: .*{words}"):
        read(tmp_path, content)


def test_dot_with_subgraphs_quoted_attributes_and_negative_nodes(tmp_path):
    (G,) = read(tmp_path, 'digraph { a -> {b -> c} -> -1; -1 -> a ["dir"="back", "label"=-2] }')
    assert MixedQuiver("b->c, a->b, a->c, b->-1, c->-1, a->-1:-2") == G


def test_a_rational_label_can_serve_as_beta():
    assert MixedQuiver("2->1:1/3, 2->1:-2").omega_c(lambda edge: edge[2]) == QQ((5, 12))

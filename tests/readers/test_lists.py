"""Edge lists, nauty's formats, the package's tables, and texts that can be read in two ways."""

import csv
import gzip
import io
import zipfile

import networkx
import pytest
from readers.reading_support import read_silently, read_with_warnings
from sage.all import QQ, Graph, graphs

from sage_quantum_magnusian import MixedQuiver, magnusian, read_quivers

FORK = [MixedQuiver("2->1, 3->1")]


@pytest.mark.parametrize(
    ("content", "name"),
    [
        ("2,1\n3,1\n", "e.csv"),
        (gzip.compress(b"2,1\n3,1", mtime=0), "e.CSV.gz"),
        ('"2.0" , "1"\n\n,\n3,1,,\n', "e.csv"),
        ('source,\ttarget\n2,\t1\n3,\t"1"', "e.csv"),
        ("sep=;\n2;1\n3;1", "e.csv"),
        ("Edges,,\n,,\n,Target,Source\n,1,2\n,1,3", "e.csv"),
        (",source,target\n0,2,1\n1,3,1", "e.csv"),
        ("2\t1\n3\t1", "e.tsv"),
        ("2\t1\n3\t1", "e"),
        ("2.000e+00 1.000e+00\n3.000e+00 １", "e"),
        ("[[2.0, 1], [3, 1.0]]", "e"),
        ("  2   1  # first\n3 1 {}\n", "e"),
        ("The edges of a small tree\nfrom to\n2 1\n3 1", "e"),
        ("tail,head\n2,1\n3,1", "e"),
        ("# ToNodeId\tFromNodeId\n1\t2\n1\t3", "e"),
        ("[[2, 1],\n [3, 1, null]]", "e"),
        ('{"edges": [{"target": 1, "source": 2}, {"source": 3, "target": 1}]}', "e.json"),
    ],
)
def test_an_edge_list(tmp_path, content, name):
    assert read_silently(tmp_path, content, name) == FORK


def test_vertices_named_like_a_header_stay_vertices(tmp_path):
    assert read_silently(tmp_path, "u, v\n2->1") == [MixedQuiver("u, v"), MixedQuiver("2->1")]


def test_the_further_columns(tmp_path):
    text = (
        "graph;from;to;type;colour;multiplicity\nA;2;1;directed;;2\nB;2;1;;Red;1\nA;1;2;undirected"
    )
    assert read_silently(tmp_path, text) == [
        MixedQuiver("2->1, 2->1, 1--2"),
        MixedQuiver("2->1:red"),
    ]
    (G,) = read_silently(tmp_path, "2 1 Red\n3 1 BLUE")
    assert G.omega_rb() == QQ((-1, 6))
    assert read_silently(tmp_path, "u v\nv w cut") == [MixedQuiver("u->v, v--w")]


@pytest.mark.parametrize(
    ("content", "same", "words"),
    [
        ("j,i\n2,1\n3,1", "2->1, 3->1", "'j i' is taken for a heading"),
        ("x,y\na,b\nb,c", "x->y, a->b, b->c", "'x y' is read as an edge"),
        ("2,1\n3,1\nTotal,2", "2->1, 3->1, Total->2", "'Total' is read as a vertex"),
        ("2,1,3\n3,1,1", "2->1:3, 3->1:1", "third column"),
        ("source,target,weight\n2,1,3", "2->1", "'weight' is passed over"),
        ("0,1\n0,0", "0->1, 0->0", "adjacency matrix"),
    ],
)
def test_a_doubtful_row_or_column_is_named(tmp_path, content, same, words):
    found, (said,) = read_with_warnings(tmp_path, content, "e.csv")
    assert found == [MixedQuiver(same)] and words in said


@pytest.mark.parametrize(
    ("content", "name", "words"),
    [
        ("2,1\n3,", "e.csv", "line 2, column 1: a row needs both ends"),
        ("#N/A,1\n3,1", "e.csv", "line 1.*both ends"),
        ("2,1\n3,NaN", "e.csv", "both ends.*'NaN' stands for no value"),
        ("2,1\n3;1", "e.csv", "line [12]"),
        ("(2,1)\n(3,1)", "e.csv", "name of a vertex"),
        ('2,1\n"3,1', "e.csv", "line 2.*quotes"),
        ("2,1,a,b", "e.csv", "4 cells"),
        ("from,to\n2,1\nfrom,to\n3,1", "e.csv", "several graphs"),
        ("from,to,type\n2,1,sideways", "e.csv", "sideways"),
        ("name\n2->1, 3->1 x", "e.csv", 'format="text"'),
        ("[[2, 1],\n [3, 1", "e", "line 2.*not valid JSON"),
        ("[[2, 1], [3, true]]", "e", "found .3, true"),
        ('{"graph": "G", "edges": [[2, 1]]}', "e", "expected a list of edges"),
        ("[" * 10**5, "e", "not valid JSON"),
        ("Bw\nB", "e.g6", "line 2.*takes 2 characters"),
        (":~~~~~~~~", "e", "gigabytes"),
        (":Fa@x^\n;bd", "e", "incremental"),
        ("version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 1", "e.m", "git lfs pull"),
        ("(* Content-type: application/vnd.wolfram.mathematica *)", "e.nb", "notebook.*Put"),
        ("(*CacheID: 1*)\nNotebook[{\nCell[1]}]", "e", "notebook.*Put"),
        ("```json\n[[2, 1]]\n```", "e.json", "Markdown"),
        ("<!DOCTYPE html>", "e.m", "web page"),
    ],
    ids=lambda x: x[:20],
)
def test_errors(tmp_path, content, name, words):
    with pytest.raises(ValueError, match=words):
        read_silently(tmp_path, content, name)


def test_a_spreadsheet_is_named(tmp_path):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("xl/workbook.xml", "")
    with pytest.raises(ValueError, match="save the sheet as CSV"):
        read_silently(tmp_path, packed.getvalue(), "e.xlsx")


@pytest.mark.parametrize(
    ("content", "as_documented", "options", "meant"),
    [
        ("2,1\n3,1\n", ["1, 2", "1, 3"], {"format": "edges"}, ["2->1, 3->1"]),
        ("2->1\n3->1\n4->1", ["2->1", "3->1", "4->1"], {"format": "edges"}, ["2->1, 3->1, 4->1"]),
        (
            "2->1, # a\n\n3->1\n1--2,",
            ["2->1", "3->1", "1--2"],
            {"format": "wrapped"},
            ["2->1, 3->1", "1--2"],
        ),
        ("A_\n", ["A_"], {"format": "graph6"}, ["0--1"]),
        (
            gzip.compress(b"A_\nBw", mtime=0),
            ["A_", "Bw"],
            {"format": "graph6"},
            ["0--1", "0--1, 0--2, 1--2"],
        ),
        ("2->1, 2->1:White", ["2->1, 2->1:White"], {"basis": "BW"}, ["2->1, 2--1"]),
        ("2->1, 1--e1, e2->2", ["2->1, 1--e1, e2->2"], {"legs": "drop"}, ["2->1"]),
        ("{1 <-> e[1], 1 <-> e[2]}", ['1--"e[1]", 1--"e[2]"'], {"legs": "drop"}, ["1"]),
    ],
)
@pytest.mark.filterwarnings("ignore::UserWarning")
def test_a_trap_warns_and_names_the_option(tmp_path, content, as_documented, options, meant):
    found, said = read_with_warnings(tmp_path, content)
    ((name, value),) = options.items()
    assert found == list(map(MixedQuiver, as_documented))
    assert len(said) == 1 and f'{name}="{value}"' in said[0]
    assert read_silently(tmp_path, content, **options) == list(map(MixedQuiver, meant))


def test_legs_of_a_text_and_where_the_warning_points():
    text = "Graph[{1, 2, e1, e2}, {2 -> 1, 1 <-> 2, 1 <-> e1, 2 <-> e2}]"
    with pytest.warns(UserWarning, match="read_diagrams") as caught:
        assert MixedQuiver(text).order() == 4
    assert [warning.filename for warning in caught] == [__file__]
    assert MixedQuiver(text, legs="drop").omega_bw() == QQ((-1, 2))
    assert MixedQuiver([(2, 1), (1, "e1")], legs="drop") == MixedQuiver("2->1")
    with pytest.raises(ValueError, match="unknown legs"):
        MixedQuiver(text, legs="remove")


def test_graph6_and_sparse6_as_networkx_writes_them(tmp_path):
    simple = [networkx.gnp_random_graph(n, 0.3, seed=n) for n in (*range(1, 18), 28, 60, 70)]
    multiple = [networkx.MultiGraph([(0, 0), (0, 1), (0, 1), (2, 2)])]
    # With 2^k vertices and none of the edges at the last, the padding could pass for a loop.
    padded = [networkx.empty_graph(n) for n in (2, 4, 8, 16)]
    for G in padded:
        G.add_edge(len(G) - 2, 0)
    for listed, write, name in (
        (simple, networkx.to_graph6_bytes, "g.g6.gz"),
        (simple + multiple + padded, networkx.to_sparse6_bytes, "g.s6.gz"),
    ):
        content = b"".join(write(G, header=False) for G in listed)
        assert read_silently(tmp_path, content) == list(map(MixedQuiver, listed))
        assert read_silently(tmp_path, gzip.compress(content), name) == list(
            map(MixedQuiver, listed)
        )
    assert MixedQuiver(">>graph6<<Bw") == MixedQuiver(Graph(graphs.CompleteGraph(3)))
    assert MixedQuiver("&AG") == MixedQuiver("1->0")


@pytest.mark.parametrize("suffix", [".csv", ".jsonl", ".jsonl.gz"])
@pytest.mark.parametrize("basis", ["BW", "RB", "DU"])
def test_a_table_reads_back_under_any_name(tmp_path, basis, suffix):
    table = magnusian([1, 2, 3], [0, 1], basis=basis)
    table.export(path := tmp_path / f"t{suffix}")
    quivers = [term.quiver for term in table]
    assert read_quivers(path) == quivers == read_silently(tmp_path, path.read_bytes())


@pytest.mark.parametrize(
    ("suffix", "change", "words"),
    [
        (".jsonl", lambda text: text[: text.rindex("{")], "cut off"),
        (".jsonl", lambda text: text.replace('"version":1', '"version":99'), "99"),
        (".csv", lambda text: text[: text.rindex('"') + 1], "cells"),
        (".csv", lambda text: text[: text.rindex('"')], "quotes"),
        (".csv", lambda text: text.replace('"2->1"', '"2->1, 2->1"'), "vertices and loops"),
    ],
)
def test_a_damaged_table_is_refused(tmp_path, suffix, change, words):
    magnusian([2, 3]).export(path := tmp_path / f"t{suffix}")
    with pytest.raises(ValueError, match=words):
        read_silently(tmp_path, change(path.read_text()), path.name)


def test_colour_codes_in_a_column_and_a_single_row(tmp_path):
    text = "source,target,color\n2,1,#ff0000\n3,1,#00F"
    assert read_silently(tmp_path, text) == [MixedQuiver("2->1:red, 3->1:blue")]
    assert read_silently(tmp_path, "a\tb\n") == [MixedQuiver("a->b")]


@pytest.mark.parametrize(
    ("text", "words"),
    [("Bw", "graph6"), ("2;1\n3;1", "isolated"), ('"2->1, 3->1"', "without quotes")],
)
def test_a_text_without_edges_that_seems_to_have_some(text, words):
    with pytest.warns(UserWarning, match=words):
        assert not MixedQuiver(text).directed_edges()


@pytest.mark.parametrize("name", ["e.csv", "e"])
@pytest.mark.parametrize("separator", ",;\t")
@pytest.mark.parametrize("line_end", ["\n", "\r\n"])
def test_a_quoted_cell_may_hold_line_breaks(tmp_path, name, separator, line_end):
    rows = [
        ["source\nnode", "target", "label", "note"],
        [2, 1, 'a "b"\n\n# c', "4,5\n6;7\t8"],
        ["x\ny", 1, "", '"\n'],
        ["z", 1, "", ""],
    ]
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator=line_end).writerows(rows)
    G = MixedQuiver([(2, 1, 'a "b"\n\n# c'), ("x\ny", 1), ("z", 1)])
    assert read_silently(tmp_path, text.getvalue(), name) == [G]


def test_lines_are_counted_past_a_cell_with_a_line_break(tmp_path):
    table = 'graph,omega\n"2->1,\n3->1",1/6\n'
    assert read_silently(tmp_path, table, "t.csv") == FORK
    with pytest.raises(ValueError, match="line 4, column 1: a row needs both ends"):
        read_silently(tmp_path, '2,1,"a\nb"\n# it\'s 5" long\n3,\n4,1,"c"', "e.csv")

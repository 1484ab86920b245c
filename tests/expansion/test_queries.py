"""Searching, filtering, streaming and converting a table, against Sage's own graphs."""

import csv
import gzip
import json
import random
import subprocess
import sys
import tracemalloc

import pytest
from sage.all import QQ, DiGraph, Graph, dumps, loads
from support import COMMAND, isomorphism_count

from sage_quantum_magnusian import (
    LimitExceeded,
    MixedQuiver,
    Oscillator,
    iter_expansion,
    limits,
    load_expansion,
    magnusian,
    merge_shards,
    write_magnusian,
)
from sage_quantum_magnusian.cli import main
from sage_quantum_magnusian.expansion.queries import lookup
from sage_quantum_magnusian.formats.jsonl import reader
from sage_quantum_magnusian.mixed_quiver.element import data_of


def shuffled(G, generator):
    names = dict(zip(G.vertices(), generator.sample("abcdefghijklmnop", G.order())))
    directed = [(names[u], names[v], x) for u, v, x in G.directed_edges()]
    undirected = [generator.sample([names[u], names[v]], 2) for u, v, _ in G.undirected_edges()]
    generator.shuffle(directed)
    return MixedQuiver(directed, undirected=undirected, vertices=sorted(names.values()))


@pytest.mark.parametrize(
    ("n", "loops", "basis"),
    [([1, 4], [0, 2], "BW"), (3, 2, "RB"), (3, 2, "DU"), (6, 0, "directed")],
)
def test_every_graph_is_found_under_other_names(n, loops, basis):
    table, generator = magnusian(n, loops, basis=basis), random.Random(1)
    for term in magnusian(n, loops, basis=basis, zeros=True):
        G = shuffled(term.quiver, generator)
        omega = {"BW": G.omega_bw, "RB": G.omega_rb}.get(basis, lambda t=term: t.omega)()
        assert (G in table) == (omega != 0)
        assert table.coefficient(G) == omega / G.symmetry_factor()


def test_a_loop_gives_the_quivers_that_indexing_does():
    table = magnusian([1, 5], [0, 2], basis="RB", max_degree=3)
    terms, rows = list(table), list(range(len(table)))
    for row in [*rows, *rows[::-7], *rows[100:130]]:
        assert data_of(terms[row].quiver) == data_of(table[row].quiver)


def test_equal_hashes_are_told_apart(monkeypatch):
    monkeypatch.setattr(lookup, "class_hashes", lambda order, edges: edges[:, 0, 0] * 0)
    table = magnusian(4)
    assert [table.coefficient(term.quiver) for term in table] == [t.coefficient for t in table]
    assert "2->1, 3->1, 4->1" not in table


def test_what_a_table_is_asked_with():
    table = magnusian(3, range(2))
    forms = ["a->b->c", [(3, 2), (2, 1)], DiGraph([(0, 1), (1, 2)]), "{3 -> 2, 2 -> 1}"]
    assert all(form in table and table.coefficient(form) == QQ((1, 3)) for form in forms)
    assert table[4] in table and table.coefficient(table[4]) == table[4].coefficient
    assert not any(x in table for x in (None, 5, 2.5, magnusian(3, basis="RB")[0], "1->2->1, 2->3"))
    assert magnusian(2, basis="RB").coefficient([(2, 1, "Blue")]) == QQ((1, 2))
    with pytest.warns(UserWarning, match="no graph"):
        assert "2->" not in table


@pytest.mark.parametrize(
    ("graph", "options", "words"),
    [
        ("2->1", {}, "number of vertices is 2"),
        ("3->2->1, 3--1, 3--1", {}, "loop number is 2"),
        ("2->1, 2->1, 3", {}, "not connected"),
        ("1->2->3->1", {}, "directed cycle"),
        ("3->2->1, 1--1", {}, "tadpole"),
        ("3->2:photon, 2->1", {}, "label 'photon'"),
        ("3->2:red, 2->1", {"basis": "RB"}, "red or blue"),
        ("3->2, 2--1", {"basis": "directed"}, "undirected edges"),
        ("3->2->1, 2--1", {"max_degree": 2}, "degree 3"),
        ("3->2->1, 2--1", {"irreducible": True}, "bridge"),
        ("3->2->1, 2--1", {"cuts": 0}, "cuts is 1"),
    ],
)
def test_a_graph_outside_the_range_is_an_error(graph, options, words):
    table = magnusian(3, range(2), **options)
    assert graph not in table
    with pytest.raises(ValueError, match=f"outside the table.*{words}"):
        table.coefficient(graph)


def test_only_a_true_zero_is_a_zero_in_a_part_of_a_table():
    whole, star = magnusian(4), "2->1, 3->1, 4->1"
    for part, words in [
        (whole.filter(lambda term: term != whole[0]), "the filter left it out"),
        (magnusian(4, shard=(2, 2)), "another shard"),
    ]:
        assert part.coefficient(star) == 0
        with pytest.raises(ValueError, match=words):
            part.coefficient(whole[0].quiver)


def properties(term):
    G = term.quiver
    edges = [edge[:2] for edge in G.directed_edges() + G.undirected_edges()]
    graph = Graph([G.vertices(), edges], multiedges=True, format="vertices_and_edges")
    rest = (edges[:k] + edges[k + 1 :] for k in range(len(edges)))
    parts = (Graph([G.vertices(), set(x)], format="vertices_and_edges") for x in rest)
    return {
        "vertices": graph.order(),
        "loops": graph.size() - graph.order() + 1,
        "cuts": len(G.undirected_edges()),
        "max_degree": max(graph.degree()),
        "irreducible": all(part.is_connected() for part in parts),
    }


@pytest.mark.parametrize("options", [{}, {"basis": "RB"}, {"basis": "DU", "zeros": True}], ids=str)
def test_the_keywords_of_a_filter(options):
    sizes = (range(1, 5 - bool(options)), range(3))
    table = magnusian(*sizes, **options)
    rows = [(term, properties(term)) for term in table]
    for keywords, keeps in [
        ({"vertices": [1, 3, 9]}, lambda p: p["vertices"] in (1, 3)),
        ({"loops": 1}, lambda p: p["loops"] == 1),
        ({"loops": 7}, lambda p: False),
        ({"max_degree": 3}, lambda p: p["max_degree"] <= 3),
        ({"cuts": range(1, 3)}, lambda p: p["cuts"] in (1, 2)),
        ({"irreducible": True}, lambda p: p["irreducible"]),
        ({"irreducible": True, "cuts": 0}, lambda p: p["irreducible"] and not p["cuts"]),
    ]:
        part = table.filter(**keywords)
        assert list(part) == [term for term, p in rows if keeps(p)]
        if keywords.keys() <= {"irreducible", "cuts", "max_degree"}:
            assert part == magnusian(*sizes, **options, **keywords)
    assert list(table.filter(cuts=0).filter(cuts=1)) == [] and type(table[:2]) is list


@pytest.mark.parametrize(
    ("arguments", "keywords", "error"),
    [((3,), {}, TypeError), ((), {"cuts": -1}, ValueError), ((), {"irreducible": "no"}, TypeError)],
)
def test_a_bad_filter(arguments, keywords, error):
    with pytest.raises(error):
        magnusian(3).filter(*arguments, **keywords)


@pytest.mark.parametrize("keeps", [lambda term: term.omega > 0, lambda term: False])
def test_a_filtered_table_says_so_wherever_it_goes(tmp_path, keeps):
    whole = magnusian(range(2, 4), range(3))
    table = whole.filter(keeps, max_degree=4)
    assert list(table) == [t for t in whole if keeps(t)]
    table.export(tmp_path / "t.jsonl")
    for copy in (table, loads(dumps(table)), load_expansion(tmp_path / "t.jsonl")):
        assert copy == table and "filtered" in repr(copy) and "filtered" in copy._repr_html_()
        with pytest.raises(ValueError, match="does not apply.*filtered"):
            copy.check()
    for suffix in (".jsonl", ".csv", ".wl", ".frm", ".tex", ".html"):
        table.export(tmp_path / f"t{suffix}")
        assert "filtered" in (tmp_path / f"t{suffix}").read_text()


def test_the_parts_of_a_table_add_up_on_an_oscillator():
    t, a, ad = QQ["t", "a", "ad"].gens()
    oscillator = Oscillator((t * a + ad) ** 3, time=t, annihilation=a, creation=ad)
    table = magnusian(3, range(3))
    irreducible = table.filter(irreducible=True)
    parts = [
        x.evaluate(oscillator) for x in (irreducible, table.filter(lambda t: t not in irreducible))
    ]
    assert all(parts) and sum(parts) == oscillator.magnus(3)


def test_filtered_shards_merge(tmp_path):
    paths = [tmp_path / f"{k}.jsonl.gz" for k in (1, 2)]
    write_magnusian(paths[0], 5, 2, irreducible=True, shard=(1, 2))
    magnusian(5, 2, irreducible=True, shard=(2, 2)).export(paths[1])
    merge_shards(paths, tmp_path / "merged.jsonl")
    assert load_expansion(tmp_path / "merged.jsonl") == magnusian(5, 2).filter(irreducible=True)


@pytest.mark.parametrize(
    "options",
    [{}, {"basis": "DU"}, {"basis": "DU", "beta": QQ["b"].gen(), "gamma": 10**30}],
    ids=str,
)
def test_a_data_frame_is_exact(options):
    table = magnusian(range(1, 4), [0, 2], **options)
    frame = table.to_pandas()
    assert frame.coefficient.sum() == sum(term.coefficient for term in table)
    for row, term in zip(frame.itertuples(), table, strict=True):
        assert isomorphism_count(MixedQuiver(row.graph), term.quiver) == row.symmetry_factor
        assert row.omega == term.omega and row.omega.parent() is term.omega.parent()
        p = properties(term)
        assert (row.vertices, row.loops, row.cuts) == (p["vertices"], p["loops"], p["cuts"])
    assert magnusian(1, 1).to_pandas().shape == (0, len(frame.columns))


def test_without_pandas_the_error_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "pandas", None)
    with pytest.raises(ImportError, match=r"\[pandas\]"):
        magnusian(2).to_pandas()


@pytest.fixture
def stored(tmp_path, monkeypatch):
    monkeypatch.setattr(reader, "_CHARACTERS_AT_ONCE", 1000)
    write_magnusian(tmp_path / "in.jsonl", [3, 4], range(3))
    return tmp_path / "in.jsonl"


def test_a_stream_gives_the_terms_before_a_cut(stored):
    terms, found = list(magnusian([3, 4], range(3))), []
    assert list(iter_expansion(stored)) == terms
    stored.write_text("".join(stored.read_text().splitlines(keepends=True)[:101])[:-5])
    with pytest.raises(ValueError, match="in.jsonl: line 101.*cut off"):
        found.extend(iter_expansion(stored))
    assert found == terms[:99]
    with pytest.raises(FileNotFoundError):
        iter_expansion(stored.with_name("missing.jsonl"))


@pytest.mark.slow
def test_streaming_and_converting_take_constant_memory(tmp_path):
    path = tmp_path / "t.jsonl.gz"
    count = write_magnusian(path, 7, 3)  # 20 MB as arrays, 70 MB as text
    tracemalloc.start()
    try:
        assert sum(1 for _ in iter_expansion(path)) == count
        assert main(["convert", str(path), "-o", str(tmp_path / "t.csv")]) == 0
        assert tracemalloc.get_traced_memory()[1] < 12e6
    finally:
        tracemalloc.stop()
    with limits(gigabytes=0.01), pytest.raises(LimitExceeded, match="iter_expansion"):
        load_expansion(path)


@pytest.mark.parametrize("suffix", [".jsonl", ".csv", ".wl", ".frm", ".tex", ".html"])
def test_convert_writes_what_export_does(tmp_path, stored, capsysbinary, suffix):
    table, expected, out = (
        magnusian([3, 4], range(3)),
        tmp_path / f"a{suffix}",
        tmp_path / f"b{suffix}",
    )
    flags = "--vertices 4 --loops 1-2 --cuts 1,2 --max-degree 3 --irreducible".split()
    part = table.filter(vertices=4, loops=[1, 2], cuts=[1, 2], max_degree=3, irreducible=True)
    for arguments, wanted in [(flags, part), ([], table)][: 1 + (suffix not in (".tex", ".html"))]:
        wanted.export(expected)
        assert main(["convert", str(stored), "-o", str(out), *arguments]) == 0
        assert f"wrote {len(wanted)} terms".encode() in capsysbinary.readouterr().out
        assert main(["convert", str(stored), "-o", "-", "--format", suffix[1:], *arguments]) == 0
        assert capsysbinary.readouterr().out == out.read_bytes() == expected.read_bytes()


def test_convert_keeps_a_shard_and_refuses_a_damaged_file(tmp_path, stored, capsys):
    shard, out = tmp_path / "shard.jsonl", tmp_path / "out.jsonl.gz"
    write_magnusian(shard, 5, 2, max_degree=3, shard=(1, 2))
    assert main(["convert", str(shard), "-o", str(out)]) == 0
    assert gzip.decompress(out.read_bytes()) == shard.read_bytes()
    assert main(["convert", str(stored), "-o", f"{out}.html", "--max-hours", "1e-6"]) == 1
    (tmp_path / "link.jsonl").symlink_to(shard)
    assert main(["convert", str(shard), "--cuts", "0", "-o", str(tmp_path / "link.jsonl")]) == 1
    stored.write_text(stored.read_text()[:-20])
    assert main(["convert", str(stored), "-o", str(out)]) == 1
    errors = capsys.readouterr().err
    assert "drawing every term" in errors and "the input too" in errors and "cut off" in errors
    assert gzip.decompress(out.read_bytes()) == shard.read_bytes()


@pytest.mark.parametrize("shard", [[], ["--shard", "1/2"]])
def test_a_table_goes_to_standard_output(tmp_path, capsysbinary, shard):
    arguments = ["table", "--vertices", "4", "--loops", "1", "--basis", "rb", *shard, "-o"]
    assert main([*arguments, "-", "--format", "jsonl"]) == 0
    streamed = capsysbinary.readouterr().out
    assert main([*arguments, str(tmp_path / "t.jsonl")]) == 0
    assert streamed == (tmp_path / "t.jsonl").read_bytes()
    assert json.loads(streamed.splitlines()[0])["basis"] == "RB"
    assert main([*arguments, "-", "--format", "xlsx"]) == 1
    assert b"unknown --format 'xlsx'; choose from jsonl" in capsysbinary.readouterr().err


@pytest.mark.slow
def test_a_pipeline():
    table = [*COMMAND, "table", "--vertices", "3", "--loops", "1", "--format", "jsonl.gz"]
    convert = [*COMMAND, "convert", "-", "--irreducible", "-o", "-", "--format", "csv"]
    text = subprocess.check_output(convert, input=subprocess.check_output(table)).decode()
    assert sorted(row["omega"] for row in csv.DictReader(text.splitlines())) == [
        "1/3",
        "1/6",
        "1/6",
    ]

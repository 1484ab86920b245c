import csv
import json
import random
import shutil
import subprocess

import pytest
from sage.all import GF, QQ, SR, dumps, loads, sqrt

from sage_quantum_magnusian import (
    MixedQuiver,
    load_expansion,
    magnusian,
    read_quivers,
    write_magnusian,
)
from sage_quantum_magnusian.formats import registry as formats
from sage_quantum_magnusian.formats.jsonl import reader
from sage_quantum_magnusian.runtime import compiled

TABLES = {
    "BW": lambda: magnusian(range(1, 5), range(3), convention="physics"),
    "RB": lambda: magnusian([2, 3], 1, basis="RB", zeros=True),
    "DU": lambda: magnusian(3, range(3), basis="DU", zeros=True, max_degree=3),
    "univariate": lambda: magnusian(3, 2, basis="DU", beta=1 - QQ["b"].gen(), gamma=QQ((2, 3))),
    "symbolic": lambda: magnusian(3, 2, basis="DU", beta=SR.var("b") + 1, gamma=SR.var("c")),
    "one named parameter": lambda: magnusian(3, 1, basis="DU", beta=QQ["b"].gen()),
    "one symbolic parameter": lambda: magnusian(3, 1, basis="DU", gamma=SR.var("c")),
    "large numbers": lambda: magnusian(2, 40, basis="directed", beta=QQ((10**200, 7))),
    "empty": lambda: magnusian(1, 1),
    "many vertices": lambda: magnusian(11, max_degree=2),
    "filtered": lambda: magnusian(4, 2, cuts=[0, 2], irreducible=True),
    "shard": lambda: magnusian(4, 1, shard=(2, 2)),
}


@pytest.mark.parametrize("suffix", [".jsonl", ".jsonl.gz"])
@pytest.mark.parametrize("name", TABLES)
def test_round_trip(tmp_path, name, suffix):
    table, path = TABLES[name](), tmp_path / f"table{suffix}"
    table.export(path)
    for copy in (load_expansion(path), loads(dumps(table))):
        assert copy == table and repr(copy) == repr(table)
        assert [t.omega.parent() for t in copy] == [t.omega.parent() for t in table]


def test_jsonl_is_plain_json(tmp_path):
    table = magnusian(3, 1, basis="RB")
    table.export(tmp_path / "t.jsonl")
    header, *terms, closing = map(json.loads, (tmp_path / "t.jsonl").read_text().splitlines())
    assert (header["version"], header["basis"], header["convention"]) == (1, "RB", "math")
    assert closing == {"count": len(table)}
    assert [(MixedQuiver(t["directed"]), QQ(t["omega"]), t["sigma"]) for t in terms] == [
        (t.quiver, t.omega, t.symmetry_factor) for t in table
    ]


@pytest.mark.parametrize("suffix", [".jsonl", ".jsonl.gz"])
def test_every_cut_is_noticed(tmp_path, suffix):
    path = tmp_path / f"table{suffix}"
    magnusian(3).export(path)
    content = path.read_bytes()
    for length in range(2, len(content) - 1):
        path.write_bytes(content[:length])
        with pytest.raises(ValueError, match="cut off"):
            load_expansion(path)


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version":1', '"version":3', "line 1: .*version 3, which is newer"),
        ("sage_quantum_magnusian table", "other", "not a table file"),
        ('"basis":"BW",', "", "'basis' is missing"),
        ('"count":3', '"count":4', "closing count is 4, but the file has 3"),
        ('"count":3}', '"count":3}\n{}', "line 6: .*after the closing count"),
        ('"omega":"1/3"', '"omega":0.33', "line .: 0.33 is not an exact value"),
        ('"omega":"1/3"', '"omega":"__import__(1)"', "not an exact value"),
        ('"omega":"1/3"', '"omega":"1/0"', "not an exact value"),
        ('"sigma":1', '"sigma":0', "sigma must be at least 1"),
        ("[2,1]", "[2,9]", r"\[2, 9\] cannot be"),
        ("[2,1]", "[2,1", "line 2, column .*not valid JSON"),
        ("[2,1]", "[" * 10**5, "line 2"),
        ('{"vertices":3', '{"vertices":99', "does not belong"),
    ],
    ids=lambda x: x[:20],
)
def test_a_damaged_file_says_what_is_wrong(tmp_path, old, new, words):
    path = tmp_path / "table.jsonl"
    magnusian(3).export(path)
    path.write_text(path.read_text().replace(old, new, 1))
    with pytest.raises(ValueError, match=words):
        load_expansion(path)


@pytest.mark.parametrize("read", [load_expansion, read_quivers])
@pytest.mark.parametrize("field", ["vertices", "loops", "cuts", "ring", "shard"])
@pytest.mark.parametrize("value", ["3", ["3"], [3, "x"], [[3]]], ids=str)
def test_a_header_with_a_value_of_the_wrong_kind(tmp_path, read, field, value):
    magnusian(3, cuts=0).export(path := tmp_path / "table.jsonl")
    header, rest = path.read_text().split("\n", 1)
    path.write_text(json.dumps(json.loads(header) | {field: value}) + "\n" + rest)
    with pytest.raises(ValueError, match=f"line 1: {field} must be an (integer|object)"):
        read(path)


def outcome(path):
    try:
        return [(t.quiver, t.omega, t.symmetry_factor) for t in load_expansion(path)]
    except ValueError as error:
        return str(error)


@pytest.mark.parametrize(
    "options", [{"basis": "DU"}, {"basis": "RB"}, {"shard": (1, 1)}, {"cuts": 1}], ids=str
)
def test_the_kernel_and_the_json_parser_agree_on_mutated_files(tmp_path, monkeypatch, options):
    path, generator = tmp_path / "table.jsonl", random.Random(0)
    magnusian([1, 2, 3], [0, 1], **options).export(path)
    content, kinds = path.read_bytes(), set()
    monkeypatch.setattr(reader, "_CHARACTERS_AT_ONCE", 300)
    for _ in range(150):
        k = generator.randrange(content.index(b"\n"), len(content))
        new = generator.choice([b"", *(bytes([c]) for c in b'0123 ,[]"}\n\\-'), b"[2,1],", b"1.0"])
        path.write_bytes(content[:k] + new + content[k + generator.randrange(2) :])
        found = outcome(path)
        with monkeypatch.context() as patch:
            patch.setattr(compiled, "_kernel", None)
            assert outcome(path) == found
        kinds.add(type(found))
    assert kinds == {str, list}


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_file_saved_on_windows(tmp_path, encoding):
    path, table = tmp_path / "table.jsonl", magnusian(3, 1)
    table.export(path)
    path.write_bytes(path.read_text().replace("\n", " \r\n\r\n").encode(encoding))
    assert load_expansion(path) == table


def test_csv(tmp_path):
    table = TABLES["DU"]()
    table.export(tmp_path / "t.csv")
    with open(tmp_path / "t.csv", newline="") as stream:
        rows = list(csv.DictReader(stream))
    ring = table.beta.parent()
    assert [
        (
            MixedQuiver(r["graph"]),
            ring(r["omega"]),
            int(r["symmetry_factor"]),
            ring(r["coefficient"]),
        )
        for r in rows
    ] == [(t.quiver, t.omega, t.symmetry_factor, t.coefficient) for t in table]


@pytest.mark.skipif(not shutil.which("form"), reason="needs FORM")
def test_form_adds_up_the_coefficients(tmp_path):
    table = magnusian(range(1, 5), range(3), basis="DU")
    table.export(tmp_path / "table.frm")
    rules = "".join(
        f"id {f} = 1;\n" for f in ("vertices(i?)", "directed(i?,j?)", "undirected(i?,j?)")
    )
    program = (
        f"Symbols i,j;\n#include table.frm\n{rules}id beta = 3;\nid gamma = 5;\nPrint;\n.end\n"
    )
    (tmp_path / "main.frm").write_text(program)
    output = subprocess.check_output(["form", "-q", "main.frm"], cwd=tmp_path, text=True)
    printed = "".join(output.rpartition("Magnusian =")[2].split()).rstrip(";")
    assert QQ(printed) == sum(term.coefficient(3, 5) for term in table)


@pytest.mark.parametrize("suffix", [".jsonl", ".csv", ".wl", ".m", ".frm", ".tex", ".html"])
def test_streaming_and_export_write_the_same(tmp_path, suffix):
    magnusian([2, 4], 1).export(tmp_path / f"a{suffix}")
    assert write_magnusian(tmp_path / f"b{suffix}", [2, 4], 1) == len(magnusian([2, 4], 1))
    assert (tmp_path / f"a{suffix}").read_bytes() == (tmp_path / f"b{suffix}").read_bytes()
    assert len(list(tmp_path.iterdir())) == 2


@pytest.mark.parametrize("suffix", [".jsonl", ".csv", ".wl", ".frm"])
def test_the_kernel_writes_what_python_does(tmp_path, monkeypatch, suffix):
    tables = [TABLES[name]() for name in ("BW", "RB", "DU", "large numbers", "many vertices")]

    def contents():
        for table in tables:
            table.export(tmp_path / f"t{suffix}")
            yield (tmp_path / f"t{suffix}").read_bytes()

    expected = list(contents())
    monkeypatch.setattr(compiled, "_kernel", None)
    assert list(contents()) == expected


def test_a_damaged_pickle_is_refused():
    restore, (version, (request, shard, [(sector, edges, *rest)])) = magnusian(2).__reduce__()
    with pytest.raises(ValueError, match="damaged"):
        restore(version, (request, shard, [(sector, b"\xff" + edges[1:], *rest)]))


def test_an_interrupted_write_leaves_the_old_file(tmp_path, monkeypatch):
    def interrupted(listing):
        yield b"half"
        raise KeyboardInterrupt

    path = tmp_path / "table.csv"
    path.write_text("old")
    monkeypatch.setitem(formats.FORMATS, "csv", formats.Format((".csv",), write=interrupted))
    with pytest.raises(KeyboardInterrupt):
        magnusian(3).export(path)
    assert [(p.name, p.read_text()) for p in tmp_path.iterdir()] == [("table.csv", "old")]


@pytest.mark.parametrize(
    ("name", "beta", "words"),
    [
        ("t.xlsx", 0, "names no format"),
        ("t.jsonl", 0.5, "rational numbers and polynomials"),
        ("t.csv", GF(7)(2), "rational numbers and polynomials"),
        ("t.jsonl", sqrt(2), "rational numbers and polynomials"),
        ("t.wl", QQ["Quit"].gen(), "Mathematica would misread"),
        ("t.wl", QQ["b_0"].gen(), "Mathematica would misread"),
        ("t.frm", QQ["red"].gen(), "FORM would misread"),
    ],
)
def test_what_cannot_be_written_is_refused(tmp_path, name, beta, words):
    with pytest.raises(ValueError, match=words):
        magnusian(2, 1, basis="directed", beta=beta).export(tmp_path / name)
    assert not list(tmp_path.iterdir())

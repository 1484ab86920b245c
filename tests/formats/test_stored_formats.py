"""What a release stored must open in every later one. Add samples here, and never change one."""

import json
import shutil

import pytest
from sage.all import QQ, load
from support import SAMPLES

from sage_quantum_magnusian import (
    ContractionHopfAlgebra,
    MixedQuiver,
    load_expansion,
    magnusian,
    merge_shards,
    write_magnusian,
)
from sage_quantum_magnusian.cli import main
from sage_quantum_magnusian.hopf.basis import _restore_monomial
from sage_quantum_magnusian.mixed_quiver.element import _restore_quiver


def values(table):
    return [(term.quiver.to_text(), str(term.omega), term.symmetry_factor) for term in table]


DU_TERMS = [("2->1", "-1/2", 1), ("2->1, 2->1", "-1/2*beta", 2), ("2->1, 1--2", "-1/2*gamma", 1)]


def test_table_files_of_version_1(tmp_path):
    assert values(load_expansion(SAMPLES / "table-v1.jsonl")) == DU_TERMS
    shards = sorted(SAMPLES.glob("shard-v1-*.jsonl.gz"))
    assert merge_shards(shards, tmp_path / "merged.jsonl") == 4
    table = load_expansion(tmp_path / "merged.jsonl")
    assert table.basis == "RB" and sorted(term.omega for term in table) == [
        QQ((k, 2)) for k in (-1, -1, 1, 1)
    ]


def test_a_filtered_table_of_version_2():
    for table in (load_expansion(SAMPLES / "table-v2.jsonl"), load(str(SAMPLES / "table-v2.sobj"))):
        assert values(table) == [DU_TERMS[1], ("2->1, 2->1, 1--2", "-1/2*beta*gamma", 2)]
        assert "0-1 cuts, irreducible), filtered" in repr(table)


def test_a_table_that_is_not_filtered_stays_in_version_1(tmp_path):
    table = magnusian(2, [0, 1], basis="DU")
    table.export(tmp_path / "t.jsonl")
    assert (tmp_path / "t.jsonl").read_bytes() == (SAMPLES / "table-v1.jsonl").read_bytes()
    version, (request, _, _) = table.__reduce__()[1]
    assert (version, len(request)) == (1, 8)


def test_shards_of_bounded_degree_without_sums(tmp_path):
    with pytest.warns(UserWarning, match="no share of the sum rule"):
        merge_shards(sorted(SAMPLES.glob("bounded-shard-v1-*")), tmp_path / "merged.jsonl")
    assert load_expansion(tmp_path / "merged.jsonl").check()


def test_the_command_line_gives_a_warning_as_one_plain_line(tmp_path, capsys):
    shards = map(str, SAMPLES.glob("bounded-shard-v1-*"))
    assert main(["merge", *shards, "-o", str(tmp_path / "merged.jsonl")]) == 0
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("quantum-magnusian: warning: ") and ".py" not in line


@pytest.mark.parametrize("is_link", [False, True])
def test_an_unfinished_run_of_bounded_degree_without_sums(tmp_path, is_link):
    path = tmp_path / "bounded-run-v1.jsonl"
    for suffix in ("partial", "progress"):
        shutil.copy(SAMPLES / f"{path.name}.{suffix}", tmp_path)
    if is_link:
        path.symlink_to("target")
    write_magnusian(path, 5, max_degree=3)
    assert load_expansion(path).check() and len(list(tmp_path.iterdir())) == 1 + is_link


def test_an_unfinished_run_of_version_1(tmp_path):
    for suffix in ("partial", "progress"):
        shutil.copy(SAMPLES / f"run-v1.jsonl.{suffix}", tmp_path)
    assert json.loads((tmp_path / "run-v1.jsonl.progress").read_text())["units"] == 1
    write_magnusian(tmp_path / "run-v1.jsonl", 2, [0, 1], basis="DU")
    assert values(load_expansion(tmp_path / "run-v1.jsonl")) == DU_TERMS


@pytest.mark.parametrize("sage", ["passagemath-10.8", "sagemath-9.5"])
def test_pickles_of_version_1(sage):
    stored = load(str(SAMPLES / f"objects-v1-{sage}.sobj"))
    H = ContractionHopfAlgebra(QQ)
    x = H("2->1:a, 3->2, 3--1, 1->1") / H.bullet() + QQ((1, 2))
    assert stored["quiver"] == MixedQuiver("3->2:a, 1--3") and stored["quiver"].edge_numbers() == [
        1,
        2,
    ]
    assert stored["element"] == x and stored["tensor"] == x.coproduct()
    assert values(stored["table"]) == DU_TERMS and stored["term"] == magnusian(2)[0]
    assert str(stored["oscillator"].magnus(2)) == "1/12*t^3"
    assert str(stored["vertex"].magnus(2)) == "1/12*t^3*g^2"
    assert stored["form"](H("2->1") + 5) == 4
    assert stored["series"]["2->1:blue"] == QQ((1, 2))
    assert [check.holds for check in stored["report"]] == [True] and stored["murua"].sum() == QQ(
        (1, 3)
    )


def test_a_pickle_need_not_hold_the_canonical_form_of_this_sage():
    H = ContractionHopfAlgebra(QQ)
    for edges in ([(0, 1), (1, 2)], [(2, 0), (1, 2)]):
        index = _restore_monomial(1, (2, 3, [(u, v, None, True) for u, v in edges]))
        assert H.monomial(index) == H("3->2->1, 4, 5")


def test_a_newer_pickle_says_so():
    with pytest.raises(ValueError, match="newer"):
        _restore_quiver(2, ())

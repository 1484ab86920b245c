"""Shards, resumed runs and executors all give the table of one uninterrupted process."""

import gzip
import json
import subprocess
import sys
import time

import pytest
from support import run_command

from sage_quantum_magnusian import load_expansion, magnusian, merge_shards, write_magnusian
from sage_quantum_magnusian.expansion.running import merging, resumable
from sage_quantum_magnusian.formats.jsonl.reader import Reader


@pytest.fixture
def shards(tmp_path):
    paths = [tmp_path / f"{k}.jsonl{'.gz' * (k % 2)}" for k in range(1, 6)]
    for k, path in enumerate(paths, 1):
        write_magnusian(path, [4, 5], range(3), basis="DU", shard=(k, 5))
    return paths


def test_shards_merge_to_the_whole_file(tmp_path, shards):
    count = write_magnusian(tmp_path / "whole.jsonl", [4, 5], range(3), basis="DU")
    assert merge_shards(reversed(shards), tmp_path / "merged.jsonl") == count
    assert (tmp_path / "merged.jsonl").read_bytes() == (tmp_path / "whole.jsonl").read_bytes()
    assert all(len(load_expansion(path)) < count / 2 for path in shards)


def test_wrong_sets_of_shards_are_refused(tmp_path, shards):
    text = shards[1].read_text()
    variants = {
        "cut": text[: len(text) // 2],
        "altered": text.replace('"sigma":1', '"sigma":7', 1),
        "plan": text.replace('"plan":"', '"plan":"0'),
        "other": text.replace('"zeros":false', '"zeros":true'),
        "sums": text.rpartition('"sums"')[0] + '"sums":[]}\n',
    }
    for name, content in variants.items():
        (tmp_path / f"{name}.jsonl").write_text(content)
    for second, words in [
        ([], "missing: 2"),
        ([shards[1], shards[0]], "shard 1 is doubled"),
        ([tmp_path / "cut.jsonl"], "cut.jsonl: .*cut off"),
        ([tmp_path / "altered.jsonl"], "altered.jsonl: .*damaged"),
        ([tmp_path / "plan.jsonl"], "divide the table differently"),
        ([tmp_path / "other.jsonl"], "differ in their table"),
        ([tmp_path / "sums.jsonl"], "wrong or incomplete"),
    ]:
        with pytest.raises(ValueError, match=words):
            merge_shards([shards[0], *second, *shards[2:]], tmp_path / "merged.jsonl")
        assert not (tmp_path / "merged.jsonl").exists()


@pytest.fixture
def packed_shards(tmp_path, monkeypatch):
    monkeypatch.setattr(merging, "_READ_AT_ONCE", 100)
    paths = [tmp_path / f"{k}.jsonl.gz" for k in (1, 2, 3)]
    for k, path in enumerate(paths, 1):
        write_magnusian(path, [4, 5], range(2), shard=(k, 3))
    write_magnusian(tmp_path / "whole.jsonl.gz", [4, 5], range(2))
    return paths


def test_packed_shards_are_copied(tmp_path, packed_shards, monkeypatch, either_path):
    monkeypatch.setattr(Reader, "term_text", None)
    merge_shards(packed_shards, tmp_path / "merged.jsonl.gz")
    assert (tmp_path / "merged.jsonl.gz").read_bytes() == (tmp_path / "whole.jsonl.gz").read_bytes()


@pytest.mark.parametrize(
    "repacked",
    [
        lambda lines: [b"".join(lines)],
        lambda lines: [lines[0], b"".join(lines[1:9]), b"".join(lines[9:])],
        lambda lines: [*lines[:9], lines[9][:20], lines[9][20:], *lines[10:]],
        lambda lines: [*lines[:9], *(x.replace(b"\n", b"\r\n") for x in lines[9:])],
        lambda lines: [*lines, b"\n"],
    ],
)
def test_a_shard_that_was_packed_again_merges(tmp_path, packed_shards, repacked):
    lines = gzip.decompress(packed_shards[1].read_bytes()).splitlines(keepends=True)
    packed_shards[1].write_bytes(b"".join(map(gzip.compress, repacked(lines))))
    merge_shards(packed_shards, tmp_path / "merged.jsonl.gz")
    merged, whole = ((tmp_path / f"{x}.jsonl.gz").read_bytes() for x in ("merged", "whole"))
    assert gzip.decompress(merged) == gzip.decompress(whole)


def test_damage_in_a_packed_shard_is_noticed(tmp_path, packed_shards):
    content = packed_shards[1].read_bytes()
    head, first, *terms, closing = gzip.decompress(content).splitlines(keepends=True)
    spoiled = [content[:k] for k in range(300, len(content), 97)]
    spoiled.append(content[:-600] + bytes([content[-600] ^ 1]) + content[-599:])
    for lines in (
        [head, *terms, closing],
        [head, first, first, *terms, closing],
        [head, first.replace(b'"sigma":', b'"sigma":1'), *terms, closing],
        [head, first, *terms],
        [head, first, *terms, closing, first],
        [head, first, *terms, closing.replace(b'"count":', b'"count":1')],
    ):
        spoiled.append(b"".join(map(gzip.compress, lines)))
    for data in spoiled:
        packed_shards[1].write_bytes(data)
        with pytest.raises(ValueError, match="2.jsonl.gz: "):
            merge_shards(packed_shards, tmp_path / "merged.jsonl.gz")
    assert not (tmp_path / "merged.jsonl.gz").exists()


def test_more_shards_than_units(tmp_path):
    paths = [tmp_path / f"{k}.jsonl" for k in range(1, 10)]
    for k, path in enumerate(paths, 1):
        magnusian(3, shard=(k, 9)).export(path)
    merge_shards(paths, tmp_path / "merged.jsonl")
    assert load_expansion(tmp_path / "merged.jsonl") == magnusian(3)


@pytest.mark.parametrize("suffix", [".jsonl", ".jsonl.gz"])
def test_an_interrupted_run_does_only_the_rest(tmp_path, monkeypatch, suffix):
    path, compute, calls = tmp_path / f"table{suffix}", resumable.compute_block, []

    def counted(request, unit):
        calls.append(unit)
        if len(calls) == 4:
            raise KeyboardInterrupt
        return compute(request, unit)

    monkeypatch.setattr(resumable, "compute_block", counted)
    with pytest.raises(KeyboardInterrupt):
        write_magnusian(path, 5, 2)
    assert not path.exists()
    with pytest.raises(ValueError, match="unfinished run with other options"):
        write_magnusian(path, 5, 1)
    with open(f"{path}.partial", "ab") as stream:
        stream.write(b"what a killed run wrote after its last checkpoint")
    write_magnusian(path, 5, 2)
    assert len(calls) == len(set(calls)) + 1
    assert load_expansion(path) == magnusian(5, 2) and list(tmp_path.iterdir()) == [path]


HALTS_AT_A_CHECKPOINT = """
import itertools, signal, sys
from sage_quantum_magnusian.expansion.running import merging, resumable
from sage_quantum_magnusian.formats.jsonl.reader import Reader
from sage_quantum_magnusian.cli import main
compute, calls = resumable.compute_block, itertools.count()
resumable.compute_block = lambda *unit: compute(*unit) if next(calls) < 20 else signal.pause()
resumable._CHECKPOINT_SECONDS = -1
main(sys.argv[1:])
"""


def units_done(path):
    progress = path.with_name(path.name + ".progress")
    return json.loads(progress.read_text())["units"] if progress.exists() else 0


@pytest.mark.slow
def test_a_killed_run_resumes(tmp_path):
    path = tmp_path / "table.jsonl.gz"
    arguments = ["table", "--vertices", "6", "--loops", "2", "--basis", "DU", "-o", str(path)]
    with subprocess.Popen([sys.executable, "-c", HALTS_AT_A_CHECKPOINT, *arguments]) as run:
        try:
            while not units_done(path):
                assert run.poll() is None, "the run ended before it could be killed"
                time.sleep(0.02)
            with pytest.raises(ValueError, match="another run is writing"):
                write_magnusian(path, 6, 2, basis="DU")
        finally:
            run.kill()
    assert not path.exists()
    assert run_command(*arguments, "--jobs", 2).returncode == 0
    write_magnusian(tmp_path / "whole.jsonl.gz", 6, 2, basis="DU")
    assert path.read_bytes() == (tmp_path / "whole.jsonl.gz").read_bytes()


def test_a_wrong_term_keeps_the_file_from_its_name(tmp_path, monkeypatch):
    compute = resumable.compute_block

    def doubled(request, unit):
        block = compute(request, unit)
        return block._replace(entries=[(2 * omega, sigma) for omega, sigma in block.entries])

    monkeypatch.setattr(resumable, "compute_block", doubled)
    with pytest.raises(ValueError, match="wrong or incomplete"):
        write_magnusian(tmp_path / "table.jsonl", 4)
    assert not (tmp_path / "table.jsonl").exists()

"""Shards and unfinished runs of older releases, and others that state no share of the count."""

import json
import shutil

import pytest
from sage.all import dumps, loads
from support import SAMPLES

from sage_quantum_magnusian import load_expansion, magnusian, merge_shards, write_magnusian

TABLE = {"vertices": 5, "loops": 2, "max_degree": 4, "basis": "DU", "gamma": 0}


@pytest.fixture
def paths(tmp_path):
    paths = [tmp_path / f"{k}.jsonl" for k in (1, 2, 3)]
    for k, path in enumerate(paths, 1):
        write_magnusian(path, shard=(k, 3), **TABLE)
    return paths


def test_a_shard_of_nothing_but_zeros_needs_no_sums(paths, tmp_path):
    last = loads(dumps(load_expansion(paths[2])))
    last.export(paths[2])
    assert json.loads(paths[2].read_text().splitlines()[-1]) == {"count": 0, "crc": 0, "sums": []}
    merge_shards(paths, tmp_path / "all.jsonl")
    assert load_expansion(tmp_path / "all.jsonl") == magnusian(**TABLE)


def test_an_emptied_shard_is_refused(paths, tmp_path):
    header = paths[0].read_text().splitlines()[0]
    paths[0].write_text(header + '\n{"count":0,"crc":0,"sums":[]}\n')
    with pytest.raises(ValueError, match="shard 1 is empty"):
        merge_shards(paths, tmp_path / "all.jsonl")
    assert not (tmp_path / "all.jsonl").exists()


IRREDUCIBLE = {"vertices": 4, "loops": 2, "irreducible": True}
OLD_SHARDS = [SAMPLES / f"irreducible-shard-v1-{k}.jsonl.gz" for k in (1, 2)]


def unfinished(folder, name):
    for suffix in ("partial", "progress"):
        shutil.copy(SAMPLES / f"{name}.{suffix}", folder)
    return folder / name


def test_irreducible_shards_of_the_first_plan_merge_only_with_each_other(tmp_path):
    merge_shards(OLD_SHARDS, tmp_path / "all.jsonl")
    assert load_expansion(tmp_path / "all.jsonl") == magnusian(4, 2).filter(irreducible=True)
    write_magnusian(tmp_path / "new.jsonl", shard=(2, 2), **IRREDUCIBLE)
    with pytest.raises(ValueError, match="divide the table differently"):
        merge_shards([OLD_SHARDS[0], tmp_path / "new.jsonl"], tmp_path / "mixed.jsonl")


def test_an_unfinished_shard_keeps_the_first_plan(tmp_path):
    path = unfinished(tmp_path, "irreducible-run-v1.jsonl")
    with pytest.raises(ValueError, match="other options"):
        write_magnusian(path, shard=(2, 2), **IRREDUCIBLE)
    write_magnusian(path, shard=(1, 2), **IRREDUCIBLE)
    merge_shards([path, OLD_SHARDS[1]], tmp_path / "all.jsonl")
    assert load_expansion(tmp_path / "all.jsonl").check()


def test_an_unfinished_run_of_version_2(tmp_path):
    path = unfinished(tmp_path, "irreducible-run-v2.jsonl")
    write_magnusian(path, **IRREDUCIBLE)
    assert load_expansion(path) == magnusian(4, 2).filter(irreducible=True)


def test_more_irreducible_shards_than_units(tmp_path):
    paths = [tmp_path / f"{k}.jsonl" for k in range(1, 21)]
    counts = [write_magnusian(x, shard=(k, 20), **IRREDUCIBLE) for k, x in enumerate(paths, 1)]
    assert 0 in counts and merge_shards(paths, tmp_path / "all.jsonl") == len(
        magnusian(**IRREDUCIBLE)
    )

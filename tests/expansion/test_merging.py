"""Shards that state no share of the count, as those of release 0.1 and of pickles do not."""

import json

import pytest
from sage.all import dumps, loads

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

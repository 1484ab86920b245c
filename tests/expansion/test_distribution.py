"""Shards, resumed runs and executors all give the table of one uninterrupted process."""

import json
import multiprocessing
import os
import signal
import subprocess
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from distributed import Client, LocalCluster
from support import COMMAND, run_command

from sage_quantum_magnusian import load_expansion, magnusian, merge_shards, write_magnusian
from sage_quantum_magnusian.expansion.running import resumable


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


def units_done(path):
    progress = path.with_name(path.name + ".progress")
    return json.loads(progress.read_text())["units"] if progress.exists() else 0


def test_a_killed_run_resumes(tmp_path):
    path = tmp_path / "table.jsonl.gz"
    arguments = ["table", "--vertices", "8", "--loops", "2", "--basis", "DU", "-o", str(path)]
    with subprocess.Popen([*COMMAND, *arguments]) as run:
        while not units_done(path):
            assert run.poll() is None, "the run ended before it could be killed"
            time.sleep(0.02)
        run.send_signal(signal.SIGSTOP)
        with pytest.raises(ValueError, match="another run is writing"):
            write_magnusian(path, 8, 2, basis="DU")
        run.kill()
    assert not path.exists()
    assert run_command(*arguments, "--jobs", 2).returncode == 0
    write_magnusian(tmp_path / "whole.jsonl.gz", 8, 2, basis="DU")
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


def test_executors_of_the_standard_library():
    expected = magnusian(5, range(3), basis="DU")
    for executor in (
        ThreadPoolExecutor(2),
        ProcessPoolExecutor(2, multiprocessing.get_context("spawn")),
    ):
        with executor:
            assert magnusian(5, range(3), basis="DU", executor=executor, in_flight=3) == expected


class KillsAWorker:
    """Passes the work on, and kills a process when it is well under way."""

    def __init__(self, executor, pid):
        self.executor, self.pid, self.submitted = executor, pid, 0

    def submit(self, *task):
        self.submitted += 1
        if self.submitted == 40:
            os.kill(self.pid, signal.SIGKILL)
        return self.executor.submit(*task)


def test_dask_with_a_worker_killed_midway(tmp_path):
    options = {"host": "127.0.0.1", "dashboard_address": None, "local_directory": tmp_path}
    with (
        LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster,
        Client(cluster) as client,
    ):
        executor = KillsAWorker(client.get_executor(), min(client.run(os.getpid).values()))
        assert magnusian(7, 2, executor=executor) == magnusian(7, 2)
        assert executor.submitted > 60

        path = tmp_path / "dask.jsonl"
        run = run_command(
            "table",
            "--vertices",
            5,
            "--loops",
            2,
            "--basis",
            "DU",
            "--scheduler",
            cluster.scheduler_address,
            "-o",
            path,
        )
        assert run.returncode == 0, run.stderr
        assert load_expansion(path) == magnusian(5, 2, basis="DU")

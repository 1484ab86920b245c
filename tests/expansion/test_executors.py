"""Executors give the table of one process, or say what went wrong. Each cluster is on loopback."""

import json
import multiprocessing
import os
import signal
import socket
import subprocess
import sys
import time
from concurrent.futures import BrokenExecutor, ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import contextmanager

import dask
import pytest
from distributed import Client, LocalCluster
from support import COMMAND, run_command

import sage_quantum_magnusian
from sage_quantum_magnusian import load_expansion, magnusian, write_magnusian
from sage_quantum_magnusian.cli import main
from sage_quantum_magnusian.expansion.enumeration import nauty
from sage_quantum_magnusian.expansion.running import failures, workers

LOOPBACK = {"host": "127.0.0.1", "dashboard_address": None}
SPAWN = multiprocessing.get_context("spawn")


@pytest.mark.slow
def test_executors_of_the_standard_library():
    expected = magnusian(5, range(3), basis="DU")
    for executor in (ThreadPoolExecutor(2), ProcessPoolExecutor(2, SPAWN)):
        with executor:
            assert magnusian(5, range(3), basis="DU", executor=executor, in_flight=3) == expected


OTHER_RINGS = """
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from distributed import Client
from sage.all import *
from sage_quantum_magnusian import magnusian

cubic = NumberField(polygen(QQ) ** 3 - 2, "c").gen()
betas = [QuadraticField(-3).gen(), CyclotomicField(5).gen(), cubic, GF(49, "g").gen(), sqrt(2), 0.3]
dask = lambda: Client(processes=False, n_workers=1, protocol="tcp", **%r)
for make in (ProcessPoolExecutor, ThreadPoolExecutor, dask):
    with make() as executor:
        for beta in betas:
            options = dict(basis="DU", beta=beta, gamma=2, max_degree=4)
            here, there = (magnusian(4, range(3), executor=x, **options) for x in (None, executor))
            assert here == there and here[0].omega.parent() is there[0].omega.parent(), beta
print("done")
"""


@pytest.mark.slow
def test_parameters_that_need_pari(tmp_path):
    command = [sys.executable, "-c", OTHER_RINGS % LOOPBACK]
    run = subprocess.run(command, capture_output=True, text=True, timeout=300, cwd=tmp_path)
    assert (run.returncode, run.stdout) == (0, "done\n"), run.stderr


def another_release():
    sage_quantum_magnusian.__version__ = "99"
    workers._fingerprint.cache_clear()


def another_nauty():
    run = nauty._run

    def backwards(command):
        lines, *rest = run(command)
        return lines[::-1], *rest

    nauty._run = backwards
    workers._fingerprint.cache_clear()


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        (another_release, RuntimeError, "order the graphs differently"),
        (another_nauty, RuntimeError, "order the graphs differently"),
        (lambda: os._exit(1), BrokenExecutor, "worker process died"),
    ],
)
def test_a_run_outlives_bad_workers(tmp_path, change, error, words):
    with (
        ProcessPoolExecutor(1, multiprocessing.get_context("fork"), change) as executor,
        pytest.raises(error, match=f"{words}.*resumes"),
    ):
        write_magnusian(tmp_path / "t.jsonl", 4, 1, executor=executor)
    assert write_magnusian(tmp_path / "t.jsonl", 4, 1) == len(magnusian(4, 1))


class KillsAWorker:
    """Passes the work on, and kills a process when it is well under way."""

    def __init__(self, executor, pid):
        self.executor, self.pid, self.submitted = executor, pid, 0

    def submit(self, *task):
        self.submitted += 1
        if self.submitted == 18:
            os.kill(self.pid, signal.SIGKILL)
        return self.executor.submit(*task)


@pytest.mark.slow
def test_dask_with_a_worker_killed_midway(tmp_path):
    options = {"n_workers": 2, "threads_per_worker": 1, "local_directory": tmp_path, **LOOPBACK}
    with LocalCluster(**options) as cluster, Client(cluster) as client:
        executor = KillsAWorker(client.get_executor(), min(client.run(os.getpid).values()))
        assert magnusian(6, range(3), executor=executor) == magnusian(6, range(3))
        assert executor.submitted > 30

        path, table = tmp_path / "dask.jsonl", "table --vertices 5 --loops 2 --basis DU".split()
        run = run_command(*table, "--scheduler", cluster.scheduler_address, "-o", path)
        assert (run.returncode, run.stderr) == (0, "")
        assert load_expansion(path) == magnusian(5, 2, basis="DU")


def test_a_wrong_address(capsys):
    with socket.socket() as closed, dask.config.set({"distributed.comm.timeouts.connect": "0.2s"}):
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        address = f"127.0.0.1:{closed.getsockname()[1]}"
        assert main(["table", "--vertices", "3", "--scheduler", address]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert f"no Dask scheduler answers at {address}" in line and "resumes" in line


NODE = """
import asyncio, sys
from distributed import Scheduler, Worker
if sys.argv[1] == "bare":
    sys.modules["sage_quantum_magnusian"] = None
async def serve(*address, **options):
    async with Worker(*address, nthreads=1, **options) if address else Scheduler(**options) as node:
        print(node.address, flush=True)
        await node.finished()
asyncio.run(serve(*sys.argv[2:], host="127.0.0.1", dashboard=False, dashboard_address="127.0.0.1:0"))
"""


@contextmanager
def node(folder, kind, *scheduler):
    command = [sys.executable, "-c", NODE, kind, *scheduler]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL}
    with subprocess.Popen(command, text=True, cwd=folder, **streams) as process:
        try:
            yield process, process.stdout.readline().strip()
        finally:
            process.kill()


@pytest.mark.slow
@pytest.mark.parametrize(
    ("kinds", "who"), [(("bare", "whole"), "scheduler"), (("whole", "bare"), "worker tcp")]
)
def test_a_node_without_the_package(tmp_path, capsys, kinds, who):
    with node(tmp_path, kinds[0]) as (_, address), node(tmp_path, kinds[1], address):
        assert main(["table", "--vertices", "3", "--scheduler", address]) == 1
    (line,) = capsys.readouterr().err.splitlines()
    assert f"the Dask {who}" in line and "cannot import sage_quantum_magnusian" in line


@pytest.mark.slow
def test_a_lost_scheduler(tmp_path):
    progress = tmp_path / "t.jsonl.gz.progress"
    table = [*COMMAND, "table", "--vertices", "9", "--loops", "3", "-o", tmp_path / "t.jsonl.gz"]
    impatient = {**os.environ, "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "5s"}
    with node(tmp_path, "whole") as (scheduler, address), node(tmp_path, "whole", address):
        options = {"stderr": subprocess.PIPE, "text": True, "env": impatient}
        run = subprocess.Popen([*table, "--scheduler", address], **options)
        try:
            while not (progress.exists() and json.loads(progress.read_text())["units"]):
                assert run.poll() is None, run.stderr.read()
                time.sleep(0.05)
            scheduler.kill()
            (line,) = run.communicate(timeout=120)[1].splitlines()
        finally:
            run.kill()
    assert run.returncode == 1 and "the cluster was lost" in line and "resumes" in line


@pytest.mark.slow
@pytest.mark.filterwarnings("error:the Dask scheduler has no workers")
def test_a_cluster_without_workers_is_reported(monkeypatch):
    monkeypatch.setattr(failures, "_PATIENCE_SECONDS", 0.05)
    with (
        Client(n_workers=0, processes=False, protocol="tcp", **LOOPBACK) as client,
        pytest.raises(UserWarning, match="no workers"),
    ):
        magnusian(3, executor=client)

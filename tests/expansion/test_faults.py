"""A table is whole and right, or the run fails: short lists, second writers, disks and signals."""

import errno
import fcntl
import json
import os
import resource
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from importlib import import_module

import pexpect
import pytest
from cysignals.pysignals import changesignal
from sage.all import QQ, QuadraticField
from support import COMMAND

from sage_quantum_magnusian import load_expansion, magnusian, merge_shards, write_magnusian
from sage_quantum_magnusian.expansion.counts import weighted_count
from sage_quantum_magnusian.expansion.request import make_request
from sage_quantum_magnusian.expansion.running import resumable
from sage_quantum_magnusian.runtime.signals import Terminated, terminable

making = import_module("sage_quantum_magnusian.expansion.magnusian")
SUFFIXES = [".jsonl", ".jsonl.gz", ".csv"]


@pytest.fixture
def a_graph_is_lost(monkeypatch):
    list_units = making.list_units
    monkeypatch.setattr(making, "list_units", lambda request: list_units(request)[1:])


@pytest.mark.parametrize(
    ("n", "loops", "options"),
    [
        (5, 1, {}),
        (9, 0, {"basis": "directed"}),
        (6, 2, {"max_degree": 3}),
        (5, 1, {"max_degree": 4, "basis": "RB"}),
        (5, 1, {"max_degree": 3, "basis": "DU", "zeros": True}),
        (5, 2, {"cuts": 0}),
        (5, 2, {"irreducible": True}),
        (6, 3, {"irreducible": True, "max_degree": 3, "basis": "RB"}),
    ],
    ids=str,
)
def test_a_short_table_is_refused_everywhere(tmp_path, a_graph_is_lost, n, loops, options):
    with pytest.raises(ValueError, match="wrong or incomplete"):
        magnusian(n, loops, **options)
    for suffix in SUFFIXES:
        with pytest.raises(ValueError, match="wrong or incomplete"):
            write_magnusian(tmp_path / f"table{suffix}", n, loops, **options)
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("beta", [0.25, QuadraticField(2).gen()], ids=str)
def test_a_short_table_over_another_ring(a_graph_is_lost, beta):
    with pytest.raises(ValueError, match="wrong or incomplete"):
        magnusian(4, 1, basis="DU", beta=beta)


@pytest.mark.parametrize(
    "options", [{"max_degree": 3}, {"irreducible": True}, {"cuts": 0}], ids=str
)
def test_short_shards_of_a_filter_do_not_merge(tmp_path, a_graph_is_lost, options):
    paths = [tmp_path / "1.jsonl", tmp_path / "2.jsonl"]
    write_magnusian(paths[0], 6, 2, shard=(1, 2), **options)
    magnusian(6, 2, shard=(2, 2), **options).export(paths[1])
    with pytest.raises(ValueError, match="wrong or incomplete"):
        merge_shards(paths, tmp_path / "merged.jsonl")


def test_the_counts_against_closed_forms():
    def count(n, loops, **options):
        request = make_request(n, loops, basis="directed", **options)
        return weighted_count(request, next(request.sectors()))

    factorial = QQ(5040)
    assert count(7, 0) == 7**5 * 2**6 / factorial  # Cayley's trees, with every orientation
    assert count(7, 0, max_degree=2) == 2**6 / QQ(2)  # the path has 2 symmetries
    assert count(7, 1, max_degree=2) == (2**7 - 2) / QQ(14)  # the cycle has 14
    assert count(2, 4) == 1 / QQ(120)


@pytest.mark.parametrize(
    ("old", "new"),
    [('"omega":"-', '"omega":"'), ('"sigma":1}', '"sigma":2}'), ("[[2,1],[3,1]", "[[2,1],[3,2]")],
)
def test_check_sees_an_altered_file_of_bounded_degree(tmp_path, old, new):
    path = tmp_path / "table.jsonl"
    write_magnusian(path, 6, 1, max_degree=3)
    assert load_expansion(path).check()
    path.write_text(path.read_text().replace(old, new, 1))
    with pytest.raises(ValueError, match="wrong or incomplete"):
        load_expansion(path).check()


def at_unit(monkeypatch, number, action):
    """Let ``action`` happen just before a resumable run computes its unit of this number."""
    compute, calls = resumable.compute_block, []

    def counted(request, unit):
        calls.append(unit)
        if len(calls) == number:
            action()
        return compute(request, unit)

    monkeypatch.setattr(resumable, "compute_block", counted)
    return calls


def interrupt():
    raise KeyboardInterrupt


@pytest.mark.parametrize("name", ["table.jsonl", "link.jsonl"])
def test_a_second_thread_is_refused(tmp_path, monkeypatch, name):
    path = tmp_path / "table.jsonl"
    (tmp_path / "link.jsonl").symlink_to(path)

    def second_run():
        with ThreadPoolExecutor(1) as thread, pytest.raises(ValueError, match="another run"):
            thread.submit(write_magnusian, tmp_path / name, 5, 2).result()

    at_unit(monkeypatch, 4, second_run)
    write_magnusian(path, 5, 2)
    assert load_expansion(path) == magnusian(5, 2)


def no_locks(*arguments):
    raise OSError(errno.ENOLCK, os.strerror(errno.ENOLCK))


def in_another_process(work):
    if (pid := os.fork()) == 0:
        try:
            work()
        finally:
            os._exit(0)
    os.waitpid(pid, 0)


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
@pytest.mark.parametrize("lockf", [no_locks, lambda *arguments: None], ids=["none", "local"])
@pytest.mark.parametrize("second_stops", [False, True])
def test_a_second_process_where_locks_fail(tmp_path, monkeypatch, lockf, second_stops):
    path = tmp_path / "table.jsonl"
    monkeypatch.setattr(fcntl, "lockf", lockf)

    def second_run():
        at_unit(monkeypatch, 2 if second_stops else 0, interrupt)
        write_magnusian(path, 5, 2)

    at_unit(monkeypatch, 6, lambda: in_another_process(second_run))
    with pytest.raises(ValueError, match="another run is writing"):
        write_magnusian(path, 5, 2)
    assert path.exists() != second_stops
    if second_stops:
        write_magnusian(path, 5, 2)
    assert load_expansion(path) == magnusian(5, 2) and list(tmp_path.iterdir()) == [path]


def test_a_failed_fsync_is_lost_work(tmp_path, monkeypatch):
    path, fsync, sizes = tmp_path / "table.jsonl", os.fsync, []
    unfinished = tmp_path / "table.jsonl.partial"

    def losing_pages(descriptor):
        if os.path.samestat(os.fstat(descriptor), unfinished.stat()):
            sizes.append(unfinished.stat().st_size)
            if len(sizes) == 3:
                unfinished.write_bytes(unfinished.read_bytes()[: sizes[1]].ljust(sizes[2], b"\0"))
                raise OSError(errno.EIO, os.strerror(errno.EIO))
        fsync(descriptor)

    monkeypatch.setattr(resumable, "_CHECKPOINT_SECONDS", -1)
    monkeypatch.setattr(os, "fsync", losing_pages)
    with pytest.raises(OSError, match="did not reach the disk"):
        write_magnusian(path, 5, 2)
    assert json.loads((tmp_path / "table.jsonl.progress").read_text())["size"] == sizes[1]
    write_magnusian(path, 5, 2)
    assert load_expansion(path) == magnusian(5, 2)


@contextmanager
def files_of_at_most(size):
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (size, before[1]))
    try:
        yield
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, before)


@pytest.mark.parametrize("suffix", [".jsonl", ".jsonl.gz"])
def test_a_file_that_is_too_large_is_named_and_resumes(tmp_path, monkeypatch, suffix):
    path = tmp_path / f"table{suffix}"
    words = f"{path}: File too large.*resumes"
    with pytest.raises(OSError, match=words) as caught, files_of_at_most(20000):
        write_magnusian(path, 6, 2)
    done = json.loads(path.with_name(path.name + ".progress").read_text())["units"]
    calls = at_unit(monkeypatch, 0, None)
    write_magnusian(path, 6, 2)
    assert caught.value.errno == errno.EFBIG and load_expansion(path) == magnusian(6, 2)
    assert 0 < done == len(making.list_units(make_request(6, 2))) - len(calls)


@pytest.mark.parametrize("size", [300, 20000])  # the first is only met when the buffer is emptied
def test_a_file_that_cannot_resume_is_named_too(tmp_path, size):
    n, shard = 3 if size == 300 else 6, tmp_path / "shard.jsonl"
    write_magnusian(shard, n, 2, shard=(1, 1))
    for name, write in [
        ("a.csv", lambda path: write_magnusian(path, n, 2)),
        ("b.jsonl", magnusian(n, 2).export),
        ("c.jsonl", lambda path: merge_shards([shard], path)),
    ]:
        with pytest.raises(OSError, match=f"{name}: File too large$"), files_of_at_most(size):
            write(tmp_path / name)
    assert list(tmp_path.iterdir()) == [shard]


@pytest.mark.parametrize("number", [errno.ENOSPC, errno.EDQUOT])
@pytest.mark.parametrize("calls", [1, 2, 3, 4])  # the table and its progress take turns
def test_a_full_disk(tmp_path, monkeypatch, number, calls):
    path, fsync, made = tmp_path / "table.jsonl", os.fsync, []

    def filling_up(descriptor):
        made.append(descriptor)
        if len(made) >= calls:
            raise OSError(number, os.strerror(number))
        fsync(descriptor)

    with monkeypatch.context() as patch:
        patch.setattr(os, "fsync", filling_up)
        with pytest.raises(OSError, match=f"table.jsonl: {os.strerror(number)}") as caught:
            write_magnusian(path, 4, 1)
    assert ("resumes" in str(caught.value)) == (calls > 2)
    write_magnusian(path, 4, 1)
    assert load_expansion(path) == magnusian(4, 1)


@pytest.mark.parametrize("suffix", SUFFIXES)
@pytest.mark.parametrize("is_streamed", [True, False])
def test_a_link_and_a_mode_survive(tmp_path, suffix, is_streamed):
    (tmp_path / "elsewhere").mkdir()
    link, target, plain = (
        tmp_path / f"link{suffix}",
        tmp_path / "elsewhere/x",
        tmp_path / f"a{suffix}",
    )
    target.write_text("old")
    target.chmod(0o440)
    link.symlink_to("elsewhere/x")
    for path in (link, plain):
        write_magnusian(path, 4) if is_streamed else magnusian(4).export(path)
    assert link.is_symlink() and target.read_bytes() == plain.read_bytes()
    assert target.stat().st_mode & 0o777 == 0o440 and len(list(tmp_path.rglob("*"))) == 4


def test_what_is_no_file_is_not_replaced(tmp_path):
    os.mkfifo(tmp_path / "pipe.jsonl")
    (tmp_path / "loop.jsonl").symlink_to("loop.jsonl")
    (tmp_path / "astray.jsonl").symlink_to("no/such.jsonl")
    for name, words in [("pipe", "not a file"), ("loop", "loop"), ("astray", "no folder")]:
        with pytest.raises(OSError, match=words):
            write_magnusian(tmp_path / f"{name}.jsonl", 3)


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_a_signal_in_a_destructor_is_not_lost(number):
    class Unlucky:
        def __del__(self):
            signal.raise_signal(number)
            for _ in range(100):
                pass

    # While an interrupt of Sage's own handler is alive, Sage 9.5 collects garbage at every integer.
    plain = changesignal(signal.SIGINT, signal.default_int_handler)
    with plain, terminable(), pytest.raises(KeyboardInterrupt) as caught:
        Unlucky()
        for _ in range(3000):
            time.sleep(0.01)
    assert (caught.type is Terminated) == (number == signal.SIGTERM)


SCRIPT = "import sys, sage_quantum_magnusian as p; p.write_magnusian(sys.argv[1], 9, 3)"
TABLE = [*COMMAND, "table", "--vertices", "9", "--loops", "3"]


@pytest.mark.slow
@pytest.mark.parametrize(
    ("command", "name", "status", "left"),
    [
        ([*TABLE, "-o"], "t.csv", 143, []),
        ([*TABLE, "--jobs", "2", "-o"], "t.jsonl.gz", 143, [".partial", ".progress"]),
        ([sys.executable, "-c", SCRIPT], "t.csv", -signal.SIGTERM, []),
    ],
    ids=["command", "jobs", "script"],
)
def test_sigterm_is_a_ctrl_c(tmp_path, command, name, status, left):
    def is_under_way():
        try:
            return any(path.stat().st_size > 10**4 for path in tmp_path.iterdir())
        except FileNotFoundError:
            return False

    options = {"stderr": subprocess.PIPE, "text": True, "start_new_session": True}
    with subprocess.Popen([*command, tmp_path / name], **options) as run:
        watchdog = threading.Timer(120, run.kill)
        watchdog.start()
        while not is_under_way() and run.poll() is None:
            time.sleep(0.02)
        os.killpg(run.pid, signal.SIGTERM)  # as a batch system does, to every process of the job
        errors = run.communicate()[1]
        watchdog.cancel()
    assert run.returncode == status and "Traceback" not in errors
    assert sorted(path.name for path in tmp_path.iterdir()) == [name + end for end in left]


@pytest.mark.slow
def test_a_terminal_gets_a_bar_and_ctrl_c_leaves_no_file(tmp_path):
    program, *arguments = [*TABLE, "--jobs", "2", "-o", str(tmp_path / "t.csv")]  # far from its end
    with pexpect.spawn(program, arguments, encoding="utf-8", timeout=180) as run:
        run.expect(r"table: +\d+%")
        run.sendintr()
        run.expect(pexpect.EOF)
        assert "interrupted" in run.before and "Traceback" not in run.before
        assert run.wait() == 130  # to close the terminal first would be to hang up on it
    assert not list(tmp_path.iterdir())

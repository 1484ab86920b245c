"""A geng that fails in any way must end the run. The faulty ones are scripts around the real one."""

import os
import select
import signal
import subprocess
import sys
import threading
from itertools import product

import pytest
from cysignals.alarm import AlarmInterrupt
from sage.all import graphs

from sage_quantum_magnusian import magnus_amplitude, magnusian, write_magnusian
from sage_quantum_magnusian.expansion.enumeration import nauty

FAULTS = {
    "fails at once": ("echo 'no memory' >&2; exit 3", "exit status 3.*no memory"),
    "does nothing": ("exit 0", "closing count"),
    "is killed": ('GENG "$@" | head -n 2; kill -KILL $$', "signal 9"),
    "fails at the end": ('GENG "$@"; exit 1', "exit status 1"),
    "loses a line": ('GENG "$@" | sed 2d', "counted 22 graphs, but 21 arrived"),
    "repeats a line": ('GENG "$@" | sed 2p', "counted 22 graphs, but 23 arrived"),
    "loses its count": ('GENG "$@" 2>/dev/null', "closing count"),
    "cuts a line": ("GENG \"$@\" | sed '2s/.$//'", "not a graph with 6 vertices"),
    "garbles a line": ("GENG \"$@\" | sed '2s/.$/!/'", "not a graph with 6 vertices"),
    "lists other graphs": ("GENG -c 6 7:7", "not a graph with 6 vertices and 8 edges"),
}


def faulty_geng(folder, script):
    path = folder / "faulty-geng"
    path.write_text("#!/bin/sh\n" + script.replace("GENG", f"'{nauty.program('geng')}'") + "\n")
    path.chmod(0o755)
    return str(path)


@pytest.mark.parametrize("fault", FAULTS)
def test_a_faulty_geng_ends_the_run(fault, tmp_path, monkeypatch):
    script, words = FAULTS[fault]
    path = faulty_geng(tmp_path, script)
    monkeypatch.setattr(nauty, "program", lambda name: path)
    with pytest.raises(RuntimeError, match=words):
        magnusian(6, 3, basis="directed")
    with pytest.raises(RuntimeError, match=words):
        write_magnusian(tmp_path / "table.jsonl", 6, 3, basis="directed")
    assert os.listdir(tmp_path) == ["faulty-geng"]


# Each keeps the form of the lines and the closing count. The graphs have 6 vertices and 6 edges.
QUIET_FAULTS = {
    "doubles a line for another": ("GENG \"$@\" | sed '1h;2g'", "a graph twice"),
    "relabels another": ("GENG \"$@\" | sed '1s/.*/EhEG/'", "a graph twice"),
    "gives two triangles": ("GENG \"$@\" | sed '1s/.*/EwCW/'", "not connected"),
    "gives a star with an edge": ("GENG \"$@\" | sed '1s/.*/E{a?/'", "degree above 3"),
    "omits the triangles": ('GENG -t "$@"', "labellings"),
    "lists nothing": ("echo '>Z 0 graphs generated' >&2", "with 0 labellings"),
}


@pytest.mark.parametrize("fault", QUIET_FAULTS)
def test_a_wrong_list_is_noticed_without_a_sum_rule(fault, tmp_path, monkeypatch):
    script, words = QUIET_FAULTS[fault]
    path = faulty_geng(tmp_path, f'case "$*" in *"6 6:6") {script};; *) GENG "$@";; esac')
    monkeypatch.setattr(nauty, "program", lambda name: path)
    with pytest.raises(RuntimeError, match=words):
        magnusian(6, 2, max_degree=3, irreducible=True)
    with pytest.raises(RuntimeError, match=words):
        magnus_amplitude(4, 2)


@pytest.mark.parametrize(
    ("script", "words"),
    [("GENG -c -D3 8 9:9", "degree below 2"), ('GENG -t "$@"', "labellings")],
    ids=["with leaves", "without triangles"],
)
def test_a_wrong_list_of_graphs_without_leaves(script, words, tmp_path, monkeypatch):
    path = faulty_geng(tmp_path, f'case "$*" in -d2*) {script};; *) GENG "$@";; esac')
    monkeypatch.setattr(nauty, "program", lambda name: path)
    with pytest.raises(RuntimeError, match=words):
        magnusian(8, 2, irreducible=True)
    with pytest.raises(RuntimeError, match=words):
        magnus_amplitude(6, 2, irreducible=True)


@pytest.mark.slow
@pytest.mark.parametrize("script", ['GENG "$@" | head -n 3', None], ids=["halfway", "missing"])
def test_the_prefix_of_sage_is_honoured(script, tmp_path):
    if script:
        faulty_geng(tmp_path, script)
    code = "from sage_quantum_magnusian import *; print(len(magnusian(6, 2, max_degree=3)))"
    environment = {**os.environ, "SAGE_NAUTY_BINS_PREFIX": f"{tmp_path}/faulty-"}
    run = subprocess.run(
        [sys.executable, "-c", code], env=environment, capture_output=True, text=True
    )
    assert run.returncode and not run.stdout
    assert "RuntimeError" in run.stderr and "faulty-geng" in run.stderr


def test_an_interrupt_ends_geng_and_what_it_started(tmp_path, monkeypatch):
    """The pipe ends only when no process holds it. The script itself sends the signal."""
    os.mkfifo(pipe := tmp_path / "pipe")
    reader = os.open(pipe, os.O_RDONLY | os.O_NONBLOCK)
    path = faulty_geng(tmp_path, f"exec 3>'{pipe}'; sleep 600 & kill -ALRM $PPID; wait")
    monkeypatch.setattr(nauty, "program", lambda name: path)
    with pytest.raises(AlarmInterrupt):
        magnusian(5, 2)
    assert select.select([reader], [], [], 60)[0] and os.read(reader, 1) == b""
    os.close(reader)


def test_an_interrupt_while_geng_starts_ends_it_too(tmp_path, monkeypatch):
    path, children = faulty_geng(tmp_path, "exec sleep 20"), []

    class Interrupted(subprocess.Popen):
        def __init__(self, *arguments, **options):
            super().__init__(*arguments, **options)
            children.append(self)
            signal.pthread_kill(threading.main_thread().ident, signal.SIGALRM)

    monkeypatch.setattr(nauty, "program", lambda name: path)
    monkeypatch.setattr(subprocess, "Popen", Interrupted)
    with pytest.raises(AlarmInterrupt):
        nauty.simple_graphs(5, 6, True, None)
    assert [child.poll() for child in children] == [-signal.SIGKILL]


def test_a_geng_that_cannot_start(tmp_path, monkeypatch):
    monkeypatch.setattr(nauty, "program", lambda name: str(tmp_path))
    with pytest.raises(RuntimeError, match="could not be run"):
        magnusian(5, 2)


def test_the_graphs_and_their_order_are_those_of_sage():
    for n, size, connected, bound in product((2, 5, 7), (1, 6, 8), (True, False), (None, 3)):
        options = f"{n} {size}:{size}" + " -c" * connected + " -D3" * (bound == 3)
        if size <= min(n * (n - 1), n * (bound or n)) // 2 and size >= (n - 1) * connected:
            expected = [
                bytes(v for edge in sorted(G.edges(labels=False, sort=False)) for v in edge)
                for G in graphs.nauty_geng(options)
            ]
            assert nauty.simple_graphs(n, size, connected, bound) == expected != []


def test_a_list_with_very_many_automorphisms():
    assert len(nauty.simple_graphs(23, 2, False, 2)) == 2  # two edges meet, or do not

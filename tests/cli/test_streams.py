"""A closed or full standard stream gives one line of error, or does no harm."""

import os
import shlex
import subprocess

import pytest
from support import COMMAND

from sage_quantum_magnusian import load_expansion, magnusian

pytestmark = pytest.mark.slow


def in_shell(line, folder=None):
    command = f"{shlex.join(COMMAND)} {line}"
    return subprocess.run(command, shell=True, capture_output=True, text=True, cwd=folder)


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("omega '2->1' >&-", "standard output is closed"),
        ("table --vertices 3 -o - >&-", "standard output is closed"),
        ("omega --file - <&-", "standard input holds no graph"),
        ("omega '2->1' >/dev/full", "No space left"),
    ],
)
def test_a_stream_that_is_needed(line, cause):
    if "/dev/full" in line and not os.path.exists("/dev/full"):
        pytest.skip("this system has no full device")
    run = in_shell(line)
    (message,) = run.stderr.splitlines()
    assert run.returncode == 1 and message.startswith("quantum-magnusian: error: ")
    assert cause in message


def test_a_file_needs_no_stream(tmp_path):
    assert in_shell("table --vertices 4 -o t.jsonl <&- >&- 2>&-", tmp_path).returncode == 0
    assert load_expansion(tmp_path / "t.jsonl") == magnusian(4)


def test_an_error_never_goes_to_standard_output():
    run = in_shell("omega '2->' 2>&-")
    assert (run.returncode, run.stdout) == (1, "")

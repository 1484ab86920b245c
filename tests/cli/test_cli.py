import re
import subprocess
import sys

import pytest
from support import COMMAND, run_command

from sage_quantum_magnusian import load_expansion, magnusian
from sage_quantum_magnusian.cli import main

TRIANGLE = "2->1, 3->2, 3->1"


@pytest.mark.parametrize(
    ("arguments", "output"),
    [
        ([TRIANGLE], "1/12*beta_0 + 1/12*beta_1 + 1/6*beta_2"),
        ([TRIANGLE, "--beta", "0"], "0"),
        ([TRIANGLE, "--beta", "-0.3"], "-1/10"),
        ([TRIANGLE, "--beta", "x, 1, x", "--algorithm", "murua"], "1/4*x + 1/12"),
        (["2->1:blue"], "1/2"),
        (["2->1, 1--2", "--gamma", "g"], "-1/2*g"),
        (["{2->1, 2->1, 2->1}", "--basis", "BW"], "-1/8"),
        (["{2->1, 2->1, 2->1}", "--convention", "physics"], "1/8"),
    ],
)
def test_omega(arguments, output, capsys):
    assert main(["omega", *arguments]) == 0
    assert capsys.readouterr().out == f"{output}\n"


def test_omega_of_a_file(tmp_path, capsys):
    (tmp_path / "graphs.txt").write_text(f'{TRIANGLE}\n"=1+1"->b\n')
    assert main(["omega", "--file", str(tmp_path / "graphs.txt"), "--beta", "1"]) == 0
    assert capsys.readouterr().out == f'{TRIANGLE}\t1/3\n"=1+1"->b\t-1/2\n'


def test_table_shards_and_merge(tmp_path, capsys):
    assert main(["table", "--vertices", "4", "--loops", "0-2"]) == 0
    assert capsys.readouterr().out == magnusian(4, range(3)).to_text() + "\n"
    paths = [str(tmp_path / f"{k}.jsonl") for k in range(3)]
    for k in (1, 2):
        assert (
            main(
                ["table", "--vertices", "2,4", "--basis", "RB", "--shard", f"{k}/2", "-o", paths[k]]
            )
            == 0
        )
    assert main(["merge", *paths[1:], "-o", paths[0]]) == 0
    assert load_expansion(paths[0]) == magnusian([2, 4], basis="RB")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ([], "COMMAND"),
        (["omega"], "either a graph"),
        (["omega", "2->1:Red, 3->1"], "'red' or 'blue'"),
        (["omega", "2->"], "column 4"),
        (["omega", TRIANGLE, "--beta", "1,2"], "length 2"),
        (["omega", TRIANGLE, "--beta", "exit()"], "expected a number"),
        (["omega", TRIANGLE, "--beta", "1/0"], "expected a number"),
        (["omega", "--file", "no/such/file"], "No such file"),
        (["table", "--vertices", "2-x"], "expected 4, 0-2"),
        (["table", "--vertices", "3", "--basis", "XY"], "invalid choice"),
        (["table", "--vertices", "30", "--loops", "10"], "--max-hours"),
        (["table", "--vertices", "7", "--max-hours", "1e-9"], "--max-hours"),
        (["table", "--vertices", "3", "--shard", "0/2"], "numbered from 1"),
        (["table", "--vertices", "3", "--jobs", "0"], "at least 1"),
        (["table", "--vertices", "3", "-o", "no/such/t.csv"], "no folder"),
        (["verify", "--edges", "12"], "--max-hours"),
    ],
)
def test_an_error_is_one_line_and_a_status(arguments, words, capsys):
    try:
        status = main(arguments)
    except SystemExit as stop:
        status = stop.code
    output, errors = capsys.readouterr()
    assert status and not output and errors.count("\n") == 1 and words in errors


@pytest.mark.parametrize(
    "arguments", [["--help"], ["--version"], ["table", "-h"], ["table"], ["x"]]
)
@pytest.mark.parametrize(
    "start", [COMMAND[1:], ["-c", f"from {COMMAND[2]}.cli import main; main()"]]
)
def test_help_and_usage_errors_do_not_load_sage(start, arguments):
    command = [sys.executable, "-X", "importtime", *start, *arguments]
    run = subprocess.run(command, capture_output=True, text=True)
    imported = re.findall(r"\| +(\S+)$", run.stderr, re.MULTILINE)
    assert "argparse" in imported and "sage.all" not in imported and "Traceback" not in run.stderr


@pytest.mark.slow
@pytest.mark.parametrize(
    "program",
    [
        "import sys, sage_quantum_magnusian; print('sage.all' in sys.modules)",
        "import sage_quantum_magnusian.cli; from sage_quantum_magnusian import *; "
        "print(quivers.path(2) == MixedQuiver('2->1'))",
    ],
)
@pytest.mark.slow
def test_a_program_gets_the_whole_package(program):
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "True\n"


@pytest.mark.slow
def test_a_pipe_gets_no_progress_bar(tmp_path):
    run = run_command("table", "--vertices", 12, "-o", tmp_path / "trees.csv")
    assert (run.returncode, run.stderr) == (0, "")

import csv
import gzip
import io
import json
import sys
from pathlib import Path

import pytest
from support import run_command

from sage_quantum_magnusian.cli import main

LEGS = "Graph[{1, 2, e1, e2}, {2 -> 1, 1 <-> 2, 1 <-> e1, 2 <-> e2}]"


@pytest.fixture
def omega(capsys, tmp_path, monkeypatch):
    """Run the command in a folder of its own, and return its status and its lines."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, stdin=b""):
        monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BytesIO(stdin)))
        status = main(["omega", *arguments])
        output, errors = capsys.readouterr()
        return status, output.splitlines(), errors.splitlines()

    return run


@pytest.mark.parametrize(
    ("arguments", "value", "warning"),
    [
        ([LEGS, "--basis", "BW"], "0", "--drop-legs"),
        ([LEGS, "--basis", "BW", "--keep-legs"], "0", None),
        ([LEGS, "--basis", "BW", "--drop-legs"], "-1/2", None),
        (["Graph[{2->1, 3->1}, EdgeStyle -> {(2->1) -> Red, (3->1) -> Blue}]"], "-1/6", None),
        (["digraph { 2->1 [color=red, label=p]; 3->1 [color=blue] }"], "-1/6", "label 'p'"),
        (["{{2 -> 1}, {3 -> 1}}", "--basis", "rb"], "-1/6", None),
        (["wCL[{{2 -> 1}, {3 -> 1}}]"], "-1/6", None),
        (["wBW[{2 -> 1, 1 <-> 2}]"], "-1/2", None),
        (["wBW[{2 -> 1, 2 -> 1, 2 -> 1}]"], "-1/8", "--convention physics"),
        (["wBW[{2 -> 1, 2 -> 1, 2 -> 1}]", "--convention", "physics"], "1/8", None),
        (["2->1:Red"], "-1/2", None),
        (["2->1:blue", "--basis", "BW"], "-1/2", "passes over red and blue"),
        (["2->1, 2->1:white", "--beta", "0"], "0", "is black"),
        (["2->1, 2->1:white", "--basis", "BW"], "-1/2", None),
        (["2->1, 1--2, in1->2, 1->out1", "--basis", "BW", "--drop-legs"], "-1/2", None),
        (["2->1, 1--p1", "--basis", "BW", "--drop-legs"], "0", "p1 is kept"),
        (["Graph[{2->1, 1<->2}, EdgeStyle -> Blue]", "--gamma", "1"], "-1/2", "passed over"),
        (["&AG"], "-1/2", None),
        (["2,1", "--input-format", "edges"], "-1/2", None),
    ],
)
def test_a_value_and_its_warning(omega, arguments, value, warning):
    status, output, errors = omega(*arguments)
    assert (status, output) == (0, [value])
    assert [warning in x and x.startswith("quantum-magnusian: warning: ") for x in errors] == (
        [True] if warning else []
    )


def test_tags_do_not_lower_the_symmetry_factor_silently(omega):
    _, output, (said,) = omega("{DirectedEdge[2, 1, 1], DirectedEdge[2, 1, 2]}", "--format", "json")
    assert json.loads("".join(output))[0]["symmetry_factor"] == 1 and "from 2 to 1" in said


def test_a_file_given_as_the_graph(omega):
    for name in ("graphs", "graphs.txt"):
        Path(name).write_text("2->1")
        _, _, (said,) = omega(name)
        assert f"--file {name}" in said


def test_files_add_up_and_each_warns_once(omega):
    Path("a").write_text("2->1:red\n1->2:blue\n")
    status, output, errors = omega(
        *("--file", "a", "--file", "-", "--f", "a", "--basis", "BW"),
        stdin=gzip.compress("digraph { 3 -> 2 -> 1 }".encode("utf-16")),
    )
    of_a = ["2->1:red\t-1/2", "1->2:blue\t-1/2"]
    assert (status, output) == (0, [*of_a, "3->2, 2->1\t1/3", *of_a])
    assert len(errors) == 2 and "a, graph 1, line 1" in errors[0]


def test_json_and_csv(omega):
    text = b"2->1, 3->1\n2->1:red, 3->1:Red\n-1->2\n"
    rows = [
        ["2->1, 3->1", "directed", "1/6", 2, "1/12"],
        ["2->1:red, 3->1:Red", "RB", "1/6", 2, "1/12"],
        ["-1->2", "directed", "-1/2", 1, "-1/2"],
    ]
    names = ["graph", "basis", "omega", "symmetry_factor", "coefficient"]
    as_json = "\n".join(omega("--file", "-", "--format", "json", stdin=text)[1])
    assert json.loads(as_json) == [dict(zip(names, row)) for row in rows]
    as_csv = omega("--file", "-", "--format", "csv", stdin=text)[1]
    assert [[x.strip() for x in row] for row in csv.reader(as_csv)] == [
        list(map(str, row)) for row in [names, *rows]
    ]
    assert not any(line.startswith("-") for line in as_csv)
    for written in (as_json, "\n".join(as_csv)):
        assert omega("--file", "-", stdin=written.encode()) == omega("--file", "-", stdin=text)


@pytest.mark.parametrize(
    "text",
    [
        "2->1\n3->\n3->2, 2->1\n1->1\n",
        "{2->1}\n{3->}\n{3->2, 2->1}\n{1->1}\n",
        "{2->1}\n{3->2\n{3->2, 2->1}\n{1->1}\n",
        "{{2->1},\n {3->?, 2->1},\n {3->2, 2->1},\n {1->1}}\n",
        "t = {{Graph[{2->1}], 1},\n {Graph[{3->2], 1},\n {Graph[{3->2, 2->1}], 1},\n {Graph[{1->1}], 1}}",
        "{Graph[{2->1}],\n Graph[{3}],\n Graph[{3->2, 2->1}],\n Graph[{1->1}]}",
        "digraph {2->1}\ndigraph {3--2}\ndigraph {3->2->1}\ndigraph {1->1}",
        "[[2,1]]\n[[3,]]\n[[3,2],[2,1]]\n[[1,1]]",
        "[[[2,1]],\n[[3]],\n[[3,2],[2,1]],\n[[1,1]]]",
    ],
)
def test_keep_going(omega, text):
    arguments = ("--file", "-", "--basis", "BW")
    status, output, errors = omega(*arguments, "--keep-going", stdin=text.encode())
    assert (status, output) == (1, ["2->1\t-1/2", "3->2, 2->1\t1/3"])
    assert len(errors) == 2 and "line 2, column" in errors[0] and "line 4: " in errors[1]
    status, output, errors = omega(*arguments, stdin=text.encode())
    assert (status, output, len(errors)) == (1, [], 1)


def test_keep_going_past_a_missing_file_and_a_cut_off_table(omega):
    Path("cut.m").write_text("{{Graph[{2->1}], 1},\n{Graph[{1->2}], 1},\n")
    status, output, errors = omega(
        "--file", "none", "--file", "cut.m", "--keep-going", "--format", "json"
    )
    assert status == 1 and len(json.loads("".join(output))) == 2
    assert "No such file" in errors[0] and "never closed" in errors[1]


def test_half_of_a_faulty_rb_graph_is_no_graph(omega):
    text = b"{{2->},\n {3->1}}\n{{2->1}, {3->1}}"
    status, output, errors = omega("--file", "-", "--keep-going", "--basis", "RB", stdin=text)
    assert (status, output, len(errors)) == (1, ["2->1:red, 3->1:blue\t-1/6"], 1)


@pytest.mark.slow
def test_in_a_real_pipe():
    run = run_command("omega", "--file", "-", "--basis", "bw", input=f"{LEGS}\n{LEGS}")
    assert (run.returncode, len(run.stdout.splitlines()), len(run.stderr.splitlines())) == (0, 2, 1)

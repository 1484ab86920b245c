"""The commands that print terms do so alike."""

import io
import json
from contextlib import redirect_stdout

import pytest

from sage_quantum_magnusian.cli import main

COMMANDS = [["table", "--vertices", "3"], ["amplitude", "--legs", "4"]]


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_rows_and_all(command, capsys):
    for options, is_short in ([], False), (["--rows", "2"], True), (["--rows=2", "--all"], False):
        assert main(command + options) == 0
        out = capsys.readouterr().out
        assert ("add --all" in out) == ("more terms" in out or "more term " in out) == is_short


@pytest.mark.parametrize("command", COMMANDS, ids=lambda command: command[0])
def test_negative_rows_are_refused_before_the_work(command, capsys):
    assert main([*command[:2], "30", "--rows=-1"]) == 1
    assert "rows" in capsys.readouterr().err


def test_a_table_goes_to_a_standard_output_that_takes_only_text():
    with redirect_stdout(io.StringIO()) as out:
        assert main([*COMMANDS[0], "-o", "-"]) == 0
    assert json.loads(out.getvalue().splitlines()[-1]) == {"count": 3}

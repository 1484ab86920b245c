"""The command, the files, and FORM's view of them."""

import re
import shlex
import shutil
import subprocess
import textwrap

import pytest
from sage.all import dumps, loads
from support import ROOT

from sage_quantum_magnusian import magnus_terms, read_diagrams, worldline_diagrams
from sage_quantum_magnusian.cli import main

needs_form = pytest.mark.skipif(shutil.which("form") is None, reason="FORM is not installed")
MANUAL = (ROOT / "doc" / "worldlines.rst").read_text()


def form(folder, program):
    """Return what the program prints of each expression."""
    (folder / "run.frm").write_text("Off statistics;\n" + program)
    run = subprocess.run(["form", "-q", "run.frm"], cwd=folder, capture_output=True, text=True)
    assert run.returncode == 0, run.stdout
    return dict(re.findall(r"(\w+)=([^;]*);", "".join(run.stdout.split())))


@needs_form
def test_the_commands_and_the_program_of_the_manual(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    commands = re.findall(r"quantum-magnusian (worldline .*)", MANUAL)
    assert [main(shlex.split(command)) for command in commands] == [0, 0]
    program = textwrap.dedent(
        re.search(r"    #include scalar.*?Print EikonalTotal;", MANUAL, re.S)[0]
    )
    # Four vertices give (i g)^4, the deflection (i l1).(i (q - l1)), and factor and weight 1/2 each.
    check = """
        .sort
        Local Rest = EikonalTotal - g^4 * (l1.l1 - l1.q)/4 * (retarded(-l1.v2) + advanced(-l1.v2))
          * potential(-l1) * potential(l1 - q) * delta(l1.v1) * delta(q.v1 - l1.v1) * delta(-q.v2);
        Print Rest;
        .end
    """
    found = form(tmp_path, program + textwrap.dedent(check))
    assert found["Rest"] == "0" != found["EikonalTotal"]


@needs_form
@pytest.mark.parametrize("order, gravitons, total", [(3, 0, "25/3"), (1, 1, "3")])
def test_energy_is_conserved_at_each_vertex_of_a_worldline(tmp_path, order, gravitons, total):
    """What the gravitons and deflections bring to a vertex is 0, or the argument of a delta."""
    diagrams = worldline_diagrams(order, gravitons=gravitons)
    magnus_terms(diagrams, instantaneous="h0").export(tmp_path / "terms.frm")
    program = """
        #include terms.frm
        #call MagnusTotal(Magnus)
        CFunctions sum, left;
        Symbols f, j, n, w, x;
        Vectors p, v;
        id vertex(n?,0,?a) = 1;
        id vertex(n?,[m1],?a) = sum(v1,0,?a);
        id vertex(n?,[m2],?a) = sum(v2,0,?a);
        repeat id sum(v?,x?,line(j?,p?,f?),?a) = sum(v,x - p.v,?a);
        repeat id sum(v?,x?,line(j?,p?,f?,w?),?a) = sum(v,x - w,?a);
        id sum(v?,0) = 1;
        repeat id sum(v?,x?) * delta(x?) = 1;
        id left?{propR,propA,propI}(?a) = 1;
        Print MagnusTotal;
        .end
    """
    assert form(tmp_path, textwrap.dedent(program))["MagnusTotal"] == total


def test_a_deflection_shares_no_pole_with_a_graviton(tmp_path):
    magnus_terms(worldline_diagrams(3)).export(tmp_path / "terms.frm")
    assert "Equal momenta" not in (tmp_path / "terms.frm").read_text()


def test_terms_can_be_saved_filtered_and_exported(tmp_path):
    diagrams = worldline_diagrams(2, gravitons=1) + worldline_diagrams((1,), gravitons=1)
    terms = magnus_terms(diagrams, instantaneous="h0")
    assert loads(dumps(terms)) == terms
    kept = terms.filter(lambda term: "A" not in term.prescriptions)
    assert kept.diagrams() == diagrams and len(kept) == len(diagrams)
    for suffix in ("json", "csv", "wl", "tex", "html"):
        kept.export(tmp_path / f"terms.{suffix}")
    assert (tmp_path / "terms.html").read_text().count("<svg") == len(diagrams)
    for old, new in zip(diagrams, read_diagrams(tmp_path / "terms.json"), strict=True):
        for part in ("lines", "sources", "source_momenta", "momenta", "vertex_types", "factor"):
            assert getattr(old, part)() == getattr(new, part)()


@pytest.mark.parametrize(
    "arguments, count",
    [
        ("--order 3", 16),
        ("--masses 2,2 --seagulls", 17),
        ("--order 3 --masses 3,1 --no-bulk", 1),
        ("--order 1 --gravitons 1", 3),
        ("--masses 1 --gravitons 2", 2),
    ],
)
def test_the_options_of_the_command(capsys, arguments, count):
    assert main(["worldline", *arguments.split()]) == 0
    assert capsys.readouterr().out.startswith(f"Magnus terms of {count} diagram")


@pytest.mark.parametrize(
    "arguments, message",
    [
        ("", "give --order"),
        ("--order 0", "the order must be at least 1"),
        ("--masses 2,-1", "the power of a mass must be at least 0"),
        ("--masses -1,2", "the power of a mass must be at least 0"),
        ("--order 3 --masses 1,1", "add up to 4, not 2"),
        ("--masses 3,0", "scaleless"),
        ("--order 30", "--max-hours"),
        ("--order 2 --instantaneous photon", "no line has"),
    ],
)
def test_the_command_names_what_is_wrong(capsys, tmp_path, arguments, message):
    assert main(["worldline", *arguments.split(), "-o", str(tmp_path / "a.frm")]) == 1
    assert message in capsys.readouterr().err and not list(tmp_path.iterdir())

"""The files of terms, and the commands that write them."""

import csv
import json
import re
import shutil
import subprocess
from xml.etree import ElementTree

import pytest
from amplitudes.form_support import form, needs_form
from generators.test_generators import QGRAF
from sage.all import QQ, latex
from support import HOSTILE_LABELS, SAMPLES

from sage_quantum_magnusian import (
    FeynmanDiagram,
    LimitExceeded,
    limits,
    magnus_amplitude,
    magnus_terms,
    read_diagrams,
    read_quivers,
)
from sage_quantum_magnusian.cli import main

BOX = FeynmanDiagram(
    [(1, 2), (2, 3), (3, 4), (4, 1, "photon")], legs={f"p{k}": k for k in range(1, 5)}
)
HOSTILE = FeynmanDiagram(
    [("a", x, x) for x in HOSTILE_LABELS[:4]],
    legs=dict(zip(HOSTILE_LABELS, ["a"] * 9)),
    vertex_types={"a": HOSTILE_LABELS[0]},
    charged=HOSTILE_LABELS[:2],
)


@needs_form
def test_form_multiplies_the_weights_into_the_generators_diagrams(tmp_path):
    (tmp_path / "qgraf.out").write_text(QGRAF)
    assert main(["weights", str(tmp_path / "qgraf.out"), "-o", str(tmp_path / "weights.frm")]) == 0
    printed = form(
        tmp_path,
        """
        #include weights.frm
        CFunctions vx,phi; Symbols j,r,c; Vector p;
        Local F = Magnus1 * (
        #include qgraf.out # d1
        );
        id vx(?a) = 1;
        id propA(j?,p?) = propR(j,-p);
        id propC(2,?a) = c;
        id propC(1,?a) = 0;
        Print F;""",
    )
    assert sorted(printed["F"].split("+")) == ["1/4*propR(1,-k1)*c", "1/4*propR(1,k1)*c"]


@needs_form
def test_form_reads_one_fold_and_any_names(tmp_path):
    odd = FeynmanDiagram([(1, 2)], legs={"p_1": 1, "propR": 2}, momenta=["p_1/2-propR/2"], number=5)
    terms = magnus_terms(
        [
            BOX,
            HOSTILE,
            odd,
            FeynmanDiagram([(1, 2), (3, 4)]),
            FeynmanDiagram([], vertices=[1], number=6),
        ]
    )
    terms.export(tmp_path / "all.frm")
    # By hand: the words of a tree add up to 1, and each cut of the box leaves a tree.
    rules = "id propR(?a) = 1; id propA(?a) = 1; id propC(?a) = 1; Print;"
    expected = {"Magnus1": "4", "Magnus2": "1", "Magnus5": "1", "Magnus4": "0", "Magnus6": "1"}
    assert form(tmp_path, f"#include all.frm\n{rules}") == expected
    one = f"#include all.frm # declarations\n#include all.frm # d1\n{rules}"
    assert form(tmp_path, one) == {"Magnus1": "4"}


@needs_form
def test_an_amplitude_in_form_holds_its_symmetry_factors(tmp_path):
    assert main(["amplitude", "--legs", "0", "--loops", "2", "-o", str(tmp_path / "a.frm")]) == 0
    rules = "Symbols r,c; id propR(?a) = r; id propC(?a) = c; Print;"
    assert form(tmp_path, f"#include a.frm\n{rules}") == {"Magnus1": "1/4*r*c^2+1/48*r^3"}


def test_wolfram_graphs_have_the_weights_of_their_coefficients(tmp_path):
    A = magnus_amplitude(3, 1, [3, 4])
    A.export(tmp_path / "a.wl")
    graphs = read_quivers(tmp_path / "a.wl", legs="drop")
    written = re.findall(r"\}\], (\S+)\}", (tmp_path / "a.wl").read_text())
    assert written == [str(term.coefficient) for term in A]
    assert [(-1) ** (G.order() - 1) * G.omega_bw() for G in graphs] == [term.weight for term in A]
    with pytest.warns(UserWarning):
        again = read_diagrams(tmp_path / "a.wl")
    assert [list(D.legs().values()) for D in again] == [list(t.diagram.legs().values()) for t in A]


def test_wolfram_tags_follow_the_arrows(tmp_path):
    D = FeynmanDiagram([(1, 2, "e"), (2, 3, "V")], charged={"e": "e~"}, factor=-1)
    D.magnus_terms(instantaneous="V").export(tmp_path / "d.m")
    assert (
        '{Graph[{1, 2, 3}, {DirectedEdge[2, 1, "e~"], UndirectedEdge[2, 3, "instantaneous V"]}], -1/2}'
        in (tmp_path / "d.m").read_text()
    )


@pytest.mark.parametrize(
    "make",
    [
        lambda: magnus_terms([BOX, HOSTILE]),
        lambda: magnus_amplitude(2, 2, self_loops=True),
        lambda: magnus_amplitude(3),
        lambda: magnus_amplitude(2),
    ],
)
def test_json_and_csv_hold_every_term(tmp_path, make):
    W = make()
    expected = [(t.prescriptions, str(t.weight), str(t.coefficient)) for t in W]
    W.export(tmp_path / "w.json")
    W.export(tmp_path / "w.csv")
    diagrams = json.loads((tmp_path / "w.json").read_text())["diagrams"]
    assert [tuple(term.values()) for D in diagrams for term in D["terms"]] == expected
    again = read_diagrams(tmp_path / "w.json")
    assert [D._data._replace(number=None) for D in again] == [
        D._data._replace(number=None) for D in W.diagrams()
    ]
    with open(tmp_path / "w.csv", newline="", encoding="utf-8") as stream:
        rows = list(csv.reader(stream))[1:]
    assert [tuple(row[-3:]) for row in rows] == expected
    assert all(cell.startswith("[") for row in rows for cell in row[1:4])


def test_json_of_version_1(tmp_path):
    (D,) = read_diagrams(SAMPLES / "terms-v1.json")
    assert (D.lines(), D.legs(), D.factor()) == ([(1, 2, "e"), (1, 2, "E")], {"p": 1, "q": 2}, -1)
    assert (str(D.momenta()), D.number(), D.line_numbers()) == ("[1/2*k, -1/2*k + p]", 7, [4, 5])
    assert (D.charged(), D.vertex_types(), D.weight("CA")) == ({"e": "E"}, {1: "x"}, QQ((1, 2)))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"version": 1', '"version": 3', "newer"),
        ("\n]}\n", "", "cut off"),
        ('"factor": "-1"', '"factor": "1e9"', "no fraction"),
        ('"legs"', '"arms"', "lacks the field 'legs'"),
        ('"ends": [1, 2]', '"ends": [1, 3]', "missing"),
        ('"field": "e"', '"field": []', "entry 1"),
    ],
)
def test_damaged_json(tmp_path, old, new, words):
    (tmp_path / "w.json").write_text((SAMPLES / "terms-v1.json").read_text().replace(old, new))
    with pytest.raises(ValueError, match=words):
        read_diagrams(tmp_path / "w.json")


def test_pictures_keep_text_as_text(tmp_path):
    W = magnus_terms([BOX, HOSTILE])
    W.export(tmp_path / "w.html")
    page = (tmp_path / "w.html").read_text()
    pictures = [ElementTree.fromstring(x) for x in re.findall(r"<svg.*?</svg>", page, re.DOTALL)]
    assert len(pictures) == len(W) == 48 and "&lt;b&gt;" in W._repr_html_()
    assert {"<b>", "=1+1"} <= set(pictures[-1].itertext())
    assert W._repr_html_().count("<svg") == 48 and r"\input{" not in latex(W)


@pytest.mark.skipif(shutil.which("pdflatex") is None, reason="pdflatex is not installed")
def test_latex_compiles(tmp_path):
    magnus_terms([BOX, HOSTILE, FeynmanDiagram([], legs={"p": 1})]).export(tmp_path / "w.tex")
    run = subprocess.run(["pdflatex", "-halt-on-error", "w.tex"], cwd=tmp_path, capture_output=True)
    assert run.returncode == 0 and (tmp_path / "w.pdf").exists()


def test_what_cannot_be_written_leaves_no_file(tmp_path):
    twice = magnus_terms([FeynmanDiagram([(1, 2)], number=2), BOX])
    with pytest.raises(ValueError, match="two diagrams have the number 2"):
        twice.export(tmp_path / "w.frm")
    with pytest.raises(ValueError, match="ASCII"):
        FeynmanDiagram([(1, 2)], legs={"π": 1}).magnus_terms().export(tmp_path / "w.frm")
    with pytest.raises(ValueError, match="names no format; choose from .csv, .json"):
        twice.export(tmp_path / "w.jsonl")
    with limits(hours=1e-9), pytest.raises(LimitExceeded, match="drawing"):
        twice.export(tmp_path / "w.html")
    assert not list(tmp_path.iterdir())


def test_the_commands_print(tmp_path, capsys):
    assert (
        main(
            [
                "amplitude",
                "--legs",
                "2",
                "--loops",
                "2",
                "--degrees",
                "3",
                "4",
                "--irreducible",
                "--self-loops",
            ]
        )
        == 0
    )
    expected = magnus_amplitude(2, 2, [3, 4], irreducible=True, self_loops=True)
    assert capsys.readouterr().out == expected.to_text() + "\n"
    (tmp_path / "qgraf.out").write_text(QGRAF)
    assert main(["weights", str(tmp_path / "qgraf.out"), "--instantaneous", "Top"]) == 0
    assert capsys.readouterr().out.split()[-3:] == ["II", "1", "-1"]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["amplitude", "--legs", "30", "--loops", "9"], "--max-hours"),
        (["amplitude", "--legs", "30", "-o", "t.xlsx"], "names no format"),
        (["amplitude", "--legs", "4", "--degrees", "2"], "at least 3"),
        (["weights", "no/such/file"], "No such file"),
    ],
)
def test_an_error_is_one_line(arguments, words, capsys):
    assert main(arguments) == 1
    output, errors = capsys.readouterr()
    assert not output and errors.count("\n") == 1 and words in errors


@pytest.mark.parametrize(
    ("names", "ends"),
    [("e2 e1", "e2 e1"), ("p4 p1", "e4 e1"), ("p1 q1", "e1 e2"), ("b a", "e1 e2")],
)
def test_a_wolfram_graph_keeps_the_numbers_of_the_legs(tmp_path, names, ends):
    D = FeynmanDiagram([(1, 2)], legs=dict(zip(names.split(), (1, 2))))
    D.magnus_terms().export(tmp_path / "terms.wl")
    legs = "UndirectedEdge[1, {}], UndirectedEdge[2, {}]".format(*ends.split())
    assert (tmp_path / "terms.wl").read_text().count(legs) == 2


def test_the_text_has_the_values_of_the_terms():
    A = magnus_amplitude(2, 2, [3, 4])
    rows = [line.split() for line in A.to_text().splitlines()[2:]]
    assert [(row[0], *row[-3:]) for row in rows] == [
        tuple(map(str, (t.diagram.number(), t.prescriptions, t.weight, t.coefficient))) for t in A
    ]
    assert [" ".join(row[1:-3]) for row in rows] == [repr(t.diagram).split(": ")[1] for t in A]


def test_the_command_does_not_write_over_its_input(tmp_path, capsys):
    path, text = tmp_path / "diagrams.m", "Graph[{1 <-> 2, 1 <-> e1, 2 <-> e2}]"
    path.write_text(text)
    assert main(["weights", str(path), "-o", f"{tmp_path}/./diagrams.m"]) == 1
    assert "would replace" in capsys.readouterr().err and path.read_text() == text


def test_a_counterterm_can_be_told_from_a_plain_vertex():
    D = FeynmanDiagram([(1, 2)], vertex_types={1: "counterterm 1", 2: "V_17"})
    assert "counterterm 1" in D.to_svg() and "V_17" not in D.to_svg()
    assert "<text" not in D.to_svg(fields=False)

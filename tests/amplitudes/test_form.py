"""What a FORM program gets from an export, beyond the weights."""

import json
import re
from textwrap import dedent

import pytest
from amplitudes.form_support import form, needs_form, run_form, variable
from amplitudes.physics import path_integral
from support import HOSTILE_LABELS, ROOT

from sage_quantum_magnusian import (
    FeynmanDiagram,
    magnus_amplitude,
    magnus_terms,
    magnusian,
    read_diagrams,
    worldline_diagrams,
)
from sage_quantum_magnusian.cli import main

pytestmark = pytest.mark.filterwarnings("ignore:a line has the momentum 0")

BUBBLE = FeynmanDiagram(
    [(1, 2, "el"), (1, 2, "photon")],
    legs={"p": 1, "-p": 2},
    leg_fields={"p": "el", "-p": "El"},
    charged={"el": "El"},
    momenta=["k", "p-k"],
    line_numbers=[1, 2],
    factor=-1,
    number=7,
)
WITHOUT_MOMENTA = "*--#[ d3:\n 1/2*vx(h(-1),h(1),h(2))*vx(h(-2),h(1),h(2))\n*--#] d3:\n"


def is_zero(folder, program, difference):
    return form(folder, f"{program}\n.sort\nLocal Z = {difference};\nPrint Z;") == {"Z": "0"}


def test_lines_and_vertices_have_their_fields_ends_and_momenta(tmp_path):
    path = tmp_path / "w.frm"
    BUBBLE.magnus_terms().export(path)
    assert variable(path, "Magnus7Lines") == "propF(1,k,[el],1,2)*propF(2,-k+p,[photon],1,2)"
    assert variable(path, "Magnus7Vertices") == (
        "vertex(1,0,line(1,-k,[El]),line(-1,p,[el]),line(2,k-p,[photon]))*"
        "vertex(2,0,line(-2,-p,[El]),line(1,k,[el]),line(2,-k+p,[photon]))"
    )
    assert [variable(path, f"Magnus{x}") for x in ("7Factor", "Count", "Numbers")] == [
        "-1",
        "1",
        "7",
    ]


@needs_form
@pytest.mark.parametrize("momenta", [True, False])
def test_the_procedure_keeps_a_users_arguments_and_other_expressions(tmp_path, momenta):
    BUBBLE.magnus_terms().export(tmp_path / "w.frm", momenta=momenta)
    program = """#include w.frm
        Vectors k,p; Symbols m,x; CFunction el;
        Local F = (x + el(1)) * propF(1,k,m) * propF(2,p-k,0);
        Local Other = propF(1,k);
        #call MagnusSum(F,Magnus7)"""
    first, second = "(1,k,m)", "(2,p-k,0)"
    words = (f"prop{x}{first}*prop{y}{second}" for x, y in ("RC", "AC", "CR", "CA"))
    assert is_zero(tmp_path, program, f"F - (x + el(1)) * ({'+'.join(words)})/2")
    assert form(tmp_path, f"{program}\nPrint Other;") == {"Other": "propF(1,k)"}
    assert set(form(tmp_path, f"{program}\nPrint;")) == {"F", "Other"}


@needs_form
@pytest.mark.parametrize(
    "propagators",
    ["1", "propF(1,k)", "propF(1,-k)*propF(2,p-k)", "propF(1,k)*propF(2,p-k)*propF(3,k)"]
    + ["propF(1,k)^2*propF(2,p-k)", "propF(2,k)*propF(1,p-k)"],
)
def test_the_procedure_stops_at_propagators_of_another_diagram(tmp_path, propagators):
    BUBBLE.magnus_terms().export(tmp_path / "w.frm")
    run = run_form(
        tmp_path, f"#include w.frm\nLocal F = {propagators};\n#call MagnusSum(F,Magnus7)"
    )
    assert run.returncode and "needs one propF for each line" in run.stdout


@needs_form
def test_a_momentum_zero_is_a_vector_after_the_procedure(tmp_path):
    tadpole = FeynmanDiagram([(1, 2), (2, 2)], legs={"p": 1, "-p": 1})
    with pytest.warns(UserWarning, match="momentum 0 in the diagrams 1,"):
        tadpole.magnus_terms().export(tmp_path / "w.frm")
    assert "+ propR(0,0)*propC(1,k1)*(1/2)" in (tmp_path / "w.frm").read_text()
    for propagators in ("`Magnus1Lines'", "propF(0,0)*propF(1,k1)"):
        program = f"""#include w.frm
            Local F = {propagators};
            #call MagnusSum(F,Magnus1)
            Symbol j; CFunction f;
            id f?{{propR,propA,propC}}(j?,p?,?a) = 1;
            Print;"""
        assert form(tmp_path, program) == {"F": "1"}


@needs_form
def test_two_exports_in_one_program_with_its_own_declarations(tmp_path):
    tree = FeynmanDiagram([(1, 2)], legs={"k1": 1, "-k1": 2}).magnus_terms()
    tree.export(tmp_path / "a.frm", prefix="Tree", declarations=False)
    tree.filter(lambda t: t.prescriptions == "R").export(tmp_path / "b.frm", declarations=False)
    magnusian(2).export(tmp_path / "c.frm", prefix="Table", declarations=False)
    program = """Symbol k1; CFunctions propR,propA,vertices,directed;
        #do name = {a,b}
            #include `name'.frm
        #enddo
        #include c.frm
        id propA(?a) = propR(?a);
        Print;"""
    assert form(tmp_path, program) == {
        "Tree1": "propR(0,k1)",
        "Magnus1": "1/2*propR(0,k1)",
        "Table": "-1/2*vertices(2)*directed(2,1)",
    }


@needs_form
def test_the_procedures_with_momenta_that_are_symbols(tmp_path):
    BUBBLE.magnus_terms().export(tmp_path / "w.frm", declarations=False)
    program = """Symbols k,p,pzero,j,x; CFunctions propF,propR,propA,propC,propI;
        #include w.frm
        Local F = propF(1,k) * propF(2,p-k);
        #call MagnusSum(F,Magnus7)
        id propC(?a) = 1;
        id propA(?a) = 0;
        id propR(j?,x?) = x;
        Print;"""
    assert form(tmp_path, program) == {"F": "1/2*p"}


@needs_form
def test_a_program_may_use_the_new_names_for_itself(tmp_path):
    magnus_amplitude(4).export(tmp_path / "w.frm")
    own = "Symbols propF,vertex,line,coupling,pzero;"
    for program in (f"{own}\n#include w.frm", f"#include w.frm\n{own}"):
        assert form(tmp_path, f"{program}\nLocal F = line^2;\nPrint F;") == {"F": "line^2"}


@needs_form
def test_the_total_of_an_amplitude_has_its_couplings(tmp_path):
    magnus_amplitude(4, degrees=[3, 4]).export(tmp_path / "w.frm", prefix="Born")
    program = """#include w.frm
        #call MagnusTotal(Born)
        id vertex(?a) = `BornCount';
        id propR(?a) = 1;
        id propA(?a) = 1;"""
    # Three channels, whose two words have 1/2 each, and the contact term.
    assert is_zero(tmp_path, program, "BornTotal - 3*(4*coupling(3))^2 - 4*coupling(4)")
    magnus_amplitude(2).export(tmp_path / "none.frm")
    nothing = "#include none.frm\n#call MagnusTotal(Magnus)\nPrint;"
    assert form(tmp_path, nothing) == {"MagnusTotal": "0"}


@needs_form
def test_the_total_of_the_trees_is_that_of_the_path_integral(tmp_path):
    magnus_amplitude(6, degrees=[3, 4, 5]).export(tmp_path / "w.frm")
    program = "#include w.frm\n#call MagnusTotal(Magnus)\nCFunction f;\nid f?(?a) = 1;\nPrint;"
    assert form(tmp_path, program) == {"MagnusTotal": str(path_integral(6, 0, (3, 4, 5), False))}


@needs_form
def test_any_label_is_one_name_of_its_own(tmp_path):
    labels = [
        *HOSTILE_LABELS,
        21,
        "21",
        "-F[3, {1}]",
        "-F(3,(1))",
        "`x'",
        "1,...,3",
        "((",
        "p_1",
        "",
    ]
    labels += [";#exit", "*", "a" * 300]
    D = FeynmanDiagram(
        [("v", "v", x) for x in labels], legs={"p_1": "v", "line": "v"}, vertex_types={"v": "x;"}
    )
    D.magnus_terms().export(tmp_path / "w.frm")
    program = """#include w.frm
        #call MagnusTotal(Magnus)
        Symbols j,x; Vector p; CFunction f;
        id propC(j?,p?,x?,?a) = f(x);
        id f(x?)*f(x?) = 0;
        id f?(?a) = 1;
        Print;"""
    assert form(tmp_path, program) == {"MagnusTotal": str(D.factor())}


@needs_form
def test_a_worldline_has_its_deltas_and_energies(tmp_path):
    D = FeynmanDiagram(
        [(1, 2, "z1"), (1, 3, "h"), (2, 4, "h")],
        sources={1: 1, 3: 2, 4: 2},
        source_momenta={1: "q", 3: "l", 4: "-q-l"},
    )
    D.magnus_terms().export(tmp_path / "w.frm")
    assert variable(tmp_path / "w.frm", "Magnus1Lines").startswith(
        "propF(0,l+q,[z1],1,2,l.v1+q.v1)*propF(1,-l,[h],1,3)*"
    )
    vertices = variable(tmp_path / "w.frm", "Magnus1Vertices")
    assert "line(1,l,[h]),line(0,-l-q,[z1],-l.v1-q.v1))" in vertices
    assert vertices.endswith("*delta(q.v1)*delta(l.v2)*delta(-l.v2-q.v2)")
    magnus_terms(worldline_diagrams(3)).export(tmp_path / "w.frm", prefix="Eikonal")
    program = "#include w.frm\n#call MagnusTotal(Eikonal)\nCFunction f;\nid f?(?a) = 1;\nPrint;"
    # The weights of a tree add up to 1, and the factors of the sectors to 5/3, 5 and 5/3.
    assert form(tmp_path, program) == {"EikonalTotal": "25/3"}


INSERTION = [(1, 2), (1, 3), (3, 4), (3, 4), (2, 4, "V")]
BOX = [(1, 2), (2, 3), (3, 4), (4, 1)]


@pytest.mark.parametrize(
    ("diagram", "instantaneous", "marked"),
    [
        (FeynmanDiagram(INSERTION, legs={"p": 1, "q": 2}), (), "1,4"),
        (FeynmanDiagram(INSERTION, legs={"p": 1, "q": 2}), "V", None),
        (FeynmanDiagram(BOX, legs={"p": 1, "q": 2, "r": 3, "s": 4}), (), None),
        (FeynmanDiagram(BOX, legs={"p": 1, "q": 2, "-q": 3, "-p": 4}), (), "0,2"),
        (FeynmanDiagram([(1, 2), (2, 3)], legs={"p": 1, "q": 3}, momenta=["p", "-q"]), (), "0,1"),
    ],
)
def test_lines_with_equal_momenta_are_marked(tmp_path, diagram, instantaneous, marked):
    diagram.magnus_terms(instantaneous=instantaneous).export(tmp_path / "w.frm")
    assert variable(tmp_path / "w.frm", "Magnus1Equal") == marked
    assert variable(tmp_path / "w.frm", "MagnusEqualMomenta") == ("1" if marked else "")


def test_every_file_says_that_the_routing_is_not_the_generators(tmp_path):
    (tmp_path / "qgraf.out").write_text(WITHOUT_MOMENTA)
    with pytest.warns(UserWarning):
        diagrams = read_diagrams(tmp_path / "qgraf.out")
    texts = {}
    for suffix in ("frm", "wl", "tex", "html", "csv", "json"):
        path = tmp_path / f"w.{suffix}"
        BUBBLE.magnus_terms().export(path)
        assert not re.search("rout|not the generator", path.read_text())
        magnus_terms([*diagrams, BUBBLE]).export(path)
        texts[suffix] = path.read_text()
    assert all("some diagrams are not the generator" in texts[x] for x in "frm wl tex html".split())
    assert re.findall(r"d(\d):\n\* These momenta are not the generator's", texts["frm"]) == ["3"]
    last = [row.rpartition(",")[2] for row in texts["csv"].splitlines()]
    assert last == ["own_routing", *["true"] * 4, *["false"] * 4]
    assert [D["own_routing"] for D in json.loads(texts["json"])["diagrams"]] == [True, False]
    frame = magnus_terms([*diagrams, BUBBLE]).to_pandas()
    assert list(frame.own_routing) == [True] * 4 + [False] * 4


def test_the_commands_take_the_options(tmp_path, capsys):
    (tmp_path / "qgraf.out").write_text(WITHOUT_MOMENTA)
    options = ["--prefix", "Loop", "--no-declarations", "-o", "-", "--format", "frm"]
    assert main(["weights", str(tmp_path / "qgraf.out"), "--no-momenta", *options]) == 0
    text = capsys.readouterr().out
    assert "Local Loop3 = 0\n  + propR(1)*propC(2)*(1/2)\n" in text
    assert "k1" not in text and "declarations" not in text
    magnusian(2).export(tmp_path / "t.jsonl")
    for command in (["table", "--vertices", "2"], ["convert", str(tmp_path / "t.jsonl")]):
        assert main([*command, *options]) == 0
        text = capsys.readouterr().out
        assert "Local Loop = 0" in text and "CFunctions" not in text


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["amplitude", "--legs", "30", "--prefix", "A"], "only for FORM"),
        (["amplitude", "--legs", "30", "--no-momenta", "-o", "a.csv"], "only for FORM"),
        (["table", "--vertices", "3", "--prefix", "A", "-o", "a.jsonl"], "only for FORM"),
        (
            ["amplitude", "--legs", "4", "--prefix", "A;#system", "-o", "a.frm"],
            "letters and digits",
        ),
        (["amplitude", "--legs", "4", "-o", "-", "--format", "jsonl"], "unknown --format"),
    ],
)
def test_a_wrong_option_is_refused_before_the_work(tmp_path, monkeypatch, capsys, arguments, words):
    monkeypatch.chdir(tmp_path)
    assert main(arguments) == 1
    assert words in capsys.readouterr().err and not list(tmp_path.iterdir())


@needs_form
def test_the_manual(tmp_path, monkeypatch):
    page = (ROOT / "doc" / "form.rst").read_text()
    blocks = re.findall(r":caption: (\S+)\n\n((?:(?:    .*)?\n)+)", page)
    files = {name: dedent(text).strip() for name, text in blocks}
    monkeypatch.chdir(tmp_path)
    (tmp_path / "qgraf.out").write_text(files["qgraf.out"] + "\n")
    for command in re.findall(r"^    quantum-magnusian (.*)", page, re.MULTILINE):
        assert main(command.split()) == 0
    assert files["weights.frm"] in (tmp_path / "weights.frm").read_text()

    def program(name):
        return files[name].removesuffix("Print +s;\n.end")

    loop = "(retarded(k,m)+retarded(-k,m))*cut(k-p,m) + (retarded(k-p,m)+retarded(p-k,m))*cut(k,m)"
    assert is_zero(tmp_path, program("loop.frm"), f"F + g^2/2*({loop})")
    channels = "den(p1+p2,m) + den(p1+p3,m) + den(-p2-p3,m)"
    assert is_zero(tmp_path, program("tree.frm"), f"BornTotal + i_*(g4 + g3^2*({channels}))")
    count = "id propR(?a) = 1; id propA(?a) = 1; id propC(?a) = 1; Print;"
    assert form(tmp_path, program("own.frm") + count) == {"F": "2"}
    assert form(tmp_path, program("each.frm") + count) == {"F7": "-2"}


@needs_form
def test_a_momentum_may_be_called_delta(tmp_path):
    tree = FeynmanDiagram([(1, 2)], legs={"delta": 1, "-delta": 2})
    tree.magnus_terms().export(tmp_path / "w.frm")
    assert is_zero(tmp_path, "#include w.frm", "2*Magnus1 - propR(0,delta) - propA(0,delta)")

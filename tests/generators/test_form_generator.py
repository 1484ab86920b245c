"""The diagram generator of FORM 5: typed in its style, and from the program itself."""

import subprocess
from collections import Counter

import pytest
from sage.all import QQ

from sage_quantum_magnusian import magnus_amplitude, magnus_terms, read_diagrams

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

BUBBLE = """
   F =
       - topo_(1)*node_(1,1,A(-q1))*node_(2,1,A(-q2))*node_(3,g,E(-k1),e(-k2
      ),A(q1))*node_(4,g,E(k2),e(k1),A(q2))
      ;
"""
MODELS = """
Vectors q1,...,q4,k1,...,k20;
Set legs: q1,...,q4;
Set lines: k1,...,k20;
Model QCD;
  Particle qua,QUA,-2;
  Particle gho,GHO,-1;
  Particle glu,+3;
  Vertex QUA,qua,glu: g;
  Vertex GHO,gho,glu: g;
  Vertex glu,glu,glu: g;
  Vertex glu,glu,glu,glu: g^2;
EndModel;
Model Cubic;
  Particle phi,1;
  Vertex phi,phi,phi: g;
EndModel;
Model Twice;
  Particle chi,1;
  Vertex chi,chi,chi: g;
  Vertex chi,chi,chi: h;
EndModel;
"""


@pytest.fixture
def generated(tmp_path):
    form_bin = pytest.importorskip("form_bin", reason="FORM 5 has no wheel for this platform")

    def from_form(model, ingoing, outgoing, order, options="0", output="Print +s;"):
        call = f"diagrams_({model},{{{ingoing}}},{{{outgoing}}},legs,lines,{order},{options})"
        (tmp_path / "make.frm").write_text(f"{MODELS}Local F = {call};\n{output}\n* done\n.end\n")
        log = subprocess.check_output([*form_bin.form_command, "make.frm"], cwd=tmp_path)
        (tmp_path / "make.log").write_bytes(log)
        return read_diagrams(tmp_path / ("saved.h" if "saved.h" in output else "make.log"))

    return from_form


def test_each_line_keeps_its_own_vector(read, tmp_path):
    (D,) = read(BUBBLE)
    assert (D.lines(), str(D.momenta())) == ([(3, 4, "e"), (3, 4, "E")], "[k1, k2]")
    assert (D.legs(), str(D.leg_momenta())) == ({"e1": 3, "e2": 4}, "{'e1': q1, 'e2': q2}")
    assert (D.number(), D.factor(), D.symmetry_factor(), D.line_numbers()) == (1, -1, 1, [1, 2])
    assert D.vertex_types() == {3: "g", 4: "g"}
    D.magnus_terms().export(tmp_path / "terms.json")
    assert read_diagrams(tmp_path / "terms.json") == [D]


def test_several_expressions_are_named(read):
    with pytest.warns(UserWarning, match="expressions F, G are read as one list"):
        assert [D.number() for D in read(BUBBLE + BUBBLE.replace("F", "G"))] == [1, 2]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("E(k2)", "E(q1-k1)", "no field with one vector"),
        ("E(k2)", "E(k3)", "k2 has only one end"),
        ("E(k2)", "E(k1)", "two ends have the momentum k1"),
        ("node_(4", "node_(3", "two nodes"),
        ("node_(4,g,E(k2),e(k1),A(q2))", "node_(4)", "not as the generator writes it"),
    ],
)
def test_errors(read, old, new, words):
    with pytest.raises(ValueError, match=f"line 3, diagram 1: .*{words}"):
        read(BUBBLE.replace(old, new))


@pytest.mark.parametrize(("legs", "loops"), [(4, 1), (2, 2), (0, 3)])
def test_form_gives_our_scalar_amplitudes(generated, legs, loops):
    half = ",".join(["phi"] * (legs // 2))
    totals = Counter(), Counter()
    theirs = magnus_terms(generated("Cubic", half, half, loops))
    for total, terms in zip(totals, (theirs, magnus_amplitude(legs, loops, [3], self_loops=True))):
        for term in terms:
            total[term.weight, term.prescriptions.count("C")] += term.coefficient
    assert totals[0] == totals[1] and totals[0]


def test_factors_and_signs_in_qcd(generated):
    found = generated("QCD", "glu", "glu", 2)
    assert len(found) > 100 and found[0].charged() == {"qua": "QUA", "gho": "GHO"}
    for D in found:
        step = {}  # along the flow of the fermions
        for u, v, field in D.lines():
            if field != "glu":
                step.update([(u, v) if field.islower() else (v, u)])
        sign = 1
        while step:
            sign, v = -sign, next(iter(step))
            while v in step:
                v = step.pop(v)
        assert D.factor() == sign / D.symmetry_factor()


def test_a_coupling_tells_vertices_apart(generated):
    found = generated("Twice", "", "", "g*h")
    assert sorted(D.factor() for D in found) == [QQ((1, 6)), QQ((1, 4))]
    assert all(D.factor() * D.symmetry_factor() == 1 for D in found)


def test_every_way_of_printing(generated):
    process = "QCD", "qua,glu", "qua", 1

    def unordered(found):
        return sorted(str((D.factor(), D.lines(), D.momenta(), D.leg_fields())) for D in found)

    plain = generated(*process)
    assert plain[0].leg_fields() == {"e1": "qua", "e2": "glu", "e3": "QUA"}
    for options, output in [
        ("0", "Print;"),
        ("0", "Format nospaces;\nFormat 40;\nPrint +ss;"),
        ("0", "Bracket topo_;\nPrint;"),
        ("0", '.sort\n#write <saved.h> "%E", F'),
        ("0", '.sort\n#write <saved.h> "Local F = %e", F'),
        ("`WithBlocks_'+`WithOnePISets_'", "Print;"),
    ]:
        assert unordered(generated(*process, options, output)) == unordered(plain)
    with_edges = generated(*process, "`WithEdges_'")
    assert unordered(with_edges) == unordered(plain)
    assert with_edges[0].line_numbers() == [4, 5, 6] and plain[0].line_numbers() == [1, 2, 3]


def test_topologies_get_their_symmetry_factors(generated):
    found = generated("Cubic", "", "", 2, "`TopologiesOnly_'")
    assert sorted(D.factor() for D in found) == [QQ((1, 12)), QQ((1, 8))]
    with pytest.raises(ValueError, match="with its nodes"):
        generated("Cubic", "", "", 2, "`WithoutNodes_'+`WithEdges_'")

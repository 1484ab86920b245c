"""Legs, charges and momenta that a drawn graph or an edge list leaves open."""

import pytest
from sage.all import QQ

from sage_quantum_magnusian import FeynmanDiagram, magnus_terms, read_diagrams
from sage_quantum_magnusian.cli import main

pytestmark = pytest.mark.filterwarnings("error::UserWarning")

HALF = QQ((1, 2))
LOOP = "digraph {{ e1 -> 1; 2 -> e2; 1 -> 2 [{0}]; 2 -> 1 [{0}] }}"
GAMMALOOP = """digraph GL0 { ext0, ext1, ext2 [style=invis]
    ext0 -> a:0 [id=0 particle=H lmb_rep="P(0,a___)"]
    b:1 -> ext1 [id=1 particle=a lmb_rep="P(1,a___)"]
    c:2 -> ext2 [id=2 particle=a lmb_rep="-1*P(1,a___)+P(0,a___)"]
    a -> b [id=3 particle=t lmb_rep="K(0,a___)+P(1,a___)"]
    c -> b [id=4 particle="t~" dir=back lmb_rep="-1*K(0,a___)"]
    c -> a [id=5 particle=t lmb_rep="-1*P(0,a___)+K(0,a___)+P(1,a___)"] }"""


def weights(D):
    return [term.weight for term in D.magnus_terms()]


@pytest.mark.parametrize(
    "text",
    [
        "1--2, 1--2, 1--e1, 2--e2",
        "source,target\n1,2\n1,2\n1,e1\n2,e2\n",
        "1 2\n1 2\n1 e1\n2 e2\n",
        '[[1, 2], [1, 2], [1, "e1"], [2, "e2"]]',
    ],
)
def test_the_text_form_and_edge_lists(read, text):
    assert read(text) == [FeynmanDiagram([(1, 2)] * 2, legs={"e1": 1, "e2": 2})]


def test_labels_and_lines_of_the_text_form(read):
    first, second = read('1--2:"h(k)", 1--2:"h(p-k)", 1--e1:p, 2--e2:"-p"\n1->1:psi, 1--e1:h')
    assert (first.lines(), str(first.momenta())) == ([(1, 2, "h")] * 2, "[k, -k + p]")
    assert (second.charged(), second.factor()) == ({"psi": "psi~"}, 1)
    assert len(read("1--2\n1--2\n1--e1\n2--e2", format="edges")) == 1
    with pytest.warns(UserWarning, match="not read as retarded"):
        read("2->1, 1--2")


def test_weights_takes_a_diagram_as_its_argument(capsys):
    assert main(["weights", "1--2, 1--2, 1--e1, 2--e2"]) == 0
    assert "4 terms" in capsys.readouterr().out
    assert (
        main(["weights", "a--1, 1--2:X, 2--1:X, 2--b", "--legs", "leaves", "--charged", "X"]) == 0
    )
    assert capsys.readouterr().out.count("1/2") == 8
    with pytest.raises(FileNotFoundError):
        read_diagrams("my--diagrams.out")


@pytest.mark.parametrize(
    "text",
    [
        "graph { p1--1; 1--2; 1--2; 2--p2 }",
        "graph { -2 -- 2; 1--2; 1--2; -1 -- 1 }",
        "{p[1] <-> 1, 1 <-> 2, 1 <-> 2, 2 <-> p[2]}",
        "p1--1, 1--2, 1--2, 2--p2",
    ],
)
def test_legs_that_end_in_momenta_or_negative_nodes(read, text):
    with pytest.warns(UserWarning, match="taken for the end of a leg.*--legs marked"):
        (D,) = read(text)
    assert weights(D) == [HALF] * 4 and list(D.legs().values()) == [1, 2]
    assert str(list(D.leg_momenta().values())) == "[p1, p2]"
    assert read(text, legs="leaves") == [D]
    assert len(weights(read(text, legs="marked")[0])) == 16


def test_other_leaves_stay_vertices_with_a_warning(read):
    text = "graph { a--1; 1--2; 1--2; 2--b }"
    with pytest.warns(UserWarning, match=r"\(a, b\) counts as a vertex.*--legs leaves"):
        assert len(weights(read(text)[0])) == 16
    assert weights(read(text, legs="leaves")[0]) == [HALF] * 4
    # These are sources: they have a type, or the file marks its legs.
    assert not read(text.replace("{", "{ a, b [type=J];"), legs="leaves")[0].legs()
    assert len(read(text.replace("a--", "e1--"))[0].lines()) == 3


@pytest.mark.parametrize("inner", ["1--2; 1--2", '1--2 [label=k1]; 1--2 [label="p1-k1"]'])
def test_momenta_on_legs_that_were_not_recognized(read, inner):
    text = f"graph {{ a--1 [label=p1]; 2--b [label=p1]; {inner} }}"
    with pytest.raises(ValueError, match="lines at a, b were not recognized as legs.*--legs"):
        read(text, legs="marked")
    assert str(read(text, legs="leaves")[0].leg_momenta()) == "{'a': p1, 'b': -p1}"


def test_several_diagrams_in_one_graph(read):
    with pytest.warns(UserWarning, match="not connected.*2 components, at the vertices 1, 3"):
        read("graph { subgraph { e1--1--2--e2; 1--2 } subgraph { e3--3--3 } }")


@pytest.mark.parametrize(
    ("attribute", "factor"),
    [
        ("particle=t", 1),
        ("particle=ve", 1),
        ("particle=ghG", 1),
        ("pdg=6", 1),
        ("pdg=24", 1),
        ("pdg=211", 1),
        ("particle=g", HALF),
        ("particle=Z, dir=forward", HALF),
        ("pdg=21", HALF),
        ("label=g", HALF),
        ("particle=X, dir=none", HALF),
        ("particle=X, dir=forward", 1),
    ],
)
def test_standard_names_say_which_fields_are_charged(read, attribute, factor):
    assert read(LOOP.format(attribute))[0].factor() == factor


def test_a_particle_and_its_antiparticle_in_any_spelling(read):
    for first, second in (("t", "tbar"), ("6", "-6"), ("e", "e+"), ("Wp", "Wm")):
        text = f'digraph {{ e1 -> 1; 2 -> e2; 1 -> 2 [pdg="{first}"]; 2 -> 1 [pdg="{second}"] }}'
        assert read(text)[0].factor() == HALF


@pytest.mark.parametrize(
    ("attribute", "field", "guess"), [("particle=X", "X", "neutral"), ("label=t", "t", "charged")]
)
def test_a_factor_that_rests_on_a_guess(read, attribute, field, guess):
    text = LOOP.format(attribute)
    with pytest.warns(UserWarning, match=f"guess that the field '{field}' is {guess}"):
        assert read(text)[0].factor() == (1 if guess == "charged" else HALF)
    assert [read(text, charged=x)[0].factor() for x in ([field], field, [])] == [1, 1, HALF]
    # Here nothing depends on the guess.
    assert read(text.replace("2 -> 1", "1 -> 2"))[0].factor() == HALF
    assert read(text.replace("{", "{ factor=3;"))[0].factor() == 3


def test_options_that_cannot_apply(read):
    with pytest.raises(ValueError, match="'Y' is given as charged"):
        read(LOOP.format("particle=X"), charged=["Y"])
    with pytest.raises(ValueError, match="takes neither legs="):
        read(" +1*vx(h(-1),h(-2))", legs="leaves")
    with pytest.raises(ValueError, match="unknown legs"):
        read("1--1", legs="drop")


def test_the_routing_of_gammaloop(read):
    (D,) = read(GAMMALOOP)
    assert str(D.momenta()) == "[K0 + P1, -K0, K0 - P0 + P1]" and D.line_numbers() == [3, 4, 5]
    assert str(D.leg_momenta()) == "{'ext0': P0, 'ext1': -P1, 'ext2': -P0 + P1}"
    assert D._data.outgoing == ("ext1", "ext2") and not D._data.has_own_routing
    assert read(GAMMALOOP.replace("K(0", "gammalooprs::{}::K(0")) == [D]
    with pytest.warns(UserWarning, match="passed over .*not conserved.*not the generator's"):
        assert read(GAMMALOOP.replace("-1*K(0", "K(0"))[0]._data.has_own_routing


def test_a_loop_basis_of_gammaloop(read):
    text = """digraph { x [style=invis]; b -> x [id=1]; x -> a [id=0]; x -> b [id=5, is_dummy=true]
        a -> b [id=2]; b -> a [id=3, lmb_id=1]; a -> b [id=4, lmb_id=0, dir=back] }"""
    (D,) = read(text.replace("x", "ext"))
    # The arrow turns the last line round, and K0 still flows as its edge is written.
    assert [line[:2] for line in D.lines()] == [("a", "b"), ("b", "a"), ("b", "a")]
    assert str(D.momenta()) == "[-K0 + K1 + P0, K1, -K0]"
    with pytest.warns(UserWarning, match="not the generator's.*lmb_id"):
        (D,) = read(text.replace("x", "ext").replace(", lmb_id=1", ""))
    assert str(D.momenta()[2]) == "-K0" and D._data.has_own_routing


def test_the_halves_of_a_cut_leg_have_one_momentum(read):
    (D,) = read(
        """digraph { ext0, ext1 [style=invis]; ext0 -> a [id=0 name=e0 lmb_rep="P(0,a___)"]
        a -> b [id=1 lmb_rep="P(0,a___)"]; b -> ext1 [id=2 name=e0] }"""
    )
    assert str(D.leg_momenta()) == "{'ext0': P0, 'ext1': -P0}"


@pytest.mark.parametrize(
    "lines",
    [
        [((0, 1), 1, "mm"), ((1, 2), 1, "mm"), ((2, 0), 1, "mm")],
        [("m", (1, 2)), (0, (1, 2))],
    ],
)
def test_edge_lists_with_pairs_of_ends_are_named(lines):
    with pytest.warns(UserWarning, match="both their ends in one pair.*feyntrop") as caught:
        FeynmanDiagram(lines)
    assert [warning.filename for warning in caught] == [__file__]
    with pytest.raises(TypeError, match="both their ends in one pair"):
        FeynmanDiagram([[list(x) if isinstance(x, tuple) else x for x in line] for line in lines])


def test_pairs_can_still_name_vertices():
    assert len(FeynmanDiagram([((0, 0), (0, 1)), ((0, 1), "x")]).vertices()) == 3
    assert len(FeynmanDiagram([((0, 1), 1)], vertices=[(0, 1)]).vertices()) == 2


def test_a_pdg_code_names_instantaneous_lines(read, tmp_path, capsys):
    def letters(diagrams, name):
        return magnus_terms(diagrams, instantaneous=name)[0].prescriptions

    text = "digraph { e1 -> 1; 2 -> e2; 1 -> 2 [pdg=21, id=3]; 1 -> 2 [pdg=6, id=4] }"
    assert {letters(read(text), name) for name in (21, "21", "field=21", "line=3", 3)} == {"IC"}
    assert main(["weights", str(tmp_path / "diagrams.out"), "--instantaneous", "21"]) == 0
    assert " IC " in capsys.readouterr().out
    both = read(text.replace("id=4", "id=21"))
    with pytest.warns(UserWarning, match="21 is read as the number of a line.*field=21"):
        assert letters(both, 21) == "CI"
    assert [letters(both, name) for name in ("21", "field=21", "line=21")] == ["IC", "IC", "CI"]

from fractions import Fraction
from functools import partial

import pytest

from sage_quantum_magnusian.formats.diagram_files import diagrams_in
from sage_quantum_magnusian.formats.reading.source import Choices

pytestmark = pytest.mark.filterwarnings("error::UserWarning")
parse_dot_diagrams = partial(diagrams_in, name="", choices=Choices(format="dot"))
parse_wolfram_diagrams = partial(diagrams_in, name="", choices=Choices(format="wolfram"))


def test_dot_with_attributes():
    (D,) = parse_dot_diagrams(
        """digraph GL12 { overall_factor="(-1)*1/2"; ext [style=invis]; a [int_id=V_1]
        ext -> a [particle=e, dir=forward, momentum=p]; b -> ext [particle=e, dir=forward, momentum=p]
        b -> a [particle=photon, dir=none, momentum=k, id=5]
        a -> b [particle=e, momentum="p + k", id=4] }"""
    )
    assert (D.number, D.factor, D.vertices) == (12, Fraction(-1, 2), ["a", "b"])
    assert D.lines == [("b", "a", "photon", "k", 5), ("a", "b", "e", "p+k", 4)]
    assert D.legs == [("ext_1", "a", "e", "p"), ("ext_2", "b", "e~", "-p")]
    assert (D.charged, D.vertex_types) == ({"e": "e~"}, {"a": "V_1"})


def test_dot_with_labels_alone():
    text = """graph d%d { symmetry_factor=2; sign="-"; x, y [style=invis]
        x -- 1 [label="g(p1)"]; y -- 2 [label="g, -p1"]
        2 -- 1 [label="q(k)", dir=back]; 2 -- 1 [label=<<i>q</i>>, xlabel="k-p1", dir=forward] }"""
    first, second = parse_dot_diagrams(text % 3 + text % 7)
    assert (first.number, second.number, first.factor) == (3, 7, Fraction(-1, 2))
    assert [line[:4] for line in first.lines] == [(1, 2, "q", "k"), (2, 1, "q", "k-p1")]
    assert first.legs == [("x", 1, "g", "p1"), ("y", 2, "g", "-p1")] and list(first.charged) == [
        "q"
    ]
    assert [D.number for D in parse_dot_diagrams(text % 3 * 2)] == [None, None]


def test_the_arrows_of_a_plain_digraph_charge_nothing():
    (D,) = parse_dot_diagrams("digraph { edge [label=q]; e1 -> 1 -> 2 -> e2; 1 -> 2 }")
    assert D.charged == {} and {x.field for x in [*D.lines, *D.legs]} == {"q"}


def test_wolfram():
    (D,) = parse_wolfram_diagrams(
        """{{Graph[{Labeled[2 <-> e10, -p[1]], Labeled[1 <-> e2, p[1]], UndirectedEdge[1, 2, "h"],
        Labeled[UndirectedEdge[2, 1, 7], k - p[1]]}, EdgeLabels -> {UndirectedEdge[1, 2, "h"] -> k}], 1/2}}"""
    )
    assert [line[:4] for line in D.lines] == [(1, 2, "h", "k"), (2, 1, None, "k-p1")]
    assert D.legs == [("e2", 1, None, "p1"), ("e10", 2, None, "-p1")] and D.factor == Fraction(1, 2)


@pytest.mark.parametrize(
    ("parse", "text", "words"),
    [
        (
            parse_wolfram_diagrams,
            "{{2 -> 1, 1 <-> 2, 1 <-> e1, 2 <-> e2}, 1/4}",
            "retarded and cut",
        ),
        (parse_wolfram_diagrams, "{{1 <-> 2, 1 <-> e1}, g^2}", "no number"),
        (parse_wolfram_diagrams, "{1 <-> e1, 2 <-> e1}", "e1 is read as a vertex"),
        (parse_dot_diagrams, 'graph { overall_factor="AutG(2)"; 1 -- 2 }', "AutG"),
        (parse_dot_diagrams, "graph { x [style=invis]; 1 -- x -- 2 }", "several edges"),
        (parse_dot_diagrams, "graph { 1 -- 2; 1 -- 2 [style=dashed] }", "styles"),
    ],
)
def test_what_is_passed_over_is_named_once(parse, text, words):
    with pytest.warns(UserWarning, match=words) as caught:
        diagrams = parse(f"{text}\n{text}")
    assert len(caught) == 1 and [D.factor for D in diagrams] == [None, None]


def test_two_legs_without_a_vertex():
    with pytest.raises(ValueError, match="line 2: .* joins two legs"):
        parse_dot_diagrams("\ngraph { 1; x, y [style=invis]; x -- y }")

"""What a Feynman diagram holds."""

import pickle
from collections import Counter
from itertools import permutations
from math import factorial, prod

import numpy
import pytest
from hypothesis import given
from hypothesis import strategies as st
from sage.all import QQ, SR, PolynomialRing, dumps, graphs, load, loads, matrix, var, vector
from support import SAMPLES

from sage_quantum_magnusian import FeynmanDiagram, magnus_amplitude, magnus_terms

ends = st.integers(1, 4)
BUBBLE = {"lines": [(1, 2), (1, 2)], "legs": {"p": 1, "q": 2}}


@st.composite
def diagrams(draw):
    lines = draw(
        st.lists(st.tuples(ends, ends, st.sampled_from([None, "h", "e", "E"])), max_size=6)
    )
    legs = {f"p{k}": v for k, v in enumerate(draw(st.lists(ends, max_size=3)), 1)}
    types = draw(st.dictionaries(ends, st.sampled_from("xy"), max_size=2))
    charged = {"e": "E"} if any(field for _, _, field in lines) else {}
    return FeynmanDiagram(
        lines, legs=legs, vertices=range(1, 5), vertex_types=types, charged=charged
    )


@given(diagrams())
def test_symmetry_factor_by_brute_force(D):
    def picture(image):
        lines = Counter(
            (image[u], image[v])[:: 1 if x == "e" else -1]
            if x in ("e", "E")
            else (frozenset((image[u], image[v])), x)
            for u, v, x in D.lines()
        )
        types = {image[v]: x for v, x in D.vertex_types().items()}
        return lines, types, [image[v] for v in D.legs().values()]

    images = [picture(dict(zip(D.vertices(), p))) for p in permutations(D.vertices())]
    turns = sum(u == v and x not in ("e", "E") for u, v, x in D.lines())
    expected = images.count(images[0]) * prod(map(factorial, images[0][0].values())) * 2**turns
    assert D.symmetry_factor() == expected == 1 / D.factor()


@given(diagrams())
def test_the_routing_is_conserved_and_has_a_momentum_for_each_loop(D):
    left = dict.fromkeys(D.vertices(), SR(0))
    for (u, v, _), p in zip(D.lines(), D.momenta()):
        left[u] -= p
        left[v] += p
    for name, v in D.legs().items():
        left[v] += SR.symbol(name)
    part = {v: {v} for v in D.vertices()}
    for u, v, _ in D.lines():
        part.update(dict.fromkeys(part[u] | part[v], part[u] | part[v]))
    for v, rest in left.items():
        total = sum(SR.symbol(name) for name, w in D.legs().items() if w in part[v])
        assert rest.is_trivial_zero() or (rest - total).is_trivial_zero()
    loops = [SR.symbol(f"k{k + 1}") for k in range(D.loop_number())]
    rows = [[QQ(p.coefficient(k)) for k in loops] for p in D.momenta()]
    assert matrix(QQ, len(rows), len(loops), rows).rank() == D.loop_number()
    again = FeynmanDiagram(D.lines(), legs=D.legs(), vertices=D.vertices(), momenta=D.momenta())
    assert again.momenta() == D.momenta()


@given(diagrams())
def test_a_diagram_is_saved_and_hashed(D):
    assert loads(dumps(D)) == D and len({D, pickle.loads(pickle.dumps(D))}) == 1


def test_a_diagram_is_immutable_and_compares_all_its_parts():
    lines, legs = [[1, 2], [1, 2]], {"p": 1, "q": 2}
    D = FeynmanDiagram(lines, legs=legs)
    lines.pop(), legs.clear(), D.lines().pop(), D.legs().clear(), D.momenta().pop()
    assert FeynmanDiagram(**BUBBLE) == D
    changes = [{"factor": -1}, {"number": 3}, {"momenta": ["l", "p-l"]}, {"vertex_types": {1: "x"}}]
    assert len({D, *(FeynmanDiagram(**BUBBLE, **change) for change in changes)}) == 5


def test_momenta_in_any_spelling():
    k, p = var("k p")
    x, y = PolynomialRing(QQ, "k, p").gens()
    for given_ in (
        [k, p - k],
        [x, y - x],
        ["k", " - ( k -p )"],
        ["k", "-k - q"],
        ["2 k/2", "p-k+0"],
    ):
        first, second = FeynmanDiagram(**BUBBLE, momenta=given_).momenta()
        assert str(first) == "k" and str(second) in ("-k + p", "-k - q")
    outgoing = FeynmanDiagram(**BUBBLE, momenta=["l/2", "P-l/2"], leg_momenta={"p": "P", "q": "-P"})
    assert str(outgoing.leg_momenta()) == "{'p': P, 'q': -P}"


def test_loop_momenta_avoid_the_names_of_legs_and_constants_stay_names():
    assert (
        str(FeynmanDiagram([(1, 2), (1, 2)], legs={"k1": 1, "k2": 2}).momenta()) == "[k1 - k3, k3]"
    )
    (e,) = FeynmanDiagram([(1, 2)], legs={"e": 1, "I": 2}).momenta()
    assert e.is_symbol()
    assert str(FeynmanDiagram([(1, 2)], legs={"e-": 1, 2: 2}).momenta()) == "[p1]"


@pytest.mark.parametrize(
    ("change", "error", "words"),
    [
        ({"legs": {"p": 1, "q": 7}}, ValueError, "leg 'q' is on the vertex 7, which is missing"),
        ({"lines": [(1, 2), (2,)]}, ValueError, "line 1, .* only one end"),
        ({"lines": [(1, 2), (2, None)]}, ValueError, "line 1, .* only one end"),
        ({"lines": [(1, 2), 3]}, TypeError, "line 1, 3, is no line"),
        ({"lines": "1--2"}, TypeError, "lines must be a list"),
        ({"lines": {(1, 2), (2, 1)}}, TypeError, "lines must be a list"),
        ({"lines": [], "legs": {}}, ValueError, "needs a vertex"),
        ({"lines": [(1, 2, [])]}, TypeError, "field must be hashable"),
        ({"legs": [1, 2]}, TypeError, "legs must be a dict"),
        ({"legs": {1: 1, "1": 2}}, ValueError, "leg '1' occurs twice"),
        ({"momenta": ["k", "k"]}, ValueError, "not conserved at vertex 1, where -2\\*k\\+p"),
        ({"momenta": ["k", "q-k"]}, ValueError, "not conserved at vertex 1"),
        ({"momenta": ["k"]}, ValueError, "length 1, but there are 2 lines"),
        ({"momenta": ["k*p", "k"]}, ValueError, "'k\\*p' is no momentum"),
        ({"momenta": ["k+1", "k"]}, ValueError, "is no momentum"),
        ({"momenta": ["0.5*p", "0.5*p"]}, ValueError, "is no momentum"),
        ({"momenta": ["exit()", "k/0"]}, ValueError, "is no momentum"),
        ({"leg_momenta": {"r": "p"}}, ValueError, "'r', which is no leg"),
        ({"vertex_types": {3: "x"}}, ValueError, "vertex 3, which is missing"),
        ({"factor": 0.5}, TypeError, "rational number"),
        ({"line_numbers": [1, 1]}, ValueError, "line number 1 occurs twice"),
        (
            {"lines": [(1, 2, "e")], "charged": {"e": "E", "mu": "e"}},
            ValueError,
            "'e' occurs twice",
        ),
    ],
)
def test_bad_diagrams(change, error, words):
    with pytest.raises(error, match=words):
        FeynmanDiagram(**BUBBLE | change)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda D: D.weight("R"), ValueError, "length 1, .* 2 lines"),
        (lambda D: D.weight("Rc"), ValueError, "letter 'c'"),
        (lambda D: D.weight(12), TypeError, "a word is a string"),
        (lambda D: D.to_svg("RRR"), ValueError, "length 3"),
        (lambda D: D.magnus_terms(instantaneous=[2]), ValueError, "numbers are \\[0, 1\\]"),
        (lambda D: D.magnus_terms(instantaneous="photon"), ValueError, "field 'photon'"),
        (lambda D: D.magnus_terms(instantaneous=[True, False]), TypeError, "numbers or fields"),
        (lambda D: D.magnus_terms()[4], IndexError, "no term 4"),
        (lambda D: magnus_terms("qgraf.out"), TypeError, "read_diagrams"),
    ],
)
def test_bad_requests(call, error, words):
    with pytest.raises(error, match=words):
        call(FeynmanDiagram(**BUBBLE))


def test_terms_are_a_sequence_that_is_saved():
    for W in (
        magnus_amplitude(3, 1),
        magnus_terms([FeynmanDiagram([(1, 2), (3, 4)]), FeynmanDiagram(**BUBBLE)]),
    ):
        listed = list(W)
        assert [W[k] for k in range(-len(W), 0)] == listed and W[1::2] == listed[1::2]
        assert W[3] in W and W.index(W[3]) == 3 and len(set(listed)) == len(W)
        assert loads(dumps(W)) == W and loads(dumps(W[1])) == W[1]


@pytest.mark.parametrize("sage", ["passagemath-10.8", "sagemath-9.5"])
def test_pickles_of_version_1(sage):
    stored = load(str(SAMPLES / f"diagrams-v1-{sage}.sobj"))
    D = stored["diagram"]
    assert (D.lines(), D.legs(), D.factor()) == ([(1, 2, "e"), (1, 2, "E")], {"p": 1, "q": 2}, -1)
    assert (str(D.momenta()), D.number(), D.line_numbers()) == ("[1/2*k, -1/2*k + p]", 7, [4, 5])
    assert [t.prescriptions for t in stored["terms"]] == ["RC", "AC", "CR", "CA"]
    assert (stored["term"].diagram, stored["term"].coefficient) == (D, QQ((-1, 2)))
    assert [t.coefficient for t in stored["amplitude"]] == [QQ((1, 2))] * 6
    assert len(set(stored["amplitude"].diagrams())) == 3


@pytest.mark.parametrize(
    ("names", "momenta"),
    [
        (["q", "-q"], "[q, -q]"),
        (["p1", "p2", "-p1-p2"], "[p1, p2, -p1 - p2]"),
        ([2, 1], "[p2, p1]"),
        ([0, 1], "[p0, p1]"),
        (["p2", "e-", "e+"], "[p2, p1, p3]"),
        (["e-", "e+", "photon"], "[p1, p2, p3]"),
    ],
)
def test_a_leg_carries_the_momentum_that_its_name_suggests(names, momenta):
    D = FeynmanDiagram([], legs=dict.fromkeys(names, 1))
    assert str(list(D.leg_momenta().values())) == momenta


def test_an_outgoing_momentum_without_its_sign_is_refused():
    def scattering(*momenta):
        legs = dict(zip("abcd", (1, 2, 1, 2)))
        return FeynmanDiagram([(1, 2)], legs=legs, leg_momenta=dict(zip(legs, momenta)))

    assert str(scattering("p1", "p2", "q-p1", "-p2-q").momenta()) == "[q]"
    assert str(scattering("P+p", "P-p", "-Q-q", "q-Q").momenta()) == "[P - Q + p - q]"
    with pytest.raises(ValueError, match=r"not conserved: the legs bring in 2\*p1\+2\*p2"):
        scattering("p1", "p2", "p1-q", "p2+q")


def test_arrays_and_symbolic_numbers_are_taken():
    k, p = var("k p")
    D = FeynmanDiagram(**BUBBLE, momenta=["k", "p-k"], factor=QQ((1, 3)))
    for lines in (numpy.array(BUBBLE["lines"]), matrix(BUBBLE["lines"])):
        given = {"momenta": vector([k, p - k]), "factor": SR(1) / 3}
        assert FeynmanDiagram(lines, legs=BUBBLE["legs"], **given) == D
    with pytest.raises(TypeError, match=r"edges\(\)"):  # whose vertices look like lines
        FeynmanDiagram(graphs.Grid2dGraph(2, 2))


def test_none_is_no_momentum():
    assert str(FeynmanDiagram([(1, 1)], momenta=[None]).momenta()) == "[k1]"
    assert str(FeynmanDiagram(**BUBBLE, leg_momenta={"p": None}).leg_momenta()["p"]) == "p"
    with pytest.raises(ValueError, match="line 1 has no momentum"):
        FeynmanDiagram(**BUBBLE, momenta=["k", None])


def test_charged_takes_a_table_of_antiparticles_and_minds_mistakes():
    lines, legs = [(1, 2, "e"), (2, 1, "E"), (1, 2, "A"), (2, 1, "A")], BUBBLE["legs"]
    D = FeynmanDiagram(lines, legs=legs, charged={"e": "E", "E": "e", "A": "A"})
    assert (D.charged(), D.symmetry_factor()) == ({"e": "E"}, 4)
    with pytest.warns(UserWarning, match="no line has one") as caught:
        FeynmanDiagram(**BUBBLE, charged=[0, 1])
    assert caught[0].filename == __file__
    for charged in (True, {"e": False}):
        with pytest.raises(TypeError, match="charged takes fields"):
            FeynmanDiagram(lines, charged=charged)

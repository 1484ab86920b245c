"""The momenta of diagrams with sources, generated or made by hand."""

import pytest
from sage.all import QQ, SR, dumps, loads, matrix

from sage_quantum_magnusian import FeynmanDiagram, worldline_diagrams

q, q1, q2, l1, k1 = SR.var("q q1 q2 l1 k1")
RECOIL = [(1, 2, "h"), (2, 3, "z2"), (3, 4, "h")]


def leftovers(D):
    left = {v: D.source_momenta().get(v, SR(0)) for v in D.vertices()}
    for name, v in D.legs().items():
        left[v] += D.leg_momenta()[name]
    for (u, v, _), momentum in zip(D.lines(), D.momenta()):
        left[u] -= momentum
        left[v] += momentum
    return {str(momentum) for momentum in left.values()}


def rank(momenta):
    names = {name for momentum in momenta for name in momentum.variables()}
    return matrix(QQ, [[p.coefficient(name) for name in names] for p in momenta]).rank()


def of_body(D, body):
    return [p for v, p in D.source_momenta().items() if D.sources()[v] == body]


@pytest.mark.parametrize("order", [1, 2, 3, 4])
def test_two_bodies_exchange_q_with_one_loop_fewer_than_the_order(order):
    for D in worldline_diagrams(order):
        assert leftovers(D) == {"0"} and rank(D.source_momenta().values()) == order
        assert (str(sum(of_body(D, 1))), str(sum(of_body(D, 2)))) == ("q", "-q")
        names = {str(name) for p in D.momenta() for name in p.variables()}
        assert names == {"q", *(f"l{k}" for k in range(1, order))}


@pytest.mark.parametrize("powers, legs", [((3, 2), 0), ((2, 1), 1), ((2,), 2), ((1, 2, 1), 0)])
def test_a_graviton_has_no_pole_just_if_its_energy_vanishes_for_some_body(powers, legs):
    for D in worldline_diagrams(powers, gravitons=legs, seagulls=True):
        assert leftovers(D) == {"0"}
        assert rank(D.source_momenta().values()) == sum(powers) - (not legs)
        for (_, _, field), p in zip(D.lines(), D.momenta()):
            spans = [of_body(D, body + 1) for body in range(len(powers))]
            is_static = [rank([*span, p]) == rank(span) for span in spans]
            if field[0] == "h":
                assert field == ("h0" if any(is_static) else "h")
            else:
                assert not is_static[int(field[1]) - 1]  # a deflection has an energy


def test_a_diagram_by_hand_is_the_generated_one():
    for D in worldline_diagrams(3) + worldline_diagrams((2, 1), gravitons=1):
        options = {"legs": D.legs(), "leg_fields": D.leg_fields(), "sources": D.sources()}
        assert FeynmanDiagram(D.lines(), **options) == D == loads(dumps(D))
        given = {"momenta": D.momenta(), "source_momenta": D.source_momenta()}
        assert FeynmanDiagram(D.lines(), **options, **given) == D


def test_a_piece_takes_in_one_momentum_however_many_of_its_vertices_are_named():
    one, both = (FeynmanDiagram(RECOIL, sources={1: 1, 4: 1, 2: 2} | x) for x in ({}, {3: 2}))
    assert one == both and one.momenta() == [l1, l1 - q, l1 - q] and one.factor() == QQ(1) / 2
    assert one.vertex_types() == {1: "m1", 2: "m2", 3: "m2", 4: "m1"}


def test_momenta_of_the_sources_can_be_chosen():
    given = {1: "a", 4: "b", 3: "-a - b"}
    D = FeynmanDiagram(RECOIL, sources={1: 1, 4: 1, 2: 2}, source_momenta=given)
    assert list(map(str, D.momenta())) == ["a", "a", "-b"] and D.sources() == {1: 1, 4: 1, 3: 2}


def test_legs_loops_and_sources_share_one_routing():
    D = FeynmanDiagram([(1, 2), (2, 3), (2, 3), (3, 4)], legs={"q": 3}, sources={1: 1, 4: 2})
    assert leftovers(D) == {"0"} and D.source_momenta() == {1: q1, 4: -q - q1}
    assert rank(D.momenta()) == 3 and k1 in D.momenta()
    star = FeynmanDiagram([(1, 4), (2, 4), (3, 4)], sources={1: 1, 2: 2, 3: 3})
    assert star.momenta() == [q1, q2, -q1 - q2]


def test_a_symmetry_preserves_the_bodies_whatever_the_types():
    types = {1: "spin", 2: "spin"}
    D = FeynmanDiagram([(1, 2, "h")], sources={1: 1, 2: 2}, vertex_types=types)
    assert D.symmetry_factor() == 1 and D.vertex_types() == types


@pytest.mark.parametrize(
    "lines, options, error, message",
    [
        (RECOIL, {"sources": [1, 4]}, TypeError, "sources must be a dict"),
        (RECOIL, {"sources": {7: 1}}, ValueError, "sources names the vertex 7, which is missing"),
        (RECOIL, {"sources": {1: 0}}, ValueError, "the body of vertex 1 must be at least 1"),
        (RECOIL, {"sources": {1: "m1"}}, TypeError, "the body of vertex 1 must be an integer"),
        (RECOIL, {"sources": {2: 1}}, ValueError, "z2 ends at vertex 2, which lies on body 1"),
        ([(1, 2)], {"sources": {1: 1, 2: 1}}, ValueError, "the field 'z1' if it is a deflection"),
        (RECOIL, {"source_momenta": {1: "l"}}, ValueError, "vertex 1, which lies on no worldline"),
        (
            RECOIL,
            {"sources": {1: 1}, "source_momenta": {1: "l"}},
            ValueError,
            r"gives 0 .* \[2, 3\]",
        ),
        (RECOIL, {"sources": {2: 2}, "source_momenta": {2: "l", 3: "k"}}, ValueError, "gives 2"),
        (RECOIL, {"sources": {1: 1}, "source_momenta": {1: "q", 2: "q"}}, ValueError, "minus sign"),
        (RECOIL, {"sources": {1: 1, 4: 1}, "momenta": ["q", 0, 0]}, ValueError, "source_momenta="),
    ],
)
def test_bad_sources(lines, options, error, message):
    with pytest.raises(error, match=message):
        FeynmanDiagram(lines, **options)

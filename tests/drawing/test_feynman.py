import numpy
import pytest
from drawing.geometry import Drawn, distance, meetings
from hypothesis import given
from hypothesis import strategies as st
from sage.all import Graph

from sage_quantum_magnusian.drawing.feynman import Look, diagram_layout, diagram_picture
from sage_quantum_magnusian.drawing.svg import svg

BOX = [(0, 1), (1, 2), (2, 3), (3, 0)]


def box(looks):
    return diagram_layout(4, BOX, range(4), [*looks, *(Look(f"p{v + 1}") for v in range(4))])


def drawn(layout, word=None):
    return Drawn(svg(diagram_picture(layout, word)))


def crossings_of_clean(lines, ends, has_captions):
    order = 1 + max([*ends, *(v for line in lines for v in line)])
    legs = [(f"p{i}", v) for i, v in enumerate(ends)]
    looks = [
        Look(("γ, k1", "e, k1-p1", "")[i % 3], thin_arrow=i % 2) if has_captions else Look()
        for i in range(len(lines))
    ]
    looks += [Look(name + ": e" * has_captions) for name, _ in legs]
    layout = diagram_layout(order, lines, ends, looks)
    for letter in "RA":
        picture = drawn(layout, letter * len(lines))
        assert not picture.faults()
    assert len(picture.vertices) == order
    assert [(edge[0], edge[-1]) for edge in picture.edges[: len(lines)]] == [
        (picture.vertices[u], picture.vertices[v]) for u, v in lines
    ]
    names = {text.split(":")[0]: (low + high) / 2 for text, low, high in picture.texts}
    tips = [leg[-1] for leg in picture.edges[len(lines) :]]
    for (name, v), leg in zip(legs, picture.edges[len(lines) :], strict=True):
        assert leg[0] == picture.vertices[v] and distance(picture.vertices, leg[-1]) > 25
        assert not picture.encloses(leg[-1])
        assert min(tips, key=lambda tip: abs(tip - names[name])) == leg[-1]
    return len(picture.crossings())


@pytest.mark.parametrize(
    "lines, ends, crossings",
    [
        ("01 12 23 30", "0123", 0),
        ("02 21 13 30", "0123", 0),
        ("", "0000", 0),
        ("01 01 01", "01", 0),
        ("01 01 12 12 20 20", "001122", 0),
        ("01 11", "00", 0),
        ("00 00", "", 0),
        ("01 02 03 12 23 13", "123", 0),
        ("01 12 23 45 56 67 04 15 26 37", "0473", 0),
        ("01 23", "0123", 0),
        ("02 21 03 31 04 45 51", "2345", 1),  # the crossed double box
        ("03 04 05 13 14 15 23 24 25", "", 1),
    ],
)
def test_familiar_diagrams(lines, ends, crossings):
    pairs = [(int(u), int(v)) for u, v in lines.split()]
    assert crossings_of_clean(pairs, list(map(int, ends)), len(pairs) % 2) == crossings


@st.composite
def diagrams(draw):
    degree = draw(st.sampled_from([3, 4]))
    halves = draw(st.permutations(list(range(draw(st.integers(1, 24 // degree)))) * degree))
    count = min(len(halves), 2 * draw(st.integers(0, 2)) + len(halves) % 2)
    return list(zip(halves[count::2], halves[count + 1 :: 2])), halves[:count]


@pytest.mark.slow
@given(diagrams(), st.booleans())
def test_a_planar_diagram_has_no_crossing(diagram, has_captions):
    lines, ends = diagram
    closed = Graph([*lines, *((v, -1) for v in ends)], loops=True, multiedges=True).to_simple()
    assert (crossings_of_clean(lines, ends, has_captions) == 0) == closed.is_planar()


def test_a_box_is_a_square_with_its_first_legs_on_the_left():
    picture = drawn(box([Look()] * 4))
    a, b, c, d = picture.vertices
    assert a.real == b.real < c.real == d.real and a.imag == d.imag < b.imag == c.imag
    assert abs(a - b) == pytest.approx(abs(b - c), abs=2) and not picture.heads


def test_terms_differ_only_in_their_arrows_and_cuts():
    layout = box([Look(text, thin_arrow=1) for text in ("e", "γ", "", "k")])
    bare, term = drawn(layout), drawn(layout, "RACI")
    assert [p.get("d") for p in bare.paths] == [p.get("d") for p in term.paths]
    assert (bare.texts, bare.size) == (term.texts, term.size)
    for line, head, sign in zip(term.edges[:2], term.heads, (1, -1), strict=True):
        assert sign * ((head[0] - head.mean()) / (line[-1] - line[0])).real > 0
    # No colour is needed to tell them apart.
    looks = [
        (p.get("stroke-dasharray") is None, float(p.get("stroke-width")) > 6) for p in term.paths
    ]
    assert looks[:4] == [(True, False), (True, False), (False, False), (True, True)]


def test_charge_flows_beside_its_line():
    picture = drawn(box([Look(thin_arrow=x) for x in (0, 1, 0, 0)]), "AAAA")
    (flow,), line = picture.flows, picture.edges[1]
    assert 10 < distance(flow, line) < 25 and len(picture.polygons) == 4
    assert ((flow[1] - flow[0]) / (line[-1] - line[0])).real > 0


@pytest.mark.parametrize("spokes", [3, 4, 5])
@pytest.mark.parametrize("name", ["hub", "counterterm 1"])
def test_no_edge_parts_a_vertex_from_its_name(spokes, name):
    rim = range(1, spokes + 1)
    lines = [*((0, v) for v in rim), *((v, v % spokes + 1) for v in rim)]
    for v in range(spokes + 1):
        picture = drawn(diagram_layout(spokes + 1, lines, vertex_captions=[None] * v + [name]))
        ((_, low, high),) = picture.texts
        sight = numpy.array([picture.vertices[v], (low + high) / 2])
        others = [edge for edge, ends in zip(picture.edges, lines) if v not in ends]
        assert not picture.faults() and not any(len(meetings(sight, edge)) for edge in others)

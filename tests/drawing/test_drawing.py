import os
import subprocess
import sys
from xml.etree import ElementTree

import pytest
from drawing.geometry import Drawn
from hypothesis import given
from sage.all import QQ, graphs, latex
from support import HOSTILE_LABELS, mixed_quivers

from sage_quantum_magnusian import ContractionHopfAlgebra, MixedQuiver, magnusian, quivers, verify
from sage_quantum_magnusian.drawing.picture import picture_of
from sage_quantum_magnusian.mixed_quiver.element import data_of

HOSTILE = MixedQuiver([(label, "x", label) for label in HOSTILE_LABELS])


def crossings_of_clean(G, vertex_labels=True):
    """Assert that the picture shows ``G`` and has no fault, and count its crossings."""
    drawn = Drawn(G.to_svg(vertex_labels=vertex_labels))
    assert not drawn.faults(), G
    edges = data_of(G).edges
    assert [(line[0], line[-1]) for line in drawn.edges] == [
        (drawn.vertices[e.tail], drawn.vertices[e.head]) for e in edges
    ]
    directed = [line for line, edge in zip(drawn.edges, edges) if edge.directed]
    for line, head in zip(directed, drawn.heads, strict=True):
        k = abs(line - head.mean()).argmin()
        assert ((head[0] - head.mean()) / (line[k + 1] - line[k - 1])).real > 0, G
        if G.is_acyclic():
            assert line[0].real < line[-1].real and head[0].real > head.mean().real, G
    return len(drawn.crossings())


def picture(*parts):
    return f'<svg viewBox="0 0 300 300">{"".join(parts)}</svg>'


def test_the_measure_sees_each_fault():
    up, down = '<path d="M0,0C30,30 70,70 100,100"/>', '<path d="M0,100C30,70 70,30 100,0"/>'
    head = '<polygon points="58,58 40,50 50,40"/>'
    word = '<text x="50" y="55" font-size="22">word</text>'
    assert len(Drawn(picture(up, down)).crossings()) == 1
    assert set(Drawn(picture(up, up, '<circle cx="52" cy="48" r="6"/>')).faults()) == {
        "edges coincide",
        "edge through vertex",
    }
    dot = '<circle cx="0" cy="0" r="6"/>'
    assert set(Drawn(picture(dot, up, down, head, head, word, word)).faults()) == {
        "arrowheads meet",
        "arrowhead on crossing",
        "arrowhead on other edge",
        "cut off",
        "text on line",
        "text on text",
    }


@pytest.mark.slow
@pytest.mark.parametrize(
    "vertices, loops, options, step",
    [
        (6, 2, {"max_degree": 3}, 5),
        (4, range(4), {"zeros": True}, 11),
        (4, 2, {"basis": "RB"}, 7),
        (5, 3, {}, 101),
        (7, 2, {"max_degree": 3}, 151),
    ],
)
def test_planar_tables_have_next_to_no_crossings(vertices, loops, options, step):
    terms = magnusian(vertices, loops, **options)[::step]
    assert len(terms) > 50
    assert (
        sum(crossings_of_clean(t.quiver, i % 2) for i, t in enumerate(terms)) <= len(terms) // 100
    )


@pytest.mark.parametrize("text", ["3->1, 3->2, 4->1, 2--4", "3->1, 3->2, 4->1, 4->2"])
def test_a_square_is_not_folded(text):
    assert crossings_of_clean(MixedQuiver(text)) == 0


def test_graphs_that_are_not_planar_reach_their_crossing_numbers():
    # Guy's values for complete graphs, and Zarankiewicz's for K(3, 3).
    found = [crossings_of_clean(quivers.transitive_tournament(n)) for n in range(1, 8)]
    assert found == [0, 0, 0, 0, 1, 3, 9]
    assert crossings_of_clean(MixedQuiver([(u, v) for u in "abc" for v in "xyz"])) == 1


@pytest.mark.parametrize(
    "graph", [graphs.CubeGraph(3), graphs.OctahedralGraph(), graphs.WheelGraph(7)], ids=str
)
def test_planar_graphs_without_a_time_have_no_crossing(graph):
    edges = [tuple(edge[:2]) for edge in graph.edge_iterator()]
    assert crossings_of_clean(MixedQuiver([], undirected=edges)) == 0
    assert crossings_of_clean(MixedQuiver([*edges, edges[0][::-1]])) == 0


@pytest.mark.slow
@given(mixed_quivers(7, 10, labels=(None, None, "red", "W", "photon", "k1 + p1 - p2")))
def test_random_quivers_are_drawn_cleanly(G):
    crossings_of_clean(G)


def test_labels_keep_clear_and_are_all_there():
    G = MixedQuiver(
        "start->middle:photon, start->middle:gluon, start--middle:cut, middle->end:electron, "
        "start->end:graviton, middle->middle:ghost"
    )
    assert crossings_of_clean(G) == 0
    assert len(Drawn(G.to_svg()).texts) == G.order() + G.size()


@pytest.mark.slow
def test_large_and_dense_graphs_are_drawn():
    dense = MixedQuiver([(u, v) for u in range(12) for v in range(12) if u != v])
    for G in (quivers.path(150), quivers.cycle(70), quivers.transitive_tournament(18), dense):
        drawn = Drawn(G.to_svg())
        assert len(set(drawn.vertices)) == G.order()
        assert len({path.get("d") for path in drawn.paths}) == len(drawn.polygons) == G.size()


@pytest.mark.slow
def test_layouts_are_the_same_in_every_run():
    program = (
        "from sage_quantum_magnusian import *\n"
        "texts = ['a->b->c->a, a--d:x, d->c:y, d->d', 'a->x, a->y, b->x, b->y, c->x, c->y, c--a']\n"
        "for G in [*map(MixedQuiver, texts), *(t.quiver for t in magnusian(4, 1))][::STEP]:\n"
        "    print(G.to_svg())"
    )
    forwards, backwards = (
        subprocess.run(
            [sys.executable, "-c", program.replace("STEP", step)],
            env={**os.environ, "PYTHONHASHSEED": seed},
            capture_output=True,
            check=True,
        ).stdout.splitlines()
        for step, seed in (("1", "1"), ("-1", "2"))
    )
    assert len(forwards) > 30 and forwards == backwards[::-1]


def test_edges_and_arrowheads_have_classes():
    drawn = Drawn(MixedQuiver("2->1, 2->1:Red, 1--2").to_svg())
    assert [path.get("class") for path in drawn.paths] == ["directed", "directed red", "undirected"]
    assert [polygon.get("class") for polygon in drawn.polygons] == ["directed", "directed red"]


def test_a_power_has_brackets():
    H = ContractionHopfAlgebra(QQ)
    x = H("2->1") ** 3 / H.bullet() ** 2
    page = ElementTree.fromstring(x._repr_html_().replace("&ensp;", " "))
    assert "".join(page.itertext()) == "(●)−2 ()3"
    assert r"\left(\bullet\right)^{-2}" in latex(x) and r"\end{tikzpicture}\right)^{3}" in latex(x)
    assert "(" not in "".join(ElementTree.fromstring(H("2->1")._repr_html_()).itertext())


def test_colours_differ_in_greyscale_too():
    red, blue, white = picture_of(data_of(MixedQuiver("2->1:RED, 2->1:Blue, 1--2"))).strokes
    (full,), (hollow,) = red.marks, blue.marks
    assert red.width > 2 * blue.width and full.fill == red.colour and hollow.fill != blue.colour
    assert white.dashes and not white.marks and not red.dashes


def texts(markup):
    return [element.text for element in ElementTree.fromstring(markup).iter() if element.text]


def test_labels_stay_text_in_svg_and_html():
    shown = [label.replace("\n", " ") for label in HOSTILE_LABELS]
    assert set(shown) <= set(texts(HOSTILE.to_svg()))
    G = MixedQuiver([("<b>", 1, "<b>")])
    x = ContractionHopfAlgebra(QQ)(G)
    for thing in (x, x.coproduct(), G.murua_terms(), verify(G)):
        assert "<b>" not in thing._repr_html_() and "&lt;b&gt;" in thing._repr_html_()


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore:Glyph")
def test_plots_render(tmp_path):
    for G in (HOSTILE, MixedQuiver(), quivers.cycle(1)):
        G.plot().save(str(tmp_path / "plot.png"))
        assert (tmp_path / "plot.png").read_bytes().startswith(b"\x89PNG")


def test_long_things_are_abridged():
    assert magnusian(6, 2)._repr_html_().count("<svg") == 48
    assert (
        "more terms"
        in ContractionHopfAlgebra(QQ)(quivers.transitive_tournament(5)).coproduct()._repr_html_()
    )
    assert quivers.path(500)._repr_svg_() is None

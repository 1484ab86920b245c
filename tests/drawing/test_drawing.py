import shutil
import subprocess
from itertools import combinations
from xml.etree import ElementTree

import pytest
from hypothesis import given
from sage.all import QQ, latex
from support import HOSTILE_LABELS, mixed_quivers

from sage_quantum_magnusian import ContractionHopfAlgebra, MixedQuiver, magnusian, quivers, verify
from sage_quantum_magnusian.drawing.curves import point_on
from sage_quantum_magnusian.drawing.picture import picture_of
from sage_quantum_magnusian.mixed_quiver.element import data_of

HOSTILE = MixedQuiver([(label, "x", label) for label in HOSTILE_LABELS])


def assert_clean(G):
    picture = picture_of(data_of(G), G.vertices())
    for edge, stroke in zip(data_of(G).edges, picture.strokes):
        points = [point_on(stroke.curve, i / 60) for i in range(61)]
        for v, centre in enumerate(picture.vertices):
            assert v in edge[:2] or min(abs(p - centre) for p in points) > picture.radius + 0.03, G
        if edge.directed and G.is_acyclic():
            assert picture.vertices[edge.tail].real < picture.vertices[edge.head].real
    assert len({stroke.curve for stroke in picture.strokes}) == G.size()
    assert all(abs(p - q) > 2 * picture.radius for p, q in combinations(picture.vertices, 2))


def test_no_edge_runs_through_a_vertex():
    terms = [*magnusian(4, range(3), zeros=True), *magnusian(6, 2)[::40]]
    for G in [*map(quivers.transitive_tournament, range(1, 8)), *(term.quiver for term in terms)]:
        assert_clean(G)


@given(mixed_quivers(7, 10))
def test_random_quivers_are_drawn_cleanly(G):
    assert_clean(G)


def test_colours_differ_in_greyscale_too():
    red, blue, white = picture_of(data_of(MixedQuiver("2->1:red, 2->1:blue, 1--2"))).strokes
    assert red.width > 2 * blue.width and red.fill == red.colour and blue.fill != blue.colour
    assert white.dashed and not white.arrow and not red.dashed


def texts(markup):
    return [element.text for element in ElementTree.fromstring(markup).iter() if element.text]


def test_labels_stay_text_in_svg_and_html():
    shown = [label.replace("\n", " ") for label in HOSTILE_LABELS]
    assert set(shown) <= set(texts(HOSTILE.to_svg()))
    G = MixedQuiver([("<b>", 1, "<b>")])
    x = ContractionHopfAlgebra(QQ)(G)
    for thing in (x, x.coproduct(), G.murua_terms(), verify(G)):
        assert "<b>" not in thing._repr_html_() and "&lt;b&gt;" in thing._repr_html_()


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


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex")
def test_latex_compiles_with_tikz_alone(tmp_path):
    path = tmp_path / "table.tex"
    magnusian([1, 2, 3], range(3), basis="DU").export(path)
    coproduct = ContractionHopfAlgebra(QQ)("2->1:red, 2->1:blue, 1--1").coproduct()
    extra = f"{HOSTILE.latex()}\n\n${latex(coproduct)}$\n\n\\end{{document}}"
    path.write_text(path.read_text().replace("\\end{document}", extra))
    command = [
        "pdflatex",
        "-interaction=nonstopmode",
        "-halt-on-error",
        "-no-shell-escape",
        path.name,
    ]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, errors="replace")
    assert run.returncode == 0, run.stdout[-2000:]

import re
import shutil
import subprocess
from itertools import groupby

import numpy
import pytest
from matplotlib.image import imread
from sage.all import QQ, latex
from support import HOSTILE_LABELS

from sage_quantum_magnusian import ContractionHopfAlgebra, FeynmanDiagram, MixedQuiver, magnusian
from sage_quantum_magnusian.drawing.feynman import Look, diagram_layout, diagram_picture
from sage_quantum_magnusian.drawing.tikz import QUICK_MACROS, quick_tikz, tikz
from sage_quantum_magnusian.formats.latex import document_pieces
from sage_quantum_magnusian.formats.support.sections import Caption, Cell, Section

needs_tex = pytest.mark.skipif(
    not all(map(shutil.which, ("pdflatex", "pdftotext", "pdftoppm"))),
    reason="needs pdflatex and poppler-utils",
)


def compiled(path):
    command = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape"]
    run = subprocess.run(
        [*command, path.name], cwd=path.parent, capture_output=True, text=True, errors="replace"
    )
    assert run.returncode == 0 and "Overfull" not in run.stdout, run.stdout[-2000:]
    return path.with_suffix(".pdf")


def article(path, body, preamble=""):
    start = rf"\documentclass{{article}}\usepackage{{tikz}}{preamble}\pagestyle{{empty}}"
    path.write_text(f"{start}\\begin{{document}}\n{body}\n\\end{{document}}")
    return compiled(path)


def words(pdf):
    """Each word with its page and its height."""
    boxes = subprocess.check_output(["pdftotext", "-bbox", pdf, "-"], text=True)
    return [
        (word, number, float(y))
        for number, page in enumerate(boxes.split("<page "))
        for y, word in re.findall(r'yMin="([\d.]+)"[^>]*>([^<]*)</word>', page)
    ]


def test_latex_has_the_diagrams():
    T = magnusian([2, 3], [0, 1])
    assert latex(T).count(r"\begin{tikzpicture}") == len(T)
    cells = re.findall(
        r"\\strut\[(\d+)\].*?omega[^\n]*?\$\$(.*?)\$.*?sigma[^\n]*?\$\$(.*?)\$", latex(T), re.S
    )
    assert cells == [(str(k), latex(t.omega), str(t.symmetry_factor)) for k, t in enumerate(T)]
    long = magnusian(5, 1)
    assert f"[{len(long) - 1}]" in latex(long) and f"{len(long) - 40} more terms" in latex(long)
    terms = MixedQuiver("3->2->1, 3->1").murua_terms()
    assert latex(terms).count(r"\begin{tikzpicture}") == 2 * len(terms)
    assert latex(terms.sum()) in latex(terms)


@needs_tex
@pytest.mark.slow
def test_every_row_of_a_section_but_the_last_is_full(tmp_path):
    T = magnusian([4, 5], [1, 2], max_degree=3)
    T.export(tmp_path / "table.tex")
    found = words(compiled(tmp_path / "table.tex"))
    places = {int(w[1:-1]): place for w, *place in found if re.fullmatch(r"\[\d+\]", w)}
    assert sorted(places) == list(range(len(T))) and len(T) > 400
    for _, section in groupby(range(len(T)), lambda k: (T[k].quiver.order(), T[k].quiver.size())):
        numbers = list(section)
        breaks = [k for k in numbers[1:] if places[k] != pytest.approx(places[k - 1], abs=0.1)]
        *rows, last = numpy.diff([numbers[0], *breaks, numbers[-1] + 1])
        assert len(set(rows)) == 1 and 4 <= rows[0] >= last


@needs_tex
@pytest.mark.slow
def test_latex_compiles_with_tikz_alone_and_fits_the_page(tmp_path):
    things = [
        MixedQuiver([(1, 2, "φ³ − k₁"), (2, 3, "漢")]),
        ContractionHopfAlgebra(QQ)("2->1:red, 1--1").coproduct(),
        MixedQuiver([("50%", "$", "\\x"), ("$", "&"), ("50%", "&")]).murua_terms(),
        magnusian([1, 2, 3], range(4), basis="DU"),
        magnusian(1, 1),
    ]
    body = "\n\n".join(rf"\[{latex(thing)}\]" for thing in things)
    body += rf"\par\noindent {latex(magnusian(6))}"
    assert "sum" in [word for word, *_ in words(article(tmp_path / "a.tex", body))]


@needs_tex
def test_hostile_text_and_long_values_stay_in_their_cells(tmp_path):
    x = QQ["x"].gen()
    values = [*HOSTILE_LABELS, (x + 1) ** 20, QQ(10) ** 90 / 7, "R" * 90]
    legs = dict.fromkeys(HOSTILE_LABELS, 0)
    fields = dict(zip(legs, ["g", *HOSTILE_LABELS]))
    picture = FeynmanDiagram([], legs=legs, leg_fields=fields)._picture(momenta=True)
    cells = [Cell(k, picture, [Caption("a_b", value)]) for k, value in enumerate(values)]
    pieces = document_pieces("50% \\end", "#1 & ~", [Section("}", [*cells, "[more]"])])
    (tmp_path / "a.tex").write_bytes(b"".join(pieces))
    assert {"50%", "\\end", "#1"} <= {word for word, *_ in words(compiled(tmp_path / "a.tex"))}


@needs_tex
@pytest.mark.slow
def test_quick_pictures_look_like_those_of_tikz(tmp_path):
    lines = [(0, 1), (0, 1), (1, 2), (2, 0)]
    looks = [Look(text, thin_arrow=x) for text, x in zip("eγ kp", [1, 0, 1, 0, 0])]
    layout = diagram_layout(3, lines, [0], looks)
    styled = FeynmanDiagram([(*x, field) for x, field in zip(lines, ("g", "ve", "W-", "ghZ"))])
    quiver = MixedQuiver("2->1:red, 3->1:blue, 3->2:x, 2--3, 1->1")._picture(True)
    pictures = [diagram_picture(layout, "RACI"), quiver, styled._picture("RACI")]
    images = []
    for draw in (tikz, quick_tikz):
        body = "\\newpage\n".join(
            rf"\noindent\vbox to 15cm{{\hbox{{{draw(p, 2.5)}}}\vss}}" for p in pictures
        )
        pdf = article(tmp_path / f"{draw.__name__}.tex", body, QUICK_MACROS)
        subprocess.run(["pdftoppm", "-png", "-r", "60", pdf, pdf], check=True)
        images.append([imread(f"{pdf}-{page}.png") for page in (1, 2, 3)])
    for plain, quick in zip(*images):
        assert numpy.sum(abs(plain - quick) > 0.6) < 0.01 * numpy.sum(plain < 0.5)

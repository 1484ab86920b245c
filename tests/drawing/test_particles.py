"""Diagrams whose lines are drawn by their particles, measured on their SVG."""

from collections import Counter
from xml.etree import ElementTree

import numpy
import pytest
from drawing.geometry import Drawn, distance, meetings
from support import HOSTILE_LABELS

from sage_quantum_magnusian import FeynmanDiagram, read_diagrams, worldline_diagrams


def drawn(D, word=None, **options):
    return Drawn(D.to_svg(word, **options))


def process(incoming, outgoing, loops):
    feyngraph = pytest.importorskip("feyngraph")
    found = feyngraph.generate_diagrams(incoming.split(), outgoing.split(), loops)
    return lambda k: read_diagrams(found[k])[0], len(found)


def names(picture):
    return [text for text, _, _ in picture.texts]


def heads(picture, kind):
    return [
        x for x, tag in zip(picture.heads, picture.polygons) if kind in tag.get("class").split()
    ]


def style_seen(path, edge):
    """Tell the style of a straight line from its shape."""
    local = (edge - edge[0]) / (edge[-1] - edge[0]) * abs(edge[-1] - edge[0])
    if abs(local.imag).max() > 4:
        assert (numpy.diff(local.imag > 0) != 0).sum() >= 6
        return "curly" if numpy.diff(local.real).min() < -0.5 else "wavy"
    dash, gap = map(float, path.get("stroke-dasharray", "1 0").split())
    return "solid" if not gap else "dashed" if dash > gap else "dotted"


@pytest.mark.parametrize(
    "fields, style, has_arrowhead",
    [
        (["a", "photon", 22, "Z", "W+", -24, "V[1]", "V[17]", "graviton"], "wavy", False),
        (["g", "glu", 21, "21", "V[5]"], "curly", False),
        (["H", 25, "G+", "S[1]", "pi0"], "dashed", False),
        (["ghG", "ghWp~", "U[2]"], "dotted", True),
        (["t", "e-", "el", 11, -6, "vm~", "F[3, {3}]", "-F[12]"], "solid", True),
        (["axion", None], "solid", False),
    ],
)
def test_a_line_is_drawn_by_its_particle(fields, style, has_arrowhead):
    for field in fields:
        picture = drawn(FeynmanDiagram([(1, 2, field)]))
        assert style_seen(picture.paths[0], picture.edges[0]) == style, field
        assert (
            len(picture.heads) == has_arrowhead
            and distance(picture.edges[0][0], picture.vertices) < 1
        )


@pytest.mark.parametrize("style", ["solid", "dashed", "dotted", "wavy", "curly"])
def test_styles_reach_a_field_and_its_antifield(style):
    D = FeynmanDiagram([(1, 2, "X"), (2, 3, "Y"), (3, 4, "a")], charged={"X": "Y"})
    picture = drawn(D, styles={"X": style, "unused": "ghost"})
    assert list(map(style_seen, picture.paths, picture.edges)) == [style, style, "wavy"]
    assert names(picture) == ["X", "X", "γ"]
    assert names(drawn(D, styles={"a": "fermion"}))[2] == "a"


def test_styles_reach_every_output(tmp_path):
    D, styles = FeynmanDiagram([(1, 2, "X")]), {"X": "wavy"}
    assert D.latex(styles=styles).count("controls") > 10 > D.latex().count("controls")
    assert len(D.plot(styles=styles)[0].path) > 10 > len(D.plot()[0].path)
    for suffix, sign in ((".html", "wavy"), (".tex", r"\qCurve")):
        for name, options in (("plain", {}), ("styled", {"styles": styles})):
            D.magnus_terms().export(tmp_path / f"{name}{suffix}", **options)
        plain, styled = ((tmp_path / f"{x}{suffix}").read_text() for x in ("plain", "styled"))
        assert styled.count(sign) > plain.count(sign)
    with pytest.raises(ValueError, match="styles"):
        D.magnus_terms().export(tmp_path / "a.frm", styles=styles)


@pytest.mark.parametrize(
    "styles, error", [({"X": "zigzag"}, ValueError), ({"X": None}, ValueError), (["X"], TypeError)]
)
def test_bad_styles(styles, error):
    with pytest.raises(error, match="style"):
        FeynmanDiagram([(1, 2, "X")]).to_svg(styles=styles)


def test_prescriptions_cannot_be_taken_for_styles_or_flows():
    D = FeynmanDiagram([(1, 2, "t"), (2, 3, "t~"), (3, 4, "W+"), (4, 1, "H")], charged={"t": "t~"})
    bare, term = drawn(D), drawn(D, "RACI")
    for key in ("d", "stroke-dasharray"):
        assert [x.get(key) for x in bare.paths] == [x.get(key) for x in term.paths]
    assert [x.get("class").split()[-1] for x in term.paths] == [
        "retarded",
        "advanced",
        "cut",
        "instantaneous",
    ]
    for kind, k, sign in (("retarded", 0, 1), ("advanced", 1, -1)):
        (head,), line = heads(term, kind), term.edges[k]
        assert sign * ((head[0] - head.mean()) / (line[-1] - line[0])).real > 0
    looks = {
        (x.get("class") == "flow", x.get("fill"), len(h)) for x, h in zip(term.polygons, term.heads)
    }
    assert looks == {(True, "#1a1a1a", 3), (False, "#ffffff", 4)}
    (cut,), line = term.cuts, term.edges[2]
    assert len(meetings(cut, line)) and abs(
        numpy.angle((cut[1] - cut[0]) / (line[-1] - line[0]))
    ) == pytest.approx(numpy.pi / 2, abs=0.1)
    assert not term.faults() and not bare.cuts


def test_a_line_is_named_along_its_flow():
    lines, legs = [(1, 2, "t"), (3, 2, "t~"), (3, 1, "t")], {"p1": 1, "p2": 2, "p3": 3}
    D = FeynmanDiagram(lines, legs=legs, momenta=["k", "-k - p2", "k - p1"], charged={"t": "t~"})
    assert names(drawn(D)) == ["p_1", "p_2", "p_3", "t", "t", "t"]
    picture = drawn(D, momenta=True)
    assert names(picture)[3:] == ["t, k", "t, k+p_2", "t, k−p_1"]
    for line, head, thin, sign in zip(picture.edges, picture.heads, picture.flows, (1, -1, 1)):
        for step in (head[0] - head.mean(), thin[1] - thin[0]):
            assert sign * (step / (line[-1] - line[0])).real > 0


def test_lines_that_were_given_no_direction_get_no_false_flow():
    assert len(drawn(FeynmanDiagram([(1, 2, "e"), (2, 1, "e")])).heads) == 2
    assert not drawn(FeynmanDiagram([(1, 2, "e"), (1, 2, "e")])).heads


@pytest.mark.parametrize(
    "field, momentum, caption",
    [
        ("ve~", "2*k1 - p/2", "ν_e, p/2−2k_1"),
        ("mu-", "-k1 - k2 + p2", "μ^−, p_2−k_1−k_2"),
        ("W-", "l1", "W^+, −ℓ_1"),
        ("phi", "total", "φ, total"),
        ("K(1460)0", 0, "K(1460)0, 0"),
    ],
)
def test_captions_are_typeset(field, momentum, caption):
    D = FeynmanDiagram([(1, 1, field)], momenta=[momentum])
    assert names(drawn(D, momenta=True)) == [caption]


def test_other_text_stays_text(tmp_path):
    for label in HOSTILE_LABELS:
        D = FeynmanDiagram([(1, 2, label), (1, 2, "g")], legs={label: 1}, leg_fields={label: "t"})
        root = ElementTree.fromstring(D.to_svg(momenta=True))
        shown = ["".join(x.itertext()) for x in root.iter() if x.tag.endswith("}text")]
        assert sum(label.replace("\n", " ") in text for text in shown) >= 2
    fields = dict(zip(HOSTILE_LABELS, ["W+", "ve~"]))
    star = FeynmanDiagram([], legs=dict.fromkeys(HOSTILE_LABELS, 1), leg_fields=fields)
    star.plot(momenta=True).save(str(tmp_path / "a.svg"))


def legs_seen(D, picture):
    """The name at the end of each leg, and whether that end is left of all vertices."""
    tips = [edge[-1] for edge in picture.edges[len(D.lines()) :]]
    return [(name, tip.real) for name, tip in zip(names(picture), tips)]


def test_a_minus_sign_makes_a_leg_outgoing():
    legs = {"-q1": 1, "p1": 1, "-q2": 2, "p2": 2}
    fields = dict(zip(legs, ["e+", "e-", "W-", "W+"]))
    D = FeynmanDiagram([(1, 2, "Z")], legs=legs, leg_fields=fields)
    picture = drawn(D)
    seen = [(name, x < picture.vertices.real.min()) for name, x in legs_seen(D, picture)]
    assert seen == [
        ("e^−(q_1)", False),
        ("e^−(p_1)", True),
        ("W^+(q_2)", False),
        ("W^+(p_2)", True),
    ]


@pytest.mark.filterwarnings("ignore:.*momenta")
def test_a_file_without_momenta_still_tells_its_outgoing_legs(tmp_path):
    vertices = "vx(el(-1),El(-3),photon(1))*vx(Qua(-2),qua(-4),photon(1))"
    (tmp_path / "qgraf.out").write_text(f"*--#[ d1:\n +1*{vertices}\n*--#] d1:\n")
    (D,) = read_diagrams(tmp_path / "qgraf.out")
    picture = drawn(D)
    seen = {name: x < picture.vertices.real.min() for name, x in legs_seen(D, picture)}
    assert seen == {"e^−": True, "e^+": True, "q": False, "q~": False}


@pytest.mark.filterwarnings("ignore:.*self-loop")
@pytest.mark.parametrize(
    "incoming, outgoing, loops, step, expected",
    [
        ("u d~", "W+ a", 0, 1, "u d~ W^+ γ"),
        ("g g", "H", 1, 5, "g(p_1) g(p_2) H"),
        ("H", "e- e+ ve ve~", 0, 1, "H e^− e^+ ν_e ν~_e"),
        pytest.param("u d~", "W+ a", 1, 37, "u d~ W^+ γ", marks=pytest.mark.slow),
        pytest.param("g g", "t t~", 1, 23, "g(p_1) g(p_2) t t~", marks=pytest.mark.slow),
        pytest.param("u u~ g", "d d~ a", 0, 9, "u u~ g d d~ γ", marks=pytest.mark.slow),
    ],
)
def test_whole_processes(incoming, outgoing, loops, step, expected):
    diagram, count = process(incoming, outgoing, loops)
    for D in map(diagram, range(0, count, step)):
        picture = drawn(D, "R" * len(D.lines()))
        captions, xs = zip(*legs_seen(D, picture))
        assert captions == tuple(expected.split()) and not picture.faults()
        k = len(incoming.split())
        assert max(xs[:k]) < picture.size.real / 2 < min(xs[k:])
        # As many fermions and ghosts enter each vertex as leave it.
        surplus = Counter()
        for head in heads(picture, "flow"):
            edge = min(picture.edges, key=lambda x: distance(head.mean(), x))
            i = abs(edge - head.mean()).argmin()
            sign = 1 if ((head[0] - head.mean()) / (edge[i + 1] - edge[i - 1])).real > 0 else -1
            surplus[edge[-1]] += sign
            surplus[edge[0]] -= sign
        assert not any(surplus[v] for v in picture.vertices)


def test_legs_that_alternate_round_a_box_make_it_a_crossed_box():
    box = [(1, 2), (2, 3), (3, 4), (4, 1)]
    for ends, crossings in (((1, 2, 3, 4), 0), ((1, 3, 2, 4), 1)):
        D = FeynmanDiagram(box, legs=dict(zip(["p1", "p2", "-q1", "-q2"], ends)))
        picture = drawn(D, "RRRR")
        p1, p2, q1, q2 = (x for _, x in legs_seen(D, picture))
        assert p1 == p2 < picture.vertices.real.min() < picture.vertices.real.max() < q1 == q2
        assert len(picture.crossings()) == crossings and not picture.faults()


@pytest.mark.parametrize(
    "order, options",
    [
        (3, {}),
        (1, {"gravitons": 1, "seagulls": True}),
        ((2,), {"gravitons": 2}),
        ((1, 1, 1), {"seagulls": True}),
        pytest.param((3, 2), {}, marks=pytest.mark.slow),
    ],
    ids=str,
)
def test_each_body_lies_on_a_horizontal_line(order, options):
    for D in worldline_diagrams(order, **options):
        picture = drawn(D, "R" * len(D.lines()))
        heights = {}
        for v, point in zip(D.vertices(), picture.vertices):
            heights.setdefault(D.vertex_types().get(v), set()).add(point.imag)
        bulk = heights.pop(None, set())
        levels = [y for body in sorted(heights) for y in heights[body]]
        assert (
            len(levels) == len(heights) and levels == sorted(set(levels)) and not bulk & set(levels)
        )
        assert {y for line in picture.worldlines for y in line.imag.round(3)} == set(levels)
        assert {f"m_{body[1:]}" for body in heights} <= set(names(picture))
        for (_, _, field), path, edge in zip(D.lines(), picture.paths, picture.edges):
            assert ("wavy" in path.get("class")) == (field[0] == "h")
            assert path.get("stroke-dasharray") is None
            if field[0] == "z" and sum(D.vertex_types()[v] is not None for v in D.sources()) < 5:
                assert numpy.ptp(edge.imag) < 1e-6
        assert len(heads(picture, "retarded")) == len(D.lines()) and not picture.faults()
        assert len(heights) > 2 or not [
            x for x in picture.crossings() if distance(x, picture.vertices) > 25
        ]

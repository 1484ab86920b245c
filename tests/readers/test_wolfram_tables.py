"""The quick way through a Wolfram table is taken, and gives what the general reader gives."""

import random
import re
import textwrap

import pytest
from readers.test_properties import mutated

from sage_quantum_magnusian.formats.reading.source import Choices, Source
from sage_quantum_magnusian.formats.wolfram import reader
from sage_quantum_magnusian.formats.wolfram.quick.graphs import plain_term

STYLES = ["Red", "RGBColor[0, 0, 1]", "{Thick, Blue}", "Black", "Orange", "Dashed"]
COEFFICIENTS = "-1/2; 3; -(1/6); Rational[1, 3]; (1 - \\[Beta]^2)/12; g; f[1, 2]; 1/0".split(";")
OPTIONS = """VertexLabels -> {"Name"}; ImageSize -> 9.; EdgeLabels -> {"EdgeTag"}; EdgeStyle -> Red;
    EdgeStyle -> Thick; DirectedEdges -> True; DirectedEdges -> False; GraphHighlight -> {1};
    GraphLayout -> {"Dimension" -> 2}; EdgeStyle -> {_ -> Blue}; EdgeStyle -> {Blue}; 2 -> 1;
    Properties -> {(2 -> 1) -> {EdgeStyle -> Red}}; EdgeShapeFunction -> {(2 -> 1) -> "Line"}""".split(
    ";"
)


def random_term(rng):
    names = rng.choice(
        [["1", "2", "3"], ["1", "2", "e1"], ["a", '"a"', "v[1]"], ['"x"', '"y,"', "1"]]
    )
    tags = rng.choice([[""], [""], ["", ", 1", ', "red"', ", \\[Alpha]", ", α"], [", 1", ", 2"]])

    def bare():
        u, v = rng.choices(names, k=2)
        head, arrow = rng.choice([("DirectedEdge", "->")] * 3 + [("UndirectedEdge", "<->")])
        tag = rng.choice(tags)
        return f"{head}[{u}, {v}{tag}]" if tag or rng.random() < 0.5 else f"({u} {arrow} {v})"

    def rules(values):
        named = rng.sample(edges, rng.randint(1, len(edges))) + [bare()] * (rng.random() < 0.1)
        items = [f"{edge} -> {rng.choice(values)}" for edge in named]
        return ", ".join(items + rng.sample(values, rng.choice([0, 0, 1, 1, 2])))

    edges = [bare() for _ in range(rng.randint(1, 4))]
    wrappers = ["%s"] * 9 + [f"Style[%s, {rng.choice(STYLES)}]", "Labeled[%s, p + k]", "{%s, k}"]
    body = ", ".join(rng.choice(wrappers) % edge for edge in edges)
    options = rng.sample(OPTIONS, rng.choice([0, 0, 1]))
    options += [f"EdgeStyle -> {{{rules(STYLES)}}}"] * (rng.random() < 0.4)
    options += [f"EdgeLabels -> {{{rules(['p', 'Red'])}}}"] * (rng.random() < 0.2)
    rng.shuffle(options)
    vertices = "{" + ", ".join(names[: rng.choice([2, 3, 3, 3])]) + "}, "
    if rng.random() < 0.2:
        forms = ["Null", "{{2, 1}, {3, 1}}", "{{1, 1}}", "{}"]
        body = ", ".join(rng.choices(forms, k=2)) + rng.choice(["", "", ", {1, k}", ", {Null}"])
    elif rng.random() < 0.5:
        vertices = ""
    listed = rng.choice([", %s", ", {%s}"]) % ", ".join(options) if options else ""
    graph = rng.choice([f"Graph[{vertices}{{{body}}}{listed}]"] * 4 + [f"{{{body}}}"])
    term = rng.choice([graph, f"{{{graph}, {rng.choice(COEFFICIENTS)}}}"])
    return textwrap.fill(term, rng.choice([30, 78]), break_long_words=False, break_on_hyphens=False)


def outcome(text, basis):
    source = Source(text, Choices(basis=basis))
    found = []
    for term in reader.wolfram_terms(source):
        if isinstance(term, ValueError):
            found.append(str(term))
            continue
        (quiver, captions), *rest = term
        lists = map(list, (quiver.vertices, quiver.edges, quiver.colours, captions))
        found.append(repr([*lists, quiver.line, rest]))
    return found, source.notes


@pytest.mark.parametrize("rounds", [40, pytest.param(400, marks=pytest.mark.slow)])
def test_the_quick_way_changes_nothing(monkeypatch, rounds):
    rng = random.Random(rounds)
    for _ in range(rounds):
        text = "{" + ",\n".join(random_term(rng) for _ in range(8)) + "}"
        basis = rng.choice([None, None, "RB", "DU"])
        quick = outcome(text, basis)
        with monkeypatch.context() as patch:
            patch.setattr(reader, "plain_term", lambda *_: None)
            assert outcome(text, basis) == quick, text


@pytest.mark.slow
def test_the_quick_way_finds_no_other_graph_in_a_damaged_table(monkeypatch):
    rng = random.Random(3)
    compared = 0
    for _ in range(4000):
        text = mutated(random_term(rng), rng)
        both = []
        for way in (plain_term, lambda *_: None):
            monkeypatch.setattr(reader, "plain_term", way)
            try:
                both.append(outcome(text, None))
            except ValueError:
                both.append(None)
        if both[0] != both[1]:  # only the end of a formula or of a layout is looked for
            assert both[1] is None and re.search(r"Beta|\^|f\[|Rational|Layout|Vertex", text), text
        compared += both[1] is not None
    assert compared > 300


@pytest.mark.parametrize(
    "text",
    [
        "{Graph[{1, 2, e1}, {DirectedEdge[2, \n   1], UndirectedEdge[1, e1]}], (1 - \\[Beta]^2)/12}",
        'Graph[{"a", "b"}, {DirectedEdge["a", "b", "red"]}, {VertexLabels -> {"Name"}}]',
        "Graph[{2 -> 1}, VertexLabels -> Automatic, EdgeStyle -> Thick]",
        "Graph[{DirectedEdge[2, 1]}, {VertexCoordinates -> {{0., 1.}, {1., 0.}}}]",
        "Graph[{1, 2, 3}, {{{2, 1}, {3, 1}}, Null},"
        " {EdgeStyle -> {RGBColor[0, 0, 1], DirectedEdge[2, 1] -> {RGBColor[1, 0, 0]}}}]",
        "{{Style[2 -> 1, Red], Labeled[v[1] <-> 1, p1 + k]}, -(1/2)}",
    ],
)
def test_the_usual_forms_take_the_quick_way(text):
    assert plain_term(Source(text), 0)[1] == len(text)


def test_pairs_without_commas_are_left_to_the_general_reader_at_once():
    assert plain_term(Source("Graph[{1, 2}, {{" + "{2, 1}  " * 100 + "x}, Null}]"), 0) is None

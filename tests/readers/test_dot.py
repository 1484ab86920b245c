import random
import shutil
import subprocess
from collections import Counter

import pytest
from readers.reading_support import read_silently, read_with_warnings
from sage.all import QQ

from sage_quantum_magnusian import MixedQuiver
from sage_quantum_magnusian.formats.dot.graphs import _attribute
from sage_quantum_magnusian.formats.dot.parser import dot_graphs
from sage_quantum_magnusian.formats.reading.source import Source

needs_graphviz = pytest.mark.skipif(not shutil.which("gvpr"), reason="Graphviz is not installed")

NODES = [
    "a",
    '"a"',
    "<a>",
    "b",
    '"" + "b"',
    "A",
    "1",
    '"1"',
    "01",
    "-.5",
    "é",
    '"q\\"\\\\"',
    '"x\\\ny"',
]
ATTRIBUTES = {
    "color": ["red", "blue", '""'],
    "label": ["p", '"k 1"', "-2"],
    "dir": ["none", "back", "forward", '""'],
    "style": ["bold", "dashed"],
    "name": ["n"],
    "key": ["1", "2"],
}
SHOWN = ("color", "label", "dir", "style")
LISTING = r"""BEG_G { printf("graph\n") }
N { printf("%s|%s\n", $.name, hasAttr($, "style") ? $.style : "") }
E { printf("%s|%s", $.tail.name, $.head.name); CELLS printf("\n") }""".replace(
    "CELLS", "".join(f'printf("|%s", hasAttr($, "{x}") ? aget($, "{x}") : "");' for x in SHOWN)
)


def random_dot(rng):
    """Return a graph that uses every rule of the grammar, sooner or later."""
    is_directed, is_strict = rng.random() < 0.5, rng.random() < 0.4

    def gap():
        return rng.choice([" ", " ", "\n", " /* } */ ", " // ]\n", "\n# {\n"])

    def attributes():
        names = rng.sample(sorted(ATTRIBUTES), rng.randint(0, 3))
        items = (
            f"{x}={rng.choice(ATTRIBUTES[x])}{rng.choice([',', ';', ' ', ']['])}" for x in names
        )
        return f"[{''.join(items)}]"

    def end(depth):
        if depth < 3 and rng.random() < 0.25:
            return rng.choice(["", "subgraph ", "subgraph s ", "SubGraph t "]) + body(depth + 1)
        nodes = rng.choices(NODES, k=rng.choice([1, 1, 1, 2]))
        return " , ".join(x + rng.choice(["", "", ":n", ":p:se"]) for x in nodes)

    def statement(depth):
        if rng.random() < 0.25:
            start = rng.choice(["edge", "EDGE", "node", "graph"])
            return rng.choice([start + attributes(), "color = red"])
        arrow = f"{gap()}{'->' if is_directed else '--'}{gap()}"
        chain = arrow.join(end(depth) for _ in range(rng.choice([1, 2, 2, 3])))
        return chain + attributes() * (rng.random() < 0.6)

    def body(depth):
        count = rng.randint(0, 2 if depth else 6)
        return (
            "{" + "".join(statement(depth) + rng.choice([";", gap()]) for _ in range(count)) + "}"
        )

    return (
        f"{'strict ' * is_strict}{'di' * is_directed}graph {rng.choice(['', 'G', '1'])}{body(0)}\n"
    )


def graphviz(text):
    return subprocess.run(["gvpr", "-q", LISTING], input=text, capture_output=True, text=True)


def listing(graph):
    nodes = [f"{name}|{_attribute(given, 'style')}" for name, given in graph.nodes.items()]
    edges = ["|".join([u, v, *(_attribute(x, name) for name in SHOWN)]) for u, v, x in graph.edges]
    return Counter(nodes + edges)


@needs_graphviz
def test_generated_files_against_graphviz():
    rng = random.Random(12)
    texts = [random_dot(rng) for _ in range(400)]
    run = graphviz("".join(texts))
    assert (run.returncode, run.stderr) == (0, "")
    theirs = run.stdout.split("graph\n")[1:]
    assert len(theirs) == len(texts)
    for text, lines in zip(texts, theirs):
        (graph,) = dot_graphs(source := Source(text))
        # Which of the parallel edges of a strict graph Graphviz finds again is not defined.
        assert listing(graph) == Counter(lines.splitlines()) or "strict" in source.notes, text


@needs_graphviz
def test_damaged_files_give_an_error_or_a_warning_where_graphviz_refuses_them():
    rng = random.Random(5)
    refused = 0
    for _ in range(150):
        text = random_dot(rng)
        k = rng.randrange(len(text) - 2)
        text = (
            text[:k] + rng.choice(["", "--", "->", *'{}[];,=:"+']) + text[k + rng.randint(0, 1) :]
        )
        run = graphviz(text)
        ours = list(dot_graphs(source := Source(text)))
        if any(isinstance(x, ValueError) for x in ours) or "does not take" in str(source.notes):
            refused += 1
            assert run.stderr or "never closed" in str(ours), text
        else:
            assert "Error" not in run.stderr, text
    assert 30 < refused < 140


@needs_graphviz
def test_an_edge_is_directed_where_graphviz_draws_one_arrow():
    settings = [
        f'{kind} {{ a {sign} b [dir="{d}", arrowhead={head}, arrowtail={tail}] }}'
        for kind, sign in (("graph", "--"), ("digraph", "->"))
        for d in ("", "forward", "back", "both", "none")
        for head in ("normal", "none")
        for tail in ("normal", "none")
    ]
    run = subprocess.run(
        ["dot", "-Txdot"], input="\n".join(settings), capture_output=True, text=True
    )
    drawings = run.stdout.split("}\n")[:-1]
    assert run.returncode == 0 and len(drawings) == len(settings)
    for text, drawing in zip(settings, drawings):
        arrows = ("_tdraw_" in drawing, "_hdraw_" in drawing)
        same = {(False, True): "a->b", (True, False): "b->a"}.get(arrows, "a--b")
        assert MixedQuiver(text) == MixedQuiver(same), text


@pytest.mark.parametrize(
    ("red", "blue"),
    [
        ('"#ff0000"', '"#0000FF"'),
        ('"#FF000080"', '"#00f"'),
        ("Red", "blue1"),
        ('"0 1 1"', '"0.667, 1.0, 1.0"'),
        ('"/x11/red"', '"//blue"'),
    ],
)
def test_each_way_to_give_colours(tmp_path, red, blue):
    (G,) = read_silently(tmp_path, f"digraph {{ 2 -> 1 [color={red}]; 3 -> 1 [color={blue}] }}")
    assert G.omega_rb() == QQ((-1, 6))


def test_a_label_beside_a_colour_stays_unless_the_basis_is_rb(tmp_path):
    text = "digraph { 2 -> 1 [color=red, label=p]; 3 -> 1 [color=blue, label=k] }"
    found, (said,) = read_with_warnings(tmp_path, text)
    assert found == [MixedQuiver("2->1:p, 3->1:k")] and 'basis="RB"' in said
    assert read_silently(tmp_path, text, basis="RB") == [MixedQuiver("2->1:red, 3->1:blue")]


@pytest.mark.parametrize(
    ("statement", "words"),
    [
        ('2 -> 1 [color="#ff00e6"]', "#ff00e6"),
        ('2 -> 1 [color="red:blue"]', "red:blue"),
        ("2 -> 1 [color=transparent]", "transparent"),
        ("2 -> 1 [colour=red]", "colour=red"),
        ('2 -> 1; 1 -> 2 [style="dashed, invis"]', "invisible edge"),
    ],
)
def test_what_is_passed_over_is_named_once(tmp_path, statement, words):
    found, (said,) = read_with_warnings(tmp_path, f"digraph {{ {statement} }}\n" * 2)
    assert found == [MixedQuiver("2->1")] * 2 and words in said


@pytest.mark.parametrize(
    "ends",
    [
        "x, y [style=invis]",
        'node [shape=none, label=""]; x; y; node [shape=point]',
        "x, y [shape=plaintext]",
        "x, y [shape=point, width=0]",
        "node [style=invis]",
    ],
)
def test_legs(tmp_path, ends):
    text = f"digraph {{ {ends}; x -> 2 -> 1 -> y; 1 -> 2 [dir=none] }}\n" * 2
    found, (said,) = read_with_warnings(tmp_path, text)
    assert found == read_silently(tmp_path, text, legs="keep") and found[0].order() == 4
    assert "(x, y)" in said and "read_diagrams" in said
    assert read_silently(tmp_path, text, legs="drop") == [MixedQuiver("2->1, 1--2")] * 2


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("digraph { 2 -> 1; 2 -- 1 }", "column 21: a digraph has only '->'"),
        ("graph { 2 -> 1 }", "column 11: a graph has only '--'"),
        ("digraph { a -> <b }", "never closed"),
        ("digraph { a -> b } /* c", "never closed"),
    ],
)
def test_errors(text, words):
    with pytest.raises(ValueError, match=words):
        MixedQuiver(text)

"""A quiver reads back from any spelling, and a damaged file gives quivers or a clear error."""

import json
import random
import re

import pytest
from readers.reading_support import read_silently

from sage_quantum_magnusian import MixedQuiver, magnusian
from sage_quantum_magnusian.formats.diagram_files import diagrams_in
from sage_quantum_magnusian.formats.reading.source import Choices
from sage_quantum_magnusian.mixed_quiver.reading import entries


def random_edges(rng):
    """Return connected edges ``(u, v, label, directed)``, the directed ones first."""
    names = rng.choice([[1, 2, 3, 4], [0, -1, 17, 5], ["a", "b", "x1", "x2"]])
    labels = rng.choice([[None], ["red", "blue"], [None, "p", "k1"]])
    edges = [(*names[:2], rng.choice(labels), True)]
    for _ in range(rng.randint(2, 5)):
        ends = [rng.choice(edges)[rng.randint(0, 1)], rng.choice(names)]
        rng.shuffle(ends)
        directed = rng.random() < 0.7
        edges.append((*ends, rng.choice(labels) if directed else None, directed))
    return sorted(edges, key=lambda edge: not edge[3])


def vertices_of(edges):
    return list(dict.fromkeys(v for edge in edges for v in edge[:2]))


def text_form(edges, rng):
    def edge(u, v, label, directed):
        forms = [f"{u}->{v}", f"{v} <- {u}", f"{u} → {v}"] if directed else [f"{u} -- {v}"]
        return rng.choice(forms) + f":{label}" * bool(label)

    return "# one graph\n" + rng.choice([", ", ";"]).join(edge(*e) for e in edges), "g"


def wolfram(edges, rng):
    def name(v):
        return rng.choice([v, f"Global`{v}"]) if isinstance(v, str) else v

    def edge(u, v, label, directed):
        u, v = name(u), name(v)
        head, arrow = ("DirectedEdge", "->") if directed else ("UndirectedEdge", "<->")
        bare = rng.choice([f"{head}[{u},\n {v}]", f"{u} {arrow} {v}", f"{u}\\[{head}]{v}"])
        if label is None:
            return rng.choice([bare, bare, f"({bare})", f"Style[{bare}, Thick] (* a, b *)"])
        forms = [
            f'{head}[{u}, {v}, "{label}"]',
            f"Labeled[{bare}, {label}]",
            f"{{{bare}, {label}}}",
        ]
        if label in ("red", "blue"):
            colour = rng.choice(
                [label.title(), f"RGBColor[{+(label == 'red')}., 0, {+(label == 'blue')}]"]
            )
            forms += [f"Style[{bare}, {colour}]", f"Annotation[{bare}, EdgeStyle -> {colour}]"]
        return rng.choice(forms)

    listed = "{" + ", ".join(edge(*e) for e in edges) + "}"
    vertices = "{" + ", ".join(map(str, vertices_of(edges))) + "}"
    graph = rng.choice(
        [listed, f"Graph[{listed}]", f"Graph[{vertices}, {listed}, ImageSize -> 9.]"]
    )
    return rng.choice(["%s", "g = %s;", "Out[1]= %s", "{{%s, -1/2}}", "<|%s -> x|>"]) % graph, "g"


def wolfram_by_index(edges, rng):
    vertices = vertices_of(edges)
    rng.shuffle(vertices)
    edges = [(vertices.index(u) + 1, vertices.index(v) + 1, x, d) for u, v, x, d in edges]
    if any(x for _, _, x, _ in edges):
        return wolfram([(vertices[u - 1], vertices[v - 1], x, d) for u, v, x, d in edges], rng)
    pairs = [[[u, v] for u, v, _, d in edges if d == kind] or "Null" for kind in (True, False)]
    inside = f"{vertices}, {pairs}".translate(str.maketrans("[]", "{}", "'"))
    return f"Graph[{inside}]", "g.m"


def dot(edges, rng):
    is_digraph = rng.random() < 0.5

    def edge(u, v, label, directed):
        ways = [(u, v, "dir=forward"), (v, u, "dir=back"), (u, v, "dir=both; arrowtail=none")]
        if not directed:
            ways = [(u, v, "dir=none"), (u, v, "dir=both"), (u, v, "arrowhead=none")]
        u, v, way = rng.choice(ways)
        name = "color" if label in ("red", "blue") and rng.random() < 0.7 else "label"
        attributes = way + f', {name}="{label}"' * bool(label)
        bare = f'"{u}" {"->" if is_digraph else "--"} {v}'
        return rng.choice([f"{bare} [{attributes}];", f"{{ edge [{attributes}] {bare} }}"])

    return f"{'di' * is_digraph}graph {{\n" + "\n".join(edge(*e) for e in edges) + "}", "g"


def columns(edges, rng):
    rows = [
        ["source", "target", "label", "directed"],
        *([u, v, x or "", d] for u, v, x, d in edges),
    ]
    order = rng.sample(range(4), 4)
    separator, quote = rng.choice(",;\t"), rng.choice(["", '"'])
    lines = [separator.join(f"{quote}{row[k]}{quote}" for k in order) for row in rows]
    return rng.choice(["", "A graph\n\n"]) + "\n".join(lines), rng.choice(["g", "g.csv"])


def spaced_or_json(edges, rng):
    if all(edge[3] for edge in edges) and rng.random() < 0.5:
        return json.dumps([edge[:3] for edge in edges], indent=rng.choice([None, 1])), "g"
    return "\n".join(f"{u} {v} {x or ('' if d else 'undirected')}" for u, v, x, d in edges), "g"


SPELLINGS = [text_form, wolfram, wolfram_by_index, dot, columns, spaced_or_json]


@pytest.mark.parametrize("spelled", SPELLINGS)
def test_a_quiver_reads_back_from_any_spelling(tmp_path, spelled):
    rng = random.Random(1)
    for _ in range(100):
        edges = random_edges(rng)
        G = MixedQuiver(
            [e[:3] for e in edges if e[3]], undirected=[e[:3] for e in edges if not e[3]]
        )
        text, name = spelled(edges, rng)
        assert read_silently(tmp_path, text, name) == [G], text
        assert MixedQuiver(text) == G, text


def mutated(text, rng):
    for _ in range(rng.randint(1, 3)):
        i = rng.randint(0, len(text))
        j = min(len(text), i + rng.choice([0, 1, 1, 5, 10**4]))
        new = rng.choice(
            [*'{}[]()",;:=\\\n -><#&|_`.09a\0é', "", "", "Null", "[]", "{}", text[i:j][:9] * 2]
        )
        text = text[:i] + new + text[j:]
    return text


def samples(folder, rng):
    for suffix in (".wl", ".csv", ".jsonl"):
        magnusian([2, 3], basis="RB").export(path := folder / f"t{suffix}")
        yield path.read_text(), path.name
    yield "&AG\n&DI?AO?", "g"
    yield ":Fa@x^\nC~\nBw", "g.s6"
    yield '[{"from": 2, "to": 1, "colour": "red"}]\n[[[2, 1]], {"graph": "2->1"}]', "g"
    yield "wCL[{{2 -> 1}, {Style[3 -> 1, Hue[0.5, 1, 1], FontColor -> Opacity[1, Red]]}}]", "g"
    yield (
        (
            "Graph[{a, b}, {SparseArray[Automatic, {2, 2}, 0, {1, {{0, 0, 1}, {{1}}}, {2}}], Null},"
            " EdgeStyle -> {(b -> a) | _DirectedEdge -> Red}, Properties -> {(b -> a) -> {a -> b}}]"
        ),
        "g",
    )
    yield (
        'digraph d1 { factor="-1/2"; x [style=invis]; x -> 1 [label="e-(p1)"]; 1 -> 1 [id=0] }',
        "g",
    )
    for spelled in SPELLINGS * 2:
        yield spelled(random_edges(rng), rng)


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("rounds", [30, pytest.param(400, marks=pytest.mark.slow)])
def test_a_damaged_file_gives_quivers_or_a_located_error(tmp_path, rounds):
    rng = random.Random(rounds)
    for sample, name in samples(tmp_path, rng):
        for _ in range(rounds):
            text = mutated(sample, rng)
            try:
                found = entries(text, name, Choices())
            except ValueError as error:
                assert re.search(r"line \d+|this is not a", str(error)), text
                found = None
            # Going on past errors finds the same graphs, or an error too.
            going = entries(text, name, Choices(keep_going=True))
            assert (
                going == found
                if found is not None
                else any(isinstance(x, ValueError) for x in going)
            ), text
            for named_format in ("dot", "wolfram"):
                try:
                    diagrams_in(text, "", Choices(format=named_format))
                except ValueError as error:
                    expected = r"line \d+" if text.strip() else "the file is empty"
                    assert re.match(expected, str(error)), text

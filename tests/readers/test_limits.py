"""Every reader keeps the manual's limits: 4000 digits, and brackets 50 deep."""

import pytest
from readers.reading_support import read_silently

from sage_quantum_magnusian import (
    FeynmanDiagram,
    MixedQuiver,
    magnus_amplitude,
    magnusian,
    read_diagrams,
)
from sage_quantum_magnusian.formats.reading.source import Choices
from sage_quantum_magnusian.formats.support.momentum_text import parse_momentum
from sage_quantum_magnusian.mixed_quiver.reading import entries


@pytest.mark.parametrize(
    ("form", "name"),
    [
        ("%s->1", "g"),
        ("{%s -> 1}", "g"),
        ("{DirectedEdge[%s, 1]}", "g"),
        ("digraph { %s -> 1 }", "g"),
        ("%s,1", "g.csv"),
        ("from,to\n%s,1", "g"),
        ("[[%s, 1]]", "g"),
        ('[{"from": %s, "to": 1}]', "g"),
    ],
)
def test_digits(tmp_path, form, name):
    (G,) = read_silently(tmp_path, form % ("9" * 4000), name)
    assert str(G.directed_edges()[0][0]) == "9" * 4000
    for digits in (4001, 10**5):
        with pytest.raises(ValueError, match=r"line \d, column \d+: .*at most 4000 digits"):
            read_silently(tmp_path, form % ("9" * digits), name)


@pytest.mark.parametrize(
    "nested",
    [
        lambda k: "{" * (k - 1) + "{2 -> 1}" + "}" * (k - 1),
        lambda k: "{" * (k - 1) + "DirectedEdge[2, 1]" + "}" * (k - 1),
        lambda k: "{" + "(" * (k - 1) + "2 -> 1" + ")" * (k - 1) + "}",
        lambda k: "Graph[{2 -> 1}, ImageSize -> " + "f[" * (k - 1) + "1" + "]" * (k - 1) + "]",
        lambda k: "digraph " + "{" * k + "2 -> 1 [color=black]" + "}" * k,
    ],
)
def test_nesting(nested):
    assert MixedQuiver(nested(50)) == MixedQuiver("2->1")
    for depth in (51, 10**4):
        with pytest.raises(ValueError, match="line 1, column .*nested more than 50 deep"):
            MixedQuiver(nested(depth))


@pytest.mark.parametrize("depth", [51, 900, 10**4])
def test_nesting_in_json(tmp_path, depth):
    with pytest.raises(ValueError, match="line 1, column 51: .*nested more than 50 deep"):
        read_silently(tmp_path, "[" * depth + "2, 1" + "]" * depth)


def test_momenta():
    assert parse_momentum("(" * 50 + "9" * 4000 + "*k" + ")" * 50) == (("k", 10**4000 - 1),)
    for text, words in (("(" * 51 + "k" + ")" * 51, "50 deep"), ("9" * 4001 + "*k", "4000 digits")):
        with pytest.raises(ValueError, match=words):
            FeynmanDiagram([(1, 1)], momenta=[text])


def test_each_error_on_a_long_line_has_its_column():
    errors = entries("{" + "{a +}, " * 300 + "}", "", Choices(keep_going=True))
    assert [str(x).split(":")[0] for x in errors] == [
        f"line 1, column {6 + 7 * k}" for k in range(300)
    ]


def test_nesting_in_the_packages_own_table(tmp_path):
    magnusian(2).export(path := tmp_path / "t.jsonl")
    text = path.read_text().replace('"sigma":1', '"sigma":' + "[" * 60 + "]" * 60)
    with pytest.raises(ValueError, match="line 2: .*nested more than 50 deep"):
        read_silently(tmp_path, text)


@pytest.mark.parametrize(
    "value", ["[" * 60 + "]" * 60, "[" * 10**4, "9" * 4001], ids=["60 deep", "unclosed", "digits"]
)
def test_diagrams_in_json(tmp_path, value):
    magnus_amplitude(4).export(path := tmp_path / "a.json")
    path.write_text(path.read_text().replace('"title"', f'"more": {value}, "title"'))
    with pytest.raises(ValueError, match="line 1, column .*(50 deep|4000 digits)"):
        read_diagrams(path)


@pytest.mark.parametrize(
    "text", ["(* Topology *)%s{2 -> 1}", "%s2->1", "%sdigraph { 2 -> 1 }", "%s[[2, 1]]"]
)
def test_the_format_is_found_past_many_blank_lines(tmp_path, text):
    """A guess that starts again on each of these lines takes minutes."""
    assert read_silently(tmp_path, text % (" \n" * 10**5)) == [MixedQuiver("2->1")]

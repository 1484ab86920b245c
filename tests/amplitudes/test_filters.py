"""The terms of diagrams can be filtered and put into a frame, as a table can."""

import json

import pytest
from sage.all import Graph, dumps, loads

from sage_quantum_magnusian import FeynmanDiagram, magnus_amplitude, magnus_terms

AMPLITUDE = magnus_amplitude(3, 2, [3, 4], self_loops=True)


def as_graph(D):
    return Graph([D.vertices(), [x[:2] for x in D.lines()]], multiedges=True, loops=True)


def largest_degree(D):
    return max(as_graph(D).degree(v) + list(D.legs().values()).count(v) for v in D.vertices())


@pytest.mark.parametrize(
    ("keywords", "condition"),
    [
        ({"vertices": [2, 3]}, lambda D: len(D.vertices()) in (2, 3)),
        ({"loops": 1}, lambda D: False),
        ({"max_degree": 3}, lambda D: largest_degree(D) == 3),
        ({"irreducible": True}, lambda D: not list(as_graph(D).bridges())),
    ],
)
def test_keywords_choose_diagrams(keywords, condition):
    numbers = {D.number() for D in AMPLITUDE.diagrams() if condition(D)}
    kept = AMPLITUDE.filter(**keywords)
    assert list(kept) == [t for t in AMPLITUDE if t.diagram.number() in numbers]
    assert [D.number() for D in kept.diagrams()] == sorted(numbers) and len(kept) < len(AMPLITUDE)


def test_a_predicate_tells_the_placements_of_the_legs_apart():
    def wanted(t):
        return t.prescriptions[0] == "RA"[t.diagram.legs()["p1"] % 2] and t.diagram.number() % 5

    kept = AMPLITUDE.filter(wanted, cuts=2)
    expected = [t for t in AMPLITUDE if t.prescriptions.count("C") == 2 and wanted(t)]
    assert list(kept) == expected and kept[::7] == expected[::7] and expected
    assert loads(dumps(kept)) == kept and ", filtered: " in repr(loads(dumps(kept)))


def test_files_say_that_they_are_filtered(tmp_path):
    kept = magnus_terms([FeynmanDiagram([(1, 2)]), FeynmanDiagram([(1, 2)] * 2)]).filter(cuts=1)
    for suffix in ("frm", "wl", "tex", "html", "csv", "json"):
        kept.filter().export(tmp_path / f"w.{suffix}")
        assert "filtered" in (tmp_path / f"w.{suffix}").read_text()
    document = json.loads((tmp_path / "w.json").read_text())
    assert document["filtered"] and [D["number"] for D in document["diagrams"]] == [2]


def test_a_frame_has_every_term():
    frame = AMPLITUDE.to_pandas()
    columns = ["diagram", "prescriptions", "weight", "coefficient", "cuts"]
    assert frame[columns].values.tolist() == [
        [t.diagram.number(), t.prescriptions, t.weight, t.coefficient, t.prescriptions.count("C")]
        for t in AMPLITUDE
    ]
    assert list(magnus_amplitude(2).to_pandas().columns) == list(frame.columns)
    assert list(magnus_amplitude(3).to_pandas().prescriptions) == [""]

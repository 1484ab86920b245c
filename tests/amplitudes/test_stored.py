"""Version 2 of the stored diagrams. Add samples here, and never change one."""

import json

import pytest
from sage.all import QQ, load
from support import SAMPLES

from sage_quantum_magnusian import FeynmanDiagram, magnus_terms, read_diagrams, worldline_diagrams

pytestmark = pytest.mark.filterwarnings("ignore:.*(rout|momenta)")


def check(routed, with_sources):
    assert routed._data.has_own_routing and routed._data.outgoing == ("e2",)
    assert (routed.number(), routed.factor(), routed.legs()) == (3, QQ((1, 2)), {"e1": 1, "e2": 2})
    assert with_sources == FeynmanDiagram(
        [(1, 2, "z1"), (1, 3, "h"), (2, 4, "h")],
        sources={1: 1, 3: 2, 4: 2},
        source_momenta={1: "q", 3: "l", 4: "-q-l"},
        number=4,
    )


@pytest.mark.parametrize("sage", ["passagemath-10.8", "sagemath-9.5"])
def test_pickles_of_version_2(sage):
    stored = load(str(SAMPLES / f"diagrams-v2-{sage}.sobj"))
    check(stored["routed"], stored["sources"])
    check(*stored["terms"].diagrams())
    assert [t.prescriptions for t in stored["terms"]] == ["RC", "RRR"]
    assert "2 diagrams, filtered: 2 terms" in repr(stored["terms"])


def test_json_of_version_2():
    check(*read_diagrams(SAMPLES / "terms-v2.json"))


def test_worldline_diagrams_come_back_from_json(tmp_path):
    diagrams = worldline_diagrams(3, gravitons=1)
    magnus_terms(diagrams, instantaneous="h").export(tmp_path / "w.json")
    again = read_diagrams(tmp_path / "w.json")
    assert [D._data._replace(number=None) for D in again] == [D._data for D in diagrams]


def test_what_needs_no_new_field_stays_in_version_1(tmp_path):
    (D,) = read_diagrams(SAMPLES / "terms-v1.json")
    D.magnus_terms().export(tmp_path / "w.json")
    assert (tmp_path / "w.json").read_bytes() == (SAMPLES / "terms-v1.json").read_bytes()
    assert [x.__reduce__()[1][0] for x in (D, D.magnus_terms())] == [1, 1]


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [
        ("own_routing", "no", "True or False"),
        ("outgoing", ["e9"], "names of legs"),
        ("sources", [{"body": 1, "vertices": [], "momentum": "q"}], "list of vertices"),
        ("sources", [{"body": 0, "vertices": [1], "momentum": "q"}], "at least 1"),
        ("sources", [{"body": 1, "vertices": [9], "momentum": "q"}], "missing"),
        ("sources", [{"body": 1, "vertices": [1]}], "lacks the field 'momentum'"),
        ("sources", 5, "entry 2"),
    ],
)
def test_damaged_json_of_version_2(tmp_path, field, value, words):
    document = json.loads((SAMPLES / "terms-v2.json").read_text())
    document["diagrams"][1][field] = value
    (tmp_path / "w.json").write_text(json.dumps(document))
    with pytest.raises(ValueError, match=words):
        read_diagrams(tmp_path / "w.json")

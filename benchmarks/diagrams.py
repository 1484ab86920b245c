"""The weights of Feynman diagrams, and whole amplitudes."""

import random
import tempfile
import warnings
from collections import deque
from pathlib import Path
from typing import Any

from measuring import Result, duration, measured, report, require_agreement, timed
from sage.all import QQ, graphs

from sage_quantum_magnusian import (
    FeynmanDiagram,
    MixedQuiver,
    magnus_amplitude,
    magnus_terms,
    read_diagrams,
)

SAMPLE = 5000


def ladder() -> list:
    return [FeynmanDiagram(graphs.LadderGraph(5).edges(labels=False, sort=True))]


def five_legs() -> Any:
    import feyngraph

    model = feyngraph.Model.empty()
    model.add_particle("phi", "phi", 0, 1, 1, "phi", "phi", "dashed", False)
    model.add_vertex("v", ["phi"] * 3, [-1] * 3, {"g": 1})
    return feyngraph.DiagramGenerator(["phi"] * 2, ["phi"] * 3, 2, model).generate()


def sample(diagrams: list) -> list[tuple[int, str]]:
    generator = random.Random(0)
    places = generator.choices(range(len(diagrams)), k=SAMPLE)
    return [(k, "".join(generator.choices("RAC", k=len(diagrams[k].lines())))) for k in places]


def all_terms(source: Any) -> Result:
    """Reading, and a loop over all terms, are timed too. The generator's own work is not."""

    def sampled(terms: Any) -> list:
        families = terms._families
        tables = {id(f.weights): f.weights for f in families}
        weights = {
            key: {x.word(i): x.entries[index][0] for i, index in enumerate(x.indices.tolist())}
            for key, x in tables.items()
        }
        words = sample(terms.diagrams())
        return [str(weights[id(families[k].weights)].get(word, 0)) for k, word in words]

    def work() -> Any:
        terms = magnus_terms(read_diagrams(generated))
        deque(terms, maxlen=0)
        return terms

    generated = source()
    return timed(work, sampled)


def word_by_word(source: Any) -> Result:
    """The time for a sample, scaled to all words."""

    def weight(vertices: list, lines: list, word: str) -> Any:
        directed = [(u, v) if x == "R" else (v, u) for (u, v), x in zip(lines, word) if x != "C"]
        cut = [(u, v) for (u, v), x in zip(lines, word) if x == "C" and u != v]
        G = MixedQuiver(directed, undirected=cut, vertices=vertices)
        return (-1) ** (len(vertices) - 1) * G.omega_bw() if G.is_acyclic() else QQ(0)

    diagrams = read_diagrams(source())
    plain = [(D.vertices(), [line[:2] for line in D.lines()]) for D in diagrams]
    words = sample(diagrams)
    result = timed(lambda: [weight(*plain[k], word) for k, word in words])
    count = sum(3 ** len(lines) for _, lines in plain)
    return Result(result.seconds * count / SAMPLE, list(map(str, result.value)))


def made(legs: int, loops: int) -> Result:
    return timed(lambda: magnus_amplitude(legs, loops), len)


def iterated(legs: int, loops: int) -> Result:
    return timed(lambda: sum(1 for _ in magnus_amplitude(legs, loops)))


def written_for_form(legs: int, loops: int) -> Result:
    warnings.filterwarnings("ignore", "a line has the momentum 0")
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "amplitude.frm"
        return timed(
            lambda: magnus_amplitude(legs, loops).export(path), lambda _: path.stat().st_size
        )


def diagrams() -> None:
    for name, source in (
        ("all terms of the ladder with 5 rungs", ladder),
        ("two-loop cubic diagrams with 5 legs", five_legs),
    ):
        ours, by_word = measured(all_terms, source), measured(word_by_word, source)
        require_agreement(name, ours.value, by_word.value)
        ratio = by_word.seconds / ours.seconds
        slow = f"our own omega_bw on each word, extrapolated: {duration(by_word.seconds)}"
        report(name, ours, f"{slow}, ratio {ratio:,.0f}")
    for legs, loops in ((4, 3), (6, 2)):
        arrays, loop = measured(made, legs, loops), measured(iterated, legs, loops)
        require_agreement("the number of terms", arrays.value, loop.value)
        report(
            f"cubic, {legs} legs, {loops} loops: make and iterate", loop, f"{loop.value:,} terms"
        )
        report("  make only", arrays, "in arrays, with no term spelled out")
    written = measured(written_for_form, 4, 3)
    report(
        "cubic, 4 legs, 3 loops: make and write for FORM", written, f"{written.value / 1e6:.0f} MB"
    )


GROUPS = (diagrams,)

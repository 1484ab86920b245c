"""The weights of Feynman diagrams, and whole amplitudes."""

import random
from typing import Any

from measuring import Result, compare, measured, report, timed
from sage.all import QQ, graphs
from single_graphs import dense_by_c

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
    """Reading is timed too. The generator's own work is not."""

    def sampled(terms: Any) -> list:
        families = terms._families
        tables = {id(f.weights): f.weights for f in families}
        weights = {
            key: {x.word(i): x.entries[index][0] for i, index in enumerate(x.indices.tolist())}
            for key, x in tables.items()
        }
        words = sample(terms.diagrams())
        return [str(weights[id(families[k].weights)].get(word, 0)) for k, word in words]

    generated = source()
    return timed(lambda: magnus_terms(read_diagrams(generated)), sampled)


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


def amplitude(legs: int, loops: int) -> Result:
    return timed(lambda: magnus_amplitude(legs, loops), len)


def diagrams() -> None:
    for name, source in (
        ("all terms of the ladder with 5 rungs", ladder),
        ("two-loop cubic diagrams with 5 legs", five_legs),
    ):
        compare(name, measured(all_terms, source), measured(word_by_word, source), 100)
    ours, loop = measured(amplitude, 4, 3), measured(dense_by_c, 24)
    name = f"cubic, 4 legs, 3 loops: {ours.value:,} terms"
    compare(name, ours, loop._replace(value=ours.value), 1 / 3, 1000)
    ours = measured(amplitude, 6, 2)
    report("cubic, 6 legs, 2 loops", ours, f"{ours.value:,} terms")


GROUPS = (diagrams,)

"""Tables, in memory and streamed."""

import gc
import subprocess
import tempfile
from collections.abc import Callable
from pathlib import Path

from measuring import Result, compare, measured, report, require_agreement, timed
from sage.all import QQ, DiGraph

from sage_quantum_magnusian import Expansion, MixedQuiver, magnusian, write_magnusian
from sage_quantum_magnusian.expansion.enumeration.nauty import program

BETA = QQ((1, 3))


def trees() -> Result:
    return timed(
        lambda: magnusian(12, basis="directed", beta=0, zeros=True), lambda T: T.check() and len(T)
    )


def trees_by_nauty() -> Result:
    def listed() -> int:
        undirected = subprocess.check_output([program("gentreeg"), "-q", "12"])
        return subprocess.check_output([program("directg"), "-oq"], input=undirected).count(b"\n")

    return timed(listed)


def sample(T: Expansion) -> list:
    return T[:: max(len(T) // 2000, 1)]


def bw_table(n: int, loops: int, zeros: bool) -> Result:
    def summary(T: Expansion) -> tuple:
        return T.check() and len(T), [(term.omega, term.symmetry_factor) for term in sample(T)]

    return timed(lambda: magnusian(n, loops, zeros=zeros), summary)


def label_seconds(graphs: list[MixedQuiver]) -> float:
    """The time of a canonical label, on a simple unlabelled digraph, which is the cheapest case."""
    digraphs = [
        DiGraph(list({edge[:2] for edge in G.directed_edges() + G.undirected_edges()}))
        for G in graphs
    ]
    gc.collect()  # else a full collection may fall into this short time
    result = timed(lambda: [D.canonical_label(algorithm="sage") for D in digraphs])
    return result.seconds / len(graphs)


def recomputed(graphs: list[MixedQuiver], beta: object = 0) -> list:
    """Tables do not use the methods that give the whole order polynomial."""
    return [(G.directed_core().order_polynomial(beta)[1], G.symmetry_factor()) for G in graphs]


def canonical_labels(n: int, loops: int, zeros: bool) -> Result:
    T = magnusian(n, loops, zeros=zeros)
    graphs = [term.quiver for term in sample(T)]
    return Result(label_seconds(graphs), (len(T), recomputed(graphs)))


def with_baseline(make: Callable[[], Expansion], beta: object) -> tuple[Result, Result, int]:
    """Return both sides and the number of terms, for a table that is too slow to make twice."""
    ours = timed(make)
    count, terms = len(ours.value), sample(ours.value)
    graphs = [term.quiver for term in terms]
    baseline = Result(count * label_seconds(graphs), recomputed(graphs[::10], beta))
    return ours._replace(value=[(t.omega, t.symmetry_factor) for t in terms[::10]]), baseline, count


def cycles(n: int) -> tuple[Result, Result, int]:
    return with_baseline(lambda: magnusian(n, 1, max_degree=2, basis="directed", beta=BETA), BETA)


def cubic() -> tuple[Result, Result, int]:
    return with_baseline(lambda: magnusian(10, 4, max_degree=3), 0)


def streamed(n: int, loops: int, options: tuple) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.jsonl.gz"
        return timed(
            lambda: write_magnusian(path, n, loops, **dict(options)),
            lambda k: (k, path.stat().st_size),
        )


def tables() -> None:
    compare(
        "the 492,180 oriented trees on 12 vertices",
        measured(trees),
        measured(trees_by_nauty),
        10,
        500,
    )
    small = measured(bw_table, 6, 2, False)
    require_agreement("BW, 6 vertices", small.value, measured(canonical_labels, 6, 2, False).value)
    report("BW, 6 vertices, 2 loops", small, f"{small.value[0]:,} terms")
    for zeros in (False, True):
        whole = measured(bw_table, 7, 3, zeros)
        report(
            "BW, 7 vertices, 3 loops" + ", with zeros" * zeros, whole, f"{whole.value[0]:,} terms"
        )
        each = whole._replace(seconds=whole.seconds / whole.value[0])
        compare("  for each term", each, measured(canonical_labels, 7, 3, zeros), 100, 1000)


def bounded() -> None:
    """The baseline is one canonical label for each term. The cubic table takes 3 GB."""
    for n in (14, 20):
        ours, baseline, count = measured(cycles, n)
        compare(f"the {count:,} cycles on {n} vertices, beta = 1/3", ours, baseline, 0.5)
    ours, baseline, count = measured(cubic)
    compare(f"cubic, 10 vertices, 4 loops: {count:,} terms", ours, baseline, 150)
    written = measured(streamed, 10, 4, (("max_degree", 3),))
    compare(
        "  streamed", written._replace(value=written.value[0]), baseline._replace(value=count), 75
    )


def streams() -> None:
    """Each whole file is held against the sum rule as it is written."""
    rows = {
        "BW, 8 vertices, 3 loops, streamed": (8, 3, ()),
        "BW, 8 vertices, 3 loops, with zeros, streamed": (8, 3, (("zeros", True),)),
    }
    for k in (100, 500, 900):
        rows[f"directed, 10 vertices, 4 loops, shard {k}/1000"] = (
            10,
            4,
            (("basis", "directed"), ("shard", (k, 1000))),
        )
    for k in (1000, 5000, 9000):
        rows[f"BW, 10 vertices, 4 loops, shard {k}/10000"] = (10, 4, (("shard", (k, 10000)),))
    for name, arguments in rows.items():
        result = measured(streamed, *arguments)
        report(
            name, result, f"{result.value[0]:,} terms, {result.value[1] / 1e6:.0f} MB of .jsonl.gz"
        )


GROUPS = (tables, bounded, streams)

"""Tables, in memory and streamed."""

import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from measuring import Result, compare, measured, report, require_agreement, timed
from sage.all import DiGraph

from sage_quantum_magnusian import magnusian, write_magnusian


def nauty(program: str) -> str:
    try:
        from sage.features.nauty import NautyExecutable
    except ImportError:  # Sage 9.5
        return shutil.which(f"nauty-{program}") or program
    return NautyExecutable(program).absolute_filename()


def trees() -> Result:
    return timed(
        lambda: magnusian(12, basis="directed", beta=0, zeros=True), lambda T: T.check() and len(T)
    )


def trees_by_nauty() -> Result:
    def listed() -> int:
        undirected = subprocess.check_output([nauty("gentreeg"), "-q", "12"])
        return subprocess.check_output([nauty("directg"), "-oq"], input=undirected).count(b"\n")

    return timed(listed)


def sample(T: Any) -> list:
    return T[:: len(T) // 2000]


def bw_table(n: int, loops: int, zeros: bool) -> Result:
    def summary(T: Any) -> tuple:
        return T.check() and len(T), [(term.omega, term.symmetry_factor) for term in sample(T)]

    return timed(lambda: magnusian(n, loops, zeros=zeros), summary)


def canonical_labels(n: int, loops: int, zeros: bool) -> Result:
    """The time for one term, on its simple unlabelled digraph, which is the cheapest case."""
    T = magnusian(n, loops, zeros=zeros)
    graphs = [term.quiver for term in sample(T)]
    digraphs = [
        DiGraph(list({edge[:2] for edge in G.directed_edges() + G.undirected_edges()}))
        for G in graphs
    ]
    result = timed(lambda: [D.canonical_label(algorithm="sage") for D in digraphs])
    values = [(G.omega_bw(), G.symmetry_factor()) for G in graphs]
    return Result(result.seconds / len(graphs), (len(T), values))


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


GROUPS = (tables, streams)

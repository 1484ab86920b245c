"""
Tables, in memory and streamed.

No other program makes these tables, so most rows give only their time. A term counts as made when
its graph, omega and sigma are in the table's arrays; stored_tables.py times a loop over the terms.
"""

import tempfile
from pathlib import Path

from measuring import Result, compare, measured, report, require_agreement, timed
from sage.all import QQ

from sage_quantum_magnusian import Expansion, magnus_amplitude, magnusian, write_magnusian

Options = tuple[tuple[str, object], ...]  # keywords, in a form that can be cached

DIRECTED: Options = (("basis", "directed"), ("beta", QQ((1, 3))))
IRREDUCIBLE: Options = (("irreducible", True),)
CUBIC: Options = (("max_degree", 3),)


def checked_length(T: Expansion) -> int:
    """Hold a sample against the order polynomial and Sage's automorphisms, which tables do not use."""
    for term in T[:: max(len(T) // 200, 1)]:
        G = term.quiver
        expected = G.directed_core().order_polynomial(T.beta)[1], G.symmetry_factor()
        require_agreement(str(G), (term.omega, term.symmetry_factor), expected)
    return len(T)


def in_memory(n: int, loops: int, options: Options = ()) -> Result:
    return timed(lambda: magnusian(n, loops, **dict(options)), checked_length)


def filtered_afterwards(n: int, loops: int) -> Result:
    return timed(lambda: magnusian(n, loops).filter(irreducible=True), checked_length)


def irreducible_amplitude(legs: int, loops: int) -> Result:
    return timed(lambda: magnus_amplitude(legs, loops, irreducible=True), len)


def report_table(name: str, n: int, loops: int, options: Options = ()) -> Result:
    result = measured(in_memory, n, loops, options)
    report(name, result, f"{result.value:,} terms")
    return result


def streamed(n: int, loops: int, options: Options) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder) / "table.jsonl.gz"
        return timed(
            lambda: write_magnusian(path, n, loops, **dict(options)),
            lambda k: (k, path.stat().st_size),
        )


def tables() -> None:
    options = (("basis", "directed"), ("beta", 0), ("zeros", True))
    trees = report_table("oriented trees, 12 vertices", 12, 0, options)
    require_agreement("the oriented trees", trees.value, 492180)  # OEIS A000238
    report_table("BW, 6 vertices, 2 loops", 6, 2)
    report_table("BW, 7 vertices, 3 loops", 7, 3)
    report_table("BW, 7 vertices, 3 loops, with zeros", 7, 3, (("zeros", True),))


def bounded() -> None:
    """The cubic table takes 3 GB."""
    for n in (14, 20):
        report_table(f"cycles, {n} vertices, beta = 1/3", n, 1, (*DIRECTED, ("max_degree", 2)))
    cubic = report_table("cubic, 10 vertices, 4 loops", 10, 4, CUBIC)
    written = measured(streamed, 10, 4, CUBIC)
    require_agreement("the cubic table", written.value[0], cubic.value)
    report("  streamed to .jsonl.gz", written)


def irreducible() -> None:
    """The baselines are our own other routes to the same terms."""
    for n in (16, 22):
        compare(
            f"1 loop, {n} vertices, against our max_degree=2",
            measured(in_memory, n, 1, DIRECTED + IRREDUCIBLE),
            measured(in_memory, n, 1, (*DIRECTED, ("max_degree", 2))),
            0.5,
        )
    for n, loops in ((11, 1), (9, 2), (8, 3)):
        compare(
            f"BW, {n} vertices, {loops} loops, against our filter()",
            measured(in_memory, n, loops, IRREDUCIBLE),
            measured(filtered_afterwards, n, loops),
            1,
        )
    for n, loops in ((20, 1), (13, 2), (10, 3)):
        report_table(f"BW, {n} vertices, {loops} loops", n, loops, IRREDUCIBLE)
    for n, loops in ((14, 2), (10, 3)):
        report_table(f"beta = 1/3, {n} vertices, {loops} loops", n, loops, DIRECTED + IRREDUCIBLE)
    for legs, loops in ((10, 1), (8, 2), (5, 3)):
        result = measured(irreducible_amplitude, legs, loops)
        report(
            f"phi^3, {legs} legs, {loops} loops", result, "the weights, not spelled out as terms"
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


GROUPS = (tables, bounded, irreducible, streams)

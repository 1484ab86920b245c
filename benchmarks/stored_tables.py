"""Tables that are read back, searched, filtered, converted and merged."""

import contextlib
import gzip
import io
import json
import subprocess
import tempfile
from pathlib import Path

from measuring import Result, compare, measured, report, timed

from sage_quantum_magnusian import (
    iter_expansion,
    load_expansion,
    magnusian,
    merge_shards,
    write_magnusian,
)
from sage_quantum_magnusian.cli import main
from sage_quantum_magnusian.core.graphs.arrays import row_data
from sage_quantum_magnusian.expansion.table import contents_of
from sage_quantum_magnusian.mixed_quiver.element import quiver_from_data

TABLE = (7, 3)
SHARDED, SHARDS = (8, 3), 4


def written(path: Path, size: tuple[int, int], shard: tuple[int, int] | None) -> int:
    return write_magnusian(path, *size, shard=shard)


def loaded(path: Path) -> Result:
    return timed(lambda: load_expansion(path), lambda T: T.check() and len(T))


def parsed_as_json(path: Path) -> Result:
    def count() -> int:
        with (gzip.open if path.suffix == ".gz" else open)(path, "rt") as lines:
            return sum("sigma" in json.loads(line) for line in lines)

    return timed(count)


def streamed(path: Path) -> Result:
    return timed(lambda: sum(1 for _ in iter_expansion(path)))


def converted(path: Path) -> Result:
    arguments = ["convert", str(path), "--irreducible", "-o", str(path.with_name("table.frm"))]
    with contextlib.redirect_stdout(io.StringIO()):
        return timed(lambda: main(arguments))


def quivers() -> Result:
    T = magnusian(*TABLE)
    return timed(lambda: sum(term.quiver is not None for term in T))


def quivers_edge_by_edge() -> Result:
    """The same quivers, unchecked too, from one new object for each edge."""
    _, blocks = contents_of(magnusian(*TABLE))
    rows = (row_data(b.sector.order, row.tolist()) for b in blocks for row in b.edges)
    return timed(lambda: sum(quiver_from_data(row) is not None for row in rows))


def searched() -> tuple[Result, Result]:
    T = magnusian(*TABLE)
    terms = T[:: len(T) // 1000]

    def agrees() -> bool:
        return all(T.coefficient(term.quiver) == term.coefficient for term in terms)

    first, again = timed(agrees), timed(agrees)
    if not first.value:
        raise SystemExit("a search gave the coefficient of another graph")
    index = first._replace(seconds=first.seconds - again.seconds)
    return index, again._replace(seconds=again.seconds / len(terms))


def filtered() -> Result:
    T = magnusian(*TABLE)
    return timed(lambda: T.filter(irreducible=True, max_degree=4), len)


def reading_back() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for suffix in (".jsonl", ".jsonl.gz"):
            path = Path(folder) / f"table{suffix}"
            count = measured(written, path, TABLE, None)
            name = f"load BW, 7 vertices, 3 loops, {suffix}"
            compare(name, measured(loaded, path), measured(parsed_as_json, path), 1)
        report("  iter_expansion", measured(streamed, path), f"{count:,} terms")
        report("  convert --irreducible, to FORM", measured(converted, path))
    sides = [measured(side) for side in (quivers, quivers_edge_by_edge)]
    compare("  the quiver of each term", *(x._replace(seconds=x.seconds / count) for x in sides), 3)
    index, search = measured(searched)
    report("  the index for coefficient()", index)
    report("  each coefficient() after that", search)
    report("  filter(irreducible=True, max_degree=4)", measured(filtered))


def merged(paths: tuple[Path, ...]) -> Result:
    return timed(lambda: merge_shards(paths, paths[0].with_name("merged.jsonl.gz")))


def merging() -> None:
    """The baseline is ``gzip -t`` on the shards, of whose time the merge may take 1.5 times."""
    with tempfile.TemporaryDirectory() as folder:
        paths = tuple(Path(folder) / f"{k}.jsonl.gz" for k in range(SHARDS))
        parts = enumerate(paths, 1)
        count = sum(measured(written, path, SHARDED, (k, SHARDS)) for k, path in parts)
        tested = timed(lambda: subprocess.check_call(["gzip", "-t", *paths]), lambda _: count)
        compare("merge BW, 8 vertices, 3 loops, 4 shards", measured(merged, paths), tested, 1 / 1.5)


GROUPS = (reading_back, merging)

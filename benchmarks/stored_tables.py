"""Tables that are read back, searched, filtered, converted and merged."""

import contextlib
import io
import tempfile
from pathlib import Path

from measuring import Result, measured, report, require_agreement, timed

from sage_quantum_magnusian import (
    iter_expansion,
    load_expansion,
    magnusian,
    merge_shards,
    write_magnusian,
)
from sage_quantum_magnusian.cli import main

TABLE = (7, 3)
SHARDED, SHARDS = (8, 3), 4


def written(path: Path, size: tuple[int, int], shard: tuple[int, int] | None) -> int:
    return write_magnusian(path, *size, shard=shard)


def loaded(path: Path) -> Result:
    return timed(lambda: load_expansion(path), lambda T: T.check() and len(T))


def streamed(path: Path) -> Result:
    return timed(lambda: sum(1 for _ in iter_expansion(path)))


def converted(path: Path) -> Result:
    arguments = ["convert", str(path), "--irreducible", "-o", str(path.with_name("table.frm"))]
    with contextlib.redirect_stdout(io.StringIO()):
        return timed(lambda: main(arguments))


def quivers() -> Result:
    T = magnusian(*TABLE)
    return timed(lambda: sum(term.quiver is not None for term in T))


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
            load = measured(loaded, path)
            require_agreement("the loaded table", load.value, count)
            report(f"load BW, 7 vertices, 3 loops, {suffix}", load, "into arrays")
        report("  iter_expansion", measured(streamed, path), f"{count:,} terms")
        report("  convert --irreducible, to FORM", measured(converted, path))
    each = measured(quivers)
    report("  the quiver of each term", each._replace(seconds=each.seconds / count))
    index, search = measured(searched)
    report("  the index for coefficient()", index)
    report("  each coefficient() after that", search)
    report("  filter(irreducible=True, max_degree=4)", measured(filtered))


def merged(paths: tuple[Path, ...]) -> Result:
    return timed(lambda: merge_shards(paths, paths[0].with_name("merged.jsonl.gz")))


def merging() -> None:
    with tempfile.TemporaryDirectory() as folder:
        paths = tuple(Path(folder) / f"{k}.jsonl.gz" for k in range(SHARDS))
        parts = enumerate(paths, 1)
        count = sum(measured(written, path, SHARDED, (k, SHARDS)) for k, path in parts)
        ours = measured(merged, paths)
        require_agreement("the merged table", ours.value, count)
        report("merge BW, 8 vertices, 3 loops, 4 shards", ours, f"{count:,} terms")


GROUPS = (reading_back, merging)

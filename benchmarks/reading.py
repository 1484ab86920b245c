"""Reading Wolfram tables: against a reader that tokenizes all of the text, and up to 10^6 graphs."""

import re
import tempfile
import textwrap
from itertools import cycle, islice
from pathlib import Path

from measuring import Result, compare, duration, measured, report, timed

from sage_quantum_magnusian import MixedQuiver, magnusian, read_quivers
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.wolfram.graphs import graph_of
from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions


def _write_table(path: Path, count: int, is_wrapped: bool = False) -> None:
    """Write graphs with 7 vertices and 9 edges, in lines as we write them or as Put does."""
    magnusian(7, 3).export(path)
    terms = re.findall(r"\{Graph.*\}", path.read_text())
    chosen = islice(cycle(terms[:: max(1, len(terms) // count)]), count)
    if is_wrapped:
        chosen = (textwrap.fill(term, 78, subsequent_indent="    ") for term in chosen)
    path.write_text("{" + ",\n ".join(chosen) + "}\n")


def _summary(quivers: list[MixedQuiver]) -> tuple[int, list[str]]:
    return len(quivers), [G.to_text() for G in quivers[:: len(quivers) // 100]]


def _ours(path: Path) -> Result:
    return timed(lambda: read_quivers(path), _summary)


def _token_by_token(path: Path) -> Result:
    def work() -> list[MixedQuiver]:
        source = Source(path.read_text())
        (table,) = parse_expressions(source.text)
        return [MixedQuiver(graph_of(x.arguments[0], source).quiver) for x in table.arguments]

    return timed(work, _summary)


def reading() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for is_wrapped in (False, True):
            path = Path(folder) / f"{is_wrapped}.wl"
            measured(_write_table, path, 10**4, is_wrapped)
            name = "10^4 Wolfram graphs" + ", wrapped as by Put" * is_wrapped
            compare(name, small := measured(_ours, path), measured(_token_by_token, path), 10)
        for exponent in (5, 6):
            path = Path(folder) / f"{exponent}.wl"
            measured(_write_table, path, 10**exponent)
            result = measured(_ours, path)
            each = result.seconds / 10**exponent
            growth = each / (small.seconds / 10**4)
            verdict = "met" if growth <= 1.5 else "MISSED"
            note = f"{duration(each)} a graph, {growth:.2f} times that of 10^4; linear: {verdict}"
            report(f"10^{exponent} Wolfram graphs", result, note)


GROUPS = (reading,)

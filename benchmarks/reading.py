"""Reading Wolfram tables: against a reader that tokenizes all of the text, and up to 10^6 graphs."""

import re
import tempfile
import textwrap
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path

from measuring import Result, compare, duration, measured, report, timed

from sage_quantum_magnusian import MixedQuiver, magnusian, read_quivers
from sage_quantum_magnusian.formats.reading.parsed_quiver import settled
from sage_quantum_magnusian.formats.reading.source import Choices, Source
from sage_quantum_magnusian.formats.wolfram.graphs import graph_of
from sage_quantum_magnusian.formats.wolfram.parser import parse_expressions


def _wrapped(term: str) -> str:
    return textwrap.fill(term, 78, subsequent_indent="    ", break_on_hyphens=False)


def _dressed(term: str) -> str:
    """Add legs, options, a colour for each edge and a symbolic coefficient."""
    edges = dict.fromkeys(re.findall(r"DirectedEdge\[\d+, \d+\]", term))
    colours = cycle(("RGBColor[1, 0, 0]", "RGBColor[0, 0, 1]"))
    styles = ", ".join(f"{edge} -> {{{colour}}}" for edge, colour in zip(edges, colours))
    vertices, rest = term.split("}", 1)
    listed, coefficient = rest.split("}], ")
    return _wrapped(
        f"{vertices}, e1, e2}}{listed}, UndirectedEdge[1, e1], UndirectedEdge[2, e2]}}, "
        f'{{VertexLabels -> {{"Name"}}, EdgeStyle -> {{{styles}}}}}], g^7*({coefficient[:-1]})}}'
    )


_FORMS: dict[str, Callable[[str], str]] = {
    "": str,
    ", wrapped as by Put": _wrapped,
    ", with legs, options and colours": _dressed,
}


def _write_table(path: Path, count: int, form: str = "") -> None:
    """Write graphs with 7 vertices and 9 edges."""
    magnusian(7, 3).export(path)
    terms = re.findall(r"\{Graph.*\}", path.read_text())
    chosen = islice(cycle(terms[:: max(1, len(terms) // count)]), count)
    path.write_text("{" + ",\n ".join(map(_FORMS[form], chosen)) + "}\n")


def _summary(quivers: list[MixedQuiver]) -> tuple[int, list[str]]:
    return len(quivers), [G.to_text() for G in quivers[:: len(quivers) // 100]]


def _ours(path: Path) -> Result:
    return timed(lambda: read_quivers(path, legs="keep"), _summary)


def _token_by_token(path: Path) -> Result:
    def work() -> list[MixedQuiver]:
        source = Source(path.read_text(), Choices(legs="keep"))
        (table,) = parse_expressions(source.text)
        found = (graph_of(x.arguments[0], source).quiver for x in table.arguments)
        return [MixedQuiver(settled(quiver, source)) for quiver in found]

    return timed(work, _summary)


def reading() -> None:
    with tempfile.TemporaryDirectory() as folder:
        small = {}
        for k, form in enumerate(_FORMS):
            path = Path(folder) / f"form-{k}.wl"  # measured() remembers a result by its arguments
            measured(_write_table, path, 10**4, form)
            small[form] = measured(_ours, path)
            compare(f"10^4 Wolfram graphs{form}", small[form], measured(_token_by_token, path), 10)
        for exponent in (5, 6):
            path = Path(folder) / f"size-{exponent}.wl"
            measured(_write_table, path, 10**exponent)
            result = measured(_ours, path)
            each = result.seconds / 10**exponent
            growth = each / (small[""].seconds / 10**4)
            verdict = "met" if growth <= 1.5 else "MISSED"
            note = f"{duration(each)} a graph, {growth:.2f} times that of 10^4; linear: {verdict}"
            report(f"10^{exponent} Wolfram graphs", result, note)


GROUPS = (reading,)

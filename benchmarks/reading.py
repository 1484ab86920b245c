"""Reading tables of graphs, and how the time grows up to 10^6 graphs."""

import re
import tempfile
import textwrap
from collections.abc import Callable
from itertools import cycle, islice
from pathlib import Path

from measuring import Result, duration, measured, report, timed

from sage_quantum_magnusian import MixedQuiver, magnusian, read_quivers

_TARGET_SECONDS = 100e-6  # for a plain graph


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


def _read(path: Path) -> Result:
    return timed(lambda: read_quivers(path, legs="keep"), _summary)


def reading() -> None:
    with tempfile.TemporaryDirectory() as folder:

        def read(exponent: int, form: str = "") -> tuple[Result, float]:
            path = Path(folder) / f"{exponent}{form}.wl"  # measured() remembers by the arguments
            measured(_write_table, path, 10**exponent, form)
            result = measured(_read, path)
            return result, result.seconds / 10**exponent

        plain, first = read(4)
        verdict = "met" if first <= _TARGET_SECONDS else "MISSED"
        note = f"{duration(first)} a graph; target {duration(_TARGET_SECONDS)}: {verdict}"
        report("10^4 Wolfram graphs", plain, note)
        for form in filter(None, _FORMS):
            result, each = read(4, form)
            report(f"10^4 Wolfram graphs{form}", result, f"{duration(each)} a graph")
        for exponent in (5, 6):
            result, each = read(exponent)
            verdict = "met" if each <= 1.5 * first else "MISSED"
            note = f"{duration(each)} a graph, {each / first:.2f} times that of 10^4; linear: {verdict}"
            report(f"10^{exponent} Wolfram graphs", result, note)


GROUPS = (reading,)

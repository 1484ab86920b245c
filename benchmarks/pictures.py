"""Layouts, and the time that pdflatex takes for a table."""

import gc
import re
import shutil
import subprocess
import tempfile
import time
import warnings
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

from measuring import Result, compare, duration, measured, timed

from sage_quantum_magnusian import magnusian, read_diagrams, worldline_diagrams
from sage_quantum_magnusian.drawing import routing
from sage_quantum_magnusian.drawing.feynman import Look, diagram_layout
from sage_quantum_magnusian.drawing.picture import Picture
from sage_quantum_magnusian.drawing.tikz import QUICK_MACROS, quick_tikz, tikz

MOST_SECONDS = 0.02


def times(drawings: Iterable[Callable[[], object]]) -> list[float]:
    gc.freeze()  # or some picture would pay for a collection of all Sage's objects
    seconds = []
    for draw in drawings:
        routing._connected_layout.cache_clear()
        start = time.process_time()
        draw()
        seconds.append(time.process_time() - start)
    return sorted(seconds)


def quiver_times(vertices: int, loops: int, max_degree: int | None) -> list[float]:
    table = magnusian(vertices, loops, max_degree=max_degree)
    return times([term.quiver.to_svg for term in table[:: len(table) // 500]])


def ladder_times() -> list[float]:
    drawings = []
    for rungs in range(1, 6):
        n = 2 * rungs
        lines = [(v, v + 1) for v in range(0, n, 2)] + [(v, v + 2) for v in range(n - 2)]
        for caption in ("", "k1 - p1"):
            looks = [Look(caption)] * len(lines) + [Look(f"p{k}") for k in (1, 2, 3, 4)]
            drawings.append(partial(diagram_layout, n, lines, [0, 1, n - 1, n - 2], looks))
    drawings[0]()  # loads Sage's planarity
    return times(drawings)


def worldline_times() -> list[float]:
    return times([diagram.to_svg for diagram in worldline_diagrams(4)])


def process_times() -> list[float]:
    import feyngraph

    found = feyngraph.generate_diagrams(["u", "u~"], ["g", "g"], 1)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")  # of the factors of self-loops
        diagrams = read_diagrams(found)
    diagrams[0].to_svg()  # loads the table of particles
    return times([diagram.to_svg for diagram in diagrams])


def compiled(draw: Callable[[Picture, float], str]) -> Result:
    """Time pdflatex on the pictures of a table, written in this way."""
    table = magnusian(6, 2, max_degree=3)
    body = "\n\n".join(draw(term.quiver._picture(False), 0.7) for term in table[:2500:5])
    preamble = r"\documentclass{article}\usepackage{tikz}" + QUICK_MACROS
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.tex").write_text(f"{preamble}\\begin{{document}}{body}\\end{{document}}")
        command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "a.tex"]
        return timed(
            lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True),
            lambda _: re.findall(r"\((\d+) pages", Path(folder, "a.log").read_text()),
        )


def _spread(seconds: list[float]) -> str:
    return f"median {duration(seconds[len(seconds) // 2])}, slowest {duration(seconds[-1])}"


def pictures() -> None:
    rows = [("layouts of ladders with 1 to 5 rungs", measured(ladder_times))]
    for vertices, loops, degree in ((6, 2, 3), (5, 4, None), (7, 2, 3)):
        name = f"SVG of {vertices} vertices, {loops} loops" + f", degree {degree}" * bool(degree)
        rows.append((name, measured(quiver_times, vertices, loops, degree)))
    for name, seconds in rows:
        verdict = "met" if seconds[-1] <= MOST_SECONDS else "MISSED"
        print(
            f"{name:46} {_spread(seconds)}; target {duration(MOST_SECONDS)}: {verdict}", flush=True
        )
    for name, side in (
        ("SVG of the worldline diagrams of order 4", worldline_times),
        ("SVG of u u~ -> g g at one loop", process_times),
    ):
        print(f"{name:46} {_spread(measured(side))}", flush=True)
    if shutil.which("pdflatex"):
        ours, plain = measured(compiled, quick_tikz), measured(compiled, tikz)
        compare("pdflatex on 500 quivers, against our plain TikZ", ours, plain, 1)
    else:
        print("pdflatex is not installed, so its row is left out")


GROUPS = (pictures,)

"""Layouts, and the time that pdflatex takes for a table."""

import gc
import shutil
import subprocess
import tempfile
import time
from collections.abc import Callable, Iterable
from functools import partial
from itertools import islice
from pathlib import Path

from measuring import Result, compare, duration, measured, timed

from sage_quantum_magnusian import magnusian
from sage_quantum_magnusian.drawing import routing
from sage_quantum_magnusian.drawing.feynman import diagram_layout
from sage_quantum_magnusian.formats.latex import document_pieces
from sage_quantum_magnusian.formats.support.sections import Section

MOST_SECONDS = 0.02
# A triangle, with fewer lines and dots than any graph of the table and no caption.
PLAIN_PICTURE = r"""\begin{tikzpicture}
\draw[->] (0,0) -- (1,0); \draw[->] (1,0) -- (1,1); \draw[dashed] (0,0) -- (1,1);
\fill (0,0) circle (2pt); \fill (1,0) circle (2pt); \fill (1,1) circle (2pt);
\end{tikzpicture}

"""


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
        legs = [("p1", 0), ("p2", 1), ("p3", n - 1), ("p4", n - 2)]
        for captions in ((), ["k1 - p1"] * len(lines)):
            drawings.append(partial(diagram_layout, n, lines, legs, line_captions=captions))
    drawings[0]()  # loads Sage's planarity
    return times(drawings)


def compiled(is_plain: bool) -> Result:
    if is_plain:
        text = r"\documentclass{article}\usepackage{tikz}\begin{document}" + 500 * PLAIN_PICTURE
        content = (text + r"\end{document}").encode()
    else:
        listing = magnusian(6, 2, max_degree=3)._listing()
        heading, cells = next(listing.sections())
        section = Section(heading, islice(cells, 0, 2500, 5))
        content = b"".join(document_pieces("A table", listing.legend, [section]))
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "a.tex").write_bytes(content)
        command = ["pdflatex", "-interaction=batchmode", "-halt-on-error", "a.tex"]
        return timed(
            lambda: subprocess.run(command, cwd=folder, check=True, capture_output=True),
            lambda _: content.count(rb"\begin{tikzpicture}"),
        )


def pictures() -> None:
    rows = [("layouts of ladders with 1 to 5 rungs", measured(ladder_times))]
    for vertices, loops, degree in ((6, 2, 3), (5, 4, None), (7, 2, 3)):
        name = f"SVG of {vertices} vertices, {loops} loops" + f", degree {degree}" * bool(degree)
        rows.append((name, measured(quiver_times, vertices, loops, degree)))
    for name, seconds in rows:
        verdict = "met" if seconds[-1] <= MOST_SECONDS else "MISSED"
        print(
            f"{name:46} median {duration(seconds[len(seconds) // 2])}, slowest {duration(seconds[-1])}; "
            f"target {duration(MOST_SECONDS)}: {verdict}",
            flush=True,
        )
    if shutil.which("pdflatex"):
        compare("pdflatex on 500 diagrams", measured(compiled, False), measured(compiled, True), 1)
    else:
        print("pdflatex is not installed, so its row is left out")


GROUPS = (pictures,)

"""Draw the pictures of the manual and the README again: python doc/pictures/draw.py"""

from pathlib import Path

from sage_quantum_magnusian import Expansion, MixedQuiver, magnusian
from sage_quantum_magnusian.drawing.picture import picture_of
from sage_quantum_magnusian.drawing.svg import svg
from sage_quantum_magnusian.mixed_quiver.element import data_of

FOLDER = Path(__file__).parent
WIDTH, HEIGHT, COLUMNS, PIXELS = 165, 115, 5, 52


def grid(table: Expansion) -> str:
    rows = -(-len(table) // COLUMNS)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{COLUMNS * WIDTH}" height="{rows * HEIGHT + 10}" '
        'font-family="sans-serif" font-size="14" text-anchor="middle">',
        '<rect width="100%" height="100%" rx="10" fill="white"/>',
    ]
    for i, term in enumerate(table):
        x, y = (i % COLUMNS + 0.5) * WIDTH, i // COLUMNS * HEIGHT
        picture = picture_of(data_of(term.quiver))
        half = PIXELS * (picture.high - picture.low) / 2
        parts.append(
            f'<g transform="translate({x - half.real:.0f},{y + 50 - half.imag:.0f})">{svg(picture, PIXELS)}</g>'
        )
        parts.append(
            f'<text x="{x:.0f}" y="{y + 106}">ω = {term.omega}, σ = {term.symmetry_factor}</text>'
        )
    return "\n".join([*parts, "</svg>"])


if __name__ == "__main__":
    pictures = {
        "table": grid(magnusian(3, [0, 1])),
        "triangle": MixedQuiver("2->1, 3->2, 3->1").to_svg(),
        "edges": MixedQuiver("2->1, 1--2, 3->2:red, 4->3:blue, 4->4").to_svg(),
    }
    for name, content in pictures.items():
        (FOLDER / f"{name}.svg").write_text(content + "\n", encoding="utf-8")

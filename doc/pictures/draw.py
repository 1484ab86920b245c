"""Draw the pictures of the manual and the README again: python doc/pictures/draw.py"""

from collections.abc import Sequence
from pathlib import Path

from sage_quantum_magnusian import MixedQuiver, magnusian
from sage_quantum_magnusian.drawing.feynman import diagram_layout, diagram_picture
from sage_quantum_magnusian.drawing.picture import Picture, picture_of
from sage_quantum_magnusian.drawing.svg import svg
from sage_quantum_magnusian.mixed_quiver.element import data_of

FOLDER = Path(__file__).parent


def grid(cells: Sequence[tuple[Picture, str]], columns: int, pixels: int) -> str:
    sizes = [pixels * (picture.high - picture.low) for picture, _ in cells]
    width = round(max(size.real for size in sizes)) + 30
    height = round(max(size.imag for size in sizes)) + 40
    rows = -(-len(cells) // columns)
    parts = [
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{columns * width}" height="{rows * height}" '
        'font-family="sans-serif" font-size="14" text-anchor="middle">',
        '<rect width="100%" height="100%" rx="10" fill="white"/>',
    ]
    for i, ((picture, caption), size) in enumerate(zip(cells, sizes)):
        x, y = (i % columns + 0.5) * width, i // columns * height
        corner = complex(x, y + height / 2 - 12) - size / 2
        parts.append(
            f'<g transform="translate({corner.real:.0f},{corner.imag:.0f})">{svg(picture, pixels)}</g>'
        )
        parts.append(f'<text x="{x:.0f}" y="{y + height - 14}">{caption}</text>')
    return "\n".join([*parts, "</svg>"])


def table() -> str:
    cells = [
        (picture_of(data_of(term.quiver)), f"[{k}] ω = {term.omega}, σ = {term.symmetry_factor}")
        for k, term in enumerate(magnusian(3, [0, 1]))
    ]
    return grid(cells, 5, 52)


def box() -> str:
    layout = diagram_layout(
        4,
        [(0, 1), (1, 2), (2, 3), (3, 0)],
        [(f"p{v + 1}", v) for v in range(4)],
        line_captions=["γ", "e", "γ", "μ"],
        charged=[False, True, False, True],
    )
    words = (None, "RRRC", "RRAC", "IRRC")
    return grid([(diagram_picture(layout, word), word or "the diagram") for word in words], 4, 58)


if __name__ == "__main__":
    pictures = {
        "table": table(),
        "box": box(),
        "triangle": MixedQuiver("2->1, 3->2, 3->1").to_svg(),
        "edges": MixedQuiver("2->1, 1--2, 3->2:red, 4->3:blue, 4->4").to_svg(),
    }
    for name, content in pictures.items():
        (FOLDER / f"{name}.svg").write_text(content + "\n", encoding="utf-8")

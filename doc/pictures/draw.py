"""Draw the pictures of the manual and the README again: python doc/pictures/draw.py"""

from collections.abc import Sequence
from pathlib import Path

from sage_quantum_magnusian import FeynmanDiagram, MixedQuiver, magnusian, worldline_diagrams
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


def terms(diagram: FeynmanDiagram, words: Sequence[str | None]) -> list[tuple[Picture, str]]:
    return [(diagram._picture(word), word or "the diagram") for word in words]


def box() -> str:
    legs = {f"p{v}": v for v in (1, 2, 3, 4)}
    diagram = FeynmanDiagram([(1, 2), (2, 3), (3, 4), (4, 1)], legs=legs)
    return grid(terms(diagram, (None, "RRRC", "RRAC", "IRRC")), 4, 58)


def standard_model() -> str:
    diagram = FeynmanDiagram(
        [(1, 2, "t"), (2, 3, "t"), (3, 4, "t"), (4, 1, "t")],
        legs={"p1": 1, "p2": 2, "-p3": 4, "-p4": 3},
        leg_fields={"p1": "g", "p2": "g", "-p3": "Z", "-p4": "H"},
        charged={"t": "t~"},
    )
    return grid(terms(diagram, (None, "RRRC", "RACR")), 3, 56)


def worldlines() -> str:
    diagrams = worldline_diagrams((2, 2))
    return grid([(D._picture(), f"factor {D.factor()}") for D in diagrams], 4, 44)


def worldline_terms() -> str:
    found = worldline_diagrams((3, 1), bulk=False)[0].magnus_terms(instantaneous="h0")
    cells = [(x.diagram._picture(x.prescriptions), f"weight {x.weight}") for x in found]
    return grid(cells, 4, 52)


if __name__ == "__main__":
    pictures = {
        "table": table(),
        "box": box(),
        "standard_model": standard_model(),
        "worldlines": worldlines(),
        "worldline_terms": worldline_terms(),
        "triangle": MixedQuiver("2->1, 3->2, 3->1").to_svg(),
        "edges": MixedQuiver("2->1, 1--2, 3->2:red, 4->3:blue, 4->4").to_svg(),
    }
    for name, content in pictures.items():
        (FOLDER / f"{name}.svg").write_text(content + "\n", encoding="utf-8")

r"""
Feynman diagrams, and their terms in the Magnusian

A diagram is laid out once, with room for an arrowhead on every line. Its terms then differ only in
their arrows and cuts. Time has no direction on the page.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from typing import NamedTuple

from sage_quantum_magnusian.core.edge_data import edge_data
from sage_quantum_magnusian.drawing.picture import Picture, Stroke, picture_of

DIAGRAM_LEGEND = (
    "An arrowhead on a line points to its later end. Cut lines are dashed, and instantaneous ones "
    "are broad and grey. A thin arrow beside a line shows the flow of charge."
)


class DiagramLayout(NamedTuple):
    """The picture of a bare diagram, and for each line its stroke under each letter."""

    bare: Picture
    strokes: list[dict[str, Stroke]]


def diagram_layout(
    order: int,
    lines: Sequence[tuple[int, int]],
    legs: Sequence[tuple[Hashable, int]] = (),
    *,
    line_captions: Sequence[str | None] = (),
    leg_captions: Sequence[str | None] = (),
    charged: Sequence[bool] = (),
) -> DiagramLayout:
    """
    Return the layout of a diagram on the vertices ``0, ..., order - 1``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.feynman import diagram_layout
        sage: len(diagram_layout(2, [(0, 1), (0, 1)], [("p", 0), ("q", 1)]).bare.strokes)
        4
    """
    pairs = [*lines, *((v, order + i) for i, (_, v) in enumerate(legs))]
    drawn = picture_of(edge_data(order + len(legs), (), pairs))
    plain = [stroke._replace(dashed=False) for stroke in drawn.strokes]
    bare = drawn._replace(strokes=plain, vertices=drawn.vertices[:order])
    return DiagramLayout(bare, [dict.fromkeys("RACI", stroke) for stroke in plain[: len(lines)]])


def diagram_picture(layout: DiagramLayout, word: str | None = None) -> Picture:
    """
    Return the picture of the bare diagram, or of a word with one of R, A, C and I for each line.

    EXAMPLES::

        sage: from sage_quantum_magnusian.drawing.feynman import diagram_layout, diagram_picture
        sage: len(diagram_picture(diagram_layout(2, [(0, 1), (0, 1)]), "RC").strokes)
        2
    """
    if word is None:
        return layout.bare
    lines = [choice[letter] for choice, letter in zip(layout.strokes, word, strict=True)]
    return layout.bare._replace(strokes=lines + layout.bare.strokes[len(lines) :])

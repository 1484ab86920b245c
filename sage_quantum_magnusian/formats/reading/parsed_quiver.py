r"""
What a reader found of a quiver, and what its legs, colours and labels mean in every format
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import chain
from typing import NamedTuple, TypeAlias

from sage_quantum_magnusian.core.edge_data import BLUE, RED, colour_of
from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.runtime.text import shortened

# The tail, the head, the label, and whether the edge is directed.
ParsedEdge: TypeAlias = tuple[Vertex, Vertex, Label, bool]

OTHER_COLOUR = "other"
_LEG_NAME = re.compile(r"(?:.*`)?(?:(?:e|ext)(?:_?[0-9]+|\[[0-9]+\])|Subscript\[e, [0-9]+\])")


class ParsedQuiver(NamedTuple):
    """
    The vertices that are listed alone, and the edges, from this ``line`` of a text.

    ``colours`` is empty, or has the colour in which each edge is drawn. With ``labels_first``, a
    label beside it stays unless the user asks for the colour. ``invisible`` are the vertices that
    are not drawn, and ``basis`` is the one that the text itself asks for.
    """

    vertices: Sequence[Vertex]
    edges: Sequence[ParsedEdge]
    line: int = 0
    colours: Sequence[str | None] = ()
    labels_first: bool = False
    invisible: Collection[Vertex] = ()
    basis: str | None = None


# A reader yields the error in place of a bad graph if it can go on, and raises it otherwise.
Found: TypeAlias = ParsedQuiver | ValueError


def raised(found: Found) -> ParsedQuiver:
    """
    Return a quiver that was found, or raise the error that stands in its place.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.parsed_quiver import raised
        sage: raised(ValueError("line 3: no graph"))
        Traceback (most recent call last):
        ...
        ValueError: line 3: no graph
    """
    if isinstance(found, ValueError):
        raise found
    return found


def colour_from_rgb(red: float, green: float, blue: float) -> str | None:
    """
    Return red, blue, ``None`` for black and grey, or else ``OTHER_COLOUR``.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.parsed_quiver import colour_from_rgb
        sage: colour_from_rgb(1, 0, 0), colour_from_rgb(1, 0, 0.9), colour_from_rgb(0, 0, 0)
        ('red', 'other', None)
    """
    # A hue of 0.667 misses blue by 0.002.
    for colour, exact in ((RED, (1, 0, 0)), (BLUE, (0, 0, 1))):
        if all(abs(x - y) < 0.003 for x, y in zip((red, green, blue), exact)):
            return colour
    return None if red == green == blue < 1 else OTHER_COLOUR


def note_colour(source: Source, offset: int, written: str) -> None:
    """
    Warn of a directed edge whose style may be meant as a kind of edge, but is not understood.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.parsed_quiver import note_colour
        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: source = Source(""); note_colour(source, 0, "pink"); source.notes["colour"]
        'the style pink of a directed edge is passed over; only pure red and blue are read'
    """
    message = f"the style {shortened(written)} of a directed edge is passed over"
    source.note("colour", source.line(offset), f"{message}; only pure red and blue are read")


def leg_ends(quiver: ParsedQuiver) -> list[Vertex]:
    """
    Return the vertices that only end external legs: the invisible ones, and leaves named as legs.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.parsed_quiver import leg_ends
        sage: from sage_quantum_magnusian.formats.text_form import parse_text
        sage: leg_ends(parse_text("2->1, 1--e1, e2->2")), leg_ends(parse_text("e1->e2"))
        (['e1', 'e2'], [])
    """
    ends = [v for edge in quiver.edges for v in edge[:2]]
    distinct = dict.fromkeys(ends)
    named = [v for v in distinct if isinstance(v, str) and _LEG_NAME.fullmatch(v)]
    if not named or len(named) == len(distinct):
        return list(quiver.invisible)
    degree = Counter(ends)
    return list(dict.fromkeys([*quiver.invisible, *(v for v in named if degree[v] == 1)]))


def _without_legs(quiver: ParsedQuiver, source: Source) -> ParsedQuiver:
    if source.choices.legs == "keep" or not (ends := leg_ends(quiver)):
        return quiver
    if source.choices.legs is None:
        source.note(
            "legs",
            quiver.line,
            f"what seem to be the ends of external legs ({shortened(', '.join(map(str, ends)))}) "
            'count as vertices, which changes the value; legs="drop" (--drop-legs) removes them, '
            'legs="keep" (--keep-legs) confirms them, and read_diagrams reads Feynman diagrams',
        )
        return quiver
    gone = set(ends)
    kept = [k for k, edge in enumerate(quiver.edges) if gone.isdisjoint(edge[:2])]
    met = [*quiver.vertices, *(v for edge in quiver.edges for v in edge[:2])]
    return quiver._replace(
        vertices=[v for v in met if v not in gone],
        edges=[quiver.edges[k] for k in kept],
        colours=quiver.colours and [quiver.colours[k] for k in kept],
    )


def _with_colours(quiver: ParsedQuiver, source: Source) -> ParsedQuiver:
    """Make the colours labels. An edge has one label, so a colour and a label compete."""
    basis = source.choices.basis or quiver.basis
    pairs = list(zip(quiver.edges, quiver.colours))
    is_rb = all(colour or colour_of(label) for (_, _, label, d), colour in pairs if d)
    may_replace = source.choices.colours_first or not quiver.labels_first
    colours_win = basis == "RB" or (basis is None and is_rb and may_replace)
    edges = []
    for (u, v, label, directed), colour in pairs:
        if label is None:
            label = colour
        elif colour and directed and colour_of(label) != colour:
            has = f"a {colour} edge has the label {shortened(repr(label))}"
            if colour_of(label):
                source.note("two colours", quiver.line, f"{has}, which is taken for its colour")
            elif basis is None:
                outcome = (
                    'its colour is read; basis="directed" (--basis directed) keeps the label'
                    if colours_win
                    else 'its label is read; basis="RB" (--basis RB) takes the colour'
                )
                source.note("colour and label", quiver.line, f"{has}, and only {outcome}")
            if colours_win and not colour_of(label):
                label = colour
        edges.append((u, v, label, directed))
    return quiver._replace(edges=edges, colours=())


def _with_white_edges(quiver: ParsedQuiver, source: Source) -> ParsedQuiver:
    """Black and white are kinds of edges in the paper, but only labels here."""
    edges = []
    for u, v, label, directed in quiver.edges:
        word = label.lower() if isinstance(label, str) else None
        if word == "white" and directed and (source.choices.basis or quiver.basis) == "BW":
            label, directed = None, False
        elif word == "white" and directed:
            source.note(
                "white",
                quiver.line,
                f"the directed edge {u}->{v} is black, whatever its label says; write a white edge "
                'as undirected, or read the label by basis="BW" (--basis BW)',
            )
        elif word == "black" and not directed:
            problem = f"the undirected edge {u}--{v} is white, whatever its label says"
            source.note("black", quiver.line, f"{problem}; give a black edge its direction")
        edges.append((u, v, label, directed))
    return quiver._replace(edges=edges)


@lru_cache(1 << 12)
def _is_special(name: Vertex | Label) -> bool:
    return isinstance(name, str) and bool(
        _LEG_NAME.fullmatch(name) or name.lower() in ("white", "black")
    )


def settled(quiver: ParsedQuiver, source: Source) -> ParsedQuiver:
    """
    Return the quiver as the user's choices have it, and note what may not be meant.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.parsed_quiver import settled
        sage: from sage_quantum_magnusian.formats.reading.source import Choices, Source
        sage: from sage_quantum_magnusian.formats.text_form import parse_text
        sage: settled(parse_text("2->1:white, 1--e1"), Source("", Choices("drop", "BW"))).edges
        [(2, 1, None, False)]
    """
    is_special = any(map(_is_special, set(chain.from_iterable(quiver.edges))))
    if is_special or quiver.invisible:
        quiver = _without_legs(quiver, source)
    if any(quiver.colours):
        quiver = _with_colours(quiver, source)
    return _with_white_edges(quiver, source) if is_special else quiver

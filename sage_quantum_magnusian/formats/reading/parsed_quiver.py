r"""
What a reader found of a quiver, and what its legs, colours and labels mean in every format
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import lru_cache
from itertools import chain
from operator import itemgetter
from typing import NamedTuple, TypeAlias, TypeVar

from sage_quantum_magnusian.core.graphs.edge_data import colour_of
from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.runtime.messages.text import shortened

# The tail, the head, the label, and whether the edge is directed.
ParsedEdge: TypeAlias = tuple[Vertex, Vertex, Label, bool]

_LEG_NAME = re.compile(
    r"(?:.*`)?(?:(?:e|(?i:ext|external|leg|in|out))(?:_?[0-9]+|\[[0-9]+\])|Subscript\[e, [0-9]+\])"
)
_EDGE = re.compile(r"\w *(?:<?->|<-|--) *\w")


class ParsedQuiver(NamedTuple):
    """
    The vertices that are listed alone, and the edges, from this ``line`` of a text.

    ``colours`` is empty, or has the colour in which each edge is drawn. With ``labels_first``, a
    label beside it stays unless the user asks for the colour. ``invisible`` are the vertices that
    are not drawn, and ``basis`` is the one that the text itself asks for.

    Only a diagram needs the rest. ``captions`` is empty, or has all tags and labels of each edge.
    ``has_coefficient`` says whether one stands beside the graph, be it a number or not.
    """

    vertices: Sequence[Vertex]
    edges: Sequence[ParsedEdge]
    line: int = 0
    colours: Sequence[str | None] = ()
    labels_first: bool = False
    invisible: Collection[Vertex] = ()
    basis: str | None = None
    captions: Sequence[Sequence[Label]] = ()
    has_coefficient: bool = False
    coefficient: Fraction | None = None


# A reader yields the error in place of a bad graph if it can go on, and raises it otherwise.
Found: TypeAlias = ParsedQuiver | ValueError
_Graph = TypeVar("_Graph")


def raised(found: _Graph | ValueError) -> _Graph:
    """
    Return a graph that was found, or raise the error that stands in its place.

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
    is_settled = source.choices.legs == "keep" or "legs" in source.notes
    if is_settled or not (ends := leg_ends(quiver)):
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
    met = dict.fromkeys([*quiver.vertices, *[v for edge in quiver.edges for v in edge[:2]]])
    return quiver._replace(
        vertices=[v for v in met if v not in gone],
        edges=[quiver.edges[k] for k in kept],
        colours=quiver.colours and [quiver.colours[k] for k in kept],
    )


def _note_kept_ends(quiver: ParsedQuiver, source: Source) -> None:
    """Warn of what may be a leg, where the user expects that none is left."""
    ends = [v for edge in quiver.edges for v in edge[:2]]
    words = [v for v in ends if isinstance(v, str)]
    if words and len(words) < len(ends):
        degree = Counter(words)
        if kept := [v for v in words if degree[v] == 1 or _role_of_word(v) == "leg"]:
            message = "is kept as a vertex; a leg is the only edge at a name such as e1"
            source.note("kept", quiver.line, f"{shortened(kept[0])} {message}")


def _with_colours(quiver: ParsedQuiver, source: Source) -> ParsedQuiver:
    """Make the colours labels. An edge has one label, so a colour and a label compete."""
    if quiver.colours == tuple(map(itemgetter(2), quiver.edges)):  # tags, as in our own tables
        return quiver
    pairs = list(zip(quiver.edges, quiver.colours))
    edges = [(u, v, c or x, d) for (u, v, x, d), c in pairs if x is None or c is None or x == c]
    if len(edges) == len(pairs):
        return quiver._replace(edges=edges, colours=())
    basis = source.choices.basis or quiver.basis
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
def _role_of_word(name: Vertex | Label) -> str | None:
    """Return "leg", "white" or "black" for a vertex or label that may be meant as such."""
    if not isinstance(name, str):
        return None
    if _LEG_NAME.fullmatch(name):
        return "leg"
    return name.lower() if name.lower() in ("white", "black") else None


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
    if not quiver.edges and (names := [v for v in quiver.vertices if _EDGE.search(str(v))]):
        message = "is read as the name of a vertex; write edges without quotes around them"
        source.note("quoted edges", quiver.line, f"{shortened(repr(names[0]))} {message}")
    words = set(map(_role_of_word, set(chain.from_iterable(quiver.edges))))
    if "leg" in words or quiver.invisible:
        quiver = _without_legs(quiver, source)
    if source.choices.legs == "drop" and "kept" not in source.notes:
        _note_kept_ends(quiver, source)
    if any(quiver.colours):
        quiver = _with_colours(quiver, source)
    return _with_white_edges(quiver, source) if "white" in words or "black" in words else quiver

r"""
Reading quivers from a file
"""

from __future__ import annotations

from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

from sage_quantum_magnusian.core.graphs.edge_data import Edge, EdgeData
from sage_quantum_magnusian.core.types import Vertex
from sage_quantum_magnusian.formats.guessing import reader_for
from sage_quantum_magnusian.formats.reading.parsed_quiver import (
    Found,
    ParsedQuiver,
    raised,
    settled,
)
from sage_quantum_magnusian.formats.reading.source import (
    INPUT_FORMATS,
    Choices,
    Source,
    checked_choices,
)
from sage_quantum_magnusian.mixed_quiver.conversions import assembled
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, quiver_from_data
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.files.decoding import opened_text
from sage_quantum_magnusian.runtime.files.writing import FileName
from sage_quantum_magnusian.runtime.garbage import collection_paused
from sage_quantum_magnusian.runtime.messages.arguments import one_of
from sage_quantum_magnusian.runtime.progress import Progress


class Entry(NamedTuple):
    """A quiver, its line in the text, and the basis that the text asks for."""

    quiver: MixedQuiver
    line: int
    basis: str | None


class _QuiverFactory:
    """Makes quivers. Those of a table share their tuples of vertices, and their equal edges."""

    def __init__(self) -> None:
        self._edge = lru_cache(1 << 16, typed=True)(Edge)
        self._places = lru_cache(1 << 10)(self._places_of)

    @staticmethod
    def _places_of(listed: tuple[Vertex, ...]) -> tuple[tuple[Vertex, ...], dict[Vertex, int]]:
        names, _ = assembled(ParsedQuiver(listed, []))
        return names, {v: k for k, v in enumerate(names)}

    def __call__(self, quiver: ParsedQuiver) -> MixedQuiver:
        names, place = self._places(tuple(quiver.vertices))
        make, numbered = self._edge, enumerate(quiver.edges)
        try:
            edges = tuple([make(place[u], place[v], x, d, k) for k, (u, v, x, d) in numbered])
        except KeyError:  # not all vertices are listed
            ends = [v for edge in quiver.edges for v in edge[:2]]
            return self(quiver._replace(vertices=list(dict.fromkeys([*quiver.vertices, *ends]))))
        return quiver_from_data(EdgeData(len(names), edges, len(edges)), names)


def _read_or_error(source: Source) -> Iterator[Found]:
    try:
        yield from reader_for(source)(source)
    except ValueError as error:
        yield error


def entries(text: str, name: str, choices: Choices) -> list[Entry | ValueError]:
    r"""
    Return the quivers in the text of a file, and warn. To keep going, errors take their places.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.reading.source import INPUT_FORMATS, Choices
        sage: from sage_quantum_magnusian.mixed_quiver.reading import entries
        sage: entries("2->\n2->1", "a.txt", Choices(keep_going=True))
        [ValueError('line 1, column 4: expected a vertex, found the end of the text'),
         Entry(quiver=MixedQuiver('2->1'), line=2, basis=None)]
    """
    source = Source(text, choices, name)
    make = _QuiverFactory()
    read: list[Entry | ValueError] = []
    # Reading makes no cycles, and the collector would go through all quivers again and again.
    with Progress("reading", len(text), costs.CHARACTER * len(text)) as bar, collection_paused():
        source.advance = bar.advance
        for found in _read_or_error(source):
            if isinstance(found, ValueError) and choices.keep_going:
                read.append(found.with_traceback(None))
                continue
            quiver = settled(raised(found), source)
            read.append(Entry(make(quiver), quiver.line, quiver.basis))
    source.warn()
    return read


def read_quivers(
    path: FileName, *, legs: str | None = None, basis: str | None = None, format: str | None = None
) -> list[MixedQuiver]:
    r"""
    Return the quivers in a file. Nothing in it is evaluated.

    The file may be in the text form (one quiver on each line, with ``#`` comments), or hold Wolfram
    graphs, Graphviz DOT, an edge list, one of nauty's formats or a table of this package; see
    :doc:`reading`. An error gives its line and column. What may not be read as it was meant brings
    one warning for the file.

    INPUT:

    - ``legs`` -- ``"drop"`` removes external legs; ``"keep"`` counts their ends as vertices, as by
      default, but without a warning
    - ``basis`` -- the basis in which the graphs are meant. With ``"RB"``, two Wolfram lists are one
      graph ``{{red edges}, {blue edges}}``, and a colour replaces a label beside it. With ``"BW"``,
      an edge labelled ``white`` is undirected.
    - ``format`` -- ``"text"``, ``"wrapped"`` (a comma continues a line), ``"edges"`` or
      ``"graph6"``, for a file that could be in several of these

    EXAMPLES::

        sage: from pathlib import Path
        sage: from sage_quantum_magnusian import read_quivers
        sage: path = Path(tmp_filename())
        sage: _ = path.write_text("3->2->1  # a path\n\na->b:red, a--b\n")
        sage: read_quivers(path)
        [MixedQuiver('3->2, 2->1'), MixedQuiver('a->b:red, a--b')]
        sage: _ = path.write_text("{{Graph[{2 -> 1, 1 <-> 2, 1 <-> e1}], -1/2}}")
        sage: read_quivers(path, legs="drop")
        [MixedQuiver('2->1, 1--2')]
        sage: _ = path.write_text("{{2 -> 1}, {3 -> 1}}")
        sage: read_quivers(path, basis="RB")
        [MixedQuiver('2->1:red, 3->1:blue')]
    """
    choices = checked_choices(legs, basis)
    if format is not None:
        choices = choices._replace(format=one_of(format, "format", INPUT_FORMATS))
    with opened_text(path) as stream:
        found = entries(stream.read(), str(path), choices)
    return [entry.quiver for entry in found if isinstance(entry, Entry)]

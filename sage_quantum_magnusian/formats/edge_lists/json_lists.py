r"""
Edge lists in JSON
"""

from __future__ import annotations

import json
import re
from collections.abc import Iterator

from sage_quantum_magnusian.core.types import Vertex
from sage_quantum_magnusian.formats.edge_lists.columns import (
    Row,
    graphs_in_rows,
    has_both_ends,
    is_missing,
)
from sage_quantum_magnusian.formats.reading.parsed_quiver import Found, ParsedEdge, ParsedQuiver
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.reading.tokens import json_past_limit
from sage_quantum_magnusian.formats.text_form import parse_text
from sage_quantum_magnusian.runtime.messages.text import shortened

_NEXT_VALUE = re.compile(r"(?<!,)\n(?=\[\[)")
_GAP = re.compile(r"\s*")
_EXPECTED = "a list of edges such as [[2, 1], [3, 1]]"
_RESULT = {"graph", "basis", "omega", "symmetry_factor", "coefficient"}  # as `omega` prints it
_decode = json.JSONDecoder().raw_decode


def _skip(text: str, offset: int) -> int:
    gap = _GAP.match(text, offset)
    return gap.end() if gap else offset


def _items(text: str, offset: int) -> Iterator[tuple[int, object]]:
    """Yield the items of the valid list at ``offset``, each with its own offset."""
    while text[offset] != "]" and text[offset := _skip(text, offset + 1)] != "]":
        item, end = _decode(text, offset)
        yield offset, item
        offset = _skip(text, end)


def _is_atom(x: object) -> bool:
    return isinstance(x, (int, float, str)) and not isinstance(x, bool)


def _vertex(x: object) -> Vertex | None:
    if not _is_atom(x) or is_missing(str(x)):
        return None
    return int(x) if isinstance(x, float) and x.is_integer() else x


def _is_edge(x: object) -> bool:
    if isinstance(x, dict):
        return has_both_ends(list(x))
    return isinstance(x, list) and bool(x) and not isinstance(x[0], (list, dict))


def _from_pairs(edges: list[object], offset: int, source: Source) -> Found:
    found: list[ParsedEdge] = []
    for edge in edges:
        cells = edge if isinstance(edge, list) else []
        u, v, label = [*cells, None, None, None][:3]
        u, v = _vertex(u), _vertex(v)
        if len(cells) > 3 or None in (u, v) or not (label is None or _is_atom(label)):
            written = shortened(json.dumps(edge))
            return source.error(
                offset, f"expected [tail, head] or [tail, head, label], found {written}"
            )
        if isinstance(label, (int, float)) or label in ("undirected", "cut"):
            message = f"the third item of an edge, {label}, is read as its label"
            source.note("third", source.line(offset), message)
        found.append((u, v, label, True))
    ends = {x for edge in found for x in edge[:2]}
    if len(found) == 2 and ends <= {0, 1}:
        message = "two pairs are read as edges, and not as an adjacency matrix"
        source.note("matrix", source.line(offset), message)
    if found and found[0][0] != "u" and has_both_ends([str(x) for x in found[0][:2]]):
        message = f"{json.dumps(edges[0])} is read as an edge, and not as a header"
        source.note("header", source.line(offset), message)
    if len({str(x) for x in ends}) < len(ends):
        message = "a number and a string that look the same are read as two vertices"
        source.note("look the same", source.line(offset), message)
    return ParsedQuiver([], found, source.line(offset))


def _from_objects(edges: list[dict[str, object]], offset: int, source: Source) -> Iterator[Found]:
    headings = list(dict.fromkeys(name for edge in edges for name in edge))
    if any(isinstance(x, (list, dict)) for edge in edges for x in edge.values()):
        raise source.error(offset, "the values in an edge must be numbers or strings")
    rows = [
        Row(offset, ["" if edge.get(name) is None else str(edge[name]) for name in headings])
        for edge in edges
    ]
    return graphs_in_rows(Row(offset, headings), rows, source)


def _graph(value: object, offset: int, source: Source) -> Iterator[Found]:
    text = value.get("graph") if isinstance(value, dict) and value.keys() <= _RESULT else None
    if isinstance(value, dict) and list(value) == ["edges"]:
        value = value["edges"]
    try:
        if isinstance(text, str):
            yield parse_text(text, source.line(offset))
        elif not isinstance(value, list):
            raise source.error(
                offset, f"expected {_EXPECTED}, found {shortened(json.dumps(value))}"
            )
        elif value and all(isinstance(edge, dict) and _is_edge(edge) for edge in value):
            yield from _from_objects(value, offset, source)
        else:
            yield _from_pairs(value, offset, source)
    except ValueError as error:
        yield error


def _value_at(source: Source, offset: int) -> tuple[object, int]:
    """Return a JSON value and its end, or else an error in place of the value."""
    if tokens := json_past_limit(source, offset):
        return source.error(tokens.offset, f"this is not valid JSON for graphs: {tokens.fault}"), 0
    try:
        return _decode(source.text, offset)
    except json.JSONDecodeError as error:
        return source.error(error.pos, f"this is not valid JSON; expected {_EXPECTED}"), 0


def read_json(source: Source) -> Iterator[Found]:
    """
    Yield the graphs of JSON values, each a list of edges or a list of such lists.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.edge_lists.json_lists import read_json
        sage: from sage_quantum_magnusian.formats.reading.source import Source
        sage: [G.edges for G in read_json(Source('[[[2, 1, "red"]], [{"from": 3, "to": 1}]]'))]
        [[(2, 1, 'red', True)], [(3, 1, None, True)]]
    """
    text, offset = source.text, 0
    while (offset := _skip(text, offset)) < len(text):
        value, end = _value_at(source, offset)
        if isinstance(value, ValueError):
            yield value
            # Only in a file with one value on each line can the next one be found.
            following = _NEXT_VALUE.search(text, offset) if text.startswith("[[", offset) else None
            offset = following.end() if following else len(text)
            continue
        if (
            isinstance(value, list)
            and value
            and not _is_edge(value[0])
            and isinstance(value[0], (list, dict))
        ):
            for start, item in _items(text, offset):
                yield from _graph(item, start, source)
        else:
            yield from _graph(value, offset, source)
        offset = end

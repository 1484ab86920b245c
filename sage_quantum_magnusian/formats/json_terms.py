r"""
Feynman diagrams with their terms as JSON, and the diagrams from that again

The manual describes the format, under "File formats".
"""

from __future__ import annotations

import json
from collections.abc import Hashable, Iterator, Mapping
from numbers import Integral

from sage_quantum_magnusian.core.results.diagram_data import DiagramTerms
from sage_quantum_magnusian.formats.reading.literals import parse_rational
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)
from sage_quantum_magnusian.formats.reading.source import Source
from sage_quantum_magnusian.formats.reading.tokens import json_past_limit
from sage_quantum_magnusian.formats.support.listing import DiagramListing
from sage_quantum_magnusian.formats.support.momentum_text import format_momentum
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.arguments import truth_value, whole_number

FORMAT = "sage_quantum_magnusian terms"
# Version 2 is written only where version 1 would lose something, so that older releases read all they can.
VERSION = 2


def _plain(value: Hashable) -> str | int | None:
    return None if value is None else int(value) if isinstance(value, Integral) else str(value)


def _record(terms: DiagramTerms, version: int) -> dict[str, object]:
    data = terms.diagram
    names = list(map(_plain, data.vertices))
    if len(set(names)) < len(names):  # as with 1/2 and "1/2"
        names = list(range(1, len(names) + 1))
    record: dict[str, object] = {
        "number": terms.number,
        "factor": str(data.factor),
        "vertices": names,
        "vertex_types": list(map(_plain, data.vertex_types)),
        "charged": [list(map(_plain, pair)) for pair in data.charged],
        "lines": [
            {
                "number": line.number,
                "ends": [names[line.tail], names[line.head]],
                "field": _plain(line.field),
                "momentum": format_momentum(line.momentum),
            }
            for line in data.lines
        ],
        "legs": [
            {
                "name": leg.name,
                "vertex": names[leg.vertex],
                "field": _plain(leg.field),
                "momentum": format_momentum(leg.momentum),
            }
            for leg in data.legs
        ],
    }
    if version > 1:
        record["sources"] = [
            {
                "body": piece.body,
                "vertices": [names[v] for v in piece.vertices],
                "momentum": format_momentum(piece.momentum),
            }
            for piece in data.sources
        ]
        record.update(own_routing=data.has_own_routing, outgoing=data.outgoing)
    return record


def json_pieces(listing: DiagramListing) -> Iterator[bytes]:
    """
    Yield one document, with a line for each diagram and for each term.

    EXAMPLES::

        sage: import json
        sage: from pathlib import Path
        sage: from sage_quantum_magnusian import magnus_amplitude
        sage: path = Path(tmp_filename(ext=".json"))
        sage: magnus_amplitude(0, 2).export(path)  # indirect doctest
        sage: json.loads(path.read_text())["diagrams"][0]["terms"][0]
        {'coefficient': '1/48', 'prescriptions': 'RRR', 'weight': '1/8'}
    """
    is_filtered = listing.header.filtered
    is_newer = any(x.sources or x.has_own_routing or x.outgoing for x in listing.outlines)
    version = VERSION if is_filtered or is_newer else 1
    head = {"format": FORMAT, "version": version, "title": listing.title}
    head |= {"amplitude": listing.header.is_amplitude} | (
        {"filtered": is_filtered} if version > 1 else {}
    )
    yield json.dumps({**head, "diagrams": []})[:-2].encode()
    for k, terms in enumerate(listing.parts):
        yield f"{',' * (k > 0)}\n{json.dumps({**_record(terms, version), 'terms': []})[:-2]}".encode()
        endings = [f'", "weight": "{w}", "coefficient": "{c}"}}' for w, c in listing.values(terms)]
        pieces = listing.names(terms, ',\n  {"prescriptions": "', endings)
        yield from (piece[not i :] for i, piece in enumerate(pieces))
        yield b"]}"
    yield b"\n]}\n"


def _diagram(record: Mapping, version: int) -> ParsedDiagram:
    if (factor := parse_rational(record["factor"])) is None:
        raise ValueError(f"the factor {record['factor']!r} is no fraction")
    vertices = record["vertices"]
    lines = []
    for line in record["lines"]:
        u, v = line["ends"]
        number = whole_number(line["number"], "a line number")
        if u not in vertices or v not in vertices:
            raise ValueError(f"line {number} ends at a vertex that is missing")
        lines.append(ParsedLine(u, v, line["field"], str(line["momentum"]), number))
    found = ParsedDiagram(
        vertices,
        lines,
        [
            ParsedLeg(str(x["name"]), x["vertex"], x["field"], str(x["momentum"]))
            for x in record["legs"]
        ],
        whole_number(record["number"], "the number"),
        factor,
        dict(zip(vertices, record["vertex_types"], strict=True)),
        dict(record["charged"]),
        may_name_lines=True,
    )
    if version > 1:
        outgoing, own_routing = record["outgoing"], record["own_routing"]
        if not isinstance(outgoing, list) or not set(outgoing) <= {leg.name for leg in found.legs}:
            raise ValueError("'outgoing' is no list of names of legs")
        pieces = [(x["vertices"], x["body"], str(x["momentum"])) for x in record["sources"]]
        if not all(isinstance(members, list) and members for members, _, _ in pieces):
            raise ValueError("a source needs a list of vertices")
        found = found._replace(
            sources={
                v: whole_number(body, "a body", 1) for members, body, _ in pieces for v in members
            },
            source_momenta={members[0]: momentum for members, _, momentum in pieces},
            has_own_routing=truth_value(own_routing, "'own_routing'"),
            outgoing=outgoing,
        )
    hash((*found.lines, *found.legs, *found.vertex_types.values(), *found.charged.values()))
    return found


def parse_json_diagrams(text: str) -> list[ParsedDiagram]:
    """
    Return the diagrams of a document, without their terms.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_amplitude, read_diagrams
        sage: A, path = magnus_amplitude(4), tmp_filename(ext=".json")
        sage: A.export(path)
        sage: read_diagrams(path) == A.diagrams()  # indirect doctest
        True
    """
    if tokens := json_past_limit(Source(text)):
        raise tokens.expected("JSON")
    try:
        # The terms are dropped as they are read, since there may be millions.
        document = json.loads(text, object_hook=lambda x: None if "prescriptions" in x else x)
    except json.JSONDecodeError as error:
        raise Source(text).error(
            error.pos, "this is not valid JSON, or the file is cut off"
        ) from None
    if not isinstance(document, dict) or not isinstance(document.get("diagrams"), list):
        raise ValueError("the list 'diagrams' is missing")
    require_version(document.get("version"), VERSION, "the file")
    found = []
    for place, record in enumerate(document["diagrams"], 1):
        try:
            found.append(_diagram(record, document["version"]))
        except KeyError as error:
            raise ValueError(f"entry {place} of 'diagrams' lacks the field {error}") from None
        except (TypeError, ValueError) as error:
            raise ValueError(f"entry {place} of 'diagrams': {error}") from None
    return found

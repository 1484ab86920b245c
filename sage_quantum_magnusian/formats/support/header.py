r"""
What a file says of its table, before the terms
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from sage_quantum_magnusian.core.results.table_data import Request, Sector, Shard
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.formats.support.value_text import ValueText
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.arguments import shard_numbers

FORMAT = "sage_quantum_magnusian table"
# Only a filtered table is written in version 2, so that older releases read all that they can.
VERSION = 2

Record = dict[str, Any]  # a JSON object


def _require_object(record: Record, name: str, fields: Sequence[str]) -> None:
    if not isinstance(record[name], dict):
        raise ValueError(f"{name} must be an object with the fields {', '.join(fields)}")


class Header(NamedTuple):
    """Which table a file holds. ``sums`` is the share of the sum rule of a shard in memory."""

    request: Request
    shard: Shard | None
    sums: Mapping[Sector, Scalar] = {}

    def title(self) -> str:
        """
        Return the words for the table.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(2, basis="RB", shard=(1, 2))._header().title()
            'Quantum Magnusian (RB basis, 2 vertices, 0 loops), shard 1 of 2'
        """
        filtered = ", filtered" * self.request.filtered
        part = f", shard {self.shard.number} of {self.shard.total}" if self.shard else ""
        return f"Quantum Magnusian ({self.request.description()}){filtered}{part}"

    def values(self) -> ValueText:
        """
        Return the text form of the values.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.support.header import Header
            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: Header(make_request(2, basis="DU"), None).values().variables
            ['beta', 'gamma']
        """
        return ValueText.for_parameters(self.request.beta, self.request.gamma)

    def record(self) -> Record:
        """
        Return the first line as a dict.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.support.header import Header
            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: Header(make_request(2), None).record()["basis"]
            'BW'
        """
        request, values = self.request, self.values()
        record: Record = {
            "format": FORMAT,
            "version": VERSION if request.filtered else 1,
            "basis": request.basis,
            "convention": request.convention,
            "vertices": list(request.vertices),
            "loops": list(request.loops),
            "max_degree": request.max_degree,
            "zeros": request.zeros,
            "ring": {"kind": values.kind, "variables": values.variables},
            "beta": values.write(request.beta) if request.basis in ("DU", "directed") else None,
            "gamma": values.write(request.gamma) if request.basis == "DU" else None,
            "shard": self.shard._asdict() if self.shard else None,
        }
        if request.filtered:
            cuts = None if request.cuts is None else list(request.cuts)
            record.update(filtered=True, irreducible=request.irreducible, cuts=cuts)
        return record

    @staticmethod
    def read(record: Record, make_request: Callable[..., Request]) -> Header:
        """
        Return the header in a first line, whose fields ``make_request`` checks.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.support.header import Header
            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: header = Header(make_request(2, cuts=1), None)
            sage: Header.read(header.record(), make_request) == header
            True
        """
        if record.get("format") != FORMAT:
            raise ValueError("this is not a table file of sage_quantum_magnusian")
        require_version(record.get("version"), VERSION, "the file")
        _require_object(record, "ring", ("kind", "variables"))
        values = ValueText(record["ring"]["kind"], record["ring"]["variables"])
        names = ["vertices", "loops", "basis", "convention", "max_degree", "zeros"]
        is_filtered = record["version"] > 1 and bool(record["filtered"])
        options = {name: record[name] for name in names + ["irreducible", "cuts"] * is_filtered}
        options |= {x: values.read(record[x]) for x in ("beta", "gamma") if record[x] is not None}
        if record["shard"]:
            _require_object(record, "shard", Shard._fields)
        shard = record["shard"] and Shard(*(record["shard"][name] for name in Shard._fields))
        shard_numbers(shard and shard[:2])
        return Header(make_request(**options)._replace(filtered=is_filtered), shard)

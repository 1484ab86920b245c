r"""
What a file says of its table, before the terms
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any, NamedTuple

from sage_quantum_magnusian.core.table_data import Request, Sector, Shard
from sage_quantum_magnusian.formats.support.value_text import ValueText

FORMAT = "sage_quantum_magnusian table"


VERSION = 1


class Header(NamedTuple):
    """Which table a file holds. ``sums`` is the share of the sum rule of a shard in memory."""

    request: Request
    shard: Shard | None
    sums: Mapping[Sector, Any] = {}

    def title(self) -> str:
        """
        Return the words for the table.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(2, basis="RB", shard=(1, 2))._header().title()
            'Quantum Magnusian (RB basis, 2 vertices, 0 loops), shard 1 of 2'
        """
        part = f", shard {self.shard.number} of {self.shard.total}" if self.shard else ""
        return f"Quantum Magnusian ({self.request.description()}){part}"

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

    def record(self) -> dict[str, Any]:
        """
        Return the first line as a dict.

        EXAMPLES::

            sage: from sage_quantum_magnusian.formats.support.header import Header
            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: Header(make_request(2), None).record()["basis"]
            'BW'
        """
        request, values = self.request, self.values()
        return {
            "format": FORMAT,
            "version": VERSION,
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

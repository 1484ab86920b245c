r"""
Keeping a part of a table, or of the terms of diagrams
"""

from __future__ import annotations

from typing import NamedTuple

import numpy

from sage_quantum_magnusian.core.results.diagram_data import DiagramData, Weights
from sage_quantum_magnusian.core.results.table_data import Block, Request
from sage_quantum_magnusian.expansion.enumeration.bridges import bridgeless, bridges
from sage_quantum_magnusian.expansion.request import Numbers, listed_numbers
from sage_quantum_magnusian.runtime.messages.arguments import truth_value, whole_number


def _largest_degrees(block: Block) -> numpy.ndarray:
    count, n = len(block.indices), block.sector.order
    places = block.edges[:, :, :2] + n * numpy.arange(count)[:, None, None]
    return numpy.bincount(places.ravel(), minlength=count * n).reshape(count, n).max(axis=1)


def _common(old: tuple[int, ...], wanted: tuple[int, ...] | None) -> tuple[int, ...]:
    """Where nothing is left the old range stands, since a range cannot be empty."""
    return old if wanted is None else tuple(sorted(set(old) & set(wanted))) or old


class Filter(NamedTuple):
    """The keywords of :meth:`TermSequence.filter`, checked. ``None`` and ``False`` keep every term."""

    vertices: tuple[int, ...] | None
    loops: tuple[int, ...] | None
    cuts: tuple[int, ...] | None
    max_degree: int | None
    irreducible: bool

    def narrowed(self, request: Request) -> Request:
        """
        Return the request that describes what is left of a table.

        EXAMPLES::

            sage: from sage_quantum_magnusian.expansion.queries.filters import make_filter
            sage: from sage_quantum_magnusian.expansion.request import make_request
            sage: make_filter(loops=[2, 3], cuts=0).narrowed(make_request(4, range(3))).description()
            'BW basis, math convention, 4 vertices, 2 loops, 0 cuts'
        """
        degrees = [x for x in (request.max_degree, self.max_degree) if x is not None]
        return request._replace(
            vertices=_common(request.vertices, self.vertices),
            loops=_common(request.loops, self.loops),
            cuts=self.cuts if request.cuts is None else _common(request.cuts, self.cuts),
            max_degree=min(degrees, default=None),
            irreducible=request.irreducible or self.irreducible,
            filtered=True,
        )

    def applied(self, block: Block) -> Block:
        """
        Return the terms of a block that pass.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: from sage_quantum_magnusian.expansion.queries.filters import make_filter
            sage: [len(make_filter(max_degree=2).applied(b).indices) for b in magnusian(4)._blocks]
            [4, 0]
        """
        n, d, u = block.sector
        ranges = ((n, self.vertices), (d + u - n + 1, self.loops), (u, self.cuts))
        if any(wanted is not None and number not in wanted for number, wanted in ranges):
            return block.taken(numpy.zeros(len(block.indices), dtype=bool))
        if self.max_degree is not None and self.max_degree < d + u and block.entries:
            block = block.taken(_largest_degrees(block) <= self.max_degree)
        if self.irreducible and block.entries:
            block = block.taken(bridgeless(n, block.edges))
        return block

    def words(self, data: DiagramData, weights: Weights) -> numpy.ndarray:
        """
        Return the mask of the words of a diagram that pass.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude
            sage: A = magnus_amplitude(4, degrees=[3, 4])
            sage: len(A), len(A.filter(max_degree=3)), len(A.filter(irreducible=True))  # indirect doctest
            (7, 6, 1)
        """
        order, degree = len(data.vertices), max(data.degrees())
        is_wanted = (
            (self.vertices is None or order in self.vertices)
            and (self.loops is None or data.loop_number() in self.loops)
            and (self.max_degree is None or degree <= self.max_degree)
            and not (self.irreducible and bridges(order, [line[:2] for line in data.lines]))
        )
        if is_wanted and self.cuts is not None:
            return numpy.isin(weights.cuts(), self.cuts)
        return numpy.full(len(weights.indices), is_wanted)


def make_filter(
    *,
    vertices: Numbers | None = None,
    loops: Numbers | None = None,
    cuts: Numbers | None = None,
    max_degree: int | None = None,
    irreducible: bool = False,
) -> Filter:
    """
    Return the filter with these keywords.

    EXAMPLES::

        sage: from sage_quantum_magnusian.expansion.queries.filters import make_filter
        sage: make_filter(loops=range(2))
        Filter(vertices=None, loops=(0, 1), cuts=None, max_degree=None, irreducible=False)
    """
    return Filter(
        None if vertices is None else listed_numbers(vertices, "vertices", 1),
        None if loops is None else listed_numbers(loops, "loops", 0),
        None if cuts is None else listed_numbers(cuts, "cuts", 0),
        None if max_degree is None else whole_number(max_degree, "max_degree"),
        truth_value(irreducible, "irreducible"),
    )

r"""
A table of the quantum Magnusian, and its terms
"""

from __future__ import annotations

import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

import numpy
from sage.all import SR

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.results.table_data import (
    Block,
    Request,
    Sector,
    Shard,
    block_from_bytes,
    coefficient,
)
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.expansion.output import Output
from sage_quantum_magnusian.expansion.queries.checking import shard_sums, verify_table
from sage_quantum_magnusian.expansion.queries.comparing import have_same_terms
from sage_quantum_magnusian.expansion.queries.filters import Filter
from sage_quantum_magnusian.expansion.queries.lookup import Index, missing_coefficient
from sage_quantum_magnusian.expansion.sequence import TermSequence
from sage_quantum_magnusian.expansion.term import Term, terms_of
from sage_quantum_magnusian.formats.registry import writer_for
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.formats.support.listing import TableListing
from sage_quantum_magnusian.formats.support.table_views import table_listing
from sage_quantum_magnusian.hopf.elements import QuiverSum
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, data_of
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.progress import tracked

# Version 2 is for a filtered table, whose request has more than these fields.
_PICKLE_VERSION = 2
_FIELDS_OF_VERSION_1 = 8


class TableEvaluator:
    """What :meth:`Expansion.evaluate` takes. The operators build on the tables, and derive from it."""

    def _sum_table(self, request: Request, blocks: Sequence[Block]) -> Scalar:
        raise NotImplementedError


class Expansion(TermSequence[Term], QuiverSum):
    """
    A table of graphs with their coefficients, made by :func:`magnusian` or :func:`load_expansion`.

    It is an immutable sequence of :class:`terms <Term>`. They are kept in arrays, at 3 bytes for
    each edge and 4 more, and a term's quiver is built when it is asked for. The attributes
    ``basis``, ``convention``, ``beta`` and ``gamma`` say which table it is. ``G in T`` asks for a
    graph up to isomorphism, in any form that :class:`MixedQuiver` takes. Two tables are equal if they
    have the same options and equal terms, in whatever order.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: T = magnusian(2, loops=range(3))
        sage: len(T), T.basis, T[-1].quiver
        (4, 'BW', MixedQuiver('2->1, 1--2, 1--2'))
        sage: "a->b, b--a" in T, "a->b, a->b" in T
        (True, False)
        sage: loads(dumps(T)) == T
        True
    """

    def __init__(
        self,
        request: Request,
        shard: Shard | None,
        blocks: Iterable[Block],
        sums: Mapping[Sector, Scalar] | None = None,
    ) -> None:
        self._request = request
        self._shard = shard
        self._sums = sums  # a shard's share of the sum rule, if it came with one
        self._blocks = [block for block in blocks if block.entries]
        super().__init__(len(block.indices) for block in self._blocks)

    basis = property(lambda self: self._request.basis, doc="The name of the basis.")
    convention = property(lambda self: self._request.convention, doc="``'math'`` or ``'physics'``.")
    beta = property(
        lambda self: None if self.basis == "RB" else self._request.beta,
        doc="The parameter of the directed edges; ``None`` in the RB basis.",
    )
    gamma = property(
        lambda self: self._request.gamma if self._request.has_undirected else None,
        doc="The parameter of the undirected edges; ``None`` if the basis has none.",
    )

    def _term(self, group: int, place: int) -> Term:
        return Term(self._blocks[group], place)

    def _part(self, group: int, place: int) -> tuple[Block, int]:
        return self._blocks[group], place

    def __iter__(self) -> Iterator[Term]:
        return terms_of(self._blocks)

    def __contains__(self, item: object) -> bool:
        if isinstance(item, Term):
            place = self._index.find(item._plain().graph)
            return place is not None and Term(*place) == item
        try:
            graph = data_of(MixedQuiver(item))
        except (TypeError, ValueError) as error:
            if isinstance(item, str):  # a slip of the pen must not pass for an answer
                warnings.warn(f"this text is no graph, so it is in no table: {error}", stacklevel=2)
            return False
        return self._index.find(graph) is not None

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Expansion)
            and self._request == other._request._replace(filtered=self._request.filtered)
            and len(self) == len(other)
            and have_same_terms(self._blocks, other._blocks)
        )

    def __hash__(self) -> int:
        return hash((self._request[:6], len(self)))

    def __reduce__(self) -> tuple:
        # Plain bytes, since pickled arrays do not pass between all versions of NumPy.
        blocks = [
            (tuple(b.sector), b.edges.tobytes(), b.indices.astype("<u4").tobytes(), b.entries)
            for b in self._blocks
        ]
        version, fields = _PICKLE_VERSION, tuple(self._request)
        if not self._request.filtered:
            version, fields = 1, fields[:_FIELDS_OF_VERSION_1]
        return _restore_expansion, (version, (fields, self._shard and tuple(self._shard), blocks))

    def _quiver_terms(self) -> Iterator[tuple[EdgeData, Scalar]]:
        for block in self._blocks:
            graph, values = block.reading_ahead(), [coefficient(*entry) for entry in block.entries]
            yield from ((graph(i), values[k]) for i, k in enumerate(block.indices.tolist()))

    def _header(self) -> Header:
        return Header(self._request, self._shard)

    def _tracked_blocks(self, description: str, seconds_a_term: float) -> Iterator[Block]:
        return tracked(self._blocks, description, len(self._blocks), seconds_a_term * len(self))

    @cached_property
    def _index(self) -> Index:
        return Index(self._blocks)

    def _listing(self, sums: Mapping[Sector, Scalar] | None = None) -> TableListing:
        header = Header(self._request, self._shard, sums or {})
        return table_listing(header, self._tracked_blocks("terms", costs.TERM_IN_ARRAYS))

    def _write(self, output: Output) -> None:
        writer_for(output.path, len(self))  # before the sums, which take time
        sums = self._shard and (self._sums or shard_sums(self._request, self._blocks))
        output.write_listing(self._listing(sums))

    def _filtered(self, chosen: Filter, predicate: Callable[[Term], object] | None) -> Expansion:
        blocks = []
        for block in self._tracked_blocks(
            "filtering", costs.TERM_FILTERED if predicate is None else costs.TERM_IN_PYTHON
        ):
            block = chosen.applied(block)
            if predicate is not None:
                block = block.taken(numpy.array([bool(predicate(t)) for t in terms_of([block])]))
            blocks.append(block)
        return Expansion(chosen.narrowed(self._request), self._shard, blocks)

    def coefficient(self, graph: object) -> Scalar:
        r"""
        Return `\omega/\sigma` of the term whose graph is isomorphic to ``graph``.

        It is 0 for a graph that was left out because its `\omega` vanishes. Any other graph that is
        not in the table raises a ``ValueError`` that says why. The first search among the graphs of
        one size builds an index of them.

        INPUT:

        - ``graph`` -- anything that :class:`MixedQuiver` takes, or a :class:`Term`

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: T = magnusian(2, loops=range(3))
            sage: T.coefficient("b--a, a->b, a--b"), T.coefficient([(2, 1), (2, 1)])
            (-1/4, 0)
            sage: T.coefficient("3->2->1")
            Traceback (most recent call last):
            ...
            ValueError: MixedQuiver('3->2, 2->1') is outside the table (BW basis, math convention,
            2 vertices, 0-2 loops): its number of vertices is 3
        """
        quiver = graph.quiver if isinstance(graph, Term) else MixedQuiver(graph)
        place = self._index.find(data_of(quiver))
        return Term(*place).coefficient if place else missing_coefficient(self._header(), quiver)

    def evaluate(self, oscillator: TableEvaluator) -> Scalar:
        r"""
        Return the sum of the graph integrals on an :class:`Oscillator`, each times its coefficient.

        Graphs with a vertex of higher degree than the symbol are skipped. The result is the same in
        the bases BW, RB and DU, in both conventions, and for any `\beta` and non-zero `\gamma`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import Oscillator, magnusian
            sage: R.<t, a, ad> = QQ[]
            sage: osc = Oscillator(t*a^2 + ad^2, time=t, annihilation=a, creation=ad)
            sage: [magnusian(2, loops, basis="RB").evaluate(osc) for loops in range(3)]
            [1/3*t^3*a*ad, 1/6*t^3, 0]
        """
        if not isinstance(oscillator, TableEvaluator):
            raise TypeError(f"expected an Oscillator, not {oscillator!r}")
        return oscillator._sum_table(*contents_of(self))

    def check(self) -> bool:
        r"""
        Return ``True`` if the table is whole and right, and else raise a ``ValueError`` that says why.

        For each number of vertices and of edges of both kinds, `\sum_G e(G) \, \omega(G)/\sigma(G)` has a
        closed form in the descents and inversions of permutations. It uses neither the enumeration
        nor the engine that made the table.

        Under a ``max_degree`` or a filter the terms are computed again, and compared with those of
        the table. They are counted against a generating function, and `\omega` is checked by other
        routes, in a large table for a sample; see :ref:`checking`.

        The values must be exact, and the table must not be a shard.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(5, loops=2, basis="DU").check(), magnusian(6, loops=2, max_degree=3).check()
            (True, True)
            sage: magnusian(5, loops=2, irreducible=True).check()
            True
        """
        request = self._request
        for reason, holds in (
            ("it is only a shard", self._shard is not None),
            ("its values are not exact", not request.ring.is_exact() and request.ring is not SR),
        ):
            if holds:
                raise ValueError(f"the sum rule does not apply to this table: {reason}")
        verify_table(request, self._blocks)
        return True


def contents_of(table: Expansion) -> tuple[Request, Sequence[Block]]:
    """
    Return a table as plain data.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.table import contents_of
        sage: contents_of(magnusian(2))[0].basis
        'BW'
    """
    return table._request, table._blocks


def _restore_expansion(version: int, state: tuple) -> Expansion:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled table")
    request, shard, stored = state
    blocks = [block_from_bytes(*block) for block in stored]
    return Expansion(Request(*request), shard and Shard(*shard), blocks)

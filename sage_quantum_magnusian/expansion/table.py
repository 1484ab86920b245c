r"""
A table of the quantum Magnusian, and its terms
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from operator import index as as_index
from typing import Any

from sage.structure.sage_object import SageObject

from sage_quantum_magnusian.core.table_data import (
    Block,
    Request,
    Shard,
    Sums,
    add_sums,
    block_from_bytes,
)
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.expansion.checksums import block_sums, verify_sums, why_unchecked
from sage_quantum_magnusian.expansion.term import Term
from sage_quantum_magnusian.formats.html.tables import table_html
from sage_quantum_magnusian.formats.latex.tables import table_latex
from sage_quantum_magnusian.formats.registry import writer_for
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.runtime.arguments import whole_number
from sage_quantum_magnusian.runtime.files import FileName, output_path, write_atomically
from sage_quantum_magnusian.runtime.progress import tracked
from sage_quantum_magnusian.runtime.text import aligned, shown_rows
from sage_quantum_magnusian.runtime.versions import require_version

_PICKLE_VERSION = 1
_REPR_ROWS = 40


class TableEvaluator:
    """What :meth:`Expansion.evaluate` takes. The operators build on the tables, and derive from it."""

    def _sum_table(self, request: Request, blocks: Sequence[Block]) -> Scalar:
        raise NotImplementedError


class Expansion(SageObject, Sequence):
    """
    A table of graphs with their coefficients, made by :func:`magnusian` or :func:`load_expansion`.

    It is an immutable sequence of :class:`terms <Term>`. They are kept in arrays, at 3 bytes for
    each edge and 4 more, and a term's quiver is built when it is asked for. The attributes
    ``basis``, ``convention``, ``beta`` and ``gamma`` say which table it is.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: T = magnusian(2, loops=range(3))
        sage: len(T), T.basis, T[-1].quiver
        (4, 'BW', MixedQuiver('2->1, 1--2, 1--2'))
        sage: loads(dumps(T)) == T
        True
    """

    def __init__(self, request: Request, shard: Shard | None, blocks: Iterable[Block]) -> None:
        self._request = request
        self._shard = shard
        self._blocks = [block for block in blocks if block.entries]
        self._starts = list(accumulate((len(block.indices) for block in self._blocks), initial=0))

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

    def __len__(self) -> int:
        return self._starts[-1]

    def __getitem__(self, index: Any) -> Any:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        if not -len(self) <= as_index(index) < len(self):
            raise IndexError(f"there is no term {index} in a table of {len(self)}")
        i = as_index(index) % len(self)
        k = bisect_right(self._starts, i) - 1
        return Term(self._blocks[k], i - self._starts[k])

    def __iter__(self) -> Iterator[Term]:
        return (Term(block, i) for block in self._blocks for i in range(len(block.indices)))

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Expansion)
            and (self._request, len(self)) == (other._request, len(other))
            and all(mine == theirs for mine, theirs in zip(self, other))
        )

    def __hash__(self) -> int:
        return hash((self._request[:6], len(self)))

    def __reduce__(self) -> tuple:
        # Plain bytes, since pickled arrays do not pass between all versions of NumPy.
        blocks = [
            (tuple(b.sector), b.edges.tobytes(), b.indices.astype("<u4").tobytes(), b.entries)
            for b in self._blocks
        ]
        state = (self._request[:8], self._shard and tuple(self._shard), blocks)
        return _restore_expansion, (_PICKLE_VERSION, state)

    def _header(self) -> Header:
        return Header(self._request, self._shard)

    def _sums(self) -> Sums:
        sums: Sums = {}
        for block in tracked(self._blocks, "checking", len(self._blocks), 1e-6 * len(self)):
            sums = add_sums(sums, block_sums(self._request, block))
        return sums

    def _title(self) -> str:
        return f"{self._header().title()}: {len(self)} term{'s' * (len(self) != 1)}"

    def _repr_(self) -> str:
        return self.to_text(rows=_REPR_ROWS)

    def _repr_html_(self) -> str:
        return table_html(self._title(), len(self), lambda k: self[k]._plain())

    def _latex_(self) -> str:
        return table_latex(self._title(), len(self), lambda k: self[k]._plain())

    def to_text(self, *, rows: int | None = None) -> str:
        """
        Return the table as aligned text.

        INPUT:

        - ``rows`` -- the most terms to show; by default all

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: print(magnusian(2, range(9)).to_text(rows=2))
            Quantum Magnusian (BW basis, math convention, 2 vertices, 0-8 loops): 25 terms
            vertices  loops  graph       omega  sigma  omega/sigma
                   2      0  2->1         -1/2      1         -1/2
                   2      1  2->1, 1--2   -1/2      1         -1/2
            ... 23 more terms ...
        """
        most = len(self) if rows is None else whole_number(rows, "rows")
        lines: list = [
            self._title(),
            ("vertices", "loops", "graph", "omega", "sigma", "omega/sigma"),
        ]
        for i in shown_rows(len(self), most):
            if i is None:
                lines.append(f"... {len(self) - most} more terms ...")
                continue
            term = self[i]
            G = term.quiver
            cells = (G.order(), G.loop_number(), G.to_text(), term.omega, term.symmetry_factor)
            lines.append([*map(str, cells), str(term.coefficient)])
        return aligned(lines if len(self) else lines[:1], ">><>>>")

    def export(self, path: FileName) -> None:
        """
        Write the table to a file, with exact values. The file appears whole or not at all.

        INPUT:

        - ``path`` -- its suffix chooses the format: ``.jsonl`` or ``.jsonl.gz`` (which
          :func:`load_expansion` reads), ``.csv``, ``.wl`` or ``.m`` (Wolfram), ``.frm`` (FORM),
          ``.tex`` or ``.html``

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: path = tmp_filename(ext=".csv")
            sage: magnusian(2, loops=2).export(path)
            sage: print(open(path).read())
            basis,convention,vertices,loops,graph,omega,symmetry_factor,coefficient
            BW,math,2,2,"2->1, 2->1, 2->1",-1/8,6,-1/48
            BW,math,2,2,"2->1, 1--2, 1--2",-1/2,2,-1/4
        """
        target = output_path(path)
        blocks = tracked(self._blocks, "writing", len(self._blocks), 1e-6 * len(self))
        writer = writer_for(target, len(self))
        header = Header(self._request, self._shard, self._sums() if self._shard else {})
        write_atomically(target, writer(header, blocks))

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
        Return ``True`` if the table obeys a sum rule that uses neither its enumeration nor its engine.

        For each number of vertices and of edges of both kinds, `\sum_G e(G) \, \omega(G)/\sigma(G)` has a
        closed form in the descents and inversions of permutations. A missing, doubled or wrong
        term raises a ``ValueError``. The rule needs a whole exact table without a ``max_degree``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: magnusian(5, loops=2, basis="DU").check()
            True
        """
        reason = "it is only a shard" if self._shard else why_unchecked(self._request)
        if reason:
            raise ValueError(f"the sum rule does not apply to this table: {reason}")
        verify_sums(self._request, self._sums())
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

r"""
What a table and the Magnus terms of diagrams share: indexing, display, filters and export
"""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from importlib.util import find_spec
from itertools import accumulate, groupby
from operator import index as as_index
from typing import TYPE_CHECKING, TypeVar, overload

from sage.structure.sage_object import SageObject

from sage_quantum_magnusian.core.results.diagram_data import DiagramTerms
from sage_quantum_magnusian.core.results.table_data import Block
from sage_quantum_magnusian.core.types import Label
from sage_quantum_magnusian.drawing.fields import checked_styles
from sage_quantum_magnusian.expansion.output import Output
from sage_quantum_magnusian.expansion.queries.filters import Filter, make_filter
from sage_quantum_magnusian.expansion.request import Numbers
from sage_quantum_magnusian.formats.form.writer import form_options
from sage_quantum_magnusian.formats.html import notebook_view
from sage_quantum_magnusian.formats.latex import latex_view
from sage_quantum_magnusian.formats.support.listing import Listing
from sage_quantum_magnusian.formats.support.sections import Cell, sections_of
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.files.writing import FileName, output_path
from sage_quantum_magnusian.runtime.limits import require
from sage_quantum_magnusian.runtime.messages.arguments import whole_number
from sage_quantum_magnusian.runtime.messages.text import aligned, shown_rows
from sage_quantum_magnusian.runtime.progress import tracked

if TYPE_CHECKING:
    from pandas import DataFrame
    from typing_extensions import Self

AnyTerm = TypeVar("AnyTerm")

_MOST_IN_REPR, _MOST_IN_HTML, _MOST_IN_LATEX = 40, 48, 40


class TermSequence(SageObject, Sequence[AnyTerm]):
    """
    An immutable sequence of terms that are kept in arrays, in groups of the given sizes.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_amplitude, magnusian
        sage: [len(terms[1:]) for terms in (magnusian(3), magnus_amplitude(4))]  # indirect doctest
        [2, 5]
    """

    def __init__(self, sizes: Iterable[int]) -> None:
        self._starts = list(accumulate(sizes, initial=0))

    def _term(self, group: int, place: int) -> AnyTerm:
        """Return the term at a place of a group."""
        raise NotImplementedError

    def _part(self, group: int, place: int) -> tuple[Block | DiagramTerms, int]:
        """Return the part of the listing that holds this term, and its row there."""
        raise NotImplementedError

    def _listing(self) -> Listing:
        """Return all terms as the formats take them. No work is done until its parts are read."""
        raise NotImplementedError

    def _filtered(self, chosen: Filter, predicate: Callable[[AnyTerm], object] | None) -> Self:
        raise NotImplementedError

    def _located(self, i: int) -> tuple[int, int]:
        group = bisect_right(self._starts, i) - 1
        return group, i - self._starts[group]

    def __len__(self) -> int:
        return self._starts[-1]

    @overload
    def __getitem__(self, index: int) -> AnyTerm: ...
    @overload
    def __getitem__(self, index: slice) -> list[AnyTerm]: ...
    def __getitem__(self, index: int | slice) -> AnyTerm | list[AnyTerm]:
        if isinstance(index, slice):
            return [self[i] for i in range(len(self))[index]]
        if isinstance(index, str):
            raise TypeError(
                f"terms are numbered; ask a table for coefficient({index!r}), "
                f"or a diagram for weight({index!r})"
            )
        if not -len(self) <= as_index(index) < len(self):
            raise IndexError(f"there is no term {index} among {len(self)}")
        return self._term(*self._located(as_index(index) % len(self)))

    def _title(self) -> str:
        return f"{self._listing().title}: {len(self)} term{'s' * (len(self) != 1)}"

    def _pictures(self, most: int) -> Iterator[tuple[str, Cell | str]]:
        """Yield at most this many cells with their headings, and a text for those left out."""
        picture, heading, rest = self._listing().picture, "", len(self) - most
        for i in shown_rows(len(self), most):
            if i is None:
                yield heading, f"{rest} more term{'s' * (rest > 1)}"
            else:
                heading, cell = picture(*self._part(*self._located(i)), i)
                yield heading, cell

    def _repr_(self) -> str:
        return self.to_text(rows=_MOST_IN_REPR)

    def _repr_html_(self) -> str | None:
        return notebook_view(self._title(), sections_of(self._pictures(_MOST_IN_HTML)))

    def _latex_(self) -> str:
        return latex_view(self._title(), sections_of(self._pictures(_MOST_IN_LATEX)))

    def _text_rows(self, listing: Listing, first: int, stop: int) -> Iterator[list[str]]:
        while first < stop:
            part, row = self._part(*self._located(first))
            rows = range(row, min(len(part.indices), row + stop - first))
            yield from (list(map(str, cells)) for cells in listing.text_rows(part, rows))
            first += len(rows)

    def to_text(self, *, rows: int | None = None) -> str:
        """
        Return the terms as aligned text.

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
        count = len(self) if rows is None else min(whole_number(rows, "rows"), len(self))
        require(f"the text of {count} terms", 0, 800 * count)
        listing = self._listing()
        lines: list[Sequence[str] | str] = [self._title(), *[listing.headings] * bool(self)]
        for is_gap, group in groupby(shown_rows(len(self), count), lambda i: i is None):
            if is_gap:
                lines.append(f"... {len(self) - count} more terms ...")
                continue
            shown = [i for i in group if i is not None]
            texts = self._text_rows(listing, shown[0], shown[-1] + 1)
            lines += tracked(texts, "text", len(shown), costs.TERM_AS_TEXT * len(shown))
        return aligned(lines, listing.alignment)

    def _write(self, output: Output) -> None:
        raise NotImplementedError

    def export(
        self,
        path: FileName,
        *,
        prefix: str | None = None,
        declarations: bool = True,
        momenta: bool = True,
        styles: Mapping[Label, str] | None = None,
    ) -> None:
        """
        Write the terms to a file, with exact values. The file appears whole or not at all.

        INPUT:

        - ``path`` -- its suffix chooses the format: ``.frm`` (FORM), ``.wl`` or ``.m`` (Wolfram),
          ``.csv``, ``.tex`` or ``.html``. A table can also go to ``.jsonl`` or ``.jsonl.gz``, which
          :func:`load_expansion` reads, and diagrams to ``.json``, which :func:`read_diagrams` reads.

        - ``styles`` -- for pictures of diagrams, the line style of each field, as in
          :meth:`~sage_quantum_magnusian.FeynmanDiagram.plot`

        For FORM only:

        - ``prefix`` -- what the names of the expressions start with, in place of ``Magnus``. For a table
          it is the whole name, in place of ``Magnusian``.
        - ``declarations`` -- whether the file declares its functions, vectors and symbols
        - ``momenta`` -- whether a propagator has its momentum, or only the number of its line

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnusian
            sage: path = tmp_filename(ext=".csv")
            sage: magnusian(2, loops=2).export(path)
            sage: print(open(path).read())
            basis,convention,vertices,loops,graph,omega,symmetry_factor,coefficient
            BW,math,2,2,"2->1, 2->1, 2->1",-1/8,6,-1/48
            BW,math,2,2,"2->1, 1--2, 1--2",-1/2,2,-1/4
        """
        form = form_options(prefix, declarations, momenta)
        self._write(Output(output_path(path), None, form, checked_styles(styles)))

    def to_pandas(self) -> DataFrame:
        """
        Return a data frame with one row for each term. It needs the extra ``pandas``.

        The columns are those of a ``.csv`` file, with ``vertices``, ``loops`` and ``cuts``. The values
        are Sage's exact numbers or polynomials, so sums are exact, and ``to_json`` and the other writers
        of the frame give them as text. A table's ``graph`` is a text that :class:`MixedQuiver` reads.

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude, magnusian
            sage: frame = magnusian(2, loops=range(3)).to_pandas()
            sage: list(frame.graph[frame.cuts == 0]), frame.coefficient.sum()
            (['2->1', '2->1, 2->1, 2->1'], -61/48)
            sage: magnus_amplitude(0, 2).to_pandas()[["prescriptions", "cuts", "coefficient"]]
              prescriptions  cuts coefficient
            0           RRR     0        1/48
            1           RCC     2         1/4
        """
        if find_spec("pandas") is None:
            raise ImportError("to_pandas() needs pandas: pip install '.[pandas]'")
        from sage_quantum_magnusian.expansion.queries.frames import data_frame

        return data_frame(self._listing(), len(self))

    def filter(
        self,
        predicate: Callable[[AnyTerm], object] | None = None,
        *,
        vertices: Numbers | None = None,
        loops: Numbers | None = None,
        cuts: Numbers | None = None,
        max_degree: int | None = None,
        irreducible: bool = False,
    ) -> Self:
        """
        Return the terms that meet all conditions, in their order.

        The result says that it is filtered, in its files too, and obeys no sum rule. Diagrams keep
        their numbers, and one without a term is left out. The keywords work on whole arrays, and are
        much faster than a predicate.

        INPUT:

        - ``predicate`` -- a function of a term, called on those that the keywords keep
        - ``vertices``, ``loops``, ``cuts`` -- each one number, or an iterable of numbers; the cuts
          are the undirected edges of a graph, or the letters C of a word
        - ``max_degree`` -- the most edges at a vertex; in a Feynman diagram the legs count too
        - ``irreducible`` -- whether to drop the graphs that have a bridge, of whatever kind

        EXAMPLES::

            sage: from sage_quantum_magnusian import magnus_amplitude, magnusian
            sage: T = magnusian(3, loops=range(2))
            sage: T.filter(lambda term: term.omega < 1/3, irreducible=True)
            Quantum Magnusian (BW basis, math convention, 3 vertices, 0-1 loops, irreducible),
            filtered: 2 terms
            vertices  loops  graph             omega  sigma  omega/sigma
                   3      1  ...                1/6      2         1/12
                   3      1  ...                1/6      2         1/12
            sage: magnus_amplitude(0, 2).filter(cuts=2)
            Magnus amplitude (0 legs, 2 loops, vertices of degree 3), filtered: 1 term
            diagram  lines and legs    word  weight  coefficient
                  1  1--2, 1--2, 1--2  RCC      1/2          1/4
        """
        if predicate is not None and not callable(predicate):
            raise TypeError(
                f"filter takes a function of a term, or keywords such as loops=1, not {predicate!r}"
            )
        chosen = make_filter(
            vertices=vertices,
            loops=loops,
            cuts=cuts,
            max_degree=max_degree,
            irreducible=irreducible,
        )
        return self._filtered(chosen, predicate)

r"""
The terms of a quantum Murua formula, as the user sees them
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from typing import NamedTuple, Protocol, overload

from sage.structure.sage_object import SageObject

from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.drawing import html
from sage_quantum_magnusian.drawing.picture import Picture
from sage_quantum_magnusian.drawing.svg import svg
from sage_quantum_magnusian.drawing.tikz import tikz
from sage_quantum_magnusian.formats.latex import latex_formula, latex_rows
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.text import aligned, shown_rows

_HEADINGS = (
    "cut-subquiver",
    "spider web",
    "Bernoulli weight",
    "omega",
    "e",
    "spider factor",
    "value",
)
_MOST_ROWS = 40
_PICKLE_VERSION = 1


class _Quiver(Protocol):
    """What is used here of a ``MixedQuiver``, whose module imports this one."""

    def to_text(self) -> str: ...
    def _picture(self, vertex_labels: bool) -> Picture: ...


class MuruaTerm(NamedTuple):
    """One term, whose ``value`` is the product of the four numbers before it."""

    cut_subquiver: _Quiver
    spider_web: _Quiver
    bernoulli_weight: Scalar
    omega: Scalar
    e: Scalar
    spider_factor: Scalar
    value: Scalar


class MuruaTerms(SageObject, Sequence):
    """
    The result of :meth:`~sage_quantum_magnusian.MixedQuiver.murua_terms`: a sequence of terms.

    EXAMPLES::

        sage: from sage_quantum_magnusian import MixedQuiver
        sage: [term.bernoulli_weight for term in MixedQuiver("3->2->1").murua_terms()]
        [1/2, -1]
    """

    def __init__(self, terms: Sequence[MuruaTerm], total: Scalar) -> None:
        self._terms = tuple(terms)
        self._total = total

    def __reduce__(self) -> tuple:
        return _restore_terms, (_PICKLE_VERSION, (list(map(tuple, self._terms)), self._total))

    def __len__(self) -> int:
        return len(self._terms)

    @overload
    def __getitem__(self, index: int) -> MuruaTerm: ...
    @overload
    def __getitem__(self, index: slice) -> Sequence[MuruaTerm]: ...
    def __getitem__(self, index: int | slice) -> MuruaTerm | Sequence[MuruaTerm]:
        return self._terms[index]

    def sum(self) -> Scalar:
        """
        Return the sum of the values.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("3->2->1, 3->1").murua_terms().sum()
            1/12*beta_0 + 1/12*beta_1 + 1/6*beta_2
        """
        return self._total

    def _rows(
        self, show_quiver: Callable[[_Quiver], str], show_number: Callable[[Scalar], str]
    ) -> list[Sequence[str] | str]:
        return [
            f"... {len(self) - _MOST_ROWS} more terms ..."
            if i is None
            else [*map(show_quiver, self[i][:2]), *map(show_number, self[i][2:])]
            for i in shown_rows(len(self), _MOST_ROWS)
        ]

    def _repr_(self) -> str:
        return aligned(
            [_HEADINGS, *self._rows(lambda G: G.to_text(), str), f"sum: {self._total}"], "<<>>>>>"
        )

    def _repr_html_(self) -> str:
        rows = self._rows(lambda G: svg(G._picture(True), 50), html.text)
        return html.table(_HEADINGS, [*rows, f"sum: {self._total}"])

    def _latex_(self) -> str:
        rows = self._rows(lambda G: tikz(G._picture(True), 0.9), latex_formula)
        headings = ["ω" if heading == "omega" else heading for heading in _HEADINGS]
        return latex_rows(headings, [*rows, ["sum", *[""] * 5, latex_formula(self._total)]])


def _restore_terms(version: int, state: tuple) -> MuruaTerms:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "these pickled Murua terms")
    terms, total = state
    return MuruaTerms([MuruaTerm(*term) for term in terms], total)

r"""
The results of checks
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from typing import NamedTuple, overload

from sage.structure.sage_object import SageObject

from sage_quantum_magnusian.drawing import html
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.text import aligned, shortened

_PICKLE_VERSION = 1
_HEADINGS = ("check", "result", "left", "right")
_RESULTS = {True: "holds", False: "FAILS", None: "skipped"}


class Check(NamedTuple):
    """The two sides of an identity. For a check skipped for its cost, all but the name is ``None``."""

    name: str
    left: object
    right: object
    holds: bool | None


class Report(SageObject, Sequence):
    """
    A sequence of checks, each with ``name``, ``left``, ``right`` and ``holds``.

    It is true unless a check fails. A check that was skipped for its cost has ``holds = None``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import identities
        sage: report = identities.two_vertex_rule("2->1")
        sage: report
        MixedQuiver('2->1'): 1 hold, 0 fail, 0 skipped
        check                    result  left  right
        two-vertex rule, edge 0  holds   0     0
        sage: bool(report), report[0].holds
        (True, True)
    """

    def __init__(self, subject: str, checks: Iterable[Check]) -> None:
        self._subject = subject
        self._checks = tuple(checks)

    def __reduce__(self) -> tuple:
        return _restore_report, (_PICKLE_VERSION, (self._subject, list(map(tuple, self._checks))))

    def __len__(self) -> int:
        return len(self._checks)

    @overload
    def __getitem__(self, index: int) -> Check: ...
    @overload
    def __getitem__(self, index: slice) -> tuple[Check, ...]: ...
    def __getitem__(self, index: int | slice) -> Check | tuple[Check, ...]:
        return self._checks[index]

    def __bool__(self) -> bool:
        return not self.failures()

    def failures(self) -> list[Check]:
        """
        Return the checks that fail.

        EXAMPLES::

            sage: from sage_quantum_magnusian import verify
            sage: verify("2->1").failures()
            []
        """
        return [check for check in self._checks if check.holds is False]

    def skipped(self) -> list[Check]:
        """
        Return the checks that were skipped for their cost.

        EXAMPLES::

            sage: from sage_quantum_magnusian import identities, quivers
            sage: identities.routes(quivers.path(60)).skipped()[0]
            Check(name='route: convolution', left=None, right=None, holds=None)
        """
        return [check for check in self._checks if check.holds is None]

    def _summary(self) -> str:
        failed, skipped = len(self.failures()), len(self.skipped())
        return f"{self._subject}: {len(self) - failed - skipped} hold, {failed} fail, {skipped} skipped"

    def _rows(self, show: Callable[[object], str]) -> list[list[str]]:
        return [
            [show(name), _RESULTS[holds], *("" if holds is None else show(x) for x in sides)]
            for name, *sides, holds in self._checks
        ]

    def _repr_(self) -> str:
        rows = self._rows(lambda x: x if isinstance(x, str) else shortened(str(x), 44))
        return aligned([self._summary(), _HEADINGS, *rows], "<<<<")

    def _repr_html_(self) -> str:
        return html.table(_HEADINGS, [self._summary(), *self._rows(lambda x: html.text(x, 90))])


def _restore_report(version: int, state: tuple) -> Report:
    # Pickles name this function: it must stay in this module.
    require_version(version, _PICKLE_VERSION, "this pickled report")
    subject, checks = state
    return Report(subject, (Check(*check) for check in checks))

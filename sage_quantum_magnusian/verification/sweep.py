r"""
Running all identities, on one graph or on all small ones
"""

from __future__ import annotations

from typing import NamedTuple

from sage_quantum_magnusian import quivers
from sage_quantum_magnusian.core.types import GivenBeta
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate, require
from sage_quantum_magnusian.runtime.messages.arguments import whole_number
from sage_quantum_magnusian.runtime.progress import tracked
from sage_quantum_magnusian.verification import identities
from sage_quantum_magnusian.verification.case import DEFAULT_SECONDS, Case
from sage_quantum_magnusian.verification.report import Report


def verify(G: object, beta: GivenBeta = None, *, seconds: float = DEFAULT_SECONDS) -> Report:
    """
    Check every identity of the paper that applies to ``G``, and compare with Sage's combinatorics.

    INPUT:

    - ``G`` -- whatever :class:`MixedQuiver` takes. Most identities are about quivers, the sum rules
      about undirected graphs, and the directed-core factorization about acyclic mixed graphs.
    - ``beta`` -- the parameters of all edges, undirected ones included, in any form that
      :meth:`MixedQuiver.omega_c` takes, such as :class:`by_label`. By default they are indeterminates
      up to 6 edges, and beyond that rational numbers from a fixed random seed.
    - ``seconds`` -- the time for each identity; checks that would pass it are listed as skipped

    OUTPUT: a report, which is true unless a check fails, prints as a table, and iterates over
    checks with ``name``, ``left``, ``right`` and ``holds``

    EXAMPLES::

        sage: from sage_quantum_magnusian import verify
        sage: report = verify("2->1, 3->2, 3->1")
        sage: bool(report), len(report) > 50, report.skipped()
        (True, True, [])
        sage: report[1].name, report[1].left
        ('route: partitions', 1/12*beta_0 + 1/12*beta_1 + 1/6*beta_2)
    """
    case = Case(G, beta)
    every = [getattr(identities, name) for name in identities.__all__]
    applicable = [identity for identity in every if identity._applies_to(case.G)]
    running = tracked(applicable, "identities", len(applicable))
    return Report(
        case.subject, (check for identity in running for check in identity._checks(case, seconds))
    )


class Sweep(NamedTuple):
    """How much was checked, and the reports with a failure."""

    graphs: int
    checks: int
    skipped: int
    failures: list[Report]


def sweep(edges: int) -> Sweep:
    """
    Verify all connected mixed quivers with up to this many edges.

    EXAMPLES::

        sage: from sage_quantum_magnusian.verification.sweep import sweep
        sage: result = sweep(1)
        sage: result.graphs, result.failures
        (5, [])
    """
    most = whole_number(edges, "the number of edges")
    require(
        f"verifying all graphs with up to {most} edges",
        estimate(*[20] * min(most, 999), costs.SMALL_VALUE),
    )
    graphs = [G for m in range(most + 1) for G in quivers.connected(m, kind="mixed")]
    checks = skipped = 0
    failures = []
    for report in map(verify, tracked(graphs, "graphs", len(graphs))):
        checks += len(report)
        skipped += len(report.skipped())
        failures += [] if report else [report]
    return Sweep(len(graphs), checks, skipped, failures)

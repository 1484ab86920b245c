r"""
Making a table, in memory or in a file
"""

from __future__ import annotations

from contextlib import closing
from typing import Any

from sage_quantum_magnusian.core.results.table_data import Request, Sums
from sage_quantum_magnusian.core.types import Number
from sage_quantum_magnusian.expansion.checksums import SumRule
from sage_quantum_magnusian.expansion.enumeration.estimates import (
    estimated_counts,
    require_feasible,
)
from sage_quantum_magnusian.expansion.enumeration.units import list_units, shard_of
from sage_quantum_magnusian.expansion.output import Output
from sage_quantum_magnusian.expansion.request import Numbers, make_request
from sage_quantum_magnusian.expansion.running.checked import checked_blocks
from sage_quantum_magnusian.expansion.running.resumable import follows_first_plan, write_resumably
from sage_quantum_magnusian.expansion.running.workers import (
    IN_FLIGHT,
    Executor,
    Workers,
    checked_workers,
)
from sage_quantum_magnusian.expansion.table import Expansion
from sage_quantum_magnusian.formats.registry import is_jsonl, writer_for
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.runtime.files.writing import FileName, output_path
from sage_quantum_magnusian.runtime.messages.arguments import shard_numbers


def magnusian(
    vertices: Numbers,
    loops: Numbers = 0,
    *,
    basis: str = "BW",
    convention: str = "math",
    max_degree: int | None = None,
    zeros: bool = False,
    beta: Number | None = None,
    gamma: Number | None = None,
    irreducible: bool = False,
    cuts: Numbers | None = None,
    shard: tuple[int, int] | None = None,
    executor: Executor | None = None,
    in_flight: int = IN_FLIGHT,
) -> Expansion:
    r"""
    Return the graphs of the quantum Magnusian with their exact coefficients.

    .. MATH::

        \Omega = \sum_G \frac{\omega(G)}{\sigma(G)} \, I(G)

    The terms are the isomorphism classes of connected acyclic graphs, each once. They are sorted
    by vertices, loops and undirected edges, and stand in the same order in every run. A whole
    table is held against a sum rule or a count before it is returned; see :ref:`checking`.

    INPUT:

    - ``vertices``, ``loops`` -- each one number, or an iterable of numbers
    - ``basis`` -- ``"BW"`` (black directed and white undirected edges), ``"RB"`` (red and blue
      directed edges), ``"DU"`` (directed and undirected edges with parameters), or ``"directed"``
      (the DU graphs without undirected edges)
    - ``convention`` -- ``"math"`` or ``"physics"``, as for :meth:`MixedQuiver.omega_bw`
    - ``max_degree`` -- the most edges at a vertex, such as 3 for a cubic theory
    - ``zeros`` -- whether to keep the graphs with `\omega = 0`
    - ``beta``, ``gamma`` -- for ``"DU"`` and ``"directed"``, one value each; by default symbols
    - ``irreducible`` -- whether to list only the graphs without a bridge, directed or undirected
    - ``cuts`` -- only graphs with this number of undirected edges, or one of these numbers
    - ``shard`` -- a pair ``(k, n)``, for only the ``k``-th of ``n`` parts, counted from 1
    - ``executor`` -- a ``concurrent.futures`` executor or a Dask client, to share out the work
    - ``in_flight`` -- how many units of work the executor gets at a time; twice its workers is good

    OUTPUT: an :class:`Expansion`

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: magnusian([1, 2], loops=range(3))
        Quantum Magnusian (BW basis, math convention, 1-2 vertices, 0-2 loops): 5 terms
        vertices  loops  graph             omega  sigma  omega/sigma
               1      0  1                     1      1            1
               2      0  2->1               -1/2      1         -1/2
               2      1  2->1, 1--2         -1/2      1         -1/2
               2      2  2->1, 2->1, 2->1   -1/8      6        -1/48
               2      2  2->1, 1--2, 1--2   -1/2      2         -1/4
        sage: [len(magnusian(3, loops, max_degree=3)) for loops in range(3)]
        [3, 7, 10]
        sage: [term.omega for term in magnusian(2, loops=2, basis="DU")]
        [-3/8*beta^2 - 1/8, -1/2*beta*gamma, -1/2*gamma^2]
        sage: [term.quiver for term in magnusian(2, range(4), irreducible=True, cuts=0)]
        [MixedQuiver('2->1, 2->1, 2->1')]
    """
    request = make_request(
        vertices,
        loops,
        basis=basis,
        convention=convention,
        max_degree=max_degree,
        zeros=zeros,
        beta=beta,
        gamma=gamma,
        irreducible=irreducible,
        cuts=cuts,
    )
    part, workers = shard_numbers(shard), checked_workers(executor, in_flight)
    require_feasible(request, shards=part[1] if part else 1, in_memory=True)
    units, name = shard_of(list_units(request), part)
    sums: Sums = {}
    rule = SumRule(request, is_quick=name is None)  # a shard's share must be that of a file
    return Expansion(
        request, name, list(checked_blocks(rule, units, workers, sums if name else None)), sums
    )


def write_magnusian(
    path: FileName,
    vertices: Numbers,
    loops: Numbers = 0,
    *,
    shard: tuple[int, int] | None = None,
    executor: Executor | None = None,
    in_flight: int = IN_FLIGHT,
    **options: Any,
) -> int:
    """
    Write a table to a file while it is computed, in constant memory.

    A whole table is held against a sum rule or a count (see :ref:`checking`)
    before the file gets its name. A ``.jsonl`` or ``.jsonl.gz`` run that was stopped or killed
    goes on from where it was when the same call is made again.

    INPUT:

    - ``path`` -- as for :meth:`Expansion.export`
    - all else as for :func:`magnusian`; shards go into ``.jsonl`` files for :func:`merge_shards`

    OUTPUT: the number of terms

    EXAMPLES::

        sage: from sage_quantum_magnusian import load_expansion, magnusian, write_magnusian
        sage: path = tmp_filename(ext=".jsonl.gz")
        sage: write_magnusian(path, 8, basis="directed", zeros=True)
        1376
        sage: load_expansion(path) == magnusian(8, basis="directed", zeros=True)
        True
    """
    request = make_request(vertices, loops, **options)
    part, workers = shard_numbers(shard), checked_workers(executor, in_flight)
    return write_table(Output(output_path(path)), request, part, workers)


def write_table(
    output: Output, request: Request, part: tuple[int, int] | None, workers: Workers
) -> int:
    """
    Do the work of :func:`write_magnusian`, once its arguments are checked.

    EXAMPLES::

        sage: from sage_quantum_magnusian import write_magnusian
        sage: write_magnusian(tmp_filename(ext=".csv"), 4)  # indirect doctest
        6
    """
    if part and not is_jsonl(output.path):
        raise ValueError(f"a shard goes into a .jsonl or .jsonl.gz file, not {output.path}")
    require_feasible(request, shards=part[1] if part else 1, in_memory=False)
    writer_for(output.path, sum(estimated_counts(request, *size)[1] for size in request.sizes()))
    is_resumable = output.stream is None and is_jsonl(output.path)
    if is_resumable and follows_first_plan(output.path, request):
        units, name = shard_of(list_units(request, first_plan=True), part)
    else:
        units, name = shard_of(list_units(request), part)
    if is_resumable:
        return write_resumably(output.path, Header(request, name), units, workers)
    sums: Sums = {}
    with closing(
        checked_blocks(SumRule(request), units, workers, sums if name else None)
    ) as blocks:
        return output.write(Header(request, name, sums), blocks)

r"""
Making, writing and loading tables
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import closing
from typing import Any

from sage_quantum_magnusian.core.table_data import Block, Sums, add_sums
from sage_quantum_magnusian.expansion.checksums import block_sums, verify_sums
from sage_quantum_magnusian.expansion.enumeration.blocks import compute_block
from sage_quantum_magnusian.expansion.enumeration.estimates import (
    estimated_counts,
    require_feasible,
)
from sage_quantum_magnusian.expansion.enumeration.units import list_units, shard_of
from sage_quantum_magnusian.expansion.request import make_request
from sage_quantum_magnusian.expansion.running.resumable import write_resumably
from sage_quantum_magnusian.expansion.running.workers import IN_FLIGHT, require_executor, results
from sage_quantum_magnusian.expansion.stored import reading
from sage_quantum_magnusian.expansion.table import Expansion
from sage_quantum_magnusian.formats.registry import is_jsonl, writer_for
from sage_quantum_magnusian.formats.support.header import Header
from sage_quantum_magnusian.runtime.arguments import shard_numbers
from sage_quantum_magnusian.runtime.files import FileName, output_path, write_atomically


def magnusian(
    vertices: Any,
    loops: Any = 0,
    *,
    basis: str = "BW",
    convention: str = "math",
    max_degree: int | None = None,
    zeros: bool = False,
    beta: Any = None,
    gamma: Any = None,
    shard: tuple[int, int] | None = None,
    executor: Any = None,
    in_flight: int = IN_FLIGHT,
) -> Expansion:
    r"""
    Return the graphs of the quantum Magnusian with their exact coefficients.

    .. MATH::

        \Omega = \sum_G \frac{\omega(G)}{\sigma(G)} \, I(G)

    The terms are the isomorphism classes of connected acyclic graphs, each once. They are sorted
    by vertices, loops and undirected edges, and stand in the same order in every run.

    INPUT:

    - ``vertices``, ``loops`` -- each one number, or an iterable of numbers
    - ``basis`` -- ``"BW"`` (black directed and white undirected edges), ``"RB"`` (red and blue
      directed edges), ``"DU"`` (directed and undirected edges with parameters), or ``"directed"``
      (the DU graphs without undirected edges)
    - ``convention`` -- ``"math"`` or ``"physics"``, as for :meth:`MixedQuiver.omega_bw`
    - ``max_degree`` -- the most edges at a vertex, such as 3 for a cubic theory
    - ``zeros`` -- whether to keep the graphs with `\omega = 0`
    - ``beta``, ``gamma`` -- for ``"DU"`` and ``"directed"``, one value each; by default symbols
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
    )
    part = shard_numbers(shard)
    require_executor(executor, in_flight)
    require_feasible(request, shards=part[1] if part else 1, in_memory=True)
    units, name = shard_of(list_units(request), part)
    with closing(results(compute_block, request, units, executor, in_flight)) as blocks:
        return Expansion(request, name, blocks)


def write_magnusian(
    path: FileName,
    vertices: Any,
    loops: Any = 0,
    *,
    shard: tuple[int, int] | None = None,
    executor: Any = None,
    in_flight: int = IN_FLIGHT,
    **options: Any,
) -> int:
    """
    Write a table to a file while it is computed, in constant memory.

    A whole table is held against the sum rule of :meth:`Expansion.check`, where that applies,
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
    part = shard_numbers(shard)
    require_executor(executor, in_flight)
    target = output_path(path)
    if part and not is_jsonl(target):
        raise ValueError(f"a shard goes into a .jsonl or .jsonl.gz file, not {target}")
    require_feasible(request, shards=part[1] if part else 1, in_memory=False)
    writer = writer_for(target, sum(estimated_counts(request, *s)[1] for s in request.sizes()))
    units, name = shard_of(list_units(request), part)
    if is_jsonl(target):
        return write_resumably(target, Header(request, name), units, executor, in_flight)

    count = 0

    def checked(blocks: Iterator[Block]) -> Iterator[Block]:
        nonlocal count
        sums: Sums = {}
        for block in blocks:
            count += len(block.indices)
            sums = add_sums(sums, block_sums(request, block))
            yield block
        verify_sums(request, sums)

    with closing(results(compute_block, request, units, executor, in_flight)) as blocks:
        write_atomically(target, writer(Header(request, None), checked(blocks)))
    return count


def load_expansion(path: FileName) -> Expansion:
    """
    Return the table in a ``.jsonl`` or ``.jsonl.gz`` file. Nothing in the file is evaluated.

    A file that is cut off, damaged or of a newer format version raises a ``ValueError``.

    EXAMPLES::

        sage: from sage_quantum_magnusian import load_expansion, magnusian
        sage: T = magnusian(3, loops=1, basis="DU")
        sage: path = tmp_filename(ext=".jsonl")
        sage: T.export(path)
        sage: load_expansion(path) == T
        True
    """
    with reading(path) as reader:
        return Expansion(reader.header.request, reader.header.shard, reader.blocks())

r"""
Checking a table in memory

A whole table is held against the sum rule, which sees every `\omega`. No such rule is known for the
graphs that a ``max_degree`` or ``irreducible`` keeps, and a filtered table may lack any term. There
the check has three steps.

1. The terms are computed again, and held against the sum rule or the count of :mod:`..counts`. The
   count sees a missing or doubled graph and a wrong `\sigma`.
2. Where there is only the count, `\omega` is computed once more by routes that tables do not take. In
   a small table that is done for every directed core, and in a large one for a sample.
3. The table is compared with those terms, graph by graph.
"""

from __future__ import annotations

import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial, reduce
from typing import Any

import numpy
from sage.all import SR

from sage_quantum_magnusian.core.conventions import bw_sign
from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.minors import blue_edges, directed_core
from sage_quantum_magnusian.core.parameters import Parameters, rb_parameters
from sage_quantum_magnusian.core.results.table_data import Block, Request, Sector, Sums, add_sums
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.engines.evaluate import order_polynomial
from sage_quantum_magnusian.expansion.checksums import SumRule
from sage_quantum_magnusian.expansion.enumeration.blocks import compute_block
from sage_quantum_magnusian.expansion.enumeration.estimates import require_feasible
from sage_quantum_magnusian.expansion.enumeration.units import Unit, list_units
from sage_quantum_magnusian.expansion.queries.comparing import by_sector, difference, joined
from sage_quantum_magnusian.expansion.running.workers import Workers, results
from sage_quantum_magnusian.formulas.master import acyclic_master_function
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, quiver_from_data
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.progress import tracked

Route = Callable[[EdgeData, Parameters], Scalar]

# The sample takes as long as the table did, and at least this long unless it runs out of terms.
_LEAST_SAMPLE_SECONDS = 4
_MASTER_FORMULA_SHARE = 0.1  # of that time; its n! terms make it a hundred times slower
_MOST_MASTER_FORMULA_VERTICES = 7
_FAULTY = "the table is wrong or incomplete"


def _shares(rule: SumRule, blocks: Sequence[Block]) -> Sums:
    seconds = costs.TERM_IN_ARRAYS * sum(len(block.indices) for block in blocks)
    return reduce(add_sums, map(rule.share, tracked(blocks, "checking", len(blocks), seconds)), {})


def shard_sums(request: Request, blocks: Sequence[Block]) -> Sums:
    """
    Return the share of a shard in the sum rule, or nothing if its terms do not tell it.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.queries.checking import shard_sums
        sage: from sage_quantum_magnusian.expansion.table import contents_of
        sage: shard_sums(*contents_of(magnusian(3))), shard_sums(*contents_of(magnusian(5, max_degree=3)))
        ({Sector(order=3, directed=2, undirected=0): 2/3}, {})
    """
    rule = SumRule(request)
    if request.filtered or (any(map(rule.is_count, request.sectors())) and not request.zeros):
        return {}
    return _shares(rule, blocks)


def _quiver(block: Block, row: int) -> MixedQuiver:
    return quiver_from_data(block.graph(row))


def _omega_by(route: Route, request: Request, sector: Sector, graph: EdgeData) -> Scalar:
    core, ring = directed_core(graph), request.ring
    if request.basis == "RB":
        return (-1) ** len(blue_edges(core)) * route(core, rb_parameters(core))
    beta = Parameters({edge.number: request.beta for edge in core.edges}, ring, ring)
    dressing = bw_sign(request.convention, sector.core_loops) * request.gamma**sector.undirected
    return dressing * route(core, beta)


def _one_row_for_each_core(block: Block) -> numpy.ndarray:
    """The graphs with one core are adjacent. The rows come in a random order, the same each time."""
    cores, is_first = block.edges[:, : block.sector.directed], numpy.ones(len(block.indices), bool)
    is_first[1:] = (cores[1:] != cores[:-1]).any(axis=(1, 2))
    is_first[1:] |= block.indices[1:] != block.indices[:-1]
    return numpy.random.RandomState(0).permutation(numpy.flatnonzero(is_first))


def _is_zero(value: Any) -> bool:
    return bool((value.expand() if value.parent() is SR else value).is_zero())


def _verify_sample(request: Request, block: Block, seconds: float) -> None:
    routes: list[tuple[str, Route, float]] = [
        ("the order polynomial", lambda core, beta: order_polynomial(core, beta)[1], seconds)
    ]
    if block.sector.order <= _MOST_MASTER_FORMULA_VERTICES:
        share = _MASTER_FORMULA_SHARE * seconds
        routes.append(("the master formula", acyclic_master_function, share))
    rows = _one_row_for_each_core(block)
    for name, route, allowed in routes:
        end = time.process_time() + allowed
        for row in tracked(rows, f"checking by {name}", None, allowed):
            graph, omega, _ = block.term(row)
            expected = _omega_by(route, request, block.sector, graph)
            if not _is_zero(expected - omega):
                raise ValueError(
                    f"{_FAULTY}: {_quiver(block, row)} gets omega = {omega}, "
                    f"and {name} gives {expected}"
                )
            if time.process_time() > end:
                break


def _computed_again(request: Request) -> Iterator[Block]:
    """Yield one block for each sector, and raise an error if the first two steps fail."""
    rule, sums = SumRule(request), dict[Sector, Scalar]()
    seconds = max(require_feasible(request, in_memory=True), _LEAST_SAMPLE_SECONDS)
    units: dict[Sector, list[Unit]] = {}
    for unit in list_units(request):
        units.setdefault(unit.sector, []).append(unit)
    for done, (sector, own) in enumerate(units.items()):
        compute = partial(compute_block, rule.request_for(sector))
        block = joined(sector, list(results(compute, own, Workers())))
        if rule.is_count(sector):  # with the zeros, since a wrong zero would drop a term
            start = time.process_time()
            _verify_sample(request, block, seconds / (len(units) - done))
            seconds -= time.process_time() - start
        terms, share = rule.terms_and_share(block)
        sums.update(share)
        yield terms
    rule.verify(sums)


def _found_and_expected(blocks: Iterable[Block], request: Request) -> Iterator[tuple[Block, Block]]:
    """Yield what a table has in each sector, and what it should have."""
    groups = by_sector(blocks)
    for expected in _computed_again(request):
        yield joined(expected.sector, groups.pop(expected.sector, [])), expected
    for sector, surplus in groups.items():
        yield joined(sector, surplus), joined(sector, [])


def verify_table(request: Request, blocks: Sequence[Block]) -> None:
    """
    Raise a ``ValueError`` unless these are all terms of an exact table, with their right values.

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnusian
        sage: from sage_quantum_magnusian.expansion.queries.checking import verify_table
        sage: T = magnusian(5, max_degree=3)
        sage: verify_table(T._request, T._blocks[1:])
        Traceback (most recent call last):
        ...
        ValueError: the table is wrong or incomplete: it lacks MixedQuiver(...)
    """
    rule = SumRule(request)
    if not request.filtered and not any(map(rule.is_count, request.sectors())):
        return rule.verify(_shares(rule, blocks))
    lacked = None
    for found, expected in _found_and_expected(blocks, request):
        wrong, surplus, missing = difference(found, expected)
        if wrong is not None:
            has, should = found.term(wrong[0]), expected.term(wrong[1])
            raise ValueError(
                f"{_FAULTY}: {_quiver(found, wrong[0])} has omega = {has.omega} and sigma = "
                f"{has.symmetry_factor}, and should have {should.omega} and {should.symmetry_factor}"
            )
        if surplus is not None:
            raise ValueError(
                f"{_FAULTY}: {_quiver(found, surplus)} stands twice, or does not belong in it"
            )
        if lacked is None and missing is not None:
            lacked = _quiver(expected, missing)
    if lacked is not None:
        # A stored table does not say whether a function or only keywords filtered it.
        excuse = (
            ". The terms that it has are right. If a function chose them, then the check that it "
            "is whole does not apply to this filtered table"
        )
        raise ValueError(f"{_FAULTY}: it lacks {lacked}{excuse * request.filtered}")

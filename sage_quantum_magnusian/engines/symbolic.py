r"""
Parameters that are not rational numbers

With few distinct values, as for monochrome `\beta`, the result is interpolated from a grid of
rational points. With many, its coefficients come from :mod:`.multiaffine`. In a ring whose elements
stay small, such as a number field, the network is evaluated as it stands.
"""

from __future__ import annotations

from collections.abc import Hashable, Iterator
from contextlib import suppress
from itertools import product

from sage.all import QQ, SR, Rational
from sage.structure.parent import Parent

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.graphs.structure import blocks
from sage_quantum_magnusian.core.numbers.scalars import characteristic, is_polynomial_ring
from sage_quantum_magnusian.core.parameters import Parameters, rational_parameters
from sage_quantum_magnusian.engines.interpolation import coefficients
from sage_quantum_magnusian.engines.methods.multiaffine import corners_plan, deletions_plan
from sage_quantum_magnusian.engines.network import ring_network
from sage_quantum_magnusian.engines.partition_function import network_plan, rational_plan
from sage_quantum_magnusian.engines.plans import Advance, Plan, cheapest
from sage_quantum_magnusian.engines.substitution import Terms, substituted
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.limits import estimate


def _rational_values(data: EdgeData, beta: Parameters) -> dict[int, Rational]:
    rational = {}
    if beta.ring.is_exact() and not characteristic(beta.ring):  # elsewhere QQ(x) may round or lift
        for edge in data.edges:
            with suppress(TypeError, ValueError, ArithmeticError, NotImplementedError):
                rational[edge.number] = QQ(beta.values[edge.number])
    return rational


def _bridges(data: EdgeData) -> Iterator[int]:
    between: dict[frozenset[int], list[int]] = {}
    for edge in data.edges:
        between.setdefault(frozenset(edge[:2]), []).append(edge.number)
    for block in blocks(data.order, data.edges):
        if len(block) == 2 and len(between[frozenset(block)]) == 1:
            yield from between[frozenset(block)]


def _equal_values(beta: Parameters, numbers: list[int]) -> list[list[int]]:
    classes: dict[Hashable, list[int]] = {}
    for k in numbers:
        # Inexact elements can be equal without being the same, and some have no hash.
        key = beta.values[k] if beta.ring.is_exact() or beta.ring is SR else id(beta.values[k])
        try:
            classes.setdefault(key, []).append(k)
        except TypeError:
            classes.setdefault((id(key),), []).append(k)
    return list(classes.values())


def _interpolated(samples: Terms, variables: int) -> Terms:
    for _ in range(variables):  # each round treats the first variable, and moves it to the end
        lines: dict[tuple[int, ...], list] = {}
        for point in sorted(samples):
            lines.setdefault(point[1:], []).append(samples[point])
        samples = {
            (*rest, exponent): c
            for rest, line in lines.items()
            for exponent, c in enumerate(coefficients(line, 0, QQ))
        }
    return {exponents: c for exponents, c in samples.items() if c}


def _grid_plan(
    data: EdgeData,
    beta: Parameters,
    rational: Parameters,
    classes: list[list[int]],
    whole: bool,
) -> Plan:
    most = len(data.edges) if whole else len(data.edges) - data.order + 1
    degrees = [min(len(numbers), most) for numbers in classes]

    def plan_at(point: tuple[int, ...]) -> Plan:
        values = {k: x for numbers, x in zip(classes, point) for k in numbers}
        return rational_plan(data, rational_parameters({**rational.values, **values}), whole)

    def run(advance: Advance) -> list:
        grid = {p: plan_at(p).run(advance) for p in product(*(range(d + 1) for d in degrees))}
        symbols = [beta.values[numbers[0]] for numbers in classes]
        return [
            substituted([_interpolated(dict(zip(grid, column)), len(degrees))], symbols, beta.ring)
            for column in zip(*grid.values())
        ]

    points = estimate(*(d + 1 for d in degrees))
    largest = plan_at(tuple(max(d, 2) for d in degrees))
    entries = points * (data.order if whole else 1)
    seconds = points * largest.seconds + entries * len(degrees) * costs.INTERPOLATION_STEP
    return Plan("grid", seconds, largest.memory + 500 * entries, run)


def _step_seconds(ring: Parent, class_sizes: list[int]) -> float:
    """The time of a product and a sum, when these numbers of edges share each value."""
    terms = estimate(*(size + 1 for size in class_sizes))
    if is_polynomial_ring(ring) and not is_polynomial_ring(ring.base_ring()):
        terms = min(terms, estimate(*[sum(class_sizes) + 1] * ring.ngens()))
    elif not is_polynomial_ring(ring):
        terms = 1
    return costs.RING_STEP + costs.RING_MONOMIAL * terms


def _direct_plan(data: EdgeData, beta: Parameters, class_sizes: list[int], whole: bool) -> Plan:
    step = _step_seconds(beta.ring, class_sizes)
    # The weights of a bundle can be huge, so the estimate is made with zeros for the parameters.
    zeros = beta._replace(values=dict.fromkeys(beta.values, beta.ring.zero()))
    outline = network_plan(ring_network(data, zeros, step), whole)
    seconds = outline.seconds + len(data.edges) * step
    if not beta.ring.is_exact():  # intervals and p-adic numbers lose precision on this route
        seconds += 10

    def run(advance: Advance) -> list:
        return network_plan(ring_network(data, beta, step), whole).run(advance)

    # A step takes 0.1 microseconds for each monomial, which takes some 50 bytes.
    return Plan(outline.method, seconds, (outline.memory + 400) * max(1, step * 2.5e6), run)


def symbolic_plan(data: EdgeData, beta: Parameters, whole: bool) -> Plan:
    r"""
    Return the plan for the coefficients of `\Phi_G`, for a tadpole-free quiver and any parameters.

    Unless ``whole``, the quiver must be connected.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.core.parameters import edge_parameters
        sage: from sage_quantum_magnusian.engines.symbolic import symbolic_plan
        sage: G = edge_data(2, [(1, 0)] * 3)
        sage: symbolic_plan(G, edge_parameters(G, x), False).run(lambda seconds: None)
        [-3/8*x^2 - 1/8]
    """
    ring = beta.ring
    values = _rational_values(data, beta)
    if not whole:  # the derivative by a bridge's parameter is the value of a disconnected quiver
        values.update(dict.fromkeys(_bridges(data), Rational(0)))
    rational = rational_parameters(values)
    classes = _equal_values(beta, [e.number for e in data.edges if e.number not in values])

    def candidates() -> Iterator[Plan | None]:
        if not whole and len(classes) > 1:
            yield corners_plan(data, beta)
            yield deletions_plan(data, beta, rational)
        yield _grid_plan(data, beta, rational, classes, whole)
        if ring is not SR:  # whose results would have to be expanded
            yield _direct_plan(data, beta, [len(numbers) for numbers in classes], whole)

    return cheapest(candidates())

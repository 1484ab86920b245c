r"""
The flow of momentum through a diagram
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, count, islice, product

from sage_quantum_magnusian.core.graphs.flows import Ends, cycle_flows
from sage_quantum_magnusian.core.graphs.structure import vertex_classes
from sage_quantum_magnusian.core.results.diagram_data import DiagramData, Leg, Momentum, Piece
from sage_quantum_magnusian.formats.support.momentum_text import combination, format_momentum

_MOST_SIGNS = 12


def _inflows(legs: Sequence[Leg], pieces: Sequence[Piece]) -> list[tuple[int, Momentum]]:
    """Return each vertex where a momentum enters the diagram, with that momentum."""
    return [(x.vertex, x.momentum) for x in legs] + [(x.vertices[0], x.momentum) for x in pieces]


def _new_momenta(names: Iterable[str], known: Iterable[Momentum]) -> Iterator[Momentum]:
    taken = {name for momentum in known for name, _ in momentum}
    return (((name, 1),) for name in names if name not in taken)


def _numbered(letter: str) -> Iterator[str]:
    return (f"{letter}{k}" for k in count(1))


def piece_momenta(bodies: Sequence[int], legs: Sequence[Leg]) -> list[Momentum]:
    """
    Return what the pieces of these ``bodies``, which are sorted, take in.

    The first of two bodies takes in ``q``, and those of more ``q1``, ``q2``, ... The last body takes
    what conservation leaves. A piece has a loop momentum ``l1``, ``l2``, ..., but for the last piece of
    each body, which has the rest.

    EXAMPLES::

        sage: from sage_quantum_magnusian.amplitudes.momenta import piece_momenta
        sage: piece_momenta([1, 1, 2], [])
        [(('l1', 1),), (('l1', -1), ('q', 1)), (('q', -1),)]
    """
    sizes, known = Counter(bodies), [leg.momentum for leg in legs]
    transfers = _new_momenta(chain(["q"] * (len(sizes) == 2), _numbered("q")), known)
    loops = _new_momenta(_numbered("l"), known)
    totals = list(islice(transfers, max(len(sizes) - 1, 0)))
    totals.append(combination((-1, p) for p in (*totals, *known)))
    momenta = []
    for size, total in zip(sizes.values(), totals):
        free = list(islice(loops, size - 1))
        momenta += [*free, combination([(1, total), *((-1, p) for p in free)])]
    return momenta


def routing(
    order: int, ends: Ends, legs: Sequence[Leg], pieces: Sequence[Piece] = ()
) -> list[Momentum]:
    """
    Return momenta for the lines, with the loop momenta ``k1``, ``k2``, ...

    They are written in what enters by the legs and then by the pieces, but for the last of these.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2), (1, 2)], legs={"p": 1, "q": 2}).momenta()  # indirect doctest
        [-k1 + p, k1]
    """
    inflows = _inflows(legs, pieces)
    flows = cycle_flows(order, ends, [v for v, _ in inflows])
    currents = [momentum for _, momentum in inflows]
    currents += islice(_new_momenta(_numbered("k"), currents), len(ends))
    return [combination((sign, currents[i]) for i, sign in flow.items()) for flow in flows]


def require_incoming(momenta: Sequence[Momentum]) -> None:
    """
    Refuse the momenta of the legs if they add up to zero only with other signs.

    Their sum is taken to vanish, so ``p`` on both legs of a self-energy would silently mean `p = 0`.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([], legs={"p": 1, "q": 1}, leg_momenta={"q": "p"})  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: momentum is not conserved: the legs bring in 2*p. All legs are incoming, so ...
    """
    total = combination((1, p) for p in momenta)
    uses = Counter(name for p in momenta for name, _ in p)
    if not total or 1 in uses.values() or len(momenta) > _MOST_SIGNS:
        return
    for signs in product((1, -1), repeat=len(momenta)):
        if not combination(zip(signs, momenta)):
            raise ValueError(
                f"momentum is not conserved: the legs bring in {format_momentum(total)}. All legs "
                "are incoming, so an outgoing momentum needs a minus sign"
            )


def _is_multiple(momentum: Momentum, of: Momentum) -> bool:
    if not momentum or not of:
        return not momentum
    return not combination([(of[0][1], momentum), (-momentum[0][1], of)])


def require_conservation(data: DiagramData) -> None:
    """
    Refuse a diagram unless momentum is conserved at each vertex, once it is for all legs together.

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: FeynmanDiagram([(1, 2)], legs={"p": 1, "q": 2}, momenta=["k"])  # indirect doctest
        Traceback (most recent call last):
        ...
        ValueError: momentum is not conserved at vertex 1, where -k+p is left over; ...
    """
    classes = vertex_classes(len(data.vertices), data.lines)
    entering: list[list[tuple[int | Fraction, Momentum]]] = [[] for _ in classes]
    for line in data.lines:
        entering[line.tail].append((-1, line.momentum))
        entering[line.head].append((1, line.momentum))
    inflows = _inflows(data.legs, data.sources)
    for v, momentum in inflows:
        entering[v].append((1, momentum))
    for v, terms in enumerate(entering):
        if rest := combination(terms):
            total = combination((1, p) for u, p in inflows if classes[u] == classes[v])
            if not _is_multiple(rest, total):
                raise ValueError(
                    f"momentum is not conserved at vertex {data.vertices[v]!r}, where "
                    f"{format_momentum(rest)} is left over; a line (u, v) carries its momentum "
                    "from u to v, and a leg carries its own inward (see leg_momenta=)"
                    + ", as does a source (see source_momenta=)"
                    * bool(data.sources)
                )

r"""
The momenta in the DOT files of GammaLoop

``lmb_rep`` is the momentum of an edge as it is written, whatever its arrow, in the loop momenta
``K(i, ...)`` and the external momenta ``P(i, ...)``. They are called ``K0``, ``P0``, ... here. A file
may give only ``lmb_id=i`` to the edge that carries ``K(i)``. The legs then carry ``P(0)``, ``P(1)``,
... in the order of their ``id``, without those that are dummies.
"""

from __future__ import annotations

import re
from collections.abc import Collection, Sequence
from itertools import count

from sage_quantum_magnusian.core.types import Vertex
from sage_quantum_magnusian.formats.dot.graphs import attribute, named
from sage_quantum_magnusian.formats.dot.parser import DotEdge

_VECTOR = re.compile(r"(?:[\w{}]+::)*\b([KP])\(\s*([0-9]+)\s*(?:,[^()]*)?\)")


def _written(edge: DotEdge) -> str | None:
    if text := attribute(edge.attributes, "lmb_rep"):
        return _VECTOR.sub(r"\1\2", text)
    loop = attribute(edge.attributes, "lmb_id")
    return f"K{loop}" if loop else None


def _place(edge: DotEdge) -> float:
    number = named(attribute(edge.attributes, "id"))
    return number if isinstance(number, int) else float("inf")


def gammaloop_momenta(edges: Sequence[DotEdge], ends: Collection[Vertex]) -> list[str | None]:
    """
    Return the momentum of each edge that has one. A graph without GammaLoop's routing has none.

    EXAMPLES::

        sage: from sage_quantum_magnusian.formats.dot.diagrams import parse_dot_diagrams
        sage: (D,) = parse_dot_diagrams('''digraph { e1 -> 1; 2 -> e2
        ....:     1 -> 2 [lmb_id=0]; 1 -> 2 [lmb_rep="-1*K(0,a___)+P(0,a___)"] }''')  # indirect doctest
        sage: [x.momentum for x in (*D.lines, *D.legs)]
        ['K0', '-1*K0+P0', 'P0', '-P1']
    """
    momenta = list(map(_written, edges))
    if not any(momenta):
        return momenta
    legs = [k for k, edge in enumerate(edges) if any(named(v) in ends for v in edge[:2])]
    # The two halves of a leg that a cross section has cut share their name or their cut.
    cuts = {k: [(x, attribute(edges[k].attributes, x)) for x in ("name", "is_cut")] for k in legs}
    halves: dict[tuple[str, str], str | None] = {}
    names = (f"P{i}" for i in count())
    for k in sorted(legs, key=lambda k: _place(edges[k])):
        twin = next((halves[cut] for cut in cuts[k] if cut in halves), None)
        is_dummy = attribute(edges[k].attributes, "is_dummy") == "true"
        default = "0" if is_dummy else twin or next(names)
        momenta[k] = momenta[k] or default
        halves.update((cut, momenta[k]) for cut in cuts[k] if cut[1])
    return momenta

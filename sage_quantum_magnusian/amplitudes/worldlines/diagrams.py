r"""
The diagrams of the eikonal, at any post-Minkowskian order
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence, Set
from fractions import Fraction
from math import exp, inf, lgamma, log

from sage_quantum_magnusian.amplitudes.assembling import assembled
from sage_quantum_magnusian.amplitudes.diagram import FeynmanDiagram
from sage_quantum_magnusian.amplitudes.worldlines.trees import (
    BULK,
    Rules,
    WorldlineTree,
    worldline_trees,
)
from sage_quantum_magnusian.formats.reading.parsed_diagram import (
    ParsedDiagram,
    ParsedLeg,
    ParsedLine,
)
from sage_quantum_magnusian.runtime import costs
from sage_quantum_magnusian.runtime.garbage import collection_paused
from sage_quantum_magnusian.runtime.limits import require
from sage_quantum_magnusian.runtime.messages.arguments import truth_value, whole_number
from sage_quantum_magnusian.runtime.messages.text import shortened
from sage_quantum_magnusian.runtime.progress import tracked

_MOST_PIECES = 100  # far beyond any computer; it keeps the estimates within floats
# By what factor one more piece multiplies the trees to try, for each choice of seagulls and bulk.
_GROWTH = {(False, False): 3.3, (False, True): 4.8, (True, False): 6.0, (True, True): 7.5}
_TRIES_FOR_A_DIAGRAM = 5
_BYTES_FOR_A_PIECE = 1000


def _powers(masses: Iterable[int]) -> tuple[int, ...]:
    if isinstance(masses, (str, bytes, Mapping, Set)):
        raise TypeError(
            "give an order such as 3, or the powers of the masses such as (2, 2), "
            f"not {shortened(repr(masses))}"
        )
    powers = tuple(whole_number(k, "the power of a mass") for k in masses)
    if not any(powers):
        raise ValueError(f"some mass needs a power of at least 1, but the powers are {powers}")
    return powers


def _estimated(rules: Rules) -> tuple[float, float]:
    """Return about how many diagrams there are, and the seconds that they take."""
    pieces = sum(rules.sectors[0]) + rules.legs
    dealings = sum(exp(lgamma(pieces + 1) - sum(lgamma(k + 1) for k in x)) for x in rules.sectors)
    on_leaves = (0.7 if rules.bulk else 0.55) ** rules.legs
    tries = dealings * on_leaves * _GROWTH[rules.seagulls, rules.bulk] ** (pieces - 3.5)
    order = max(2 * pieces - 2, 1)
    trees = 0.9 * exp(order * log(2.956) - 2.5 * log(order))  # by Otter's formula, smaller ones too
    count = tries / _TRIES_FOR_A_DIAGRAM
    return count, costs.WORLDLINE_TREE * trees + costs.WORLDLINE_DIAGRAM * count


def _diagram(tree: WorldlineTree) -> FeynmanDiagram:
    """The vertices keep the order of the tree, so that all its diagrams can share their weights."""
    name = {v: i for i, v in enumerate((v for v, x in enumerate(tree.places) if x >= BULK), 1)}
    lines = [ParsedLine(name[u], name[v], x) for u, v, x in tree.lines if u in name and v in name]
    hosts = {
        -tree.places[tip]: name[host]
        for u, v, _ in tree.lines
        for tip, host in ((u, v), (v, u))
        if tip not in name
    }
    found = ParsedDiagram(
        list(name.values()),
        lines,
        [ParsedLeg(f"k{k}", hosts[k], "h") for k in sorted(hosts)],
        factor=Fraction(1, tree.symmetry_factor),
        sources={name[v]: body for v, body in enumerate(tree.places) if body > BULK},
    )
    return FeynmanDiagram._from_data(assembled(found))


def worldline_diagrams(
    order: int | Sequence[int], /, *, gravitons: int = 0, seagulls: bool = False, bulk: bool = True
) -> list[FeynmanDiagram]:
    r"""
    Return the tree diagrams of massive bodies in the worldline formalism, each once.

    Their Magnus terms add up to the eikonal. A vertex lies on the worldline of a body, and has the
    type ``m1``, ``m2``, ..., or it lies in the bulk. Deflections ``z1``, ``z2``, ... join the vertices
    of a worldline into *pieces*, each of which brings one power of its mass. Gravitons are ``h``, or
    ``h0`` if they have no pole. Scaleless diagrams are left out, so the list may be empty.

    INPUT:

    - ``order`` -- `n`, for the order `G^n` of two bodies: all sectors `m_1^a m_2^b` with `a + b = n + 1`
      in which both take part, from `m_1^n m_2` on. Or the powers of the masses of one body or more,
      such as ``(2, 2)``.
    - ``gravitons`` -- the number of external gravitons, which are the incoming legs ``k1``, ``k2``, ...
    - ``seagulls`` -- whether a worldline vertex may have more than one graviton, as for spin and tides
    - ``bulk`` -- whether gravitons meet in the bulk; ``False`` for electrodynamics

    EXAMPLES::

        sage: from sage_quantum_magnusian import magnus_terms, worldline_diagrams
        sage: [len(worldline_diagrams(n)) for n in (1, 2, 3, 4)]
        [1, 4, 16, 86]
        sage: recoil, triangle = worldline_diagrams((2, 1))
        sage: recoil.lines(), recoil.factor()
        ([(1, 2, 'z2'), (2, 3, 'h0'), (1, 4, 'h0')], 1/2)
        sage: recoil.source_momenta(), recoil.momenta()
        ({1: -q, 3: l1, 4: -l1 + q}, [-l1, -l1, l1 - q])
        sage: len(magnus_terms(worldline_diagrams(3), instantaneous="h0"))
        52

    The leading waveform, and the scattering of light by one charge::

        sage: len(worldline_diagrams(1, gravitons=1))
        3
        sage: [D.lines() for D in worldline_diagrams((1,), gravitons=2, seagulls=True, bulk=False)]
        [[], [(1, 2, 'z1')]]
    """
    legs = whole_number(gravitons, "gravitons")
    kinds = truth_value(seagulls, "seagulls"), truth_value(bulk, "bulk")
    sectors: Iterable[tuple[int, ...]]
    if isinstance(order, Iterable):
        powers = _powers(order)
        if max(powers) == sum(powers) and not legs:  # one body alone has no scale
            return []
        what, pieces, sectors = f"the sector {shortened(str(powers))}", sum(powers), [powers]
    else:
        n = whole_number(order, "the order", 1)
        what, pieces, sectors = f"the order {n}", n + 1, ((n - k, k + 1) for k in range(n))
    what += f" with {legs} external graviton{'s' * (legs > 1)}" * bool(legs)
    advice = "Try a lower order, or one sector of it."
    if pieces + legs > _MOST_PIECES:
        require(what, inf, advice=advice)
    rules = Rules(list(sectors), legs, *kinds)
    count, seconds = _estimated(rules)
    require(what, seconds, _BYTES_FOR_A_PIECE * (pieces + legs) * count, advice=advice)
    with collection_paused():
        diagrams = list(map(_diagram, tracked(worldline_trees(rules), "diagrams", count, seconds)))
    return sorted(diagrams, key=lambda D: [piece.body for piece in D._data.sources])

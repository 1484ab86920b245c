r"""
What a reader found of a Feynman diagram, before it is checked
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from sage_quantum_magnusian.core.types import Label, Vertex

# What a user can say of the vertices of a drawn graph that end its legs.
LEG_RULES = ("leaves", "marked")
OWN_ROUTING = (
    "the file does not give the momenta of all lines, so they are routed here, and they are not the "
    "generator's. Do not mix them with its numerators: export the propagators by their line numbers "
    "alone, with momenta=False (--no-momenta)"
)


class ParsedLine(NamedTuple):
    """``field`` and ``momentum``, a text such as ``k1-p1``, flow from ``tail`` to ``head``."""

    tail: Vertex
    head: Vertex
    field: Label = None
    momentum: str | None = None
    number: int | None = None


class ParsedLeg(NamedTuple):
    """``field`` and ``momentum`` flow into ``vertex``."""

    name: str
    vertex: Vertex
    field: Label = None
    momentum: str | None = None


class ParsedDiagram(NamedTuple):
    """
    A diagram, with ``None`` for what its file does not say.

    ``charged`` maps each field with a direction to the name of its antifield, or to ``None``.
    ``perhaps_charged`` does so for fields of which only the ``factor`` can tell.
    ``has_own_routing`` and ``outgoing`` are as in ``DiagramData``. ``sources`` has the body of some
    vertices of each piece of a worldline, and ``source_momenta`` what the pieces take in.
    ``guessed_charges`` has the fields that may be in ``charged``, or missing from it, by mistake.

    With ``has_loop_basis``, the lines without a momentum get what conservation leaves them. With
    ``may_name_lines``, each line may have a vector of its own, which is not related to the others.
    With ``has_symmetry_factor``, the factor is meant to include one over the number of symmetries.
    """

    vertices: Sequence[Vertex]
    lines: Sequence[ParsedLine]
    legs: Sequence[ParsedLeg]
    number: int | None = None
    factor: Fraction | None = None
    vertex_types: Mapping[Vertex, Label] = {}
    charged: Mapping[Label, Label] = {}
    perhaps_charged: Mapping[Label, Label] = {}
    has_own_routing: bool = False
    outgoing: Sequence[str] = ()
    sources: Mapping[Vertex, int] = {}
    source_momenta: Mapping[Vertex, str] = {}
    guessed_charges: Mapping[Label, Label] = {}
    has_loop_basis: bool = False
    may_name_lines: bool = False
    has_symmetry_factor: bool = False

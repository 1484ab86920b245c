r"""
Feynman diagrams
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from sage.all import Rational
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.amplitudes.assembling import (
    assembled,
    parsed_arguments,
)
from sage_quantum_magnusian.amplitudes.base import DiagramBase
from sage_quantum_magnusian.amplitudes.storing import (
    DIAGRAM_VERSION,
    diagram_from_state,
    diagram_state,
)
from sage_quantum_magnusian.amplitudes.terms import Instantaneous, MagnusTerms, terms_of
from sage_quantum_magnusian.core.types import Label, Vertex
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.text import shortened

# A symbolic expression, a polynomial, 0, or text such as "k1 - p1".
GivenMomentum: TypeAlias = Expression | str | int


class FeynmanDiagram(DiagramBase):
    r"""
    An immutable Feynman diagram of any theory.

    In `S = \exp(iN)` each line is a Feynman propagator. The same diagram in `iN` has the same
    vertices, numerators, sign and symmetry factor, and for its propagators a sum over words, with one
    letter for each line: R (retarded), A (advanced), C (cut) or I (instantaneous).

    INPUT:

    - ``lines`` -- the internal lines ``(u, v)`` or ``(u, v, field)``. The field and the momentum
      flow from ``u`` to ``v``.
    - ``legs`` -- a dict from the name of each external leg to its vertex
    - ``charged`` -- the fields whose lines have a direction, or a dict from each to its antifield
    - ``vertex_types`` -- a dict from vertices to labels that a symmetry must preserve
    - ``momenta`` -- one for each line: text such as ``"k - p1"``, or a linear expression
    - ``leg_momenta``, ``leg_fields`` -- dicts by the names of the legs, of what flows *into* the
      diagram. By default a leg's momentum is its name, such as ``"p"`` or ``"-q"``, or ``p1``, ``p2``,
      ... unless all names are momenta.
    - ``factor`` -- the generator's sign and factor; by default one over :meth:`symmetry_factor`
    - ``number``, ``line_numbers`` -- the generator's; by default the lines are numbered from 0
    - ``vertices`` -- further vertices, which come first
    - ``sources`` -- a dict from vertices on worldlines to their bodies 1, 2, ... Lines of the field
      ``z1``, ``z2``, ... are deflections, and join such vertices into pieces. Each piece takes in one
      momentum, and its vertices have the type ``m1``, ``m2``, ... unless they have another.
    - ``source_momenta`` -- a dict from one vertex of each piece to what it takes in; for the default,
      see :meth:`source_momenta`

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram
        sage: box = FeynmanDiagram([(1, 2), (2, 3), (3, 4), (4, 1, "photon")],
        ....:                      legs={"p1": 1, "p2": 2, "p3": 3, "p4": 4})
        sage: box.weight("RRRC"), box.weight("RRAC"), len(box.magnus_terms())
        (1/4, 1/12, 32)
    """

    def __init__(
        self,
        lines: Iterable[Sequence],
        *,
        legs: Mapping[str, Vertex] | None = None,
        charged: Iterable[Label] | Mapping[Label, Label] = (),
        vertex_types: Mapping[Vertex, Label] | None = None,
        momenta: Iterable[GivenMomentum] | None = None,
        leg_momenta: Mapping[str, GivenMomentum] | None = None,
        leg_fields: Mapping[str, Label] | None = None,
        factor: Rational | Fraction | int | None = None,
        number: int | None = None,
        line_numbers: Iterable[int] | None = None,
        vertices: Iterable[Vertex] | None = None,
        sources: Mapping[Vertex, int] | None = None,
        source_momenta: Mapping[Vertex, GivenMomentum] | None = None,
    ) -> None:
        found = parsed_arguments(
            lines,
            legs=legs,
            vertices=vertices,
            vertex_types=vertex_types,
            charged=charged,
            leg_fields=leg_fields,
            momenta=momenta,
            leg_momenta=leg_momenta,
            factor=factor,
            number=number,
            line_numbers=line_numbers,
            sources=sources,
            source_momenta=source_momenta,
        )
        self._data = assembled(found)

    def __reduce__(self) -> tuple:
        return _restore_diagram, diagram_state(self._data)

    def magnus_terms(self, *, instantaneous: Instantaneous = ()) -> MagnusTerms:
        """
        Return every word with a non-zero :meth:`weight`.

        INPUT:

        - ``instantaneous`` -- the :meth:`line_numbers` or fields of the lines that are always I

        OUTPUT: a sequence of terms with ``prescriptions``, ``weight``, ``quiver``, ``diagram`` and
        ``coefficient``. Its method ``export`` writes it to a file.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: D = FeynmanDiagram([(1, 2), (2, 3), (3, 1, "potential")])
            sage: [(t.prescriptions, t.weight) for t in D.magnus_terms(instantaneous=["potential"])]
            [('RCI', 1/2), ('ACI', 1/2), ('CRI', 1/2), ('CAI', 1/2)]
        """
        return terms_of([self], instantaneous)


def magnus_terms(
    diagrams: Iterable[FeynmanDiagram], *, instantaneous: Instantaneous = ()
) -> MagnusTerms:
    """
    Return the terms of several diagrams, one diagram after the other.

    INPUT:

    - ``diagrams`` -- such as the list that :func:`read_diagrams` gives
    - ``instantaneous`` -- as for :meth:`FeynmanDiagram.magnus_terms`; each must occur in some diagram

    EXAMPLES::

        sage: from sage_quantum_magnusian import FeynmanDiagram, magnus_terms
        sage: magnus_terms([FeynmanDiagram([(1, 2)], factor=1), FeynmanDiagram([(1, 1)])])
        Magnus terms of 2 diagrams: 3 terms
        diagram  lines and legs  word  weight  coefficient
              1  1--2            R        1/2          1/2
              1  1--2            A        1/2          1/2
              2  1--1            C          1          1/2
    """
    is_several = isinstance(diagrams, Iterable) and not isinstance(diagrams, str)
    listed: list = list(diagrams) if is_several else [diagrams]
    for item in listed:
        if not isinstance(item, FeynmanDiagram):
            raise TypeError(
                f"expected a FeynmanDiagram, not {shortened(repr(item))}; "
                "read_diagrams() makes them from a file or from a generator's objects"
            )
    return terms_of(listed, instantaneous)


def _restore_diagram(version: int, state: tuple) -> FeynmanDiagram:
    # Pickles name this function: it must stay in this module.
    require_version(version, DIAGRAM_VERSION, "this pickled diagram")
    return FeynmanDiagram._from_data(diagram_from_state(state))

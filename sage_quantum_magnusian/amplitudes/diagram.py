r"""
Feynman diagrams
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from sage.all import SR, Graphics, Integer, LatexExpr, Rational
from sage.structure.sage_object import SageObject
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.amplitudes.assembling import (
    assembled,
    automorphism_count,
    parsed_arguments,
)
from sage_quantum_magnusian.amplitudes.storing import (
    DIAGRAM_VERSION,
    diagram_from_state,
    diagram_state,
)
from sage_quantum_magnusian.amplitudes.terms import Instantaneous, MagnusTerms, terms_of
from sage_quantum_magnusian.amplitudes.weights import quiver_of, word_weight
from sage_quantum_magnusian.core.results.diagram_data import DiagramData, Momentum, rational
from sage_quantum_magnusian.core.types import Label, Triple, Vertex
from sage_quantum_magnusian.drawing.feynman import diagram_picture
from sage_quantum_magnusian.drawing.picture import Picture
from sage_quantum_magnusian.drawing.plot import graphics
from sage_quantum_magnusian.drawing.svg import svg
from sage_quantum_magnusian.drawing.tikz import tikz, use_tikz
from sage_quantum_magnusian.formats.support.diagram_views import is_drawable, layout_of, summary
from sage_quantum_magnusian.runtime.files.versions import require_version
from sage_quantum_magnusian.runtime.messages.text import shortened

# A symbolic expression, a polynomial, 0, or text such as "k1 - p1".
GivenMomentum: TypeAlias = Expression | str | int


def _expression(momentum: Momentum) -> Expression:
    return sum((rational(c) * SR.symbol(name) for name, c in momentum), SR.zero())


class FeynmanDiagram(SageObject):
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
        )
        self._data = assembled(found)

    def _key(self) -> DiagramData:
        """Return what equality compares. Where a diagram came from does not count."""
        return self._data._replace(has_own_routing=False, outgoing=())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, FeynmanDiagram) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def __reduce__(self) -> tuple:
        return _restore_diagram, diagram_state(self._data)

    def _repr_(self) -> str:
        number = "" if self._data.number is None else f" {self._data.number}"
        return f"Feynman diagram{number}: {shortened(summary(self._data), 200)}"

    def vertices(self) -> list[Vertex]:
        """
        Return the vertices. The free end of a leg is none.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([("y", "x")], legs={"p": "x"}).vertices()
            ['x', 'y']
        """
        return list(self._data.vertices)

    def vertex_types(self) -> dict[Vertex, Label]:
        """
        Return the type of each vertex that has one.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2)], vertex_types={2: "source"}).vertex_types()
            {2: 'source'}
        """
        pairs = zip(self._data.vertices, self._data.vertex_types)
        return {v: kind for v, kind in pairs if kind is not None}

    def lines(self) -> list[Triple]:
        """
        Return the lines as ``(u, v, field)``, in the order of the letters of a word.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2), (2, 1, "photon")]).lines()
            [(1, 2, None), (2, 1, 'photon')]
        """
        names = self._data.vertices
        return [(names[line.tail], names[line.head], line.field) for line in self._data.lines]

    def line_numbers(self) -> list[int]:
        """
        Return the numbers of the lines, as ``instantaneous=`` and the exported files have them.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2), (2, 3)]).line_numbers()
            [0, 1]
        """
        return [line.number for line in self._data.lines]

    def legs(self) -> dict[str, Vertex]:
        """
        Return the vertex of each leg.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2)], legs={"p": 2}).legs()
            {'p': 2}
        """
        return {leg.name: self._data.vertices[leg.vertex] for leg in self._data.legs}

    def leg_fields(self) -> dict[str, Label]:
        """
        Return the field that enters by each leg. For an outgoing particle it is the antifield.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([], legs={"p": 1}, leg_fields={"p": "h"}).leg_fields()
            {'p': 'h'}
        """
        return {leg.name: leg.field for leg in self._data.legs}

    def charged(self) -> dict[Label, Label]:
        """
        Return the fields that have a direction, each with its antifield or ``None``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2, "e")], charged=["e"]).charged()
            {'e': None}
        """
        return dict(self._data.charged)

    def number(self) -> int | None:
        """
        Return the generator's number of the diagram, if it has one.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2)], number=7).number()
            7
        """
        return self._data.number

    def loop_number(self) -> Integer:
        """
        Return the number of independent cycles.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2)] * 3).loop_number()
            2
        """
        return Integer(self._data.loop_number())

    def symmetry_factor(self) -> Integer:
        """
        Return the number of symmetries that fix the legs, with a factor 2 for a neutral self-loop.

        They preserve fields, vertex types and the directions of charged lines.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: bubble, legs = [(1, 2, "e"), (2, 1, "e")], {"p": 1, "q": 2}
            sage: FeynmanDiagram(bubble, legs=legs).symmetry_factor()
            2
            sage: FeynmanDiagram(bubble, legs=legs, charged=["e"]).symmetry_factor()
            1
        """
        return Integer(automorphism_count(self._data))

    def factor(self) -> Rational:
        """
        Return the generator's factor with its sign, or else one over :meth:`symmetry_factor`.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 1)]).factor(), FeynmanDiagram([(1, 1)], factor=-1).factor()
            (1/2, -1)
        """
        return rational(self._data.factor)

    def momenta(self) -> list[Expression]:
        """
        Return the momentum of each line ``(u, v)``, from ``u`` to ``v``, as a symbolic expression.

        Where none were given, they are routed with the loop momenta ``k1``, ``k2``, ... The momenta
        of all legs add up to zero, which stands in for that of the last one.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: legs = {"p1": 1, "p2": 2, "p3": 3}
            sage: FeynmanDiagram([(1, 2), (2, 3), (3, 1)], legs=legs).momenta()
            [k1, k1 + p2, k1 - p1]
        """
        return [_expression(line.momentum) for line in self._data.lines]

    def leg_momenta(self) -> dict[str, Expression]:
        """
        Return the momentum that enters by each leg.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([], legs={"p": 1, "q": 1}, leg_momenta={"q": "-p"}).leg_momenta()
            {'p': p, 'q': -p}
        """
        return {leg.name: _expression(leg.momentum) for leg in self._data.legs}

    def weight(self, word: str) -> Rational:
        r"""
        Return the weight of a word, which has one letter for each line ``(u, v)``, in order.

        .. MATH::

            (-1)^{V - 1} \, \omega_{BW}(G)

        The quiver `G` on `V` vertices has ``u->v`` for R, ``v->u`` for A and ``u--v`` for C, and its I
        lines are contracted. The weight is 0 if the R and A lines have a directed cycle, do not
        connect all vertices, or have an odd number of loops.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: [FeynmanDiagram([(1, 2)] * 3).weight(word) for word in ("RRR", "RCC", "RRC", "ICC")]
            [1/8, 1/2, 0, 1]
        """
        return word_weight(self._data, word)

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

    def _picture(
        self, word: str | None = None, fields: bool = True, momenta: bool = False
    ) -> Picture:
        if word is not None:
            quiver_of(self._data, word)  # refuses what is no word
        return diagram_picture(layout_of(self._data, fields=fields, momenta=momenta), word)

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if is_drawable(self._data) else None

    def _latex_(self) -> str:
        use_tikz()
        return tikz(self._picture())

    def plot(
        self,
        word: str | None = None,
        *,
        fields: bool = True,
        momenta: bool = False,
        **options: object,
    ) -> Graphics:
        """
        Return the picture as Sage graphics. All words of a diagram share one layout.

        INPUT:

        - ``word`` -- the prescriptions to draw; by default none
        - ``fields``, ``momenta`` -- whether to write these beside the lines. A thin arrow shows
          which way a momentum or a charged field flows. The types of vertices come with the fields.
        - ``options`` -- for ``show``, such as ``figsize``

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2)] * 2, legs={"p": 1, "q": 2}).plot("RC", momenta=True)
            Graphics object consisting of ... graphics primitives
        """
        return graphics(self._picture(word, fields, momenta), **options)

    def latex(
        self, word: str | None = None, *, fields: bool = True, momenta: bool = False
    ) -> LatexExpr:
        r"""
        Return the picture of :meth:`plot` as a ``tikzpicture``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2)]).latex("R")
            \begin{tikzpicture}...\end{tikzpicture}
        """
        return LatexExpr(tikz(self._picture(word, fields, momenta)))

    def to_svg(self, word: str | None = None, *, fields: bool = True, momenta: bool = False) -> str:
        """
        Return the picture of :meth:`plot` as SVG, which is what a notebook shows.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2), (2, 3)]).to_svg("RA").count("<polygon")
            2
        """
        return svg(self._picture(word, fields, momenta), title=repr(self))

    @classmethod
    def _from_data(cls, data: DiagramData) -> FeynmanDiagram:
        diagram = cls.__new__(cls)
        diagram._data = data
        return diagram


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

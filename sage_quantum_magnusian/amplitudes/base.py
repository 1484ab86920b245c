r"""
What a Feynman diagram knows by itself: its parts, the weight of one word, and its picture
"""

from __future__ import annotations

from collections.abc import Mapping
from typing import TYPE_CHECKING

from sage.all import SR, Graphics, Integer, LatexExpr, Rational
from sage.structure.sage_object import SageObject
from sage.symbolic.expression import Expression

from sage_quantum_magnusian.amplitudes.assembling import (
    automorphism_count,
)
from sage_quantum_magnusian.amplitudes.weights import quiver_of, word_weight
from sage_quantum_magnusian.core.results.diagram_data import DiagramData, Momentum, sage_rational
from sage_quantum_magnusian.core.types import Label, Triple, Vertex
from sage_quantum_magnusian.drawing.feynman import diagram_picture
from sage_quantum_magnusian.drawing.fields import checked_styles, layout_of_diagram
from sage_quantum_magnusian.drawing.picture import Picture
from sage_quantum_magnusian.drawing.plot import graphics
from sage_quantum_magnusian.drawing.svg import svg
from sage_quantum_magnusian.drawing.tikz import tikz, use_tikz
from sage_quantum_magnusian.formats.support.diagram_views import is_drawable, summary
from sage_quantum_magnusian.runtime.messages.text import shortened

if TYPE_CHECKING:
    from typing_extensions import Self


def _expression(momentum: Momentum) -> Expression:
    return sum((sage_rational(c) * SR.symbol(name) for name, c in momentum), SR.zero())


class DiagramBase(SageObject):
    """All of :class:`FeynmanDiagram` that its Magnus terms need. That class builds on them in turn."""

    _data: DiagramData

    def _key(self) -> DiagramData:
        """Return what equality compares. Where a diagram came from does not count."""
        return self._data._replace(has_own_routing=False, outgoing=())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, DiagramBase) and self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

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

        They preserve fields, vertex types, bodies and the directions of charged lines.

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
        return sage_rational(self._data.factor)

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

    def sources(self) -> dict[Vertex, int]:
        """
        Return the body of each piece of a worldline, by the vertex where it takes in its momentum.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2, "h"), (2, 3, "z2")], sources={1: 1, 2: 2, 3: 2}).sources()
            {1: 1, 2: 2}
        """
        return {self._data.vertices[x.vertices[0]]: x.body for x in self._data.sources}

    def source_momenta(self) -> dict[Vertex, Expression]:
        r"""
        Return the momentum `l` that each of the :meth:`sources` takes in. It has `l \cdot v = 0`.

        Where none were given, the pieces of the first of two bodies share ``q``, with the loop momenta
        ``l1``, ``l2``, ... Those of the second share what conservation leaves, which is ``-q`` if there
        is no leg. More bodies take in ``q1``, ``q2``, ...

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: D = FeynmanDiagram([(1, 4), (2, 4), (3, 4)], sources={1: 1, 2: 1, 3: 2})
            sage: D.source_momenta(), D.momenta()
            ({1: l1, 2: -l1 + q, 3: -q}, [l1, -l1 + q, -q])
        """
        names = self._data.vertices
        return {names[x.vertices[0]]: _expression(x.momentum) for x in self._data.sources}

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

    def _picture(
        self,
        word: str | None = None,
        fields: bool = True,
        momenta: bool = False,
        styles: Mapping[Label, str] | None = None,
    ) -> Picture:
        if word is not None:
            quiver_of(self._data, word)  # refuses what is no word
        shown = {"fields": bool(fields), "momenta": bool(momenta)}
        return diagram_picture(
            layout_of_diagram(self._data, styles=checked_styles(styles), **shown), word
        )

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
        styles: Mapping[Label, str] | None = None,
        **options: object,
    ) -> Graphics:
        """
        Return the picture as Sage graphics. All words of a diagram share one layout.

        INPUT:

        - ``word`` -- the prescriptions to draw; by default none
        - ``fields``, ``momenta`` -- whether to write these beside the lines. A thin arrow shows
          which way a momentum or a charged field flows. The types of vertices come with the fields.
        - ``styles`` -- a dict from fields to ``"solid"``, ``"dashed"``, ``"dotted"``, ``"wavy"`` or
          ``"curly"``, or to a kind such as ``"fermion"`` or ``"ghost"``, which have an arrowhead.
          Standard names and PDG codes need none.
        - ``options`` -- for ``show``, such as ``figsize``

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2)] * 2, legs={"p": 1, "q": 2}).plot("RC", momenta=True)
            Graphics object consisting of ... graphics primitives
        """
        return graphics(self._picture(word, fields, momenta, styles), **options)

    def latex(
        self,
        word: str | None = None,
        *,
        fields: bool = True,
        momenta: bool = False,
        styles: Mapping[Label, str] | None = None,
    ) -> LatexExpr:
        r"""
        Return the picture of :meth:`plot` as a ``tikzpicture``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2)]).latex("R")
            \begin{tikzpicture}...\end{tikzpicture}
        """
        return LatexExpr(tikz(self._picture(word, fields, momenta, styles)))

    def to_svg(
        self,
        word: str | None = None,
        *,
        fields: bool = True,
        momenta: bool = False,
        styles: Mapping[Label, str] | None = None,
    ) -> str:
        """
        Return the picture of :meth:`plot` as SVG, which is what a notebook shows.

        EXAMPLES::

            sage: from sage_quantum_magnusian import FeynmanDiagram
            sage: FeynmanDiagram([(1, 2), (2, 3)]).to_svg("RA").count("<polygon")
            2
        """
        return svg(self._picture(word, fields, momenta, styles), title=repr(self))

    @classmethod
    def _from_data(cls, data: DiagramData) -> Self:
        diagram = cls.__new__(cls)
        diagram._data = data
        return diagram

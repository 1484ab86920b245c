r"""
How a mixed quiver draws itself, and how it is written for Mathematica
"""

from __future__ import annotations

from sage.all import Graphics, LatexExpr

from sage_quantum_magnusian.drawing.picture import Picture, is_small, picture_of
from sage_quantum_magnusian.drawing.plot import graphics
from sage_quantum_magnusian.drawing.svg import svg
from sage_quantum_magnusian.drawing.tikz import tikz, use_tikz
from sage_quantum_magnusian.formats.wolfram.writer import format_wolfram
from sage_quantum_magnusian.mixed_quiver.base import QuiverBase
from sage_quantum_magnusian.runtime.messages.text import shortened


class Display(QuiverBase):
    """Pictures. Time runs from left to right, and undirected edges are dashed."""

    def _picture(self, vertex_labels: bool) -> Picture:
        return picture_of(self._data, self._vertices if vertex_labels else None)

    def _repr_svg_(self) -> str | None:
        return self.to_svg() if self._vertices and is_small(self._data) else None

    def _latex_(self) -> str:
        use_tikz()
        return tikz(self._picture(True))

    def plot(self, *, vertex_labels: bool = True, **options: object) -> Graphics:
        """
        Return the picture as Sage graphics.

        In an acyclic quiver time runs from left to right. Red edges are heavy with a full
        arrowhead, and blue ones light with a hollow arrowhead. Other labels are written out.

        INPUT:

        - ``vertex_labels`` -- whether to name the vertices
        - ``options`` -- for ``show``, such as ``figsize``

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1:red, 1--2").plot()
            Graphics object consisting of 7 graphics primitives
        """
        return graphics(self._picture(vertex_labels), **options)

    def latex(self, *, vertex_labels: bool = True) -> LatexExpr:
        r"""
        Return the picture as a ``tikzpicture``. It needs only ``\usepackage{tikz}``.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: G = MixedQuiver("2->1")
            sage: G.latex()
            \begin{tikzpicture}...\end{tikzpicture}
            sage: latex(G) == G.latex()
            True
        """
        return LatexExpr(tikz(self._picture(vertex_labels)))

    def to_svg(self, *, vertex_labels: bool = True) -> str:
        """
        Return the picture as SVG, which is what a notebook shows.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: MixedQuiver("2->1").to_svg()
            '<svg xmlns=...</svg>'
        """
        return svg(self._picture(vertex_labels), title=shortened(self.to_text(), 200))

    def to_wolfram(self) -> str:
        """
        Return the quiver as a Wolfram ``Graph``. Labels become the tags of the edges.

        EXAMPLES::

            sage: from sage_quantum_magnusian import MixedQuiver
            sage: print(MixedQuiver("2->1:red, 1--x").to_wolfram())
            Graph[{2, 1, "x"}, {DirectedEdge[2, 1, "red"], UndirectedEdge[1, "x"]}]
        """
        return format_wolfram(self._data, self._vertices)

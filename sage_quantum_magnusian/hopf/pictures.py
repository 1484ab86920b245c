r"""
Elements of the Hopf algebra and of its tensor powers, as sums of small diagrams

A power has brackets, since a number beside a bare vertex would be read as its name.
"""

from __future__ import annotations

from collections.abc import Sequence

from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.types import Scalar
from sage_quantum_magnusian.drawing import html
from sage_quantum_magnusian.drawing.picture import is_small, picture_of
from sage_quantum_magnusian.drawing.svg import svg
from sage_quantum_magnusian.drawing.tikz import tikz, use_tikz
from sage_quantum_magnusian.hopf.basis import QuiverMonomial
from sage_quantum_magnusian.runtime.messages.text import shown_rows

_MOST_TERMS = 60
_PIXELS = 36


def _html_power(data: EdgeData, exponent: int) -> str:
    if not is_small(data):
        return html.power(f"[{data.order} vertices, {len(data.edges)} edges]", exponent)
    picture = picture_of(data)
    return html.power(svg(picture, _PIXELS), exponent, _PIXELS * (picture.high - picture.low).imag)


def _html_monomial(index: QuiverMonomial) -> str:
    factors = [html.power("●", index._monomial[0])] if index._monomial[0] else []
    factors += [_html_power(part.data, k) for part, k in index._powers()]
    return "&ensp;".join(factors) or "1"


def html_sum(terms: Sequence[tuple[Sequence[QuiverMonomial], Scalar]]) -> str:
    """
    Return the HTML of a sum, given the tensor factors and the coefficient of each term.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: x = ContractionHopfAlgebra(QQ)("2->1")
        sage: x.coproduct()._repr_html_().count("⊗")  # indirect doctest
        2
    """
    parts = []
    for i in shown_rows(len(terms), _MOST_TERMS):
        if i is None:
            parts.append(f"+ … {len(terms) - _MOST_TERMS} more terms …")
            continue
        factors, coefficient = terms[i]
        text = str(coefficient)
        text = f"({text})" if " + " in text or " - " in text else text
        sign = "− " if text.startswith("-") else "+ " if i else ""
        text = text.removeprefix("-")
        body = " ⊗ ".join(map(_html_monomial, factors))
        if text != "1":
            body = html.text(text) + ("" if body == "1" else f" {body}")
        parts.append(sign + body)
    return html.formula(parts or ["0"])


def latex_monomial(index: QuiverMonomial) -> str:
    r"""
    Return the LaTeX of a basis index, with a TikZ picture for each component.

    EXAMPLES::

        sage: from sage_quantum_magnusian import ContractionHopfAlgebra
        sage: latex(~ContractionHopfAlgebra(QQ).bullet())  # indirect doctest
        \left(\bullet\right)^{-1}
    """
    use_tikz()
    factors = [(r"\bullet", index._monomial[0])] if index._monomial[0] else []
    factors += [(tikz(picture_of(part.data), 0.7), k) for part, k in index._powers()]
    powers = (f"{{{x}}}" if k == 1 else rf"\left({x}\right)^{{{k}}}" for x, k in factors)
    return r"\,".join(powers) or "1"

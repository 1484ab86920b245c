r"""
The edges of each basis, in terms of the two ordered contractions

For `t_i > t_j`, red is `W_{ji}` and blue is `W_{ij}`. Inverting the paper's change of basis gives

.. MATH::

    \mathrm{D} = \text{red} - \text{blue}, \qquad
    \gamma \, \mathrm{U} = \beta_+ \, \text{blue} - \beta_- \, \text{red} .

So for `\beta \ne 0`, an undirected edge knows which of its ends is later.
"""

from __future__ import annotations

from sage.all import QQ
from sage.structure.element import Element, parent

from sage_quantum_magnusian.core.graphs.edge_data import BLUE, RED, Edge
from sage_quantum_magnusian.core.numbers.scalars import characteristic, is_exact_zero
from sage_quantum_magnusian.core.types import Scalar


def colour_weights(edge: Edge, basis: str, beta: Scalar) -> tuple[Scalar | int, Scalar | int]:
    r"""
    Return the weights of red and of blue in an edge. An undirected one is taken times `2\gamma`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.operators.graphs.kernels import colour_weights
        sage: [colour_weights(edge, "DU", x) for edge in edge_data(2, [(1, 0)], [(0, 1)]).edges]
        [(1, -1), (-x + 1, x + 1)]
    """
    if basis == "RB":
        return int(edge.label == RED), int(edge.label == BLUE)
    if edge.directed:
        return 1, -1
    return (1, 1) if beta == 0 else (1 - beta, 1 + beta)


def without_dressing(coefficient: Scalar, gamma: Scalar, undirected: int) -> Scalar:
    r"""
    Return the coefficient over `(2\gamma)^u`, which makes up for :func:`colour_weights`.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.graphs.kernels import without_dressing
        sage: g = polygen(QQ); without_dressing(8*g^3, g, 2)
        2*x
    """
    if not undirected:
        return coefficient
    if gamma.is_zero():
        raise ValueError("gamma must be invertible to give an undirected edge a meaning, not 0")
    return simplest(coefficient / (2 * gamma) ** undirected)


def simplest(value: Element) -> Scalar:
    """
    Return ``value`` as a rational number if it is one.

    EXAMPLES::

        sage: from sage_quantum_magnusian.operators.graphs.kernels import simplest
        sage: simplest(QQ["b"](3)).parent(), simplest((x + 1)^2 - x^2 - 2*x).parent()
        (Rational Field, Rational Field)
    """
    if parent(value) is QQ:
        return value
    if hasattr(value, "is_trivial_zero"):  # the symbolic ring, which does not expand by itself
        value = value.normalize().expand()
    try:
        rational = QQ(value)
    except (TypeError, ValueError):
        return value
    if not isinstance(value, Element):
        return rational if rational == value else value
    # A power series or a p-adic number equals a rational that it only begins with.
    is_equal = not characteristic(value.parent()) and rational == value
    return rational if is_equal and is_exact_zero(value - rational) else value

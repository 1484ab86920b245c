r"""
Small quivers at rational `\beta`, which take less time than a plan for them

One call into the kernel sends pendant trees into fields as in :mod:`.trees`. On the rest it runs
:mod:`.chains` or :mod:`.transfer`, whichever takes fewer steps. It only adds and multiplies, modulo
`2^{64}` or `2^{128}`, so the result is exact if the bound of :mod:`.chains` fits the word with a sign.
Tables run the same code on whole arrays.
"""

from __future__ import annotations

from sage.all import Rational

from sage_quantum_magnusian.core.graphs.arrays import MAX_ORDER
from sage_quantum_magnusian.core.graphs.edge_data import EdgeData
from sage_quantum_magnusian.core.parameters import Parameters
from sage_quantum_magnusian.runtime.compiled import has_kernel, kernel_call

_MOST_STEPS = 1e5  # about the time of a plan
_MOST_EDGES = 1000  # the kernel cannot be stopped while it multiplies their denominators


def small_omega(data: EdgeData, beta: Parameters | None = None) -> Rational | None:
    r"""
    Return `\omega_c` at rational parameters, by default 0, or ``None`` if the quiver needs a plan.

    That is so for a large quiver or value, for tadpoles, for several components, and without the kernel.

    EXAMPLES::

        sage: from sage_quantum_magnusian.core.graphs.edge_data import edge_data
        sage: from sage_quantum_magnusian.engines.methods.small import small_omega
        sage: small_omega(edge_data(2, [(1, 0)] * 3)), small_omega(edge_data(2))
        (-1/8, None)
    """
    if not 0 < data.order <= MAX_ORDER or len(data.edges) > _MOST_EDGES or not has_kernel():
        return None
    # A tree does not depend on beta, and its value at 0 has the least bound.
    values = None if beta is None or len(data.edges) < data.order else beta.values
    fraction = kernel_call().small_value(data.order, data.edges, values, _MOST_STEPS)
    return None if fraction is None else Rational(fraction)

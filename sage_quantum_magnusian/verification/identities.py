r"""
The identities that :func:`~sage_quantum_magnusian.verify` runs

Each is called as ``identity(G, beta=None, *, seconds=10)``, with the arguments of ``verify``, and
returns a report. On a graph to which it does not apply, it raises a ``ValueError``.

EXAMPLES::

    sage: from sage_quantum_magnusian import identities
    sage: bool(identities.three_vertex_rule("1->2->3->1"))
    True
"""

from sage_quantum_magnusian.verification.contraction_checks import (
    composite_edges,
    cyclic_vanishing,
    multi_vertex_rule,
    tadpole_factorization,
    three_vertex_rule,
    two_vertex_rule,
)
from sage_quantum_magnusian.verification.formula_checks import (
    convolution_inverse,
    generating_function,
    hopf_axioms,
    murua_formulas,
    routes,
    splitting_logarithm,
)
from sage_quantum_magnusian.verification.parameter_checks import (
    degree_bound,
    differential_equations,
    directed_core_factorization,
    monochrome_equations,
    multiaffinity,
    parity,
    rb_convolution,
    rb_deletion,
)
from sage_quantum_magnusian.verification.sage_checks import poset, quasisymmetric_functions
from sage_quantum_magnusian.verification.sum_rule_checks import (
    deletion_contraction,
    graph_polynomials,
    orientation_sum_of_qsym,
    sum_rules,
)

# In the order of a report.
__all__ = [
    "routes",
    "murua_formulas",
    "convolution_inverse",
    "hopf_axioms",
    "generating_function",
    "tadpole_factorization",
    "multi_vertex_rule",
    "two_vertex_rule",
    "three_vertex_rule",
    "composite_edges",
    "cyclic_vanishing",
    "differential_equations",
    "monochrome_equations",
    "multiaffinity",
    "degree_bound",
    "parity",
    "rb_deletion",
    "rb_convolution",
    "directed_core_factorization",
    "poset",
    "quasisymmetric_functions",
    "sum_rules",
    "deletion_contraction",
    "graph_polynomials",
    "orientation_sum_of_qsym",
    "splitting_logarithm",
]

"""Sage, and then all that the package exports."""

try:
    import sage.all  # noqa: F401 (single Sage modules cannot be imported first on Sage 9.5)
except ModuleNotFoundError as error:
    if error.name not in ("sage", "sage.all"):
        raise
    raise ModuleNotFoundError(
        "sage_quantum_magnusian needs SageMath. In its source folder, run "
        "`pip install '.[passagemath]'` to get one, or `sage -pip install .` to use your own.",
        name=error.name,
    ) from None

from sage_quantum_magnusian import quivers
from sage_quantum_magnusian.amplitudes.diagram import FeynmanDiagram, magnus_terms
from sage_quantum_magnusian.amplitudes.reading import read_diagrams
from sage_quantum_magnusian.amplitudes.scalar import magnus_amplitude
from sage_quantum_magnusian.amplitudes.worldlines.diagrams import worldline_diagrams
from sage_quantum_magnusian.core.by_label import by_label
from sage_quantum_magnusian.expansion.magnusian import magnusian, write_magnusian
from sage_quantum_magnusian.expansion.running.merging import merge_shards
from sage_quantum_magnusian.expansion.stored import iter_expansion, load_expansion
from sage_quantum_magnusian.expansion.table import Expansion
from sage_quantum_magnusian.expansion.term import Term
from sage_quantum_magnusian.former_paths import keep_former_paths
from sage_quantum_magnusian.formulas.quasisymmetric import (
    lambda_functional,
    principal_specialization,
)
from sage_quantum_magnusian.hopf.algebra import ContractionHopfAlgebra
from sage_quantum_magnusian.hopf.splitting.algebra import SplittingHopfAlgebra
from sage_quantum_magnusian.mixed_quiver.element import MixedQuiver, MixedQuivers
from sage_quantum_magnusian.mixed_quiver.reading import read_quivers
from sage_quantum_magnusian.operators.algebra.parent import OperatorAlgebra
from sage_quantum_magnusian.operators.exponential_vertex import ExponentialVertex
from sage_quantum_magnusian.operators.graph_series import GraphSeries
from sage_quantum_magnusian.operators.hamiltonian.quantum_system import QuantumSystem
from sage_quantum_magnusian.operators.oscillator import Oscillator
from sage_quantum_magnusian.operators.series import magnus_words
from sage_quantum_magnusian.operators.wick import wick_expansion
from sage_quantum_magnusian.runtime.compiled import has_kernel
from sage_quantum_magnusian.runtime.limits import LimitExceeded, limits
from sage_quantum_magnusian.runtime.messages.signatures import show_true_signatures
from sage_quantum_magnusian.verification import identities
from sage_quantum_magnusian.verification.sweep import verify

__all__ = [
    "ContractionHopfAlgebra",
    "Expansion",
    "ExponentialVertex",
    "FeynmanDiagram",
    "GraphSeries",
    "LimitExceeded",
    "MixedQuiver",
    "MixedQuivers",
    "OperatorAlgebra",
    "Oscillator",
    "QuantumSystem",
    "SplittingHopfAlgebra",
    "Term",
    "by_label",
    "has_kernel",
    "identities",
    "iter_expansion",
    "lambda_functional",
    "limits",
    "load_expansion",
    "magnus_amplitude",
    "magnus_terms",
    "magnus_words",
    "magnusian",
    "merge_shards",
    "principal_specialization",
    "quivers",
    "read_diagrams",
    "read_quivers",
    "verify",
    "wick_expansion",
    "worldline_diagrams",
    "write_magnusian",
]

show_true_signatures(__name__.partition(".")[0])
keep_former_paths()

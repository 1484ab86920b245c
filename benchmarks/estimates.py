"""How far the cost model of runtime/costs.py is off: each estimate beside the time on one core."""

from importlib import import_module
from unittest import mock

from measuring import Result, duration, measured, report, timed
from sage.all import GF, QQ

from sage_quantum_magnusian import (
    ContractionHopfAlgebra,
    FeynmanDiagram,
    limits,
    magnus_amplitude,
    magnusian,
    quivers,
)

BETA = QQ((2, 7))
H = ContractionHopfAlgebra(QQ)
tournament = quivers.transitive_tournament

WORK = {
    "subsets": lambda: tournament(20).omega_c(BETA),
    "subsets with cycles": lambda: quivers.random(
        16, 80, acyclic=False, simple=True, seed=1
    ).omega_c(BETA),
    "subsets over a finite field": lambda: tournament(12).omega_c(GF(101)(5)),
    "elimination": lambda: quivers.ladder(40).order_polynomial(5),
    "chains": lambda: quivers.ladder(60).omega_c(5),
    "ideals": lambda: quivers.random(40, 100, seed=1).omega_c(1),
    "tree": lambda: quivers.random(2000, 1999, seed=1).omega_c(0),
    "one symbol for each edge": lambda: tournament(7).omega_c(),
    "one symbol for all edges": lambda: tournament(13).omega_c(QQ["b"].gen()),
    **{
        f"the formula {name}": lambda name=name, n=n: tournament(n).omega_c(BETA, algorithm=name)
        for name, n in (("permutations", 7), ("partitions", 7), ("qsym", 10), ("murua", 5))
    },
    "the formula convolution": lambda: tournament(5).omega_c(BETA, algorithm="convolution"),
    "coproduct": lambda: H(quivers.random(7, 18, simple=True, seed=1)).coproduct(),
    "antipode": lambda: H(quivers.random(6, 12, simple=True, seed=1)).antipode(),
    "list of connected quivers": lambda: list(quivers.connected(5, kind="directed")),
    "table of trees": lambda: magnusian(12),
    "table with loops": lambda: magnusian(8, 3),
    "table of bounded degree": lambda: magnusian(18, 1, max_degree=2, basis="directed", beta=BETA),
    "irreducible table": lambda: magnusian(10, 2, irreducible=True, basis="directed", beta=BETA),
    "words of a diagram": lambda: FeynmanDiagram(
        [edge[:2] for edge in quivers.ladder(5).directed_edges()]
    ).magnus_terms(),
    "amplitude": lambda: magnus_amplitude(4, 3, degrees=3),
    "picture": lambda: quivers.random(40, 70, seed=1).to_svg(),
}


def estimated(name: str) -> Result:
    """The value is the longest time and the most memory that the work held against the limits."""
    module = import_module("sage_quantum_magnusian.runtime.limits")
    with limits(threads=1), mock.patch.object(module, "within_limits", return_value=True) as asked:
        result = timed(WORK[name], lambda _: None)
    needs = [call.args for call in asked.call_args_list] or [(0, 0)]
    return result._replace(value=[float(max(column)) for column in zip(*needs)])


def estimates() -> None:
    for name in WORK:
        result = measured(estimated, name)
        seconds, memory = result.value
        note = f"{duration(seconds)}, {seconds / result.seconds:.2g} times the truth"
        report(name, result, f"estimated: {note}; {memory / 1e6:.0f} MB")


GROUPS = (estimates,)

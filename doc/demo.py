"""What `make demo` shows: one result of each kind, and a page of pictures at the given path."""

import sys
from pathlib import Path

from sage.all import QQ, SR

from sage_quantum_magnusian import (
    ContractionHopfAlgebra,
    FeynmanDiagram,
    OperatorAlgebra,
    QuantumSystem,
    magnus_terms,
    magnusian,
    worldline_diagrams,
)

fusion = FeynmanDiagram(
    [(1, 2, "t"), (2, 3, "t"), (3, 1, "t")],
    legs={"p1": 1, "p2": 2, "-q": 3},
    leg_fields={"p1": "g", "p2": "g", "-q": "H"},
    charged={"t": "t~"},
    factor=-1,
).magnus_terms()
weights = ", ".join(f"{term.prescriptions} {term.weight}" for term in fusion[:4])

binary = worldline_diagrams(3)
eikonal = magnus_terms(binary, instantaneous="h0")

A = OperatorAlgebra(bosons="a", qubits="s")
a, s = A.gens()
sx, _, sz = A.pauli(s)
g, w, W = SR.var("g, w, W")
rabi = QuantumSystem(w * a.dag() * a + W * sz / 2, g * sx * (a + a.dag()))
shift = rabi.effective_hamiltonian(2).coefficient(a.dag() * a * sz)

path = ContractionHopfAlgebra(QQ)("3->2->1")
table = magnusian(3, loops=[0, 1])
trees = ", ".join(f"{t.coefficient} [{t.quiver.to_text()}]" for t in table.filter(loops=0))

pictures = {
    "Two gluons make a Higgs boson, through a loop of top quarks": fusion,
    "Two bodies at the third post-Minkowskian order, with two powers of each mass": magnus_terms(
        worldline_diagrams((2, 2)), instantaneous="h0"
    ),
    "The graphs on three vertices with at most one loop": table,
    "The coproduct of a path in the contraction Hopf algebra": path.coproduct(),
}
page = Path(sys.argv[1])
page.parent.mkdir(exist_ok=True)
page.write_text(
    '<!DOCTYPE html>\n<html lang="en"><meta charset="utf-8"><title>The quantum Magnusian</title>\n'
    '<body style="font-family: sans-serif; max-width: 75em; margin: auto">\n'
    "<p>In a Feynman diagram, a red arrowhead points to the later end of a line, a red stroke is a "
    "cut, and grey lines are instantaneous. A black arrowhead is the flow of a fermion.</p>\n"
    + "".join(f"<h2>{title}</h2>\n{x._repr_html_()}\n" for title, x in pictures.items())
    + "</body></html>\n",
    encoding="utf-8",
)

is_embedded = Path(sys.prefix).name == ".venv"
first = "`. .venv/bin/activate`" if is_embedded else "installing it as doc/installing.rst says"
print(f"""\
A Feynman diagram: g g -> H by a top loop, with retarded, advanced and cut lines
    {len(fusion)} terms, with the weights {weights}, ...
Two bodies on worldlines: the eikonal at the order G^3
    {len(binary)} diagrams, {len(eikonal)} terms
A qubit in a cavity: the dispersive shift of w n + W sz/2 + g sx (a + a†)
    {shift}, times n sz
The Hopf algebra: the antipode of the path 3->2->1
    {path.antipode()}
A table: the trees on three vertices, with their coefficients
    {trees}

Pictures of these: open {page} in a browser.

Next, after {first}:
    quantum-magnusian weights qgraf.out -o weights.frm    your generator's file
    quantum-magnusian worldline --order 3 -o 3pm.frm      the eikonal, for FORM
    sage                                  then follow doc/tutorial.rst
    make notebook                         worked problems, with pictures
    make doc                              the manual""")

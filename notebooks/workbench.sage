# In the Sage shell:   attach("notebooks/workbench.sage")
# Change the graph below and save. The shell then runs this file again.
from sage_quantum_magnusian import *

G = MixedQuiver("2->1, 3->2, 3->1")

print(G)
print("sigma   =", G.symmetry_factor())
print("omega_c =", G.omega_c())

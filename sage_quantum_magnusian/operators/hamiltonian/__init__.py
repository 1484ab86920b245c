"""From a Hamiltonian to its effective Hamiltonian and its energies."""

"""The algebra of bosons, qubits, fermions and levels, in which Hamiltonians are written."""

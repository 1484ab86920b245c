"""Tables of the quantum Magnusian."""

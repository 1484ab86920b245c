"""Feynman diagrams, their Magnus weights, and the amplitudes of scalar theories."""

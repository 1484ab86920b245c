"""The integrals of graphs, and their sums."""

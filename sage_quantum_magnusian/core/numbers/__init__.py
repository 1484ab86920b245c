"""The ring of given scalars, and the one treatment of floating-point numbers."""

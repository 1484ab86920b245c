"""Plain immutable edge data, and what needs nothing else: minors, canonical form, parameters."""

"""Pages of diagrams."""

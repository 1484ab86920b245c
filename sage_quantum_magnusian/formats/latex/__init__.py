"""Documents of diagrams."""

"""Diagrams with their terms as one JSON document."""

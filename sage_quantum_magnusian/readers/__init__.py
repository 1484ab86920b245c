"""Readers of the formats in which other programs write graphs. Nothing is evaluated."""

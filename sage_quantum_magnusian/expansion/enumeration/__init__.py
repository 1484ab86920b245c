"""Listing the graphs of a table, each once, with their values."""

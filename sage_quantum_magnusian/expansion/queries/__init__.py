"""Asking a table for a graph, for some of its terms, or for a data frame."""

"""Expressions of Sage and SymPy, read exactly and written back."""

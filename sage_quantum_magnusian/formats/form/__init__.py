"""FORM code."""

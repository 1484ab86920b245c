"""Wolfram text."""

r"""
The formats that a user can name, since a text may be valid in several. This module needs no Sage.
"""

INPUT_FORMATS = ("text", "wrapped", "edges", "graph6")

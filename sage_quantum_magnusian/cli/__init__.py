"""
The command ``quantum-magnusian``, with one module for each command

Help and usage errors do not wait for Sage, so what needs it is imported when a command runs.
"""

from sage_quantum_magnusian.cli.program import main

__all__ = ["main"]

"""``python -m sage_quantum_magnusian`` is the command ``quantum-magnusian``."""

import sys

from sage_quantum_magnusian.cli import main

if __name__ == "__main__":
    sys.exit(main())

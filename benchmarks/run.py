"""Run the benchmarks: all groups, or those named as arguments. Values that disagree end the run."""

import sys
from importlib import import_module
from pathlib import Path

from sage_quantum_magnusian import has_kernel, limits

if __name__ == "__main__":
    files = sorted(set(Path(__file__).parent.glob("*.py")) - {Path(__file__)})
    GROUPS = {g.__name__: g for f in files for g in getattr(import_module(f.stem), "GROUPS", ())}
    names = sys.argv[1:] or list(GROUPS)
    if not GROUPS.keys() >= set(names):
        sys.exit(f"the groups are: {' '.join(GROUPS)}")
    print(f"{limits.threads} threads, {'with' if has_kernel() else 'WITHOUT'} the compiled kernel.")
    print("Memory is the peak of the whole process, and in brackets what the work added to it.")
    for name in names:
        print(f"\n{name}", flush=True)
        GROUPS[name]()

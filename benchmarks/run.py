"""Run the benchmarks: all groups, or those named as arguments. Values that disagree end the run."""

import sys

from algebra import hopf, operators
from single_graphs import graphs, growth, responses
from whole_tables import streams, tables

from sage_quantum_magnusian import has_kernel, limits

GROUPS = {
    group.__name__: group for group in (graphs, growth, responses, tables, hopf, streams, operators)
}

if __name__ == "__main__":
    names = sys.argv[1:] or list(GROUPS)
    if not GROUPS.keys() >= set(names):
        sys.exit(f"the groups are: {' '.join(GROUPS)}")
    print(f"{limits.threads} threads, {'with' if has_kernel() else 'WITHOUT'} the compiled kernel.")
    print("Memory is the peak of the whole process, and in brackets what the work added to it.")
    for name in names:
        print(f"\n{name}", flush=True)
        GROUPS[name]()

"""The eikonal of two bodies: all diagrams of an order with their weights, written for FORM."""

import os
import tempfile
from contextlib import redirect_stdout
from pathlib import Path

from measuring import Result, duration, measured, report, require_agreement, timed

from sage_quantum_magnusian import magnus_terms, worldline_diagrams
from sage_quantum_magnusian.cli import main

# The order, the instantaneous fields, and the target in seconds.
ROWS = ((6, ("h0",), 10), (7, ("h0",), 120), (6, (), 10))
MOST_MEGABYTES = 1000


def written(order: int, instantaneous: tuple[str, ...]) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "eikonal.frm")

        def work() -> int:
            terms = magnus_terms(worldline_diagrams(order), instantaneous=instantaneous)
            terms.export(path)
            return len(terms)

        return timed(work, lambda count: f"{count:,} terms in {path.stat().st_size / 1e6:,.0f} MB")


def discarded(order: int) -> Result:
    """All words of order 7 take 36 GB, so the command writes them to the null device."""
    with open(os.devnull, "w") as null, redirect_stdout(null):
        command = ["worldline", "--order", str(order), "-o", "-", "--format", "frm"]
        result = timed(lambda: main(command))
    require_agreement("the exit status", result.value, 0)
    return result._replace(value="to the null device")


def worldlines() -> None:
    def judged(name: str, ours: Result, seconds: float) -> None:
        is_met = ours.seconds <= seconds and ours.megabytes <= MOST_MEGABYTES
        target = f"target {duration(seconds)}, {MOST_MEGABYTES} MB"
        report(name, ours, f"{ours.value}; {target}: {'met' if is_met else 'MISSED'}")

    for order, instantaneous, seconds in ROWS:
        words = "h0 instantaneous" if instantaneous else "all words"
        judged(f"order {order} for FORM, {words}", measured(written, order, instantaneous), seconds)
    judged("order 7 for FORM, all words", measured(discarded, 7), 120)


GROUPS = (worldlines,)

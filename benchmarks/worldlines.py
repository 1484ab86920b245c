"""The eikonal of two bodies: all diagrams of an order with their weights, written for FORM."""

import shutil
import tempfile
from pathlib import Path

from measuring import Result, duration, measured, report, timed

from sage_quantum_magnusian import magnus_terms, worldline_diagrams

# The order, the instantaneous fields, the target in seconds, and the gigabytes of the file at most.
ROWS = ((6, ("h0",), 10, 1), (7, ("h0",), 120, 2), (6, (), 10, 2), (7, (), 120, 40))
MOST_MEGABYTES = 1000


def written(order: int, instantaneous: tuple[str, ...]) -> Result:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "eikonal.frm")

        def work() -> int:
            terms = magnus_terms(worldline_diagrams(order), instantaneous=instantaneous)
            terms.export(path)
            return len(terms)

        return timed(work, lambda count: f"{count:,} terms in {path.stat().st_size / 1e6:,.0f} MB")


def worldlines() -> None:
    for order, instantaneous, seconds, gigabytes in ROWS:
        name = f"order {order} for FORM, " + ("h0 instantaneous" if instantaneous else "all words")
        if shutil.disk_usage(tempfile.gettempdir()).free < 1.5e9 * gigabytes:
            print(f"{name}: left out, since its file needs up to {gigabytes} GB of disk")
            continue
        ours = measured(written, order, instantaneous)
        verdict = (
            "met" if ours.seconds <= seconds and ours.megabytes <= MOST_MEGABYTES else "MISSED"
        )
        report(
            name, ours, f"{ours.value}; target {duration(seconds)}, {MOST_MEGABYTES} MB: {verdict}"
        )


GROUPS = (worldlines,)

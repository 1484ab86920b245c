"""Measurements, each in a process of its own, so that caches are empty and peaks are its own."""

import gc
import multiprocessing
import resource
import sys
import time
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple


class Result(NamedTuple):
    seconds: float
    value: Any  # what the two sides of a row must agree on
    megabytes: float = 0  # the peak of the process, Sage included
    added_megabytes: float = 0  # of which the work itself


def _peak_megabytes() -> float:
    status = Path("/proc/self/status")
    if status.exists():  # on Linux, getrusage starts at the peak of the parent process
        return int(status.read_text().partition("VmHWM:")[2].split()[0]) * 1024 / 1e6
    scale = 1 if sys.platform == "darwin" else 1024
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * scale / 1e6


def timed(work: Callable[[], Any], summary: Callable[[Any], Any] = lambda x: x) -> Result:
    """Time ``work``. Its ``summary`` is made after the clock and the memory are read."""
    gc.collect()  # or a full collection of Sage's start, 0.15 s, may fall into the work
    before = _peak_megabytes()
    start = time.perf_counter()
    value = work()
    seconds, peak = time.perf_counter() - start, _peak_megabytes()
    return Result(seconds, summary(value), peak, peak - before)


@cache
def measured(side: Callable[..., Any], *arguments: Any) -> Any:
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as process:
        return process.submit(side, *arguments).result()


def duration(seconds: float) -> str:
    for unit, scale in (("s", 1), ("ms", 1e-3)):
        if seconds >= scale:
            return f"{seconds / scale:.3g} {unit}"
    return f"{seconds / 1e-6:.3g} µs"


def require_agreement(name: str, ours: Any, theirs: Any) -> None:
    if ours != theirs:
        raise SystemExit(f"{name}: the values disagree: {str(ours)[:200]} and {str(theirs)[:200]}")


def report(name: str, ours: Result, note: str = "") -> None:
    memory = f"{ours.megabytes:.0f} MB (+{ours.added_megabytes:.0f})"
    print(f"{name:46} {duration(ours.seconds):>9} {memory:>16}  {note}", flush=True)


def compare(
    name: str, ours: Result, baseline: Result, factor: float, megabytes: float = 1e9
) -> None:
    """Report a row whose target is to be ``factor`` times faster, within this much memory."""
    require_agreement(name, ours.value, baseline.value)
    ratio = baseline.seconds / ours.seconds
    verdict = "met" if ratio >= factor and ours.megabytes <= megabytes else "MISSED"
    target = f"{factor:g}" + (f", {megabytes:g} MB" if megabytes < 1e9 else "")
    report(
        name,
        ours,
        f"baseline {duration(baseline.seconds)}, ratio {ratio:,.1f}; target {target}: {verdict}",
    )

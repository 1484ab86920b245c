r"""
The memory and the processors that this process may use

A batch system or a container confines a job by a control group, which may lie anywhere in a tree
whose every level has its own limits. Version 1 has one tree for each resource, and version 2 one
for all. ``/proc/self/cgroup`` names the groups, and ``/proc/self/mountinfo`` says where they are.
"""

from __future__ import annotations

import os
import re
import resource
from collections.abc import Iterator
from contextlib import suppress
from math import ceil
from pathlib import Path

_PROCESS = Path("/proc/self")


def _text(path: Path) -> str:
    try:
        return os.fsdecode(path.read_bytes())
    except OSError:
        return ""


def _unescaped(field: str) -> Path:
    return Path(re.sub(r"\\([0-7]{3})", lambda match: chr(int(match[1], 8)), field))


def _groups(controller: str) -> Iterator[Path]:
    """Yield the folders of this process's groups, and of all their ancestors that are mounted."""
    memberships = {}
    for line in _text(_PROCESS / "cgroup").splitlines():
        _, controllers, group = line.split(":", 2)
        if not controllers or controller in controllers.split(","):
            memberships["cgroup" if controllers else "cgroup2"] = Path(group)
    for line in _text(_PROCESS / "mountinfo").splitlines():
        fields = line.split(" ")
        kind, _, options = fields[-3:]
        if kind not in memberships or (kind == "cgroup" and controller not in options.split(",")):
            continue
        root, top = map(_unescaped, fields[3:5])
        own = memberships[kind]
        inside = own.relative_to(root) if own.is_relative_to(root) else Path()
        yield from (top / part for part in (inside, *inside.parents))


def _numbers(folder: Path, *names: str) -> list[int]:
    """Return the positive numbers in some files. No limit reads "max", or -1 in version 1."""
    words = " ".join(_text(folder / name) for name in names).split()
    return [int(word) for word in words if word.isdecimal() and int(word)]


def memory_allowance() -> int:
    """
    Return the bytes that the machine, the control groups and ``ulimit`` leave to this process.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.allowance import memory_allowance
        sage: memory_allowance() > 10^8
        True
    """
    sizes = [os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")]
    for folder in _groups("memory"):
        sizes += _numbers(folder, "memory.max", "memory.limit_in_bytes")
    # These two count address space, of which Sage reserves gigabytes that it never touches.
    status = _text(_PROCESS / "status")
    for kind, field in ((resource.RLIMIT_AS, "VmSize"), (resource.RLIMIT_DATA, "VmData")):
        most = resource.getrlimit(kind)[0]
        if most != resource.RLIM_INFINITY:
            taken = re.search(rf"^{field}:\s*([0-9]+) kB", status, re.MULTILINE)
            sizes.append(max(most - (1024 * int(taken[1]) if taken else 0), 0))
    return min(sizes)


def processor_allowance() -> int:
    """
    Return the number of processors that this process may run on, and has the quota to keep busy.

    EXAMPLES::

        sage: from sage_quantum_magnusian.runtime.allowance import processor_allowance
        sage: 1 <= processor_allowance() <= os.cpu_count()
        True
    """
    has_affinity = hasattr(os, "sched_getaffinity")
    counts = [len(os.sched_getaffinity(0)) if has_affinity else os.cpu_count() or 1]
    for folder in _groups("cpu"):
        with suppress(ValueError):  # there is only a period
            quota, period = _numbers(folder, "cpu.max", "cpu.cfs_quota_us", "cpu.cfs_period_us")
            counts.append(ceil(quota / period))
    return min(counts)

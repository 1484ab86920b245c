"""The default limits follow what a batch system or a container allows the job."""

import os
import subprocess
import sys

import pytest

from sage_quantum_magnusian.runtime import allowance
from sage_quantum_magnusian.runtime.limits import Limits

V2 = "30 23 0:26 {root} {top} rw,nosuid shared:4 - cgroup2 cgroup2 rw\n"
V1 = (
    "33 32 0:30 {root} {top}/cpu rw - cgroup cgroup rw,cpu,cpuacct\n"
    "36 32 0:33 {root} {top}/memory rw - cgroup cgroup rw,memory\n"
)
JOBS = {
    "version 2, with the limits on an ancestor": (
        V2,
        "/",
        "0::/slurm/job_7/step_0\n",
        {
            "slurm/memory.max": "900000000",
            "slurm/job_7/memory.max": "500000000",
            "slurm/job_7/cpu.max": "250000 100000",
            "slurm/job_7/step_0/memory.max": "max",
            "slurm/job_7/step_0/cpu.max": "max 100000",
            "slurm/job_8/memory.max": "1000",
        },
    ),
    "version 1": (
        V1,
        "/",
        "4:memory:/slurm/job_7\n2:cpu,cpuacct:/job\n1:cpuset:/other\n",
        {
            "memory/memory.limit_in_bytes": "9223372036854771712",
            "memory/slurm/job_7/memory.limit_in_bytes": "500000000",
            "cpu/cpu.cfs_quota_us": "-1",
            "cpu/cpu.cfs_period_us": "100000",
            "cpu/job/cpu.cfs_quota_us": "150000",
            "cpu/job/cpu.cfs_period_us": "50000",
        },
    ),
    "a container that mounts only its own group": (
        V2,
        "/docker/abc",
        "0::/docker/abc/inner\n",
        {"inner/memory.max": "500000000", "cpu.max": "300000 100000"},
    ),
}


@pytest.fixture
def process(tmp_path, monkeypatch):
    monkeypatch.setattr(allowance, "_PROCESS", tmp_path)
    monkeypatch.setattr(os, "sched_getaffinity", lambda pid: range(64), raising=False)
    return tmp_path


@pytest.mark.parametrize("job", JOBS)
def test_control_groups(process, job):
    mounts, root, groups, files = JOBS[job]
    top = process / "control groups"
    (process / "cgroup").write_text(groups)
    (process / "mountinfo").write_text(mounts.format(root=root, top=str(top).replace(" ", r"\040")))
    for name, text in files.items():
        (top / name).parent.mkdir(parents=True, exist_ok=True)
        (top / name).write_text(f"{text}\n")
    assert (Limits().gigabytes, Limits().threads) == (0.45, 3)


def test_a_system_without_control_groups(process):
    assert Limits().threads == 64 and Limits().gigabytes > 0.5


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads /proc")
def test_ulimit_refuses_what_would_not_fit():
    program = """
import re, resource
import sage_quantum_magnusian as package
taken = 1024 * int(re.search(r"VmSize:\\s*(\\d+)", open("/proc/self/status").read())[1])
resource.setrlimit(resource.RLIMIT_AS, (taken + 2 * 10**8, resource.RLIM_INFINITY))
package.magnusian(8, 4)
"""
    run = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True)
    assert "LimitExceeded" in run.stderr and "the limit is 0.1" in run.stderr

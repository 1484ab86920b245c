"""A diagram with thousands of lines works, or is refused at once."""

import subprocess
import sys

import pytest
from amplitudes.form_support import form, needs_form

from sage_quantum_magnusian import FeynmanDiagram, LimitExceeded, limits

UNDER_ULIMIT = """
import re, resource
from sage_quantum_magnusian import FeynmanDiagram, LimitExceeded, MixedQuiver
taken = 1024 * int(re.search(r"VmSize:\\s*([0-9]+)", open("/proc/self/status").read())[1])
resource.setrlimit(resource.RLIMIT_AS, (taken + 2 * 10**9,) * 2)
ring = [(k, (k + 1) % 3000) for k in range(3000)]
quiver = MixedQuiver([], undirected=ring)
for work in (lambda: FeynmanDiagram(ring), quiver.symmetry_factor, quiver.canonical_label):
    try:
        work()
    except LimitExceeded as error:
        print(error)
print(FeynmanDiagram(ring, factor=1).loop_number())
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
def test_a_ring_under_ulimit():
    run = subprocess.run([sys.executable, "-c", UNDER_ULIMIT], capture_output=True, text=True)
    assert run.returncode == 0, run.stderr
    *errors, loops = run.stdout.splitlines()
    assert loops == "1" and ["raise ulimit -v" in error for error in errors] == [True] * 3


def test_a_large_star_is_refused_and_a_ring_is_not():
    with limits(hours=0.01):
        with pytest.raises(
            LimitExceeded, match="symmetries of a graph with 3001 vertices.*factor="
        ):
            FeynmanDiagram([(0, k + 1) for k in range(3000)])
        assert FeynmanDiagram([(k, (k + 1) % 300) for k in range(300)]).symmetry_factor() == 600


def test_more_lines_than_the_kernel_writes(tmp_path):
    D = FeynmanDiagram([(1, 2), *[(1, 1)] * 9000], factor=1)
    D.magnus_terms().export(tmp_path / "w.csv")
    rows = (tmp_path / "w.csv").read_text().splitlines()[1:]
    assert [row.split(",")[-3:] for row in rows] == [[x + "C" * 9000, "1/2", "1/2"] for x in "RA"]


@needs_form
def test_form_takes_hundreds_of_lines(tmp_path):
    path = FeynmanDiagram([(k, k + 1, "V") for k in range(200)], legs={"p": 0, "-p": 200})
    path.magnus_terms(instantaneous="V").export(tmp_path / "w.frm")
    program = (
        "#include w.frm\n#call MagnusTotal(Magnus)\nid propI(?a) = 2;\nid vertex(?a) = 1;\nPrint;"
    )
    assert form(tmp_path, program) == {"MagnusTotal": str(2**200)}

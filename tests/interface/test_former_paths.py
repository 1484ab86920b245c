"""Pickles that name an exported class or function by the module where a release had it."""

import subprocess
import sys
import zlib

import pytest
from sage.all import load
from support import SAMPLES

import sage_quantum_magnusian as package


@pytest.mark.parametrize("release", ["0.1", "0.2"])
def test_what_a_release_exported(release):
    before = repr(package.limits)
    stored = load(str(SAMPLES / f"exports-{release}.sobj"))
    assert "magnusian" in stored["exports"] and "e_character" in stored["methods"]
    for owner, kind in ((package, "exports"), (package.ContractionHopfAlgebra, "methods")):
        assert stored[kind] == {name: getattr(owner, name) for name in stored[kind]}
    assert isinstance(stored["error"], package.LimitExceeded) and str(stored["error"]) == "too long"
    assert repr(stored["limits"]) == "limits(hours=7, gigabytes=3, threads=5)"
    assert repr(package.limits) == before


@pytest.mark.slow
def test_a_pickle_is_the_first_to_import_the_package():
    code = "import pickle, sys, zlib; print(pickle.loads(zlib.decompress(sys.stdin.buffer.read())))"
    for data in (
        (SAMPLES / "exports-0.1.sobj").read_bytes(),
        zlib.compress(b"csage_quantum_magnusian.core.limits\nLimitExceeded\n."),
    ):
        run = subprocess.run([sys.executable, "-c", code], input=data, capture_output=True)
        assert b"LimitExceeded" in run.stdout, run.stderr

"""What `make demo` runs."""

import subprocess
import sys

import pytest
from support import ROOT


@pytest.mark.slow
def test_the_demo_fits_on_a_screen_and_writes_its_pictures(tmp_path):
    command = [sys.executable, ROOT / "doc" / "demo.py", "build/demo.html"]
    run = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, check=True)
    lines = run.stdout.splitlines()
    assert len(lines) < 24 and max(map(len, lines)) <= 80 and not run.stderr
    assert "16 diagrams" in run.stdout and "build/demo.html" in run.stdout
    page = (tmp_path / "build" / "demo.html").read_text()
    assert all("<svg" in part for part in page.split("<h2>")[1:]) and "curly" in page

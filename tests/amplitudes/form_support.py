"""Running FORM on what the package exports."""

import re
import shutil
import subprocess

import pytest

needs_form = pytest.mark.skipif(shutil.which("form") is None, reason="FORM is not installed")


def run_form(folder, program):
    (folder / "main.frm").write_text(f"#-\nOff statistics;\nFormat nospaces;\n{program}\n.end\n")
    return subprocess.run(["form", "-q", "main.frm"], cwd=folder, capture_output=True, text=True)


def form(folder, program):
    """Run FORM, and return the expressions that it prints."""
    run = run_form(folder, program)
    assert run.returncode == 0, run.stdout
    printed = re.sub(r"^~~~.*|[\s\\]", "", run.stdout, flags=re.MULTILINE)  # without messages
    return dict(re.findall(r"(\w+)=([^;]*);", printed))


def variable(path, name):
    """Return a preprocessor variable of an exported file, or None."""
    match = re.search(rf'^#define {name} "(.*)"$', path.read_text(), re.MULTILINE)
    return match and match[1]

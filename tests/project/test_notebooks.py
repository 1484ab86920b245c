import json
import os
import shutil
import sys
from pathlib import Path

import nbformat
import pexpect
import pytest
from jupyter_client.kernelspec import find_kernel_specs
from nbclient import NotebookClient
from support import ROOT


@pytest.fixture
def sage_kernel(tmp_path, monkeypatch):
    """Debian's Sage registers its kernel only with its own Jupyter package."""
    folder = Path(sys.executable).parent
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")
    if "sagemath" not in find_kernel_specs():
        command = [sys.executable, "-m", "sage.repl.ipython_kernel", "-f", "{connection_file}"]
        spec = tmp_path / "kernels" / "sagemath" / "kernel.json"
        spec.parent.mkdir(parents=True)
        spec.write_text(json.dumps({"argv": command, "display_name": "Sage", "language": "sage"}))
        monkeypatch.setenv("JUPYTER_PATH", str(tmp_path))


@pytest.mark.slow
@pytest.mark.usefixtures("sage_kernel")
@pytest.mark.parametrize(
    ("name", "kinds"),
    [
        ("1-diagrams", {"image/svg+xml", "text/html"}),
        ("2-hopf-algebra", {"text/html"}),
        ("3-formulas", {"image/svg+xml", "text/html"}),
        ("4-anharmonic-oscillator", {"text/html", "image/png"}),
        ("5-feynman-diagrams", {"image/svg+xml", "text/html"}),
        ("6-worldline-eikonal", {"text/html", "image/png"}),
    ],
)
def test_notebook_runs_and_draws(name, kinds, tmp_path):
    notebook = nbformat.read(ROOT / "notebooks" / f"{name}.ipynb", as_version=4)
    assert notebook.metadata.kernelspec.name == "sagemath"
    NotebookClient(notebook, timeout=900, resources={"metadata": {"path": tmp_path}}).execute()
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", [])]
    assert kinds <= {kind for output in outputs for kind in output.get("data", {})}


@pytest.mark.slow
def test_an_attached_script_reloads_in_a_real_shell(tmp_path):
    script = tmp_path / "workbench.sage"
    shutil.copy(ROOT / "notebooks" / "workbench.sage", script)
    os.utime(script, (10**9, 10**9))  # so that any change is later, however coarse the clock
    sage = shutil.which(
        "sage", path=f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    )
    environment = {
        **os.environ,
        "TERM": "xterm",
        "DOT_SAGE": str(tmp_path / "dot_sage"),
        "PROMPT_TOOLKIT_NO_CPR": "1",
    }
    with pexpect.spawn(
        sage, ["-q"], env=environment, encoding="utf-8", timeout=180, dimensions=(40, 200)
    ) as shell:

        def wait_for_the_prompt():
            """Only Sage can print the product, and only once all that came before is done."""
            shell.send("print(1234 * 5678)\r")
            shell.expect_exact("7006652")
            shell.expect_exact("sage: ")

        shell.expect_exact("sage: ")
        shell.send(f"attach({str(script)!r})\r")
        shell.expect_exact("omega_c = 1/12*beta_0 + 1/12*beta_1 + 1/6*beta_2")
        wait_for_the_prompt()
        edited = tmp_path / "edited"
        edited.write_text(script.read_text().replace("2->1, 3->2, 3->1", "2->1, 2->1"))
        edited.replace(script)  # in one step: Sage would reload a file that is half written
        shell.expect_exact("reloading attached file")
        shell.expect_exact("omega_c = -1/4*beta_0 - 1/4*beta_1")
        wait_for_the_prompt()
        shell.send("exit\r")
        shell.expect(pexpect.EOF)
        assert shell.wait() == 0  # to close the terminal first would be to hang up on it

"""The package, installed outside the checkout, under the Sage that runs the tests."""

import ast
import os
import shutil
import subprocess
import sys

import pytest
from support import ROOT

PACKAGE = ROOT / "sage_quantum_magnusian"
MAIN_JOB = (
    "import sage_quantum_magnusian as p; "
    "print(p.__file__, p.has_kernel(), len(p.magnusian(3, 2, max_degree=3)), p.quivers.banana(3).omega_c(0))"
)


def python(*arguments, **options):
    run = subprocess.run(
        [sys.executable, *map(str, arguments)], capture_output=True, text=True, **options
    )
    assert run.returncode == 0, run.stdout + run.stderr
    return run.stdout


@pytest.fixture
def source(tmp_path):
    folder = tmp_path / "source"
    shutil.copytree(
        PACKAGE,
        folder / PACKAGE.name,
        ignore=shutil.ignore_patterns("*.so", "kernel.cpp", "__pycache__"),
    )
    for name in ("pyproject.toml", "setup.py", "MANIFEST.in", "README.md"):
        shutil.copy(ROOT / name, folder)
    return folder


def installed_output(tmp_path, requirement, **variables):
    site = tmp_path / "site"
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    python(
        "-m",
        "pip",
        "install",
        "--no-deps",
        "--no-cache-dir",
        "--target",
        site,
        requirement,
        env={**clean, **variables},
    )
    path = os.pathsep.join([str(site), *(p for p in sys.path if p and p != str(ROOT))])
    # Without the site module, the editable installation of the checkout cannot lend its kernel.
    location, *output = python(
        "-S", "-c", MAIN_JOB, cwd=tmp_path, env={**clean, "PYTHONPATH": path}
    ).split()
    assert location.startswith(str(site))
    assert (site / PACKAGE.name / "formats" / "form" / "magnus.prc").is_file()
    return output


@pytest.mark.slow
def test_a_wheel_built_from_the_sdist(tmp_path, source):
    python("-m", "build", "--outdir", tmp_path / "dist", source)
    (wheel,) = (tmp_path / "dist").glob("*.whl")
    assert installed_output(tmp_path, wheel) == ["True", "10", "-1/8"]


@pytest.mark.slow
def test_a_git_url_without_a_compiler(tmp_path, source):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "source"]):
        subprocess.run(["git", *command], cwd=source, check=True, capture_output=True)
    output = installed_output(tmp_path, f"git+{source.as_uri()}", CC="false", CXX="false")
    assert output == ["False", "10", "-1/8"]


def test_without_sage_the_error_says_how_to_get_it():
    clean = {name: value for name, value in os.environ.items() if name != "PYTHONPATH"}
    run = subprocess.run(
        [sys.executable, "-S", "-c", f"import {PACKAGE.name}"],
        cwd=ROOT,
        env=clean,
        capture_output=True,
        text=True,
    )
    assert "pip install '.[passagemath]'" in run.stderr


def make(tmp_path, *arguments, **scripts):
    for name, body in scripts.items():
        (tmp_path / name).write_text(f"#!/bin/sh\n{body}\n")
        (tmp_path / name).chmod(0o755)
    (tmp_path / PACKAGE.name).mkdir()
    for name in ("Makefile", "pyproject.toml", "setup.py"):
        shutil.copy(ROOT / name, tmp_path)
    clean = {"PATH": os.environ["PATH"]}  # without the variables of a make that runs these tests
    return subprocess.run(
        ["make", *arguments], cwd=tmp_path, env=clean, capture_output=True, text=True
    )


@pytest.mark.parametrize("version", ["3.10.12", "3.15.0", "3.1.5"])
def test_make_names_the_pythons_that_it_needs(tmp_path, version):
    run = make(
        tmp_path, "demo", "PYTHON=./python", python=f'echo "$@" >> calls; echo Python {version}'
    )
    assert run.returncode and "3.11 to 3.14" in run.stderr and version in run.stderr
    assert set((tmp_path / "calls").read_text().split()) == {"--version"}


def test_make_with_a_sage_that_has_only_the_option_c(tmp_path):
    sage = '[ "$1" = -c ] && echo /conda/bin/python || exit 2'
    run = make(tmp_path, "--dry-run", "test", "SAGE=./sage", sage=sage)
    assert run.returncode == 0 and "./sage" not in run.stdout
    for module in ("venv", "sage.doctest", "pytest", "sphinx"):
        assert f"/conda/bin/python -m {module}" in run.stdout


def modules():
    return [
        (path.relative_to(PACKAGE), ast.parse(path.read_text())) for path in PACKAGE.rglob("*.py")
    ]


def test_every_public_function_has_a_doctest():
    for path, tree in modules():
        classes = [
            node
            for node in tree.body
            if isinstance(node, ast.ClassDef)
            and node.name[0] != "_"
            and not any("Protocol" in ast.unparse(base) for base in node.bases)  # it has no code
        ]
        for node in (node for scope in (tree, *classes) for node in scope.body):
            if isinstance(node, ast.FunctionDef) and node.name[0] != "_":
                is_overload = "overload" in map(ast.unparse, node.decorator_list)
                assert is_overload or "sage: " in (ast.get_docstring(node) or ""), (path, node.name)

# make demo       print a first table
# make check      lint and run the fast tests, in about a minute
# make test       run every test and linter; with SAGE=sage, under an existing Sage
# make bench      measure each speed target beside its baseline
# make doc        build the manual into build/doc
# make notebook   open the notebooks in JupyterLab
#
# Each target installs what it needs into a virtual environment, and later runs reuse it.

PYTHON ?= python3
PACKAGE := sage_quantum_magnusian
SOURCES := pyproject.toml setup.py $(shell find $(PACKAGE) -name '*.pyx' -o -name '*.pxi' -o -name '*.hpp')

ifeq ($(SAGE),)
ENV := .venv
EXTRAS := [passagemath]
RUN_SAGE := PATH="$(CURDIR)/$(ENV)/bin:$$PATH" sage
RUN := PATH="$(CURDIR)/$(ENV)/bin:$$PATH" python
else
# Your Sage is not changed: what it lacks goes into an environment that is put on its path.
ENV := .venv-sage
EXTRAS :=
SITE = $$($(ENV)/bin/python -c 'import site; print(site.getsitepackages()[0])')
RUN_SAGE = PYTHONPATH="$(CURDIR):$(SITE)" $(SAGE)
RUN = $(RUN_SAGE) -python
endif
PIP := $(ENV)/bin/python -m pip --disable-pip-version-check

.PHONY: demo check test pytest doctest lint bench doc notebook clean

demo: $(ENV)/.installed
	@$(RUN) -m $(PACKAGE) table --vertices 1-4 --loops 0-2

check: lint
	$(RUN) -m pytest -q -n 2 -m 'not slow'

test: lint doctest doc pytest

pytest: $(ENV)/.for-tests
	$(RUN) -m pytest -n 2 $(PYTEST_OPTIONS)

# sage -t reads no Markdown, so the README's examples are copied into reStructuredText.
doctest: $(ENV)/.for-tests
	@mkdir -p build
	awk 'BEGIN { print ".. linkall" } /^```/ { on = /pycon/; print on ? "\n::\n" : ""; next } on { print "    " $$0 }' README.md > build/README.rst
	$(RUN_SAGE) -t -p 2 $(PACKAGE) build/README.rst doc/*.rst

lint: $(ENV)/.for-tests
	$(ENV)/bin/ruff check .
	$(ENV)/bin/ruff format --check .
	$(ENV)/bin/mypy
	$(ENV)/bin/lint-imports --no-logo

bench: $(ENV)/.for-tests
	$(RUN) benchmarks/run.py $(ONLY)

doc: $(ENV)/.for-tests
	$(RUN) -m sphinx -q -W --keep-going -b html doc build/doc
	@echo "The manual starts at build/doc/index.html"

notebook: $(ENV)/.for-notebooks
	$(RUN) -m jupyterlab $(JUPYTER_OPTIONS) notebooks

clean:
	rm -rf .venv .venv-sage build *.egg-info
	find $(PACKAGE) \( -name kernel.cpp -o -name '*.so' \) -delete

$(ENV)/.created:
ifeq ($(SAGE),)
	$(PYTHON) -m venv $(ENV)
	@echo "Installing Sage (passagemath) into $(ENV): about 3 minutes and 4.3 GB, once."
else
	$(SAGE) -python -m venv --system-site-packages $(ENV)
	$(SAGE) -python -c 'import site; print(*site.getsitepackages(), sep="\n")' > "$(SITE)/sage.pth"
endif
	@touch $@

$(ENV)/.installed: $(ENV)/.created $(SOURCES)
	$(PIP) install --quiet --editable '.$(EXTRAS)'
	@touch $@

$(ENV)/.for-tests: pyproject.toml | $(ENV)/.installed
	$(PIP) install --quiet --editable '.[test,lint,doc]'
	@touch $@

$(ENV)/.for-notebooks: pyproject.toml | $(ENV)/.installed
	$(PIP) install --quiet --editable '.[notebook]'
	@touch $@

# make demo       show one result of each kind, and write a page of pictures
# make check      lint and run the fast tests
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
TEST_EXTRAS := test,test-pymablock,lint,doc
RUN := PATH="$(CURDIR)/$(ENV)/bin:$$PATH" python
DOCTEST := PATH="$(CURDIR)/$(ENV)/bin:$$PATH" sage -t
INSTALL = $(PIP) install --quiet
else
# Your Sage is not changed: what it lacks goes into an environment that is put on its path.
ENV := .venv-sage
EXTRAS :=
SITE = $$($(ENV)/bin/python -c 'import site; print(site.getsitepackages()[0])')
TEST_EXTRAS := test,lint,doc
# A Sage built with meson has no `sage -python` and no `sage -t`. Only Python itself says "int".
ifeq ($(shell $(SAGE) -python -c 'print(type(1).__name__)' 2>/dev/null </dev/null),int)
SAGE_PYTHON := $(SAGE) -python
SAGE_DOCTEST := $(SAGE) -t
else
SAGE_PYTHON := $(shell $(SAGE) -c 'import sys; print(sys.executable)')
SAGE_DOCTEST := $(SAGE_PYTHON) -m sage.doctest
endif
ifeq ($(SAGE_PYTHON),)
$(error SAGE=$(SAGE) does not start Sage)
endif
RUN = PYTHONPATH="$(CURDIR):$(SITE)" $(SAGE_PYTHON)
DOCTEST = PYTHONPATH="$(CURDIR):$(SITE)" $(SAGE_DOCTEST)
INSTALL = $(PIP) install --quiet --constraint $(ENV)/constraints.txt
endif
PIP := $(ENV)/bin/python -m pip --disable-pip-version-check

.PHONY: demo check test pytest doctest lint bench doc notebook clean

demo: $(ENV)/.installed
	@$(RUN) doc/demo.py build/demo.html

check: lint
	$(RUN) -m pytest -q -n 2 -m 'not slow'

test: lint doctest doc pytest

pytest: $(ENV)/.for-tests
	$(RUN) -m pytest -n 2 $(PYTEST_OPTIONS)

# sage -t reads no Markdown, so the README's examples are copied into reStructuredText.
doctest: $(ENV)/.for-tests
	@mkdir -p build
	awk 'BEGIN { print ".. linkall" } /^```/ { on = /pycon/; print on ? "\n::\n" : ""; next } on { print "    " $$0 }' README.md > build/README.rst
	$(DOCTEST) -p 2 $(PACKAGE) build/README.rst doc/*.rst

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
	@case "$$($(PYTHON) --version 2>&1)" in "Python 3.1"[1-4].*) ;; *) \
		echo "The embedded Sage needs Python 3.11 to 3.14; $(PYTHON) says: $$($(PYTHON) --version 2>&1)"; \
		echo 'Name another, as in `make demo PYTHON=python3.12`, or use your own Sage: `make demo SAGE=sage`.'; \
		exit 1;; esac >&2
	$(PYTHON) -m venv $(ENV)
	@echo "Installing Sage (passagemath) into $(ENV): about 3 minutes and 4.3 GB, once."
else
	$(SAGE_PYTHON) -m venv --system-site-packages $(ENV)
	$(SAGE_PYTHON) -c 'import site; print(*site.getsitepackages(), sep="\n")' > "$(SITE)/sage.pth"
endif
	@touch $@

# Sage is built against its own versions of these, so nothing newer may come before them on its path.
$(ENV)/constraints.txt: | $(ENV)/.created
	$(PIP) list --format=freeze > $@.all
	grep -iE '^(numpy|scipy|sympy|matplotlib|networkx|pyparsing)==' $@.all > $@

$(ENV)/.installed: $(ENV)/.created $(SOURCES) $(if $(SAGE),$(ENV)/constraints.txt)
	$(INSTALL) --editable '.$(EXTRAS)'
	@touch $@

$(ENV)/.for-tests: pyproject.toml | $(ENV)/.installed
	$(INSTALL) --editable '.[$(TEST_EXTRAS)]'
	@touch $@

$(ENV)/.for-notebooks: pyproject.toml | $(ENV)/.installed
	$(INSTALL) --editable '.[notebook]'
	@touch $@

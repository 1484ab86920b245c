"""Sphinx settings. `make test` runs the examples, with `sage -t`."""

import sage_quantum_magnusian

project = "sage_quantum_magnusian"
release = version = sage_quantum_magnusian.__version__

extensions = ["sphinx.ext.autodoc", "sphinx.ext.mathjax"]
default_role = "math"  # as in Sage's own docstrings
highlight_language = "none"
autodoc_member_order = "bysource"
autodoc_typehints = "none"
add_module_names = False

html_show_copyright = False
html_theme_options = {
    "page_width": "1100px",
    "description": "Exact coefficients of the quantum Magnus expansion",
}

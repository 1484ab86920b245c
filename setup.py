"""Build the kernel. Where that fails, the package installs without it and uses its Python paths."""

from glob import glob

from Cython.Build import cythonize
from setuptools import Extension, setup

PACKAGE = "sage_quantum_magnusian"
# The folders whose headers a kernel includes, besides its own.
SHARED = ("runtime", "core/graphs")
BORROWED = {"expansion/enumeration": ["engines"]}


def kernel(source: str) -> Extension:
    """Return the extension of a kernel.pyx, whose C++ is in the folder cpp beside it."""
    own = source.removeprefix(f"{PACKAGE}/").removesuffix("/kernel.pyx")
    headers = [f"{PACKAGE}/{folder}/cpp" for folder in (own, *SHARED, *BORROWED.get(own, ()))]
    return Extension(
        source.removesuffix(".pyx").replace("/", "."),
        sources=[source],
        depends=sorted(path for folder in headers for path in glob(f"{folder}/*")),
        include_dirs=headers,
        language="c++",
        # The modular arithmetic of engines/cpp/modular.hpp is exact only under strict IEEE rules.
        extra_compile_args="-std=c++17 -O3 -g0 -pthread -fno-fast-math -ffp-contract=off".split(),
        extra_link_args=["-pthread"],
    )


sources = sorted(glob(f"{PACKAGE}/**/kernel.pyx", recursive=True))
extensions = cythonize(list(map(kernel, sources)), language_level=3)
for extension in extensions:
    extension.optional = True  # cythonize does not carry this flag over
setup(ext_modules=extensions)

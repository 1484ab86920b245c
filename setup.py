"""Build the kernel. Where that fails, the package installs without it and uses its Python paths."""

from glob import glob

from Cython.Build import cythonize
from setuptools import Extension, setup

ENGINES = "sage_quantum_magnusian/engines"

kernel = Extension(
    "sage_quantum_magnusian.engines.kernel",
    sources=[f"{ENGINES}/kernel.pyx"],
    depends=sorted(glob(f"{ENGINES}/cpp/*.hpp")),
    include_dirs=[f"{ENGINES}/cpp"],
    language="c++",
    # The modular arithmetic of cpp/modular.hpp is exact only under strict IEEE rules.
    extra_compile_args=[
        "-std=c++17",
        "-O3",
        "-g0",
        "-pthread",
        "-fno-fast-math",
        "-ffp-contract=off",
    ],
    extra_link_args=["-pthread"],
)

(extension,) = cythonize([kernel], language_level=3)
extension.optional = True  # cythonize does not carry this flag over
setup(ext_modules=[extension])
